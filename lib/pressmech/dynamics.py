"""Joint forces of the linkages, and the flywheel. Every argument broadcasts.

Angles are radians, lengths are mm, and all else is SI. Counter-clockwise is positive.
The links are rigid, the joints have no friction, and the crank's speed is constant.
Inside, a vector in the plane is a complex number, and lengths are metres.
"""

import reprlib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pressmech.errors import common_shape, finite, not_negative, positive, refusal
from pressmech.linkages import _first, _sin_versine, four_bar, slider_crank
from pressmech.motion import Array, Motion
from pressmech.text import Message

__all__ = ["Link", "flywheel", "four_bar_forces", "slider_crank_forces"]

Vector = NDArray[Any]
Pair = tuple[ArrayLike, ArrayLike]


def _vector(name: str, pair: Pair) -> Vector:
    try:
        first, second = pair
    except (TypeError, ValueError):
        raise refusal(
            "not-a-pair", "{name} must be a pair of numbers, as (0, 0) is, not {value}",
            name=name, value=reprlib.repr(pair),
        ) from None  # fmt: skip
    x, y = finite(name, first), finite(name, second)
    common_shape(**{f"{name}[0]": x, f"{name}[1]": y})
    return x + 1j * y


@dataclass(frozen=True)
class Link:
    """A link's mass, its inertia about its centre of mass, and where that centre lies.

    The centre is (along, to the left), from the link's first joint: the crank's bearing,
    the crank pin for a coupler or a rod, and the rocker's pivot.
    """

    mass_kg: ArrayLike = 0.0
    inertia_kg_m2: ArrayLike = 0.0
    centre_mm: Pair = (0.0, 0.0)
    _si: list[Vector] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        mass = not_negative("mass_kg", self.mass_kg)
        inertia = not_negative("inertia_kg_m2", self.inertia_kg_m2)
        centre = _vector("centre_mm", self.centre_mm) / 1000
        common_shape(mass_kg=mass, inertia_kg_m2=inertia, centre_mm=centre)
        object.__setattr__(self, "_si", np.broadcast_arrays(mass, inertia, centre))

    @classmethod
    def bar(cls, mass_kg: ArrayLike, length_mm: ArrayLike) -> "Link":
        """A uniform slender bar from the link's first joint to its second."""
        mass, length = finite("mass_kg", mass_kg), positive("length_mm", length_mm)
        common_shape(mass_kg=mass, length_mm=length)
        return cls(mass_kg, mass * (length / 1000) ** 2 / 12, (length / 2, 0.0))


_MASSLESS = Link()


class Forces(NamedTuple):
    """The torque to apply to the crank, and four forces with (x, y) on the last axis."""

    torque_n_m: Array
    bearing_n: Array  # frame on crank
    crank_pin_n: Array  # crank on coupler or rod
    output_pin_n: Array  # coupler or rod on the output
    support_n: Array  # frame on the output


def four_bar_forces(
    angle: ArrayLike,
    *,
    speed: ArrayLike,
    crank: ArrayLike,
    coupler: ArrayLike,
    rocker: ArrayLike,
    frame: ArrayLike,
    branch: ArrayLike = 1,
    crank_link: Link = _MASSLESS,
    coupler_link: Link = _MASSLESS,
    rocker_link: Link = _MASSLESS,
    load_n_m: ArrayLike = 0.0,
    gravity: Pair = (0.0, 0.0),
) -> Forces:
    """The forces in `linkages.four_bar`. The load is a torque on the rocker.

    `speed` is the crank's, in rad/s, and `gravity` is (x, y) in m/s².
    """
    sizes = {"crank": crank, "coupler": coupler, "rocker": rocker, "frame": frame}
    swing = four_bar(angle, branch=branch, **sizes)
    omega, load = finite("speed", speed), finite("load_n_m", load_n_m)
    g = _vector("gravity", gravity)
    links = _links(crank_link=crank_link, coupler_link=coupler_link, rocker_link=rocker_link)
    shape = _shape(angle, swing, speed=omega, load_n_m=load, gravity=g, **links)
    a, b, c, d = (np.asarray(size, dtype=float) / 1000 for size in sizes.values())
    with _in_range():
        square, lever = omega**2, _polar(c, swing.position)
        end = _complex(-square * swing.velocity**2, square * swing.acceleration)
        mass, first, second = _moments(rocker_link, c)
        moment = second * c**2 * end.imag + _cross(lever, -g * first.conjugate()) - load
        del swing  # fresh memory costs as much time here as the arithmetic
        end, pin = end * lever, _polar(a, angle)
        span = d + lever - pin
        force, turning = _floating(coupler_link, b, span, -square * pin, end, g)
        # Each link's moment fixes the part of the joint's force that lies across it.
        share = 1 / _cross(lever, span)
        output = turning * share * lever + moment * share * span
        del lever, span, moment, turning, share
        force, support = force + output, first * end - mass * g - output
        return _forces(shape, *_crank(crank_link, a, pin, square, force, g), output, support)


