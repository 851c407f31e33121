"""One paper's claims, with a verdict on each."""

import re
import tomllib
from collections import Counter
from functools import cached_property
from importlib import import_module
from typing import Any

import sympy as sp
from IPython.display import Markdown
from sympy.parsing.sympy_parser import rationalize, standard_transformations

from pressmech._entries import decode
from pressmech.machines import module_name
from pressmech.page.text import latex, minus, table
from pressmech.paths import data_dir
from pressmech.record.claims import Claim, same_formula

__all__: list[str] = []

AGREES, DIFFERS, UNCHECKED = "agrees", "differs", "cannot be checked"


class Record:
    """The claims of `data/printed/KIND.toml`. `record[id]` is one of them."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._module = module_name(kind)
        path = data_dir() / "printed" / f"{kind}.toml"
        self.data = tomllib.loads(decode(path.read_bytes()))
        self.claims = [Claim(**entry) for entry in self.data["claim"]]
        entries = {
            sp.Symbol(name): entry for name, entry in self.data["symbols"].items()
        }
        self._ranges = {
            symbol: tuple(entry["range"]) for symbol, entry in entries.items()
        }
        self._latex = {
            s: entry.get("latex", sp.latex(s)) for s, entry in entries.items()
        }
        self._proved: set[str] = set()

    def __getitem__(self, claim_id: str) -> Claim:
        return {claim.id: claim for claim in self.claims}[claim_id]

    @cached_property
    def values(self) -> dict[str, Any]:
        """What the core finds for the paper's machine, by claim."""
        return import_module(f"pressmech.record.{self._module}").recompute()

    def printed(self, claim_id: str, *symbols: sp.Symbol) -> Any:
        """A number or formula as printed; a formula in the caller's own `symbols`."""
        claim = self[claim_id]
        if claim.number:
            return float(claim.number)
        return self._parse(claim.formula).xreplace({self._own(s): s for s in symbols})

    def prove(self, claim_id: str, derived: Any) -> None:
        """Require a derivation to give the claim's right form.

        Its symbols are matched to the file's by name, or else by their LaTeX.
        """
        claim, expression = self[claim_id], sp.sympify(derived)
        expression = expression.xreplace(
            {s: self._own(s) for s in expression.free_symbols}
        )
        expected = self._parse(claim.right or claim.formula)
        if not same_formula(expression, expected, self._ranges):
            raise AssertionError(
                f"{claim_id}: derived {derived}, but the record has {expected}"
            )
        self._proved.add(claim_id)

    def status(self, claim: Claim) -> str:
        """The verdict, from the claim's content alone and never from its `cause`."""
        if claim.unchecked:
            return UNCHECKED
        if claim.number:
            agrees = claim.digits_off(self.values[claim.id]) <= claim.room
        elif claim.statement:
            agrees = bool(self.values[claim.id])
        elif claim.garbled:
            agrees = False
        else:
            sides = (
                self._parse(claim.formula),
                self._parse(claim.right or claim.formula),
            )
            agrees = same_formula(*sides, self._ranges)
        return AGREES if agrees else DIFFERS

    def counts(self) -> Counter[str]:
        return Counter(self.status(claim) for claim in self.claims)

    def forms(self, claim: Claim) -> tuple[str, str]:
        """The printed form and the book's, as Markdown. The second may be empty."""
        if claim.number:
            unit = claim.unit if claim.unit in ("", "°") else f"\u00a0{claim.unit}"
            value = self.values.get(claim.id)
            ours = (
                "" if value is None else f"{value:.{max(claim.decimals, 0) + 2}f}{unit}"
            )
            return minus(claim.number + unit), minus(ours)
        if claim.statement:
            return self.fill(claim.statement), self.fill(claim.right)
        printed = claim.garbled or self._maths(claim, claim.typeset, claim.formula)
        return printed, claim.right and self._maths(
            claim, claim.right_typeset, claim.right
        )

    def fill(self, text: str) -> str:
        """`text` on one line, with each `{{name:format}}` replaced by its computed value."""
        return re.sub(
            r"\{\{([\w-]+):([^}]*)\}\}",
            lambda match: minus(format(self.values[match[1]], match[2])),
            " ".join(text.split()),
        )

    def verdict(self) -> Markdown:
        """The count of each verdict, and the whole record, folded."""
        if missing := [
            c.id for c in self.claims if c.needs_proof and c.id not in self._proved
        ]:
            raise AssertionError(f"no derivation was given for: {', '.join(missing)}")
        counts = self.counts()
        rows = [self._row(claim) for claim in self.claims]
        return Markdown(
            f"Of the paper's {len(rows)} claims, **{counts[AGREES]} agree** with this chapter, "
            f"**{counts[DIFFERS]} differ**, and **{counts[UNCHECKED]} cannot be checked**.\n\n"
            ":::{dropdown} Every claim, with its verdict\n:class-container: record\n\n"
            "Verdicts are computed, by the [rules on the errata page](errata.ipynb). "
            "The cause of a difference is a judgement, and is model-labelled.\n\n"
            f"{table(['Claim', 'In the paper', 'Verdict'], rows).data}\n:::"
        )

    def _row(self, claim: Claim) -> list[str]:
        status, (printed, ours) = self.status(claim), self.forms(claim)
        verdict = f"**{status.capitalize()}**"
        if status == DIFFERS and claim.cause:
            verdict += f" ({claim.cause})"
        found = f"The book finds: {ours.rstrip('.')}." if ours else ""
        notes = [f"{verdict}.", found, self.fill(claim.unchecked or claim.why)]
        return [
            f"{claim.what}<br>*{claim.where}*",
            printed,
            " ".join(filter(None, notes)),
        ]

    def _parse(self, text: str) -> sp.Expr:
        names = {symbol.name: symbol for symbol in self._ranges}
        return sp.parse_expr(text, names, (*standard_transformations, rationalize))

    def _own(self, symbol: sp.Symbol) -> sp.Symbol:
        by_latex = {_bare(text): own for own, text in self._latex.items()}
        by_name = {own.name: own for own in self._ranges}
        own = by_name.get(symbol.name, by_latex.get(_bare(sp.latex(symbol))))
        if own is None:
            raise KeyError(f"{symbol} is not under [symbols] in {self.kind}.toml")
        return own

    def _maths(self, claim: Claim, typeset: str, formula: str) -> str:
        if not typeset:
            names = {symbol.name: symbol for symbol in self._ranges}
            expression = sp.parse_expr(formula, names)
            typeset = latex(expression, symbol_names=self._latex)
        return f"${claim.left} = {typeset}$" if claim.left else f"${typeset}$"


def _bare(latex: str) -> str:
    return re.sub(r"[{} ]", "", latex)
