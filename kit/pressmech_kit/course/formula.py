"""The arithmetic of a key, written as a student reads it: `s = r·(1 − cos(θ)) [mm]`.

One text gives the answer, the printed working and the credit for a method. It is
read by this calculator alone, so a stored formula can do nothing but arithmetic.
Angles are in degrees.
"""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

__all__: list[str] = []

_TOKEN = re.compile(r"[−+·/()²³√]|[^−+·/()²³√\s]+")
_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?°?")
_LINE = re.compile(r"(\S+) = (.+?)(?: \[(.+)\])?")
_OPERATORS = {"+": np.add, "−": np.subtract, "·": np.multiply, "/": np.divide}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "": lambda x: x,
    "√": np.sqrt,
    "floor": np.floor,
    "sin": lambda x: np.sin(np.radians(x)),
    "cos": lambda x: np.cos(np.radians(x)),
    "tan": lambda x: np.tan(np.radians(x)),
    "arcsin": lambda x: np.degrees(np.arcsin(x)),
    "arccos": lambda x: np.degrees(np.arccos(x)),
    "arctan": lambda x: np.degrees(np.arctan(x)),
}
Tree = Any  # a number, a symbol, or (operation, operands...)


class Line(NamedTuple):
    symbol: str
    formula: str
    unit: str
    tree: Tree
    needs: frozenset[str]

    def value(self, known: Mapping[str, Any], written: Callable[[Any], Any]) -> Any:
        """`written` is applied to each part that a student may write down rounded."""

        def of(tree: Tree) -> Any:
            if not isinstance(tree, tuple):
                return known[tree] if isinstance(tree, str) else tree
            name, *parts = tree
            if name in _OPERATORS:
                return _OPERATORS[name](of(parts[0]), of(parts[1]))
            if name == "power":
                return np.power(of(parts[0]), parts[1])
            inner = written(of(parts[0]))
            return written(_FUNCTIONS[name](inner)) if name else inner

        return of(self.tree)

    def with_numbers(self, shown: Mapping[str, str]) -> str:
        """The formula, with each symbol replaced by its text in `shown`."""

        def put(match: re.Match[str]) -> str:
            text = shown.get(match[0], match[0])
            alone = self.formula[match.start() - 1 : match.end() + 1] == f"({match[0]})"
            return f"({text})" if text[0] == "-" and not alone else text

        return _TOKEN.sub(put, self.formula)


@lru_cache(maxsize=512)
def parse(text: str) -> Line:
    """Read `symbol = formula [unit]`, or raise ValueError."""
    match = _LINE.fullmatch(text)
    tokens = ["", *reversed(_TOKEN.findall(match[2]))] if match else [""]
    needs = {x for x in tokens if not _NUMBER.fullmatch(x) and x not in "−+·/()²³"}

    def chain(part: Callable[[], Tree], *signs: str) -> Tree:
        tree = part()
        while tokens[-1] in signs:
            tree = (tokens.pop(), tree, part())
        return tree

    def total() -> Tree:
        return chain(lambda: chain(factor, "·", "/"), "+", "−")

    def factor() -> Tree:
        token = tokens.pop()
        if token == "−":
            return ("−", 0.0, factor())
        if token in ("", ")", "²", "³", *_OPERATORS):
            raise ValueError(f"not a formula: {text}")
        tree: Tree = float(token.rstrip("°")) if _NUMBER.fullmatch(token) else token
        if token in _FUNCTIONS and tokens.pop() != "(":
            raise ValueError(f"{token} needs brackets: {text}")
        if token == "(" or token in _FUNCTIONS:
            tree = (token.strip("("), total())
            if tokens.pop() != ")":
                raise ValueError(f"a bracket is not closed: {text}")
        if tokens[-1] in ("²", "³"):
            return ("power", tree, 2 if tokens.pop() == "²" else 3)
        return tree

    tree = total()
    if match is None or tokens != [""]:
        raise ValueError(f"not a formula: {text}")
    return Line(
        match[1], match[2], match[3] or "", tree, frozenset(needs - set(_FUNCTIONS))
    )
