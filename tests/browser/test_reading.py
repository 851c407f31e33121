"""A reader's hands on the built book: taps, Back, answers, search, saving and printing."""

import io
import json

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from pressmech_kit.page.exercise import Answer

CHAPTER = "chapters/knife-drive.html"
PHONE = {
    "viewport": {"width": 360, "height": 720},
    "has_touch": True,
    "is_mobile": True,
}
BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
  Object.defineProperty(window, name, { configurable: true, get() { throw new DOMException("", "SecurityError"); } });"""
TOP = "e => e.getBoundingClientRect().top"
JUDGE = """(_, trials) => trials.map(([exercise, name, typed]) => {
  const box = document.querySelector(`[data-exercise="${exercise}"]`), field = box.elements[name];
  field.value = typed;
  box.requestSubmit();
  const answer = field.closest(".answer"), said = answer.querySelector(".answer-verdict").textContent;
  const causes = [bookData.words.near, ...[...answer.querySelectorAll("[data-slip]")].map((slip) => slip.textContent)];
  return [answer.dataset.verdict, causes.some((cause) => said.includes(cause))];
})"""


@pytest.fixture(scope="module")
def opened(html, visit):
    return visit(html / CHAPTER, color_scheme="dark", **PHONE)


@pytest.fixture
def phone(opened, html):
    """The chapter on a phone. Opening it is slow, so the tests share it."""
    if not opened.url.startswith((html / CHAPTER).as_uri()):
        opened.goto((html / CHAPTER).as_uri())
    yield opened
    trouble, opened.trouble[:] = list(opened.trouble), []
    assert trouble == []


@pytest.fixture(scope="module")
def answers(html):
    """The chapter's answers by exercise, as its notebook declares them."""
    notebook = json.loads((html / "_sources/chapters/knife-drive.ipynb").read_bytes())
    outputs = (x for cell in notebook["cells"] for x in cell.get("outputs", ()))
    about = (x.get("metadata", {}).get("pressmech", {}) for x in outputs)
    return {
        x["exercise"]: [Answer(**fields) for fields in x["answers"]]
        for x in about
        if x.get("answers")
    }


def solve(page, exercise, answers):
    box = page.locator(f"[data-exercise={exercise}]")
    for answer in answers:
        box.locator(f"[name={answer.name}]").fill(str(answer.value).replace(".", ","))
    box.locator("[type=submit]").tap()
    return page.locator(f"#{exercise} .solved-mark")


def test_sections_wait_until_a_swipe_and_find_reaches_them(phone):
    last = phone.locator("article section section").last
    waits = "e => !e.lastElementChild.checkVisibility({contentVisibilityAuto: true})"
    assert last.evaluate(waits)
    words = last.locator("p").last.evaluate(
        "e => e.firstChild.data.trim().slice(0, 24)"
    )
    touch = phone.context.new_cdp_session(phone)
    for kind, y in [
        ("Start", 600),
        *(("Move", y) for y in (550, 450, 300, 300)),
        ("End", 0),
    ]:
        points = [{"x": 5, "y": y}] if y else []
        touch.send(
            "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
        )
    assert phone.evaluate("words => window.find(words)", words)
    expect(last).to_contain_class("drawn")
    assert not last.evaluate(waits)


def test_a_tap_on_a_term_shows_its_meaning_and_stays(phone):
    term, tip, address = (
        phone.locator("a.term").nth(1),
        phone.locator("#term-tip"),
        phone.url,
    )
    term.tap()
    expect(tip.locator("i[lang=uk]")).to_be_in_viewport(ratio=1)
    expect(tip).to_be_in_viewport(ratio=1)
    assert phone.url == address
    phone.locator("article h1").tap()
    expect(tip).to_be_hidden()


def test_the_contents_close_on_their_section_and_back_returns_there(phone):
    phone.locator(".secondary-toggle").tap()
    entry = phone.locator("dialog[open] .toc-h2 > a").nth(3)
    section = phone.locator(entry.get_attribute("href"))
    entry.tap()
    expect(phone.locator("dialog[open]")).to_have_count(0)
    expect(section.locator("h2")).to_be_in_viewport()
    term = section.locator("xpath=following::a[contains(@class, 'term')]").first
    term.tap()
    place, anchor = term.evaluate(TOP), term.get_attribute("href").partition("#")[2]
    phone.locator("#term-tip .to-glossary").tap()
    expect(phone.locator(f".entry#{anchor}")).to_be_in_viewport()
    phone.go_back()
    expect(term).to_be_in_viewport()
    assert term.evaluate(TOP) == pytest.approx(place, abs=60)
    phone.locator(".secondary-toggle").tap()
    phone.locator("dialog[open] .back-to-top").tap()
    expect(phone.locator("article h1")).to_be_in_viewport()


