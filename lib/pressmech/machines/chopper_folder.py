"""The chopper folder: a planet gear drives a knife that tucks a sheet into two rollers.

Two models share these functions. The paper's sizes the folder from its cut-off and
times it with averaged constants. The traced one is the book's own: it takes the depth
from the rollers, and follows the knife and the sheet through the table's slot.
The carrier's angle is 0 at the bottom of the stroke.
"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pressmech.errors import DesignError, finite, positive
from pressmech.machine import Machine, key
from pressmech.motion import Array, Motion

__all__ = ["ChopperFolder"]

_USUAL_CUTOFF, _USUAL_C = (420, 610), (5.5, 6.0)
# The paper finds that a skewed sheet can jam with a gap of up to 7 mm.
_RISKY_GAP = 7.0
# Within the paper's ranges, its depth is always nearer than this to the rollers' own.
_DEPTH_MISMATCH = 0.2


def edge_travel(angle: ArrayLike, *, carrier: ArrayLike) -> Motion:
    """S, the knife edge's distance below the carrier's shaft, in mm."""
    phi, stroke = finite("angle", angle), 2 * positive("carrier", carrier)
    travel = stroke * np.cos(phi)
    return Motion(travel, -stroke * np.sin(phi), -travel)


def clearing_radius(
    depth: ArrayLike, *, clearance: ArrayLike, angle: ArrayLike
) -> Array:
    """The carrier that lifts the edge from `depth` to `clearance` within `angle`."""
    lift = positive("depth", depth) + positive("clearance", clearance)
    phi = positive("angle", angle)
    if (phi > math.pi).any():
        raise DesignError(
            "angle is in radians, and the knife stops rising at 180.00°, "
            f"not {math.degrees(phi.max()):.2f}°"
        )
    return lift / (4 * np.sin(phi / 2) ** 2)


def contact_angle(depth: ArrayLike, *, carrier: ArrayLike) -> Array:
    """The carrier's angle at which the edge is `depth` above its lowest point."""
    share = positive("depth", depth) / (4 * positive("carrier", carrier))
    if (share > 1).any():
        raise DesignError(
            "depth is more than the knife's stroke: carrier must be at least depth / 4"
        )
    return 2 * np.arcsin(np.sqrt(share))


