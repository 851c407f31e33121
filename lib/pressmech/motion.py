"""An output with its first two derivatives, and the chain rule that joins them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pressmech.errors import common_shape, finite

__all__ = ["Motion"]

Array = NDArray[np.float64]


class Motion(NamedTuple):
    """An output and its exact derivatives by the input: the papers' invariants.

    The three have one shape. The rates are infinite at an exact toggle, and never NaN.
    """

    position: Array
    velocity: Array
    acceleration: Array

    def then(self, mechanism: Callable[[Array], "Motion"]) -> "Motion":
        """Drive `mechanism` with this motion's output, by the chain rule.

        Where either of the two is at a toggle, the rates of the pair are infinite.
        """
        out = mechanism(self.position)
        with np.errstate(invalid="ignore"):
            return without_nan(
                out.position,
                out.velocity * self.velocity,
                out.acceleration * self.velocity**2 + out.velocity * self.acceleration,
            )

    def scaled(self, ratio: ArrayLike, *, shift: ArrayLike = 0.0) -> "Motion":
        """The motion `ratio * position + shift`: a gear pair, a lever or a new zero."""
        factor, zero = finite("ratio", ratio), finite("shift", shift)
        shape = common_shape(motion=np.asarray(self.position), ratio=factor, shift=zero)
        factor = np.broadcast_to(factor, shape)
        with np.errstate(invalid="ignore"):
            return without_nan(
                factor * self.position + zero, factor * self.velocity, factor * self.acceleration
            )


def peak(quantity: Callable[[Array], Array], grid: ArrayLike) -> float:
    """The greatest value of `quantity`, by closing in on the best point of `grid`.

    Each column of the grid is searched by itself: give one for each smooth piece.
    """
    points = np.asarray(grid, dtype=float).reshape(len(np.asarray(grid)), -1)
    columns, greatest = np.arange(points.shape[1]), -np.inf
    for _ in range(5):
        values = quantity(points)
        best, greatest = values.argmax(axis=0), max(greatest, float(values.max()))
        low, high = points[np.clip([best - 1, best + 1], 0, len(points) - 1), columns]
        points = np.linspace(low, high, 61)
    return greatest


def without_nan(position: Array, *rates: Array) -> Motion:
    """A motion whose rates are infinite where a toggle has left 0/0, 0·∞ or ∞ − ∞."""
    return Motion(position, *(np.where(np.isnan(x), np.inf, x)[()] for x in rates))
