"""One paper's claims, with a verdict on each."""

import re
import tomllib
from collections import Counter
from functools import cached_property
from typing import Any

import sympy as sp
from IPython.display import Markdown
from sympy.parsing.sympy_parser import rationalize, standard_transformations

from pressmech._entries import decode
from pressmech.machines import module_name
from pressmech.paths import data_dir, source_root
from pressmech.text import decimals, phrase, tr
from pressmech_kit import papers
from pressmech_kit.page.text import latex, localised, table
from pressmech_kit.record.claims import Claim, same_formula
from pressmech_kit.typeset import capital, minus

__all__: list[str] = []

AGREES, DIFFERS = phrase("agrees"), phrase("differs")
UNCHECKED, FITTED = phrase("cannot be checked"), phrase("agrees by the book's choice")
NO_TEST = phrase("definition, input or judgement")
STATUSES = (AGREES, DIFFERS, FITTED, UNCHECKED, NO_TEST)


def _read(kind: str) -> dict[str, Any]:
    """A paper's file. What a user's older copy of it lacks comes from the bundled one."""
    name = f"printed/{kind}.toml"
    paths = [top / name for top in (source_root() / "data", data_dir())]
    files = [tomllib.loads(decode(p.read_bytes())) for p in paths if p.is_file()]
    bundled, own = files[0], files[-1]
    claims = {claim["id"]: claim for claim in bundled["claim"]}
    for claim in own["claim"]:
        claims[claim["id"]] = claims.get(claim["id"], {}) | claim
    tables = {k: v | own.get(k, {}) for k, v in bundled.items() if isinstance(v, dict)}
    return bundled | own | tables | {"claim": list(claims.values())}


class Record:
    """The claims of `data/printed/KIND.toml`. `record[id]` is one of them."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        module_name(kind)  # refuses an unknown kind
        self.data = _read(kind)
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
        return papers.part(self.kind, "claims").recompute()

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
        if claim.role not in ("", "fitted"):
            return NO_TEST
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
        return (FITTED if claim.role else AGREES) if agrees else DIFFERS

    def counts(self) -> Counter[str]:
        return Counter(self.status(claim) for claim in self.claims)

    def forms(self, claim: Claim) -> tuple[str, str]:
        """The printed form and the book's, as Markdown. The second may be empty."""
        if claim.number:
            unit = claim.unit if claim.unit in ("", "°") else f"\u00a0{tr(claim.unit)}"
            value = self.values.get(claim.id)
            ours = (
                "" if value is None else f"{value:.{max(claim.decimals, 0) + 2}f}{unit}"
            )
            return minus(decimals(claim.number) + unit), minus(decimals(ours))
        if claim.statement:
            return self.fill(claim.statement), self.fill(claim.right)
        printed = tr(claim.garbled) or self._maths(claim, claim.typeset, claim.formula)
        return printed, claim.right and self._maths(
            claim, claim.right_typeset, claim.right
        )

    def fill(self, text: str) -> str:
        """`text` on one line, with each `{{name:format}}` replaced by its computed value."""
        return re.sub(
            r"\{\{([\w-]+):([^}]*)\}\}",
            lambda match: minus(decimals(format(self.values[match[1]], match[2]))),
            " ".join(tr(text).split()),
        )

    def verdict(self, *, strict: bool = False) -> Markdown:
        """The count of each verdict, and the whole record, folded.

        The chapter must have proved every formula; the `added` ones only if `strict`.
        """
        due = (c.id for c in self.claims if c.needs_proof and (strict or not c.added))
        if missing := [name for name in due if name not in self._proved]:
            raise AssertionError(
                f"these formulas were not derived: {', '.join(missing)}. "
                "Run the cells above this one first."
            )
        counts = self.counts()
        totals = [[capital(tr(x)), counts[x]] for x in STATUSES if counts[x]]
        header = [tr("Claim"), tr("In the paper"), tr("Verdict")]
        parts = [
            table([tr("Verdict"), tr("Claims")], totals).data,
            tr(
                "The verdicts are computed, by the [rules on the errata page]"
                "(errata.ipynb#cell-id=verdict-rules). The cause of a difference is a judgement. "
                "It is *model-labelled*: a language model chose it, and no person has "
                "checked it."
            ),
            f'<details class="record"><summary>{tr("Every claim, with its verdict")}</summary>',
            table(header, map(self._row, self.claims)).data,
            "</details>",
        ]
        return Markdown("\n\n".join(parts))

    def _row(self, claim: Claim) -> list[str]:
        status, (printed, ours) = self.status(claim), self.forms(claim)
        verdict = f"**{capital(tr(status))}**"
        if status == DIFFERS and claim.cause:
            verdict += f" ({tr(claim.cause)})"
        found = tr("The book finds: {form}.", form=ours.rstrip(".")) if ours else ""
        why = self.fill(claim.unchecked or claim.why)
        notes = [f"{verdict}.", found, why, self.fill(claim.reading)]
        return [
            f"{tr(claim.what)}<br>*{tr(claim.where)}*",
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
        return f"${localised(f'{claim.left} = {typeset}' if claim.left else typeset)}$"


def _bare(latex: str) -> str:
    return re.sub(r"[{} ]", "", latex)
