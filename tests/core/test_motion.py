from functools import partial

import numpy as np
import pytest
from pytest import approx

from pressmech import DesignError, Motion
from pressmech.linkages import geneva, slider_crank

X = np.linspace(0.2, 2, 7)
CUBE = Motion(X**3, 3 * X**2, 6 * X)


def test_then_is_the_chain_rule():
    chained = CUBE.then(lambda u: Motion(np.log(u), 1 / u, -1 / u**2))
    assert np.allclose(chained, [3 * np.log(X), 3 / X, -3 / X**2])


def test_a_chain_of_three_matches_its_differences():
    angle = np.linspace(0.1, 1.4, 14) + np.array([[-1e-6], [0], [1e-6]])
    knife = geneva(angle, slots=4).scaled(4).then(partial(slider_crank, crank=1, rod=5))
    before, at, after = np.swapaxes(knife, 0, 1)
    assert at[1:] == approx((after - before)[:2] / 2e-6, rel=1e-6)


def test_scaled_shifts_only_the_position():
    assert np.allclose(CUBE.scaled(-2), [-2 * X**3, -6 * X**2, -12 * X])
    assert np.allclose(CUBE.scaled(2, shift=5), [2 * X**3 + 5, 6 * X**2, 12 * X])


@pytest.mark.parametrize("column", [{"ratio": [[1], [2]]}, {"shift": [[1], [2]]}])
def test_scaled_broadcasts_all_three(column):
    assert np.shape(CUBE.scaled(**{"ratio": 1} | column)) == (3, 2, 7)


@pytest.mark.parametrize("name", ["ratio", "shift"])
def test_scaled_checks_its_arguments(name):
    with pytest.raises(DesignError, match=f"^{name} must be a finite number"):
        CUBE.scaled(**{"ratio": 1, name: np.nan})
    with pytest.raises(DesignError, match=rf"motion \(7,\), {name} \(2,\)"):
        CUBE.scaled(**{"ratio": 1, name: [1, 2]})


@pytest.mark.filterwarnings("error")
def test_a_toggle_stays_infinite_through_a_chain():
    slider = partial(slider_crank, crank=2, rod=1)
    at_rest = Motion(*np.array([np.pi / 6, 0, 0]))
    assert at_rest.then(slider) == approx((np.sqrt(3), np.inf, np.inf))
    assert slider(np.pi / 6).scaled(2)[1:] == (-np.inf, -np.inf)
    assert slider(np.pi / 6).scaled(0) == (0, np.inf, np.inf)


def test_scalars_stay_scalars():
    motion = geneva(1, slots=4).scaled(4).then(partial(slider_crank, crank=1, rod=5))
    assert all(isinstance(part, float) for part in motion)
