"""The linkages on the cases that trip kinematics programs, and on bad input."""

import numpy as np
import pytest
from pytest import approx

from pressmech import DesignError
from pressmech.linkages import four_bar, geneva, slider_crank

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*has a change point")

TURN = np.radians(np.arange(0, 360, 0.5))


def lengths(*values):
    return dict(zip(("crank", "coupler", "rocker", "frame"), values, strict=True))


def refusal(mechanism, degrees, **sizes):
    with pytest.raises(DesignError) as caught:
        mechanism(np.radians(degrees), **sizes)
    return str(caught.value)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [3, 1, 0, 2], [2, 2, 0, 3]])
def test_four_bar_keeps_its_branch_in_any_order_of_asking(order):
    angles = np.radians([0, 90, 180, 270])[order]
    expected = np.array([46.567463, 78.004654, 127.168900, 131.134756])[order]
    sizes = lengths(0.5, 1.2, 0.8, 1)
    singly = [four_bar(angle, **sizes).position for angle in angles]
    assert np.degrees(singly) == approx(expected, abs=1e-6)
    assert four_bar(angles, **sizes).position == approx(singly, abs=1e-14)


def test_crossed_branch_lands_in_the_right_quadrant():
    rocker = four_bar(np.radians(30), **lengths(2, 7, 9, 6), branch=[1, -1])
    assert np.degrees(rocker.position) == approx([117.286068, -143.659639], abs=1e-6)


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize(
    ("sizes", "turns"),
    [((1, 3.5, 3, 4), 0), ((3, 3.5, 4, 1), 1), ((1.001, 3, 3, 1), 1)],
)
def test_rocker_angle_never_jumps_by_a_turn(sizes, turns, branch):
    angle = np.linspace(-2 * np.pi, 4 * np.pi, 30_001)
    rocker = four_bar(angle, **lengths(*sizes), branch=branch).position
    assert np.abs(np.diff(rocker)).max() < 1
    assert abs(rocker[10_000]) < np.pi
    assert rocker[10_000:] - rocker[:-10_000] == approx(2 * np.pi * turns, abs=1e-9)


def test_rocker_of_a_swinging_crank_passes_half_a_turn_smoothly():
    rocker = four_bar(np.radians(np.arange(-40, 40)), **lengths(4, 3, 2, 7)).position
    assert rocker.min() < np.pi < rocker.max()
    assert np.abs(np.diff(rocker)).max() < 0.1


@pytest.mark.parametrize(
    ("sizes", "degrees", "reason"),
    [
        (
            (1, 2, 2, 20),
            0,
            "19 mm from the rocker's pivot, and coupler and rocker reach only 4 mm. "
            "No crank angle works: coupler + rocker must be at least 19 mm, and 21 mm "
            "for a full turn.",
        ),
        (
            (1, 20, 2, 3),
            180,
            "4 mm from the rocker's pivot, and coupler and rocker fold no shorter than "
            "18 mm. No crank angle works: coupler and rocker may differ by at most 4 mm, "
            "and by 2 mm for a full turn.",
        ),
        (
            (3, 3, 2, 4),
            120,
            "6.08276 mm from the rocker's pivot, and coupler and rocker reach only 5 mm. "
            "It works at crank angles from -90.00° to 90.00°.",
        ),
        (
            (3, 8, 3, 4),
            -10,
            "1.16817 mm from the rocker's pivot, and coupler and rocker fold no shorter "
            "than 5 mm. It works at crank angles from 90.00° to 270.00°.",
        ),
        (
            (3, 1, 4, 4),
            0,
            "1 mm from the rocker's pivot, and coupler and rocker fold no shorter than "
            "3 mm. It works at crank angles from 48.19° to 90.00° and from -90.00° to "
            "-48.19°.",
        ),
        (
            (2, 3, 3, 2),
            0,
            "0 mm from the rocker's pivot, and there the rocker could point anywhere. "
            "It works at crank angles from 0.00° to 360.00°, except at whole turns.",
        ),
        (
            (2, 3, 1, 2),
            0,
            "0 mm from the rocker's pivot, and coupler and rocker fold no shorter than "
            "2 mm. It works at crank angles from 60.00° to 300.00°.",
        ),
        (
            (0.6, 0.1, 0.3, 1),
            90,
            "1.16619 mm from the rocker's pivot, and coupler and rocker reach only "
            "0.4 mm. It works at crank angles from 0.00° to 0.00°.",
        ),
        (
            (0.1, 0.8, 0.1, 0.6),
            0,
            "0.5 mm from the rocker's pivot, and coupler and rocker fold no shorter than "
            "0.7 mm. It works at crank angles from 180.00° to 180.00°.",
        ),
    ],
)
def test_four_bar_that_cannot_assemble_says_why_and_what_works(sizes, degrees, reason):
    a, b, c, d = sizes
    assert refusal(four_bar, degrees, **lengths(*sizes)) == (
        f"the four-bar with crank {a} mm, coupler {b} mm, rocker {c} mm and frame {d} mm "
        f"cannot assemble at a crank angle of {degrees:.2f}°: the crank pin is {reason}"
    )


