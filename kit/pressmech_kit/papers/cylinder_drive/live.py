"""The drawing in the flatbed press's live figure. Its motion comes from the chapter."""

from dataclasses import dataclass
from math import pi
from typing import Any

import sympy as sp

from pressmech.machines.cylinder_drive import HIGH_ACCELERATION, CylinderDrive
from pressmech.text import tr
from pressmech_kit.figures.style import GREY, INK, RED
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
OF_THE_GEARS = "press-thin-rim", "press-part-teeth", "press-tips-collide"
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
    strikes: Any = sp.false  # the condition that the grippers meet the table's edge
    unfinished: Any = 0  # the turn that the bush has still to make when the cycle ends


def conditions(
    live: Live,
    machine: CylinderDrive,
    *,
    angle: Any,
    offset: Any,
    start: Any,
    span: Any,
    bed: Any,
    stroke: Any,
    peaks: tuple[Any, Any],
) -> tuple[Any, tuple[Any, Any]]:
    """The core's refusals and warnings, for any offset and any timing of the main lift.

    Return the condition that the grippers strike the table, and the angles of printing.
    """
    rod, radius, moves = machine.rod_ratio, machine.cylinder_radius_mm, machine.moves
    lowered, (rises, length, _) = sum(moves["lowering"][:2]), moves["first lift"]
    last = stroke - machine.runout_mm
    first = last - machine.surface_use * 2 * pi * radius
    # fmt: off
    live.require(rod > (1 + abs(offset)) * (1 + 1e-6), tr("The rod is too short for the crank to turn. Reduce the offset."))
    live.require(first > 0, tr("The bed's stroke has no room for the print. Raise the size of the offset."))
    live.require(start >= rises + length - 1e-9, tr("The main lift cannot start until the first has ended. Start it later."), draw=True)
    live.require(
        start + span <= 2 * pi + 1e-9,
        tr("At 360° the cylinder has not reached the table: the red arc shows the rest of its way. Start the lift earlier, or make it shorter."),
        draw=True,
    )

    back = pi + sp.asin(offset / (rod - 1)) - sp.asin(offset / (rod + 1))
    one_turn = radius * (2 * pi + machine.extra_ratio * moves["main lift"].turn)
    out, home = (angle, 0, back), (angle, back, 2 * pi)
    begins, ends, returns, clear = (
        live.let("angle", live.root(bed - travel, over))
        for travel, over in ((first, out), (last, out), (last, home), (sp.Min(one_turn, stroke * (1 - 1e-10)), home))
    )
    feed = first / radius + machine.extra_ratio * moves["lowering"].turn
    live.warn(lowered > begins, tr("The cylinder is still coming down when printing begins."), id="press-lowering-window")
    live.warn((rises < ends) | (rises + length > returns), tr("The cylinder leaves the forme early, or meets it coming back."), id="press-first-lift-window")
    live.warn(start < clear, tr("The main lift is too early: the grippers may strike the feed table."), id="press-main-lift-window")
    live.warn(abs(feed - pi) > pi / 2, tr("The feed table is below the cylinder's axis."), id="press-low-table")
    live.warn(
        peaks[1] > 1.001 * peaks[0],
        tr("The bush raises the peak acceleration by {rise:.1f} %. Lengthen the lift, or take it away from the dead centres."),
        id="press-raised-peak", rise=100 * (peaks[1] / peaks[0] - 1),
    )
    live.warn(peaks[0] > HIGH_ACCELERATION, tr("The bed's acceleration is over twice that of the ПП-70."), id="press-high-acceleration")
    live.warn(rod < 2 * (1 + abs(offset)), tr("The rod leans by more than 30°. Reduce the offset."), id="press-steep-rod")
    # fmt: on
    for warning in machine.warnings():
        if (name := getattr(warning, "id", "")) in OF_THE_GEARS:
            live.warn(sp.true, warning, id=name)
    return start < clear, (begins, ends)


def draw(live: Live, machine: CylinderDrive, pose: Pose) -> None:
    """The whole press, and under it two close-ups."""
    r, r3 = machine.crank_mm, machine.wheel_diameter_mm / 2
    side = 1 if machine.rod_pulls else -1
    middle, deck = -(side * machine.rod_ratio + 0.5) * r, _steps(machine)[2] + 0.15 * r
    ends = (middle - machine.stroke_mm - 70, middle + machine.stroke_mm + 70, -r, r)
    left, right = min(ends), max(ends)
    width, floor = right - left, -_steps(machine)[2] - 0.15 * r
    top, zoom = deck + 2.25 * r3, 0.185 * width / r3
    bottom = floor - 2.7 * zoom * r3
    spare = max(0, 1.16 * (top - bottom) - width) / 2  # keeps the page's wide layout
    scene = live.scene((left - spare, bottom), (right + spare, top), height=540)

    _bed_drive(scene, machine, pose, middle, deck)
    _cylinder(live, scene.body((middle, deck + r3)), machine, pose, close=False)
    scene.label((middle + 1.05 * r3, deck + 1.3 * r3), tr("cylinder"), 5, 0, CYLINDER)
    centre = (left + 0.245 * width, bottom + 1.3 * zoom * r3)
    _cylinder(live, scene.body(centre, 0, zoom), machine, pose, close=True)
    _mesh(scene.body(centre, 0, zoom), machine, pose)
    zoom = 0.125 * width / machine.eccentricity_mm
    _axis(scene.body((left + 0.86 * width, centre[1]), 0, zoom), machine, pose)


