"""The folder's bundled numbers, refusals, warnings, properties and assignment."""

import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pressmech import DesignError, load
from pressmech.course import chopper_folder as course
from pressmech.machines.chopper_folder import (
    ChopperFolder,
    busy_fraction,
    clearing_radius,
    contact_angle,
    drawn_length,
    edge_travel,
    least_slot,
)
from pytest import approx

quick = settings(max_examples=30, derandomize=True, deadline=None, database=None)
designs = st.builds(
    ChopperFolder,
    cutoff_mm=st.floats(300, 1200),
    cutoff_per_diameter=st.floats(4, 9),
    roller_turns=st.integers(1, 5),
    cutoff_per_width=st.floats(1, 1.5),
    clearing_angle_deg=st.floats(25, 60),
    slot_margin_mm=st.integers(0, 30),
)


def test_the_2pok_84_has_every_result():
    assert load("2pok-84").summary() == approx(
        {
            "roller_diameter_mm": 80,
            "depth_mm": 49.14,
            "shaft_height_mm": 142.7766,
            "carrier_radius_mm": 95.9583,
            "clearing_radius_mm": 100.9583,
            "roller_axis_mm": 196.9166,
            "knife_length_mm": 313,
            "roller_speed_ratio": 0.920613,
            "k3": 0.323269,
            "k4": 0.526145,
            "gap_mm": -14.2753,
            "least_roller_turns": 2.16089,
            "contact_angle_deg": 42.6679,
            "traced_gap_mm": 6.88655,
            "knife_gap_mm": 89.0491,
        },
        rel=1e-5,
    )
    assert list(load("2pok-84").summary()) == list(ChopperFolder.RESULTS)


@pytest.mark.parametrize(
    ("name", "expected"),
    [("pok-75", (82.438, 18.5595, 36.3106)), ("dvr-62", (76.5997, 16.3832, 35.774))],
)
def test_the_other_two_machines_clear_by_both_models(name, expected):
    machine = load(name)
    keys = ("carrier_radius_mm", "gap_mm", "traced_gap_mm")
    assert [machine.summary()[key] for key in keys] == approx(expected, rel=1e-5)
    assert machine.warnings() == []


def test_the_cut_off_is_enough_and_the_rest_is_the_papers():
    assert ChopperFolder(cutoff_mm=420, name="ДВР-62") == load("dvr-62")


@pytest.mark.parametrize("cutoff", [200, 420, 610, 1260])
def test_both_carriers_are_linear_in_the_cut_off(cutoff):
    result = ChopperFolder(cutoff_mm=cutoff).summary()
    assert result["carrier_radius_mm"] == approx(12.071 + 0.15364 * cutoff, abs=2e-3)
    assert result["clearing_radius_mm"] == approx(17.071 + 0.15364 * cutoff, abs=2e-3)


def test_the_built_layout_is_the_papers_actual_one():
    layout = load("pok-75").layout()
    assert layout[:4] == approx((40, 45, 85, 125))
    assert (layout.lip, layout.drawn) == approx((15.5649, 47.6416), abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cutoff_mm": 0.458}, "before the rollers bite"),
        ({"cutoff_per_width": 5}, "91.6 mm wide, and must be over 95.28"),
        ({"clearing_angle_deg": 0.785}, "degrees, not radians"),
        ({"clearing_angle_deg": 61}, "at most 60"),
        ({"edge_gap_mm": 50}, "edge_gap_mm must be under 50,"),
        ({"built_carrier_mm": 45}, "built_carrier_mm must be over 45.00"),
        ({"clearance_mm": 135}, "built_carrier_mm must be over 90.00"),
        ({"roller_turns": 0}, "roller_turns"),
        ({"settle_fraction": 5}, "settle_fraction"),
    ],
)
def test_a_design_that_cannot_work_is_refused(changes, words):
    with pytest.raises(DesignError, match=words):
        load("pok-75").replace(**changes)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: edge_travel(math.nan, carrier=1), "angle"),
        (lambda: edge_travel(0, carrier=[1, -1]), "carrier"),
        (lambda: clearing_radius(40, clearance=10, angle=45), "radians"),
        (lambda: contact_angle(41, carrier=10), "stroke"),
        (lambda: least_slot(21, carrier=10), "below the table"),
        (lambda: drawn_length(51, lip=9, roller=40, table_gap=10), "axes"),
        (lambda: drawn_length(-1, lip=9, roller=40, table_gap=10), "axes"),
        (lambda: busy_fraction(9, diameter=8, turns=0, angle=1, settle=0), "turns"),
    ],
)
def test_the_functions_refuse_bad_input(call, words):
    with pytest.raises(DesignError, match=words):
        call()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"roller_turns": 1}, ["paper's model the sheets collide, by 111.7", "traced"]),
        ({"settle_fraction": 0.08}, ["paper's model the gap is only 4.8 mm"]),
        ({"overhang_mm": 92}, ["reaches the knife"]),
        ({"edge_gap_mm": 1}, ["strikes a roller"]),
        ({"roller_turns": 2.5}, ["whole number"]),
        ({"cutoff_mm": 611}, ["cutoff_mm = 611 is outside the paper's range, 420 to"]),
        ({"cutoff_per_diameter": 5.4}, ["5.5 to 6"]),
    ],
)
def test_a_doubtful_design_is_computed_with_a_warning(changes, words):
    warnings = load("pok-75").replace(**changes).warnings()
    assert len(warnings) == len(words)
    assert all(part in text for part, text in zip(words, warnings, strict=True))


