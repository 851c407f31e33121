"""The chopper folder's drawings. The origin is the middle of the table's slot."""

from collections.abc import Callable
from textwrap import fill as wrapped
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pressmech.machines.chopper_folder import ChopperFolder
from pressmech.machines.chopper_folder.limits import TOUCH
from pressmech.text import decimals, phrase, tr, trn
from pressmech_kit.figures.draw import Points, Scheme, arc, box, gear_outline, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.plot import label, mark, note, panels, phase
from pressmech_kit.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    tint,
)

__all__ = ["plots", "scheme"]

KNIFE, CARRIER, ROLLERS, SHEET, NEXT = BLUE, ORANGE, GREEN, PURPLE, INK
TEETH = 24  # of the planet, for the picture only
DOWN = -np.pi / 2
CAPTION = phrase(
    "Drawn with the sizes to build from, in mm. The plots, the curves and the traced "
    "model use them too: it follows the knife and the sheet through the slot. The knife "
    "passes between the two stops 7. Gears 3 and 4 stand beyond the table's end."
)
LEFT_OUT = phrase(
    "The sheet's mass, stiffness and thickness, its bounce at the stop, slip in the nip "
    "and the air. The blade has no thickness, and its holder and the gears' teeth are not "
    "sized. No force is found, so the model cannot say how fast a folder may run. Unless "
    "you give the web's width, the gaps hold only for the ratio c."
)
RIM = 2.2  # the ring's outer radius, in carrier radii
PLATE = 0.6  # the table's thickness, as a part of m
Sized = Callable[[str, float], str]


def scheme(machine: ChopperFolder, *, values: bool = False) -> Figure:
    """The paper's Fig. 1, from the end and from above, and maybe its sizes."""

    def sized(symbol: str, value: float) -> str:
        return f"${symbol}$" + decimals(f" = {value:.2f}") * values

    own, cutoff = machine.layout(), machine.cutoff_mm
    R, bottom = own.carrier, machine.table_gap_mm + 2 * own.roller
    half = max(3.2 * R, 1.2 * own.half_width, 0.645 * cutoff + machine.overhang_mm)
    wide = 1.08 * max(own.half_width, own.stop)
    plan = -1j * (bottom + 0.45 * half + wide)
    top = own.height + RIM * R + 0.04 * half
    s = Scheme(plan - half - 1j * (wide + 0.15 * half), half + 1j * top, max_height=8.4)
    _end_view(s, machine, half / 1.2, sized)
    _plan_view(s, machine, plan, wide, sized)
    s.label(-half + 1j * top, tr("From the end"), 4, -4, GREY)
    s.label(plan - half + 1j * wide, tr("From above"), 4, 14, GREY)
    return settled(s)


