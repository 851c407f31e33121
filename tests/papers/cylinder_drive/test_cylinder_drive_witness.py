"""The press checked without the chapter's formulas, and over random designs."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from pressmech import DesignError, load
from pressmech.machines.cylinder_drive import CylinderDrive, bush_move

PRESS = load("pp-70")
ANGLES = np.linspace(0, 2 * np.pi, 1441)
quick = settings(max_examples=15)


@pytest.mark.parametrize(
    ("pulls", "offset"), [(True, 0.396), (False, 0.396), (True, -1)]
)
def test_the_bed_against_pylinkage(pulls, offset):
    from pylinkage.actuators import Crank
    from pylinkage.components import Ground
    from pylinkage.dyads import RRPDyad
    from pylinkage.simulation import Linkage

    press = PRESS.replace(rod_pulls=pulls, offset_ratio=offset)
    r, steps = press.crank_mm, 720
    rod, y = press.rod_ratio * r, -offset * r
    # The sheet is taken with the axle furthest to the left, crank and rod in line.
    x = -np.sqrt((rod + r) ** 2 - y**2) if pulls else np.sqrt((rod - r) ** 2 - y**2)
    start = np.arctan2(y, x) + (0 if pulls else np.pi)
    shaft, left, right = Ground(0, 0), Ground(-1, y), Ground(1, y)
    crank = Crank(shaft, r, angular_velocity=2 * np.pi / steps, initial_angle=start)
    axle = RRPDyad(crank.output, left, right, distance=rod, x=x, y=y)
    poses = Linkage([shaft, left, right, crank, axle]).step(iterations=steps)
    travel = np.array([pose[-1][0] for pose in poses]) - x

    # Roll the stepped gear: its small step on the fixed rack, its large one under the bed.
    small, large = 130.0, 130.0 * (press.rolling_gear_ratio - 1)
    bed = travel + large * (travel / small)
    assert_allclose(press.bed(ANGLES[2::2]).position, bed, atol=1e-7)
    assert np.ptp(bed) == pytest.approx(press.stroke_mm, abs=0.01)
    assert 0.5 * (bed.argmax() + 1) == pytest.approx(
        press.summary()["printing_stroke_deg"], abs=0.26
    )


@pytest.mark.parametrize("with_wheel", [True, False])
def test_the_gear_train_from_coordinates_and_rolling_contact(with_wheel):
    """Step round the cycle, and let no pair of pitch circles slip at its contact."""
    press = PRESS.replace(bush_with_wheel=with_wheel)
    a, alpha = press.eccentricity_mm, np.radians(press.bush_angle_deg)
    r3, r4 = press.wheel_diameter_mm / 2, press.ring_diameter_mm / 2
    lift = press.first_lift_mm + press.main_lift_mm

    # Find the bush's poses from the heights alone. The wheel returns clockwise.
    sense = -1 if with_wheel else 1

    def axis(turn):
        return -1j * a * np.exp(1j * sense * turn)

    down = brentq(
        lambda t: (axis(t + alpha) - axis(t)).imag - lift, 0, (np.pi - alpha) / 2
    )
    half = brentq(
        lambda t: (axis(t) - axis(down)).imag - press.first_lift_mm, down, np.pi
    )
    phi = np.linspace(0, 360, 14401)
    turn = np.full_like(phi, down + alpha)
    for name, change in [
        ("lowering", -alpha),
        ("first_lift", half - down),
        ("main_lift", down + alpha - half),
    ]:
        start, span = (
            getattr(press, f"{name}_{part}_deg") for part in ("start", "span")
        )
        push = np.sin(2 * np.pi * np.clip((phi - start) / span, 0, 1))
        speed = np.cumsum(push) - push / 2
        path = np.cumsum(speed) - speed / 2
        turn += change * path / path[-1]
    centre = axis(turn)

    bed = press.bed(np.radians(phi)).position
    wheel_step = np.diff(bed) / r3
    middle = (centre[1:] + centre[:-1]) / 2
    contact = r4 * middle / abs(middle)
    # The ring's point moves by i·dγ₂·P, and the pinion's by dO + i·dγ₆·(P − O).
    cylinder_step = (
        (1j * wheel_step * contact - np.diff(centre)) / (1j * (contact - middle))
    ).real
    cylinder = np.concatenate([[0], np.cumsum(cylinder_step)])

    angles, results = np.radians(phi), press.summary()
    ours = press.cylinder(angles).position
    assert_allclose(ours - ours[0], cylinder, atol=1e-6)
    assert_allclose(press.lift_mm(angles), (centre - axis(down)).imag, atol=1e-4)
    radius = (bed[4400] - bed[3600]) / (cylinder[4400] - cylinder[3600])
    assert 2 * radius == pytest.approx(results["cylinder_diameter_mm"])
    assert radius * cylinder[4400] - bed[4400] == pytest.approx(
        results["extra_travel_mm"], abs=1e-4
    )
    assert np.degrees(np.ptp(cylinder - bed / r3)) == pytest.approx(
        results["slot_arc_deg"], abs=1e-4
    )
    begins = np.interp(press.print_zone_mm[0], bed[:7000], cylinder[:7000])
    assert np.degrees(begins) == pytest.approx(results["feed_angle_deg"], abs=1e-4)
    # The lowest point of the surface, against the bed, from the sheet to the printing.
    printing = np.searchsorted(phi, 100)
    shift = (centre[printing] - centre[0]).real
    surface = cylinder[printing] * press.cylinder_radius_mm + shift
    assert shift == pytest.approx(results["axis_shift_mm"], abs=1e-6)
    assert surface - bed[printing] == pytest.approx(
        results["forme_extra_travel_mm"], abs=1e-4
    )
    back = phi[np.flatnonzero(cylinder > 2 * np.pi)[-1]]
    assert back == pytest.approx(np.degrees(press.windows()["main lift"][0]), abs=0.03)


@pytest.mark.parametrize(
    ("module", "teeth", "collide"),
    [
        (1, 284, False),
        (2, 142, False),
        (2, 50, True),
        (16 / 7, 124, True),
        (4, 71, True),
    ],
)
def test_the_tips_clearance_against_drawn_involutes(module, teeth, collide):
    """Roll a pinion's tooth out of its gap, and see if its tip enters a tooth of the ring."""
    press = PRESS.replace(module_mm=module, ring_diameter_mm=module * teeth)
    r4, r5 = press.ring_diameter_mm / 2, press.pinion_radius_mm

    def half_angle(radius, pitch_radius):
        lean = np.arccos(pitch_radius * np.cos(np.pi / 9) / radius)
        involute = np.tan(lean) - lean - np.tan(np.pi / 9) + np.pi / 9
        return np.pi * module / 4 / pitch_radius - involute

    turn = np.linspace(0, 2, 50001)
    corner = (r5 + module) * np.exp(1j * (turn + half_angle(r5 + module, r5)))
    seen_from_ring = (r4 - r5 + corner) * np.exp(-1j * turn * r5 / r4)
    tip = seen_from_ring[abs(seen_from_ring) > r4 - module]
    assert (np.angle(tip) > half_angle(abs(tip), r4) + 1e-9).any() == collide
    assert ("press-tips-collide" in [x.id for x in press.warnings()]) == collide
    gap = abs(tip[-1]) * (half_angle(abs(tip[-1]), r4) - np.angle(tip[-1]))
    assert press.summary()["tip_clearance_mm"] == pytest.approx(gap, abs=1e-3)


