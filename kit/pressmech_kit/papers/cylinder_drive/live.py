"""The drawing in the flatbed press's live figure. Its motion comes from the chapter."""

from dataclasses import dataclass
from math import pi
from typing import Any

import sympy as sp

from pressmech.machines.cylinder_drive import CylinderDrive
from pressmech_kit.figures.style import GREY, INK
from pressmech_kit.live import Live, Scene, mesh, polar
from pressmech_kit.papers.cylinder_drive.drawings import (
    BED,
    BUSH,
    CYLINDER,
    ROLLING,
    WHEEL,
    direction,
)

__all__: list[str] = []

RIM_TEETH, STEP_TEETH = 48, 36
DOWN = -pi / 2
PEEL = DOWN - 0.9  # where the printed sheet leaves the cylinder


@dataclass(frozen=True, kw_only=True)
class Pose:
    """Where every part is, as expressions. Lengths are mm, and angles are anticlockwise."""

    offset: Any
    crank: Any
    axle: Any
    stroke: Any
    bed: Any
    wheel: Any
    axis: Any
    lift: Any
    cylinder: Any  # its turn since it took the sheet
    printed: Any  # the condition that this cycle's printing is over


def draw(live: Live, machine: CylinderDrive, pose: Pose) -> None:
    """The whole press, and under it two close-ups."""
    r, r3 = machine.crank_mm, machine.wheel_diameter_mm / 2
    side = 1 if machine.rod_pulls else -1
    middle, deck = -(side * machine.rod_ratio + 0.5) * r, 1.5 * r
    ends = (middle - machine.stroke_mm - 70, middle + machine.stroke_mm + 70, -r, r)
    left, right = min(ends), max(ends)
    width, floor = right - left, -max(1.4, 1.25 / (machine.rolling_gear_ratio - 1)) * r
    top, zoom = deck + 2.25 * r3, 0.185 * width / r3
    bottom = floor - 2.7 * zoom * r3
    spare = max(0, 1.16 * (top - bottom) - width) / 2  # keeps the page's wide layout
    scene = live.scene((left - spare, bottom), (right + spare, top), height=540)

    _bed_drive(scene, machine, pose, middle, deck)
    _cylinder(live, scene.body((middle, deck + r3)), machine, pose, close=False)
    scene.label((middle + 1.05 * r3, deck + 1.3 * r3), "cylinder", 5, 0, CYLINDER)
    centre = (left + 0.27 * width, bottom + 1.3 * zoom * r3)
    _cylinder(live, scene.body(centre, 0, zoom), machine, pose, close=True)
    zoom = 0.15 * width / machine.eccentricity_mm
    place = (left + (0.8 if machine.bush_with_wheel else 0.76) * width, centre[1])
    _axis(scene.body(place, 0, zoom), machine, pose)


def _bed_drive(
    scene: Scene, machine: CylinderDrive, pose: Pose, middle: float, deck: float
) -> None:
    r, ratio = machine.crank_mm, machine.rolling_gear_ratio
    upper = 1.15 * r
    lower = upper / (ratio - 1)
    teeth = max(round(STEP_TEETH / (ratio - 1)), 8)
    coarse, fine = 2 * upper / STEP_TEETH, 2 * lower / teeth
    start, rolled = pose.axle - pose.bed / ratio, pose.bed / ratio / lower

    bed, tail = scene.body((middle + pose.bed, 0)), -pose.stroke - 60
    bed.box((tail, upper + 2 * coarse), (60, deck - 15), BED)
    bed.rack(
        (60, upper),
        (tail, upper),
        coarse,
        BED,
        tooth=60 + middle - start + coarse * pi / 2,
    )
    steps = [(upper, STEP_TEETH, -DOWN), (lower, teeth, DOWN)]
    for radius, count, tooth in sorted(steps, reverse=True):
        scene.gear(pose.axle, radius, count, tooth - rolled, ROLLING)
    road = (start - 0.4 * r, -lower), (start + pose.stroke / ratio + 0.4 * r, -lower)
    scene.rack(*road, fine, tooth=0.4 * r + fine * pi / 2)
    scene.ground(*((x, y - 2.8 * fine) for x, y in road))

    shaft = sp.I * r * pose.offset
    pin = shaft + polar(r, pose.crank)
    scene.circle(shaft, r, dash="centre")
    scene.link(pin, pose.axle, GREY, 3.5)
    scene.pivot(shaft)
    scene.link(shaft, pin, INK, 3.5)
    scene.pin(shaft, pin, pose.axle)
    bed.label((tail, deck), "bed", -4, 0, BED)
    scene.label(pose.axle - max(upper, lower), "rolling gear", -7, 0, ROLLING)
    scene.label(shaft - sp.I * r, "crank", 0, -7)


