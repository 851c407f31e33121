"""An individual problem on the flatbed press: size the cylinder and find what its lift adds."""

from collections.abc import Sequence
from math import acos, asin, cos, degrees, radians, sin, sqrt, tau
from typing import Any

from pressmech.machines.cylinder_drive import CylinderDrive
from pressmech_kit.course.problem import Problem, Step

__all__: list[str] = []

CHOICES: dict[str, Sequence[Any]] = {
    "crank_mm": (230, 240, 250, 260, 270),
    "rod_ratio": (4, 4.5, 5),
    "offset_ratio": (0.3, 0.4, 0.5),
    "rolling_gear_ratio": (2.3, 2.4, 2.5),
    "sheets_per_hour": (3000, 3600, 4000, 4500),
    "wheel_diameter_mm": (330, 340, 350, 360),
    "ring_diameter_mm": (260, 280, 300),
    "eccentricity_mm": (8, 9, 10),
    "bush_angle_deg": (60, 65, 70, 75),
    "first_lift_mm": (1, 1.5, 2),
    "main_lift_mm": (6, 7, 8),
    "main_lift_span_deg": (35, 40, 45, 50),
}


def suitable(machine: CylinderDrive) -> bool:
    """A sound design with a sloping feed table, and two tilts that lie well apart."""
    middle = degrees(machine.start_tilt) + machine.bush_angle_deg / 2
    sloping = 120 < degrees(machine.feed_angle) < 180
    return middle < -10 and sloping and not machine.warnings()


def problem(machine: CylinderDrive) -> Problem:
    """Work the problem as a student would, from the sheet's values alone."""
    r, rod, e = machine.crank_mm, machine.rod_ratio, machine.offset_ratio
    i, d3, d4 = (
        machine.rolling_gear_ratio,
        machine.wheel_diameter_mm,
        machine.ring_diameter_mm,
    )
    a, alpha = machine.eccentricity_mm, radians(machine.bush_angle_deg)
    h1, lift = machine.first_lift_mm, machine.first_lift_mm + machine.main_lift_mm
    omega = tau * machine.sheets_per_hour / 3600

    stroke = i * r * (sqrt((rod + 1) ** 2 - e**2) - sqrt((rod - 1) ** 2 - e**2))
    d5 = d4 - 2 * a
    d6 = d3 * d5 / d4
    tilt = -acos(lift / (2 * a * sin(alpha / 2))) - alpha / 2
    between = asin(sin(tilt) + h1 / a)
    main = tilt + alpha - between
    sense, sign, way = (
        (-1, "−", "returns") if machine.bush_with_wheel else (1, "", "prints")
    )
    extra = sense * a * alpha * d6 / d5
    slot = 2 * (stroke + extra) / d6 - 2 * stroke / d3
    time = radians(machine.main_lift_span_deg) / omega
    added = tau * a * main * d6 / d5 / time**2 / 1000
    lean = asin(e / (rod + 1))
    bed = i * r * omega**2 * (1 + 1 / rod) / cos(lean) / 1000

    steps = (
        Step(
            "bed_stroke_mm",
            "Find the stroke S of the bed.",
            f"S = i_c·r·(√((λ + 1)² − ε²) − √((λ − 1)² − ε²)) = {i:g}·{r:g}·"
            f"(√({rod + 1:g}² − {e:g}²) − √({rod - 1:g}² − {e:g}²))",
            stroke, "mm",
        ),
        Step(
            "cylinder_diameter_mm",
            "Find the diameter D₆ at which the cylinder's surface keeps pace with the bed.",
            f"D₅ = D₄ − 2A = {d5:g} mm; D₆ = D₃·D₅/D₄ = {d3:g}·{d5:g}/{d4:g}",
            d6, "mm",
        ),
        Step(
            "start_tilt_deg",
            "Find the eccentric's angle β₀ above the horizontal while the press prints. "
            "Of the two solutions, take the lower.",
            f"β₀ = −α/2 − arccos((h₁ + h₂)/(2A·sin(α/2))) = −{degrees(alpha / 2):g}° − "
            f"arccos({lift:g}/({2 * a:g}·sin {degrees(alpha / 2):g}°))",
            degrees(tilt), "°",
        ),
        Step(
            "main_turn_deg",
            "Through what angle α₂ does the bush turn in the main lift?",
            f"The first lift ends at arcsin(sin β₀ + h₁/A) = arcsin({sin(tilt):.4f} + "
            f"{h1:g}/{a:g}) = {degrees(between):.2f}°; α₂ = β₀ + α − that = "
            f"{degrees(tilt):.2f}° + {degrees(alpha):g}° − ({degrees(between):.2f}°)",
            degrees(main), "°",
        ),
        Step(
            "extra_travel_mm",
            "Find the extra travel s_d that the lowering gives the cylinder's surface. "
            "The way it turns to print is positive.",
            f"s_d = {sign}A·α·D₆/D₅ = {sign}{a:g}·{alpha:.4f}·{d6:.2f}/{d5:g}",
            extra, "mm",
        ),
        Step(
            "slot_estimate_deg",
            "Estimate the arc γ of the slot: how much further the cylinder turns than the "
            "wheel in the printing stroke. Count the lowering, but neither lift.",
            f"γ = (S + s_d)/R₆ − S/R₃ = {stroke + extra:.2f}/{d6 / 2:.3f} − "
            f"{stroke:.2f}/{d3 / 2:g} = {slot:.4f} rad",
            degrees(slot), "°",
        ),
        Step(
            "main_lift_acceleration_m_s2",
            "Find the peak acceleration that the main lift adds along the cylinder's surface.",
            f"ω = 2πn/3600 = {omega:.4f} rad/s; T = Φ₂/ω = {time:.5f} s; "
            f"W = C·A·α₂·(D₆/D₅)/T² = 2π·{a / 1000:g}·{main:.4f}·{d6 / d5:.4f}/{time:.5f}²",
            added, "m/s²",
        ),
        Step(
            "dead_centre_acceleration_m_s2",
            "For comparison, find the bed's acceleration at the outer dead centre.",
            f"ν = arcsin(ε/(λ + 1)) = {degrees(lean):.2f}°; W = i_c·r·ω²·(1 + 1/λ)/cos ν = "
            f"{i:g}·{r / 1000:g}·{omega:.4f}²·(1 + 1/{rod:g})/cos {degrees(lean):.2f}°",
            bed, "m/s²",
        ),
    )  # fmt: skip
    return Problem(
        title="The cylinder drive of a flatbed press",
        story=(
            "An offset slider-crank moves the axle of a stepped rolling gear, which drives "
            "the bed. The bed's rack 1 turns rim 3 of wheel 2, whose internal ring 4 turns "
            "pinion 5 on cylinder 6. The eccentric bush 7 lifts the cylinder in two stages "
            "during the return and lowers it early in the printing stroke. Each move follows "
            f"the cycloidal law. To lift, the bush turns as the wheel does when it {way}."
        ),
        given=tuple(CHOICES),
        steps=steps,
        hints=(
            "The eccentricity is also the centre distance of ring and pinion.",
            "The cycloidal law has C = 2π. Use radians wherever an angle multiplies a length.",
            "An offset slider-crank is at a dead centre when crank and rod are in line.",
            "At the outer dead centre the axle's acceleration, resolved along the rod, is "
            "r·ω²·(1 + 1/λ).",
        ),
    )
