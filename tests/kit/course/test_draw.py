"""Which machines a seed draws. tests/release holds the draws themselves."""

import pytest

from pressmech import DesignError, load
from pressmech.files import EXAMPLES
from pressmech.machines import KINDS, machine_class
from pressmech_kit import papers
from pressmech_kit.course import assignments, key, sets
from pressmech_kit.course.problem import Problem, Step, pose

every_kind = pytest.mark.parametrize("kind", KINDS)


@every_kind
def test_neither_a_new_warning_nor_new_questions_change_the_draw(
    kind, drawn, monkeypatch
):
    before = [variant.machine for variant in drawn(kind)[:6]]
    one_answer = Problem("", "", {}, (Step("x", "", ("x = 1",)),))
    monkeypatch.setattr(machine_class(kind), "warnings", lambda self: ["new"])
    monkeypatch.setattr(
        papers.part(kind, "assignment"),
        "problem",
        lambda machine, asked=0: pose(machine, one_answer),
    )
    assert [
        x.machine for x in assignments.variants(load(EXAMPLES[kind]), 6, 7)
    ] == before


@pytest.mark.parametrize(
    ("kind", "seed"),
    [
        *((x, 7) for x in (*KINDS, "project")),
        *(("knife-drive", x) for x in (1, 2026)),
        *(("fan-delivery", x) for x in range(1, 7)),
        ("cylinder-drive", 1),
    ],
)
def test_no_copied_number_passes_for_more_than_a_fifth_of_a_class(kind, seed, drawn):
    entries = [key.Entry("", {}, x.problem.steps) for x in drawn(kind, seed)]
    for most, *steps in zip(
        sets.shared(entries), *(x.steps for x in entries), strict=True
    ):
        if steps[0].tolerance:  # a count has few values by nature
            # The number that passes most often can be moved to the end of a tolerance.
            passed = (
                sum(
                    abs(x.value - x.tolerance - y.value) <= y.tolerance + 1e-9
                    for y in steps
                )
                for x in steps
            )
            assert max(passed) == most <= 6, steps[0].key
    assert len({x.steps for x in entries}) == 30


def test_a_longer_set_starts_with_the_shorter(drawn):
    assert assignments.variants(load("trimmer"), 33, 7)[:30] == drawn("knife-drive")


def test_the_shuffle_gives_each_combination_once():
    choices = {"a": range(5), "b": "xyz", "c": (True, False)}
    found = [tuple(values.values()) for values in assignments._shuffled(choices, 3)]
    assert len(found) == len(set(found)) == 30
    assert found != sorted(found)


def test_two_presses_with_one_motion_are_one_problem(drawn):
    identity, press = (
        papers.part("cylinder-drive", "assignment").identity,
        drawn("cylinder-drive")[0].machine,
    )
    one, same, other = (
        identity(press.replace(crank_mm=crank, rolling_gear_ratio=ratio))
        for crank, ratio in ((250, 2.4), (240, 2.5), (250, 2.5))
    )
    assert one == same != other


def test_poor_machines_are_not_suitable():
    gripper, folder = load("swing-gripper"), load("2pok-84")
    fits = gripper.replace(radius_ratio=1.1, sheets_per_hour=7500)
    suitable = papers.part("swing-gripper", "assignment").suitable
    assert suitable(fits)
    assert not suitable(fits.replace(natural_frequency_hz=10))
    assert not papers.part("chopper-folder", "assignment").suitable(folder)


def test_sizes_as_built_do_not_override_what_a_sheet_gives():
    built = load("2pok-84").replace(built_roller_mm=80, built_carrier_mm=85)
    for _, machine, _ in assignments.variants(built, 3, 7):
        assert (machine.built_roller_mm, machine.built_carrier_mm) == (None, None)


@pytest.mark.parametrize(
    ("count", "id"),
    [(0, "course-count-low"), (3, "course-few-variants"), (5, "course-count-high")],
)
def test_too_many_variants_are_refused(count, id, monkeypatch):
    course = papers.part("swing-gripper", "assignment")
    monkeypatch.setattr(course, "CHOICES", {"transfer_angle_deg": (38, 39, 39, 80)})
    monkeypatch.setattr(course, "suitable", lambda machine: True)
    with pytest.raises(DesignError) as error:
        assignments.variants(load("swing-gripper"), count, 7)
    assert error.value.id == id


def test_a_search_that_finds_nothing_gives_up_and_says_why(monkeypatch):
    hopeless = {"cutoff_mm": range(-(10**9), 0)}
    monkeypatch.setattr(
        papers.part("chopper-folder", "assignment"), "CHOICES", hopeless
    )
    with pytest.raises(DesignError) as error:
        assignments.variants(load("dvr-62"), 1, 1)
    assert error.value.id == "course-no-variant"
    assert "cutoff_mm" in error.value.values["reason"]
