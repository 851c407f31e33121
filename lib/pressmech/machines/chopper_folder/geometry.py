"""The folder's formulas. The carrier's angle is 0 at the bottom of the stroke."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pressmech.errors import finite, positive, refusal
from pressmech.motion import Array, Motion


def edge_travel(angle: ArrayLike, *, carrier: ArrayLike) -> Motion:
    """S, the knife edge's distance below the carrier's shaft, in mm."""
    phi, stroke = finite("angle", angle), 2 * positive("carrier", carrier)
    travel = stroke * np.cos(phi)
    return Motion(travel, -stroke * np.sin(phi), -travel)


def clearing_radius(depth: ArrayLike, *, clearance: ArrayLike, angle: ArrayLike) -> Array:
    """The carrier that lifts the edge from `depth` to `clearance` within `angle`."""
    lift = positive("depth", depth) + positive("clearance", clearance)
    phi = positive("angle", angle)
    if (phi > math.pi).any():
        raise refusal(
            "folder-angle-past-top",
            "angle is in radians, and the knife stops rising at 180°, not {angle:.2f}°",
            angle=math.degrees(phi.max()),
        )
    return lift / (4 * np.sin(phi / 2) ** 2)


def contact_angle(depth: ArrayLike, *, carrier: ArrayLike) -> Array:
    """The carrier's angle at which the edge is `depth` above its lowest point."""
    share = positive("depth", depth) / (4 * positive("carrier", carrier))
    if (share > 1).any():
        raise refusal(
            "folder-depth-past-stroke",
            "depth is more than the knife's stroke: carrier must be at least depth / 4",
        )
    return 2 * np.arcsin(np.sqrt(share))


def least_slot(depth: ArrayLike, *, carrier: ArrayLike) -> Array:
    """Half the width of the narrowest slot that the tilting blade can pass, in mm."""
    stroke = 2 * positive("carrier", carrier)
    height = 1 - positive("depth", depth) / stroke
    if (height < 0).any():
        raise refusal(
            "folder-shaft-below-table",
            "the shaft is below the table: carrier must be at least depth / 2",
        )
    return stroke * (1 - np.cbrt(height) ** 2) ** 1.5


def drawn_length(
    depth: ArrayLike, *, lip: ArrayLike, roller: ArrayLike, table_gap: ArrayLike
) -> Array:
    """The taut sheet's length from the slot's lip to an edge `depth` below the table.

    `lip` is half the slot's width, `roller` a radius, and `table_gap` the drop from
    the table to the rollers' tops. All are in mm.
    """
    s, a = finite("depth", depth), positive("lip", lip)
    r, m = positive("roller", roller), positive("table_gap", table_gap)
    if ((s < 0) | (s > m + r)).any():
        raise refusal(
            "folder-depth-past-rollers",
            "depth must be from 0 to the rollers' axes, table_gap + roller",
        )
    upper, lower = np.sqrt((a - r) ** 2 + m * (m + 2 * r)), m + r - s
    first_slope = np.arctan2(m + r, a - r) - np.arctan2(r, upper)
    wrap = np.pi / 2 - 2 * np.arctan2(lower, r) - first_slope
    return np.where(wrap > 0, upper + r * wrap + lower, np.hypot(a, s))


def busy_fraction(
    length: ArrayLike, *, diameter: ArrayLike, turns: ArrayLike, angle: ArrayLike, settle: ArrayLike
) -> Array:
    """k₄, the part of a cycle for which a stopped sheet holds the table.

    It rests for `settle` of a cycle, is pushed while the carrier turns by `angle`, and
    then has `length` mm drawn off by rollers that make `turns` turns a cycle.
    """
    feed = np.pi * positive("diameter", diameter) * positive("turns", turns)
    push = positive("angle", angle) / (2 * np.pi)
    return finite("settle", settle) + push + positive("length", length) / feed


class Layout(NamedTuple):
    """The folder as the traced model and the drawings see it, in mm and radians."""

    roller: float  # r
    depth: float  # h₃ = m + r − e
    carrier: float  # R
    height: float  # H
    lip: float  # a, half the slot's width
    contact: float  # φ₀
    half_width: float  # of the sheet, from the fold to a side
    drawn: float  # B₂
    stop: float  # half the gap between the two stops, which are h₁ high
