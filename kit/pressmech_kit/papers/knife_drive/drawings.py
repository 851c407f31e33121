"""The knife drive's schemes and plots. The crank's shaft is at the origin."""

from functools import partial
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pressmech.linkages import LIP, GenevaSizes, geneva
from pressmech.machines.knife_drive import KnifeDrive
from pressmech.text import phrase, tr
from pressmech_kit.figures.draw import Points, Scheme, arc, box, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.plot import panels, phase
from pressmech_kit.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, tint

__all__ = ["plots", "scheme"]

DRIVER, WHEEL, CRANK, KNIFE = PURPLE, ORANGE, GREEN, BLUE
PINION_TEETH = 14
CAPTION = phrase(
    "Crank 5 and rod 6 are to scale. The sizes of wheel and gears do not affect the "
    "motion, and are chosen to fit the page. Lengths are in mm."
)
LEFT_OUT = phrase(
    "Friction, backlash and the bending of the parts. The driver's speed is constant. "
    "The knife moves straight down, and its force is the same through the whole pile."
)
# In crank radii from the crank's shaft. The guide stands clear of the crank and the rod.
GUIDE, TABLE, PILE = 1.35, (1.85, 3.9), (1.9, 3.6)
wrapped = partial(fill, break_long_words=False)


class Geneva(GenevaSizes):
    """A Geneva drive, drawn. Only the ratio of `centres` to `arm` affects its motion."""

    def lock(self) -> Points:
        """The locking disc about the driver's axis, with the pin along +x."""
        entry, gap = np.pi / 2 - np.pi / self.slots, LIP * self.pin
        rim = arc(0, self.arm - gap, entry, 2 * np.pi - entry)
        half = np.pi / self.slots - np.arctan2(gap, self.tip)
        relief = arc(self.centres, np.hypot(self.tip, gap), np.pi + half, np.pi - half)
        return np.r_[rim, relief]

    def draw(
        self, sheet: Scheme, axis: complex, towards: float, angle: float
    ) -> complex:
        """Draw the pair, the driver in the direction `towards`. Return the pin's place."""
        half = np.pi / self.slots
        slot = towards - half + float(geneva(angle, slots=self.slots).position)
        shaft = axis + polar(self.centres, towards)
        arm = polar(1, towards + np.pi - (angle - np.pi / 2 + half))
        pin = complex(shaft + self.arm * arm)
        sheet.body(shaft + arm * self.lock(), DRIVER)
        sheet.body(axis + polar(1, slot) * self.wheel(), WHEEL)
        sheet.link(shaft, pin, DRIVER)
        sheet.body(arc(pin, 0.92 * self.pin), DRIVER, facecolor=DRIVER)
        return pin


def head(machine: KnifeDrive) -> tuple[Points, float, float]:
    """Slider, beam and blade about the slider's pin; the blade's length; the pile's height."""
    r = machine.crank_mm
    pile = machine.pile_mm or r
    blade = pile + 0.3 * r
    left, right = GUIDE - 0.2, GUIDE + 0.2
    lower = [(-0.15, -0.1), (left, -0.1), (left, -0.33), (right, -0.33), (right, -0.1)]
    edge = [(2.1, -0.1), (2.1, -pile / r), (2.25, -blade / r), (2.25, 0.1)]
    x, y = np.transpose([*lower, *edge, *((x, -y) for x, y in reversed(lower))])
    return r * (x + 1j * y), blade, pile


def gears(slots: Any, crank: float, least: Any = min) -> tuple[Any, Any, Any, Any]:
    """The drawn radii of pinion, gear and wheel, and the x of the wheel's shaft."""
    pinion = crank * least(0.6, 3.2 / slots)
    return pinion, slots * pinion, 0.78 * slots * pinion, -(slots + 1) * pinion


