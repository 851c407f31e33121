"""The swing gripper's cam, checked by rolling a roller over it."""

import re
from itertools import product

import ezdxf
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pressmech import DesignError, laws, load
from pressmech.machines.swing_gripper import SwingGripper, cycle

EXAMPLE = load("swing-gripper")
quick = settings(max_examples=25)
any_law = st.sampled_from(laws.names())


def rolled(points, machine, shaft):
    """Lower the roller on to the turning outline, and read the arm's angle in degrees."""
    result, l, r = machine.summary(), machine.rocker_mm, machine.roller_radius_mm
    x, y = np.transpose(points)
    c, s = np.cos(shaft)[:, None], np.sin(shaft)[:, None]
    across, up = result["cam_centres_mm"] - (x * c + y * s), y * c - x * s
    distance = np.hypot(across, up)
    cosine = (l**2 + distance**2 - r**2) / (2 * l * distance)
    touch = np.arctan2(up, across) + np.arccos(np.minimum(cosine, 1))
    rocker = np.where(cosine <= 1, touch, -np.inf).max(axis=1)
    return result["sector_ratio"] * np.degrees(rocker - rocker[0])


def miss(points, machine, count=73):
    shaft = np.linspace(0, 2 * np.pi, count)
    wanted = np.degrees(machine.cycle.motion(shaft).position)
    return np.abs(rolled(points, machine, shaft) - wanted).max()


def test_a_roller_rolled_over_the_exported_dxf_gives_back_the_motion(tmp_path):
    from pressmech_kit.cli import main

    assert not main(["report", "swing-gripper", "--out", str(tmp_path / "sheet")])
    drawing = ezdxf.readfile(tmp_path / "sheet" / "cam.dxf")
    outline = drawing.modelspace()[0]
    assert drawing.units == ezdxf.units.MM
    assert outline.closed
    assert miss(np.array(outline.get_points("xy")), EXAMPLE, 361) < 0.005


def test_the_roller_sees_a_mirrored_cam_and_one_cut_on_the_pitch_curve():
    points, pitch = EXAMPLE.outlines()["cam"].points, EXAMPLE.trace().pitch
    assert miss(points, EXAMPLE) < 0.005
    assert miss(points * [1, -1], EXAMPLE) > 10
    assert miss(np.column_stack([pitch.real, pitch.imag]), EXAMPLE) > 1


@quick
@given(
    any_law,
    st.floats(10, 40),
    st.floats(30, 200),
    st.floats(10, 50),
    st.floats(60, 250),
    st.floats(1, 5),
)
def test_every_cam_that_is_accepted_gives_its_motion(law, angle, base, r, l, ratio):
    try:
        machine = EXAMPLE.replace(
            run_up_law=law,
            transfer_angle_deg=angle,
            cam_base_radius_mm=base,
            roller_radius_mm=r,
            rocker_mm=l,
            sector_ratio=ratio,
        )
    except DesignError:
        assume(False)
    assert miss(machine.outlines()["cam"].points, machine) < 0.05


def test_pressure_angle_and_curvature_match_the_drawn_curves():
    angle, h = np.linspace(0.01, 6.2, 60), 1e-4
    behind, here, ahead = (EXAMPLE.trace(angle + step) for step in (-h, 0, h))
    a, b, c = behind.pitch, here.pitch, ahead.pitch
    circle = 2 * ((b - a).conj() * (c - b)).imag / np.abs((b - a) * (c - b) * (c - a))
    assert here.curvature == pytest.approx(circle, abs=1e-7)
    push = here.pitch - here.outline
    lever = here.pitch - EXAMPLE.cam.centres * np.exp(1j * angle)
    along_the_rocker = (push * lever.conj()).real / (20 * 120)
    assert np.abs(np.sin(here.pressure_angle)) == pytest.approx(
        np.abs(along_the_rocker)
    )
    assert np.degrees(here.pressure_angle[-1]) == pytest.approx(77.6247 / 6, rel=1e-5)


def test_the_default_cam_suits_every_pair_of_laws():
    for up, out in product(laws.names(1), laws.names(2)):
        result = EXAMPLE.replace(run_up_law=up, run_out_law=out).summary()
        assert result["max_pressure_angle_deg"] < 35
        assert result["swing_deg"] / result["sector_ratio"] <= 30


@settings(quick, max_examples=60)
@given(any_law, any_law, st.floats(-2, 1), st.floats(-4, -0.001))
def test_four_keys_are_enough_for_any_feasible_cycle(up, out, log_ratio, log_share):
    i = 10**log_ratio
    pair = {"run_up_law": laws.get(up), "run_out_law": laws.get(out)}
    small = cycle(np.radians(1), radius_ratio=i, **pair)
    angle = 10**log_share * 2 * np.pi / float(small.joins[4])
    assume(0.01 <= angle <= 180)
    result = SwingGripper(
        transfer_angle_deg=angle, radius_ratio=i, run_up_law=up, run_out_law=out
    ).summary()
    assert result["dwell_deg"] == pytest.approx(360 * (1 - 10**log_share))
    assert result["max_pressure_angle_deg"] < 35
    assert result["nose_radius_mm"] > 10


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {
                "transfer_angle_deg": 10,
                "roller_radius_mm": 60,
                "cam_base_radius_mm": 30,
            },
            "gripper-undercut",
        ),
        ({"cam_centres_mm": 30, "transfer_angle_deg": 45}, "gripper-rocker-crosses"),
    ],
)
def test_a_refusal_names_a_ratio_that_works(changes, cause):
    with pytest.raises(DesignError) as refusal:
        EXAMPLE.replace(sector_ratio=1, **changes)
    assert refusal.value.id == cause
    ratio = float(re.search(r"sector_ratio to ([\d.]+),", str(refusal.value))[1])
    machine = EXAMPLE.replace(sector_ratio=ratio, **changes)
    assert machine.summary() == EXAMPLE.replace(**changes).summary()
    assert miss(machine.outlines()["cam"].points, machine) < 0.1


