"""How a live figure behaves under a reader's hands, and that the checks on it can fail."""

import pytest
import sympy as sp
from playwright.sync_api import expect

from pressmech import load
from pressmech_kit.figures.style import BLUE
from pressmech_kit.live import Live, polar

from . import checks

phi, crank, rod, spare = sp.symbols("phi r l x", real=True)
SPACE = '<p style="height: 2000px"></p>'
PHONE = {
    "has_touch": True,
    "is_mobile": True,
    "viewport": {"width": 390, "height": 720},
}


def slider_crank(*, stroke=2, guard=1.0, draw=False):
    live = Live("Slider-crank.", alt="A crank drives a block.", machine=load("trimmer"))
    live.cycle(phi, "Angle", 0, 2 * sp.pi, value=sp.pi / 2, column="driver_deg")
    live.slider(crank, "Crank", (20, 100, 1), value=50, key="crank_mm")
    live.slider(rod, "Rod", (25, 225, 1), value=150, key="rod_mm")
    live.require(
        rod > guard * crank,
        "The rod must be over {least:.0f} mm.",
        least=crank,
        draw=draw,
    )
    live.warn(rod < 2 * crank, "The rod is short.")
    x = crank * sp.cos(phi) + sp.sqrt(rod**2 - (crank * sp.sin(phi)) ** 2)
    scene = live.scene((-crank, -crank), (crank + rod, crank))
    scene.link(0, polar(crank, phi), BLUE)
    scene.link(polar(crank, phi), x)
    live.plot("Place", "mm").curve(x)
    live.readout("Stroke", stroke * crank, key="stroke_mm")
    return live


def with_options():
    live = slider_crank()
    law, on = live.choice("law", "Law", ["one", "two"]), live.switch("on", "Double")
    live.readout(
        "Choice", law.pick({"one": 1, "two": 3}) * sp.Piecewise((2, on), (1, True))
    )
    return live


def results(figure):
    return expect(figure.locator(".live-readouts b"))


def frames(figure):
    figure.page.evaluate(checks.FRAMES)


def moves(figure):
    before = figure.locator(".live-scene").inner_html()
    frames(figure)
    return figure.locator(".live-scene").inner_html() != before


@pytest.fixture
def show(visit, tmp_path):
    pages = []

    def show(*parts, **options):
        """A page of these figures and pieces of HTML."""
        path = tmp_path / "figure.html"
        body = "".join(x if isinstance(x, str) else x.html() for x in parts)
        path.write_text(checks.HEAD + body, "utf-8")
        pages.append(visit(path, **options))
        pages[-1].evaluate(checks.FRAMES)
        return pages[-1].locator(".live-figure")

    yield show
    for page in pages:
        assert page.trouble == []
        page.close()


def test_the_keyboard_works_every_control(show):
    figure = show(with_options())
    keys = (
        "Tab Tab ArrowRight Tab Tab Tab Tab Tab ArrowLeft Tab Tab ArrowDown Tab Space"
    )
    for key in keys.split():
        figure.page.keyboard.press(key)
    expect(figure.get_by_role("slider", name="Angle")).to_have_attribute(
        "aria-valuetext", "91°"
    )
    expect(figure.get_by_role("slider", name="Crank")).to_have_attribute(
        "aria-valuetext", "49\u00a0mm"
    )
    results(figure).to_have_text(["98.0 mm", "6.0"])
    figure.get_by_role("button", name="Reset").press("Enter")
    results(figure).to_have_text(["100.0 mm", "1.0"])


def test_a_swipe_scrolls_and_a_drag_or_a_tap_moves_a_slider(show):
    figure = show(slider_crank(), SPACE, **PHONE)
    page, slider = figure.page, figure.get_by_role("slider", name="Crank")
    session = page.context.new_cdp_session(page)

    def touch(along, across, down):
        page.evaluate("scrollTo(0, 0)")
        frames(figure)
        box = slider.bounding_box()
        x, y = box["x"] + along * box["width"], box["y"] + box["height"] / 2
        way = [{"x": x + across * n / 8, "y": y + down * n / 8} for n in range(9)]
        moved = [("touchMove", [point]) for point in way[1:] if across or down]
        # The finger rests before it lifts, so that the page does not glide on.
        for kind, points in [("touchStart", way[:1]), *moved, ("touchEnd", [])]:
            page.wait_for_timeout(150 * (kind == "touchEnd" and bool(moved)))
            session.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": points}
            )
        frames(figure)

    for along in (0.85, 0.38):  # on the track, and on the knob
        touch(along, 15, -160)
        assert page.evaluate("scrollY") > 100
        results(figure).to_have_text("100.0 mm")
    touch(0.38, -140, 10)
    results(figure).to_have_text("40.0 mm")
    assert page.evaluate("scrollY") == 0
    touch(0.99, 0, 0)
    results(figure).to_have_text("200.0 mm")
    slider.press("ArrowLeft")
    results(figure).to_have_text("198.0 mm")


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_it_plays_by_itself_only_if_motion_is_welcome(show, motion, compact):
    figure = show(slider_crank().html(compact=compact), reduced_motion=motion, **PHONE)
    assert moves(figure) == (motion != "reduce")
    figure.get_by_role("button", name="Play" if motion == "reduce" else "Pause").click()
    assert moves(figure) == (motion == "reduce")
    if compact:
        assert figure.locator(":is(input, button):visible").count() == 1
        assert figure.bounding_box()["height"] <= 260