@quick
@given(designs)
def test_the_clearing_radius_clears_and_the_papers_falls_short(machine):
    result, angle = machine.summary(), math.radians(machine.clearing_angle_deg)

    def height(carrier):
        bottom, now = edge_travel([0, angle], carrier=carrier).position
        return bottom - now - result["depth_mm"]

    assert height(result["clearing_radius_mm"]) == approx(10)
    assert height(result["carrier_radius_mm"]) == approx(10 * math.cos(angle))


@quick
@given(designs)
def test_the_gap_closes_at_the_least_roller_turns(machine):
    least = machine.summary()["least_roller_turns"]
    assert machine.replace(roller_turns=least).summary()["gap_mm"] == approx(
        0, abs=1e-9
    )


@quick
@given(designs, st.floats(0.1, 10))
def test_scaling_all_lengths_scales_the_results(machine, scale):
    lengths = {
        spec.name: getattr(machine, spec.name) * scale
        for spec in machine.keys()
        if spec.unit == "mm" and getattr(machine, spec.name) is not None
    }
    expected = {
        name: value * (scale if name.endswith("_mm") else 1)
        for name, value in machine.summary().items()
    }
    assert machine.replace(**lengths).summary() == approx(expected, abs=1e-4)


@quick
@given(designs)
def test_the_curves_are_continuous_and_their_rates_match_differences(machine):
    curves = machine.curves()
    angle = np.radians(curves["carrier_angle_deg"])
    names = ("height", "velocity_invariant", "acceleration_invariant")
    height, velocity, acceleration = (curves[f"edge_{name}_mm"] for name in names)
    near = 1e-4 * machine.layout().carrier
    assert np.allclose(np.gradient(height, angle)[1:-1], velocity[1:-1], atol=near)
    assert np.allclose(
        np.gradient(velocity, angle)[1:-1], acceleration[1:-1], atol=near
    )
    assert height.min() == approx(-machine.layout().depth)
    steps = np.diff(curves["sheet_on_table_mm"])
    assert steps.max() < 1e-9
    assert steps.min() > -0.01 * machine.cutoff_mm


def test_the_curves_show_the_traced_gap():
    machine = load("pok-75")
    curves = machine.curves()
    on_table, distance = curves["sheet_on_table_mm"], curves["next_sheet_distance_mm"]
    assert curves["carrier_angle_deg"][[0, 1, -1]] == approx([-90, -89.5, 270])
    assert (on_table[0], distance[0]) == approx((174.4097 - 15.5649, 229))
    gone = np.argmax(on_table == 0)
    assert distance[gone] <= machine.summary()["traced_gap_mm"] < distance[gone - 1]


@pytest.mark.parametrize(
    "function",
    [
        lambda x, y: edge_travel(x, carrier=y).velocity,
        lambda x, y: clearing_radius(x, clearance=y, angle=0.7),
        lambda x, y: contact_angle(x, carrier=y),
        lambda x, y: least_slot(x, carrier=y),
        lambda x, y: drawn_length(x, lip=y, roller=40, table_gap=10),
        lambda x, y: busy_fraction(x, diameter=y, turns=2, angle=0.7, settle=0.05),
    ],
)
def test_a_broadcast_equals_a_loop(function):
    row, column = np.array([2.0, 20, 45]), np.array([[30.0], [85]])
    loop = [[function(x, y) for x in row] for y in column[:, 0]]
    assert function(row, column) == approx(np.array(loop))


@settings(quick, max_examples=150)
@given(
    st.dictionaries(
        st.sampled_from([spec.name for spec in ChopperFolder.keys()]),
        st.one_of(st.floats(), st.floats(-9, 9).map(lambda power: 10**power)),
        max_size=3,
    )
)
def test_any_input_gives_finite_values_or_a_design_error(changes):
    try:
        machine = ChopperFolder(**{"cutoff_mm": 500} | changes)
    except DesignError:
        return
    assert np.isfinite(list(machine.summary().values())).all()
    assert np.isfinite(list(machine.curves().values())).all()
    assert "nan" not in "".join(machine.warnings()).split()


def variants(count):
    pick = random.Random(1).choice
    return [
        ChopperFolder(**{name: pick(values) for name, values in course.CHOICES.items()})
        for _ in range(count)
    ]


def test_most_assignments_are_suitable_and_a_collision_is_not():
    assert sum(map(course.suitable, variants(40))) > 20
    assert not course.suitable(load("2pok-84"))


@pytest.mark.parametrize("machine", variants(4))
def test_the_arithmetic_in_an_assignments_key_gives_its_answers(machine):
    names = {
        "π": math.pi,
        "cos": lambda degrees: math.cos(math.radians(degrees)),
        "arccos": lambda x: math.degrees(math.acos(x)),
    }
    for step in course.problem(machine).steps:
        text = step.working.rpartition(" = ")[2].replace("2(", "2*(")
        text = text.replace("×", "*").replace("−", "-")
        text = text.replace("cos ", "cos(").replace("°", ")")
        assert eval(text, names) == approx(step.value, rel=1e-3), step.key