@pytest.mark.parametrize(
    ("rod", "offset", "degrees", "distance", "cure"),
    [
        (2, 9, 90, 5, "No crank angle works: the rod must be at least 5 mm"),
        (2, -9, 0, 9, "No crank angle works: the rod must be at least 5 mm"),
        (5, 3, 270, 7, "It works at crank angles from -30.00° to 210.00°"),
        (5, -3, 60, 6.4641, "It works at crank angles from -210.00° to 30.00°"),
        (3, 1, 270, 5, "It works at crank angles from -30.00° to 210.00°"),
        (3, -1, 90, 5, "It works at crank angles from -210.00° to 30.00°"),
        (2, 6, 0, 6, "It works at crank angles from 90.00° to 90.00°"),
        (
            1.5,
            0.5,
            90,
            3.5,
            "It works at crank angles from -14.48° to 30.00° and from 150.00° to 194.48°",
        ),
    ],
)
def test_slider_crank_that_cannot_assemble_says_why_and_what_works(
    rod, offset, degrees, distance, cure
):
    assert refusal(slider_crank, degrees, crank=4, rod=rod, offset=offset) == (
        f"the slider-crank with crank 4 mm, rod {rod} mm and offset {offset} mm cannot "
        f"assemble at a crank angle of {degrees:.2f}°: the crank pin is {distance} mm "
        f"from the guide, and the rod cannot reach it. {cure}. A full turn needs a rod "
        f"of {4 + abs(offset)} mm or more."
    )


def test_a_sweep_names_the_first_design_and_angle_that_fail():
    message = refusal(four_bar, [0, 100, 120], **lengths([[1], [3], [3.5]], 3, 2, 4))
    assert "crank 3 mm" in message and "angle of 100.00°" in message
    message = refusal(slider_crank, [0, 80, 90], crank=[[1], [3], [4]], rod=2)
    assert "crank 3 mm" in message and "angle of 80.00°" in message


@pytest.mark.parametrize("scale", [1, 3, 1e-7, 7e11])
@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize(
    ("sizes", "angle", "towards"),
    [
        ((0.6, 0.1, 0.3, 1.0), 0, -1),
        ((0.1, 0.1, 0.3, 0.3), np.pi, -1),
        ((0.24, 0.1, 0.3, 0.32), np.pi / 2, -0.8 + 0.6j),
        ((0.3, 0.6, 0.1, 0.4), np.pi / 2, 0.8 - 0.6j),
        ((0.7, 0.1, 0.3, 0.3), 0, 1),
        ((1, 2, 1, 2), 0, 1),
    ],
)
def test_four_bar_at_a_toggle_has_a_position_and_infinite_rates(
    sizes, angle, towards, branch, scale
):
    rocker = four_bar(angle, **lengths(*np.multiply(sizes, scale)), branch=branch)
    assert np.exp(1j * rocker.position) == approx(towards, abs=1e-14)
    assert np.isinf(rocker[1:]).all()


@pytest.mark.parametrize(
    ("mechanism", "sizes", "toggle", "inwards"),
    [
        (four_bar, lengths(3, 3, 2, 4), np.pi / 2, -1),
        (four_bar, lengths(3, 3, 2, 4) | {"branch": -1}, np.pi / 2, -1),
        (four_bar, lengths(3, 2.5, 2.5, 4), np.pi / 2, -1),
        (four_bar, lengths(3, 8, 3, 4), np.pi / 2, 1),
        (four_bar, lengths(4, 3, 8, 3), -np.pi / 2, -1),
        (slider_crank, {"crank": 0.2, "rod": 0.1}, np.pi / 6, -1),
        (slider_crank, {"crank": 600, "rod": 400, "offset": 100}, -np.pi / 6, 1),
    ],
)
def test_rates_are_infinite_only_at_the_toggle(mechanism, sizes, toggle, inwards):
    at, beside = np.transpose(
        mechanism(toggle + inwards * np.array([0, 1e-11]), **sizes)
    )
    assert np.isfinite(beside).all()
    assert at[0] == approx(beside[0], rel=1e-4)
    assert list(at[1:]) == list(np.sign(beside[1:]) * np.inf)
    with pytest.raises(DesignError):
        mechanism(toggle - inwards * 1e-11, **sizes)


