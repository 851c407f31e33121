"""The swing gripper of a sheet-fed press: its cycle, its ringing and its cam."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil, degrees, log, pi, radians
from typing import Any, ClassVar

import numpy as np

from pressmech import laws
from pressmech.errors import refusal
from pressmech.machine import Machine, Outline, key
from pressmech.machines.swing_gripper.advice import advice
from pressmech.machines.swing_gripper.cam import Cam, Duty, Follower, Trace
from pressmech.machines.swing_gripper.cycle import Cycle, cycle
from pressmech.motion import Array, Motion, peak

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
        "residual_mm": "Vibration of the grippers as the dwell begins",
        "least_dwell_deg": "Least dwell for settling and closing",
        "sector_ratio": "Step-up ratio of the gear sector",
        "cam_centres_mm": "Distance from the cam's axis to the rocker's pivot",
        "max_pressure_angle_deg": "Largest pressure angle",
        "nose_radius_mm": "Least convex radius of the cam's outline",
        "least_concave_radius_mm": "Least concave radius, and so the largest cutter's",
        "hand_over_speed_error_percent": "Elastic arm's excess speed at the hand-over",
        "least_preload_n": "Least preload of the spring that keeps contact",
        "peak_roller_load_n": "Greatest load on the roller",
        "least_roller_load_n": "Least load on the roller",
        "jump_sheets_per_hour": "Speed at which the roller leaves the cam",
        "contact_stress_mpa": "Greatest contact stress, steel on steel",
    }

    # fmt: off
    transfer_angle_deg: float = key(
        "The arm's turn from the feed table to the hand-over",
        symbol="γ₁", low=0.01, high=180, slider=(15, 50, 0.5), usual=(5, 90),
    )
    radius_ratio: float = key(
        "The arm's radius divided by the cylinder's",
        symbol="i", low=0.01, slider=(0.5, 1.5, 0.05), unit="",
    )
    run_up_law: str = key("The motion law of sections I and IV", table=1)
    run_out_law: str = key("The motion law of sections II and III", table=2)
    arm_radius_mm: float = key(
        "The arm's radius, from its pivot to the grippers",
        symbol="R_g", default=180.0, slider=(100, 300, 5), usual=(50, 800),
    )
    sheets_per_hour: float = key(
        "The press's speed, at one sheet for each turn of the cylinder",
        default=10000.0, low=1, high=100000, slider=(3000, 18000, 250), usual=(500, 30000),
    )
    natural_frequency_hz: float = key(
        "The lowest natural frequency of the arm on its drive",
        symbol="f", default=60.0, low=1, slider=(20, 150, 1), usual=(5, 1000),
    )
    damping_ratio: float = key(
        "The arm's damping, as a fraction of critical",
        symbol="ζ", default=0.05, low=0.001, high=0.9, slider=(0.01, 0.2, 0.005), unit="",
    )
    tolerance_mm: float = key(
        "The vibration at which the grippers may close",
        symbol="δ", default=0.05, slider=(0.01, 0.2, 0.01), usual=(0.002, 2),
    )
    closing_deg: float = key(
        "The cylinder's turn needed to close the grippers and withdraw the front lays",
        symbol="φ_c", default=20.0, low=0, high=360, slider=(0, 60, 1), usual=(1, 120),
    )
    cam_base_radius_mm: float = key(
        "The radius of the cam's base circle",
        symbol="r₀", default=100.0, low=1, high=10000, slider=(30, 200, 5), usual=(15, 500),
    )
    roller_radius_mm: float = key(
        "The radius of the cam's roller",
        symbol="r", default=20.0, low=1, high=10000, slider=(5, 80, 1), usual=(4, 150),
    )
    rocker_mm: float = key(
        "The rocker's length, from its pivot to the roller",
        symbol="l", default=120.0, low=1, high=10000, slider=(60, 250, 5), usual=(30, 800),
    )
    cam_centres_mm: float | None = key(
        "The distance from the cam's axis to the rocker's pivot; left out, the chord "
        "of the roller's arc points at the cam's axis",
        symbol="a", default=None, slider=(100, 350, 1), usual=(40, 1200),
    )
    sector_ratio: float | None = key(
        "The arm's turn divided by the rocker's; left out, it is chosen to keep the "
        "pressure angle under 35°",
        symbol="iₛ", default=None, low=1, slider=(1, 8, 0.5), unit="",
    )
    cam_bore_mm: float | None = key(
        "The diameter of the cam's bore, for its drawing",
        default=None, slider=(20, 120, 5), usual=(8, 400),
    )
    arm_inertia_kg_m2: float | None = key(
        "The moment of inertia of the arm with its shaft and pinion",
        symbol="J", default=None, slider=(0.02, 0.5, 0.01), usual=(0.001, 20),
    )
    rocker_inertia_kg_m2: float | None = key(
        "The moment of inertia of the rocker with its sector and roller; left out, 0",
        symbol="Jᵣ", default=None, low=0, slider=(0, 0.2, 0.005), usual=(0.0001, 20),
    )
    spring_preload_n: float | None = key(
        "The return spring's force in the dwell, measured at the roller along its path",
        symbol="F₀", default=None, slider=(50, 3000, 50), usual=(20, 50000),
    )
    spring_rate_n_per_mm: float | None = key(
        "The growth of that force with the roller's travel; left out, 0",
        symbol="cₛ", default=None, low=0, slider=(0, 60, 1), usual=(0.1, 900),
    )
    roller_width_mm: float | None = key(
        "The length of the line of contact between roller and cam",
        symbol="w", default=None, slider=(5, 40, 1), usual=(3, 150),
    )
    # fmt: on

    def _check(self) -> None:
        _ = self.cam  # building the cycle and the cam checks them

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
        sizes = self.cam_base_radius_mm, self.roller_radius_mm, self.rocker_mm, self.cam_centres_mm
        return Duty(angle, self.cycle.motion(angle), *sizes).cam(self.sector_ratio)

    @property
    def frequency_ratio(self) -> float:
        """ν: how many times the free arm vibrates in one turn of the cylinder."""
        return self.natural_frequency_hz * 3600 / self.sheets_per_hour

    @property
    def omega(self) -> float:
        """The cylinder's speed, in rad/s."""
        return 2 * pi * self.sheets_per_hour / 3600

    @property
    def follower(self) -> Follower:
        """Arm, rocker and spring, reduced to the path of the roller's centre."""
        if not (self.arm_inertia_kg_m2 and self.spring_preload_n):
            raise refusal("gripper-no-loads", "give both arm_inertia_kg_m2 and spring_preload_n")
        inertia = self.arm_inertia_kg_m2 * self.cam.ratio**2
        mass = (inertia + (self.rocker_inertia_kg_m2 or 0)) * 1e6 / self.rocker_mm**2
        return Follower(mass, self.spring_preload_n, self.spring_rate_n_per_mm or 0)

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

    def dwell_arc(self) -> tuple[float, float, float]:
        """The outline's one true arc: its radius, and its ends' anticlockwise polar angles."""
        end = float(np.angle(self.trace().pitch[0]))
        return self.cam_base_radius_mm, end - float(self.cycle.dwell), end

    def lift(self, angle: Array) -> Motion:
        """The travel of the roller's centre along its arc, in mm."""
        return self.cycle.motion(angle).scaled(self.rocker_mm / self.cam.ratio)

    def roller_load(self, angle: Array) -> Array:
        """The cam's push on the roller in N, with rigid parts. Below 0, contact is lost."""
        along = self.follower.force(self.lift(angle), self.omega)
        return along / np.cos(self.trace(angle).pressure_angle)

    def contact_stress(self, angle: Array) -> Array:
        """Hertz's peak pressure between a steel cam and its steel roller, in MPa."""
        if not self.roller_width_mm:
            raise refusal("gripper-no-width", "give roller_width_mm")
        load = self.roller_load(angle) / self.roller_width_mm
        return self.cam.contact_stress(self.trace(angle), load)

    def summary(self) -> dict[str, Any]:
        phases, trace, nu = self.cycle, self.trace(), self.frequency_ratio
        residual = self.arm_radius_mm * float(phases.ringing(nu, self.damping_ratio))
        settling = log(max(residual / self.tolerance_mm, 1)) / (self.damping_ratio * nu)
        stroke = float(phases.run_up + phases.run_out)
        top = float(phases.peak_acceleration)
        results = {
            "dwell_deg": degrees(phases.dwell),
            "swing_deg": degrees(phases.swing),
            "overrun_deg": degrees(phases.overrun),
            "run_up_deg": degrees(phases.run_up),
            "run_out_deg": degrees(phases.run_out),
            "cycle_factor": stroke / (self.radius_ratio * float(phases.transfer)),
            "peak_acceleration_invariant": top,
            "peak_acceleration_m_s2": top * self.omega**2 * self.arm_radius_mm / 1000,
            "residual_mm": residual,
            "least_dwell_deg": degrees(settling) + self.closing_deg,
            "sector_ratio": float(self.cam.ratio),
            "cam_centres_mm": self.cam.centres,
            "max_pressure_angle_deg": degrees(np.abs(trace.pressure_angle).max()),
            "nose_radius_mm": self.cam.nose_radius(trace),
        }
        if hollow := self.cam.concave_radius(trace):
            results["least_concave_radius_mm"] = hollow
        excess = float(phases.hand_over_twist(nu, self.damping_ratio)[1])
        results["hand_over_speed_error_percent"] = 100 * self.radius_ratio * excess
        loaded = self.arm_inertia_kg_m2 and self.spring_preload_n
        return results | (self._loads() if loaded else {})

    def _loads(self) -> dict[str, float]:
        joins = np.array([*self.cycle.joins, 2 * pi])
        grid, follower = np.linspace(joins[:-1], joins[1:], 181), self.follower
        lack = peak(lambda x: -follower.force(self.lift(x), self.omega), grid)
        slowest = peak(lambda x: follower.braking_share(self.lift(x)), grid) ** -0.5
        results = {
            "least_preload_n": max(follower.preload_n + lack, 0),
            "peak_roller_load_n": peak(self.roller_load, grid),
            "least_roller_load_n": -peak(lambda x: -self.roller_load(x), grid),
            "jump_sheets_per_hour": slowest * 3600 / (2 * pi),
        }
        if self.roller_width_mm:
            results["contact_stress_mpa"] = peak(self.contact_stress, grid)
        return results

    def warnings(self) -> list[str]:
        values = {spec.name: getattr(self, spec.name) for spec in self.keys()}
        sweep = np.abs(self.trace().outline).max()
        return super().warnings() + advice(values | self.summary(), sweep)

    def curves(self) -> dict[str, Array]:
        shaft = np.linspace(0, 360, 721)
        arm, trace = self.cycle.motion(np.radians(shaft)), self.trace(np.radians(shaft))
        columns = {
            "cylinder_angle_deg": shaft,
            "arm_angle_deg": np.degrees(arm.position),
            "velocity_invariant": arm.velocity,
            "acceleration_invariant": arm.acceleration,
            "rocker_angle_deg": np.degrees(trace.rocker_angle),
            "pressure_angle_deg": np.degrees(trace.pressure_angle),
            "cam_x_mm": trace.outline.real,
            "cam_y_mm": trace.outline.imag,
        }
        if self.arm_inertia_kg_m2 and self.spring_preload_n:
            columns["roller_load_n"] = self.roller_load(np.radians(shaft))
        return columns

    def outlines(self) -> dict[str, Outline]:
        """The cam as the arm leaves the table.

        It turns clockwise about the origin. The rocker's pivot is at (cam_centres_mm, 0),
        and the roller is above the x axis.
        """
        outline = self.trace().outline
        return {"cam": Outline(np.column_stack([outline.real, outline.imag]), True)}
