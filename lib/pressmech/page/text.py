"""Equations and tables, which read the same in JupyterLab and in the built book."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import sympy as sp
from IPython.display import Markdown, Math, display
from sympy.printing.latex import LatexPrinter

from pressmech._sheet import capital
from pressmech.files import is_original
from pressmech.machine import Machine, unit

__all__: list[str] = []

_OTHER_MACHINE = (
    "\n\n**Warning.** This is not the machine that the chapter was written about. The "
    "computed numbers and figures follow your values, but the words around them may no "
    "longer be true. The verdicts on the paper still use the paper's own values."
)


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _needs_function_brackets(self, argument: Any) -> bool:
        """Write sin 4γ bare, but keep the brackets wherever the argument's end is unclear."""
        factor, rest = argument.as_coeff_Mul()
        return factor < 0 or not all(part.is_Atom for part in rest.as_numer_denom())


def latex(expression: Any, **settings: Any) -> str:
    """LaTeX for a sympy expression. A string is taken to be LaTeX already."""
    if isinstance(expression, str):
        return expression
    style = {"inv_trig_style": "full", "fold_func_brackets": True}
    return _Printer(style | settings).doprint(expression)


def equation(*sides: Any) -> Math:
    """Show `left = right`. Each further pair of arguments is a further line."""
    pairs = zip(sides[::2], sides[1::2], strict=True)
    lines = [f"{latex(left)} &= {latex(right)}" for left, right in pairs]
    return Math(r"\begin{aligned}" + r" \\[4pt] ".join(lines) + r"\end{aligned}")


def answers(*values: Any) -> None:
    """Store a solution's numbers for nbval to compare, where a student will not see them."""
    note = "<small>This cell works out numbers for the text below.</small>"
    display({"text/plain": repr(values), "text/html": note}, raw=True)


def minus(text: str) -> str:
    """Turn the hyphen before a number into a minus sign."""
    return re.sub(r"(?<![\w)}-])-(?=\d)", "−", text)


def plain(text: str) -> str:
    """Markdown that shows a user's text as it was typed."""
    return re.sub(r"([\\`*_{}\[\]<>#|$&~:!])", r"\\\1", " ".join(text.split()))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Markdown:
    """A table whose cells are Markdown. Floats show four digits; sympy shows as maths."""

    def cell(value: Any) -> str:
        if isinstance(value, sp.Basic):
            return f"${latex(value)}$"
        text = f"{value:.4g}" if isinstance(value, float) else str(value)
        return text if "$" in text else minus(text)

    lines = [
        header,
        [":--"] * len(header),
        *([cell(value) for value in row] for row in rows),
    ]
    return Markdown("\n".join(f"| {' | '.join(line)} |" for line in lines))


def _quantity(name: str, value: Any, digits: int) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or isinstance(value, str):
        return plain(value or "worked out")
    number = f"{float(f'{round(value, 9):.{digits}g}') + 0:.10g}"
    return (
        f"{number}\u00a0{unit(name)}".replace("\u00a0°", "°")
        .replace("\u00a0/", "/")
        .strip()
    )


def inputs(machine: Machine, *names: str) -> Markdown:
    """A machine's inputs, all or those named, each with where it comes from."""
    keys = {spec.name: spec for spec in machine.keys()}
    rows = []
    for name in names or keys:
        spec = keys[name]
        status, _, reason = machine.source(name).partition(":")
        what = capital(spec.doc.rstrip("."))
        symbol = re.sub(r"_(\w+)", r"<sub>\1</sub>", spec.symbol)
        value = _quantity(name, getattr(machine, name), 7)
        rows.append(
            [
                f"{what}<br>`{name}`",
                f"{symbol}\u00a0=\u00a0{value}" if symbol else value,
                f"**{plain(status)}**" + (f": {plain(reason)}" if reason else ""),
            ]
        )
    warning = "" if is_original(machine) else _OTHER_MACHINE
    return Markdown(table(["Input", "Value", "Source"], rows).data + warning)


def results(machine: Machine, *names: str) -> Markdown:
    """A machine's summary, all of it or the keys named, and its warnings."""
    summary = machine.summary()
    rows = [
        [
            capital(machine.RESULTS[name]),
            _quantity(name, summary[name], 4),
        ]
        for name in names or summary
    ]
    warnings = "".join(f"\n\n**Warning.** {plain(text)}" for text in machine.warnings())
    return Markdown(table(["Result", "Value"], rows).data + warnings)
