"""The drawing in the chopper folder's live figure. Its motion comes from the chapter."""

from typing import Any

import sympy as sp

from pressmech.machines.chopper_folder import limits
from pressmech.text import tr
from pressmech_kit.figures.style import GREY, INK, RED
from pressmech_kit.live import Live, Scene, mesh, polar, xy
from pressmech_kit.papers.chopper_folder.drawings import (
    CARRIER,
    KNIFE,
    NEXT,
    PLATE,
    ROLLERS,
    SHEET,
    TEETH,
)

__all__: list[str] = []

DOWN = -sp.pi / 2


def end_view(
    live: Live,
    *,
    carrier: Any,
    height: Any,
    carrier_angle: Any,
    planet_angle: Any,
    roller: Any,
    roller_angle: Any,
    table_gap: Any,
    lip: Any,
    half_sheet: Any,
) -> Scene:
    """Draw the folder as in Fig. 1, with no paper. The origin is the slot's middle."""
    shaft, half = sp.I * height, live.let("half", sp.Max(2.3 * carrier, half_sheet))
    corner = 1.05 * half + sp.I * (height + 2.3 * carrier)
    floor = -1.05 * half + sp.I * _floor(roller, table_gap)
    scene = live.scene(floor, corner, title=tr("From the end"), height=340)

    ring_turn = mesh(DOWN, TEETH, 2 * TEETH, DOWN, internal=True)
    scene.gear(shaft, 2 * carrier, 2 * TEETH, ring_turn, GREY, internal=True)
    planet = live.let("planet", shaft + polar(carrier, DOWN + carrier_angle))
    scene.gear(planet, carrier, TEETH, DOWN + planet_angle, KNIFE, fill="glass")
    # The gears stand behind the table, which hides what lies below it.
    scene.box(floor, 1.05 * half, GREY, width=0, fill="page")
    scene.line([shaft + 2 * sp.I * carrier, 0], GREY, 0.9, dash="centre")
    for side in (-1, 1):
        centre = (side * roller, -table_gap - roller)
        scene.circle(centre, roller, ROLLERS)
        strip = scene.body(centre, DOWN * (1 + side) + side * roller_angle)
        strip.line([0, 0.8 * roller], ROLLERS)
        strip.arc(0, 0.87 * roller, -0.3, 0.3, ROLLERS, 4)
        scene.pin(centre)
        under = -PLATE * table_gap
        plate = [(lip, 0), (half, 0), (half, under), (lip + table_gap, under)]
        scene.polygon([(side * x, y) for x, y in plate], GREY, 1)
    scene.link(shaft, planet, CARRIER)
    blade = [-0.045 * sp.I, 1, 0.045 * sp.I]
    scene.body(planet, DOWN + planet_angle, carrier).polygon(
        blade, KNIFE, 0.8, fill="solid"
    )
    scene.pin(shaft, planet)
    scene.when(height <= carrier).dot(planet, RED, 7)  # this shaft dips into the table
    scene.label((2 * roller, -table_gap - 1.3 * roller), tr("rollers"), 6, 0, ROLLERS)
    scene.label((-half, under), tr("table"), 2, -3, GREY)
    return scene


def sheet(
    live: Live,
    scene: Scene,
    *,
    roller: Any,
    table_gap: Any,
    lip: Any,
    depth: Any,
    run: Any,
    touch: Any,
    wrap: Any,
    drawn: Any,
    left: Any,
    fed: Any,
) -> None:
    """Draw a taut sheet from the lip to the edge, which is `depth` below the table.

    It runs straight for `run`, meets the roller at the angle `touch`, and wraps it by
    `wrap`: `drawn` in all. `left` is still on the table, and is negative once the end
    has passed the lip. `fed` has gone on below the edge.
    """
    along = sp.Dummy("along", real=True)
    centre, edge = roller - sp.I * (table_gap + roller), -sp.I * depth
    wrap, run, touch = (live.let("", x) for x in (wrap, run, touch))
    first, last = (live.let("", centre + polar(roller, touch + x)) for x in (0, wrap))
    bend = run + roller * wrap
    x, y = xy(
        sp.Piecewise(
            (lip + (edge - lip) * along / drawn, wrap <= 0),
            (lip + (first - lip) * along / run, along < run),
            (centre + polar(roller, touch + (along - run) / roller), along < bend),
            (last + (edge - last) * (along - bend) / (drawn - bend), True),
        )
    )
    for side in (-1, 1):
        on_table = [(side * lip, 0), (side * (lip + left), 0)]
        scene.when(left > 0).line(on_table, SHEET, 2.4)
        span = (along, sp.Max(-left, 0), drawn)
        scene.when(-left < drawn).curve((side * x, y), span, SHEET, 2.4, samples=30)
    floor = _floor(roller, table_gap)
    top = -depth - sp.Max(-left - drawn, 0)
    below = [(0, top), (0, sp.Max(-depth - fed, floor))]
    scene.when((fed > 0) & (top > floor)).line(below, SHEET, 2.4)


