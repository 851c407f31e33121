"""The files of a set of assignments: students' sheets, worked keys, a table for marking."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pressmech.files import dumps
from pressmech.machine import Machine
from pressmech_kit import sheet as _sheet
from pressmech_kit.course.problem import Problem
from pressmech_kit.sheet import tag, typeset
from pressmech_kit.typeset import quantity

__all__: list[str] = []

# Every name that `files` can give.
NAMES = re.compile(
    r"all-sheets\.html|keys/answers\.csv|(sheets|keys)/variant-\d+\.(html|toml)"
)
_BLANK = '<span class="blank"></span>'


class Variant(NamedTuple):
    """One student's machine and problem. Numbers start at 1."""

    number: int
    machine: Machine
    problem: Problem

    @property
    def title(self) -> str:
        return f"{self.problem.title}: variant {self.number}"


def files(
    variants: Sequence[Variant], seed: int, progress: Callable[[int], None]
) -> dict[str, bytes]:
    """Every file of the set, by its path. `progress` is told each variant's number."""
    width = max(2, len(str(len(variants))))
    written: dict[str, bytes] = {}
    sheets = []
    for variant in variants:
        progress(variant.number)
        stem, sheet = f"variant-{variant.number:0{width}}", _problem(variant)
        sheets.append(sheet)
        written |= {
            f"sheets/{stem}.html": _sheet.page(variant.title, sheet),
            f"keys/{stem}.html": _sheet.page(variant.title, _key(variant, seed)),
            f"keys/{stem}.toml": dumps(variant.machine).encode(),
        }
    written["keys/answers.csv"] = _answers(variants)
    written["all-sheets.html"] = _sheet.page(variants[0].problem.title, *sheets)
    return written


def _given(variant: Variant) -> str:
    rows = (_sheet.input_row(variant.machine, name) for name in variant.problem.given)
    table = _sheet.values_table((meaning, "", value) for meaning, value in rows)
    return tag("h2", "Given") + table


def _problem(variant: Variant) -> str:
    """The student's sheet. It never shows the seed, from which the keys could be made."""
    problem = variant.problem
    questions = "\n".join(
        f'<li>{typeset("span", step.question)}<p class="answer">{_BLANK} '
        f"{tag('span', step.unit, 'unit')}</p></li>"
        for step in problem.steps
    )
    parts = [
        '<section class="front">',
        tag("h1", variant.title),
        f"<p>Name {_BLANK}{_BLANK} Group {_BLANK}</p>",
        typeset("p", problem.story),
        _sheet.figure(variant.machine, "scheme"),
        _given(variant),
        # In print the questions fill the back of the sheet, with room for working.
        '</section><section class="questions">',
        tag("h2", f"Questions for variant {variant.number}"),
        tag("p", "Show your working, and answer to four significant figures.", "note"),
        f"<ol>\n{questions}\n</ol>",
    ]
    if problem.hints:
        parts += [tag("h2", "Hints"), _sheet.bullets(problem.hints)]
    return "\n".join([*parts, "</section>"])


def _key(variant: Variant, seed: int) -> str:
    steps = "\n".join(
        f"<li>{typeset('span', step.question)}{_working(step.working)}"
        f'<p class="answer">{typeset("b", quantity(step.value, step.unit))}</p></li>'
        for step in variant.problem.steps
    )
    note = (
        f"Answer key, seed {seed}. The working shows rounded values; "
        "each answer comes from unrounded ones."
    )
    parts = [tag("h1", variant.title), tag("p", note, "note"), _given(variant)]
    return "\n".join([*parts, tag("h2", "Worked answers"), f"<ol>\n{steps}\n</ol>"])


def _working(text: str) -> str:
    """Each statement on a line of its own."""
    return typeset("p", text.replace("; ", ";\n"), "working")


def _answers(variants: Sequence[Variant]) -> bytes:
    """One row a variant: its number, its given values, then its answers in order."""
    rows = [
        {"variant": number}
        | {name: getattr(machine, name) for name in problem.given}
        | {step.key: step.value for step in problem.steps}
        for number, machine, problem in variants
    ]
    head = list(dict.fromkeys(name for row in rows for name in row))
    return _sheet.csv_bytes(
        head, ([row.get(name, "") for name in head] for row in rows)
    )
