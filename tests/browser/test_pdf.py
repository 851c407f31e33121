"""The PDF, printed from one chapter and the references."""

import io
import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from pressmech.errors import DesignError
from pressmech.text import language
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
def source(html):
    return BeautifulSoup((html / f"{CHAPTER}.html").read_text("utf-8"), "html.parser")


@pytest.fixture(scope="module")
def texts(book):
    return [page.extract_text() for page in book.pages]


def test_the_contents_give_each_headings_page(texts):
    entries = re.findall(r"^(.*\D) (\d+)$", texts[1], re.M)
    assert len(entries) > 8
    for heading, number in entries:
        assert letters(heading) in letters(texts[int(number) - 1])


def test_the_contents_follow_a_heading_that_moves_between_prints(
    html, chromium, monkeypatch
):
    true, shifts = pdf._page_numbers, iter([1])

    def moved(content):
        shift = next(shifts, 0)
        return {name: number + shift for name, number in true(content).items()}

    monkeypatch.setattr(pdf, "_page_numbers", moved)
    content = pdf.render(ROOT, html, [("", ["chapters/references"])], chromium)
    contents = PdfReader(io.BytesIO(content)).pages[1].extract_text()
    assert re.search(r"^References 3$", contents, re.M)


def test_every_page_but_the_cover_has_its_number(texts):
    for number, text in enumerate(texts[1:], start=2):
        assert str(number) in text.splitlines()[:2]


def test_nothing_stays_folded_and_the_live_figure_is_a_still(source, texts):
    whole = letters("".join(texts))
    for selector in (
        "details.solution p",
        "details.hint p",
        ".exercise .caption-number",
        ".record td p",
        ".live-readouts span",
    ):
        found = source.select(selector)
        assert found, selector
        for element in found:
            if not element.select(".math"):
                assert letters(element.get_text())[:25] in whole
    for selector in ("p.collapsed", ".save-figure a"):
        assert letters(source.select_one(selector).get_text()) not in whole
    assert letters("Copy link") not in whole
    assert source.select_one(".answer-sign").get_text() not in "".join(texts)


def test_maths_is_typeset_and_cyrillic_is_text(texts):
    assert not re.search(r"\\(displaystyle|begin|\(|\[)", "".join(texts))
    assert "мальтійського" in texts[-1]


def test_no_picture_is_cut_by_a_pages_edge(source, book):
    """A picture that is cut is drawn on two pages."""
    resources = (page["/Resources"].get("/XObject", {}) for page in book.pages)
    drawn = sum(found[x]["/Subtype"] == "/Image" for found in resources for x in found)
    assert drawn == len(source.select("article figure img"))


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
        pdf.main([])
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="no book in this folder"):
        pdf.main([])


@pytest.mark.parametrize(
    ("variable", "program"),
    [
        ("PROGRAMFILES", "Google/Chrome/Application/chrome.exe"),
        ("PROGRAMFILES(X86)", "Microsoft/Edge/Application/msedge.exe"),
        ("LOCALAPPDATA", "Google/Chrome/Application/chrome.exe"),
        ("HOME", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
        ("HOME", "Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge"),
    ],
)
def test_it_finds_a_browser_that_is_not_on_path(
    monkeypatch, tmp_path, variable, program
):
    monkeypatch.delenv("PRESSMECH_CHROMIUM", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv(variable, str(tmp_path))
    if pdf.chromium():
        pytest.skip("This computer has a browser of its own in such a place.")
    (tmp_path / program).parent.mkdir(parents=True)
    (tmp_path / program).touch(0o755)
    assert pdf.chromium() == str(tmp_path / program)


def test_each_edition_gets_its_file_whole_or_not_at_all(monkeypatch, tmp_path):
    out = tmp_path / "_build"
    out.mkdir()
    (tmp_path / "_toc.yml").write_text("root: chapters/intro")
    monkeypatch.setattr(
        pdf, "render", lambda _, html, *rest: f"{html.name} {language()}".encode()
    )
    written = pdf.write(tmp_path, out, ["en", "uk"], "browser")
    assert {path.name: path.read_text() for path in written} == {
        "pressmech.pdf": "html en",
        "pressmech-uk.pdf": "uk uk",
    }
    (out / "pressmech-de.pdf").mkdir()  # it cannot be replaced, like a file in a viewer
    with pytest.raises(DesignError, match=r"pressmech-de\.pdf"):
        pdf.write(tmp_path, out, ["de"], "browser")
    assert not list(out.glob("*.part"))


def test_a_broken_table_of_contents_gives_a_message(monkeypatch, tmp_path, chromium):
    (tmp_path / "_toc.yml").write_text("root: [")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=r"_toc\.yml"):
        pdf.main([])
