"""The book's Sphinx extension. `_config.yml` names this module."""

from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from myst_nb.core.execute.inline import ModifiedNotebookClient
from sphinx import addnodes
from sphinx.application import Sphinx

from pressmech.text import phrase, tr
from pressmech_kit import site
from pressmech_kit.page import edition, references
from pressmech_kit.page.kernel import kernel_manager

__all__: list[str] = []

# The words of _config.yml and _toc.yml, for the catalogue.
_WORDS = (
    phrase("Mechanisms of Printing Machines"),
    phrase("the pressmech project"),
    phrase("Show the code"),
    phrase("Hide the code"),
    phrase("The five papers"),
    phrase("From motion to parts"),
    phrase("Using the book"),
    phrase("Reference"),
)


def notebook_of(app: Sphinx, page: str) -> nbformat.NotebookNode | None:
    """A page as the build has run it, in this edition's language."""
    path = Path(app.config.pressmech_notebooks, f"{page}.ipynb")
    found = app.config.pressmech_notebooks and path.is_file()
    return nbformat.read(path, as_version=4) if found else None


def _configure(app: Sphinx, config: Any) -> None:
    config.myst_url_schemes = [*config.myst_url_schemes, "book"]
    for name in ("html_title", "author", "nb_code_prompt_show", "nb_code_prompt_hide"):
        config[name] = tr(config[name])


def _read(app: Sphinx, docname: str, source: list[str]) -> None:
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    run = notebook_of(app, docname)
    notebook = run or nbformat.reads(source[0], as_version=4)
    if run and not edition.runs_in_sphinx(run):
        notebook.metadata.mystnb = {"execution_mode": "off"}
    edition.for_sphinx(notebook)
    # A chapter copied from the first release cites references.bib.
    others = (Path(app.env.doc2path(page)) for page in app.env.found_docs)
    if docname.endswith("references") and any(
        b"{cite" in p.read_bytes() for p in others
    ):
        notebook.cells.append(nbformat.v4.new_markdown_cell("```{bibliography}\n```"))
    source[0] = nbformat.writes(notebook)


def _lift_live_figure(app: Sphinx, doctree: nodes.document) -> None:
    """Move the output of the cell tagged `live-first` up to the `live-here` note.

    A reader should move the mechanism before deriving it, but the figure is made from
    the derivation. In a notebook the note stays, and links down the page.
    """

    def having(name: str, root: nodes.Element) -> list[nodes.Element]:
        return [node for node in root.findall(nodes.Element) if name in node["classes"]]

    notes, cells = having("live-here", doctree), having("tag_live-first", doctree)
    for note, cell in zip(notes, cells, strict=False):
        outputs = having("cell_output", cell)
        for output in outputs:
            output.parent.remove(output)
        ids = ["moving-figure"] if note is notes[0] else []
        note.replace_self(nodes.container("", *outputs, classes=["cell"], ids=ids))


def _translate_parts(app: Sphinx, doctree: nodes.document) -> None:
    for toctree in doctree.findall(addnodes.toctree):
        toctree["caption"] = toctree["caption"] and tr(toctree["caption"])


def _offer_notebooks(app: Sphinx, error: Exception | None) -> None:
    """The download is the notebook as it was run, and not Sphinx's copy of the source."""
    for page in app.env.found_docs if error is None else ():
        if notebook := notebook_of(app, page):
            for output in (
                x for cell in notebook.cells for x in cell.get("outputs", ())
            ):
                output.get("metadata", {}).get("pressmech", {}).pop("svg", None)
            nbformat.write(notebook, Path(app.outdir, "_sources", f"{page}.ipynb"))


def setup(app: Sphinx) -> dict[str, Any]:
    ModifiedNotebookClient.create_kernel_manager = kernel_manager
    app.add_config_value("pressmech_notebooks", "", "env")
    app.add_config_value("pressmech_languages", ["en"], "html")
    app.connect("config-inited", _configure, priority=100)
    app.connect("source-read", _read)
    for step in (_lift_live_figure, references.set_ids, _translate_parts):
        app.connect("doctree-read", step, priority=100)
    app.connect("doctree-resolved", references.resolve)
    app.connect("missing-reference", references.older_role)
    app.connect("build-finished", _offer_notebooks, priority=100)
    site.setup(app)
    return {"parallel_read_safe": True}
