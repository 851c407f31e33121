"""The fan against a second witness: drawn curves, crossed segment by segment."""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pressmech import DesignError, load
from pressmech.linkages import four_bar, slider_crank
from pressmech.machines.fan_delivery import FanDelivery

FAN = load("pog-168")
LENGTHS = [key.name for key in FAN.keys() if key.unit == "mm"]
# Between them these put the fold on all six pairs of parts, and bend the stop both ways.
FANS = {
    "bundled": FAN,
    "convex": FAN.replace(stop_convex=True, stop_radius_mm=200),
    "early join": FAN.replace(stop_join_mm=120),
    "late join": FAN.replace(stop_join_mm=210, blades=8),
    "steep": FAN.replace(root_angle_deg=70),
    "radial stop": FAN.replace(stop_offset_mm=0),
}
each_fan = pytest.mark.parametrize("fan", FANS.values(), ids=FANS)


def warned(fan):
    return [warning.id for warning in fan.warnings()]


def walk(start, heading, parts, count=600):
    """Draw a curve as a turtle would: short strides, with a turn between them."""
    strides = np.concatenate([np.full(count, length / count) for length, _ in parts])
    turns = strides * np.repeat([bend for _, bend in parts], count)
    headings = heading + np.cumsum(turns) - turns / 2
    moves = strides[:, None] * np.column_stack([np.cos(headings), np.sin(headings)])
    return np.vstack([start, start + np.cumsum(moves, axis=0)])


def drawn(fan):
    """The blade at φ = 0 and the stop, from the machine's keys alone."""
    join = np.array([fan.stop_join_mm, -fan.stop_offset_mm])
    bend = (-1 if fan.stop_convex else 1) / fan.stop_radius_mm
    back = walk(join, np.pi, [(fan.stop_join_mm, bend)], count=2000)
    radius = np.hypot(*back.T)
    i = np.argmax(radius < fan.root_radius_mm)
    share = (radius[i - 1] - fan.root_radius_mm) / (radius[i - 1] - radius[i])
    root = back[i - 1] + share * (back[i] - back[i - 1])
    stop = np.vstack([back[i + 1 :: -1], walk(join, 0, [(400, 0)])[1:]])
    heading = math.atan2(root[1], root[0]) - math.radians(fan.root_angle_deg)
    parts = [
        (fan.arc_a_length_mm, -1 / fan.arc_a_radius_mm),
        (fan.arc_b_length_mm, -1 / fan.arc_b_radius_mm),
        (fan.straight_length_mm, 0),
    ]
    return walk(root, heading, parts), stop


def turned(points, angle):
    cos, sin = math.cos(angle), math.sin(angle)
    return points @ np.array([[cos, sin], [-sin, cos]])


def crossing(blade, stop):
    """The point where the blade first passes under the stop, and the angle there."""
    height = blade[:, 1] - np.interp(blade[:, 0], *stop.T)
    i = np.flatnonzero((height[:-1] > 0) & (height[1:] <= 0))[0]
    along = blade[i + 1] - blade[i]
    point = blade[i] + along * height[i] / (height[i] - height[i + 1])
    j = np.searchsorted(stop[:, 0], point[0])
    face = stop[j] - stop[j - 1]
    return point, math.atan2(face[1], face[0]) - math.atan2(along[1], along[0])


def test_bundled_fan():
    assert FAN.summary() == pytest.approx(
        {
            "pitch_mm": 44.9239,
            "max_pitch_mm": 65.6454,
            "pitch_growth_percent": 46.1257,
            "steady_until_deg": 66.1477,
            "leaving_angle_deg": 85.4501,
            "tip_radius_mm": 256.2029,
            "least_contact_angle_deg": 57.5212,
            "stream_speed_m_s": 0.374366,
            "leaving_speed_m_s": 0.916081,
            "sprocket_radius_mm": 85.7984,
            "chain_lag_mm": 20.8051,
        },
        rel=1e-5,
    )
    assert list(FAN.summary()) == list(FAN.RESULTS)
    assert FAN.warnings() == []
    assert list(FAN.sections()) == ["ad", "bd", "be", "ve"]
    ends = np.degrees([end for _, end in FAN.sections().values()])
    assert ends == pytest.approx([33.080, 51.746, 62.597, 85.450], abs=1e-3)


