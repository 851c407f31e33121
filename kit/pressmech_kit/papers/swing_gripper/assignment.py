"""An individual problem on the swing gripper's cycle."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pressmech import laws
from pressmech.machines.swing_gripper import SwingGripper
from pressmech.text import phrase
from pressmech_kit.course.problem import Fact, Problem, Step, pose

__all__: list[str] = []

CHOICES: dict[str, Sequence[Any]] = {
    "transfer_angle_deg": (28, 30, 32, 34, 36, 38, 40, 42, 45),
    "radius_ratio": (0.75, 0.8, 0.9, 1.1, 1.2, 1.25),
    "run_up_law": laws.names(1),
    "run_out_law": laws.names(2),
    "arm_radius_mm": (150, 180, 200, 240),
    "sheets_per_hour": (6000, 7500, 9000),
}
ASKED = range(85, 125)
_STEPS = (
    Step(
        "run_up_deg",
        phrase("Through what angle φ₁ does the cylinder turn during the run-up?"),
        ("φ₁ = i·B₁·γ₁ [°]",),
        phrase(
            "At the hand-over the grippers have the speed of the cylinder's surface."
        ),
    ),
    Step(
        "overrun_deg",
        phrase("Through what further angle γ₂ does the arm turn after the hand-over?"),
        ("γ₂ = γ₁·C₂·B₁²/(C₁·B₂²) [°]",),
        phrase("The run-up and the run-out have the same peak acceleration."),
    ),
    Step(
        "run_out_deg",
        phrase("Through what angle φ₂ does the cylinder turn during the run-out?"),
        ("φ₂ = i·B₂·γ₂ [°]",),
        phrase("The run-out starts at the speed of the hand-over."),
    ),
    Step(
        "dwell_deg",
        phrase("Through what angle does the cylinder turn while the arm dwells?"),
        ("φ_d = 360° − 2·(φ₁ + φ₂) [°]",),
        phrase("The return takes as long as the forward stroke."),
    ),
    Step(
        "dwell_ms",
        phrase("How long does the dwell last?"),
        ("t = φ_d/360°·3600000/n [ms]",),
        phrase("The cylinder makes one turn for each sheet."),
    ),
    Step(
        "peak_acceleration_invariant",
        phrase("What is the peak of the arm's acceleration invariant γ″?"),
        ("γ″ = C₁·(γ₁·π/180°)/(2·(φ₁·π/180°)²)",),
        phrase("The whole law has the angles 2γ₁ and 2φ₁. Both must be in radians."),
    ),
    Step(
        "peak_acceleration_m_s2",
        phrase("What is the peak tangential acceleration of the grippers?"),
        ("ω = 2·π·n/3600 [rad/s]", "w = γ″·ω²·R_g/1000 [m/s²]"),
    ),
    Step(
        "new_transfer_angle_deg",
        phrase("With the same laws and i, what γ₁ would give the dwell φ_d*?"),
        ("γ₁* = γ₁·(360° − φ_d*)/(360° − φ_d) [°]",),
        phrase("Both strokes are proportional to γ₁."),
    ),
)


def suitable(machine: SwingGripper) -> bool:
    """A dwell in the paper's range in which the arm settles, and a cam that can be built."""
    if not 25 <= np.degrees(machine.cycle.dwell) <= 80:
        return False
    result = machine.summary()
    return bool(
        result["dwell_deg"] >= result["least_dwell_deg"]
        and result["max_pressure_angle_deg"] <= 45
        and result["sector_ratio"] <= 6
        and np.hypot(*machine.outlines()["cam"].points.T).max()
        < result["cam_centres_mm"]
    )


def problem(machine: SwingGripper, asked: float = 100) -> Problem:
    up, out = laws.get(machine.run_up_law), laws.get(machine.run_out_law)
    return pose(
        machine,
        Problem(
            title=phrase("The cycle of a swing gripper"),
            story=phrase(
                "A swing gripper takes a sheet from rest on the feed table. After turning "
                "through γ₁ it has the surface speed of the impression cylinder, and hands the "
                "sheet over. It then slows to a stop, returns by the same motion "
                "backwards, and dwells until the cylinder has made one turn. The run-up is the "
                "first half of one law, and the run-out is the second "
                "half of another. Both have the same peak acceleration. Treat the arm as rigid."
            ),
            given=dict(zip(CHOICES, ("γ₁", "i", "", "", "R_g", "n"), strict=True)),
            facts=(
                Fact(
                    "b1", "B₁", phrase("The run-up law's peak speed"), up.peak_velocity
                ),
                Fact(
                    "c1",
                    "C₁",
                    phrase("The run-up law's peak acceleration"),
                    up.peak_acceleration,
                ),
                Fact(
                    "b2",
                    "B₂",
                    phrase("The run-out law's peak speed"),
                    out.peak_velocity,
                ),
                Fact(
                    "c2",
                    "C₂",
                    phrase("The run-out law's peak acceleration"),
                    out.peak_acceleration,
                ),
                Fact(
                    "wanted_dwell_deg",
                    "φ_d*",
                    phrase("The dwell wanted in the last question"),
                    asked,
                ),
            ),
            steps=_STEPS,
            hints=(
                phrase(
                    "Each section is half of a law, so the whole law has twice its angles."
                ),
                phrase(
                    "An acceleration invariant needs both of its angles in radians."
                ),
            ),
        ),
    )
