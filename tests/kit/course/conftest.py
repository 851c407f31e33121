import csv
import io
from functools import cache

import pytest

from pressmech import load
from pressmech.files import EXAMPLES
from pressmech_kit.cli import main
from pressmech_kit.course import assignments, sheets


@pytest.fixture(scope="session")
def drawn():
    """A class of thirty, drawn once."""

    @cache
    def draw(kind, seed=7):
        if kind == "project":
            return assignments.variants(load("trimmer"), 30, seed, project=True)
        return assignments.variants(load(EXAMPLES[kind]), 30, seed)

    return draw


@pytest.fixture
def no_drawing(monkeypatch):
    monkeypatch.setattr(sheets, "pictures", lambda machine: ("c3Zn", "cG5n"))
    blank = {"name": "scheme", "alt": "", "src": ""}
    monkeypatch.setattr(sheets.sheet, "figure", lambda *_, **__: blank)


@pytest.fixture
def run():
    return lambda *words: main([str(word) for word in words])


@pytest.fixture
def contents():
    def read(folder):
        files = (path for path in folder.rglob("*") if path.is_file())
        return {x.relative_to(folder).as_posix(): x.read_bytes() for x in files}

    return read


@pytest.fixture
def save(tmp_path):
    """Save rows as a spreadsheet would: `form` is "xlsx", or a delimiter and an encoding."""

    def write(rows, form=(",", "utf-8"), name="table"):
        if form == "xlsx":
            from openpyxl import Workbook

            book, path = Workbook(), tmp_path / f"{name}.xlsx"
            for row in rows:
                book.active.append([None if cell == "" else cell for cell in row])
            book.save(path)
            return path
        text, path = io.StringIO(), tmp_path / f"{name}.csv"
        csv.writer(text, delimiter=form[0]).writerows(rows)
        path.write_bytes(text.getvalue().encode(form[1]))
        return path

    return write


@pytest.fixture(
    params=[
        "xlsx",
        (",", "utf-8"),
        (",", "utf-8-sig"),
        (";", "cp1251"),
        (";", "utf-8-sig"),
        ("\t", "utf-16"),
        ("\t", "utf-16-le"),
    ],
    ids=str,
)
def form(request):
    return request.param
