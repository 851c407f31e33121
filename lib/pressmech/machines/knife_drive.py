"""A trimmer's knife drive: Geneva wheel, step-up gears and slider-crank."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pressmech.errors import DesignError
from pressmech.linkages import geneva, slider_crank
from pressmech.machine import Machine, key
from pressmech.motion import Array, Motion, peak

__all__ = ["KnifeDrive"]

GRAVITY = 9.81  # m/s²


@dataclass(frozen=True, kw_only=True)
class KnifeDrive(Machine):
    """The gear ratio equals `slots`, so one step of the wheel is one cut.

    The driver's angle is 0 as its pin enters a slot. The crank stands below the knife,
    and the knife's travel counts downwards from the top of its stroke.
    """

    kind: ClassVar[str] = "knife-drive"
    RESULTS: ClassVar[dict[str, str]] = {
        "stroke_mm": "the knife's stroke",
        "dwell_deg": "the driver's turn while the knife rests",
        "dwell_ms": "the time for which the knife rests",
        "peak_speed_m_s": "the knife's greatest speed",
        "peak_acceleration_m_s2": "the knife's greatest acceleration",
        "peak_torque_n_m": "the greatest torque on the driver",
        "mean_torque_n_m": "the mean torque on the driver",
    }

    slots: int = key(
        "slots in the Geneva wheel, and the gear ratio",
        symbol="Z",
        low=3,
        high=1000,
        slider=(3, 12, 1),
    )
    crank_mm: float = key("the crank's radius", symbol="r₂", slider=(20, 120, 1))
    rod_mm: float = key("the rod's length", symbol="l", slider=(50, 600, 5))
    cycles_per_minute: float = key("cuts a minute", symbol="n", slider=(5, 120, 1))
    knife_mass_kg: float = key(
        "the mass of knife and slider", symbol="m", default=0, low=0, slider=(0, 150, 1)
    )
    cutting_force_n: float = key(
        "the force on the knife in the pile",
        symbol="F",
        default=0,
        low=0,
        slider=(0, 20000, 100),
    )
    pile_mm: float = key(
        "the pile's height", symbol="h", default=0, low=0, slider=(0, 150, 1)
    )

    def _check(self) -> None:
        if self.rod_mm <= self.crank_mm * (1 + 1e-9):
            raise DesignError(
                f"rod_mm is {self.rod_mm:g}, so the crank cannot make a full turn. "
                f"The rod must be longer than the crank's {self.crank_mm:g} mm."
            )
        if self.pile_mm > 2 * self.crank_mm:
            raise DesignError(
                f"pile_mm is {self.pile_mm:g}, which does not fit under the knife. Keep "
                f"it within the stroke of {2 * self.crank_mm:g} mm, or make crank_mm "
                f"at least {self.pile_mm / 2:g}."
            )
        if self.cutting_force_n and not self.pile_mm:
            raise DesignError(
                "cutting_force_n acts only in the pile: give its height as pile_mm."
            )

    @property
    def omega(self) -> float:
        """The driver's speed, in rad/s."""
        return self.cycles_per_minute * np.pi / 30

    @property
    def working_angle(self) -> float:
        """The driver's turn while its pin is in a slot."""
        return np.pi - 2 * np.pi / self.slots

    def crank(self, angle: ArrayLike) -> Motion:
        """The crank's angle from the top, against the driver's."""
        return geneva(angle, slots=self.slots).scaled(self.slots)

    def knife(self, angle: ArrayLike) -> Motion:
        """The knife's travel in mm, against the driver's angle."""
        slider = self.crank(angle).then(
            lambda turn: slider_crank(turn, crank=self.crank_mm, rod=self.rod_mm)
        )
        return slider.scaled(-1, shift=self.crank_mm + self.rod_mm)

    def torque(self, angle: ArrayLike) -> Array:
        """The torque on the driver in N·m, from the knife's inertia, weight and cut."""
        travel, speed, acceleration = (part / 1000 for part in self.knife(angle))
        cutting = (speed > 0) & (travel > (2 * self.crank_mm - self.pile_mm) / 1000)
        force = self.knife_mass_kg * (acceleration * self.omega**2 - GRAVITY)
        return (force + cutting * self.cutting_force_n) * speed

    def summary(self) -> dict[str, Any]:
        """The torques are there only if the knife has a mass or a cutting force."""
        dwell = 2 * np.pi - self.working_angle
        speed = self._peak(lambda angle: self.knife(angle).velocity)
        acceleration = self._peak(lambda angle: self.knife(angle).acceleration)
        results = {
            "stroke_mm": 2 * self.crank_mm,
            "dwell_deg": 180 + 360 / self.slots,
            "dwell_ms": 1000 * dwell / self.omega,
            "peak_speed_m_s": speed * self.omega / 1000,
            "peak_acceleration_m_s2": acceleration * self.omega**2 / 1000,
        }
        if self._loaded:
            work = self.cutting_force_n * self.pile_mm / 1000
            results["peak_torque_n_m"] = self._peak(self.torque)
            results["mean_torque_n_m"] = work / (2 * np.pi)
        return results

    def warnings(self) -> list[str]:
        found = []
        if self.rod_mm < 2 * self.crank_mm:
            lean = np.degrees(np.arcsin(self.crank_mm / self.rod_mm))
            found.append(
                f"The rod leans up to {lean:.1f}° from the guides, and presses the "
                "slider hard against them. The paper's rod is 5 cranks long."
            )
        if self.slots > 8:
            found.append(
                f"The gears must step up {self.slots} times, which is much for one "
                "pair and multiplies the wheel's backlash as often. The paper has 4."
            )
        if self.pile_mm > 100:
            found.append("The pile is higher than the 100 mm that the paper names.")
        return found

    def curves(self) -> dict[str, Array]:
        degrees = np.linspace(0, 360, 1441)
        angle = np.radians(degrees)
        knife = self.knife(angle)
        columns = {
            "driver_deg": degrees,
            "wheel_deg": np.degrees(geneva(angle, slots=self.slots).position),
            "travel_mm": knife.position,
            "speed_m_s": knife.velocity * self.omega / 1000,
            "acceleration_m_s2": knife.acceleration * self.omega**2 / 1000,
        }
        return columns | ({"torque_n_m": self.torque(angle)} if self._loaded else {})

    @property
    def _loaded(self) -> bool:
        return bool(self.knife_mass_kg or self.cutting_force_n)

    def _driver_angle(self, crank_angle: ArrayLike) -> Array:
        """The inverse of `crank` within the first cut, by the sine rule."""
        slot = (np.asarray(crank_angle) - np.pi) / self.slots
        sine = np.clip(np.sin(slot) / np.sin(np.pi / self.slots), -1, 1)
        return self.working_angle / 2 + np.arcsin(sine) - slot

    def _peak(self, quantity: Callable[[Array], Array]) -> float:
        """The greatest magnitude in a cut, from a grid that closes in on it."""
        # Even steps of the crank fall on its quarter turns, where a short rod peaks.
        angle = self._driver_angle(np.linspace(0, 2 * np.pi, 1441))
        return peak(lambda angle: np.abs(quantity(angle)), angle)
