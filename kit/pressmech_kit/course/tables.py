"""Read a table as any spreadsheet saves it, and write one that any spreadsheet opens."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from pressmech._entries import decode, encoding
from pressmech.errors import DesignError, refusal
from pressmech.text import Message
from pressmech_kit.typeset import plain

__all__: list[str] = []

MOST_MB, MOST_UNPACKED_MB, MOST_ROWS, MOST_COLUMNS = 2, 10, 5000, 100
_FORMULA = ("=", "+", "-", "@")  # a spreadsheet runs a CSV cell that starts so


class Table(NamedTuple):
    """A sheet's cells as typed. `rows[0]` is row 1. A workbook has no `delimiter`."""

    rows: list[list[str]]
    sheet: str = ""
    delimiter: str = ""
    notes: tuple[str, ...] = ()

    def filled(self) -> list[tuple[int, list[str]]]:
        """The rows that are not empty, with their numbers, and with tidy cells."""
        rows = ([_tidy(cell) for cell in row] for row in self.rows)
        return [(number, row) for number, row in enumerate(rows, 1) if any(row)]


def read(path: Path) -> list[Table]:
    """The file's tables: one for CSV, and one for each visible sheet of a workbook."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_MB * 2**20 + 1)
    except OSError as error:
        raise refusal(
            "table-unopened",
            "cannot read this file: {reason}.",
            reason=error.strerror or str(error),
        ) from None
    if len(content) > MOST_MB * 2**20:
        raise refusal(
            "table-too-large",
            "the file is larger than {most} MB. Copy the table alone into a new file.",
            most=MOST_MB,
        )
    is_workbook = content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0"))
    tables = _workbook(content) if is_workbook else [_text(content)]
    if not (tables := [table for table in tables if table.filled()]):
        raise refusal("table-empty", "the file has no filled cell.")
    return tables


def letter(column: int) -> str:
    """A column's name in a spreadsheet. The first is number 0."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def as_text(name: str) -> str:
    """A name for a CSV cell, which a spreadsheet will not take for a formula."""
    return f"'{name}" if name.startswith(_FORMULA) else name


def csv_bytes(rows: Iterable[Iterable[object]], delimiter: str = ",") -> bytes:
    """With the byte-order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def workbook(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """A workbook whose sheets have a header in their first row."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows, 1):
            put(sheet, number, dict(enumerate(row)))
        for column, cells in enumerate(zip(*rows, strict=True)):
            width = min(max(len(str(cell)) for cell in cells), 60) + 3
            sheet.column_dimensions[letter(column)].width = max(
                width, 24 * (cells[0] == "name")
            )
            sheet.cell(1, column + 1).font = Font(bold=True)
        sheet.freeze_panes = "C2"
    return saved(book)


def put(sheet: Any, row: int, values: Mapping[int, object]) -> None:
    """Set cells of a row. Text stays text, so that Excel makes no date of a typed 1.5."""
    for column, value in values.items():
        cell = sheet.cell(row, column + 1, None if value == "" else value)
        if isinstance(value, str):
            cell.data_type, cell.number_format = "s", "@"


def saved(book: Any) -> bytes:
    """The workbook's file, with no date in it that depends on the day."""
    from openpyxl.writer.excel import ExcelWriter

    book.properties.created = book.properties.modified = datetime(1980, 1, 1)
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as old, zipfile.ZipFile(undated, "w") as new:
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()


def _tidy(cell: str) -> str:
    text = plain(re.sub("[\u00ad\u200b\u200e\u200f\u2060\ufeff]", "", cell))
    return text[1:] if text[:1] == "'" and text[1:].startswith(_FORMULA) else text


def _check_size(row: int, columns: int) -> None:
    if row > MOST_ROWS or columns > MOST_COLUMNS:
        raise refusal(
            "table-too-long",
            "the table has more than {rows} rows or {columns} columns. Copy the class's part into a new file.",
            rows=MOST_ROWS,
            columns=MOST_COLUMNS,
        )


