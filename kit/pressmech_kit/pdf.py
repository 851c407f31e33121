"""Build the book and print it to _build/pressmech.pdf: `python -m pressmech.pdf`.

The built pages are joined into one document, which Chromium prints. Sphinx's own
one-page builder would run every notebook again, and repeat ids between chapters.
"""

import io
import json
import os
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from urllib.parse import unquote, urlsplit

import yaml
from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from pressmech.errors import DesignError
from pressmech_kit import build

__all__: list[str] = []

# Each part's caption, and its pages as _toc.yml names them.
Parts = Sequence[tuple[str, Sequence[str]]]

NO_CHROMIUM = (
    "No Chromium was found on PATH. Install Chromium or Google Chrome "
    "(Debian and Ubuntu: sudo apt install chromium; macOS: brew install --cask "
    "google-chrome; Windows: winget install Google.Chrome), or set PRESSMECH_CHROMIUM "
    "to its program."
)
_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "C:/Program Files/Google/Chrome/Application/chrome.exe",
    "C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe",
)
_COLUMN, _HEIGHT = 627, 956  # pixels that these margins leave of A4
_SHEET = """@page {
  size: A4; margin: 22mm;
  @top-right { font: italic 9pt serif; color: #555 }
  @bottom-center { font: 9pt sans-serif; content: counter(page) }
}
@page :first { margin: 0 }
"""
_OLDEST = 131  # the first Chromium that prints in a page's margins
# Shrinks whatever is too wide for its place, or cannot break and is taller than a page.
_FIT = """async (height) => {
  await MathJax.startup.promise;
  await document.fonts.ready;
  for (let n = 0; n < 3; n++) await new Promise(requestAnimationFrame); // live figures settle
  const shrink = (e, ratio) => { if (ratio < 1) e.style.zoom = 0.99 * ratio * getComputedStyle(e).zoom; };
  for (const maths of document.querySelectorAll("mjx-math")) {
    const room = maths.closest("div, p, li, dd, td, th").clientWidth;
    if (room) shrink(maths.parentNode, room / maths.getBoundingClientRect().width);
  }
  for (const table of document.querySelectorAll("table"))
    shrink(table, table.parentNode.clientWidth / table.offsetWidth);
  for (const whole of document.querySelectorAll("figure, .live-figure, div.math")) {
    const ratio = height / whole.getBoundingClientRect().height;
    // At a fixed width, or it would spread to the column again and stay as tall.
    if (ratio < 1) Object.assign(whole.style, { width: `${whole.offsetWidth}px`, marginInline: "auto" });
    shrink(whole, ratio);
  }
  // A short table or note stays in one piece. A long one may break between its rows or lines.
  for (const block of document.querySelectorAll("section, table, .admonition, .cell_input, ul, ol"))
    if (block.offsetHeight < height / 4) block.style.breakInside = "avoid";
}"""
_NUMBER = """(pages) => document.querySelectorAll(".contents a").forEach((entry) => {
  entry.lastChild.textContent = pages[entry.getAttribute("href").slice(1)];
})"""


def chromium() -> str | None:
    """The browser's program: the one that PRESSMECH_CHROMIUM names, or the first found."""
    chosen = os.environ.get("PRESSMECH_CHROMIUM")
    return next(
        filter(None, map(shutil.which, [chosen] if chosen else _BROWSERS)), None
    )


def parts(root: Path) -> Parts:
    """The book's pages in order, from its _toc.yml."""
    toc = yaml.safe_load((root / "_toc.yml").read_text("utf-8"))
    return [("", [toc["root"]])] + [
        (part.get("caption", ""), [chapter["file"] for chapter in part["chapters"]])
        for part in toc.get("parts", [toc])
    ]


def _anchor(page: str, name: str = "") -> str:
    """An id in the joined document, in letters that a PDF's destination keeps as they are."""
    text = f"{PurePosixPath(page).stem}.{name}"
    return "".join(
        c if c.isascii() and (c.isalnum() or c in ".-") else f"_{ord(c):x}"
        for c in text
    )


def _chapter(html: Path, page: str) -> Tag:
    """A page's text, unfolded, with ids of its own and links that stay in the document."""
    path = html / f"{page}.html"
    article = BeautifulSoup(path.read_text("utf-8"), "html.parser").select_one(
        "article.bd-article"
    )
    assert article is not None
    # Folded code only draws pictures, and stays out, as it stays out of sight on screen.
    for unwanted in article.select(
        ".headerlink, details.above-input, .toctree-wrapper, summary svg"
    ):
        unwanted.decompose()
    for folded in article.select("details"):
        folded["open"] = ""
    for element in article.select("[id]"):
        element["id"] = _anchor(page, str(element["id"]))
    for image in article.select("img"):
        image["src"] = (path.parent / unquote(str(image["src"]))).resolve().as_uri()
    for link in article.select("a[href]"):
        url = urlsplit(str(link["href"]))
        if url.scheme:
            continue
        if url.path and not url.path.endswith(".html"):
            link.unwrap()
        else:
            link["href"] = "#" + _anchor(url.path or page, unquote(url.fragment))
    article["id"] = _anchor(page)
    return article