@st.composite
def presses(draw):
    def number(low, high):
        return round(draw(st.floats(low, high)), 3)

    a, share, first = number(4, 15), number(0.2, 1.9), number(0.05, 0.9)
    low, high = np.degrees([2 * np.arcsin(share / 2), np.arccos(1 - share)])
    try:
        return CylinderDrive(
            crank_mm=number(200, 400), rod_ratio=number(2.2, 8), offset_ratio=number(-1, 1),
            rolling_gear_ratio=number(2, 3), sheets_per_hour=number(1000, 8000),
            wheel_diameter_mm=number(300, 400), ring_diameter_mm=number(150, 290),
            eccentricity_mm=a, bush_angle_deg=low + number(0.01, 1) * (high - low),
            first_lift_mm=first * share * a, main_lift_mm=(1 - first) * share * a,
            rod_pulls=draw(st.booleans()), bush_with_wheel=draw(st.booleans()),
            lowering_start_deg=number(0, 60), lowering_span_deg=number(10, 60),
            first_lift_start_deg=number(120, 190), first_lift_span_deg=number(10, 50),
            main_lift_start_deg=number(240, 300), main_lift_span_deg=number(10, 60),
        )  # fmt: skip
    except DesignError:
        assume(False)


@quick
@given(presses())
def test_the_cycle_closes_and_the_lifts_are_the_given_ones(press):
    ends = [move.start + move.span for move in press.moves.values()]
    heights = [0, press.first_lift_mm, press.first_lift_mm + press.main_lift_mm]
    assert_allclose(press.lift_mm(ends), heights, atol=1e-9)
    assert press.lift_mm(ANGLES).min() > -1e-9
    assert_allclose(press.cylinder(2 * np.pi - 1e-12), press.cylinder(0.0), atol=1e-6)
    assert_allclose(press.bed(0.0)[:2], 0, atol=1e-9)
    windows = press.windows()
    events = press.bed([windows["lowering"][1], *windows["first lift"]])
    assert_allclose(
        events.position, np.array(press.print_zone_mm)[[0, 1, 1]], atol=1e-7
    )
    assert list(np.sign(events.velocity)) == [1, 1, -1]


