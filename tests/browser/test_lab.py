"""A chapter in a real JupyterLab, which this test starts on a port of its own."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

CHAPTER = Path(__file__).parents[2] / "chapters" / "knife-drive.ipynb"
PATIENCE = 180  # seconds: only a failure waits this long


@pytest.fixture
def lab(tmp_path, chromium):
    """The address of the chapter, served from a copy with no settings of the user's."""
    home, folder, token = (
        tmp_path / "jupyter",
        tmp_path / "notebooks",
        secrets.token_hex(),
    )
    folder.mkdir()
    shutil.copy(CHAPTER, folder)
    settings = home / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    # Otherwise the cells that are off the screen are not in the page.
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    quiet = settings.with_name("apputils-extension")
    quiet.mkdir()
    (quiet / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    environment = {
        name: value for name, value in os.environ.items() if name != "PRESSMECH_STATIC"
    }
    environment |= {
        f"JUPYTER_{name.upper()}_DIR": str(home / name)
        for name in ("config", "data", "runtime")
    }
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    log = tmp_path / "lab.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options],
            cwd=folder,
            env=environment,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not (
            found := [
                f for f in home.glob("runtime/jpserver-*.json") if f.stat().st_size
            ]
        ):
            assert server.poll() is None and time.monotonic() < deadline, (
                log.read_text()
            )
            time.sleep(0.1)
        yield f"{json.loads(found[0].read_text())['url']}lab/tree/{CHAPTER.name}?token={token}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


def test_a_chapter_works_in_jupyterlab(lab, browser, tmp_path):
    page = browser.new_page(
        viewport={"width": 1280, "height": 900}, reduced_motion="reduce"
    )
    page.set_default_timeout(1000 * PATIENCE)
    soon = {"timeout": 1000 * PATIENCE}
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")

    results, rod = (
        page.locator(".bench-results"),
        page.locator(".bench-rod_mm input[type=number]"),
    )
    expect(results).to_contain_text("stroke", **soon)
    assert page.locator(".jp-OutputArea [data-mime-type$='stderr']").count() == 0
    before = results.text_content()
    track = page.locator(".bench-crank_mm .noUi-base")
    track.click(position={"x": 0.7 * track.bounding_box()["width"], "y": 2})
    expect(results).not_to_have_text(before, **soon)
    crank = float(page.locator(".bench-crank_mm input[type=number]").input_value())
    expect(results.locator("tr", has_text="stroke").first).to_contain_text(
        f"{2 * crank:g} mm", **soon
    )

    for length, shown, words in (
        ("1", page.locator(".bench-note"), "rod_mm is 1"),
        ("400", results, "stroke"),
    ):
        rod.fill(length)
        rod.press("Enter")
        expect(shown).to_contain_text(words, **soon)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved as")).to_be_visible(**soon)
    assert "rod_mm = 400" in (tmp_path / "notebooks" / "my-knife-drive.toml").read_text(
        "utf-8"
    )

    # JupyterLab would take the arrow keys for itself, unless the figure claims them.
    figure = page.locator(".live-figure.live-on").first
    figure.locator("input[name=slots]").click()
    picture = figure.locator(".live-scene").first.inner_html()
    page.keyboard.press("ArrowRight")
    assert figure.locator(".live-scene").first.inner_html() != picture

    prose = page.locator(".jp-MarkdownCell .myst")
    exercise = prose.filter(has_text="(by hand, easy)").first
    expect(exercise.locator("aside, details").first).to_be_visible()
    text = " ".join(prose.all_text_contents())
    assert not any(raw in text for raw in (":::", "{eval}", "Unknown Directive"))