def test_out_of_sight_it_has_its_controls_and_its_size_but_draws_nothing(show):
    figure = show(SPACE, slider_crank(), reduced_motion="no-preference")
    assert figure.locator("input").count() == 3 and figure.locator("svg").count() == 0
    height = figure.bounding_box()["height"]
    figure.scroll_into_view_if_needed()
    frames(figure)
    assert moves(figure) and figure.bounding_box()["height"] == height
    figure.page.evaluate("scrollTo(0, 0)")
    frames(figure)
    assert not moves(figure)


@pytest.mark.parametrize("draw", [False, True])
def test_a_bad_setting_gives_its_reason_and_the_figure_recovers(show, draw):
    figure = show(slider_crank(draw=draw))
    slider = figure.get_by_role("slider", name="Rod")
    top = slider.bounding_box()["y"]
    slider.fill("40")
    expect(figure.get_by_role("alert")).to_have_text("The rod must be over 50 mm.")
    results(figure).to_have_text("–")
    # The rod does not reach its guide, so only the crank can be drawn.
    assert figure.locator("svg path").count() == draw
    slider.fill("60")
    expect(figure.get_by_role("alert")).to_be_hidden()
    expect(figure.get_by_role("status")).to_have_text("The rod is short.")
    assert slider.bounding_box()["y"] == top


def test_a_moved_picture_is_the_one_that_would_be_drawn_afresh(show):
    figure = show(slider_crank())
    figure.get_by_role("slider", name="Angle").fill("200")
    moved = figure.locator("svg").evaluate_all("all => all.map((e) => e.outerHTML)")
    for value in ("40", "150"):  # a refusal empties the pictures
        figure.get_by_role("slider", name="Rod").fill(value)
    assert (
        figure.locator("svg").evaluate_all("all => all.map((e) => e.outerHTML)")
        == moved
    )


def test_dark_on_screen_and_a_light_still_on_paper(show):
    figure = show(slider_crank())
    grid, crank = figure.locator(".live-grid"), figure.locator(".live-scene path").first
    figure.page.evaluate("document.documentElement.dataset.theme = 'dark'")
    expect(grid).to_have_css("background-color", "rgb(24, 29, 36)")
    expect(crank).to_have_css("stroke", "rgb(56, 145, 195)")
    figure.page.emulate_media(media="print")
    expect(grid).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(crank).to_have_css("stroke", "rgb(0, 114, 178)")
    expect(figure.locator(".live-caption")).to_have_css("color", "rgb(34, 38, 43)")
    assert figure.locator(":is(input, button):visible").count() == 0


def test_it_needs_nothing_that_an_older_browser_lacks():
    page = slider_crank().html()
    newer = (
        "color-mix(",
        ":has(",
        "@container",
        "light-dark(",
        "dvh",
        ".at(-",
        "findLast",
    )
    assert [feature for feature in newer if feature in page] == []


@pytest.mark.parametrize("api", [True, False])
def test_presenting_fills_the_wall_and_the_keys_work(show, api):
    remove = (
        "" if api else "<script>delete Element.prototype.requestFullscreen</script>"
    )
    cell = '<div style="contain: paint; width: 790px">'
    wall = {"width": 1920, "height": 1080}
    figure = show(remove, cell, with_options(), "</div>", viewport=wall)
    page, before = figure.page, figure.bounding_box()
    figure.get_by_role("button", name="Present").click()
    page.wait_for_function("api => !!document.fullscreenElement === api", arg=api)
    frames(figure)
    assert figure.bounding_box() == {"x": 0, "y": 0, **wall}
    heights = "all => all.map((e) => e.getBoundingClientRect().height)"
    assert min(figure.locator("text, span").evaluate_all(heights)) >= 24
    expect(figure.get_by_role("checkbox")).to_be_in_viewport(ratio=1)
    angle = figure.locator(".live-cycle b")
    steps = {"ArrowRight": 91, "Shift+ArrowLeft": 81, "PageDown": 91, "Comma": 90}
    for key, degrees in steps.items():
        page.keyboard.press(key)
        expect(angle).to_have_text(f"{degrees}°")
    page.keyboard.press("Space")
    assert moves(figure)
    page.keyboard.press("Escape")
    page.wait_for_function("!document.fullscreenElement")
    frames(figure)
    assert figure.bounding_box() == before
    expect(figure.get_by_role("button", name="Present")).to_be_focused()


