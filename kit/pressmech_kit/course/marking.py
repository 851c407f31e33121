"""Mark one student's answers, with credit for a right method on a wrong number."""

import math
from typing import Literal, NamedTuple

from pressmech.text import Message
from pressmech_kit.course.problem import Step, solve
from pressmech_kit.course.responses import Row

__all__: list[str] = []

Verdict = Literal["right", "follows", "wrong", "blank", "unread"]
EARNING: tuple[Verdict, ...] = ("right", "follows")
# Near a singular pose a wrong number widens the tolerance. This is as far as it may go.
_WIDEST = 0.04


class Mark(NamedTuple):
    """`verdicts` is by question's key, and is empty if the row could not be marked."""

    row: Row
    verdicts: dict[str, Verdict]

    @property
    def score(self) -> int | None:
        earned = sum(verdict in EARNING for verdict in self.verdicts.values())
        return earned if self.verdicts else None

    def questions(self, *verdicts: Verdict) -> list[int]:
        """The numbers of the questions with one of these verdicts."""
        return [n for n, x in enumerate(self.verdicts.values(), 1) if x in verdicts]


def mark(row: Row) -> Mark:
    if row.entry is None:
        return Mark(row, {})
    steps = row.entry.steps
    verdicts = {step.key: _against_key(step, row) for step in steps}
    if "wrong" in verdicts.values() and all(step.working for step in steps):
        # Zero and absurd sizes are no working: from them a row of like numbers follows.
        own = {key: x for key, x in row.answers.items() if x and 1e-9 < abs(x) < 1e9}
        erred = False
        for step, (value, room) in zip(
            steps, solve(steps, row.entry.known, own), strict=True
        ):
            room = min(room, max(step.tolerance, _WIDEST * abs(value)))
            if verdicts[step.key] == "wrong":
                if (
                    math.isfinite(value)
                    and abs(own.get(step.key, math.inf) - value) <= room
                ):
                    verdicts[step.key] = "follows" if erred else "right"
                else:
                    erred = True
    return Mark(row, verdicts)


def slip(step: Step, given: float) -> Message | None:
    """The likely cause of a wrong answer, if its size shows one."""

    def near(factor: float) -> bool:
        return abs(given / factor - step.value) <= step.tolerance

    if near(-1):
        return Message("slip-sign", "The size is right, but the sign is wrong.")
    if step.unit == "°" and near(math.pi / 180):
        return Message(
            "slip-radians", "Your answer is in radians. The question asks for degrees."
        )
    if any(near(10.0**power) for power in (-6, -3, -2, -1, 1, 2, 3, 6)):
        return Message(
            "slip-unit",
            "The digits are right, but the size is wrong by a power of ten. Check your units.",
        )
    if abs(given - step.value) <= 0.02 * abs(step.value):
        return Message(
            "slip-rounding",
            "Your answer is near. Keep at least four significant figures in every step.",
        )
    return None


def _against_key(step: Step, row: Row) -> Verdict:
    if step.key not in row.answers:
        return "blank"
    if (number := row.answers[step.key]) is None:
        return "unread"
    return "right" if abs(number - step.value) <= step.tolerance + 1e-9 else "wrong"