def test_undercut_begins_where_the_roller_equals_the_pitch_curves_radius():
    sharp = EXAMPLE.replace(transfer_angle_deg=15, sector_ratio=1)
    radius = sharp.summary()["nose_radius_mm"] + 20

    def with_roller(r):
        return sharp.replace(roller_radius_mm=r, cam_base_radius_mm=120 - r)

    assert with_roller(radius - 0.1).summary()["nose_radius_mm"] == pytest.approx(0.1)
    with pytest.raises(DesignError, match=f"undercut.* radius of {radius:.2f} mm"):
        with_roller(radius + 0.1)


@pytest.mark.parametrize("centres", [30, 40, 200, 300])
def test_a_pivot_out_of_reach_is_refused(centres):
    with pytest.raises(DesignError, match=r"between 40\.00 and 200\.00"):
        EXAMPLE.replace(rocker_mm=80, cam_centres_mm=centres)


def test_an_undercut_cam_is_refused_with_a_roller_that_works():
    sharp = EXAMPLE.replace(transfer_angle_deg=15, radius_ratio=0.75, sector_ratio=1)
    with pytest.raises(DesignError) as refusal:
        sharp.replace(cam_base_radius_mm=55, roller_radius_mm=65)
    assert refusal.value.id == "gripper-undercut"
    assert refusal.value.values["excess"] == pytest.approx(25.51, abs=0.005)
    mended = sharp.replace(cam_base_radius_mm=55 + 26, roller_radius_mm=65 - 26)
    assert miss(mended.outlines()["cam"].points, mended) < 0.01


@pytest.mark.parametrize(
    "changes",
    [
        {"cam_base_radius_mm": 15},
        {"transfer_angle_deg": 12, "radius_ratio": 0.6},
        {"transfer_angle_deg": 22, "cam_base_radius_mm": 30, "roller_radius_mm": 60},
    ],
)
def test_the_chosen_ratio_is_the_least_that_will_do(changes):
    def good(machine):
        result = machine.summary()
        blunt = min(machine.roller_radius_mm, machine.cam_base_radius_mm) / 2
        return (
            result["max_pressure_angle_deg"] < 35 and result["nose_radius_mm"] > blunt
        )

    machine = EXAMPLE.replace(**changes)
    assert 2 < machine.cam.ratio <= 5.5
    assert good(machine)
    assert not good(machine.replace(sector_ratio=machine.cam.ratio - 0.5))


def test_a_short_swing_still_has_a_sector_of_two():
    assert EXAMPLE.replace(transfer_angle_deg=18, radius_ratio=1.25).cam.ratio == 2


@pytest.mark.parametrize("angle", [0.61, 35])
def test_the_outline_is_closed_and_finely_cut(angle):
    machine = EXAMPLE.replace(transfer_angle_deg=angle)
    steps = np.degrees(np.diff([*machine.angles(), 2 * np.pi]))
    assert steps.min() > 0
    assert steps.max() == pytest.approx(0.1997, abs=3e-4)
    assert steps[0] == pytest.approx(machine.summary()["run_up_deg"] / 360)
    assert machine.outlines()["cam"].closed is True


def test_the_concave_radius_is_that_of_the_tightest_hollow_in_the_outline():
    hollow = EXAMPLE.replace(transfer_angle_deg=15, sector_ratio=1)
    a, b, c = (np.roll(hollow.trace().outline, step) for step in (1, 0, -1))
    bends = 2 * ((b - a).conj() * (c - b)).imag / np.abs((b - a) * (c - b) * (c - a))
    radius = hollow.summary()["least_concave_radius_mm"]
    assert radius == pytest.approx(-1 / bends.min(), rel=1e-3)
    assert "least_concave_radius_mm" not in EXAMPLE.summary()


def test_the_dwells_arc_runs_along_the_outline():
    radius, start, end = EXAMPLE.dwell_arc()
    shaft = np.linspace(EXAMPLE.cycle.joins[4], 2 * np.pi, 9)
    arc = radius * np.exp(1j * np.linspace(start, end, 9))
    assert EXAMPLE.trace(shaft).outline == pytest.approx(arc)


def test_turning_the_drawn_cam_its_own_way_keeps_the_roller_on_the_rocker():
    standing = EXAMPLE.trace().pitch * np.exp(
        1j * EXAMPLE.cam.turning * EXAMPLE.angles()
    )
    assert np.abs(standing - EXAMPLE.cam.centres) == pytest.approx(120)
