"""The folder once more, from coordinates and contact, with no formula of the chapter."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import ConvexHull

from pressmech import load
from pressmech.machines.chopper_folder.geometry import (
    drawn_length,
    edge_travel,
    least_slot,
)


def roll(radius, teeth=3000):
    """Tip a polygon from corner to corner inside one with twice as many equal sides.

    Returns the carrier's angle, and the planet's centre and lowest corner as x + iy.
    """
    ring = -2j * radius * np.exp(1j * np.pi * np.arange(2 * teeth + 1) / teeth)
    side, corner = ring[1] - ring[0], np.exp(2j * np.pi / teeth)
    # The planet starts with its corner 0 on the ring's, and its first side laid flat.
    centre, edge, poses = ring[0] + side / (1 - corner), ring[0], []
    for pivot, target in pairwise(ring[1:]):
        poses.append((centre, edge))
        next_corner = centre + (pivot - centre) * corner
        turn = (target - pivot) / (next_corner - pivot)
        centre, edge = pivot + (centre - pivot) * turn, pivot + (edge - pivot) * turn
    centres, edges = np.array(poses).T
    return np.unwrap(np.angle(1j * centres)), centres, edges


def taut(lip, depth, roller, table_gap):
    """The upper side of the convex hull round the lip, the edge and the roller."""
    ends = np.array([lip, -1j * depth])
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 4000))
    rim = roller - 1j * (table_gap + roller) + roller * circle
    along = (rim - ends[0]) / (ends[1] - ends[0])
    points = np.r_[ends, rim[(along.imag < 0) & (rim.imag > -depth) & (rim.real < lip)]]
    chord = abs(ends[1] - ends[0])
    if len(points) == 2:
        return chord
    return ConvexHull(np.c_[points.real, points.imag]).area - chord


@pytest.fixture(scope="module")
def rolled():
    return roll(85)


def test_a_rolled_planet_carries_the_edge_on_a_straight_line(rolled):
    angle, centres, edges = rolled
    assert angle[-1] == approx(2 * np.pi, abs=0.01)
    assert np.allclose(abs(centres), 85, atol=1e-3)
    assert abs(edges.real).max() < 0.1
    core = edge_travel(angle, carrier=85)
    assert np.allclose(-edges.imag, core.position, atol=1e-3)
    speed = np.gradient(-edges.imag, angle)
    assert np.allclose(speed[1:-1], core.velocity[1:-1], atol=0.01)


@pytest.mark.parametrize("depth", [20, 45, 80])
def test_the_rolled_blade_just_passes_the_least_slot(rolled, depth):
    _, centres, edges = rolled
    table = edges.imag.min() + depth
    centres, edges = centres[edges.imag < table], edges[edges.imag < table]
    crossing = edges + (centres - edges) * (table - edges.imag) / (centres - edges).imag
    assert abs(crossing.real).max() == approx(least_slot(depth, carrier=85), abs=0.1)


@pytest.mark.parametrize("lip", [5, 15.6, 40, 70])
@pytest.mark.parametrize("depth", [3, 25, 45, 50])
def test_the_drawn_length_is_a_taut_strings(lip, depth):
    core = drawn_length(depth, lip=lip, roller=40, table_gap=10)
    assert core == approx(taut(lip, depth, 40, 10), abs=2e-3)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("2pok-84", {}),
        ("pok-75", {"roller_turns": 1, "slot_margin_mm": 25}),
        ("pok-75", {"roller_turns": 3, "settle_fraction": 0.1, "overhang_mm": 30}),
    ],
)
def test_a_clock_and_two_sheets_give_the_traced_gaps(rolled, name, changes):
    machine = load(name).replace(**changes)
    angle, _, edges = rolled
    cutoff, result = machine.cutoff_mm, machine.summary()
    # The built folders: rollers of 80 mm, with their axes 175 mm below the shaft.
    table = -175 + 40 + 10
    # Time is told by the length of web that has passed since the stroke's bottom.
    clock = angle / (2 * np.pi) * cutoff
    touch = clock[(edges.imag < table) & (angle > np.pi)][0] - cutoff
    clear = clock[edges.imag > table + machine.clearance_mm][0]
    stop = touch - machine.settle_fraction * cutoff
    # The next sheet's head is one cut-off behind this one's, which lies at the stop.
    head, tail = -cutoff + (clock - stop), -cutoff / 2
    side = cutoff / machine.cutoff_per_width / 2
    left = side - taut(machine.layout().lip, table - edges.imag.min(), 40, 10)
    gone = 40 * machine.roller_turns * angle > left
    assert tail - head[gone][0] == approx(result["traced_gap_mm"], abs=0.25)
    knife_end = tail - machine.overhang_mm
    assert knife_end - head[clock >= clear][0] == approx(
        result["knife_gap_mm"], abs=0.25
    )
