"""The chopper folder's drawings. The origin is the middle of the table's slot."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pressmech.machines.chopper_folder import ChopperFolder
from pressmech_kit.figures.draw import Points, Scheme, arc, box, gear_outline, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.plot import label, mark, panels, phase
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


def scheme(machine: ChopperFolder) -> Figure:
    """The paper's Fig. 1: from the end as the knife rises, and from the side."""
    own, cutoff = machine.layout(), machine.cutoff_mm
    R, r = own.carrier, own.roller
    bottom = machine.table_gap_mm + 2 * r
    half = max(3.2 * R, 1.2 * own.half_width, 0.645 * cutoff + machine.overhang_mm)
    side = -1j * (bottom + 0.58 * half)
    top = own.height + 2.2 * R + 0.04 * half
    s = Scheme(side - half - 1j * (bottom + 0.2 * half), half + 1j * top, max_height=8)
    _end_view(s, machine, half / 1.2)
    _side_view(s, machine, side)
    s.label(-half + 1j * top, "From the end", 4, -4, GREY)
    s.label(side - half + 0.33j * half, "From the side", 4, 0, GREY)
    return settled(s)


def _end_view(s: Scheme, machine: ChopperFolder, half: float) -> None:
    own = machine.layout()
    R, r, shaft = own.carrier, own.roller, 1j * own.height
    phi = max(np.radians(58), own.contact + 0.15)
    planet, edge = shaft + polar(R, DOWN + phi), shaft - 2j * R * np.cos(phi)
    teeth = gear_outline(2 * R, 2 * TEETH, DOWN + np.pi / TEETH / 2, internal=True)
    s.body(arc(shaft, 2.2 * R), tint(GREY, 0.6), linewidth=0.9)
    s.body(shaft + teeth, tint(GREY, 0.6), facecolor="white", linewidth=0.9)
    s.gear(planet, R, TEETH, DOWN - phi, tint(KNIFE, 0.5))
    s.centre_line([shaft + 2j * R, shaft - 2j * R])
    _table_and_rollers(s, machine, half)
    # Fast rollers would have drawn the fold into the view below.
    lowest = machine.table_gap_mm + 2 * r + 0.25 * half
    _sheet(s, machine, min(own.depth + r * machine.roller_turns * phi, lowest))
    _knife(s, planet, edge)
    s.link(shaft, planet, CARRIER)
    s.pivot(shaft, np.pi / 2)
    s.pin(planet)
    s.angle(shaft, DOWN, DOWN + phi, r"$\varphi$", 0.3 * R / s.pt)
    s.label(0.3 * shaft + 0.7 * planet, "$R$", 3, 4)
    s.dimension(edge, shaft, "$S$", 0.45 * R / s.pt)
    s.dimension(0j, shaft, "$H$", half * 1.04 / s.pt)
    s.dimension(-1j * own.depth, 0j, "$h_3$", half * 1.04 / s.pt)
    centre = r - 1j * (machine.table_gap_mm + r)
    s.part(centre + polar(0.75 * r, -0.7), "2 rollers", 30, -8, ROLLERS)
    for point, name, colour in (
        (0.65 * planet + 0.35 * edge, "1 knife", KNIFE),
        (shaft + polar(2.14 * R, 0.7), "3 ring", INK),
        (planet + polar(0.7 * R, 0.9), "4 planet", KNIFE),
    ):
        s.part(point, name, (2.2 * R - point.real) / s.pt + 8, 0, colour)
    s.part(
        0.6 * shaft + 0.4 * planet, "5 carrier", 24, max(1.1 * R / s.pt, 38), CARRIER
    )
    s.part(0.9 * half - 0.4j * machine.table_gap_mm, "6 table", 0, -22)


