"""Any of the core's motion laws as a formula, for a live figure."""

from typing import Any

import sympy as sp

__all__: list[str] = []

_K, _HALF, _EIGHTH = sp.Symbol("k", real=True), sp.Rational(1, 2), sp.Rational(1, 8)
_QUICK = sp.sin(4 * sp.pi * _K)
# The shape of the acceleration, in pieces: (shape, the k at which it ends).
_SHAPES = {
    "poly-4567": [(_K**2 * (1 - _K) ** 2 * (1 - 2 * _K), _HALF)],
    "cycloidal": [(sp.sin(2 * sp.pi * _K), _HALF)],
    "poly-345": [(_K * (1 - _K) * (1 - 2 * _K), _HALF)],
    **{f"symmetric-parabola-{n}": [(1 - (1 - 4 * _K) ** n, _HALF)] for n in (2, 4)},
    "harmonic": [(sp.cos(sp.pi * _K), _HALF)],
    **{f"parabola-{n}": [(1 - (2 * _K) ** n, _HALF)] for n in range(2, 7)},
    "modified-sine": [(_QUICK, _EIGHTH), (sp.sin(sp.pi * (4 * _K + 1) / 3), _HALF)],
    "modified-trapezoid": [
        (_QUICK, _EIGHTH),
        (sp.S.One, 3 * _EIGHTH),
        (-_QUICK, _HALF),
    ],
}


def half_rise(name: str, k: Any) -> Any:
    """A law's s(k), for k from 0 to ½."""
    start = speed = travel = sp.S.Zero
    pieces = []
    for shape, end in _SHAPES[name]:
        v = sp.integrate(sp.expand(shape), _K)
        v += speed - v.subs(_K, start)
        s = sp.integrate(v, _K)
        s += travel - s.subs(_K, start)
        pieces.append((s, end > _K if end < _HALF else True))
        start, speed, travel = end, v.subs(_K, end), s.subs(_K, end)
    return sp.Piecewise(*((s / (2 * travel), when) for s, when in pieces)).subs(_K, k)
