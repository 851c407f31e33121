"""The swing gripper's scheme, cycle diagram and cam."""

from collections.abc import Sequence
from itertools import pairwise
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pressmech.machines.swing_gripper import SwingGripper
from pressmech.text import phrase, tr
from pressmech_kit.figures.draw import CHAIN, Scheme, arc, gear_outline, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.plot import mark, note, panels, phase
from pressmech_kit.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    WIDTH,
    tint,
)

__all__ = ["plots", "scheme"]

ARM, SHEET, CAM, ROCKER = BLUE, ORANGE, GREEN, PURPLE
REST = np.radians(-105)  # the resting arm's direction; it is square to the table
PINION_TEETH = 20  # for the drawings alone
CAPTION = phrase(
    "The arm rests at the table. The pale arms show the hand-over, after γ₁, and the "
    "end of the swing, after a further γ₂. Lengths are in mm."
)
LEFT_OUT = phrase(
    "Friction, weight, backlash and the drag of the sheet. The cylinder's speed is "
    "constant. The arm has one mode of vibration. The roller's load and its jump speed "
    "are for a rigid arm. An elastic arm can lose contact at a lower speed, so give the "
    "spring a margin. Nothing lifts the arm clear of the sheet on its way back."
)
_LABELS = (phrase("arm's angle γ, °"), phrase("speed γ′"), phrase("acceleration γ″"))
_SHAFT = phrase("cylinder's angle φ, °")


def spring(start: Any, end: Any, width: Any) -> list[Any]:
    """The corners of an upright coil spring's zigzag."""
    sides = [0, 0, *[1, -1] * 4, 0, 0]
    steps = [0, 0.12, *np.linspace(0.17, 0.83, 8).round(3), 0.88, 1]
    return [
        start + (end - start) * float(step) + side * width
        for step, side in zip(steps, sides, strict=True)
    ]


def _named(symbol: str, value: float | None, unit: str = "") -> str:
    """A symbol, with its value if there is one."""
    if value is None:
        return f"${symbol}$"
    return f"${symbol}$ = " + tr("{value:.4g}", value=value) + unit


def scheme(machine: SwingGripper, *, values: bool = False) -> Figure:
    """The arm at the table, with its places at the hand-over and the turn in outline."""

    def size(symbol: str, value: float, unit: str = "") -> str:
        return _named(symbol, value if values else None, unit)

    radius = machine.arm_radius_mm
    drum = radius / machine.radius_ratio
    meet, turn = REST + machine.cycle.transfer, REST + machine.cycle.swing
    axis, tip = polar(radius + drum, meet), polar(radius, REST)
    ahead, down = polar(1, REST + np.pi / 2), polar(1, REST)
    start = tip - 0.7 * (radius + min(drum, 3 * radius)) * ahead
    rim = arc(axis, drum)
    seen = np.concatenate(
        [
            rim[np.abs(rim) < 5.2 * radius],
            arc(0, 1.3 * radius, REST, turn),
            [start, 0.1j * radius, polar(radius, meet) + 1.1 * radius],
        ]
    )
    low, high = (
        complex(seen.real.min(), seen.imag.min()),
        complex(seen.real.max(), seen.imag.max()),
    )
    margin = 0.04 * abs(high - low) * (1 + 1j)
    s = Scheme(low - margin, high + margin, max_height=5.8)

    near = meet + np.pi  # from the cylinder's axis to the hand-over
    s.body(axis + polar(drum, near + np.pi * np.linspace(-1, 1, 241) ** 3), GREY)
    s.centre_line([0, axis])
    whole = np.abs(rim).max() < 5.2 * radius  # or else only the near side is drawn
    spoke = min(near + 1.2, 3.5)
    if whole:
        s.pivot(axis)
        s.arrow(axis, axis + polar(drum, spoke))
    at = axis + polar(drum / 2, spoke) if whole else axis + polar(drum - radius, near)
    if whole or values:
        s.label(at, size("R_c", drum), 0, -6)
    if whole and drum > 70 * s.pt:
        s.angle(axis, near - 0.45, near - 1.35, "φ", 0.5 * drum / s.pt)
        s.label(axis - 0.5j * drum, fill(tr("impression cylinder"), 22))

    s.ground(start + 2 * s.pt * down, tip + 2 * s.pt * down)
    s.line([start + 12 * s.pt * ahead, tip], SHEET, 2.4)
    s.part(start + 30 * s.pt * ahead, tr("sheet"), 4, 18, SHEET)
    s.part(start + (32 * ahead + 5 * down) * s.pt, tr("feed table"), -4, -18)
    lay = tip + 3.5 * s.pt * ahead
    # With a small transfer angle the cylinder is close, and the lay must clear it.
    foot = np.clip(abs(lay - axis) - drum - 2 * s.pt, 0, 13 * s.pt)
    s.line([lay - 4 * s.pt * down, lay + foot * down], INK, 2.4)
    s.part(lay + 0.8 * foot * down, tr("front lays"), -24, -15)

    s.centre_line(arc(0, radius, REST, turn), ARM)
    for direction, colour in (
        (turn, tint(ARM, 0.4)),
        (meet, tint(ARM, 0.4)),
        (REST, ARM),
    ):
        end = polar(radius - 2.5 * s.pt, direction)
        s.line([0, end, end - polar(9j * s.pt, direction)], colour, 3.2)
    s.pivot(0, towards=np.pi / 2)
    s.label(0.3 * tip, tr("arm") + ", " + size("R_g", radius), -7, 0, ARM)
    s.part(tip - (6 * ahead + 3 * down) * s.pt, tr("grippers"), -23, 35, ARM)
    reach = radius / s.pt
    spans = ((r"\gamma_1", REST, meet), (r"\gamma_2", meet, turn))
    texts = [size(name, np.degrees(last - first), "°") for name, first, last in spans]
    roomy = 0.7 * reach * min(meet - REST, turn - meet) > 40
    if values and not roomy:
        s.label(0j, "\n".join(texts), 30, -1)
    for (name, first, last), text in zip(spans, texts, strict=True):
        s.angle(0, first, last, "", 0.62 * reach)
        at = polar(
            0.62 * radius + (12 + 7 * (values and roomy)) * s.pt, (first + last) / 2
        )
        s.label(at, text.replace(" = ", "\n") if roomy else f"${name}$")
    s.pin(polar(radius, meet))
    s.label(polar(radius, meet), tr("hand-over"), 15, -13)
    s.label(polar(radius, turn), tr("turns back"), 8, 0, ARM)
    return settled(s)


