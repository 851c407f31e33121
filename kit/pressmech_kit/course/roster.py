"""Find the students' names in a class list, as a teacher has it."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from pathlib import Path

from pressmech.errors import at, refusal
from pressmech.text import Message
from pressmech_kit.course import tables

__all__: list[str] = []

Rows = list[tuple[int, list[str]]]
_LONGEST_NAME = 150
# A header's cell, in lower case and with only its letters. The first match decides.
_WHO = "(students?|pupils?|learners?|студент(а|и|ів|ки|ка)?|здобувач(а|і|ів)?(вищої)?(освіти)?|уч(ень|ня|ні))"
_LAST = "(surnames?|lastnames?|familynames?|прізвище|прізвища|фамилия)"
_FIRST = "(firstnames?|givennames?|forenames?|імя|имя|initials|ініціали)"
_MIDDLE = "(middlenames?|patronymic|побатькові|отчество)"
_PARTS = f"({_LAST}|{_FIRST}|{_MIDDLE}|names?|first|last)"
_ROLES = {
    role: re.compile(f"{_WHO}?({pattern})((of|ofthe)?{_WHO})?")
    for role, pattern in {
        "last": _LAST,
        "first": _FIRST,
        "middle": _MIDDLE,
        "name": "names?",
        "whole": f"{_WHO}|fullnames?|повнеімя|піб|піп|фио|{_PARTS}((and|та|і|й)?{_PARTS})+",
    }.items()
}
_NUMBERING = re.compile(r"^\d{1,4}\s?[.)]\s*(?=[^\W\d])|^\d{1,4} (?=[^\W\d]\S* \S)")
_TITLE = re.compile(
    r"(?i)^#|:|^\w{1,5}-\d+\w?$|\b(list|roster|group|class|course|semester|report|students|exported|generated|список|груп[аи]|курсу?|семестр|відомість|журнал|кафедра|факультет|університет|студентів)\b"
)
_PART = re.compile(r"(?i)(\w+ )?((sub)?group|(під)?група)\b")
_FOOT = re.compile(
    r"(?i)^#|^(total|sum|signature|teacher|lecturer|end of|exported|generated|source|notes?|всього|усього|разом|підпис|викладач|староста|декан|примітка)\b"
)


def read(path: Path) -> tuple[list[str], list[str]]:
    """The names in their order, and what the teacher should know about the reading."""
    with at(str(path)):
        found = tables.read(path)
        headed = [table for table in found if _header(table.filled()) is not None]
        if len(headed or found) > 1:
            raise refusal(
                "roster-many-sheets",
                "the workbook has several lists, on the sheets {sheets}. Save this class's sheet as a file of its own.",
                sheets=", ".join(table.sheet for table in headed or found),
            )
        (table,) = headed or found
        rows, notes = table.filled(), list(table.notes)
        start = _header(rows)
        body, columns, skipped = (
            _unheaded(rows) if start is None else _headed(rows, start, table.delimiter)
        )
        names, others = _names(body, columns)
    notes += [
        Message(
            "roster-skipped",
            "Row {row} was not taken as a name: {text}",
            row=number,
            text=" ".join(filter(None, row))[:60],
        )
        for number, row in [*skipped, *others]
    ]
    notes.append(
        Message(
            "roster-read",
            "Names in the roster: {count}. The first is {first}, and the last is {last}.",
            count=len(names),
            first=names[0],
            last=names[-1],
        )
    )
    return names, notes


_TYPED = str.maketrans("iґ", "іг")  # many keyboards lack і and ґ


def spelling(name: str) -> str:
    """A name without the differences of case, keyboard, punctuation and order of words."""
    text = re.sub("['’ʼ`‘]", "", unicodedata.normalize("NFKC", name).casefold())
    return " ".join(sorted(re.findall(r"[^\s,.]+", text.translate(_TYPED)))) or name


def is_same(one: str, other: str) -> bool:
    """Whether two names agree, though one may have a part more."""
    first, second = (set(spelling(name).split()) for name in (one, other))
    return first <= second or second <= first


def is_alike(one: str, other: str) -> bool:
    """Whether one name may be a correction of the other."""
    likeness = SequenceMatcher(None, spelling(one), spelling(other))
    return is_same(one, other) or (
        likeness.quick_ratio() >= 0.9 and likeness.ratio() >= 0.9
    )


def role(cell: str) -> str:
    """The part of a name that a header's cell stands for, or ""."""
    bare = re.sub(r"\(.*?\)|['’ʼ]s\b|[\W\d_ʼ]", "", cell.lower()[:200])
    # Ukrainian is often typed with a Latin i.
    spellings = (bare, bare.replace("i", "і"))
    found = (name for name, x in _ROLES.items() if any(map(x.fullmatch, spellings)))
    return "" if re.search(r"\d", cell) else next(found, "")


def name_columns(header: Sequence[str]) -> list[int]:
    """The columns that together give a name."""
    roles = [role(cell) for cell in header]
    for name in filter(None, roles):
        if roles.count(name) > 1:
            twins = [tables.letter(n) for n, x in enumerate(roles) if x == name]
            raise refusal(
                "roster-twin-columns",
                "the columns {columns} have the same kind of heading, so it is not clear which holds the names. Keep one of them.",
                columns=", ".join(twins),
            )
    if "last" in roles and "first" in roles:
        wanted = {"last", "first", "middle"}
    else:
        wanted = {"whole"} if "whole" in roles else set(_ROLES)
    return [n for n, name in enumerate(roles) if name in wanted]


