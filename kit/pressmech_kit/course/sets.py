"""Write a set to its folder, or add students to the set that is there."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from pressmech.errors import DesignError, refusal
from pressmech.machine import Machine
from pressmech.text import Message, language
from pressmech_kit.course import assignments, responses, roster, sheets
from pressmech_kit.course.key import FILE, Entry, Key
from pressmech_kit.folder import Ledger, is_litter

__all__: list[str] = []


class Order(NamedTuple):
    """What the teacher asks for. What is left out comes from the set in the folder."""

    base: Machine
    names: Sequence[str] = ()
    number: int | None = None
    seed: int | None = None
    project: bool = False


def write(
    order: Order,
    folder: Path,
    earlier: Key | None,
    inputs: Sequence[Path],
    progress: Callable[[int, int], None],
) -> tuple[Key, list[str]]:
    """The set as written, and notes for the teacher. `inputs` may lie in a new folder."""
    ledger = Ledger(folder, "assignments")
    if earlier is None:
        _check_empty(folder, inputs)
    elif (
        earlier.kind != order.base.kind
        or order.seed not in (None, earlier.seed)
        or order.project > earlier.project
    ):
        raise _other_set(folder, earlier)
    assignments.check_count(len(order.names) or 1)
    names, notes = _seated(order, earlier)
    if earlier and earlier.released:
        return _upgrade(earlier, names, ledger)

    seed = earlier.seed if earlier else 1 if order.seed is None else order.seed
    project = earlier.project if earlier else order.project
    variants = assignments.variants(order.base, len(names), seed, project=project)
    entries = tuple(
        Entry(name, x.problem.known, x.problem.steps)
        for name, x in zip(names, variants, strict=True)
    )
    key = Key(
        order.base.kind, project, seed, language(), variants[0].problem.title, entries
    )
    if earlier and not all(map(_same, earlier.entries, entries)):
        raise _other_set(folder, earlier)

    files = sheets.files(variants, key, progress)
    if edited := ledger.users(files):
        raise refusal(
            "course-edited",
            "nothing was written, because these files in {folder} may hold your changes: {names}. Move them away, and run the command again.",
            folder=str(folder),
            names=", ".join(edited[:6] + ["…"] * (len(edited) > 6)),
        )
    forms, unchanged = responses.forms(key, folder)
    stale = ledger.stale([FILE, *files, *responses.FILES])
    # The key goes first: by it a rerun knows the folder of a command that was killed.
    ledger.write({FILE: key.dumps(), **files, **forms}, remove=stale)
    if stale:
        notes.append(
            Message(
                "course-removed",
                "Removed {count} earlier files, such as {name}. Their variants are unchanged, under new file names.",
                count=len(stale),
                name=stale[0],
            )
        )
    return key, [
        *notes,
        *unchanged,
        *_namesakes(names),
        *([] if earlier else _crowded(key)),
    ]


def shared(entries: Sequence[Entry]) -> list[int]:
    """For each question, the most students for whom one copied number would pass."""
    questions = zip(*(entry.steps for entry in entries), strict=True)
    return [assignments.most_passed(steps) for steps in questions]


def _namesakes(names: Sequence[str]) -> list[str]:
    variants: dict[str, list[int]] = {}
    for number, name in enumerate(names, 1):
        variants.setdefault(roster.spelling(name), []).append(number)
    return [
        Message(
            "course-namesakes",
            "The variants {variants} have the same name, {name}. Note which student gets which, and type their answers by variant.",
            variants=", ".join(map(str, own)),
            name=names[own[0] - 1],
        )
        for spelling, own in variants.items()
        if spelling and len(own) > 1
    ]


def _crowded(key: Key) -> list[str]:
    return [
        Message(
            "course-shared-answer",
            "In question {question}, one copied answer would pass in {count} variants. For fewer, write the set to a new folder with another --seed.",
            count=count,
            question=question,
        )
        for question, count in enumerate(shared(key.entries), 1)
        if assignments.is_crowd(count, len(key.entries))
    ]


def _check_empty(folder: Path, inputs: Sequence[Path]) -> None:
    allowed = {path.resolve() for path in inputs}
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        ours = name in ("sheets", "keys") and path.is_dir() and not path.is_symlink()
        if not (ours or is_litter(name) or path.resolve() in allowed):
            raise refusal(
                "course-folder-in-use",
                "{folder} already holds other files, such as {name}, so nothing was written. Choose a new or empty folder.",
                folder=str(folder),
                name=name,
            )


def _other_set(folder: Path, earlier: Key) -> DesignError:
    return refusal(
        "course-other-set",
        "{folder} holds another set: a {kind} from seed {seed}. Nothing was written. To add students, repeat the command that wrote it. For a new set, choose a new folder.",
        folder=str(folder),
        kind=earlier.kind,
        seed=str(earlier.seed),
    )


def _same(old: Entry, new: Entry) -> bool:
    before, after = (
        {step.key: step.value for step in x.steps}
        | {sign: value for sign, (value, _) in x.known.items()}
        for x in (old, new)
    )
    return before.keys() == after.keys() and all(
        math.isclose(before[n], after[n], rel_tol=1e-8, abs_tol=1e-9) for n in before
    )


def _seated(order: Order, earlier: Key | None) -> tuple[list[str], list[str]]:
    """The name on each variant. A student who has a variant keeps it."""
    seats = [entry.name for entry in earlier.entries] if earlier else []
    places: dict[str, list[int]] = {}
    for place, name in enumerate(seats):
        places.setdefault(roster.spelling(name), []).append(place)
    spare, newcomers, notes = places.pop("", []), [], list[str]()
    for name in order.names:
        if own := places.get(roster.spelling(name)):
            seats[own.pop(0)] = name
        else:
            newcomers.append(name)
    absent = sorted(place for own in places.values() for place in own if order.names)
    named, added = sum(map(bool, seats)), False
    for name in newcomers:
        alike = [n for n in absent if roster.is_alike(name, seats[n])]
        if len({roster.spelling(seats[n]) for n in alike}) == 1:
            absent.remove(place := alike[0])
            notes.append(
                Message(
                    "course-renamed",
                    "{name} was taken as a new spelling of {old}, and keeps variant {number}.",
                    name=name,
                    old=seats[place],
                    number=place + 1,
                )
            )
        else:
            place, added = spare.pop(0) if spare else len(seats), True
            if named:
                notes.append(
                    Message(
                        "course-added",
                        "Added {name}, with variant {number}.",
                        name=name,
                        number=place + 1,
                    )
                )
        seats[place : place + 1] = [name]
    notes += [
        Message(
            "course-not-listed",
            "{name} is not in this roster, and keeps variant {number}.",
            name=seats[place],
            number=place + 1,
        )
        for place in absent
    ]
    if absent and added:
        notes.append(
            Message(
                "course-maybe-renamed",
                "If an added student is an earlier one under a corrected name, use the earlier variant, and delete the new row from the table of responses.",
            )
        )
    if len(absent) == named > 1:
        raise refusal(
            "course-other-class",
            "no student of this set is in the roster, so nothing was written. For another class, choose a new folder.",
        )
    count = (len(seats) or 30) if order.number is None else order.number
    if seats and count < len(seats):
        raise refusal(
            "course-count-short",
            "--count is {count}, but this class needs {needed} variants. Leave out --count.",
            count=count,
            needed=len(seats),
        )
    assignments.check_count(count)
    return seats + [""] * (count - len(seats)), notes


def _upgrade(earlier: Key, names: list[str], ledger: Ledger) -> tuple[Key, list[str]]:
    """Give a set of pressmech 0.1.0 its tables of responses. Its sheets may be handed out."""
    if len(names) > len(earlier.entries):
        raise refusal(
            "course-released-full",
            "{folder} holds a set of {count} from an earlier pressmech, which cannot grow. For a late student, write a set in a new folder with another --seed.",
            folder=str(ledger.folder),
            count=len(earlier.entries),
        )
    entries = (
        x._replace(name=name) for x, name in zip(earlier.entries, names, strict=True)
    )
    key = earlier._replace(entries=tuple(entries))
    forms, notes = responses.forms(key, ledger.folder)
    ledger.write(forms)
    return key, [
        *notes,
        Message(
            "course-upgraded",
            "This set is from an earlier pressmech. Its sheets and keys stay as they are, and it has tables for the responses.",
        ),
    ]
