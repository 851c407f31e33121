"""The `pressmech` command."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from pressmech import files
from pressmech.errors import DesignError, at
from pressmech.machines import KINDS
from pressmech.paths import languages
from pressmech.text import language, speaking, tr
from pressmech_kit import book, console, report, sheet, starter, translation
from pressmech_kit.course import commands as course

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status: 1 for a refusal, 2 for bad usage."""
    console.prepare()
    # The language comes first, because the help and every failure are written in it.
    with speaking(_language(arguments)):
        return _status(arguments)


def _language(arguments: Sequence[str] | None) -> str:
    parser = argparse.ArgumentParser(add_help=False, exit_on_error=False)
    _add_language(parser)
    with suppress(argparse.ArgumentError):  # the whole parser reports it
        return getattr(parser.parse_known_args(arguments)[0], "lang", "")
    return ""


def _status(arguments: Sequence[str] | None) -> int:
    try:
        status = _run(arguments)
        print(end="", flush=True)
        return status
    except DesignError as error:
        message = str(error)
    except BrokenPipeError:
        _drop_output()
        return 141
    except OSError as error:
        _drop_output()
        why = console.reason(error)
        message = (
            tr("cannot write {path}: {reason}", path=str(error.filename), reason=why)
            if error.filename
            else tr("cannot write the output: {reason}", reason=why)
        )
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        message = tr(
            "a fault in pressmech itself: {error}. "
            "To see where, run the command as: python -X dev -m pressmech ...",
            error=repr(error),
        )
    with suppress(OSError):
        print(f"pressmech: {message}", file=sys.stderr)
    return 1


def _drop_output() -> None:
    """If stdout has failed, keep Python from failing on it again at exit."""
    try:
        print(end="", flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(arguments: Sequence[str] | None) -> int:
    if language() != "en":
        translation.prepare()
    parser = _parser()
    try:
        options = parser.parse_args(arguments)
    except SystemExit as stop:
        return 2 if stop.code else 0
    if "run" not in options:
        parser.print_help(sys.stderr)
        return 2
    options.run(options)
    return 0


def _report(options: argparse.Namespace) -> None:
    machine = files.load(options.machine)
    with at(options.machine):
        summary, warnings = machine.summary(), machine.warnings()
        contents = report.files(machine) if options.out else {}
    # The files come first, so that `| head` cannot stop them from being written.
    notes = report.write(contents, options.out) if options.out else []
    if options.json:
        print(json.dumps(summary, indent=2, allow_nan=False), flush=True)
        for note in [tr("Warning: {text}", text=text) for text in warnings] + notes:
            print(note, file=sys.stderr)
    else:
        print(report.text(machine), *notes, sep="\n", end="\n" if notes else "")


def _new(options: argparse.Namespace) -> None:
    name = options.kind.strip().lower()
    kind = files.load(name).kind if name in files.bundled() else name
    print(starter.template(kind), end="")


def _book(options: argparse.Namespace) -> None:
    from pressmech_kit.build import build

    root = options.folder
    notes = book.copy(root)
    print(tr("The book's sources are in {path}", path=str(root)), *notes, sep="\n  ")
    print(tr("Building. Every page is run, which takes a few minutes."), flush=True)
    build(root, [options.lang] if options.lang else [])
    print(tr("Open {path}", path=str((root / "_build/html/index.html").resolve())))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pressmech", description=tr("Five mechanisms of printing machines.")
    )
    parser.add_argument("--version", action="version", version=sheet.release())
    commands = parser.add_subparsers(title=tr("commands"), metavar="COMMAND")
    machine = tr("a TOML file, or one of: {names}", names=", ".join(files.bundled()))

    def command(name: str, about: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=about, description=about)

    sub = command("report", tr("print a machine's results, with units and warnings"))
    sub.add_argument("machine", metavar="MACHINE", help=machine)
    sub.add_argument(
        "--json", action="store_true", help=tr("print only the results, as JSON")
    )
    sub.add_argument(
        "--out",
        metavar="DIR",
        type=console.folder,
        help=tr(
            "also write a design sheet (HTML), the curves (CSV) and any part (DXF)"
        ),
    )
    sub.set_defaults(run=_report)

    sub = command("new", tr("print a commented machine file to start from"))
    sub.add_argument(
        "kind", metavar="KIND", help=tr("one of {names}", names=", ".join(KINDS))
    )
    sub.set_defaults(run=_new)

    course.add(commands)

    sub = command(
        "book", tr("write a copy of the book and build it; your edits are kept")
    )
    sub.add_argument(
        "folder", metavar="DIR", type=console.folder, help=tr("where the copy goes")
    )
    sub.set_defaults(run=_book)
    for sub in (parser, *commands.choices.values()):
        _add_language(sub)
    parser.set_defaults(lang=None)
    return parser


def _add_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lang",
        type=str.lower,
        choices=languages(),
        default=argparse.SUPPRESS,  # else a command would undo a --lang before it
        help=tr("the language of the text (default: en; for `book`, all)"),
    )
