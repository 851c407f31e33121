"""The swing gripper's cycle and ringing, found again by integrating step by step."""

from itertools import product
from math import cos, pi, radians, sin

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from pressmech.machines.swing_gripper import SwingGripper

EXAMPLE = SwingGripper(
    transfer_angle_deg=35, radius_ratio=1, run_up_law="poly-345", run_out_law="harmonic"
)

# The second witness knows only the shapes of the acceleration diagrams, each with a peak
# of 1, over one section (0 ≤ x ≤ 1). It uses no B, no C and no equation of the paper.
RUN_UP = {
    "poly-4567": lambda x: x**2 * (2 - x) ** 2 * (1 - x) * 25 * 5**0.5 / 16,
    "cycloidal": lambda x: sin(pi * x),
    "poly-345": lambda x: x * (2 - x) * (1 - x) * 3 * 3**0.5 / 2,
    "symmetric-parabola-2": lambda x: 1 - (2 * x - 1) ** 2,
    "symmetric-parabola-4": lambda x: 1 - (2 * x - 1) ** 4,
}
RUN_OUT = {"harmonic": lambda x: cos(pi / 2 * (1 - x))} | {
    f"parabola-{n}": lambda x, n=n: 1 - (1 - x) ** n for n in range(2, 7)
}


def integrate(acceleration, span, state):
    def slope(angle, y):
        return y[1], acceleration(angle / span)

    run = solve_ivp(slope, (0, span), state, method="DOP853", rtol=1e-11, atol=1e-12)
    return run.y[:, -1]


@pytest.mark.parametrize(("up", "out"), list(product(RUN_UP, RUN_OUT)))
def test_integrated_accelerations_bring_the_arm_home_and_to_rest(up, out):
    machine = EXAMPLE.replace(run_up_law=up, run_out_law=out, radius_ratio=0.9)
    result = machine.summary()
    peak = result["peak_acceleration_invariant"]
    first, second = radians(result["run_up_deg"]), radians(result["run_out_deg"])
    sections = [
        (lambda x: peak * RUN_UP[up](x), first, (radians(35), 1 / 0.9)),
        (lambda x: -peak * RUN_OUT[out](x), second, (radians(result["swing_deg"]), 0)),
        (lambda x: -peak * RUN_OUT[out](1 - x), second, (radians(35), -1 / 0.9)),
        (lambda x: peak * RUN_UP[up](1 - x), first, (0, 0)),
        (lambda x: 0, radians(result["dwell_deg"]), (0, 0)),
    ]
    state, clock = (0, 0), 0
    for shape, span, wanted in sections:
        part = integrate(lambda x, shape=shape: shape(0.4 * x), 0.4 * span, state)
        assert machine.cycle.motion(clock + 0.4 * span) == pytest.approx(
            (*part, shape(0.4)), abs=1e-8
        )
        state, clock = integrate(shape, span, state), clock + span
        assert state == pytest.approx(wanted, abs=1e-8)
    assert clock == pytest.approx(2 * pi)


@pytest.mark.parametrize(
    ("up", "nu", "zeta"),
    [("poly-345", 21.6, 0.05), ("poly-4567", 6.0, 0.08), ("harmonic", 4.3, 0.3)],
)
def test_ringing_matches_an_arm_run_from_rest_until_it_repeats(up, nu, zeta):
    phases = EXAMPLE.replace(run_up_law=up).cycle
    end = float(phases.joins[4])
    steps = 3000
    grid = np.linspace(0, end, 2 * steps + 1)
    load_ = phases.motion(np.clip(grid, 1e-12, end - 1e-12)).acceleration
    # The trapezoid rule is linear, so each of its steps is one matrix.
    system = np.array([[0, 1], [-(nu**2), -2 * zeta * nu]])

    def stepper(h):
        solve = np.linalg.inv(np.eye(2) - h / 2 * system)
        return solve @ (np.eye(2) + h / 2 * system), -h * solve[:, 1]

    advance, push = stepper(end / steps)
    forced = np.zeros(2)
    for force in load_[1::2]:
        forced = advance @ forced + push * force
    turn = np.linalg.matrix_power(stepper(2 * pi / 2**16)[0], 2**16)
    state = np.zeros(2)
    for _ in range(30):
        state = turn @ state + forced
    twist, rate = state
    amplitude = np.hypot(
        twist, (rate + zeta * nu * twist) / (nu * (1 - zeta**2) ** 0.5)
    )
    assert phases.ringing(nu, zeta) == pytest.approx(amplitude, rel=1e-3)


@pytest.mark.parametrize(
    ("up", "i", "hertz", "zeta"),
    [
        ("poly-345", 1, 60, 0.05),
        ("harmonic", 0.8, 25, 0.1),
        ("modified-sine", 1.1, 40, 0.3),
    ],
)
def test_the_speed_error_matches_a_fourier_series(up, i, hertz, zeta):
    machine = EXAMPLE.replace(
        run_up_law=up, radius_ratio=i, natural_frequency_hz=hertz, damping_ratio=zeta
    )
    phases, nu = machine.cycle, machine.frequency_ratio
    shaft = phases.run_up + np.linspace(0, 2 * pi, 2**15, endpoint=False)
    waves = np.fft.rfft(phases.motion(shaft).position)
    n = np.arange(len(waves))
    arm = waves * (nu**2 + 2j * zeta * nu * n) / (nu**2 + 2j * zeta * nu * n - n**2)
    angle, speed = np.fft.irfft(arm)[0], np.fft.irfft(1j * n * arm)[0]
    error = machine.summary()["hand_over_speed_error_percent"]
    assert error == pytest.approx(100 * (i * speed - 1), rel=1e-3)
    assert phases.hand_over_twist(nu, zeta)[0] == pytest.approx(
        angle - radians(35), rel=1e-3
    )