def cycle_diagram(machine: SwingGripper) -> Figure:
    """The paper's Fig. 1."""
    figure, axes = panels(*map(tr, _LABELS), xlabel=tr(_SHAFT), height=6.8)
    _cycle(axes, machine)
    top, bottom = axes[0], axes[2]
    joins = [*np.degrees(machine.cycle.joins), 360]
    transfer, swing = np.degrees([machine.cycle.transfer, machine.cycle.swing])

    def span(
        ax: Axes, start: complex, end: complex, text: str, dx: int, dy: int
    ) -> None:
        look = {
            "arrowstyle": "<|-|>",
            "color": INK,
            "lw": 0.7,
            "shrinkA": 0,
            "shrinkB": 0,
        }
        ax.annotate("", (start.real, start.imag), (end.real, end.imag), arrowprops=look)
        middle = (start + end) / 2
        note(ax, text, middle.real, middle.imag, dx, dy, INK, size=10)

    top.hlines(
        [swing, transfer], joins[1], [(joins[4] + 360) / 2, joins[3]], GREY, lw=0.6
    )
    for x, low, high, text, side in (
        (joins[1], 0, transfer, "$γ_1$", 4),
        (joins[1], transfer, swing, "$γ_2$", -4),
        (joins[3], transfer, swing, "$γ_3$", 4),
        (joins[3], 0, transfer, "$γ_4$", -4),
        ((joins[4] + 360) / 2, 0, swing, "$γ_Σ$", 4),
    ):
        span(top, complex(x, low), complex(x, high), text, side, 0)
    peak = float(machine.cycle.peak_acceleration)
    for name, (start, end) in zip("1234d", pairwise(joins), strict=True):
        span(bottom, start - 1.6j * peak, end - 1.6j * peak, f"$φ_{name}$", 0, 2)
    strokes = [tr("working stroke"), tr("return stroke")]
    for name, (start, end) in zip(strokes, pairwise(joins[::2]), strict=True):
        span(bottom, start - 2.15j * peak, end - 2.15j * peak, name, 0, 2)
    bottom.set_ylim(-2.35 * peak, 1.2 * peak)
    bottom.set_yticks(
        [-peak, 0, peak], [tr("{value:.3g}", value=x) for x in (-peak, 0, peak)]
    )
    return figure


