"""An individual problem on the swing gripper's cycle."""

from collections.abc import Sequence
from math import pi, radians
from typing import Any

from pressmech import laws
from pressmech.machines.swing_gripper import SwingGripper
from pressmech_kit.course.problem import Problem, Step

__all__: list[str] = []

CHOICES: dict[str, Sequence[Any]] = {
    "transfer_angle_deg": (28, 30, 32, 34, 36, 38, 40, 42, 45),
    "radius_ratio": (0.75, 0.8, 0.9, 1.1, 1.2, 1.25),
    "run_up_law": laws.names(1),
    "run_out_law": laws.names(2),
    "arm_radius_mm": (150, 180, 200, 240),
    "sheets_per_hour": (6000, 7500, 9000),
}
_WANTED_DWELL = 100


def suitable(machine: SwingGripper) -> bool:
    """The dwell lies in the range that the paper cites, and nothing calls for a warning."""
    return 25 <= machine.summary()["dwell_deg"] <= 80 and not machine.warnings()


def problem(machine: SwingGripper) -> Problem:
    up, out = laws.get(machine.run_up_law), laws.get(machine.run_out_law)
    b1, c1 = f"{up.peak_velocity:.4f}", f"{up.peak_acceleration:.4f}"
    b2, c2 = f"{out.peak_velocity:.4f}", f"{out.peak_acceleration:.4f}"
    g1, i = machine.transfer_angle_deg, machine.radius_ratio
    result = machine.summary()
    g2, dwell = result["overrun_deg"], result["dwell_deg"]
    f1, f2 = result["run_up_deg"], result["run_out_deg"]
    peak, rate = result["peak_acceleration_invariant"], machine.sheets_per_hour
    return Problem(
        title="The cycle of a swing gripper",
        story=(
            "A swing gripper takes a sheet from rest on the feed table. After turning "
            "through γ₁ it has the surface speed of the impression cylinder, and hands the "
            "sheet over. It then slows to a stop, returns by the same motion played "
            "backwards, and dwells until the cylinder has made one turn. The run-up is the "
            f"first half of a law with B₁ = {b1} and C₁ = {c1}. The run-out is the second "
            f"half of a law with B₂ = {b2} and C₂ = {c2}. Both have the same peak "
            "acceleration. Treat the arm as rigid."
        ),
        given=tuple(CHOICES),
        steps=(
            Step(
                "run_up_deg",
                "Through what angle φ₁ does the cylinder turn during the run-up?",
                f"φ₁ = i·B₁·γ₁ = {i:g} × {b1} × {g1:g}°",
                f1,
                "°",
            ),
            Step(
                "overrun_deg",
                "Through what further angle γ₂ does the arm turn after the hand-over?",
                f"γ₂ = γ₁·C₂·B₁²/(C₁·B₂²) = {g1:g}° × {c2} × {b1}² / ({c1} × {b2}²)",
                g2,
                "°",
            ),
            Step(
                "run_out_deg",
                "Through what angle φ₂ does the cylinder turn during the run-out?",
                f"φ₂ = i·B₂·γ₂ = {i:g} × {b2} × {g2:.3f}°",
                f2,
                "°",
            ),
            Step(
                "dwell_deg",
                "Through what angle does the cylinder turn while the arm dwells?",
                f"360° − 2(φ₁ + φ₂) = 360° − 2 × ({f1:.3f}° + {f2:.3f}°)",
                dwell,
                "°",
            ),
            Step(
                "dwell_ms",
                "How long does the dwell last?",
                f"(dwell/360°) × (time of one turn) = ({dwell:.3f}/360) × 3600000/{rate:g}",
                dwell / 360 * 3.6e6 / rate,
                "ms",
            ),
            Step(
                "peak_acceleration_invariant",
                "What is the peak of the arm's acceleration invariant γ″?",
                f"C₁·γ₁/(2φ₁²), in radians = {c1} × {radians(g1):.5f} / "
                f"(2 × {radians(f1):.5f}²)",
                peak,
                "",
            ),
            Step(
                "peak_acceleration_m_s2",
                "What is the peak tangential acceleration of the grippers?",
                f"γ″·ω²·R_g = {peak:.4f} × {2 * pi * rate / 3600:.4f}² × "
                f"{machine.arm_radius_mm / 1000:g}",
                result["peak_acceleration_m_s2"],
                "m/s²",
            ),
            Step(
                "new_transfer_angle_deg",
                f"With the same laws and i, what γ₁ would give a dwell of {_WANTED_DWELL}°?",
                f"The strokes grow in step with γ₁, so {g1:g}° × (360 − {_WANTED_DWELL}) / "
                f"(360 − {dwell:.3f})",
                g1 * (360 - _WANTED_DWELL) / (360 - dwell),
                "°",
            ),
        ),
        hints=(
            "Each section is half of a law, so the whole law has twice its angles.",
            "An acceleration invariant needs both of its angles in radians.",
        ),
    )
