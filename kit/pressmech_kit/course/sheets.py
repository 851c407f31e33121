"""The files of a set: students' sheets, worked keys, a table of answers, Moodle's quiz."""

import base64
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from pressmech import files as machine_files
from pressmech import laws
from pressmech.machine import Machine
from pressmech.machines import EXAMPLES
from pressmech.text import tr
from pressmech.units import unit
from pressmech_kit import papers, sheet
from pressmech_kit.course.assignments import Variant
from pressmech_kit.course.key import Key
from pressmech_kit.course.problem import Step, worked
from pressmech_kit.typeset import capital, quantity, render

__all__: list[str] = []

# A scheme takes most of a sheet's time and space, so later variants borrow one.
OWN_SCHEMES = 40
_QUESTION_PAGES = 3  # with the front, two leaves


def stem(number: int, count: int) -> str:
    return f"variant-{number:0{max(2, len(str(count)))}}"


def files(
    variants: Sequence[Variant], key: Key, progress: Callable[[int, int], None]
) -> dict[str, bytes]:
    """The set's files by their paths, but for the marking key and the responses."""

    def page(template: str, *views: dict[str, Any]) -> bytes:
        return render(f"course/{template}", views=views, key=key).encode()

    written, views = dict[str, bytes](), []
    borrowed: dict[object, dict[str, str]] = {}
    for variant, entry in zip(variants, key.entries, strict=True):
        progress(variant.number, len(variants))
        name = stem(variant.number, len(variants))
        view = (
            _view(variant)
            | _pictures(variant, key, borrowed)
            | {"name": entry.name, "stem": name}
        )
        views.append(view)
        written |= {
            f"sheets/{name}.html": page("sheets.html", view),
            f"keys/{name}.html": page("keys.html", view),
            f"keys/{name}.toml": machine_files.dumps(variant.machine).encode(),
        }
    return written | {
        "all-sheets.html": page("sheets.html", *views),
        "keys/all-keys.html": page("keys.html", *views),
        "keys/moodle.xml": page("moodle.xml", *views),
        "keys/answers.csv": _answers(variants),
    }


def pictures(machine: Machine) -> tuple[str, str]:
    """The machine's scheme as SVG and as PNG, both in base 64."""
    from pressmech_kit.figures import export

    figure = papers.part(machine.kind, "drawings").scheme(machine)
    svg, png = export.svg(figure), export.png(figure, dpi=110)
    return base64.b64encode(svg).decode(), base64.b64encode(png).decode()


def _pictures(
    variant: Variant, key: Key, borrowed: dict[object, dict[str, str]]
) -> dict[str, Any]:
    machine, early = variant.machine, variant.number <= OWN_SCHEMES
    # A borrowed scheme has the right counts of slots and blades.
    family = tuple(getattr(machine, x.name) for x in machine.keys() if x.type is int)
    # In a project, the student's own scheme would give away the first answer.
    model = machine_files.original(EXAMPLES[key.kind]) if key.project else machine
    family = () if key.project else family
    if (early and not key.project) or family not in borrowed:
        svg, png = pictures(model)
        own = {"src": f"data:image/svg+xml;base64,{svg}", "png": png, "note": ""}
        note = (
            tr(
                "The scheme shows the parts only. Its sizes and counts are not those of your machine."
            )
            if key.project
            else tr("The scheme is not to scale.")
        )
        borrowed.setdefault(
            family, {"src": f"data:image/png;base64,{png}", "png": png, "note": note}
        )
        if not key.project:
            return {"scheme": own, "drawing": None}
    drawing = (
        sheet.figure(machine, "scheme", values=True) if key.project and early else None
    )
    return {"scheme": borrowed[family], "drawing": drawing}


def _view(variant: Variant) -> dict[str, Any]:
    """What the templates show of a variant."""
    number, machine, problem = variant
    given = []
    for name, symbol in problem.given.items():
        spec, value = (
            next(x for x in machine.keys() if x.name == name),
            getattr(machine, name),
        )
        shown = quantity(value, spec.unit, digits=12)
        if spec.table and (law := laws.get(value)).code:
            shown = tr("{code} (Table {table})", code=law.code, table=law.table)
        given.append(
            (
                capital(tr(spec.doc).rstrip(".")),
                "",
                f"{symbol} = {shown}".removeprefix(" = "),
            )
        )
    given += [
        (tr(x.meaning), "", f"{x.symbol} = {quantity(x.value, unit(x.key))}")
        for x in problem.facts
    ]
    lines = worked(problem.steps, problem.known)
    questions = [
        {"number": n + 1, "step": step, "lines": lines[n], "gap": _gap(step)}
        for n, step in enumerate(problem.steps)
    ]
    count = len(questions)
    starts = [n for n, step in enumerate(problem.steps) if step.stage]
    starts = starts or [n * count // _QUESTION_PAGES for n in range(_QUESTION_PAGES)]
    pages = [questions[a:b] for a, b in pairwise([*starts, count])]
    # Rounding noise in a table of motion would print as a long number.
    table = {
        head: np.round(column, 6).tolist() for head, column in problem.table.items()
    }
    return {
        "number": number,
        "problem": problem,
        "given": given,
        "pages": pages,
        "table": table,
    }


def _gap(step: Step) -> str:
    """Moodle's numerical gap. Its tolerance is absolute."""
    return f"{{1:NUMERICAL:={step.value:.7g}:{step.tolerance:g}}}"


def _answers(variants: Sequence[Variant]) -> bytes:
    """One row a variant: its number, the machine's given values, answers, other given values."""
    rows = [
        {"variant": number}
        | {name: getattr(machine, name) for name in problem.given}
        | {step.key: step.value for step in problem.steps}
        | {fact.key: fact.value for fact in problem.facts}
        for number, machine, problem in variants
    ]
    head = list(dict.fromkeys(name for row in rows for name in row))
    return sheet.csv_bytes(head, ([row.get(x, "") for x in head] for row in rows))
