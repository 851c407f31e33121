"""The flatbed press's schemes and plots."""

from math import degrees, inf, pi, radians, sqrt, tau
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pressmech.machines.cylinder_drive import CylinderDrive
from pressmech.text import decimals, phrase, tr
from pressmech_kit.figures.draw import Points, Scheme, arc, box, gear_outline, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.plot import panels, phase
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

BED, ROLLING, WHEEL, CYLINDER, BUSH = BLUE, SKY, GREEN, ORANGE, PURPLE
MOVES = {
    "lowering": phrase("lowering"),
    "first lift": phrase("first lift"),
    "main lift": phrase("main lift"),
}
CAPTION = phrase(
    "Above: 1 the bed's rack, 2 wheel, 3 its rim, 4 its ring, 5 pinion, 6 cylinder, "
    "7 eccentric bush, 8 feed table. Cylinder and table lie in front of the gears. "
    "Below, at a smaller scale: the bed's drive. Lengths are in mm. Parts with no "
    "dimension are only a sketch."
)
LEFT_OUT = phrase(
    "Friction, backlash, the bending of the parts, and the linkage that turns the bush. "
    "The crank's speed is constant. The only mass is the bed's, if it is given. The "
    "grippers have no height, so a real main lift must start a little later than the "
    "model allows. The eccentric starts from the lower of its two possible tilts."
)


def _sized(symbol: str, value: float, shown: bool, unit: str = "") -> str:
    """A dimension's symbol, with its value if that is `shown`."""
    size = decimals(f" = {round(value, 2 if abs(value) > 10 else 4):g}{unit}").replace(
        "-", "−"
    )
    return f"${symbol}$" + size * shown


def rack(left: float, right: float, pitch: float, depth: float, gap: float) -> Points:
    """A rack with its pitch line on y = 0, its teeth upwards and a gap at x = `gap`."""
    first, last = np.floor((left - gap) / pitch), np.ceil((right - gap) / pitch)
    steps = np.arange(first - 1, last + 1)[:, None] + np.array([0.14, 0.37, 0.63, 0.86])
    xs = gap + pitch * steps.ravel()
    ys = np.resize([-1.1, 0.9, 0.9, -1.1], xs.size) * pitch / pi
    cut = np.clip(xs, left, right)
    teeth = cut + 1j * np.interp(cut, xs, ys)
    return np.concatenate([teeth, [right - 1j * depth, left - 1j * depth]])


def direction(machine: CylinderDrive, tilt: float) -> float:
    """The eccentric's direction from +x. A bush that lifts clockwise has it on the left."""
    return pi - tilt if machine.bush_with_wheel else tilt


class Steps(NamedTuple):
    """Radii of the rolling gear's steps, in cranks. Only their ratio is a dimension."""

    lower: float
    upper: float

    @classmethod
    def of(cls, machine: CylinderDrive) -> "Steps":
        upper = 0.8 * (1 + max(machine.offset_ratio, 0))  # keeps the bed over the rod
        return cls(upper / (machine.rolling_gear_ratio - 1), upper)


def _teeth(radius: float, module: float) -> int:
    """The nearest count that can be drawn."""
    return int(np.clip(round(2 * radius / module), 12, 240))


