"""Time the linkages beside pylinkage's numba path and beside bare numpy; then
the forces beside the linkages, and a Monte Carlo of tolerances.

Run by `python tasks.py bench`. Each time is the least CPU time of several rounds, in
which the contenders take turns after a warm-up. pressmech's input checks are on.
Exits non-zero if the two programs disagree or a requirement is missed.
"""

import platform
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import numpy as np
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import RRPDyad, RRRDyad
from pylinkage.population import Ensemble
from pylinkage.simulation import Linkage

from pressmech.dynamics import Link, four_bar_forces, slider_crank_forces
from pressmech.linkages import four_bar, slider_crank
from pressmech.tolerances import monte_carlo, stack

FOUR_BAR = {"crank": 50.0, "coupler": 120.0, "rocker": 90.0, "frame": 100.0}
SLIDER_CRANK = {"crank": 30.0, "rod": 50.0, "offset": 10.0}
ANGLES, DESIGNS, SWEEP_ANGLES = 3600, 10_000, 360
LEAST_SPEED_UP, MOST_MB, MOST_GROWTH = 5, 500, 15
MOST_FOR_FORCES, SAMPLES = 5, 100_000


def turn(steps):
    """One turn of the crank, as pylinkage steps it: the first pose is after a step."""
    return np.arange(1, steps + 1) * (2 * np.pi / steps)


def their_linkage(steps, *, crank, **sizes):
    """pylinkage's model of a four-bar or a slider-crank. Its last joint is the output."""
    origin = Ground(0.0, 0.0)
    driver = Crank(origin, crank, angular_velocity=2 * np.pi / steps)
    if "rod" in sizes:
        rod, offset = sizes["rod"], sizes["offset"]
        fixed = [Ground(0.0, offset), Ground(1.0, offset)]
        joint = RRPDyad(driver.output, *fixed, rod, x=crank + rod, y=offset)
    else:
        coupler, rocker, frame = sizes["coupler"], sizes["rocker"], sizes["frame"]
        fixed = [Ground(frame, 0.0)]
        joint = RRRDyad(driver.output, *fixed, coupler, rocker, x=frame, y=rocker)
    linkage = Linkage([origin, *fixed, driver, joint])
    linkage.set_input_velocity(driver, omega=1.0)
    return linkage


def sweep(designs):
    """Four-bars whose cranks all turn fully, as columns of lengths."""
    rng = np.random.default_rng(1)
    lengths = {
        name: FOUR_BAR[name] * rng.uniform(0.95, 1.05, (designs, 1))
        for name in ("crank", "coupler", "rocker")
    }
    return lengths | {"frame": FOUR_BAR["frame"]}


def their_sweep(lengths):
    template = their_linkage(SWEEP_ANGLES, **FOUR_BAR)
    table = np.hstack([lengths[name] for name in ("crank", "coupler", "rocker")])
    starts = np.tile(np.array(template.get_coords(), float), (len(table), 1, 1))
    starts[:, -2, 0] = table[:, 0]
    return partial(
        Ensemble(template, table, starts).simulate, SWEEP_ANGLES, store=False
    )


def floor(shape):
    """numpy's bare sin, cos and sqrt: three arrays of the result's shape."""
    values = np.broadcast_to(turn(shape[-1]), shape).copy()
    return lambda: (np.sin(values), np.cos(values), np.sqrt(values))


def seconds(*calls: Callable[[], object], rounds: int, repeat: int = 1):
    """The least CPU time that each of `calls` takes."""
    best = [np.inf] * len(calls)
    for _ in range(rounds):
        for i, call in enumerate(calls):
            start = time.process_time()
            for _ in range(repeat):
                call()
            best[i] = min(best[i], (time.process_time() - start) / repeat)
    return best


def agree(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-7)


def time_four_bar():
    ours = partial(four_bar, turn(ANGLES), **FOUR_BAR)
    theirs = partial(
        their_linkage(ANGLES, **FOUR_BAR).step_fast_with_kinematics, ANGLES
    )
    joint, speed, acceleration = (x[:, -1] @ [1, 1j] for x in theirs())
    rocker = joint - FOUR_BAR["frame"]
    agree(
        ours(), [np.angle(rocker), (speed / rocker).imag, (acceleration / rocker).imag]
    )
    return seconds(ours, theirs, floor((ANGLES,)), rounds=30, repeat=20)


def time_slider_crank():
    ours = partial(slider_crank, turn(ANGLES), **SLIDER_CRANK)
    linkage = their_linkage(ANGLES, **SLIDER_CRANK)
    theirs = partial(linkage.step_fast_with_kinematics, ANGLES)
    agree(ours(), [x[:, -1, 0] for x in theirs()])
    return seconds(ours, theirs, floor((ANGLES,)), rounds=30, repeat=20)