def _cylinder(
    live: Live, view: Scene, machine: CylinderDrive, pose: Pose, *, close: bool
) -> None:
    """Rack, gears, cylinder, forme and sheet, about the wheel's centre."""
    r3, r4 = machine.wheel_diameter_mm / 2, machine.ring_diameter_mm / 2
    r5, r6, a = (
        machine.pinion_radius_mm,
        machine.cylinder_radius_mm,
        machine.eccentricity_mm,
    )
    tilt, turn = machine.start_tilt, machine.bush_angle_deg * pi / 180
    down, up = (direction(machine, beta) for beta in (tilt, tilt + turn))
    low = complex(polar(a, down))
    module, length = 2 * r3 / RIM_TEETH, machine.surface_use * 2 * pi * r6
    begins = pose.stroke - machine.runout_mm - length

    # A close-up shows only as much of the bed as lies under the wheel.
    first, last = (
        (-1.3 * r3, 1.3 * r3) if close else (pose.bed - pose.stroke - 60, pose.bed + 60)
    )
    view.rack(
        (first, -r3), (last, -r3), module, BED, tooth=pose.bed - first + module * pi / 2
    )
    view.gear(0, r3, RIM_TEETH, DOWN + pose.wheel, WHEEL)
    if close:
        z4, z5 = (
            min(round(2 * radius / machine.module_mm), 200) for radius in (r4, r5)
        )
        # Half a step on, a ring's gaps are the teeth of a hole.
        view.gear(0, r4, z4, pose.wheel + pi / z4, WHEEL, fill="page")
        view.gear(
            pose.axis,
            r5,
            z5,
            mesh(0, z4, z5, up, internal=True) + pose.cylinder,
            CYLINDER,
        )
        view.circle(0, 0.25 * r5 + a, BUSH)
        view.circle(pose.axis, 0.17 * r5, CYLINDER, fill="page")
        view.dot(0, BUSH, 1.5)
        view.dot(pose.axis, INK, 1.5)
    view.circle(pose.axis, r6, CYLINDER, 1.8, fill="none" if close else "tint")

    front = live.let("front", pose.bed - begins + low.real)
    edges = [sp.Min(sp.Max(x, first), last) for x in (front - length, front)]
    level = low.imag - r6
    forme = view.when(edges[1] - edges[0] > 1)
    forme.box(
        (edges[0], level - 0.1 * r3), (edges[1], level), GREY, fill="solid", width=0
    )

    feed = DOWN - begins / r6 + machine.extra_ratio * turn
    raised = polar(a, up)
    _sheet(live, view, pose, raised, live.let("feed", feed), r6, length, close)
    if close:
        # Two marks that start in line show the cylinder gaining on the wheel.
        view.body(0, feed + pose.wheel).line([1.02 * r4, 1.1 * r4], WHEEL, 3)
        view.body(pose.axis, feed + pose.cylinder).line(
            [0.8 * r5, 0.97 * r5], CYLINDER, 3
        )
        forme.label(
            ((edges[0] + edges[1]) / 2, -r3 - 2.8 * module), "forme", 0, -2, GREY
        )
        view.label((0, 0.25 * r5 + a), "bush", 0, 2, BUSH)
        view.label((0, -0.4 * r5), "pinion", 0, -2, CYLINDER)


def _sheet(
    live: Live,
    view: Scene,
    pose: Pose,
    raised: Any,
    feed: Any,
    r6: float,
    length: float,
    close: bool,
) -> None:
    """The feed table, and a sheet that is wound on from it and peeled off on the return."""
    width, board, clear = 2.2 if close else 1.5, 0.85 * r6, 0.04 * r6
    table = view.body(raised, feed)
    table.box((r6, -board), (r6 + clear, 0), GREY)
    if close:
        table.label((r6 + clear, -0.8 * board), "table", -8, 3, GREY)
    head = live.let("head", feed + pose.cylinder)
    tail = live.let("tail", head - length / r6)

    leaves = sp.Piecewise((PEEL, pose.printed), (feed + 0.2, True))
    wound = live.let("wound", sp.Max(tail, leaves))
    view.when(head > wound).arc(pose.axis, r6 + 1, wound, head, INK, width)

    going_on = view.when(~pose.printed & (tail < feed + 0.2))
    back = sp.Min(board, sp.Max((feed - tail) * r6, 0))
    on_table = [
        raised + (r6 + 1.3 * clear - sp.I * y) * polar(1, feed) for y in (back, 0)
    ]
    going_on.line(
        [*on_table, pose.axis + polar(r6 + 1, sp.Min(head, feed + 0.2))], INK, width
    )

    gone = [sp.Min(sp.Max((PEEL - end) * r6, 0), 0.8 * r6) for end in (head, tail)]
    peeled = view.when(pose.printed & (gone[1] > gone[0])).body(pose.axis, PEEL)
    peeled.line([(r6 + 1, -y) for y in gone], INK, width)

    # The next sheet slides down the table while the bed returns.
    waiting = sp.Max(0, board * (2 * pose.bed / pose.stroke - 1))
    slides = table.when(pose.printed & (waiting < 0.9 * board))
    slides.line([(r6 + 1.3 * clear, -y) for y in (waiting, board)], INK, width)
    view.dot(pose.axis + polar(r6, head), INK, 3.2 if close else 2)


def _axis(view: Scene, machine: CylinderDrive, pose: Pose) -> None:
    """The path of the cylinder's axis, greatly enlarged."""
    a, tilt = machine.eccentricity_mm, machine.start_tilt
    moves = machine.moves
    stops = [tilt, tilt + moves["first lift"].turn, tilt - moves["lowering"].turn]
    headings = [direction(machine, stop) for stop in stops]
    view.circle(0, a, dash="centre")
    view.arc(0, a, headings[0], headings[2], BUSH, 3)
    for heading in headings:
        view.dot(polar(a, heading), BUSH, 3.5)
    view.link(0, pose.axis, BUSH, 2)
    view.dot(0, WHEEL)
    view.dot(pose.axis, CYLINDER, 5.5)
    view.label((0, a), "the cylinder's axis", 0, 4)
    view.label((0, -a), "lift {lift:.1f} mm", 0, -5, CYLINDER, lift=pose.lift)
    view.label(0, "O", 7 if machine.bush_with_wheel else -7, 0, WHEEL)
