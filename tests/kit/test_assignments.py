"""`pressmech assignments`."""

import base64
import csv
import html
import math
import re
from functools import cache
from importlib import import_module

import pytest

from pressmech import DesignError, load
from pressmech.files import EXAMPLES, dumps
from pressmech.machines import KINDS, module_name
from pressmech_kit import sheet as _sheet
from pressmech_kit.cli import main
from pressmech_kit.course import assignments

every_kind = pytest.mark.parametrize("kind", KINDS)


def course(kind):
    return import_module(f"pressmech_kit.course.{module_name(kind)}")


@cache
def class_of_thirty(kind):
    return assignments.variants(load(EXAMPLES[kind]), 30, 7)


def answers(problem):
    return tuple(step.value for step in problem.steps)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def words(page):
    """What a reader sees of a page."""
    body = page.decode().partition("<body>")[2]
    body = body.replace("<sub>", "_").replace("</sub>", "")
    return untypeset(html.unescape(re.sub("<[^>]*>", " ", body)))


def untypeset(text):
    return " ".join(text.split()).replace("−", "-")


def make(folder, machine="trimmer", count=3, seed=7):
    options = ["--count", count, "--seed", seed, "--out", folder]
    return main([str(word) for word in ["assignments", machine, *options]])


@pytest.fixture
def no_drawing(monkeypatch):
    monkeypatch.setattr(_sheet, "figure", lambda machine, name: "")


@every_kind
def test_thirty_variants_are_different_round_and_feasible(kind):
    variants = class_of_thirty(kind)
    assert [variant.number for variant in variants] == list(range(1, 31))
    assert len({answers(variant.problem) for variant in variants}) == 30
    for _, machine, problem in variants:
        assert all(map(math.isfinite, answers(problem)))
        assert machine.summary().get("gap_mm", 1) > 0
        for name in problem.given:
            value = getattr(machine, name)
            assert isinstance(value, str) or float(f"{value:.3g}") == value, name


@every_kind
def test_a_sheet_gives_every_value_that_its_answers_depend_on(kind):
    """Whatever a teacher's file holds: here, each key that is not drawn is changed."""
    _, machine, problem = class_of_thirty(kind)[0]
    for spec in machine.keys():
        value, drawn = getattr(machine, spec.name), assignments.drawn_keys(kind)
        if spec.name in (*problem.given, *drawn) or spec.type is str:
            continue
        other = {bool: not value, int: value + 1, float: value * 1.01}[spec.type]
        try:
            changed = course(kind).problem(machine.replace(**{spec.name: other}))
        except DesignError:
            continue
        if changed.story == problem.story:
            assert answers(changed) == pytest.approx(answers(problem)), spec.name


@every_kind
def test_the_set_is_whole_and_its_sheets_give_nothing_away(kind, tmp_path):
    assert make(tmp_path, kind, count=2) == 0
    files = contents(tmp_path)
    assert set(files) == {
        "all-sheets.html",
        "keys/answers.csv",
        *(f"sheets/variant-0{n}.html" for n in (1, 2)),
        *(f"keys/variant-0{n}.{end}" for n in (1, 2) for end in ("html", "toml")),
    }
    rows = list(csv.DictReader(files["keys/answers.csv"].decode().splitlines()))
    for row, (n, machine, problem) in zip(rows, class_of_thirty(kind)[:2], strict=True):
        assert len(row) == 1 + len(problem.given) + len(problem.steps)
        assert load(tmp_path / f"keys/variant-0{n}.toml") == machine
        page, key = (files[f"{top}/variant-0{n}.html"] for top in ("sheets", "keys"))
        assert words(page) in words(files["all-sheets.html"])
        # matplotlib's SVG keeps each label's text in a comment.
        svg = base64.b64decode(re.search(rb'base64,([^"]+)"', page)[1]).decode()
        seen = " ".join([words(page), *re.findall("<!--(.*?)-->", svg)])
        numbers = re.findall(r"\d+\.\d+", seen)
        given = {f"{getattr(machine, name)}" for name in problem.given}
        assert "seed" not in seen
        for step in problem.steps:
            assert float(row[step.key]) == pytest.approx(step.value)
            assert step.value == pytest.approx(
                machine.summary().get(step.key, step.value)
            )
            assert untypeset(step.question) in words(page)
            assert untypeset(step.working) in words(key)
            assert untypeset(step.working) not in seen
            for number in set(numbers) - given:
                assert float(number) != pytest.approx(abs(step.value), rel=1e-3)


