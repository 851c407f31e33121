"""The drawings in the swing gripper's live figures. Their motion comes from the chapter."""

from typing import Any

import sympy as sp

from pressmech.machines.swing_gripper import SwingGripper
from pressmech_kit.figures.style import GREY, INK
from pressmech_kit.live import Live, mesh, polar, xy
from pressmech_kit.papers.swing_gripper.drawings import (
    ARM,
    CAM,
    PINION_TEETH,
    REST,
    ROCKER,
    SHEET,
)

__all__: list[str] = []

TURN, SQUARE = 2 * sp.pi, sp.pi / 2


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
    scene.part(polar(1.03, meet), "hand-over", 15, -22)
    scene.turn(axis, 0.6 * drum, 0.25, -0.55)
    scene.label(axis - 0.45j * drum, "cylinder")
    table = scene.body(tip, REST + SQUARE)
    table.ground((-1.45, -0.025), (0, -0.025))
    table.label((-1.05, -0.1), "feed table", 0, -11)
    raised = live.let("lays", _ramp(waited, 0, 0.2) - _ramp(waited, 0.8, 1))
    table.line([(0.03, 0.06 * raised - 0.09), (0.03, 0.06 * raised - 0.025)], INK, 3)
    table.part((0.03, -0.08), "front lays", -16, -20)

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
    scene.label((left + 0.05, y - drum), "printed sheets", 1, 6, SHEET)

    turned = live.let("turned", sp.Mod(shaft - run_up + 0.05, TURN) - 0.05)
    shut = _ramp(turned, -0.05, 0.1) - _ramp(turned, wrap - 0.3, wrap - 0.05)
    cylinder = scene.body(axis, meet + sp.pi - (shaft - run_up))
    cylinder.line([0.8 * drum, (drum - 0.01, -0.02)], GREY, 1)
    cylinder.body((drum + 0.015, -0.02), 3.6 * shut - 2).link(0, 0.11, INK, 3)

    held = 1 - _ramp(shaft, run_up, run_up + 0.15) + _ramp(waited, 0.6, 0.8)
    lever = scene.body(0, REST + angle)
    lever.link(0, 0.97, ARM)
    lever.body(0.975, 0.7 * held - 0.7 - SQUARE).link(0, 0.13, ARM, 3.5)
    scene.label(0, "arm", -14, -4, ARM)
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
) -> None:
    """The cam, rocker, sector and pinion. `angle` and `swing` are the arm's."""
    roller = live.let("roller", centre)
    size = live.let("size", live.largest(sp.sqrt(sum(v**2 for v in xy(roller)))))
    apart = machine.arm_radius_mm * (1 + 1 / machine.radius_ratio)
    axis = live.let("axis", sp.Max(apart, centres + machine.rocker_mm, evaluate=False))
    pinion = live.let("pinion", (axis - centres) / (1 + ratio))
    edge = size + roller_radius / 2
    scene = live.scene((-edge, -edge), (axis + 1.2 * pinion, edge), height=300)

    disc = scene.body(0, -shaft)
    disc.curve(outline, (shaft, 0, TURN), CAM, fill="tint", samples=240)
    disc.curve(pitch, (shaft, 0, TURN), GREY, 0.9, dash="centre", samples=180)

    half, teeth = swing / ratio / 2, PINION_TEETH * ratio
    spread = (-half - 0.2, half + 0.2)
    scene.gear(
        centres, ratio * pinion, teeth, half - angle / ratio, ROCKER, sector=spread
    )
    start = mesh(half, teeth, PINION_TEETH, 0)
    scene.gear(axis, pinion, PINION_TEETH, start + angle, ARM)
    scene.link(axis, axis + polar(0.8 * pinion, SQUARE + angle), ARM, 3)
    scene.circle(roller, roller_radius, ROCKER)
    scene.link(centres, roller, ROCKER)
    inward = live.let("inward", offset)
    scene.arrow(roller + inward, roller - inward * (1 + 35 / roller_radius), CAM)
    scene.pin(roller)
    for point in (0, centres, axis):
        scene.pivot(point)
    scene.label(0, "cam", 0, 9, CAM)
    scene.label(axis - 1.15j * pinion, "arm", 0, -4, ARM)