def test_back_returns_to_the_readers_design(phone, html):
    """The theme's scripts share the history with the figure."""
    slots, results = (
        phone.get_by_role("slider", name="Slots"),
        phone.locator(".live-results"),
    )
    slots.scroll_into_view_if_needed()
    first = results.text_content()
    slots.fill("7")
    expect(results).not_to_have_text(first)
    changed = results.text_content()
    phone.goto((html / "search.html").as_uri())
    phone.go_back()
    expect(slots).to_have_value("7")
    expect(results).to_have_text(changed)
    slots.fill("4")


def test_the_boxes_judge_as_the_notebook_does(phone, answers):
    trials, wanted = [], []
    for exercise, declared in answers.items():
        for answer in declared:
            edges = [
                answer.value + k * answer.tolerance for k in (-1.01, -1, 0, 1, 1.01)
            ]
            slips = [x * k for x, _ in answer.slips for k in (1, 1.005)]
            for given in (*edges, *slips, 7.7 * answer.value):
                typed = repr(given).replace(".", ",").replace("-", "−")
                trials.append([exercise, answer.name, f" {typed} "])
                is_right = answer.is_right(given)
                named = not is_right and bool(answer.cause(given))
                wanted.append(["right" if is_right else "wrong", named])
    for typed in ("six", "1,2,3", "0x10", "Infinity", "1 2", "<b>"):
        trials.append([exercise, answer.name, typed])
        wanted.append(["unread", False])
    trials.append([exercise, answer.name, f"± {answer.value} {answer.unit}"])
    wanted.append(["right", False])
    assert ["wrong", True] in wanted
    assert phone.locator("article").evaluate(JUDGE, trials) == wanted
    phone.locator(".progress-line button").tap()
    assert not any(
        phone.locator(".answer input").evaluate_all("all => all.map(e => e.value)")
    )


def test_progress_and_hidden_code_are_remembered(phone, answers):
    exercise = next(iter(answers))
    mark = solve(phone, exercise, answers[exercise])
    place = mark.evaluate(TOP)
    expect(phone.locator(".cell_input:visible")).not_to_have_count(0)
    phone.locator(".code-switch").dispatch_event("click")
    assert mark.evaluate(TOP) == pytest.approx(place, abs=3)
    phone.reload()
    expect(mark).to_be_visible()
    expect(phone.locator(".bd-docs-nav .solved-mark")).to_contain_text(
        f"1/{len(answers)}"
    )
    expect(phone.locator(":is(.cell_input, .above-input):visible")).to_have_count(0)
    phone.locator(".code-switch").tap()
    expect(phone.locator(".cell_input").nth(1)).to_be_visible()


def test_it_works_where_storage_is_blocked(html, visit, answers):
    page = visit(html / CHAPTER, before=BLOCK_STORAGE, **PHONE)
    exercise = next(iter(answers))
    expect(solve(page, exercise, answers[exercise])).to_be_visible()
    page.locator(".code-switch").tap()
    expect(page.locator(".cell_input:visible")).to_have_count(0)
    assert page.trouble == []
    page.close()


def test_figures_and_the_notebook_are_saved_from_the_disk(phone, html):
    links = phone.locator("#fig-1 .save-figure a").all()
    for link in (*links, phone.locator(".btn-download-source-button")):
        if not link.is_visible():
            phone.locator(".dropdown-download-buttons > button").tap()
        source = (html / CHAPTER).parent / link.get_attribute("href")
        with phone.expect_download() as saved:
            link.tap()
        assert saved.value.suggested_filename == source.name
        assert saved.value.path().read_bytes() == source.read_bytes()
    assert links and len(phone.context.pages) == 1
    expect(link).to_be_hidden()


def test_the_dark_theme_prints_dark_on_white_with_its_folds_open(phone):
    folded = phone.locator("details.record td p").first.evaluate(
        "e => e.firstChild.data"
    )
    solution = phone.locator("details.solution p").first.evaluate(
        "e => e.firstChild.data"
    )
    phone.evaluate("""addEventListener("beforeprint", () =>
      (window.ink = getComputedStyle(document.querySelector("article p")).color.match(/\\d+/g).map(Number)))""")
    sheets = PdfReader(io.BytesIO(phone.pdf())).pages
    text = "".join("".join(page.extract_text().split()) for page in sheets)
    assert all("".join(words.split())[:20] in text for words in (folded, solution))
    assert max(phone.evaluate("ink")) < 80
    expect(phone.locator("html")).to_have_attribute("data-theme", "dark")
    expect(phone.locator("article details[open]")).to_have_count(0)


def test_a_twin_opens_at_the_section_being_read(phone):
    if not (twin := phone.locator("a.twin").first).count():
        pytest.skip("Only one edition is built.")
    language = twin.get_attribute("hreflang")
    phone.locator("#its-motion p").nth(1).evaluate("e => e.scrollIntoView()")
    twin.tap()
    expect(phone.locator("html")).to_have_attribute("lang", language)
    expect(phone.locator("#its-motion > h3")).to_be_in_viewport()
    phone.goto("about:blank")


