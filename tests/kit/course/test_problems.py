"""The keys' answers, workings and tolerances."""

import csv
import math
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from pressmech import DesignError
from pressmech.machines import KINDS
from pressmech_kit import papers
from pressmech_kit.course import assignments, key, sheets
from pressmech_kit.course.formula import parse
from pressmech_kit.course.problem import worked

RELEASED = Path(__file__).parents[2] / "release/sets"
every_problem = pytest.mark.parametrize("kind", [*KINDS, "project"])


def answers(problem):
    return {step.key: step.value for step in problem.steps}


def four(number):
    return float(f"{number:.4g}")


def rounded_working(problem):
    """The answers of a student who writes every number to four figures."""
    values = {sign: x for sign, (x, _) in problem.known.items()} | {"π": 3.142}
    for step in problem.steps:
        for line in map(parse, step.working):
            values[line.symbol] = four(line.value(values, four))
        yield values[line.symbol]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("8 − 2 − 1", 5),
        ("8/2/2", 2),
        ("−a²", -9),
        ("2·(a − 1)³", 16),
        ("√(a² + 4²)", 5),
        ("2·sin(30°)", 1),
        ("arctan(1)", 45),
        ("floor(a/2)", 1),
    ],
)
def test_the_calculator(formula, value):
    assert parse(f"x = {formula}").value({"a": 3}, lambda x: x) == approx(value)


@pytest.mark.parametrize(
    "text", ["x", "x = 1 +", "x = (1", "x = 1)", "x = a b", "x = sin", "x = print(1)"]
)
def test_the_calculator_reads_nothing_else(text):
    with pytest.raises(ValueError):
        parse(text)


@pytest.mark.parametrize("kind", KINDS)
def test_the_released_questions_have_their_released_answers(kind, drawn):
    rows = csv.DictReader(
        (RELEASED / kind / "keys/answers.csv").read_text("utf-8").splitlines()
    )
    for row, variant in zip(rows, drawn(kind)[:3], strict=True):
        found = answers(papers.part(kind, "assignment").problem(variant.machine))
        assert found == approx({name: float(row[name]) for name in found}, rel=1e-8)


@every_problem
def test_the_answers_are_the_machines_results(kind, drawn):
    for _, machine, problem in drawn(kind)[:4]:
        results = machine.summary() | {
            x.name: getattr(machine, x.name) for x in machine.keys()
        }
        shared = {name: x for name, x in answers(problem).items() if name in results}
        assert shared
        assert shared == approx({name: results[name] for name in shared})


@pytest.mark.parametrize("kind", ["knife-drive", "project"])
def test_the_knife_is_asked_about_at_the_sheets_own_angle(kind, drawn):
    for _, machine, problem in drawn(kind):
        angle = machine.working_angle / 2 + math.radians(problem.known["ψ"][0])
        knife, found = machine.knife(angle), answers(problem)
        assert found["travel_mm"] == approx(knife.position)
        assert found["speed_m_s"] == approx(knife.velocity * machine.omega / 1000)
        if kind == "project":
            assert found["slots"] == machine.slots
            assert found["acceleration_m_s2"] == approx(
                knife.acceleration * machine.omega**2 / 1000
            )
            assert found["torque_n_m"] == approx(machine.torque(angle))
            assert found["pin_force_n"] == approx(machine.pin_force(angle))


def test_a_seventh_student_with_one_dwell_is_asked_about_a_slow_speed(drawn):
    variants = drawn("knife-drive", 1)
    ((number, machine, problem),) = (x for x in variants if "n₁" in x.problem.known)
    speed = problem.known["n₁"][0]
    slow = machine.replace(cycles_per_minute=speed)
    assert answers(problem)["dwell_ms"] == approx(slow.summary()["dwell_ms"])
    rows = csv.DictReader(sheets._answers(variants).decode().splitlines())
    speeds = [row["slow_cycles_per_minute"] for row in rows]
    assert (speeds.pop(number - 1), set(speeds)) == (f"{speed:g}", {""})


