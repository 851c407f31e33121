"""The swing gripper's cycle and ringing."""

import json
from itertools import pairwise, product
from math import cos, pi, radians, sin

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pressmech import DesignError, laws, load
from pressmech.course import swing_gripper as course
from pressmech.machines.swing_gripper import (
    SwingGripper,
    cycle,
    cycle_factor,
    settling_angle,
)
from scipy.integrate import solve_ivp

EXAMPLE = SwingGripper(
    transfer_angle_deg=35, radius_ratio=1, run_up_law="poly-345", run_out_law="harmonic"
)
quick = settings(max_examples=25, derandomize=True, deadline=None, database=None)
any_law = st.sampled_from(laws.names())


@st.composite
def cycles(draw):
    up, out = laws.get(draw(any_law)), laws.get(draw(any_law))
    transfer, i = draw(st.floats(0.2, 0.8)), draw(st.floats(0.5, 1.3))
    assume(i * transfer * cycle_factor(up, out) < 3.1)
    return cycle(transfer, radius_ratio=i, run_up_law=up, run_out_law=out), i


def test_the_bundled_machine():
    machine = load("swing-gripper")
    assert machine.warnings() == []
    assert machine.summary() == EXAMPLE.summary()
    assert list(machine.summary()) == list(machine.RESULTS)
    assert machine.summary() == pytest.approx(
        {
            "dwell_deg": 94.8406,
            "swing_deg": 77.6247,
            "overrun_deg": 42.6247,
            "run_up_deg": 65.625,
            "run_out_deg": 66.9547,
            "cycle_factor": 3.78799,
            "peak_acceleration_invariant": 1.34419,
            "peak_acceleration_m_s2": 73.7036,
            "residual_mm": 0.116022,
            "least_dwell_deg": 64.6566,
            "sector_ratio": 3,
            "cam_centres_mm": 187.744,
            "max_pressure_angle_deg": 20.4287,
            "nose_radius_mm": 100,
        },
        rel=1e-5,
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


@quick
@given(cycles())
def test_the_motion_is_smooth_periodic_and_matches_its_derivatives(drawn):
    phases, i = drawn
    angle, h = np.linspace(0.0123, 2 * pi, 300, endpoint=False), 1e-7
    here, ahead, behind = (phases.motion(angle + step) for step in (0, h, -h))
    slope = (np.array(ahead) - behind) / (2 * h)
    assert slope[:2] == pytest.approx(np.array(here[1:]), abs=1e-5)
    assert np.array(phases.motion(angle - 4 * pi)) == pytest.approx(
        np.array(here), abs=1e-9
    )
    joins = np.array(phases.joins)
    jump = np.array(phases.motion(joins + 1e-9)) - phases.motion(joins - 1e-9)
    assert np.abs(jump[:2]).max() < 1e-6
    assert phases.motion(phases.run_up)[:2] == pytest.approx(
        (float(phases.transfer), 1 / i)
    )
    for start, end in pairwise(joins):
        inside = phases.motion(np.linspace(start + 1e-9, end - 1e-9, 500))
        peak = np.abs(inside.acceleration).max()
        assert peak == pytest.approx(phases.peak_acceleration, rel=1e-4)


def test_a_broadcast_equals_a_loop():
    pair = {"run_up_law": laws.get("cycloidal"), "run_out_law": laws.get("parabola-3")}
    transfer, ratio = np.array([0.4, 0.5, 0.6]), np.array([0.8, 1.1])
    angle, nu = np.linspace(0, 7, 11), np.array([9.0, 14.0, 20.0, 31.0])
    sweep = cycle(transfer[:, None, None], radius_ratio=ratio[:, None], **pair)
    motion, ringing = np.array(sweep.motion(angle)), sweep.ringing(nu, 0.04)
    for (m, one), (n, i) in product(enumerate(transfer), enumerate(ratio)):
        single = cycle(one, radius_ratio=i, **pair)
        assert motion[:, m, n] == pytest.approx(np.array(single.motion(angle)))
        assert ringing[m, n] == pytest.approx([single.ringing(x, 0.04) for x in nu])
    with pytest.raises(DesignError, match=r"ratio of 1\.1, .* below 44\.25°"):
        cycle(np.array([[0.5], [0.9]]), radius_ratio=ratio, **pair)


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


def test_a_very_stiff_arm_rings_by_its_last_jump_in_jerk():
    jerk = 60 * 2 * radians(35) / radians(2 * 65.625) ** 3
    assert EXAMPLE.cycle.ringing(300, 0.05) * 300**3 == pytest.approx(jerk, rel=0.01)


def test_settling():
    arm = {"tolerance": 0.05, "frequency_ratio": 20, "damping_ratio": 0.1}
    angle = settling_angle([0, 0.04, 0.05 * np.e**3], **arm)
    assert angle == pytest.approx([0, 0, 1.5])
    with pytest.raises(DesignError, match="below 1"):
        EXAMPLE.cycle.ringing(20, 1)


def test_no_dwell_is_refused_with_the_angle_that_works():
    with pytest.raises(DesignError, match=r"no dwell.* need 426\.15°.* below 38\.01°"):
        EXAMPLE.replace(transfer_angle_deg=45, radius_ratio=1.25)
    last = EXAMPLE.replace(transfer_angle_deg=38.01, radius_ratio=1.25)
    assert 0 < last.summary()["dwell_deg"] < 0.1


def test_a_code_is_read_in_its_own_table():
    machine = EXAMPLE.replace(run_up_law="СП4", run_out_law="СП4")
    assert (machine.run_up_law, machine.run_out_law) == (
        "symmetric-parabola-4",
        "parabola-4",
    )
    assert machine.summary()["dwell_deg"] == pytest.approx(80)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"transfer_angle_deg": 0.61}, "looks like radians"),
        ({"transfer_angle_deg": 46, "radius_ratio": 0.75}, "above the paper's 45°"),
        ({"radius_ratio": 0.7}, "outside the paper's range"),
        ({"radius_ratio": 1.3, "transfer_angle_deg": 25}, "outside the paper's range"),
        ({"run_up_law": "harmonic"}, "step in acceleration"),
        ({"run_out_law": "modified-sine"}, "from its Table 2"),
        ({"transfer_angle_deg": 45}, "19.08°, is below the 25°"),
        ({"natural_frequency_hz": 40}, "settles and closes"),
        ({"sector_ratio": 1}, "47.88°, above 45°"),
        ({"sector_ratio": 7}, "multiplies every error"),
        ({"cam_base_radius_mm": 400, "rocker_mm": 40, "roller_radius_mm": 5}, "sweeps"),
    ],
)
def test_warnings(changes, words):
    assert any(words in line for line in EXAMPLE.replace(**changes).warnings())


