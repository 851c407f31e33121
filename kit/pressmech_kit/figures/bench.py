"""A bench for JupyterLab: every key of a machine on a control, over the real core."""

import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from IPython.display import Markdown, display

from pressmech import laws
from pressmech.errors import DesignError, refusal
from pressmech.files import dumps, load
from pressmech.machine import Key, Machine
from pressmech.paths import data_dir
from pressmech.text import phrase, tr
from pressmech_kit import papers, report
from pressmech_kit.figures import export
from pressmech_kit.typeset import render

__all__ = ["bench"]

_NOTE = phrase(
    "*When you run this notebook in JupyterLab, this cell opens a bench. It has a "
    "control for every input, the scheme, plots and results, and a button that saves "
    "the design as a machine file. Choose Run ▸ Run All Cells.*"
)


def bench(machine: Machine) -> None:
    """Show a bench that starts from `machine`.

    A built page has no kernel, so with PRESSMECH_STATIC=1 a note stands in its place.
    """
    if not isinstance(machine, Machine):
        raise refusal(
            "bench-needs-machine",
            'bench needs a machine, such as load("trimmer"), not {value}',
            value=repr(machine),
        )
    static = os.environ.get("PRESSMECH_STATIC") == "1"
    display(Markdown(tr(_NOTE)) if static else Bench(machine).widget)


def _notes(heading: str, *texts: str, done: bool = False) -> str:
    return render("bench/notes.html", heading=heading, texts=texts, done=done)


def _named(machine: Machine, name: str) -> Machine:
    """`machine` under `name`. A paper's name stands only for the paper's own values."""
    named = machine.replace(name=name.strip())
    for paper in map(load, sorted((data_dir() / "originals").glob("[!.]*.toml"))):
        is_changed = named.replace(name=paper.name) != paper
        if is_changed and named.name in (paper.name, tr(paper.name)):
            return named.replace(name=tr("{name}, changed", name=named.name))
    return named


def _write(path: Path, text: str, *, replace: bool) -> None:
    """Write the whole file, or leave the disk as it was."""
    path = path.resolve()
    draft = path.with_name(f".pressmech-{path.name}") if replace else path
    file = draft.open("w" if replace else "x", encoding="utf-8", newline="\n")
    try:
        with file:
            file.write(text)
        if replace:
            shutil.copymode(path, draft)
            draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


def _replaceable(path: Path) -> bool:
    """Whether `path` is a machine file, and not one that the book's text rests on."""
    with suppress(DesignError):
        load(path)
        return path.resolve().parent != (data_dir() / "originals").resolve()
    return False


class Control:
    """One key's widgets. `field` holds the value, which may lie beyond the slider."""

    def __init__(self, spec: Key, changed: Callable[[], None]):
        import ipywidgets as w

        self.spec, self._changed, self._quiet = spec, changed, False
        self.slider: Any = None
        self.automatic: Any = None
        wide = {
            "layout": {"width": "auto", "flex": "1", "min_width": "0"},
            "tooltip": spec.name,
        }
        if spec.type is bool:
            self.field = w.Checkbox(description=spec.name, indent=False, **wide)
        elif spec.table is not None or spec.choices:
            self.field = w.Dropdown(options=spec.choices or laws.names(), **wide)
        elif spec.type is str:
            self.field = w.Text(continuous_update=False, **wide)
        else:
            self.field = w.FloatText(layout={"width": "92px"}, tooltip=spec.name)
            if spec.slider:
                low, high, self.field.step = spec.slider
                self.slider = w.FloatSlider(
                    min=low,
                    max=high,
                    step=self.field.step,
                    readout=False,
                    continuous_update=False,
                    **wide,
                )
        if spec.default is None:
            self.automatic = w.Checkbox(
                description=tr("auto"),
                tooltip=tr("Let the machine work this out"),
                indent=False,
                layout={"width": "70px"},
            )
        row = [
            part
            for part in (self.slider, self.field, self.automatic)
            if part is not None
        ]
        for part in row:
            part.observe(self._moved, "value")
        title = w.HTML(render("bench/key.html", spec=spec))
        self.widget = w.VBox([title, w.HBox(row)], layout={"flex": "none"})
        self.widget.add_class("bench-key").add_class(f"bench-{spec.name}")

    @property
    def value(self) -> Any:
        return None if self.automatic and self.automatic.value else self.field.value

    def show(self, value: Any, *, automatic: bool = False) -> None:
        """Set the widgets, without taking that for the user's doing."""
        self._quiet = True
        for part in (self.field, self.slider):
            if part is not None and value is not None:
                part.value = value
        if self.automatic:
            self.automatic.value = automatic
        self._quiet = False

    def _moved(self, change: Any) -> None:
        if self._quiet:
            return
        if change.owner is self.slider:
            self.show(round(change.new, 9))
        elif change.owner is self.field:
            self.show(change.new)
        self._changed()


