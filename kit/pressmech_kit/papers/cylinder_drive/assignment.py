"""An individual problem on the flatbed press: size the cylinder and find what its lift adds."""

from collections.abc import Hashable, Iterator, Sequence
from math import asin, cos, degrees, radians
from typing import Any

from pressmech.machines.cylinder_drive import CylinderDrive
from pressmech.text import phrase
from pressmech_kit.course.problem import Fact, Problem, Step, pose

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
_SYMBOLS = ("r", "λ", "ε", "i_c", "n", "D₃", "D₄", "A", "α", "h₁", "h₂", "Φ₂")
_STORY = phrase(
    "An offset slider-crank moves the axle of a stepped rolling gear, which drives "
    "the bed. The bed's rack 1 turns rim 3 of wheel 2, whose internal ring 4 turns "
    "pinion 5 on cylinder 6. The eccentric bush 7 lifts the cylinder in two stages "
    "during the return and lowers it early in the printing stroke. Each move follows "
    "the cycloidal law, С₀."
)
_SENSE = {
    True: phrase("To lift, the bush turns as the wheel does when it returns."),
    False: phrase("To lift, the bush turns as the wheel does when it prints."),
}


def suitable(machine: CylinderDrive) -> bool:
    """A sloping feed table, two tilts well apart, whole teeth, and moves that do no harm."""
    middle = degrees(machine.start_tilt) + machine.bush_angle_deg / 2
    if not (middle < -10 and 120 < degrees(machine.feed_angle) < 180):
        return False
    for name, (opens, closes) in machine.windows().items():
        move = machine.moves[name]
        if move.start < opens - 1e-9 or move.start + move.span > closes + 1e-9:
            return False
    result = machine.summary()
    ring, pinion = result["ring_teeth"], result["pinion_teeth"]
    rise = result["peak_acceleration_m_s2"] / result["bed_peak_acceleration_m_s2"] - 1
    whole = all(abs(teeth - round(teeth)) <= 1e-6 for teeth in (ring, pinion))
    return bool(rise <= 1e-3 and whole and ring - pinion >= 8 - 1e-6)


def identity(machine: CylinderDrive) -> Hashable:
    """Two drives of the bed count as one if they give the same motion, to four figures."""
    rod, stroke, radius = (
        machine.rod_ratio,
        machine.stroke_mm,
        machine.cylinder_radius_mm,
    )
    slot = stroke / radius - 2 * stroke / machine.wheel_diameter_mm
    slot -= machine.extra_ratio * radians(machine.bush_angle_deg)
    bed = machine.rolling_gear_ratio * machine.crank_mm * machine.omega**2 / 1000
    bed *= (1 + 1 / rod) / cos(asin(machine.offset_ratio / (rod + 1)))
    others = (getattr(machine, name) for name in list(CHOICES)[4:])
    return (*(f"{x:.4g}" for x in (stroke, degrees(slot), bed)), *others)


