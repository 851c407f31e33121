"""The PDF, printed from one chapter and the references."""

import io
import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from pressmech_kit import pdf

ROOT = Path(__file__).parents[2]
CHAPTER = "chapters/knife-drive"


def letters(text):
    """Text as a PDF gives it back, whatever its line breaks and ligatures."""
    return re.sub(
        r"\W",
        "",
        text.replace("ﬁ", "fi")
        .replace("ﬂ", "fl")
        .replace("ﬀ", "ff")
        .replace("ﬃ", "ffi"),
    )


@pytest.fixture(scope="module")
def book(html, chromium):
    pages = [("A part", [CHAPTER, "chapters/references"])]
    return PdfReader(io.BytesIO(pdf.render(ROOT, html, pages, chromium)))


@pytest.fixture(scope="module")
def texts(book):
    return [page.extract_text() for page in book.pages]


def test_the_contents_give_each_headings_page(texts):
    entries = re.findall(r"^(.*\D) (\d+)$", texts[1], re.M)
    assert len(entries) > 8
    for heading, number in entries:
        assert letters(heading) in letters(texts[int(number) - 1])


def test_every_page_but_the_cover_has_its_number(texts):
    for number, text in enumerate(texts[1:], start=2):
        assert str(number) in text.splitlines()[:2]


def test_nothing_stays_folded_and_the_live_figure_is_a_still(html, texts):
    source = BeautifulSoup((html / f"{CHAPTER}.html").read_text("utf-8"), "html.parser")
    whole = letters("".join(texts))
    for selector in (
        ".solution section p",
        ".record td p",
        ".live-scene text",
        ".live-readouts span",
    ):
        found = source.select(selector)
        assert found, selector
        for element in found:
            if not element.select(".math"):
                assert letters(element.get_text())[:25] in whole
    assert "Reset" not in whole and "Showthecode" not in whole


def test_maths_is_typeset_and_cyrillic_is_text(texts):
    assert not re.search(r"\\(frac|begin|varphi|\()", "".join(texts))
    assert "мальтійського" in texts[-1]


def test_no_picture_is_cut_by_a_pages_edge(html, book):
    """A picture that is cut is drawn on two pages."""
    source = BeautifulSoup((html / f"{CHAPTER}.html").read_text("utf-8"), "html.parser")
    drawn = sum(len(page.images) for page in book.pages)
    assert drawn == len(source.select("article img"))


def test_it_has_bookmarks_and_no_link_to_this_computer(book):
    assert book.outline
    links = [
        note.get_object() for page in book.pages for note in page.get("/Annots", [])
    ]
    assert any("/Dest" in link for link in links)
    assert not [link for link in links if "file:" in str(link.get("/A", ""))]


def test_without_chromium_it_says_how_to_get_one(monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("PRESSMECH_CHROMIUM", str(tmp_path / "none"))
    with pytest.raises(SystemExit, match="apt install chromium"):
        pdf.main()
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="no book in this folder"):
        pdf.main()