def plots(machine: SwingGripper) -> Figure:
    """The cycle diagram, with the roller's load if there is one, over the cam."""
    figure = Figure(figsize=(WIDTH, 8.4), layout="constrained")
    grid = figure.add_gridspec(2, height_ratios=[2.1, 1])
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    loaded = "peak_roller_load_n" in machine.summary()
    names = [*map(tr, _LABELS), *[tr("roller's load, N")] * loaded]
    axes = list(top.subplots(len(names), sharex=True))
    cam, pressure = bottom.subplots(1, 2)
    for ax, name in zip(
        [*axes, pressure], [*names, tr("pressure angle μ, °")], strict=True
    ):
        ax.set(ylabel=fill(name, 19), xlim=(0, 360), xticks=range(0, 361, 90))
        ax.margins(y=0.12)
        ax.grid(axis="y")
    top.align_ylabels(axes)
    for ax in (axes[-1], pressure):
        ax.set_xlabel(tr(_SHAFT))
    _cycle(axes, machine)

    angle, trace = machine.angles(), machine.trace()
    if loaded:
        axes[3].axhline(0, color=GREY, linewidth=0.7)
        axes[3].plot(np.degrees(angle), machine.roller_load(angle), color=CAM)
    pressure.plot(np.degrees(angle), np.degrees(trace.pressure_angle), color=CAM)
    roller = arc(trace.pitch[0], machine.roller_radius_mm)
    for shape, colour in ((trace.outline, CAM), (roller, ROCKER)):
        cam.fill(shape.real, shape.imag, facecolor=tint(colour), edgecolor=colour)
    rocker = np.array([trace.pitch[0], machine.cam.centres])
    cam.plot(rocker.real, rocker.imag, "o-", color=ROCKER, mfc="white", ms=5)
    cam.plot(0, 0, "+", color=INK)
    note(cam, "↻", 0, 0, -5, 0, INK, size=16)
    cam.set(xlabel=tr("cam at φ = 0: x, mm"), ylabel=tr("y, mm"))
    cam.set_aspect("equal", adjustable="datalim")
    return figure


def _cycle(axes: Sequence[Axes], machine: SwingGripper) -> None:
    cycle, angle = machine.cycle, machine.angles()
    arm = cycle.motion(angle)
    for ax, values in zip(axes[:3], [np.degrees(arm.position), *arm[1:]], strict=True):
        ax.axhline(0, color=GREY, linewidth=0.7)
        ax.plot(np.degrees(angle), values, color=ARM)
        ax.set_xlim(0, 360)
    joins = [*np.degrees(cycle.joins), 360]
    names = ["I", "II", "III", "IV", tr("dwell")]
    for n, (name, (start, end)) in enumerate(zip(names, pairwise(joins), strict=True)):
        fits = end - start > 5 * len(name)
        phase(list(axes), start, end, name * bool(fits), None if n % 2 else GREY)
    mark(
        axes[1], joins[1], 1 / machine.radius_ratio, tr("hand-over, γ′ = 1/$i$"), 10, 2
    )
    axes[1].margins(y=0.17)


