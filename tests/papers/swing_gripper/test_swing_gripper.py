"""The swing gripper's cycle and ringing."""

import json
import re
from itertools import pairwise, product
from math import pi, radians

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from pressmech import DesignError, laws, load
from pressmech.machines.swing_gripper import SwingGripper, cycle
from pressmech_kit.papers.swing_gripper import drawings as figures
from pressmech_kit.papers.swing_gripper.formulas import half_rise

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
            "hand_over_speed_error_percent": 0.961212,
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
    assert refusal.value.id == "gripper-no-dwell"
    assert refusal.value.values == pytest.approx(
        {"needed": 426.15, "ratio": 1.25, "limit": 38.01}, abs=0.005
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
    ("warning", "key", "quiet", "warned", "others"),
    [
        ("transfer-angle", "transfer_angle_deg", 45, 45.1, {"radius_ratio": 0.75}),
        ("radius-ratio", "radius_ratio", 0.75, 0.74, {}),
        ("radius-ratio", "radius_ratio", 1.25, 1.26, {}),
        ("run-up-law", "run_up_law", "modified-sine", "harmonic", {}),
        ("run-out-law", "run_out_law", "parabola-2", "modified-sine", {}),
        ("short-dwell", "transfer_angle_deg", 44.2, 44.25, {}),
        ("not-settled", "closing_deg", 94, 95, {"tolerance_mm": 1}),
        ("acceleration", "sheets_per_hour", 26000, 26100, {}),
        ("pressure-angle", "sector_ratio", 1.12, 1.08, {}),
        ("sector-ratio", "sector_ratio", 6, 6.1, {}),
        ("cam-hits-pivot", "sector_ratio", 1.6, 1.4, {}),
        ("cam-hits-arm", "arm_radius_mm", 77, 76, {}),
        ("roller-hits-pivot", "roller_radius_mm", 59, 70, {"rocker_mm": 60}),
        ("small-cam", "cam_base_radius_mm", 80, 2, {"roller_radius_mm": 80}),
        ("bore", "cam_bore_mm", 124, 125, {}),
        ("loads-missing", "spring_preload_n", 900, None, {"arm_inertia_kg_m2": 0.1}),
        ("roller-jumps", "spring_preload_n", 1024, 1023, {"arm_inertia_kg_m2": 0.1}),
    ],
)
def test_a_warning_begins_at_its_limit(warning, key, quiet, warned, others):
    def found(value):
        return {x.id: x for x in EXAMPLE.replace(**{key: value}, **others).warnings()}

    assert f"gripper-{warning}" not in found(quiet)
    assert "{" not in found(warned)[f"gripper-{warning}"]


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("transfer_angle_deg", 0.61, "34.95"),
        ("sheets_per_hour", 10.000, "10000"),
        ("arm_radius_mm", 0.18, "180"),
        ("arm_inertia_kg_m2", 100000, "0.1"),
    ],
)
def test_a_wrong_unit_is_named(key, typed, meant):
    warning = EXAMPLE.replace(**{key: typed}).warnings()[0]
    assert (warning.id, warning.values["key"]) == ("unusual-value", key)
    assert meant in warning


def test_the_edges_of_the_papers_ranges_raise_no_warning():
    assert EXAMPLE.replace(transfer_angle_deg=45, radius_ratio=0.75).warnings() == []
    slow = EXAMPLE.replace(transfer_angle_deg=28, radius_ratio=1.25)
    assert slow.warnings() == []


sizes = st.floats(-3, 6).map(lambda power: 10**power)


@settings(quick, max_examples=40)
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
        loads = {
            "arm_inertia_kg_m2": 0.1,
            "spring_preload_n": 900,
            "roller_width_mm": 9,
        }
        machine = EXAMPLE.replace(run_up_law=law, **(loads | changes))
    except DesignError as error:
        assert error.id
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


@pytest.mark.parametrize(("angle", "i"), [(0.61, 1), (120, 0.1), (5, 8)])
def test_odd_designs_are_drawn_and_the_scheme_shows_no_number(angle, i):
    machine = EXAMPLE.replace(transfer_angle_deg=angle, radius_ratio=i)
    (ax,) = figures.scheme(machine).axes
    assert not any(re.search(r"(?<!_)\d", text.get_text()) for text in ax.texts)
    arm = figures.plots(machine).axes[0].lines[-1].get_ydata()
    assert arm.max() == pytest.approx(machine.summary()["swing_deg"])


def test_the_scheme_with_values_gives_both_radii_and_both_angles():
    (ax,) = figures.scheme(EXAMPLE.replace(radius_ratio=0.9), values=True).axes
    numbers = re.findall(
        r"(?<![_\d])\d[\d.]*", " ".join(x.get_text() for x in ax.texts)
    )
    assert sorted(map(float, numbers)) == [35, 42.62, 180, 200]


@pytest.mark.parametrize("name", laws.names())
def test_a_live_figures_law_is_the_cores(name):
    k, times = sp.Symbol("k", real=True), np.linspace(0, 0.5, 41)
    rise = sp.lambdify(k, half_rise(name, k))(times)
    assert rise == pytest.approx(laws.get(name)(times).position, abs=1e-12)