def scheme(machine: KnifeDrive, *, values: bool = False) -> Figure:
    """The whole drive early in a cut, with the paper's part numbers, and maybe its sizes."""
    r, rod, z = machine.crank_mm, machine.rod_mm, machine.slots
    pinion, gear, tip, axis = gears(z, r)
    pair = Geneva.of(z, tip)
    shaft = complex(axis, pair.centres)
    angle = float(machine._driver_angle(np.radians(55)))
    theta = float(machine.crank(angle).position)
    crank_pin = complex(polar(r, np.pi / 2 - theta))
    slider = 1j * (rod + r - float(machine.knife(angle).position))
    reach = max(gear, pair.arm)
    low = complex(axis - reach, -max(1.05 * gear, 4 * r - rod))
    high = complex(3.9 * r, max(rod + 1.6 * r, pair.centres + pair.arm))
    room = abs(high - low) / 100  # for the labels, whose size is fixed
    sheet = Scheme(low - room * (5 + 2j), high + room * (8 + 7j))

    sheet.gear(axis, gear, z * PINION_TEETH, theta / z, GREY)
    sheet.gear(0, pinion, PINION_TEETH, np.pi * (1 + 1 / PINION_TEETH) - theta, CRANK)
    sheet.centre_line(arc(shaft, pair.arm), DRIVER)
    pair.draw(sheet, axis, np.pi / 2, angle)
    sheet.centre_line([-1.3j * r, 1j * (rod + 1.6 * r)])
    _cutting_head(sheet, machine, slider)
    sheet.link(0, crank_pin, CRANK)
    sheet.link(crank_pin, slider, INK)
    for point, towards in ((axis, -np.pi / 2), (shaft, np.pi / 2), (0, -np.pi / 2)):
        sheet.pivot(point, towards)
    sheet.pin(crank_pin, slider)
    sheet.angle(shaft, 2.95, 2.3, "ω", pair.arm / sheet.pt + 8, DRIVER)

    clear = max(pair.arm, gear - pair.centres) / sheet.pt + 12
    sheet.part(
        shaft + polar(0.7 * pair.arm, 1.3),
        tr("1 driver"),
        0,
        clear - 0.67 * pair.arm / sheet.pt,
        DRIVER,
    )
    # The hollow of the wheel that lies nearest to the lower right.
    hollow = np.pi / 2 + theta / z - 2 * np.pi / z * round(0.42 * z)
    lobe = axis + polar(0.8 * (pair.centres - pair.arm) + pair.pin, hollow)
    under_pinion = -max(0.85 * gear, 0.4 * pinion + 56 * sheet.pt)
    lead = (complex(axis + 1.05 * gear, under_pinion) - lobe) / sheet.pt
    sheet.part(lobe, tr("2 Geneva wheel"), lead.real, lead.imag, WHEEL)
    sheet.part(axis + polar(0.88 * gear, 3.9), tr("3 gear"), -16, -32, GREY)
    sheet.part(polar(0.75 * pinion, -0.5), tr("4 gear"), 18, -22, CRANK)
    # Beside a short rod there is room for a number, but not for a name.
    names = (tr("5 crank, $r_2$"), tr("6 rod, $l$")) if rod > 3.9 * r else ("5", "6")
    if values:
        names = (f"5, $r_2$ = {r:g}", f"6, $l$ = {rod:g}")
        top, x = 1j * (rod + r), -0.2 * r
        sheet.dimension(x + top - 2j * r, x + top, f"$S$ = {2 * r:g}", 6)
    sheet.part(0.75 * crank_pin, names[0], 24, -8, CRANK)
    sheet.part(0.9 * crank_pin + 0.1 * slider, names[1], 18, 0)
    sheet.part(slider + 0.6 * r, tr("7 slider"), -34, 40, KNIFE)
    sheet.part(complex(GUIDE * r, rod + 1.3 * r), tr("8 guide"), 22, 8)
    return settled(sheet)


def _cutting_head(sheet: Scheme, machine: KnifeDrive, slider: complex) -> None:
    r, rod = machine.crank_mm, machine.rod_mm
    outline, blade, height = head(machine)
    table = rod - r - blade
    low, high = (complex(GUIDE * r, rod + side * 1.5 * r) for side in (-1, 1))
    sheet.ground(low - 0.25 * r, low + 0.25 * r)
    sheet.ground(high + 0.25 * r, high - 0.25 * r)
    sheet.line([low, high], INK, 2.4)
    sheet.ground(*(complex(x * r, table) for x in TABLE))
    left, right = PILE[0] * r, PILE[1] * r
    sheet.body(box(left, table, right, table + height), GREY, facecolor="white")
    for level in table + height * np.arange(1, 10) / 10:
        sheet.line([complex(left, level), complex(right, level)], tint(INK, 0.3), 0.6)
    sheet.body(slider + outline, KNIFE)
    sheet.label(slider + (2.25 - 0.2j) * r, tr("knife"), 6, 0, KNIFE)
    level = table + max(height / 2, 8 * sheet.pt)
    sheet.label(complex(right, level), tr("pile"), 4, 0)