def drive(machine: SwingGripper, angle: float) -> Figure:
    """The cam, rocker and gear sector, when the cylinder has turned through `angle`."""
    cam, back = machine.cam, polar(1, -angle)
    whole, now = machine.trace(), machine.trace(np.array([angle]))
    roller, contact = now.pitch[0] * back, now.outline[0] * back
    psi, pivot = now.rocker_angle[0], complex(cam.centres)
    # The arm's shaft is at its true distance from the cylinder's, if that leaves room.
    shaft = complex(
        max(
            machine.arm_radius_mm * (1 + 1 / machine.radius_ratio),
            cam.centres + cam.rocker,
        )
    )
    pinion = abs(shaft - pivot) / (1 + cam.ratio)
    path = whole.pitch * back
    edge = 0.12 * cam.base_radius
    s = Scheme(
        complex(path.real.min() - edge, path.imag.min() - 3.5 * edge),
        complex(
            shaft.real + pinion + 2 * edge,
            max(path.imag.max(), roller.imag + 0.75 * cam.rocker) + 2 * edge,
        ),
    )
    s.body(whole.outline * back, CAM)
    s.line(path, GREY, 0.8, linestyle=CHAIN)
    s.line(arc(0, cam.base_radius), CAM, 0.7, linestyle=":")
    s.arrow(0, polar(cam.base_radius, 3.7))
    s.label(polar(cam.base_radius / 2, 3.7), "$r_0$", -2, 4)
    s.angle(0, 2.5, 1.3, "φ", 24)

    teeth, rocked = PINION_TEETH, psi - cam.rest_angle
    half = float(machine.cycle.swing) / cam.ratio / 2
    middle = half - rocked  # the sector's centre line, which turns clockwise
    count = round(teeth * cam.ratio)
    wheel = gear_outline(cam.ratio * pinion, count, 0).reshape(count, 4)
    each_side = int((half + 0.2) * count / (2 * np.pi))
    rim = wheel[np.arange(-each_side, each_side + 1)].ravel()
    s.body(pivot + np.append(rim * polar(1, middle), 0), ROCKER, linewidth=0.9)
    s.gear(shaft, pinion, teeth, np.pi + np.pi / teeth - cam.ratio * middle, ARM)
    s.centre_line([0, shaft])
    seat = pivot + polar(0.6 * cam.ratio * pinion, middle - half)
    foot = complex(seat.real, min(path.imag.min(), seat.imag - 40 * s.pt))
    s.line(spring(seat, foot, 6 * s.pt), INK, 1.1)
    s.pin(seat)
    s.ground(foot - 12 * s.pt, foot + 12 * s.pt)
    s.label(foot, tr("spring"), 12, 6)
    s.body(arc(roller, cam.roller_radius), ROCKER)
    s.link(pivot, roller, ROCKER)

    push, free = (roller - contact) / cam.roller_radius, polar(1, np.pi / 2 - psi)
    s.arrow(contact, roller + 66 * s.pt * push, CAM, width=1.2)
    s.arrow(roller, roller + 66 * s.pt * free, ROCKER, width=1.2)
    s.angle(roller, np.angle(free), np.angle(push), "μ", 47)
    s.label(roller + 66 * s.pt * push, tr("cam's push"), 4, 0, CAM)
    s.label(roller + 66 * s.pt * free, tr("roller's motion"), 2, 2, ROCKER)
    s.pin(roller)
    for point in (0, pivot, shaft):
        s.pivot(point)
    s.angle(pivot, np.pi, np.pi - psi, "ψ", 20)
    s.label((pivot + roller) / 2, tr("rocker, $l$"), 6, 2, ROCKER)
    s.dimension(0, pivot, "$a$", (path.imag.min() - edge) / s.pt)
    s.label(-0.5j * cam.base_radius, tr("cam"), 7, 0, CAM)
    s.part(
        roller + polar(0.6 * cam.roller_radius, 1.7), tr("roller, $r$"), 2, 48, ROCKER
    )
    low = path[np.argmin(np.abs(np.angle(path) + 2.3))]
    s.part(low, tr("pitch curve"), -6, -28)
    upper = pivot + polar(0.8 * cam.ratio * pinion, middle + half)
    s.part(upper, tr("gear sector"), 8, 44, ROCKER)
    s.part(shaft + 0.6j * pinion, fill(tr("arm's pinion"), 9), 0, 24, ARM)
    return settled(s)


def placing(machine: SwingGripper) -> Figure:
    """The triangle that fixes the centre distance, with the chord along the x axis."""
    cam = machine.cam
    half = min(float(machine.cycle.swing) / cam.ratio, np.pi) / 2
    rest = complex(cam.base_radius + cam.roller_radius)
    middle = rest + cam.rocker * np.sin(half)
    far, pivot = 2 * middle - rest, middle - 1j * cam.rocker * np.cos(half)
    edge = 0.2 * abs(pivot)
    s = Scheme(
        complex(-edge, pivot.imag - 0.7 * edge),
        complex(far.real + cam.roller_radius + edge, cam.roller_radius + 0.8 * edge),
        max_height=3.6,
    )
    s.line(arc(0, cam.base_radius, -1.1, 0.4), CAM, 1.3)
    s.label(polar(cam.base_radius, -1.1), tr("base circle"), -4, -2, CAM)
    for centre, colour in ((far, tint(ROCKER, 0.4)), (rest, ROCKER)):
        s.line(arc(centre, cam.roller_radius), colour)
        s.link(pivot, centre, colour)
    s.line([far, 0, pivot, middle], INK, 0.9)
    s.line(middle + 7 * s.pt * np.array([-1, -1 - 1j, -1j]), INK, 0.8)
    s.pin(0, rest, far, pivot)
    reach = cam.rocker / s.pt
    s.angle(pivot, np.angle(-pivot), np.pi / 2 + half, r"$\psi_0$", 0.3 * reach)
    s.angle(pivot, np.pi / 2, np.pi / 2 - half, "β", 0.55 * reach)
    s.dimension(0, rest, "$R_0 = r_0 + r$", cam.roller_radius / s.pt + 8)
    s.label(0, "$O$", -7, 0)
    s.label(middle, "$G$", 0, 4)
    s.label(pivot, "$Q$", 7, -2)
    s.label(0.3 * pivot, "$a$", -4, -4)
    s.label((pivot + far) / 2, "$l$", 6, 0, ROCKER)
    return settled(s)
