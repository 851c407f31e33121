"""The roller's load, the jump speed and the contact stress, each found a second way."""

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from pressmech import DesignError, Motion, laws, load
from pressmech.machines.swing_gripper.cam import Follower
from pressmech_kit.papers.swing_gripper import drawings
from pressmech_kit.papers.swing_gripper.loads import ASSUMED, with_loads

BARE = load("swing-gripper")
LOADED = with_loads(BARE)
DESIGNS = [
    LOADED,
    LOADED.replace(run_up_law="harmonic", run_out_law="parabola-6", sector_ratio=2),
    LOADED.replace(run_out_law="modified-trapezoid", cam_centres_mm=160, rocker_mm=90),
]


def test_a_follower_that_leaves_its_cam():
    span = np.radians(120)
    s, v, a = laws.get("cycloidal")(100 / 120).scaled(10)
    follower = Follower(mass_kg=1.8, preload_n=15 * 2.5, rate_n_per_mm=15)
    force = follower.force(Motion(s, v / span, a / span**2), 1000 * np.pi / 30)
    assert force == pytest.approx(-61.69, abs=0.005)


def test_loads_are_given_only_where_the_file_has_them():
    new = LOADED.summary().keys() - BARE.summary().keys()
    assert new == set(list(BARE.RESULTS)[-5:])
    assert list(LOADED.curves()) == [*BARE.curves(), "roller_load_n"]
    narrow = LOADED.replace(roller_width_mm=None)
    assert LOADED.summary().keys() - narrow.summary().keys() == {"contact_stress_mpa"}
    for call, cause in [
        (BARE.roller_load, "gripper-no-loads"),
        (narrow.contact_stress, "gripper-no-width"),
    ]:
        with pytest.raises(DesignError) as refusal:
            call(np.zeros(1))
        assert refusal.value.id == cause


@pytest.mark.parametrize("m", DESIGNS)
def test_the_cams_work_is_the_energy_of_links_and_spring(m):
    angle, trace = m.angles(), m.trace()
    force = m.roller_load(angle) * (trace.pitch - trace.outline) / m.roller_radius_mm
    work = cumulative_trapezoid(
        (trace.pitch * force.conj()).imag / 1000, angle, initial=0
    )
    arm = m.cycle.motion(angle)
    inertia = m.arm_inertia_kg_m2 + m.rocker_inertia_kg_m2 / m.cam.ratio**2
    travel = m.rocker_mm * (trace.rocker_angle - trace.rocker_angle[0])
    spring = (m.spring_preload_n + m.spring_rate_n_per_mm * travel / 2) * travel / 1000
    energy = inertia * (m.omega * arm.velocity) ** 2 / 2 + spring
    assert work == pytest.approx(energy, abs=1e-4 * energy.max())


def greatest_gap(m):
    """Step a follower that its spring drives and the cam only stops. Its gap in mm."""
    shaft = np.linspace(0, 2 * np.pi, 7201)
    cam, step = m.lift(shaft).position, shaft[1] / m.omega
    mass, preload, rate = m.follower
    before = now = gap = 0.0
    for floor in cam[1:].tolist():
        free = 2 * now - before - 1000 * (preload + rate * now) / mass * step**2
        before, now = now, max(free, floor)
        gap = max(gap, now - floor)
    return gap


@pytest.mark.parametrize("m", DESIGNS)
def test_a_free_follower_leaves_the_cam_at_the_jump_speed(m):
    jump = m.summary()["jump_sheets_per_hour"]
    assert greatest_gap(m.replace(sheets_per_hour=0.995 * jump)) == 0
    assert greatest_gap(m.replace(sheets_per_hour=1.005 * jump)) > 1e-4


@pytest.mark.parametrize("m", DESIGNS)
def test_the_least_preload_just_keeps_contact(m):
    fast = m.replace(sheets_per_hour=14000)
    result = fast.replace(spring_preload_n=fast.summary()["least_preload_n"]).summary()
    assert result["least_roller_load_n"] == pytest.approx(0, abs=1e-4)
    assert result["jump_sheets_per_hour"] == pytest.approx(14000)
    assert m.replace(sheets_per_hour=1000).summary()["least_preload_n"] < 20


@pytest.mark.parametrize("m", DESIGNS)
def test_the_summary_has_the_peaks_of_the_curves(m):
    shaft, result = np.linspace(0, 2 * np.pi, 20001), m.summary()
    load_ = m.roller_load(shaft)
    found = [load_.max(), load_.min(), m.contact_stress(shaft).max()]
    names = ["peak_roller_load_n", "least_roller_load_n", "contact_stress_mpa"]
    assert [result[name] for name in names] == pytest.approx(found, rel=1e-4)


@pytest.mark.parametrize("angle", [0.15, 0.7, 5.9])
def test_the_contact_stress_matches_two_elastic_half_planes(angle):
    """Solve for the pressure on 400 strips, dropping those that would have to pull."""
    m = LOADED.replace(transfer_angle_deg=22, sector_ratio=1, spring_preload_n=3000)
    a, b, c = m.trace(angle + np.array([-1e-4, 0, 1e-4])).outline
    bend = 2 * ((b - a).conjugate() * (c - b)).imag / abs((b - a) * (c - b) * (c - a))
    y, width = np.linspace(-0.5, 0.5, 400, retstep=True)
    edges = [y[:, None] - y + side * width / 2 for side in (1, -1)]
    spread = np.subtract(*(x * np.log(abs(x)) - x for x in edges))
    sink = -spread * 4 * (1 - 0.3**2) / (np.pi * 210000)
    gap, touching = y**2 / 2 * (1 / m.roller_radius_mm + bend), np.arange(len(y))
    while True:
        ones = np.ones((len(touching), 1))
        system = np.block(
            [[sink[np.ix_(touching, touching)], -ones], [width * ones.T, 0]]
        )
        wanted = [*-gap[touching], m.roller_load(np.array(angle)) / m.roller_width_mm]
        pressure = np.linalg.solve(system, wanted)[:-1]
        if pressure.min() >= 0:
            break
        touching = touching[pressure > 0]
    assert m.contact_stress(np.array(angle)) == pytest.approx(pressure.max(), rel=2e-3)


def test_assumed_loads_are_marked_and_never_change_a_users_own():
    assert all(LOADED.source(name).startswith("assumed") for name in ASSUMED)
    own = BARE.replace(arm_inertia_kg_m2=0.2, spring_preload_n=2500)
    assert with_loads(own).follower == own.follower
    assert with_loads(own).source("spring_preload_n") == "given"


def test_the_sheet_plots_the_load_only_where_there_is_one():
    bare, loaded = (drawings.plots(m).axes for m in (BARE, LOADED))
    assert len(loaded) == len(bare) + 1
    assert loaded[3].lines[-1].get_ydata().max() == pytest.approx(2217.9, abs=0.1)


@pytest.mark.parametrize("preload", [100, 150, 200, 250])
def test_the_limits_in_the_jump_warning_keep_contact(preload):
    weak = BARE.replace(arm_inertia_kg_m2=0.05, spring_preload_n=preload)
    (warning,) = [x for x in weak.warnings() if x.id == "gripper-roller-jumps"]
    limits = [int(x) for x in warning.replace(".", " ").split() if x.isdigit()]
    for key, limit in zip(("sheets_per_hour", "spring_preload_n"), limits, strict=True):
        assert weak.replace(**{key: limit}).summary()["least_roller_load_n"] >= 0
