"""The course project: design a trimmer's knife drive, from its dwell to its drawing."""

from collections.abc import Sequence

import numpy as np

from pressmech.machines.knife_drive import KnifeDrive
from pressmech.text import phrase
from pressmech_kit.course.problem import Fact, Problem, Step, pose
from pressmech_kit.papers.knife_drive import assignment

__all__: list[str] = []

CHOICES: dict[str, Sequence[float]] = {
    "slots": range(4, 9),
    "crank_mm": range(34, 78),
    "rod_mm": range(200, 401, 10),
    "cycles_per_minute": range(20, 46),
    "knife_mass_kg": range(30, 61, 5),
    "cutting_force_n": range(7000, 20001, 500),  # more than the knife's inertia force
    "pile_mm": range(60, 131, 5),
    "centres_mm": range(240, 481, 10),  # large enough for a pin that bears its force
    "speed_fluctuation": (0.05, 0.08, 0.1, 0.12),
    "crank_inertia_kg_m2": (0,),
    "wheel_inertia_kg_m2": (0,),
}
ASKED = range(-14, -3)  # at each of these the knife is in the pile

_CHOICE = phrase("Stage 1. Choose the drive")
_KINEMATICS = phrase("Stage 2. Kinematics")
_FORCES = phrase("Stage 3. Forces")
_FLYWHEEL = phrase("Stage 4. The flywheel")
_DRAWING = phrase("Stage 5. The drawing")
_TASKS = {
    _CHOICE: phrase(
        "Explain what more slots do to the knife's acceleration at the bottom of the stroke, and to the gears."
    ),
    _KINEMATICS: phrase(
        "Make a table of s, v and w for each degree of the driver's angle φ, from the pin's entry to its exit. Plot them over one cycle."
    ),
    _FORCES: phrase(
        "Add the driver's torque T and the force Q on the pin to your table. Plot T over one cycle. Mark where the knife enters the pile."
    ),
    _FLYWHEEL: phrase(
        "Plot the energy E: the driver's work since the pin's entry, less the work of the mean torque. Mark its greatest and least values."
    ),
    _DRAWING: phrase(
        "Draw the whole drive to scale, at the angle ψ. Draw the Geneva wheel with its dimensions. Choose the pin's diameter yourself."
    ),
}
_CHECKS = {
    _CHOICE: phrase(
        "More slots make θ′ = Z/(λ − 1) smaller, and the acceleration at the bottom is proportional to its square. The gears need the larger ratio Z."
    ),
    _KINEMATICS: phrase(
        "The speed is zero at the entry, at the bottom and at the exit. The acceleration is upwards at the bottom. All three curves are zero in the dwell."
    ),
    _FORCES: phrase(
        "The torque jumps up as the knife enters the pile. It is zero at the bottom and in the dwell."
    ),
    _FLYWHEEL: phrase(
        "E is zero at both ends of the cycle, and falls along a straight line in the dwell."
    ),
    _DRAWING: phrase(
        "The pin enters along a slot. The slot is deeper than the pin's travel by at least the pin's radius. The wheel's gear has Z times the diameter of the crank's gear."
    ),
}
_FROM_TABLE = 0.03  # a table in steps of 1° finds a peak or an integral to within this


def suitable(machine: KnifeDrive) -> bool:
    """As for the assignment, with a knife that rests a little above the pile."""
    return 5 <= 2 * machine.crank_mm - machine.pile_mm <= 25 and assignment.suitable(
        machine
    )


def problem(machine: KnifeDrive, asked: float = -10) -> Problem:
    z, result = machine.slots, machine.summary()
    # Halfway between the dwells of this wheel and of the one with a slot more.
    needed = round((1 + 1 / z + 1 / (z + 1)) * 30000 / machine.cycles_per_minute, -1)
    end = np.degrees(machine.working_angle)
    angle = np.radians(np.union1d(np.arange(0, end, 10), np.round([end / 2, end], 9)))
    knife, omega = machine.knife(angle), machine.omega
    return pose(
        machine,
        Problem(
            title=phrase("Course project on a trimmer's knife drive"),
            story=phrase(
                "Design the drive of a trimmer's knife. A driver turns steadily and steps a Geneva "
                "wheel with Z slots. Gears of ratio Z turn each step into one turn of a crank, which "
                "pulls the knife down through the pile and pushes it back up. Hand in the five stages in order."
            ),
            given={
                "cycles_per_minute": "n",
                "pile_mm": "h",
                "rod_mm": "l",
                "knife_mass_kg": "m",
                "cutting_force_n": "F",
                "centres_mm": "a",
                "speed_fluctuation": "δ",
            },
            facts=(
                Fact(
                    "needed_dwell_ms",
                    "t₀",
                    phrase("The time needed to change piles"),
                    needed,
                ),
                Fact(
                    "clearance_mm",
                    "c",
                    phrase("The gap between the resting knife and the pile"),
                    2 * machine.crank_mm - machine.pile_mm,
                ),
                assignment.instant(asked),
            ),
            steps=_steps(result),
            hints=(
                phrase(
                    "Travel, speed and acceleration are positive downwards. The stroke ends at the bottom of the pile."
                ),
                phrase(
                    "The force F is constant, and acts only while the knife moves down in the pile."
                ),
                phrase(
                    "Take g = 9.81 m/s². Leave out friction, and the masses of all parts but the knife and slider."
                ),
            ),
            tasks=_TASKS,
            checks=_CHECKS,
            table={
                phrase("φ, °"): np.degrees(angle).tolist(),
                phrase("s, mm"): knife.position.tolist(),
                phrase("v, m/s"): (knife.velocity * omega / 1000).tolist(),
                phrase("w, m/s²"): (knife.acceleration * omega**2 / 1000).tolist(),
                phrase("T, N·m"): machine.torque(angle).tolist(),
                phrase("E, J"): (
                    machine.work(angle) - result["mean_torque_n_m"] * angle
                ).tolist(),
            },
        ),
    )


