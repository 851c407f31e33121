"""The stop along which a fan's folds keep one pitch. This is not in the paper."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pressmech.machines.fan_delivery.contour import Arc, dot
from pressmech.motion import Array

# Any nearer to parallel, blade and stop are a pair of shears.
_SHEARING = np.radians(15)


class ShapedStop(NamedTuple):
    """A stop of constant `pitch` (mm), point by point from the root to the tip.

    At the fan's `angle` the fold is at `points` (n, 2), where the stop crosses the
    blade at `contact_angle`. Angles are radians.
    """

    pitch: float
    angle: Array
    points: Array
    contact_angle: Array


def shape(
    blade: Callable[[Array], Arc], length: float, pitch: float, step: float
) -> ShapedStop | None:
    """The stop that gives x = x₀ + pitch·φ/step, or None if no such stop can work.

    Each point of the blade, taken at φ = 0, is turned until its x is the one wanted.
    """
    from scipy.optimize.elementwise import find_root

    rate = pitch / step
    start = blade(np.linspace(0, length, 801))
    radius, polar = np.abs(start.point), np.unwrap(np.angle(start.point))
    x0 = start.point[0].real

    def excess(angle: Array, radius: Array, polar: Array) -> Array:
        return radius * np.cos(polar + angle) - x0 - rate * angle

    # Between these two angles the excess only falls, so it has one root at most.
    first = -np.arcsin(np.minimum(rate / radius, 1)) - polar
    last = np.pi - polar
    found = find_root(excess, (first, last), args=(radius, polar))
    if not found.success.all() or abs(found.x[0]) > 1e-9:
        return None
    angle = found.x - found.x[0]
    at = start.turned(angle)
    # Where the blade stands square to x, sliding along it cannot change x.
    if at.tangent.real.min() < 0.02:
        return None
    sliding = (rate + at.point.imag) / at.tangent.real
    contact = np.arctan2(dot(at.point, at.tangent), sliding - dot(at.point, 1j * at.tangent))
    if np.sin(contact).min() < np.sin(_SHEARING):
        return None
    points = np.column_stack([at.point.real, at.point.imag])
    for column in angle, points, contact:
        column.flags.writeable = False  # the machine keeps them
    return ShapedStop(pitch, angle, points, contact)
