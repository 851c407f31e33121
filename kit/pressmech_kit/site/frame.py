"""The theme around each page: its buttons, its words, and the links between editions."""

from html import escape
from pathlib import Path
from typing import Any

from babel import Locale
from sphinx.application import Sphinx

from pressmech.text import catalogue, decimal_sign, phrase, tr
from pressmech_kit.page import exercise
from pressmech_kit.typeset import capital, render

__all__: list[str] = []

_TEMPLATES = Path(__file__).parents[1] / "templates" / "site" / "theme"
# The theme looks these up in Sphinx's catalogue, which the book's catalogue extends.
_THEME_WORDS = (
    phrase("Skip to main content"),
    phrase("Search"),
    phrase("Color mode"),
    phrase("Light"),
    phrase("Dark"),
    phrase("System Settings"),
    phrase("previous"),
    phrase("next"),
    phrase("previous page"),
    phrase("next page"),
    phrase("Link to this heading"),
    phrase("Link to this image"),
    phrase("Version warning"),
)
# The theme never translates these attributes.
_LABELS = {
    "Toggle primary sidebar": phrase("The book's chapters"),
    "Toggle secondary sidebar": phrase("This page's sections"),
    "Main": phrase("The book's chapters"),
}
_REWORDED = {"By": phrase("Author:"), "Contents": phrase("Contents")}
_BUTTONS = {
    "download-buttons": phrase("Download or print this page"),
    "download-source-button": phrase("Download this page"),
    "download-pdf-button": phrase("Print this page"),
    "fullscreen-button": phrase("Fill the screen"),
}


def configure(app: Sphinx, config: Any) -> None:
    app.translator.add_fallback(catalogue(config.language))
    config.templates_path = [*config.templates_path, str(_TEMPLATES)]
    config.html_theme_options = {
        "article_header_end": ["book-tools.html", "article-header-buttons.html"],
        "secondary_sidebar_items": ["page-toc.html", "book-top.html"],
        "back_to_top_button": False,  # it floats over the sliders
        "search_bar_text": tr("Search"),
    } | config.html_theme_options
    config.togglebutton_hint, config.togglebutton_hint_hide = tr("Show"), tr("Hide")


def fill(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Give the theme's templates the book's own buttons and words."""
    here = app.config.language
    top = "../" * (page.count("/") + (here != "en"))
    twins = {
        code: (
            capital(Locale.parse(code).language_name or code),
            top + f"{code}/" * (code != "en") + f"{page}.html",
        )
        for code in app.config.pressmech_languages
        if code != here
    }
    context["book_tools"] = render("site/tools.html", twins=twins)
    context["book_search"] = render("site/search.html")
    context["book_top"] = escape(tr("Back to top"))
    # Sphinx's marking of search words erases the history's state, where a live figure
    # keeps its settings for Back. search.js does the marking.
    context["script_files"] = [
        script
        for script in context["script_files"]
        if not str(script.filename).endswith("sphinx_highlight.js")
    ]


def reword(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Replace the words that the theme has put in the context."""
    context["translate"] = lambda text: tr(_REWORDED.get(text, "")) or text
    for group in context["header_buttons"]:
        for button in (group, *group.get("buttons", ())):
            if words := tr(_BUTTONS.get(button["label"], "")):
                button["tooltip"] = escape(words)
                if button["label"] == "download-pdf-button":
                    button["text"] = escape(words)
                elif button.get("text") == ".ipynb":
                    button["text"] = escape(tr("Download the notebook"))


def relabel(page: str) -> str:
    for old, new in _LABELS.items():
        page = page.replace(f'="{old}"', f'="{escape(tr(new))}"')
    # This label would hide "Show the code" from a screen reader.
    return page.replace(' aria-label="Toggle hidden content"', "")


def mend_script(static: Path) -> None:
    """The theme measures every table and code block, which lays out what is out of sight."""
    path, step = (
        static / "scripts" / "pydata-sphinx-theme.js",
        "e.tabIndex=e.scrollWidth",
    )
    unseen = ".waiting section section:not(.drawn), details:not([open])"
    text = path.read_text("utf-8").replace(step, f'if(!e.closest("{unseen}")){step}')
    path.write_text(text, "utf-8")


def data(app: Sphinx) -> dict[str, Any]:
    """What the scripts need: their words, and each page's exercises that take an answer."""
    words = {
        "right": tr("Right."),
        "wrong": tr("Not right."),
        "number": tr("Give one number, such as {example}.", example=12.5),
        "unit": tr(
            "Give the number alone. If the box has a unit beside it, convert to that unit."
        ),
        "near": tr(exercise.IS_NEAR),
        "comma": tr("The comma was read as a decimal sign."),
        "solved": tr("solved"),
        "progress": tr("Solved on this page: {done} of {all}."),
        "forget": tr("Clear my answers"),
        "glossary": tr("Open the glossary"),
        "found": tr("Places found: {count}"),
        "none": tr("Nothing was found. Try fewer words, or the start of a word."),
        "unmark": tr("Hide the marks"),
        "missing": tr("The file {name} is missing. Build the book again."),
    }
    copying = {
        "copy": tr("Copy"),
        "copy_to_clipboard": tr("Copy"),
        "copy_success": tr("Copied"),
        "copy_failure": tr("Not copied"),
    }
    return {
        "words": words,
        "copying": copying,
        "near": exercise.NEAR,
        "decimalSign": decimal_sign(),
        "exercises": {
            page: names
            for page in sorted(app.env.found_docs)
            if (names := app.env.metadata[page].get("answer_boxes"))
        },
    }
