"""The drawings in the swing gripper's live figures. Their motion comes from the chapter."""

from typing import Any, NamedTuple

import sympy as sp

from pressmech.machines.swing_gripper import SwingGripper
from pressmech.text import tr
from pressmech_kit.figures.style import GREY, INK, RED
from pressmech_kit.live import Live, mesh, polar, xy
from pressmech_kit.papers.swing_gripper.drawings import (
    ARM,
    CAM,
    PINION_TEETH,
    REST,
    ROCKER,
    SHEET,
    spring,
)
from pressmech_kit.papers.swing_gripper.formulas import half_rise

__all__: list[str] = []

TURN, SQUARE = 2 * sp.pi, sp.pi / 2
# What the core says of the cam, which the figure of the arm does not show.
OF_THE_CAM = [
    f"gripper-{name}"
    for name in (
        *("undercut", "rocker-crosses", "no-cam", "pressure-angle", "sector-ratio"),
        *("cam-hits-pivot", "cam-hits-arm", "roller-jumps"),
    )
]


class Swing(NamedTuple):
    """The arm's angle and its whole swing; the cylinder's turn in a run-up and a stroke."""

    angle: Any
    swing: Any
    run_up: Any
    stroke: Any


def swinging(live: Live, machine: SwingGripper, shaft: Any, transfer: Any) -> Swing:
    """The motion for the machine's laws at any transfer angle, and the figure's cycle."""
    own, k = machine.cycle, sp.Symbol("k", real=True)
    overrun, run_up, run_out = (
        live.let("", float(x / own.transfer) * transfer)
        for x in (own.overrun, own.run_up, own.run_out)
    )
    swing, stroke = transfer + overrun, run_up + run_out
    live.cycle(
        shaft,
        tr("Cylinder's angle φ"),
        0,
        TURN,
        value=0.85 * run_up,
        column="cylinder_angle_deg",
    )
    up = 2 * transfer * half_rise(machine.run_up_law, k)
    out = swing - 2 * overrun * half_rise(machine.run_out_law, k)
    sections = [
        (up, shaft / (2 * run_up), run_up),
        (out, (stroke - shaft) / (2 * run_out), stroke),
        (out, (shaft - stroke) / (2 * run_out), stroke + run_out),
        (up, (2 * stroke - shaft) / (2 * run_up), 2 * stroke),
    ]
    pieces = [(live.let("", s.subs(k, at)), shaft < end) for s, at, end in sections]
    angle = live.let("arm", sp.Piecewise(*pieces, (0, True)))
    return Swing(angle, swing, run_up, stroke)


def judge_cycle(live: Live, *, transfer: Any, stroke: Any, acceleration: Any) -> None:
    """The core's refusal and warnings on the cycle. `acceleration` is the peak in m/s²."""
    live.require(
        stroke < sp.pi,
        tr(
            "The arm has no dwell: its two strokes need {needed:.0f}° of the cylinder's "
            "360°. Lower the transfer angle to {most:.1f}° or less."
        ),
        needed=sp.deg(2 * stroke),
        most=sp.floor(1800 * transfer / stroke - 1e-9) / 10,
    )
    live.warn(
        TURN - 2 * stroke < sp.rad(25),
        tr("The dwell is below the 25° to 80° that the paper cites."),
        id="gripper-short-dwell",
    )
    live.warn(
        transfer > sp.rad(45) + 1e-9,
        tr("The transfer angle is above the paper's 45°."),
        id="gripper-transfer-angle",
    )
    live.warn(
        acceleration > 500,
        tr("The grippers accelerate at over 50 times gravity."),
        id="gripper-acceleration",
    )


def judge_choice(
    live: Live, machine: SwingGripper, *, ratio: Any, up: Any, out: Any
) -> None:
    """The core's warnings on the radius ratio, and on a law of the wrong kind."""
    live.warn(
        abs(ratio - 1) > 0.25 + 1e-9,
        tr("The radius ratio is outside the paper's range of 0.75 to 1.25."),
        id="gripper-radius-ratio",
    )
    if machine.cycle.run_up_law.table == 2:
        live.warn(
            up.chosen(machine.run_up_law),
            tr("This run-up law starts with a step in acceleration."),
            id="gripper-run-up-law",
        )
    if machine.cycle.run_out_law.table != 2:
        live.warn(
            out.chosen(machine.run_out_law),
            tr("This run-out law lets the acceleration fall to zero at the far end."),
            id="gripper-run-out-law",
        )