def problem(machine: CylinderDrive) -> Problem:
    sign = "−" if machine.bush_with_wheel else ""
    steps = (
        Step(
            "bed_stroke_mm",
            phrase("Find the stroke S of the bed."),
            ("S = i_c·r·(√((λ + 1)² − ε²) − √((λ − 1)² − ε²)) [mm]",),
            phrase("At each dead centre, crank and rod are in line."),
        ),
        Step(
            "cylinder_diameter_mm",
            phrase(
                "Find the diameter D₆ at which the cylinder's surface has the speed of the bed."
            ),
            ("D₅ = D₄ − 2·A [mm]", "D₆ = D₃·D₅/D₄ [mm]"),
            phrase("The centre distance of ring and pinion is the eccentricity."),
        ),
        Step(
            "start_tilt_deg",
            phrase(
                "Find the eccentric's angle β₀ above the horizontal while the press prints. "
                "Of the two solutions, take the lower. Give it between −180° and 180°."
            ),
            ("β₀ = −α/2 − arccos((h₁ + h₂)/(2·A·sin(α/2))) [°]",),
            phrase("The whole lift is A·(sin(β₀ + α) − sin β₀) = h₁ + h₂."),
        ),
        Step(
            "main_turn_deg",
            phrase("Through what angle α₂ does the bush turn in the main lift?"),
            ("β₁ = arcsin(sin(β₀) + h₁/A) [°]", "α₂ = β₀ + α − β₁ [°]"),
            phrase(
                "The first lift ends at the angle β₁, and the main lift ends at β₀ + α."
            ),
        ),
        Step(
            "extra_travel_mm",
            phrase(
                "Find the extra travel s_d that the lowering gives the cylinder's surface. "
                "The way it turns to print is positive."
            ),
            (f"s_d = {sign}A·(α·π/180°)·D₆/D₅ [mm]",),
            phrase("With the wheel held, the pinion rolls inside the ring."),
        ),
        Step(
            "slot_estimate_deg",
            phrase(
                "Estimate the arc γ of the slot: how much further the cylinder turns than the "
                "wheel in the printing stroke. Count the lowering, but neither lift."
            ),
            ("γ = (2·(S + s_d)/D₆ − 2·S/D₃)·180°/π [°]",),
            phrase("Each angle is a travel divided by a radius."),
        ),
        Step(
            "main_lift_acceleration_m_s2",
            phrase(
                "Find the peak acceleration that the main lift adds along the cylinder's surface. Give it without a sign."
            ),
            (
                "ω = 2·π·n/3600 [rad/s]",
                "T = 1000·(Φ₂·π/180°)/ω [ms]",
                "s₂ = A·(α₂·π/180°)·D₆/D₅ [mm]",
                "W₂ = 2·π·s₂·1000/T² [m/s²]",
            ),
            phrase("The surface moves by s₂ in the time T, and the law has C = 2π."),
        ),
        Step(
            "dead_centre_acceleration_m_s2",
            phrase(
                "For comparison, find the bed's acceleration at the outer dead centre. Give it without a sign."
            ),
            (
                "ν = arcsin(ε/(λ + 1)) [°]",
                "W = i_c·r·ω²·(1 + 1/λ)/(1000·cos(ν)) [m/s²]",
            ),
            phrase("There the rod leans by the angle ν from the axle's path."),
        ),
    )
    return pose(
        machine,
        Problem(
            title=phrase("The cylinder drive of a flatbed press"),
            story=f"{_STORY}\n\n{_SENSE[machine.bush_with_wheel]}",
            given=dict(zip(CHOICES, _SYMBOLS, strict=True)),
            steps=steps,
            hints=(
                phrase(
                    "The eccentricity is also the centre distance of ring and pinion."
                ),
                phrase(
                    "The cycloidal law has C = 2π. Use radians wherever an angle multiplies a length."
                ),
                phrase(
                    "An offset slider-crank is at a dead centre when crank and rod are in line."
                ),
                phrase(
                    "At the outer dead centre the axle's acceleration, resolved along the rod, is "
                    "r·ω²·(1 + 1/λ)."
                ),
            ),
        ),
    )


def other_problems(machine: CylinderDrive) -> Iterator[Problem]:
    """The strokes fall into a few close groups, so these ask about a shorter crank."""
    usual = problem(machine)
    first, *rest = usual.steps
    stroke = first._replace(
        question=phrase(
            "A design for a shorter sheet has the crank r₁, with the same λ and ε. Find the "
            "stroke S of its bed. Use this stroke in question 6, but the crank r in question 8."
        ),
        working=(first.working[0].replace("·r·", "·r₁·"),),
    )
    meaning = phrase("Radius of the crank for a shorter sheet")
    for less in range(15, 56, 10):
        crank = Fact("short_crank_mm", "r₁", meaning, machine.crank_mm - less)
        yield pose(machine, usual._replace(steps=(stroke, *rest), facts=(crank,)))
