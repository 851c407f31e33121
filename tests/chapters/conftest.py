from functools import cache
from pathlib import Path

import nbformat
import pytest

CHAPTERS = Path(__file__).parents[2] / "chapters"


@cache
def _notebook(page):
    return nbformat.read(CHAPTERS / f"{page}.ipynb", as_version=4)


def _texts(page):
    """All that a reader sees as Markdown: the prose and the stored outputs."""
    for cell in _notebook(page).cells:
        if cell.cell_type == "markdown":
            yield cell.source
        for output in cell.get("outputs", []):
            yield output.get("data", {}).get("text/markdown", "")


@pytest.fixture
def notebook():
    return _notebook


@pytest.fixture
def text():
    return lambda page: "\n\n".join(_texts(page))


@pytest.fixture(params=sorted(path.stem for path in CHAPTERS.glob("[!.]*.ipynb")))
def page(request):
    return request.param
