"""`pressmech mark`."""

import csv
import json
import math
import re
from pathlib import Path

import pytest
from pytest import approx

from pressmech import DesignError, text
from pressmech.machines import KINDS
from pressmech_kit.course import assignments, cells, key, marking, tables
from pressmech_kit.course.responses import Row

RELEASED = Path(__file__).parents[2] / "release/sets"
NAMES = ["Шевченко Тарас", "Українка Леся", "Франко Іван"]


@pytest.fixture
def folder(run, save, tmp_path, no_drawing, capsys):
    listed = save([[name] for name in NAMES])
    assert (
        run(
            "assignments",
            "trimmer",
            "--roster",
            listed,
            "--seed",
            7,
            "--out",
            tmp_path / "set",
        )
        == 0
    )
    capsys.readouterr()
    return tmp_path / "set"


@pytest.fixture
def rows(folder):
    """A header, and three rows of right answers."""
    found = key.read(folder)
    right = (
        [n, x.name, *(float(f"{step.value:.4g}") for step in x.steps)]
        for n, x in enumerate(found.entries, 1)
    )
    return [["variant", "name", *found.columns], *right]


@pytest.fixture
def mark(run, capsys):
    def marks(folder, path, *options):
        assert run("mark", folder, path, "--json", *options) == 0
        out, err = capsys.readouterr()
        return json.loads(out), err

    return marks


def verdicts(variant, **answers):
    entry = key.Entry("", variant.problem.known, variant.problem.steps)
    return marking.mark(Row(1, "", entry, answers, [])).verdicts


@pytest.mark.parametrize(
    ("cell", "unit", "number"),
    [
        ("−12,5", "°", -12.5), ("12.5°", "°", 12.5), ("12,5 град", "°", 12.5), ("-12°30′", "°", -12.5),
        ("101,1 мм", "mm", 101.1), ("1,78 м/с", "m/s", 1.78), ("65.8 m/s^2", "m/s²", 65.8), ("65,8 м/с²", "m/s²", 65.8),
        ("3 782,8 Н", "N", 3782.8), ("3,782.8N", "N", 3782.8), ("3.782,8", "N", 3782.8), ("3,78E+03", "N", 3780),
        ("886 Н·м", "N·m", 886), ("11 кг·м²", "kg·m²", 11), ("933 мс", "ms", 933), ("506 Вт", "W", 506), ("769 Дж", "J", 769), (".5", "", 0.5), ("≈ +2", "", 2),
        ("3,78·10³ Н", "N", 3780), ("9,1×10^−2", "m/s", 0.091), ("3783 H", "N", 3783), ("1,8 м/сек", "m/s", 1.8),
    ],
)  # fmt: skip
def test_a_number_as_it_is_typed(cell, unit, number):
    assert cells.readings(cell, unit)[0] == approx(number)


@pytest.mark.parametrize(
    "cell",
    [
        "nan",
        "inf",
        "1e999",
        "12 cm",
        "12 м",
        "1.2.3",
        "01.05.2026",
        "2026-05-01",
        "1/2",
        "12 13",
        "10²",
        "=A1",
        "#DIV/0!",
        ".",
        "12%",
    ],
)
def test_what_is_not_a_number_in_mm(cell):
    with pytest.raises(DesignError):
        cells.readings(cell, "mm")


def test_a_unit_may_be_typed_as_the_catalogue_spells_it(monkeypatch):
    monkeypatch.setattr(cells, "tr", {"mm": "χιλ."}.get)
    assert cells.readings("12 χιλ.", "mm") == cells.readings("12 mm", "mm") == (12,)


def test_responses_in_every_form(form, folder, rows, save, mark, monkeypatch):
    monkeypatch.setattr(assignments, "_machines", None)
    if form[0] == ";":
        rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    rows[2][3], rows[3][2] = "", "—"
    rows[0][:2] = "Варіант", "ПІБ"
    marks, said = mark(
        folder, save([["Група ПМ-21"], [], rows[0], rows[3], [], *rows[1:3]], form)
    )
    assert [(x["variant"], x["name"], x["score"], x["out_of"]) for x in marks] == [
        (3, NAMES[2], 5, 6),
        (1, NAMES[0], 6, 6),
        (2, NAMES[1], 5, 6),
    ]
    assert not said
    assert not (folder / "marks").exists()


def test_a_comma_separated_file_that_excel_saved_as_one_column(
    folder, rows, save, mark
):
    for form in ("xlsx", (";", "cp1251"), (",", "utf-8")):
        marks, _ = mark(folder, save([[",".join(map(str, row))] for row in rows], form))
        assert [x["score"] for x in marks] == [6, 6, 6]


