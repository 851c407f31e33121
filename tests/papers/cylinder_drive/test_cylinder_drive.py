"""The flatbed press: known values, refusals, warnings and the students' problem."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pressmech import DesignError, load
from pressmech.machines.cylinder_drive import CylinderDrive, bush_move
from pressmech_kit.course.assignments import variants
from pressmech_kit.papers.cylinder_drive import drawings as figures
from pressmech_kit.papers.cylinder_drive.claims import recompute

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
            "feed_angle_deg": 148.05249,
            "slot_arc_deg": 20.03868,
            "peak_speed_m_s": 4.856145,
            "bed_peak_acceleration_m_s2": 44.397665,
            "peak_acceleration_m_s2": 44.397665,
            "extra_peak_acceleration_m_s2": 7.377230,
        },
        rel=1e-6,
    )
    assert list(PRESS.replace(bed_mass_kg=300).summary()) == list(PRESS.RESULTS)


def test_the_beds_torque_supplies_its_kinetic_energy():
    press = PRESS.replace(bed_mass_kg=300)
    curves, results = press.curves(), press.summary()
    energy = 300 * curves["bed_speed_m_s"] ** 2 / 2
    slope = np.gradient(energy, np.radians(curves["crank_deg"]))
    assert_allclose(curves["bed_torque_n_m"][1:-1], slope[1:-1], atol=0.2)
    assert results["bed_peak_torque_n_m"] == pytest.approx(abs(slope).max(), rel=1e-4)
    assert results["bed_peak_force_n"] == pytest.approx(300 * 44.397665)
    assert "bed_torque_n_m" not in PRESS.curves()
    with pytest.raises(DesignError, match="bed_mass_kg"):
        PRESS.bed_torque(0)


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


ROD = "the rod is too short for the crank to turn: with offset_ratio "
STEADY = "to lift 8 mm steadily on an eccentricity of 8 mm, bush_angle_deg must be from 60.00° to 90.00°, not "
REFUSALS = [
    ({"rod_ratio": 1.396}, ROD + "0.396, rod_ratio must be more than 1.396"),
    ({"rod_ratio": 2, "offset_ratio": -1.5}, ROD + "-1.5, rod_ratio must be more than 2.5"),
    ({"ring_diameter_mm": 350}, "the ring is cut inside the wheel: ring_diameter_mm must be less than wheel_diameter_mm, 350"),
    ({"ring_diameter_mm": 32}, "the pinion would not cover the wheel's axis: ring_diameter_mm must be more than four times eccentricity_mm, 32"),
    ({"eccentricity_mm": 3.9}, "the bush cannot lift 8 mm: eccentricity_mm must be at least half of first_lift_mm + main_lift_mm, 4"),
    ({"bush_angle_deg": 59.99}, STEADY + "59.99°"),
    ({"bush_angle_deg": 90.01}, STEADY + "90.01°"),
    ({"bush_angle_deg": 1.19}, STEADY + "1.19°. That looks like radians: give degrees"),
    ({"bush_angle_deg": 0.5}, STEADY + "0.5°"),
    ({"eccentricity_mm": 14}, "to lift 8 mm steadily on an eccentricity of 14 mm, bush_angle_deg must be from 33.21° to 64.62°, not 68.2333°"),
    ({"lowering_span_deg": 141}, "the lowering ends at 161.00°, after the first lift starts: lowering_start_deg + lowering_span_deg must be at most 160.00°"),
    ({"main_lift_start_deg": 199}, "the first lift ends at 200.00°, after the main lift starts: first_lift_start_deg + first_lift_span_deg must be at most 199.00°"),
    ({"main_lift_start_deg": 315.01}, "the main lift ends at 360.01°, after the next sheet is taken: main_lift_start_deg + main_lift_span_deg must be at most 360.00°"),
    ({"crank_mm": 156.7}, "the bed's stroke, 750.1 mm, has no room for the print and the run-out, which need 750.6 mm: raise crank_mm, or reduce surface_use or runout_mm"),
]  # fmt: skip


@pytest.mark.parametrize(("change", "message"), REFUSALS)
def test_refusals_name_the_cause_and_what_works(change, message):
    with pytest.raises(DesignError) as refusal:
        PRESS.replace(**change)
    assert str(refusal.value) == message


def test_a_moves_length_in_radians_is_refused():
    with pytest.raises(DesignError, match="main_lift_span_deg must be at least 1"):
        PRESS.replace(main_lift_span_deg=0.79)


@pytest.mark.parametrize(
    "change",
    [
        {"rod_ratio": 1.397},
        {"ring_diameter_mm": 349.9},
        {"ring_diameter_mm": 32.1},
        {"eccentricity_mm": 4, "bush_angle_deg": 180},
        {"eccentricity_mm": 14, "bush_angle_deg": 33.21},
        {"eccentricity_mm": 14, "bush_angle_deg": 64.62},
        {"lowering_start_deg": 0, "lowering_span_deg": 160},
        {"main_lift_start_deg": 200, "main_lift_span_deg": 160},
        {"crank_mm": 156.9},
    ],
)
def test_a_design_just_inside_a_limit_works(change):
    assert np.isfinite(list(PRESS.replace(**change).summary().values())).all()


@pytest.mark.parametrize(("angle", "tilt"), [(60, -30), (90, -90)])
def test_the_ends_of_the_bushs_range_work(angle, tilt):
    results = PRESS.replace(bush_angle_deg=angle).summary()
    assert results["start_tilt_deg"] == pytest.approx(tilt, abs=1e-5)


FORME = "The first lift should lie between 156.88° and 207.14°: the cylinder leaves the forme early or meets it coming back."
PEAK = "The bush raises the cylinder's peak acceleration {} % above the bed's. Lengthen its moves, or take them away from the dead centres."
TABLE = "The sheet is taken {}° before the forme. For a feed table above the cylinder's axis, that must be from 90° to 270°: change runout_mm or the stroke."
WARNINGS = [
    ({"lowering_start_deg": 25}, "The lowering should lie between 0.00° and 69.79°: the cylinder is still coming down when printing begins."),
    ({"first_lift_start_deg": 156.8}, FORME),
    ({"first_lift_start_deg": 167.2}, FORME),
    ({"main_lift_start_deg": 226}, "The main lift should lie between 226.76° and 360.00°: the grippers may strike the feed table."),
    ({"rod_pulls": False, "runout_mm": 60}, PEAK.format(4.8)),
    ({"main_lift_span_deg": 20, "main_lift_start_deg": 297.3}, PEAK.format(0.6)),
    ({"runout_mm": 213, "lowering_start_deg": 0}, TABLE.format(89.76)),
    ({"surface_use": 0.34}, TABLE.format(270.45)),
    ({"module_mm": 1.6}, "A module of 1.6 mm gives 177.50 and 167.50 teeth on ring and pinion, which are not whole numbers."),
    ({"module_mm": 16 / 7, "ring_diameter_mm": 288}, "The ring has fewer than 8 teeth more than the pinion, so the tips of standard 20° teeth would foul. Use a finer module or corrected teeth."),
]  # fmt: skip


@pytest.mark.parametrize(("change", "message"), WARNINGS)
def test_each_warning_comes_alone(change, message):
    assert PRESS.replace(**change).warnings() == [message]


@pytest.mark.parametrize(
    "change",
    [
        {"lowering_start_deg": 0, "main_lift_start_deg": 310, "main_lift_span_deg": 50},
        {"runout_mm": 211, "lowering_start_deg": 0},
        {"surface_use": 0.343},
    ],
)
def test_a_design_just_inside_the_advice_has_no_warning(change):
    assert PRESS.replace(**change).warnings() == []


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
    assert_allclose(curves["crank_deg"], np.arange(1441) / 4)
    assert curves["cylinder_deg"][0] == pytest.approx(-results["extra_turn_deg"])


@pytest.mark.parametrize("part", [PRESS.bed, PRESS.bush, PRESS.cylinder, PRESS.lift_mm])
def test_every_part_refuses_an_angle_that_is_not_a_number(part):
    with pytest.raises(DesignError, match=r"^angle must be"):
        part("ninety")


@pytest.mark.parametrize("name", ["angle", "start", "span", "turn"])
def test_a_move_refuses_nan(name):
    with pytest.raises(DesignError, match=f"^{name} must be"):
        bush_move(**{"angle": 1, "start": 0, "span": 2, "turn": 1, name: np.nan})


@pytest.mark.parametrize("with_wheel", [True, False])
def test_the_students_answers_are_the_cores(with_wheel):
    base = PRESS.replace(bush_with_wheel=with_wheel)
    for _, press, problem in variants(base, 4, seed=7):
        main, rate = press.moves["main lift"], press.omega**2 / 1000
        quarter = main.start + main.span / 4
        added = press.cylinder(quarter).acceleration * press.cylinder_radius_mm
        late = press.replace(first_lift_start_deg=200).summary()
        expected = late | {
            "slot_estimate_deg": late["slot_arc_deg"],
            "main_lift_acceleration_m_s2": rate
            * abs(added - press.bed(quarter).acceleration),
            "dead_centre_acceleration_m_s2": rate * press.bed(0).acceleration,
        }
        for step in problem.steps:
            assert step.value == pytest.approx(expected[step.key], rel=1e-6), step.key


def test_the_record_sizes_the_two_misprints():
    values = recompute()
    assert values["misprinted-diameter"] == pytest.approx(350 * 284 / 268)
    assert values["misprinted-travel"] == pytest.approx(-11.0798, abs=1e-4)
    late = PRESS.replace(first_lift_start_deg=200).summary()["slot_arc_deg"]
    early = PRESS.replace(first_lift_start_deg=100).summary()["slot_arc_deg"]
    assert (values["slot-least"], values["slot-most"]) == pytest.approx((late, early))


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"rod_pulls": False, "bush_with_wheel": False, "offset_ratio": -1.2},
        {"rolling_gear_ratio": 1.2, "crank_mm": 900, "module_mm": 1e-6},
        {"rolling_gear_ratio": 6, "ring_diameter_mm": 60, "surface_use": 0.2},
    ],
)
def test_the_scheme_stays_on_its_page(change):
    (ax,) = figures.scheme(PRESS.replace(**change)).axes
    points = np.vstack([part.get_xy() for part in ax.patches])
    for values, (low, high) in zip(
        points.T, (ax.get_xlim(), ax.get_ylim()), strict=True
    ):
        assert low <= values.min() and values.max() <= high
