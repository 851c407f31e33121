"""Redraw time and size of each live figure: `python benchmarks/redraw.py [HTML_FOLDER]`.

"Frame" moves the cycle's slider, as playing does. "Design" moves each design slider,
which also recomputes the plots and the results; the slowest slider is reported. Both
are the mean processor time of the page's main thread for one redraw (script, style,
layout and paint), in the built page, after one pass to warm up. "First" is the same for
the first drawing, when the figure comes into view, with nothing warmed up.
Rasterising runs on other threads: "Frames/s" counts it too, by the clock, while the
figure plays. Its ceiling is 60, and it needs a quiet machine.
"""

import platform
import sys
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import (
    Browser,
    CDPSession,
    Locator,
    ViewportSize,
    sync_playwright,
)

from pressmech_kit import pdf

ROOT = Path(__file__).resolve().parents[1]
FRAME_MS, TASK_MS = 1000 / 60, 250
# A refused design draws nothing, and would flatter the figure.
WORKING = """(field) => {
  const root = field.closest(".live-figure");
  root.scrollIntoView({ behavior: "instant" });
  const values = Array.from({ length: 40 }, (_, n) => {
    field.value = +field.min + ((field.max - field.min) * n) / 39;
    field.dispatchEvent(new Event("input"));
    return root.dataset.state === "running" ? [field.value] : [];
  });
  // Forty redraws for every slider, each to a new value, however few values it has.
  const working = [...new Set(values.flat())];
  return values.map((_, n) => working[n % working.length]);
}"""
SWEEP = """async (field, values) => {
  for (const value of values) {
    field.value = value;
    field.dispatchEvent(new Event("input"));
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  }
}"""
PLAY = """async (button) => {
  button.click();
  const start = await new Promise(requestAnimationFrame);
  let end;
  for (let n = 0; n < 120; n++) end = await new Promise(requestAnimationFrame);
  button.click();
  return 120000 / (end - start);
}"""
FIRST = """async (root) => {
  root.draw();
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
}"""
SIZES = "all => all.map((figure) => new Blob([figure.outerHTML]).size)"


def busy_ms(session: CDPSession) -> float:
    metrics = session.send("Performance.getMetrics")["metrics"]
    return 1000 * next(m["value"] for m in metrics if m["name"] == "TaskDuration")


def first_ms(figure: Locator, session: CDPSession) -> float:
    root = figure.element_handle()
    before = busy_ms(session)
    root.evaluate(FIRST)
    return busy_ms(session) - before


def redraw_ms(figure: Locator, sliders: str, session: CDPSession) -> float:
    """The mean time of a redraw, for the slowest of these sliders."""
    times = [0.0]
    for slider in figure.locator(sliders).all():
        values = slider.evaluate(WORKING)
        field = slider.element_handle()
        field.evaluate(SWEEP, values[-2:])
        before = busy_ms(session)
        field.evaluate(SWEEP, values)
        times.append((busy_ms(session) - before) / len(values))
        figure.locator(".live-reset").dispatch_event("click")
    return max(times)


def rows(browser: Browser, path: Path) -> Iterator[str]:
    # As delivered, before any script has redrawn it.
    with browser.new_page(java_script_enabled=False) as page:
        page.goto(path.as_uri())
        sizes = page.locator(".live-figure").evaluate_all(SIZES)
    # So low a window leaves the figures undrawn, unless one opens the page.
    low = ViewportSize(width=1280, height=480)
    with browser.new_page(reduced_motion="reduce", viewport=low) as page:
        page.goto(path.as_uri())
        page.wait_for_timeout(1000)  # fonts arrive
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})
        figures = page.locator(".live-figure").all()
        firsts = [first_ms(figure, session) for figure in figures]
        page.set_viewport_size({"width": 1280, "height": 900})
        # The first touch lays out the page's other sections, once. That is no redraw.
        page.keyboard.press("Shift")
        page.wait_for_function("!document.querySelector('section section:not(.drawn)')")
        page.wait_for_timeout(500)
        for figure, size, first in zip(figures, sizes, firsts, strict=True):
            frame = redraw_ms(figure, ".live-cycle input", session)
            design = redraw_ms(figure, ".live-controls [type=range]", session)
            rate = figure.locator(".live-play").evaluate(PLAY)
            met = "yes" if max(frame, design) < FRAME_MS and first < TASK_MS else "NO"
            title = (figure.get_attribute("aria-label") or "").rstrip(".")
            times = f"{first:.0f} | {frame:.1f} | {design:.1f}"
            yield f"| {title} | {size / 1000:.0f} | {times} | {rate:.0f} | {met} |"


def main() -> None:
    html = Path(sys.argv[1] if sys.argv[1:] else ROOT / "_build" / "html").resolve()
    paths = [html / f"{name}.html" for _, names in pdf.parts(ROOT) for name in names]
    if not all(path.is_file() for path in paths):
        sys.exit(f"There is no built book in {html}. Run: python tasks.py book")
    if (program := pdf.chromium()) is None:
        sys.exit(pdf.NO_CHROMIUM)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        print(f"Headless Chromium {browser.version} on {platform.machine()}.\n")
        print(
            "| Figure | kB | First, ms | Frame, ms | Design, ms | Frames/s | Within 250 and 16.7 ms |"
        )
        print("|:--|--:|--:|--:|--:|--:|:--|")
        for path in paths:
            if 'class="live-figure' in path.read_text("utf-8"):
                for row in rows(browser, path):
                    print(row, flush=True)


if __name__ == "__main__":
    main()