def test_the_fans_cover_every_pair_of_parts():
    pairs = {pair for fan in FANS.values() for pair in fan.sections()}
    assert pairs == {"ad", "bd", "vd", "ae", "be", "ve"}


@each_fan
def test_fold_is_where_the_drawn_blade_crosses_the_drawn_stop(fan):
    blade, stop = drawn(fan)
    curves = fan.curves()
    for row in range(2, 360, 17):
        angle = math.radians(curves["angle_deg"][row])
        point, contact = crossing(turned(blade, angle), stop)
        fold = curves["fold_x_mm"][row], curves["fold_y_mm"][row]
        assert fold == pytest.approx(point, abs=1e-3)
        assert curves["contact_angle_deg"][row] == pytest.approx(
            math.degrees(contact), abs=0.1
        )
    tip = turned(blade, fan.leaving_angle)[-1]
    assert tip == pytest.approx(
        [curves["fold_x_mm"][-1], -fan.stop_offset_mm], abs=1e-3
    )
    assert fan.summary()["tip_radius_mm"] == pytest.approx(np.hypot(*tip))


@each_fan
def test_blade_is_the_drawn_blade(fan):
    blade = drawn(fan)[0] @ [1, 1j]
    along = np.cumsum(np.abs(np.diff(blade, prepend=blade[0])))
    assert fan.blade_length == pytest.approx(along[-1])
    assert fan.blade_point(along) == pytest.approx(blade, abs=1e-3)
    assert fan.fold_point(0) == pytest.approx(blade[0], abs=1e-3)


@each_fan
def test_pitch_is_the_gap_between_two_drawn_blades(fan):
    blade, stop = drawn(fan)
    angles = np.linspace(fan.step + 1e-4, fan.leaving_angle - 1e-4, 60)
    gaps = [
        crossing(turned(blade, angle), stop)[0][0]
        - crossing(turned(blade, angle - 2 * np.pi / fan.blades), stop)[0][0]
        for angle in angles
    ]
    assert fan.pitch(angles) == pytest.approx(gaps, abs=1e-3)
    assert fan.summary()["pitch_mm"] == pytest.approx(gaps[0], abs=0.03)
    assert fan.summary()["max_pitch_mm"] == pytest.approx(max(gaps), abs=0.03)


def test_sections_are_a_four_bar_and_a_slider_crank():
    blade, _ = drawn(FAN)

    def centre(points):
        rows = np.column_stack([2 * points, np.ones(len(points))])
        return complex(*np.linalg.lstsq(rows, (points**2).sum(axis=1))[0][:2])

    o1, o2, o3 = centre(blade[:600]), centre(blade[601:1200]), 180 - 300j
    assert FAN.centres == pytest.approx((o1, o2, o3), abs=1e-3)
    phi = np.linspace(*FAN.sections()["ad"], 9)
    rocker = four_bar(
        phi + np.angle(o1 / o3), crank=abs(o1), coupler=105, rocker=250, frame=abs(o3)
    )
    x = 180 + 250 * np.cos(rocker.position + np.angle(o3))
    assert FAN.fold(phi).position == pytest.approx(x, abs=1e-3)
    phi = np.linspace(*FAN.sections()["be"], 9)[1:-1]
    slider = slider_crank(phi + np.angle(o2), crank=abs(o2), rod=160, offset=-50)
    assert np.array(FAN.fold(phi)) == pytest.approx(np.array(slider), abs=1e-3)


