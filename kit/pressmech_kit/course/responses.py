"""The table in which the teacher types the students' answers: written, extended, read."""

import csv
import io
import re
import zipfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from pressmech.errors import DesignError, at, refusal
from pressmech.text import Message
from pressmech_kit.course import cells, roster, tables
from pressmech_kit.course.key import Entry, Key

__all__: list[str] = []

FILES = ("responses.csv", "responses.xlsx")
_VARIANT = re.compile(
    r"(?i)(№|no\.?|номер)? ?(variant|вар[іиi]ант[ау]?)( ?(№|no\.?|number))?"
)
_QUESTION = re.compile(r"(?i)(?:q|question|питання|запитання)? ?([0-9]{1,2})\.?")


class Row(NamedTuple):
    """A student's row. `entry` is None if it cannot be marked, and `doubts` say why.

    `answers` maps a question's key to its number, or to None if the cell was not read.
    A blank is left out.
    """

    variant: int | None
    name: str
    entry: Entry | None
    answers: dict[str, float | None]
    doubts: list[str]


class _Layout(NamedTuple):
    """Where things are in a table. Columns count from 0."""

    table: tables.Table
    header: list[str]
    body: roster.Rows
    variant: int
    names: list[int]
    answers: dict[str, int]
    has_commas: bool

    def name(self, row: list[str]) -> str:
        return " ".join(filter(None, (_cell(row, n) for n in self.names)))


def forms(key: Key, folder: Path) -> tuple[dict[str, bytes], list[str]]:
    """The tables to write, and notes. One that exists only gains rows and names."""
    head, blank = ["variant", "name", *key.columns], [""] * len(key.columns)
    numbered = ["variant", "name", *key.headings]
    people = [(n, entry.name) for n, entry in enumerate(key.entries, 1)]
    files, notes = {}, list[str]()
    for name in FILES:
        if (folder / name).exists():
            try:
                if content := _extended(folder / name, key):
                    files[name] = content
            except DesignError as error:
                notes.append(
                    Message(
                        "responses-kept",
                        "{path} was left as it is, so add any new student to it yourself. The reason: {reason}",
                        path=str(folder / name),
                        reason=str(error),
                    )
                )
        elif name.endswith(".csv"):
            files[name] = tables.csv_bytes(
                [head, *([n, tables.as_text(x), *blank] for n, x in people)]
            )
        else:
            files[name] = tables.workbook(
                {"responses": [numbered, *([n, x, *blank] for n, x in people)]}
            )
    return files, notes


def read(path: Path, key: Key) -> tuple[list[Row], list[str]]:
    """Each student's row, and notes on the file as a whole."""
    with at(str(path)):
        layout = _layout(path, key)
    numbers = [_variant(_cell(row, layout.variant)) for _, row in layout.body]
    repeated = {variant for variant, count in Counter(numbers).items() if count > 1}
    rows = []
    for variant, (number, row) in zip(numbers, layout.body, strict=True):
        rows.append(_row(key, layout, number, row, variant))
        if variant in repeated and rows[-1].entry:
            rows[-1].doubts.append(
                Message(
                    "responses-repeated",
                    "Row {row}: variant {variant} is in another row too. Each row was marked.",
                    row=number,
                    variant=variant,
                )
            )
    notes = list(layout.table.notes)
    if missing := sorted(set(range(1, len(key.entries) + 1)) - set(numbers)):
        notes.append(
            Message(
                "responses-missing",
                "These variants have no row: {variants}.",
                variants=", ".join(map(str, missing)),
            )
        )
    if not any(row.answers or row.doubts for row in rows):
        notes.append(
            Message(
                "responses-blank",
                "{path} holds no answer. Check that this is the file that you filled in and saved.",
                path=path.name,
            )
        )
    return rows, notes


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _variant(text: str) -> int | None:
    match = re.fullmatch(
        r"(?i)'?(?:variant|варіант|№)?[ -]?([0-9]{1,9})(?:[.,]0*)?", text
    )
    return int(match[1]) if match else None


