"""The built book, and a Chromium that reaches nothing but the disk.

PRESSMECH_HTML names another build than _build/html.
"""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from pressmech.paths import languages
from pressmech_kit import pdf

ROOT = Path(__file__).parents[2]
expect.set_options(timeout=30_000)  # a busy machine is not a failure


@pytest.fixture(scope="session")
def chromium():
    program = pdf.chromium()
    if program is None and os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"CI must run the browser tests. {pdf.NO_CHROMIUM}", pytrace=False)
    if program is None:
        pytest.skip(f"The browser tests did not run. {pdf.NO_CHROMIUM}")
    return program


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def html():
    folder = Path(os.environ.get("PRESSMECH_HTML", ROOT / "_build" / "html")).resolve()
    if not (folder / "index.html").is_file():
        pytest.fail(
            f"There is no built book in {folder}. Run: python tasks.py book",
            pytrace=False,
        )
    return folder


@pytest.fixture(scope="session", params=languages())
def edition(request, html):
    """The folder of each edition that is built."""
    folder = html / ("" if request.param == "en" else request.param)
    if not (folder / "search.html").is_file():
        pytest.skip(f"The {request.param} edition is not built.")
    return folder


@pytest.fixture(scope="module")
def visit(browser):
    """Opens a file with the network off. The page's `trouble` lists errors and requests.

    `before` is a script that runs ahead of the page's own.
    """

    def visit(path, *, before="", **options):
        settings = {
            "viewport": {"width": 1280, "height": 900},
            "reduced_motion": "reduce",
        }
        page = browser.new_page(offline=True, **settings | options)
        page.set_default_timeout(60_000)
        note = (trouble := []).append
        page.trouble = trouble
        page.on(
            "console", lambda message: message.type == "error" and note(message.text)
        )
        page.on("pageerror", lambda error: note(str(error)))
        page.on(
            "request",
            lambda sent: (
                sent.url.startswith(("file:", "data:", "blob:")) or note(sent.url)
            ),
        )
        if before:
            page.add_init_script(before)
        page.goto(path.as_uri())
        return page

    return visit
