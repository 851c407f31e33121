"""Class lists as teachers have them."""

import zipfile

import pytest
from openpyxl import load_workbook

from pressmech import DesignError
from pressmech_kit.course import roster, tables

PEOPLE = [
    ("Шевченко", "Тарас"),
    ("Квітка-Основ’яненко", "Григорій"),
    ("Франко", "Іван"),
    ("Франко", "Іван"),
]
NAMES = [" ".join(person) for person in PEOPLE]
WHOLE = [[name] for name in NAMES]
NUMBERED = [[n, *person] for n, person in enumerate(PEOPLE, 1)]
LAYOUTS = {
    "bare": WHOLE,
    "header": [["ПІБ"], *WHOLE],
    "long header": [
        ["№ з/п", "Прізвище, ім'я та по батькові студента"],
        *([n, x] for n, x in enumerate(NAMES)),
    ],
    "apart": [list(person) for person in PEOPLE],
    "numbered": NUMBERED,
    "numbers in the cell": [[f"{n}. {name}"] for n, name in enumerate(NAMES, 1)],
    "title": [["Список групи ПМ-21"], [], *WHOLE],
    "plain title": [["Theory of machines"], [], *NUMBERED],
    "title and header": [
        ["Students"],
        [],
        ["No", "Surname", "First name"],
        *NUMBERED,
        [],
        ["Total: 4"],
    ],
    "empty rows": [[], WHOLE[0], [], *WHOLE[1:], [""]],
    "unused numbers": [["№", "Прізвище", "Ім'я"], *NUMBERED, [5, "", ""]],
    "other columns": [
        ["Group", "Name", "E-mail"],
        *(["ПМ-21", x, "a@b.ua"] for x in NAMES),
    ],
    "other columns, no header": [["", "ПМ-21", x, "a@b.ua"] for x in NAMES],
    "a column of groups": [["Група", "ПІБ"], *(["Група 1", x] for x in NAMES)],
    "the group's code as a title": [["ПМ-31"], *WHOLE],
    "subgroups": [["ПІБ"], ["Підгрупа 1"], *WHOLE[:2], ["ІІ підгрупа"], *WHOLE[2:]],
    "a printed form": [
        ["№", "П.І.Б.", "Оцінка", ""],
        ["", "", "бали", "ECTS"],
        [1, 2, 3, 4],
        *([n, x] for n, x in enumerate(NAMES, 1)),
        ["", "________"],
    ],
    "repeated header": [["Name"], *WHOLE[:2], ["Name"], *WHOLE[2:]],
}


def refusal(path):
    with pytest.raises(DesignError) as error:
        roster.read(path)
    return error.value.id


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_in_every_form(layout, form, save):
    assert roster.read(save(LAYOUTS[layout], form))[0] == NAMES


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (b"Name\nSmith, John\nLee, Ann\n", ["Smith, John", "Lee, Ann"]),
        (b'"Smith, John"\r"Lee, Ann"\r', ["Smith, John", "Lee, Ann"]),
        (b"sep=;\nSurname;Name\nSmith;John\n", ["Smith John"]),
        (b"Student 1\nStudent 2\n", ["Student 1", "Student 2"]),
        (b"Jan van der Berg\nAnn Lee\n", ["Jan van der Berg", "Ann Lee"]),
        ("Müller Größe\nZoë Lee".encode("cp1252"), ["Müller Größe", "Zoë Lee"]),
    ],
)
def test_typed_lists(content, names, tmp_path):
    (tmp_path / "list.txt").write_bytes(content)
    assert roster.read(tmp_path / "list.txt")[0] == names


@pytest.mark.parametrize(
    ("rows", "id"),
    [
        ([], "table-empty"),
        ([["Name"]], "roster-empty"),
        ([["Theory of machines"], *WHOLE], "roster-title-or-name"),
        ([["Ann Lee", "Bob Ray"], ["Cy Fox", "Di Orr"]], "roster-which-column"),
        ([["Name", "Name"], ["Ann", "Bob"]], "roster-twin-columns"),
        ([["Name", "E-mail"], ["", "a@b.ua"]], "roster-no-name"),
        ([["Name"], ["A" * 200]], "roster-long-name"),
        (WHOLE * 1300, "table-too-long"),
    ],
)
def test_an_ambiguous_list_is_refused(rows, id, save):
    assert refusal(save(rows)) == id


def test_a_workbook_with_two_classes_is_refused(save):
    path = save(LAYOUTS["header"], "xlsx")
    book = load_workbook(path)
    book.copy_worksheet(book.active)
    book.save(path)
    assert refusal(path) == "roster-many-sheets"


def test_large_damaged_and_missing_files_are_refused(tmp_path):
    path = tmp_path / "list.xlsx"
    assert refusal(path) == "table-unopened"
    path.write_bytes(b"Ann\n" * (tables.MOST_MB * 2**18 + 1))
    assert refusal(path) == "table-too-large"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "xl/sharedStrings.xml", b" " * (tables.MOST_UNPACKED_MB * 2**20 + 1)
        )
    assert refusal(path) == "table-unpacks-too-large"
    path.write_bytes(path.read_bytes()[:100])
    assert refusal(path) == "table-not-xlsx"
    path.write_bytes(b'Name\n"Ann Lee\nBob Ray\n')
    assert refusal(path) == "table-open-quote"
