"""The chopper folder's assignment: size a folder, and see whether its sheets clear."""

import math
from collections.abc import Sequence

from pressmech.machines.chopper_folder import ChopperFolder
from pressmech_kit.course.problem import Problem, Step

__all__: list[str] = []

CHOICES: dict[str, Sequence[float]] = {
    "cutoff_mm": range(420, 611, 10),
    "cutoff_per_diameter": (5.5, 5.6, 5.7, 5.8, 5.9, 6.0),
    "cutoff_per_width": (1.24, 1.26, 1.28, 1.3, 1.32),
    "roller_turns": (2, 3),
    "settle_fraction": (0.04, 0.05, 0.06),
    "clearance_mm": (8, 10, 12),
    "clearing_angle_deg": (42, 45, 48),
}


def suitable(machine: ChopperFolder) -> bool:
    """A folder that works by both models, and draws no warning."""
    return not machine.warnings()


def problem(machine: ChopperFolder) -> Problem:
    """The paper's method from the cut-off to the gap, with the carrier that clears."""
    result = machine.summary()
    cutoff, turns = machine.cutoff_mm, machine.roller_turns
    settle, angle = machine.settle_fraction, machine.clearing_angle_deg
    d, depth = result["roller_diameter_mm"], result["depth_mm"]
    carrier, left = result["clearing_radius_mm"], result["k3"] * cutoff
    height = 2 * carrier - depth
    steps = (
        Step(
            "roller_diameter_mm",
            "Find the rollers' diameter d.",
            f"d = Lₚ / C = {cutoff:g} / {machine.cutoff_per_diameter:g}",
            d,
            "mm",
        ),
        Step(
            "clearing_radius_mm",
            "The edge goes h₃ = C₂·Lₚ below the table. Find the carrier radius R that "
            "lifts it to the full h₁ above the table, φₙ after the bottom of the stroke.",
            f"h₃ = {machine.depth_per_cutoff:g} × {cutoff:g} = {depth:.2f} mm; "
            f"R = (h₁ + h₃) / (2(1 − cos φₙ)) = ({machine.clearance_mm:g} + "
            f"{depth:.2f}) / (2(1 − cos {angle:g}°))",
            carrier,
            "mm",
        ),
        Step(
            "touch_angle_deg",
            "With that carrier, at what angle φ₀ before the bottom of the stroke does "
            "the edge touch the sheet?",
            f"H = 2R − h₃ = {height:.2f} mm; "
            f"φ₀ = arccos(H / 2R) = arccos({height:.2f} / {2 * carrier:.2f})",
            math.degrees(math.acos(height / (2 * carrier))),
            "°",
        ),
        Step(
            "left_on_table_mm",
            "By the paper's model, what length B₁ of each side of the sheet still lies "
            "on the table when the rollers bite?",
            f"B₁ = Lₚ / 2c − π·d / 8 = {cutoff:g} / (2 × {machine.cutoff_per_width:g}) "
            f"− π × {d:.2f} / 8",
            left,
            "mm",
        ),
        Step(
            "k4",
            "For what part k₄ of a cycle is the table busy? As the paper does, let "
            "the knife's push last for the angle φₙ.",
            f"k₄ = k₁ + φₙ / 360° + B₁ / (π·d·u) = {settle:g} + {angle:g} / 360 + "
            f"{left:.2f} / (π × {d:.2f} × {turns:g})",
            result["k4"],
            "",
        ),
        Step(
            "gap_mm",
            "How far away is the next sheet when this one leaves the table?",
            f"lₘᵢₙ = (0.5 − k₄)·Lₚ = (0.5 − {result['k4']:.5f}) × {cutoff:g}",
            result["gap_mm"],
            "mm",
        ),
        Step(
            "least_roller_turns",
            "If u could take any value, at what u would that gap be zero?",
            f"u = B₁ / (π·d·(0.5 − k₁ − φₙ / 360°)) = {left:.2f} / "
            f"(π × {d:.2f} × (0.5 − {settle:g} − {angle:g} / 360))",
            result["least_roller_turns"],
            "",
        ),
    )
    return Problem(
        title="Size a chopper folder",
        story="A web press needs a chopper folder. Its sheets reach the table at the "
        "speed of the web. Each is half a cut-off long, and the space behind it is "
        "as long again. The carrier turns once for each sheet. Size the knife's "
        "drive, and check that each sheet is gone before the next arrives.",
        given=(*CHOICES, "depth_per_cutoff"),
        steps=steps,
        hints=(
            "The knife's edge is 2R·cos φ below the carrier's shaft.",
            "The paper takes the sheet to wrap each roller by 45° at the bite.",
            "Keep five decimals of k₄: the gap is a small difference of large lengths.",
        ),
    )
