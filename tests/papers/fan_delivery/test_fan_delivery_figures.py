"""The fan's drawings: they follow any valid design, and keep paper out of steel."""

import io
import re

import numpy as np
import pytest

from pressmech import DesignError, load
from pressmech_kit.papers.fan_delivery import drawings as figures
from pressmech_kit.papers.fan_delivery import sketches as chapter

FAN = load("pog-168")


@pytest.mark.parametrize(
    "changes",
    [
        {"stop_convex": True, "stop_radius_mm": 1e6, "stop_offset_mm": 0},
        {"root_angle_deg": 70, "blades": 20},
    ],
    ids=str,
)
def test_scheme_and_plots_follow_the_design(changes):
    fan = FAN.replace(**changes)
    scheme, plots = figures.scheme(fan), figures.plots(fan)
    scheme.savefig(io.BytesIO(), format="raw", dpi=30)
    (ax,) = scheme.axes
    left, right = ax.get_xlim()
    assert right - left < 5 * fan.summary()["tip_radius_mm"]
    # The scheme goes on students' sheets, so it shows symbols and never a value.
    assert not any("." in text.get_text() for text in ax.texts)
    pitch = plots.axes[1].lines[0].get_ydata()
    assert pitch.max() == pytest.approx(fan.summary()["max_pitch_mm"], rel=1e-4)


@pytest.mark.parametrize("join", [140, 200])
def test_the_chapter_names_the_joins_that_it_covers(join):
    with pytest.raises(DesignError, match="pressmech report") as refusal:
        figures.require_papers_layout(FAN.replace(stop_join_mm=join))
    low, high = map(float, re.findall(r"\d+\.\d\d", str(refusal.value)))
    for edge, inwards in (low, 0.01), (high, -0.01):
        assert "be" in FAN.replace(stop_join_mm=edge + inwards).sections()
        outside = FAN.replace(stop_join_mm=edge - inwards)
        assert list(outside.sections()) != list(FAN.sections())


def test_the_chapter_covers_only_a_hollow_stop_that_can_be_reshaped():
    figures.require_papers_layout(FAN)
    with pytest.raises(DesignError, match="stop_convex"):
        figures.require_papers_layout(FAN.replace(stop_convex=True))
    curled = FAN.replace(
        blades=8, stop_offset_mm=65, stop_join_mm=170, arc_b_radius_mm=130
    )
    with pytest.raises(DesignError, match="this fan has none"):
        figures.require_papers_layout(curled)


def crosses(first, second):
    def straddles(a, b):
        side = ((b - a[:-1, None]) / np.diff(a)[:, None]).imag
        return side[:, :-1] * side[:, 1:] < 0

    return (straddles(first, second) & straddles(second, first).T).any()


@pytest.mark.parametrize("chain", [False, True])
def test_no_copy_is_drawn_through_a_blade_or_another_copy(chain):
    for angle in np.linspace(-0.5, FAN.leaving_angle + 1, 15):
        copy = chapter._copy(FAN, angle, chain=chain)
        for k in -1, 0, 1:
            assert not crosses(copy, figures.blade_face(FAN, angle + k * FAN.step))
        assert not crosses(copy, chapter._copy(FAN, angle + FAN.step, chain=chain))
    assert crosses(figures.stop_face(FAN), figures.blade_face(FAN, 0.5))
