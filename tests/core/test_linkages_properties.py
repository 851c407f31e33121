"""What holds for every design: by geometry, by differences and by a second program."""

import re
import tracemalloc

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import RRPDyad, RRRDyad
from pylinkage.simulation import Linkage

from pressmech import DesignError
from pressmech.linkages import four_bar, geneva, slider_crank

angles = st.floats(-15, 15)
sizes = st.floats(1, 10)
branches = st.sampled_from([1, -1])
any_float = st.one_of(st.floats(), st.integers(0, 5).map(float), sizes)


def close(actual, expected, tolerance=1e-9):
    np.testing.assert_allclose(actual, expected, rtol=tolerance, atol=tolerance)


@st.composite
def four_bars(draw):
    """A pose of any type of four-bar, drawn joint by joint and clear of its toggles."""
    angle, crank, rocker, frame = draw(angles), draw(sizes), draw(sizes), draw(sizes)
    branch, opening = draw(branches), draw(st.floats(0.4, 2.7))
    diagonal = crank * np.exp(1j * angle) - frame
    assume(abs(diagonal) > 1)
    arm = rocker * diagonal / abs(diagonal) * np.exp(-1j * branch * opening)
    links = {"crank": crank, "coupler": abs(arm - diagonal), "rocker": rocker}
    return four_bar, angle, links | {"frame": frame, "branch": branch}


@st.composite
def slider_cranks(draw):
    angle, crank, rod = draw(angles), draw(sizes), draw(sizes)
    offset = crank * np.sin(angle) + rod * draw(st.floats(-0.9, 0.9))
    return slider_crank, angle, {"crank": crank, "rod": rod, "offset": offset}


@st.composite
def genevas(draw):
    slots = draw(st.integers(3, 40))
    phase = draw(st.floats(0.01, 0.99)) * (np.pi - 2 * np.pi / slots)
    return geneva, phase + 2 * np.pi * draw(st.integers(-2, 3)), {"slots": slots}


poses = st.one_of(four_bars(), slider_cranks(), genevas())


@given(four_bars())
def test_four_bar_closes_on_the_side_asked_for(pose):
    _, angle, d = pose
    pin = d["crank"] * np.exp(1j * angle)
    joint = d["frame"] + d["rocker"] * np.exp(1j * four_bar(angle, **d).position)
    close(abs(joint - pin), d["coupler"])
    assert np.sign(((joint - pin) / (d["frame"] - pin)).imag) == d["branch"]


@given(slider_cranks())
def test_slider_crank_closes_on_the_plus_x_side(pose):
    _, angle, d = pose
    slider = slider_crank(angle, **d).position + 1j * d["offset"]
    rod = slider - d["crank"] * np.exp(1j * angle)
    close(abs(rod), d["rod"])
    assert rod.real > 0


