"""An assignment on the fan: the first pitch from the four-bar, and the chain for it."""

from collections.abc import Iterator, Sequence
from itertools import product

from pressmech.machines.fan_delivery import FanDelivery
from pressmech.text import phrase
from pressmech_kit.course.problem import Fact, Problem, Step, pose

__all__: list[str] = []

CHOICES: dict[str, Sequence[float]] = {
    "blades": (10, 12, 14, 16),
    "root_radius_mm": (115, 120, 125, 130),
    "root_angle_deg": (38, 40, 42, 44),
    "arc_a_radius_mm": (100, 110, 120, 130),
    "stop_offset_mm": (40, 45, 50, 55),
    "stop_join_mm": (170, 180, 190),
    "stop_radius_mm": (240, 260, 280, 300),
    # The answers do not depend on these, so that varying them would make no new problem.
    "arc_a_length_mm": (80,),
    "arc_b_radius_mm": (170,),
    "arc_b_length_mm": (70,),
    "straight_length_mm": (90,),
    "stop_convex": (False,),
    "copies_per_hour": (30000,),
}
_GIVEN = {
    "blades": "N",
    "root_radius_mm": "ρ₀",
    "root_angle_deg": "γ₀",
    "arc_a_radius_mm": "R₁",
    "stop_offset_mm": "c",
    "stop_join_mm": "xⱼ",
    "stop_radius_mm": "R₃",
    "copies_per_hour": "n",
}
_STEPS = (
    Step(
        "crank_mm",
        phrase("How long is the four-bar's crank, r = OO₁?"),
        ("r = √(ρ₀² + R₁² − 2·ρ₀·R₁·sin(γ₀)) [mm]",),
        phrase("Use the cosine rule in the triangle OKO₁."),
    ),
    Step(
        "beta_deg",
        phrase("What is the acute angle β between OO₃ and the x axis?"),
        ("OO₃ = √(xⱼ² + (c + R₃)²) [mm]", "β = arctan((c + R₃)/xⱼ) [°]"),
        phrase("The centre O₃ is at x = xⱼ and y = −c − R₃."),
    ),
    Step(
        "first_x_mm",
        phrase("At φ = 0 the fold is at the blade's root. What is its x?"),
        (
            "∠KOO₃ = arccos((ρ₀² + OO₃² − R₃²)/(2·ρ₀·OO₃)) [°]",
            "x₀ = ρ₀·cos(∠KOO₃ − β) [mm]",
        ),
        phrase("Use the cosine rule in the triangle OKO₃."),
    ),
    Step(
        "crank_angle_deg",
        phrase(
            "The fan turns through one blade's step τ. What is the crank's angle θ now, "
            "anticlockwise from OO₃? Give it between −180° and 180°."
        ),
        (
            "∠KOO₁ = arccos((ρ₀² + r² − R₁²)/(2·ρ₀·r)) [°]",
            "θ = ∠KOO₃ − ∠KOO₁ + 360°/N [°]",
        ),
        phrase("Find the crank's angle at φ = 0, and add the step."),
    ),
    Step(
        "alpha_deg",
        phrase("What is α in that position? Give it between 0° and 360°."),
        (
            "λ₁ = OO₃/r",
            "λ₂ = R₁/r",
            "λ₃ = R₃/r",
            "Δ = √(λ₁² + 1 − 2·λ₁·cos(θ))",
            "ψ = 180° − arctan(sin(θ)/(λ₁ − cos(θ))) [°]",
            "δ = arccos((λ₃² − λ₂² + Δ²)/(2·λ₃·Δ)) [°]",
            "α = ψ − δ + 180° − β [°]",
        ),
        phrase("The diagonal from O₃ to O₁ has the length Δ·r and the direction ψ."),
    ),
    Step(
        "pitch_mm",
        phrase("The next fold has just reached the stop. What is the pitch l₀?"),
        ("l₀ = xⱼ − R₃·cos(α) − x₀ [mm]",),
        phrase("The pitch is the difference between the x of the two folds."),
    ),
    Step(
        "sprocket_radius_mm",
        phrase(
            "A chain with lugs l₀ apart is driven from the fan's shaft, one lug to a "
            "blade. What pitch radius has its sprocket?"
        ),
        ("R = N·l₀/(2·π) [mm]",),
        phrase("One turn of the sprocket moves the chain by N pitches."),
    ),
    Step(
        "stream_speed_m_s",
        phrase("How fast does the chain run?"),
        ("v = l₀/1000·n/3600 [m/s]",),
    ),
)
_MORE_BLADES = _STEPS[3]._replace(
    question=phrase(
        "This and all later questions are about a fan with N₁ blades of the same shape. "
        "It turns through one blade's step τ. What is the crank's angle θ now, "
        "anticlockwise from OO₃? Give it between −180° and 180°."
    )
)
_GEARED = _STEPS[6]._replace(
    question=phrase(
        "A chain with lugs l₀ apart moves by one lug for each blade. Gears turn its "
        "sprocket i times for each turn of the fan. What pitch radius has the sprocket?"
    ),
    working=("R = N·l₀/(2·π·i) [mm]",),
    method=phrase(
        "In i turns, the sprocket moves the chain by one pitch for each blade."
    ),
)


