"""An exercise's solution and answers, declared once, and the check of a student's answer."""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from numbers import Integral
from typing import Any, Self

from IPython.display import display

from pressmech.text import phrase, tr
from pressmech_kit.page.text import filled
from pressmech_kit.typeset import capital

__all__: list[str] = []

_METRES = 1000, phrase("Check the lengths: millimetres were used in place of metres.")
# By unit: what a slip multiplies the answer by, and how to name it.
_SLIPS: dict[str, list[tuple[float, str]]] = {
    "°": [(math.pi / 180, phrase("That is in radians. Give the angle in degrees."))],
    "rad": [(180 / math.pi, phrase("That is in degrees. Give the angle in radians."))],
    "mm": [(0.001, phrase("That is in metres. Give it in millimetres."))],
    "ms": [(0.001, phrase("That is in seconds. Give it in milliseconds."))],
    "%": [(0.01, phrase("That is a fraction. Give it in per cent."))],
    "N": [_METRES, (0.001, phrase("That is in kilonewtons. Give it in newtons."))],
    "rad/s": [(30 / math.pi, phrase("That is in turns a minute. Give it in rad/s."))],
    **{unit: [_METRES] for unit in ("m/s", "m/s²", "N·m", "J", "W")},
}
_SIGN = -1, phrase("Check the sign.")
NEAR = 0.05  # of the answer
IS_NEAR = phrase("It is near. Check your method, and keep four significant figures.")
_SOLUTIONS: dict[str, "Solution"] = {}


@dataclass
class Answer:
    """One number that an exercise asks for. `tolerance` is in its unit."""

    name: str
    label: str
    value: float
    unit: str
    tolerance: float
    slips: list[tuple[float, str]] = field(default_factory=list)

    def slip(self, value: Any, cause: str, /) -> Self:
        """Name the mistake that gives `value`. Do not give the answer away."""
        if self.is_right(float(value)):
            raise ValueError(f"the slip {value} would pass as the answer {self.name}")
        self.slips.insert(0, (_rounded(value), tr(cause)))
        return self

    def is_right(self, given: float) -> bool:
        return abs(given - self.value) <= self.tolerance * (1 + 1e-9)

    def cause(self, given: float) -> str:
        """The slip that explains a wrong answer, if one does."""
        room = self.tolerance / abs(self.value) if self.value else 0.01
        fits = (why for x, why in self.slips if abs(given - x) <= room * abs(x) + 1e-12)
        is_near = self.tolerance and abs(given - self.value) <= NEAR * abs(self.value)
        return next(fits, tr(IS_NEAR) if is_near else "")


class Solution:
    """What a solution's function fills in. Its texts are templates, as for `say`."""

    def __init__(self) -> None:
        self.answers: dict[str, Answer] = {}
        self.texts = {"hint": "", "solution": ""}

    def answer(
        self,
        name: str,
        label: str,
        value: Any,
        unit: str = "",
        *,
        tolerance: float | None = None,
    ) -> Answer:
        """Declare an answer. An integer must be exact, and any other number within 1 %."""
        if tolerance is None:
            tolerance = 0 if isinstance(value, Integral) else 0.01 * abs(float(value))
        answer = Answer(
            name, capital(tr(label)), _rounded(value), tr(unit), _rounded(tolerance)
        )
        for factor, cause in (_SIGN, *_SLIPS.get(unit, [])):
            if not answer.is_right(factor * answer.value):
                answer.slip(factor * answer.value, cause)
        self.answers[name] = answer
        return answer

    def hint(self, template: str, /, **values: Any) -> None:
        self.texts["hint"] = filled(template, values)

    def say(self, template: str, /, **values: Any) -> None:
        self.texts["solution"] += filled(template, values) + "\n\n"


def solution(exercise: str) -> Callable[[Callable[[Solution], None]], None]:
    """Run the function below at once, and show its hint and solution folded."""

    def run(work: Callable[[Solution], None]) -> None:
        _SOLUTIONS[exercise] = solved = Solution()
        work(solved)
        titles = {"hint": tr("Hint"), "solution": tr("Solution")}
        folds = (
            f'<details class="{part}"><summary>{titles[part]}</summary>\n\n{text.strip()}\n\n</details>'
            for part, text in solved.texts.items()
            if text
        )
        answers = [asdict(answer) for answer in solved.answers.values()]
        # nbval skips metadata, so the plain text repeats the numbers.
        numbers = [
            f"{a['name']} {a['value']:.4g} ± {a['tolerance']:.2g}" for a in answers
        ]
        display(
            {
                "text/markdown": "\n\n".join(folds),
                "text/plain": f"<{exercise}: {numbers}>",
            },
            metadata={"pressmech": {"exercise": exercise, "answers": answers}},
            raw=True,
        )

    return run


def check(exercise: str, /, **given: Any) -> None:
    """Say whether each answer is right, without giving it."""
    if exercise not in _SOLUTIONS:
        lines = [
            tr("First run the cells above: choose Run ▸ Run All Above Selected Cell.")
        ]
    else:
        answers = _SOLUTIONS[exercise].answers
        lines = [_judged(a, given.get(name, ...)) for name, a in answers.items()]
        lines += [
            tr("This exercise has no answer called `{name}`.", name=name)
            for name in given
            if name not in answers
        ]
    display({"text/markdown": "\n".join(f"- {line}" for line in lines)}, raw=True)


def _judged(answer: Answer, given: Any) -> str:
    what = f"`{answer.name}`: {answer.label}" + f", {answer.unit}" * bool(answer.unit)
    if given is ...:
        return f"{what}. {tr('Put your answer in place of the dots.')}"
    try:
        text = (
            given.replace(",", ".").replace("−", "-")
            if isinstance(given, str)
            else given
        )
        number = float(text)
    except (TypeError, ValueError):
        return f"{what}. {tr('Give one number, such as `12.5`.')}"
    if answer.is_right(number):
        return f"{what}. **{tr('Right.')}**"
    return f"{what}. **{tr('Not right.')}** {answer.cause(number)}".strip()


def _rounded(value: Any) -> float:
    """To six digits, which are the same on every processor."""
    return float(f"{float(value):.6g}")