def test_slow_motion_takes_five_times_as_long(show):
    figure = show(slider_crank())
    figure.page.clock.install(time=0)
    figure.page.clock.pause_at(60)
    figure.get_by_role("button", name="Slow").dispatch_event("click")
    figure.get_by_role("button", name="Play").dispatch_event("click")
    figure.page.clock.run_for(1000)
    expect(figure.locator(".live-cycle b")).to_have_text("99°")  # 360° in 5 × 8 s


def test_back_returns_to_the_readers_design(show, tmp_path):
    (tmp_path / "other.html").write_text("<p>Other")
    figure = show('<a href="other.html">Away</a>', with_options())
    figure.get_by_role("slider", name="Crank").fill("30")
    figure.get_by_role("combobox").select_option("two")
    figure.get_by_role("checkbox").check()
    figure.page.get_by_text("Away").click()
    figure.page.wait_for_url("**/other.html")
    figure.page.go_back()
    results(figure).to_have_text(["60.0 mm", "6.0"])
    expect(figure.get_by_role("slider", name="Crank")).to_have_value("30")
    expect(figure.get_by_role("checkbox")).to_be_checked()


def test_a_copied_link_opens_the_same_figure_on_the_same_design(show):
    figures = show(with_options(), SPACE, with_options(), SPACE)
    second = figures.last
    second.get_by_role("slider", name="Crank").fill("30")
    second.get_by_role("slider", name="Angle").fill("200")
    second.get_by_role("checkbox").check()
    second.get_by_role("button", name="Copy link").click()
    expect(second.locator(".live-address")).to_contain_text(
        "?crank_mm=30&on=1&phi=200#"
    )
    figures.page.goto(second.locator(".live-address").inner_text())
    results(second).to_have_text(["60.0 mm", "2.0"])
    expect(second.locator(".live-cycle b")).to_have_text("200°")
    expect(second).to_be_in_viewport()
    results(figures.first).to_have_text(["100.0 mm", "1.0"])


def test_a_link_within_the_page_needs_no_reload_and_back_undoes_it(show):
    links = (
        '<a href="?crank_mm=32,5&law=two&find=x#here">Set</a> <a href="#here">Go</a>'
    )
    figures = show(links, slider_crank(), '<a id="here"></a>', SPACE, with_options())
    page, second = figures.page, figures.last
    page.evaluate("window.loaded = true")
    second.get_by_role("checkbox").check()
    page.get_by_text("Set", exact=True).click()
    results(second).to_have_text(["65.0 mm", "3.0"])
    results(figures.first).to_have_text("100.0 mm")
    expect(second).to_be_in_viewport()
    expect(second.locator(".live-unused")).to_be_hidden()
    page.go_back()
    results(second).to_have_text(["100.0 mm", "2.0"])
    page.go_forward()
    second.get_by_role("checkbox").check()
    page.get_by_text("Go", exact=True).click()
    results(second).to_have_text(["65.0 mm", "6.0"])
    assert page.evaluate("window.loaded")


def test_a_links_bad_values_are_named_and_left_out(show):
    figure = show(with_options())
    bad = ["crank_mm=1e9", "crank_mm=", "law=<b>", "on=2", "rod=60", "phi=NaN"]
    figure.page.goto(f"{figure.page.url}?rod_mm=60&{'&'.join(bad)}#%")
    expect(figure.locator(".live-unused")).to_be_visible()
    expect(figure.locator(".live-address")).to_have_text(", ".join(bad))
    results(figure).to_have_text(["100.0 mm", "1.0"])
    expect(figure.get_by_role("slider", name="Rod")).to_have_value("60")


def test_the_checks_notice_a_faulty_figure(show):
    live = slider_crank(stroke=2.001, guard=0.0)
    live.slider(spare, "Spare", (0, 1, 0.5), value=0)
    live.plot("Travel", "mm").curve(crank * (1 - sp.cos(phi)), column="travel_mm")
    live.plot("Long" * 12).curve(phi)
    live.warn(crank > 90, "Too much to read. " * 30, id="made-up")
    figure = show(live)
    found = "\n".join(checks.faults(figure))
    for fault in (
        "changes nothing: x",
        "no finite value",
        "stroke_mm is",
        "travel_mm is",
        "the page runs",
        "only the page warns of made-up",
        "only the core warns of knife-rod-leans",
        "the message is cut off",
        "cut off: LongLong",
    ):
        assert fault in found
    figure.evaluate(checks.SET, {"rod_mm": 30})
    expect(figure.get_by_role("alert")).to_contain_text("no answer here")
