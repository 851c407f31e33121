"""The drawing in the knife drive's live figure. Its motion comes from the chapter."""

from typing import Any

import sympy as sp

from pressmech.machines.knife_drive import KnifeDrive
from pressmech.text import tr
from pressmech_kit.figures.style import GREY, INK
from pressmech_kit.live import Live, Scene, polar
from pressmech_kit.papers.knife_drive.drawings import (
    CRANK,
    DRIVER,
    GUIDE,
    KNIFE,
    PILE,
    PINION_TEETH,
    TABLE,
    WHEEL,
    gears,
    head,
)

__all__: list[str] = []

UP = sp.pi / 2


def draw(
    live: Live,
    machine: KnifeDrive,
    *,
    slots: Any,
    ratio: Any,
    rod: Any,
    arm_angle: Any,
    wheel_angle: Any,
    crank_angle: Any,
    travel: Any,
) -> None:
    """Draw the drive as in Fig. 1. `ratio` is λ, and `arm_angle` is ψ."""
    crank = machine.crank_mm
    pinion, gear, tip, axis = gears(slots, crank, sp.Min)
    centres = live.let("centres", tip / sp.cos(sp.pi / slots))
    arm = live.let("arm", centres / ratio)
    shaft, reach = axis + sp.I * centres, sp.Max(gear, arm)
    top = sp.Max(rod + 1.7 * crank, centres + 1.3 * arm)
    bottom = sp.Min(-1.1 * gear, rod - 2 * crank - head(machine)[1])
    scene = live.scene((axis - 1.1 * reach, bottom), (4 * crank, top), height=380)

    scene.gear(axis, gear, slots * PINION_TEETH, wheel_angle, GREY)
    turn = sp.pi * (1 + sp.Rational(1, PINION_TEETH)) - crank_angle
    scene.gear(0, pinion, PINION_TEETH, turn, CRANK)
    _geneva(
        live,
        scene.body(axis, UP - sp.pi / slots + wheel_angle),
        scene.body(shaft, -UP - arm_angle),
        slots,
        centres,
        arm,
    )
    slider, pin = sp.I * (rod + crank - travel), polar(crank, UP - crank_angle)
    _cutting_head(scene, machine, rod, slider)
    scene.link(0, pin, CRANK, 4)
    scene.link(pin, slider, width=4)
    scene.pin(axis, shaft, 0, pin, slider)
    scene.label(shaft + sp.I * arm * 1.1, tr("driver"), 0, 2, DRIVER)
    scene.label((0.8 * crank, -1.1 * crank), tr("crank"), 0, -3, CRANK)
    scene.label(slider + 2.25 * crank, tr("knife"), 0, 9, KNIFE)


def _geneva(
    live: Live, wheel: Scene, driver: Scene, slots: Any, centres: Any, arm: Any
) -> None:
    half = sp.pi / slots
    tip = live.let("tip", centres * sp.cos(half))
    pin = live.let("pin", sp.Min(0.11 * arm, (centres - arm) / 3))
    lock, entry = arm - 1.7 * pin, UP - half

    def arc(centre: Any, radius: Any, start: Any, end: Any, steps: int) -> list[Any]:
        angles = (start + (end - start) * n / steps for n in range(steps + 1))
        return [live.let("point", centre + polar(radius, at)) for at in angles]

    index = sp.Dummy("slot", integer=True)
    sector = wheel.repeat(index, slots).body(0, 2 * half * index)
    wall = [*arc(centres - arm, pin, sp.pi, UP, 3), tip + sp.I * pin]
    hollow = arc(tip + sp.I * arm, lock, -UP, -UP - 2 * entry, 10)
    mirrored = [sp.conjugate(point) * polar(1, 2 * half) for point in reversed(wall)]
    sector.polygon([0, *wall, *hollow, *mirrored], WHEEL, 0)
    sector.line([*wall, *hollow, *mirrored], WHEEL)

    relief = half - sp.atan2(1.7 * pin, tip)
    radius = sp.sqrt(tip**2 + (1.7 * pin) ** 2)
    rim = arc(0, lock, entry, 2 * sp.pi - entry, 28)
    driver.polygon(
        [*rim, *arc(centres, radius, sp.pi + relief, sp.pi - relief, 8)], DRIVER
    )
    driver.link(0, arm, DRIVER, 4)
    driver.circle(arm, 0.9 * pin, DRIVER, fill="solid")


def _cutting_head(scene: Scene, machine: KnifeDrive, rod: Any, slider: Any) -> None:
    r, (outline, blade, pile) = machine.crank_mm, head(machine)
    table = rod - r - blade
    low, high = (GUIDE * r + sp.I * (rod + side * 1.5 * r) for side in (-1, 1))
    scene.ground(low - 0.25 * r, low + 0.25 * r)
    scene.ground(high + 0.25 * r, high - 0.25 * r)
    scene.link(low, high, INK, 3)
    scene.ground(*((x * r, table) for x in TABLE))
    scene.box((PILE[0] * r, table), (PILE[1] * r, table + pile), GREY, fill="page")
    scene.label((2.85 * r, table), tr("pile"), 0, -9, GREY)
    scene.body(slider).polygon([(z.real, z.imag) for z in outline], KNIFE)
