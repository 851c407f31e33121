"""Every built page, opened from the disk with the network off."""

import re
from pathlib import Path

import pytest

from pressmech.machines import KINDS
from pressmech_kit import pdf

from . import checks

PAGES = [name for _, names in pdf.parts(Path(__file__).parents[2]) for name in names]
UNFOLD = """() => {
  document.querySelectorAll("article details").forEach((folded) => (folded.open = true));
  document.querySelectorAll(".toggle-hidden").forEach((e) => e.classList.remove("toggle-hidden"));
}"""
FRAMES = "async () => { for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame); }"
# The prose, without the code and the typeset maths.
PROSE = """() => {
  const copy = document.querySelector("article").cloneNode(true);
  copy.querySelectorAll("pre, code, script, style, mjx-container").forEach((e) => e.remove());
  return copy.textContent;
}"""


@pytest.fixture(scope="module", params=PAGES, ids=lambda name: Path(name).name)
def page(request, html, visit):
    opened = visit(html / f"{request.param}.html")
    opened.evaluate("async () => { await window.MathJax?.startup?.promise; }")
    yield opened
    opened.close()


def test_maths_is_typeset(page):
    assert page.locator(".math:not(:has(mjx-container))").all_text_contents() == []
    # MathJax marks bad syntax as an error, and shows an unknown command in red.
    broken = page.locator('mjx-merror, mjx-mtext[style*="color: red"]')
    assert (
        broken.evaluate_all("all => all.map((e) => e.closest('.math').textContent)")
        == []
    )
    assert (
        re.findall(r".{0,30}(?:\$|\\[a-z]{2}|\{eval\}).{0,30}", page.evaluate(PROSE))
        == []
    )


def test_pictures_load_and_are_described(page):
    lacking = "all => all.filter((e) => !e.naturalWidth || e.alt.split(' ').length < 5).map((e) => e.src)"
    assert page.locator("article img").evaluate_all(lacking) == []


def test_no_dead_widget_and_no_error_output(page):
    assert (
        page.locator(
            "[type*='jupyter.widget'], .output.stderr, .output.traceback"
        ).count()
        == 0
    )


def test_live_figures(page):
    """Every control changes the picture, no setting is undefined, and the core agrees."""
    for figure in page.locator(".live-figure").all():
        title = figure.get_attribute("aria-label")
        assert figure.get_attribute("data-state") == "running", title
        assert checks.dead_controls(figure) == [], title
        assert checks.undefined_settings(figure) == [], title
        assert checks.disagreements(figure) == [], title
        figure.evaluate(checks.SET, {})


def test_fits_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 844})
    page.evaluate(UNFOLD)
    page.evaluate(FRAMES)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    for figure in page.locator(".live-figure").all():
        assert checks.phone_faults(figure) == [], figure.get_attribute("aria-label")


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
