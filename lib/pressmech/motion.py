"""An output with its first two derivatives, and the chain rule that joins them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Motion"]

Array = NDArray[np.float64]


class Motion(NamedTuple):
    """An output and its exact derivatives by the input: the papers' invariants."""

    position: Array
    velocity: Array
    acceleration: Array

    def then(self, mechanism: Callable[[Array], "Motion"]) -> "Motion":
        """Drive `mechanism` with this motion's output, by the chain rule."""
        out = mechanism(self.position)
        return Motion(
            out.position,
            out.velocity * self.velocity,
            out.acceleration * self.velocity**2 + out.velocity * self.acceleration,
        )

    def scaled(self, ratio: ArrayLike, *, shift: ArrayLike = 0.0) -> "Motion":
        """The motion `ratio * position + shift`: a gear pair, a lever or a new zero."""
        factor = np.asarray(ratio, dtype=float)
        position = factor * self.position + np.asarray(shift, dtype=float)
        factor = np.broadcast_to(factor, np.shape(position))
        return Motion(position, factor * self.velocity, factor * self.acceleration)
