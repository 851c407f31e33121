"""The chain device as it is drawn. The paper gives no sizes, so these are the book's.

Points are the machine's, x + iy in mm. The chain runs anticlockwise with its lugs outside.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from pressmech.machines.fan_delivery import FanDelivery
from pressmech_kit.figures.draw import Points, arc
from pressmech_kit.papers.fan_delivery.drawings import tip_radius

__all__: list[str] = []

# In tip radii. The chain runs BEHIND the stop's face. A lug passes beside the idlers'
# teeth, and is shorter than the way from the chain to an idler's axle.
LUG, BEHIND, IDLER, AXLE, TEETH_APART = 0.036, 0.008, 0.052, 0.008, 0.017
LINKS = 7  # from one lug to the next
HALF_COPY = 1.5  # half of a copy's drawn thickness, in mm


class Chain(NamedTuple):
    """Sprockets 1, 4 and 5 as (centre, radius), and the chain's path from 5 round to 5.

    A radius is negative for a sprocket outside the loop.
    """

    wheels: list[tuple[complex, float]]
    path: Points
    travel: Any

    @classmethod
    def round(cls, wheels: list[tuple[complex, float]]) -> "Chain":
        headings = []
        for (start, first), (end, second) in pairwise([wheels[-1], *wheels]):
            step = second - first
            run = np.sqrt(max(abs(end - start) ** 2 - step**2, 0))
            headings.append(np.angle((end - start) / (run + 1j * step)))
        wraps = []
        for (centre, radius), on, off in zip(
            wheels, headings, np.roll(headings, -1), strict=True
        ):
            turn = (off - on) % np.copysign(2 * np.pi, radius)
            wraps.append(arc(centre, radius, on - np.pi / 2, on + turn - np.pi / 2))
        path = np.concatenate([wraps[2], wraps[0], wraps[1], wraps[2][:1]])
        return cls(wheels, path, np.r_[0, np.cumsum(abs(np.diff(path)))])

    @classmethod
    def of(cls, fan: FanDelivery) -> "Chain":
        """The device for a fan. Sprocket 5 is moved from the stop's end to fit whole lugs."""
        tip, pitch = tip_radius(fan), float(fan.pitch(fan.step))
        drive, small = pitch / fan.step, IDLER * tip
        run = BEHIND * tip - fan.stop_offset_mm
        upper = -small if drive > -run else small
        apart = drive + small + TEETH_APART * tip
        fourth = complex(np.sqrt(max(apart**2 - (run + upper) ** 2, 0)), run + upper)

        def down_to(x: float) -> Chain:
            return cls.round(
                [(0j, drive), (fourth, upper), (complex(x, run + small), small)]
            )

        last = float(fan.fold(fan.leaving_angle).position)
        lugs = round(down_to(last).travel[-1] / pitch)

        def spare(x: float) -> float:
            return float(down_to(x).travel[-1] - lugs * pitch)

        fits = spare(last - pitch) < 0
        return down_to(brentq(spare, last - pitch, last + pitch) if fits else last)

    def lugs(self, fan: FanDelivery, angle: float) -> tuple[Points, Points]:
        """Every lug's foot and tip, at the fan's angle."""
        tip, pitch = tip_radius(fan), float(fan.pitch(fan.step))
        first = (self.travel[-1] + lug_x(fan, angle) - self.path[-1].real) % pitch
        spots = first + pitch * np.arange(round(self.travel[-1] / pitch))
        feet, on = (np.interp(spots + d, self.travel, self.path) for d in (0, 1e-6))
        return feet, feet - 1j * LUG * tip * np.exp(1j * np.angle(on - feet))


def lug_x(fan: FanDelivery, angle: float) -> float:
    """The x of the lug that meets its fold at the stop's join."""
    at_join = min(start for pair, (start, _) in fan.sections().items() if "e" in pair)
    return fan.stop_join_mm + float(fan.pitch(fan.step)) * (angle - at_join) / fan.step


def on_lug(
    x: Any, lug: Any, lift: Any, s: Any, most: Any = np.maximum, least: Any = np.minimum
) -> Any:
    """The x of a copy's point `s` mm from its fold, which a lug lifts by `lift`.

    The copy lies level on the lug, and then bends down to the `x` that its blade gives it.
    """
    t = least(most(s - 8, 0) / (22 + 2.5 * lift), 1)
    return x - most(x + HALF_COPY - lug, 0) * (1 - t**2 * (3 - 2 * t))
