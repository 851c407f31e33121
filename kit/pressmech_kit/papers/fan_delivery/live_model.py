"""The blade, the stop and their limits, as the fan's live figure computes them."""

from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from pressmech.machines.fan_delivery import FanDelivery, checks
from pressmech.text import tr
from pressmech_kit.live import Live, polar

__all__: list[str] = []


class Fan(NamedTuple):
    """The chapter's symbols, and its quantities as the figure has named them."""

    phi: Any
    blades: Any
    offset: Any
    stop_radius: Any
    straight: Any
    start: Any  # the direction of the root at φ = 0
    ends: tuple[
        Any, Any, Any, Any
    ]  # φ at the end of a, the join, the end of b, the tip
    x: Any  # where the blade crosses the stop
    held: Any  # where the fold is, with the chain as the reader has set it
    lug: Any
    chain: Any


def cases(*pairs: tuple[Any, Any]) -> Any:
    return sp.Piecewise(*pairs, evaluate=False)


def point_of(z: complex) -> Any:
    return z.real + sp.I * z.imag


class Shapes:
    """The blade and the stop. The blade's frame has the root on its x axis."""

    def __init__(self, live: Live, machine: FanDelivery, fan: Fan):
        self.live, self.machine, self.fan = live, machine, fan
        self.step, self.join = 2 * sp.pi / fan.blades, machine.stop_join_mm
        self.bend = -fan.stop_radius if machine.stop_convex else fan.stop_radius
        self.pivot = self.join - sp.I * (fan.offset + self.bend)
        self.frame = live.let("", sp.sqrt(self.join**2 + (fan.offset + self.bend) ** 2))
        self.reaches = (
            abs(self.frame - fan.stop_radius) < 0.999 * machine.root_radius_mm
        )

        own = machine.root_radius_mm / complex(machine.blade_point(0))
        self.bent = machine.arc_a_length_mm + machine.arc_b_length_mm
        self.starts = 0, machine.arc_a_length_mm, self.bent
        *self.joints, ahead = own * machine.blade_point([*self.starts, self.bent + 1])
        self.centres = [own * centre for centre in machine.centres[:2]]
        self.heading = ahead - self.joints[2]
        self.arm = (self.joints[2] / self.heading).real
        self.foot = self.joints[2] - self.arm * self.heading
        self.length = self.bent + fan.straight
        self.tip = live.let(
            "tip", sp.sqrt(abs(self.foot) ** 2 + (self.arm + fan.straight) ** 2)
        )

    def blade(self, s: Any, aside: float) -> Any:
        """The point `s` along the blade, and `aside` mm off its hollow face."""
        arcs = []
        for centre, joint, start in zip(
            self.centres, self.joints, self.starts, strict=False
        ):
            radius = abs(joint - centre)
            turn = np.angle(joint - centre) - (s - start) / radius
            arcs.append(point_of(centre) + polar(radius - aside, turn))
        line = point_of(self.joints[2] - 1j * aside * self.heading)
        line += point_of(self.heading) * (s - self.bent)
        parts = (arcs[0], s < self.starts[1]), (arcs[1], s < self.bent), (line, True)
        return self.live.let("blade", cases(*parts))

    def at_radius(self, rho: Any) -> tuple[Any, Any]:
        """How far along the blade the radius is `rho`, and the sine of its trailing angle there."""
        distances, sines = [], []
        for n, centre in enumerate(self.centres):
            r, radius = abs(centre), abs(self.joints[n] - centre)
            swept = [
                sp.acos((r**2 + radius**2 - x**2) / (2 * r * radius))
                for x in (abs(self.joints[n]), rho)
            ]
            within = rho < abs(self.joints[n + 1])
            distances.append((self.starts[n] + radius * (swept[1] - swept[0]), within))
            sines.append(((rho**2 + radius**2 - r**2) / (2 * rho * radius), within))
        p = abs(self.foot)
        line = self.bent - self.arm + sp.sqrt(rho**2 - p**2)
        return cases(*distances, (line, True)), cases(*sines, (p / rho, True))

    def stop(self, x: Any) -> Any:
        """The point of the stop's face that has this x."""
        sag = self.bend * (1 - sp.sqrt(1 - (sp.Max(self.join - x, 0) / self.bend) ** 2))
        return self.live.let("stop", x - sp.I * (self.fan.offset + sag))