def _side_view(s: Scheme, machine: ChopperFolder, table: complex) -> None:
    own, sheet = machine.layout(), machine.cutoff_mm / 2
    m, b = machine.table_gap_mm, machine.overhang_mm
    stop, lift = table + 0.96 * sheet, 1.2j * s.pt
    tail, head = stop - sheet, stop - 2 * sheet
    edge, back = 1j * machine.clearance_mm + 4j * s.pt, 0.5j * own.carrier
    _box(s, tail - b - 1j * m, stop + b - 1j * (m + 2 * own.roller), ROLLERS)
    _box(s, head - 0.25 * sheet, stop + b + 5 * s.pt - 0.6j * m, GREY)
    _box(s, tail - b + edge, stop + b + edge + back, KNIFE)
    _box(s, stop, stop + 5 * s.pt + edge - 3j * s.pt, INK, facecolor=INK)
    s.line([tail + lift, stop + lift], SHEET, 2.2, solid_capstyle="butt")
    s.line([head - 0.25 * sheet + lift, head + lift], NEXT, 2.2, solid_capstyle="butt")
    s.arrow(head - 0.2 * sheet + 9j * s.pt, head + 9j * s.pt)
    s.label(head + 9j * s.pt, "$V$", 3, 0)
    s.label(head - 0.25 * sheet, "next sheet", min(1, sheet / s.pt - 75), 17, ha="left")
    below = -(m + 2 * own.roller) / s.pt - 10
    s.dimension(head, tail, "$l$", below)
    s.dimension(tail, stop, "$L_a$", below)
    s.dimension(tail - b + edge + back, stop + b + edge + back, "$L_k$", 8)
    s.label(tail + sheet / 2 + edge + back / 2, "1 knife", colour=KNIFE)
    s.label(tail + sheet / 2 - 1j * (m + own.roller), "2 rollers", colour=ROLLERS)
    s.part(stop + 2.5 * s.pt + edge / 3, "7 stop", max(b / s.pt + 5, 7), 9)


def folds(machine: ChopperFolder) -> Figure:
    """One cut-off of the web at each of its sizes, in plan."""
    length = machine.cutoff_mm
    width = 2 * length / machine.cutoff_per_width
    s = Scheme(complex(-0.5 * length, -0.36 * width), 4.05 * length + 1.2j * width)
    stages = [
        (0.0, complex(length, width), "web"),
        (1.25, complex(length, width / 2), "after the former"),
        (2.55, complex(length / 2, width / 2), "sheet"),
        (3.35, complex(length / 2, width / 4), "signature"),
    ]
    for index, (start, size, name) in enumerate(stages):
        corner, middle = complex(start * length), start * length + size / 2
        _box(s, corner, corner + size, SHEET)
        s.label(
            complex(middle.real), f"{name}\n{2 ** (index + 1)} pages", 0, -5, size=10
        )
        reach = 0.56j * size.imag if index == 1 else 0.56 * size.real
        if index < 3:
            s.line([middle - reach, middle + reach], INK, 1, linestyle="--")
    s.dimension(0j, 1j * width, r"$B_{\max}$", 9)
    s.dimension(1j * width, length + 1j * width, "$L_p$", 7)
    sheet = 2.55 * length + 0.5j * width
    s.dimension(sheet, sheet + length / 2, "$L_a$", 7)
    return s.figure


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
    s.label(0.55j * r, "knife", -8, 0, KNIFE)
    s.label(complex(-1.6 * r), "sheet", 0, 5, SHEET)
    s.part(centre - r, "nip", -34, -22)
    return s.figure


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
    s.label(counted[85], "the paper's $B_2$", -9, -1, RED)
    s.centre_line([path[1], centre, path[-3]])
    for x, y in ((z.real, z.imag) for z in (path[1], path[-3], path[-2])):
        mark(s.ax, x, y, "", colour=SHEET)
    s.label(centre + 0.55 * ((path[1] + path[-3]) / 2 - centre), "wrap")
    s.label(path[-2], "lip", 5, 5)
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
    mark(s.ax, 0, -depth, "bottom of the stroke", 6, 0, KNIFE)
    s.label(R - 0.05j * R, "table", 0, -4, GREY)
    return s.figure


def plots(machine: ChopperFolder) -> Figure:
    """The knife's edge and the race between two sheets, by the traced model."""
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
        "edge above\nthe table, mm", "length, mm", xlabel="carrier's angle φ, °"
    )
    axes[0].plot(angle, height, color=KNIFE)
    label(
        axes[1].plot(angle, on_table, color=SHEET)[0], "left on the table", -90, 4, -16
    )
    label(axes[1].plot(angle, distance, color=NEXT)[0], "next sheet's distance", -90)
    axes[1].margins(y=0.18)
    axes[1].grid(False)
    for ax in axes:
        ax.axhline(0, color=GREY, linewidth=0.8)
    end = min(gone, angle[-1])
    phase(axes, touch, 0, "push", KNIFE)
    phase(axes, 0, end, "draw", ROLLERS)
    if gone <= angle[-1] and gap > distance[-1]:
        if gap >= 0:
            mark(axes[1], gone, gap, f"gap {gap:.1f} mm")
        else:
            mark(axes[1], gone, gap, f"overlap {-gap:.1f} mm", -6, -6, RED)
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
        s.body(sign * xs - 0.6j * m * np.array([0, 0, 1, 1]), GREY, linewidth=1)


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
