"""The knife drive's claims, recomputed for the paper's slots and rod."""

from typing import Any

import numpy as np

from pressmech.linkages import geneva, slider_crank
from pressmech.machines.knife_drive import KnifeDrive
from pressmech_kit.record import Record

__all__: list[str] = []


def recompute() -> dict[str, Any]:
    given = Record("knife-drive").data["inputs"]
    drive = KnifeDrive(
        slots=given["slots"], crank_mm=1, rod_mm=given["rod_ratio"], cycles_per_minute=1
    )
    angle = np.linspace(0, drive.working_angle, 4001)
    wheel, knife = geneva(angle, slots=drive.slots), drive.knife(angle)
    # The paper's V2: the slider's speed by the crank, times the wheel's speed.
    slider = slider_crank(drive.crank(angle).position, crank=1, rod=drive.rod_mm)
    printed = -slider.velocity * wheel.velocity
    printed_rate = np.gradient(printed, angle)
    rest = drive.knife(np.linspace(drive.working_angle, 2 * np.pi, 50))
    dwells = {drive.replace(slots=z).summary()["dwell_deg"] for z in (3, 4, 6)}
    return {
        "step-degrees": np.degrees(wheel.position[-1]),
        "crank-turn": np.degrees(drive.crank(np.pi / 2).position),
        "step": wheel.position[-1],
        "entry": drive.working_angle / 2,
        # On the line of centres the pin is a − r₁ from the wheel's axis.
        "ratio": 1 + 1 / wheel.velocity.max(),
        "unit-crank": drive.crank_mm == drive.rod_mm,
        "true-dwell": np.allclose(rest, 0, atol=1e-12),
        "dwell-slots": len(dwells) == 3,
        "stroke_invariant": knife.position.max(),
        "printed_stroke": np.trapezoid(np.maximum(printed, 0), angle),
        "printed_speed": printed.max(),
        "true_speed": knife.velocity.max(),
        "printed_least": printed_rate.min(),
        "printed_greatest": printed_rate.max(),
        "true_least": knife.acceleration.min(),
        "true_greatest": knife.acceleration.max(),
    }
