"""The swing gripper's cycle and ringing."""

import json
import re
from itertools import pairwise, product
from math import pi, radians

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from pressmech import DesignError, laws, load
from pressmech.machines.swing_gripper import SwingGripper, cycle
from pressmech_kit.papers.swing_gripper import assignment as course
from pressmech_kit.papers.swing_gripper import drawings as figures

EXAMPLE = SwingGripper(
    transfer_angle_deg=35, radius_ratio=1, run_up_law="poly-345", run_out_law="harmonic"
)
PAIR = {"run_up_law": laws.get("cycloidal"), "run_out_law": laws.get("parabola-3")}
quick = settings(max_examples=25)
any_law = st.sampled_from(laws.names())


@st.composite
def cycles(draw):
    up, out = laws.get(draw(any_law)), laws.get(draw(any_law))
    transfer, i = draw(st.floats(0.2, 0.8)), draw(st.floats(0.5, 1.3))
    try:
        return cycle(transfer, radius_ratio=i, run_up_law=up, run_out_law=out), i
    except DesignError:
        reject()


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
    transfer, ratio = np.array([0.4, 0.5, 0.6]), np.array([0.8, 1.1])
    angle, nu = np.linspace(0, 7, 11), np.array([9.0, 14.0, 20.0, 31.0])
    sweep = cycle(transfer[:, None, None], radius_ratio=ratio[:, None], **PAIR)
    motion, ringing = np.array(sweep.motion(angle)), sweep.ringing(nu, 0.04)
    for (m, one), (n, i) in product(enumerate(transfer), enumerate(ratio)):
        single = cycle(one, radius_ratio=i, **PAIR)
        assert motion[:, m, n] == pytest.approx(np.array(single.motion(angle)))
        assert ringing[m, n] == pytest.approx([single.ringing(x, 0.04) for x in nu])
    with pytest.raises(DesignError, match=r"ratio of 1\.1, .* below 44\.25°"):
        cycle(np.array([[0.5], [0.9]]), radius_ratio=ratio, **PAIR)


def test_a_very_stiff_arm_rings_by_its_last_jump_in_jerk():
    jerk = 60 * 2 * radians(35) / radians(2 * 65.625) ** 3
    assert EXAMPLE.cycle.ringing(300, 0.05) * 300**3 == pytest.approx(jerk, rel=0.01)


def test_the_least_dwell_is_the_settling_and_the_closing():
    residual = EXAMPLE.summary()["residual_mm"]
    for tolerance, settling in [(2 * residual, 0), (residual / np.e**3, 3 / 1.08)]:
        machine = EXAMPLE.replace(tolerance_mm=tolerance, closing_deg=7)
        assert machine.summary()["least_dwell_deg"] == pytest.approx(
            7 + np.degrees(settling)
        )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: cycle(35, radius_ratio=1, **PAIR),
            r"^transfer_angle is in radians, and 35 is more than half a turn\. Convert degrees with numpy\.radians$",
        ),
        (lambda: cycle(0, radius_ratio=1, **PAIR), "^transfer_angle must be greater"),
        (lambda: cycle(0.6, radius_ratio=[1, np.nan], **PAIR), "^radius_ratio must"),
        (lambda: EXAMPLE.cycle.motion(np.inf), "^angle must be a finite"),
        (lambda: EXAMPLE.cycle.ringing(0, 0.1), "^frequency_ratio must be greater"),
        (lambda: EXAMPLE.cycle.ringing(20, 0), "^damping_ratio must be greater"),
        (
            lambda: EXAMPLE.cycle.ringing(20, 1),
            "^damping_ratio must be below 1, or the arm cannot ring$",
        ),
    ],
)
def test_a_bad_argument_is_named(call, words):
    with pytest.raises(DesignError, match=words):
        call()


def test_no_dwell_is_refused_with_the_angle_that_works():
    with pytest.raises(DesignError) as refusal:
        EXAMPLE.replace(transfer_angle_deg=45, radius_ratio=1.25)
    assert str(refusal.value) == (
        "the arm has no dwell: its two strokes need 426.15° of the cylinder's 360°. With "
        "these laws and a radius ratio of 1.25, the transfer angle must be below 38.01°"
        ". Lower transfer_angle_deg or radius_ratio."
    )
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
    ("changes", "warning"),
    [
        (
            {"transfer_angle_deg": 1.57},
            "transfer_angle_deg = 1.57 looks like radians. The key takes degrees: did you mean 89.95?",
        ),
        (
            {"transfer_angle_deg": 45.1, "radius_ratio": 0.75},
            "The transfer angle, 45.1°, is above the paper's 45°.",
        ),
        (
            {"radius_ratio": 0.74},
            "The radius ratio, 0.74, is outside the paper's range of 0.75 to 1.25.",
        ),
        (
            {"radius_ratio": 1.26},
            "The radius ratio, 1.26, is outside the paper's range of 0.75 to 1.25.",
        ),
        (
            {"run_up_law": "harmonic"},
            "The run-up law, harmonic, starts and ends with a step in acceleration. The paper takes this law from its Table 1.",
        ),
        (
            {"run_out_law": "modified-sine"},
            "The run-out law, modified-sine, lets the acceleration fall to zero as the arm turns back. The paper takes this law from its Table 2.",
        ),
        (
            {"transfer_angle_deg": 44.25},
            "The dwell, 24.76°, is below the 25° to 80° that the paper cites.",
        ),
        (
            {"tolerance_mm": 1, "closing_deg": 95},
            "The dwell, 94.84°, is shorter than the 95.00° in which an arm of 60 Hz settles and closes its grippers at 10000 sheets an hour. Check natural_frequency_hz and sheets_per_hour against your machine.",
        ),
        (
            {"sector_ratio": 1},
            "The cam's pressure angle reaches 47.88°, above 45°. Raise cam_base_radius_mm, or leave sector_ratio and cam_centres_mm out.",
        ),
        (
            {"sector_ratio": 6.5},
            "The gear sector multiplies every error of the cam by 6.5. A larger cam_base_radius_mm or a shorter rocker_mm allows a lower ratio.",
        ),
        (
            {"sector_ratio": 1},
            "The cam sweeps over the rocker's pivot. Lengthen rocker_mm.",
        ),
    ],
)
def test_warnings(changes, warning):
    assert warning in EXAMPLE.replace(**changes).warnings()


@pytest.mark.parametrize(
    ("key", "quiet", "warned", "words"),
    [
        ("transfer_angle_deg", 1.58, 1.57, "radians"),
        ("transfer_angle_deg", 44.2, 44.25, "below the 25°"),
        ("sector_ratio", 1.12, 1.08, "above 45°"),
        ("sector_ratio", 6, 6.1, "every error"),
        ("sector_ratio", 1.6, 1.4, "sweeps"),
    ],
)
def test_a_warning_begins_at_its_limit(key, quiet, warned, words):
    assert words not in " ".join(EXAMPLE.replace(**{key: quiet}).warnings())
    assert words in " ".join(EXAMPLE.replace(**{key: warned}).warnings())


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


@pytest.mark.parametrize(("angle", "i"), [(0.61, 1), (120, 0.1), (5, 8)])
def test_odd_designs_are_drawn_and_the_scheme_shows_no_number(angle, i):
    machine = EXAMPLE.replace(transfer_angle_deg=angle, radius_ratio=i)
    (ax,) = figures.scheme(machine).axes
    assert not any(re.search(r"(?<!_)\d", text.get_text()) for text in ax.texts)
    arm = figures.plots(machine).axes[0].lines[-1].get_ydata()
    assert arm.max() == pytest.approx(machine.summary()["swing_deg"])
