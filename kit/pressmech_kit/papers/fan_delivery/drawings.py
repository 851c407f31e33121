"""Drawings of the fan delivery. They turn the machine's x axis to point down the page."""

from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pressmech.errors import refusal
from pressmech.machines.fan_delivery import FanDelivery
from pressmech.text import decimals, phrase, tr
from pressmech_kit.figures.draw import Points, Scheme, arc, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.plot import label, panels, phase
from pressmech_kit.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    SKY,
    tint,
)

__all__ = ["plots", "scheme"]

BLADE, STOP, COPY, LINKAGE = BLUE, GREEN, ORANGE, PURPLE
CHAIN, SHAPED_STOP, SHAPED_BLADE = GREY, INK, SKY
DOWN = -1j  # a point of the machine, times this, is a point of the page
SECTIONS = {"ad": "I", "bd": "I", "be": "II", "ve": "III"}
CAPTION = phrase(
    "The fan turns anticlockwise about O, and a fold K has just reached the green stop. "
    "From its root, a blue blade has arcs a and b and a straight end v. The stop's arc d "
    "joins its straight part e at K_K. The stop stands between the fan's discs. The purple "
    "four-bar is imaginary. Lengths are in mm."
)
LEFT_OUT = phrase(
    "All forces, friction and the air. The thickness and stiffness of the copies and the "
    "blades. The fold is a point that stays where the blade crosses the stop, however fast "
    "the fan turns. The chain's lugs are taken to act only on the stop's straight part."
)


def require_papers_layout(fan: FanDelivery) -> None:
    """Refuse a fan that a chapter copied from the first release does not cover."""
    if fan.stop_convex or list(fan.sections()) != list(SECTIONS) or not fan.outlines():
        raise refusal(
            "fan-old-chapter",
            "this copy of the chapter needs a hollow stop, the paper's three sections and "
            "a shaped stop. Your fan is valid: `pressmech report` gives its results, and "
            "the chapter that `pressmech book DIR` writes runs on it.",
        )


def tip_radius(fan: FanDelivery) -> float:
    return float(abs(fan.blade_point(fan.blade_length)))


def blade_face(fan: FanDelivery, angle: float) -> Points:
    """The face of one blade, on the page."""
    return (
        DOWN * polar(1, angle) * fan.blade_point(np.linspace(0, fan.blade_length, 120))
    )


def stop_face(fan: FanDelivery) -> Points:
    """Arcs g and d and line e, on the page. No fold reaches g, so its size is for show."""
    d_and_e = fan.fold_point(np.linspace(0, fan.leaving_angle, 160))
    root = d_and_e[0]
    centre = root + (fan.centres[2] - root) * fan.arc_a_radius_mm / fan.stop_radius_mm
    turn = min(0.3 * fan.root_radius_mm / fan.arc_a_radius_mm, 1)
    back = np.linspace(-turn if fan.stop_convex else turn, 0, 20, endpoint=False)
    return DOWN * np.r_[centre + (root - centre) * polar(1, back), d_and_e]


def beside(path: Points, distance: Any) -> Points:
    """The path moved sideways, to the left of its own direction."""
    return path + polar(distance, np.angle(1j * np.gradient(path)))


def strip(s: Scheme, face: Points, depth: Any, colour: str, **style: Any) -> None:
    """A part that stands behind its working face."""
    s.body(np.r_[face, beside(face, depth)[::-1]], colour, **style)


def blade(s: Scheme, face: Points, colour: str = BLADE) -> None:
    strip(s, face, np.linspace(4.5, 1, len(face)) * s.pt, colour, linewidth=1)


def wheel(s: Scheme, fan: FanDelivery, angle: float, strength: float = 1) -> None:
    """The disc with all its blades, paler as `strength` falls."""
    colour = tint(BLADE, strength)
    for k in range(fan.blades):
        face = blade_face(fan, angle + k * fan.step)
        face[0] -= polar(8 * s.pt, np.angle(face[1] - face[0]))  # set into the disc
        blade(s, face, colour)
    s.body(arc(0, fan.root_radius_mm), colour, facecolor=tint(colour, 0.08))


def stop(s: Scheme, face: Points) -> None:
    strip(s, face, 9 * s.pt, STOP, hatch="//////", facecolor="white", linewidth=0.8)
    s.line(face, STOP, 2.2)


def four_bar(s: Scheme, pin: complex, fold: complex, pivot: complex) -> None:
    """The equivalent linkage, between points of the page."""
    s.line([0, pin, fold, pivot], LINKAGE, 2.4, zorder=3)
    s.pin(0, pin, fold, pivot, colour=LINKAGE)