@given(genevas())
def test_geneva_pin_lies_in_a_slot(pose):
    _, angle, d = pose
    half = np.pi / d["slots"]
    pin = 1 - np.sin(half) * np.exp(1j * (np.pi / 2 - half - angle))
    slot = geneva(angle, **d).position - half - 2 * half * (angle // (2 * np.pi))
    close(slot, np.angle(pin))


@settings(max_examples=100)
@given(poses)
def test_derivatives_match_differences(pose):
    mechanism, angle, d = pose
    motion = np.array(mechanism(angle + np.array([-1e-6, 0, 1e-6]), **d))
    close(motion[1:, 1], (motion[:2, 2] - motion[:2, 0]) / 2e-6, 1e-5)


@given(st.one_of(four_bars(), slider_cranks()), st.floats(-200, 200))
def test_scaling_the_lengths_scales_lengths_and_keeps_angles(pose, power):
    mechanism, angle, d = pose
    scale = 10**power
    scaled = {name: x if name == "branch" else x * scale for name, x in d.items()}
    unit = scale if mechanism is slider_crank else 1
    close(np.divide(mechanism(angle, **scaled), unit), mechanism(angle, **d))


@pytest.mark.parametrize("kind", [four_bars, slider_cranks, genevas])
@settings(max_examples=15)
@given(data=st.data())
def test_a_broadcast_equals_a_loop(kind, data):
    mechanisms, phis, designs = zip(*(data.draw(kind()) for _ in range(3)), strict=True)
    columns = {name: [[d[name]] for d in designs] for name in designs[0]}
    grid = np.add.outer(phis, [0, 1e-3])
    loop = [
        [mechanisms[0](phi, **d) for phi in row]
        for row, d in zip(grid, designs, strict=True)
    ]
    close(mechanisms[0](grid, **columns), np.moveaxis(loop, -1, 0))


@pytest.mark.filterwarnings("error", "ignore:.*has a change point")
@pytest.mark.parametrize(
    ("mechanism", "names"),
    [
        (four_bar, ["crank", "coupler", "rocker", "frame"]),
        (slider_crank, ["crank", "rod", "offset"]),
        (geneva, ["slots"]),
    ],
)
@settings(max_examples=150)
@given(values=st.tuples(*[any_float] * 5))
def test_any_input_gives_numbers_or_a_design_error(mechanism, names, values):
    angle, d = values[0], dict(zip(names, values[1:], strict=False))
    try:
        motion = mechanism(angle, **d)
    except DesignError:
        return
    assert np.isfinite(motion.position) and not np.isnan(motion).any()
    if np.isinf(motion).any():
        assert is_toggle(angle, **d)


def is_toggle(angle, crank, rod=0, offset=0, coupler=0, rocker=0, frame=0):
    unit = max(crank, rod, coupler, rocker, frame)
    pin = crank / unit * np.exp(1j * angle)
    if rod:
        return abs(abs(pin.imag - offset / unit) - rod / unit) < 1e-13
    spans = np.abs(coupler / unit + np.array([1, -1]) * rocker / unit)
    return np.abs(spans - abs(pin - frame / unit)).min() < 1e-13


@settings(max_examples=25)
@given(st.tuples(*[st.integers(1, 9)] * 4), st.booleans())
@pytest.mark.filterwarnings("ignore:.*has a change point")
def test_the_range_in_a_refusal_is_the_range_that_works(links, sliding):
    a, b, c, d = links
    degrees = np.arange(0, 360, 7.5) + 0.123

    def message(degrees):
        try:
            if sliding:
                slider_crank(np.radians(degrees), crank=a, rod=b, offset=c - d)
            else:
                four_bar(np.radians(degrees), crank=a, coupler=b, rocker=c, frame=d)
        except DesignError as error:
            return str(error)

    assume(message(degrees))
    ranges = np.array(re.findall(r"from (\S+)° to (\S+?)°", message(degrees)), float)
    for angle in degrees:
        promised = any((angle - start) % 360 <= end - start for start, end in ranges)
        assert promised == (message(angle) is None)


def test_a_sweep_needs_little_more_memory_than_its_result():
    angle, crank = np.linspace(0, 6, 360), np.linspace(1, 2, 2000)[:, None]
    tracemalloc.start()
    rocker = four_bar(angle, crank=crank, coupler=7, rocker=9, frame=6)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1.2 * 3 * rocker.position.nbytes


STEPS = 72
STEPPED = np.arange(1, STEPS + 1) * 2 * np.pi / STEPS


def pylinkage_path(radius, grounds, dyad):
    """Position, velocity and acceleration of the dyad's joint, as complex numbers."""
    origin = Ground(0.0, 0.0)
    crank = Crank(origin, radius, angular_velocity=2 * np.pi / STEPS)
    fixed = [Ground(*point) for point in grounds]
    linkage = Linkage([origin, *fixed, crank, dyad(crank.output, *fixed)])
    linkage.set_input_velocity(crank, omega=1.0)
    states = [[x[-1] for x in state] for state in linkage.step_with_derivatives(STEPS)]
    return (np.array(states) @ [1, 1j]).T


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize("links", [(0.5, 1.2, 0.8, 1), (2, 7, 9, 6), (3, 3.5, 4, 1)])
def test_four_bar_agrees_with_pylinkage(links, branch):
    a, b, c, d = map(float, links)
    above = branch * np.sign(d - a) * c
    joint, velocity, acceleration = pylinkage_path(
        a, [(d, 0.0)], lambda *ends: RRRDyad(*ends, b, c, x=d, y=above)
    )
    ours = four_bar(STEPPED, crank=a, coupler=b, rocker=c, frame=d, branch=branch)
    arm = joint - d
    close(c * np.exp(1j * ours.position), arm)
    close(ours[1:], [(velocity / arm).imag, (acceleration / arm).imag])


@pytest.mark.parametrize("links", [(1, 5, 0), (30, 50, 10), (248.4, 1175, -98.4)])
def test_slider_crank_agrees_with_pylinkage(links):
    r, l, e = map(float, links)
    theirs = pylinkage_path(
        r, [(0.0, e), (1.0, e)], lambda *ends: RRPDyad(*ends, l, x=r + l, y=e)
    )
    close(slider_crank(STEPPED, crank=r, rod=l, offset=e), theirs.real)
