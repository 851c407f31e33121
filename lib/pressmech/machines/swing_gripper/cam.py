"""The disc cam that swings the gripper arm through a rocker and a step-up gear sector.

Points are complex numbers, in mm. The cam turns clockwise about the origin. The rocker's
pivot is on the +x axis and its roller is above that axis.
"""

from dataclasses import dataclass
from math import acos, ceil, degrees, pi, sin, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pressmech.errors import refusal
from pressmech.motion import Array, Motion
from pressmech.text import tr

_ROCKER_SWING = np.radians(30)
_PRESSURE_ANGLE = np.radians(35)
_STEEL_ON_STEEL = 210000 / (2 * (1 - 0.3**2))  # Hertz's E*, in MPa


class Trace(NamedTuple):
    """The cam at each shaft angle. Both curves are drawn on the cam as it stands at 0."""

    rocker_angle: Array
    pitch: NDArray[np.complex128]
    outline: NDArray[np.complex128]
    pressure_angle: Array
    curvature: Array  # of the pitch curve, in 1/mm; positive where it is convex


class Follower(NamedTuple):
    """All that a cam moves, as one mass and one spring on the path of the roller's centre."""

    mass_kg: float
    preload_n: float
    rate_n_per_mm: float

    def force(self, lift: Motion, speed: float) -> Array:
        """The cam's push along that path in N, for a lift in mm and `speed` in rad/s.

        A cam cannot pull, so the roller leaves it where this is negative.
        """
        inertia = self.mass_kg * speed**2 * lift.acceleration / 1000
        return inertia + self.preload_n + self.rate_n_per_mm * lift.position

    def braking_share(self, lift: Motion) -> Array:
        """The part of the spring's force that braking needs at 1 rad/s. It grows as ω²."""
        return -self.mass_kg * lift.acceleration / 1000 / self.force(lift, 0)


@dataclass(frozen=True)
class Cam:
    """A cam's sizes in mm, and the arm's turn for each unit of the rocker's."""

    base_radius: float
    roller_radius: float
    rocker: float
    centres: float
    ratio: float
    turning = -1  # clockwise, as the outline is drawn

    @property
    def rest_angle(self) -> float:
        """The rocker's angle from the line of centres, with the roller on the base circle."""
        a, arm, reach = self.centres, self.rocker, self.base_radius + self.roller_radius
        return acos(min(1, max(-1, (a**2 + arm**2 - reach**2) / (2 * a * arm))))

    def trace(self, angle: Array, arm: Motion) -> Trace:
        """The cam that gives the arm the motion `arm` at the shaft angles `angle`."""
        psi, speed, acceleration = arm.scaled(1 / self.ratio, shift=self.rest_angle)
        lever = self.rocker * np.exp(-1j * psi)
        centre = self.centres - lever
        # The pitch curve's derivatives, each turned back to the machine's frame.
        first = 1j * (centre + speed * lever)
        second = (1j * acceleration + speed**2 - 2 * speed) * lever - centre
        outward = -1j * first / np.abs(first)
        turn = np.exp(1j * angle)
        return Trace(
            psi,
            centre * turn,
            (centre - self.roller_radius * outward) * turn,
            -np.angle(outward / (1j * lever)),
            (first.conj() * second).imag / np.abs(first) ** 3,
        )

    def nose_radius(self, trace: Trace) -> float:
        """The outline's least convex radius. It is negative where the cam is undercut."""
        return 1 / float(trace.curvature.max()) - self.roller_radius

    def concave_radius(self, trace: Trace) -> float | None:
        """The outline's least concave radius, or None if the cam has no hollow."""
        hollow = -float(trace.curvature.min())
        return 1 / hollow + self.roller_radius if hollow > 0 else None

    def contact_stress(self, trace: Trace, load: Array) -> Array:
        """Hertz's peak pressure in MPa, for a load in N on each mm of the roller's width."""
        radius = self.roller_radius * (1 - self.roller_radius * trace.curvature)
        return np.sqrt(np.maximum(load, 0) * _STEEL_ON_STEEL / (pi * radius))


@dataclass(frozen=True)
class Duty:
    """What a cam must do, and the sizes that are settled. `centres` may be left open."""

    angle: Array
    arm: Motion
    base_radius: float
    roller_radius: float
    rocker: float
    centres: float | None

    def cam(self, ratio: float | None) -> Cam:
        """A checked cam with this sector ratio, or with one chosen to suit."""
        reach = self.base_radius + self.roller_radius
        low, high = abs(reach - self.rocker), reach + self.rocker
        if self.centres is not None and not low < self.centres < high:
            raise refusal(
                "gripper-out-of-reach",
                "the roller cannot reach the cam's base circle: cam_centres_mm must be "
                "between {low:.2f} and {high:.2f}, not {centres:g}",
                low=low, high=high, centres=self.centres,
            )  # fmt: skip
        cam = self._with(ratio or self._good_ratio())
        if cam.rest_angle + self._swing / cam.ratio >= pi:
            raise refusal(
                "gripper-rocker-crosses",
                "the rocker would swing {swing:.2f}° and cross the line from its pivot "
                "to the cam's axis. {cure}",
                swing=degrees(self._swing / cam.ratio), cure=self._cure(),
            )  # fmt: skip
        if (nose := cam.nose_radius(cam.trace(self.angle, self.arm))) <= 0:
            raise refusal(
                "gripper-undercut",
                "the cam is undercut: the path of the roller's centre bends to a radius "
                "of {bend:.2f} mm, and the roller's own radius is {roller:g} mm. Take "
                "more than {excess:.2f} mm from roller_radius_mm and add it to "
                "cam_base_radius_mm. A larger sector ratio is another cure. {cure}",
                bend=nose + cam.roller_radius, roller=cam.roller_radius, excess=-nose,
                cure=self._cure(),
            )  # fmt: skip
        return cam

    def _cure(self) -> str:
        good = self._good_ratio()
        cure = tr("Set sector_ratio to {ratio}, or leave it out.", ratio=f"{good:g}")
        doubt = tr("That is more than one pair of gears should give.")
        return f"{cure} {doubt}" if good > 6 else cure

    @property
    def _swing(self) -> float:
        return float(self.arm.position.max())

    def _with(self, ratio: float) -> Cam:
        reach, arm = self.base_radius + self.roller_radius, self.rocker
        # By default the chord of the roller's arc points at the cam's axis.
        half_swing = min(self._swing / ratio, pi) / 2
        centres = sqrt(arm**2 + reach**2 + 2 * arm * reach * sin(half_swing))
        return Cam(self.base_radius, self.roller_radius, arm, self.centres or centres, ratio)

    def _good_ratio(self) -> float:
        """The first ratio, in halves, with a low pressure angle and a blunt nose.

        The cam tends to its base circle as the ratio grows, so there always is one.
        """
        ratio = max(2, ceil(2 * self._swing / _ROCKER_SWING) / 2)
        for _ in range(400):
            cam = self._with(ratio)
            trace = cam.trace(self.angle, self.arm)
            pressure = np.abs(trace.pressure_angle)
            # No ratio can cure what a badly placed pivot does to the resting roller.
            limit = max(_PRESSURE_ANGLE, pressure[0] + (pi / 2 - pressure[0]) / 6)
            nose = min(self.roller_radius, self.base_radius) / 2
            if pressure.max() < limit and cam.nose_radius(trace) > nose:
                return ratio
            ratio = ceil(2.2 * ratio) / 2  # a half up to 5, then about a tenth more
        raise refusal(
            "gripper-no-cam",
            "no cam of these proportions gives the motion: leave the cam's keys out",
        )