def _end_view(s: Scheme, machine: ChopperFolder, half: float, sized: Sized) -> None:
    own, m = machine.layout(), machine.table_gap_mm
    R, r, shaft = own.carrier, own.roller, 1j * own.height
    phi = max(np.radians(58), own.contact + 0.15)
    planet, edge = shaft + polar(R, DOWN + phi), shaft - 2j * R * np.cos(phi)
    teeth = gear_outline(2 * R, 2 * TEETH, DOWN + np.pi / TEETH / 2, internal=True)
    s.body(arc(shaft, RIM * R), tint(GREY, 0.6), linewidth=0.9)
    s.body(shaft + teeth, tint(GREY, 0.6), facecolor="white", linewidth=0.9)
    s.gear(planet, R, TEETH, DOWN - phi, tint(KNIFE, 0.5))
    s.centre_line([shaft + 2j * R, shaft - 2j * R])
    for side in (-1, 1):
        outer = complex(side * _stop_end(machine), machine.clearance_mm)
        _box(s, complex(side * own.stop), outer, INK, facecolor=GREY)
    _table_and_rollers(s, machine, half)
    # Fast rollers would have drawn the fold into the view below.
    lowest = m + 2 * r + 0.25 * half
    _sheet(s, machine, min(own.depth + r * machine.roller_turns * phi, lowest))
    _knife(s, planet, edge)
    s.link(shaft, planet, CARRIER)
    s.pivot(shaft, np.pi / 2)
    s.pin(planet)
    s.angle(shaft, DOWN, DOWN + phi, r"$\varphi$", 0.3 * R / s.pt)
    s.dimension(edge, shaft, "$S$", 0.45 * R / s.pt)
    centre, out = r - 1j * (m + r), 1.04 * half
    for low, symbol, x in ((0, "H", out), (m + r, "H_r", out + 22 * s.pt)):
        s.dimension(-1j * low, shaft, "", x / s.pt)
        words = sized(symbol, own.height + low)
        s.label(shaft / 2 - x, words, -3, 0, rotation=90)
    s.dimension(-1j * own.depth, 0j, "", out / s.pt)
    s.label(-out - 1j * (own.depth + PLATE * m) / 2, sized("h_3", own.depth), 4, 0)
    s.dimension(centre - 3 * r, centre - r, "", -r / s.pt - 8)
    s.label(centre - r - 1j * r, sized("d", 2 * r), -6, -12)
    s.part(centre + polar(0.75 * r, -0.7), tr("2 rollers"), 30, -8, ROLLERS)
    for point, name, colour in (
        (0.65 * planet + 0.35 * edge, tr("1 knife"), KNIFE),
        (shaft + polar(2.14 * R, 0.7), tr("3 ring"), INK),
        (planet + polar(0.7 * R, 0.9), tr("4 planet"), KNIFE),
    ):
        s.part(point, name, (RIM * R - point.real) / s.pt + 8, 0, colour)
    name = f"{tr('5 carrier')}\n{sized('R', R)}"
    s.part(0.5 * shaft + 0.5 * planet, name, 18, max(0.9 * R / s.pt, 38), CARRIER)
    s.part(0.9 * half - 0.4j * m, tr("6 table"), 0, -22)


def _stop_end(machine: ChopperFolder) -> float:
    own = machine.layout()
    return own.stop + 0.4 * own.half_width


def _plan_view(
    s: Scheme, machine: ChopperFolder, middle: complex, wide: float, sized: Sized
) -> None:
    """A sheet has just reached the stops. The table reaches `wide` to each side."""
    own, sheet, b = machine.layout(), machine.cutoff_mm / 2, machine.overhang_mm
    stop, side = middle + 0.9 * sheet, 1j * own.half_width
    tail, head, start = stop - sheet, stop - 2 * sheet, stop - 2.2 * sheet
    room, lip = b + 5 * s.pt, 1j * own.lip
    end = stop + room + 4 * s.pt
    _box(s, start - 1j * wide, end + 1j * wide, GREY)
    _box(s, tail - room - lip, stop + room + lip, GREY, facecolor="white")
    _box(s, tail - side, stop + side, SHEET)
    _box(s, start - side, head + side, NEXT, facecolor="white")
    s.line([tail - b, stop + b], KNIFE, 2.6, solid_capstyle="butt")
    for sign in (-1j, 1j):
        outer = stop + 4 * s.pt + sign * _stop_end(machine)
        _box(s, stop + sign * own.stop, outer, INK, facecolor=GREY)
    s.arrow(head + 0.6 * side, head + 0.6 * side + 0.25 * sheet)
    s.label(head + 0.6 * side + 0.25 * sheet, "$V$", 3, 0)
    s.part(head - 0.1 * sheet - 0.75 * side, wrapped(tr("next sheet"), 12), 20, 0)
    s.label(tail + sheet / 2 - 0.6 * side, tr("sheet"), colour=SHEET)
    s.label(tail + sheet / 2, tr("1 knife"), 0, 4, KNIFE)
    s.part(outer - 2 * s.pt - 4j * s.pt, tr("7 stops"), b / s.pt + 16, 14)
    below = (own.half_width - wide) / s.pt - 8
    s.dimension(head - side, tail - side, sized("l", sheet), below)
    s.dimension(tail - side, stop - side, sized("L_a", sheet), below)
    s.dimension(tail - b, stop + b, sized("L_k", sheet + 2 * b), wide / s.pt + 8)
    s.dimension(tail - room - lip, tail - room + lip, sized("2a", 2 * own.lip), 6)
    gap = stop + 1j * own.stop * np.array([-1, 1])
    s.dimension(gap[0], gap[1], sized("g", 2 * own.stop), -room / s.pt - 11)


