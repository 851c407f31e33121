"""The flatbed press: known values, refusals, warnings and its drawings."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pressmech import DesignError, load
from pressmech.machines.cylinder_drive import CylinderDrive, bush_move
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
            "axis_shift_mm": 4.066202,
            "forme_extra_travel_mm": -7.675024,
            "tip_clearance_mm": 0.004667975,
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


REFUSALS = [
    ({"rod_ratio": 1.396}, "short-rod", {"least": 1.396}),
    ({"rod_ratio": 2, "offset_ratio": -1.5}, "short-rod", {"least": 2.5}),
    ({"ring_diameter_mm": 350}, "large-ring", {"most": 350}),
    ({"ring_diameter_mm": 32}, "small-ring", {"least": 32}),
    ({"eccentricity_mm": 3.9}, "high-lift", {"least": 4}),
    ({"bush_angle_deg": 59.99}, "bush-angle", {"low": 60, "high": 90}),
    ({"bush_angle_deg": 90.01}, "bush-angle", {"low": 60, "high": 90}),
    ({"eccentricity_mm": 14}, "bush-angle", {"low": 33.21, "high": 64.62}),
    ({"lowering_span_deg": 141}, "moves-overlap", {"end": 161, "limit": 160}),
    ({"main_lift_start_deg": 199}, "moves-overlap", {"end": 200, "limit": 199}),
    ({"main_lift_start_deg": 315.01}, "moves-overlap", {"end": 360.01, "limit": 360}),
    ({"crank_mm": 156.7}, "short-stroke", {"stroke": 750.09, "need": 750.58}),
]


def stated(message, values):
    return {name: message.values[name] for name in values}


@pytest.mark.parametrize(("change", "name", "values"), REFUSALS)
def test_refusals_name_the_cause_and_what_works(change, name, values):
    with pytest.raises(DesignError) as refusal:
        PRESS.replace(**change)
    assert refusal.value.id == f"press-{name}"
    assert stated(refusal.value, values) == pytest.approx(values, abs=0.005)


@pytest.mark.parametrize(("angle", "advised"), [(1.19, True), (0.5, False)])
def test_a_bushs_angle_is_called_radians_only_if_it_then_fits(angle, advised):
    with pytest.raises(DesignError) as refusal:
        PRESS.replace(bush_angle_deg=angle)
    assert bool(refusal.value.values["advice"]) == advised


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


WARNINGS = [
    ({"lowering_start_deg": 25}, "lowering-window", {"closes": 69.79}),
    ({"first_lift_start_deg": 156.8}, "first-lift-window", {"opens": 156.88}),
    ({"first_lift_start_deg": 167.2}, "first-lift-window", {"closes": 207.14}),
    ({"main_lift_start_deg": 226}, "main-lift-window", {"opens": 226.76}),
    ({"rod_pulls": False, "runout_mm": 60}, "raised-peak", {"rise": 4.8}),
    ({"main_lift_span_deg": 20, "main_lift_start_deg": 297.3}, "raised-peak", {"rise": 0.6}),
    ({"runout_mm": 213, "lowering_start_deg": 0}, "low-table", {"angle": 89.76}),
    ({"surface_use": 0.34}, "low-table", {"angle": 270.45}),
    ({"sheets_per_hour": 6800}, "high-acceleration", {"peak": 101.38}),
    ({"module_mm": 1.6}, "part-teeth", {"ring": 177.5, "pinion": 167.5}),
    ({"module_mm": 16 / 7, "ring_diameter_mm": 288}, "tips-collide", {"depth": 0.13}),
    ({"wheel_diameter_mm": 303, "lowering_start_deg": 25}, "thin-rim", {"least": 304}),
    ({"rod_ratio": 2.79, "runout_mm": 80, "lowering_start_deg": 15}, "steep-rod", {"lean": 30.02}),
]  # fmt: skip


@pytest.mark.parametrize(("change", "name", "values"), WARNINGS)
def test_each_warning_comes_alone(change, name, values):
    (warning,) = PRESS.replace(**change).warnings()
    assert warning.id == f"press-{name}"
    assert stated(warning, values) == pytest.approx(values, abs=0.05)


@pytest.mark.parametrize(
    ("change", "name", "key"),
    [
        ({"wheel_diameter_mm": 285}, "press-thin-rim", "wheel_diameter_mm"),
        ({"rod_ratio": 1.02, "offset_ratio": 0, "lowering_start_deg": 5}, "press-steep-rod", "rod_ratio"),
        ({"rod_ratio": 2, "offset_ratio": -0.3961}, "press-steep-rod", "rod_ratio"),
    ],
)  # fmt: skip
def test_the_size_that_a_warning_advises_ends_that_warning(change, name, key):
    press = PRESS.replace(**change)
    least = next(x for x in press.warnings() if x.id == name).values["least"]
    cured = press.replace(**{key: round(least, 3)})
    assert name not in [x.id for x in cured.warnings()]


@pytest.mark.parametrize(
    "change", [{"sheets_per_hour": 4.5}, {"runout_mm": 0.045}, {"bed_mass_kg": 3e5}]
)
def test_a_slip_of_unit_is_named(change):
    warning, *_ = PRESS.replace(**change).warnings()
    assert (warning.id, warning.values["key"]) == ("unusual-value", *change)


@pytest.mark.parametrize(
    "change",
    [
        {"lowering_start_deg": 0, "main_lift_start_deg": 310, "main_lift_span_deg": 50},
        {"runout_mm": 211, "lowering_start_deg": 0},
        {"surface_use": 0.343},
        {"sheets_per_hour": 6700},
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


def test_the_record_sizes_the_two_differences():
    values = recompute()
    assert values["misprinted-diameter"] == pytest.approx(350 * 284 / 268)
    assert values["misprinted-travel"] == pytest.approx(-11.0798, abs=1e-4)
    late = PRESS.replace(first_lift_start_deg=200).summary()["slot_arc_deg"]
    early = PRESS.replace(first_lift_start_deg=100).summary()["slot_arc_deg"]
    assert (values["slot-least"], values["slot-most"]) == pytest.approx((late, early))
    # Gears fitted to the printed R₄ come at least as near to the printed slot.
    assert values["slot-printed-formulas"] == pytest.approx(20.6, abs=0.05)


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


def test_the_scheme_gives_sizes_only_when_asked():
    bare, sized = (
        " ".join(
            text.get_text() for text in figures.scheme(PRESS, values=on).axes[0].texts
        )
        for on in (False, True)
    )
    for size in ("350", "284", "268", "330.28", "248.4", "1189.04", "148.05", "6.5"):
        assert size in sized and size not in bare
