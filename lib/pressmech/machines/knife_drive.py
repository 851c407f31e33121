"""A trimmer's knife drive: Geneva wheel, step-up gears and slider-crank."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pressmech.errors import refusal
from pressmech.linkages import GenevaSizes, geneva, slider_crank
from pressmech.machine import Machine, Outline, key
from pressmech.motion import Array, Motion, peak
from pressmech.text import Message

__all__ = ["KnifeDrive"]

GRAVITY = 9.81  # m/s²
MOST_G = 100  # a knife's acceleration, in units of gravity, above which it is warned of
MOST_SHEAR_MPA = 300  # in the driver's pin: about where a steel for shafts yields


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
        "mean_power_w": "the mean power at the driver, with no losses",
        "rms_torque_n_m": "the driver's RMS torque over the whole cycle",
        "energy_swing_j": "the energy that a flywheel must give and take back",
        "flywheel_kg_m2": "the flywheel on the driver's shaft, from the swing alone",
        "peak_pin_force_n": "the greatest force on the driver's pin",
        "driver_arm_mm": "the driver's shaft to its pin's centre",
        "wheel_radius_mm": "the wheel's axis to a slot's mouth",
        "slot_depth_mm": "the slot's depth from its mouth",
        "slot_width_mm": "the slot's width and the pin's diameter (assumed)",
        "lock_radius_mm": "the locking disc's radius (assumed)",
        "driver_arm_ratio": "the driver's arm, over the centre distance",
        "wheel_radius_ratio": "the wheel's radius, over the centre distance",
        "slot_depth_ratio": "the slot's depth, over the centre distance",
        "slot_width_ratio": "the slot's width, over the centre distance (assumed)",
        "lock_radius_ratio": "the locking disc's radius, over the centre distance (assumed)",
    }
    GROUPS: ClassVar[dict[str, tuple[str, ...]]] = {
        "The knife": tuple(RESULTS)[:5],
        "The drive": tuple(RESULTS)[5:12],
        "The Geneva wheel, with no clearance": tuple(RESULTS)[12:],
    }

    # fmt: off
    slots: int = key(
        "slots in the Geneva wheel, and the gear ratio",
        symbol="Z", low=3, high=1000, slider=(3, 12, 1),
    )
    crank_mm: float = key("the crank's radius", symbol="r₂", slider=(20, 120, 1), usual=(5, 500))
    rod_mm: float = key("the rod's length", symbol="l", slider=(50, 600, 5), usual=(20, 3000))
    cycles_per_minute: float = key("cuts a minute", symbol="n", slider=(5, 120, 1), usual=(2, 200))
    knife_mass_kg: float = key(
        "the mass of knife and slider",
        symbol="m", default=0, low=0, slider=(0, 150, 1), usual=(0.5, 1000),
    )
    cutting_force_n: float = key(
        "the force on the knife in the pile",
        symbol="F", default=0, low=0, slider=(0, 20000, 100), usual=(100, 300_000),
    )
    pile_mm: float = key(
        "the pile's height", symbol="h", default=0, low=0, slider=(0, 150, 1), usual=(1, 300)
    )
    crank_inertia_kg_m2: float = key(
        "the moment of inertia of all that turns with the crank",
        symbol="J₅", default=0, low=0, usual=(1e-5, 20),
    )
    wheel_inertia_kg_m2: float = key(
        "the moment of inertia of all that turns with the wheel",
        symbol="J₂", default=0, low=0, usual=(1e-5, 50),
    )
    centres_mm: float | None = key(
        "the Geneva drive's centre distance", symbol="a", default=None, usual=(30, 2000)
    )
    speed_fluctuation: float = key(
        "the range of the driver's speed, over its mean",
        symbol="δ", default=0.1, high=1, usual=(0.002, 0.5), unit="",
    )
    # fmt: on

    def _check(self) -> None:
        if self.rod_mm <= self.crank_mm * (1 + 1e-9):
            raise refusal(
                "knife-rod-short",
                "rod_mm is {rod:g}, so the crank cannot make a full turn. The rod must "
                "be longer than the crank's {crank:g} mm.",
                rod=self.rod_mm, crank=self.crank_mm,
            )  # fmt: skip
        if self.pile_mm > 2 * self.crank_mm:
            raise refusal(
                "knife-pile-over-stroke",
                "pile_mm is {pile:g}, which does not fit under the knife. Keep it within "
                "the stroke of {stroke:g} mm, or make crank_mm at least {crank:g}.",
                pile=self.pile_mm, stroke=2 * self.crank_mm, crank=self.pile_mm / 2,
            )  # fmt: skip
        if self.cutting_force_n and not self.pile_mm:
            raise refusal(
                "knife-force-without-pile",
                "cutting_force_n acts only in the pile: give its height as pile_mm.",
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
        """The torque on the driver in N·m, from all inertias, the weight and the cut."""
        return self._crank_torque(angle) * self.crank(angle).velocity

    def pin_force(self, angle: ArrayLike) -> Array:
        """The pin's force across its slot in N: positive where it drives the wheel."""
        if self.centres_mm is None:
            raise refusal("knife-no-centres", "The pin's force needs centres_mm.")
        torque, phase = self._crank_torque(angle), np.mod(angle, 2 * np.pi)
        arm = np.sin(np.pi / self.slots) * np.exp(1j * (self.working_angle / 2 - phase))
        return self.slots * torque / (abs(1 - arm) * self.centres_mm / 1000)

    def work(self, angle: ArrayLike) -> Array:
        """The driver's work since angle 0, in J: the integral of `torque`."""
        travel, speed, _ = self.knife(angle).scaled(1 / 1000)
        turns, phase = np.divmod(angle, 2 * np.pi)
        left = np.minimum(2 * self.crank_mm - 1000 * travel, self.pile_mm)
        cut = (turns + 1) * self.pile_mm - left * (phase < self.working_angle / 2)
        reduced = self._inertia * self.crank(angle).velocity ** 2
        kinetic = (reduced + self.knife_mass_kg * speed**2) * self.omega**2 / 2
        weight = self.knife_mass_kg * GRAVITY
        return kinetic - weight * travel + self.cutting_force_n * cut / 1000

    def summary(self) -> dict[str, Any]:
        """The drive's results need a load, and the wheel's sizes need `centres_mm`."""
        dwell = 2 * np.pi - self.working_angle
        speed = self._peak(lambda angle: self.knife(angle).velocity)
        results = {
            "stroke_mm": 2 * self.crank_mm,
            "dwell_deg": 180 + 360 / self.slots,
            "dwell_ms": 1000 * dwell / self.omega,
            "peak_speed_m_s": speed * self.omega / 1000,
            "peak_acceleration_m_s2": self._peak_acceleration(),
        }
        ending = "_mm" if self.centres_mm else "_ratio"
        results |= self._drive() if self._loaded else {}
        return results | {name + ending: x for name, x in self._pair.named().items()}

    def warnings(self) -> list[str]:
        return [*super().warnings(), *self._warnings()]

    def _warnings(self) -> Iterator[Message]:
        if self.rod_mm < 2 * self.crank_mm:
            yield Message(
                "knife-rod-leans",
                "The rod leans up to {lean:.1f}° from the guides, and presses the "
                "slider hard against them. The paper's rod is 5 cranks long.",
                lean=np.degrees(np.arcsin(self.crank_mm / self.rod_mm)),
            )
        if self.slots > 8:
            yield Message(
                "knife-gear-ratio",
                "The gears must step up {slots} times, which is much for one pair and "
                "multiplies the wheel's backlash as often. The paper has 4.",
                slots=self.slots,
            )
        if self.pile_mm > 100:
            yield Message(
                "knife-pile-high", "The pile is higher than the 100 mm that the paper names."
            )
        if (times := self._peak_acceleration() / GRAVITY) > MOST_G:
            yield Message(
                "knife-acceleration",
                "The knife's inertia loads the rod with {times:.0f} times its weight. "
                "To stay under {most} times, keep cycles_per_minute below {rate:.3g}.",
                times=times, most=MOST_G,
                rate=0.995 * self.cycles_per_minute * (MOST_G / times) ** 0.5,
            )  # fmt: skip
        if self.centres_mm and self._loaded:
            shear = self._drive()["peak_pin_force_n"] / (np.pi * self._pair.pin**2)
            if shear > MOST_SHEAR_MPA:
                yield Message(
                    "knife-pin-shear",
                    "The driver's pin would carry a shear stress of {shear:.0f} MPa, which is too "
                    "much for steel. Check that centres_mm is in millimetres, and increase it.",
                    shear=shear,
                )

    def outlines(self) -> dict[str, Outline]:
        if self.centres_mm is None:
            return {}
        wheel = self._pair.wheel()
        return {"wheel": Outline(np.c_[wheel.real, wheel.imag], closed=True)}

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
        return bool(self.knife_mass_kg or self.cutting_force_n or self._inertia)

    @property
    def _inertia(self) -> float:
        """All that turns, reduced to the crank's shaft."""
        return self.crank_inertia_kg_m2 + self.wheel_inertia_kg_m2 / self.slots**2

    @property
    def _pair(self) -> GenevaSizes:
        tip = (self.centres_mm or 1) * np.cos(np.pi / self.slots)
        return GenevaSizes.of(self.slots, tip)

    def _crank_torque(self, angle: ArrayLike) -> Array:
        """The wheel's torque over the gear ratio."""
        crank = self.crank(angle)
        slider = slider_crank(crank.position, crank=self.crank_mm, rod=self.rod_mm)
        lever = -slider.velocity / 1000
        down = lever * crank.acceleration - slider.acceleration / 1000 * crank.velocity**2
        height = slider.position - self.rod_mm + self.crank_mm
        cutting = (lever > 0) & (height < self.pile_mm) & (crank.velocity > 0)
        force = self.knife_mass_kg * (down * self.omega**2 - GRAVITY)
        turning = self._inertia * crank.acceleration * self.omega**2
        return (force + cutting * self.cutting_force_n) * lever + turning

    def _drive(self) -> dict[str, float]:
        mean = self.cutting_force_n * self.pile_mm / 1000 / (2 * np.pi)
        r, x = self.crank_mm, self.rod_mm - self.crank_mm + self.pile_mm
        entry = np.arccos(np.clip((x**2 + r**2 - self.rod_mm**2) / (2 * x * r), -1, 1))
        # A column for each smooth piece of the cut, with its points crowded at the ends.
        ends = self._driver_angle(np.sort([entry, *np.pi / 2 * np.arange(5)]))
        grid = ends[:-1] + np.diff(ends) * np.sin(np.linspace([0], np.pi / 2, 721)) ** 2
        squares = self.torque((grid[1:] + grid[:-1]) / 2) ** 2 * np.diff(grid, axis=0)
        swing = peak(lambda angle: mean * angle - self.work(angle), grid)
        swing += peak(lambda angle: self.work(angle) - mean * angle, grid)
        results = {
            "peak_torque_n_m": self._peak(self.torque),
            "mean_torque_n_m": mean,
            "mean_power_w": mean * self.omega,
            "rms_torque_n_m": float(np.sqrt(squares.sum() / (2 * np.pi))),
            "energy_swing_j": swing,
            "flywheel_kg_m2": swing / (self.speed_fluctuation * self.omega**2),
        }
        if self.centres_mm:
            results["peak_pin_force_n"] = peak(lambda x: abs(self.pin_force(x)), grid)
        return results

    def _peak_acceleration(self) -> float:
        invariant = self._peak(lambda angle: self.knife(angle).acceleration)
        return invariant * self.omega**2 / 1000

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
