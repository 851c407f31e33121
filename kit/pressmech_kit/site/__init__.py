"""What the built book does in a browser.

A user's copy may keep an older `_config.yml` and `_static/`, so all of it is set up here.
"""

import base64
import json
import re
from html import unescape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from docutils import nodes
from sphinx.application import Sphinx

from pressmech_kit.site import frame, glossary, maths, search, spaces

__all__: list[str] = []

STATIC = Path(__file__).with_name("static")
_SCRIPTS = ("book", "page", "maths", "answers", "terms", "search")
# These would load MathJax in the reader's browser.
_REPLACED = ("sphinx.ext.mathjax", "sphinx-mathjax-offline")
_DOWNLOAD = re.compile(r'href="((?:\.\./)*_(?:figures|sources|downloads)/[^"]+)"')


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path = [str(STATIC), *config.html_static_path]
    config.html_additional_pages = config.html_additional_pages | {
        "search": "book-search.html"
    }
    config.html_use_index = False
    # Sphinx's quotation marks follow the language, and MyST's are always English.
    config.myst_enable_extensions = set(config.myst_enable_extensions) - {"smartquotes"}
    for listeners in app.events.listeners.values():
        for listener in list(listeners):
            if getattr(listener.handler, "__module__", "") in _REPLACED:
                app.disconnect(listener.id)
    frame.configure(app, config)


def _start(app: Sphinx) -> None:
    app.builder.search = False  # type: ignore[attr-defined]
    # After the theme's files, and before the user's.
    for name in ("maths", "book", "exercises"):
        app.add_css_file(f"site/{name}.css", priority=700)
    for name in ("data", *_SCRIPTS):
        app.add_js_file(f"site/{name}.js", priority=700, loading_method="defer")


def _tag_older_exercises(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Set the first release's `(Title (kind, difficulty))` as a title with a tag."""
    for title in doctree.findall(nodes.title):
        if "exercise" in title.parent["classes"] and title[0].astext() == " (":
            *words, last = title.children[1:-1]
            if parts := re.fullmatch(r"(?s)(.*)\(([^()]+)\)", last.astext()):
                tag = nodes.inline("", parts[2], classes=["exercise-kind"])
                title[:] = [nodes.Text(" · "), *words, nodes.Text(parts[1]), tag]


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    out = Path(app.outdir)
    own = out / "_static" / "site"
    frame.mend_script(own.parent)
    paths = [out / f"{page}.html" for page in (*app.env.found_docs, "search")]
    pages = {path: frame.relabel(path.read_text("utf-8")) for path in paths}
    terms = glossary.entries(text for p, text in pages.items() if p.stem == "glossary")
    formulas = maths.Formulas(pages.values(), search.formulas(), own)
    for path, text in pages.items():
        path.write_text(formulas.typeset(text), "utf-8")
        for address in _DOWNLOAD.findall(text):
            _wrap(path.parent / unquote(unescape(address)))
    terms = {name: formulas.typeset(text) for name, text in terms.items()}
    _script(own / "data.js", "bookData", frame.data(app) | {"terms": terms})
    _script(own / "index.js", "bookIndex", search.index(formulas))


def _script(path: Path, name: str, value: object) -> None:
    """Data as a script, which a page on a disk can load although it cannot fetch."""
    path.write_text(f"window.{name}={json.dumps(value, ensure_ascii=False)};", "utf-8")


def _wrap(path: Path) -> None:
    """A browser opens a link to a file on the disk, but saves what a script hands it."""
    if path.is_file():
        content = base64.b64encode(path.read_bytes()).decode()
        _script(path.with_name(f"{path.name}.js"), "bookFile", content)


def setup(app: Sphinx) -> None:
    """Called by the book's Sphinx extension, `pressmech_kit.page.sphinx`."""
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _start)
    app.connect("doctree-resolved", glossary.group, priority=600)
    app.connect("doctree-resolved", _tag_older_exercises)
    app.connect("doctree-resolved", spaces.bind, priority=700)
    app.connect("html-page-context", frame.fill, priority=400)
    app.connect("html-page-context", frame.reword, priority=600)
    app.connect("html-page-context", search.collect)
    app.connect("build-finished", _finish, priority=900)
