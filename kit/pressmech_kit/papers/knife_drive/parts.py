"""The Geneva wheel's workshop drawing, with the driver's place as its pin enters."""

import numpy as np

from pressmech.machines.knife_drive import KnifeDrive
from pressmech.text import tr
from pressmech_kit.dxf import Part
from pressmech_kit.figures.draw import arc, polar

__all__: list[str] = []


def annotate(machine: KnifeDrive, parts: dict[str, Part]) -> None:
    wheel, sizes, half = parts["wheel"], machine.summary(), np.pi / machine.slots
    tip, pin = sizes["wheel_radius_mm"], sizes["slot_width_mm"] / 2
    driver, hub = (
        complex(polar(machine.centres_mm or 0, half)),
        tip - sizes["slot_depth_mm"],
    )
    wheel.paths.append(("pitch-curve", arc(driver, sizes["driver_arm_mm"])))
    wheel.circles.append(("pitch-curve", complex(tip), pin))
    wheel.cross(driver)
    bore = wheel.bore(None, 0.7 * hub, 0, 0.95 * hub)
    wheel.turning(1.15 * tip, np.pi - 0.4, np.pi + 0.4)
    wheel.note(
        tr("The wheel is symmetric, so either face may be up."),
        tr(
            "The mark points at the waiting slot. Fix gear 3 with the knife at the top."
        ),
        tr("The slots and the hollows have no clearance: add your own."),
        bore,
        wheel.cutter(pin),
    )
