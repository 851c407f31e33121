"""Run notebooks and store their outputs: `python -m pressmech_kit.page.refresh FILE...`."""

import hashlib
import re
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from pressmech.errors import DesignError
from pressmech_kit.page.kernel import execute

__all__: list[str] = []

FOLDED = {"hide-input", "text", "solution"}
_NAME = re.compile(r'\A<a id="([\w-]+)"|\bshow\((?s:.*?)\bname="([\w-]+)"')


def tidy(notebook: NotebookNode) -> None:
    """Fold the cells that their tags fold, and give every cell its id.

    A cell with an anchor takes it as its id, which is what JupyterLab's links find.
    """
    taken: set[str] = set()
    for cell in notebook.cells:
        named = _NAME.search(cell.source)
        name = named and (named[1] or named[2])
        while not name or name in taken:
            name = hashlib.sha256(f"{name}{cell.source}".encode()).hexdigest()[:8]
        taken.add(name)
        cell.id = name
        if FOLDED & set(cell.metadata.get("tags", ())):
            # The first is for JupyterLab and VS Code, the second for nbconvert.
            cell.metadata.jupyter = {"source_hidden": True}
            cell.metadata.transient = {"remove_source": True}
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.nbformat_minor = 5


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    execute(notebook, path, PRESSMECH_LANG="en")
    tidy(notebook)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(f"Running {name}", flush=True)
        try:
            refresh(Path(name))
        except DesignError as error:
            sys.exit(f"{error}\n\n{name} was left as it was.")
