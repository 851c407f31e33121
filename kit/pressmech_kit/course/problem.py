"""One student's problem: what is given, what is asked, and how near an answer must be.

A paper's `assignment.py` has:

- `CHOICES`, the values from which each key is drawn, and `suitable(machine)`. A seed
  must always draw the same machines, so these never change and never use `warnings()`.
- `problem(machine, asked)`, which returns `pose(...)`. `asked` is one of `ASKED`, which
  are dealt to the students in turn. Without `ASKED`, it takes the machine alone.
- Optionally `other_problems(machine, asked)`, which yields the problem with some questions
  changed. One is set where a copied answer would pass for over a fifth of the class.
- Optionally `identity(machine)`, where different values can make the same problem.

Texts are `phrase`s, and are translated where they are shown.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pressmech import units
from pressmech.machine import Machine
from pressmech.text import decimals
from pressmech_kit.course.formula import parse
from pressmech_kit.typeset import quantity

__all__: list[str] = []

Known = dict[str, tuple[float, str]]  # by symbol: a value and its unit
_LEAST_ANGLE = 0.05  # degrees


class Step(NamedTuple):
    """A question. `key` heads its column and ends in its unit.

    `working` holds lines for `formula.parse`, and the last gives the answer. The tolerance
    is never under `margin` of the answer. `stage` is a heading that starts a page.
    """

    key: str
    question: str
    working: tuple[str, ...]
    method: str = ""
    margin: float = 0.002
    stage: str = ""
    value: float = math.nan
    tolerance: float = 0.0

    @property
    def unit(self) -> str:
        return units.unit(self.key)


class Fact(NamedTuple):
    """A given value that is no key of the machine. `key` ends in its unit."""

    key: str
    symbol: str
    meaning: str
    value: float


class Problem(NamedTuple):
    """`given` maps the machine's keys that the sheet shows to their symbols.

    `tasks` maps a stage to the work that the teacher marks by eye, and `checks` to what
    that work must show. `table` has columns of numbers for the key.
    """

    title: str
    story: str
    given: Mapping[str, str]
    steps: tuple[Step, ...]
    hints: tuple[str, ...] = ()
    facts: tuple[Fact, ...] = ()
    tasks: Mapping[str, str] = {}
    checks: Mapping[str, str] = {}
    table: Mapping[str, Sequence[float]] = {}
    known: Known = {}  # noqa: RUF012


def pose(machine: Machine, problem: Problem) -> Problem:
    """`problem` with this machine's numbers, its answers and their tolerances."""
    rows = [(key, sign, getattr(machine, key)) for key, sign in problem.given.items()]
    rows += [(fact.key, fact.symbol, fact.value) for fact in problem.facts]
    known = {sign: (float(x), units.unit(key)) for key, sign, x in rows if sign}
    solved = zip(problem.steps, solve(problem.steps, known), strict=True)
    steps = tuple(
        step._replace(value=value, tolerance=_rounded_up(room))
        for step, (value, room) in solved
    )
    return problem._replace(steps=steps, known=known)


def solve(
    steps: Sequence[Step], known: Known, own: Mapping[str, float] | None = None
) -> Iterator[tuple[float, float]]:
    """Each answer and its tolerance, where `own` replaces earlier answers, by key.

    The tolerance is what rounding every written number to four figures can do.
    Each number is an array: its value, then its value after each single rounding.
    """
    text = "".join(line for step in steps for line in step.working)
    zeros, used = np.zeros(2 + 2 * text.count("(") + text.count("=")), 0

    def written(number: Any) -> Any:
        nonlocal used
        number, used = number + zeros, used + 1
        exact = float(number[0])
        if math.isfinite(exact) and not math.isclose(exact, float(f"{exact:.4g}")):
            number[used] += 5e-4 * 10.0 ** math.floor(math.log10(abs(exact)))
        return number

    values = {symbol: value for symbol, (value, _) in known.items()}
    values["π"] = written(math.pi)
    for step in steps:
        with np.errstate(all="ignore"):
            for line in map(parse, step.working):
                values[line.symbol] = found = written(line.value(values, written))
            value, spread = (
                float(found[0]),
                np.nan_to_num(found - found[0], posinf=0, neginf=0),
            )
        least = _LEAST_ANGLE if step.unit == "°" else step.margin * abs(value)
        # Many roundings all but never fall the same way: this is 3.5 standard deviations.
        likely = 2 * math.hypot(*spread)
        yield value, max(min(float(np.abs(spread).sum()), likely), least)
        if own and step.key in own:
            values[line.symbol] = own[step.key] + spread


def worked(steps: Sequence[Step], known: Known) -> list[list[str]]:
    """Each step's lines: the formula, the same with its numbers, and the result."""
    values = {symbol: value for symbol, (value, _) in known.items()} | {"π": math.pi}
    shown = {symbol: _bare(value, unit) for symbol, (value, unit) in known.items()}
    found: list[list[str]] = []
    for step in steps:
        found.append([])
        for line in map(parse, step.working):
            value = values[line.symbol] = float(line.value(values, lambda x: x))
            sides = (
                []
                if isinstance(line.tree, float)
                else [line.formula, line.with_numbers(shown)]
            )
            sides = [line.symbol, *map(decimals, sides), quantity(value, line.unit)]
            found[-1].append(" = ".join(dict.fromkeys(sides)))
            shown[line.symbol] = _bare(value, line.unit)
    return found


def _bare(value: float, unit: str) -> str:
    return quantity(value, "°" if unit == "°" else "")


def _rounded_up(room: float) -> float:
    """To two figures, as the key prints it."""
    if not room > 0:
        return 0.0
    place = 10.0 ** (math.floor(math.log10(room)) - 1)
    return float(f"{math.ceil(room / place - 1e-6) * place:.2g}")
