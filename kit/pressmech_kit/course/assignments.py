"""Draw a different feasible problem for each student, and write the set to a folder."""

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any

from pressmech.errors import DesignError
from pressmech.machine import Machine
from pressmech.machines import machine_class
from pressmech_kit import folder as _folder
from pressmech_kit import papers
from pressmech_kit.course import sheets
from pressmech_kit.course.sheets import Variant

__all__: list[str] = []

_LARGEST_SET = 1000
# Some kinds have millions of combinations, and a teacher's file may spoil them all.
_PATIENCE = 2000
# What a file manager leaves in a folder that its user sees as empty.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")


def variants(base: Machine, count: int, seed: int) -> list[Variant]:
    """`count` variants of `base`, no two with the same answers.

    A longer set from the same seed starts with the shorter one.
    """
    course = _course(base.kind)
    _check_count(count, base.kind, math.prod(map(len, course.CHOICES.values())))
    # A size "as built" fits one machine, and would override what the sheet gives.
    unset = {spec.name: None for spec in base.keys() if spec.default is None}
    found: dict[tuple[str, ...], Variant] = {}
    reason, last = "each is outside what the exercise allows", 0
    for tried, values in enumerate(_shuffled(course.CHOICES, seed), start=1):
        if tried - last > _PATIENCE:
            break
        number = len(found) + 1
        try:
            machine = replace(
                base, name=f"Variant {number}", sources={}, **unset | values
            )
            if not course.suitable(machine):
                continue
            problem = course.problem(machine)
        except DesignError as error:
            reason = str(error)
            continue
        answers = tuple(f"{step.value:.4g}" for step in problem.steps)
        if answers not in found:
            found[answers], last = Variant(number, machine, problem), tried
        if len(found) == count:
            return list(found.values())
    if found:
        raise DesignError(
            f"only {len(found)} different variants of this {base.kind} were found to "
            f"work, so {count} cannot be made. Ask for {len(found)} or fewer."
        )
    raise DesignError(
        f"no variant of this {base.kind} was found to work ({reason}). Variants change "
        f"{', '.join(course.CHOICES)}: check the file's other values."
    )


def write(
    base: Machine,
    count: int,
    seed: int,
    folder: Path,
    progress: Callable[[int], None] = lambda number: None,
) -> None:
    """Write a set to `folder`, which must be new, empty, or hold this very set."""
    _folder.check_folder(folder)
    _check_contents(folder, lambda name, path: sheets.NAMES.fullmatch(name) is not None)
    files = sheets.files(variants(base, count, seed), seed, progress)
    _check_contents(folder, lambda name, path: path.read_bytes() == files.get(name))
    _folder.write(folder, files)


def drawn_keys(kind: str) -> list[str]:
    """The keys that each variant sets for itself, whatever the base machine holds."""
    free = [spec.name for spec in machine_class(kind).keys() if spec.default is None]
    return list(dict.fromkeys([*_course(kind).CHOICES, *free]))


def _course(kind: str) -> ModuleType:
    return papers.part(kind, "assignment")


def _check_count(count: int, kind: str, combinations: int) -> None:
    if count < 1:
        raise DesignError(f"the count must be at least 1, not {count}")
    if count > combinations and combinations <= _LARGEST_SET:
        raise DesignError(
            f"a {kind} has at most {combinations} variants, so {count} cannot be made. "
            "Ask for fewer."
        )
    if count > _LARGEST_SET:
        raise DesignError(
            f"a set holds at most {_LARGEST_SET} variants, so {count} cannot be made. "
            "Ask for fewer."
        )


def _check_contents(folder: Path, is_ours: Callable[[str, Path], bool]) -> None:
    for path in (*folder.glob("*"), *folder.glob("sheets/*"), *folder.glob("keys/*")):
        name = path.relative_to(folder).as_posix()
        if name in ("sheets", "keys"):
            harmless = path.is_dir()
        else:
            harmless = path.is_file() and (path.name in _LITTER or is_ours(name, path))
        if path.is_symlink() or not harmless:
            raise DesignError(
                f"{folder} already holds other files, such as {name}, so nothing was "
                "written. Choose a new or empty folder."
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
