"""A bench for JupyterLab: every key of a machine on a control, over the real core."""

import io
import os
import re
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

from IPython.display import Markdown, display

from pressmech import laws
from pressmech.errors import DesignError
from pressmech.files import dumps
from pressmech.machine import Key, Machine
from pressmech.units import unit
from pressmech_kit import papers
from pressmech_kit.typeset import capital, quantity

__all__ = ["bench"]

_NOTE = (
    "*In JupyterLab this cell opens a bench, with a control for every dimension, the "
    "scheme, plots and results, and a button that saves the design as a machine file. "
    "Start JupyterLab with `python tasks.py lab`, open this chapter, and choose "
    "Run ▸ Run All Cells.*"
)
_STYLE = """<style>
.bench-results table { width: 100%; border-collapse: collapse; line-height: 1.35; }
.bench-results td { padding: 3px 4px; border-top: 1px solid var(--jp-border-color2); }
.bench-results td + td { text-align: right; white-space: nowrap; font-weight: 600; }
.bench-note { margin: 0 0 6px; padding: 6px 10px; line-height: 1.4;
  border-left: 4px solid #d55e00; background: #d55e0020; }
.bench-key .widget-html-content { line-height: 1.3; }
</style>"""


def bench(machine: Machine) -> None:
    """Show a bench that starts from `machine`.

    A built page has no kernel, so with PRESSMECH_STATIC=1 a note stands in its place.
    """
    if not isinstance(machine, Machine):
        raise DesignError(
            f'bench needs a machine, such as load("trimmer"), not {machine!r}'
        )
    static = os.environ.get("PRESSMECH_STATIC") == "1"
    display(Markdown(_NOTE) if static else Bench(machine).widget)


def _note(heading: str, text: str) -> str:
    return f'<p class="bench-note mathjax_ignore tex2jax_ignore"><b>{heading}</b> {escape(text)}</p>'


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
                description="auto",
                tooltip="Let the machine work this out",
                indent=False,
                layout={"width": "60px"},
            )
        row = [
            part
            for part in (self.slider, self.field, self.automatic)
            if part is not None
        ]
        for part in row:
            part.observe(self._moved, "value")
        words = " ".join(
            filter(
                None,
                (capital(spec.doc.rstrip(".")), spec.symbol and f"({spec.symbol})"),
            )
        )
        words = escape(f"{words}, {spec.unit}" if spec.unit else words)
        title = w.HTML(re.sub(r"(?<=\(\w)_(\w+)", r"<sub>\1</sub>", words))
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
        self.name = w.Text(start.name, description="Name")
        self.path = w.Text(f"my-{start.kind}.toml", description="File")
        self.save = w.Button(description="Save", tooltip="Save as a machine file")
        self.save.on_click(lambda _: self._save())
        self.reset = w.Button(
            description="Reset", tooltip="Go back to the first design"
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
                w.HTML(_STYLE, layout={"display": "none"}),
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
            ],
            layout={"grid_gap": "12px"},
        )
        self._reset()

    def _reset(self) -> None:
        for name, control in self.controls.items():
            value = getattr(self._start, name)
            control.show(value, automatic=value is None)
        self._update()

    def _update(self) -> None:
        self.saved.value = ""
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
            self.notes.value = _note("This design cannot work:", str(error))
            # Hidden, not removed: the page keeps its height under the user's hand.
            for picture in self.pictures.values():
                picture.layout.visibility = "hidden"
            return
        self.machine = machine
        self.notes.value = "".join(_note("Warning.", text) for text in warnings)
        rows = (
            f"<tr><td>{escape(capital(machine.RESULTS[name]))}</td>"
            f"<td>{escape(quantity(value, unit(name)))}</td></tr>"
            for name, value in summary.items()
        )
        self.results.value = f"<table>{''.join(rows)}</table>"
        for name, picture in self.pictures.items():
            picture.value, picture.layout.visibility = pictures[name], "visible"
        for name, control in self.controls.items():
            if control.value is None:
                worked_out = summary.get(name, control.slider and control.slider.value)
                control.show(worked_out and round(worked_out, 4), automatic=True)

    def _png(self, name: str, machine: Machine) -> bytes:
        file = io.BytesIO()
        getattr(self._figures, name)(machine).savefig(file, format="png", dpi=130)
        return file.getvalue()

    def _save(self) -> None:
        try:
            path = self._write(self.path.value.strip())
        except DesignError as error:
            self.saved.value = _note("Not saved:", str(error))
        else:
            self.saved.value = (
                f'<span class="mathjax_ignore tex2jax_ignore">Saved as <code>{escape(str(path))}</code>. '
                "<code>pressmech report</code> and <code>load</code> both read it.</span>"
            )

    def _write(self, name: str) -> Path:
        if self.machine is None:
            raise DesignError("this design cannot work. Correct it first.")
        if not name:
            raise DesignError("give the file a name.")
        text = dumps(self.machine.replace(name=self.name.value))
        path = os.path.expanduser(
            name if name.lower().endswith(".toml") else f"{name}.toml"
        )
        try:
            with open(path, "x", encoding="utf-8") as file:
                file.write(text)
        except FileExistsError:
            raise DesignError(f"{path} already exists. Choose another name.") from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise DesignError(f"cannot write {path}: {reason}.") from None
        return Path(path).resolve()
