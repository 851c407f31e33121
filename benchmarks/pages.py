"""What opening each page costs: `python benchmarks/pages.py [HTML_FOLDER] [PAGE ...]`.

Both figures are processor time of the page's main thread, from Chromium's trace, so other
work on the machine changes them little. Each is the median of three openings from the disk,
at a phone's width and with no cache. An opening lasts until one second after the load event.
Motion is switched off: redraw.py measures a figure that plays.
"""

import json
import platform
import sys
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from pressmech_kit import pdf

ROOT = Path(__file__).resolve().parents[1]
TIMES, TASK_MS, OPENINGS = 4, 250, 3


def opening(browser: Browser, path: Path) -> tuple[float, float]:
    """The main thread's whole time, and its longest task, in ms."""
    phone = {"width": 390, "height": 720}
    with browser.new_page(viewport=phone, reduced_motion="reduce") as page:
        browser.start_tracing(page=page, categories=["toplevel", "blink.user_timing"])
        page.goto(path.as_uri())
        page.wait_for_timeout(1000)
        page.evaluate("performance.mark('opened')")  # to know the page's thread by
        events = json.loads(browser.stop_tracing())["traceEvents"]
    thread = next((e["pid"], e["tid"]) for e in events if e["name"] == "opened")
    tasks = [
        event.get("tdur", 0) / 1000
        for event in events
        if event["name"] == "ThreadControllerImpl::RunTask"
        and (event["pid"], event["tid"]) == thread
    ]
    return sum(tasks), max(tasks)


def cost(browser: Browser, path: Path) -> tuple[float, float]:
    runs = [opening(browser, path) for _ in range(OPENINGS)]
    return median(whole for whole, _ in runs), median(task for _, task in runs)


def main() -> None:
    html = Path(sys.argv[1] if sys.argv[1:] else ROOT / "_build" / "html").resolve()
    paths = {path.stem: path for path in sorted(html.glob("chapters/*.html"))}
    if missing := [x for x in ("references", *sys.argv[2:]) if x not in paths]:
        sys.exit(f"There is no page {missing[0]} in {html}. Run: python tasks.py book")
    if (program := pdf.chromium()) is None:
        sys.exit(pdf.NO_CHROMIUM)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        print(f"Headless Chromium {browser.version} on {platform.machine()}.\n")
        print(
            "| Page | kB | Main thread, ms | Times the references | Longest task, ms "
            f"| Within {TIMES} times and {TASK_MS} ms |\n|:--|--:|--:|--:|--:|:--|"
        )
        base = 0.0
        for name in dict.fromkeys(["references", *(sys.argv[2:] or paths)]):
            whole, task = cost(browser, paths[name])
            base = base or whole
            met = "yes" if whole <= TIMES * base and task <= TASK_MS else "NO"
            size = paths[name].stat().st_size / 1000
            print(
                f"| {name} | {size:.0f} | {whole:.0f} | {whole / base:.1f} | {task:.0f} | {met} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