@quick
@given(presses())
def test_derivatives_match_differences_and_no_sample_beats_the_peak(press):
    step = 1e-7
    here, ahead, behind = (press.cylinder(ANGLES + d) for d in (0, step, -step))
    assert_allclose(
        (ahead.position - behind.position) / (2 * step), here.velocity, atol=1e-6
    )
    assert_allclose(
        (ahead.velocity - behind.velocity) / (2 * step), here.acceleration, atol=2e-3
    )
    sampled = abs(press.curves()["cylinder_acceleration_m_s2"]).max()
    assert 1 - 1e-8 <= press.summary()["peak_acceleration_m_s2"] / sampled < 1.004


@quick
@given(presses(), st.floats(0.1, 10))
def test_scaling_every_length_scales_the_results(press, factor):
    lengths = [key.name for key in press.keys() if key.unit == "mm"]
    scaled = press.replace(
        **{name: factor * getattr(press, name) for name in lengths}
    ).summary()
    for name, value in press.summary().items():
        grows = factor if name.endswith(("_mm", "_m_s", "_m_s2")) else 1
        assert scaled[name] == pytest.approx(grows * value, rel=1e-6), name


def test_a_broadcast_of_moves_equals_a_loop():
    starts, spans = np.array([0.3, 2.0, 5.0]), np.array([0.2, 1.1])
    swept = bush_move(
        ANGLES, start=starts[:, None, None], span=spans[:, None], turn=0.9
    )
    for i, j in np.ndindex(3, 2):
        one = bush_move(ANGLES, start=starts[i], span=spans[j], turn=0.9)
        assert_allclose(np.array(swept)[:, i, j], one, atol=1e-12)


@settings(quick, max_examples=80)
@given(
    st.dictionaries(
        st.sampled_from([key.name for key in PRESS.keys() if key.type is float]),
        st.floats() | st.floats(0, 400) | st.sampled_from([1e-9, 1e9, 1.0]),
        min_size=1, max_size=2,
    )
)  # fmt: skip
def test_any_input_gives_finite_results_or_a_design_error(changes):
    try:
        press = PRESS.replace(**changes)
    except DesignError as error:
        assert any(spec.name in str(error) for spec in PRESS.keys())
        return
    assert np.isfinite(
        [*press.summary().values(), *np.ravel(list(press.windows().values()))]
    ).all()
    assert np.isfinite(list(press.curves().values())).all()
