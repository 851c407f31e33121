"""The knife drive: known values, a second witness from coordinates, and properties."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path

from pressmech import DesignError, load
from pressmech.dynamics import flywheel
from pressmech.linkages import geneva
from pressmech.machines.knife_drive import GRAVITY, KnifeDrive
from pressmech_kit.papers.knife_drive.drawings import Geneva
from pressmech_kit.topics.forces import completed

PLAIN = KnifeDrive(slots=4, crank_mm=50, rod_mm=250, cycles_per_minute=60)
LOADED = PLAIN.replace(knife_mass_kg=30, cutting_force_n=5000, pile_mm=70)
TURNING = {"crank_inertia_kg_m2": 0.03, "wheel_inertia_kg_m2": 0.4, "centres_mm": 200}

designs = st.builds(
    lambda slots, crank, ratio, rate, mass, force, pile: KnifeDrive(
        slots=slots,
        crank_mm=crank,
        rod_mm=crank * ratio,
        cycles_per_minute=rate,
        knife_mass_kg=mass,
        cutting_force_n=force,
        pile_mm=2 * crank * pile,
    ),
    st.integers(3, 24),
    st.floats(5, 300),
    st.floats(1.1, 12),
    st.floats(1, 300),
    st.integers(0, 100),
    st.integers(100, 20000),
    st.floats(0.05, 1),
)


def from_coordinates(machine, steps=20000):
    """The knife's travel, with no formula of the chapter's.

    The driver's arm is found by trial, the slot points at the pin, the pitch circles
    roll equal arcs, and the slider is bisected until the rod fits.
    """
    angle = np.linspace(0, 2 * np.pi, steps + 1)
    low, high = 0.0, 1.0
    for _ in range(60):  # the arm whose circle is seen under one step from the wheel
        arm = (low + high) / 2
        sight = np.angle(1 - arm * np.exp(-1j * angle))
        low, high = (
            (low, arm) if np.ptp(sight) > 2 * np.pi / machine.slots else (arm, high)
        )
    sight = np.roll(sight[:-1], -sight[:-1].argmin())
    wheel = np.maximum.accumulate(sight) - sight[0]
    large, small = 7.0 * machine.slots, 7.0
    pin = 1j * machine.crank_mm * np.exp(-1j * wheel * large / small)
    top = machine.crank_mm + machine.rod_mm
    low, high = pin.imag, np.full(steps, top + 1.0)
    for _ in range(50):
        height = (low + high) / 2
        long = abs(1j * height - pin) > machine.rod_mm
        low, high = np.where(long, low, height), np.where(long, height, high)
    return angle[:-1], top - height


@pytest.mark.parametrize("slots", [3, 4, 6, 12])
def test_coordinates_give_the_same_motion(slots):
    machine = PLAIN.replace(slots=slots, rod_mm=170)
    angle, travel = from_coordinates(machine)
    speed = np.gradient(travel, angle)
    acceleration = np.gradient(speed, angle)
    knife, summary = machine.knife(angle), machine.summary()
    # The entry is found only to the nearest step of the grid.
    for found, computed in zip((travel, speed, acceleration), knife, strict=True):
        assert abs(found - computed).max() < 3e-3 * abs(computed).max()
    assert summary["stroke_mm"] == pytest.approx(np.ptp(travel), rel=1e-5)
    assert summary["peak_speed_m_s"] == pytest.approx(
        speed.max() * 2e-3 * np.pi, rel=1e-4
    )
    peak = abs(acceleration).max() * 4e-3 * np.pi**2
    assert summary["peak_acceleration_m_s2"] == pytest.approx(peak, rel=1e-3)


@pytest.mark.parametrize("slots", [3, 4, 7, 12])
def test_the_drawn_wheel_clears_the_drawn_pin_and_locking_disc(slots):
    pair = Geneva.of(slots, 1.0)
    for angle in np.linspace(0, 2 * np.pi, 73):
        turn = geneva(angle, slots=slots).position - np.pi / slots
        wheel = pair.wheel() * np.exp(1j * turn)
        arm = -np.exp(-1j * (angle - np.pi / 2 + np.pi / slots))
        assert abs(wheel - pair.centres - pair.arm * arm).min() > 0.99 * pair.pin
        disc = 0.995 * pair.lock()
        inside = (wheel - pair.centres) / arm
        outline = Path(np.c_[disc.real, disc.imag])
        assert not outline.contains_points(
            np.c_[inside.real, inside.imag], radius=-0.02
        ).any()


def test_the_papers_drive():
    omega = 2 * np.pi
    assert PLAIN.summary() == pytest.approx(
        {
            "driver_arm_ratio": 0.5**0.5,
            "wheel_radius_ratio": 0.5**0.5,
            "slot_depth_ratio": 1.41421 - 1 + 0.077782,
            "slot_width_ratio": 0.155563,
            "lock_radius_ratio": 0.574878,
            "stroke_mm": 100,
            "dwell_deg": 270,
            "dwell_ms": 750,
            "peak_speed_m_s": 7.33358 * 0.05 * omega,
            "peak_acceleration_m_s2": 0.8 * (4 / (2**0.5 - 1)) ** 2 * 0.05 * omega**2,
        },
        rel=1e-4,
    )
    assert PLAIN.warnings() == load("trimmer").warnings() == []


def test_a_rod_barely_longer_than_the_crank_has_its_narrow_peak_found():
    machine = PLAIN.replace(rod_mm=50.00001)
    quarter = machine.crank(machine._driver_angle(np.pi / 2))
    assert quarter.position == pytest.approx(np.pi / 2)
    spike = 50**2 / np.sqrt(machine.rod_mm**2 - 50**2) * quarter.velocity**2
    found = machine.summary()["peak_acceleration_m_s2"]
    assert found == pytest.approx(spike * 4e-3 * np.pi**2, rel=1e-3)


def test_curves_are_the_motion_in_their_units():
    curves = LOADED.curves()
    time = curves["driver_deg"] / 360
    speed = np.gradient(curves["travel_mm"] / 1000, time)
    assert curves["driver_deg"][[0, -1]].tolist() == [0, 360]
    assert curves["wheel_deg"][-1] == pytest.approx(90)
    assert curves["speed_m_s"] == pytest.approx(speed, abs=0.005)
    assert curves["acceleration_m_s2"] == pytest.approx(
        np.gradient(speed, time), abs=0.6
    )
    assert curves["torque_n_m"].max() == pytest.approx(
        LOADED.summary()["peak_torque_n_m"], rel=1e-3
    )
    assert "torque_n_m" not in PLAIN.curves()


def test_a_slow_knife_is_only_a_weight():
    machine = PLAIN.replace(knife_mass_kg=10, cycles_per_minute=1e-3)
    lever = PLAIN.summary()["peak_speed_m_s"] / (2 * np.pi)
    assert machine.summary()["peak_torque_n_m"] == pytest.approx(98.1 * lever)
    assert machine.torque(0.6) < 0 < machine.torque(1.0)


@pytest.mark.parametrize(
    ("changes", "id", "values"),
    [
        ({"rod_mm": 50}, "knife-rod-short", {"rod": 50, "crank": 50}),
        ({"pile_mm": 101}, "knife-pile-over-stroke", {"stroke": 100, "crank": 50.5}),
        ({"cutting_force_n": 1}, "knife-force-without-pile", {}),
    ],
)
def test_refusals(changes, id, values):
    with pytest.raises(DesignError) as caught:
        PLAIN.replace(**changes)
    assert caught.value.id == id and values.items() <= caught.value.values.items()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("slots", 2),
        ("slots", 4.5),
        ("speed_fluctuation", 0),
        ("speed_fluctuation", 10),
        ("centres_mm", 0),
        ("wheel_inertia_kg_m2", -1),
    ],
)
def test_a_value_out_of_range_is_named(name, value):
    with pytest.raises(DesignError, match=name):
        PLAIN.replace(**{name: value})


@pytest.mark.parametrize(
    ("quiet", "loud", "id"),
    [
        ({"rod_mm": 100}, {"rod_mm": 99}, "knife-rod-leans"),
        ({"slots": 8}, {"slots": 9}, "knife-gear-ratio"),
        ({"pile_mm": 100}, {"pile_mm": 101, "crank_mm": 60}, "knife-pile-high"),
        ({"cycles_per_minute": 150}, {"cycles_per_minute": 160}, "knife-acceleration"),
        ({"centres_mm": 200}, {"centres_mm": 2500}, "unusual-value"),
        ({"centres_mm": 200}, {"centres_mm": 30}, "knife-pin-shear"),
        ({"cutting_force_n": 6000}, {"cutting_force_n": 6.000}, "unusual-value"),
    ],
)
def test_warnings(quiet, loud, id):
    assert LOADED.replace(**quiet).warnings() == []
    assert [warning.id for warning in LOADED.replace(**loud).warnings()] == [id]


def test_centres_in_metres_are_unusual_and_shear_the_pin():
    ids = [warning.id for warning in LOADED.replace(centres_mm=0.2).warnings()]
    assert ids == ["unusual-value", "knife-pin-shear"]


def test_the_pins_shear_is_its_force_over_its_section():
    small = LOADED.replace(centres_mm=30)
    result, (warning,) = small.summary(), small.warnings()
    section = np.pi * result["slot_width_mm"] ** 2 / 4
    assert warning.values["shear"] == pytest.approx(
        result["peak_pin_force_n"] / section
    )


def test_the_rate_advised_for_a_load_that_no_machine_bears_is_safe():
    fast = load("trimmer").replace(cycles_per_minute=400)
    (warning,) = (x for x in fast.warnings() if x.id == "knife-acceleration")
    assert warning.values["times"] == pytest.approx(800, rel=0.01)
    rate = float(f"{warning.values['rate']:.3g}")
    assert fast.replace(cycles_per_minute=rate).warnings() == []


def test_the_forces_chapter_assumes_only_what_a_machine_lacks():
    drive = completed(LOADED.replace(wheel_inertia_kg_m2=2))
    assert (drive.wheel_inertia_kg_m2, drive.source("wheel_inertia_kg_m2")) == (
        2,
        "given",
    )
    assert drive.centres_mm and drive.source("centres_mm").startswith("assumed")


def test_a_posted_drive():
    drive = KnifeDrive(
        slots=4,
        crank_mm=60,
        rod_mm=300,
        cycles_per_minute=40,
        knife_mass_kg=45,
        cutting_force_n=12000,
        pile_mm=60,
    )
    results = drive.summary()
    assert results["mean_power_w"] == pytest.approx(480)
    assert results["rms_torque_n_m"] == pytest.approx(649, abs=0.5)
    assert results["energy_swing_j"] == pytest.approx(701.5, abs=0.05)
    assert results["flywheel_kg_m2"] == pytest.approx(399.8, abs=0.05)


def test_results_are_given_only_where_their_inputs_are():
    drive = {"mean_power_w", "rms_torque_n_m", "energy_swing_j", "flywheel_kg_m2"}
    assert not drive & set(PLAIN.summary())
    assert drive <= set(PLAIN.replace(wheel_inertia_kg_m2=0.1).summary())
    assert not {"peak_pin_force_n", "slot_depth_mm"} & set(LOADED.summary())
    assert "peak_pin_force_n" not in PLAIN.replace(centres_mm=200).summary()
    assert LOADED.outlines() == {}
    with pytest.raises(DesignError, match="centres_mm"):
        LOADED.pin_force(1.0)


@pytest.mark.parametrize("slots", [3, 4, 9])
def test_the_wheels_outline_has_the_reported_sizes(slots):
    drive = PLAIN.replace(slots=slots, centres_mm=200)
    sizes, outline = drive.summary(), drive.outlines()["wheel"]
    points = outline.points @ [1, 1j]
    assert outline.closed and abs(np.diff(points)).min() > 0
    assert sizes["driver_arm_mm"] ** 2 + sizes["wheel_radius_mm"] ** 2 == pytest.approx(
        200**2
    )
    root = sizes["wheel_radius_mm"] - sizes["slot_depth_mm"]
    assert abs(points).min() == pytest.approx(root)
    assert root + sizes["slot_width_mm"] / 2 == pytest.approx(
        200 - sizes["driver_arm_mm"]
    )
    driver = 200 * np.exp(1j * np.pi / slots)
    assert abs(points - driver).min() == pytest.approx(sizes["lock_radius_mm"])


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"slots": 3, "rod_mm": 70},
        {"slots": 9, "pile_mm": 100},
        {"cutting_force_n": 0},
    ],
)
def test_the_drives_results_follow_from_its_sampled_torque(changes):
    drive = LOADED.replace(**TURNING, **changes)
    angle = np.linspace(0, 2 * np.pi, 100_001)
    torque, results = drive.torque(angle), drive.summary()
    wheel = flywheel(angle, torque, speed=drive.omega, fluctuation=0.1)
    # The pin's power is its force times the speed of the slot's wall across the slot.
    half, turn = np.pi / drive.slots, geneva(angle, slots=drive.slots)
    pin = 0.2 - 0.2 * np.sin(half) * np.exp(1j * (np.pi / 2 - half - angle))
    force = drive.pin_force(angle)
    np.testing.assert_allclose(force * abs(pin) * turn.velocity, torque, atol=1e-6)
    assert [
        results[x]
        for x in (
            "energy_swing_j",
            "flywheel_kg_m2",
            "rms_torque_n_m",
            "peak_pin_force_n",
        )
    ] == pytest.approx(
        [*wheel[1:], np.sqrt(np.mean(torque**2)), abs(force).max()], rel=1e-3
    )


def test_the_pin_meets_the_turning_parts_inertia_as_it_enters():
    drive = PLAIN.replace(**TURNING)
    torque = (0.4 + 16 * 0.03) * np.tan(np.pi / 4) * drive.omega**2
    assert drive.pin_force(0.0) == pytest.approx(torque / (0.2 * np.cos(np.pi / 4)))
    assert drive.pin_force(2.0) == 0


def test_work_is_the_integral_of_torque_through_several_cuts():
    drive, angle = LOADED.replace(**TURNING), np.linspace(-7, 7, 140_001)
    total = np.cumsum(drive.torque(angle)) * 1e-4
    np.testing.assert_allclose(drive.work(angle) - drive.work(-7), total, atol=0.5)


@given(designs)
def test_the_driver_does_the_work_of_the_cut_and_no_more(machine):
    angle = np.linspace(0, machine.working_angle, 20001)
    torque, summary = machine.torque(angle), machine.summary()
    error = abs(np.trapezoid(torque, angle) - 2 * np.pi * summary["mean_torque_n_m"])
    assert error < 2e-4 * summary["peak_torque_n_m"]
    assert 0.99 < abs(torque).max() / summary["peak_torque_n_m"] < 1 + 1e-4


@given(designs, st.floats(-20, 20))
def test_derivatives_match_differences(machine, angle):
    here = machine.knife(angle)
    around = machine.knife([angle - 1e-6, angle + 1e-6])
    for value, slope in zip(around[:2], here[1:], strict=True):
        assert np.diff(value)[0] / 2e-6 == pytest.approx(
            slope, rel=1e-5, abs=1e-4 * machine.crank_mm
        )


@given(designs, st.floats(0.1, 10))
def test_scaling_the_lengths_scales_the_motion(machine, factor):
    larger = machine.replace(
        crank_mm=machine.crank_mm * factor,
        rod_mm=machine.rod_mm * factor,
        pile_mm=machine.crank_mm * factor,
    )
    small, large = machine.summary(), larger.summary()
    for name in ("stroke_mm", "peak_speed_m_s", "peak_acceleration_m_s2"):
        assert large[name] == pytest.approx(factor * small[name])
    assert large["dwell_deg"] == small["dwell_deg"]


@given(st.integers(-1, 2000), st.floats(), st.floats(), st.floats())
def test_any_input_gives_finite_values_or_a_refusal(slots, crank, rod, rate):
    try:
        machine = KnifeDrive(
            slots=slots, crank_mm=crank, rod_mm=rod, cycles_per_minute=rate
        )
    except DesignError:
        return
    assert np.isfinite(list(machine.summary().values())).all()


def test_torque_is_the_slope_of_the_knifes_energy():
    drive = KnifeDrive(
        slots=5,
        crank_mm=40,
        rod_mm=170,
        cycles_per_minute=45,
        knife_mass_kg=30,
        **TURNING,
    )

    def energy(angle):
        travel, speed, _ = drive.knife(angle).scaled(1 / 1000)
        wheel = geneva(angle, slots=5).velocity * 1.5 * np.pi
        turning = (0.4 * wheel**2 + 0.03 * (5 * wheel) ** 2) / 2
        return turning + 30 * ((speed * 1.5 * np.pi) ** 2 / 2 - GRAVITY * travel)

    angle = np.linspace(0.1, 1.8, 18)
    slope = (energy(angle + 1e-6) - energy(angle - 1e-6)) / 2e-6
    np.testing.assert_allclose(drive.torque(angle), slope, rtol=1e-6)