def judge_cam(
    live: Live,
    machine: SwingGripper,
    *,
    base: Any,
    roller: Any,
    centres: Any,
    ratio: Any,
    farthest: Any,
    tightest: Any,
    steepest: Any,
    sweep: Any,
) -> None:
    """The core's refusals and warnings on the cam's shape.

    The last four are the rocker's greatest angle, the pitch curve's least convex
    radius, the greatest pressure angle and the outline's greatest radius.
    """
    rocker = machine.rocker_mm
    live.require(
        (abs(base + roller - rocker) < centres) & (centres < base + roller + rocker),
        tr("The roller cannot reach the base circle. Change the base radius."),
    )
    live.require(
        farthest < sp.pi,
        tr("The rocker would cross the line of centres. Raise the sector ratio."),
    )
    live.require(
        tightest > roller,
        tr(
            "The cam is undercut: its pitch curve bends to a radius of {bend:.1f} mm. Take "
            "over {excess:.1f} mm from the roller's radius, and add it to the base radius."
        ),
        draw=True,
        bend=tightest,
        excess=roller - tightest,
    )
    shafts = machine.arm_radius_mm * (1 + 1 / machine.radius_ratio)
    warnings = {
        "pressure-angle": (
            steepest > sp.pi / 4,
            tr("The pressure angle is above 45°."),
        ),
        "sector-ratio": (
            ratio > 6,
            tr("So high a ratio multiplies the cam's errors too much."),
        ),
        "cam-hits-pivot": (
            sweep >= centres,
            tr("The cam sweeps over the rocker's pivot. Raise the sector ratio."),
        ),
        "cam-hits-arm": (sweep >= shafts, tr("The cam sweeps over the arm's shaft.")),
        "roller-hits-pivot": (
            roller >= rocker,
            tr("The roller covers the rocker's pivot."),
        ),
        "small-cam": (base < roller, tr("The cam is too small for so large a roller.")),
    }
    if machine.cam_bore_mm:
        thin = machine.cam_bore_mm >= 1.25 * base
        warnings["bore"] = thin, tr("The bore leaves too little metal.")
    for name, (condition, text) in warnings.items():
        live.warn(condition, text, id=f"gripper-{name}")


def _ramp(value: Any, start: Any, end: Any) -> Any:
    """0 up to `start`, and 1 from `end` on."""
    share = (value - start) / (end - start)
    return sp.Min(1, sp.Max(0, share, evaluate=False), evaluate=False)


def arm(
    live: Live,
    *,
    shaft: Any,
    angle: Any,
    ratio: Any,
    transfer: Any,
    swing: Any,
    run_up: Any,
    run_out: Any,
) -> None:
    """The arm, the cylinder and the sheets, in units of the arm's radius.

    The timing of the grippers, the lays and the next sheet only illustrates.
    """
    drum, meet = 1 / ratio, REST + transfer
    axis, tip = live.let("axis", polar(1 + drum, meet)), polar(1, REST)
    x, y = xy(axis)
    left = -1.75
    top = sp.Max(0.2, sp.sin(REST + swing) + 0.15, evaluate=False)
    right = sp.Max(x + drum + 0.12, 1.1, evaluate=False)
    scene = live.scene((left, y - drum - 0.14), (right, top), height=360)
    passing, landing = run_up + 2 * run_out, 2 * (run_up + run_out)
    waited = live.let("waited", (shaft - landing) / (TURN - landing))
    wrap = meet + 3 * SQUARE  # from the hand-over to the bottom of the cylinder

    scene.circle(axis, drum - 0.01, GREY)
    scene.arc(0, 1, REST, REST + swing, ARM, 0.9, dash="centre")
    scene.part(polar(1.03, meet), tr("hand-over"), 15, -22)
    scene.turn(axis, 0.6 * drum, 0.25, -0.55)
    scene.label(axis - 0.45j * drum, tr("cylinder"))
    table = scene.body(tip, REST + SQUARE)
    table.ground((-1.45, -0.025), (0, -0.025))
    table.label((-1.05, -0.1), tr("table"), 0, -11)
    raised = live.let("lays", _ramp(waited, 0, 0.2) - _ramp(waited, 0.8, 1))
    table.line([(0.03, 0.06 * raised - 0.09), (0.03, 0.06 * raised - 0.025)], INK, 3)
    table.part((0.03, -0.08), tr("front lays"), -16, -20)

    # The whole sheet follows its leading edge: table, arm's arc, cylinder, and away.
    way = sp.Dummy("way", real=True)
    wound = (way - transfer) * ratio
    path = live.let(
        "path",
        sp.Piecewise(
            (tip * (1 + sp.I * way), way < 0),
            (polar(1, REST + way), way < transfer),
            (axis + polar(drum, meet + sp.pi - wound), wound < wrap),
            (axis - drum * (sp.I + wound - wrap), True),
        ),
    )
    carried = transfer + drum * (shaft - run_up)
    arriving = -1.45 * (1 - _ramp(shaft, passing, 0.6 * landing + 0.4 * TURN)) ** 2
    length, gone = 1.7 * run_out * drum, transfer + drum * wrap + x - left - 0.05
    for edge in (
        carried + drum * TURN,
        sp.Piecewise((angle, shaft < run_up), (carried, True)),
        arriving,
    ):
        lead = live.let("lead", edge)
        start = sp.Max(lead - length, -1.45, evaluate=False)
        end = sp.Min(lead, gone, evaluate=False)
        scene.when(start < end).curve(path, (way, start, end), SHEET, 3, samples=50)
    scene.label((left + 0.05, y - drum), tr("printed sheets"), 1, 6, SHEET)

    turned = live.let("turned", sp.Mod(shaft - run_up + 0.05, TURN) - 0.05)
    shut = _ramp(turned, -0.05, 0.1) - _ramp(turned, wrap - 0.3, wrap - 0.05)
    cylinder = scene.body(axis, meet + sp.pi - (shaft - run_up))
    cylinder.line([0.8 * drum, (drum - 0.01, -0.02)], GREY, 1)
    cylinder.body((drum + 0.015, -0.02), 3.6 * shut - 2).link(0, 0.11, INK, 3)

    held = 1 - _ramp(shaft, run_up, run_up + 0.15) + _ramp(waited, 0.6, 0.8)
    lever = scene.body(0, REST + angle)
    lever.link(0, 0.97, ARM)
    lever.body(0.975, 0.7 * held - 0.7 - SQUARE).link(0, 0.13, ARM, 3.5)
    scene.label(0, tr("arm"), -14, -4, ARM)
    scene.pivot(0, SQUARE)
    scene.pivot(axis)


