"""How the built book renders a notebook's outputs. `_config.yml` names this module."""

import re
from typing import Any

from docutils import nodes
from myst_nb.core.execute.inline import ModifiedNotebookClient
from myst_nb.core.render import MimeData, NbElementRenderer
from sphinx.application import Sphinx

from pressmech.page.kernel import kernel_manager

__all__: list[str] = []

# These keep no state while HTML pages are read, but do not declare it.
_SAFE_BUT_SILENT = {
    "sphinx-mathjax-offline",
    "sphinx_jupyterbook_latex",
    "sphinx_multitoc_numbering",
}


class Renderer(NbElementRenderer):  # type: ignore[misc]
    """Gives `show`'s pictures a caption and alt text, and sets computed numbers as prose."""

    def render_image(self, data: MimeData) -> list[nodes.Element]:
        (image,) = super().render_image(data)
        words = data.output_metadata.get("pressmech")
        if not words:
            return [image]
        image["alt"] = words["alt"]
        caption = MimeData("text/markdown", words["caption"], line=data.line)
        return [
            nodes.figure(
                "", image, nodes.caption("", "", *self.render_markdown_inline(caption))
            )
        ]

    def render_markdown(self, data: MimeData) -> list[nodes.Element]:
        if data.output_metadata.get("pressmech", {}).get("lab_only"):
            return [nodes.comment()]
        return super().render_markdown(data)

    def render_text_plain_inline(self, data: MimeData) -> list[nodes.Element]:
        text = data.string
        if text[:1] in "'\"" and text[-1:] == text[:1]:
            text = text[1:-1]
        return [nodes.inline("", "−" + text[1:] if text[:1] == "-" else text)]


def _lift_live_figure(app: Sphinx, doctree: nodes.document) -> None:
    """Move the output of the cell tagged `live-first` up to the `live-here` note.

    A reader should move the mechanism before deriving it, but the figure is made from
    the derivation. In JupyterLab the note stays, and points down the page.
    """

    def having(name: str, root: nodes.Element) -> list[nodes.Element]:
        return [node for node in root.findall(nodes.Element) if name in node["classes"]]

    notes, cells = having("live-here", doctree), having("tag_live-first", doctree)
    for note, cell in zip(notes, cells, strict=True):
        outputs = having("cell_output", cell)
        for output in outputs:
            output.parent.remove(output)
        anchor = nodes.make_id(f"{app.env.docname} moving figure")
        note.replace_self(nodes.container("", *outputs, classes=["cell"], ids=[anchor]))
        for exercise in having("exercise", doctree):
            _link(exercise, "moving figure", anchor)


def _link(root: nodes.Element, words: str, anchor: str) -> None:
    for text in list(root.findall(nodes.Text)):
        before, found, after = text.astext().partition(words)
        if found:
            link = nodes.reference("", words, refid=anchor, internal=True)
            text.parent.replace(text, [nodes.Text(before), link, nodes.Text(after)])


def _style_exercise_titles(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Set `(Title (kind, difficulty))` as a title with a tag, free of nested brackets."""
    for title in doctree.findall(nodes.title):
        if "exercise" not in title.parent["classes"] or title[0].astext() != " (":
            continue
        *words, last = title.children[1:-1]
        if parts := re.fullmatch(r"(.*)\(([^()]+)\)", last.astext(), re.DOTALL):
            tag = nodes.inline("", parts[2], classes=["exercise-kind"])
            title[:] = [nodes.Text(" · "), *words, nodes.Text(parts[1]), tag]


def _allow_parallel_reading(app: Sphinx, *_: Any) -> None:
    """Run pages side by side if that is safe, and otherwise in turn, with no warning."""
    for name, extension in app.extensions.items():
        if name in _SAFE_BUT_SILENT:
            extension.parallel_read_safe = True
        elif not extension.parallel_read_safe:
            app.parallel = 0


def _announce(app: Sphinx, docname: str, source: list[str]) -> None:
    """Sphinx holds back a worker's log until all of that worker's pages are done."""
    if app.parallel > 1:
        print(f"Running {docname}", flush=True)


def setup(app: Sphinx) -> dict[str, Any]:
    ModifiedNotebookClient.create_kernel_manager = kernel_manager
    app.connect("env-before-read-docs", _allow_parallel_reading)
    app.connect("source-read", _announce)
    app.connect("doctree-read", _lift_live_figure, priority=100)
    app.connect("doctree-resolved", _style_exercise_titles)
    return {"parallel_read_safe": True}
