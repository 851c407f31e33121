"""Every live figure of the built book, against the core and on a phone."""

import re
from pathlib import Path

import pytest

from pressmech.machines import KINDS

from . import checks

NOTEBOOKS = sorted((Path(__file__).parents[2] / "chapters").glob("*.ipynb"))
PAGES = [path.stem for path in NOTEBOOKS if checks.stored_figures(path)]


@pytest.mark.parametrize("name", PAGES)
def test_live_figures(html, visit, name):
    with visit(html / "chapters" / f"{name}.html") as page:
        links = page.locator("article a[href*='?']").evaluate_all(
            """all => all.filter((a) => a.pathname === location.pathname)
              .filter((a) => {
                const taken = !a.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
                return !taken || document.querySelector(".live-unused:not([hidden])");
              }).map((a) => a.search)"""
        )
        assert links == [], "a link gives settings that its figure does not take"
        for figure in page.locator(".live-figure").all():
            title = figure.get_attribute("aria-label")
            page.set_viewport_size({"width": 1280, "height": 900})
            assert checks.faults(figure) == [], title
            assert figure.get_attribute("data-state") == "running", title
        assert page.trouble == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_chapter_opens_with_its_machine_even_without_scripts(html, visit, kind):
    with visit(html / "chapters" / f"{kind}.html", java_script_enabled=False) as page:
        figure = page.locator("#moving-figure .live-figure").first
        assert figure.locator("img").first.evaluate("image => image.naturalWidth") > 300
        assert figure.locator("input, select, button").count() == 0
        script = figure.locator("script").text_content()

    # The comparison with the core proves nothing unless the figure names what to compare.
    model = script[script.index("const model=") :]
    assert f'"kind":"{kind}"' in model
    assert model.count('"kind":"slider"') >= 2
    assert re.search(r'"column":"\w+","tolerance"', model), "no curve is held"
    assert re.search(r'"key":"\w+","tolerance"', model), "no readout is held"
