"""Draw a different feasible problem for each student."""

import math
import random
from bisect import bisect_left
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from importlib.util import find_spec
from types import ModuleType
from typing import Any, NamedTuple

from pressmech.errors import DesignError, refusal
from pressmech.machine import Machine
from pressmech.machines import machine_class, module_name
from pressmech.text import tr
from pressmech_kit import papers
from pressmech_kit.course.problem import Problem, Step

__all__: list[str] = []

_LARGEST_SET = 1000
# Some kinds have millions of combinations, and a teacher's file may spoil them all.
_PATIENCE = 2000


class Variant(NamedTuple):
    """One student's machine and problem. Numbers start at 1."""

    number: int
    machine: Machine
    problem: Problem


def variants(
    base: Machine, count: int, seed: int, *, project: bool = False
) -> list[Variant]:
    """`count` different problems. A longer set from the same seed starts with this one."""
    course = _course(base.kind, project)
    choices = {"asked": course.ASKED} if hasattr(course, "ASKED") else {}
    dealt = list(_shuffled(choices, seed))
    found = list[Variant]()
    for n, machine in enumerate(_machines(course, base, count, seed)):
        asked = dealt[n % len(dealt)]
        problem = course.problem(machine, **asked)
        if hasattr(course, "other_problems") and (least := _crowds(problem, found)):
            for other in course.other_problems(machine, **asked):
                if (crowds := _crowds(other, found)) < least:
                    problem, least = other, crowds
                if not least:
                    break
        found.append(Variant(n + 1, machine, problem))
    return found


def most_passed(steps: Sequence[Step]) -> int:
    """The most of these answers that one number passes. A count is left out, as 0."""
    lows = sorted(x.value - x.tolerance - 1e-9 for x in steps if x.tolerance)
    highs = sorted(x.value + x.tolerance + 1e-9 for x in steps if x.tolerance)
    return max((n - bisect_left(highs, x) for n, x in enumerate(lows, 1)), default=0)


def _crowds(problem: Problem, earlier: Sequence[Variant]) -> int:
    """In how many questions one number would pass here and in too many earlier variants."""
    count = 0
    for n, own in enumerate(problem.steps):
        steps = (x.problem.steps[n] for x in earlier)
        near = [
            x
            for x in steps
            if abs(x.value - own.value) <= x.tolerance + own.tolerance + 2e-9
        ]
        count += is_crowd(most_passed([own, *near]), len(earlier) + 1)
    return count


def is_crowd(sharing: int, students: int) -> bool:
    """Whether more than a fifth share an answer. A small class counts as thirty."""
    return 5 * sharing > max(students, 30)


def drawn_keys(kind: str, *, project: bool = False) -> list[str]:
    """The keys that each variant sets for itself, whatever the base machine holds."""
    free = [spec.name for spec in machine_class(kind).keys() if spec.default is None]
    return list(dict.fromkeys([*_course(kind, project).CHOICES, *free]))


def check_count(count: int, combinations: int = _LARGEST_SET) -> None:
    most = min(combinations, _LARGEST_SET)
    if count < 1:
        raise refusal(
            "course-count-low", "the count must be at least 1, not {count}", count=count
        )
    if count > most:
        raise refusal(
            "course-count-high",
            "this set holds at most {most} variants, so {count} cannot be made. Ask for fewer.",
            most=most,
            count=count,
        )


def _course(kind: str, project: bool) -> ModuleType:
    if project and not find_spec(f"{papers.__name__}.{module_name(kind)}.project"):
        raise refusal(
            "course-no-project",
            "there is no course project for a {kind}. Leave out --project, or choose knife-drive.",
            kind=kind,
        )
    return papers.part(kind, "project" if project else "assignment")


def _machines(
    course: ModuleType, base: Machine, count: int, seed: int
) -> list[Machine]:
    check_count(count, math.prod(map(len, course.CHOICES.values())))
    # A size "as built" fits one machine, and would override what the sheet gives.
    unset = {spec.name: None for spec in base.keys() if spec.default is None}
    found: dict[Hashable, Machine] = {}
    reason, last = tr("each is outside what the exercise allows"), 0
    for tried, values in enumerate(_shuffled(course.CHOICES, seed), start=1):
        if tried - last > _PATIENCE:
            break
        name = tr("Variant {number}", number=len(found) + 1)
        try:
            machine = replace(base, name=name, sources={}, doubts={}, **unset | values)
            if not course.suitable(machine):
                continue
        except DesignError as error:
            reason = str(error)
            continue
        identity = (
            course.identity(machine)
            if hasattr(course, "identity")
            else tuple(values.values())
        )
        if identity not in found:
            found[identity], last = machine, tried
        if len(found) == count:
            return list(found.values())
    if found:
        raise refusal(
            "course-few-variants",
            "only {found} different variants of this {kind} were found to work, so {count} "
            "cannot be made. Ask for {found} or fewer.",
            found=len(found),
            kind=base.kind,
            count=count,
        )
    raise refusal(
        "course-no-variant",
        "no variant of this {kind} was found to work ({reason}). Variants change {keys}: "
        "check the file's other values.",
        kind=base.kind,
        reason=reason,
        keys=", ".join(course.CHOICES),
    )


def _shuffled(
    choices: Mapping[str, Sequence[Any]], seed: int
) -> Iterator[dict[str, Any]]:
    """Every combination once, by a Fisher–Yates shuffle that stores only its swaps."""
    # Python promises that random() repeats across versions; shuffle() and sample() may not.
    draw = random.Random(str(seed)).random
    swapped: dict[int, int] = {}
    for left in range(math.prod(len(values) for values in choices.values()), 0, -1):
        slot = int(draw() * left)
        index = swapped.get(slot, slot)
        swapped[slot] = swapped.pop(left - 1, left - 1)
        combination = {}
        for name, values in choices.items():
            index, place = divmod(index, len(values))
            combination[name] = values[place]
        yield combination
