"""Four-bar, slider-crank and Geneva drive. Angles are radians; every argument broadcasts.

A linkage is at a *toggle* where its two assembly branches meet, to within rounding. Its
position there is exact and its rates are infinite, with the sign that they have on the
way in. If the crank can pass straight through the toggle, as a parallelogram's can, the
velocity has no single value there: the rates are infinite, and their sign means nothing.
A four-bar with such a *change point* gives a `UserWarning`.
"""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import prod
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pressmech.errors import DesignError, common_shape, finite, positive, refusal
from pressmech.motion import Array, Motion, without_nan
from pressmech.text import Message, phrase, tr

__all__ = ["four_bar", "geneva", "slider_crank"]

_ROUNDING = 1e-14  # a misfit below this share of the longest link is no misfit
_MOST_RATIO = 1e12  # beyond this, the shorter of two links is lost in that rounding
_BLOCK = 16_000  # values worked on at a time: so few that they stay in the CPU's cache
LIP = 1.7  # from a Geneva slot's centre line to the locking disc, in radii of the pin


def four_bar(
    angle: ArrayLike,
    *,
    crank: ArrayLike,
    coupler: ArrayLike,
    rocker: ArrayLike,
    frame: ArrayLike,
    branch: ArrayLike = 1,
) -> Motion:
    """The rocker's angle from +x, for a crank at `angle` from +x.

    The crank's pivot is the origin, and the rocker's is (frame, 0). With branch=1 the
    joint lies left of the line from the crank pin to the rocker's pivot; with -1, right.

    The result is not wrapped, but runs on smoothly from a value between -π and π at
    angle 0. So a rocker that turns fully gains 2π with each turn of the crank.
    """
    phi, side = finite("angle", angle), finite("branch", branch)
    a, b = positive("crank", crank), positive("coupler", coupler)
    c, d = positive("rocker", rocker), positive("frame", frame)
    common_shape(angle=phi, crank=a, coupler=b, rocker=c, frame=d, branch=side)
    if (odd := np.abs(side) != 1).any():
        raise refusal(
            "four-bar-branch", "branch must be 1 or -1, not {value:g}", value=side[odd][0]
        )

    # Only proportions matter. In units of the longest link, no square can overflow.
    unit = np.maximum(np.maximum(a, b), np.maximum(c, d))
    _check_ratio(unit, np.minimum(np.minimum(a, b), np.minimum(c, d)))
    a, b, c, d = a / unit, b / unit, c / unit, d / unit
    sin, versine = _sin_versine(phi)

    # The diagonal joins the crank pin to the rocker's pivot. Coupler and rocker span it.
    tightest = np.minimum(_slack(abs(d - a), b, c), _slack(d + a, b, c))
    turns_freely = (tightest > _ROUNDING).all()
    free, span = np.ones(()), 2 * a * d
    if not turns_freely:
        diagonal = np.sqrt((d - a) ** 2 + span * versine)
        slack = _slack(diagonal, b, c)
        if (bad := (slack < -_ROUNDING) | (diagonal < _ROUNDING)).any():
            raise _four_bar_error(*_first(bad, phi, a, b, c, d, diagonal, unit))
        free = free * (slack > _ROUNDING)
        _warn_of_change_point(a, b, c, d, unit)

    overhang = abs(d - a) / np.minimum(a, d)
    squares = [(d - a) ** 2, (b - c) ** 2, (b + c) ** 2]
    squares += [(a - d) * (a + d), (b - c) * (b + c)]
    with np.errstate(divide="ignore", invalid="ignore"):
        motion = _in_blocks(
            _rocker, sin, versine, side, free, overhang, *(x / span for x in squares)
        )
    if (a > d).any():
        # Here the diagonal swings about the crank's line, and not about the frame's.
        turn = phi + 2 * np.arctan(sin / (overhang + versine)) - side * np.pi
        motion = motion._replace(position=motion.position + turn * (a > d))
    return motion if turns_freely else without_nan(*motion)


def _slack(diagonal: Array, coupler: Array, rocker: Array) -> Array:
    """How far coupler and rocker are from lying in line; below 0, they cannot meet."""
    return np.minimum(coupler + rocker - diagonal, diagonal - abs(coupler - rocker))


