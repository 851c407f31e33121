"""The folder's bundled numbers, refusals, warnings, properties and assignment."""

import math
import random
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pressmech import DesignError, load
from pressmech.machines.chopper_folder import (
    ChopperFolder,
    busy_fraction,
    clearing_radius,
    contact_angle,
    drawn_length,
    edge_travel,
    least_slot,
)
from pressmech_kit.papers.chopper_folder import assignment as course
from pressmech_kit.papers.chopper_folder import drawings as drawing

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


def pattern(message):
    """A whole message as a regular expression, in which ... stands for any words."""
    return "^" + ".*".join(map(re.escape, message.split("..."))) + "$"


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
            "traced_depth_mm": 45,
            "traced_shaft_height_mm": 125,
            "traced_carrier_radius_mm": 85,
            "slot_width_mm": 4 + 340 * (1 - (125 / 170) ** (2 / 3)) ** 1.5,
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


def test_a_roller_diameter_takes_the_place_of_its_ratio():
    by_size = load("2pok-84").replace(cutoff_per_diameter=5.75, built_roller_mm=80)
    assert by_size.summary() == approx(load("2pok-84").summary())


def test_both_carriers_follow_the_designers_own_constants():
    result = ChopperFolder(
        cutoff_mm=500, depth_per_cutoff=0.1, clearance_mm=6, clearing_angle_deg=60
    ).summary()
    assert (result["clearing_radius_mm"], result["carrier_radius_mm"]) == approx(
        (56, 53)
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"cutoff_per_width": 5},
            "the sheet leaves the table before the rollers bite: it is 91.6 mm wide, and "
            "must be over 95.28. Raise cutoff_mm, lower cutoff_per_width, or use smaller "
            "rollers (raise cutoff_per_diameter). Check table_gap_mm and slot_margin_mm too.",
        ),
        ({"cutoff_mm": 0.458}, "...before the rollers bite..."),
        # A shallow stroke draws in less than the paper's arc, which then sets the limit.
        ({"edge_gap_mm": 40, "cutoff_per_width": 8}, "...must be over 62.83..."),
        (
            {"clearing_angle_deg": 0.785},
            "clearing_angle_deg must be from 5.00° to 60.00°, not 0.785. "
            "It is in degrees, not radians.",
        ),
        ({"clearing_angle_deg": 61}, "...at most 60..."),
        (
            {"edge_gap_mm": 50},
            "the knife never reaches the table: edge_gap_mm must be under 50, "
            "the drop to the rollers' axes, not 50",
        ),
        (
            {"built_carrier_mm": 45},
            "the knife's shaft cannot clear the table: built_carrier_mm must be "
            "over 45.00, or left out, not 45",
        ),
        ({"clearance_mm": 135}, "...built_carrier_mm must be over 90.00..."),
        ({"roller_turns": 0}, "roller_turns must be greater than 0..."),
        ({"built_roller_mm": 0}, "built_roller_mm must be greater than 0..."),
        ({"settle_fraction": 0.31}, "settle_fraction must be at most 0.3..."),
    ],
)
def test_a_design_that_cannot_work_is_refused(changes, message):
    with pytest.raises(DesignError, match=pattern(message)):
        load("pok-75").replace(**changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"clearing_angle_deg": 5},
        {"clearing_angle_deg": 60},
        {"settle_fraction": 0, "overhang_mm": 0, "slot_margin_mm": 0},
        {"built_carrier_mm": 45.1},
        {"edge_gap_mm": 49.9},
    ],
)
def test_a_design_at_the_edge_of_its_range_is_computed(changes):
    assert np.isfinite(list(load("pok-75").replace(**changes).summary().values())).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: clearing_radius(40, clearance=10, angle=[1, 4]),
            "angle is in radians, and the knife stops rising at 180.00°, not 229.18°",
        ),
        (
            lambda: contact_angle(41, carrier=10),
            "depth is more than the knife's stroke: carrier must be at least depth / 4",
        ),
        (
            lambda: least_slot(21, carrier=10),
            "the shaft is below the table: carrier must be at least depth / 2",
        ),
        (
            lambda: drawn_length(51, lip=9, roller=40, table_gap=10),
            "depth must be from 0 to the rollers' axes, table_gap + roller",
        ),
        (lambda: drawn_length(-1, lip=9, roller=40, table_gap=10), "depth must be..."),
    ],
)
def test_the_functions_refuse_what_cannot_be_built(call, message):
    with pytest.raises(DesignError, match=pattern(message)):
        call()


def test_the_functions_work_up_to_their_limits():
    assert clearing_radius(30, clearance=10, angle=math.pi) == approx(10)
    assert contact_angle(40, carrier=10) == approx(math.pi)
    assert least_slot(20, carrier=10) == approx(20)
    assert drawn_length(0, lip=9, roller=40, table_gap=10) == approx(9)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (edge_travel, {"angle": 1, "carrier": 80}),
        (clearing_radius, {"depth": 40, "clearance": 10, "angle": 1}),
        (contact_angle, {"depth": 40, "carrier": 80}),
        (least_slot, {"depth": 40, "carrier": 80}),
        (drawn_length, {"depth": 40, "lip": 9, "roller": 40, "table_gap": 10}),
        (
            busy_fraction,
            {"length": 9, "diameter": 8, "turns": 2, "angle": 1, "settle": 0},
        ),
    ],
)
def test_a_function_names_the_argument_that_is_not_a_number(function, arguments):
    for name in arguments:
        with pytest.raises(DesignError, match=f"^{name} must be a finite"):
            function(**arguments | {name: math.nan})


