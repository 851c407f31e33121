"""The flatbed press: known values, refusals, warnings and the students' problem."""

import random

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pressmech import DesignError, load
from pressmech.course import cylinder_drive as course
from pressmech.machines.cylinder_drive import CylinderDrive, bush_move

PRESS = CylinderDrive(
    crank_mm=248.4, rod_ratio=4.73, offset_ratio=0.396, rolling_gear_ratio=2.3846,
    sheets_per_hour=4500, wheel_diameter_mm=350, ring_diameter_mm=284, eccentricity_mm=8,
    bush_angle_deg=68.2333, first_lift_mm=1.5, main_lift_mm=6.5,
)  # fmt: skip


def test_the_bundled_press_is_the_papers_with_the_default_timing():
    assert load("pp-70") == PRESS.replace(name="ПП-70")
    assert PRESS.warnings() == []


def test_summary():
    assert PRESS.summary() == pytest.approx(
        {
            "bed_stroke_mm": 1189.0409,
            "printing_stroke_deg": 182.13149,
            "cylinder_diameter_mm": 330.28169,
            "ring_teeth": 142,
            "pinion_teeth": 134,
            "start_tilt_deg": -61.05975,
            "first_turn_deg": 17.61737,
            "main_turn_deg": 50.61593,
            "extra_turn_deg": -4.073630,
            "extra_travel_mm": -11.741226,
            "slot_arc_deg": 20.03868,
            "peak_speed_m_s": 4.856145,
            "bed_peak_acceleration_m_s2": 44.397665,
            "peak_acceleration_m_s2": 44.397665,
            "extra_peak_acceleration_m_s2": 7.377230,
        },
        rel=1e-6,
    )
    assert list(PRESS.summary()) == list(PRESS.RESULTS)


def test_the_cylinder_stands_at_three_heights():
    assert_allclose(
        PRESS.lift_mm(np.radians([0, 100, 250, 355, 460, -110])),
        [8, 0, 1.5, 8, 0, 1.5],
        atol=1e-12,
    )


def test_the_slot_depends_on_the_bushs_direction_and_on_the_first_lifts_timing():
    late = PRESS.replace(first_lift_start_deg=200)
    assert late.summary()["slot_arc_deg"] == pytest.approx(19.168, abs=1e-3)
    against = late.replace(bush_with_wheel=False).summary()
    assert against["slot_arc_deg"] == pytest.approx(27.315, abs=1e-3)
    assert against["extra_travel_mm"] == pytest.approx(11.741, abs=1e-3)


def test_windows():
    found = np.degrees(list(PRESS.windows().values()))
    assert_allclose(found, [[0, 69.788], [156.880, 207.140], [226.755, 360]], atol=1e-3)


def test_grippers_that_never_reach_the_table_leave_the_whole_return_free():
    short = PRESS.replace(crank_mm=200)
    assert np.degrees(short.windows()["main lift"][0]) == pytest.approx(
        182.1315, abs=1e-3
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rod_ratio": 1.396}, "more than 1.396"),
        ({"rod_ratio": 2, "offset_ratio": -1.5}, "more than 2.5"),
        ({"ring_diameter_mm": 350}, "less than wheel_diameter_mm, 350"),
        ({"ring_diameter_mm": 32}, "four times eccentricity_mm, 32"),
        ({"eccentricity_mm": 3.9}, "at least half .*, 4$"),
        ({"bush_angle_deg": 59.99}, "from 60.00° to 90.00°, not 59.99°$"),
        ({"bush_angle_deg": 90.01}, "from 60.00° to 90.00°"),
        ({"bush_angle_deg": 1.19}, "looks like radians"),
        ({"main_lift_span_deg": 0.79}, "at least 1"),
        ({"lowering_span_deg": 141}, "161.00°, after the first lift starts.*160.00°"),
        ({"main_lift_start_deg": 199}, "200.00°, after the main lift starts.*199.00°"),
        ({"main_lift_start_deg": 316}, "361.00°, after the next sheet.*360.00°"),
        ({"crank_mm": 150}, "718.0 mm, has no room.*750.6 mm"),
    ],
)
def test_refusals_name_the_cause_and_what_works(change, message):
    with pytest.raises(DesignError, match=message):
        PRESS.replace(**change)


@pytest.mark.parametrize(("angle", "tilt"), [(60, -30), (90, -90)])
def test_the_ends_of_the_bushs_range_work(angle, tilt):
    results = PRESS.replace(bush_angle_deg=angle).summary()
    assert results["start_tilt_deg"] == pytest.approx(tilt, abs=1e-5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lowering_start_deg": 25}, "lowering should lie between 0.00° and 69.79°"),
        ({"first_lift_start_deg": 156}, "between 156.88° and 207.14°"),
        ({"first_lift_start_deg": 168}, "between 156.88° and 207.14°"),
        ({"main_lift_start_deg": 226}, "strike the feed table"),
        ({"rod_pulls": False, "runout_mm": 60}, "4.8 % above"),
        ({"module_mm": 1.5}, "189.33 and 178.67 teeth"),
        ({"module_mm": 4}, "fewer than 8 teeth"),
        ({"main_lift_span_deg": 5, "main_lift_start_deg": 250}, "% above the bed's"),
    ],
)
def test_each_warning_comes_alone(change, message):
    (warning,) = PRESS.replace(**change).warnings()
    assert message in warning


def test_curves_hold_the_summarys_peaks():
    press = PRESS.replace(rod_pulls=False, bush_with_wheel=False)
    curves, results = press.curves(), press.summary()
    for column, result in {
        "bed_travel_mm": results["bed_stroke_mm"],
        "bed_speed_m_s": results["peak_speed_m_s"],
        "bed_acceleration_m_s2": results["bed_peak_acceleration_m_s2"],
        "cylinder_speed_m_s": results["peak_speed_m_s"],
        "cylinder_acceleration_m_s2": results["peak_acceleration_m_s2"],
        "bush_deg": 68.2333,
        "lift_mm": 8,
        "crank_deg": 360,
    }.items():
        assert abs(curves[column]).max() == pytest.approx(result, rel=1e-4), column
    assert curves["cylinder_deg"][0] == pytest.approx(-results["extra_turn_deg"])


@pytest.mark.parametrize("name", ["angle", "start", "span", "turn"])
def test_a_move_refuses_nan(name):
    with pytest.raises(DesignError, match=name):
        bush_move(**{"angle": 1, "start": 0, "span": 2, "turn": 1, name: np.nan})


def test_the_students_answers_are_the_cores():
    rng, solved = random.Random(7), 0
    for _ in range(30):
        try:
            press = CylinderDrive(
                **{k: rng.choice(v) for k, v in course.CHOICES.items()}
            )
        except DesignError:
            continue
        if not course.suitable(press):
            continue
        solved += 1
        main, rate = press.moves["main lift"], press.omega**2 / 1000
        quarter = main.start + main.span / 4
        added = press.cylinder(quarter).acceleration * press.cylinder_radius_mm
        expected = press.replace(first_lift_start_deg=200).summary() | {
            "main_lift_acceleration_m_s2": rate
            * (added - press.bed(quarter).acceleration),
            "dead_centre_acceleration_m_s2": rate * press.bed(0).acceleration,
        }
        for step in course.problem(press).steps:
            assert step.value == pytest.approx(expected[step.key], rel=1e-6), step.key
    assert solved >= 8
