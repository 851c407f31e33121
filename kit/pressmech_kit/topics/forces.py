"""The chapter on forces: its assumed inputs, its free bodies and its live scene."""

import dataclasses
from typing import Any

import numpy as np
import sympy as sp
from IPython.display import Markdown
from matplotlib.figure import Figure

from pressmech.linkages import four_bar, geneva
from pressmech.machines.knife_drive import KnifeDrive
from pressmech.text import phrase, tr
from pressmech_kit import live as moving
from pressmech_kit.figures.draw import Scheme, arc, box, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.style import GREY, INK
from pressmech_kit.page import inputs
from pressmech_kit.papers.knife_drive import drawings
from pressmech_kit.papers.knife_drive.drawings import CRANK, DRIVER, KNIFE, WHEEL
from pressmech_kit.papers.knife_drive.live import UP, _cutting_head, _geneva

__all__: list[str] = []

ASSUMED = {
    "crank_inertia_kg_m2": (0.05, phrase("assumed: the crank, its shaft and gear 4")),
    "wheel_inertia_kg_m2": (0.5, phrase("assumed: the wheel, its shaft and gear 3")),
    "centres_mm": (250, phrase("assumed: the paper gives no size")),
}


def completed(machine: KnifeDrive) -> KnifeDrive:
    """`machine`, with the chapter's values for the inertias and centres that it lacks."""
    lacking = {name: x for name, x in ASSUMED.items() if not getattr(machine, name)}
    values: dict[str, Any] = {name: value for name, (value, _) in lacking.items()}
    sources = {name: source for name, (_, source) in lacking.items()}
    return dataclasses.replace(
        machine, sources={**machine.sources, **sources}, **values
    )


def added(drive: KnifeDrive) -> Markdown:
    """The table of those inputs. The load cell has said whether this is the book's machine."""
    return Markdown(inputs(drive, *ASSUMED).data.partition("\n\n")[0])


def _force(
    sheet: Scheme, at: complex, towards: float, name: str, *, onto: bool = False
) -> None:
    """An arrow from `at`, or `onto` it, with its name at the free end."""
    way = complex(polar(sheet.pt, towards))
    out = -way if onto else way
    near, far = at + 4 * out, at + 38 * out
    sheet.arrow(*((far, near) if onto else (near, far)), width=1.8)
    sheet.label(far + 11 * out, name)


def slider_crank_bodies() -> Figure:
    """Crank, light rod and slider apart, laid on their side as in the knife's chapter."""
    theta, length = np.radians(62), 2.1
    pin, lean = complex(polar(1, theta)), float(np.arcsin(np.sin(theta) / length))
    start = pin + 1.75 + 0.25j
    end = start + complex(polar(length, -lean))
    slider = end.real + 1.75 - 0.05j
    sheet = Scheme(-0.95 - 0.85j, slider + 1.25 + 1.8j)

    sheet.centre_line([0, 0.95])
    sheet.link(0, pin, CRANK)
    sheet.angle(0, 0, theta, r"$\theta$", 24)
    sheet.angle(0, 3.5, 5.7, "$M$", 16, CRANK)
    _force(sheet, pin, -lean, "$R$")
    _force(sheet, 0, np.pi - lean, "$R$")
    sheet.link(start, end, GREY)
    sheet.centre_line([end, end - 1.3])
    sheet.angle(end, np.pi, np.pi - lean, r"$\nu$", 50)
    _force(sheet, start, np.pi - lean, "$R$")
    _force(sheet, end, -lean, "$R$")
    sheet.body(slider + box(-0.24, -0.15, 0.24, 0.15), KNIFE)
    _force(sheet, slider, np.pi - lean, "$R$")
    _force(sheet, slider + 0.18, 0, "$P$")
    _force(sheet, slider + 0.1j, -np.pi / 2, "$N$", onto=True)
    sheet.pin(0, pin, start, end, slider)
    for x, name, colour in (
        (0.2, tr("crank"), CRANK),
        (3.1, tr("rod"), GREY),
        (slider.real, tr("slider"), KNIFE),
    ):
        sheet.label(x - 0.9j, name, colour=colour)
    return settled(sheet)


