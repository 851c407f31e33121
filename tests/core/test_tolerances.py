"""Tolerance stacks and Monte Carlo: a posted problem, and awkward functions."""

import math

import numpy as np
import pytest

from pressmech import DesignError, load
from pressmech.linkages import four_bar
from pressmech.tolerances import monte_carlo, stack

LINKS = {"angle": np.pi / 3, "crank": 1, "coupler": 3, "rocker": 3, "frame": 4}
BANDS = dict.fromkeys(["crank", "coupler", "rocker"], 0.02)


def rocker(**sizes):
    return four_bar(**sizes).position


def test_a_posted_stack():
    found = stack(rocker, LINKS, BANDS)
    assert found.sensitivity == pytest.approx(
        {"crank": -0.32430, "coupler": -0.34699, "rocker": 0.096386}, rel=2e-5
    )
    assert np.degrees([found.worst_case, found.rss]) == pytest.approx(
        [0.87969, 0.55534], rel=1e-5
    )


def test_an_array_result_equals_a_loop():
    angles = np.linspace(0, 6, 5)
    found = stack(rocker, LINKS | {"angle": angles}, BANDS | {"angle": 0.01})
    each = [
        stack(rocker, LINKS | {"angle": x}, BANDS | {"angle": 0.01}) for x in angles
    ]
    np.testing.assert_allclose(found.rss, [x.rss for x in each])
    exact = four_bar(**LINKS | {"angle": angles}).velocity
    np.testing.assert_allclose(found.sensitivity["angle"], exact, atol=1e-8)


@pytest.mark.parametrize(
    ("x", "band"), [(0, 0.1), (0, 0), (1e-17, 0.1), (2, 0), (2, 1e-12), (1e4, 0.01)]
)
def test_the_slope_is_right_at_any_scale(x, band):
    found = stack(
        lambda x, word: len(word) + math.sin(x), {"x": x, "word": "ab"}, {"x": band}
    )
    assert found.sensitivity["x"] == pytest.approx(math.cos(x), rel=1e-6)
    assert found.worst_case == found.rss == pytest.approx(abs(math.cos(x)) * band)


def test_a_machine_at_the_edge_of_its_range_has_a_one_sided_slope():
    def torque(**changes):
        return load("trimmer").replace(**changes).torque(0.7)

    name = "crank_inertia_kg_m2"
    found = stack(torque, {name: 0, "slots": 4}, {name: 0.01})
    assert found.sensitivity[name] == pytest.approx(torque(**{name: 1}) - torque())


def test_no_tolerance_gives_no_error():
    assert stack(rocker, LINKS, {})[:3] == ({}, 0, 0)


@pytest.mark.parametrize(
    ("function", "bands", "id"),
    [
        (lambda x: x, {"y": 1}, "tolerance-unknown"),
        (lambda x: x, {"x": -1}, "negative"),
        (lambda x: x, {"x": np.nan}, "not-finite"),
        (lambda x: x, [0.1], "tolerances-not-named"),
        (lambda x: None, {"x": 1}, "not-numeric"),
        (lambda x: np.sqrt(x), {"x": 1}, "tolerance-no-slope"),
    ],
)
def test_refusals(function, bands, id):
    with pytest.raises(DesignError) as caught:
        stack(function, {"x": 0}, bands)
    assert caught.value.id == id


def test_monte_carlo_takes_its_samples_in_one_call_and_agrees_with_the_stack():
    calls = []
    normal = monte_carlo(lambda **x: calls.append(1) or rocker(**x), LINKS, BANDS)
    uniform = monte_carlo(rocker, LINKS, BANDS, distribution="uniform")
    sums = stack(rocker, LINKS, BANDS)
    assert normal.shape == (100_000,) and len(calls) < 5
    assert 3 * normal.std() == pytest.approx(sums.rss, rel=0.01)
    assert 3**0.5 * uniform.std() == pytest.approx(sums.rss, rel=0.01)
    assert 0.9 < abs(uniform - sums.value).max() / sums.worst_case < 1.02


def test_monte_carlo_is_seeded_and_keeps_the_results_shape():
    links = LINKS | {"angle": np.linspace(0, 6, 7)}
    a, b, c = (monte_carlo(rocker, links, BANDS, samples=7, seed=x) for x in (1, 1, 2))
    assert a.shape == (7, 7) and (a == b).all() and (a != c).all()


@pytest.mark.parametrize(
    "function",
    [
        lambda x: math.exp(x),
        lambda x: np.exp(x).max(),
        lambda x: np.exp(np.mean(x)) + 0 * x,
    ],
)
def test_monte_carlo_loops_over_a_function_that_does_not_broadcast(function):
    given = {"x": 0}, {"x": 1}
    drawn = monte_carlo(lambda x: x, *given, samples=20)
    np.testing.assert_allclose(monte_carlo(function, *given, samples=20), np.exp(drawn))


@pytest.mark.parametrize(
    "bad", [{"samples": 0}, {"samples": 2.5}, {"seed": None}, {"distribution": "flat"}]
)
def test_monte_carlo_refuses_bad_options(bad):
    with pytest.raises(DesignError) as caught:
        monte_carlo(rocker, LINKS, BANDS, **bad)
    assert caught.value.id == "monte-carlo-options"
