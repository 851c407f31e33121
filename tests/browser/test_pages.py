"""Every built page, opened from the disk on a phone with the network off."""

from pathlib import Path

import pytest

from pressmech_kit import pdf


PAGES = [name for _, names in pdf.parts(Path(__file__).parents[2]) for name in names]
UNFOLD = """async () => {
  document.documentElement.classList.remove("waiting");
  document.querySelectorAll("article details:not(.above-input)").forEach((fold) => (fold.open = true));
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


def test_no_console_error_and_no_request(page):
    """Last, so that it covers what the tests above did to the page."""
    assert page.trouble == []