def four_bar_bodies(**links: float) -> Figure:
    """A four-bar's three moving links apart, each with the forces on it."""
    theta, d = np.radians(75), links["frame"]
    pin = complex(polar(links["crank"], theta))
    joint = d + complex(polar(links["rocker"], four_bar(theta, **links).position))
    up, right = d * (0.42 + 0.2j), 0.92 * d
    sheet = Scheme(d * (-0.35 - 0.36j), d * (2.4 + 1.25j))
    bodies = [
        (0j, pin, CRANK, tr("crank"), "OA", (0.2, np.pi - 1.0), ("", "-")),
        (pin + up, joint + up, GREY, tr("coupler"), "AB", (-1.0, 1.1), ("", "-")),
        (
            d + right,
            joint + right,
            KNIFE,
            tr("rocker"),
            "DB",
            (2.8, 1.1 - np.pi),
            ("", ""),
        ),
    ]
    for first, second, colour, name, joints, ways, signs in bodies:
        middle = (first + second) / 2
        sheet.link(first, second, colour)
        sheet.body(arc(middle, 3.6 * sheet.pt), colour, facecolor=colour)
        out = (
            1j * (second - first) / abs(second - first) * (-1 if joints == "DB" else 1)
        )
        sheet.label(middle, name, 9 * out.real, 9 * out.imag, colour)
        for at, letter, way, sign in zip(
            (first, second), joints, ways, signs, strict=True
        ):
            _force(sheet, at, way, rf"${sign}\mathbf{{F}}_{letter}$")
        sheet.pin(first, second)
    sheet.angle(0, 3.2, 5.6, "$M$", 16, CRANK)
    sheet.angle(d + right, 4.0, 6.4, "$L$", 16, KNIFE)
    return settled(sheet)


def geneva_bodies() -> Figure:
    """The wheel and the driver apart, early in a step."""
    pair, angle = drawings.Geneva.of(4, 1.0), 0.4
    slot = float(geneva(angle, slots=4).position) - np.pi / 4
    arm = complex(-polar(pair.arm, np.pi / 4 - angle))
    pin, shaft, across = pair.centres + arm, 2.9, slot + np.pi / 2
    sheet = Scheme(-1.3 - 1.15j, 3.9 + 1.15j)
    sheet.body(polar(1, slot) * pair.wheel(), WHEEL)
    sheet.centre_line([0, pin], INK)
    sheet.label(0.45 * pin, r"$\rho$", -3, -4)
    _force(sheet, pin, across, "$Q$")
    sheet.angle(0, 2.9, 0.5, "$M_2$", 13)
    sheet.link(shaft, shaft + arm, DRIVER)
    sheet.body(arc(shaft + arm, pair.pin), DRIVER, facecolor=DRIVER)
    _force(sheet, shaft + arm, across + np.pi, "$Q$")
    sheet.angle(shaft, 2.4, 0, "$T$", 17, DRIVER)
    sheet.label(shaft + arm / 2, "$r_1$", 4, -4)
    sheet.pin(0, shaft)
    sheet.label(1j, tr("Geneva wheel"), colour=WHEEL)
    sheet.label(shaft + 1j, tr("driver"), colour=DRIVER)
    return settled(sheet)


def scene(
    live: moving.Live,
    drive: KnifeDrive,
    *,
    arm_angle: Any,
    wheel_angle: Any,
    travel: Any,
    forces: dict[str, Any],
    longest: Any,
) -> None:
    """The drive with arrows for the `forces` Q, R, N and F, on one scale up to `longest`."""
    r, rod, z = drive.crank_mm, drive.rod_mm, drive.slots
    pinion, gear, tip, axis = drawings.gears(z, r)
    pair, teeth = drawings.Geneva.of(z, tip), drawings.PINION_TEETH
    shaft, reach = axis + sp.I * pair.centres, max(gear, pair.arm, 2.4 * r)
    top = max(rod + 1.7 * r, pair.centres + 1.05 * pair.arm)
    bottom = -max(1.1 * gear, 4 * r - rod)
    view = live.scene((axis - 1.15 * reach, bottom), (4 * r, top), height=380)
    view.gear(axis, gear, z * teeth, wheel_angle, GREY)
    view.gear(0, pinion, teeth, sp.pi * (1 + 1 / teeth) - z * wheel_angle, CRANK)
    wheel = view.body(axis, UP - sp.pi / z + wheel_angle)
    _geneva(live, wheel, view.body(shaft, -UP - arm_angle), z, pair.centres, pair.arm)
    slider = live.let("slider", sp.I * (rod + r - travel))
    crank_pin = live.let("crank pin", moving.polar(r, UP - z * wheel_angle))
    _cutting_head(view, drive, rod, slider)
    view.link(0, crank_pin, CRANK, 4)
    view.link(crank_pin, slider, GREY, 2)
    view.pin(axis, shaft, 0, crank_pin, slider)

    edge = slider + 2.25 * r - sp.I * drawings.head(drive)[1]
    arrows = [
        (
            "Q",
            shaft + moving.polar(pair.arm, -UP - arm_angle),
            moving.polar(1, sp.pi - sp.pi / z + wheel_angle),
        ),
        ("R", slider, (crank_pin - slider) / rod),
        ("R", crank_pin, (slider - crank_pin) / rod),
        ("N", slider + drawings.GUIDE * r, -1),
        ("F", edge, sp.I),
    ]
    for name, at, way in arrows:
        end = live.let("end", at + way * 2.8 * r * forces[name] / longest)
        shown = view.when(abs(forces[name]) > 0.02 * longest)
        shown.arrow(at, end, INK, 3)
        shown.label(end, name, 7 if name in "RF" else 0, 0 if name in "RF" else 9)