def least_slot(depth: ArrayLike, *, carrier: ArrayLike) -> Array:
    """Half the width of the narrowest slot that the tilting blade can pass, in mm."""
    stroke = 2 * positive("carrier", carrier)
    height = 1 - positive("depth", depth) / stroke
    if (height < 0).any():
        raise DesignError(
            "the shaft is below the table: carrier must be at least depth / 2"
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
        raise DesignError(
            "depth must be from 0 to the rollers' axes, table_gap + roller"
        )
    upper, lower = np.sqrt((a - r) ** 2 + m * (m + 2 * r)), m + r - s
    first_slope = np.arctan2(m + r, a - r) - np.arctan2(r, upper)
    wrap = np.pi / 2 - 2 * np.arctan2(lower, r) - first_slope
    return np.where(wrap > 0, upper + r * wrap + lower, np.hypot(a, s))


def busy_fraction(
    length: ArrayLike,
    *,
    diameter: ArrayLike,
    turns: ArrayLike,
    angle: ArrayLike,
    settle: ArrayLike,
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


@dataclass(frozen=True, kw_only=True)
class ChopperFolder(Machine):
    """A chopper folder. Only the cut-off is needed; the rest default to the paper's."""

    kind: ClassVar[str] = "chopper-folder"
    RESULTS: ClassVar[dict[str, str]] = {
        "roller_diameter_mm": "Roller diameter d",
        "depth_mm": "Depth of the stroke h₃, by the paper's method",
        "shaft_height_mm": "Shaft above the table H, by the paper's method",
        "carrier_radius_mm": "Carrier radius R, by the paper's method",
        "clearing_radius_mm": "Carrier radius that gives the whole clearance",
        "roller_axis_mm": "Shaft to the rollers' axes",
        "knife_length_mm": "Knife length",
        "roller_speed_ratio": "Roller speed over web speed",
        "k3": "Sheet left on the table at the bite, over the cut-off, k₃",
        "k4": "Part of the cycle for which the table is busy k₄",
        "gap_mm": "Gap to the next sheet lₘᵢₙ, by the paper's model",
        "least_roller_turns": "Roller turns at which the gap is zero, by the paper's model",
        "traced_depth_mm": "Depth of the stroke h₃, traced and drawn",
        "traced_shaft_height_mm": "Shaft above the table H, traced and drawn",
        "traced_carrier_radius_mm": "Carrier radius R, traced and drawn",
        "slot_width_mm": "Width of the table's slot 2a, traced and drawn",
        "contact_angle_deg": "Contact angle φ₀, traced",
        "traced_gap_mm": "Gap to the next sheet, traced",
        "knife_gap_mm": "Next sheet to the knife's end as the knife clears, traced",
    }

    cutoff_mm: float = key(
        "length of web cut off for one signature", symbol="Lₚ", slider=(350, 700, 1)
    )
    cutoff_per_diameter: float = key(
        "cut-off over roller diameter",
        symbol="C",
        default=5.75,
        slider=(4.5, 8, 0.025),
        unit="",
    )
    roller_turns: float = key(
        "turns of the rollers for one of the carrier",
        symbol="u",
        default=2.0,
        slider=(1, 5, 1),
        unit="",
    )
    cutoff_per_width: float = key(
        "cut-off over the width of the sheet on the table",
        symbol="c",
        default=1.313,
        slider=(1.1, 1.5, 0.001),
        unit="",
    )
    settle_fraction: float = key(
        "part of a cycle for which the sheet rests at the stop",
        symbol="k₁",
        default=0.05,
        low=0,
        high=0.3,
        slider=(0, 0.15, 0.005),
        unit="",
    )
    depth_per_cutoff: float = key(
        "depth of the stroke over cut-off, in the paper's method",
        symbol="C₂",
        default=0.09,
        slider=(0.06, 0.12, 0.001),
        unit="",
    )
    clearance_mm: float = key(
        "height of the edge above the table that lets a sheet in",
        symbol="h₁",
        default=10.0,
        slider=(2, 20, 0.5),
    )
    clearing_angle_deg: float = key(
        "carrier angle allowed for reaching that height",
        symbol="φₙ",
        default=45.0,
        high=60,
        slider=(30, 60, 1),
    )
    edge_gap_mm: float = key(
        "distance by which the edge stops short of the rollers' axes",
        symbol="e",
        default=5.0,
        slider=(2, 10, 0.5),
    )
    overhang_mm: float = key(
        "length of knife beyond each end of the sheet",
        symbol="b",
        default=20.0,
        low=0,
        slider=(0, 40, 1),
    )
    table_gap_mm: float = key(
        "drop from the table's surface to the rollers' tops",
        symbol="m",
        default=10.0,
        slider=(3, 15, 0.5),
    )
    slot_margin_mm: float = key(
        "room between the blade's sweep and the slot's lip, in the traced model",
        symbol="δ",
        default=2.0,
        low=0,
        slider=(0, 30, 0.5),
    )
    built_roller_mm: float | None = key(
        "roller diameter as built, in place of C; left out, the cut-off over C",
        symbol="d",
        default=None,
        slider=(50, 120, 1),
    )
    built_carrier_mm: float | None = key(
        "carrier radius as built, in the traced model; left out, one that just clears",
        symbol="R",
        default=None,
        slider=(60, 140, 1),
    )

    def _check(self) -> None:
        if self.clearing_angle_deg < 5:
            raise DesignError(
                f"clearing_angle_deg must be from 5.00° to 60.00°, not "
                f"{self.clearing_angle_deg:g}. It is in degrees, not radians."
            )
        axes = self.table_gap_mm + self._roller
        if self.edge_gap_mm >= axes:
            raise DesignError(
                "the knife never reaches the table: edge_gap_mm must be under "
                f"{axes:g}, the drop to the rollers' axes, not {self.edge_gap_mm:g}"
            )
        depth = axes - self.edge_gap_mm
        least = max(depth, (depth + self.clearance_mm) / 2)
        if self.built_carrier_mm is not None and self.built_carrier_mm <= least:
            raise DesignError(
                "the knife's shaft cannot clear the table: built_carrier_mm must be "
                f"over {least:.2f}, or left out, not {self.built_carrier_mm:g}"
            )
        layout = self.layout()
        needed = max(layout.drawn, math.pi / 4 * layout.roller)
        if layout.half_width <= needed:
            rollers = (
                "lower built_roller_mm"
                if self.built_roller_mm
                else "raise cutoff_per_diameter"
            )
            raise DesignError(
                f"the sheet leaves the table before the rollers bite: it is "
                f"{2 * layout.half_width:.4g} mm wide, and must be over {2 * needed:.4g}. "
                "Raise cutoff_mm, lower cutoff_per_width, or use smaller rollers "
                f"({rollers}). Check table_gap_mm and slot_margin_mm too."
            )

    @property
    def _roller(self) -> float:
        return (self.built_roller_mm or self.cutoff_mm / self.cutoff_per_diameter) / 2

    def _clearing(self, depth: float) -> float:
        angle = math.radians(self.clearing_angle_deg)
        return float(clearing_radius(depth, clearance=self.clearance_mm, angle=angle))

    def _busy(self, length: float, angle: float) -> float:
        return float(
            busy_fraction(
                length,
                diameter=2 * self._roller,
                turns=self.roller_turns,
                angle=angle,
                settle=self.settle_fraction,
            )
        )

    def layout(self) -> Layout:
        """The sizes that the traced model uses."""
        r, m = self._roller, self.table_gap_mm
        depth = m + r - self.edge_gap_mm
        carrier = self.built_carrier_mm or self._clearing(depth)
        # A slot of no width at all can come only from rounding, at absurd proportions.
        lip = max(
            float(least_slot(depth, carrier=carrier)) + self.slot_margin_mm, 1e-12
        )
        return Layout(
            roller=r,
            depth=depth,
            carrier=carrier,
            height=2 * carrier - depth,
            lip=lip,
            contact=float(contact_angle(depth, carrier=carrier)),
            half_width=self.cutoff_mm / self.cutoff_per_width / 2,
            drawn=float(drawn_length(depth, lip=lip, roller=r, table_gap=m)),
        )

    def summary(self) -> dict[str, Any]:
        """The paper's method, unrounded, and then the traced model's results."""
        cutoff, own = self.cutoff_mm, self.layout()
        angle = math.radians(self.clearing_angle_deg)
        depth = self.depth_per_cutoff * cutoff
        height = 2 * self._clearing(depth) * math.cos(angle)
        left = own.half_width - math.pi / 4 * own.roller
        k4 = self._busy(left, angle)
        spare = 0.5 - self.settle_fraction - angle / math.tau
        traced = self._busy(own.half_width - own.drawn, own.contact)
        rise = float(contact_angle(own.depth + self.clearance_mm, carrier=own.carrier))
        knife = self.settle_fraction + (own.contact + rise) / math.tau
        return {
            "roller_diameter_mm": 2 * own.roller,
            "depth_mm": depth,
            "shaft_height_mm": height,
            "carrier_radius_mm": (height + depth) / 2,
            "clearing_radius_mm": self._clearing(depth),
            "roller_axis_mm": height + depth + self.edge_gap_mm,
            "knife_length_mm": cutoff / 2 + 2 * self.overhang_mm,
            "roller_speed_ratio": math.tau * own.roller * self.roller_turns / cutoff,
            "k3": left / cutoff,
            "k4": k4,
            "gap_mm": (0.5 - k4) * cutoff,
            "least_roller_turns": left / (math.tau * own.roller * spare),
            "traced_depth_mm": own.depth,
            "traced_shaft_height_mm": own.height,
            "traced_carrier_radius_mm": own.carrier,
            "slot_width_mm": 2 * own.lip,
            "contact_angle_deg": math.degrees(own.contact),
            "traced_gap_mm": (0.5 - traced) * cutoff,
            "knife_gap_mm": (0.5 - knife) * cutoff - self.overhang_mm,
        }

    def warnings(self) -> list[str]:
        result, own, found = self.summary(), self.layout(), []
        gaps = {
            "the paper's model": result["gap_mm"],
            "the traced model": result["traced_gap_mm"],
        }
        for model, gap in gaps.items():
            if gap < 0:
                found.append(
                    f"By {model} the sheets collide, by {-gap:.1f} mm. "
                    "Larger rollers or more roller turns open the gap."
                )
            elif gap <= _RISKY_GAP:
                found.append(
                    f"By {model} the gap is only {gap:.1f} mm: a skewed sheet may jam."
                )
        if result["knife_gap_mm"] < 0:
            found.append(
                "The next sheet reaches the knife before the knife has cleared."
            )
        # The blade's line cuts a roller once it leans past the tangent from the edge.
        tilt = np.linspace(0, own.contact, 200)
        above = self.edge_gap_mm + 2 * own.carrier * (1 - np.cos(tilt))
        if (own.roller * np.tan(tilt / 2) > above).any():
            found.append("The tilting blade strikes a roller: raise edge_gap_mm.")
        if abs(result["depth_mm"] / own.depth - 1) > _DEPTH_MISMATCH:
            found.append(
                f"The paper's method takes the edge {result['depth_mm']:.1f} mm below the "
                f"table, but these rollers need {own.depth:.1f} mm. Build from the traced "
                f"sizes, or set depth_per_cutoff to {own.depth / self.cutoff_mm:.3g}."
            )
        if not self.roller_turns.is_integer():
            found.append(
                "roller_turns is not a whole number, so the rollers' hardened "
                "segments will not meet every fold."
            )
        usual = [
            ("cutoff_mm", self.cutoff_mm, _USUAL_CUTOFF),
            ("cutoff_per_diameter", self.cutoff_per_diameter, _USUAL_C),
        ]
        if self.built_roller_mm is not None:
            ratio = self.cutoff_mm / self.built_roller_mm
            usual[1] = ("cutoff_mm / built_roller_mm", ratio, _USUAL_C)
            if self.cutoff_per_diameter != ChopperFolder.cutoff_per_diameter:
                found.append(
                    "cutoff_per_diameter is ignored: built_roller_mm is given."
                )
        for name, value, (low, high) in usual:
            if not low <= value <= high:
                found.append(
                    f"{name} = {value:g} is outside the paper's range, {low:g} to {high:g}."
                )
        return found

    def curves(self) -> dict[str, Array]:
        """One turn of the traced model, from a quarter turn before the stroke's bottom."""
        own, degrees = self.layout(), np.linspace(-90, 270, 721)
        angle = np.radians(degrees)
        height = edge_travel(angle, carrier=own.carrier).scaled(-1, shift=own.height)
        pushed = drawn_length(
            np.clip(-height.position, 0, own.depth),
            lip=own.lip,
            roller=own.roller,
            table_gap=self.table_gap_mm,
        )
        drawn = np.where(
            angle < 0, pushed, own.drawn + own.roller * self.roller_turns * angle
        )
        since_stop = np.clip(
            self.settle_fraction + (angle + own.contact) / math.tau, 0, 1
        )
        return {
            "carrier_angle_deg": degrees,
            "edge_height_mm": height.position,
            "edge_velocity_invariant_mm": height.velocity,
            "edge_acceleration_invariant_mm": height.acceleration,
            "sheet_on_table_mm": np.maximum(own.half_width - drawn, 0),
            "next_sheet_distance_mm": (0.5 - since_stop) * self.cutoff_mm,
        }
