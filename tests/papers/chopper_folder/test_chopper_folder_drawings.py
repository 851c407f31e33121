"""The folder's drawings show a machine that could be built, with its own sizes."""

import re

import numpy as np
import pytest
from matplotlib.colors import same_color
from pytest import approx

from pressmech import load
from pressmech.machines.chopper_folder import ChopperFolder
from pressmech_kit.figures.style import GREY
from pressmech_kit.papers.chopper_folder import drawings


def numbers(texts):
    return [x for text in texts for x in re.findall(r"\d+\.\d+", text.get_text())]


def test_the_scheme_states_the_sizes_to_build_from_only_when_asked():
    machine = ChopperFolder(cutoff_mm=578)
    result, (build, *_, papers) = machine.summary(), machine.GROUPS.values()
    stated = set(numbers(drawings.scheme(machine, values=True).axes[0].texts))
    gears = {"planet_diameter_mm", "ring_diameter_mm"}
    assert stated >= {f"{result[name]:.2f}" for name in set(build) - gears}
    assert not stated & {f"{result[name]:.2f}" for name in papers}
    assert not numbers(drawings.scheme(machine).axes[0].texts)


def test_the_knife_passes_between_the_stops():
    machine = load("2pok-84")
    (ax,) = drawings.scheme(machine).axes
    stops = [x.get_xy() for x in ax.patches if same_color(x.get_facecolor(), GREY)]
    (knife,) = (x for x in ax.lines if x.get_color() == drawings.KNIFE)
    from_end = [abs(xy[:, 0]).min() for xy in stops[:2]]
    from_above = [abs(xy[:, 1] - knife.get_ydata()[0]).min() for xy in stops[2:]]
    assert from_end + from_above == approx([machine.summary()["stop_gap_mm"] / 2] * 4)


def test_fast_rollers_do_not_draw_the_sheet_into_the_view_below():
    machine = load("dvr-62").replace(cutoff_per_diameter=3, roller_turns=5)
    (ax,) = drawings.scheme(machine).axes
    (sheet,) = (x for x in ax.lines if x.get_color() == drawings.SHEET)
    knife_length = next(text for text in ax.texts if text.get_text() == "$L_k$")
    assert np.min(sheet.get_ydata()) > knife_length.xy[1]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"roller_turns": 0.2, "overhang_mm": 0, "slot_margin_mm": 0},
        {"roller_turns": 9, "cutoff_mm": 1300, "edge_gap_mm": 60},
    ],
)
def test_the_drawn_sheet_keeps_its_width_and_stays_out_of_the_rollers(changes):
    machine = ChopperFolder(**{"cutoff_mm": 500} | changes)
    own = machine.layout()
    lines = drawings.scheme(machine).axes[0].lines
    x, y = next(line for line in lines if line.get_color() == drawings.SHEET).get_data()
    assert np.hypot(np.diff(x), np.diff(y)).sum() == approx(
        2 * own.half_width, rel=1e-4
    )
    from_axis = np.hypot(abs(x) - own.roller, y + machine.table_gap_mm + own.roller)
    assert from_axis.min() > own.roller - 1e-9


@pytest.mark.parametrize(("turns", "words"), [(2, ["36.3"]), (1, ["79.2"]), (0.2, [])])
def test_the_plot_names_the_gap_if_it_falls_within_the_turn(turns, words):
    texts = drawings.plots(load("pok-75").replace(roller_turns=turns)).axes[1].texts
    assert numbers(texts) == words
