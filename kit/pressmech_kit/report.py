"""A machine's results as text, and its design sheet, curves and drawings as files."""

import textwrap
from collections.abc import Mapping
from pathlib import Path

from pressmech.errors import refusal
from pressmech.files import is_original
from pressmech.machine import DEFAULT_SOURCE, Machine
from pressmech.text import tr
from pressmech.units import unit
from pressmech_kit import papers, sheet
from pressmech_kit.console import lettered
from pressmech_kit.folder import Ledger
from pressmech_kit.typeset import capital, plain, quantity, render

__all__: list[str] = []

_SHEET, _CURVES = "design-sheet.html", "curves.csv"
Row = tuple[str, str, str]


def text(machine: Machine) -> str:
    """The inputs, results and warnings, for a console."""
    inputs = [
        (name, quantity(value, unit(name), digits=12), _mark(machine.source(name)))
        for name, value in _inputs(machine).items()
    ]
    lines = [f"{_title(machine)} ({machine.kind})", "", tr("Inputs"), *_columns(inputs)]
    for heading, rows in results(machine).items():
        lines += [
            "",
            heading,
            *_columns([(lettered(what), value, "") for what, _, value in rows]),
        ]
    warnings = [
        textwrap.fill(
            tr("Warning: {text}", text=x),
            76,
            subsequent_indent="  ",
            break_on_hyphens=False,
        )
        for x in machine.warnings()
    ]
    return "\n".join([*lines, "", *(warnings or [tr("No warnings.")])]) + "\n"


def files(machine: Machine) -> dict[str, bytes]:
    """The design sheet, the curves and each part's drawings, by file name."""
    from pressmech_kit import dxf

    curves, parts = machine.curves(), dxf.parts(machine)
    written = {
        _CURVES: sheet.csv_bytes(list(curves), zip(*curves.values(), strict=True))
    }
    notes = [
        tr("{file}: the motion. Each column's name ends in its unit.", file=_CURVES)
    ]
    for name, part in parts.items():
        written |= {
            f"{name}.dxf": dxf.drawing(name, part, "R2010"),
            f"{name}-r12.dxf": dxf.drawing(name, part, "R12"),
        }
        about = tr(
            "{name}.dxf, and {name}-r12.dxf for older programs, in millimetres.",
            name=name,
        )
        notes.append(f"{about} {dxf.layers(name)} {part.about}")
    return {_SHEET: design_sheet(machine, notes), **written}


def write(contents: Mapping[str, bytes], folder: Path) -> list[str]:
    """Write a report's files, and return a line for each change.

    An earlier report in `folder` is replaced, unless one of its files has been edited.
    """
    ledger = Ledger(folder, "report")
    if edited := ledger.users(contents):
        raise refusal(
            "users-file",
            "{path} is your own file, or has been edited, so nothing "
            "was written. Move it, or choose another folder.",
            path=str(folder / edited[0]),
        )
    # An earlier design's cam must not lie beside this design's sheet.
    stale = ledger.stale(contents)
    edited = [n for n in ledger.digests if n not in contents and ledger.is_users(n)]
    ledger.write(contents, stale)
    return [
        *(tr("Wrote {path}", path=str(folder / name)) for name in contents),
        *(
            tr(
                "Removed {path}, which belonged to the earlier design",
                path=str(folder / name),
            )
            for name in stale
        ),
        *(
            tr(
                "Kept {path}, which you edited. It belongs to the earlier design.",
                path=str(folder / name),
            )
            for name in edited
        ),
    ]


def design_sheet(machine: Machine, notes: list[str]) -> bytes:
    """One page with the results, scheme, inputs and plots. `notes` describe the files."""
    inputs = []
    for name in _inputs(machine):
        meaning, value = sheet.input_row(machine, name)
        inputs.append((meaning, f"{name}, {plain(tr(machine.source(name)))}", value))
    drawings = papers.part(machine.kind, "drawings")
    return render(
        "design-sheet.html",
        title=_title(machine),
        kind=machine.kind,
        scheme=sheet.figure(machine, "scheme", values=True),
        caption=tr(drawings.CAPTION),
        warnings=machine.warnings(),
        results=results(machine),
        inputs=inputs,
        plots=sheet.figure(machine, "plots"),
        left_out=tr(drawings.LEFT_OUT),
        files=notes,
        release=sheet.release(),
    ).encode()


def _title(machine: Machine) -> str:
    name = tr(machine.name) if is_original(machine) else machine.name
    return plain(name) or tr("Unnamed machine")


def _inputs(machine: Machine) -> dict[str, object]:
    """The values from which the results follow."""
    values = {spec.name: getattr(machine, spec.name) for spec in machine.keys()}
    return {
        name: value
        for name, value in values.items()
        if value is not None and values.get(machine.REPLACED.get(name, "")) is None
    }


def results(machine: Machine) -> dict[str, list[Row]]:
    """Rows of (meaning, key, value), under the machine's own headings."""
    rows = {
        name: (capital(tr(machine.RESULTS[name])), name, quantity(value, unit(name)))
        for name, value in machine.summary().items()
    }
    groups = {tr(heading): names for heading, names in machine.GROUPS.items()}
    rest = tuple(x for x in rows if not any(x in names for names in groups.values()))
    found = {
        heading: [rows[x] for x in names if x in rows]
        for heading, names in groups.items()
    }
    found[tr("Other results") if any(found.values()) else tr("Results")] = [
        rows[x] for x in rest
    ]
    return {heading: group for heading, group in found.items() if group}


def _columns(rows: list[Row]) -> list[str]:
    left, middle = (max(len(row[i]) for row in rows) for i in (0, 1))
    return [
        f"  {label:<{left}}  {value:<{middle}}  {mark}".rstrip()
        for label, value, mark in rows
    ]


def _mark(source: str) -> str:
    """Where a value came from, in a word."""
    marks = {
        "printed": tr("printed"),
        "inferred": tr("inferred"),
        "assumed": tr("assumed"),
    }
    if source == DEFAULT_SOURCE:
        return tr("default")
    return next((marks[word] for word in marks if source.startswith(word)), tr("given"))
