"""Joint forces and the flywheel: posted problems, and the laws of motion by differences."""

import numpy as np
import pytest

from pressmech import DesignError
from pressmech.dynamics import Link, flywheel, four_bar_forces, slider_crank_forces
from pressmech.linkages import four_bar, slider_crank

TURN = np.linspace(0, 2 * np.pi, 3601)
FOUR_BAR = {"speed": 10, "crank": 20, "coupler": 70, "rocker": 90, "frame": 60}
SLIDER = {"speed": 10, "crank": 50, "rod": 180, "offset": 20}
KINDS = [(four_bar_forces, FOUR_BAR), (slider_crank_forces, SLIDER)]


def cross(a, b):
    return a.real * b.imag - a.imag * b.real


def test_a_posted_slider_crank():
    links = {
        "crank_link": Link(0.9, 0.9 * 0.05**2 / 12, (25, 0)),
        "rod_link": Link.bar(0.6, 180),
    }
    found = slider_crank_forces(
        np.pi / 4, **SLIDER | {"speed": 200}, **links, slider_kg=0.5, load_n=-8000
    )
    assert found.torque_n_m == pytest.approx(-253.78, abs=0.005)
    expected = [(5680.2, -1497.8), (6316.6, -861.36), (7213.0, -437.09), (0, 437.09)]
    np.testing.assert_allclose(found[1:], expected, rtol=5e-5)


def random_design(seed):
    """The forces, and each body's link, first joint and direction against the angle."""
    rng = np.random.default_rng(seed)
    links = [
        Link(*rng.uniform(0, [5, 0.05]), tuple(rng.uniform(-80, 80, 2)))
        for _ in range(3)
    ]
    common = {
        "speed": rng.uniform(-40, 40),
        "gravity": rng.uniform(-10, 10, 2),
        "crank_link": links[0],
    }
    angle, load, (a, d) = (
        rng.uniform(-7, 7, 40),
        rng.uniform(-90, 90, 40),
        rng.uniform(20, 200, 2),
    )
    if seed % 2:
        sizes = {"crank": a, "rod": a + 1.5 * d, "offset": rng.uniform(-d, d)}
        links[2] = Link(links[2].mass_kg)
        forces = slider_crank_forces(
            angle,
            **sizes,
            **common,
            rod_link=links[1],
            slider_kg=links[2].mass_kg,
            load_n=load,
        )
    else:
        d = a * rng.choice([0.4, 2.5])
        b, c = max(a, d) * rng.uniform(0.9, 1.2, 2)
        sizes = {
            "crank": a,
            "coupler": b,
            "rocker": c,
            "frame": d,
            "branch": rng.choice([1, -1]),
        }
        forces = four_bar_forces(
            angle,
            **sizes,
            **common,
            coupler_link=links[1],
            rocker_link=links[2],
            load_n_m=load,
        )

    def pose(step):
        crank = np.exp(1j * (angle + step))
        if seed % 2:
            joint = pivot = (
                slider_crank(angle + step, **sizes).position + 1j * sizes["offset"]
            )
            output = np.ones_like(crank)
        else:
            output = np.exp(1j * four_bar(angle + step, **sizes).position)
            pivot, joint = d + 0 * crank, d + c * output
        span = joint - a * crank
        joints = np.array([0 * crank, a * crank, pivot, joint]) / 1000
        along = np.array([crank, span / abs(span), output])
        centres = np.array([[complex(*link.centre_mm)] for link in links]) / 1000
        return joints, joints[:3] + centres * along, along

    h, omega = 1e-4, common["speed"]
    (_, before, was), (joints, centres, along), (_, after, will) = map(pose, (-h, 0, h))
    last, coming = np.angle(along / was), np.angle(will / along)
    mass, inertia = np.array([[x.mass_kg, x.inertia_kg_m2] for x in links]).T[..., None]
    net = mass * (
        (after - 2 * centres + before) * (omega / h) ** 2 - complex(*common["gravity"])
    )
    moment = inertia * (coming - last) * (omega / h) ** 2
    rates = (after - before) / (2 * h), (coming + last) / (2 * h)
    loads = (load, 0) if seed % 2 else (0, load)
    return forces, joints, centres, net, moment, rates, loads


@pytest.mark.parametrize("seed", range(30))
def test_every_link_is_in_balance(seed):
    forces, (shaft, pin, pivot, joint), centres, net, moment, _, (push, twist) = (
        random_design(seed)
    )
    bearing, first, second, support = (x @ [1, 1j] for x in forces[1:])
    acting = [
        (forces.torque_n_m, [(shaft, bearing), (pin, -first)]),
        (0, [(pin, first), (joint, -second)]),
        (twist, [(joint, second + push), (pivot, support)]),
    ]
    room = 1e-5 * abs(first).max()
    for i, (torque, pairs) in enumerate(acting):
        np.testing.assert_allclose(sum(f for _, f in pairs), net[i], atol=room)
        total = torque + sum(cross(at - centres[i], f) for at, f in pairs)
        np.testing.assert_allclose(total, moment[i], atol=room / 10)
    assert seed % 2 == 0 or not support.real.any()


@pytest.mark.parametrize("seed", range(30))
def test_power_in_equals_power_out(seed):
    forces, _, _, net, moment, (velocity, spin), (push, twist) = random_design(seed)
    stored = ((net * velocity.conj()).real + moment * spin).sum(axis=0)
    given = forces.torque_n_m + push * velocity[2].real + twist * spin[2]
    np.testing.assert_allclose(given, stored, atol=1e-5 * abs(given).max())