def _contents(pages: Parts, chapters: Mapping[str, Tag]) -> Iterator[str]:
    for caption, names in pages:
        yield f'<p class="part">{escape(caption)}</p>' if caption else ""
        for name in names:
            for n, heading in enumerate(chapters[name].select("h1, h2")):
                # Not its section's id: a section can begin at the foot of the page before.
                heading["id"] = _anchor(name, f"heading.{n}")
                yield (
                    f'<a class="{heading.name}" href="#{heading["id"]}">'
                    f"<span>{heading.decode_contents()}</span><span>000</span></a>"
                )


def _document(root: Path, html: Path, pages: Parts) -> str:
    config = yaml.safe_load((root / "_config.yml").read_text("utf-8"))
    title, static = escape(config["title"]), (html / "_static").resolve().as_uri()
    chapters = {name: _chapter(html, name) for _, names in pages for name in names}
    heads = ""
    for n, chapter in enumerate(chapters.values()):
        chapter["style"] = f"page: chapter{n}"
        words = chapter.select("h1")[0].get_text().replace("<", "‹")
        heads += f"@page chapter{n} {{ @top-right {{ content: {json.dumps(words, ensure_ascii=False)} }} }}\n"
    return f"""<!doctype html>
<html lang="en" class="pdf" data-theme="light"><meta charset="utf-8"><title>{title}</title>
<link rel="stylesheet" href="{static}/pygments.css">
<link rel="stylesheet" href="{(root / "_static" / "print.css").resolve().as_uri()}">
<style>{_SHEET}{heads}</style>
<script>window.MathJax = {{chtml: {{mtextInheritFont: true}}, options: {{processHtmlClass: "math", enableMenu: false, enableAssistiveMml: false}}}}</script>
<script defer src="{static}/mathjax/tex-chtml.js"></script>
<body><header class="cover"><p class="title">{title}</p><p>{escape(config.get("author", ""))}</p>
<p class="about">Every figure and number here was computed as the book was built. A figure that
lists its settings is a still: in the web edition it moves, and each setting is a control.</p></header>
<nav class="contents"><h1>Contents</h1>{"".join(_contents(pages, chapters))}</nav>
{"".join(map(str, chapters.values()))}"""


def render(root: Path, html: Path, pages: Parts, browser: str) -> bytes:
    """The PDF of these pages of the book whose sources are in `root`, as built in `html`."""
    with TemporaryDirectory(dir=html.parent) as folder, sync_playwright() as playwright:
        joined = Path(folder).resolve() / "book.html"
        joined.write_text(_document(root, html, pages), encoding="utf-8")
        printer = playwright.chromium.launch(executable_path=browser)
        if int(printer.version.partition(".")[0]) < _OLDEST:
            raise DesignError(
                f"Chromium {printer.version} cannot number pages. "
                f"Install version {_OLDEST} or later."
            )
        page = printer.new_page(viewport={"width": _COLUMN, "height": _HEIGHT})
        page.set_default_timeout(600_000)
        page.emulate_media(media="print", reduced_motion="reduce")
        page.goto(joined.as_uri())
        page.evaluate(_FIT, _HEIGHT)

        def printed(*, final: bool) -> bytes:
            return page.pdf(
                prefer_css_page_size=True,
                print_background=True,
                outline=final,
                tagged=final,
            )

        # Chromium cannot number a table of contents, so a first print finds the pages.
        draft = PdfReader(io.BytesIO(printed(final=False)))
        numbers = {
            name.removeprefix("/"): (draft.get_destination_page_number(place) or 0) + 1
            for name, place in draft.named_destinations.items()
        }
        page.evaluate(_NUMBER, numbers)
        return printed(final=True)


def main() -> None:
    root = build.here()
    if (browser := chromium()) is None:
        sys.exit(f"The PDF is printed by Chromium. {NO_CHROMIUM}")
    build.build(root)
    print("Printing the PDF.", flush=True)
    target = root / "_build" / "pressmech.pdf"
    try:
        target.write_bytes(render(root, root / "_build" / "html", parts(root), browser))
    except DesignError as error:
        sys.exit(str(error))
    except BrowserError as error:
        sys.exit(f"{browser} could not print the book: {error.message.splitlines()[0]}")
    except OSError as error:
        sys.exit(f"Cannot write {target}: {error.strerror}. Is it open in a viewer?")
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
