"""Anchors, links and exercise numbers in the built book."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx

from pressmech.text import tr
from pressmech_kit.page.edition import ANCHOR, for_sphinx

__all__: list[str] = []


@cache
def _cells(path: Path) -> list[Any]:
    """The Markdown cells of a page's English source that the book shows."""
    if path.suffix != ".ipynb" or not path.is_file():
        return []
    notebook = nbformat.read(path, as_version=4)
    for_sphinx(notebook)
    return [cell for cell in notebook.cells if cell.cell_type == "markdown"]


def anchors(app: Sphinx, page: str, tag: str = "") -> list[str]:
    """A page's anchors in order: all of them, or those of the cells with a tag."""
    cells = _cells(Path(app.env.doc2path(page)))
    chosen = (c for c in cells if tag in ("", *c.metadata.get("tags", ())))
    return [name for cell in chosen for name in ANCHOR.findall(cell.source)]


def set_ids(app: Sphinx, doctree: nodes.document) -> None:
    """Give each section its English id in every language, and each anchor to its target."""
    cells = _cells(Path(app.env.doc2path(app.env.docname)))
    text = re.sub(r"(?s)```.*?```", "", "\n".join(cell.source for cell in cells))
    titles = re.findall(r"(?m)^#+ (.*)", text)
    sections = list(doctree.findall(nodes.section))
    taken: list[str] = []
    for section, title in zip(sections, titles, strict=False):
        name = nodes.make_id(title) or "section"
        taken.append(name)
        if len(sections) == len(titles):
            section["ids"][0] = name + f"-{taken.count(name)}" * (taken.count(name) > 1)
    for block in list(doctree.findall(nodes.paragraph)):
        raw = "".join(x.astext() for x in block.children if isinstance(x, nodes.raw))
        if (found := ANCHOR.fullmatch(raw)) and len(block.children) == 2:
            target = block.next_node(nodes.Element, descend=False, ascend=True)
            if target is not None:
                block.parent.remove(block)
                target["ids"] += [found[1]] * (found[1] not in target["ids"])


def _number(app: Sphinx, page: str, exercise: str) -> str:
    """An exercise's number, such as 3.2, or "" for any other anchor."""
    names = anchors(app, page, "exercise")
    chapter = app.env.toc_secnumbers.get(page, {}).get("", ())
    return (
        ".".join(map(str, (*chapter, names.index(exercise) + 1)))
        if exercise in names
        else ""
    )


def resolve(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Number the exercises and citations, and point the notebooks' links at the pages."""
    for box in doctree.findall(nodes.admonition):
        if number := box["ids"] and _number(app, docname, box["ids"][-1]):
            words = tr("Exercise {number}", number=number)
            box[0].insert(
                0, nodes.inline("", f"{words} · ", classes=["caption-number"])
            )
    folder = docname.rpartition("/")[0]
    for link in list(doctree.findall(nodes.reference)):
        if not link.get("refuri", "").startswith("book:"):
            continue
        name, _, anchor = link["refuri"].removeprefix("book:").partition("#")
        page = f"{folder}/{name}".lstrip("/") if name else docname
        if page not in app.env.found_docs:  # a user's book may leave a page out
            link.parent.replace(link, list(link.children))
            continue
        address = app.builder.get_relative_uri(docname, page)
        if "=" in link.get("reftitle", ""):  # a live figure's settings
            address += f"?{link.attributes.pop('reftitle')}"
        link["refuri"], link["internal"] = (
            f"{address}#{anchor}".rstrip("#") or "#",
            True,
        )
        if name == "glossary" and anchor:
            link["classes"].append("term")
        elif name == "references" and anchor in anchors(app, page):
            link += nodes.Text(f"\u00a0[{anchors(app, page).index(anchor) + 1}]")
        elif number := _number(app, page, anchor):
            link.insert(0, nodes.Text(f"{number}\u00a0"))


def older_role(
    app: Sphinx, env: Any, node: Any, words: nodes.Element
) -> nodes.reference | None:
    """Resolve `{term}`, `{ref}` or `{numref}` in a chapter copied from the first release."""
    name = nodes.make_id(node["reftarget"])
    pages = sorted(
        env.found_docs,
        key=lambda page: page.endswith("glossary") != (node["reftype"] == "term"),
    )
    page = next((page for page in pages if name in anchors(app, page)), None)
    if page is None:
        return None
    if not node.get("refexplicit") and (number := _number(app, page, name)):
        words = nodes.inline("", tr("Exercise {number}", number=number))
    address = app.builder.get_relative_uri(node["refdoc"], page)
    return nodes.reference("", "", words, refuri=f"{address}#{name}", internal=True)
