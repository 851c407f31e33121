"""What makes a fan impossible, and what its designer should be warned of."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from pressmech.errors import DesignError, refusal
from pressmech.text import Message

if TYPE_CHECKING:
    from pressmech.machines.fan_delivery import FanDelivery

GRAZING = math.radians(1)
SAFE_CONTACT_DEG = 45, 135  # beyond these the stop pushes more across than along
UNEVEN = 0.05  # of the first pitch
NARROWEST_MM = 5  # of a pocket, which must hold a blade's thickness and a copy's


def refuse(fan: FanDelivery) -> None:
    arc, root = fan._stop[0], fan.root_radius_mm
    if abs(arc.point) <= root:
        raise refusal(
            "fan-join-inside-roots",
            "the stop's arc ends inside the circle of the blades' roots: make "
            "stop_join_mm more than {least:.2f}",
            least=math.sqrt(max(root**2 - fan.stop_offset_mm**2, 0)),
        )
    nearest = abs(abs(arc.centre) - fan.stop_radius_mm)
    if nearest >= 0.999 * root:
        raise refusal(
            "fan-stop-misses-roots",
            "the stop's arc comes no nearer to the axis than {nearest:.2f} mm, and "
            "misses the blades' roots at {root:g} mm: increase root_radius_mm, reduce "
            "stop_offset_mm, or change stop_radius_mm",
            nearest=nearest, root=root,
        )  # fmt: skip
    if arc.at_radius(root).tangent.real <= 0:
        raise refusal(
            "fan-stop-turns-back",
            "the stop's arc turns through more than 90°, so the fold would run "
            "backwards along x: increase stop_radius_mm or reduce stop_join_mm",
        )
    for name, start in zip("ab", fan._blade, strict=False):
        room = np.angle(1j * start.tangent / start.centre) % math.tau
        longest = max((room - GRAZING) / start.curvature, 0)
        if getattr(fan, f"arc_{name}_length_mm") > longest:
            raise refusal(
                "fan-arc-curls",
                "arc {arc} curls back towards the hub, and would trap the copy: make "
                "arc_{arc}_length_mm less than {longest:.2f}, or arc_{arc}_radius_mm larger",
                arc=name, longest=longest,
            )  # fmt: skip
    tip, join = fan._radii[3:]
    if join >= tip:
        raise refusal(
            "fan-join-beyond-tips",
            "the stop's straight part starts {join:.2f} mm from the axis, beyond the blades' tips "
            "at {tip:.2f} mm: reduce stop_join_mm or stop_offset_mm, or lengthen the blade",
            join=join, tip=tip,
        )  # fmt: skip
    # The contact angle can pass 0 between two joints only if it has at one of them.
    blade, stop = fan._joints
    contact = np.angle(stop.tangent / stop.point * blade.point / blade.tangent)
    if contact.min() < GRAZING:
        raise refusal(
            "fan-grazing",
            "the blade runs along the stop, not across it, at {radius:.2f} mm from the axis, so it "
            "cannot be stripped: increase root_angle_deg, stop_offset_mm or stop_radius_mm",
            radius=fan._radii[contact.argmin()],
        )
    if fan.leaving_angle <= fan.step:
        raise refusal(
            "fan-few-blades",
            "a fold is on the stop for {leaving:.2f}° and the blades are {step:.2f}° "
            "apart, so two folds are never on it together: make blades at least "
            "{least:d}, or lengthen the blade",
            leaving=math.degrees(fan.leaving_angle), step=360 / fan.blades,
            least=int(math.tau / fan.leaving_angle) + 1,
        )  # fmt: skip


def no_shaped_stop(pitch: float) -> DesignError:
    return refusal(
        "fan-no-shaped-stop",
        "No shaped stop was found for a pitch within 50 % of {pitch:.2f} mm, because "
        "the blade stands too nearly square to x. Reduce root_angle_deg or "
        "stop_offset_mm, or flatten the blade's arcs.",
        pitch=pitch,
    )


def _unsafe(contact_angle: np.ndarray) -> dict[str, float]:
    """The angle's range in degrees, if it leaves the safe one."""
    (low, high), contact = SAFE_CONTACT_DEG, np.degrees(contact_angle)
    least, most = contact.min(), contact.max()
    return {"least": least, "most": most} if least < low or most > high else {}


def warnings(fan: FanDelivery) -> Iterator[Message]:
    first, root = fan._first_pitch, fan.root_radius_mm
    pocket = root * fan.step * math.cos(math.radians(fan.root_angle_deg))
    if pocket < NARROWEST_MM:
        yield Message(
            "fan-narrow-pocket",
            "At their roots the blades' faces are only {width:.2f} mm apart, which leaves "
            "no room for a blade and a copy. Use fewer blades, or reduce root_angle_deg.",
            width=pocket,
        )
    if contact := _unsafe(fan.contact_angle(fan._grid(0))):
        yield Message(
            "fan-stop-contact",
            "The stop meets the blade at {least:.2f}° to {most:.2f}°. Below 45° it lifts "
            "the fold off the blade, and above 135° it wedges the fold against it.",
            **contact,
        )
    held = fan.pitch(fan._grid(fan.step), chain=True)
    if np.ptp(held) > UNEVEN * first:
        yield Message(
            "fan-chain-uneven",
            "Even with the chain the pitch runs from {least:.2f} to {most:.2f} mm: a lug "
            "can only hold a fold back, and only on the stop's straight part.",
            least=held.min(), most=held.max(),
        )  # fmt: skip
    if (lag := fan.summary()["chain_lag_mm"]) >= first:
        yield Message(
            "fan-chain-collision",
            "The chain would hold a fold back by {lag:.2f} mm, more than one pitch, so the "
            "next blade would run into it: shorten straight_length_mm, or use fewer blades.",
            lag=lag,
        )
    if first / fan.step >= root:
        yield Message(
            "fan-sprocket-collision",
            "The chain's sprocket would have a radius of {radius:.2f} mm, and would reach "
            "into the pockets and strike the copies. Increase root_angle_deg.",
            radius=first / fan.step,
        )
    if (shaped := fan._shaped) is None:
        yield no_shaped_stop(first).args[0]  # its message
        return
    if shaped.pitch != first:
        yield Message(
            "fan-shaped-pitch",
            "No usable stop moves the fold evenly at a pitch of {wanted:.2f} mm. The "
            "shaped stop holds {held:.2f} mm, the nearest that was found.",
            wanted=first, held=shaped.pitch,
        )  # fmt: skip
    if contact := _unsafe(shaped.contact_angle):
        yield Message(
            "fan-shaped-contact",
            "The shaped stop meets the blade at {least:.2f}° to {most:.2f}°. Below 45° it "
            "lifts the fold off the blade, and above 135° it wedges the fold against it.",
            **contact,
        )