@pytest.mark.parametrize(
    ("cell", "form"),
    [
        ("about 5", (",", "utf-8")),
        ("1,286", (",", "utf-8")),
        ("1.286 s", "xlsx"),
        ("=60000/35*0.75", "xlsx"),
    ],
)
def test_an_unread_cell_is_named_and_is_no_zero(cell, form, folder, rows, save, mark):
    rows[2][2] = cell
    marks, said = mark(folder, save(rows, form), "--out", folder / "marks")
    assert (marks[1]["answers"]["dwell_ms"], marks[1]["to_check"]) == (
        "unread",
        ["responses-unread"],
    )
    assert "Row 3, column C" in said
    assert tables.read(folder / "marks/marks.csv")[0].rows[2][4] == "?"


def test_a_point_may_mark_thousands_only_among_decimal_commas(folder, rows, save, mark):
    rows[2][2] = "1.286"
    assert mark(folder, save(rows))[0][1]["answers"]["dwell_ms"] == "wrong"
    rows[1][2] = "933,3"
    assert mark(folder, save(rows))[0][1]["answers"]["dwell_ms"] == "unread"
    for mended, verdict in (("1.2860", "wrong"), ("1286", "right")):
        rows[2][2] = mended
        assert mark(folder, save(rows))[0][1]["answers"]["dwell_ms"] == verdict


def test_unknown_repeated_swapped_and_shifted_rows_are_reported(
    folder, rows, tmp_path, mark
):
    head, one, two, three = (",".join(map(str, row)) for row in rows)
    lines = [
        head,
        one,
        one,
        f"9{two[1:]}",
        two.replace(NAMES[1], "Ann Lee"),
        three.replace(".", ","),
    ]
    (tmp_path / "typed.csv").write_text("\n".join(lines), "utf-8")
    marks, _ = mark(folder, tmp_path / "typed.csv")
    assert [(x["score"], *x["to_check"]) for x in marks] == [
        (6, "responses-repeated"),
        (6, "responses-repeated"),
        (None, "responses-unknown-variant"),
        (6, "responses-other-name"),
        (None, "responses-long-row"),
    ]


def test_a_missing_column_is_refused(folder, rows, save, run, capsys):
    assert run("mark", folder, save([row[:-1] for row in rows])) == 1
    assert "rod_force_n" in capsys.readouterr().err


def test_a_right_method_on_a_wrong_number_gets_credit(drawn):
    variant = drawn("knife-drive")[0]
    machine, theta = variant.machine, math.radians(100)
    lean = math.asin(machine.crank_mm * math.sin(theta) / machine.rod_mm)
    travel = machine.crank_mm * (1 - math.cos(theta)) + machine.rod_mm * (
        1 - math.cos(lean)
    )
    force = machine.knife_mass_kg * (50 + 9.81)
    found = verdicts(
        variant,
        crank_deg=100,
        travel_mm=round(travel, 1),
        speed_m_s=9,
        bottom_acceleration_m_s2=50,
        rod_force_n=force,
    )
    assert list(found.values()) == [
        "blank",
        "wrong",
        "follows",
        "wrong",
        "wrong",
        "follows",
    ]
    assert verdicts(variant, rod_force_n=force)["rod_force_n"] == "wrong"


def test_credit_passes_through_a_blank_and_a_right_answer_stays_right(drawn):
    variant = drawn("fan-delivery")[0]
    blades, speed = variant.machine.blades, variant.problem.steps[-1].value
    found = verdicts(
        variant,
        pitch_mm=50,
        sprocket_radius_mm=blades * 50 / math.tau,
        stream_speed_m_s=speed,
    )
    assert list(found.values())[-3:] == ["wrong", "follows", "right"]
    x = variant.problem.steps[2].value
    pitch = variant.machine.stop_join_mm - x
    found = verdicts(
        variant, alpha_deg=270, sprocket_radius_mm=blades * pitch / math.tau
    )
    assert found["sprocket_radius_mm"] == "follows"


@pytest.mark.parametrize("number", [0, -7.7, 1e9, 1e300, 1e-320])
@pytest.mark.parametrize("kind", [*KINDS, "project"])
def test_one_number_in_every_cell_earns_nothing(kind, number, drawn):
    variant = drawn(kind)[1]
    found = verdicts(variant, **{step.key: number for step in variant.problem.steps})
    assert set(found.values()) == {"wrong"}