def _warn_of_change_point(a: Array, b: Array, c: Array, d: Array, unit: Array) -> None:
    """All four links can lie in one line if two of them add up to the other two."""
    misfit = np.minimum(abs(a + d - b - c), abs(abs(d - a) - abs(b - c)))
    if (flat := misfit <= _ROUNDING).any():
        sizes = _first(flat, a * unit, b * unit, c * unit, d * unit)
        message = Message(
            "four-bar-change-point",
            "the four-bar with crank {a:g} mm, coupler {b:g} mm, rocker {c:g} mm and frame "
            "{d:g} mm has a change point, where all its links lie in one line. A real "
            "linkage can go on from there in two ways. The result keeps to one branch, so "
            "a parallelogram crosses there: to keep it open, change branch at that angle.",
            **dict(zip("abcd", sizes, strict=True)),
        )
        warnings.warn(message, stacklevel=3)


def _rocker(
    sin: Array,
    versine: Array,
    side: Array,
    free: Array,
    overhang: Array,
    least: Array,
    folded: Array,
    stretched: Array,
    a2_d2: Array,
    b2_c2: Array,
) -> Motion:
    """The diagonal's direction, plus the angle that the rocker makes with it.

    Write a, b, c, d for crank, coupler, rocker and frame, and measure every squared
    length in units of 2ad. Then the diagonal's square is s = least + 1 − cos φ, and it
    must stay between `folded` and `stretched`. `free` is 1, or 0 at a toggle.
    """
    s = least + versine
    ds, dds = sin / 2, (1 - versine) / 2  # half of s′ and of s″
    far, near = stretched - s, s - folded
    area = side * free * np.sqrt(np.abs(far * near))  # Heron: 4 times the triangle's
    # The angle is arctan(n / area) less the diagonal's tilt, arctan(sin / run). One
    # arctangent of their difference is quicker than two, and than arctan2.
    n, run = s - b2_c2, overhang + versine
    y, x = n * run - area * sin, area * run + n * sin
    position = np.arctan(y / x) + side * np.pi / 2
    if (beyond := np.signbit(side * x)).any():
        position = position + beyond * np.copysign(np.pi, side * y)

    lead, lever = a2_d2 / s, 1 + b2_c2 / s
    stretch, opening = ds / s, ds / area
    velocity = 0.5 * (1 + lead) + lever * opening
    bend = lever * (dds - opening**2 * (far - near)) - 2 * b2_c2 * stretch**2
    return Motion(position, velocity, bend / area - lead * stretch)


def _four_bar_error(
    phi: float, a: float, b: float, c: float, d: float, diagonal: float, unit: float
) -> DesignError:
    """Why one pose fails, and what would work. The lengths are in `unit`s."""

    def crank_angle(span: float) -> float:
        return np.arccos(np.clip((a**2 + d**2 - span**2) / (2 * a * d), -1, 1))

    least, most, folded, stretched = abs(d - a), d + a, abs(b - c), b + c
    spans = {"gap": diagonal * unit, "reach": stretched * unit, "fold": folded * unit}
    if diagonal > stretched:
        cause = phrase(
            "the crank pin is {gap:.6g} mm from the rocker's pivot, and coupler and "
            "rocker reach only {reach:.10g} mm."
        )
    elif folded > _ROUNDING:
        cause = phrase(
            "the crank pin is {gap:.6g} mm from the rocker's pivot, and coupler and "
            "rocker fold no shorter than {fold:.10g} mm."
        )
    else:
        cause = phrase(
            "the crank pin is {gap:.6g} mm from the rocker's pivot, and there the rocker "
            "could point anywhere."
        )

    low, high = crank_angle(folded), crank_angle(stretched)
    limits = {"least": least * unit, "most": most * unit}
    if least > stretched + _ROUNDING:
        cure = tr(
            "No crank angle works: coupler + rocker must be at least {least:.10g} mm, "
            "and {most:.10g} mm for a full turn.",
            **limits,
        )
    elif most < folded - _ROUNDING:
        cure = tr(
            "No crank angle works: coupler and rocker may differ by at most {most:.10g} "
            "mm, and by {least:.10g} mm for a full turn.",
            **limits,
        )
    elif most <= stretched + _ROUNDING:
        cure = _working(low, 2 * np.pi - low)
    elif least >= folded - _ROUNDING:
        cure = _working(-high, high)
    else:
        cure = _working(low, high, -high, -low)
    if least < _ROUNDING and folded <= _ROUNDING:
        start, end = (0, 360) if most <= stretched + _ROUNDING else np.degrees([-high, high])
        cure = Message(
            "open-range",
            "It works at crank angles from {a:.2f}° to {b:.2f}°, except at whole turns.",
            a=start, b=end,
        )  # fmt: skip
    return refusal(
        "four-bar-assembly",
        "the four-bar with crank {a:.10g} mm, coupler {b:.10g} mm, rocker {c:.10g} mm and "
        "frame {d:.10g} mm cannot assemble at a crank angle of {angle:.2f}°: {cause} {cure}",
        a=a * unit, b=b * unit, c=c * unit, d=d * unit, angle=phi * 180 / np.pi,
        cause=tr(cause, **spans), cure=cure,
    )  # fmt: skip


