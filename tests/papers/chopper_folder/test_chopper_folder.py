"""The folder's bundled numbers, refusals, warnings and properties."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pressmech import DesignError, load
from pressmech.machines.chopper_folder import ChopperFolder
from pressmech.machines.chopper_folder.geometry import (
    busy_fraction,
    clearing_radius,
    contact_angle,
    drawn_length,
    edge_travel,
    least_slot,
)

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


def ids(machine):
    return [warning.id.removeprefix("folder-") for warning in machine.warnings()]


def refused(call):
    with pytest.raises(DesignError) as caught:
        call()
    return caught.value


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
            "traced_clearing_angle_deg": math.degrees(math.acos(115 / 170)),
            "traced_gap_mm": 6.88655,
            "knife_gap_mm": 89.0491,
            "traced_roller_axis_mm": 175,
            "planet_diameter_mm": 170,
            "ring_diameter_mm": 340,
            "stop_gap_mm": 4 + 340 * (1 - (115 / 170) ** (2 / 3)) ** 1.5,
            "sheet_width_mm": 546 / 1.313,
            "widest_web_mm": 857.043,
        },
        rel=1e-5,
    )


def test_every_result_is_in_one_group_and_the_papers_sizes_stand_apart():
    groups = list(ChopperFolder.GROUPS.values())
    result = load("dvr-62").replace(copies_per_hour=9000).summary()
    assert sorted(name for group in groups for name in group) == sorted(result)
    papers = {"depth_mm", "shaft_height_mm", "carrier_radius_mm", "roller_axis_mm"}
    assert set(groups[-1]) == papers | {"clearing_radius_mm"}


@quick
@given(designs, st.sampled_from([None, 250]))
def test_the_sizes_to_build_from_fit_together(machine, carrier):
    machine = machine.replace(built_carrier_mm=carrier)
    names, result = next(iter(machine.GROUPS.values())), machine.summary()
    size = {name.removeprefix("traced_")[:-3]: result[name] for name in names}
    R, H, r = size["carrier_radius"], size["shaft_height"], size["roller_diameter"] / 2
    assert size["ring_diameter"] == approx(2 * R + size["planet_diameter"])
    assert size["ring_diameter"] == approx(2 * size["planet_diameter"])
    assert size["roller_axis"] - r - H == approx(machine.table_gap_mm)
    # Turn the assembled drive. y is up from the table.
    turn = np.exp(1j * np.linspace(0, math.radians(machine.clearing_angle_deg), 4000))
    planet = 1j * H - 1j * R * turn
    edge = planet - 1j * R / turn
    assert edge[0].imag == approx(-size["depth"])
    assert edge[0].imag - (H - size["roller_axis"]) == approx(machine.edge_gap_mm)
    assert carrier or edge[-1].imag == approx(machine.clearance_mm)
    for level, opening in (0, "slot_width"), (machine.clearance_mm, "stop_gap"):
        crossing = (level - edge.imag) * (planet - edge).real / (planet - edge).imag
        room = size[opening] / 2 - crossing.max()
        assert room == approx(machine.slot_margin_mm, abs=0.01)


def test_a_578_mm_folder_states_the_distance_that_its_drawn_carrier_needs():
    result = ChopperFolder(cutoff_mm=578).summary()
    assert result["traced_carrier_radius_mm"] == approx(111.41, abs=0.005)
    assert result["traced_roller_axis_mm"] == approx(227.81, abs=0.005)


@pytest.mark.parametrize(
    ("name", "changes", "gap"),
    [
        ("2pok-84", {"web_width_mm": 840}, 4.63),
        ("pok-75", {"web_width_mm": 750}, 24.38),
        ("2pok-84", {"cutoff_per_width": 1.221}, -10.13),
        ("2pok-84", {"cutoff_per_width": 1.335}, 10.61),
    ],
)
def test_the_gap_follows_the_webs_width(name, changes, gap):
    machine = load(name).replace(**changes)
    result = machine.summary()
    assert result["traced_gap_mm"] == approx(gap, abs=0.005)
    widest = machine.replace(web_width_mm=result["widest_web_mm"])
    assert widest.summary()["traced_gap_mm"] == approx(0, abs=1e-9)


def test_speeds_and_times_follow_the_curves():
    machine = load("pok-75").replace(copies_per_hour=18000)
    result, curves = machine.summary(), machine.curves()
    names = ("cycle_ms", "web_speed_m_s", "carrier_speed_rpm", "roller_speed_rpm")
    assert [result[name] for name in names] == approx([200, 2.29, 300, 600])
    assert result["roller_speed_m_s"] == approx(math.pi * 0.08 * 10)
    time, height = curves["carrier_angle_deg"] / 1800, curves["edge_height_mm"] / 1000
    speed, down = np.gradient(height, time), time <= 0
    touch = np.interp(0, -height[down], time[down])
    assert result["push_ms"] == approx(-1000 * touch, rel=1e-3)
    assert result["strike_speed_m_s"] == approx(
        -np.interp(touch, time, speed), rel=1e-3
    )
    peak = np.gradient(speed, time).max()
    assert result["peak_acceleration_m_s2"] == approx(peak, rel=1e-3)
    gone = time[np.argmax(curves["sheet_on_table_mm"] == 0)]
    assert result["draw_ms"] == approx(1000 * gone, abs=0.3)
    assert result["spare_ms"] * 2.29 == approx(result["traced_gap_mm"])
    parts = ("rest_ms", "push_ms", "draw_ms", "spare_ms")
    assert sum(result[name] for name in parts) == approx(100)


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
    ("changes", "id", "values"),
    [
        ({"cutoff_per_width": 5}, "sheet-narrow", {"width": 91.6, "needed": 95.28}),
        ({"web_width_mm": 180}, "sheet-narrow", {"width": 90}),
        ({"built_roller_mm": 500, "built_carrier_mm": None}, "sheet-narrow", {}),
        # A shallow stroke draws in less than the paper's arc, which then sets the limit.
        ({"edge_gap_mm": 40, "cutoff_per_width": 8}, "sheet-narrow", {"needed": 62.83}),
        ({"clearing_angle_deg": 0.785}, "angle-in-radians", {"angle": 0.785}),
        ({"edge_gap_mm": 50}, "knife-short", {"axes": 50}),
        ({"built_carrier_mm": 45}, "carrier-short", {"least": 45}),
        ({"clearance_mm": 135}, "carrier-short", {"least": 90}),
    ],
)
def test_a_design_that_cannot_work_is_refused(changes, id, values):
    error = refused(lambda: load("pok-75").replace(**changes))
    assert error.id == f"folder-{id}"
    assert {name: error.values[name] for name in values} == approx(values, rel=1e-4)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("clearing_angle_deg", 61),
        ("roller_turns", 0),
        ("built_roller_mm", 0),
        ("settle_fraction", 0.31),
        ("web_width_mm", 0),
        ("copies_per_hour", 0),
    ],
)
def test_a_value_outside_its_keys_limits_is_refused_by_name(key, value):
    assert key in str(refused(lambda: load("pok-75").replace(**{key: value})))


@pytest.mark.parametrize(
    ("key", "metres", "meant"),
    [("cutoff_mm", 0.458, "458"), ("web_width_mm", 0.75, "750")],
)
def test_a_refusal_names_the_size_that_is_in_another_unit(key, metres, meant):
    error = refused(lambda: load("pok-75").replace(**{key: metres}))
    assert key in str(error)
    assert f" {meant}." in str(error)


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
    ("call", "id"),
    [
        (lambda: clearing_radius(40, clearance=10, angle=[1, 4]), "angle-past-top"),
        (lambda: contact_angle(41, carrier=10), "depth-past-stroke"),
        (lambda: least_slot(21, carrier=10), "shaft-below-table"),
        (
            lambda: drawn_length(51, lip=9, roller=40, table_gap=10),
            "depth-past-rollers",
        ),
        (
            lambda: drawn_length(-1, lip=9, roller=40, table_gap=10),
            "depth-past-rollers",
        ),
    ],
)
def test_the_functions_refuse_what_cannot_be_built(call, id):
    assert refused(call).id == f"folder-{id}"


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
    ("changes", "expected"),
    [
        ({"roller_turns": 1}, ["paper-collision", "collision"]),
        ({"settle_fraction": 0.0915}, ["paper-collision"]),
        ({"settle_fraction": 0.0906}, ["paper-small-gap"]),  # an overlap of 0.04 mm
        ({"settle_fraction": 0.0755}, ["paper-small-gap"]),
        ({"settle_fraction": 0.075}, []),
        ({"settle_fraction": 0.12}, ["paper-collision", "small-gap"]),
        ({"overhang_mm": 91}, []),
        ({"overhang_mm": 92}, ["knife-late"]),
        ({"roller_turns": 2.5}, ["part-turn"]),
        ({"edge_gap_mm": 1.1}, ["blade-strikes"]),
        ({"edge_gap_mm": 1.25}, []),
        ({"built_carrier_mm": 54.9}, ["shaft-low"]),
        ({"built_carrier_mm": 55}, []),
        ({"built_carrier_mm": None, "clearing_angle_deg": 60, "roller_turns": 3}, []),
        ({"slot_margin_mm": 0}, ["slot-tight"]),
        (
            {"web_width_mm": 220, "clearance_mm": 50, "built_carrier_mm": 55},
            ["shaft-low", "stops-miss", "range"],
        ),
        ({"cutoff_mm": 611}, ["range"]),
        ({"cutoff_mm": 610, "cutoff_per_diameter": 5.5}, []),
        ({"cutoff_per_diameter": 5.4}, ["range"]),
        ({"cutoff_per_width": 1.335}, []),
        ({"cutoff_per_width": 1.34}, ["range"]),
        ({"built_roller_mm": 100}, ["depth-mismatch", "ignored", "range"]),
        ({"built_roller_mm": 80, "cutoff_per_diameter": 5.75}, []),
        ({"web_width_mm": 700}, []),
        ({"web_width_mm": 700, "cutoff_per_width": 1.3}, ["ignored"]),
        ({"copies_per_hour": 25000}, []),
        ({"copies_per_hour": 25.000}, ["unusual-value"]),
        ({"clearance_mm": 0.01}, ["unusual-value"]),
    ],
)
def test_a_doubtful_design_is_computed_with_a_warning(changes, expected):
    assert ids(load("pok-75").replace(**changes)) == expected


def test_a_collision_states_its_overlap():
    warnings = load("pok-75").replace(roller_turns=1).warnings()
    assert [x.values["gap"] for x in warnings] == approx([111.7, 79.2], abs=0.05)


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


@pytest.mark.parametrize(("ratio", "needed"), [(3, 96), (12, 27.75)])
def test_a_depth_that_does_not_suit_the_rollers_is_warned_of(ratio, needed):
    machine = ChopperFolder(cutoff_mm=546, cutoff_per_diameter=ratio)
    (warning,) = (x for x in machine.warnings() if x.id == "folder-depth-mismatch")
    assert warning.values == approx({"paper": 49.14, "depth": needed})
    assert "depth-mismatch" not in ids(machine.replace(depth_per_cutoff=needed / 546))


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


@pytest.mark.parametrize("carrier", [None, 70, 90])
def test_the_traced_clearing_angle_is_where_the_edges_curve_clears(carrier):
    machine = ChopperFolder(cutoff_mm=630, clearance_mm=12, built_carrier_mm=carrier)
    angle, curves = machine.summary()["traced_clearing_angle_deg"], machine.curves()
    height = np.interp(angle, curves["carrier_angle_deg"], curves["edge_height_mm"])
    assert height == approx(12, abs=0.01)
    assert (angle == approx(45)) == (carrier is None)