def _layout(path: Path, key: Key) -> _Layout:
    found = []
    for table in map(_unfolded, tables.read(path)):
        rows = table.filled()
        starts = (
            n for n, (_, row) in enumerate(rows) if any(map(_VARIANT.fullmatch, row))
        )
        if (start := next(starts, None)) is not None:
            found.append((table, rows[start][1], rows[start + 1 :]))
    if not found:
        raise refusal(
            "responses-no-header",
            "no column has the heading variant. Start from the set's responses.xlsx, or use these headings: {columns}.",
            columns=", ".join(["variant", "name", *key.columns]),
        )
    if len(found) > 1:
        raise refusal(
            "responses-many-sheets",
            "the sheets {sheets} all have a column of variants. Save this class's sheet as a file of its own.",
            sheets=", ".join(table.sheet for table, _, _ in found),
        )
    table, header, body = found[0]
    meanings = [_meaning(cell, key.columns) for cell in header]
    for name in ("variant", *key.columns):
        if name not in meanings:
            raise refusal(
                "responses-no-column",
                "there is no column {name}. Check that the file belongs to this set, which has: {columns}.",
                name=name,
                columns=", ".join(key.columns),
            )
        if meanings.count(name) > 1:
            raise refusal(
                "responses-twin-columns",
                "two columns have the heading {name}. Keep one of them.",
                name=name,
            )
    body = [(number, row) for number, row in body if row != header]
    answers = {name: meanings.index(name) for name in key.columns}
    typed = " ".join(_cell(row, n) for _, row in body for n in answers.values())
    names, commas = roster.name_columns(header), bool(re.search(r"\d,\d", typed))
    return _Layout(
        table, header, body, meanings.index("variant"), names, answers, commas
    )


def _unfolded(table: tables.Table) -> tables.Table:
    """Excel with Ukrainian settings opens a comma-separated file as one column."""
    rows = [row for _, row in table.filled()]
    if not any(row[0].startswith("variant,name,") for row in rows):
        return table
    if any(cell for row in rows for cell in row[1:]):
        raise refusal(
            "responses-one-column",
            "all the headings are in one cell, so the answers beside it have none. Copy the answers into the set's responses.xlsx.",
        )
    split = [next(csv.reader(row[:1]), []) for row in table.rows]
    return table._replace(rows=split, delimiter=",")


def _meaning(heading: str, columns: list[str]) -> str:
    if (match := _QUESTION.fullmatch(heading)) and 1 <= int(match[1]) <= len(columns):
        return columns[int(match[1]) - 1]
    return (
        "variant"
        if _VARIANT.fullmatch(heading)
        else re.sub("[ -]", "_", re.sub(r"^[0-9]+\. ", "", heading.lower()))
    )


def _row(
    key: Key, layout: _Layout, number: int, row: list[str], variant: int | None
) -> Row:
    name = layout.name(row)
    if variant is None or not 1 <= variant <= len(key.entries):
        doubt = Message(
            "responses-unknown-variant",
            "Row {row} was not marked: its variant is “{text}”, and the set has 1 to {count}.",
            row=number,
            text=_cell(row, layout.variant)[:30],
            count=len(key.entries),
        )
        return Row(variant, name, None, {}, [doubt])
    if _is_shifted(layout, row):
        doubt = Message(
            "responses-long-row",
            "Row {row} was not marked: it has more cells than the header. A decimal comma may have split a number. Put such a number in quotation marks.",
            row=number,
        )
        return Row(variant, name, None, {}, [doubt])
    entry = key.entries[variant - 1]
    found = Row(variant, name or entry.name, entry, {}, [])
    if name and entry.name and not roster.is_same(name, entry.name):
        found.doubts.append(
            Message(
                "responses-other-name",
                "Row {row}: variant {variant} was written for {written}, not {name}. Check the variant.",
                row=number,
                variant=variant,
                written=entry.name,
                name=name,
            )
        )
    for step in entry.steps:
        column = layout.answers[step.key]
        try:
            readings = cells.readings(_cell(row, column), step.unit)
            # Where all numbers have points, 1.500 for 1500 is a slip of the unit.
            doubtful = len(readings) > 1 and layout.has_commas
            if doubtful and abs(readings[1] - step.value) <= step.tolerance:
                raise refusal(
                    "cell-thousands",
                    "Look at the student's working. If the comma or point is a decimal sign, add a 0 after the last digit. If it marks thousands, delete it.",
                )
            if readings:
                found.answers[step.key] = readings[0]
        except DesignError as error:
            found.answers[step.key] = None
            found.doubts.append(
                Message(
                    "responses-unread",
                    "Row {row}, column {column} ({key}): cannot read “{text}”. {reason}",
                    row=number,
                    column=tables.letter(column),
                    key=step.key,
                    text=_cell(row, column)[:30],
                    reason=error.args[0],
                )
            )
    return found