def entry(slots: int) -> Figure:
    """The Geneva pair alone as the pin enters, with the triangle that sizes it."""
    pair, half = Geneva.of(slots, 1.0), np.pi / slots
    size = 1.12 * max(1.0, pair.arm)
    sheet = Scheme(
        complex(-1.15, -size - 0.1),
        complex(pair.centres + 1.1 * pair.arm, size),
        max_height=3.5,
    )
    sheet.centre_line(arc(pair.centres, pair.arm), DRIVER)
    pin = pair.draw(sheet, 0, 0, 0)
    sheet.line([pin, 0, pair.centres], INK, 0.9)
    corner = polar(9 * sheet.pt, -half) * np.array([-1, -1 + 1j, 1j])
    sheet.line(pin + corner * 1.5, INK, 0.8)
    sheet.pin(0, pair.centres)
    sheet.angle(0, 0, -half, "", 0.5 / sheet.pt)
    sheet.part(polar(0.5, -0.5 * half), r"$\pi/Z$", -25, -0.75 / sheet.pt)
    sheet.angle(pair.centres, 1.5 * np.pi - half, np.pi, r"$\varphi_0$", 26)
    sheet.label((pin + pair.centres) / 2, "$r_1$", 5, -3)
    sheet.label(0.5 * pair.centres + 0.06, "$a$", 0, 3)
    name = wrapped(tr("Geneva wheel"), 7)
    sheet.part(-0.8 * (pair.centres - pair.arm), name, -48, 0, WHEEL)
    lock = pair.centres + polar(0.5 * pair.arm, 1.5)
    sheet.label(lock, wrapped(tr("locking disc"), 9), 0, -2, DRIVER)
    sheet.part(pin, tr("pin"), 14, -26, DRIVER)
    return sheet.figure


def slider_crank(machine: KnifeDrive) -> Figure:
    """The crank and rod alone, laid on their side, with the symbols of the derivation."""
    r, rod, theta = machine.crank_mm, machine.rod_mm, np.radians(80)
    pin = complex(polar(r, theta))
    slider = pin.real + np.sqrt(rod**2 - pin.imag**2)
    sheet = Scheme(complex(-1.15 * r, -1.15 * r), complex(rod + 1.7 * r, 1.35 * r))
    sheet.centre_line(arc(0, r), CRANK)
    sheet.centre_line([-1.1 * r, rod + 1.5 * r])
    block = box(-0.25 * r, -0.14 * r, 0.25 * r, 0.14 * r)
    sheet.body(rod + r + block, GREY, facecolor="none", linestyle=":")
    sheet.body(slider + block, KNIFE)
    sheet.link(0, pin, CRANK)
    sheet.link(pin, slider)
    sheet.pivot(0)
    sheet.pin(pin, slider)
    sheet.angle(0, 0, theta, r"$\theta$", 20)
    sheet.angle(
        slider, np.pi, float(np.angle(pin - slider)), r"$\nu$", 0.5 * rod / sheet.pt
    )
    sheet.label(pin / 2, "$r_2$", -6, 0, CRANK)
    sheet.label((pin + slider) / 2, "$l$", 0, 7)
    sheet.dimension(slider, rod + r, "$s$", 28)
    sheet.label(rod + r - 0.14j * r, wrapped(tr("top of the stroke"), 11), 0, -5, GREY)
    return sheet.figure


def plots(machine: KnifeDrive) -> Figure:
    """The knife's motion during a cut, and the torque if the knife is loaded."""
    curves, end = machine.curves(), np.degrees(machine.working_angle)
    names = {
        "travel_mm": tr("travel, mm"),
        "speed_m_s": tr("speed, m/s"),
        "acceleration_m_s2": tr("accel., m/s²"),
        "torque_n_m": tr("torque, N·m"),
    }
    shown = [name for name in names if name in curves]
    figure, axes = panels(
        *(names[name] for name in shown),
        xlabel=tr("driver's angle φ, °"),
        height=0.8 + 1.4 * len(shown),
    )
    cut = curves["driver_deg"] <= 1.25 * end
    for ax, name in zip(axes, shown, strict=True):
        colour = DRIVER if name == "torque_n_m" else KNIFE
        ax.plot(curves["driver_deg"][cut], curves[name][cut], color=colour)
    phase(axes, 0, end / 2, tr("down"), None)
    phase(axes, end / 2, end, tr("up"), None)
    phase(axes, end, 1.25 * end, tr("dwell, to 360°"))
    return figure