def _front_view(s: Scheme, machine: CylinderDrive, k: float, values: bool) -> None:
    """The gear train while printing, seen along its axis: `k` times its size in mm."""
    r3, r4 = k * machine.wheel_diameter_mm / 2, k * machine.ring_diameter_mm / 2
    r5, r6 = k * machine.pinion_radius_mm, k * machine.cylinder_radius_mm
    a, down = k * machine.eccentricity_mm, direction(machine, machine.start_tilt)
    up = direction(machine, machine.start_tilt + radians(machine.bush_angle_deg))
    axis, module = polar(a, down), k * machine.module_mm
    z4, z5 = _teeth(r4, module), _teeth(r5, module)

    s.body(
        rack(-1.2 * r3, 1.1 * r3, tau * r3 / 70, 14, 0) - 1j * r3, BED, linewidth=0.9
    )
    s.gear(0, r3, 70, -pi / 2, WHEEL)
    ring = gear_outline(r4, z4, down, internal=True)
    s.body(ring, WHEEL, facecolor="white", linewidth=0.6)
    s.body(axis + gear_outline(r5, z5, down + pi / z5), CYLINDER, linewidth=0.6)
    s.line(arc(axis, r6), CYLINDER, 1.8)
    shaft, bush = _bearing(machine, k)
    s.body(arc(0, bush), BUSH)
    s.body(arc(axis, shaft), CYLINDER, facecolor="white")
    s.line([0, axis], INK, 1.2, marker="o", markersize=2.5)
    sweep = (up - down) / 2
    turn = _sized("α", machine.bush_angle_deg, values, "°")
    s.angle(0, pi / 2 - sweep, pi / 2 + sweep, turn, bush / s.pt + 6, BUSH)

    table, out = _table(machine, k), polar(1, -pi / 2 - machine.feed_angle)
    # A white edge shows that the table passes in front of the wheel.
    s.body(table, GREY, edgecolor="white", linewidth=5)
    s.body(table, GREY, facecolor=tint(GREY, 0.5))
    name = (
        "8, " + _sized("δ", degrees(machine.feed_angle), True, "°") if values else "8"
    )
    s.part(0.8 * table[1] + 0.2 * table[2], name, 17 * out.real, 17 * out.imag)

    s.arrow(-1.2 * r3 - 0.88j * r3, -0.9 * r3 - 0.88j * r3, BED, width=1.4)
    s.angle(0, -0.45, 0.35, "", 0.72 * r5 / s.pt, CYLINDER)
    s.part(r3 - 1j * (r3 + 8), "1", 6, 22)
    for text, point, heading in (
        ("2", polar((r4 + r3) / 2 - 3, -0.45), -0.45),
        ("3", polar(r3 + 1, 0.18), 0.18),
        ("4", polar(r4, 2.8), 2.8),
        ("5", axis + polar(0.8 * r5, 3.15), 3.15),
        ("6", axis + polar(r6, 3.5), 3.5),
    ):
        leader = (polar(r3 + 14, heading) - point) / s.pt
        s.part(point, text, leader.real, leader.imag)
    s.part(polar(0.78 * bush, 0.2), "7", 16, 4)
    s.line([axis / 2, axis / 2 - 1j * (bush + 4)], GREY, 0.7)
    sizes = [_sized("A", machine.eccentricity_mm, values)]
    if values:
        sizes.append(_sized("β_0", degrees(machine.start_tilt), True, "°"))
        lifts = (
            _sized("h_1", machine.first_lift_mm, True),
            _sized("h_2", machine.main_lift_mm, True),
        )
        s.label(-1j * (r3 + 14), "; ".join(lifts), 0, -4, size=10)
    s.label(
        axis / 2 - 1j * (bush + 4), "\n".join(sizes), 0, -2, size=10 if values else 11
    )


def _table(machine: CylinderDrive, k: float) -> Points:
    """The feed table's corners. It touches the raised cylinder where the sheet is taken."""
    up = direction(machine, machine.start_tilt + radians(machine.bush_angle_deg))
    r6, length = k * machine.cylinder_radius_mm, 0.4 * k * machine.wheel_diameter_mm
    out = polar(1, -pi / 2 - machine.feed_angle)
    return polar(k * machine.eccentricity_mm, up) + out * box(r6, -length, r6 + 3, 0)


def _bearing(machine: CylinderDrive, k: float) -> tuple[float, float]:
    """Drawn radii of the shaft and the bush."""
    shaft = 0.17 * k * machine.pinion_radius_mm
    return shaft, 1.45 * shaft + k * machine.eccentricity_mm