def slider_crank(
    angle: ArrayLike, *, crank: ArrayLike, rod: ArrayLike, offset: ArrayLike = 0.0
) -> Motion:
    """The slider's x, on the +x side of the crank pin, for a crank at `angle` from +x.

    The crank's pivot is the origin, and the slider's guide is the line y = offset.
    """
    phi, e = finite("angle", angle), finite("offset", offset)
    r, l = positive("crank", crank), positive("rod", rod)
    common_shape(angle=phi, crank=r, rod=l, offset=e)
    _check_ratio(r, l)
    sin, versine = _sin_versine(phi)
    with _no_overflow():
        rounding = _ROUNDING * np.maximum(r, l)
        turns_freely = l - abs(e) > r + rounding
        free = np.ones(())
        if not turns_freely.all():
            slack = l - abs(r * sin - e)
            if (bad := slack < -rounding).any():
                raise _slider_crank_error(*_first(bad, phi, r, l, e, rounding))
            free = free * (slack > rounding)
        motion = _in_blocks(_slider, sin, 1 - versine, free, r, l, e)
    return motion if turns_freely.all() else without_nan(*motion)


def _slider(sin: Array, cos: Array, free: Array, r: Array, l: Array, e: Array) -> Motion:
    """The crank pin's x, plus the rod's run. `free` is 1, or 0 at a toggle."""
    x, y = r * cos, r * sin
    rise = (y - e) / l  # the sine of the rod's slope
    run = free * np.sqrt(np.abs(1 - rise**2))  # and its cosine
    swing = x / run  # the rod's length times its rate of turning
    return Motion(x + l * run, -y - rise * swing, (rise * y - swing * (swing / l)) / run - x)


def _slider_crank_error(phi: float, r: float, l: float, e: float, rounding: float) -> DesignError:
    """Why one pose fails, and what would work."""
    low, high = np.arcsin(np.clip([e - l, e + l], -r, r) / r)
    if abs(e) - r > l + rounding:
        cure = tr("No crank angle works: the rod must be at least {mm:.10g} mm.", mm=abs(e) - r)
    elif r - e <= l + rounding:
        cure = _working(low, np.pi - low)
    elif r + e <= l + rounding:
        cure = _working(-np.pi - high, high)
    else:
        cure = _working(low, high, np.pi - high, np.pi - low)
    return refusal(
        "slider-crank-assembly",
        "the slider-crank with crank {r:.10g} mm, rod {l:.10g} mm and offset {e:.10g} mm cannot "
        "assemble at a crank angle of {angle:.2f}°: the crank pin is {gap:.6g} mm from the guide, "
        "and the rod cannot reach it. {cure} A full turn needs a rod of {least:.10g} mm or more.",
        r=r, l=l, e=e, angle=phi * 180 / np.pi, gap=abs(r * np.sin(phi) - e), cure=cure,
        least=r + abs(e),
    )  # fmt: skip


def geneva(angle: ArrayLike, *, slots: ArrayLike) -> Motion:
    """The wheel's angle, growing from 0 by 2π/slots with each turn of the driver.

    The pin enters a slot at angle 0 and leaves it at π − 2π/slots; then the wheel dwells.
    The acceleration jumps at both instants, and is given there as it is in the slot.
    """
    phi, z = finite("angle", angle), finite("slots", slots)
    common_shape(angle=phi, slots=z)
    if (bad := (z < 3) | (z % 1 != 0)).any():
        raise refusal(
            "geneva-slots",
            "slots must be a whole number, 3 or more, not {slots:.15g}: the pin of a "
            "Geneva drive must enter and leave along a slot",
            slots=z[bad][0],
        )
    return _in_blocks(_wheel, *np.divmod(phi, 2 * np.pi), 2 * np.pi / z)


def _wheel(turns: Array, phase: Array, step: Array) -> Motion:
    """The pin's direction from the wheel's centre, measured from where it entered."""
    ratio = np.tan(step / 2)  # the driver's radius over the wheel's
    sin, versine = _sin_versine(phase)
    along, across = 1 - ratio * sin, ratio * versine
    square = along**2 + across**2
    engaged = phase <= np.pi - step + _ROUNDING
    return Motion(
        turns * step + np.where(engaged, np.arctan2(across, along), step),
        np.where(engaged, ratio * (sin - across) / square, 0.0)[()],
        np.where(engaged, ratio * (along - versine) / square**2, 0.0)[()],
    )


