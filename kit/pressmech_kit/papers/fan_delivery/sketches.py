"""Drawings that only the fan's chapter needs."""

from copy import copy
from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from pressmech.machines.fan_delivery import FanDelivery
from pressmech.text import tr
from pressmech_kit.figures.draw import Points, Scheme, arc, box, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.style import GREY, INK, shade, tint
from pressmech_kit.papers.fan_delivery.chain import (
    AXLE,
    HALF_COPY,
    LINKS,
    Chain,
    lug_x,
    on_lug,
)
from pressmech_kit.papers.fan_delivery.drawings import (
    BLADE,
    COPY,
    DOWN,
    LINKAGE,
    SHAPED_BLADE,
    SHAPED_STOP,
    STOP,
    beside,
    blade,
    blade_face,
    four_bar,
    name_parts,
    stop,
    stop_face,
    tip_radius,
    wheel,
)

__all__: list[str] = []

# For show only. Copies are this many blades long; the rest are in tip radii.
COPY_LENGTH, BELT, STREAM = 1.08, 1.21, 0.09


def _copy(fan: FanDelivery, angle: float, *, chain: bool = False) -> Points:
    """A copy from fold to tail, on the page: on its blade, falling, or on the belt."""
    tip, end = tip_radius(fan), fan.leaving_angle
    back = np.linspace(0, COPY_LENGTH * fan.blade_length, 90)
    along, held = np.linspace(0, fan.blade_length, 400), min(max(angle, 0), end)
    fold = fan.fold_point(held)
    pushed = np.interp(abs(fold), abs(fan.blade_point(along)), along)
    points = beside(
        fan.blade_point(np.maximum(pushed, 5) + back) * polar(1, min(angle, end)),
        -HALF_COPY,
    )
    rate, (last, speed, _) = float(fan.pitch(fan.step)) / fan.step, fan.fold(end)
    fallen = max(angle - end, 0.0) * speed
    x, landing = points.real + fallen, tip * (BELT - STREAM)
    carried = rate * (angle - end - (landing - last) / speed)
    if chain:
        lug = lug_x(fan, angle)
        carried = np.minimum(carried, lug - landing)
        x = on_lug(x, lug, max(fold.real + fallen - lug, 0), back) if angle > 0 else x
    y = points.imag + np.maximum(carried, 0)
    behind_fold = (carried - fan.stop_offset_mm - y) / back[-1]
    floor = tip * (BELT - STREAM * np.clip(1 - behind_fold, 0, 1)) - 2
    return DOWN * (-5 * np.logaddexp(-x / 5, -floor / 5) + 1j * y)


def _copies(s: Scheme, paths: list[Points]) -> None:
    for path in paths:
        s.line(path, COPY, 1.7, marker="o", markersize=3.2, markevery=[0], zorder=3)


def _conveyor(s: Scheme, fan: FanDelivery, left: float, right: float) -> complex:
    """Draw the belt, and return the middle of its lower run."""
    radius = 7 * s.pt
    level = -1j * (BELT * tip_radius(fan) + radius)
    ends = arc(left + level, radius, np.pi / 2, 1.5 * np.pi)
    s.body(np.r_[ends, arc(right + level, radius, -np.pi / 2, np.pi / 2)], GREY)
    s.pin(left + level, right + level, colour=GREY)
    middle = (left + right) / 2 + level
    s.arrow(middle - 18 * s.pt, middle + 18 * s.pt)
    return middle - 1j * radius


def overview(fan: FanDelivery) -> Figure:
    """The whole delivery, with the paper's part numbers."""
    tip, angle = tip_radius(fan), 0.62 * fan.step
    s = Scheme(tip * (-1.42 - 1.46j), tip * (1.12 + 1.27j), max_height=4.7)
    wheel(s, fan, angle)
    face = stop_face(fan)
    stop(s, face)
    belt = _conveyor(s, fan, -1.3 * tip, 1.02 * tip)
    first = -round(0.25 * fan.blades)
    _copies(
        s,
        [
            _copy(fan, angle + k * fan.step)
            for k in range(first, 6 + round(fan.leaving_angle / fan.step))
        ],
    )
    arriving = fan.blade_point(np.linspace(0.35, 0.35 + COPY_LENGTH) * fan.blade_length)
    arriving = beside(
        DOWN * arriving * polar(1, angle + (first - 1) * fan.step), -HALF_COPY
    )
    _copies(s, [arriving])
    flight = beside(arriving, 8 * s.pt)
    s.arrow(flight[47], flight[38], shade(COPY))
    s.pin(0)
    s.angle(0, 0.1, 1.9, "$φ$", 30)
    s.part(0.55 * fan.root_radius_mm * (1 - 0.4j), "1", -14, -14)
    s.part(blade_face(fan, angle + (first - 3) * fan.step)[-25], "2", 16, 12)
    s.part(beside(face, 5 * s.pt)[-4], "3", 22, -5)
    s.part(belt + 0.5 * tip, "4", 12, -12)
    s.part(_copy(fan, angle - fan.step)[-5], tr("copy"), -14, 10, COPY)

    name_parts(s, fan, blade_face(fan, angle + round(fan.blades / 3) * fan.step))
    for name, at in ("g", 9), ("d", 74), ("e", 146):
        s.label(beside(face, 16 * s.pt)[at], name, colour=STOP, style="italic")
    return settled(s)