@pytest.mark.parametrize(
    ("fan", "share"),
    [(FAN, 1), (FANS["radial stop"], 1), (FAN.replace(arc_b_radius_mm=120), 0.84)],
)
def test_exported_stop_gives_constant_pitch(fan, share):
    outline, shaped = fan.outlines()["stop"], fan.shaped_stop()
    assert not outline.closed
    assert shaped.pitch == pytest.approx(share * fan.summary()["pitch_mm"])
    assert ("fan-shaped-pitch" in warned(fan)) == (share != 1)
    blade, _ = drawn(fan)
    assert outline.points[0] == pytest.approx(blade[0], abs=1e-3)
    assert np.hypot(*outline.points[-1]) == pytest.approx(np.hypot(*blade[-1]))
    for angle in np.linspace(fan.step + 0.01, shaped.angle[-1] - 0.01, 25):
        ahead, contact = crossing(turned(blade, angle), outline.points)
        behind, _ = crossing(turned(blade, angle - fan.step), outline.points)
        assert ahead[0] - behind[0] == pytest.approx(shaped.pitch, abs=0.005)
        expected = np.interp(angle, shaped.angle, shaped.contact_angle)
        assert contact == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("offset", [50, 80, 90])
def test_shaped_stop_starts_at_the_root_whatever_its_pitch(offset):
    fan = FAN.replace(stop_offset_mm=offset, stop_radius_mm=3000, root_angle_deg=35)
    points = fan.shaped_stop().points
    assert points[0] @ [1, 1j] == pytest.approx(fan.fold_point(0))
    with pytest.raises(ValueError, match="read-only"):
        points[0] = 0


@pytest.mark.parametrize(("root", "doubted"), [(124, False), (126, True)])
def test_the_chain_is_doubted_once_its_pitch_varies_by_5_percent(root, doubted):
    fan = FAN.replace(root_radius_mm=root)
    assert ("fan-chain-uneven" in warned(fan)) == doubted


def test_no_stop_is_exported_where_none_was_found():
    fan = FANS["steep"]
    assert fan.outlines() == {}
    assert "fan-no-shaped-stop" in warned(fan)
    with pytest.raises(DesignError) as refusal:
        fan.shaped_stop()
    assert refusal.value.id == "fan-no-shaped-stop"


def test_chain_holds_the_pitch_and_never_pulls():
    join, first = FAN.sections()["be"][0], FAN.summary()["pitch_mm"]
    before, after = np.linspace(0, join, 9), np.linspace(1.2, FAN.leaving_angle, 9)
    assert FAN.chain_fold(before) == pytest.approx(FAN.fold(before).position)
    assert FAN.chain_fold(after) == pytest.approx(
        180 + first * (after - join) / FAN.step
    )
    assert FAN.pitch(after, chain=True) == pytest.approx(first, abs=0.4)
    slowing = FAN.replace(arc_b_radius_mm=100)
    angle = slowing.sections()["be"][1]
    assert slowing.chain_fold(angle) == slowing.fold(angle).position
    assert "fan-chain-uneven" in warned(slowing)


def test_steady_angle():
    result = FAN.summary()
    steady = math.radians(result["steady_until_deg"])
    assert FAN.pitch(steady) == pytest.approx(1.01 * result["pitch_mm"], rel=1e-6)
    short = FAN.replace(straight_length_mm=1).summary()
    assert short["steady_until_deg"] == short["leaving_angle_deg"]


def test_curves():
    curves = FAN.curves()
    assert len({len(column) for column in curves.values()}) == 1
    phi, both = np.radians(curves["angle_deg"]), curves["next_fold_on_stop"] == 1
    assert phi[both][0] == pytest.approx(FAN.step)
    assert curves["pitch_mm"][both] == pytest.approx(FAN.pitch(phi[both]))
    riding = turned(drawn(FAN)[0][0], -FAN.step)
    assert curves["next_fold_x_mm"][0] == pytest.approx(riding[0], abs=1e-3)
    assert curves["velocity_invariant_mm"] == pytest.approx(FAN.fold(phi).velocity)
    assert curves["acceleration_invariant_mm"] == pytest.approx(
        FAN.fold(phi).acceleration
    )
    assert curves["fold_x_with_chain_mm"] == pytest.approx(FAN.chain_fold(phi))


