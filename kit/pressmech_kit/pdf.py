"""Build the book and print each edition to a PDF in _build: `python -m pressmech_kit.pdf`.

The built pages are joined into one document, which Chromium prints. Sphinx's own
one-page builder would repeat ids between chapters.
"""

import argparse
import io
import os
import re
import shutil
import sys
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from urllib.parse import unquote, urlsplit

import yaml
from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from pressmech.errors import DesignError, refusal
from pressmech.paths import languages
from pressmech.text import phrase, speaking, tr
from pressmech_kit import build, typeset

__all__: list[str] = []

# Each part's caption, and its pages as _toc.yml names them.
Parts = Sequence[tuple[str, Sequence[str]]]

NO_CHROMIUM = phrase(
    "No Chrome, Edge or Chromium was found. Install one "
    "(Debian and Ubuntu: sudo apt install chromium; macOS: brew install --cask "
    "google-chrome; Windows: winget install Google.Chrome), or set PRESSMECH_CHROMIUM "
    "to its program."
)
_COLUMN, _HEIGHT = 627, 956  # pixels that the margins in site/pdf.css leave of A4
_OLDEST = 131  # the first Chromium that prints in a page's margins
_PRINTS = 4  # at most, for one edition
# Folded code only draws pictures, and stays out, as it stays out of sight on screen.
_LEFT_OUT = (
    "script, .headerlink, details.above-input, .toctree-wrapper, summary svg, "
    ".answers, .save-figure"
)
# Shrinks whatever is too wide for its place, or cannot break and is taller than a page.
_FIT = """async (height) => {
  await document.fonts.ready;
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
  for (const block of document.querySelectorAll("section, table, .admonition, details, .cell_input, ul, ol"))
    if (block.offsetHeight < height / 4) block.style.breakInside = "avoid";
}"""
_NUMBER = """(pages) => document.querySelectorAll(".contents a").forEach((entry) => {
  entry.lastChild.textContent = pages[entry.getAttribute("href").slice(1)];
})"""


def _browsers() -> Iterator[str | Path]:
    """Programs on PATH, then the places for all users and for one, on Windows and macOS."""
    yield from ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
    yield from ("chrome", "microsoft-edge", "msedge")
    homes = [
        os.getenv(x) for x in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
    ]
    for folder, program, name in (
        ("Google/Chrome", "chrome.exe", "Google Chrome"),
        ("Microsoft/Edge", "msedge.exe", "Microsoft Edge"),
        ("Chromium", "chrome.exe", "Chromium"),
    ):
        yield from (Path(x, folder, "Application", program) for x in homes if x)
        for top in ("/", os.path.expanduser("~")):
            yield Path(top, "Applications", f"{name}.app", "Contents", "MacOS", name)


def chromium() -> str | None:
    """The browser's program: the one that PRESSMECH_CHROMIUM names, or the first found."""
    chosen = os.environ.get("PRESSMECH_CHROMIUM")
    places = [chosen] if chosen else map(str, _browsers())
    return next(filter(None, map(shutil.which, places)), None)


def parts(root: Path) -> Parts:
    """The book's pages in order, from its _toc.yml."""
    toc = build.contents(root)
    first, *rest = build.pages({"root": toc["root"]} | toc)
    listed = [
        (x.get("caption", ""), list(build.pages(x))) for x in toc.get("parts", [])
    ]
    return [("", [first]), *(listed or [("", rest)])]


def _anchor(page: str, name: str = "") -> str:
    """An id in the joined document, in letters that a PDF's destination keeps as they are."""
    text = f"{PurePosixPath(page).stem}.{name}"
    return "".join(
        c if c.isascii() and (c.isalnum() or c in ".-") else f"_{ord(c):x}"
        for c in text
    )


def _chapter(html: Path, page: str, printed: Collection[str]) -> Tag:
    """A page's text, unfolded, with ids of its own and links that stay in the document."""
    path = html / f"{page}.html"
    # Typeset maths is most of a page's tags, and as a comment it is not parsed.
    text = re.sub(
        r"(?s)(<mjx-container[^>]*>)(<mjx-math.*?</mjx-math>)",
        r"\1<!--\2-->",
        path.read_text("utf-8"),
    )
    article = BeautifulSoup(text, "html.parser").select("article.bd-article")[0]
    for unwanted in article.select(_LEFT_OUT):
        unwanted.decompose()
    for folded in article.find_all("details"):
        folded["open"] = ""
    # A drawing refers to its own parts by their ids.
    for element in article.select("[id]:not(svg *)"):
        element["id"] = _anchor(page, str(element["id"]))
    for image in article.find_all("img"):
        if not urlsplit(source := str(image["src"])).scheme:
            image["src"] = (path.parent / unquote(source)).resolve().as_uri()
    for link in article.find_all("a", href=True):
        url = urlsplit(str(link["href"]))
        if url.scheme:
            continue
        target = os.path.normpath(path.parent / (unquote(url.path) or path.name))
        if target in printed:
            link["href"] = "#" + _anchor(url.path or page, unquote(url.fragment))
        else:
            link.unwrap()
    # Not its section's id: a section can begin at the foot of the page before.
    for n, heading in enumerate(article.find_all(["h1", "h2"])):
        heading["id"] = _anchor(page, f"heading.{n}")
    article["id"] = _anchor(page)
    return article


