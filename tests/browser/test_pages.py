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
STICKING_OUT = """() => [...document.querySelectorAll("article :is(p, li, img, label, summary, span.math), .bd-header-article :is(button, a), .prev-next-area :is(p, svg)")]
  .filter((e) => !e.closest(".pst-scrollable-table-container, .live-figure, details:not([open])") && e.getBoundingClientRect().right > innerWidth)
  .map((e) => e.outerHTML.slice(0, 200))"""

# These can be scrolled, but nothing tells the reader that a column is hidden.
WIDE_TABLES = """() => [...document.querySelectorAll("article table")]
  .filter((e) => e.scrollWidth > e.parentElement.clientWidth + 2).map((e) => e.rows[0].innerText)"""


@pytest.fixture(scope="module")
def page(html, visit):
    """One tab for all the pages, because a new one costs as much as a page does."""
    return visit(html / "search.html", viewport={"width": 360, "height": 720})


@pytest.mark.parametrize("name", PAGES, ids=lambda name: Path(name).name)
def test_it_fits_with_no_error_and_no_request(page, edition, name):
    page.trouble.clear()
    page.goto((edition / f"{name}.html").as_uri())
    page.evaluate(UNFOLD)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate(STICKING_OUT) == []
    assert page.evaluate(WIDE_TABLES) == []
    assert page.trouble == []