@pytest.mark.parametrize(("crank", "rod", "offset"), [(2, 2, 0), (0.1, 0.3, -0.2)])
def test_slider_crank_passes_through_a_toggle_without_nan(crank, rod, offset):
    slider = slider_crank(np.radians([89, 90, 91]), crank=crank, rod=rod, offset=offset)
    assert slider.position[1] == approx(0, abs=1e-15)
    assert np.isinf(slider[1:]).tolist() == [[False, True, False]] * 2
    within_rounding = np.pi / 2 + np.arange(-9, 10) * 2.0**-52
    slider = slider_crank(within_rounding, crank=crank, rod=rod, offset=offset)
    assert np.isinf(slider[1:]).all()


def test_parallelogram_follows_its_crank():
    angle = np.radians(np.arange(1, 180))
    rocker = four_bar(angle, **lengths(1, 2, 1, 2))
    assert rocker.position == approx(angle)
    assert rocker.velocity == approx(1)
    assert rocker.acceleration == approx(0, abs=1e-8)


@pytest.mark.parametrize("offset", [{}, *({"offset": e} for e in (0, 1e-9, -1e-9))])
def test_zero_offset_is_no_special_case(offset):
    slider = slider_crank(np.radians([0, 90, 180]), crank=1, rod=5, **offset)
    assert slider.position == approx([6, 4.898979, 4], abs=1e-6)
    assert slider.velocity == approx([0, -1, 0], abs=1e-8)


def test_an_offset_lengthens_the_stroke():
    slider = slider_crank(TURN, crank=30, rod=50, offset=10)
    assert np.ptp(slider.position) == approx(62.05, abs=0.005)


@pytest.mark.parametrize("scale", [1e-300, 1e-160, 1e160, 1e300])
def test_extreme_scales_change_nothing(scale):
    sizes = np.array([0.5, 1.2, 0.8, 1])
    scaled = four_bar(TURN, **lengths(*sizes * scale))
    assert np.allclose(scaled, four_bar(TURN, **lengths(*sizes)), rtol=0, atol=1e-12)
    scaled = slider_crank(TURN, crank=3 * scale, rod=5 * scale, offset=scale)
    plain = slider_crank(TURN, crank=3, rod=5, offset=1)
    assert np.allclose(np.divide(scaled, scale), plain, rtol=0, atol=1e-12)


def test_a_very_long_rod_gives_harmonic_motion():
    assert slider_crank(TURN, crank=1, rod=1e200).velocity == approx(-np.sin(TURN))


def test_lengths_that_floating_point_cannot_hold_are_refused():
    lost = (
        "a link of 1e-13 mm is lost in rounding beside one of 2 mm: "
        "keep their ratio under 1e+12"
    )
    for short in range(4):
        for long in set(range(4)) - {short}:
            sizes = np.ones(4)
            sizes[[short, long]] = 1e-13, 2
            assert refusal(four_bar, 30, **lengths(*sizes)) == lost
    assert refusal(slider_crank, 0, crank=[1e-13, 2], rod=1e-13) == lost
    assert refusal(slider_crank, 0, crank=1e308, rod=1.5e308) == (
        "the lengths are too large for floating point: keep them under 1e250 mm"
    )


@pytest.mark.parametrize("slots", [3, 4, 5, 12, 1000])
def test_geneva_steps_once_a_turn_and_dwells_exactly(slots):
    step = 2 * np.pi / slots
    assert geneva(0, slots=slots) == (0, 0, approx(np.tan(step / 2)))
    leaving = geneva(np.pi - step, slots=slots)
    assert leaving == approx((step, 0, -np.tan(step / 2)))
    dwell = np.linspace(np.pi - step + 1e-9, 2 * np.pi - 1e-9, 50)
    for turn in (-2, 0, 1, 7):
        wheel = geneva(dwell + 2 * np.pi * turn, slots=slots)
        assert np.ptp(wheel.position) == 0
        assert wheel.position[0] == approx((turn + 1) * step)
        assert not np.any(wheel[1:])
    assert np.diff(geneva(np.linspace(-9, 15, 2000), slots=slots).position).min() >= 0


def test_geneva_peaks_of_four_slots():
    wheel = geneva(np.linspace(0, np.pi / 2, 2001), slots=4)
    assert wheel.velocity.max() == approx(1 + np.sqrt(2))
    assert wheel.acceleration.max() == approx(5.407, abs=5e-4)