def test_the_edges_of_the_papers_ranges_raise_no_warning():
    assert EXAMPLE.replace(transfer_angle_deg=45, radius_ratio=0.75).warnings() == []
    slow = EXAMPLE.replace(transfer_angle_deg=28, radius_ratio=1.25)
    assert slow.warnings() == []


sizes = st.floats(-3, 6).map(lambda power: 10**power)


@settings(quick, max_examples=80)
@given(
    st.dictionaries(
        st.sampled_from([key.name for key in SwingGripper.keys() if key.type is float]),
        sizes,
        max_size=3,
    ),
    any_law,
)
def test_any_input_gives_finite_results_or_a_design_error(changes, law):
    try:
        machine = EXAMPLE.replace(run_up_law=law, **changes)
    except DesignError as error:
        assert "nan" not in str(error)
        return
    json.dumps(machine.summary(), allow_nan=False)
    assert np.isfinite(np.array(list(machine.curves().values()))).all()


def test_scaling_all_lengths_scales_the_results():
    lengths = [key.name for key in EXAMPLE.keys() if key.unit == "mm" and key.default]
    large = EXAMPLE.replace(**{name: 2.5 * getattr(EXAMPLE, name) for name in lengths})
    for name, value in EXAMPLE.summary().items():
        factor = 2.5 if name.endswith(("_mm", "_m_s2")) else 1
        assert large.summary()[name] == pytest.approx(factor * value)


def test_curves_carry_the_summary():
    curves, result = EXAMPLE.curves(), EXAMPLE.summary()
    assert curves["cylinder_angle_deg"][[0, 1, -1]] == pytest.approx([0, 0.5, 360])
    peaks = {name: np.abs(column).max() for name, column in curves.items()}
    assert peaks["arm_angle_deg"] == pytest.approx(result["swing_deg"], rel=1e-4)
    assert peaks["velocity_invariant"] == pytest.approx(1, rel=1e-4)
    assert peaks["acceleration_invariant"] == pytest.approx(1.34419, rel=1e-4)
    assert peaks["pressure_angle_deg"] == pytest.approx(20.4287, rel=1e-4)
    assert 3 * np.ptp(curves["rocker_angle_deg"]) == pytest.approx(77.6247, rel=1e-4)
    assert np.hypot(curves["cam_x_mm"], curves["cam_y_mm"]).min() == pytest.approx(100)


def test_an_assignments_workings_give_its_answers():
    machine = EXAMPLE.replace(radius_ratio=1.1, sheets_per_hour=7500, arm_radius_mm=200)
    assert course.suitable(machine)
    assert not course.suitable(EXAMPLE)
    steps = course.problem(machine).steps
    for step in steps:
        arithmetic = step.working.replace(", so", "=").split("=")[-1]
        python = arithmetic.translate(
            str.maketrans({"×": "*", "−": "-", "²": "**2", "°": ""})
        )
        assert eval(python) == pytest.approx(step.value, rel=2e-4), step.key
    values = {step.key: step.value for step in steps}
    redesigned = machine.replace(transfer_angle_deg=values["new_transfer_angle_deg"])
    assert redesigned.summary()["dwell_deg"] == pytest.approx(100)
    for name in values.keys() & machine.summary().keys():
        assert values[name] == machine.summary()[name]