def test_the_same_seed_gives_the_same_bytes(tmp_path):
    for name, seed in (("a", 7), ("b", 7), ("c", -7)):
        assert make(tmp_path / name, count=1, seed=seed) == 0
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    sheet = "sheets/variant-01.html"
    assert contents(tmp_path / "a")[sheet] != contents(tmp_path / "c")[sheet]


def test_a_longer_set_starts_with_the_shorter():
    longer = assignments.variants(load("trimmer"), 33, 7)
    assert longer[:30] == class_of_thirty("knife-drive")


def test_the_shuffle_gives_each_combination_once():
    choices = {"a": range(5), "b": "xyz", "c": (True, False)}
    drawn = [tuple(values.values()) for values in assignments._shuffled(choices, 3)]
    assert len(drawn) == len(set(drawn)) == 30
    assert drawn != sorted(drawn)


def test_a_teachers_file_supplies_the_values_that_do_not_vary(
    tmp_path, capsys, no_drawing
):
    mine = load("dvr-62").replace(depth_per_cutoff=0.085)
    (tmp_path / "mine.toml").write_text(dumps(mine), encoding="utf-8")
    assert make(tmp_path / "set", tmp_path / "mine.toml") == 0
    assert load(tmp_path / "set/keys/variant-03.toml").depth_per_cutoff == 0.085
    assert "sets its own cutoff_mm" in capsys.readouterr().out
    assert "0.085" in words(contents(tmp_path)["set/sheets/variant-03.html"])


def test_sizes_as_built_do_not_override_what_a_sheet_gives():
    built = load("2pok-84").replace(built_roller_mm=80, built_carrier_mm=85)
    for _, machine, problem in assignments.variants(built, 3, 7):
        assert (machine.built_roller_mm, machine.built_carrier_mm) == (None, None)
        diameter = machine.cutoff_mm / machine.cutoff_per_diameter
        assert answers(problem)[0] == pytest.approx(diameter)


@pytest.mark.parametrize(
    ("count", "message"),
    [
        (0, "at least 1"),
        (3, "only 2 different variants"),
        (5, "at most 4 variants"),
    ],
)
def test_too_many_variants_are_refused(count, message, tmp_path, monkeypatch, capsys):
    choices = {"transfer_angle_deg": (38, 39, 39, 80)}
    monkeypatch.setattr(course("swing-gripper"), "CHOICES", choices)
    monkeypatch.setattr(course("swing-gripper"), "suitable", lambda machine: True)
    assert make(tmp_path / "set", "swing-gripper", count) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "set").exists()


@every_kind
def test_an_enormous_count_is_refused_without_a_search(kind):
    with pytest.raises(DesignError, match=r"at most \d+ variants"):
        assignments.variants(load(EXAMPLES[kind]), 100_000, 1)


def test_a_search_that_finds_nothing_gives_up_and_says_why(monkeypatch):
    hopeless = {"cutoff_mm": range(-(10**9), 0)}
    monkeypatch.setattr(course("chopper-folder"), "CHOICES", hopeless)
    with pytest.raises(DesignError, match=r"no variant .*cutoff_mm must be greater"):
        assignments.variants(load("dvr-62"), 1, 1)


@pytest.mark.parametrize(
    "name", ["marks.xlsx", "keys/notes.txt", "sheets/variant-01.html", "old/a", "keys"]
)
def test_a_folder_with_other_files_is_left_alone(name, tmp_path, capsys, no_drawing):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert make(tmp_path) == 1
    assert "already holds other files" in capsys.readouterr().err
    assert contents(tmp_path) == {name: b"mine"}


def test_a_set_can_be_written_again_but_not_replaced(tmp_path, no_drawing):
    (tmp_path / ".DS_Store").write_text("a Mac was here")
    assert make(tmp_path) == 0
    first = contents(tmp_path)
    (tmp_path / "keys/variant-02.html").unlink()
    assert make(tmp_path) == 0
    assert [make(tmp_path, seed=8), make(tmp_path, count=2)] == [1, 1]
    assert contents(tmp_path) == first
