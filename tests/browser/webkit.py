"""A smoke test in WebKit, an iPhone's engine: `xvfb-run -a python tests/browser/webkit.py [HTML_FOLDER]`.

It needs Debian's webkit2gtk-driver and xvfb, and speaks WebDriver to a driver of its own.
"""

import json
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, Request, build_opener

ELEMENT = "element-6066-11e4-a52e-4f735466cecf"  # WebDriver's name for a reference


class Browser:
    def __init__(self, port):
        self.address = f"http://127.0.0.1:{port}"

    def send(self, path, body=None, method=None):
        data = None if body is None else json.dumps(body).encode()
        request = Request(self.address + path, data, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=120) as reply:
            return json.load(reply)["value"]

    def run(self, expression):
        script = f"const one = (x) => document.querySelector(x); return {expression}"
        return self.send("/execute/sync", {"script": script, "args": []})

    def act(self, selector, action="click", **body):
        self.run(f"one({selector!r}).scrollIntoView({{block: 'center'}})")
        found = self.send("/element", {"using": "css selector", "value": selector})
        self.send(f"/element/{found[ELEMENT]}/{action}", body)

    def expect(self, what, expression):
        for _ in range(100):
            if self.run(f"Boolean({expression})"):
                return print(f"ok: {what}")
            time.sleep(0.2)
        sys.exit(f"Failed in WebKit: {what}")


@contextmanager
def webkit():
    program = next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"), None)
    if program is None or not shutil.which("WebKitWebDriver"):
        sys.exit("WebKit was not found. Run: sudo apt install webkit2gtk-driver xvfb")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    browser = Browser(port)
    driver = subprocess.Popen(
        ["WebKitWebDriver", f"--port={port}"], stderr=subprocess.DEVNULL
    )
    try:
        for _ in range(100):
            try:
                browser.send("/status")
                break
            except URLError:
                time.sleep(0.1)
        options = {"binary": str(program), "args": ["--automation"]}
        wanted = {"alwaysMatch": {"webkitgtk:browserOptions": options}}
        session = browser.send("/session", {"capabilities": wanted})
        browser.address += f"/session/{session['sessionId']}"
        print(f"WebKitGTK {session['capabilities']['browserVersion']}")
        try:
            yield browser
        finally:
            browser.send("", method="DELETE")
    finally:
        driver.terminate()
        driver.wait()


def smoke(browser, html):
    browser.send("/url", {"url": (html / "chapters/knife-drive.html").as_uri()})
    browser.run("one('div.math').scrollIntoView()")
    browser.expect(
        "the maths has its fonts",
        "[...document.fonts].some((f) => f.family.includes('MJXTEX-I') && f.status === 'loaded')",
    )
    browser.run("one('.live-figure').scrollIntoView()")
    browser.expect(
        "the live figure runs", "one('.live-figure').dataset.state === 'running'"
    )
    browser.run("window.first = one('.live-scene').innerHTML")
    browser.expect("it moves", "one('.live-scene').innerHTML !== first")
    browser.expect(
        "its lines have their colours",
        "new Set([...one('.live-scene').querySelectorAll('path')].map((e) => getComputedStyle(e).stroke)).size > 2",
    )
    browser.expect(
        "the page fits", "document.documentElement.scrollWidth <= innerWidth"
    )

    value = browser.run("one('.answer').dataset.value")
    browser.act(".answer input", "value", text=value.replace(".", ",") + "\ue007")
    browser.expect("an answer is judged", "one('.answer').dataset.verdict === 'right'")
    browser.act(".code-switch")
    browser.expect(
        "the code hides",
        "[...document.querySelectorAll('.cell_input')].every((e) => !e.offsetHeight)",
    )
    browser.run("one('a.term').scrollIntoView({block: 'center'})")
    term = browser.run("one('a.term')")
    move = {"type": "pointerMove", "origin": term, "x": 0, "y": 0}
    browser.send(
        "/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": [move]}]}
    )
    browser.expect("a term shows its meaning", "one('#term-tip i[lang]')?.offsetHeight")

    browser.send("/url", {"url": (html / "search.html").as_uri() + "?q=flywheel"})
    hit = "#search-results a[href*='knife-drive']"
    browser.expect("the search finds a word", f'one("{hit}")')
    browser.act(hit)
    browser.expect(
        "a hit opens with its word in view",
        "Math.abs(2 * one(':target .found')?.getBoundingClientRect().top - innerHeight) < innerHeight",
    )
    browser.expect("the code stays hidden", "one('html.no-code')")


if __name__ == "__main__":
    folder = Path(sys.argv[1] if sys.argv[1:] else "_build/html").resolve()
    if not (folder / "index.html").is_file():
        sys.exit(f"There is no built book in {folder}. Run: python tasks.py book")
    with webkit() as opened:
        smoke(opened, folder)