class GenevaSizes(NamedTuple):
    """`tip` runs from the wheel's axis to the entering pin. `pin` is an assumed radius."""

    slots: int
    centres: float
    arm: float
    tip: float
    pin: float

    @classmethod
    def of(cls, slots: int, tip: float) -> Self:
        centres = tip / np.cos(np.pi / slots)
        arm = centres * np.sin(np.pi / slots)
        return cls(slots, centres, arm, tip, min(0.11 * arm, (centres - arm) / 3))

    def named(self) -> dict[str, float]:
        """The sizes that a workshop asks for."""
        return {
            "driver_arm": float(self.arm),
            "wheel_radius": float(self.tip),
            "slot_depth": float(self.tip - self.centres + self.arm + self.pin),
            "slot_width": float(2 * self.pin),
            "lock_radius": float(self.arm - LIP * self.pin),
        }

    def wheel(self) -> NDArray[np.complex128]:
        """The wheel's outline as x + iy, with a slot along +x and no clearance."""
        step, lock = 2 * np.pi / self.slots, self.arm - LIP * self.pin
        root = np.exp(1j * np.linspace(1.5 * np.pi, 0.5 * np.pi, 61))
        hollow = np.exp(1j * np.linspace(-0.5 * np.pi, step - 1.5 * np.pi, 181))
        slot = np.r_[self.tip - 1j * self.pin, self.centres - self.arm + self.pin * root]
        land = np.r_[1j * self.pin, 1j * self.arm + lock * hollow] + self.tip
        turns = np.exp(1j * step * np.arange(self.slots))
        return np.outer(turns, np.r_[slot, land]).ravel()


def _sin_versine(angle: Array) -> tuple[Array, Array]:
    """sin and 1 − cos from one tangent: faster than two calls, and exact near 0."""
    t = np.tan(angle / 2)
    sin = 2 * t / (1 + t**2)
    return sin, t * sin


def _in_blocks(formula: Callable[..., Motion], *arrays: Array) -> Motion:
    """`formula(*arrays)`, a few rows at a time. A large sweep needs no large workspace."""
    shape = np.broadcast(*arrays).shape
    if prod(shape) <= _BLOCK:
        return formula(*arrays)
    axis = next(i for i, length in enumerate(shape) if length > 1) - len(shape)
    rows = max(1, _BLOCK * shape[axis] // prod(shape))
    cut = [x.ndim >= -axis and x.shape[axis] > 1 for x in arrays]
    whole = Motion(np.empty(shape), np.empty(shape), np.empty(shape))
    for start in range(0, shape[axis], rows):
        block: Any = (..., slice(start, start + rows), *[slice(None)] * (-axis - 1))
        parts = formula(*(x[block] if cut[i] else x for i, x in enumerate(arrays)))
        whole.position[block], whole.velocity[block], whole.acceleration[block] = parts
    return whole


def _check_ratio(long: Array, short: Array) -> None:
    if (bad := long / _MOST_RATIO > short).any():
        big, small = _first(bad, long, short)
        raise refusal(
            "link-ratio",
            "a link of {small:g} mm is lost in rounding beside one of {big:g} mm: "
            "keep their ratio under {most:g}",
            small=small, big=big, most=_MOST_RATIO,
        )  # fmt: skip


@contextmanager
def _no_overflow() -> Iterator[None]:
    """Let a toggle divide by zero, but let no other rate be infinite."""
    try:
        with np.errstate(over="raise", divide="ignore", invalid="ignore"):
            yield
    except FloatingPointError:
        raise refusal(
            "link-overflow",
            "the lengths are too large for floating point: keep them under 1e250 mm",
        ) from None


def _first(where: ArrayLike, *arrays: Array) -> list[float]:
    """Each array's value at the first place where `where` is true."""
    at = np.argmax(where)
    return [float(np.broadcast_to(x, np.shape(where)).flat[at]) for x in arrays]


def _working(*ends: float) -> str:
    """One range of crank angles, or two, from their ends."""
    degrees = dict(zip("abcd", np.degrees(ends), strict=False))
    if len(ends) == 2:
        return Message(
            "one-range", "It works at crank angles from {a:.2f}° to {b:.2f}°.", **degrees
        )
    return Message(
        "two-ranges",
        "It works at crank angles from {a:.2f}° to {b:.2f}° and from {c:.2f}° to {d:.2f}°.",
        **degrees,
    )
