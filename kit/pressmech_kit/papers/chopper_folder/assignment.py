"""The chopper folder's assignment: size a folder, and see whether its sheets clear."""

from collections.abc import Sequence

import numpy as np

from pressmech.machines.chopper_folder import ChopperFolder
from pressmech.text import phrase
from pressmech_kit.course.problem import Problem, Step, pose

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
_STEPS = (
    Step(
        "roller_diameter_mm",
        phrase("Find the rollers' diameter d."),
        ("d = Lₚ/C [mm]",),
    ),
    Step(
        "clearing_radius_mm",
        phrase(
            "The edge goes h₃ = C₂·Lₚ below the table. Find the carrier radius R that "
            "lifts it to the full h₁ above the table, φₙ after the bottom of the stroke."
        ),
        ("h₃ = C₂·Lₚ [mm]", "R = (h₁ + h₃)/(2·(1 − cos(φₙ))) [mm]"),
        phrase("From the bottom of the stroke the edge rises by 2R·(1 − cos φ)."),
    ),
    Step(
        "touch_angle_deg",
        phrase(
            "With that carrier, at what angle φ₀ before the bottom of the stroke does "
            "the edge touch the sheet? Give it without a sign."
        ),
        ("H = 2·R − h₃ [mm]", "φ₀ = arccos(H/(2·R)) [°]"),
        phrase(
            "The shaft is H above the table, so the edge touches the sheet when 2R·cos φ = H."
        ),
    ),
    Step(
        "left_on_table_mm",
        phrase(
            "By the paper's model, what length B₁ of each side of the sheet still lies "
            "on the table when the rollers bite?"
        ),
        ("B₁ = Lₚ/(2·c) − π·d/8 [mm]",),
        phrase("From half of the sheet's width, subtract an arc of 45° on a roller."),
    ),
    Step(
        "k4",
        phrase(
            "For what part k₄ of a cycle is the table busy? As the paper does, let "
            "the knife's push last for the angle φₙ."
        ),
        ("k₄ = k₁ + φₙ/360° + B₁/(π·d·u)",),
        phrase(
            "Add the parts of a cycle in which the sheet rests, is pushed and is drawn off."
        ),
    ),
    Step(
        "gap_mm",
        phrase("How far away is the next sheet when this one leaves the table?"),
        ("lₘᵢₙ = (0.5 − k₄)·Lₚ [mm]",),
        phrase(
            "The next sheet starts half a cut-off away, and moves one cut-off in a cycle."
        ),
    ),
    Step(
        "least_roller_turns",
        phrase("If u could take any value, at what u would that gap be zero?"),
        ("u₀ = B₁/(π·d·(0.5 − k₁ − φₙ/360°))",),
        phrase("Set k₄ = 0.5, and solve for u."),
    ),
)


def suitable(machine: ChopperFolder) -> bool:
    """By both models the sheets clear by 7 mm, and the blade misses sheet and rollers."""
    result, own = machine.summary(), machine.layout()
    tilt = np.linspace(0, own.contact, 200)
    above = machine.edge_gap_mm + 2 * own.carrier * (1 - np.cos(tilt))
    return bool(
        min(result["gap_mm"], result["traced_gap_mm"]) > 7
        and result["knife_gap_mm"] >= 0
        and (own.roller * np.tan(tilt / 2) <= above).all()
        and abs(result["depth_mm"] / own.depth - 1) <= 0.2
    )


def problem(machine: ChopperFolder) -> Problem:
    """The paper's method from the cut-off to the gap, with the carrier that clears."""
    symbols = ("Lₚ", "C", "c", "u", "k₁", "h₁", "φₙ", "C₂")
    return pose(
        machine,
        Problem(
            title=phrase("Size a chopper folder"),
            story=phrase(
                "A web press needs a chopper folder. Its sheets reach the table at the "
                "speed of the web. Each is half a cut-off long, and so is the space behind it. "
                "The carrier turns once for each sheet. Size the knife's "
                "drive, and check that each sheet is gone before the next arrives."
            ),
            given=dict(zip((*CHOICES, "depth_per_cutoff"), symbols, strict=True)),
            steps=_STEPS,
            hints=(
                phrase("The knife's edge is 2R·cos φ below the carrier's shaft."),
                phrase(
                    "The paper takes the sheet to wrap each roller by 45° at the bite."
                ),
                phrase(
                    "Keep five decimals of k₄: the gap is a small difference of large lengths."
                ),
            ),
        ),
    )