class Bench:
    """The controls, and the design they describe: `machine`, or None if it cannot work."""

    def __init__(self, start: Machine):
        import ipywidgets as w

        self._start = start
        self._figures = papers.part(start.kind, "drawings")
        self.machine: Machine | None = None
        self.controls = {
            spec.name: Control(spec, self._update) for spec in start.keys()
        }
        self.notes, self.results, self.saved = w.HTML(), w.HTML(), w.HTML()
        self.results.add_class("bench-results")
        self.pictures = {
            name: w.Image(format="png", layout={"width": "100%", "max_width": "560px"})
            for name in ("scheme", "plots")
        }
        self.name = w.Text(start.name, description=tr("Name"))
        self.path = w.Text(f"my-{start.kind}.toml", description=tr("File"))
        self.path.observe(lambda _: self._tell(""), "value")
        self.save = w.Button(
            description=tr("Save"), tooltip=tr("Save as a machine file")
        )
        self.save.on_click(lambda _: self._save(replace=False))
        self.replace = w.Button(
            description=tr("Replace the file"), button_style="warning"
        )
        self.replace.on_click(lambda _: self._save(replace=self._offered))
        self.reset = w.Button(
            description=tr("Reset"), tooltip=tr("Go back to the first design")
        )
        self.reset.on_click(lambda _: self._reset())

        def wrapped(*parts: Any) -> Any:
            return w.HBox(
                parts, layout={"flex_flow": "row wrap", "grid_gap": "8px 16px"}
            )

        def column(*parts: Any, **layout: str) -> Any:
            return w.VBox(
                parts, layout={"flex": "1 1 300px", "min_width": "0", **layout}
            )

        keys = (control.widget for control in self.controls.values())
        self.widget = w.VBox(
            [
                w.HTML(render("bench/style.html"), layout={"display": "none"}),
                wrapped(
                    column(*keys, max_height="440px", overflow="hidden auto"),
                    column(
                        self.notes,
                        self.results,
                        max_height="440px",
                        overflow="hidden auto",
                    ),
                ),
                wrapped(*(column(picture) for picture in self.pictures.values())),
                wrapped(self.name, self.path, self.save, self.reset),
                self.saved,
                self.replace,
            ],
            layout={"grid_gap": "12px"},
        )
        self._reset()

    def _reset(self) -> None:
        for name, control in self.controls.items():
            value = getattr(self._start, name)
            control.show(value, automatic=value is None)
        self._update()

    def _tell(self, note: str, *, offer: bool = False) -> None:
        """Say how saving went. `offer` lets the user replace the file just named."""
        self.saved.value, self._offered = note, offer
        self.replace.layout.display = None if offer else "none"

    def _update(self) -> None:
        self._tell("")
        changes = {
            name: control.value
            for name, control in self.controls.items()
            if control.value != getattr(self._start, name)
        }
        try:
            machine = self._start.replace(**changes)
            summary, warnings = machine.summary(), machine.warnings()
            pictures = {name: self._png(name, machine) for name in self.pictures}
        except DesignError as error:
            self.machine, self.results.value = None, ""
            self.notes.value = _notes(tr("This design cannot work:"), str(error))
            # Hidden, not removed: the page keeps its height under the user's hand.
            for picture in self.pictures.values():
                picture.layout.visibility = "hidden"
            return
        self.machine = machine
        self.notes.value = _notes(tr("Warning."), *warnings)
        self.results.value = render(
            "bench/results.html", groups=report.results(machine)
        )
        for name, picture in self.pictures.items():
            picture.value, picture.layout.visibility = pictures[name], "visible"
        for name, control in self.controls.items():
            if control.value is None:
                worked_out = summary.get(name, control.slider and control.slider.value)
                control.show(worked_out and round(worked_out, 4), automatic=True)

    def _png(self, name: str, machine: Machine) -> bytes:
        return export.png(getattr(self._figures, name)(machine), 130)

    def _save(self, *, replace: bool) -> None:
        try:
            self._tell(_notes(tr("Saved."), self._store(replace), done=True))
        except DesignError as error:
            offer = error.id == "bench-file-exists"
            self._tell(_notes(tr("Not saved."), str(error)), offer=offer)

    def _store(self, replace: bool) -> str:
        if self.machine is None:
            raise refusal(
                "bench-bad-design", "This design cannot work. Correct it first."
            )
        if not (name := self.path.value.strip()):
            raise refusal("bench-no-name", "Give the file a name.")
        name += "" if name.lower().endswith(".toml") else ".toml"
        path, machine = (
            Path(os.path.expanduser(name)),
            _named(self.machine, self.name.value),
        )
        text = dumps(machine)
        try:
            _write(path, text, replace=replace and _replaceable(path))
        except FileExistsError:
            if _replaceable(path):
                raise refusal(
                    "bench-file-exists",
                    "{path} already exists. Replace it, or choose another name.",
                    path=str(path),
                ) from None
            raise refusal(
                "bench-other-file",
                "{path} already exists, and is not a machine file of yours. Choose another name.",
                path=str(path),
            ) from None
        except (OSError, ValueError) as error:
            raise refusal(
                "bench-cannot-write",
                "Cannot write {path}: {reason}.",
                path=str(path),
                reason=getattr(error, "strerror", None) or str(error),
            ) from None
        return tr(
            "The design “{name}” is in {path}. The command pressmech report and the "
            "function load both read it.",
            name=machine.name,
            path=str(path.resolve()),
        )
