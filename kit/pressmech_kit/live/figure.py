"""A live figure's description: its controls, quantities, conditions and results."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp
from IPython.display import display
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanFunction

from pressmech import laws
from pressmech.errors import suggest
from pressmech.machine import Key, Machine
from pressmech.text import tr
from pressmech.units import unit as unit_of
from pressmech_kit.figures.style import GREY
from pressmech_kit.live import document
from pressmech_kit.live.formulas import Program, rounded
from pressmech_kit.live.parts import Choice, Plot, widened
from pressmech_kit.live.points import xy
from pressmech_kit.live.scene import Scene, look
from pressmech_kit.live.text import template

__all__: list[str] = []


def _measure(unit: str) -> dict[str, Any]:
    """A unit, and the factor from an expression's value to the number shown."""
    return {"unit": tr(unit), "scale": 180 / math.pi if unit == "°" else 1}


class Live:
    """A live figure. `title` opens its caption in bold; `alt` describes it in words.

    `machine` is the design that the keys of the controls and results refer to.
    `unmodelled` lists the ids of those refusals and warnings of the core that concern
    parts which the figure does not show, and which it need not give.
    """

    def __init__(
        self,
        title: str,
        *,
        alt: str,
        caption: str = "",
        machine: Machine | None = None,
        unmodelled: Sequence[str] = (),
    ):
        self._words = {"title": title, "alt": alt, "caption": caption}
        self._machine, self._program = machine, Program()
        self._over: tuple[Any, ...] = ()
        lists = ("controls", "conditions", "scenes", "plots", "phases", "readouts")
        self._model: dict[str, Any] = {name: [] for name in lists}
        if machine is not None:
            own = ((spec.name, getattr(machine, spec.name)) for spec in machine.keys())
            values = {k: rounded(v) if isinstance(v, float) else v for k, v in own}
            self._model["machine"] = {
                "kind": machine.kind,
                "values": values,
                "unmodelled": list(unmodelled),
            }

    def cycle(
        self,
        symbol: Any,
        label: str,
        start: Any,
        end: Any,
        *,
        value: Any = None,
        unit: str = "°",
        seconds: float = 8,
        column: str | None = None,
    ) -> None:
        """The variable that plays from `start` to `end` in `seconds`, over and over.

        All three of `start`, `end` and `value` (the pose of the still picture) are
        expressions, so angles are radians, and they may depend on the design.
        `column` names this variable's column in `curves()`.
        """
        if self._over:
            raise ValueError("a figure has one cycle")
        at = self._program.compile([start, end, start if value is None else value])
        self._over = symbol, start, end
        self._model["cycle"] = {
            "slot": self._program.input(symbol),
            "name": str(symbol),
            "label": label,
            "at": at,
            "seconds": seconds,
            "column": column,
            **_measure(unit),
        }

    def _key(self, name: str) -> tuple[Key, Any]:
        if self._machine is None:
            raise ValueError(f"key={name!r} needs Live(..., machine=...)")
        keys = {spec.name: spec for spec in self._machine.keys()}
        if name not in keys:
            raise ValueError(f"the machine has no key {name}. {suggest(name, keys)}")
        return keys[name], getattr(self._machine, name)

    def _control(self, kind: str, symbol: Any, key: str | None, **facts: Any) -> None:
        slot, name = self._program.input(symbol), key or symbol.name
        control = {"kind": kind, "slot": slot, "name": name, "key": key, "scale": 1}
        self._model["controls"].append(control | facts)

    def slider(
        self,
        symbol: Any,
        label: str,
        limits: tuple[float, float, float] | None = None,
        *,
        value: float | None = None,
        unit: str | None = None,
        key: str | None = None,
    ) -> Any:
        """A slider for `symbol`, over (from, to, step). Return the symbol.

        With a machine's `key`, whatever is left out comes from that key.
        """
        spec, own = self._key(key) if key else (None, None)
        if spec and self._machine:
            own = self._machine.summary().get(spec.name) if own is None else own
            limits = limits or spec.slider
            value = own if value is None else value
            unit = spec.unit if unit is None else unit
        if limits is None or value is None:
            raise ValueError(f"the slider {label!r} needs its limits and a value")
        limits = widened(limits, [value] if own is None else [value, own])
        facts = {"label": label, "value": rounded(value), "limits": limits}
        # A link may give any value between the steps, but for a count.
        counts = not unit and float(limits[2]).is_integer()
        facts["whole"] = spec.type is int if spec else counts
        self._control("slider", symbol, key, **facts, **_measure(unit or ""))
        if spec and spec.usual and any(map(spec.unusual, limits[:2])):
            low, high = spec.usual
            size = abs(symbol) * _measure(unit or "")["scale"]
            text = tr(
                "{label}: real machines have about {low:g} to {high:g}.",
                label=label,
                low=low,
                high=high,
            )
            outside = sp.Max(low - size, size - high) > 1e-9 * low
            self.warn(outside & (size > 0), text, id="unusual-value")
        return symbol

    def choice(
        self,
        name: str,
        label: str,
        options: Sequence[str] | Mapping[str, str] = (),
        *,
        value: str | None = None,
        key: str | None = None,
    ) -> Choice:
        """A list to choose from. A mapping gives each option the words that show."""
        if key is not None:
            spec, own = self._key(key)
            options = options or spec.choices or laws.names(spec.table)
            value = value or own
        words = options if isinstance(options, Mapping) else {o: tr(o) for o in options}
        names = tuple(words)
        if not names or value not in (None, *names):
            raise ValueError(f"{value!r} is not among the options of {label!r}")
        symbol = sp.Dummy(name, integer=True)
        facts = {"options": names, "words": list(words.values())}
        self._control(
            "choice", symbol, key, label=label, value=value or names[0], **facts
        )
        return Choice(self._program, symbol, names)

    def switch(
        self, name: str, label: str, *, value: bool = False, key: str | None = None
    ) -> Any:
        """A box to tick. Return the condition that it is ticked."""
        symbol = sp.Dummy(name, integer=True)
        on = self._key(key)[1] if key else value
        self._control("switch", symbol, key, label=label, value=bool(on))
        return symbol > 0

    def let(self, name: Any, expression: Any) -> Any:
        """Name an expression, and return a stand-in for it.

        If `name` is a symbol, that symbol means the expression from now on. If it is
        a string, the expression may be a condition, or a point, whose stand-in is complex.
        """
        named = self._program.named
        if isinstance(name, str):
            if isinstance(expression, Relational | BooleanFunction):
                return named(expression) > 0
            x, y = xy(expression)
            return named(x) + sp.I * named(y)
        self._program.claim(name)
        self._program.lets[name] = named(expression)
        return self._program.lets[name]

    def at(self, expression: Any, values: Mapping[Any, Any]) -> Any:
        """An expression or a point, with other values of the cycle, sliders or indices."""
        if fixed := set(values) & set(self._program.lets):
            raise ValueError(
                f"{fixed.pop()} is defined by let(), so it cannot be varied"
            )
        changes = {symbol: self._program.named(new) for symbol, new in values.items()}
        return self.let("", expression).xreplace(changes)

    def largest(self, expression: Any, over: Sequence[Any] = ()) -> Any:
        """The largest value over (symbol, from, to), or else over the cycle."""
        return self._program.search("largest", expression, over or self._cycle())

    def smallest(self, expression: Any, over: Sequence[Any] = ()) -> Any:
        """The least value over (symbol, from, to), or else over the cycle."""
        return -self.largest(-expression, over)

    def root(self, expression: Any, over: Sequence[Any] = ()) -> Any:
        """The first place in (symbol, from, to) where `expression` changes its sign."""
        return self._program.search("root", expression, over or self._cycle())

    def _cycle(self) -> tuple[Any, ...]:
        if not self._over:
            raise ValueError("call cycle() first")
        return self._over

    def require(
        self, condition: Any, reason: str, /, *, draw: bool = False, **values: Any
    ) -> None:
        """Unless `condition` holds, withhold the results and show the reason.

        With `draw`, the failing design is still drawn, as far as it has finite values.
        """
        self._condition(condition, reason, values, stops=True, draw=draw)

    def warn(
        self, condition: Any, warning: str, /, *, id: str = "", **values: Any
    ) -> None:
        """While `condition` holds, show a warning. `id` names it as the core does."""
        self._condition(condition, warning, values, stops=False, id=id)

    def _condition(
        self, condition: Any, text: str, values: Mapping[str, Any], **facts: Any
    ) -> None:
        at, words = (
            self._program.compile([condition]),
            template(self._program, text, values),
        )
        self._model["conditions"].append({"at": at, "text": words, **facts})

    def scene(
        self, lower_left: Any, upper_right: Any, *, title: str = "", height: int = 400
    ) -> Scene:
        """A drawing in true proportion of the box between two corners.

        The box may follow the design. Its shape at the first setting fixes the
        picture's, which is at most `height` pixels tall, so the page never jumps.
        """
        scene = Scene(self._program)
        at = self._program.compile([*xy(lower_left), *xy(upper_right)])
        facts = {"at": at, "title": title, "height": height, "items": scene.items}
        self._model["scenes"].append(facts)
        return scene

    def plot(
        self,
        label: str,
        unit: str = "",
        *,
        limits: tuple[Any, Any] | None = None,
        over: Sequence[Any] = (),
        xlabel: str = "",
        xunit: str = "",
        cursor: Any = None,
        height: int = 84,
    ) -> Plot:
        """A panel of curves against the cycle, or else over (symbol, from, to).

        A panel with its own variable has its own `xlabel` and `xunit`, and a cursor at
        `cursor`, or at that variable if it is a control. `limits` fix the vertical axis.
        """
        program = self._program
        symbol, start, end = over or self._cycle()
        if cursor is None and symbol in program.inputs:
            cursor = symbol
        plot = Plot(program, symbol, [])
        self._model["plots"].append(
            {
                "label": label,
                "slot": program.slot(symbol),
                "at": program.compile([start, end, *(limits or ())]),
                "cursor": None if cursor is None else program.compile([cursor]),
                "axis": {"label": xlabel, **_measure(xunit)} if over else None,
                "height": height,
                "curves": plot.curves,
                **_measure(unit),
            }
        )
        return plot

    def phase(self, start: Any, end: Any, name: str, colour: str | None = GREY) -> None:
        """Shade a part of the cycle in the plots, and name it while it lasts."""
        style = look(colour, 0, "solid", "glass") if colour else {}
        at = self._program.compile([start, end])
        self._model["phases"].append({"at": at, "label": name, **style})

    def readout(
        self,
        label: str,
        expression: Any,
        unit: str | None = None,
        *,
        decimals: int = 1,
        when: Any = True,
        key: str | None = None,
        tolerance: float = 1e-4,
    ) -> None:
        """A result as a number, or as a dash `when` its condition does not hold.

        `key` names the entry of `summary()` that gives its unit, and that it must match
        to within `tolerance`, relative to that entry or to 1, whichever is larger.
        """
        if key is not None and key not in getattr(self._machine, "RESULTS", ()):
            raise ValueError(f"{key} is not a result of this figure's machine")
        self._model["readouts"].append(
            {
                "label": label,
                "at": self._program.compile([expression, when]),
                "decimals": decimals,
                **({"key": key, "tolerance": tolerance} if key else {}),
                **_measure(unit_of(key or "") if unit is None else unit),
            }
        )

    def values(self, cycle: Sequence[float] = (), /, **settings: Any) -> dict[str, Any]:
        """What the page computes, in the units that it shows.

        A control is set by its key, or else its symbol's name. The answer has "reason"
        (or None), "warnings", "warning_ids", "readouts" by label, and "plots": for each
        panel's label, each curve's values at the positions `cycle`.
        """
        self._cycle()
        known = [control["name"] for control in self._model["controls"]]
        for name in settings:
            if name not in known:
                raise ValueError(f"there is no control {name}. {suggest(name, known)}")
        functions = self._program.functions
        return document.values(functions, self._model, settings, list(cycle))

    def html(self, *, compact: bool = False) -> str:
        """The whole figure, which needs nothing else on its page."""
        self._cycle()
        functions = self._program.functions
        return document.html(functions, self._model, compact=compact, **self._words)

    def show(self, *, compact: bool = False) -> None:
        """Display the figure. A `compact` one is a small picture and its play button."""
        page = self.html(compact=compact)
        digest = hashlib.sha256(page.encode()).hexdigest()[:12]
        plain = f"<Live figure {digest}: {self._words['title']}>"
        display({"text/html": page, "text/plain": plain}, raw=True)