@pytest.mark.parametrize(
    ("changes", "kind", "values"),
    [
        ({"blades": 4}, "fan-few-blades", {"leaving": 85.45, "step": 90, "least": 5}),
        ({"stop_join_mm": 100}, "fan-join-inside-roots", {"least": 109.09}),
        (
            {"stop_join_mm": 260, "stop_radius_mm": 2000},
            "fan-join-beyond-tips",
            {"join": 264.76, "tip": 256.2},
        ),
        (
            {"stop_offset_mm": 110},
            "fan-stop-misses-roots",
            {"nearest": 152.49, "root": 120},
        ),
        ({"arc_a_length_mm": 189}, "fan-arc-curls", {"arc": "a", "longest": 188.89}),
        ({"arc_b_radius_mm": 20}, "fan-arc-curls", {"arc": "b", "longest": 11.94}),
        (
            {"root_angle_deg": 0, "stop_offset_mm": 0, "stop_convex": True},
            "fan-grazing",
            {"radius": 120},
        ),
        (
            {
                "stop_convex": True,
                "stop_radius_mm": 30,
                "stop_offset_mm": 150,
                "stop_join_mm": 40,
            },
            "fan-stop-turns-back",
            {},
        ),
    ],
)
def test_refusals(changes, kind, values):
    with pytest.raises(DesignError) as refusal:
        FAN.replace(**changes)
    assert refusal.value.id == kind
    assert refusal.value.values == pytest.approx(values, abs=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        {"blades": 5},
        {"stop_join_mm": 109.1},
        {"arc_a_length_mm": 188.8, "arc_b_radius_mm": 1e5},
        {"arc_b_radius_mm": 20, "arc_b_length_mm": 11.9},
    ],
    ids=str,
)
def test_the_limit_that_a_refusal_names_works(changes):
    assert FAN.replace(**changes).summary()["pitch_mm"] > 0


@pytest.mark.parametrize(
    ("changes", "kind", "name", "value"),
    [
        (
            {"stop_offset_mm": 70, "root_angle_deg": 70},
            "fan-stop-contact",
            "most",
            144.8,
        ),
        ({"root_angle_deg": 0.79}, "fan-stop-contact", "least", 43.79),
        ({"arc_b_radius_mm": 120}, "fan-chain-uneven", "least", 33.97),
        ({"arc_b_radius_mm": 120}, "fan-shaped-pitch", "held", 37.74),
        ({"arc_b_radius_mm": 120}, "fan-shaped-contact", "least", 18.6),
        ({"straight_length_mm": 160}, "fan-chain-collision", "lag", 54.19),
        ({"blades": 120}, "fan-narrow-pocket", "width", 4.52),
    ],
)
def test_warnings(changes, kind, name, value):
    (warning,) = (w for w in FAN.replace(**changes).warnings() if w.id == kind)
    assert warning.values[name] == pytest.approx(value, abs=0.005)


@pytest.mark.parametrize("angle", [10, 20, 30, 44])
def test_a_sprocket_larger_than_the_disc_draws_a_warning(angle):
    fan = FAN.replace(root_angle_deg=angle)
    too_large = fan.summary()["sprocket_radius_mm"] > fan.root_radius_mm
    assert too_large == (angle < 30)
    assert ("fan-sprocket-collision" in warned(fan)) == too_large


@pytest.mark.parametrize(
    ("changes", "meant"),
    [
        ({"root_angle_deg": 0.79}, "45.26"),
        ({"copies_per_hour": 30.000}, "30000"),
        ({"copies_per_hour": 500}, "30000"),
        ({name: getattr(FAN, name) / 1000 for name in LENGTHS}, "120"),
    ],
)
def test_a_wrong_unit_draws_the_value_that_was_meant(changes, meant):
    warning = FAN.replace(**changes).warnings()[0]
    assert warning.id == "unusual-value"
    assert meant in warning


@pytest.mark.parametrize("angle", [0, 2])
def test_a_small_angle_in_degrees_is_not_taken_for_radians(angle):
    assert "unusual-value" not in warned(FAN.replace(root_angle_deg=angle))