def slider_crank_forces(
    angle: ArrayLike,
    *,
    speed: ArrayLike,
    crank: ArrayLike,
    rod: ArrayLike,
    offset: ArrayLike = 0.0,
    crank_link: Link = _MASSLESS,
    rod_link: Link = _MASSLESS,
    slider_kg: ArrayLike = 0.0,
    load_n: ArrayLike = 0.0,
    gravity: Pair = (0.0, 0.0),
) -> Forces:
    """The forces in `linkages.slider_crank`. The load acts on the slider's pin, along +x.

    `speed` is the crank's, in rad/s, and `gravity` is (x, y) in m/s².
    """
    slide = slider_crank(angle, crank=crank, rod=rod, offset=offset)
    omega, load = finite("speed", speed), finite("load_n", load_n)
    mass, g = not_negative("slider_kg", slider_kg), _vector("gravity", gravity)
    links = _links(crank_link=crank_link, rod_link=rod_link)
    shape = _shape(angle, slide, speed=omega, slider_kg=mass, load_n=load, gravity=g, **links)
    r, l, e = (np.asarray(size, dtype=float) / 1000 for size in (crank, rod, offset))
    with _in_range():
        square, pin = omega**2, _polar(r, angle)
        acceleration = square / 1000 * slide.acceleration
        span = _complex(slide.position / 1000 - pin.real, e - pin.imag)
        force, moment = _floating(rod_link, l, span, -square * pin, acceleration, g)
        push = mass * (acceleration - g.real) - load
        side = (span.imag * push - moment) / span.real
        output, support = _complex(push, side), _complex(0.0, -mass * g.imag - side)
        driven = _crank(crank_link, r, pin, square, output + force, g)
        return _forces(shape, *driven, output, support)


def _links(**links: Link) -> dict[str, Array]:
    """An array of each link's shape."""
    for name, link in links.items():
        if not isinstance(link, Link):
            raise refusal(
                "not-a-link", "{name} must be a Link, as Link(mass_kg=2.0) is, not {value}",
                name=name, value=reprlib.repr(link),
            )  # fmt: skip
    return {name: link._si[0] for name, link in links.items()}


def _shape(angle: ArrayLike, motion: Motion, **others: Vector) -> tuple[int, ...]:
    """The results' shape, if no pose is a toggle."""
    if (toggle := np.isinf(motion.acceleration)).any():
        raise refusal(
            "forces-at-toggle",
            "the linkage is at a toggle at a crank angle of {angle:.2f}°, and its joint "
            "forces have no finite value there. Leave out that angle, or change a length.",
            angle=np.degrees(_first(toggle, np.asarray(angle, dtype=float))[0]),
        )
    return common_shape(angle=np.asarray(motion.position), **others)


def _complex(x: ArrayLike, y: ArrayLike) -> Vector:
    """x + iy, with no arithmetic."""
    vector = np.empty(np.broadcast(x, y).shape, dtype=complex)
    vector.real, vector.imag = x, y
    return vector


def _polar(radius: Array, angle: ArrayLike) -> Vector:
    sin, versine = _sin_versine(np.asarray(angle, dtype=float))
    return _complex(radius * (1 - versine), radius * sin)


def _cross(first: Vector, second: Vector) -> Array:
    return first.real * second.imag - first.imag * second.real


def _moments(link: Link, length: Array) -> tuple[Array, Vector, Array]:
    """The mass, and its first and second moments about the first joint, for a length of 1."""
    mass, inertia, centre = link._si
    return mass, mass * centre / length, (inertia + mass * abs(centre) ** 2) / length**2