def _section(
    s: Scheme, machine: CylinderDrive, k: float, x: float, values: bool
) -> None:
    """A cut along the axis. Heights are true; widths are only a sketch."""
    r3, r4 = k * machine.wheel_diameter_mm / 2, k * machine.ring_diameter_mm / 2
    r5, r6 = k * machine.pinion_radius_mm, k * machine.cylinder_radius_mm
    y = k * machine.eccentricity_mm * np.sin(machine.start_tilt)
    shaft, bush = _bearing(machine, k)
    floor = min(-r3, y - r6) - 14

    if (top := _table(machine, k).imag.max()) > y + r6 + 4:
        s.body(x + box(0, y + r6, 30, top), GREY, facecolor=tint(GREY, 0.5))
        s.part(x + 26 + 0.5j * (top + y + r6), "8", 12, 9)
    s.body(x + box(0, floor, 30, y - r6), INK, linewidth=1)
    s.body(x + box(38, floor, 58, -r3), BED, linewidth=1)
    s.body(x + box(0, floor - 8, 70, floor), BED, linewidth=1)
    for side in (1, -1):
        cup = [38, 64, 64, 70, 70, 57, 57, 38]
        rise = [r3, r3, bush + 8, bush + 8, bush, bush, r4, r4]
        s.body(x + np.array(cup) + 1j * side * np.array(rise), WHEEL, linewidth=1)
        frame = x + box(74, side * bush, 88, side * (bush + 26))
        s.body(frame, INK, facecolor="white", hatch="//////", linewidth=1)
    s.body(x + box(56, -bush, 92, bush), BUSH, linewidth=1)
    s.body(x + box(30, y - shaft, 96, y + shaft), CYLINDER, linewidth=1)
    s.body(x + box(39, y - r5, 52, y + r5), CYLINDER, linewidth=1)
    s.body(x + box(0, y - r6, 30, y + r6), CYLINDER)
    s.centre_line([x + 54, x + 102], BUSH)
    s.centre_line([x - 5 + 1j * y, x + 102 + 1j * y], INK)

    s.label(x + 15 + 1j * (y + r6 / 2), "6")
    s.label(x + 45.5 + 1j * (y + r5 / 2), "5")
    s.part(x + 61 + 0.8j * r4, "2", 18, 10)
    s.part(x + 90 + 0.85j * bush, "7", 10, 12)
    s.part(x + 54 - 1j * (r3 + 7), "1", 22, 10)
    s.label(x + 70 - 1j * (bush + 26), tr("frame"), 0.1, -3, size=10)
    s.part(x + 15 + 0.5j * (floor + y - r6), tr("forme"), 0, -21)
    s.label(x + 70 + 1j * (floor - 4), tr("bed"), 4, 0, size=10)
    diameters = (5, 52, y, r5), (4, 64, 0, r4), (6, 30, y, r6), (3, 64, 0, r3)
    for n, (part, edge, middle, radius) in enumerate(diameters if values else ()):
        at, ends = x + 122 + 17 * n, 1j * (middle + np.array([-radius, radius]))
        for end in ends:
            s.line([x + edge + end, at + 3 + end], GREY, 0.5, zorder=1)
        s.arrow(at + ends[0], at + ends[1], heads="<|-|>", width=0.7)
        size = _sized(f"D_{part}", 2 * radius / k, True)
        s.label(at, size, -1, 0, rotation=90, size=10)


def _gear_train(s: Scheme, machine: CylinderDrive, values: bool = False) -> None:
    k = 200 / machine.wheel_diameter_mm
    _front_view(s, machine, k, values)
    _section(s, machine, k, 130, values)


def _bed_drive(
    s: Scheme,
    machine: CylinderDrive,
    corner: complex,
    size: complex,
    values: bool = False,
) -> None:
    """Crank, rod, rolling gear and bed, as large as fits a box of `size` at `corner`."""
    rod, e, ratio = machine.rod_ratio, machine.offset_ratio, machine.rolling_gear_ratio
    lower, upper = Steps.of(machine)
    side, big = (1 if machine.rod_pulls else -1), max(lower, upper)
    far, near = (-side * sqrt((rod + n) ** 2 - e**2) for n in (1, -1))
    crank = polar(1, pi / 2 + 0.5 * side)
    axle = complex(crank.real - side * sqrt(rod**2 - (crank.imag + e) ** 2), -e)
    middle, swing = (far + near) / 2, abs(far - near) / 2
    bed, half = middle + ratio * (axle.real - middle), (ratio - 1) * swing + 0.5

    left, right = (
        min(-1.1, axle.real - big, bed - half),
        max(1.1, axle.real + big, bed + half),
    )
    # Each rack stands on a rib that is deep enough for the other step to pass.
    deck, foot = big + 0.25 - upper, big + 0.15 - lower
    bottom, top = min(-1.1, -e - big - 0.4), max(1.1, -e + big + 0.6 + 0.4 * values)
    r = min(size.real / (right - left), size.imag / (top - bottom))
    shaft = corner + size / 2 - r * complex(left + right, bottom + top) / 2
    pin, hub = shaft + r * crank, shaft + r * axle

    pitch, reach = tau * r * upper / 36, r * (swing + 0.3)
    road = shaft + r * complex(middle, -e - lower)
    table = shaft + r * complex(bed, upper - e)
    under = rack(-r * half, r * half, pitch, deck * r, (hub - table).real).conj()
    for step in sorted((lower, upper), reverse=True):
        teeth, towards = round(36 * step / upper), pi / 2 if step == upper else -pi / 2
        s.gear(hub, r * step, teeth, towards, ROLLING)
    s.body(table + under, BED, linewidth=0.9)
    s.body(
        table + r * box(-0.7 * half, deck, 0.7 * half, deck + 0.1), INK, linewidth=0.9
    )
    s.body(
        road + rack(-reach, reach, pitch, foot * r, (hub - road).real),
        GREY,
        linewidth=0.9,
    )
    s.ground(road - reach - 1j * foot * r, road + reach - 1j * foot * r)

    s.centre_line(arc(shaft, r))
    s.centre_line(
        [shaft + r * complex(far - 0.3 * side, -e), shaft + r * complex(0.8 * side, -e)]
    )
    s.link(pin, hub, GREY)
    s.link(shaft, pin)
    s.pivot(shaft, pi if side < 0 else 0)
    s.pin(pin, hub)
    s.angle(
        shaft,
        pi / 2 - 0.7 * side - 0.35,
        pi / 2 - 0.7 * side + 0.35,
        "$ω$",
        r / s.pt + 5,
    )
    if values:
        s.label(pin, _sized("r", machine.crank_mm, True), side, 7)
    else:
        s.label((shaft + pin) / 2, "$r$", 5 * side, 3)
    length = _sized("λr", rod * machine.crank_mm, values)
    s.label(pin + (0.15 if values else 0.35) * (hub - pin), length, -side * 2, 4)
    if abs(e) * r > 8 * s.pt or (values and e):
        level = shaft - 0.4 * side * r
        s.line([shaft, level - 4 * side * s.pt], GREY, 0.6)
        s.arrow(level, level - 1j * e * r, heads="<|-|>", width=0.7)
        s.label(
            level - 0.5j * e * r,
            _sized("εr", e * machine.crank_mm, values),
            -4 * side,
            0,
        )
    # With the sizes shown, only the place under the bed's far end is free for its name.
    along, leader = (-side, (0, -14)) if values else (side, (side * 14, 14))
    s.part(table + r * complex(along * 0.9 * half, 0.14), tr("bed"), *leader)
    forme = table + 1j * r * (deck + 0.1)
    if values:  # the path of the forme's middle
        path = forme + r * (middle - bed + ratio * swing * np.array([-1, 1]))
        s.dimension(path[0], path[1], _sized("S", machine.stroke_mm, True), 9)
        s.label(hub - 1.1 * side * r * big, _sized("i_c", ratio, True), -3 * side, 0)
    else:
        s.label(forme, tr("forme"), 0, 3)
    for step, name, heading in ((upper, "$R_u$", 2.5), (lower, "$R_l$", 3.9)):
        rim = polar(r * step, heading if side > 0 else pi - heading)
        s.arrow(hub, hub + rim, width=0.7)
        s.label(
            hub + 0.45 * r * min(lower, upper) * rim / abs(rim),
            name,
            2 * side,
            2 * np.sign(rim.imag),
            size=10,
        )
    # The name goes to the end of the rack that is clear of the crank.
    end = side if e + lower > 0.9 or rod > 4 else -side
    s.part(road + end * 0.9 * reach - 0.08j * r, tr("fixed rack"), end * 16, -14)