@pytest.mark.parametrize(
    ("changes", "messages"),
    [
        (
            {"roller_turns": 1},
            [
                "By the paper's model the sheets collide, by 111.7 mm. "
                "Larger rollers or more roller turns open the gap.",
                "By the traced model the sheets collide, by 79.2 mm...",
            ],
        ),
        (
            {"settle_fraction": 0.0915},
            ["By the paper's model the sheets collide, by 0.4..."],
        ),
        (
            {"settle_fraction": 0.09},
            ["By the paper's model the gap is only 0.2 mm: a skewed sheet may jam."],
        ),
        ({"settle_fraction": 0.0755}, ["...the gap is only 6.9 mm..."]),
        ({"settle_fraction": 0.075}, []),
        ({"overhang_mm": 91}, []),
        (
            {"overhang_mm": 92},
            ["The next sheet reaches the knife before the knife has cleared."],
        ),
        (
            {"roller_turns": 2.5},
            [
                "roller_turns is not a whole number, so the rollers' hardened "
                "segments will not meet every fold."
            ],
        ),
        (
            {"edge_gap_mm": 1.1},
            ["The tilting blade strikes a roller: raise edge_gap_mm."],
        ),
        ({"edge_gap_mm": 1.25}, []),
        (
            {"cutoff_mm": 611},
            ["cutoff_mm = 611 is outside the paper's range, 420 to 610."],
        ),
        ({"cutoff_mm": 610, "cutoff_per_diameter": 5.5}, []),
        ({"cutoff_per_diameter": 5.4}, ["cutoff_per_diameter = 5.4 ... 5.5 to 6."]),
        (
            {"built_roller_mm": 100},
            [
                "...but these rollers need 55.0 mm...",
                "cutoff_per_diameter is ignored: built_roller_mm is given.",
                "cutoff_mm / built_roller_mm = 4.58 is outside...",
            ],
        ),
        ({"built_roller_mm": 80, "cutoff_per_diameter": 5.75}, []),
    ],
)
def test_a_doubtful_design_is_computed_with_a_warning(changes, messages):
    warnings = load("pok-75").replace(**changes).warnings()
    assert len(warnings) == len(messages), warnings
    for message, warning in zip(messages, warnings, strict=True):
        assert re.match(pattern(message), warning), warning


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
def test_the_summary_names_the_sizes_that_the_curves_follow(machine):
    result, height = machine.summary(), machine.curves()["edge_height_mm"]
    assert height.min() == approx(-result["traced_depth_mm"])
    assert height[0] == approx(result["traced_shaft_height_mm"])
    assert np.ptp(height) == approx(4 * result["traced_carrier_radius_mm"])


@pytest.mark.parametrize(
    "ratio, needed, fix", [(3, "96.0", 0.176), (12, "27.8", 0.0508)]
)
def test_a_depth_that_does_not_suit_the_rollers_is_warned_of(ratio, needed, fix):
    machine = ChopperFolder(cutoff_mm=546, cutoff_per_diameter=ratio)
    assert (
        "The paper's method takes the edge 49.1 mm below the table, but these rollers "
        f"need {needed} mm. Build from the traced sizes, or set depth_per_cutoff to {fix}."
    ) in machine.warnings()
    assert "these rollers" not in str(machine.replace(depth_per_cutoff=fix).warnings())


@pytest.mark.parametrize(
    "key, value, fix",
    [("cutoff_per_diameter", 1, "raise"), ("built_roller_mm", 500, "lower")],
)
def test_rollers_too_large_for_the_sheet_are_refused_by_their_key(key, value, fix):
    with pytest.raises(DesignError, match=f"{fix} {key}"):
        ChopperFolder(cutoff_mm=546, **{key: value})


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


def test_the_next_sheet_goes_no_farther_than_the_stop():
    curves = load("pok-75").replace(settle_fraction=0.3).curves()
    assert curves["next_sheet_distance_mm"][-1] == approx(-229)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"roller_turns": 0.2, "overhang_mm": 0, "slot_margin_mm": 0},
        {"roller_turns": 9, "cutoff_mm": 1300, "edge_gap_mm": 60},
    ],
)
def test_the_drawn_sheet_keeps_its_width_and_stays_out_of_the_rollers(changes):
    machine = ChopperFolder(**{"cutoff_mm": 500} | changes)
    own = machine.layout()
    lines = drawing.scheme(machine).axes[0].lines
    x, y = next(line for line in lines if line.get_color() == drawing.SHEET).get_data()
    assert np.hypot(np.diff(x), np.diff(y)).sum() == approx(
        2 * own.half_width, rel=1e-4
    )
    from_axis = np.hypot(abs(x) - own.roller, y + machine.table_gap_mm + own.roller)
    assert from_axis.min() > own.roller - 1e-9


@pytest.mark.parametrize(
    ("turns", "words"), [(2, ["gap 36.3 mm"]), (1, ["overlap 79.2 mm"]), (0.2, [])]
)
def test_the_plot_names_the_gap_if_it_falls_within_the_turn(turns, words):
    texts = drawing.plots(load("pok-75").replace(roller_turns=turns)).axes[1].texts
    assert [text.get_text() for text in texts][2:] == words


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