def _text(content: bytes) -> Table:
    text, code = decode(content) + "\n", encoding(content)
    stated = re.match(r'"?sep=([,;\t|])"?[,;\t]*\n', text, re.IGNORECASE)
    text = text[stated.end() :] if stated else text
    _check_size(text.rstrip(",;\t\n ").count("\n"), 0)
    # Decimal commas can split as many rows as the delimiter does, so the comma is last.
    splits = {sign: _split(text, sign) for sign in (stated[1] if stated else "\t;|,")}
    sign = max(splits, key=lambda sign: _evenness(splits[sign]))
    rows = splits[sign]
    for number, row in enumerate(rows, 1):
        _check_size(0, max((n for n, cell in enumerate(row, 1) if cell), default=0))
        if any(cell.endswith("\n") for cell in row) and text.count('"') % 2:
            raise refusal(
                "table-open-quote",
                "row {row}: a quotation mark opens and does not close. Delete it.",
                row=number,
            )
    guess = Message(
        "table-code-page",
        "The file does not state its encoding, and was read as Windows-1252. Check the names.",
    )
    return Table(rows, "", sign, (guess,) if code == "cp1252" else ())


def _split(text: str, sign: str) -> list[list[str]]:
    try:
        return list(
            csv.reader(io.StringIO(text), delimiter=sign, skipinitialspace=sign != "\t")
        )
    except csv.Error:
        raise refusal(
            "table-not-csv", "this is not a table. Save it as .xlsx or as CSV."
        ) from None


def _evenness(rows: list[list[str]]) -> tuple[int, int]:
    """How many rows a delimiter splits; then how many it leaves with no stray quote."""
    split = Counter(len(row) > 1 for row in rows)[True]
    return split, sum(not any(cell.endswith('"') for cell in row) for row in rows)


def _workbook(content: bytes) -> list[Table]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > MOST_UNPACKED_MB * 2**20:
            raise refusal(
                "table-unpacks-too-large",
                "the workbook unpacks to more than {most} MB. Copy the table alone into a new file.",
                most=MOST_UNPACKED_MB,
            )
        typed = _cells(content, data_only=False)
        has_formula = any(
            cell[:1] == "=" for rows in typed.values() for row in rows for cell in row
        )
        stored = _cells(content, data_only=True) if has_formula else typed
    except DesignError:
        raise
    except Exception:  # openpyxl raises whatever its XML and zip readers do
        raise refusal(
            "table-not-xlsx",
            "this workbook cannot be read. Save it as .xlsx with no password, or as CSV.",
        ) from None
    # A formula that no spreadsheet has worked out stays a formula, and is not a blank.
    for title, rows in stored.items():
        for row, formulas in zip(rows, typed[title], strict=True):
            row[:] = [
                formula if cell == _NO_VALUE else cell
                for cell, formula in zip(row, formulas, strict=True)
            ]
    return [
        Table([[x.replace(_NO_VALUE, "") for x in row] for row in rows], title)
        for title, rows in stored.items()
    ]


_NO_VALUE = "\0"


def _cells(content: bytes, *, data_only: bool) -> dict[str, list[list[str]]]:
    from openpyxl import load_workbook

    found: dict[str, list[list[str]]] = {}
    with warnings.catch_warnings():
        warnings.simplefilter(
            "ignore"
        )  # about styles and extensions, which do not matter
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        for sheet in (x for x in book.worksheets if x.sheet_state == "visible"):
            sheet.reset_dimensions()  # some programs state them wrongly
            rows = found[sheet.title] = []
            for number, row in enumerate(sheet.iter_rows(), 1):
                used = [n for n, cell in enumerate(row, 1) if cell.value is not None]
                if used:
                    _check_size(number, used[-1])
                if number <= MOST_ROWS:
                    rows.append([_shown(cell) for cell in row[:MOST_COLUMNS]])
    return found


def _shown(cell: Any) -> str:
    if cell.value is None:
        return (
            "" if cell.data_type == "str" else _NO_VALUE
        )  # "str": a formula that gives ""
    return str(cell.value).removesuffix(" 00:00:00")
