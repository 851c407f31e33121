"""The marks as the teacher and the students get them."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

from pressmech.errors import refusal
from pressmech.text import phrase, tr
from pressmech_kit.course import tables
from pressmech_kit.course.key import Key
from pressmech_kit.course.marking import EARNING, Mark, Verdict, slip
from pressmech_kit.course.problem import worked
from pressmech_kit.folder import Ledger
from pressmech_kit.typeset import render

__all__: list[str] = []

_WORDS = {
    "right": phrase("right"),
    "follows": phrase("right method"),
    "wrong": phrase("wrong"),
    "blank": phrase("no answer"),
    "unread": phrase("not read"),
}


def record(mark: Mark, key: Key) -> dict[str, Any]:
    """A row of `--json`. `to_check` holds the ids of the doubts about it."""
    return {
        "variant": mark.row.variant,
        "name": mark.row.name,
        "score": mark.score,
        "out_of": len(key.columns),
        "answers": mark.verdicts,
        "to_check": [getattr(doubt, "id", "") for doubt in mark.row.doubts],
    }


def doubts(marks: Sequence[Mark]) -> list[str]:
    return [doubt for mark in marks for doubt in mark.row.doubts]


def text(key: Key, marks: Sequence[Mark], notes: Sequence[str]) -> list[str]:
    """The lines for the console."""
    lines, width = [tr(key.title), ""], max((len(x.row.name) for x in marks), default=0)
    for mark in marks:
        score = "–" if mark.score is None else f"{mark.score}/{len(key.columns)}"
        line = f"{mark.row.variant or '?':>4}  {mark.row.name:{width}}  {score:>5}  {_remark(mark, key)}"
        lines.append(line.rstrip())
    if missed := [x for x in _questions(key, marks) if x["missed"]]:
        lines += ["", tr("The questions that the class missed, the most missed first:")]
        lines += [
            "  " + tr("question {number} ({key}): missed by {missed} of {sat}", **x)
            for x in sorted(missed, key=lambda x: -x["missed"])
        ]
    if to_check := _to_check(key, marks, notes):
        lines += ["", tr("To check:"), *(f"  {line}" for line in to_check)]
    return lines


def write(
    key: Key, marks: Sequence[Mark], notes: Sequence[str], folder: Path
) -> list[str]:
    """Write the marks and the students' notes, and say where they are."""
    head = ["variant", "name", "score", "out_of", *key.columns]
    head += ["follow_through", "to_check"]
    # The workbook is for the teacher, and the CSV file for other programs.
    shown = [tr("Variant"), tr("Student"), tr("Score"), tr("Out of"), *key.headings]
    shown += [tr("Credit for the method"), tr("Remarks")]
    rows = [_cells(mark, key) for mark in marks]
    questions = _questions(key, marks)
    counts = {
        "number": phrase("Question"),
        "key": phrase("Column"),
        "missed": phrase("missed"),
        **_WORDS,
    }
    shared = {"key": key, "words": _WORDS}
    files = {
        "marks.xlsx": tables.workbook(
            {
                "marks": [shown, *rows],
                "questions": [
                    [*map(tr, counts.values())],
                    *([x[n] for n in counts] for x in questions),
                ],
            }
        ),
        "marks.csv": tables.csv_bytes(
            [head, *([x[0], tables.as_text(str(x[1])), *x[2:]] for x in rows)]
        ),
        "class.html": render(
            "course/class.html",
            marks=[(x, _remark(x, key)) for x in marks],
            questions=questions,
            to_check=_to_check(key, marks, notes),
            **shared,
        ).encode(),
        "notes.html": render(
            "course/notes.html",
            notes=[_note(x, key) for x in marks if x.row.entry],
            **shared,
        ).encode(),
    }
    ledger = Ledger(folder, "mark")
    if edited := ledger.users(files):
        raise refusal(
            "marks-edited",
            "nothing was written, because these files in {folder} may hold your changes: {names}. Move them away, or name another folder with --out.",
            folder=str(folder),
            names=", ".join(edited),
        )
    ledger.write(files)
    return [tr("Wrote {path}", path=str(folder / name)) for name in files]


def _to_check(key: Key, marks: Sequence[Mark], notes: Sequence[str]) -> list[str]:
    old = tr(
        "This set is from an earlier pressmech, and gives no credit for a right method on a wrong number."
    )
    return [*doubts(marks), *notes, *([old] if key.released else [])]


def _listed(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers))


def _missed(mark: Mark, key: Key) -> list[int]:
    """A project comes in stages, so a blank after its last answer is not yet due."""
    last = max(mark.questions(*EARNING, "wrong", "unread"), default=0)
    return [n for n in mark.questions("wrong", "blank") if n <= last or not key.project]


def _remark(mark: Mark, key: Key) -> str:
    if not mark.verdicts:
        return tr("not marked")
    parts = [] if mark.row.answers else [tr("no answers")]
    if mark.row.answers and (wrong := _missed(mark, key)):
        parts.append(tr("missed: {questions}", questions=_listed(wrong)))
    if follows := mark.questions("follows"):
        parts.append(
            tr("credit for the method: {questions}", questions=_listed(follows))
        )
    if unread := mark.questions("unread"):
        parts.append(
            tr(
                "not read, so the score may rise: {questions}",
                questions=_listed(unread),
            )
        )
    elif mark.row.doubts:
        parts.append(tr("check this row"))
    return "; ".join(parts)


def _cells(mark: Mark, key: Key) -> list[object]:
    """An unread cell is `?`, so that it cannot be taken for a zero."""
    verdicts = (mark.verdicts.get(name, "unread") for name in key.columns)
    return [
        mark.row.variant or "",
        mark.row.name,
        "" if mark.score is None else mark.score,
        len(key.columns),
        *("?" if x == "unread" else int(x in EARNING) for x in verdicts),
        " ".join(f"q{number}" for number in mark.questions("follows")),
        " ".join(mark.row.doubts),
    ]


def _questions(key: Key, marks: Sequence[Mark]) -> list[dict[str, Any]]:
    """How each question went, among the students who gave any answer."""
    sat = [mark for mark in marks if mark.row.answers]
    missed = Counter(number for mark in sat for number in _missed(mark, key))
    found = []
    for number, step in enumerate(key.entries[0].steps, 1):
        count = Counter(mark.verdicts[step.key] for mark in sat)
        facts = {
            "number": number,
            "key": step.key,
            "question": step.question,
            "sat": len(sat),
        }
        found.append(
            facts
            | {"missed": missed[number]}
            | {x: count[x] for x in get_args(Verdict)}
        )
    return found


def _note(mark: Mark, key: Key) -> dict[str, Any]:
    """What a student is told: each verdict, and the working of the first missed step."""
    assert mark.row.entry is not None
    _, known, steps = mark.row.entry
    note: dict[str, Any] = {"mark": mark, "steps": steps, "first": None}
    if mark.row.answers and (missed := mark.questions("wrong") or _missed(mark, key)):
        step, given = (
            steps[missed[0] - 1],
            mark.row.answers.get(steps[missed[0] - 1].key),
        )
        note["first"] = {
            "number": missed[0],
            "step": step,
            "lines": worked(steps[: missed[0]], known)[-1],
            "slip": None if given is None else slip(step, given),
        }
    return note