def test_the_note_works_the_first_wrong_step_and_the_class_is_summed_up(
    folder, rows, save, run
):
    rows[1][5] *= 1000
    rows[1][7] = rows[2][7] = 1
    assert run("mark", folder, save(rows)) == 0
    first, second, third = (
        (folder / "marks/notes.html").read_text("utf-8").split("<article")[1:]
    )
    assert (
        "V₁ = " in first,
        "m·(w" in first,
        "m·(w" in second,
        "working" in third,
    ) == (True, False, True, False)
    marks, questions = tables.read(folder / "marks/marks.xlsx")
    assert [row[2] for row in marks.rows] == ["Score", "4", "5", "6"]
    assert [row[2] for row in questions.rows] == ["missed", *"000102"]


def test_a_projects_note_gives_away_no_later_stage(run, save, tmp_path, no_drawing):
    folder = tmp_path / "project"
    assert (
        run("assignments", "trimmer", "--project", "--count", 2, "--out", folder) == 0
    )
    found = key.read(folder)
    rows = [["variant", *found.headings]]
    for n, entry in enumerate(found.entries, 1):
        rows.append([n, *(step.value for step in entry.steps[:3])])
    rows[2][2] = ""
    assert run("mark", folder, save(rows, "xlsx")) == 0
    notes = (folder / "marks/notes.html").read_text("utf-8").split("<article")[1:]
    assert ["working" in note for note in notes] == [False, True]
    questions = tables.read(folder / "marks/marks.xlsx")[1].rows[1:]
    assert [row[0] for row in questions if row[2] != "0"] == ["2"]


def test_marks_that_the_teacher_edited_are_kept(folder, rows, save, run):
    path = save(rows)
    assert [run("mark", folder, path), run("mark", folder, path)] == [0, 0]
    (folder / "marks/marks.csv").write_text("mine")
    assert run("mark", folder, path) == 1
    assert (folder / "marks/marks.csv").read_text() == "mine"


@pytest.mark.parametrize(
    "formula", ["t = __import__('os').getcwd()", "t = unknown", "t = " + "(" * 5000]
)
def test_a_stored_formula_is_arithmetic_or_is_refused(formula, folder):
    record = json.loads((folder / key.FILE).read_bytes())
    record["entries"][0]["steps"][0]["working"] = [formula]
    (folder / key.FILE).write_text(json.dumps(record))
    with pytest.raises(DesignError) as error:
        key.read(folder)
    assert error.value.id == "course-damaged-set"


@pytest.mark.parametrize("kind", KINDS)
def test_a_released_set_can_be_marked(kind, save, mark, tmp_path):
    rows = list(
        csv.reader(
            (RELEASED / kind / "keys/answers.csv").read_text("utf-8").splitlines()
        )
    )
    rows[2][-1] = 1.05 * float(rows[2][-1])
    marks, _ = mark(RELEASED / kind, save(rows), "--out", tmp_path / "marks")
    assert [x["out_of"] - x["score"] for x in marks] == [0, 1, 0]
    assert marks[0]["out_of"] == {"knife-drive": 6, "chopper-folder": 7}.get(kind, 8)


def test_every_word_is_translated_and_the_marks_do_not_change(
    folder, rows, save, mark, run, monkeypatch, tmp_path
):
    class Cyrillic:
        """A language with a decimal comma, in which each Latin word becomes «я»."""

        def gettext(self, entry):
            words = re.sub(r"(\{.*?\})|[A-Za-z]+", lambda x: x[1] or "я", entry)
            return "," if entry == text.DECIMAL_SIGN else words.replace("9.81", "9,81")

        def ngettext(self, one, many, n):
            return self.gettext(many)

    rows[1][3], rows[2][3] = 100, "x"
    path = save(rows)
    english = mark(folder, path)[0]
    monkeypatch.setattr(text, "catalogue", lambda code: Cyrillic())
    monkeypatch.setenv("PRESSMECH_LANG", "xx")
    assert mark(folder, path, "--out", tmp_path / "other/marks")[0] == english
    assert (
        run(
            "assignments",
            "trimmer",
            "--count",
            1,
            "--project",
            "--out",
            tmp_path / "other/set",
        )
        == 0
    )
    pages = list((tmp_path / "other").rglob("*.html"))
    assert len(pages) == 6
    for page in pages:
        body = re.sub(
            "<code>.*</code>|<[^>]*>",
            " ",
            page.read_text("utf-8").partition("<body>")[2],
        )
        assert set(re.findall(r"\b[a-z]{4,}\b", body)) <= {
            "arctan",
            "arcsin",
            "floor",
            "emsp",
        }
        assert not re.search(r"\d\.\d", body)