@pytest.mark.parametrize("kind", ["fan-delivery", "cylinder-drive"])
def test_each_changed_question_has_its_answer_and_admits_four_figures(kind, drawn):
    course = papers.part(kind, "assignment")
    for _, machine, _ in drawn(kind)[:5]:
        usual = answers(course.problem(machine))
        for problem in course.other_problems(machine):
            facts = {fact.symbol: fact.value for fact in problem.facts}
            if kind == "fan-delivery":
                other = machine.replace(blades=facts.get("N₁", machine.blades))
                expected = answers(course.problem(other))
                expected["sprocket_radius_mm"] /= facts["i"]
            else:
                other = answers(course.problem(machine.replace(crank_mm=facts["r₁"])))
                changed = ("bed_stroke_mm", "slot_estimate_deg")
                expected = usual | {name: other[name] for name in changed}
            assert answers(problem) == approx(expected)
            for step, x in zip(problem.steps, rounded_working(problem), strict=True):
                assert x == approx(step.value, abs=step.tolerance), step.key


def test_the_new_transfer_angle_gives_the_wanted_dwell(drawn):
    _, machine, problem = drawn("swing-gripper")[0]
    new = machine.replace(transfer_angle_deg=answers(problem)["new_transfer_angle_deg"])
    assert new.summary()["dwell_deg"] == approx(problem.facts[-1].value)


def test_a_projects_table_in_steps_of_one_degree_passes(drawn):
    for _, machine, problem in drawn("project"):
        angle = np.radians(np.arange(360))
        torque = machine.torque(angle)
        mean = machine.cutting_force_n * machine.pile_mm / 1000 / math.tau
        found = {
            "peak_torque_n_m": np.abs(torque).max(),
            "peak_pin_force_n": np.abs(machine.pin_force(angle)).max(),
            "rms_torque_n_m": np.sqrt(np.mean(torque**2)),
            "energy_swing_j": np.ptp(np.cumsum(torque - mean) * angle[1]),
        }
        for step in problem.steps:
            if step.key in found:
                assert found[step.key] == approx(step.value, abs=step.tolerance), (
                    step.key
                )


@every_problem
def test_four_figure_working_passes_and_a_tolerance_is_no_wider_than_it_needs(
    kind, drawn
):
    for _, _, problem in drawn(kind):
        for step, number in zip(problem.steps, rounded_working(problem), strict=True):
            assert number == approx(step.value, abs=step.tolerance), step.key
            # Near its zero, the knife's acceleration is a difference of two large terms.
            least = 0.2 if step.key == "acceleration_m_s2" else 0.1
            assert step.tolerance <= (
                0.4 if step.unit == "°" else max(0.045 * abs(step.value), least)
            ), step.key


@pytest.mark.parametrize("kind", KINDS)
def test_four_figure_working_passes_in_a_released_set(kind, drawn):
    for entry, variant in zip(
        key.read(RELEASED / kind).entries, drawn(kind), strict=False
    ):
        problem = papers.part(kind, "assignment").problem(variant.machine)
        for step, number in zip(entry.steps, rounded_working(problem), strict=True):
            assert number == approx(step.value, abs=step.tolerance), step.key


@every_problem
def test_the_printed_arithmetic_gives_the_printed_result(kind, drawn):
    problem = drawn(kind)[0].problem
    for step, lines in zip(
        problem.steps, worked(problem.steps, problem.known), strict=True
    ):
        sides = lines[-1].replace("-", "−").split(" = ")
        if len(sides) > 2:
            found = parse(f"x = {sides[-2]}").value({"π": math.pi}, lambda x: x)
            assert found == approx(step.value, abs=step.tolerance), step.key


@every_problem
def test_a_sheet_uses_the_symbols_of_its_scheme(kind, drawn):
    _, machine, problem = drawn(kind)[0]
    for spec in machine.keys():
        if spec.symbol and spec.name in problem.given:
            assert problem.given[spec.name] == spec.symbol
    # The Cyrillic subscripts come with the Ukrainian catalogue.
    assert not re.search("_[а-я]", repr(problem))


@pytest.mark.parametrize("kind", ["knife-drive", "project"])
def test_a_teachers_file_changes_no_answer_through_a_value_that_is_not_given(
    kind, drawn
):
    base = drawn("knife-drive")[0].machine.replace(
        crank_inertia_kg_m2=0.5, cutting_force_n=900, speed_fluctuation=0.3
    )
    (variant,) = assignments.variants(base, 1, 7, project=kind == "project")
    assert variant.problem.steps == drawn(kind)[0].problem.steps


def test_a_projects_pin_bears_its_force(drawn):
    ids = {x.id for _, machine, _ in drawn("project") for x in machine.warnings()}
    assert "knife-pin-shear" not in ids


def test_only_the_knife_has_a_project(drawn):
    with pytest.raises(DesignError) as error:
        assignments.variants(drawn("fan-delivery")[0].machine, 1, 1, project=True)
    assert error.value.id == "course-no-project"
