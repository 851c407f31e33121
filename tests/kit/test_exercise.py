"""A student's check, and the guard that keeps their work out of the chapter."""

import math
import uuid

import pytest
from IPython.core.interactiveshell import InteractiveShell

from pressmech_kit.page import check, exercise, solution


@pytest.fixture
def said(monkeypatch):
    shown = []
    monkeypatch.setattr(
        exercise, "display", lambda data, **_: shown.append(data["text/markdown"])
    )

    @solution("ex-test")
    def _(s):
        s.answer("angle", "the angle", 37.25, "°").slip(149, "A lost ratio.")
        s.answer("count", "the count", 600)
        s.say("Worked.")

    def said(**given):
        check("ex-test", **given)
        return shown[-1].splitlines()

    return said


@pytest.mark.parametrize("given", [37.25, 37.5, "37,3"])
def test_an_answer_within_its_tolerance_is_right(said, given):
    assert said(angle=given)[0] == said(angle=37.25)[0] != said(angle=38)[0]


def test_a_near_answer_is_told_from_a_far_one(said):
    assert said(angle=38)[0] == said(angle=36)[0] != said(angle=40)[0]


def test_a_count_must_be_exact(said):
    assert said(count=601)[1] == said(count=7)[1] != said(count=600)[1]


def test_each_slip_is_named_and_the_answer_is_not_given(said):
    tries = [20, 150, -37.25, math.radians(37.25), ..., "x", [1, 2], math.nan]
    lines = [said(angle=given)[0] for given in tries]
    assert len(set(lines)) == 6
    assert "A lost ratio." in lines[1] and "radians" in lines[3]
    assert "37" not in "".join(lines)


def test_a_slip_that_would_pass_is_refused():
    with pytest.raises(ValueError, match="would pass"):
        exercise.Solution().answer("x", "x", 100.0).slip(100.5, "Too near.")


@pytest.fixture
def shell():
    shell = InteractiveShell.instance()
    shell.run_cell(
        "import sympy as sp\nfrom pressmech_kit.page import check, protect\nprotect()"
    )
    shell.run_cell("Z, angle, machine = sp.Symbol('Z'), 1, 'book'", cell_id="1a2b3c4d")
    yield lambda code, **options: shell.run_cell(code, **options).result
    InteractiveShell.clear_instance()


def test_a_new_cell_has_its_own_values_and_the_chapter_keeps_its_own(shell):
    shell("Z = 6; angle = 2; max = 3; mine = 4", cell_id=str(uuid.uuid4()))
    assert shell("str(Z), angle, max(1, 2), mine", cell_id="chapter") == ("Z", 1, 2, 4)
    shell("mine += 1", cell_id=str(uuid.uuid4()))
    assert shell("Z, angle, max, mine", cell_id=str(uuid.uuid4())) == (6, 2, 3, 5)


def test_with_no_cell_ids_a_work_cell_and_a_lost_symbol_are_still_caught(shell):
    shell("Z = 6")
    shell("angle = machine = 2\ncheck('ex-none')")
    assert shell("str(Z), angle, machine") == ("Z", 1, "book")


def test_a_new_cell_may_change_the_chapters_machine(shell):
    shell("machine = 'mine'", cell_id=str(uuid.uuid4()))
    assert shell("machine", cell_id="chapter") == "mine"