def time_sweep():
    lengths = sweep(DESIGNS)
    ours, theirs = (
        partial(four_bar, turn(SWEEP_ANGLES), **lengths),
        their_sweep(lengths),
    )
    agree(ours().position, np.angle(theirs()[:, :, -1] @ [1, 1j] - lengths["frame"]))
    return seconds(ours, theirs, floor((DESIGNS, SWEEP_ANGLES)), rounds=5)


def sweep_megabytes():
    """The most memory that the sweep holds at once, its result included."""
    tracemalloc.start()
    four_bar(turn(SWEEP_ANGLES), **sweep(DESIGNS))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def sweep_growth():
    """How many times longer the sweep takes than one of a tenth the designs."""
    small, large = (
        partial(four_bar, turn(SWEEP_ANGLES), **sweep(n))
        for n in (DESIGNS // 10, DESIGNS)
    )
    short, long = seconds(small, large, rounds=7)
    return long / short


def time_forces():
    """For each linkage, the time of its forces (kinematics included) and of its kinematics."""
    link, angle = Link(1.5, 0.002, (30, 5)), turn(ANGLES)
    common = {"speed": 20, "gravity": (0, -9.81), "crank_link": link}
    rocker = {"coupler_link": link, "rocker_link": link, "load_n_m": 40 * np.sin(angle)}
    slider = {"rod_link": link, "slider_kg": 2, "load_n": 900 * np.sin(angle)}
    for forces, motion, sizes, loads in (
        (four_bar_forces, four_bar, FOUR_BAR, rocker),
        (slider_crank_forces, slider_crank, SLIDER_CRANK, slider),
    ):
        calls = (
            partial(forces, angle, **sizes, **common, **loads),
            partial(motion, angle, **sizes),
        )
        yield forces.__name__, *seconds(*calls, rounds=30, repeat=20)


def time_monte_carlo():
    """Its time, and the most samples that reached the four-bar in one call."""
    sizes = []

    def rocker(**lengths):
        sizes.append(np.size(lengths["crank"]))
        return four_bar(1.0, **lengths).position

    given = rocker, FOUR_BAR, dict.fromkeys(FOUR_BAR, 0.1)
    run = partial(monte_carlo, *given, samples=SAMPLES)
    np.testing.assert_allclose(3 * run().std(), stack(*given).rss, rtol=0.01)
    return seconds(run, rounds=5)[0], max(sizes)


def main() -> int:
    versions = ", ".join(f"{x} {version(x)}" for x in ("numpy", "pylinkage", "numba"))
    print(f"Python {platform.python_version()} on {platform.machine()}, {versions}\n")
    print(f"{'':34}{'pressmech':>11}{'pylinkage':>11}{'floor':>11}  speed-up  ÷ floor")
    missed = []
    for name, measure in {
        f"four-bar, {ANGLES:,} angles": time_four_bar,
        f"slider-crank, {ANGLES:,} angles": time_slider_crank,
        f"{DESIGNS:,} four-bars × {SWEEP_ANGLES} angles": time_sweep,
    }.items():
        ours, theirs, bare = measure()
        times = "".join(f"{1e3 * x:8.3f} ms" for x in (ours, theirs, bare))
        print(f"{name:34}{times}{theirs / ours:9.1f}×{ours / bare:8.2f}×", flush=True)
        if theirs / ours < LEAST_SPEED_UP:
            missed.append(f"{name}: under {LEAST_SPEED_UP} times pylinkage's speed")
    megabytes, growth = sweep_megabytes(), sweep_growth()
    print(
        "\nBoth programs gave the same values, to 1e-7. pylinkage's sweep gives positions"
        "\nonly; every other time is for position, velocity and acceleration."
        "\nThe floor is np.sin, np.cos and np.sqrt, each on an array of the result's shape."
        f"\nThe sweep's peak memory is {megabytes:.0f} MB."
        f"\nTen times the designs take {growth:.1f} times as long."
    )
    if megabytes > MOST_MB:
        missed.append(f"the sweep needs over {MOST_MB} MB")
    if growth > MOST_GROWTH:
        missed.append(f"ten times the work takes over {MOST_GROWTH} times as long")
    print()
    for name, forces, motion in time_forces():
        print(
            f"{name}, {ANGLES:,} angles: {1e3 * forces:.3f} ms, {forces / motion:.1f} times the kinematics."
        )
        if forces / motion > MOST_FOR_FORCES:
            missed.append(f"{name}: over {MOST_FOR_FORCES} times the kinematics' time")
    duration, together = time_monte_carlo()
    print(
        f"Monte Carlo of a four-bar, {together:,} samples in one call: {1e3 * duration:.1f} ms."
    )
    if together < SAMPLES:
        missed.append(f"the Monte Carlo does not take {SAMPLES:,} samples in one call")
    for line in missed:
        print("MISSED:", line)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