def _steps(machine: CylinderDrive) -> tuple[float, float, float]:
    """Drawn radii of the rolling gear's upper and lower steps, and the room for both."""
    upper = 1.15 * machine.crank_mm
    lower = upper / (machine.rolling_gear_ratio - 1)
    return upper, lower, 1.17 * max(upper, lower)


def _bed_drive(
    scene: Scene, machine: CylinderDrive, pose: Pose, middle: float, deck: float
) -> None:
    r, ratio = machine.crank_mm, machine.rolling_gear_ratio
    upper, lower, room = _steps(machine)
    teeth = max(round(STEP_TEETH / (ratio - 1)), 8)
    coarse, fine = 2 * upper / STEP_TEETH, 2 * lower / teeth
    start, rolled = pose.axle - pose.bed / ratio, pose.bed / ratio / lower

    steps = [(upper, STEP_TEETH, -DOWN), (lower, teeth, DOWN)]
    for radius, count, tooth in sorted(steps, reverse=True):
        scene.gear(pose.axle, radius, count, tooth - rolled, ROLLING)
    # Each rack stands on a rib that is deep enough for the other step to pass.
    bed, tail = scene.body((middle + pose.bed, 0)), -pose.stroke - 60
    bed.box((tail, upper + 2 * coarse), (60, deck - 15), BED)
    first = 60 + middle - start + coarse * pi / 2
    bed.rack((60, upper), (tail, upper), coarse, BED, tooth=first)
    left, right = start - 0.4 * r, start + pose.stroke / ratio + 0.4 * r
    scene.box((left, -room), (right, -lower - 2 * fine), GREY, width=1)
    scene.rack((left, -lower), (right, -lower), fine, tooth=0.4 * r + fine * pi / 2)
    scene.ground((left, -room), (right, -room))

    shaft = sp.I * r * pose.offset
    pin = shaft + polar(r, pose.crank)
    scene.circle(shaft, r, dash="centre")
    scene.link(pin, pose.axle, GREY, 3.5)
    scene.pivot(shaft)
    scene.link(shaft, pin, INK, 3.5)
    scene.pin(shaft, pin, pose.axle)
    bed.label((tail, deck), tr("bed"), -4, 0, BED)
    scene.label(pose.axle - max(upper, lower), tr("rolling gear"), -7, 0, ROLLING)
    scene.label(shaft - sp.I * r, tr("crank"), 0, -7)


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
            ((edges[0] + edges[1]) / 2, -r3 - 2.8 * module), tr("forme"), 0, -2, GREY
        )


def _mesh(view: Scene, machine: CylinderDrive, pose: Pose) -> None:
    """The parts' names, and the point of mesh, which lies on the line of the eccentric."""
    r3, r4 = machine.wheel_diameter_mm / 2, machine.ring_diameter_mm / 2
    r5, a = machine.pinion_radius_mm, machine.eccentricity_mm
    for name, radius, heading, height, colour in (
        (tr("wheel"), r3, 0.9, 0.95, WHEEL),
        (tr("ring"), r4, 0.6, 0.5, WHEEL),
        (tr("bush"), 0.2 * r5 + a, -0.1, -0.2, BUSH),
        (tr("pinion"), 0.7 * r5, -0.6, -0.65, CYLINDER),
    ):
        point, end = polar(radius, heading), (1.12 * r3, height * r3)
        view.line([point, end], GREY, 0.8)
        view.dot(point, GREY, 1.8)
        view.label(end, name, 3, 0, colour)
    contact = pose.axis * r4 / a
    view.line([0, contact], BUSH, 1.6)
    view.dot(contact, BUSH, 5)
    side = 1 if machine.bush_with_wheel else -1
    view.label(0.95 * contact, tr("mesh"), 8 * side, 1, BUSH)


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
        table.label((r6 + clear, -0.8 * board), tr("table"), -8, 3, GREY)
        table.when(pose.strikes).circle((r6, 0), 0.12 * r6, RED, 2.5, fill="glass")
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
    missed = direction(machine, stops[2] - pose.unfinished)
    view.when(sp.S(pose.unfinished) > 1e-9).arc(0, a, missed, headings[2], RED, 6)
    for heading in headings:
        view.dot(polar(a, heading), BUSH, 3.5)
    view.link(0, pose.axis, BUSH, 2)
    view.dot(0, WHEEL)
    view.dot(pose.axis, CYLINDER, 5.5)
    side = 1 if machine.bush_with_wheel else -1
    view.label((a, a), tr("path of the axis"), -0.1, 4)
    view.label(
        (a, -1.35 * a), tr("lift {lift:.1f} mm"), -0.1, -5, CYLINDER, lift=pose.lift
    )
    view.label(0, "O", 7 * side, 0, WHEEL)
    view.label(pose.axis / 2, "A", 4 * side, -4, BUSH)
