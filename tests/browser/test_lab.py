"""The book in a real JupyterLab, started as `tasks.py lab` starts it, with its defaults."""

import json
import os
import secrets
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
PATIENCE = 120  # seconds: only a failure waits this long


@pytest.fixture
def lab(tmp_path, chromium):
    """The address of the opening page, served from a copy with no settings of the user's."""
    home, folder, token = (
        tmp_path / "jupyter",
        tmp_path / "notebooks",
        secrets.token_hex(),
    )
    for name in ("chapters", "data"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "_toc.yml", folder)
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
            [sys.executable, "-m", "pressmech_kit.lab", *options],
            cwd=folder,
            env=environment,
            stdout=output,
            stderr=output,
            start_new_session=True,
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
        yield f"{json.loads(found[0].read_text())['url']}?token={token}"
    finally:
        os.killpg(server.pid, signal.SIGTERM)
        server.wait(PATIENCE)


def command(page, name, **arguments):
    page.evaluate(
        "([name, x]) => jupyterapp.commands.execute(name, x).then(() => null)",
        [name, arguments],
    )


def showing(page, name):
    """Wait for a notebook to be in front, with its kernel ready."""
    page.wait_for_function(
        """name => { const open = window.jupyterapp?.shell.currentWidget;
        return open?.context?.path === name && open.context.isReady
          && open.sessionContext?.session?.kernel?.status === 'idle' }""",
        arg=f"chapters/{name}.ipynb",
    )


def go_to(page, text):
    """Scroll to the first cell that holds `text`, and select it."""
    page.evaluate(
        """async text => { const book = jupyterapp.shell.currentWidget.content;
        book.activeCellIndex = book.widgets.findIndex(x => x.model.sharedModel.source.includes(text));
        await book.scrollToItem(book.activeCellIndex, 'start') }""",
        text,
    )


def type_in(page, source):
    page.evaluate(
        "text => jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.setSource(text)",
        source,
    )


def test_a_student_follows_a_link_changes_the_machine_and_works(lab, browser, tmp_path):
    page = browser.new_page(
        viewport={"width": 1280, "height": 900}, reduced_motion="reduce"
    )
    page.set_default_timeout(1000 * PATIENCE)
    soon = {"timeout": 1000 * PATIENCE}
    page.goto(lab)
    showing(page, "intro")
    go_to(page, "(knife-drive.ipynb)")
    page.locator("a[href*='knife-drive.ipynb']:visible").first.click()
    showing(page, "knife-drive")

    go_to(page, "machine = load(")
    type_in(page, 'machine = load("trimmer").replace(slots=6)\ninputs(machine)')
    go_to(page, 'check("ex-knife-slots"')
    type_in(page, 'a = 150\ncheck("ex-knife-slots", slots=6, arm=a / 2000)')
    command(page, "notebook:insert-cell-below")
    type_in(page, "Z = 6\nangle = 0.5")
    command(page, "notebook:run-all-cells")
    command(page, "docmanager:save")
    saved = json.loads(
        (tmp_path / "notebooks/chapters/knife-drive.ipynb").read_text("utf-8")
    )
    outputs = [output for cell in saved["cells"] for output in cell.get("outputs", [])]
    assert not [
        x for x in outputs if x["output_type"] == "error" or x.get("name") == "stderr"
    ]
    prose = "".join(
        "".join(x.get("data", {}).get("text/markdown", "")) for x in outputs
    )
    assert "67 % of the cycle" in prose and "75 % of the cycle" not in prose
    assert prose.count("**Right.**") == 1 and "metres" in prose

    go_to(page, "bench(machine)")
    results, rod = (
        page.locator(".bench-results"),
        page.locator(".bench-rod_mm input[type=number]"),
    )
    expect(results).to_contain_text("stroke", **soon)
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
    expect(page.get_by_text("Saved.")).to_be_visible(**soon)
    assert "rod_mm = 400" in (
        tmp_path / "notebooks/chapters" / "my-knife-drive.toml"
    ).read_text("utf-8")

    # JupyterLab would take the arrow keys for itself, unless the figure claims them.
    go_to(page, "live.show()")
    figure = page.locator(".live-on:not(.live-compact)").first
    figure.locator("input[name=slots]").click()
    picture = figure.locator(".live-scene").first.inner_html()
    page.keyboard.press("ArrowRight")
    assert figure.locator(".live-scene").first.inner_html() != picture

    # Opened again, the prose is still the new machine's, and a link lands on its term.
    command(page, "docmanager:save")
    page.reload()
    page.wait_for_function("window.jupyterapp?.restored.then(() => true)")
    command(page, "docmanager:open", path="chapters/knife-drive.ipynb")
    showing(page, "knife-drive")
    go_to(page, "dwell_here =")
    expect(page.get_by_text("67 % of the cycle")).to_be_visible(**soon)
    expect(page.get_by_text("A cycle lasts 2 s")).to_be_hidden()
    go_to(page, "glossary.ipynb#cell-id=three-knife-trimmer")
    page.get_by_role("link", name="three-knife trimmer").click()
    expect(page.locator("strong", has_text="three-knife trimmer")).to_be_in_viewport(
        **soon
    )
