"""Sketches that explain the flatbed press one part at a time."""

from collections.abc import Sequence
from math import asin, degrees, pi, radians, sin
from textwrap import fill as wrapped

import numpy as np
from matplotlib.figure import Figure

from pressmech.machines.cylinder_drive import CylinderDrive
from pressmech.text import decimals, tr
from pressmech_kit.figures.draw import Points, Scheme, arc, box, gear_outline, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.style import GREY, INK
from pressmech_kit.papers.cylinder_drive.drawings import (
    BED,
    BUSH,
    CYLINDER,
    WHEEL,
    direction,
    rack,
)

__all__: list[str] = []


def _involute_teeth(radius: float, teeth: int) -> Points:
    """The five lowest teeth of a standard gear, about its centre."""
    module, base = 2 * radius / teeth, radius * np.cos(radians(20))
    radii = radius + module * np.linspace(-1.1, 0.9, 9)
    lean = np.arccos(base / radii)
    half = pi / 2 / teeth + np.tan(radians(20)) - radians(20) - np.tan(lean) + lean
    middles = -pi / 2 + 2 * pi / teeth * np.arange(-2, 3)[:, None]
    return polar(np.r_[radii, radii[::-1]], middles + np.r_[-half, half[::-1]]).ravel()


def ordinary_drive() -> Figure:
    """The teeth of a gear on the cylinder's own shaft, printing and lifted."""
    s = Scheme(-72 - 34j, 222 + 52j)
    teeth = _involute_teeth(200, 40) + 200j
    for x, lift, title in ((0, 0, tr("printing")), (150, 8, tr("lifted"))):
        s.body(x + rack(-66, 66, 10 * pi, 22, 0), BED)
        outline = np.clip(teeth.real, -58, 58) + 1j * teeth.imag
        s.body(x + 1j * lift + np.r_[outline, 58 + 28j, -58 + 28j], CYLINDER)
        s.label(x + 40j, title, 0, 0.1)
    s.label(20j, tr("the cylinder's gear"), size=10)
    s.label(-17j, tr("rack"), size=10)
    s.arrow(150 + 16j, 150 + 30j, width=1.4)
    s.label(150 + 23j, "$h$", 5, 0)
    s.part(150 + 7.2 + 2j, tr("backlash"), 14, -38)
    return settled(s)


def build_up(machine: CylinderDrive) -> Figure:
    """The gear train in four steps, with coarse teeth and a large eccentricity."""
    module, z3, z4, z5 = 9, 40, 32, 24
    r3, r4, r5 = (module * z / 2 for z in (z3, z4, z5))
    a, r6 = r4 - r5, r3 * r5 / r4
    down = direction(machine, machine.start_tilt)
    up = direction(machine, machine.start_tilt + radians(machine.bush_angle_deg))
    titles = (
        tr("1. The rack turns the wheel."),
        tr("2. Its ring turns the pinion."),
        tr("3. The cylinder rolls on the forme."),
        tr("4. The bush turns, and lifts it."),
    )
    s = Scheme(-330 - 770j, 970 + 300j)
    for step, title in enumerate(titles, start=1):
        o = complex(0 if step % 2 else 640, 0 if step < 3 else -545)
        heading = up if step == 4 else down
        axis, rolled = o + polar(a, heading), -(heading - down) * a / r5
        level = a * sin(down) - r6
        s.label(o + 205j, wrapped(title, 35), 0, 0.1)
        s.body(o - 1j * r3 + rack(-225, 225, module * pi, 28, 0), BED, linewidth=0.9)
        s.gear(o, r3, z3, -pi / 2, WHEEL)
        ring = gear_outline(r4, z4, down, internal=True)
        s.body(o + ring, WHEEL, facecolor="white", linewidth=0.9)
        if step >= 2:
            s.gear(axis, r5, z5, down + pi / z5 + rolled, CYLINDER)
        if step >= 3:
            forme = o + box(-150, level - 16, 150, level)
            s.body(forme, INK, edgecolor="white", linewidth=4)
            s.body(forme, INK, linewidth=0.9)
            s.body(arc(axis, r6), CYLINDER, facecolor=(CYLINDER, 0.22), linewidth=2.2)
            s.line([axis, axis + polar(r6, down + rolled)], INK, 1.2)
            s.body(arc(o, a + 22), BUSH)
        if step >= 2:
            s.body(arc(axis, 14), CYLINDER, facecolor="white")
        s.line([o, axis if step > 1 else o], INK, 1.2, marker="o", markersize=3)

        if step == 1:
            s.arrow(o - 225 - 150j, o - 155 - 150j, BED, width=1.4)
            s.angle(o, -0.5, 0.5, "", 85 / s.pt, WHEEL)
            s.part(o + polar(r4, 2.6), tr("ring"), 14, -10)
            s.part(o + polar((r3 + r4) / 2, 0.8), tr("wheel"), 12, 10)
        elif step == 2:
            s.angle(axis, -0.5, 0.5, "", 75 / s.pt, CYLINDER)
            s.label((o + axis) / 2, "$A$", -6, 5)
            s.part(axis + polar(0.7 * r5, 3.0), tr("pinion"), -30, 0, CYLINDER)
        elif step == 3:
            s.part(o + 140 + 1j * (level - 8), tr("forme"), 12, 16)
            s.part(axis + polar(r6, 0), tr("cylinder"), 27, 8)
            s.part(o + 30 + 20j, tr("bush"), 50, 30, BUSH)
        else:
            s.line(
                [axis + polar(14, down), axis + polar(r6, down)], GREY, 1, linestyle=":"
            )
            sweep = (up - down) / 2
            s.angle(o, pi / 2 - sweep, pi / 2 + sweep, "", (a + 4) / s.pt, BUSH)
    return settled(s)


