"""Sketches that explain the flatbed press one part at a time."""

from collections.abc import Sequence
from math import asin, degrees, pi, radians, sin

from matplotlib.figure import Figure

from pressmech.figures.cylinder_drive import (
    BED,
    BUSH,
    CYLINDER,
    WHEEL,
    box,
    direction,
    rack,
)
from pressmech.figures.draw import Scheme, arc, gear_outline, polar
from pressmech.figures.style import GREY, INK, RED
from pressmech.machines.cylinder_drive import CylinderDrive

__all__: list[str] = []


def ordinary_drive() -> Figure:
    """A gear on the cylinder's own shaft, printing and lifted."""
    s = Scheme(-108 - 100j, 328 + 32j)
    for x, lift, title in (
        (0, 0, "printing: a close mesh"),
        (220, 9, "lifted: the teeth rattle"),
    ):
        s.body(x - 70j + rack(-95, 95, 10 * pi, 24, 0), BED)
        teeth = gear_outline(70, 14, -pi / 2)
        s.body(x + 1j * lift + teeth[teeth.imag < 1], CYLINDER)
        s.pin(x + 1j * lift)
        s.label(x + 20j, title, 0, 0.1)
    s.arrow(308 - 28j, 308 - 4j, RED, width=1.4)
    s.label(308 - 16j, "$h$", 5, 0, RED)
    return s.figure


def build_up(machine: CylinderDrive) -> Figure:
    """The gear train in four steps, with coarse teeth and a large eccentricity."""
    module, z3, z4, z5 = 9, 40, 32, 24
    r3, r4, r5 = (module * z / 2 for z in (z3, z4, z5))
    a, r6 = r4 - r5, r3 * r5 / r4
    down = direction(machine, machine.start_tilt)
    up = direction(machine, machine.start_tilt + radians(machine.bush_angle_deg))
    titles = (
        "1. The rack turns the wheel.",
        "2. The ring turns the pinion.",
        "3. The cylinder rolls on the forme.",
        "4. The bush turns, and lifts it.",
    )
    s = Scheme(-250 - 700j, 760 + 250j)
    for step, title in enumerate(titles):
        o = complex(510 * (step % 2), -478 * (step // 2))
        heading = up if step == 3 else down
        axis, printing = o + polar(a, heading), o + polar(a, down)
        s.label(o + 212j, title, 0, 0.1)
        s.body(o - 1j * r3 + rack(-225, 225, module * pi, 28, 0), BED, linewidth=0.9)
        s.gear(o, r3, z3, -pi / 2, WHEEL)
        s.body(
            o + gear_outline(r4, z4, down, internal=True),
            WHEEL,
            facecolor="white",
            linewidth=0.9,
        )
        rolled = -(heading - down) * a / r5
        if step >= 1:
            s.gear(axis, r5, z5, down + pi / z5 + rolled, CYLINDER)
        if step >= 2:
            level = printing.imag - r6
            s.body(
                box(o.real - 150, o.real + 150, level - 14, level), INK, linewidth=0.9
            )
            s.line(arc(axis, r6), CYLINDER, 2.6)
            s.body(arc(o, a + 32), BUSH)
            s.line([axis, axis + polar(0.88 * r5, rolled)], CYLINDER, 1.2)
        if step >= 1:
            s.body(arc(axis, 20), CYLINDER, facecolor="white")
            s.line([o, axis], INK, 1.2, marker="o", markersize=3)
        if step == 0:
            s.line([o], marker="o", markersize=3)
            s.arrow(o - 225 - 150j, o - 155 - 150j, BED, width=1.4)
            s.angle(o, -0.5, 0.5, "", 85 / s.pt, WHEEL)
            s.part(o + polar(r4, 2.6), "ring", 14, -10)
        if step == 1:
            s.angle(axis, -0.5, 0.5, "", 70 / s.pt, CYLINDER)
            s.label((o + axis) / 2, "$A$", 9, 4)
        if step == 2:
            s.part(o + 140 + 1j * (level - o.imag - 7), "forme", 12, 12)
            s.label(o + 30j, "bush", colour=BUSH, size=10)
        if step == 3:
            s.line([axis + r5 / 2, axis + 0.88 * r5], GREY, 0.8, linestyle=":")
            s.angle(
                o,
                pi / 2 - (up - down) / 2,
                pi / 2 + (up - down) / 2,
                "",
                (a + 14) / s.pt,
                BUSH,
            )
    return s.figure


def tilts(machine: CylinderDrive, starts: Sequence[float]) -> Figure:
    """The path of the cylinder's axis, for each tilt from which the bush might start."""
    a, alpha = machine.eccentricity_mm, radians(machine.bush_angle_deg)
    s = Scheme(complex(-1.75, -1.3) * a, complex(2.75, 1.3) * a)
    for shift, tilt, title in zip(
        (0, 2.25 * a), starts, ("starting low", "starting high"), strict=True
    ):
        between = asin(min(1, sin(tilt) + machine.first_lift_mm / a))
        poses = [pi - beta for beta in (tilt, between, tilt + alpha)]
        points = [shift + polar(a, pose) for pose in poses]
        s.centre_line(arc(shift, a, pi / 2, 3 * pi / 2))
        s.centre_line([shift - 1.08 * a, shift])
        s.line(arc(shift, a, poses[0], poses[2]), BUSH, 3)
        for point in points:
            s.line([shift, point], BUSH, 1)
            s.line([point, complex(shift - 1.3 * a, point.imag)], GREY, 0.6)
        for j in (1, 2):
            low, high = (
                complex(shift - 1.25 * a, p.imag) for p in points[j - 1 : j + 1]
            )
            s.arrow(low, high, heads="<|-|>", width=0.7)
            s.label((low + high) / 2, f"$h_{j}$", -6, 0)
            s.label(
                shift
                + polar(
                    0.8 * a,
                    (poses[j - 1] + poses[j]) / 2
                    + (0.1 if j == 2 and tilt < -0.5 else 0),
                ),
                f"$α_{j}$",
                colour=BUSH,
                size=10,
            )
        s.pin(*points, colour=CYLINDER)
        s.pin(complex(shift))
        s.label(shift, "$O$", 7, 0)
        s.label(shift - 0.55 * a + 1.1j * a, title, 0, 0.1)
        s.label(
            shift - 0.55 * a - 1.1j * a,
            f"$β_0$ = {degrees(tilt):.2f}°".replace("-", "−"),
            0,
            -0.1,
        )
    return s.figure