def plan(
    live: Live,
    *,
    cutoff: Any,
    length: Any,
    half_sheet: Any,
    knife: Any,
    lip: Any,
    left: Any,
    advance: Any,
) -> None:
    """The table from above. `advance` is the web's travel since a sheet hit the stop."""
    start, end, half = -1.02 * cutoff, 0.15 * cutoff, 1.1 * half_sheet
    view = live.scene((-half, start), (half, end), title=tr("From above"), height=300)
    scene = view.body(0, -DOWN)  # the sheets travel along x, which points up the page
    blade = ((-length - knife) / 2, 0), ((knife - length) / 2, 0)
    scene.box((start, -half), (end, half), GREY, width=0, fill="glass")
    scene.box((blade[0][0] - 5, -lip), (blade[1][0] + 5, lip), ROLLERS, width=1)

    lying = (advance >= 0) & (left > 0)
    scene.when(lying).box((-length, -lip - left), (0, lip + left), SHEET)
    for head in (advance, advance - cutoff, advance - 2 * cutoff):
        moving = scene.when((head < 0) & (head > start))
        tail = sp.Max(head - length, start)
        moving.box((tail, -half_sheet), (head, half_sheet), NEXT, width=1, fill="page")
        named = scene.when((head < 0) & (head - tail > 0.1 * cutoff))
        named.label((head, half_sheet), tr("next"), 4, -3)
    head = advance - cutoff
    clash = scene.when(lying & (head > -length))
    clash.box((-length, -lip - left), (sp.Min(head, 0), lip + left), RED, dash="dashed")
    clash.label((-length, -0.55 * half), tr("collision"), 0, -4, RED)
    scene.link(*blade, KNIFE, 3)
    for y in (-0.6 * half, 0.6 * half):
        scene.box(
            (0, y - 0.15 * half), (0.02 * cutoff, y + 0.15 * half), INK, fill="solid"
        )
    scene.label((0.02 * cutoff, -0.45 * half), tr("stop"), 3, 6)
    scene.label(blade[1], tr("knife"), 0, 6, KNIFE)


def conditions(
    live: Live,
    *,
    cutoff: Any,
    width_ratio: Any,
    roller: Any,
    carrier: Any,
    depth: Any,
    paper_depth: Any,
    contact: Any,
    drawn: Any,
    edge_gap: Any,
    clearance: Any,
    margin: Any,
    turns: Any,
    gap: Any,
    paper_gap: Any,
    knife_gap: Any,
) -> None:
    """The core's refusals and warnings about the mechanism."""

    def warn(condition: Any, id: str, **values: Any) -> None:
        live.warn(condition, tr(limits.WORDS[id]), id=id, **values)

    live.require(
        depth > 0, tr("The knife never reaches the table. Use larger rollers.")
    )
    least = sp.Max(depth, (depth + clearance) / 2)
    live.require(
        carrier > least,
        tr(
            "The knife's shaft cannot clear the table. Make the carrier longer than "
            "{least:.1f} mm, or the rollers smaller."
        ),
        draw=True,
        least=least,
    )
    live.require(
        cutoff / width_ratio / 2 > sp.Max(drawn, sp.pi / 4 * roller),
        tr("The sheet leaves the table before the rollers bite. Use smaller rollers."),
        draw=True,
    )
    for model, formula in ("", gap), ("-paper", paper_gap):
        left = live.let("gap", formula)
        warn(left < limits.TOUCH, f"folder{model}-collision", gap=-left)
        small = (left >= limits.TOUCH) & (left <= limits.RISKY)
        warn(small, f"folder{model}-small-gap", gap=sp.Max(left, 0))
    warn(knife_gap < 0, "folder-knife-late")
    tilt = sp.Dummy("tilt", real=True)
    cut = roller * sp.tan(tilt / 2) - 2 * carrier * (1 - sp.cos(tilt))
    warn(live.largest(cut, (tilt, 0, contact)) > edge_gap, "folder-blade-strikes")
    shaft = carrier - depth
    warn((shaft > 0) & (shaft < clearance), "folder-shaft-low", height=shaft)
    # The blade's sweep at the stops' height, as in the core's `least_slot`.
    above = sp.Max(1 - (depth + clearance) / (2 * carrier), 0)
    stop = 2 * carrier * (1 - above ** sp.Rational(2, 3)) ** sp.Rational(3, 2) + margin
    warn(stop >= cutoff / width_ratio / 2, "folder-stops-miss")
    warn(margin < limits.LEAST_MARGIN, "folder-slot-tight")
    mismatch = sp.Abs(paper_depth - depth) > limits.DEPTH_MISMATCH * depth
    warn(mismatch, "folder-depth-mismatch", paper=paper_depth, depth=depth)
    warn(turns > sp.floor(turns), "folder-part-turn")
    values = (cutoff, ".0f"), (cutoff / roller / 2, ".3f"), (width_ratio, ".3f")
    for name, (value, form) in zip(limits.RANGES, values, strict=True):
        low, high = limits.RANGES[name]
        words = tr(limits.WORDS["folder-range"], name=name, low=low, high=high)
        outside = (value < low - 1e-9) | (value > high + 1e-9)
        live.warn(
            outside, words.replace(":g}", f":{form}}}"), id="folder-range", value=value
        )


def _floor(roller: Any, table_gap: Any) -> Any:
    return -table_gap - 3 * roller