def tilts(machine: CylinderDrive, starts: Sequence[float]) -> Figure:
    """The path of the cylinder's axis, for each tilt from which the bush might start."""
    a, alpha = machine.eccentricity_mm, radians(machine.bush_angle_deg)
    s = Scheme(complex(-1.75, -1.3) * a, complex(2.75, 1.3) * a)
    for shift, tilt, title in zip(
        (0, 2.25 * a), starts, (tr("starting low"), tr("starting high")), strict=True
    ):
        between = asin(min(1, sin(tilt) + machine.first_lift_mm / a))
        poses = [pi - beta for beta in (tilt, between, tilt + alpha)]
        points = [shift + polar(a, pose) for pose in poses]
        s.centre_line(arc(shift, a, pi / 2, 3 * pi / 2))
        s.centre_line([shift - 0.55 * a, shift])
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
                shift + polar(0.82 * a, (poses[j - 1] + poses[j]) / 2),
                f"$α_{j}$",
                colour=BUSH,
                size=10,
            )
        if tilt < -0.5:
            s.angle(shift, pi, poses[0], "", 0.3 * a / s.pt)
            s.label(shift + polar(0.44 * a, (pi + poses[1]) / 2), "$β_0$", size=10)
        s.pin(*points, colour=CYLINDER)
        s.pin(complex(shift))
        s.label(shift, "$O$", 7, 0)
        s.label(shift - 0.55 * a + 1.1j * a, title, 0, 0.1)
        s.label(
            shift - 0.55 * a - 1.1j * a,
            decimals(f"$β_0$ = {degrees(tilt):.2f}°").replace("-", "−"),
            0,
            -0.1,
        )
    return settled(s)


def feed_table() -> Figure:
    """The cylinder as it takes the sheet and as it prints, with a far larger eccentric."""
    radius, feed, raised, forme = 100, radians(148), -26 + 34j, -265 - 100j
    out = polar(1, -pi / 2 - feed)
    s = Scheme(-345 - 172j, 200 + 185j)
    s.body(box(-340, -120, 120, -112), BED)
    s.body(forme + box(-70, -12, 0, 0), INK)
    s.body(arc(0, radius), CYLINDER)
    s.line(arc(raised, radius), CYLINDER, 1.4, linestyle="--")
    s.body(raised + out * box(radius, -85, radius + 4, 0), GREY)
    s.line([raised + radius * out, raised, raised - 70j], INK, 0.9)
    s.centre_line([0, -100j])
    s.angle(raised, -pi / 2 - feed, -pi / 2, "$δ$", 24)
    s.pin(0, raised, colour=CYLINDER)
    s.line([raised + radius * out, forme], linestyle="", marker="o", markersize=5)
    s.dimension(forme, -100j, "$L$", -30)
    s.line([0, 34j], GREY, 0.6)
    s.dimension(raised, 34j, "$Δx$", 14)
    s.part(polar(radius, -0.8), tr("printing"), 16, 0, CYLINDER)
    s.label(raised + polar(radius, 0.75), tr("raised"), 4, 4, CYLINDER)
    s.label(raised + radius * out, wrapped(tr("front edge of the sheet"), 14), -10, 2)
    s.label(raised + out * (radius + 4 - 55j), tr("feed table"), -5, 5)
    s.label(forme - 35, tr("forme"), 0, 4)
    s.arrow(forme + 15 + 14j, forme + 75 + 14j, BED, width=1.4)
    return settled(s)