def folds(machine: ChopperFolder) -> Figure:
    """One cut-off of the web at each of its sizes, in plan."""
    length = machine.cutoff_mm
    width = 4 * machine.layout().half_width
    s = Scheme(complex(-0.5 * length, -0.36 * width), 4.05 * length + 1.2j * width)
    stages = [
        (0.0, complex(length, width), tr("web")),
        (1.25, complex(length, width / 2), tr("after the former")),
        (2.55, complex(length / 2, width / 2), tr("sheet")),
        (3.35, complex(length / 2, width / 4), tr("signature")),
    ]
    for index, (start, size, name) in enumerate(stages):
        corner, middle = complex(start * length), start * length + size / 2
        _box(s, corner, corner + size, SHEET)
        pages = trn("{n} page", "{n} pages", 2 ** (index + 1))
        s.label(complex(middle.real), f"{wrapped(name, 16)}\n{pages}", 0, -5, size=10)
        reach = 0.56j * size.imag if index == 1 else 0.56 * size.real
        if index < 3:
            s.line([middle - reach, middle + reach], INK, 1, linestyle="--")
    s.dimension(0j, 1j * width, r"$B_{\max}$", 9)
    s.dimension(1j * width, length + 1j * width, "$L_p$", 7)
    sheet = 2.55 * length + 0.5j * width
    s.dimension(sheet, sheet + length / 2, "$L_a$", 7)
    return settled(s)


def paths(edge: Callable[..., Any]) -> Figure:
    """Three planets in equal rings. `edge(angle, ratio, carrier)` gives x + iy."""
    s = Scheme(-1.2 - 1.4j, 6 + 1.1j)
    for centre, ratio in ((0j, 2), (2.4 + 0j, 3), (4.8 + 0j, 4)):
        carrier, phi = 1 - 1 / ratio, 0.8
        planet = centre + polar(carrier, DOWN + phi)
        s.line(arc(centre, 1), GREY)
        s.body(arc(planet, 1 / ratio), tint(KNIFE, 0.5), linewidth=0.9)
        s.line(centre + edge(np.linspace(0, 2 * np.pi, 361), ratio, carrier), INK)
        s.link(centre, planet, CARRIER)
        _knife(s, planet, centre + edge(phi, ratio, carrier))
        s.pin(centre, planet)
        s.label(centre - 1j, f"$i$ = {ratio}", 0, -6)
    return s.figure


def bite(machine: ChopperFolder) -> Figure:
    """The rollers, enlarged, with the knife at the bottom of its stroke."""
    own, m = machine.layout(), machine.table_gap_mm
    r, end = own.roller, own.lip + own.half_width - own.drawn
    centre, edge = r - 1j * (m + r), -1j * own.depth
    s = Scheme(-3.1 * r - 1j * (m + 2.5 * r), max(1.06 * end, 3 * r) + 0.85j * r)
    _table_and_rollers(s, machine, 1.04 * end)
    s.centre_line([centre - 3.1 * r, centre + 1.1 * r])
    _sheet(s, machine, own.depth)
    _knife(s, 0.8j * r, edge)
    s.dimension(own.lip + 0j, end + 0j, "$B_1$", 22)
    s.dimension(centre - r, centre + r, "$d = 2r$", -r / s.pt - 10)
    s.dimension(edge, 0j, "$h_3$", 2.45 * r / s.pt)
    _gap(s, edge, edge - 1j * machine.edge_gap_mm, "$e$", 2.45 * r)
    _gap(s, complex(r), r - 1j * m, "$m$", 2.45 * r)
    s.part(0.85 * own.lip + 0.15 * edge, "$B_2$", -5, 26)
    s.label(0.55j * r, tr("knife"), -8, 0, KNIFE)
    s.label(complex(-1.6 * r), tr("sheet"), 0, 5, SHEET)
    s.part(centre - r, tr("nip"), -34, -22)
    return settled(s)


