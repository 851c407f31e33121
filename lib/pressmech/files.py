"""Read and write machine files."""

import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from difflib import get_close_matches
from pathlib import Path

from pressmech._entries import THOUSANDS, Entry, decode, encoding, entries, excerpt, two_readings
from pressmech.errors import at, refusal
from pressmech.machine import Key, Machine, unknown_key
from pressmech.machines import EXAMPLES, KINDS, machine_class
from pressmech.paths import data_dir
from pressmech.text import Message, tr

__all__ = ["dumps", "load"]

_FORMAT = 1
_MAX_BYTES = 1_000_000
_SOURCE = re.compile(r"(printed|inferred|assumed)\b", re.I)
# A name that Windows-1251 has read well: no stray sign, and no capital inside a word.
_CYRILLIC_NAME = re.compile(r"(?!.*[а-я][А-Я])[ -~А-яЁёІіЇїЄєҐґ№«»’–—°]*")
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")


def load(machine: str | os.PathLike[str]) -> Machine:
    """Read a bundled machine by name, or a TOML file by path.

    A fault raises DesignError, which names the file, the key and the fix.
    """
    if not isinstance(machine, str | os.PathLike) or not str(machine).strip():
        raise refusal(
            "no-machine", "name a bundled machine or a TOML file, not {value}", value=repr(machine)
        )
    path = Path(os.path.expanduser(machine))
    doubts: dict[str, str] = {}
    if isinstance(machine, str) and machine.lower() in bundled():
        path = bundled()[machine.lower()]
        for name in (machine, f"{machine}.toml"):
            if os.path.isfile(name) and not path.samefile(name):
                doubts["file"] = Message(
                    "bundled-not-file",
                    "{name} names a bundled machine, and that was read. For the file in this folder, write {path}.",
                    name=machine, path=f"./{name}",
                )  # fmt: skip
    with at(str(path), path=str(path)):
        return _machine(_read(path), doubts)


def original(name: str) -> Machine:
    """A bundled machine as the book was written, however `data/machines` is edited."""
    return load(data_dir() / "originals" / f"{name}.toml")


def is_original(machine: Machine) -> bool:
    """Whether the book's words were written about these very values."""
    return any(
        load(path).replace(name=machine.name) == machine for path in _originals(machine.kind)
    )


def dumps(machine: Machine) -> str:
    """The text of a machine file that loads back as `machine`, with its sources."""
    lines = heading(machine.kind, machine.name)
    for spec in machine.keys():
        value, source = getattr(machine, spec.name), machine.source(spec.name)
        if value is not None:
            source = "".join(c if c.isprintable() else " " for c in source)
            comment = f"  # {source}" if _SOURCE.match(source) else ""
            lines.append(f"{spec.name} = {literal(value)}{comment}")
    return "\n".join(lines) + "\n"


def bundled() -> dict[str, Path]:
    """The files of the bundled machines, by name."""
    files = sorted((data_dir() / "machines").glob("*.toml"))
    return {path.stem.lower(): path for path in files}


def literal(value: object) -> str:
    """A value as TOML writes it."""
    if not isinstance(value, str):
        return repr(value).lower().removesuffix(".0")
    if re.search("[\ud800-\udfff]", value):
        raise refusal(
            "not-unicode", "{value} is not valid Unicode, so no file can hold it", value=repr(value)
        )
    escaped = value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return '"' + "".join(c if c.isprintable() else _escape(c) for c in escaped) + '"'


def _escape(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04X}" if code < 0x10000 else f"\\U{code:08X}"


def heading(kind: str, name: str) -> list[str]:
    return [f"format = {_FORMAT}", f'kind = "{kind}"', f"name = {literal(name)}"]


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except (FileNotFoundError, ValueError):
        raise refusal(
            "no-file", "no such file or machine. {advice}", advice=_instead_of(path)
        ) from None
    except OSError as error:
        reason = tr("Permission denied") if isinstance(error, PermissionError) else error.strerror
        reason = tr("It is a folder") if os.path.isdir(path) else reason
        raise refusal(
            "cannot-read", "cannot read this as a machine file. {reason}.", reason=reason
        ) from None
    if len(content) > _MAX_BYTES:
        raise refusal(
            "file-too-large",
            "the file is over 1 MB, and a machine file is a page of text. "
            "Check that this is the file you meant.",
        )
    return content


def _instead_of(path: Path) -> str:
    """What the user may have meant by a path that does not exist."""
    name = str(path)
    if (kind := name.lower()) in EXAMPLES:
        return tr(
            "That is a kind: its bundled machine is {name}, and `pressmech new {kind}` "
            "starts a file of your own.",
            name=EXAMPLES[kind],
            kind=kind,
        )
    # Windows hides extensions, and Notepad adds its own.
    near = [name + end for end in (".toml", ".txt") if os.path.isfile(name + end)]
    near += get_close_matches(name.lower(), bundled(), n=1)
    guess = tr("Did you mean {name}?", name=near[0]) + " " if near else ""
    return guess + tr("Give a TOML file's path, or one of: {names}.", names=", ".join(bundled()))


def _line(entry: Entry) -> AbstractContextManager[None]:
    return at(tr("line {line}", line=entry.line), line=entry.line)