def name_parts(s: Scheme, fan: FanDelivery, face: Points, names: Any = "abv") -> None:
    """Mark the joints of a blade, and name its three parts on their hollow side."""
    parts = np.array([fan.arc_a_length_mm, fan.arc_b_length_mm, fan.straight_length_mm])
    lengths = parts / fan.blade_length * (len(face) - 1)
    joints = np.cumsum(lengths)
    s.line(face[joints[:2].astype(int)], BLADE, 0, marker="o", markersize=3.5)
    for name, at in zip(names, (joints - lengths / 2).astype(int), strict=True):
        out = beside(face, -5)[at] - face[at]
        dx, dy = (part * (abs(part) > 1.5) for part in (out.real, out.imag))
        s.label(face[at], f"${name}$", dx, dy, BLADE)


def scheme(machine: FanDelivery, *, values: bool = False) -> Figure:
    """The blade and the stop as a fold arrives, with their four-bar, and maybe their sizes."""
    fan, tip = machine, tip_radius(machine)

    def size(symbol: str, value: float, unit: str = "") -> str:
        return f"${symbol}$" + values * decimals(f" = {value:g}{unit}")

    o1, _, o3 = (DOWN * centre for centre in fan.centres)
    first, face = blade_face(fan, 0), stop_face(fan)
    k, join = first[0], DOWN * complex(fan.stop_join_mm, -fan.stop_offset_mm)
    # A second blade, clear of the linkage, carries the dimensions of the root.
    other_angle = max(round((1.1 - np.angle(k / DOWN)) / fan.step), 1) * fan.step
    other = blade_face(fan, other_angle)
    near = [point for point in (o1, o3) if abs(point) < 2 * tip]
    seen = np.r_[first, face, other, near, fan.root_radius_mm * np.array([1.2, 1j])]
    margin = 0.13 * tip
    s = Scheme(
        complex(seen.real.min() - margin, -tip - margin),
        complex(seen.real.max() + margin, seen.imag.max() + 0.7 * margin),
    )
    s.body(arc(0, fan.root_radius_mm), tint(BLADE, 0.4), facecolor=tint(BLADE, 0.05))
    blade(s, first)
    blade(s, other)
    stop(s, face)
    name_parts(s, fan, first)
    if values:
        lines = [
            f"$a$: {size('R_1', fan.arc_a_radius_mm)}, {size('s_1', fan.arc_a_length_mm)}",
            f"$b$: {size('R_2', fan.arc_b_radius_mm)}, {size('s_2', fan.arc_b_length_mm)}",
            f"$v$: {size('s_3', fan.straight_length_mm)}",
            size("N", fan.blades),
        ]
        s.label(complex(seen.real.min(), -tip - margin), "\n".join(lines), 1, 2, BLADE)
    s.label((k + join) / 2, "$d$", 13, 0, STOP)
    s.label((face[-1] + join) / 2, "$e$", -5, 0, STOP)

    s.arrow(0, -1j * (tip + 0.7 * margin), GREY)
    s.label(-1j * (tip + 0.6 * margin), "$x$", 6, 0)
    s.arrow(0, 0.5 * fan.root_radius_mm, GREY)
    s.label(0.5 * fan.root_radius_mm, "$y$", 0, 4)
    s.centre_line([0, o3])
    s.centre_line([o3, join])
    four_bar(s, o1, k, o3)
    s.pin(join, colour=STOP)
    s.label(0, "$O$", 3, 6)
    s.label(k, "$K$", -8, -17)
    s.label(join, "$K_K$", -5, -4)
    radii = size("R_1", fan.arc_a_radius_mm), size("R_3", fan.stop_radius_mm)
    _name_links(s, tip, o1, k, o3, radii, roomy=abs(join - k) > 56 * s.pt)
    frame = np.angle(o3 / DOWN) - np.pi / 2
    s.angle(0, frame, -np.pi / 2, "$β$", 26)
    s.angle(0, frame, frame + np.angle(o1 / o3), "$θ$", 46)
    s.line([k, k - 24j * s.pt], GREY, 0.7)
    s.angle(k, -np.pi / 2, np.angle((o3 - k) / DOWN) % (2 * np.pi) - np.pi / 2, "", 16)
    s.label(k, "$α$", 17, 8)

    low = -1j * (tip + 0.35 * margin)
    s.line([face[-1], low + join.real - 4j * s.pt], GREY, 0.6)
    if fan.stop_offset_mm:
        s.arrow(low, low + join.real, heads="<|-|>", width=0.7)
        s.label(low + join.real / 2, size("c", fan.stop_offset_mm), 0, -3)
    s.line([join, 1j * join.imag + 4 * s.pt], GREY, 0.6)
    s.label(1j * join.imag, size("x_j", fan.stop_join_mm), 7, 0)

    root, heading = other[0], np.angle(other[1] - other[0])
    s.arrow(0, root, width=0.7)
    s.label(0.7 * root, size("ρ_0", fan.root_radius_mm), -1, -5)
    for direction in np.angle(root), heading:
        s.line([root, root + polar(46 * s.pt, direction)], GREY, 0.7)
    trail = np.angle(root) - np.radians(fan.root_angle_deg)
    s.angle(root, np.angle(root), trail, "", 36)
    middle = root + polar(41 * s.pt, (np.angle(root) + trail) / 2)
    s.label(middle, size("γ_0", fan.root_angle_deg, "°"), 2, -1)
    return settled(s)


