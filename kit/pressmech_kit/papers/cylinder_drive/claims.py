"""What the core finds for the claims of the paper on the ПП-70."""

from math import cos, degrees, radians, sin
from typing import Any

from pressmech.files import original
from pressmech.machines.cylinder_drive import CylinderDrive

__all__: list[str] = []


def _rise(press: CylinderDrive) -> float:
    """How far the cylinder's peak acceleration is above the bed's, in per cent."""
    found = press.summary()
    return 100 * float(
        found["peak_acceleration_m_s2"] / found["bed_peak_acceleration_m_s2"] - 1
    )


def recompute() -> dict[str, Any]:
    press = original("pp-70")
    assert isinstance(press, CylinderDrive)
    results = press.summary()
    diameter, travel = results["cylinder_diameter_mm"], results["extra_travel_mm"]
    ratio = 2 * press.pinion_radius_mm / press.ring_diameter_mm

    a, alpha = press.eccentricity_mm, radians(press.bush_angle_deg)
    least, most = a * (1 - cos(alpha)), 2 * a * sin(alpha / 2)

    stroke = press.stroke_mm
    slot = degrees(
        2 * (stroke + travel) / diameter - 2 * stroke / press.wheel_diameter_mm
    )
    # With R₄ in the extra turn, the same s_d needs a ring as small as the book's pinion.
    rival_rim = diameter * press.pinion_radius_mm / (press.pinion_radius_mm - a)
    return {
        "stroke": stroke,
        "lift-reached": least <= press.first_lift_mm + press.main_lift_mm <= most,
        "peak-not-raised": _rise(press) < 0.1,
        "rise-pushing": _rise(press.replace(rod_pulls=False)),
        "forme-travel": results["forme_extra_travel_mm"],
        "axis-shift": results["axis_shift_mm"],
        "least-lift": least,
        "most-lift": most,
        "cylinder-diameter": diameter,
        "print-length": press.print_zone_mm[1] - press.print_zone_mm[0],
        "extra-travel": travel,
        "slot-arc": results["slot_arc_deg"],
        "slot-least": slot,
        "slot-most": slot + press.extra_ratio * results["first_turn_deg"],
        "slot-printed-formulas": degrees(
            2 * (stroke + travel) / diameter - 2 * stroke / rival_rim
        ),
        "misprinted-diameter": press.wheel_diameter_mm / ratio,
        "misprinted-slip": 100 * (1 / ratio**2 - 1),
        "misprinted-shortfall": 100 * (1 - ratio),
        "misprinted-travel": travel * ratio,
        "misprinted-register": abs(travel) * (1 - ratio),
    }
