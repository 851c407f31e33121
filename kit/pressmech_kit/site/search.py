"""The search's index: the prose of every section, with no code, LaTeX or solution."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from pressmech_kit.site.maths import Formulas

__all__: list[str] = []

_SKIPPED = (nodes.literal_block, nodes.math_block, nodes.comment, nodes.system_message)
_UNLISTED = {"tag_solution", "solution", "toctree-wrapper", "cell_input"}
_BLOCKS = (nodes.paragraph, nodes.title, nodes.caption, nodes.term, nodes.row)
_ERRATUM = re.compile(r'<div class="erratum" id="([^"]+)">')
_TEX = re.compile(r"\0([^\0]*)\0")
# For each page: its title, and its passages by the anchor and heading of their place.
_PAGES: dict[str, tuple[str, dict[tuple[str, str], list[str]]]] = {}


def collect(
    app: Sphinx, page: str, template: str, context: Any, doctree: nodes.document | None
) -> None:
    if doctree is not None:
        places: dict[tuple[str, str], list[str]] = {}
        for place, passage in _passages(doctree, ("", "")):
            places.setdefault(place, []).append(passage)
        _PAGES[page] = _text(app.env.titles[page]), places


def _passages(
    node: nodes.Element, place: tuple[str, str]
) -> Iterator[tuple[tuple[str, str], str]]:
    classes = set(node["classes"])
    if isinstance(node, _SKIPPED) or classes & _UNLISTED:
        return
    has_place = isinstance(node, nodes.section) or classes & {"entry", "exercise"}
    if has_place and node["ids"]:
        place = node["ids"][0], _text(node[0])
    if isinstance(node, _BLOCKS):
        yield place, _text(node)
        return
    inner = place
    for child in node.children:
        # An erratum is the Markdown between two tags, and begins with its name in bold.
        if isinstance(child, nodes.raw):
            found = _ERRATUM.match(child.astext())
            name = found and child.next_node(nodes.strong, ascend=True)
            inner = (found[1], _text(name)) if found and name else place
        elif isinstance(child, nodes.Element):
            yield from _passages(child, inner)


def _text(node: nodes.Node) -> str:
    """Plain words, with each formula's LaTeX between two null characters."""
    if isinstance(node, nodes.Text):
        return node.astext()
    if isinstance(node, nodes.math):
        return f"\0{node.astext()}\0"
    if isinstance(node, nodes.raw):
        return {"<br>": " ", "<sub>": "\ue000", "</sub>": "\ue002"}.get(
            node.astext(), ""
        )
    if isinstance(
        node, nodes.literal
    ):  # a key or a command is a word; the rest is code
        return node.astext() if re.fullmatch(r"[\w ./-]+", node.astext()) else "…"
    gap = " · " if isinstance(node, nodes.row) else ""
    return gap.join(map(_text, node.children))


def formulas() -> Iterator[str]:
    """The LaTeX that `index` needs as plain text."""
    for _, places in _PAGES.values():
        for passages in places.values():
            yield from _TEX.findall(" ".join(passages))


def index(typeset: Formulas) -> dict[str, Any]:
    def plain(text: str) -> str:
        return " ".join(_TEX.sub(lambda tex: typeset.text(tex[1]), text).split())

    return {
        "stemmers": json.loads(Path(__file__).with_name("stems.json").read_bytes()),
        "places": [
            {
                "address": f"{page}.html",
                "anchor": anchor,
                "page": plain(title),
                "heading": plain(heading),
                "passages": [plain(x) for x in passages if x != heading],
            }
            for page, (title, places) in _PAGES.items()
            for (anchor, heading), passages in places.items()
        ],
    }
