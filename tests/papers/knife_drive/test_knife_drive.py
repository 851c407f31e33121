"""The knife drive: known values, a second witness from coordinates, and properties."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path

from pressmech import DesignError, load
from pressmech.linkages import geneva
from pressmech.machines.knife_drive import GRAVITY, KnifeDrive
from pressmech_kit.papers.knife_drive.drawings import Geneva

PLAIN = KnifeDrive(slots=4, crank_mm=50, rod_mm=250, cycles_per_minute=60)
LOADED = PLAIN.replace(knife_mass_kg=30, cutting_force_n=5000, pile_mm=70)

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
    ("changes", "message"),
    [
        ({"rod_mm": 50}, "rod_mm is 50.*longer than the crank's 50 mm"),
        ({"pile_mm": 101}, "pile_mm is 101.*stroke of 100 mm.*at least 50.5"),
        ({"cutting_force_n": 1}, "give its height as pile_mm"),
        ({"slots": 2}, "slots must be at least 3"),
        ({"slots": 4.5}, "whole number"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(DesignError, match=message):
        PLAIN.replace(**changes)


@pytest.mark.parametrize(
    ("quiet", "loud", "message"),
    [
        ({"rod_mm": 100}, {"rod_mm": 99}, "leans up to 30.3°"),
        ({"slots": 8}, {"slots": 9}, "step up 9 times"),
        ({"pile_mm": 100}, {"pile_mm": 101, "crank_mm": 60}, "100 mm"),
    ],
)
def test_warnings(quiet, loud, message):
    assert PLAIN.replace(**quiet).warnings() == []
    (warning,) = PLAIN.replace(**loud).warnings()
    assert message in warning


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
        slots=5, crank_mm=40, rod_mm=170, cycles_per_minute=45, knife_mass_kg=30
    )

    def energy(angle):
        travel, speed, _ = drive.knife(angle).scaled(1 / 1000)
        return 30 * ((speed * 1.5 * np.pi) ** 2 / 2 - GRAVITY * travel)

    angle = np.linspace(0.1, 1.8, 18)
    slope = (energy(angle + 1e-6) - energy(angle - 1e-6)) / 2e-6
    np.testing.assert_allclose(drive.torque(angle), slope, rtol=1e-6)