def taut(machine: ChopperFolder) -> Figure:
    """The length in the slot at the bite: on the left the paper's, on the right traced."""
    own, m = machine.layout(), machine.table_gap_mm
    r, centre = own.roller, own.roller - 1j * (m + own.roller)
    s = Scheme(-2.3 * r - 1j * (m + 1.3 * r), r * (2.3 + 0.6j))
    _table_and_rollers(s, machine, 2.3 * r, turning=False)
    path = _half_sheet(machine, own.depth)
    s.line(-path.conj(), tint(SHEET, 0.5), 1.2)
    s.line(path, SHEET, 2.6)
    _knife(s, 0.6j * r, path[0])
    counted = arc(-centre.conjugate(), 0.96 * r, 0, np.pi / 4)
    s.line(counted, RED, 2.2, linestyle="--")
    s.label(counted[85], tr("the paper's $B_2$"), -9, -1, RED)
    s.centre_line([path[1], centre, path[-3]])
    for x, y in ((z.real, z.imag) for z in (path[1], path[-3], path[-2])):
        mark(s.ax, x, y, "", colour=SHEET)
    s.label(centre + 0.66 * ((path[1] + path[-3]) / 2 - centre), tr("wrap"))
    s.label(path[-2], tr("lip"), 5, 5)
    s.dimension(0j, path[-2], "$a$", 14)
    s.dimension(path[0], 0j, "$s$", 2.12 * r / s.pt)
    return s.figure


def triangle(machine: ChopperFolder) -> Figure:
    """The paper's Fig. 3: carrier and knife at the bottom, and as the edge clears."""
    result, phi = machine.summary(), np.radians(machine.clearing_angle_deg)
    R, depth = result["clearing_radius_mm"], result["depth_mm"]
    shaft, edge = 1j * (2 * R - depth), 1j * machine.clearance_mm
    planet = shaft + polar(R, DOWN + phi)
    s = Scheme(-R - 1j * (depth + 0.1 * R), shaft + R * (1.3 + 0.25j), max_height=4)
    for sign in (-1, 1):
        _box(s, sign * 0.17 * R + 0j, sign * 1.25 * R - 0.05j * R, GREY)
    s.centre_line([shaft, -1j * depth])
    s.centre_line([planet, (shaft + edge) / 2])
    _knife(s, planet, edge)
    s.link(shaft, planet, CARRIER)
    s.pivot(shaft, np.pi / 2)
    s.pin(planet)
    s.angle(shaft, DOWN, DOWN + phi, r"$\varphi_n$", 0.3 * R / s.pt)
    s.label((shaft + planet) / 2, "$R$", 5, 3, CARRIER)
    s.label((edge + planet) / 2, "$R$", 5, -3, KNIFE)
    s.dimension(edge, shaft, "$H_1$", 0.35 * R / s.pt)
    s.dimension(0j, shaft, "$H$", 0.75 * R / s.pt)
    s.dimension(-1j * depth, 0j, "$h_3$", 0.75 * R / s.pt)
    s.dimension(0j, edge, "$h_1$", -0.75 * R / s.pt)
    mark(s.ax, 0, -depth, tr("bottom of the stroke"), 6, 0, KNIFE)
    s.label(R - 0.05j * R, tr("table"), 0, -4, GREY)
    return settled(s)


