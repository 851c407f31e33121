"""The fan's claims. The paper has no dimensions, so they are tried on the book's fan."""

from typing import Any

import numpy as np

from pressmech.files import original
from pressmech.linkages import four_bar
from pressmech.machines.fan_delivery import FanDelivery

__all__: list[str] = []


def recompute() -> dict[str, Any]:
    fan = original("pog-168")
    assert isinstance(fan, FanDelivery)
    summary, end = fan.summary(), fan.leaving_angle
    speed = fan.fold(np.linspace(fan.sections()["be"][0], end)).velocity
    both = np.linspace(fan.step, end, 200)
    late = fan.pitch(np.linspace(np.mean(fan.sections()["ve"]), end))
    chain_spread = abs(fan.pitch(both, chain=True) / summary["pitch_mm"] - 1).max()
    gap = _crossing(fan, end - 0.01) - _crossing(fan, end - 0.01 - fan.step)
    return section_one(fan) | {
        "sliding-varies": np.ptp(speed) > 0.01 * speed.max(),
        "speed_ratio": speed.max() / speed.min(),
        "pitch": np.isclose(fan.pitch(end - 0.01), gap, atol=0.01),
        "growth": (np.diff(late) > 0).all()
        and np.isclose(late[-1], summary["max_pitch_mm"]),
        "chain": 100 * chain_spread < summary["pitch_growth_percent"] / 5,
        "chain_spread": 100 * chain_spread,
        "travel": np.ptp(fan.fold([0, end]).position),
    }


def _crossing(fan: FanDelivery, angle: float) -> float:
    """The x at which a blade, drawn point by point, passes through the stop."""
    blade = fan.blade_point(np.linspace(0, fan.blade_length, 2000)) * np.exp(1j * angle)
    stop = fan.fold_point(np.linspace(0, fan.leaving_angle, 2000))
    above = blade.imag - np.interp(blade.real, stop.real, stop.imag)
    at = np.argmax(above < 0)
    return float(np.interp(0, above[[at, at - 1]], blade.real[[at, at - 1]]))


def section_one(fan: FanDelivery) -> dict[str, Any]:
    """The four-bar against the core, and what the two misprints would do to it."""
    o1, _, o3 = fan.centres
    r, r3 = abs(o1), fan.stop_radius_mm
    frame, coupler, rocker = abs(o3) / r, fan.arc_a_radius_mm / r, r3 / r
    phi = np.linspace(*fan.sections()["ad"])
    theta = phi + np.angle(o1 / o3)
    swing = four_bar(theta, crank=1, coupler=coupler, rocker=rocker, frame=frame)
    x = o3.real + r3 * np.cos(swing.position + np.angle(o3))

    diagonal = abs(np.exp(1j * theta[0]) - frame)
    delta = np.angle((o1 - o3) / (fan.fold_point(0) - o3))
    printed = np.arccos(
        (coupler**2 - rocker**2 + diagonal**2) / (2 * rocker * diagonal)
    )
    misplaced = o3.real + r3 * np.cos(np.angle(o1 - o3) - printed)
    # With ψ as a bare arccosine, the crank's pin is always put above the frame.
    unsigned = o3.real + r3 * np.cos(
        abs(np.angle((o1 - o3) / o3)) + np.angle(o3) - delta
    )
    return {
        "first_theta": np.degrees(theta[0]),
        "sign_error": abs(unsigned - x[0]),
        "ratios": np.allclose(x, fan.fold(phi).position),
        "true_delta": np.degrees(delta),
        "printed_delta": np.degrees(printed),
        "x_error": abs(misplaced - x[0]),
        "frame_ratio": frame,
        "printed_cosine": (np.cos(theta[0]) - frame**2) / diagonal,
        # The least of (cos θ − λ₁²)² − Δ² is 2λ₁³ − 2λ₁² − 1, as the chapter shows.
        "frame_limit": np.roots([2, -2, 0, -1]).real.max(),
    }