def _steps(result: dict[str, float]) -> tuple[Step, ...]:
    def tabled(key: str, question: str, symbol: str, method: str) -> Step:
        """An answer that has no short formula, and comes from the machine's results."""
        step = Step(key, question, (), method, _FROM_TABLE)
        return step._replace(working=(f"{symbol} = {result[key]:.6f} [{step.unit}]",))

    crank, *motion = assignment.MOTION
    return (
        Step(
            "slots",
            phrase(
                "What is the greatest number of slots Z that lets the knife rest for t₀?"
            ),
            ("Z = floor(1/(t₀·n/60000 − 1/2))",),
            phrase("The dwell is 1/2 + 1/Z of a cycle. Solve for Z, and round down."),
            margin=0,
            stage=_CHOICE,
        ),
        assignment.DWELL,
        Step(
            "crank_mm",
            phrase("What is the crank's radius r₂?"),
            ("r₂ = (h + c)/2 [mm]",),
            phrase("The stroke is twice the crank's radius."),
        ),
        crank._replace(stage=_KINEMATICS),
        *motion,
        Step(
            "acceleration_m_s2",
            phrase(
                "What is the knife's acceleration w at that instant, with its sign?"
            ),
            (
                "γ″ = −λ·(λ² − 1)·sin(ψ)/(λ² − 2·λ·cos(ψ) + 1)²",
                "A₁ = cos(θ) − sin(θ)·tan(ν) + r₂·(cos(θ))²/(l·(cos(ν))³)",
                "w = (A₁·(Z·γ′)² + V₁·Z·γ″)·r₂·ω²/1000 [m/s²]",
            ),
            phrase("For an acceleration the chain rule has two terms."),
        ),
        Step(
            "torque_n_m",
            phrase(
                "At that instant the knife is in the pile. What torque T does the driver need?"
            ),
            ("P = F + m·(w − 9.81) [N]", "T = P·v/ω [N·m]"),
            phrase(
                "The rod pulls the knife down with the force P. With no losses, T·ω = P·v."
            ),
            stage=_FORCES,
        ),
        Step(
            "pin_force_n",
            phrase("With what force does the pin press on the slot at that instant?"),
            ("ρ = a·√(λ² − 2·λ·cos(ψ) + 1)/λ [mm]", "Q = 1000·T/(γ′·ρ) [N]"),
            phrase(
                "The torque on the wheel is T/γ′, and the pin is ρ from the wheel's axis."
            ),
        ),
        tabled(
            "peak_torque_n_m",
            phrase("From your table, what is the greatest torque on the driver?"),
            "T_{max}",
            phrase("Take the largest size of T in the cycle."),
        ),
        tabled(
            "peak_pin_force_n",
            phrase("From your table, what is the greatest force on the pin?"),
            "Q_{max}",
            phrase("Find Q for each row, and take the largest size."),
        ),
        Step(
            "mean_power_w",
            phrase("What mean power does the driver need?"),
            ("N = F·h/1000·n/60 [W]",),
            phrase("Over a whole cycle only the cut takes work."),
            stage=_FLYWHEEL,
        ),
        tabled(
            "rms_torque_n_m",
            phrase("What is the RMS torque over the whole cycle?"),
            "T_{rms}",
            phrase(
                "Take the mean of T² over 360°, the dwell included, and then its root."
            ),
        ),
        tabled(
            "energy_swing_j",
            phrase(
                "The motor gives the mean torque. What is the swing ΔE of the energy?"
            ),
            "ΔE",
            phrase("Subtract the least value of E from the greatest."),
        ),
        Step(
            "flywheel_kg_m2",
            phrase(
                "What inertia J on the driver's shaft keeps the fluctuation of its speed to δ?"
            ),
            ("J = ΔE/(δ·ω²) [kg·m²]",),
            margin=_FROM_TABLE,
        ),
        Step(
            "driver_arm_mm",
            phrase("How long is the driver's arm r₁?"),
            ("r₁ = a·sin(180°/Z) [mm]",),
            phrase("As the pin enters, the arm is at right angles to the slot."),
            stage=_DRAWING,
        ),
        Step(
            "wheel_radius_mm",
            phrase(
                "How far is the pin's centre from the wheel's axis as it enters a slot?"
            ),
            ("R = a·cos(180°/Z) [mm]",),
        ),
        Step(
            "pin_travel_mm",
            phrase("How far does the pin's centre move into the slot?"),
            ("b = R − (a − r₁) [mm]",),
            phrase("On the line of centres the pin is a − r₁ from the wheel's axis."),
        ),
    )