def cam(
    live: Live,
    machine: SwingGripper,
    *,
    shaft: Any,
    centres: Any,
    ratio: Any,
    roller_radius: Any,
    centre: Any,
    offset: Any,
    pitch: Any,
    outline: Any,
    angle: Any,
    swing: Any,
    push: Any = 35,
    undercut: Any = sp.false,
    moving_until: Any = TURN,
) -> None:
    """The cam, rocker, sector and pinion. `angle` and `swing` are the arm's.

    `push` is the length in mm of the load's arrow. An undercut cam is shown close up.
    """
    roller = live.let("roller", centre)
    size = live.let("size", live.largest(sp.sqrt(sum(v**2 for v in xy(roller)))))
    apart = machine.arm_radius_mm * (1 + 1 / machine.radius_ratio)
    axis = live.let("axis", sp.Max(apart, centres + machine.rocker_mm, evaluate=False))
    pinion = live.let("pinion", (axis - centres) / (1 + ratio))
    edge = size + roller_radius / 2
    close = 1.3 * (size - roller_radius)
    left, right, top = (
        live.let("", sp.Piecewise((near, undercut), (far, True)))
        for near, far in (
            (-1.5 * close, -edge),
            (2.2 * close, axis + 1.2 * pinion),
            (close, edge),
        )
    )
    scene = live.scene((left, -top), (right, top), height=300)

    disc = scene.body(0, -shaft)
    disc.curve(outline, (shaft, 0, TURN), CAM, fill="tint", samples=360)
    disc.curve(pitch, (shaft, 0, TURN), GREY, 0.9, dash="centre", samples=180)

    half, teeth = swing / ratio / 2, PINION_TEETH * ratio
    spread = (-half - 0.2, half + 0.2)
    scene.gear(
        centres, ratio * pinion, teeth, half - angle / ratio, ROCKER, sector=spread
    )
    start = mesh(half, teeth, PINION_TEETH, 0)
    scene.gear(axis, pinion, PINION_TEETH, start + angle, ARM)
    scene.link(axis, axis + polar(0.8 * pinion, SQUARE + angle), ARM, 3)
    seat = centres + polar(0.6 * ratio * pinion, -angle / ratio)
    foot = live.let("foot", xy(seat)[0] - 0.9j * edge)
    scene.line(spring(live.let("seat", seat), foot, edge / 25), INK, 1.2)
    scene.ground(foot - edge / 10, foot + edge / 10)
    scene.circle(roller, roller_radius, ROCKER)
    cut = scene.when(undercut).body(0, -shaft)
    cut.curve(outline, (shaft, 0, moving_until), RED, 2, samples=240)
    scene.link(centres, roller, ROCKER)
    inward = live.let("inward", offset)
    length = live.let("length", sp.sympify(push))
    tip = roller - inward * length / roller_radius
    scene.when((length > 0) & ~undercut).arrow(roller, tip, CAM, 2.2)
    scene.when((length <= 0) & ~undercut).arrow(roller + inward, tip + inward, RED, 2.2)
    scene.pin(roller)
    for point in (0, centres, axis):
        scene.pivot(point)
    scene.label(0, tr("cam"), 0, 9, CAM)
    scene.label(axis - 1.15j * pinion, tr("arm"), 0, -4, ARM)