def _floating(
    link: Link, length: Array, span: Vector, start: Vector, end: Vector, g: Vector
) -> tuple[Vector, Array]:
    """The force that a coupler or rod needs, and the moment about its first joint.

    `start` and `end` are the accelerations of its joints.
    """
    mass, first, second = _moments(link, length)
    start, end = start - g, end - start
    moment = _cross(span, first.conjugate() * start) + second * _cross(span, end)
    return mass * start + first * end, moment


def _crank(
    link: Link, length: Array, pin: Vector, square: Array, push: Vector, g: Vector
) -> tuple[Array, Vector, Vector]:
    """The torque, the bearing's force and the pin's, for a pin that gives `push`."""
    mass, first, _ = _moments(link, length)
    torque = _cross(pin, push - g * first.conjugate())
    return torque, push - square * first * pin - mass * g, push


def _forces(shape: tuple[int, ...], torque: Array, *vectors: Vector) -> Forces:
    def whole(x: Vector) -> Vector:
        return np.array(np.broadcast_to(x, shape)) if x.shape != shape else np.asarray(x)

    pairs = (whole(vector)[..., None].view(float) for vector in vectors)
    return Forces(whole(torque)[()], *pairs)


@contextmanager
def _in_range() -> Iterator[None]:
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            yield
    except FloatingPointError:
        raise refusal(
            "forces-overflow",
            "the result is too large for floating point: check the sizes and the units",
        ) from None


class Flywheel(NamedTuple):
    """`inertia_kg_m2` is all that must turn with the shaft, the motor's share included."""

    mean_torque_n_m: Array
    energy_swing_j: Array
    inertia_kg_m2: Array


def flywheel(
    angle: ArrayLike, torque: ArrayLike, *, speed: ArrayLike, fluctuation: ArrayLike
) -> Flywheel:
    """The inertia that holds the speed, for a motor that gives the mean of `torque`.

    `angle` rises through one cycle along the last axis, both ends included. The torque
    is taken as straight between its points: give an angle twice where the torque jumps.
    `fluctuation` is (greatest speed − least) / mean, and `speed` is that mean in rad/s.
    """
    phi, load = finite("angle", angle), finite("torque", torque)
    omega, delta = positive("speed", speed), positive("fluctuation", fluctuation)
    shape = common_shape(angle=phi, torque=load)
    steps = np.diff(np.atleast_1d(phi))
    cycle = steps.sum(axis=-1, keepdims=True)
    if (steps < 0).any() or not (cycle > 0).all():
        raise refusal(
            "flywheel-angles",
            "angle must rise through one cycle, both ends included, as "
            "np.linspace(0, 2 * np.pi, 361) does",
        )
    if (delta >= 2).any():
        raise refusal(
            "flywheel-fluctuation",
            "fluctuation is {value:g}, but at 2 the shaft stops. It is a fraction of the "
            "mean speed: for {value:g} %, write {meant}.",
            value=delta.max(), meant=f"{delta.max() / 100:g}",
        )  # fmt: skip
    if (cycle > 16 * np.pi).any():
        doubt = Message(
            "flywheel-degrees",
            "angle spans {span:g} radians. If these are degrees, pass np.radians(angle).",
            span=cycle.max(),
        )
        warnings.warn(doubt, stacklevel=2)
    with _in_range():
        load = np.broadcast_to(load, shape)
        first, last = load[..., :-1], load[..., 1:]
        mean = (steps * (first + last) / 2).sum(axis=-1, keepdims=True) / cycle
        first, last = mean - first, mean - last
        energy = np.cumsum(steps * (first + last) / 2, axis=-1)
        # Where the torque crosses its mean, the energy turns between two points.
        crosses = np.sign(first) * np.sign(last) < 0
        share = crosses * last / np.where(crosses, last - first, 1)
        swing = np.ptp(np.append(energy, energy - share * steps * last / 2, -1), -1)
        shape = common_shape(torque=swing, speed=omega, fluctuation=delta)
        results = mean[..., 0], swing, swing / (delta * omega**2)
        return Flywheel._make(x + np.zeros(shape) for x in results)
