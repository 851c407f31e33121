"""The swing gripper of a sheet-fed press: its cycle, its ringing and its cam."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil, degrees, log, pi, radians
from typing import Any, ClassVar

import numpy as np

from pressmech import laws
from pressmech.errors import DesignError
from pressmech.machine import Machine, Outline, key
from pressmech.machines.swing_gripper.cam import Cam, Duty, Trace
from pressmech.machines.swing_gripper.cycle import Cycle, cycle
from pressmech.motion import Array

__all__ = ["SwingGripper"]


@dataclass(frozen=True, kw_only=True)
class SwingGripper(Machine):
    """The first four keys fix the cycle. The rest describe the arm and its cam."""

    kind: ClassVar[str] = "swing-gripper"
    RESULTS: ClassVar[dict[str, str]] = {
        "dwell_deg": "Dwell at the feed table",
        "swing_deg": "Whole swing of the arm",
        "overrun_deg": "Arm's turn after the hand-over",
        "run_up_deg": "Cylinder's turn in the run-up",
        "run_out_deg": "Cylinder's turn in the run-out",
        "cycle_factor": "Cycle factor Y",
        "peak_acceleration_invariant": "Peak acceleration invariant of the arm",
        "peak_acceleration_m_s2": "Peak tangential acceleration of the grippers",
        "residual_mm": "Ringing of the grippers as the dwell begins",
        "least_dwell_deg": "Least dwell for settling and closing",
        "sector_ratio": "Step-up ratio of the gear sector",
        "cam_centres_mm": "Distance from the cam's axis to the rocker's pivot",
        "max_pressure_angle_deg": "Largest pressure angle",
        "nose_radius_mm": "Least convex radius of the cam's outline",
    }

    transfer_angle_deg: float = key(
        "The arm's turn from the feed table to the hand-over",
        symbol="γ₁",
        low=0.01,
        high=180,
        slider=(15, 50, 0.5),
    )
    radius_ratio: float = key(
        "The arm's radius divided by the cylinder's",
        symbol="i",
        low=0.01,
        slider=(0.5, 1.5, 0.05),
        unit="",
    )
    run_up_law: str = key("The motion law of sections I and IV", table=1)
    run_out_law: str = key("The motion law of sections II and III", table=2)
    arm_radius_mm: float = key(
        "The arm's radius, from its pivot to the grippers",
        symbol="R_g",
        default=180.0,
        slider=(100, 300, 5),
    )
    sheets_per_hour: float = key(
        "The press's speed, at one sheet for each turn of the cylinder",
        default=10000.0,
        low=1,
        high=100000,
        slider=(3000, 18000, 250),
    )
    natural_frequency_hz: float = key(
        "The lowest natural frequency of the arm on its drive",
        symbol="f",
        default=60.0,
        low=1,
        slider=(20, 150, 1),
    )
    damping_ratio: float = key(
        "The arm's damping, as a fraction of critical",
        symbol="ζ",
        default=0.05,
        low=0.001,
        high=0.9,
        slider=(0.01, 0.2, 0.005),
        unit="",
    )
    tolerance_mm: float = key(
        "The ringing at which the grippers may close",
        symbol="δ",
        default=0.05,
        slider=(0.01, 0.2, 0.01),
    )
    closing_deg: float = key(
        "The cylinder's turn needed to close the grippers and withdraw the front lays",
        symbol="φ_c",
        default=20.0,
        low=0,
        high=360,
        slider=(0, 60, 1),
    )
    cam_base_radius_mm: float = key(
        "The radius of the cam's base circle",
        symbol="r₀",
        default=100.0,
        low=1,
        high=10000,
        slider=(30, 200, 5),
    )
    roller_radius_mm: float = key(
        "The radius of the cam's roller",
        symbol="r",
        default=20.0,
        low=1,
        high=10000,
        slider=(5, 80, 1),
    )
    rocker_mm: float = key(
        "The rocker's length, from its pivot to the roller",
        symbol="l",
        default=120.0,
        low=1,
        high=10000,
        slider=(60, 250, 5),
    )
    cam_centres_mm: float | None = key(
        "The distance from the cam's axis to the rocker's pivot; left out, the chord "
        "of the roller's arc points at the cam's axis",
        symbol="a",
        default=None,
        slider=(100, 350, 1),
    )
    sector_ratio: float | None = key(
        "The arm's turn divided by the rocker's; left out, it is chosen to keep the "
        "pressure angle under 35°",
        symbol="iₛ",
        default=None,
        low=1,
        slider=(1, 8, 0.5),
        unit="",
    )

    def _check(self) -> None:
        try:
            _ = self.cycle
        except DesignError as error:
            raise DesignError(
                f"{error}. Lower transfer_angle_deg or radius_ratio."
            ) from None
        _ = self.cam  # building the cam checks it

    @cached_property
    def cycle(self) -> Cycle:
        """The phase angles in radians, with the arm's `motion` and `ringing`."""
        return cycle(
            radians(self.transfer_angle_deg),
            radius_ratio=self.radius_ratio,
            run_up_law=laws.get(self.run_up_law),
            run_out_law=laws.get(self.run_out_law),
        )

    @cached_property
    def cam(self) -> Cam:
        """The cam's sizes, with those that were left out filled in."""
        angle = self.angles()
        return Duty(
            angle,
            self.cycle.motion(angle),
            self.cam_base_radius_mm,
            self.roller_radius_mm,
            self.rocker_mm,
            self.cam_centres_mm,
        ).cam(self.sector_ratio)

    @property
    def frequency_ratio(self) -> float:
        """ν: how many times the free arm vibrates in one turn of the cylinder."""
        return self.natural_frequency_hz * 3600 / self.sheets_per_hour

    def angles(self) -> Array:
        """One turn in steps of 0.2° or less, with every section finely cut, however short."""
        joins = [*map(float, self.cycle.joins), 2 * pi]
        return np.concatenate(
            [
                np.linspace(a, b, max(360, ceil(5 * degrees(b - a))), endpoint=False)
                for a, b in pairwise(joins)
            ]
        )

    def trace(self, angle: Array | None = None) -> Trace:
        """The cam's curves, pressure angle and curvature at these angles, or over a turn."""
        angle = self.angles() if angle is None else angle
        return self.cam.trace(angle, self.cycle.motion(angle))

    def summary(self) -> dict[str, Any]:
        phases, trace, nu = self.cycle, self.trace(), self.frequency_ratio
        omega = 2 * pi * self.sheets_per_hour / 3600
        residual = self.arm_radius_mm * float(phases.ringing(nu, self.damping_ratio))
        settling = log(max(residual / self.tolerance_mm, 1)) / (self.damping_ratio * nu)
        stroke = float(phases.run_up + phases.run_out)
        peak = float(phases.peak_acceleration)
        return {
            "dwell_deg": degrees(phases.dwell),
            "swing_deg": degrees(phases.swing),
            "overrun_deg": degrees(phases.overrun),
            "run_up_deg": degrees(phases.run_up),
            "run_out_deg": degrees(phases.run_out),
            "cycle_factor": stroke / (self.radius_ratio * float(phases.transfer)),
            "peak_acceleration_invariant": peak,
            "peak_acceleration_m_s2": peak * omega**2 * self.arm_radius_mm / 1000,
            "residual_mm": residual,
            "least_dwell_deg": degrees(settling) + self.closing_deg,
            "sector_ratio": float(self.cam.ratio),
            "cam_centres_mm": self.cam.centres,
            "max_pressure_angle_deg": degrees(np.abs(trace.pressure_angle).max()),
            "nose_radius_mm": self.cam.nose_radius(trace),
        }

    def warnings(self) -> list[str]:
        result, angle, found = self.summary(), self.transfer_angle_deg, []
        dwell, pressure = result["dwell_deg"], result["max_pressure_angle_deg"]
        if angle <= pi / 2:
            found.append(
                f"transfer_angle_deg = {angle:g} looks like radians. The key takes "
                f"degrees: did you mean {degrees(angle):.2f}?"
            )
        if angle > 45:
            found.append(f"The transfer angle, {angle:g}°, is above the paper's 45°.")
        if not 0.75 <= self.radius_ratio <= 1.25:
            found.append(
                f"The radius ratio, {self.radius_ratio:g}, is outside the paper's range "
                "of 0.75 to 1.25."
            )
        if self.cycle.run_up_law.table == 2:
            found.append(
                f"The run-up law, {self.run_up_law}, starts and ends with a step in "
                "acceleration. The paper takes this law from its Table 1."
            )
        if self.cycle.run_out_law.table != 2:
            found.append(
                f"The run-out law, {self.run_out_law}, lets the acceleration fall to zero "
                "as the arm turns back. The paper takes this law from its Table 2."
            )
        if dwell < 25:
            found.append(
                f"The dwell, {dwell:.2f}°, is below the 25° to 80° that the paper cites."
            )
        if dwell < result["least_dwell_deg"]:
            found.append(
                f"The dwell, {dwell:.2f}°, is shorter than the "
                f"{result['least_dwell_deg']:.2f}° in which an arm of "
                f"{self.natural_frequency_hz:g} Hz settles and closes its grippers at "
                f"{self.sheets_per_hour:g} sheets an hour. Check "
                "natural_frequency_hz and sheets_per_hour against your machine."
            )
        if pressure > 45:
            found.append(
                f"The cam's pressure angle reaches {pressure:.2f}°, above 45°. Raise "
                "cam_base_radius_mm, or leave sector_ratio and cam_centres_mm out."
            )
        if self.cam.ratio > 6:
            found.append(
                f"The gear sector multiplies every error of the cam by {self.cam.ratio:g}. "
                "A larger cam_base_radius_mm or a shorter rocker_mm allows a lower ratio."
            )
        if np.abs(self.trace().outline).max() >= self.cam.centres:
            found.append("The cam sweeps over the rocker's pivot. Lengthen rocker_mm.")
        return found

    def curves(self) -> dict[str, Array]:
        shaft = np.linspace(0, 360, 721)
        arm, trace = self.cycle.motion(np.radians(shaft)), self.trace(np.radians(shaft))
        return {
            "cylinder_angle_deg": shaft,
            "arm_angle_deg": np.degrees(arm.position),
            "velocity_invariant": arm.velocity,
            "acceleration_invariant": arm.acceleration,
            "rocker_angle_deg": np.degrees(trace.rocker_angle),
            "pressure_angle_deg": np.degrees(trace.pressure_angle),
            "cam_x_mm": trace.outline.real,
            "cam_y_mm": trace.outline.imag,
        }

    def outlines(self) -> dict[str, Outline]:
        """The cam as the arm leaves the table.

        It turns clockwise about the origin. The rocker's pivot is at (cam_centres_mm, 0),
        and the roller is above the x axis.
        """
        outline = self.trace().outline
        return {"cam": Outline(np.column_stack([outline.real, outline.imag]), True)}
