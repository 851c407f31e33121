"""The keys of a cylinder drive's machine file, and what they must satisfy together."""

from dataclasses import dataclass
from math import asin, ceil, degrees, floor, inf, sqrt
from typing import Any

from pressmech.errors import DesignError
from pressmech.machine import Machine, key

__all__: list[str] = []


def _start(move: str, symbol: str, default: float, first: float, last: float) -> Any:
    return key(
        f"crank angle at which the {move} starts",
        symbol=symbol, default=default, low=0, high=360, slider=(first, last, 1),
    )  # fmt: skip


def _span(move: str, symbol: str, default: float) -> Any:
    return key(
        f"crank angle that the {move} takes",
        symbol=symbol, default=default, low=1, high=360, slider=(10, 90, 1),
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Dimensions(Machine):
    """What a designer gives. `CylinderDrive` adds what follows from it."""

    crank_mm: float = key("radius of the crank", symbol="r", slider=(180, 320, 0.2))
    rod_ratio: float = key(
        "connecting rod over crank", symbol="λ", high=1000, slider=(2, 8, 0.01), unit=""
    )
    offset_ratio: float = key(
        "depth of the axle's path below the crankshaft, over crank",
        symbol="ε", default=0.0, low=-inf, slider=(-1.5, 1.5, 0.004), unit="",
    )  # fmt: skip
    rolling_gear_ratio: float = key(
        "travel of the bed over that of the rolling gear's axle",
        symbol="i_c", low=1.2, high=6, slider=(1.8, 3, 0.01), unit="",
    )  # fmt: skip
    rod_pulls: bool = key(
        "the rod pulls, not pushes, on the printing stroke", default=True
    )
    sheets_per_hour: float = key(
        "output, one sheet a turn of the crank", symbol="n", slider=(1000, 8000, 100)
    )
    wheel_diameter_mm: float = key(
        "pitch diameter of rim 3, on the rack", symbol="D₃", slider=(290, 450, 1)
    )
    ring_diameter_mm: float = key(
        "pitch diameter of the internal ring 4", symbol="D₄", slider=(200, 340, 2)
    )
    module_mm: float = key(
        "module of ring 4 and pinion 5", symbol="m", default=2.0, slider=(1, 8, 0.5)
    )
    eccentricity_mm: float = key(
        "eccentricity of the bush", symbol="A", slider=(5, 14, 0.5)
    )
    bush_angle_deg: float = key(
        "whole turn of the bush", symbol="α", high=180, slider=(40, 120, 0.5)
    )
    first_lift_mm: float = key(
        "first lift, to clear the forme", symbol="h₁", slider=(0.5, 4, 0.1)
    )
    main_lift_mm: float = key(
        "main lift, to reach the sheet", symbol="h₂", slider=(3, 10, 0.1)
    )
    bush_with_wheel: bool = key(
        "the bush lifts by turning the way the wheel returns", default=True
    )
    lowering_start_deg: float = _start("lowering", "φ₀", 20.0, 0, 90)
    lowering_span_deg: float = _span("lowering", "Φ₀", 45.0)
    first_lift_start_deg: float = _start("first lift", "φ₁", 160.0, 130, 220)
    first_lift_span_deg: float = _span("first lift", "Φ₁", 40.0)
    main_lift_start_deg: float = _start("main lift", "φ₂", 300.0, 200, 350)
    main_lift_span_deg: float = _span("main lift", "Φ₂", 45.0)
    surface_use: float = key(
        "share of the cylinder's circumference that prints",
        symbol="K", default=0.68, high=1, slider=(0.4, 0.9, 0.01), unit="",
    )  # fmt: skip
    runout_mm: float = key(
        "travel of the bed after printing ends",
        default=45.0,
        slider=(10, 200, 5),
    )
    bed_mass_kg: float | None = key(
        "mass of the bed with its forme", symbol="m_b", default=None, usual=(10, 5000)
    )

    def _check(self) -> None:
        least = 1 + abs(self.offset_ratio)
        if self.rod_ratio <= least * (1 + 1e-6):
            raise DesignError(
                f"the rod is too short for the crank to turn: with offset_ratio "
                f"{self.offset_ratio:g}, rod_ratio must be more than {least:g}"
            )
        if self.ring_diameter_mm >= self.wheel_diameter_mm:
            raise DesignError(
                "the ring is cut inside the wheel: ring_diameter_mm must be less than "
                f"wheel_diameter_mm, {self.wheel_diameter_mm:g}"
            )
        if self.ring_diameter_mm <= 4 * self.eccentricity_mm:
            raise DesignError(
                "the pinion would not cover the wheel's axis: ring_diameter_mm must be "
                f"more than four times eccentricity_mm, {4 * self.eccentricity_mm:g}"
            )
        self._check_lift()
        self._check_timing()

    def _check_lift(self) -> None:
        lift = self.first_lift_mm + self.main_lift_mm
        share = lift / self.eccentricity_mm
        if share > 2:
            raise DesignError(
                f"the bush cannot lift {lift:g} mm: eccentricity_mm must be at least "
                f"half of first_lift_mm + main_lift_mm, {lift / 2:g}"
            )
        # The shortest arc straddles the horizontal; the longest starts at the bottom.
        low, high = degrees(2 * asin(share / 2)), degrees(2 * asin(sqrt(share / 2)))
        if not low * (1 - 1e-12) <= self.bush_angle_deg <= high * (1 + 1e-12):
            radian = low <= degrees(self.bush_angle_deg) <= high
            raise DesignError(
                f"to lift {lift:g} mm steadily on an eccentricity of "
                f"{self.eccentricity_mm:g} mm, bush_angle_deg must be from "
                f"{ceil(100 * low - 1e-6) / 100:.2f}° to {floor(100 * high + 1e-6) / 100:.2f}°, "
                f"not {self.bush_angle_deg:g}°"
                + (". That looks like radians: give degrees" if radian else "")
            )

    def _check_timing(self) -> None:
        for name, limit, event in (
            ("lowering", self.first_lift_start_deg, "the first lift starts"),
            ("first_lift", self.main_lift_start_deg, "the main lift starts"),
            ("main_lift", 360.0, "the next sheet is taken"),
        ):
            end = getattr(self, f"{name}_start_deg") + getattr(self, f"{name}_span_deg")
            if end > limit + 1e-9:
                raise DesignError(
                    f"the {name.replace('_', ' ')} ends at {end:.2f}°, after {event}: "
                    f"{name}_start_deg + {name}_span_deg must be at most {limit:.2f}°"
                )
