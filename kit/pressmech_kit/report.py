"""A machine's results as text, and its design sheet, curves and outlines as files."""

import inspect
import io
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path

from pressmech.errors import DesignError
from pressmech.machine import DEFAULT_SOURCE, Machine, Outline
from pressmech.units import unit
from pressmech_kit import sheet as _sheet
from pressmech_kit.folder import Ledger
from pressmech_kit.sheet import tag
from pressmech_kit.typeset import capital, plain, quantity

__all__: list[str] = []

_SHEET, _CURVES = "design-sheet.html", "curves.csv"
# A design sheet is read without its chapter, which is where a scheme is explained.
_CAPTIONS = {
    "chopper-folder": "Drawn with the traced sizes, which follow from the rollers. The "
    "plots and curves use them too. The paper's method takes its depth from the "
    "cut-off alone.",
    "knife-drive": "Crank 5 and rod 6 are to scale. The sizes of wheel and gears do not "
    "affect the motion, and are chosen to fit the page.",
    "swing-gripper": "The arm rests at the table. The pale arms show the hand-over, "
    "after γ₁, and the end of the swing, after a further γ₂.",
    "cylinder-drive": "Above: 1 the bed's rack, 2 wheel, 3 its rim, 4 its internal ring, "
    "5 pinion, 6 cylinder, 7 eccentric bush, 8 feed table. Below, at a smaller scale: "
    "the bed's drive.",
    "fan-delivery": "The fan turns anticlockwise about O, and a fold K has just reached "
    "the green stop. From its root, a blue blade has arcs a and b and a straight end v. "
    "The stop's arc d joins its straight part e at K_K. The purple four-bar is imaginary.",
}


def text(machine: Machine) -> str:
    """The inputs, results and warnings, for a console."""
    inputs = [
        (name, quantity(value, unit(name), digits=12), machine.source(name))
        for name, value in _inputs(machine).items()
    ]
    results = [(meaning, value, "") for meaning, _, value in _results(machine)]
    lines = [f"{_title(machine)} ({machine.kind})"]
    lines += ["", "Inputs", *_columns(inputs), "", "Results", *_columns(results), ""]
    warnings = [
        textwrap.fill(f"Warning: {warning}", 76, subsequent_indent="  ")
        for warning in machine.warnings()
    ]
    return "\n".join(lines + (warnings or ["No warnings."])) + "\n"


def files(machine: Machine) -> dict[str, bytes]:
    """The design sheet, the curves and each outline, by file name."""
    curves, outlines = machine.curves(), machine.outlines()
    return {
        _SHEET: design_sheet(machine, outlines),
        _CURVES: _sheet.csv_bytes(list(curves), zip(*curves.values(), strict=True)),
        **{f"{part}.dxf": _dxf(part, outline) for part, outline in outlines.items()},
    }


def write(contents: Mapping[str, bytes], folder: Path) -> list[Path]:
    """Write a report's files, and return their paths.

    An earlier report in `folder` is replaced, unless one of its files has been edited.
    """
    ledger = Ledger(folder, "report")
    for name, content in contents.items():
        if ledger.is_users(name, content):
            raise DesignError(
                f"{folder / name} is your own file, or has been edited, so nothing "
                "was written. Move it, or choose another folder."
            )
    # An earlier design's cam must not lie beside this design's sheet.
    for stale in folder.glob("*.dxf"):
        if stale.name not in contents and not ledger.is_users(stale.name):
            stale.unlink()
    ledger.write(contents)
    return [folder / name for name in contents]


def design_sheet(machine: Machine, parts: Iterable[str]) -> bytes:
    """One page with the results, scheme, inputs and plots. `parts` have DXF files."""
    inputs = []
    for name in _inputs(machine):
        meaning, value = _sheet.input_row(machine, name)
        inputs.append((meaning, f"{name}, {plain(machine.source(name))}", value))
    warnings = machine.warnings()
    drawings = inspect.cleandoc(machine.outlines.__doc__ or "")
    files = [f"{_CURVES}: the motion. Each column's name ends in its unit."]
    files += [f"{part}.dxf, in millimetres. {plain(drawings)}" for part in parts]
    body = [
        tag("h1", _title(machine)),
        tag("p", f"Design sheet of a {machine.kind.replace('-', ' ')}", "note"),
        _sheet.figure(machine, "scheme"),
        _sheet.typeset("p", _CAPTIONS.get(machine.kind, ""), "note"),
        tag("h2", "Warnings"),
        _sheet.bullets(warnings, "warnings") if warnings else tag("p", "None."),
        tag("h2", "Results"),
        _sheet.values_table(_results(machine)),
        tag("h2", "Inputs"),
        _sheet.values_table(inputs),
        tag("h2", "Motion"),
        _sheet.figure(machine, "plots"),
        tag("h2", "Files that go with this sheet"),
        _sheet.bullets(files),
        tag(
            "p",
            f"Computed by {_sheet.release()} from an idealised model. The book's chapter "
            "on this mechanism derives it, and lists what it leaves out.",
            "note",
        ),
    ]
    return _sheet.page(f"{_title(machine)}: design sheet", "\n".join(body))


def _title(machine: Machine) -> str:
    return plain(machine.name) or "Unnamed machine"


def _inputs(machine: Machine) -> dict[str, object]:
    values = {spec.name: getattr(machine, spec.name) for spec in machine.keys()}
    return {name: value for name, value in values.items() if value is not None}


def _results(machine: Machine) -> list[tuple[str, str, str]]:
    return [
        (capital(machine.RESULTS[name]), name, quantity(value, unit(name)))
        for name, value in machine.summary().items()
    ]


def _columns(rows: list[tuple[str, str, str]]) -> list[str]:
    """Aligned lines. Of each source, only its first word is kept."""
    left, middle = (max(len(row[i]) for row in rows) for i in (0, 1))
    return [
        f"  {label:<{left}}  {value:<{middle}}  {_mark(source)}".rstrip()
        for label, value, source in rows
    ]


def _mark(source: str) -> str:
    if source == DEFAULT_SOURCE:
        return "default"
    return plain(source).partition(" ")[0].rstrip(":,;.")


def _dxf(part: str, outline: Outline) -> bytes:
    """One polyline in millimetres, on a layer named after the part."""
    from ezdxf import units
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=units.MM)
    drawing.layers.add(part)
    drawing.modelspace().add_lwpolyline(
        outline.points.tolist(), "xy", close=outline.closed, dxfattribs={"layer": part}
    )
    low, high = outline.points.min(axis=0), outline.points.max(axis=0)
    drawing.set_modelspace_vport(1.2 * (high - low).max(), tuple((low + high) / 2))
    stream = io.StringIO()
    drawing.write(stream)
    return stream.getvalue().encode()