def conditions(
    live: Live, machine: FanDelivery, fan: Fan, *, lag: Any, spread: tuple[Any, Any]
) -> None:
    """The core's refusals and warnings. `spread` is the chain's least and greatest pitch."""
    shapes, root, last = (
        Shapes(live, machine, fan),
        machine.root_radius_mm,
        fan.ends[3],
    )
    join, rho = sp.sqrt(shapes.join**2 + fan.offset**2), sp.Dummy("rho", positive=True)
    on_arc = (rho**2 + shapes.bend**2 - shapes.frame**2) / (2 * rho * shapes.bend)
    stop_sine = cases((on_arc, rho < join), (-fan.offset / rho, True))
    contact = (sp.asin(shapes.at_radius(rho)[1]) - sp.asin(stop_sine)) * 180 / sp.pi
    least, most = (
        find(contact, (rho, root, shapes.tip)) for find in (live.smallest, live.largest)
    )

    live.require(
        join > root,
        tr("The stop's arc ends inside the disc. Increase the stop's offset."),
    )
    live.require(
        shapes.reaches,
        tr(
            "The stop's arc stays {near:.1f} mm from the axis, and misses the bottom of the pockets. Reduce its offset, or increase its radius."
        ),
        draw=True,
        near=abs(shapes.frame - fan.stop_radius),
    )
    live.require(
        sp.cos(fan.start - sp.asin(on_arc.subs(rho, root))) > 0,
        tr("The stop's arc turns through more than 90°. Increase its radius."),
    )
    live.require(
        join < shapes.tip,
        tr(
            "The blades do not reach the stop's straight part. Lengthen them, or reduce the stop's offset."
        ),
    )
    live.require(
        least >= np.degrees(checks.GRAZING),
        tr(
            "The blade runs along the stop, not across it. Increase the stop's offset or its radius."
        ),
    )
    live.require(
        last > shapes.step,
        tr(
            "One fold leaves before the next arrives, so there is no pitch. Make N at least {n:.0f}."
        ),
        draw=True,
        n=sp.floor(2 * sp.pi / last) + 1,
    )

    rate, (low, high) = fan.lug.diff(fan.phi), checks.SAFE_CONTACT_DEG
    pocket = root * shapes.step * np.cos(np.radians(machine.root_angle_deg))
    live.warn(
        pocket < checks.NARROWEST_MM,
        tr(
            "At their roots the blades are only {width:.1f} mm apart. Use fewer blades."
        ),
        id="fan-narrow-pocket",
        width=pocket,
    )
    live.warn(
        (least < low) | (most > high),
        tr(
            "The stop meets the blade at {least:.1f}° to {most:.1f}°. Below 45° it lifts the fold off the blade, and above 135° it wedges the fold against it."
        ),
        id="fan-stop-contact",
        least=least,
        most=most,
    )
    live.warn(
        spread[1] - spread[0] > checks.UNEVEN * rate * shapes.step,
        tr("Even with the chain the pitch runs from {least:.1f} to {most:.1f} mm."),
        id="fan-chain-uneven",
        least=spread[0],
        most=spread[1],
    )
    live.warn(
        lag >= rate * shapes.step,
        tr(
            "The chain would hold a fold back by {lag:.1f} mm, so the next blade would run into it. Shorten the straight end, or use fewer blades."
        ),
        id="fan-chain-collision",
        lag=lag,
    )
    live.warn(
        rate >= root,
        tr(
            "The chain's sprocket would reach into the pockets: its radius is {radius:.1f} mm."
        ),
        id="fan-sprocket-collision",
        radius=rate,
    )