def _is_shifted(layout: _Layout, row: list[str]) -> bool:
    """Whether a comma outside quotation marks may have moved cells to other columns."""
    if layout.table.delimiter != "," or len(row) <= len(layout.header):
        return False
    answers = ",".join(row[min(layout.answers.values()) :])
    return any(row[len(layout.header) :]) or bool(
        re.search(r"(^|,)\D?\d+,\d+(,|$)", answers)
    )


def _extended(path: Path, key: Key) -> bytes | None:
    """The file with a row for every variant, or None if it lacks nothing."""
    layout = _layout(path, key)
    rows = {_variant(_cell(row, layout.variant)): (n, row) for n, row in layout.body}
    last = layout.table.filled()[-1][0]
    changes: dict[int, dict[int, object]] = {}
    for variant, entry in enumerate(key.entries, 1):
        name: dict[int, object] = dict.fromkeys(layout.names[:1], entry.name)
        if variant not in rows:
            last += 1
            blank: dict[int, object] = dict.fromkeys(range(len(layout.header)), "")
            changes[last] = blank | {layout.variant: variant} | name
        elif entry.name and len(layout.names) == 1:
            number, typed = rows[variant][0], layout.name(rows[variant][1])
            if not typed or (
                typed != entry.name and roster.is_alike(typed, entry.name)
            ):
                changes[number] = name
    if not changes:
        return None
    if layout.table.sheet and layout.table.delimiter:
        raise refusal("responses-folded-workbook", "all its columns are in one.")
    return (
        _changed_text(layout.table, changes)
        if layout.table.delimiter
        else _changed_workbook(path, layout.table, changes)
    )


def _changed_text(table: tables.Table, changes: dict[int, dict[int, object]]) -> bytes:
    rows = table.rows + [[] for _ in range(max(changes) - len(table.rows))]
    for number, values in changes.items():
        row = rows[number - 1]
        row += [""] * (max(values) + 1 - len(row))
        for column, value in values.items():
            row[column] = tables.as_text(str(value))
    return tables.csv_bytes(rows, table.delimiter)


def _changed_workbook(
    path: Path, table: tables.Table, changes: dict[int, dict[int, object]]
) -> bytes:
    from openpyxl import load_workbook

    content = io.BytesIO(path.read_bytes())
    with zipfile.ZipFile(content) as archive:
        # openpyxl would drop drawings, and the stored values of formulas.
        for part in archive.namelist():
            if re.search("/(drawing|chart|pivot)[^/]*[.]xml$", part) or (
                "worksheets/" in part
                and re.search(rb"<(\w+:)?f[ >]", archive.read(part))
            ):
                raise refusal(
                    "responses-rich-workbook",
                    "it has formulas or drawings, which a change could damage.",
                )
    book = load_workbook(content, rich_text=True)
    if any(
        merged.max_row >= min(changes)
        for merged in book[table.sheet].merged_cells.ranges
    ):
        raise refusal("responses-merged-cells", "it has merged cells below its header.")
    for number, values in changes.items():
        tables.put(book[table.sheet], number, values)
    return tables.saved(book)
