"""Redraw time and size of each live figure: `python benchmarks/redraw.py [HTML_FOLDER]`.

"Frame" moves the cycle's slider, as playing does. "Design" moves each design slider,
which also recomputes the plots and the results. Both time the script and the layout
that it causes, in headless Chromium. Rasterising runs on other threads and is left out;
"frames/s" is the rate while playing, with everything counted, and 60 is its ceiling.
"""

import platform
import sys
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from pressmech import pdf

ROOT = Path(__file__).resolve().parents[1]
FRAME_MS, BYTES = 1000 / 60, 100_000
MEASURE = """async (root) => {
  root.scrollIntoView({ behavior: "instant" });
  const painted = () => new Promise(requestAnimationFrame);
  async function sweep(field, count) {
    const times = [];
    for (let n = 0; n < count; n++) {
      await painted();
      field.value = +field.min + ((field.max - field.min) * n) / (count - 1);
      const start = performance.now();
      field.dispatchEvent(new Event("input"));
      root.getBoundingClientRect();
      // A refused design draws nothing, and would flatter the figure.
      if (root.dataset.state === "running") times.push(performance.now() - start);
    }
    root.querySelector(".live-reset").click();
    return times;
  }
  const frame = await sweep(root.querySelector(".live-cycle input"), 90), design = [];
  for (const field of root.querySelectorAll(".live-controls [type=range]"))
    design.push(...(await sweep(field, 30)));
  const play = root.querySelector(".live-cycle button");
  play.click();
  const start = await painted();
  let end;
  for (let n = 0; n < 120; n++) end = await painted();
  play.click();
  return [frame, design, 120000 / (end - start)];
}"""
SIZES = """() => [...document.querySelectorAll(".live-figure")].map((e) => new Blob([e.outerHTML]).size)"""


def main() -> None:
    html = Path(sys.argv[1] if sys.argv[1:] else ROOT / "_build" / "html").resolve()
    paths = [html / f"{name}.html" for _, names in pdf.parts(ROOT) for name in names]
    if not all(path.is_file() for path in paths):
        sys.exit(f"There is no built book in {html}. Run: python tasks.py book")
    if (program := pdf.chromium()) is None:
        sys.exit(pdf.NO_CHROMIUM)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        print(
            f"Chromium {browser.version} on {platform.machine()}. Times: median / 95th percentile.\n"
        )
        print(
            "| Figure | kB | Frame, ms | Design, ms | Frames/s | Within 100 kB and 16.7 ms |"
        )
        print("|:--|--:|--:|--:|--:|:--|")
        for path in paths:
            if 'class="live-figure' not in path.read_text("utf-8"):
                continue
            # As delivered, before any script has redrawn it.
            page = browser.new_page(java_script_enabled=False)
            page.goto(path.as_uri())
            sizes = page.evaluate(SIZES)
            page.close()
            page = browser.new_page(reduced_motion="reduce")
            page.goto(path.as_uri())
            page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
            for figure, size in zip(
                page.locator(".live-figure").all(), sizes, strict=True
            ):
                *samples, rate = figure.evaluate(MEASURE)
                times = [
                    np.percentile(sample, [50, 95]) if sample else None
                    for sample in samples
                ]
                cells = [
                    "–" if t is None else f"{t[0]:.1f} / {t[1]:.1f}" for t in times
                ]
                met = size < BYTES and all(t is None or t[1] < FRAME_MS for t in times)
                title = (figure.get_attribute("aria-label") or "").rstrip(".")
                row = [
                    title,
                    f"{size / 1000:.0f}",
                    *cells,
                    f"{rate:.0f}",
                    "yes" if met else "NO",
                ]
                print(f"| {' | '.join(row)} |", flush=True)
            page.close()


if __name__ == "__main__":
    main()
