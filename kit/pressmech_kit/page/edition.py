"""A notebook in the reader's language, and the same notebook as Sphinx needs it."""

import re

import nbformat
from nbformat import NotebookNode

from pressmech.text import language, tr

__all__: list[str] = []

ANCHOR = re.compile(r'<a id="([\w-]+)"></a>')
_LINK = re.compile(
    r'\]\((?=[\w#])([\w-]*)(?:\.ipynb)?(?:(#)(?:cell-id=)?([\w-]+))?( "[^"]*")?\)'
)
_FILE_LINK = re.compile(r"\[([^\]]*)\]\(\.\./[^)]*\)")
_LEAD = re.compile(r"\s*\*\*(.+?)\*\*[ \t]*(?:\(([^()\n]*)\))?\s*(.*)", re.DOTALL)
_BOXES = ("tip", "note", "warning")


def translate(notebook: NotebookNode) -> None:
    """Translate the Markdown cells, and have the kernel speak the same language."""
    if language() == "en":
        return
    code = [n for n, cell in enumerate(notebook.cells) if cell.cell_type == "code"]
    # A chapter of the first release has no translation, and may assert English wording.
    is_older = code and not any(
        "pressmech_kit" in notebook.cells[n].source for n in code
    )
    for cell in [] if is_older else notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = tr(cell.source)
    if code:
        spoken, tag = (
            ("en", "remove-cell") if is_older else (language(), "notebook-only")
        )
        setting = nbformat.v4.new_code_cell(
            f'import os\n\nos.environ["PRESSMECH_LANG"] = "{spoken}"',
            id="language",
            metadata={"tags": [tag], "jupyter": {"source_hidden": True}},
        )
        notebook.cells.insert(code[0], setting)
        notebook.nbformat_minor = max(notebook.nbformat_minor, 5)


def runs_in_sphinx(notebook: NotebookNode) -> bool:
    """Whether its prose has `{eval}` roles, as the first release's chapters have."""
    return any(
        "{eval}`" in c.source for c in notebook.cells if c.cell_type == "markdown"
    )


def links(text: str) -> str:
    """Mark the links between notebooks, which the build then points at the pages."""
    return _LINK.sub(r"](book:\1\2\3\4)", _FILE_LINK.sub(r"\1", text))


def for_sphinx(notebook: NotebookNode) -> None:
    """Turn tagged cells into directives, and drop what only a notebook needs."""
    dropped = {"notebook-only", "work"}
    notebook.cells = [
        cell
        for cell in notebook.cells
        if not dropped & set(cell.metadata.get("tags", ()))
    ]
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "markdown":
            cell.source = _directive(links(cell.source), tags)
        elif {"text", "solution"} & set(tags):
            tags.append("remove-input")
        cell.metadata.pop("transient", None)


def _directive(text: str, tags: list[str]) -> str:
    if "live-here" in tags:
        return f":::{{note}}\n:class: live-here\n\n{text}\n:::"
    kind = next((tag for tag in tags if tag in ("exercise", *_BOXES)), None)
    anchor = found[0] if (found := ANCHOR.match(text)) else ""
    if kind is None or not (lead := _LEAD.match(text.removeprefix(anchor))):
        return text
    title, body = lead[1].rstrip("."), lead[3]
    if kind == "exercise":
        # The build numbers it, and the word before the colon moves into the number.
        title = f'{title.partition(": ")[2] or title} <span class="exercise-kind">{lead[2] or ""}</span>'
    return f"{anchor}\n\n::::{{admonition}} {title}\n:class: {kind}\n\n{body}\n::::"
