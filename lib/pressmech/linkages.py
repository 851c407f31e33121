"""Four-bar, slider-crank and Geneva drive. Every argument broadcasts."""

import numpy as np
from numpy.typing import ArrayLike

from pressmech.errors import DesignError, finite, positive
from pressmech.motion import Motion

__all__ = ["four_bar", "geneva", "slider_crank"]


def four_bar(
    angle: ArrayLike,
    *,
    crank: ArrayLike,
    coupler: ArrayLike,
    rocker: ArrayLike,
    frame: ArrayLike,
    branch: ArrayLike = 1,
) -> Motion:
    """The rocker's angle, with the crank's pivot at the origin and its own at (frame, 0)."""
    phi, side = finite("angle", angle), finite("branch", branch)
    a, b = positive("crank", crank), positive("coupler", coupler)
    c, d = positive("rocker", rocker), positive("frame", frame)
    px, py = a * np.cos(phi), a * np.sin(phi)
    dx = px - d
    span = dx**2 + py**2
    along = (c**2 - b**2 + span) / (2 * span)
    across = c**2 / span - along**2
    if (across < -1e-12).any():
        raise DesignError(
            "the four-bar cannot assemble: coupler and rocker cannot reach"
        )
    across = side * np.sqrt(np.maximum(across, 0))
    rx, ry = along * dx + across * py, along * py - across * dx
    bx, by = rx - dx, ry - py
    cross = bx * ry - by * rx
    velocity = (bx * py - by * px) / cross
    swing = (rx * py - ry * px) / cross
    acceleration = (
        px * bx + py * by + swing**2 * b**2 - velocity**2 * (rx * bx + ry * by)
    ) / cross
    return Motion(np.arctan2(ry, rx), velocity, acceleration)


def slider_crank(
    angle: ArrayLike, *, crank: ArrayLike, rod: ArrayLike, offset: ArrayLike = 0.0
) -> Motion:
    """The slider's x, on the +x side, with its guide at y = offset."""
    phi, e = finite("angle", angle), finite("offset", offset)
    r, length = positive("crank", crank), positive("rod", rod)
    x, y = r * np.cos(phi), r * np.sin(phi)
    rise = y - e
    if (np.abs(rise) > length).any():
        raise DesignError(
            "the slider-crank cannot assemble: the rod cannot reach the guide"
        )
    run = np.sqrt(length**2 - rise**2)
    slope = rise / run
    return Motion(x + run, -y - slope * x, -x + slope * y - x**2 * (1 + slope**2) / run)


def geneva(angle: ArrayLike, *, slots: ArrayLike) -> Motion:
    """The wheel's angle, growing from 0. The pin enters a slot at angle 0."""
    phi, z = finite("angle", angle), finite("slots", slots)
    if ((z < 3) | (z % 1 != 0)).any():
        raise DesignError("a Geneva wheel needs a whole number of slots, 3 or more")
    half = np.pi / z
    turns, phase = np.divmod(phi, 2 * np.pi)
    entry = np.pi / 2 - half
    engaged = phase <= 2 * entry
    psi = np.minimum(phase, 2 * entry) - entry
    ratio = 1 / np.sin(half)
    span = 1 + ratio**2 - 2 * ratio * np.cos(psi)
    return Motion(
        (2 * turns + 1) * half + np.arctan2(np.sin(psi), ratio - np.cos(psi)),
        engaged * (ratio * np.cos(psi) - 1) / span,
        engaged * ratio * (1 - ratio**2) * np.sin(psi) / span**2,
    )