def loop(theta: float, lam: tuple[float, float, float], beta: float) -> Figure:
    """The four-bar with its frame laid level, and the angles that make up α."""
    frame, coupler, rocker = lam
    pin = polar(1, theta)
    psi, span = np.angle(pin - frame), abs(pin - frame)
    delta = np.arccos((rocker**2 - coupler**2 + span**2) / (2 * rocker * span))
    rocker_angle = psi - delta
    k, other = frame + polar(rocker, [rocker_angle, psi + delta])
    s = Scheme(
        complex(-0.5, other.imag - 0.3),
        complex(frame + 0.9, k.imag + 0.7),
        max_height=3.8,
    )
    s.line([pin, other, frame], tint(LINKAGE, 0.45), 1.6)
    s.pin(other, colour=tint(LINKAGE, 0.6))
    s.label(other, tr("the other branch"), 8, -5, GREY)
    s.centre_line([0, frame + 0.75])
    s.line([pin, frame], INK, 0.9, linestyle="--")
    s.pivot(0)
    s.pivot(frame)
    four_bar(s, pin, k, frame)
    s.arrow(k, k + polar(0.75, beta), GREY)
    s.label(k + polar(0.75, beta), "$x$", 3, 0)
    s.centre_line([k, k + 0.75])
    s.angle(0, 0, theta, "$θ$", 18)
    s.angle(k, 0, beta, "$β$", 42)
    s.angle(frame, 0, psi, "", 24)
    s.label(frame + polar(34 * s.pt, 0.9), "$ψ$")
    s.angle(frame, psi, rocker_angle, "$δ$", 58)
    s.angle(k, beta, rocker_angle + np.pi, "$α$", 16)
    for point, text, dx, dy in (
        (0, "$O$", -9, 2),
        (pin, "$O_1$", -7, 3),
        (k, "$K$", 9, -3),
        (frame, "$O_3$", 14, -4),
        (pin / 2, "$1$", -7, 1),
        (0.6 * frame, "$λ_1$", 0, -4),
        ((pin + k) / 2, "$λ_2$", -3, 4),
        ((k + frame) / 2, "$λ_3$", 5, 2),
        (0.6 * pin + 0.4 * frame, "$Δ$", 2, 4),
    ):
        s.label(point, text, dx, dy)
    return s.figure


def later_sections(fan: FanDelivery) -> Figure:
    """Sections II and III side by side, each with the mechanism that stands for it."""
    tip, c = tip_radius(fan), fan.stop_offset_mm
    apart = 1.22 * tip
    s = Scheme(tip * (-0.88 - 1.12j), tip * (0.4 + 0.24j) + apart)
    for shift, pair, name in (0.0, "be", "II"), (apart, "ve", "III"):
        angle = float(np.average(fan.sections()[pair], weights=(1, 2)))
        face, k = blade_face(fan, angle), shift + DOWN * complex(fan.fold_point(angle))
        blade(s, face + shift)
        s.line(stop_face(fan)[110:] + shift, STOP, 2.6)
        s.arrow(shift, shift - 1.07j * tip, GREY)
        s.label(shift - 1.03j * tip, "$x$", 5, 0)
        s.label(
            shift - 0.2 * tip + 0.17j * tip,
            tr("Section {name}", name=name),
            weight="bold",
        )
        s.label(k, "$K$", -7, -9)
        if pair == "be":
            end = DOWN * fan.centres[1] * polar(1, angle)
            s.line([0, end, k], LINKAGE, 2.4, zorder=3)
            s.pin(end, colour=LINKAGE)
            s.label(end, "$O_2$", -6, 0)
            s.label(end / 2, "$r_2$", -1, 5, LINKAGE)
            s.label(0.7 * end + 0.3 * k, "$R_2$", -5, 0, LINKAGE)
            s.angle(0, -np.pi / 2, np.angle(end) % -np.pi, "$θ_2$", 18)
        else:
            normal = polar(1, np.angle(face[-1] - face[-2]) + np.pi / 2)
            end = normal * (face[-1] / normal).real
            s.line([shift, shift + end, shift + face[-1]], LINKAGE, 1.8, zorder=3)
            corner = np.array([-1, -1 - 1j, -1j]) * normal * 7 * s.pt
            s.line(shift + end + corner, LINKAGE, 0.8)
            s.label(shift + end / 2, "$p$", 5, 2, LINKAGE)
            s.angle(shift, -np.pi / 2, np.angle(end), "$θ_3$", 52)
        s.pin(shift, k, colour=LINKAGE)
        s.label(shift, "$O$", 5, 3)
        s.dimension(shift - c - 1j * tip, shift - 1j * tip, "$c$", -6)
    return s.figure