@pytest.mark.parametrize("slots", [2, 0, -4, 4.5, 4.0000001])
def test_geneva_needs_three_whole_slots(slots):
    assert refusal(geneva, 0, slots=[4, slots]) == (
        f"slots must be a whole number, 3 or more, not {slots}: the pin of a Geneva "
        "drive must enter and leave along a slot"
    )


@pytest.mark.parametrize("branch", [0, 2, -0.5])
def test_branch_is_one_or_minus_one(branch):
    message = refusal(four_bar, 0, **lengths(2, 7, 9, 6), branch=[1, branch])
    assert message == f"branch must be 1 or -1, not {branch}"


GOOD = {
    four_bar: {"angle": 1.0, **lengths(2, 7, 9, 6), "branch": 1},
    slider_crank: {"angle": 1.0, "crank": 1, "rod": 5, "offset": 1},
    geneva: {"angle": 1.0, "slots": 4},
}
ARGUMENTS = [(mechanism, name) for mechanism in GOOD for name in GOOD[mechanism]]


@pytest.mark.parametrize(("mechanism", "name"), ARGUMENTS)
def test_every_argument_is_checked_and_named(mechanism, name):
    bad = [np.nan, [1, np.inf], "3", None, True, 1j]
    if name not in ("angle", "offset"):
        bad += [0, -2]
    for value in bad:
        with pytest.raises(DesignError, match=f"^{name} must be"):
            mechanism(**GOOD[mechanism] | {name: value})


@pytest.mark.parametrize(("mechanism", "name"), ARGUMENTS)
def test_shapes_that_do_not_broadcast_are_named(mechanism, name):
    good = GOOD[mechanism]
    other = next(key for key in good if key != name)
    with pytest.raises(DesignError, match=rf"{name} \(2,\)"):
        mechanism(**good | {name: [good[name]] * 2, other: [good[other]] * 3})


@pytest.mark.parametrize(("mechanism", "name"), ARGUMENTS)
@pytest.mark.parametrize("shape", [(), (0,), (2, 1)])
def test_results_take_the_shape_of_any_argument(mechanism, name, shape):
    value = np.full(shape, GOOD[mechanism][name], dtype=np.float32)
    for part in mechanism(**GOOD[mechanism] | {name: value}):
        assert (part.shape, part.dtype) == (shape, np.float64)
        assert shape or isinstance(part, float)


@pytest.mark.parametrize(
    ("angles", "designs"),
    [
        ((360,), (101, 1)),
        ((1, 360), (101, 1)),
        ((101, 1), (360,)),
        ((40_001,), ()),
        ((20_000,), (2, 1)),
        ((1, 70, 1), (1, 1, 1, 300)),
        ((70, 1), (3, 1, 100)),
    ],
)
def test_a_large_sweep_equals_its_pieces(angles, designs):
    rng = np.random.default_rng(0)
    angle, crank = rng.uniform(-7, 7, angles), rng.uniform(1, 2, designs)
    whole = np.array(four_bar(angle, **lengths(crank, 7, 9, 6)))
    angle, crank = np.broadcast_arrays(angle, crank)
    assert whole.shape == (3, *angle.shape)
    pieces = [
        four_bar(phi, **lengths(a, 7, 9, 6))
        for phi, a in zip(
            *(np.array_split(x.ravel(), 9) for x in (angle, crank)), strict=True
        )
    ]
    assert np.allclose(whole.reshape(3, -1), np.hstack(pieces), rtol=0, atol=1e-13)


@pytest.mark.parametrize("sizes", [(1, 2, 1, 2), (1, 3, 2, 2), ([1, 0.5], 2, 1, 2)])
def test_a_change_point_is_warned_of(sizes):
    with pytest.warns(UserWarning, match="change point") as caught:
        four_bar(1.0, **lengths(*sizes))
    assert caught[0].message.args[0].id == "four-bar-change-point"
    assert caught[0].filename == __file__


def test_a_parallelogram_keeps_to_its_branch_past_the_change_point():
    with pytest.warns(UserWarning):
        rocker = four_bar(np.radians([179, 181]), **lengths(1, 2, 1, 2)).position
    assert np.degrees(rocker) == pytest.approx([179, 179.67], abs=0.005)


@pytest.mark.parametrize("sizes", [(0.999, 2, 1, 2), (3, 3, 2, 4.5)])
def test_other_links_are_not_warned_of(sizes, recwarn):
    four_bar(1.0, **lengths(*sizes))
    assert not recwarn