def plots(machine: ChopperFolder) -> Figure:
    """The knife's edge and the two sheets, by the traced model."""
    curves, own, result = machine.curves(), machine.layout(), machine.summary()
    feed = own.roller * machine.roller_turns
    gone = np.degrees((own.half_width - own.drawn) / feed)
    touch, gap = -result["contact_angle_deg"], result["traced_gap_mm"]
    shown = curves["carrier_angle_deg"] <= max(180, gone + 30)
    angle, height, on_table, distance = (
        curves[name][shown]
        for name in (
            "carrier_angle_deg",
            "edge_height_mm",
            "sheet_on_table_mm",
            "next_sheet_distance_mm",
        )
    )
    figure, axes = panels(
        wrapped(tr("edge above the table, mm"), 16),
        tr("length, mm"),
        xlabel=tr("carrier's angle φ, °"),
    )
    axes[0].plot(angle, height, color=KNIFE)
    (left,) = axes[1].plot(angle, on_table, color=SHEET)
    (coming,) = axes[1].plot(angle, distance, color=NEXT)
    label(left, tr("left on the table"), -90, 4, -16)
    label(coming, tr("next sheet's distance"), -90)
    axes[1].margins(y=0.18)
    axes[1].grid(False)
    for ax in axes:
        ax.axhline(0, color=GREY, linewidth=0.8)
    end = min(gone, angle[-1])
    # The names run outwards from φ = 0, so they cannot meet over short phases.
    for far, side, name, colour in (
        (touch, -5, tr("push"), KNIFE),
        (end, 5, tr("draw"), ROLLERS),
    ):
        phase(axes, 0, far, colour=colour)
        top = axes[0].get_xaxis_transform()
        note(axes[0], name, 0, 1, side, 2, INK, xycoords=top, size=10)
    if gone <= angle[-1] and gap > distance[-1]:
        if gap >= TOUCH:
            mark(axes[1], gone, gap, wrapped(tr("gap {gap:.1f} mm", gap=gap), 12))
        else:
            words = tr("overlap {gap:.1f} mm", gap=-gap)
            mark(axes[1], gone, gap, words, -6, -6, RED)
    return figure


def _box(s: Scheme, start: complex, end: complex, colour: str, **style: str) -> None:
    corners = box(start.real, start.imag, end.real, end.imag)
    s.body(corners, colour, linewidth=1, **style)


def _gap(s: Scheme, top: complex, bottom: complex, text: str, x: float) -> None:
    """A height too small for its arrows, which stand outside it."""
    for point, out in ((top, 1j), (bottom, -1j)):
        foot = complex(x, point.imag)
        s.line([point, foot + 4 * s.pt], GREY, 0.6)
        s.arrow(foot + 13 * s.pt * out, foot, width=0.7)
    s.label(complex(x, bottom.imag), text, 6, -2)


def _knife(s: Scheme, root: complex, edge: complex) -> None:
    across = 3j * s.pt * (edge - root) / abs(edge - root)
    s.body([root - across, edge, root + across], KNIFE, facecolor=KNIFE, linewidth=0.8)


def _table_and_rollers(
    s: Scheme, machine: ChopperFolder, half: float, *, turning: bool = True
) -> None:
    own, m = machine.layout(), machine.table_gap_mm
    for sign in (-1, 1):
        centre = sign * own.roller - 1j * (m + own.roller)
        s.body(arc(centre, own.roller), ROLLERS)
        s.pin(centre)
        if turning:
            start, end = np.pi / 2 + sign * np.array([-0.7, 0.7])
            s.angle(centre, start, end, "", 0.6 * own.roller / s.pt, ROLLERS)
        # The table is bevelled under the lip, so that the sheet meets the lip alone.
        xs = np.array([own.lip, half, half, own.lip + m])
        s.body(sign * xs - 1j * PLATE * m * np.array([0, 0, 1, 1]), GREY, linewidth=1)


def _sheet(s: Scheme, machine: ChopperFolder, depth: float) -> None:
    right = _half_sheet(machine, depth)
    s.line(np.r_[-right[::-1].conj(), right], SHEET, 2.2, zorder=3)


def _half_sheet(machine: ChopperFolder, depth: float) -> Points:
    """From the fold, `depth` below the table, over the roller and the lip."""
    own, m = machine.layout(), machine.table_gap_mm
    r, centre = own.roller, own.roller - 1j * (m + own.roller)
    to_lip = own.lip - centre
    leaves = np.angle(to_lip) + np.arccos(r / abs(to_lip))
    meets = np.pi - 2 * np.arctan2(max(m + r - depth, 0), r)
    wrap = arc(centre, r, meets, leaves) if meets > leaves else np.empty(0)
    path = np.r_[-1j * depth, wrap, own.lip, own.lip + own.half_width]
    along = np.r_[0, np.cumsum(np.abs(np.diff(path)))]
    return np.r_[path[along < own.half_width], np.interp(own.half_width, along, path)]
