"""Points of the plane as sympy expressions, and the setting of gears in mesh."""

from typing import Any

import sympy as sp

__all__: list[str] = []


def polar(radius: Any, angle: Any) -> Any:
    """The point at `radius` from the origin, in the direction `angle`."""
    return radius * sp.exp(sp.I * angle, evaluate=False)


def xy(point: Any) -> tuple[Any, Any]:
    """The x and y of a pair, a Matrix or a complex expression. Symbols count as real."""
    if isinstance(point, tuple | list | sp.Tuple | sp.MatrixBase):
        x, y = point
        return sp.sympify(x, strict=True), sp.sympify(y, strict=True)
    z = sp.sympify(point, strict=True)
    # sympy's as_real_imag would expand everything, and doubt every square root.
    if not z.has(sp.I):
        return z, sp.S.Zero
    if z is sp.I:
        return sp.S.Zero, sp.S.One
    if z.is_Add:
        xs, ys = zip(*map(xy, z.args), strict=True)
        return sp.Add(*xs), sp.Add(*ys)
    if z.is_Mul:
        return _product(z.args)
    if isinstance(z, sp.exp):
        x, y = xy(z.args[0])
        return sp.exp(x) * sp.cos(y), sp.exp(x) * sp.sin(y)
    if z.is_Pow and z.exp.is_Integer:
        x, y = _product([z.base] * abs(z.exp))
        return (x, y) if z.exp > 0 else (x / (x**2 + y**2), -y / (x**2 + y**2))
    if isinstance(z, sp.Piecewise):
        x, y = (sp.Piecewise(*((xy(e)[n], c) for e, c in z.args)) for n in (0, 1))
        return x, y
    raise ValueError(f"cannot split {z} into x and y: give the point as (x, y)")


def _product(factors: Any) -> tuple[Any, Any]:
    x, y = sp.S.One, sp.S.Zero
    for a, b in map(xy, factors):
        x, y = x * a - y * b, x * b + y * a
    return x, y


def mesh(
    turn: Any, teeth: Any, mate: Any, contact: Any, *, internal: bool = False
) -> Any:
    """The `turn` at which a gear of `mate` teeth fits one of `teeth` that stands at `turn`.

    `contact` is the direction from the given gear's centre to the point where the pitch
    circles touch. `internal` says that one of the two is a ring. Use it once, for the
    pose at rest, and add the rotation that the chapter derives: a wrong ratio then shows.
    """
    passed = (contact - turn) * teeth
    if internal:
        return contact - (passed + sp.pi) / mate
    return contact + sp.pi + (passed - sp.pi) / mate
