"""`pressmech assignments`: the files of a set, and what a rerun does to them."""

import base64
import csv
import html
import itertools
import os
import re
import shutil
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from pytest import approx

from pressmech import load
from pressmech.files import dumps
from pressmech.machines import KINDS
from pressmech_kit.course import key, sheets, tables

RELEASED = Path(__file__).parents[2] / "release/sets"
ODD = ["=1+1", "<b>Ann & Bob</b>]]>", "../О'Коннор {1:SA:=x}"]


def words(page):
    """What a reader sees of a page."""
    body = re.sub("</?sub>", "", page.decode().partition("<body>")[2])
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def table(path):
    return [row for _, row in tables.read(path)[0].filled()]


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "set"


@pytest.fixture
def make(run, save, folder, no_drawing):
    def write(*options, names=(), machine="trimmer"):
        listed = ["--roster", save([["Name"], *([x] for x in names)])] if names else []
        return run("assignments", machine, "--out", folder, *listed, *options)

    return write


@pytest.mark.parametrize("kind", [*KINDS, "project"])
def test_a_set_is_whole_and_its_sheets_give_nothing_away(
    kind, drawn, make, folder, contents
):
    machine, *options = ("trimmer", "--project") if kind == "project" else (kind,)
    assert make("--count", 2, "--seed", 7, *options, machine=machine) == 0
    files = contents(folder)
    rows = list(csv.DictReader(files["keys/answers.csv"].decode("ascii").splitlines()))
    for row, (n, machine, problem) in zip(rows, drawn(kind)[:2], strict=True):
        assert load(folder / f"keys/variant-0{n}.toml") == machine
        page, worked = (
            words(files[f"{top}/variant-0{n}.html"]) for top in ("sheets", "keys")
        )
        assert page in words(files["all-sheets.html"])
        assert worked in words(files["keys/all-keys.html"])
        assert "seed" not in page
        given = [x for x, _ in problem.known.values()]
        for step in problem.steps:
            assert float(row[step.key]) == approx(step.value)
            assert f"{abs(step.value):.5g}" in worked
            for number in map(float, re.findall(r"\d+\.\d\d+", page)):
                assert number != approx(abs(step.value), rel=1e-3) or number in given
    blank = [
        ["variant", "name", *(x.key for x in problem.steps)],
        *([n, *[""] * (len(problem.steps) + 1)] for n in "12"),
    ]
    assert table(folder / "responses.csv") == blank
    blank[0][2:] = [f"{n}. {name}" for n, name in enumerate(blank[0][2:], 1)]
    assert table(folder / "responses.xlsx") == blank
    assert files["responses.csv"].startswith(b"\xef\xbb\xbfvariant,name,")


def test_a_law_is_named_by_its_code(make, folder):
    make("--count", 1, "--seed", 7, machine="swing-gripper")
    page = words((folder / "sheets/variant-01.html").read_bytes())
    assert "П₅ (Table 1)" in page
    assert "СП₄ (Table 2)" in page


def test_the_same_input_gives_the_same_bytes_and_moodle_has_the_scheme(
    run, tmp_path, contents, monkeypatch
):
    for name, now in (("a", 1e9), ("b", 2e9)):
        monkeypatch.setattr(time, "time", lambda now=now: now)
        assert (
            run("assignments", "trimmer", "--count", 1, "--out", tmp_path / name) == 0
        )
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    picture = ElementTree.parse(tmp_path / "a/keys/moodle.xml").find(
        ".//questiontext/file"
    )
    assert base64.b64decode(picture.text).startswith(b"\x89PNG")


def test_moodle_gets_one_cloze_question_a_variant(make, folder, drawn):
    make("--seed", 7, names=ODD, machine="cylinder-drive")
    category, *questions = ElementTree.parse(folder / "keys/moodle.xml").getroot()
    assert category.get("type") == "category"
    assert category.findtext("category/text").startswith("$course$/top/")
    number = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
    for question, name, variant in zip(
        questions, ODD, drawn("cylinder-drive")[:3], strict=True
    ):
        text, steps = question.findtext("questiontext/text"), variant.problem.steps
        gaps = re.findall(rf"\{{1:NUMERICAL:=({number}):({number})\}}", text)
        assert [float(x) for gap in gaps for x in gap] == approx(
            [x for step in steps for x in (step.value, step.tolerance)]
        )
        assert text.count("{") == len(steps)
        assert f"variant {variant.number}<" in text
        assert (
            f'<img src="@@PLUGINFILE@@/{question.find("questiontext/file").get("name")}"'
            in text
        )
        assert (question.get("type"), question.findtext("name/text")[11:]) == (
            "cloze",
            name,
        )
        assert f"<b>{steps[0].value:.5g} mm</b>" in question.findtext(
            "generalfeedback/text"
        )