def test_a_twin_opens_at_the_exercise_and_its_answers_stay_right(phone, answers):
    if not (twin := phone.locator("a.twin").first).count():
        pytest.skip("Only one edition is built.")
    language = twin.get_attribute("hreflang")
    exercise = next(name for name, x in answers.items() if x[0].unit[:1] == "m")
    box = phone.locator(f"[data-exercise={exercise}]")
    for answer in answers[exercise]:
        box.locator(f"[name={answer.name}]").fill(f"{answer.value} {answer.unit}")
    box.locator("[type=submit]").tap()
    expect(phone.locator("article section section:not(.drawn)")).to_have_count(0)
    phone.locator(f"#{exercise}").evaluate(
        "e => e.scrollIntoView({behavior: 'instant'})"
    )
    # `twin.tap()` would scroll the page first, as a finger does not.
    place = twin.bounding_box()
    phone.touchscreen.tap(place["x"] + 8, place["y"] + 8)
    expect(phone.locator("html")).to_have_attribute("lang", language)
    expect(phone.locator(f"#{exercise} .solved-mark")).to_be_in_viewport()
    phone.goto("about:blank")


def search(page, query):
    field = page.locator(".book-search input")
    field.fill(query)
    field.press("Enter")
    return page.locator("#search-results li")


def test_a_hit_opens_its_section_marked_and_back_keeps_the_results(phone):
    phone.locator(".bd-header-article .search-button").tap()
    phone.keyboard.type("Geneva\n")
    hit = phone.locator(f"#search-results a[href^='{CHAPTER}']").nth(1)
    anchor = hit.get_attribute("href").partition("#")[2]
    hit.tap()
    mark = phone.locator(f"#{anchor} mark.found").first
    expect(mark).to_have_text("Geneva")
    expect(mark).to_be_in_viewport()
    phone.locator(".unmark").tap()
    expect(phone.locator(".found")).to_have_count(0)
    phone.go_back()
    expect(hit).to_be_visible()


def test_a_tap_on_a_hit_in_the_glossary_opens_it(phone, html):
    phone.goto((html / "search.html").as_uri())
    search(phone, "фальц").locator("a[href*=glossary]").first.tap()
    expect(phone.locator(".entry:target mark.found").first).to_be_in_viewport()


@pytest.fixture(scope="module")
def finder(html, visit):
    page = visit(html / "search.html")
    page.wait_for_function("window.bookIndex")
    return page


@pytest.mark.parametrize(
    ("query", "marked"), [("k4", "k₄"), ("фальц", "фальц"), ("SLOTS geneva", "Geneva")]
)
def test_search_finds_symbols_and_words(finder, query, marked):
    marks = search(finder, query).locator("mark").all_text_contents()
    assert marked in marks


@pytest.mark.parametrize(
    ("query", "first"),
    [("Exercise 2.1", "ex-folder-speed"), ("25000 signatures 80mm", "ex-folder-speed")],
)
def test_search_takes_a_number_as_one_word(finder, query, first):
    assert (
        search(finder, query).locator("a").first.get_attribute("href").endswith(first)
    )


@pytest.mark.parametrize("query", ["zzzz", "(", "<img src=x>zzzz", "\\frac zzzz", ""])
def test_a_search_that_finds_nothing_breaks_nothing(finder, query):
    expect(search(finder, query)).to_have_count(0)
    assert finder.trouble == []


@pytest.mark.parametrize(
    ("forms", "others"),
    [
        ("ланка ланки ланок ланці ланкою ланками", "ланцюг лінія"),
        ("кулачок кулачка кулачком кулачків", "кулька"),
        ("привід приводу приводі приводів", "правило"),
        ("швидкість швидкості швидкістю швидкостей", "шків"),
        ("прискорення прискорень прискоренням", "пристрій"),
        ("ніж ножа ножем ножів", "нога"),
        ("вісь осі віссю осей", "всі оцінка"),
        ("колесо колеса коліс колесами", "коло"),
        ("вистій вистою вистоєм вистої", "висота"),
        ("мальтійський мальтійського мальтійським", "малий"),
        ("режим режиму режимом", "ребро"),
        ("slide slides sliding", "slot"),
    ],
)
def test_a_word_finds_its_other_forms(finder, forms, others):
    place = {"address": "x", "anchor": "", "page": "", "heading": "zqzq"}
    passages = [f"{forms} {others}"]
    finder.evaluate(
        "place => { bookIndex.places.push(place) }", place | {"passages": passages}
    )
    for word in (forms.split()[0], forms.split()[-1]):
        marks = search(finder, f"zqzq {word}").last.locator("p mark")
        assert marks.all_text_contents() == forms.split()


def test_a_mouse_shows_a_term_and_follows_it(finder, html):
    finder.goto((html / "chapters" / "glossary.html").as_uri())
    term = finder.locator("article a.term").first
    term.hover()
    expect(finder.locator("#term-tip strong").first).to_be_visible()
    term.click()
    expect(finder.locator(".entry:target")).to_be_in_viewport()
    expect(finder.locator("#term-tip")).to_be_hidden()
    finder.goto((html / "search.html").as_uri())
    finder.wait_for_function("window.bookIndex")
