"""The commands `assignments` and `mark`."""

import argparse
import json
import os
import sys
from pathlib import Path
from typing import Any

from pressmech import files
from pressmech.machines import EXAMPLES, KINDS
from pressmech.text import language, speaking, tr, trn
from pressmech_kit import console

__all__: list[str] = []


def add(commands: Any) -> None:
    about = tr("write a different problem for each student, with keys")
    sub = commands.add_parser("assignments", help=about, description=about)
    machines = tr(
        "a kind, a TOML file, or one of: {names}", names=", ".join(files.bundled())
    )
    sub.add_argument("machine", metavar="MACHINE", help=machines)
    sub.add_argument(
        "--roster",
        metavar="FILE",
        type=_file,
        help=tr("the class list, as .xlsx or CSV"),
    )
    sub.add_argument(
        "--count", type=int, help=tr("how many (default: one for each name, or 30)")
    )
    sub.add_argument(
        "--seed",
        type=int,
        help=tr("one seed always gives one set (default: that of DIR's set, or 1)"),
    )
    sub.add_argument(
        "--project",
        action="store_true",
        help=tr("write a course project in five stages (knife-drive)"),
    )
    sub.add_argument(
        "--out",
        metavar="DIR",
        type=console.folder,
        required=True,
        help=tr("a new or empty folder, or a set to add students to"),
    )
    sub.set_defaults(run=_assignments)

    about = tr("mark the students' answers to a set of assignments")
    sub = commands.add_parser("mark", help=about, description=about)
    sub.add_argument(
        "folder", metavar="DIR", type=console.folder, help=tr("the set's folder")
    )
    sub.add_argument(
        "responses",
        metavar="RESPONSES",
        type=_file,
        help=tr("the filled-in responses, as .xlsx or CSV"),
    )
    sub.add_argument(
        "--out",
        metavar="DIR",
        type=console.folder,
        help=tr("where the marks go (default: the set's folder marks)"),
    )
    sub.add_argument(
        "--json",
        action="store_true",
        help=tr("print the marks as JSON; write files only with --out"),
    )
    sub.set_defaults(run=_mark)


def _file(text: str) -> Path:
    return Path(os.path.expanduser(text))


def _assignments(options: argparse.Namespace) -> None:
    from pressmech_kit import translation
    from pressmech_kit.course import assignments, key, roster, sets

    out, word = options.out, options.machine.lower()
    earlier = key.find(out)
    # A late student's sheet is in the language of the others.
    code = earlier.language if earlier and not options.lang else language()
    if code != language():
        translation.prepare()
    with speaking(code):
        base = files.load(EXAMPLES.get(word, options.machine))
        names, notes = roster.read(options.roster) if options.roster else ([], [])
        order = sets.Order(base, names, options.count, options.seed, options.project)
        inputs = [_file(options.machine), *filter(None, [options.roster])]
        written, more = sets.write(order, out, earlier, inputs, _progress)
        lines = [*base.doubts.values(), *notes, *more]
        if not written.released:
            lines.append(
                trn(
                    "Wrote {n} variant of a {kind}, from seed {seed}.",
                    "Wrote {n} variants of a {kind}, from seed {seed}.",
                    len(written.entries),
                    kind=base.kind,
                    seed=str(written.seed),
                )
            )
            if word not in (*KINDS, *files.bundled()):
                keys = ", ".join(
                    assignments.drawn_keys(base.kind, project=written.project)
                )
                lines.append(
                    tr(
                        "Each sets its own {keys}. The rest come from your file.",
                        keys=keys,
                    )
                )
        places = {
            tr("to hand out:"): "sheets",
            tr("to print all:"): "all-sheets.html",
            tr("to fill in:"): "responses.xlsx",
            tr("to keep to yourself:"): "keys",
        }
        width = max(map(len, places))
        lines += [f"  {label:{width}}  {out / name}" for label, name in places.items()]
    print(*lines, sep="\n")


def _progress(number: int, count: int) -> None:
    if sys.stderr.isatty():
        text = tr("Writing sheet {number} of {count}", number=number, count=count)
        print(f"\r{text}", end="\n" if number == count else "", file=sys.stderr)


def _mark(options: argparse.Namespace) -> None:
    from pressmech_kit.course import key, marking, responses, results

    answers = key.read(options.folder)
    rows, notes = responses.read(options.responses, answers)
    marks = [marking.mark(row) for row in rows]
    out = options.out or (None if options.json else options.folder / "marks")
    wrote = results.write(answers, marks, notes, out) if out else []
    if options.json:
        print(
            json.dumps([results.record(mark, answers) for mark in marks], indent=2),
            flush=True,
        )
        for line in [*results.doubts(marks), *notes, *wrote]:
            print(line, file=sys.stderr)
    else:
        print(*results.text(answers, marks, notes), "", *wrote, sep="\n")
