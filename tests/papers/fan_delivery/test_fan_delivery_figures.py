"""The fan's drawings: they follow any valid design, and keep paper out of steel."""

import io

import numpy as np
import pytest

from pressmech import DesignError, load
from pressmech_kit.papers.fan_delivery import chain as device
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


def test_the_design_sheets_scheme_gives_every_size():
    (ax,) = figures.scheme(FAN, values=True).axes
    words = " ".join(text.get_text() for text in ax.texts)
    sizes = [key.name for key in FAN.keys() if key.unit in ("mm", "°")]
    assert all(f"= {getattr(FAN, name):g}" in words for name in sizes)


@pytest.mark.parametrize(
    "changes",
    [
        {"stop_join_mm": 140},
        {"stop_convex": True},
        {
            "blades": 8,
            "stop_offset_mm": 65,
            "stop_join_mm": 170,
            "arc_b_radius_mm": 130,
        },
    ],
    ids=str,
)
def test_a_released_chapter_is_told_which_fans_it_covers(changes):
    figures.require_papers_layout(FAN)
    with pytest.raises(DesignError) as refusal:
        figures.require_papers_layout(FAN.replace(**changes))
    assert refusal.value.id == "fan-old-chapter"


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


CHAIN, TIP = device.Chain.of(FAN), FAN.summary()["tip_radius_mm"]
STEP = np.linspace(0, FAN.step, 46)  # the device repeats itself after one blade


def lugs(angle):
    """Points along every lug, on the page, one lug a row."""
    feet, tips = CHAIN.lugs(FAN, angle)
    return figures.DOWN * np.linspace(feet, tips, 12).T


def test_the_lugs_are_evenly_spaced_round_the_whole_chain():
    count = CHAIN.travel[-1] / FAN.summary()["pitch_mm"]
    assert count == pytest.approx(round(count))
    assert CHAIN.wheels[0][1] == pytest.approx(FAN.summary()["sprocket_radius_mm"])


def test_no_lug_reaches_an_axle_or_the_stream():
    swept = np.concatenate([lugs(angle) for angle in STEP])
    for centre, _ in CHAIN.wheels:
        assert abs(swept - figures.DOWN * centre).min() > device.AXLE * TIP + 1.5
    assert -swept.imag.min() < TIP * (chapter.BELT - chapter.STREAM) - 5


def test_the_sprockets_teeth_clear_each_other_and_the_pockets():
    (_, drive), (fourth, small), _ = CHAIN.wheels
    tooth = FAN.summary()["pitch_mm"] / device.LINKS / np.pi
    assert abs(fourth) > drive + abs(small) + 2 * tooth
    assert abs(fourth) + abs(small) + tooth < FAN.root_radius_mm


def test_no_copy_is_drawn_through_a_lug():
    for angle in STEP[::3]:
        for k in range(-1, 6):
            copy = chapter._copy(FAN, angle + k * FAN.step, chain=True)
            assert not any(crosses(copy, lug[[0, -1]]) for lug in lugs(angle))


def test_a_lug_is_under_the_fold_from_the_join_until_the_blade_has_left():
    for angle in np.linspace(FAN.sections()["be"][0], FAN.leaving_angle, 35):
        fold = complex(FAN.chain_fold(angle), -FAN.stop_offset_mm)
        feet, tips = CHAIN.lugs(FAN, angle)
        n = abs(feet - fold).argmin()
        assert [feet[n].real, tips[n].real] == pytest.approx([fold.real] * 2, abs=0.3)
        assert tips[n].imag + 5 < fold.imag < feet[n].imag


def test_above_the_join_a_lug_runs_ahead_of_its_fold():
    for angle in np.linspace(0, FAN.sections()["be"][0], 20):
        assert FAN.fold(angle).position < device.lug_x(FAN, angle) + 0.1


def test_the_held_copy_of_fig_3_lies_on_its_lug_and_on_its_blade():
    angle = np.mean(FAN.sections()["ve"])
    copy = chapter._copy(FAN, angle, chain=True)
    assert FAN.fold(angle).position - FAN.chain_fold(angle) > 4
    assert -copy[0].imag + device.HALF_COPY == pytest.approx(FAN.chain_fold(angle))
    face = (
        figures.DOWN
        * np.exp(1j * angle)
        * FAN.blade_point(np.linspace(0, FAN.blade_length, 3000))
    )
    touching = abs(copy[:, None] - face).min(axis=1) < device.HALF_COPY + 0.05
    assert touching.sum() >= 4
    assert not touching[0]