def gear_train(machine: CylinderDrive) -> Figure:
    """Rack, wheel, pinion, cylinder, bush and feed table: the paper's Fig. 1."""
    s = Scheme(-135 - 146j, 245 + 145j)
    _gear_train(s, machine)
    return settled(s)


def bed_drive(machine: CylinderDrive) -> Figure:
    s = Scheme(0j, 380 + 165j)
    _bed_drive(s, machine, 8 + 8j, 364 + 150j)
    return settled(s)


def scheme(machine: CylinderDrive, *, values: bool = False) -> Figure:
    """The gear train above, the bed's drive below at a smaller scale, and maybe the sizes."""
    more = 65 * values
    s = Scheme(-135 - 330j, 245 + more + 150j, max_height=7)
    _gear_train(s, machine, values)
    _bed_drive(s, machine, -127 - 322j, 364 + more + 170j, values)
    return settled(s)


def shade_moves(axes: list[Axes], machine: CylinderDrive) -> None:
    free = -inf  # where the last name ends
    for name, move in machine.moves.items():
        start, end = degrees(move.start), degrees(move.start + move.span)
        words = tr(MOVES[name])
        phase(axes, start, end, words, BUSH)
        half = 2.6 * len(words)  # in degrees of the axis
        middle = max((start + end) / 2, free + half)
        axes[0].texts[-1].set_x(middle)
        free = middle + half


def plots(machine: CylinderDrive) -> Figure:
    """Speed and acceleration of the cylinder's surface and of the bed: the paper's Fig. 2."""
    curves = machine.curves()
    figure, axes = panels(
        tr("speed $V_6$, m/s"),
        tr("acceleration $W_6$, m/s²"),
        xlabel=tr("crank angle φ, °"),
        height=4.6,
    )
    for ax, column in zip(axes, ("speed_m_s", "acceleration_m_s2"), strict=True):
        ax.plot(
            curves["crank_deg"],
            curves[f"cylinder_{column}"],
            color=CYLINDER,
            linewidth=2.4,
        )
        ax.plot(
            curves["crank_deg"], curves[f"bed_{column}"], "--", color=BED, linewidth=1.3
        )
    shade_moves(axes, machine)
    axes[0].legend(
        axes[0].lines,
        [tr("cylinder"), tr("bed alone")],
        loc="lower left",
        bbox_to_anchor=(0.18, 0),
    )
    return figure