@pytest.mark.parametrize("speed", np.random.default_rng(0).uniform(-300, 300, 3))
def test_massless_links_give_the_static_answer(speed):
    sizes = {"crank": abs(speed) / 10, "coupler": 70, "rocker": 90, "frame": 60}
    forces = four_bar_forces(TURN, speed=speed, **sizes, load_n_m=7, gravity=(0, -9.81))
    np.testing.assert_allclose(
        forces.torque_n_m, -7 * four_bar(TURN, **sizes).velocity, atol=1e-9
    )
    np.testing.assert_allclose(forces.bearing_n, -forces.support_n)
    sizes = {"crank": abs(speed) / 10, "rod": 70, "offset": 9}
    forces = slider_crank_forces(TURN, speed=speed, **sizes, load_n=1000)
    np.testing.assert_allclose(
        forces.torque_n_m, -slider_crank(TURN, **sizes).velocity, atol=1e-9
    )
    np.testing.assert_allclose(forces.bearing_n, forces.output_pin_n)


@pytest.mark.parametrize(("function", "good"), KINDS)
@pytest.mark.parametrize("name", ["speed", "crank", "crank_link", "gravity"])
def test_a_broadcast_equals_a_loop(function, good, name):
    wrap = {
        "crank_link": lambda x: Link(x, x, (x, 1)),
        "gravity": lambda x: (0, x),
    }.get(name, lambda x: x)
    good = good | {"crank_link": Link(2, 0, (9, 3))}
    angles, values = [0.3, 1, 2], np.array([[11.0], [13.0]])
    found = function(angles, **good | {name: wrap(values)})
    assert [x.shape for x in found] == [(2, 3), *[(2, 3, 2)] * 4]
    for i, j in np.ndindex(2, 3):
        one = function(angles[j], **good | {name: wrap(values[i, 0])})
        for whole, part in zip(found, one, strict=True):
            np.testing.assert_allclose(whole[i, j], part, atol=1e-12)


@pytest.mark.parametrize(("function", "good"), KINDS)
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("speed", np.nan),
        ("speed", "fast"),
        ("speed", [1, 2]),
        ("crank", -1),
        ("crank_link", 2.0),
        ("gravity", 9.81),
        ("gravity", (0, 0, 1)),
        ("gravity", (0, np.inf)),
    ],
)
def test_bad_input_is_named(function, good, name, value):
    with pytest.raises(DesignError, match=name):
        function([0, 1, 2], **good | {name: value})


@pytest.mark.parametrize(
    "bad",
    [
        {"mass_kg": -1},
        {"inertia_kg_m2": None},
        {"centre_mm": 5},
        {"centre_mm": ([1, 2], [1, 2, 3])},
    ],
)
def test_a_bad_link_is_refused(bad):
    with pytest.raises(DesignError, match=next(iter(bad))):
        Link(**bad)


@pytest.mark.parametrize(
    ("changes", "id"),
    [
        ({"rod": 30}, "forces-at-toggle"),
        ({"rod": 20}, "slider-crank-assembly"),
        ({"slider_kg": -1}, "negative"),
        ({"speed": 1e200}, "forces-overflow"),
    ],
)
def test_what_has_no_finite_forces_is_refused(changes, id):
    with pytest.raises(DesignError) as caught:
        slider_crank_forces(np.pi / 2, **SLIDER | changes)
    assert caught.value.id == id


def test_a_posted_flywheel():
    torque = 25_000 + 7500 * np.sin(3 * TURN) + 3600 * np.sin(TURN)
    found = flywheel(TURN, torque, speed=15 * np.pi, fluctuation=0.015261)
    assert found == pytest.approx((25_000, 12_200, 360.0), rel=2e-5)


def test_a_torque_of_straight_pieces_needs_only_its_corners():
    assert flywheel([0, 1, 4], [0, 8, 0], speed=2, fluctuation=0.5) == pytest.approx(
        (4, 4, 2)
    )
    assert flywheel(
        [0, 1, 1, 4], [8, 8, 0, 0], speed=1, fluctuation=1
    ) == pytest.approx((2, 6, 6))


def test_a_flywheel_broadcasts():
    torque = np.array([[1], [3]]) * np.sin(TURN)
    found = flywheel(TURN, torque, speed=[[1], [2], [4]], fluctuation=0.1)
    assert {x.shape for x in found} == {(3, 2)}
    np.testing.assert_allclose(found.inertia_kg_m2[1], [5, 15], rtol=1e-5)


@pytest.mark.parametrize(
    "bad",
    [
        {"angle": TURN[::-1]},
        {"angle": 1.0},
        {"angle": [], "torque": []},
        {"torque": [1, 2]},
        {"speed": 0},
        {"fluctuation": 0},
        {"fluctuation": 5},
    ],
)
def test_a_bad_flywheel_is_refused(bad):
    with pytest.raises(DesignError, match=next(iter(bad))):
        flywheel(**{"angle": TURN, "torque": 1, "speed": 1, "fluctuation": 0.1} | bad)


def test_degrees_for_a_flywheel_are_noticed():
    with pytest.warns(UserWarning) as caught:
        flywheel(np.degrees(TURN), np.sin(TURN), speed=1, fluctuation=0.1)
    assert caught[0].message.args[0].id == "flywheel-degrees"
