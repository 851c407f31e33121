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
    number = float(value)
    if abs(number) < 1e-3:
        return float(f"{number:.10g}") + 0.0
    return float(f"{round(number, 13):.12g}")


def _is_noise(term: Any) -> bool:
    """Whether a float should have come out as 0. One that was typed has few digits."""
    number = float(term)
    return abs(number) < 5e-14 and float(f"{number:.6g}") != number


def _slope(derivative: Any) -> Any:
    """The derivative of Mod or of a step, away from the jumps."""
    inner = derivative.expr
    if not isinstance(inner, sp.Mod):
        steps = isinstance(inner, sp.floor | sp.ceiling | sp.sign)
        return sp.S.Zero if steps else derivative
    (a, b), turns = inner.args, sp.Dummy(real=True)
    slope = (a - b * turns).diff(*derivative.variable_count)
    return _tidied(slope.xreplace({turns: sp.floor(a / b)}))


def _tidied(value: Any) -> Any:
    """`value` in sympy, without rounding noise and without open derivatives.

    Noise is dropped only where it is added. A small factor may meet large ones.
    """
    expression = sp.sympify(value, strict=True)
    if expression.has(sp.Derivative, sp.DiracDelta):
        expression = (
            expression.replace(lambda e: isinstance(e, sp.Derivative), _slope)
            .replace(sp.DiracDelta, lambda *_: sp.S.Zero)
            .replace(
                sp.Subs, lambda e, old, new: e.subs(list(zip(old, new, strict=True)))
            )
        )
    if noise := set(filter(_is_noise, expression.atoms(sp.Float))):
        expression = expression.replace(
            lambda e: e.is_Add and noise & set(e.args),
            lambda e: sp.Add(*(term for term in e.args if term not in noise)),
        )
    return sp.S.Zero if expression in noise else expression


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

    def _print_NaN(self, expr: Any) -> str:
        return "NaN"

    _print_ComplexInfinity = _print_NaN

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
        body = _tidied(expression)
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
        parts = [_tidied(value) for value in values]
        free = self.free(parts)
        if unknown := free - self.inputs - set(bound):
            raise ValueError(
                f"the figure has no value for {', '.join(sorted(map(str, unknown)))}: "
                "declare each with slider() or let() before using it"
            )
        names = {symbol: f"v[{self._slots[symbol]}]" for symbol in free}
        result = f"[{','.join(['{}'] * len(parts))}]"
        return Code(f"v=>{_Printer(names, self.lets).body(parts, result)}")