def _machine(content: bytes, doubts: dict[str, str]) -> Machine:
    found: dict[str, Entry] = {}
    for entry in entries(decode(content)):
        with _line(entry):
            # Checked at once: a later format may use syntax that this reader refuses.
            if entry.key == "format":
                _check_format(entry)
            if entry.key in found:
                raise refusal(
                    "repeated-key",
                    "{name} is already given on line {first}. Delete one of the two.",
                    name=entry.key, first=found[entry.key].line,
                )  # fmt: skip
        found[entry.key] = entry
    record = _record(found)
    keys = {spec.name: spec for spec in record.keys()}
    name, values, sources = "", {}, {}
    for key, entry in found.items():
        with _line(entry):
            if key == "name":
                name = _text(entry)
            elif key in keys:
                values[key], sources[key] = _value(entry, keys[key]), _source(entry)
                if _parts_thousands(text := entry.text.strip("\"' "), keys[key]):
                    doubts[key] = Message(
                        "thousands-point",
                        "{name} = {value} was read as {small}. If you meant {large}, write it with no point.",
                        name=key, value=text, small=f"{float(text):g}",
                        large=f"{1000 * float(text):g}",
                    )  # fmt: skip
            elif key not in ("format", "kind"):
                raise unknown_key(record.kind, key, keys.values(), "format", "kind", "name")
    if missing := [s for s in keys.values() if s.required and s.name not in values]:
        raise refusal(
            "missing-keys",
            "missing {wanted}. Add a line for each, such as {name} = ... "
            "`pressmech new {kind}` prints a complete file.",
            wanted="; ".join(f"{s.name} ({tr(s.doc).rstrip('.')})" for s in missing),
            name=missing[0].name, kind=record.kind,
        )  # fmt: skip
    if (page := encoding(content)).startswith("cp") and not _CYRILLIC_NAME.fullmatch(name):
        doubts["name"] = Message(
            "guessed-encoding",
            "The file is not in UTF-8, so its encoding was guessed: {encoding}. If the name "
            "{name} is wrong, save the file as UTF-8.",
            encoding=page, name=excerpt(name),
        )  # fmt: skip
    stale = dict.fromkeys(_stale_marks(record, sources, values), "given")
    return record(name=name, sources=sources | stale, doubts=doubts, **values)


def _originals(kind: str) -> dict[Path, dict[str, Entry]]:
    """The entries of each of the book's own machines of one kind."""
    paths = sorted((data_dir() / "originals").glob("[!.]*.toml"))
    found = {p: {e.key: e for e in entries(decode(_read(p)))} for p in paths}
    return {p: file for p, file in found.items() if _text(file["kind"]) == kind}


def _stale_marks(
    record: type[Machine], sources: dict[str, str], values: dict[str, object]
) -> Iterator[str]:
    """The keys whose value was edited under one of the book's own comments."""
    if set(sources.values()) <= {"given"}:
        return
    originals = _originals(record.kind).values()
    for spec in record.keys():
        marked = [
            _value(entry, spec)
            for file in originals
            if (entry := file.get(spec.name)) and _source(entry) == sources.get(spec.name)
        ]
        if marked and values[spec.name] not in marked:
            yield spec.name


def _check_format(entry: Entry) -> None:
    number = entry.text.strip("\"'")
    if not re.fullmatch(r"[1-9][0-9]{0,8}(\.0)?", number):
        raise refusal(
            "bad-format", "format cannot be {value}. Write format = {known}",
            value=excerpt(entry.text), known=_FORMAT,
        )  # fmt: skip
    if float(number) > _FORMAT:
        raise refusal(
            "newer-format",
            "this file is in format {value}, and this pressmech reads up to format "
            "{known}. Install a newer pressmech.",
            value=number, known=_FORMAT,
        )  # fmt: skip


def _record(found: dict[str, Entry]) -> type[Machine]:
    if "kind" not in found:
        names = ", ".join(KINDS)
        if near := get_close_matches("kind", found, n=1):
            raise refusal(
                "no-kind",
                'kind is missing (line {typo_line} has {name}). Add kind = "..." with one of: {names}.',
                typo_line=found[near[0]].line, name=near[0], names=names,
            )  # fmt: skip
        raise refusal(
            "no-kind", 'kind is missing. Add kind = "..." with one of: {names}.', names=names
        )
    with _line(found["kind"]):
        return machine_class(excerpt(_text(found["kind"]).strip().lower()))


def _text(entry: Entry) -> str:
    value = entry.value(str)
    if not isinstance(value, str):
        raise refusal(
            "quotes", 'write the text in one pair of straight quotes: {name} = "{meant}"',
            name=entry.key, meant=entry.text,
        )  # fmt: skip
    return value


def _source(entry: Entry) -> str:
    mark = _SOURCE.match(entry.comment)
    return mark[0].lower() + entry.comment[mark.end() :] if mark else "given"


def _value(entry: Entry, spec: Key) -> object:
    value = entry.value(spec.type)
    if isinstance(value, str):
        text = value.strip().lower().replace("−", "-")
        if len(text) > 100:
            value = excerpt(value)
        elif spec.type is bool:
            value = {"true": True, "false": False}.get(text, value)
        elif spec.type is not str and _NUMBER.fullmatch(text):
            if "," in text and _parts_thousands(text, spec, ","):
                raise two_readings(spec.name, text)
            value = float(text.replace(",", "."))
    return spec.clean(value)


def _parts_thousands(text: str, spec: Key, mark: str = ".") -> bool:
    """Whether the mark in "1.200" or "1,200" could well stand after the thousands."""
    if spec.type not in (int, float) or mark not in text or not THOUSANDS.fullmatch(text):
        return False
    number = float(text.replace(",", "."))
    usual = spec.slider[1] if spec.slider else spec.default
    known = isinstance(usual, int | float) and usual != 0
    # Of the two readings, is the larger the nearer to the usual size, by ratio?
    likely = 1000 * number**2 < usual**2 if known else mark == ","
    return likely and (spec.high is None or 1000 * number <= spec.high)
