"""The knife drive's assignment: follow the motion from the driver to the knife."""

from collections.abc import Iterator, Sequence

import numpy as np

from pressmech.machines.knife_drive import KnifeDrive
from pressmech.motion import peak
from pressmech.text import phrase
from pressmech_kit.course.problem import Fact, Problem, Step, pose

__all__: list[str] = []

CHOICES: dict[str, Sequence[float]] = {
    "slots": (4, 5, 6, 8),
    "crank_mm": range(50, 91, 5),
    "rod_mm": range(240, 421, 20),
    "cycles_per_minute": range(20, 51, 5),
    "knife_mass_kg": range(30, 61, 10),
}
ASKED = range(-27, -3)

DWELL = Step(
    "dwell_ms",
    phrase("For how long does the knife rest in each cycle?"),
    ("t = (1/2 + 1/Z)·60000/n [ms]",),
    phrase("The pin is outside the slots for 1/2 + 1/Z of each turn."),
)
MOTION = (
    Step(
        "crank_deg",
        phrase(
            "The driver's arm is at the angle ψ. Through what angle θ has the crank turned from the top?"
        ),
        (
            "λ = 1/sin(180°/Z)",
            "γ = 180°/Z + arctan(sin(ψ)/(λ − cos(ψ))) [°]",
            "θ = Z·γ [°]",
        ),
        phrase(
            "The slot points at the pin, and the gears multiply the wheel's angle by Z."
        ),
    ),
    Step(
        "travel_mm",
        phrase("How far has the knife come down at that instant?"),
        ("ν = arcsin(r₂·sin(θ)/l) [°]", "s = r₂·(1 − cos(θ)) + l·(1 − cos(ν)) [mm]"),
        phrase("Find the rod's lean ν first."),
    ),
    Step(
        "speed_m_s",
        phrase("How fast is the knife moving at that instant?"),
        (
            "γ′ = (λ·cos(ψ) − 1)/(λ² − 2·λ·cos(ψ) + 1)",
            "V₁ = sin(θ) + cos(θ)·tan(ν)",
            "ω = π·n/30 [rad/s]",
            "v = V₁·Z·γ′·r₂·ω/1000 [m/s]",
        ),
        phrase(
            "By the chain rule, multiply the speed invariants of the slider-crank, the gears and the wheel."
        ),
    ),
)


def suitable(machine: KnifeDrive) -> bool:
    """A rod of ordinary length, and a knife that stays under ten times gravity."""
    if not 3.5 <= machine.rod_mm / machine.crank_mm <= 6:
        return False
    angle = np.linspace(0, machine.working_angle, 721)
    invariant = peak(lambda at: np.abs(machine.knife(at).acceleration), angle)
    return invariant * machine.omega**2 / 1000 < 100


def instant(angle: float) -> Fact:
    return Fact(
        "arm_angle_deg",
        "ψ",
        phrase("The driver's arm from the line of centres; negative before that line"),
        angle,
    )


def problem(machine: KnifeDrive, asked: float = -10) -> Problem:
    """The chain rule at one instant of the cut, then the load at the bottom."""
    steps = (
        DWELL,
        *MOTION,
        Step(
            "bottom_acceleration_m_s2",
            phrase(
                "How large is the knife's acceleration at the bottom of the stroke? Give it without a sign."
            ),
            ("θ′ = Z/(λ − 1)", "w = (1 − r₂/l)·θ′²·r₂·ω²/1000 [m/s²]"),
            phrase(
                "At the bottom ψ = 0 and θ = 180°, so V₁ = 0 and one term of the chain rule is left."
            ),
        ),
        Step(
            "rod_force_n",
            phrase(
                "Just after the bottom the cut is over. With what force does the rod push the knife up?"
            ),
            ("P = m·(w + 9.81) [N]",),
            phrase("The rod carries the knife's weight and also accelerates it."),
        ),
    )
    return pose(
        machine,
        Problem(
            title=phrase("Follow a trimmer's knife"),
            story=phrase(
                "A driver turns steadily and steps a Geneva wheel. Gears of ratio Z turn "
                "each step into one turn of a crank, which pulls the knife down and pushes it "
                "back up. Follow the motion from the driver to the knife."
            ),
            given=dict(zip(CHOICES, ("Z", "r₂", "l", "n", "m"), strict=True)),
            facts=(instant(asked),),
            steps=steps,
            hints=(
                phrase("The pin enters each slot along the slot's own line."),
                phrase("The line of centres joins the driver's shaft to the wheel's."),
                phrase("Take g = 9.81 m/s², and leave out friction."),
            ),
        ),
    )


def other_problems(machine: KnifeDrive, asked: float) -> Iterator[Problem]:
    """The dwell depends on Z and n alone, so this problem asks for it at another speed."""
    usual = problem(machine, asked)
    slow = Fact(
        "slow_cycles_per_minute",
        "n₁",
        phrase("Cuts a minute at the slow speed"),
        8 + asked % 12,
    )
    dwell = DWELL._replace(
        question=phrase(
            "For how long does the knife rest in each cycle at the slow speed n₁? All later questions are about the working speed n."
        ),
        working=("t = (1/2 + 1/Z)·60000/n₁ [ms]",),
    )
    steps, facts = (dwell, *usual.steps[1:]), (*usual.facts, slow)
    yield pose(machine, usual._replace(steps=steps, facts=facts))
