"""Prose, equations and tables, which read the same in any notebook viewer and in the built book."""

import inspect
import re
from collections.abc import Iterable, Sequence
from typing import Any

import sympy as sp
from IPython.display import Markdown, Math, display
from sympy.printing.latex import LatexPrinter

from pressmech.files import is_original
from pressmech.machine import Machine
from pressmech.text import MATHS, decimals, notation, phrase, symbols, tr
from pressmech.units import unit
from pressmech_kit.typeset import capital, minus, quantity, subscripts

__all__: list[str] = []

_OTHER_MACHINE = phrase(
    "**This is not the machine that the chapter was written about.** The computed "
    "numbers and figures follow your values, but the words around them may no longer "
    "be true. The exercises and the verdicts on the paper keep the book's own values."
)
_NEW_LINE = r" \\[4pt] "
_GIVEN = phrase("given")
# Words in a formula are translated. Most shorter texts are subscripts, and stay.
WORDS_IN_MATHS = re.compile(
    r"(?<=\\text\{)[^{}]*(?:[a-z]{4}|\b(?:and|or|if|for)\b)[^{}]*(?=\})"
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
    return Math(localised(rf"\begin{{aligned}}{_NEW_LINE.join(lines)}\end{{aligned}}"))


def localised(formula: str) -> str:
    """LaTeX with its words and decimal signs in the reader's language."""

    def words(match: re.Match[str]) -> str:
        return match[0].replace(match[0].strip(), tr(match[0].strip()))

    return notation(WORDS_IN_MATHS.sub(words, formula), maths=True)


def say(template: str, /, **values: Any) -> None:
    """Show prose that holds computed numbers. The fields are as for `tr`."""
    display({"text/markdown": filled(template, values)}, raw=True)


def filled(template: str, values: dict[str, Any]) -> str:
    """`tr` of an indented text, which must leave no field empty."""
    text = tr(inspect.cleandoc(template), **values)
    if empty := re.search(r"\{(\w+):[-+.,\d]*[dfg%]\}", text):
        raise TypeError(f"the text has the field {empty[0]}: pass {empty[1]}=...")
    return text


def answers(*values: Any) -> None:
    """Store numbers for nbval. Chapters copied from the first release call this."""
    note = "<small>This cell works out numbers for the text below.</small>"
    display({"text/plain": repr(values), "text/html": note}, raw=True)


def plain(text: str) -> str:
    """Markdown that shows a user's text as it was typed."""
    return re.sub(r"([\\`*_{}\[\]<>#|$&~:!])", r"\\\1", " ".join(text.split()))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Markdown:
    """A table whose cells are Markdown. Floats show four digits; sympy shows as maths."""

    def cell(value: Any) -> str:
        if isinstance(value, sp.Basic):
            return f"${localised(latex(value))}$"
        text = f"{value:.4g}" if isinstance(value, float) else str(value)
        if "$" in text:
            return text
        return minus(text if re.search(r"[^\W\d]{5}|`", text) else decimals(text))

    lines = [
        header,
        [":--"] * len(header),
        *([cell(value) for value in row] for row in rows),
    ]
    text = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return Markdown(MATHS.sub(lambda found: symbols(found[0], maths=True), text))


def inputs(machine: Machine, *names: str) -> Markdown:
    """A machine's inputs, all or those named, each with where it comes from.

    With no names, the optional keys that are left unset are not listed.
    """
    machine.summary()  # a design that cannot work is refused here, where it is loaded
    keys = {spec.name: spec for spec in machine.keys()}
    rows = []
    for name in names or [name for name in keys if getattr(machine, name) is not None]:
        status, _, reason = tr(machine.source(name)).partition(":")
        value = _value(name, getattr(machine, name), 7)
        symbol = subscripts(keys[name].symbol)
        rows.append(
            [
                f"{subscripts(capital(tr(keys[name].doc).rstrip('.')))}<br>`{name}`",
                f"{symbol}\u00a0=\u00a0{value}" if symbol else value,
                f"**{plain(status)}**" + (f": {plain(reason)}" if reason else ""),
            ]
        )
    header = [tr("Input"), tr("Value"), tr("Source")]
    warning = "" if is_original(machine) else f"\n\n{tr(_OTHER_MACHINE)}"
    return Markdown(table(header, rows).data + warning)


def results(machine: Machine, *names: str) -> Markdown:
    """A machine's summary, and its warnings. Of the keys named, those that it has."""
    summary = machine.summary()
    rows = [
        [subscripts(capital(tr(machine.RESULTS[name]))), _value(name, summary[name], 4)]
        for name in names or summary
        if name in summary or name not in machine.RESULTS
    ]
    warnings = (f"\n\n**{tr('Warning.')}** {plain(x)}" for x in machine.warnings())
    return Markdown(table([tr("Result"), tr("Value")], rows).data + "".join(warnings))


def _value(name: str, value: Any, digits: int) -> str:
    shown = quantity(value, unit(name), digits=digits, space="\u00a0")
    return plain(shown) if isinstance(value, str) else shown