def contact(fan: FanDelivery) -> Figure:
    """The fold on the blade's straight end, with the arm h and the contact angle."""
    tip, angle = tip_radius(fan), 0.92 * fan.leaving_angle
    face, k = blade_face(fan, angle), DOWN * complex(fan.fold_point(angle))
    along = polar(1, np.angle(face[-1] - face[-2]))
    foot = along * (k / along).real
    pushed, run = (
        k + 0.5j * along * abs(foot),
        k - 0.5j * float(fan.fold(angle).velocity),
    )
    s = Scheme(tip * -0.7 + 1j * run.imag - 12j, tip * (0.5 + 0.1j), max_height=3.5)
    blade(s, face)
    s.line(stop_face(fan), STOP, 2.2)
    s.centre_line([0, k])
    s.centre_line([foot, k])
    s.arrow(0, foot, heads="<|-|>", width=0.7)
    s.label(foot / 2, "$h$", -3, 4)
    s.label(0.45 * foot + 0.55 * k, "$q$", -5, -2)
    s.line([run, pushed], GREY, 0.9, linestyle=":")
    s.arrow(k, pushed, BLADE, width=1.6)
    s.label(pushed, "$h$", 5, 0, BLADE)
    s.arrow(k, run, INK, width=1.6)
    s.label(run, "$w$", -5, 2)
    s.angle(k, np.angle(along), -np.pi / 2, "$χ$", 22)
    s.pin(0, k)
    s.label(0, "$O$", 6, 2)
    s.label(k, "$K$", -11, 1)
    s.label(face[25], tr("blade"), 9, -4, BLADE)
    s.label(stop_face(fan)[0], tr("stop"), 6, 0, STOP)
    return s.figure


def _device(s: Scheme, fan: FanDelivery, chain: Chain, angle: float) -> None:
    """Blades, stop, chain and copies. Axles, lugs and copies have their true thickness."""
    tip, link = tip_radius(fan), float(fan.pitch(fan.step)) / LINKS
    for k in range(-4, 1):
        blade(s, blade_face(fan, angle + k * fan.step), tint(BLADE, 0.6))
    s.body(arc(0, fan.root_radius_mm), tint(BLADE, 0.6), facecolor="white")
    s.line(stop_face(fan)[20:], STOP, 2)
    for centre, radius in chain.wheels:
        s.gear(DOWN * centre, abs(radius), round(2 * np.pi * abs(radius) / link), 0)
        s.body(arc(DOWN * centre, AXLE * tip), INK, facecolor="white", linewidth=0.9)
    s.line(DOWN * chain.path, INK, 1.2, linestyle=(0, (3, 0.7)), zorder=3)
    for foot, head in zip(*chain.lugs(fan, angle), strict=True):
        ahead = 2.2j * (head - foot) / abs(head - foot)
        s.body(
            DOWN * np.r_[foot, head, head + ahead, foot + ahead],
            INK,
            facecolor=INK,
            linewidth=0,
            zorder=4,
        )
    for k in range(-4, 5):
        path = _copy(fan, angle + k * fan.step, chain=True)
        s.line(path, COPY, 2 * HALF_COPY / s.pt, solid_capstyle="butt", zorder=3)


def _close_up(
    s: Scheme, middle: complex, half: complex, place: complex, zoom: float
) -> Scheme:
    """A framed view of the box `middle` ± `half`, drawn `zoom` times as large about `place`."""
    view, corner = copy(s), place - zoom * half
    size = corner.real, corner.imag, 2 * zoom * half.real, 2 * zoom * half.imag
    figure_box = (s.ax.transData - s.figure.transFigure).transform_bbox(
        Bbox.from_bounds(*size)
    )
    view.ax, view.pt = s.figure.add_axes(figure_box.bounds), s.pt / zoom
    low, high = middle - half, middle + half
    view.ax.set(
        xlim=(low.real, high.real), ylim=(low.imag, high.imag), xticks=[], yticks=[]
    )
    view.ax.spines[:].set(visible=True, color=GREY)
    s.body(
        box(low.real, low.imag, high.real, high.imag),
        GREY,
        facecolor="none",
        linewidth=0.7,
        zorder=5,
    )
    return view


