"""A printed claim, and the rules by which it agrees or differs.

`data/printed/KIND.toml` has a table `[symbols]`, and one `[[claim]]` a claim::

    [symbols]            # a formula's symbols, and the range in which it is compared
    phi = { latex = '\\varphi', range = [0.1, 1.4] }

Every claim has `id`, `where` (equation, table or section), `what`, and one of

number     the digits as printed, in a string, with an optional `unit`. It agrees if the
           value from `recompute()` is within half a unit of its last digit. A claim
           that needs more has `room`, in units of that digit, and says why in `why`.
formula    as printed, in sympy's syntax, with `left`, the LaTeX of its left side. Where
           it is wrong, `right` is the right one. The chapter proves `right`, or else
           `formula`, against its own derivation. `typeset` and `right_typeset` give
           LaTeX where sympy's would mislead.
garbled    what is left of an unreadable formula, as text, with `left` and `right`.
statement  a claim in words. `recompute()` gives True or False; `right` says what holds.

A known difference has `cause` (scan damage, misprint, reasoning or undecided), the
evidence in `why`, what it would do to a design in `effect`, and in `see` the link to its
derivation, as "knife-drive.ipynb#cell-id=speed". `reading` gives a reading under which the
paper is right, and what is left of the difference. If there is none, `tried` says which
readings fail. A claim that cannot be checked has the reason in `unchecked`.

`role` counts a claim apart, because it tests nothing:

definition  it names a quantity
input       the paper chooses it, or takes it from elsewhere
fitted      it agrees because the book chose a reading or an input to fit it (say so in `why`)
judgement   it is advice or a trade-off, with no right value

`added = true` marks a claim that chapters copied from the first release do not prove.

Texts are Markdown, in which
`{{name:.2f}}` stands for any value of `recompute()`. Other tables in the file, such as
a paper's own, are in `Record.data`.
"""

import random
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import sympy as sp

from pressmech.text import phrase

__all__: list[str] = []

CAUSES = (
    phrase("scan damage"),
    phrase("misprint"),
    phrase("reasoning"),
    phrase("undecided"),
)
ROLES = ("definition", "input", "fitted", "judgement")
# The fields that hold words, for the catalogue.
TEXTS = (
    "where",
    "what",
    "statement",
    "garbled",
    "why",
    "effect",
    "unchecked",
    "reading",
    "tried",
)


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str
    where: str
    what: str
    number: str = ""
    unit: str = ""
    room: float = 0.5
    formula: str = ""
    garbled: str = ""
    statement: str = ""
    left: str = ""
    right: str = ""
    typeset: str = ""
    right_typeset: str = ""
    cause: str = ""
    why: str = ""
    effect: str = ""
    unchecked: str = ""
    role: str = ""
    reading: str = ""
    tried: str = ""
    see: str = ""
    added: bool = False

    def __post_init__(self) -> None:
        forms = [self.number, self.formula, self.garbled, self.statement]
        faults = {
            "one of number, formula, garbled and statement": sum(map(bool, forms)) != 1,
            f"a cause from {CAUSES}": self.cause not in ("", *CAUSES),
            "`why` and `effect` for its difference": self.cause
            and not (self.why and self.effect),
            f"a role from {ROLES}": self.role not in ("", *ROLES),
            "`why` for its room": self.room != 0.5 and not self.why,
            "`right`": self.cause and not (self.number or self.right),
        }
        for need, broken in faults.items():
            if broken:
                raise ValueError(f"claim {self.id} needs {need}")

    @property
    def needs_proof(self) -> bool:
        return bool(self.formula or self.garbled) and not self.unchecked

    @property
    def decimals(self) -> int:
        return -int(Decimal(self.number).as_tuple().exponent)

    def digits_off(self, value: float) -> float:
        """How far `value` is from the printed number, in units of its last digit."""
        return round(abs(value - float(self.number)) * 10.0**self.decimals, 6)


def same_formula(
    first: sp.Expr, second: sp.Expr, ranges: Mapping[sp.Symbol, tuple[float, float]]
) -> bool:
    """Whether sympy, working to 30 digits, finds two formulas equal at five points."""
    draw = random.Random(0)
    for _ in range(5):
        point = {
            symbol: sp.Float(draw.uniform(*span), 30) for symbol, span in ranges.items()
        }
        a, b = (complex(side.xreplace(point).evalf(30)) for side in (first, second))
        if not abs(a - b) <= 1e-12 * max(abs(a), abs(b), 1):
            return False
    return True
