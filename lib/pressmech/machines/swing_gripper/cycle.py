"""The swing gripper's cycle (Senkus, equations 1 to 12), and the ringing that it leaves.

Angles are radians. The cylinder's angle is 0 as the arm leaves the feed table.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pressmech.errors import finite, positive, refusal
from pressmech.laws import Law
from pressmech.motion import Array, Motion

_STEPS = 500  # straight pieces of γ″ in each section


class Cycle(NamedTuple):
    """The arm's turns γ₁ and γ₂, the cylinder's turns φ₁ and φ₂, and the two laws."""

    transfer: Array
    overrun: Array
    run_up: Array
    run_out: Array
    run_up_law: Law
    run_out_law: Law

    @property
    def swing(self) -> Array:
        """γΣ, equation (5)."""
        return self.transfer + self.overrun

    @property
    def joins(self) -> list[Array]:
        """The cylinder's angle at the start, and at the ends of sections I to IV."""
        stroke = self.run_up + self.run_out
        return [0 * stroke, self.run_up, stroke, stroke + self.run_out, 2 * stroke]

    @property
    def dwell(self) -> Array:
        """The cylinder's turn while the arm rests, equation (8)."""
        return 2 * (np.pi - self.run_up - self.run_out)

    @property
    def peak_acceleration(self) -> Array:
        """The largest γ″, which equation (3) makes the same in every section."""
        return self.run_up_law.peak_acceleration * self.transfer / (2 * self.run_up**2)

    def motion(self, angle: ArrayLike) -> Motion:
        """The arm's angle from the table, at any angle of the cylinder."""
        stroke = self.run_up + self.run_out
        angle = finite("angle", angle) % (2 * np.pi)
        back = angle > stroke
        # The return is the working stroke played backwards; the dwell lies before its start.
        at = np.where(back, 2 * stroke - angle, angle)
        up = self.run_up_law(at / (2 * self.run_up))
        out = self.run_out_law(np.minimum(1, 1 + (at - stroke) / (2 * self.run_out)))
        first = at < self.run_up
        s, v, a = (np.where(first, x, y) for x, y in zip(up, out, strict=True))
        # Each section is half a law, so the whole law has twice its angles.
        rise = 2 * np.where(first, self.transfer, self.overrun)
        span = 2 * np.where(first, self.run_up, self.run_out)
        return Motion(
            np.where(first, 0, self.transfer - self.overrun) + rise * s,
            np.where(back, -1, 1) * rise / span * v,
            rise / span**2 * a,
        )

    def ringing(self, frequency_ratio: ArrayLike, damping_ratio: ArrayLike) -> Array:
        """The amplitude of an elastic arm's twist as the dwell begins, in steady running."""
        z, pole = self._state(4, frequency_ratio, damping_ratio)
        return np.asarray(np.abs(z) / pole.imag)[()]

    def hand_over_twist(
        self, frequency_ratio: ArrayLike, damping_ratio: ArrayLike
    ) -> tuple[Array, Array]:
        """How far an elastic arm is ahead of its cam at the hand-over, q, and the rate q′."""
        z, pole = self._state(1, frequency_ratio, damping_ratio)
        return z.imag / pole.imag, z.real + z.imag * pole.real / pole.imag

    def _state(self, section: int, ratio: ArrayLike, damping: ArrayLike) -> Any:
        """z = q′ − p̄q at the end of a section, and the pole p.

        The twist obeys q″ + 2ζνq′ + ν²q = −γ″. With γ″ taken as straight between close
        samples, the response is an exact sum over the jumps in jerk, however large ν is.
        """
        nu = positive("frequency_ratio", ratio)
        zeta = positive("damping_ratio", damping)
        if (zeta >= 1).any():
            raise refusal(
                "gripper-overdamped", "damping_ratio must be below 1, or the arm cannot ring"
            )
        pole = nu * (-zeta + 1j * np.sqrt(1 - zeta**2))
        # Samples run down a new first axis, ahead of all the arguments' own.
        start, transfer, turn, _, end = (np.array(x, ndmin=pole.ndim) for x in self.joins)
        up = np.linspace(start, transfer, _STEPS, endpoint=False)
        half = np.concatenate([up, np.linspace(transfer, turn, _STEPS + 1)])
        load = self.motion(half).acceleration
        angle = np.concatenate([half, end - half[-2::-1]])
        load = np.concatenate([load, load[-2::-1]])
        jerk = np.diff(load, axis=0) / np.diff(angle, axis=0)
        kicks = np.diff(jerk, axis=0, prepend=0, append=0)
        now = section * _STEPS
        # What earlier cycles left behind is a geometric series.
        faded = np.exp(pole * ((angle[now] - angle) % (2 * np.pi)))
        faded /= np.expm1(2 * np.pi * pole)
        z = (kicks * faded).sum(axis=0) / pole**2
        z += (load[0] * faded[0] - load[-1] * faded[-1]) / pole  # a law with a step
        if now < len(jerk):
            z += load[now] / pole + jerk[now] / pole**2
        return z, pole


def cycle(
    transfer_angle: ArrayLike, *, radius_ratio: ArrayLike, run_up_law: Law, run_out_law: Law
) -> Cycle:
    """Equations (2) and (4). `transfer_angle` and `radius_ratio` broadcast."""
    transfer, i = np.broadcast_arrays(
        positive("transfer_angle", transfer_angle), positive("radius_ratio", radius_ratio)
    )
    if (transfer > np.pi).any():
        raise refusal(
            "gripper-degrees",
            "transfer_angle is in radians, and {angle:g} is more than half a turn. "
            "Convert degrees with numpy.radians",
            angle=transfer.max(),
        )
    b1, c1 = run_up_law.peak_velocity, run_up_law.peak_acceleration
    b2, c2 = run_out_law.peak_velocity, run_out_law.peak_acceleration
    overrun = c2 * b1**2 / (c1 * b2**2) * transfer
    result = Cycle(transfer, overrun, i * b1 * transfer, i * b2 * overrun, run_up_law, run_out_law)
    if (result.dwell <= 0).any():
        worst = np.argmin(result.dwell)
        needed = np.degrees(np.ravel(result.joins[4])[worst])
        limit = np.floor(np.degrees(transfer.flat[worst]) * 36000 / needed) / 100
        raise refusal(
            "gripper-no-dwell",
            "the arm has no dwell: its two strokes need {needed:.2f}° of the cylinder's "
            "360°. With these laws and a radius ratio of {ratio:g}, the transfer angle "
            "must be below {limit:.2f}°. Lower transfer_angle_deg or radius_ratio.",
            needed=needed, ratio=i.flat[worst], limit=limit,
        )  # fmt: skip
    return result