def chain_device(fan: FanDelivery) -> Figure:
    """The chain on its three sprockets, with close-ups of a held fold and of sprocket 4."""
    tip, chain = tip_radius(fan), Chain.of(fan)
    angle = float(np.mean([*fan.sections().values()][-1]))
    s = Scheme(tip * (-1.33 - 2.12j), tip * (0.62 + 0.5j))
    _device(s, fan, chain, angle)
    _conveyor(s, fan, -1.25 * tip, 0.54 * tip)
    (_, drive), (fourth, small), (fifth, _) = (
        (DOWN * at, abs(r)) for at, r in chain.wheels
    )
    feet, heads = (DOWN * points for points in chain.lugs(fan, angle))
    join = DOWN * complex(fan.stop_join_mm, -fan.stop_offset_mm)
    s.part(join, "$K_K$", -24, 12)
    s.angle(0, 0.2, 1.9, "$φ$", 22)
    s.part(-0.55j * drive, "1", 14, 6)
    s.part((feet[1] + feet[2]) / 2, "2", 30, -16)
    s.part(heads[5], "3", 16, 4)
    s.part(fourth + 0.6 * small * (1j - 0.5), "4", 24, 26)
    s.part(fifth + 0.6 * small, "5", 30, -6)
    s.dimension(feet[2], feet[3], "$l_0$", -16)

    held = DOWN * complex(lug_x(fan, angle), -fan.stop_offset_mm)
    view = _close_up(
        s,
        held - tip * (0.1 + 0.015j),
        tip * (0.15 + 0.09j),
        tip * (-0.71 - 1.73j),
        3.9,
    )
    _device(view, fan, chain, angle)
    lying = _copy(fan, angle, chain=True)[16]
    view.part(held + 1j * HALF_COPY, tr("fold"), -24, 18, COPY)
    view.part(held - 0.02 * tip - 1j, "3", -4, -38)
    view.arrow(lying + 9j * view.pt, lying + (28 + 19j) * view.pt, BLADE)
    view.label(lying + (14 + 22j) * view.pt, tr("friction"), 0, 3, BLADE)

    view = _close_up(
        s, fourth + 0.01 * tip, tip * (0.085 + 0.09j), tip * (0.265 - 1.73j), 3.9
    )
    # The moment at which a lug points straight at the axle.
    _device(view, fan, chain, angle - (lug_x(fan, angle) + fourth.imag) / drive)
    view.part(fourth, tr("axle"), -20, 38)
    return s.figure


def remedies(fan: FanDelivery, shaped_blade: Points) -> Figure:
    """The shaped stop under the present blades, and shaped blades on the present stop."""
    tip, shaped = tip_radius(fan), fan.shaped_stop()
    below = -0.92j * tip
    s = Scheme(tip * (-1.02 - 1.07j) + below, tip * (0.72 - 0.08j), max_height=4.7)
    old_stop, new_stop = stop_face(fan)[20:], DOWN * (shaped.points @ np.array([1, 1j]))
    angles = 0.95 * shaped.angle[-1] - fan.step * np.arange(3)
    angles = angles[angles >= 0]
    levels = shaped.points[0, 0] + shaped.pitch * angles / fan.step
    for angle in angles:
        blade(s, blade_face(fan, angle))
        blade(s, below + DOWN * shaped_blade * polar(1, angle), SHAPED_BLADE)
    s.line(old_stop, STOP, 1.4, linestyle=":")
    s.line(below + blade_face(fan, angles[1]), BLADE, 1.4, linestyle=":")
    for shift, face, colour, name in (
        (0j, new_stop, SHAPED_STOP, tr("A shaped stop")),
        (below, old_stop, STOP, tr("Shaped blades")),
    ):
        s.line(shift + face, colour, 2.6)
        folds = shift + np.interp(levels, -face.imag, face)
        s.line(folds, COPY, 0, marker="o", zorder=4)
        ends = 0.58 * tip + 1j * folds.imag
        for fold, end in zip(folds, ends, strict=True):
            s.line([fold, end + 4 * s.pt], GREY, 0.6, zorder=1)
        for lower, upper in pairwise(ends):
            s.arrow(lower, upper, heads="<|-|>", width=0.7)
            s.label((lower + upper) / 2, "$l_0$", 5, 0)
        s.label(shift - tip * (0.97 + 0.18j), name, 1, 0, weight="bold")
    return s.figure
