"""The keys of a cylinder drive's machine file, and what they must satisfy together."""

from dataclasses import dataclass
from math import asin, ceil, degrees, floor, inf, sqrt
from typing import Any

from pressmech.errors import refusal
from pressmech.machine import Machine, key
from pressmech.text import phrase, tr


def _start(doc: str, symbol: str, default: float, first: float, last: float) -> Any:
    slider = first, last, 1
    return key(doc, symbol=symbol, default=default, low=0, high=360, slider=slider)


def _span(doc: str, symbol: str, default: float) -> Any:
    ranges: dict[str, Any] = {"slider": (10, 90, 1), "usual": (5, 360)}
    return key(doc, symbol=symbol, default=default, low=1, high=360, **ranges)


@dataclass(frozen=True, kw_only=True)
class Dimensions(Machine):
    """What a designer gives. `CylinderDrive` adds what follows from it."""

    # fmt: off
    crank_mm: float = key(
        "radius of the crank", symbol="r", slider=(180, 320, 0.2), usual=(50, 1000)
    )
    rod_ratio: float = key(
        "length of the rod divided by the crank's radius",
        symbol="λ", high=1000, slider=(2, 8, 0.01), usual=(1, 20), unit="",
    )
    offset_ratio: float = key(
        "depth of the axle's path below the crankshaft, divided by the crank's radius",
        symbol="ε", default=0.0, low=-inf, slider=(-1.5, 1.5, 0.004), unit="",
    )
    rolling_gear_ratio: float = key(
        "travel of the bed divided by that of the rolling gear's axle",
        symbol="i_c", low=1.2, high=6, slider=(1.8, 3, 0.01), unit="",
    )
    rod_pulls: bool = key(
        "the rod pulls, not pushes, on the printing stroke", default=True
    )
    sheets_per_hour: float = key(
        "output, one sheet a turn of the crank",
        symbol="n", slider=(1000, 8000, 100), usual=(300, 12000),
    )
    wheel_diameter_mm: float = key(
        "pitch diameter of rim 3, on the rack",
        symbol="D₃", slider=(290, 450, 1), usual=(100, 1500),
    )
    ring_diameter_mm: float = key(
        "pitch diameter of the internal ring 4",
        symbol="D₄", slider=(200, 340, 2), usual=(60, 1400),
    )
    module_mm: float = key(
        "module of ring 4 and pinion 5",
        symbol="m", default=2.0, slider=(1, 8, 0.5), usual=(0.5, 16),
    )
    eccentricity_mm: float = key(
        "eccentricity of the bush", symbol="A", slider=(5, 14, 0.5), usual=(2, 50)
    )
    bush_angle_deg: float = key(
        "whole turn of the bush", symbol="α", high=180, slider=(40, 120, 0.5)
    )
    first_lift_mm: float = key(
        "first lift, to clear the forme",
        symbol="h₁", slider=(0.5, 4, 0.1), usual=(0.2, 15),
    )
    main_lift_mm: float = key(
        "main lift, to reach the sheet", symbol="h₂", slider=(3, 10, 0.1), usual=(1, 50)
    )
    bush_with_wheel: bool = key(
        "the bush lifts by turning the way the wheel returns", default=True
    )
    lowering_start_deg: float = _start(phrase("crank angle at which the lowering starts"), "φ₀", 20.0, 0, 90)
    lowering_span_deg: float = _span(phrase("crank angle that the lowering takes"), "Φ₀", 45.0)
    first_lift_start_deg: float = _start(phrase("crank angle at which the first lift starts"), "φ₁", 160.0, 130, 220)
    first_lift_span_deg: float = _span(phrase("crank angle that the first lift takes"), "Φ₁", 40.0)
    main_lift_start_deg: float = _start(phrase("crank angle at which the main lift starts"), "φ₂", 300.0, 200, 350)
    main_lift_span_deg: float = _span(phrase("crank angle that the main lift takes"), "Φ₂", 45.0)
    surface_use: float = key(
        "share of the cylinder's circumference that prints",
        symbol="K", default=0.68, high=1, slider=(0.4, 0.9, 0.01), unit="",
    )
    runout_mm: float = key(
        "travel of the bed after printing ends",
        default=45.0, slider=(10, 200, 5), usual=(2, 600),
    )
    bed_mass_kg: float | None = key(
        "mass of the bed with its forme; left out, no loads are found",
        symbol="m_b", default=None, usual=(10, 5000),
    )
    # fmt: on

    def _check(self) -> None:
        least = 1 + abs(self.offset_ratio)
        if self.rod_ratio <= least * (1 + 1e-6):
            raise refusal(
                "press-short-rod",
                "the rod is too short for the crank to turn: with offset_ratio "
                "{offset:g}, rod_ratio must be more than {least:g}",
                offset=self.offset_ratio, least=least,
            )  # fmt: skip
        if self.ring_diameter_mm >= self.wheel_diameter_mm:
            raise refusal(
                "press-large-ring",
                "the ring is cut inside the wheel: ring_diameter_mm must be less than "
                "wheel_diameter_mm, {most:g}",
                most=self.wheel_diameter_mm,
            )
        if self.ring_diameter_mm <= 4 * self.eccentricity_mm:
            raise refusal(
                "press-small-ring",
                "the pinion would not cover the wheel's axis: ring_diameter_mm must be "
                "more than four times eccentricity_mm, {least:g}",
                least=4 * self.eccentricity_mm,
            )
        self._check_lift()
        self._check_timing()

    def _check_lift(self) -> None:
        lift = self.first_lift_mm + self.main_lift_mm
        share = lift / self.eccentricity_mm
        if share > 2:
            raise refusal(
                "press-high-lift",
                "the bush cannot lift {lift:g} mm: eccentricity_mm must be at least "
                "half of first_lift_mm + main_lift_mm, {least:g}",
                lift=lift, least=lift / 2,
            )  # fmt: skip
        # The shortest arc straddles the horizontal; the longest starts at the bottom.
        low, high = degrees(2 * asin(share / 2)), degrees(2 * asin(sqrt(share / 2)))
        if not low * (1 - 1e-12) <= self.bush_angle_deg <= high * (1 + 1e-12):
            radian = low <= degrees(self.bush_angle_deg) <= high
            raise refusal(
                "press-bush-angle",
                "to lift {lift:g} mm steadily on an eccentricity of {size:g} mm, "
                "bush_angle_deg must be from {low:.2f}° to {high:.2f}°, not {given:g}°.{advice}",
                lift=lift, size=self.eccentricity_mm, given=self.bush_angle_deg,
                low=ceil(100 * low - 1e-6) / 100, high=floor(100 * high + 1e-6) / 100,
                advice=" " + tr("That looks like radians: give degrees.") if radian else "",
            )  # fmt: skip

    def _check_timing(self) -> None:
        for name, limit in (
            ("lowering", self.first_lift_start_deg),
            ("first_lift", self.main_lift_start_deg),
            ("main_lift", 360.0),
        ):
            start, span = f"{name}_start_deg", f"{name}_span_deg"
            if (end := getattr(self, start) + getattr(self, span)) > limit + 1e-9:
                raise refusal(
                    "press-moves-overlap",
                    "each move of the bush must end before the next move or the next cycle "
                    "starts: {start} + {span} is {end:.2f}°, and must be at most {limit:.2f}°",
                    start=start, span=span, end=end, limit=limit,
                )  # fmt: skip
