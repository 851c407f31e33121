"""Every built page, opened from the disk on a phone with the network off."""

import re
from pathlib import Path

import pytest

from pressmech.machines import KINDS
from pressmech_kit import pdf

from . import checks

PAGES = [name for _, names in pdf.parts(Path(__file__).parents[2]) for name in names]
UNFOLD = """async () => {
  document.documentElement.classList.remove("waiting");
  document.querySelectorAll("article details:not(.above-input)").forEach((fold) => (fold.open = true));
  for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame);
}"""
SHOW = """async (figure) => {
  figure.scrollIntoView();
  for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame);
}"""
# The theme would cut these off, and the page would still seem to fit.
STICKING_OUT = """() => [...document.querySelectorAll("article :is(p, li, img, label, summary, span.math), .bd-header-article :is(button, a)")]
  .filter((e) => !e.closest(".pst-scrollable-table-container, .live-figure, details:not([open])") && e.getBoundingClientRect().right > innerWidth)
  .map((e) => e.outerHTML.slice(0, 200))"""


@pytest.fixture(scope="module", params=PAGES, ids=lambda name: Path(name).name)
def page(request, edition, visit):
    path = edition / f"{request.param}.html"
    opened = visit(path, viewport={"width": 360, "height": 720})
    opened.evaluate(UNFOLD)
    yield opened
    opened.close()


def test_fits_a_phone(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate(STICKING_OUT) == []
    for figure in page.locator(".live-figure").all():
        figure.evaluate(SHOW)
        assert checks.phone_faults(figure) == [], figure.get_attribute("aria-label")


def test_live_figures(page, edition, html):
    """Every control changes the picture, no setting is undefined, and the core agrees."""
    for figure in page.locator(".live-figure").all():
        title = figure.get_attribute("aria-label")
        figure.evaluate(SHOW)
        assert figure.get_attribute("data-state") == "running", title
        if edition == html:  # the other editions have the same formulas
            assert checks.dead_controls(figure) == [], title
            assert checks.undefined_settings(figure) == [], title
            assert checks.disagreements(figure) == [], title


def test_no_console_error_and_no_request(page):
    """Last, so that it covers what the tests above did to the page."""
    assert page.trouble == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_chapter_opens_with_its_machine_even_without_scripts(html, visit, kind):
    page = visit(html / "chapters" / f"{kind}.html", java_script_enabled=False)
    figures = page.locator(".live-figure")
    assert page.locator("section:has(> h2)").first.locator(figures).count() > 0
    for figure in figures.all():
        assert figure.locator("svg").first.is_visible()
        assert figure.locator("svg path").count() > 5
        assert figure.locator(":is(input, select, button):visible").count() == 0
    sizes = figures.evaluate_all("all => all.map((e) => new Blob([e.outerHTML]).size)")
    assert max(sizes) < 100_000

    # The comparison with the core proves nothing unless the figure names what to compare.
    script = figures.first.locator("script").text_content()
    page.close()
    model = script[script.index("const model=") :]
    assert f'"kind":"{kind}"' in model
    assert len(re.findall(r'"kind":"slider"', model)) >= 2
    assert re.search(r'"column":"\w+","tolerance"', model), (
        "no curve is held to the core"
    )
    assert re.search(r'"key":"\w+","tolerance"', model), (
        "no readout is held to the core"
    )
