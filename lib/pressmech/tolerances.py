"""How the errors of parts add up in a result: worst case, RSS and Monte Carlo."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pressmech.dynamics import _in_range
from pressmech.errors import common_shape, finite, not_negative, refusal, suggest
from pressmech.motion import Array
from pressmech.text import tr

__all__ = ["monte_carlo", "stack"]

Function = Callable[..., ArrayLike]


class Stack(NamedTuple):
    """The result's slope by each toleranced key, its two ± sums, and its nominal value."""

    sensitivity: dict[str, Array]
    worst_case: Array
    rss: Array
    value: Array


def stack(
    function: Function, nominal: Mapping[str, Any], tolerances: Mapping[str, ArrayLike]
) -> Stack:
    """Add up the ± `tolerances` of some keys of `nominal`, in `function(**nominal)`.

    The function gives a number or an array, and need not broadcast. It is taken as
    straight within the tolerances; `monte_carlo` shows whether it is.
    """
    value, bands = _checked(function, nominal, tolerances)
    slopes = {k: _slope(function, nominal, k, band, value) for k, band in bands.items()}
    worst = rss = np.zeros(value.shape)[()]
    with _in_range():
        for name, band in bands.items():
            share = abs(slopes[name]) * band
            worst, rss = worst + share, np.hypot(rss, share)
    return Stack(slopes, worst, rss, value[()])


def monte_carlo(
    function: Function,
    nominal: Mapping[str, Any],
    tolerances: Mapping[str, ArrayLike],
    *,
    samples: int = 100_000,
    seed: int = 0,
    distribution: str = "normal",
) -> Array:
    """The results of `samples` random sets of parts, along a new first axis.

    A "normal" tolerance is three standard deviations, and a "uniform" one is a limit.
    A function that broadcasts gets all samples in one call, and any other one at a time.
    """
    value, bands = _checked(function, nominal, tolerances)
    whole = isinstance(samples, Integral) and isinstance(seed, Integral)
    if not whole or samples < 1 or seed < 0 or distribution not in ("normal", "uniform"):
        raise refusal(
            "monte-carlo-options",
            "samples must be a whole number from 1, seed a whole number from 0, and "
            "distribution 'normal' or 'uniform', not {given}",
            given=f"{samples!r}, {seed!r}, {distribution!r}",
        )
    rng = np.random.default_rng(seed)
    shape = (samples, *np.broadcast(value, *bands.values()).shape)
    drawn = {}
    for name, band in bands.items():
        normal = distribution == "normal"
        error = rng.normal(0, 1 / 3, samples) if normal else rng.uniform(-1, 1, samples)
        drawn[name] = nominal[name] + band * error.reshape(-1, *[1] * (len(shape) - 1))

    def one(i: int) -> Array:
        parts = {name: x[i].item() if x[i].size == 1 else x[i] for name, x in drawn.items()}
        return np.broadcast_to(_result(function, {**nominal, **parts}), shape[1:])

    with suppress(TypeError, ValueError, IndexError):
        together = _result(function, {**nominal, **drawn})
        # A function that takes a maximum or a mean runs, but mixes the samples.
        if together.shape == shape and np.allclose(
            together[[0, -1]], [one(0), one(-1)], rtol=1e-9, atol=1e-12 * abs(value)
        ):
            return together
    return np.array([one(i) for i in range(samples)])


def _checked(
    function: Function, nominal: Mapping[str, Any], tolerances: Mapping[str, ArrayLike]
) -> tuple[Array, dict[str, Array]]:
    """The nominal result, and the tolerances as arrays."""
    if not (isinstance(nominal, Mapping) and isinstance(tolerances, Mapping)):
        raise refusal(
            "tolerances-not-named",
            "nominal and tolerances must name their values, as dict(crank=0.02) does",
        )
    for name in tolerances:
        if name not in nominal:
            raise refusal(
                "tolerance-unknown", "{name} has a tolerance, but no nominal value. {advice}",
                name=name, advice=suggest(str(name), nominal),
            )  # fmt: skip
        finite(name, nominal[name])
    bands = {
        name: not_negative(tr("the tolerance of {name}", name=name), band)
        for name, band in tolerances.items()
    }
    value = _result(function, nominal)
    common_shape(**{"function()": value}, **bands)
    return value, bands


def _result(function: Function, values: Mapping[str, Any]) -> Array:
    with np.errstate(invalid="ignore"):
        return finite(tr("the function's result"), function(**values))


def _slope(
    function: Function, nominal: Mapping[str, Any], name: str, band: Array, value: Array
) -> Array:
    """A central difference; or, at the edge of what the function takes, a one-sided one."""
    x = np.asarray(nominal[name], dtype=float)
    # Small beside the tolerance, but large enough to stand clear of rounding.
    step = max(1e-3 * band.max(initial=0), 1e-7 * abs(x).max(initial=0)) or 1e-6

    def at(steps: int) -> Array:
        moved = x + steps * step
        return _result(function, {**nominal, name: moved if x.ndim else float(moved)})

    try:
        return (at(1) - at(-1)) / (2 * step)
    except ValueError as error:
        for side in (1, -1):
            with suppress(ValueError):
                near, far = at(side) - value, at(2 * side) - at(side)
                # At a toggle the result goes as a square root, and has no slope.
                if (abs(near) <= 1.2 * abs(far) + 1e-12 * abs(value)).all():
                    return side * (3 * near - far) / (2 * step)
        raise refusal(
            "tolerance-no-slope",
            "the result has no slope by {name}, because a small change of it fails: {why}",
            name=name, why=str(error),
        ) from None  # fmt: skip