def _document(root: Path, html: Path, pages: Parts) -> str:
    config = yaml.safe_load((root / "_config.yml").read_bytes())
    names = [name for _, names in pages for name in names]
    printed = {os.path.normpath(html / f"{name}.html") for name in names}
    chapters = {name: _chapter(html, name, printed) for name in names}
    sheets = [
        html / "_static" / "pygments.css",
        html / "_static" / "site" / "maths.css",
        Path(__file__).with_name("site") / "pdf.css",
        root / "_static" / "print.css",  # the user's own, if there is one
    ]
    text = typeset.render(
        "site/pdf.html",
        title=tr(str(config.get("title", ""))),
        author=tr(str(config.get("author", ""))),
        sheets=[path.resolve().as_uri() for path in sheets if path.is_file()],
        parts=[(tr(caption), names) for caption, names in pages],
        chapters=chapters,
        heads=[_css_text(x.select("h1")[0].get_text()) for x in chapters.values()],
    )
    return re.sub(r"(?s)<!--(<mjx-math.*?)-->", r"\1", text)


def _css_text(text: str) -> str:
    return re.sub(r"\W", lambda found: f"\\{ord(found[0]):x} ", text)


def _page_numbers(content: bytes) -> dict[str, int]:
    """The page of each heading that the contents list."""
    book = PdfReader(io.BytesIO(content))
    return {
        name.removeprefix("/"): (book.get_destination_page_number(place) or 0) + 1
        for name, place in book.named_destinations.items()
        if ".heading." in name
    }


def render(root: Path, html: Path, pages: Parts, browser: str) -> bytes:
    """The PDF of these pages of the edition built in `html`, whose language is the current one."""
    with TemporaryDirectory(dir=html.parent) as folder, sync_playwright() as playwright:
        joined = Path(folder).resolve() / "book.html"
        joined.write_text(_document(root, html, pages), encoding="utf-8")
        printer = playwright.chromium.launch(executable_path=browser)
        if int(printer.version.partition(".")[0]) < _OLDEST:
            raise refusal(
                "pdf-old-browser",
                "Chromium {version} cannot number pages. Install version {oldest} or later.",
                version=printer.version,
                oldest=_OLDEST,
            )
        page = printer.new_page(viewport={"width": _COLUMN, "height": _HEIGHT})
        page.set_default_timeout(600_000)
        page.emulate_media(media="print", reduced_motion="reduce")

        def printed(numbers: dict[str, int]) -> bytes:
            # Loaded afresh: a second print of one load breaks some pages elsewhere.
            page.goto(joined.as_uri())
            page.evaluate(_FIT, _HEIGHT)
            if numbers:
                page.evaluate(_NUMBER, numbers)
            return page.pdf(
                prefer_css_page_size=True,
                print_background=True,
                outline=bool(numbers),
                tagged=bool(numbers),
            )

        # Chromium cannot number a table of contents, so each print gives the next
        # one its numbers, until they stay the same. Two prints are usually enough.
        numbers: dict[str, int] = {}
        for _ in range(_PRINTS):
            content = printed(numbers)
            if (found := _page_numbers(content)) == numbers:
                break
            numbers = found
        return content


def write(root: Path, out: Path, codes: Sequence[str], browser: str) -> list[Path]:
    """Print the editions that are built in `out`. A failure leaves no half-written file."""
    written = []
    for code in codes:
        ending, folder = ("", "") if code == "en" else (f"-{code}", code)
        target = root / "_build" / f"pressmech{ending}.pdf"
        print(tr("Printing {name}", name=target.name), flush=True)
        with speaking(code):
            content = render(root, out / "html" / folder, parts(root), browser)
        draft = target.with_suffix(".part")
        try:
            draft.write_bytes(content)
            written.append(draft.replace(target))
        except OSError as error:
            raise refusal(
                "pdf-not-written",
                "Cannot write {path}: {reason}. Is it open in a viewer?",
                path=target,
                reason=error.strerror,
            ) from None
        finally:
            draft.unlink(missing_ok=True)
    return written


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Build the book, and print it to PDF.")
    every = languages()
    parser.add_argument("--lang", choices=every, help="one edition (default: all)")
    chosen = parser.parse_args(arguments).lang
    root, codes = build.here(), [chosen] if chosen else every
    if (browser := chromium()) is None:
        sys.exit(f"{tr('The PDF is printed by a browser.')} {tr(NO_CHROMIUM)}")
    # One edition is built apart, so that it does not replace a book that has them all.
    out = root / "_build" / ("" if codes == every else "for-pdf")
    try:
        build.build(root, codes, out=out)
        for target in write(root, out, codes, browser):
            print(tr("Wrote {path}", path=target))
    except DesignError as error:
        sys.exit(str(error))
    except BrowserError as error:
        reason = error.message.splitlines()[0]
        sys.exit(
            tr(
                "{program} could not print the book: {reason}",
                program=browser,
                reason=reason,
            )
        )
    finally:
        shutil.rmtree(root / "_build" / "for-pdf", ignore_errors=True)


if __name__ == "__main__":
    main()