def test_a_name_stays_text(make, folder, run):
    assert make(names=ODD) == 0
    assert run("mark", folder, folder / "responses.csv") == 0
    for n, name in enumerate(ODD, 1):
        for page in (
            f"sheets/variant-0{n}",
            "keys/all-keys",
            "marks/notes",
            "marks/class",
        ):
            assert name in words((folder / f"{page}.html").read_bytes())
    for name in ("responses", "marks/marks"):
        cells = load_workbook(folder / f"{name}.xlsx").active["B"][1:]
        assert [(cell.value, cell.data_type) for cell in cells] == [
            (x, "s") for x in ODD
        ]
        assert "1,'=1+1," in (folder / f"{name}.csv").read_text("utf-8-sig")


def test_a_late_student_changes_nothing_of_the_others(make, folder, contents):
    make("--seed", 5, names=["Ann Lee", "Cy Fox", "Cy Fox"])
    before = contents(folder)
    head = ";".join([*table(folder / "responses.csv")[0], "примітка"])
    (folder / "responses.csv").write_bytes(
        f"{head}\n2;Cy Fox;933,3;;;;;;добре\n1;Ann Lee;;;;;;;\n".encode("cp1251")
    )
    book = load_workbook(folder / "responses.xlsx")
    book.active["C3"] = 933.3
    book.save(folder / "responses.xlsx")
    names = ["Ann Lee", "Cy Fox", "Cy Fox"]
    for late in ("Bob Ray", "Al Orr"):
        names.insert(1, late)
        assert make(names=names) == 0
    after = contents(folder)
    assert all(after[name] == before[name] for name in before if "variant-" in name)
    assert [x.name for x in key.read(folder).entries] == [
        "Ann Lee",
        "Cy Fox",
        "Cy Fox",
        "Bob Ray",
        "Al Orr",
    ]
    text, cells = table(folder / "responses.csv"), table(folder / "responses.xlsx")
    assert text[1] == ["2", "Cy Fox", "933,3", *[""] * 5, "добре"]
    assert cells[2][:3] == ["2", "Cy Fox", "933.3"]
    assert text[-1][:2] == cells[-1][:2] == ["5", "Al Orr"]


def test_a_student_who_leaves_keeps_a_variant_and_a_spare_is_used(make, folder, capsys):
    make("--count", 3, names=["Ann Lee", "Bob Ray"])
    capsys.readouterr()
    assert make(names=["Cy Fox", "RAY Bob"]) == 0
    assert [x.name for x in key.read(folder).entries] == [
        "Ann Lee",
        "RAY Bob",
        "Cy Fox",
    ]
    assert table(folder / "responses.xlsx")[3][1] == "Cy Fox"
    assert "Ann Lee" in capsys.readouterr().out


def test_a_corrected_name_keeps_its_variant_and_another_class_is_refused(make, folder):
    make(names=["Шевченко Тарс", "Франко Іван"])
    names = ["Шевченко Тарас", "Франко Іван Якович"]
    assert make(names=names) == 0
    assert make(names=["Ann Lee", "Bob Ray"]) == 1
    assert [x.name for x in key.read(folder).entries] == names
    assert [row[1] for row in table(folder / "responses.xlsx")[1:]] == names


def test_namesakes_are_pointed_out_and_can_be_told_apart_later(make, folder, capsys):
    make(names=["Коваль Андрій", "Ґудзь Ія", "Коваль Андрій"])
    assert "1, 3" in capsys.readouterr().out
    names = ["Коваль Андрій (1)", "Гудзь Ія", "Коваль Андрій (2)"]
    assert make(names=names) == 0
    assert [x.name for x in key.read(folder).entries] == names
    assert [row[1] for row in table(folder / "responses.xlsx")[1:]] == names


def test_a_workbook_with_formulas_is_not_rewritten(make, folder, capsys):
    make("--count", 1)
    book = load_workbook(folder / "responses.xlsx")
    book.active["C2"] = "=1+1"
    book.save(folder / "responses.xlsx")
    mine = (folder / "responses.xlsx").read_bytes()
    capsys.readouterr()
    assert make("--count", 2) == 0
    assert (folder / "responses.xlsx").read_bytes() == mine
    assert capsys.readouterr().out.count("responses.xlsx") == 2