def suitable(machine: FanDelivery) -> bool:
    """True if the first pitch lies within one four-bar, and a chain is worth fitting."""
    if machine.stop_convex or machine.sections()["ad"][1] <= machine.step:
        return False
    first, last = machine.pitch([machine.step, machine.leaving_angle])
    return bool(30 <= first <= 70 and last >= 1.1 * first)


def problem(machine: FanDelivery) -> Problem:
    """Find l₀ by the paper's formula for α, and size the chain's sprocket."""
    return pose(
        machine,
        Problem(
            title=phrase("The pitch of a fan delivery"),
            story=phrase(
                "A fan turns anticlockwise about O, and a fixed stop strips the folded "
                "copies from its blades. The x axis runs down from O, and y to the right. "
                "The stop's straight part lies along y = −c. Its arc, of radius R₃, joins "
                "that part smoothly at x = xⱼ, and has its centre O₃ on the side away from O. "
                "A blade starts at radius ρ₀, at γ₀ clockwise from the outward radius, and "
                "bends clockwise on an arc of radius R₁ about O₁. Throughout this problem "
                "the fold K is where these two arcs cross. The fan's angle φ is 0 in the "
                "drawing, where the fold has just reached the stop."
            ),
            given=_GIVEN,
            steps=_STEPS,
            hints=(
                phrase("At the root, the angle between KO and KO₁ is 90° − γ₀."),
                phrase("O₁ lies clockwise of OK, and O₃ does too. θ may be negative."),
                phrase(
                    "α is the direction from K to O₃, anticlockwise from x. Use the chapter's "
                    "corrected formula with σ = −1, and keep three decimals of a degree."
                ),
            ),
        ),
    )


def other_problems(machine: FanDelivery) -> Iterator[Problem]:
    """N·l₀ is nearly the same for every fan, so gears change the sprocket. Blades change l₀."""
    usual = problem(machine)
    # More blades make the step shorter, so it still lies within the first four-bar.
    for more, turns in product(range(5), (2, 1.5, 1.25, 2.5)):
        steps = [*_STEPS[:6], _GEARED, _STEPS[7]]
        meaning = phrase("Turns of the sprocket for one turn of the fan")
        facts = [Fact("sprocket_turns", "i", meaning, turns)]
        if more:
            steps[3] = _MORE_BLADES
            steps = [
                x._replace(working=tuple(line.replace("N", "N₁") for line in x.working))
                for x in steps
            ]
            meaning = phrase("Blades of the fan from question 4 on")
            facts.append(Fact("other_blades", "N₁", meaning, machine.blades + more))
        yield pose(machine, usual._replace(steps=tuple(steps), facts=tuple(facts)))
