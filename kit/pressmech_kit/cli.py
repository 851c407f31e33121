"""The `pressmech` command."""

import argparse
import json
import os
import sys
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pressmech import files
from pressmech.errors import DesignError
from pressmech.machines import KINDS
from pressmech_kit import book, report
from pressmech_kit import console as _console
from pressmech_kit import sheet as _sheet
from pressmech_kit.course import assignments

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status: 1 for a refusal, 2 for bad usage."""
    _console.prepare()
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
        place = error.filename or "the output"
        message = f"cannot write {place}: {error.strerror or error}"
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        message = (
            f"a fault in pressmech itself: {error!r}. "
            "To see where, run the command as: python -X dev -m pressmech ..."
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
    try:
        summary, warnings = machine.summary(), machine.warnings()
        contents = report.files(machine) if options.out else {}
    except DesignError as error:
        raise DesignError(f"{options.machine}: {error}") from None
    # The files come first, so that `| head` cannot stop them from being written.
    written = report.write(contents, options.out) if options.out else []
    notes = [f"Wrote {path}" for path in written]
    if options.json:
        print(json.dumps(summary, indent=2, allow_nan=False), flush=True)
        for note in [f"Warning: {warning}" for warning in warnings] + notes:
            print(note, file=sys.stderr)
    else:
        print(report.text(machine), *notes, sep="\n", end="\n" if notes else "")


def _new(options: argparse.Namespace) -> None:
    name = options.kind.strip().lower()
    kind = files.load(name).kind if name in files.bundled() else name
    print(files.template(kind), end="")


def _assignments(options: argparse.Namespace) -> None:
    base = files.load(files.EXAMPLES.get(options.machine.lower(), options.machine))
    count, out = options.count, options.out

    def progress(number: int) -> None:
        if sys.stderr.isatty():
            end = "\n" if number == count else ""
            print(f"\rDrawing sheet {number} of {count}", end=end, file=sys.stderr)

    assignments.write(base, count, options.seed, out, progress)
    noun = "variant" if count == 1 else "variants"
    print(f"Wrote {count} {noun} of a {base.kind}, from seed {options.seed}.")
    if options.machine.lower() not in (*KINDS, *files.bundled()):
        keys = ", ".join(assignments.drawn_keys(base.kind))
        print(textwrap.fill(f"Each sets its own {keys}. The rest come from your file."))
    print(f"  to hand out:    {out / 'sheets'}")
    print(f"  to print all:   {out / 'all-sheets.html'}")
    print(f"  for marking:    {out / 'keys'}")


def _book(options: argparse.Namespace) -> None:
    root = options.folder
    edited = book.copy(root)
    print(f"The book's sources are in {root}")
    for name in edited:
        print(f"  kept your {name} (delete it to get the original back)")
    print("Building. Every page is executed, which takes a minute or two.", flush=True)
    from pressmech_kit.build import build

    build(root)
    print(f"Open {(root / '_build' / 'html' / 'index.html').resolve()}")


def _folder(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError("name a folder")
    return Path(os.path.expanduser(text))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pressmech", description="Five mechanisms of printing machines."
    )
    parser.add_argument("--version", action="version", version=_sheet.release())
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    machine = f"a TOML file, or one of: {', '.join(files.bundled())}"

    def command(name: str, about: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=about, description=about)

    sub = command("report", "print a machine's results, with units and warnings")
    sub.add_argument("machine", metavar="MACHINE", help=machine)
    sub.add_argument(
        "--json", action="store_true", help="print only summary(), as JSON"
    )
    sub.add_argument(
        "--out",
        metavar="DIR",
        type=_folder,
        help="also write a design sheet (HTML), the curves (CSV) and any outline (DXF)",
    )
    sub.set_defaults(run=_report)

    sub = command("new", "print a commented machine file to start from")
    sub.add_argument("kind", metavar="KIND", help=f"one of: {', '.join(KINDS)}")
    sub.set_defaults(run=_new)

    sub = command(
        "assignments", "write a different problem for each student, with keys"
    )
    sub.add_argument("machine", metavar="MACHINE", help=f"a kind, {machine}")
    sub.add_argument("--count", type=int, default=30, help="how many (default: 30)")
    sub.add_argument(
        "--seed", type=int, default=1, help="one seed always gives one set (default: 1)"
    )
    sub.add_argument(
        "--out",
        metavar="DIR",
        type=_folder,
        required=True,
        help="a new or empty folder",
    )
    sub.set_defaults(run=_assignments)

    sub = command("book", "write a copy of the book and build it; your edits are kept")
    sub.add_argument("folder", metavar="DIR", type=_folder, help="where the copy goes")
    sub.set_defaults(run=_book)
    return parser
