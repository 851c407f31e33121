"""How a live figure behaves under a reader's hands, and that the checks on it can fail."""

import pytest
import sympy as sp
from playwright.sync_api import expect

from pressmech import load
from pressmech_kit.live import Live, polar

from . import checks

phi, crank, rod, spare = sp.symbols("phi r l x", real=True)
FRAMES = "async () => { for (let n = 0; n < 5; n++) await new Promise(requestAnimationFrame); }"


def slider_crank(*, stroke=2, guard=1.0):
    live = Live("Slider-crank.", alt="A crank drives a block.", machine=load("trimmer"))
    live.cycle(phi, "Angle", 0, 2 * sp.pi, value=sp.pi / 2, column="driver_deg")
    live.slider(crank, "Crank", (20, 100, 1), value=50, key="crank_mm")
    live.slider(rod, "Rod", (25, 225, 1), value=150, key="rod_mm")
    live.require(
        rod > guard * crank, "The rod must be over {least:.0f} mm.", least=crank
    )
    live.warn(rod < 2 * crank, "The rod is short.")
    x = crank * sp.cos(phi) + sp.sqrt(rod**2 - (crank * sp.sin(phi)) ** 2)
    live.scene((-crank, -crank), (crank + rod, crank)).line([0, polar(crank, phi), x])
    live.plot("Place", "mm").curve(x)
    live.readout("Stroke", stroke * crank, key="stroke_mm")
    return live


@pytest.fixture
def show(visit, tmp_path):
    pages = []

    def show(live, **options):
        path = tmp_path / "figure.html"
        path.write_text(f'<!doctype html><meta charset="utf-8">{live.html()}', "utf-8")
        pages.append(visit(path, **options))
        return pages[-1].locator(".live-figure")

    yield show
    for page in pages:
        assert page.trouble == []
        page.close()


def test_the_keyboard_works_every_control(show):
    live = slider_crank()
    law, on = live.choice("law", "Law", ["one", "two"]), live.switch("on", "Double")
    live.readout(
        "Choice", law.pick({"one": 1, "two": 3}) * sp.Piecewise((2, on), (1, True))
    )
    figure = show(live)
    keys = [
        "Tab",
        "Tab",
        "ArrowRight",
        "Tab",
        "Tab",
        "ArrowLeft",
        "Tab",
        "Tab",
        "ArrowDown",
        "Tab",
        "Space",
    ]
    for key in keys:
        figure.page.keyboard.press(key)
    expect(figure.get_by_role("slider", name="Angle")).to_have_attribute(
        "aria-valuetext", "91°"
    )
    expect(figure.get_by_role("slider", name="Crank")).to_have_attribute(
        "aria-valuetext", "49\u00a0mm"
    )
    expect(figure.locator(".live-readouts b")).to_have_text(["98.0 mm", "6.0"])
    figure.get_by_role("button", name="Reset").press("Enter")
    expect(figure.locator(".live-readouts b")).to_have_text(["100.0 mm", "1.0"])


def test_a_finger_moves_a_slider(show):
    figure = show(
        slider_crank(), has_touch=True, viewport={"width": 390, "height": 844}
    )
    figure.get_by_role("slider", name="Crank").tap(position={"x": 1, "y": 12})
    expect(figure.locator(".live-readouts b")).to_have_text("40.0 mm")


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_it_plays_by_itself_only_if_motion_is_welcome(show, motion):
    figure = show(slider_crank(), reduced_motion=motion)

    def moves():
        before = figure.locator(".live-scene").inner_html()
        figure.page.evaluate(FRAMES)
        return figure.locator(".live-scene").inner_html() != before

    assert moves() == (motion != "reduce")
    figure.get_by_role("button", name="Play" if motion == "reduce" else "Pause").click()
    assert moves() == (motion == "reduce")


def test_a_bad_setting_gives_its_reason_and_the_figure_recovers(show):
    figure = show(slider_crank())
    slider = figure.get_by_role("slider", name="Rod")
    top = slider.bounding_box()["y"]
    slider.fill("40")
    expect(figure.get_by_role("alert")).to_have_text("The rod must be over 50 mm.")
    expect(figure.locator(".live-readouts b")).to_have_text("–")
    assert figure.locator(".live-scene path").count() == 1
    slider.fill("60")
    expect(figure.get_by_role("alert")).to_be_hidden()
    expect(figure.get_by_role("status")).to_have_text("The rod is short.")
    assert slider.bounding_box()["y"] == top


def test_dark_on_screen_and_a_light_still_on_paper(show):
    figure = show(slider_crank())
    figure.page.evaluate("document.documentElement.dataset.theme = 'dark'")
    expect(figure.locator(".live-grid")).to_have_css(
        "background-color", "rgb(24, 29, 36)"
    )
    figure.page.emulate_media(media="print")
    expect(figure.locator(".live-grid")).to_have_css(
        "background-color", "rgb(255, 255, 255)"
    )
    expect(figure.locator(".live-scene svg")).to_be_visible()
    assert figure.locator(":is(input, button):visible").count() == 0


def test_the_checks_notice_a_faulty_figure(show):
    live = slider_crank(stroke=2.001, guard=0.0)
    live.slider(spare, "Spare", (0, 1, 0.5), value=0)
    live.plot("Travel", "mm").curve(crank * (1 - sp.cos(phi)), column="travel_mm")
    figure = show(live)
    assert checks.dead_controls(figure) == ["x"]
    assert "no finite value" in checks.undefined_settings(figure)[0]
    found = "\n".join(checks.disagreements(figure))
    assert (
        "stroke_mm is" in found and "travel_mm is" in found and "the page runs" in found
    )
    figure.evaluate(checks.SET, {"rod_mm": 30})
    expect(figure.get_by_role("alert")).to_contain_text("no answer here")