def _name_links(
    s: Scheme,
    tip: float,
    o1: complex,
    k: complex,
    o3: complex,
    radii: tuple[str, str],
    *,
    roomy: bool,
) -> None:
    """A centre too far off to be drawn is named on the link that leads to it."""
    links = (
        (o1, "O_1", radii[0], 0.75, 1),
        (o3, "O_3", radii[1], 0.6, 1 if roomy else -1),
    )
    for centre, name, radius, part, side in links:
        if abs(centre) < 2 * tip:
            s.label(centre, f"${name}$", -3, 7)
            at, text = k + part * (centre - k), radius
        else:
            at = k + polar(0.35 * tip, np.angle(centre - k))
            text = tr("{radius}, to {centre}", radius=radius, centre=f"${name}$")
        out = polar(6 * side, np.angle(centre - k) + np.pi / 2)
        s.label(at, text, out.real, out.imag, LINKAGE)
    s.label(polar(min(abs(o1), tip) / 2, np.angle(o1)), "$r$", 0, 5, LINKAGE)


def shade_sections(axes: list[Any], fan: FanDelivery) -> None:
    """The paper's sections, or else the pairs of parts, by the leading fold's angle."""
    usual = list(fan.sections()) == list(SECTIONS)
    spans: dict[str, list[float]] = {}
    for pair, ends in fan.sections().items():
        name = SECTIONS[pair] if usual else "–".join(pair)
        spans.setdefault(name, []).extend(np.degrees(ends))
    for index, (name, span) in enumerate(spans.items()):
        wide = span[-1] - span[0] > 0.05 * np.degrees(fan.leaving_angle)
        phase(
            axes, span[0], span[-1], name if wide else "", GREY if index % 2 else None
        )


def plots(machine: FanDelivery) -> Figure:
    """Two neighbouring folds, their pitch, and the angle between blade and stop."""
    fan = machine
    figure, axes = panels(
        tr("fold's x, mm"),
        tr("pitch l, mm"),
        fill(tr("contact angle χ, °"), 18),
        xlabel=tr("fan's angle φ, °"),
    )
    one = np.linspace(0, fan.leaving_angle, 400)
    two = np.linspace(fan.step, fan.leaving_angle, 400)
    first, both = np.degrees(one), np.degrees(two)
    (ahead,) = axes[0].plot(first, fan.fold(one).position, color=COPY)
    (behind,) = axes[0].plot(both, fan.fold(two - fan.step).position, "-.", color=COPY)
    label(ahead, tr("leading fold"), first[240], -4, 4)
    label(behind, tr("next fold"), both[200], 6, -4)
    axes[1].plot(both, fan.pitch(two), color=STOP, label=tr("stop alone"))
    axes[1].plot(
        both, fan.pitch(two, chain=True), ":", color=CHAIN, label=tr("with the chain")
    )
    axes[1].legend(loc="upper left")
    axes[2].axhline(90, color=GREY, linewidth=0.7)
    axes[2].plot(
        first, np.degrees(fan.contact_angle(one)), color=STOP, label=tr("this stop")
    )
    if fan.outlines():
        shaped = fan.shaped_stop()
        degrees = np.degrees([shaped.angle, shaped.contact_angle])
        axes[2].plot(
            *degrees, color=SHAPED_STOP, linewidth=1.3, label=tr("shaped stop")
        )
    axes[2].legend(loc="best", ncols=2)
    shade_sections(axes, fan)
    return figure