@pytest.mark.parametrize(
    ("method", "argument", "values"),
    [
        (FAN.fold, 45, {"first": 0, "last": 85.45}),
        (FAN.pitch, 0.5, {"first": 30, "last": 85.45}),
        (FAN.chain_fold, -1e-6, {"first": 0, "last": 85.45}),
        (FAN.blade_point, [5, -2], {"least": -2}),
    ],
)
def test_places_off_the_stop_or_the_blade_are_refused(method, argument, values):
    with pytest.raises(DesignError) as refusal:
        method(argument)
    assert refusal.value.values == pytest.approx(values, abs=0.005)
    with pytest.raises(DesignError):
        method(math.nan)


@pytest.mark.parametrize(("straight", "collides"), [(135, False), (160, True)])
def test_warning_when_the_next_blade_would_reach_a_held_fold(straight, collides):
    fan = FAN.replace(straight_length_mm=straight)
    blade, stop = drawn(fan)
    # The next blade is about to lose its own fold, one step after this one's left.
    tip = crossing(turned(blade, fan.leaving_angle - 1e-4), stop)[0][0]
    since = fan.leaving_angle + fan.step - fan.sections()["be"][0]
    lug = fan.stop_join_mm + fan.summary()["sprocket_radius_mm"] * since
    assert (tip > lug) == collides
    assert ("fan-chain-collision" in warned(fan)) == collides


def designs(factor):
    """Keys within `factor` times the bundled fan's, whether they work or not."""
    spread = st.floats(-1, 1).map(lambda power: factor**power)
    keys = {name: spread.map(lambda k, n=name: k * getattr(FAN, n)) for name in LENGTHS}
    return st.fixed_dictionaries(
        keys
        | {
            "blades": st.integers(6, 24),
            "root_angle_deg": st.floats(0, 89),
            "stop_convex": st.booleans(),
        }
    )


def built(keys):
    try:
        return FanDelivery(**keys)
    except DesignError:
        assume(False)


seeded = settings(max_examples=20, derandomize=True, deadline=None, database=None)


@seeded
@given(designs(1.3))
def test_motion_is_joined_and_derivatives_match_differences(keys):
    fan, h = built(keys), 1e-6
    for start, end in fan.sections().values():
        assume(end - start > 1e-4)
        phi = np.linspace(start, end, 7)[1:-1]
        now, slope = fan.fold(phi), np.subtract(fan.fold(phi + h), fan.fold(phi - h))
        assert now.velocity == pytest.approx(slope[0] / (2 * h), rel=1e-5)
        assert now.acceleration == pytest.approx(slope[1] / (2 * h), rel=1e-5, abs=1e-3)
        if start > 0:
            sides = fan.fold([start - 1e-11, start + 1e-11])
            assert sides.position[0] == pytest.approx(sides.position[1])
            assert sides.velocity[0] == pytest.approx(sides.velocity[1])


@seeded
@given(designs(1.3), st.floats(0.01, 100))
def test_scaling_and_broadcasting(keys, scale):
    fan = built(keys)
    scaled = fan.replace(**{name: scale * keys[name] for name in LENGTHS})
    phi = np.linspace(0, fan.leaving_angle, 6).reshape(2, 3)
    x = fan.fold(phi).position
    assert scaled.fold(phi).position == pytest.approx(scale * x)
    assert [fan.fold(angle).position for angle in phi.flat] == pytest.approx(x.ravel())


def test_every_input_gives_finite_values_or_a_design_error():
    rng, worked = np.random.default_rng(1), 0
    for factor in np.repeat([2, 10, 1e6], [60, 200, 600]):
        keys = {n: getattr(FAN, n) * factor ** rng.uniform(-1, 1) for n in LENGTHS}
        try:
            with np.errstate(all="raise", under="ignore"):
                fan = FAN.replace(
                    **keys,
                    root_angle_deg=rng.uniform(0, 89),
                    stop_convex=bool(rng.integers(2)),
                )
                curves = fan.curves()
                values = [*fan.summary().values(), *np.concatenate([*curves.values()])]
        except DesignError:
            continue
        worked += 1
        assert np.isfinite(values).all()
        radius = np.hypot(curves["fold_x_mm"], curves["fold_y_mm"])
        assert (np.diff(radius) > 0).all()
        assert radius[[0, -1]] == pytest.approx([fan.root_radius_mm, values[5]])
    assert worked > 20
