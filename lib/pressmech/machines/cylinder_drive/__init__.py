"""The impression cylinder of a flatbed press, turned by the bed and by its own lift.

The crank's angle φ is zero at the dead centre where the sheet is taken. The bed then
prints towards +x, under a cylinder that turns anticlockwise, which is positive.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import acos, asin, cos, degrees, pi, radians, sin, sqrt, tan, tau
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pressmech import laws
from pressmech.errors import finite, positive, refusal
from pressmech.linkages import slider_crank
from pressmech.machines.cylinder_drive.keys import Dimensions
from pressmech.motion import Array, Motion, peak
from pressmech.text import Message, phrase, tr

__all__ = ["CylinderDrive"]

HIGH_ACCELERATION = 100  # m/s², of the bed
# What goes wrong when a move is outside its window.
_OUTSIDE = {
    "lowering": phrase("The cylinder is still coming down when printing begins."),
    "first lift": phrase("The cylinder leaves the forme early, or meets it coming back."),
    "main lift": phrase("The main lift is too early: the grippers may strike the feed table."),
}  # fmt: skip


class Move(NamedTuple):
    """The bush turns by `turn` while the crank turns from `start` through `span`."""

    start: float
    span: float
    turn: float


def bush_move(angle: ArrayLike, *, start: ArrayLike, span: ArrayLike, turn: ArrayLike) -> Motion:
    """One move of the bush by the cycloidal law, from 0 to `turn`. Broadcasts."""
    span, turn = positive("span", span), finite("turn", turn)
    rise = laws.get("cycloidal")((finite("angle", angle) - finite("start", start)) / span)
    return Motion(
        turn * rise.position, turn * rise.velocity / span, turn * rise.acceleration / span**2
    )


@dataclass(frozen=True, kw_only=True)
class CylinderDrive(Dimensions):
    """Slider-crank, stepped rolling gear, rack, internal gear pair and eccentric bush."""

    kind: ClassVar[str] = "cylinder-drive"
    RESULTS: ClassVar[dict[str, str]] = {
        "bed_stroke_mm": "stroke of the bed, S",
        "printing_stroke_deg": "crank angle of the printing stroke",
        "cylinder_diameter_mm": "diameter of the cylinder, D₆",
        "ring_teeth": "teeth on the ring, z₄",
        "pinion_teeth": "teeth on the pinion, z₅",
        "start_tilt_deg": "tilt of the eccentric while printing, β₀",
        "first_turn_deg": "turn of the bush in the first lift, α₁",
        "main_turn_deg": "turn of the bush in the main lift, α₂",
        "extra_turn_deg": "turn that the lowering adds to the cylinder's",
        "extra_travel_mm": "travel that the lowering adds round the cylinder's axis, s_d",
        "feed_angle_deg": "turn of the cylinder from feed table to forme, δ",
        "slot_arc_deg": "arc of the slot in the wheel, γ",
        "peak_speed_m_s": "peak speed of the cylinder's surface",
        "bed_peak_acceleration_m_s2": "peak acceleration of the bed",
        "peak_acceleration_m_s2": "peak acceleration along the cylinder's surface",
        "extra_peak_acceleration_m_s2": "largest acceleration that the bush adds",
        "axis_shift_mm": "sideways travel of the cylinder's axis in the lowering, Δx",
        "forme_extra_travel_mm": "travel that the lowering adds against the forme, s_d + Δx",
        "tip_clearance_mm": "gap between the tips of ring and pinion, with standard teeth",
        "bed_peak_force_n": "peak inertia force of the bed",
        "bed_peak_torque_n_m": "peak torque on the crankshaft from the bed's inertia",
    }

    def _check(self) -> None:
        super()._check()
        if self.print_zone_mm[0] <= 0:
            raise refusal(
                "press-short-stroke",
                "the bed's stroke, {stroke:.1f} mm, has no room for the print and the run-out, "
                "which need {need:.1f} mm: raise crank_mm, or reduce surface_use or runout_mm",
                stroke=self.stroke_mm, need=self.stroke_mm - self.print_zone_mm[0],
            )  # fmt: skip

    @property
    def omega(self) -> float:
        """The crank's speed in rad/s."""
        return tau * self.sheets_per_hour / 3600

    @property
    def pinion_radius_mm(self) -> float:
        """R₅: the centre distance of the internal pair is the eccentricity."""
        return self.ring_diameter_mm / 2 - self.eccentricity_mm

    @property
    def cylinder_radius_mm(self) -> float:
        """R₆, for which the cylinder's surface keeps pace with the bed."""
        return self.wheel_diameter_mm * self.pinion_radius_mm / self.ring_diameter_mm

    @property
    def extra_ratio(self) -> float:
        """The cylinder's turn for a unit lifting turn of the bush, the wheel held: ±A/R₅."""
        sense = 1 if self.bush_with_wheel else -1
        return sense * self.eccentricity_mm / self.pinion_radius_mm

    @property
    def start_tilt(self) -> float:
        """β₀, the eccentric's angle above the horizontal: the lower of its two solutions."""
        half = radians(self.bush_angle_deg) / 2
        chord = 2 * self.eccentricity_mm * sin(half)
        return -acos(min((self.first_lift_mm + self.main_lift_mm) / chord, 1)) - half

    @property
    def moves(self) -> dict[str, Move]:
        """The lowering, the first lift and the main lift, in the order of the cycle."""
        whole, tilt = radians(self.bush_angle_deg), self.start_tilt
        height = sin(tilt) + self.first_lift_mm / self.eccentricity_mm
        first = asin(min(height, 1)) - tilt
        turns = {"lowering": -whole, "first_lift": first, "main_lift": whole - first}
        return {
            name.replace("_", " "): Move(
                radians(getattr(self, f"{name}_start_deg")),
                radians(getattr(self, f"{name}_span_deg")),
                turn,
            )
            for name, turn in turns.items()
        }

    @property
    def stroke_mm(self) -> float:
        """S, from the two poses in which crank and rod are in line."""
        outer, inner = self._reach(+1), self._reach(-1)
        return self.rolling_gear_ratio * self.crank_mm * (outer - inner)

    @property
    def print_zone_mm(self) -> tuple[float, float]:
        """The bed's travel at which printing begins and ends."""
        end = self.stroke_mm - self.runout_mm
        return end - self.surface_use * tau * self.cylinder_radius_mm, end

    @property
    def feed_angle(self) -> float:
        """The cylinder's turn from taking the sheet to printing its front edge."""
        rolled = self.print_zone_mm[0] / self.cylinder_radius_mm
        return rolled - self.extra_ratio * radians(self.bush_angle_deg)

    def _tip_clearance(self) -> float:
        """The gap in mm as the tips of two 20° teeth part, with no backlash."""
        a, r5, base = self.eccentricity_mm, self.pinion_radius_mm, cos(pi / 9)
        r4 = r5 + a
        tip4, tip5 = max(r4 - self.module_mm, base * r4), r5 + self.module_mm

        def involute(cosine: float) -> float:
            lean = acos(min(cosine, 1))
            return tan(lean) - lean - (tan(pi / 9) - pi / 9)

        # Where the two tip circles cross, seen from the ring's centre and the pinion's.
        x = (a**2 + tip4**2 - tip5**2) / (2 * a)
        from4, from5 = np.arccos(np.clip([x / tip4, (x - a) / tip5], -1, 1))
        ring_turn = (from5 + involute(base * r5 / tip5)) * r5 / r4
        return float(tip4 * (ring_turn - involute(base * r4 / tip4) - from4))

    def _reach(self, side: int) -> float:
        """The axle's distance along its path at a dead centre, in cranks."""
        return sqrt((self.rod_ratio + side) ** 2 - self.offset_ratio**2)

    def _layout(self) -> tuple[int, float]:
        """The side on which the crankshaft stands, and `slider_crank`'s angle at φ = 0.

        A rod that pulls is `slider_crank`'s linkage turned through half a turn.
        """
        side = 1 if self.rod_pulls else -1
        lean = asin(side * self.offset_ratio / (self.rod_ratio + side))
        return side, lean if self.rod_pulls else lean + pi

    def bed(self, angle: ArrayLike) -> Motion:
        """The bed's travel in mm from where the sheet is taken."""
        side, zero = self._layout()
        axle = slider_crank(
            finite("angle", angle) + zero,
            crank=1, rod=self.rod_ratio, offset=side * self.offset_ratio,
        )  # fmt: skip
        scale = side * self.rolling_gear_ratio * self.crank_mm
        return axle.scaled(-scale, shift=scale * self._reach(side))

    def bed_torque(self, angle: ArrayLike) -> Array:
        """The torque in N·m that the crankshaft must be given, to move the bed's mass."""
        if self.bed_mass_kg is None:
            raise refusal("press-no-mass", "the bed's torque needs bed_mass_kg")
        _, speed, acceleration = self.bed(angle).scaled(1 / 1000)
        return self.bed_mass_kg * self.omega**2 * acceleration * speed

    def bush(self, angle: ArrayLike) -> Motion:
        """θ, the bush's turn from its printing position."""
        phase = finite("angle", angle) % tau
        parts = [bush_move(phase, **move._asdict()) for move in self.moves.values()]
        return Motion(*np.sum(parts, axis=0)).scaled(1, shift=radians(self.bush_angle_deg))

    def cylinder(self, angle: ArrayLike) -> Motion:
        """γ₆, the cylinder's angle: the sum of what the bed and the bush give it."""
        rolled = self.bed(angle).scaled(1 / self.cylinder_radius_mm)
        return Motion(*np.add(rolled, self.bush(angle).scaled(self.extra_ratio)))

    def lift_mm(self, angle: ArrayLike) -> Array:
        """The height of the cylinder's axis above its printing position."""
        tilt = self.start_tilt
        return self.eccentricity_mm * (np.sin(tilt + self.bush(angle).position) - sin(tilt))

    def _passes(self, travel: float) -> tuple[float, float]:
        """The crank angles at which the bed passes `travel`, going out and coming back."""
        side, zero = self._layout()
        x = self._reach(side) - side * travel / (self.rolling_gear_ratio * self.crank_mm)
        axle = complex(x, side * self.offset_ratio)
        cosine = (1 + abs(axle) ** 2 - self.rod_ratio**2) / (2 * abs(axle))
        bearing, spread = (float(np.angle(axle)) - zero, side * acos(max(-1, min(cosine, 1))))
        return (bearing + spread) % tau, (bearing - spread) % tau

    def windows(self) -> dict[str, tuple[float, float]]:
        """The crank angles between which each move disturbs neither forme nor table."""
        begins, ends = (self._passes(travel) for travel in self.print_zone_mm)
        # One whole turn from the sheet, the grippers are under the table again.
        turn = tau + self.extra_ratio * self.moves["main lift"].turn
        travel = turn * self.cylinder_radius_mm
        clear = self._passes(min(travel, self.stroke_mm))[1]
        return {"lowering": (0.0, begins[0]), "first lift": ends, "main lift": (clear, tau)}

    def _most(self, quantity: Callable[[Array], Array]) -> float:
        """The largest value over a cycle: every piece is sampled, then its best refined."""
        ends = [t for m in self.moves.values() for t in (m.start, m.start + m.span)]
        edges = np.array([0, *ends, tau])
        return peak(quantity, np.linspace(edges[:-1], edges[1:], 121))

    def summary(self) -> dict[str, Any]:
        radius, moves = self.cylinder_radius_mm, self.moves
        speed, rate = self.omega / 1000, self.omega**2 / 1000
        extra = self.extra_ratio * moves["lowering"].turn
        sharpest = max(abs(move.turn) / move.span**2 for move in moves.values())
        peak_law = laws.get("cycloidal").peak_acceleration
        skew = asin(self.offset_ratio / (self.rod_ratio - 1))
        skew -= asin(self.offset_ratio / (self.rod_ratio + 1))
        raised = self.start_tilt + radians(self.bush_angle_deg)
        shift = self.extra_ratio * self.pinion_radius_mm * (cos(raised) - cos(self.start_tilt))

        def lead(angle: Array) -> Array:
            wheel = 2 * self.bed(angle).position / self.wheel_diameter_mm
            return self.cylinder(angle).position - wheel

        results = {
            "bed_stroke_mm": self.stroke_mm,
            "printing_stroke_deg": degrees(pi + skew),
            "cylinder_diameter_mm": 2 * radius,
            "ring_teeth": self.ring_diameter_mm / self.module_mm,
            "pinion_teeth": 2 * self.pinion_radius_mm / self.module_mm,
            "start_tilt_deg": degrees(self.start_tilt),
            "first_turn_deg": degrees(moves["first lift"].turn),
            "main_turn_deg": degrees(moves["main lift"].turn),
            "extra_turn_deg": degrees(extra),
            "extra_travel_mm": extra * radius,
            "feed_angle_deg": degrees(self.feed_angle),
            "slot_arc_deg": degrees(self._most(lead) + self._most(lambda a: -lead(a))),
            "peak_speed_m_s": speed * radius * self._most(lambda a: abs(self.cylinder(a).velocity)),
            "bed_peak_acceleration_m_s2": rate * self._most(lambda a: abs(self.bed(a).acceleration)),
            "peak_acceleration_m_s2": rate * radius * self._most(lambda a: abs(self.cylinder(a).acceleration)),
            "extra_peak_acceleration_m_s2": rate * radius * abs(self.extra_ratio) * peak_law * sharpest,
            "axis_shift_mm": shift,
            "forme_extra_travel_mm": extra * radius + shift,
            "tip_clearance_mm": self._tip_clearance(),
        }  # fmt: skip
        if mass := self.bed_mass_kg:
            results["bed_peak_force_n"] = mass * results["bed_peak_acceleration_m_s2"]
            torque = self._most(lambda a: abs(self.bed_torque(a)))
            results["bed_peak_torque_n_m"] = torque
        return results

    def warnings(self) -> list[str]:
        results = self.summary()
        return [*super().warnings(), *self._of_motion(results), *self._of_parts(results)]

    def _of_motion(self, results: dict[str, Any]) -> Iterator[Message]:
        for name, (opens, closes) in self.windows().items():
            start, span, _ = self.moves[name]
            if start < opens - 1e-9 or start + span > closes + 1e-9:
                yield Message(
                    f"press-{name.replace(' ', '-')}-window",
                    "{harm} Keep this move between {opens:.2f}° and {closes:.2f}°.",
                    harm=tr(_OUTSIDE[name]), opens=degrees(opens), closes=degrees(closes),
                )  # fmt: skip
        if not 90 <= results["feed_angle_deg"] <= 270:
            yield Message(
                "press-low-table",
                "The sheet is taken {angle:.2f}° before the forme. For a feed table above the "
                "cylinder's axis, that must be from 90° to 270°: change runout_mm or the stroke.",
                angle=results["feed_angle_deg"],
            )
        bed = results["bed_peak_acceleration_m_s2"]
        if (rise := 100 * (results["peak_acceleration_m_s2"] / bed - 1)) > 0.1:
            yield Message(
                "press-raised-peak",
                "The bush raises the cylinder's peak acceleration {rise:.1f} % above the "
                "bed's. Lengthen its moves, or take them away from the dead centres.",
                rise=rise,
            )
        if bed > HIGH_ACCELERATION:
            yield Message(
                "press-high-acceleration",
                "The bed's acceleration reaches {peak:.0f} m/s², over twice that of the "
                "ПП-70 at its top speed. Check the sizes, or reduce sheets_per_hour.",
                peak=bed,
            )

    def _of_parts(self, results: dict[str, Any]) -> Iterator[Message]:
        if self.rod_ratio < (least := 2 * (1 + abs(self.offset_ratio))):
            yield Message(
                "press-steep-rod",
                "The rod leans up to {lean:.1f}°, and pushes the rolling gear hard against "
                "its racks. For 30° or less, make rod_ratio at least {least:.3f}.",
                lean=degrees(asin(least / 2 / self.rod_ratio)), least=least + 4.99e-4,
            )  # fmt: skip
        # Two tooth roots of 1.25 modules, and about one tooth's height of metal between.
        if self.wheel_diameter_mm < (least := self.ring_diameter_mm + 10 * self.module_mm):
            yield Message(
                "press-thin-rim",
                "Too little metal is left between the teeth of rim and ring. Make "
                "wheel_diameter_mm at least {least:g}, or more if the rim's teeth are coarser.",
                least=least,
            )
        teeth = results["ring_teeth"], results["pinion_teeth"]
        if any(abs(z - round(z)) > 1e-6 for z in teeth):
            yield Message(
                "press-part-teeth",
                "A module of {module:g} mm gives {ring:.2f} and {pinion:.2f} teeth on ring "
                "and pinion, which are not whole numbers. Change module_mm or the sizes.",
                module=self.module_mm, ring=teeth[0], pinion=teeth[1],
            )  # fmt: skip
        if results["tip_clearance_mm"] < 0:
            yield Message(
                "press-tips-collide",
                "The tips of standard 20° teeth on ring and pinion would collide, by "
                "{depth:.2g} mm. Use a finer module_mm or corrected teeth.",
                depth=-results["tip_clearance_mm"],
            )

    def curves(self) -> dict[str, Array]:
        crank = np.linspace(0, 360, 1441)
        angle = np.radians(crank)
        bed, cylinder = self.bed(angle), self.cylinder(angle)
        surface = cylinder.scaled(self.cylinder_radius_mm)
        speed, rate = self.omega / 1000, self.omega**2 / 1000
        return {
            "crank_deg": crank,
            "bed_travel_mm": bed.position,
            "bed_speed_m_s": speed * bed.velocity,
            "bed_acceleration_m_s2": rate * bed.acceleration,
            "bush_deg": np.degrees(self.bush(angle).position),
            "lift_mm": self.lift_mm(angle),
            "cylinder_deg": np.degrees(cylinder.position),
            "cylinder_speed_m_s": speed * surface.velocity,
            "cylinder_acceleration_m_s2": rate * surface.acceleration,
        } | ({"bed_torque_n_m": self.bed_torque(angle)} if self.bed_mass_kg else {})
