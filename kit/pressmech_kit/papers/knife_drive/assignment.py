"""The knife drive's assignment: follow the motion from the driver to the knife."""

import math
from collections.abc import Sequence

from pressmech.linkages import geneva
from pressmech.machines.knife_drive import KnifeDrive
from pressmech_kit.course.problem import Problem, Step

__all__: list[str] = []

CHOICES: dict[str, Sequence[float]] = {
    "slots": (4, 5, 6, 8),
    "crank_mm": range(50, 91, 5),
    "rod_mm": range(240, 421, 20),
    "cycles_per_minute": range(20, 51, 5),
    "knife_mass_kg": range(30, 61, 10),
}


def suitable(machine: KnifeDrive) -> bool:
    """A rod of ordinary length, and a knife that stays under ten times gravity."""
    return (
        3.5 <= machine.rod_mm / machine.crank_mm <= 6
        and machine.summary()["peak_acceleration_m_s2"] < 100
    )


def problem(machine: KnifeDrive) -> Problem:
    """The chain rule at one instant of the cut, then the load at the bottom."""
    z, r, rod, omega = machine.slots, machine.crank_mm, machine.rod_mm, machine.omega
    ratio, middle = 1 / math.sin(math.pi / z), machine.working_angle / 2
    early = math.radians(10)
    wheel = geneva(middle - early, slots=z)
    gamma, rate = math.degrees(wheel.position), float(wheel.velocity)
    theta = z * gamma
    lean = math.degrees(math.asin(r / rod * math.sin(math.radians(theta))))
    knife = machine.knife(middle - early)
    bottom = -float(machine.knife(middle).acceleration) * omega**2 / 1000
    steps = (
        Step(
            "dwell_ms",
            "For how long does the knife rest in each cycle?",
            f"t = (1/2 + 1/Z) × 60 000 / n = (1/2 + 1/{z}) × 60 000 / "
            f"{machine.cycles_per_minute:g}",
            machine.summary()["dwell_ms"],
            "ms",
        ),
        Step(
            "crank_deg",
            "The driver's arm is 10° short of the line of centres. Through what angle θ "
            "has the crank turned from the top?",
            f"λ = 1 / sin(180° / {z}) = {ratio:.4f}; ψ = −10°; γ = 180° / Z + "
            f"arctan(sin ψ / (λ − cos ψ)) = {gamma:.3f}°; θ = Z·γ",
            theta,
            "°",
        ),
        Step(
            "travel_mm",
            "How far has the knife come down at that instant?",
            f"ν = arcsin({r:g} × sin {theta:.2f}° / {rod:g}) = {lean:.3f}°; "
            "s = r₂(1 − cos θ) + l(1 − cos ν)",
            float(knife.position),
            "mm",
        ),
        Step(
            "speed_m_s",
            "How fast is it moving?",
            f"γ′ = (λ cos ψ − 1) / (λ² − 2λ cos ψ + 1) = {rate:.4f}; "
            f"V₁ = sin θ + cos θ tan ν = {knife.velocity / (r * z * rate):.4f}; "
            f"ω = {omega:.4f} rad/s; v = V₁·Z·γ′·r₂·ω",
            float(knife.velocity) * omega / 1000,
            "m/s",
        ),
        Step(
            "bottom_acceleration_m_s2",
            "How large is its acceleration at the bottom of the stroke?",
            f"θ′ = Z / (λ − 1) = {z / (ratio - 1):.4f}; w = (1 − r₂ / l)·θ′²·r₂·ω² = "
            f"{1 - r / rod:.4f} × {z / (ratio - 1):.4f}² × {r / 1000:g} × {omega:.4f}²",
            bottom,
            "m/s²",
        ),
        Step(
            "rod_force_n",
            "Just after the bottom the cut is over. With what force does the rod push "
            "the knife up?",
            f"P = m(w + g) = {machine.knife_mass_kg:g} × ({bottom:.3f} + 9.81)",
            machine.knife_mass_kg * (bottom + 9.81),
            "N",
        ),
    )
    return Problem(
        title="Follow a trimmer's knife",
        story="A driver turns steadily and steps a Geneva wheel. Gears of ratio Z turn "
        "each step into one turn of a crank, which pulls the knife down and pushes it "
        "back up. Follow the motion from the driver to the knife.",
        given=tuple(CHOICES),
        steps=steps,
        hints=(
            "The pin enters each slot along the slot's own line.",
            "The line of centres joins the driver's shaft to the wheel's.",
            "Take g = 9.81 m/s², and leave out friction.",
        ),
    )
