"""Compile sympy expressions to JavaScript.

A named quantity is a pure function of its free symbols, which remembers its last
answer. What depends on the design alone is therefore not worked out again each frame.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import sympy as sp
from sympy.printing.jscode import JavascriptCodePrinter

__all__: list[str] = []

# Every quantity's first argument, so that sympy never takes one for a plain number.
_OPAQUE = sp.Dummy("opaque", real=True)


class Code(str):
    """JavaScript source, as opposed to text."""


def rounded(value: Any) -> float:
    """A float without the last digits, in which one processor differs from another."""
    return float(f"{round(float(value), 13):.12g}") + 0.0


def _without_noise(value: Any) -> Any:
    """`value` in sympy, with 0 for a float that should have come out as 0."""
    expression = sp.sympify(value, strict=True)
    noise = {number: 0 for number in expression.atoms(sp.Float) if not rounded(number)}
    return sp.sympify(expression.xreplace(noise))


class _Printer(JavascriptCodePrinter):  # type: ignore[misc]
    """Prints on one line, and works out a repeated subexpression once."""

    def __init__(self, names: Mapping[Any, str], lets: Mapping[Any, Any]):
        super().__init__({"order": "none", "strict": True})
        self.names, self.lets = dict(names), lets
        self.uses: Counter[Any] = Counter()
        self.steps: list[str] = []

    def body(self, expressions: Sequence[Any], result: str) -> str:
        """A function's body, which returns `result` with the expressions filled in."""
        pending = list(expressions)
        while pending:
            part = pending.pop()
            self.uses[part] += 1
            if self.uses[part] == 1:
                pending += part.args
        value = result.format(*map(self._print, expressions))
        return (
            f"{{const {','.join(self.steps)};return {value}}}" if self.steps else value
        )

    def _print(self, expr: Any, **settings: Any) -> str:
        if expr in self.names:
            return self.names[expr]
        if expr in self.lets:
            return f"({self._print(self.lets[expr])})"
        if isinstance(expr, Quantity):
            text = f"{type(expr).__name__}({','.join(map(self._print, expr.args[1:]))})"
        else:
            text = super()._print(expr, **settings)
        if self.uses[expr] > 1 and expr.args:
            self.names[expr] = f"x{len(self.steps)}"
            self.steps.append(f"{self.names[expr]}={text}")
            return self.names[expr]
        return text

    def _print_Float(self, expr: Any) -> str:
        return repr(rounded(expr))

    def _print_ImaginaryUnit(self, expr: Any) -> str:
        raise ValueError("a point stands where a number is needed: split it with xy()")

    def _print_Mod(self, expr: Any) -> str:
        return "mod({},{})".format(*map(self._print, expr.args))

    def _print_Piecewise(self, expr: Any) -> str:
        cases = (f"({self._print(c)})?({self._print(e)}):" for e, c in expr.args)
        return f"({''.join(cases)}NaN)"

    def _print_ITE(self, expr: Any) -> str:
        return "(({})?({}):({}))".format(*map(self._print, expr.args))

    def _print_Not(self, expr: Any) -> str:
        return f"!({self._print(expr.args[0])})"

    def _print_BooleanTrue(self, expr: Any) -> str:
        return "true"

    def _print_BooleanFalse(self, expr: Any) -> str:
        return "false"


class Quantity(sp.Function):  # type: ignore[misc]
    """A stand-in for an expression. `Program` makes one subclass for each."""

    is_real = True
    derivative: Callable[[int], Any]

    def fdiff(self, argindex: int = 1) -> Any:
        return type(self).derivative(argindex - 1)(*self.args)


class Program:
    """One figure's quantities, and the slots of the array `v` that holds its variables."""

    def __init__(self) -> None:
        self.functions: list[str] = []
        self.lets: dict[Any, Any] = {}
        self.inputs: set[Any] = set()
        self._slots: dict[Any, int] = {}

    def slot(self, symbol: Any) -> int:
        if not isinstance(symbol, sp.Symbol) or symbol in self.lets:
            raise ValueError(f"{symbol} cannot be a variable: use a symbol of its own")
        return self._slots.setdefault(symbol, len(self._slots))

    def claim(self, symbol: Any) -> None:
        if symbol in self.inputs or symbol in self.lets:
            raise ValueError(f"{symbol} already has a meaning in this figure")

    def input(self, symbol: Any) -> int:
        """Make `symbol` one that the reader sets."""
        self.claim(symbol)
        self.inputs.add(symbol)
        return self.slot(symbol)

    def free(self, expressions: Iterable[Any]) -> set[Any]:
        """The variables on which the expressions depend, seen through every `let`."""
        symbols = set().union(*(e.free_symbols for e in expressions))
        behind = (self.lets.get(symbol, symbol).free_symbols for symbol in symbols)
        return set().union(*behind) - {_OPAQUE}

    def named(self, expression: Any) -> Any:
        """A stand-in for `expression`, whose arguments are its variables."""
        body = _without_noise(expression)
        if body.is_Atom or body.is_number or isinstance(body, Quantity):
            return body.xreplace(self.lets)
        return self._define([body], "{}")

    def search(self, method: str, expression: Any, over: Sequence[Any]) -> Any:
        """A stand-in for what numeric.js's `method` finds, over (symbol, from, to)."""
        symbol, *ends = over
        self.slot(symbol)
        parts = [self.named(part) for part in (expression, *ends)]
        variable = sp.Dummy("u", real=True)
        # Only the ends are outside the search, so only they keep the outer symbol.
        parts[0] = parts[0].xreplace({symbol: variable})
        return self._define(parts, method + "(u=>{},{},{})", variable)

    def _define(self, parts: list[Any], result: str, bound: Any = None) -> Any:
        variables = sorted(self.free(parts) - {bound}, key=sp.default_sort_key)
        names = {symbol: f"a{n}" for n, symbol in enumerate(variables)}
        printer = _Printer(names | {bound: "u"}, self.lets)
        if bound is None:
            body = printer.body(parts, result)
        else:
            body = result.format(*map(printer._print, parts))
        name, arguments = f"q{len(self.functions)}", (_OPAQUE, *variables)
        self.functions.append(f"{name}=memo(({','.join(names.values())})=>{body})")
        slopes: dict[int, Any] = {}

        def derivative(index: int) -> Any:
            if bound is not None:
                raise ValueError("a numerical search has no exact derivative")
            if index not in slopes:
                slope = parts[0].xreplace(self.lets).diff(arguments[index])
                slopes[index] = sp.Lambda(arguments, self.named(slope))
            return slopes[index]

        return type(name, (Quantity,), {"derivative": derivative})(*arguments)

    def compile(self, values: Iterable[Any], bound: Iterable[Any] = ()) -> Code:
        """A function from the variables `v` to the list of these values."""
        parts = [_without_noise(value) for value in values]
        free = self.free(parts)
        if unknown := free - self.inputs - set(bound):
            raise ValueError(
                f"the figure has no value for {', '.join(sorted(map(str, unknown)))}: "
                "declare each with slider() or let() before using it"
            )
        names = {symbol: f"v[{self._slots[symbol]}]" for symbol in free}
        result = f"[{','.join(['{}'] * len(parts))}]"
        return Code(f"v=>{_Printer(names, self.lets).body(parts, result)}")