def test_a_rerun_says_what_it_removes_and_late_variants_borrow_a_scheme(
    make, folder, capsys, monkeypatch
):
    made = []
    monkeypatch.setattr(
        sheets, "pictures", lambda machine: made.append(machine) or ("", "")
    )
    make("--count", 1, machine="dvr-62")
    assert make("--count", 100, machine="dvr-62") == 0
    assert "variant-01." in capsys.readouterr().out
    assert len(list(folder.glob("sheets/*"))) == 100
    assert len(made) == 1 + sheets.OWN_SCHEMES


@pytest.mark.parametrize(
    "name", ["marks.xlsx", "keys/notes.txt", "sheets/variant-01.html", "old/a", "keys"]
)
def test_a_folder_with_other_files_is_left_alone(name, make, folder, contents):
    (folder / name).parent.mkdir(parents=True)
    (folder / name).write_text("mine")
    assert make("--count", 1) == 1
    assert contents(folder) == {name: b"mine"}


def test_a_set_can_be_written_again_but_not_replaced(make, folder, contents):
    (folder / "sheets").mkdir(parents=True)
    for name in (".DS_Store", "Thumbs.db", "sheets/._variant-01.html"):
        (folder / name).write_text("litter")
    assert make("--count", 3) == 0
    first = contents(folder)
    (folder / "keys/variant-02.html").unlink()
    assert make() == 0
    assert {
        make("--seed", 8),
        make("--count", 2),
        make("--project"),
        make(machine="dvr-62"),
        make("--count", 10**12),
    } == {1}
    assert contents(folder) == first
    (folder / "sheets/variant-02.html").write_text("edited")
    assert make("--count", 4) == 1
    assert contents(folder) == first | {"sheets/variant-02.html": b"edited"}


def test_a_teachers_file_supplies_the_values_that_do_not_vary(make, folder, tmp_path):
    mine = tmp_path / "mine.toml"
    mine.write_text(dumps(load("dvr-62").replace(depth_per_cutoff=0.085)), "utf-8")
    assert make("--count", 1, machine=mine) == 0
    assert "0.085" in words((folder / "sheets/variant-01.html").read_bytes())
    assert make("--count", 2, machine="dvr-62") == 1


def test_a_released_set_gains_only_its_tables_of_responses(make, folder, contents):
    shutil.copytree(RELEASED / "knife-drive", folder)
    before = contents(folder)
    assert [make("--seed", 8), make("--count", 4)] == [1, 1]
    assert make("--seed", 7, names=["Ann Lee", "Bob Ray"]) == 0
    assert before.items() <= contents(folder).items()
    assert not (folder / key.FILE).exists()
    assert [row[1] for row in table(folder / "responses.csv")] == [
        "name",
        "Ann Lee",
        "Bob Ray",
        "",
    ]


@pytest.mark.parametrize(
    "fault", [OSError(28, "No space left on device"), KeyboardInterrupt()], ids=repr
)
@pytest.mark.parametrize(("owner", "name"), [(Path, "write_bytes"), (os, "replace")])
def test_each_write_can_fail_and_change_nothing(
    owner, name, fault, make, folder, contents, monkeypatch
):
    make("--count", 1)
    before, real = contents(folder), getattr(owner, name)
    for failing in itertools.count():
        calls = itertools.count()

        def faulty(*arguments, calls=calls, failing=failing):
            if next(calls) == failing:
                raise fault
            return real(*arguments)

        monkeypatch.setattr(owner, name, faulty)
        if make("--count", 2) == 0:
            break
        assert contents(folder) == before
    assert failing > 10


@pytest.mark.parametrize("placed", [1, 4, 10])
def test_a_rerun_repairs_a_set_whose_command_was_killed(
    placed, make, folder, contents, tmp_path, monkeypatch
):
    real, calls = os.replace, itertools.count()

    def copying(source, target):
        if next(calls) == placed:
            shutil.copytree(folder, tmp_path / "killed")
        real(source, target)

    monkeypatch.setattr(os, "replace", copying)
    make("--count", 2)
    whole = contents(folder)
    shutil.rmtree(folder)
    (tmp_path / "killed").rename(folder)
    assert make("--count", 2) == 0
    assert contents(folder) == whole
