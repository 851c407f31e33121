"""Contours of tangent arcs and lines, and the point where two of them cross.

A point of the plane is the complex number x + iy, in mm, and a direction is a
complex number of size 1. Multiplying by 1j turns either a quarter turn anticlockwise.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pressmech.motion import Array

Points = NDArray[np.complex128]


def dot(a: Any, b: Any) -> Array:
    """The scalar product of two plane vectors."""
    return (a * np.conj(b)).real


class Arc(NamedTuple):
    """A circle through `point` along `tangent`, or an array of such circles.

    It turns clockwise by `curvature` radians a mm. With no curvature it is a line.
    """

    point: Any
    tangent: Any
    curvature: Any

    @property
    def centre(self) -> Any:
        """The centre of a circle that is not a line."""
        return self.point - 1j * self.tangent / self.curvature

    def advanced(self, distance: ArrayLike) -> "Arc":
        """The same circle, taken from a point `distance` further along it."""
        half = np.multiply(self.curvature, distance) / 2
        chord = np.multiply(distance, np.sinc(half / np.pi))
        swing = np.exp(-1j * half)
        point = self.point + chord * self.tangent * swing
        return Arc(point, self.tangent * swing**2, self.curvature)

    def turned(self, angle: ArrayLike) -> "Arc":
        """The circle after an anticlockwise turn about the origin."""
        turn = np.exp(1j * np.asarray(angle))
        return Arc(self.point * turn, self.tangent * turn, self.curvature)

    def normal(self, point: Any) -> Points:
        """The unit normal on the left of the circle, at one of its points."""
        return 1j * self.tangent + self.curvature * (point - self.point)

    def crossing(self, other: "Arc") -> "Arc":
        """This circle, taken from where it passes from `other`'s right to its left.

        Its points are point + tangent·u/(1 + iκu/2). Put into the other's equation,
        they give one quadratic in u for circles and lines alike. The caller makes
        sure that the two do cross.
        """
        gap, bend = self.point - other.point, self.curvature
        c = other.curvature * np.abs(gap) ** 2 / 2 + dot(gap, 1j * other.tangent)
        slope = other.normal(self.point) / self.tangent
        a = (c * bend**2 / 2 - slope.imag * bend + other.curvature) / 2
        b = slope.real
        root = np.sqrt(np.maximum(b**2 - 4 * a * c, 0))
        # Two forms of one root: each is used where it subtracts nothing.
        u = np.where(b > 0, -2 * c, root - b) / np.where(b > 0, b + root, 2 * a)
        swing = 1 + 0.5j * bend * u
        point = self.point + self.tangent * u / swing
        return Arc(point, self.tangent * np.conj(swing) / swing, bend)

    def at_radius(self, radius: ArrayLike) -> "Arc":
        """This circle, taken from where it passes outwards through `radius`."""
        outward = self.point / np.abs(self.point)
        size = np.asarray(radius)
        return self.crossing(Arc(size * outward, -1j * outward, 1 / size))


def pick(arcs: Sequence[Arc], index: ArrayLike) -> Arc:
    """The arcs that `index` names, as one array of circles."""
    which = np.asarray(index)
    return Arc(*(np.array(column)[which] for column in zip(*arcs, strict=True)))
