"""The chopper folder: a planet gear drives a knife that tucks a sheet into two rollers.

There are two models. The paper's sizes the folder from its cut-off and times it with
averaged constants. The traced one is the book's own, and gives the sizes to build from:
it takes the depth from the rollers, and follows the knife and the sheet through the slot.
"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from pressmech.errors import refusal
from pressmech.machine import Machine, key
from pressmech.machines.chopper_folder import limits
from pressmech.machines.chopper_folder.geometry import (
    Layout,
    busy_fraction,
    clearing_radius,
    contact_angle,
    drawn_length,
    edge_travel,
    least_slot,
)
from pressmech.motion import Array

__all__ = ["ChopperFolder"]


def _span(results: dict[str, str], first: str, last: str) -> tuple[str, ...]:
    names = tuple(results)
    return names[names.index(first) : names.index(last) + 1]


@dataclass(frozen=True, kw_only=True)
class ChopperFolder(Machine):
    """A chopper folder. Only the cut-off is needed; the rest default to the paper's."""

    kind: ClassVar[str] = "chopper-folder"
    RESULTS: ClassVar[dict[str, str]] = {
        "roller_diameter_mm": "Roller diameter d",
        "traced_carrier_radius_mm": "Carrier radius R, and planet's axis to the knife's edge",
        "planet_diameter_mm": "Pitch diameter of the planet 2R",
        "ring_diameter_mm": "Pitch diameter of the ring 4R",
        "traced_shaft_height_mm": "Shaft above the table H",
        "traced_depth_mm": "Depth of the stroke below the table h₃",
        "traced_roller_axis_mm": "Shaft to the rollers' axes Hᵣ",
        "knife_length_mm": "Knife length Lₖ",
        "slot_width_mm": "Width of the table's slot 2a",
        "stop_gap_mm": "Gap g between the two stops, if they are no higher than h₁",
        "sheet_width_mm": "Width of the sheet on the table",
        "contact_angle_deg": "Contact angle φ₀, traced",
        "traced_clearing_angle_deg": "Carrier angle at which the edge has risen to h₁, traced",
        "roller_speed_ratio": "Roller speed over web speed",
        "traced_gap_mm": "Gap to the next sheet, traced",
        "knife_gap_mm": "Next sheet to the knife's end as the knife clears, traced",
        "widest_web_mm": "Width of web at which the traced gap is zero",
        "web_speed_m_s": "Speed of the web V",
        "roller_speed_m_s": "Speed of the rollers' surface",
        "carrier_speed_rpm": "Speed of the carrier",
        "roller_speed_rpm": "Speed of the rollers",
        "strike_speed_m_s": "Speed at which the edge meets the sheet",
        "peak_acceleration_m_s2": "Peak acceleration of the edge",
        "cycle_ms": "Time of one cycle T",
        "rest_ms": "Time of the rest at the stop",
        "push_ms": "Time of the push, traced",
        "draw_ms": "Time of the draw, traced",
        "spare_ms": "Time to spare before the next sheet, traced",
        "k3": "Paper's model: sheet on the table at the bite, over the cut-off, k₃",
        "k4": "Paper's model: part of the cycle for which the table is busy k₄",
        "gap_mm": "Paper's model: gap to the next sheet lₘᵢₙ",
        "least_roller_turns": "Paper's model: roller turns at which the gap is zero",
        "depth_mm": "Comparison only: the paper's depth of the stroke",
        "shaft_height_mm": "Comparison only: the paper's height of the shaft",
        "carrier_radius_mm": "Comparison only: the paper's carrier radius",
        "roller_axis_mm": "Comparison only: the paper's distance to the rollers' axes",
        "clearing_radius_mm": "Comparison only: carrier that clears from the paper's depth",
    }
    GROUPS: ClassVar[dict[str, tuple[str, ...]]] = {
        "Sizes to build from": _span(RESULTS, "roller_diameter_mm", "stop_gap_mm"),
        "Timing of these sizes": _span(RESULTS, "sheet_width_mm", "widest_web_mm"),
        "Speeds and times": _span(RESULTS, "web_speed_m_s", "spare_ms"),
        "Timing by the paper's model": _span(RESULTS, "k3", "least_roller_turns"),
        "The paper's sizes: do not build from these": _span(
            RESULTS, "depth_mm", "clearing_radius_mm"
        ),
    }
    REPLACED: ClassVar[dict[str, str]] = {
        "cutoff_per_diameter": "built_roller_mm",
        "cutoff_per_width": "web_width_mm",
    }

    # fmt: off
    cutoff_mm: float = key(
        "length of web cut off for one signature",
        symbol="Lₚ", slider=(350, 700, 1), usual=(150, 1500),
    )
    cutoff_per_diameter: float = key(
        "cut-off over roller diameter",
        symbol="C", default=5.75, slider=(4.5, 8, 0.025), usual=(2.5, 15), unit="",
    )
    roller_turns: float = key(
        "turns of the rollers for one of the carrier",
        symbol="u", default=2.0, slider=(1, 5, 1), usual=(0.5, 8), unit="",
    )
    cutoff_per_width: float = key(
        "cut-off over the width of the sheet on the table",
        symbol="c", default=1.313, slider=(1.1, 1.5, 0.001), usual=(0.8, 4), unit="",
    )
    settle_fraction: float = key(
        "part of a cycle for which the sheet rests at the stop",
        symbol="k₁", default=0.05, low=0, high=0.3, slider=(0, 0.15, 0.005), unit="",
    )
    depth_per_cutoff: float = key(
        "depth of the stroke over cut-off, in the paper's method",
        symbol="C₂", default=0.09, slider=(0.06, 0.12, 0.001), usual=(0.03, 0.25), unit="",
    )
    clearance_mm: float = key(
        "height of the edge above the table that lets a sheet in",
        symbol="h₁", default=10.0, slider=(2, 20, 0.5), usual=(1, 50),
    )
    clearing_angle_deg: float = key(
        "carrier angle allowed for reaching that height",
        symbol="φₙ", default=45.0, high=60, slider=(30, 60, 1),
    )
    edge_gap_mm: float = key(
        "distance by which the edge stops short of the rollers' axes",
        symbol="e", default=5.0, slider=(2, 10, 0.5), usual=(1, 25),
    )
    overhang_mm: float = key(
        "length of knife beyond each end of the sheet",
        symbol="b", default=20.0, low=0, slider=(0, 40, 1), usual=(1, 100),
    )
    table_gap_mm: float = key(
        "drop from the table's surface to the rollers' tops",
        symbol="m", default=10.0, slider=(3, 15, 0.5), usual=(2, 40),
    )
    slot_margin_mm: float = key(
        "room between the blade's sweep and the slot's lip, in the traced model",
        symbol="δ", default=2.0, low=0, slider=(0, 30, 0.5), usual=(0.2, 60),
    )
    built_roller_mm: float | None = key(
        "roller diameter as built, in place of C; left out, the cut-off over C",
        symbol="d", default=None, slider=(50, 120, 1), usual=(25, 250),
    )
    built_carrier_mm: float | None = key(
        "carrier radius as built, in the traced model; left out, one that just clears",
        symbol="R", default=None, slider=(60, 140, 1), usual=(30, 400),
    )
    web_width_mm: float | None = key(
        "width of the widest web, before any fold, in place of c; left out, from c",
        symbol="Bₘₐₓ", default=None, slider=(500, 1100, 5), usual=(200, 2000),
    )
    copies_per_hour: float | None = key(
        "signatures that this folder makes in an hour; left out, no speeds or times",
        symbol="N", default=None, slider=(5000, 60000, 500), usual=(1000, 100000),
    )
    # fmt: on

    def _check(self) -> None:
        if self.clearing_angle_deg < 5:
            raise refusal(
                "folder-angle-in-radians",
                "clearing_angle_deg must be from 5° to 60°, not {angle:g}. "
                "It is in degrees, not radians.",
                angle=self.clearing_angle_deg,
            )
        axes = self.table_gap_mm + self._roller
        if self.edge_gap_mm >= axes:
            raise refusal(
                "folder-knife-short",
                "the knife never reaches the table: edge_gap_mm must be under "
                "{axes:g}, the drop to the rollers' axes, not {gap:g}",
                axes=axes, gap=self.edge_gap_mm,
            )  # fmt: skip
        depth = axes - self.edge_gap_mm
        least = max(depth, (depth + self.clearance_mm) / 2)
        if self.built_carrier_mm is not None and self.built_carrier_mm <= least:
            raise refusal(
                "folder-carrier-short",
                "the knife's shaft cannot clear the table: built_carrier_mm must be "
                "over {least:.2f}, or left out, not {carrier:g}",
                least=least, carrier=self.built_carrier_mm,
            )  # fmt: skip
        layout = self.layout()
        needed = max(layout.drawn, math.pi / 4 * layout.roller)
        if layout.half_width <= needed:
            raise refusal(
                "folder-sheet-narrow",
                "the sheet leaves the table before the rollers bite: it is {width:.4g} mm "
                "wide, and must be over {needed:.4g}. Use a wider web or smaller rollers. "
                "Check table_gap_mm and slot_margin_mm too.",
                width=2 * layout.half_width, needed=2 * needed,
            )  # fmt: skip

    @property
    def _roller(self) -> float:
        return (self.built_roller_mm or self.cutoff_mm / self.cutoff_per_diameter) / 2

    def _clearing(self, depth: float) -> float:
        angle = math.radians(self.clearing_angle_deg)
        return float(clearing_radius(depth, clearance=self.clearance_mm, angle=angle))

    def _busy(self, length: float, angle: float) -> float:
        rollers = {"diameter": 2 * self._roller, "turns": self.roller_turns}
        rest = self.settle_fraction
        return float(busy_fraction(length, angle=angle, settle=rest, **rollers))

    def layout(self) -> Layout:
        """The sizes to build from, which the traced model and the drawings use."""
        r, m, margin = self._roller, self.table_gap_mm, self.slot_margin_mm
        depth = m + r - self.edge_gap_mm
        carrier = self.built_carrier_mm or self._clearing(depth)
        # A slot of no width at all can come only from rounding, at absurd proportions.
        lip = max(float(least_slot(depth, carrier=carrier)) + margin, 1e-12)
        stop = least_slot(min(depth + self.clearance_mm, 2 * carrier), carrier=carrier)
        web = self.web_width_mm or 2 * self.cutoff_mm / self.cutoff_per_width
        return Layout(
            roller=r,
            depth=depth,
            carrier=carrier,
            height=2 * carrier - depth,
            lip=lip,
            contact=float(contact_angle(depth, carrier=carrier)),
            half_width=web / 4,
            drawn=float(drawn_length(depth, lip=lip, roller=r, table_gap=m)),
            stop=float(stop) + margin,
        )

    def summary(self) -> dict[str, Any]:
        """The paper's method, unrounded, and the traced model. `GROUPS` sorts them."""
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
        free = math.tau * (0.5 - self.settle_fraction) - own.contact
        result = {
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
            "traced_clearing_angle_deg": math.degrees(rise),
            "traced_gap_mm": (0.5 - traced) * cutoff,
            "knife_gap_mm": (0.5 - knife) * cutoff - self.overhang_mm,
            "traced_roller_axis_mm": 2 * own.carrier + self.edge_gap_mm,
            "planet_diameter_mm": 2 * own.carrier,
            "ring_diameter_mm": 4 * own.carrier,
            "stop_gap_mm": 2 * own.stop,
            "sheet_width_mm": 2 * own.half_width,
            "widest_web_mm": 4 * (own.drawn + own.roller * self.roller_turns * free),
        }
        if self.copies_per_hour is None:
            return result
        cycle = 3.6e6 / self.copies_per_hour  # in ms, so that mm / cycle is in m/s
        omega, push = math.tau / cycle, own.contact / math.tau
        return result | {
            "web_speed_m_s": cutoff / cycle,
            "roller_speed_m_s": own.roller * self.roller_turns * omega,
            "carrier_speed_rpm": self.copies_per_hour / 60,
            "roller_speed_rpm": self.roller_turns * self.copies_per_hour / 60,
            "strike_speed_m_s": 2 * own.carrier * omega * math.sin(own.contact),
            "peak_acceleration_m_s2": 2000 * own.carrier * omega**2,
            "cycle_ms": cycle,
            "rest_ms": self.settle_fraction * cycle,
            "push_ms": push * cycle,
            "draw_ms": (traced - self.settle_fraction - push) * cycle,
            "spare_ms": (0.5 - traced) * cycle,
        }

    def warnings(self) -> list[str]:
        return super().warnings() + limits.warnings(self)

    def curves(self) -> dict[str, Array]:
        """One turn of the traced model, from a quarter turn before the stroke's bottom."""
        own, degrees = self.layout(), np.linspace(-90, 270, 721)
        angle = np.radians(degrees)
        height = edge_travel(angle, carrier=own.carrier).scaled(-1, shift=own.height)
        below, m = np.clip(-height.position, 0, own.depth), self.table_gap_mm
        pushed = drawn_length(below, lip=own.lip, roller=own.roller, table_gap=m)
        fed = own.roller * self.roller_turns * angle
        drawn = np.where(angle < 0, pushed, own.drawn + fed)
        since_touch = (angle + own.contact) / math.tau
        since_stop = np.clip(self.settle_fraction + since_touch, 0, 1)
        return {
            "carrier_angle_deg": degrees,
            "edge_height_mm": height.position,
            "edge_velocity_invariant_mm": height.velocity,
            "edge_acceleration_invariant_mm": height.acceleration,
            "sheet_on_table_mm": np.maximum(own.half_width - drawn, 0),
            "next_sheet_distance_mm": (0.5 - since_stop) * self.cutoff_mm,
        }
