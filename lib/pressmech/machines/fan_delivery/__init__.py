"""The fan delivery of the ПОГ-168 newspaper press (Didych and Rehep).

The fan turns anticlockwise about the origin O. The x axis runs towards the conveyor,
parallel to the stop's straight part, which lies at y = -stop_offset_mm. A copy lies
on the hollow face of its blade. Its fold K is where the blade crosses the stop, and
the fan's angle φ is 0 when the blade's root reaches the stop. A point is x + iy, in mm.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pressmech.errors import finite, refusal
from pressmech.machine import Machine, Outline, key
from pressmech.machines.fan_delivery import checks
from pressmech.machines.fan_delivery.contour import Arc, Points, dot, pick
from pressmech.machines.fan_delivery.stop import ShapedStop, shape
from pressmech.motion import Array, Motion

__all__ = ["FanDelivery"]

_STEADY = 0.01  # the pitch counts as steady while it is within 1 % of its first value


@dataclass(frozen=True, kw_only=True)
class FanDelivery(Machine):
    """Blades of two arcs and a line, stripped by a stop of one arc and a line."""

    kind: ClassVar[str] = "fan-delivery"
    RESULTS: ClassVar[dict[str, str]] = {
        "pitch_mm": "pitch when two folds are first on the stop, l₀",
        "max_pitch_mm": "largest pitch before the leading fold leaves",
        "pitch_growth_percent": "growth of the pitch",
        "steady_until_deg": "angle up to which the pitch is within 1 % of l₀, φ₀",
        "leaving_angle_deg": "angle at which the fold leaves the blade's tip",
        "tip_radius_mm": "radius of the blades' tips",
        "least_contact_angle_deg": "least angle between blade and stop",
        "stream_speed_m_s": "speed of a stream of pitch l₀",
        "leaving_speed_m_s": "speed of the fold as it leaves",
        "sprocket_radius_mm": "pitch radius of the chain's sprocket on the fan's shaft",
        "chain_lag_mm": "most that the chain holds a fold back",
    }
    GROUPS: ClassVar[dict[str, tuple[str, ...]]] = {
        "The fan and its stop": tuple(RESULTS)[:9],
        "If the paper's chain is fitted": ("sprocket_radius_mm", "chain_lag_mm"),
    }

    # fmt: off
    blades: int = key(
        "blades on each disc", symbol="N", low=2, high=200, slider=(6, 20, 1), usual=(4, 40)
    )
    root_radius_mm: float = key(
        "radius at which a blade starts", symbol="ρ₀", slider=(90, 150, 1), usual=(30, 600)
    )
    root_angle_deg: float = key(
        "angle by which a blade trails the radius at its root",
        symbol="γ₀", low=0, high=89, slider=(20, 70, 1), usual=(1.6, 89),
    )
    arc_a_radius_mm: float = key(
        "radius of the blade's first arc, a", symbol="R₁", slider=(70, 200, 1), usual=(25, 3000)
    )
    arc_a_length_mm: float = key(
        "length of arc a", symbol="s₁", slider=(20, 120, 1), usual=(10, 600)
    )
    arc_b_radius_mm: float = key(
        "radius of the blade's second arc, b", symbol="R₂", slider=(100, 300, 1), usual=(35, 5000)
    )
    arc_b_length_mm: float = key(
        "length of arc b", symbol="s₂", slider=(20, 150, 1), usual=(10, 600)
    )
    straight_length_mm: float = key(
        "length of the blade's straight end, v", symbol="s₃", slider=(10, 150, 1), usual=(1, 600)
    )
    stop_offset_mm: float = key(
        "distance from the fan's axis to the line of the stop's straight part, e",
        symbol="c", low=0, slider=(0, 100, 1), usual=(1, 500),
    )
    stop_join_mm: float = key(
        "coordinate x of the join between the stop's arc d and line e",
        symbol="xⱼ", slider=(120, 220, 1), usual=(30, 1000),
    )
    stop_radius_mm: float = key(
        "radius of the stop's arc, d", symbol="R₃", slider=(150, 1000, 10), usual=(40, 10000)
    )
    stop_convex: bool = key(
        "whether arc d bulges towards the copies, instead of being hollow", default=False
    )
    copies_per_hour: float = key(
        "copies that the fan delivers",
        symbol="n", default=30000, slider=(5000, 60000, 1000), usual=(2000, 200000),
    )
    # fmt: on

    @cached_property
    def _stop(self) -> list[Arc]:
        """Arc d and line e, each taken from their join."""
        join = complex(self.stop_join_mm, -self.stop_offset_mm)
        bend = (-1 if self.stop_convex else 1) / self.stop_radius_mm
        return [Arc(join, 1 + 0j, bend), Arc(join, 1 + 0j, 0.0)]

    @cached_property
    def _lengths(self) -> Array:
        """Distances along the blade to the starts of a, b and v, and to the tip."""
        parts = self.arc_a_length_mm, self.arc_b_length_mm, self.straight_length_mm
        return np.cumsum([0, *parts])

    @cached_property
    def _blade(self) -> list[Arc]:
        """The blade at φ = 0, taken from the starts of a, b and v, and from the tip."""
        root = self._stop[0].at_radius(self.root_radius_mm).point
        heading = np.angle(root) - math.radians(self.root_angle_deg)
        arcs = [Arc(root, np.exp(1j * heading), 1 / self.arc_a_radius_mm)]
        bends = 1 / self.arc_b_radius_mm, 0.0, 0.0
        for length, bend in zip(np.diff(self._lengths), bends, strict=True):
            arcs.append(arcs[-1].advanced(length)._replace(curvature=bend))
        return arcs

    @cached_property
    def _radii(self) -> Array:
        """Radii of the root, the starts of b and v, the tip, and the stop's join."""
        return np.abs([arc.point for arc in (*self._blade, self._stop[0])])

    @cached_property
    def _joints(self) -> tuple[Arc, Arc]:
        """The blade at φ = 0 and the stop, where each has one of the five radii."""
        radii = self._radii
        part = int(np.searchsorted(radii[1:3], radii[4]))
        blade = pick([*self._blade, self._blade[part].at_radius(radii[4])], range(5))
        return blade, pick(self._stop, (radii > radii[4]) * 1).at_radius(radii)

    @cached_property
    def _angles(self) -> Array:
        """The fan's angles at which the fold has each of the five radii."""
        blade, stop = self._joints
        order = np.argsort(self._radii)
        trail = np.empty(5)
        trail[order] = np.unwrap(np.angle(blade.point / blade.point[0])[order])
        return np.angle(stop.point / stop.point[0]) - trail

    def _check(self) -> None:
        checks.refuse(self)

    @property
    def step(self) -> float:
        """The angle τ from one blade to the next."""
        return math.tau / self.blades

    @property
    def leaving_angle(self) -> float:
        """The angle φ_max at which the fold leaves the blade's tip."""
        return float(self._angles[3])

    @property
    def blade_length(self) -> float:
        """The length of a blade from root to tip, in mm."""
        return float(self._lengths[3])

    @property
    def centres(self) -> tuple[complex, complex, complex]:
        """O₁, O₂ and O₃, the centres of arcs a, b and d, at φ = 0."""
        return self._blade[0].centre, self._blade[1].centre, self._stop[0].centre

    def blade_point(self, distance: ArrayLike) -> Points:
        """The point `distance` mm along the blade at φ = 0. Past the tip, v runs on."""
        along = finite("distance", distance)
        if (along < 0).any():
            raise refusal(
                "fan-distance",
                "distance runs from the root, and must be at least 0, not {least:g}",
                least=along.min(),
            )
        return self._blade_at(along).point

    def sections(self) -> dict[str, tuple[float, float]]:
        """The fan's angles between which each pair of parts, such as "bd", is crossed.

        The paper's section I is "ad" and "bd", II is "be", and III is "ve".
        """
        edges = np.unique(self._angles)
        found = {}
        for start, end in pairwise(edges):
            blade, stop = self._parts(np.asarray((start + end) / 2))
            found["abv"[int(blade)] + "de"[int(stop)]] = float(start), float(end)
        return found

    def _parts(self, angle: Array) -> tuple[Any, Any]:
        return np.searchsorted(self._angles[1:3], angle), (angle > self._angles[4]) * 1

    def _blade_at(self, distance: Array) -> Arc:
        part = np.searchsorted(self._lengths[1:3], distance)
        return pick(self._blade, part).advanced(distance - self._lengths[part])

    def _within(self, angle: ArrayLike, first: float) -> Array:
        phi = finite("angle", angle)
        if ((phi < first - 1e-9) | (phi > self.leaving_angle + 1e-9)).any():
            raise refusal(
                "fan-angle",
                "this is defined only from {first:.2f}° to {last:.2f}°, while the "
                "folds are on the stop (angles are given in radians)",
                first=math.degrees(first), last=math.degrees(self.leaving_angle),
            )  # fmt: skip
        return phi

    def _contact(self, angle: ArrayLike) -> tuple[Arc, Arc]:
        """The blade and the stop, each taken from the fold."""
        phi = self._within(angle, 0)
        on_blade, on_stop = self._parts(phi)
        blade = pick(self._blade, on_blade).turned(phi)
        stop = pick(self._stop, on_stop).crossing(blade)
        return Arc(stop.point, -1j * blade.normal(stop.point), blade.curvature), stop

    def fold_point(self, angle: ArrayLike) -> Points:
        """The fold K, where the blade crosses the stop at the fan's angle φ."""
        return self._contact(angle)[1].point

    def fold(self, angle: ArrayLike) -> Motion:
        """The fold's x in mm, and its derivatives by the fan's angle φ."""
        blade, stop = self._contact(angle)
        k, contact = stop.point, stop.tangent / blade.tangent
        arm, lean = dot(k, blade.tangent), dot(k, 1j * blade.tangent)
        # Square to the blade, the fold moves as the blade does: w·sin χ = h.
        speed = arm / contact.imag
        blade_turn = 1 - blade.curvature * (speed * contact.real + lean)
        stop_turn = -stop.curvature * speed
        gain = speed * contact.real * (1 - stop_turn + blade_turn) + lean * blade_turn
        acceleration = (gain / contact.imag + 1j * speed * stop_turn) * stop.tangent
        return Motion(k.real, speed * stop.tangent.real, acceleration.real)

    def contact_angle(self, angle: ArrayLike) -> Array:
        """The angle χ from the blade to the stop, both taken outwards.

        At π/2 the stop pushes the copy straight along the blade. Below that it tends
        to lift the fold off the blade; above that it wedges the fold against it.
        """
        blade, stop = self._contact(angle)
        return np.angle(stop.tangent / blade.tangent)

    def chain_fold(self, angle: ArrayLike) -> Array:
        """The fold's x with the chain: past the join a lug may lift it off its blade."""
        phi = self._within(angle, 0)
        free, since = self.fold(phi).position, phi - self._angles[4]
        lug = self.stop_join_mm + self._first_pitch / self.step * since
        return np.where(since > 0, np.minimum(free, lug), free)

    def pitch(self, angle: ArrayLike, *, chain: bool = False) -> Array:
        """The distance l along x from a fold back to the next one, in mm."""
        phi = self._within(angle, self.step)
        if chain:
            return self.chain_fold(phi) - self.chain_fold(phi - self.step)
        return self.fold(phi).position - self.fold(phi - self.step).position

    @cached_property
    def _first_pitch(self) -> float:
        return float(self.pitch(self.step))

    def shaped_stop(self) -> ShapedStop:
        """The stop that keeps the pitch at l₀, or as near to l₀ as any stop can.

        The pitches tried are l₀, and then steps of 2 % up to 50 % either side of it.
        """
        if self._shaped is None:
            raise checks.no_shaped_stop(self._first_pitch)
        return self._shaped

    @cached_property
    def _shaped(self) -> ShapedStop | None:
        for percent in sorted(range(-50, 51, 2), key=abs):
            pitch = self._first_pitch * (1 + percent / 100)
            stop = shape(self._blade_at, self.blade_length, pitch, self.step)
            if stop is not None and stop.angle[-1] > self.step:
                return stop
        return None

    def _grid(self, first: float) -> Array:
        """Angles from `first` to the end, with every corner of the curves among them."""
        corners = np.concatenate([self._angles, self._angles + self.step])
        inside = corners[(corners > first) & (corners < self.leaving_angle)]
        return np.union1d(np.linspace(first, self.leaving_angle, 4001), inside)

    def summary(self) -> dict[str, Any]:
        first, end = self._first_pitch, self.leaving_angle
        both, one = self._grid(self.step), self._grid(0)
        pitch = self.pitch(both)
        drift = np.maximum.accumulate(np.abs(pitch / first - 1))
        past = min(int(np.searchsorted(drift, _STEADY)), len(both) - 1)
        around = slice(past - 1, past + 1)
        steady = np.interp(_STEADY, drift[around], both[around])
        omega = self.step * self.copies_per_hour / 3600
        results = {
            "pitch_mm": first,
            "max_pitch_mm": pitch.max(),
            "pitch_growth_percent": 100 * (pitch.max() / first - 1),
            "steady_until_deg": math.degrees(steady),
            "leaving_angle_deg": math.degrees(end),
            "tip_radius_mm": self._radii[3],
            "least_contact_angle_deg": math.degrees(self.contact_angle(one).min()),
            "stream_speed_m_s": first / self.step * omega / 1000,
            "leaving_speed_m_s": self.fold(end).velocity * omega / 1000,
            "sprocket_radius_mm": first / self.step,
            "chain_lag_mm": (self.fold(one).position - self.chain_fold(one)).max(),
        }
        return {name: float(value) for name, value in results.items()}

    def warnings(self) -> list[str]:
        return [*super().warnings(), *checks.warnings(self)]

    def curves(self) -> dict[str, Array]:
        """One fold's way down the stop. Until φ = τ the next one rides at its root."""
        phi = np.union1d(np.linspace(0, self.leaving_angle, 361), [self.step])
        fold, behind = self.fold(phi), phi - self.step
        riding = self._blade[0].turned(behind).point.real
        waiting, behind = behind < 0, np.maximum(behind, 0)
        following = np.where(waiting, riding, self.fold(behind).position)
        return {
            "angle_deg": np.degrees(phi),
            "fold_x_mm": fold.position,
            "fold_y_mm": self.fold_point(phi).imag,
            "velocity_invariant_mm": fold.velocity,
            "acceleration_invariant_mm": fold.acceleration,
            "contact_angle_deg": np.degrees(self.contact_angle(phi)),
            "fold_x_with_chain_mm": self.chain_fold(phi),
            "next_fold_x_mm": following,
            "next_fold_on_stop": 1.0 - waiting,
            "pitch_mm": fold.position - following,
        }

    def outlines(self) -> dict[str, Outline]:
        """The face of the shaped stop, which would replace the stop in the scheme.

        The fan's axis is at the origin, and x runs towards the conveyor. The fan turns
        anticlockwise, so the stop's metal lies on the +y side of the face.
        """
        if self._shaped is None:
            return {}
        return {"stop": Outline(self._shaped.points, closed=False)}
