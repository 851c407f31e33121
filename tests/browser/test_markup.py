"""What the built pages' HTML must hold. These tests need no browser."""

import json
import re
from collections import Counter
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

# Most of a page's tags are inside these, and none of them holds a link or an anchor.
BULK = re.compile(r"(?s)(<(mjx-math|pre|svg|style|script)\b[^>]*>).*?(</\2>)")


@cache
def parsed(path):
    return BeautifulSoup(BULK.sub(r"\1\3", path.read_text("utf-8")), "html.parser")


@cache
def ids(path):
    return Counter(element["id"] for element in parsed(path).find_all(id=True))


def data(path):
    return json.loads(path.read_text("utf-8").partition("=")[2].rstrip(";"))


def leads_nowhere(page, address):
    url = urlsplit(address)
    if url.scheme:
        return False
    path = (page.parent / unquote(url.path)).resolve() if url.path else page
    return not path.is_file() or (
        url.fragment and unquote(url.fragment) not in ids(path)
    )


@pytest.fixture(scope="module")
def pages(edition):
    return sorted(edition.glob("chapters/*.html"))


def test_every_link_and_picture_leads_somewhere(edition, pages):
    dead = [
        f"{page.name}: {tag[name]}"
        for page in (*pages, edition / "search.html")
        for name in ("href", "src")
        for tag in parsed(page).find_all(attrs={name: True})
        if leads_nowhere(page, tag[name])
    ]
    assert dead == []


def test_no_id_is_used_twice(pages):
    assert [(p.name, x) for p in pages for x, n in ids(p).items() if n > 1] == []


def test_every_term_has_a_meaning_to_show(edition, pages):
    terms = data(edition / "_static" / "site" / "data.js")["terms"]
    used = {
        a["href"].partition("#")[2] for p in pages for a in parsed(p).select("a.term")
    }
    assert used
    assert used - set(terms) == set()


def test_maths_is_typeset(pages):
    for page in pages:
        # MathJax marks bad syntax as an error, and shows an unknown command in red.
        faulty = r"<mjx-merror.{0,120}|<mjx-mtext[^>]*color: red.{0,200}"
        assert re.findall(faulty, page.read_text("utf-8")) == [], page.name
        texts = parsed(page).article.find_all(string=True)
        prose = "".join(text for text in texts if not text.find_parent("code"))
        raw = r".{0,30}(?:\$|\\[a-z(\[]|\{eval\}|:::).{0,30}"
        assert re.findall(raw, prose) == [], page.name


def test_a_line_cannot_break_inside_a_quantity(pages):
    unit = r"(?:mm|мм|%|N|Н|kg|кг|m/s|м/с|000)(?!\w)"
    for page in pages:
        blocks = parsed(page).article.select("p:not(.live-figure *)")
        prose = "\n".join(block.get_text() for block in blocks)
        assert re.findall(rf".{{0,30}}\d {unit}", prose) == [], page.name
        # A column's head may break after its comma.
        formulas = parsed(page).select("span.math")
        after = (x.next_sibling for x in formulas if not x.text.endswith(","))
        assert [x for x in after if re.match(rf"\s{unit}", str(x))] == [], page.name


def test_pictures_are_described_and_no_output_is_an_error(pages):
    for page in pages:
        article = parsed(page).article
        bare = [
            x["src"] for x in article.select("figure img") if len(x["alt"].split()) < 5
        ]
        assert bare == [], page.name
        faults = "[type*='jupyter.widget'], .output.stderr, .output.traceback"
        assert article.select(faults) == [], page.name


def test_the_index_has_no_latex_code_or_solution(edition, pages):
    places = data(edition / "_static" / "site" / "index.js")["places"]
    text = "\n".join(
        x for place in places for x in (place["heading"], *place["passages"])
    )
    assert re.findall(r".{0,30}(?:\\|\$|\bnp\.\w+\(|\bsp\.\w+\().{0,30}", text) == []
    start = edition / "search.html"
    addresses = [f"{place['address']}#{place['anchor']}" for place in places]
    assert [x for x in addresses if leads_nowhere(start, x)] == []
    solved = parsed(edition / "chapters" / "knife-drive.html").select(
        "details.solution p"
    )
    lines = [x for p in solved for x in p.stripped_strings if len(x) > 50]
    assert lines and not [x for x in lines if " ".join(x.split()) in text]


def test_each_page_links_to_its_twins_which_have_the_same_sections(
    html, edition, pages
):
    built = {x.parent for x in (*html.glob("search.html"), *html.glob("*/search.html"))}
    for page in pages:
        twins = {
            (page.parent / a["href"]).resolve() for a in parsed(page).select("a.twin")
        }
        assert twins == {x / "chapters" / page.name for x in built - {edition}}
        places = [
            [
                x["id"]
                for x in parsed(path).select(
                    "article :is(section, .entry, .exercise, figure[id])"
                )
            ]
            for path in (page, *twins)
        ]
        assert all(sorted(x) == sorted(places[0]) for x in places), page.name
