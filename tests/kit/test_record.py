"""Every printed claim keeps its verdict, and the verdicts can change."""

import tomllib
from functools import cache

import pytest
import sympy as sp

from pressmech.machines import KINDS
from pressmech.paths import source_root
from pressmech_kit.record import Record
from pressmech_kit.record.claims import Claim
from pressmech_kit.record.record import AGREES, DIFFERS, FITTED, NO_TEST, UNCHECKED

record_of = cache(Record)
CLAIMS = [(kind, claim.id) for kind in KINDS for claim in record_of(kind).claims]


@pytest.mark.parametrize(("kind", "name"), CLAIMS)
def test_the_verdict_is_the_known_one(kind, name):
    record = record_of(kind)
    claim = record[name]
    known = UNCHECKED if claim.unchecked else DIFFERS if claim.cause else AGREES
    if claim.role:
        known = (
            NO_TEST if claim.role != "fitted" else FITTED if known == AGREES else known
        )
    assert record.status(claim) == known
    assert claim.role != "fitted" or claim.why or claim.unchecked
    if known == DIFFERS:
        assert claim.see and (claim.reading or claim.tried)
    assert not (claim.unchecked and claim.cause)
    words = " ".join(
        [
            *record.forms(claim),
            *map(record.fill, (claim.why, claim.effect, claim.reading, claim.tried)),
        ]
    )
    assert "nan" not in words.split()


@pytest.mark.parametrize("kind", KINDS)
def test_ids_are_unique_and_headlines_are_differences(kind):
    record = record_of(kind)
    assert len({claim.id for claim in record.claims}) == len(record.claims)
    assert {record.status(record[name]) for name in record.data["headline"]} == {
        DIFFERS
    }


@pytest.mark.parametrize("kind", KINDS)
def test_no_claim_has_more_room_than_it_needs(kind):
    record = record_of(kind)
    for claim in record.claims:
        if claim.room != 0.5 and record.status(claim) == AGREES:
            assert claim.digits_off(record.values[claim.id]) > 0.5, claim.id


@pytest.mark.parametrize("kind", KINDS)
def test_a_released_claim_keeps_its_forms_and_a_new_one_is_optional(kind):
    path = source_root() / f"tests/release/book/data/printed/{kind}.toml"
    old = {
        entry["id"]: Claim(**entry)
        for entry in tomllib.loads(path.read_text("utf-8"))["claim"]
    }
    record = record_of(kind)
    for name, was in old.items():
        now = record[name]
        assert (now.formula, now.number) == (was.formula, was.number), name
        assert was.statement or now.right == was.right, name
    for now in record.claims:
        was_due = now.id in old and old[now.id].needs_proof
        assert was_due or now.added or not now.needs_proof, now.id


def test_an_older_edited_file_gains_the_new_fields_and_keeps_its_own(
    tmp_path, monkeypatch
):
    text = (
        source_root() / "tests/release/book/data/printed/knife-drive.toml"
    ).read_text("utf-8")
    (tmp_path / "data/printed").mkdir(parents=True)
    (tmp_path / "chapters").mkdir()
    (tmp_path / "data/printed/knife-drive.toml").write_text(
        text.replace('"1.414"', '"1.5"'), "utf-8"
    )
    monkeypatch.chdir(tmp_path / "chapters")
    record = Record("knife-drive")
    assert record.status(record["ratio"]) == DIFFERS
    assert record["speed"].reading


def claim(**facts):
    return Claim(id="ratio", where="here", what="λ", **facts)


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [("1.414", AGREES), ("1.41", AGREES), ("1.415", DIFFERS), ("1.4140", DIFFERS)],
)
def test_a_number_agrees_to_half_its_last_digit(printed, verdict):
    assert record_of("knife-drive").status(claim(number=printed)) == verdict


def test_a_formula_is_compared_by_value_and_not_by_its_label():
    record = record_of("knife-drive")
    same = claim(formula="2*sin(nu)*cos(nu)", right="sin(2*nu)")
    assert record.status(same) == AGREES
    assert (
        record.status(claim(formula="sin(2.000001*nu)", right="sin(2*nu)")) == DIFFERS
    )


def test_a_claim_with_no_check_and_no_reason_fails():
    with pytest.raises(KeyError, match="stray"):
        record_of("knife-drive").status(
            Claim(id="stray", where="", what="", number="1")
        )
    with pytest.raises(AssertionError, match=r"speed"):
        Record("knife-drive").verdict()


def test_a_wrong_derivation_is_refused():
    with pytest.raises(AssertionError, match="stroke: derived r_2"):
        Record("knife-drive").prove("stroke", sp.Symbol("r_2"))


@pytest.mark.parametrize(
    "facts",
    [
        {},
        {"number": "1", "room": 1},
        {"number": "1", "cause": "misprint"},
        {"number": "1", "cause": "bad luck", "why": "x", "effect": "x"},
        {"formula": "a", "cause": "misprint", "why": "x", "effect": "x"},
    ],
)
def test_an_incomplete_claim_is_refused(facts):
    with pytest.raises(ValueError, match="claim ratio needs"):
        claim(**facts)
