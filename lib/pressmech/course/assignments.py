"""Draw a different feasible problem for each student, and write the set to a folder."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from pressmech import _folder
from pressmech.course import sheets
from pressmech.course.sheets import Variant
from pressmech.errors import DesignError
from pressmech.machine import Machine
from pressmech.machines import module_name

__all__: list[str] = []


def variants(base: Machine, count: int, seed: int) -> list[Variant]:
    """`count` variants of `base`, no two with the same answers.

    A longer set from the same seed starts with the shorter one.
    """
    course = import_module(f"pressmech.course.{module_name(base.kind)}")
    most = math.prod(len(values) for values in course.CHOICES.values())
    if count < 1:
        raise DesignError(f"the count must be at least 1, not {count}")
    if count > most:
        raise DesignError(
            f"a {base.kind} has at most {most} variants, and not all of those work, "
            f"so {count} cannot be made. Ask for fewer."
        )
    found: dict[tuple[str, ...], Variant] = {}
    reason = "each is outside what the exercise allows"
    for values in _shuffled(course.CHOICES, seed):
        number = len(found) + 1
        try:
            machine = replace(base, name=f"Variant {number}", sources={}, **values)
            if not course.suitable(machine):
                continue
            problem = course.problem(machine)
        except DesignError as error:
            reason = str(error)
            continue
        answers = tuple(f"{step.value:.4g}" for step in problem.steps)
        found.setdefault(answers, Variant(number, machine, problem))
        if len(found) == count:
            return list(found.values())
    if found:
        raise DesignError(
            f"only {len(found)} different variants of this {base.kind} work, so "
            f"{count} cannot be made. Ask for {len(found)} or fewer."
        )
    raise DesignError(
        f"no variant of this {base.kind} works ({reason}). Variants change "
        f"{', '.join(course.CHOICES)}: check the file's other values."
    )


def write(base: Machine, count: int, seed: int, folder: Path) -> None:
    """Write a set to `folder`, which must be new, empty, or hold this very set."""
    _folder.check_folder(folder)
    files = sheets.files(variants(base, count, seed), seed)
    for path in (*folder.glob("*"), *folder.glob("sheets/*"), *folder.glob("keys/*")):
        name = path.relative_to(folder).as_posix()
        if name in ("sheets", "keys"):
            ours = path.is_dir()
        else:
            ours = name in files and path.is_file() and path.read_bytes() == files[name]
        if path.is_symlink() or not ours:
            raise DesignError(
                f"{folder} already holds other files, such as {name}, so nothing was "
                "written. Choose a new or empty folder."
            )
    _folder.write(folder, files)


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