def _names(body: Rows, columns: list[int]) -> tuple[list[str], Rows]:
    """The names below the header, and the rows there that hold something else."""
    names, skipped = list[str](), Rows()
    for place, (number, row) in enumerate(body):
        name = " ".join(filter(None, (row[n] for n in columns if n < len(row))))
        name, cells = _NUMBERING.sub("", name), list(filter(None, row))
        # A printed form has a second line of headings, or numbers its columns.
        subheading = not names and (
            (len(cells) > 1 and cells == [str(n + 1) for n in range(len(cells))])
            or (place == 0 and not name and not re.search(r"[\d@]", "".join(row)))
        )
        part = len(cells) == 1 and _PART.match(cells[0])
        if subheading or part or (names and _FOOT.match(cells[0])):
            skipped.append((number, row))
        elif len(name) > _LONGEST_NAME:
            raise refusal(
                "roster-long-name",
                "row {row}: a name has more than {most} characters. Keep one name in a row.",
                row=number,
                most=_LONGEST_NAME,
            )
        elif any(map(str.isalnum, name)):
            names.append(name)
        elif any(map(_has_letter, row)):
            raise refusal(
                "roster-no-name",
                "row {row} is filled in, but has no name. Add the name, or delete the row.",
                row=number,
            )
    if not names:
        raise refusal("roster-empty", "there is no name in the file.")
    return names, skipped


def _has_letter(cell: str) -> bool:
    return any(map(str.isalpha, cell))


def _header(rows: Rows) -> int | None:
    """The header's place. A title such as "Students" has fewer cells, or comes before it."""
    places = [n for n, (_, row) in enumerate(rows[:20]) if any(map(role, row))]
    if not places:
        return None
    best = max(places, key=lambda n: sum(map(bool, rows[n][1])))
    return (
        best + 1 if best + 1 in places and sum(map(bool, rows[best][1])) == 1 else best
    )


def _headed(rows: Rows, start: int, delimiter: str) -> tuple[Rows, list[int], Rows]:
    header = rows[start][1]
    columns = name_columns(header)
    body = [(number, row) for number, row in rows[start + 1 :] if row != header]
    for number, row in body:
        if delimiter and any(row[len(header) :]):
            if columns != [len(header) - 1]:
                raise refusal(
                    "roster-long-row",
                    "row {row} has more cells than the header. Give each column a heading, and put a name that holds a comma in quotation marks.",
                    row=number,
                )
            row[columns[0] :] = [
                f"{delimiter.strip()} ".join(filter(None, row[columns[0] :]))
            ]
    return body, columns, rows[:start]


def _unheaded(rows: Rows) -> tuple[Rows, list[int], Rows]:
    """With no header, the names are in the columns of words, below any title."""

    def most(test: Callable[[list[str]], object]) -> bool:
        return 2 * sum(bool(test(row)) for _, row in rows) > len(rows)

    def words(row: list[str]) -> str:
        return _NUMBERING.sub(
            "", " ".join(cell for cell in row if _has_letter(cell) and "@" not in cell)
        )

    def is_name(row: list[str]) -> bool:
        return all(
            word[0].isupper() or len(word) < 4 for word in words(row).split()
        ) and not re.search(r"\d", words(row))

    start, regular = 0, most(is_name)
    wide = most(lambda row: sum(map(bool, row)) > 1)
    while start < len(rows) - 1:
        number, row = rows[start]
        alone = wide and sum(map(bool, row)) == 1
        apart = rows[start + 1][0] > number + 1
        odd = regular and not is_name(row)
        titled = _TITLE.search(" ".join(row)) and not most(
            lambda row: _TITLE.search(" ".join(row))
        )
        if not (titled or alone or odd):
            break
        if not titled and alone + odd + apart < 2:
            raise refusal(
                "roster-title-or-name",
                "row {row}, {text}, may be a title or a name. Add a row above the names, with Name as their heading.",
                row=number,
                text=" ".join(filter(None, row))[:60],
            )
        start += 1
    body = rows[start:]
    return body, _word_columns([row for _, row in body]), rows[:start]


def _word_columns(rows: list[list[str]]) -> list[int]:
    cells = {
        n: [_NUMBERING.sub("", row[n]) for row in rows if n < len(row) and row[n]]
        for n in range(max(map(len, rows)))
    }

    def mostly(n: int, pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, cell)) for cell in cells[n]) > len(
            cells[n]
        )

    columns = [n for n in cells if mostly(n, r"[^\W\d_]") and not mostly(n, r"\S@\S")]
    # A group's code has digits, or is the same for all.
    columns = [
        n
        for n in columns
        if not mostly(n, r"\d") and (len(cells[n]) < 3 or len(set(cells[n])) > 1)
    ] or columns
    whole = [n for n in columns if mostly(n, r"\w\w\S* \w")]
    if len(columns) > 3 or (
        len(columns) > 1
        and whole
        and all(2 * len(cells[n]) > len(rows) for n in columns[:2])
        and len(rows) > 1
    ):
        raise refusal(
            "roster-which-column",
            "the columns {columns} all hold words, so it is not clear which hold the names. Add a row of headings: Name, or Surname and First name.",
            columns=", ".join(map(tables.letter, columns)),
        )
    return columns
