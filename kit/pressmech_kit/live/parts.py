"""The parts of a live figure that have rules of their own: ranges, choices and plots."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from pressmech_kit.figures.style import BLUE
from pressmech_kit.live.formulas import Program, rounded
from pressmech_kit.live.scene import Dash, look

__all__: list[str] = []


def widened(
    limits: tuple[float, float, float], values: list[float]
) -> tuple[float, float, float]:
    """A slider's (from, to, step), widened by whole steps to hold `values`."""
    start, high, step = limits
    least = min(values)
    low = start - step * max(0, math.ceil((start - least) / step - 1e-9))
    if low <= 0 < min(start, least):  # a size stays above zero
        low = least
    high += step * max(0, math.ceil((max(values) - high) / step - 1e-9))
    return rounded(low), rounded(high), rounded(step)


@dataclass(frozen=True)
class Choice:
    """One of several options, chosen by the reader."""

    program: Program
    symbol: Any
    options: tuple[str, ...]

    def chosen(self, option: str) -> Any:
        """The condition that the reader has chosen `option`."""
        return sp.Eq(self.symbol, self.options.index(option))

    def pick(self, cases: Mapping[str, Any]) -> Any:
        """The expression that belongs to the chosen option."""
        named = self.program.named
        pairs = ((named(cases[name]), self.chosen(name)) for name in self.options)
        return named(sp.Piecewise(*pairs, evaluate=False))


@dataclass(frozen=True)
class Plot:
    """One panel of curves."""

    program: Program
    variable: Any
    curves: list[dict[str, Any]]

    def curve(
        self,
        expression: Any,
        colour: str = BLUE,
        label: str = "",
        *,
        dash: Dash = "solid",
        width: float = 2,
        when: Any = True,
        column: str | None = None,
        tolerance: float = 1e-6,
    ) -> "Plot":
        """Add a curve, drawn only `when` a condition holds, and return the panel.

        `column` names the column of `curves()` that it must match, to within
        `tolerance` of that column's largest value.
        """
        at = self.program.compile([expression, when], [self.variable])
        check = {"column": column, "tolerance": tolerance} if column else {}
        style = look(colour, width, dash, "none")
        self.curves.append({"at": at, "label": label, **style, **check})
        return self
