"""Read and write machine files."""

import math
import os
import re
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path

from pressmech import laws
from pressmech._entries import Entry, decode, entries, excerpt
from pressmech.errors import DesignError, suggest
from pressmech.machine import Key, Machine
from pressmech.machines import EXAMPLES, KINDS, machine_class
from pressmech.paths import data_dir

__all__ = ["dumps", "load"]

_FORMAT = 1
_MAX_BYTES = 1_000_000
_SOURCE = re.compile(r"(printed|inferred|assumed)\b", re.I)
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def load(machine: str | os.PathLike[str]) -> Machine:
    """Read a bundled machine by name, or a TOML file by path.

    A fault raises DesignError, which names the file, the key and the fix.
    """
    if not isinstance(machine, str | os.PathLike) or not str(machine).strip():
        raise DesignError(f"name a bundled machine or a TOML file, not {machine!r}")
    path = Path(os.path.expanduser(machine))
    if isinstance(machine, str):
        path = bundled().get(machine.lower(), path)
    with _at(f"{path}:"):
        return _machine(decode(_read(path)))


def original(name: str) -> Machine:
    """A bundled machine as the book was written, however `data/machines` is edited."""
    return load(data_dir() / "originals" / f"{name}.toml")


def is_original(machine: Machine) -> bool:
    """Whether the book's words were written about these very values."""
    return any(
        load(path).replace(name=machine.name) == machine
        for path in _originals(machine.kind)
    )


def dumps(machine: Machine) -> str:
    """The text of a machine file that loads back as `machine`, with its sources."""
    lines = _heading(machine.kind, machine.name)
    for spec in machine.keys():
        value, source = getattr(machine, spec.name), machine.source(spec.name)
        if value is not None:
            source = "".join(c if c.isprintable() else " " for c in source)
            comment = f"  # {source}" if _SOURCE.match(source) else ""
            lines.append(f"{spec.name} = {literal(value)}{comment}")
    return "\n".join(lines) + "\n"


def template(kind: str) -> str:
    """A commented machine file to start from, with the values of the kind's example."""
    keys = machine_class(kind).keys()
    example = load(EXAMPLES[kind])
    lines = _comment(
        f"A {kind} for pressmech. Put in your own values, save this as mine.toml, and "
        "run: pressmech report mine.toml"
    )
    lines += _comment("Each key ends in its unit: _mm is millimetres, _deg is degrees.")
    lines += ["", *_heading(kind, f"My {kind.replace('-', ' ')}")]
    for spec in keys:
        if spec.required:
            shown = literal(getattr(example, spec.name))
            lines += ["", *_comment(_describe(spec)), f"{spec.name} = {shown}"]
    if optional := [spec for spec in keys if not spec.required]:
        lines += ["", "", "# The other keys are optional. To set one, delete its #."]
    for spec in optional:
        # The example's own values stay out: they describe it, not the user's machine.
        value, about = spec.default, _describe(spec)
        if value is None:
            value = _sample(example, spec)
            about += " The value below is only an example."
        lines += ["", *_comment(about), f"# {spec.name} = {literal(value)}"]
    return "\n".join(lines) + "\n"


def allowed(spec: Key) -> str:
    """The values that a key takes, in words."""
    if spec.type is bool:
        return "true or false"
    if spec.table is not None:
        return f"a law's name, such as {', '.join(laws.names(spec.table))}"
    if spec.type is str:
        return f"one of {', '.join(spec.choices)}" if spec.choices else "any text"
    noun = "a whole number" if spec.type is int else "a number"
    if spec.low not in (None, -math.inf) and spec.high is not None:
        return f"{noun} from {spec.low:g} to {spec.high:g}"
    low = "above 0" if spec.low is None else f"at least {spec.low:g}"
    limits = [low] if spec.low != -math.inf else []
    limits += [f"at most {spec.high:g}"] if spec.high is not None else []
    return f"{noun}, {' and '.join(limits)}" if limits else f"{noun}, of either sign"


def bundled() -> dict[str, Path]:
    """The files of the bundled machines, by name."""
    files = sorted((data_dir() / "machines").glob("*.toml"))
    return {path.stem.lower(): path for path in files}


def literal(value: object) -> str:
    """A value as TOML writes it."""
    if not isinstance(value, str):
        return repr(value).lower().removesuffix(".0")
    if re.search("[\ud800-\udfff]", value):
        raise DesignError(f"{value!r} is not valid Unicode, so no file can hold it")
    escaped = value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return '"' + "".join(c if c.isprintable() else _escape(c) for c in escaped) + '"'


def _escape(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04X}" if code < 0x10000 else f"\\U{code:08X}"


def _heading(kind: str, name: str) -> list[str]:
    return [f"format = {_FORMAT}", f'kind = "{kind}"', f"name = {literal(name)}"]


def _sample(example: Machine, spec: Key) -> object:
    """A workable value for a key that has no default."""
    if (value := getattr(example, spec.name)) is not None:
        return value
    middle = sum(spec.slider[:2]) / 2 if spec.slider else 1
    return float(f"{example.summary().get(spec.name, middle):.3g}")


def _describe(spec: Key) -> str:
    doc = spec.doc.rstrip(".")
    text = f"{spec.symbol}: {doc}." if spec.symbol else f"{doc[:1].upper()}{doc[1:]}."
    usual = spec.type is float and spec.low is None and spec.high is None
    return text if usual else f"{text} Write {allowed(spec)}."


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(text, 78, break_on_hyphens=False)]


@contextmanager
def _at(place: str) -> Iterator[None]:
    """Start any DesignError's message with where it arose."""
    try:
        yield
    except DesignError as error:
        raise DesignError(f"{place} {error}") from None


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except (FileNotFoundError, ValueError):
        raise DesignError(f"no such file or machine. {_instead_of(path)}") from None
    except OSError as error:
        reason = "It is a folder" if os.path.isdir(path) else error.strerror
        raise DesignError(f"cannot read this as a machine file. {reason}.") from None
    if len(content) > _MAX_BYTES:
        raise DesignError(
            "the file is over 1 MB, and a machine file is a page of text. "
            "Check that this is the file you meant."
        )
    return content


def _instead_of(path: Path) -> str:
    """What the user may have meant by a path that does not exist."""
    name = str(path)
    if name.lower() in EXAMPLES:
        return (
            f"That is a kind: its bundled machine is {EXAMPLES[name.lower()]}, and "
            f"`pressmech new {name.lower()}` starts a file of your own."
        )
    # Windows hides extensions, and Notepad adds its own.
    near = [name + end for end in (".toml", ".txt") if os.path.isfile(name + end)]
    near += get_close_matches(name.lower(), bundled(), n=1)
    guess = f"Did you mean {near[0]}? " if near else ""
    return f"{guess}Give a TOML file's path, or one of: {', '.join(bundled())}."


def _machine(text: str) -> Machine:
    found: dict[str, Entry] = {}
    for entry in entries(text):
        # Checked at once: a later format may use syntax that this reader refuses.
        if entry.key == "format":
            with _at(f"line {entry.line}:"):
                _check_format(entry)
        if entry.key in found:
            raise DesignError(
                f"line {entry.line}: {entry.key} is already given on line "
                f"{found[entry.key].line}. Delete one of the two."
            )
        found[entry.key] = entry
    record = _record(found)
    keys = {spec.name: spec for spec in record.keys()}
    known = ["format", "kind", "name", *keys]
    name, values, sources = "", {}, {}
    for key, entry in found.items():
        with _at(f"line {entry.line}:"):
            if key not in known:
                foreign = "" if key.isascii() else ", which has a non-Latin letter"
                raise DesignError(
                    f"a {record.kind} has no key {key}{foreign}. {suggest(key, known)}"
                )
            if key == "name":
                name = _text(entry)
            elif key in keys:
                values[key], sources[key] = _value(entry, keys[key]), _source(entry)
    if missing := [s for s in keys.values() if s.required and s.name not in values]:
        wanted = "; ".join(f"{spec.name} ({spec.doc.rstrip('.')})" for spec in missing)
        raise DesignError(
            f"missing {wanted}. Add a line for each, such as {missing[0].name} = ... "
            f"`pressmech new {record.kind}` prints a complete file."
        )
    stale = dict.fromkeys(_stale_marks(record, sources, values), "given")
    return record(name=name, sources=sources | stale, **values)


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
            if (entry := file.get(spec.name))
            and _source(entry) == sources.get(spec.name)
        ]
        if marked and values[spec.name] not in marked:
            yield spec.name


def _check_format(entry: Entry) -> None:
    number = entry.text.strip("\"'")
    if not re.fullmatch(r"[1-9][0-9]{0,8}(\.0)?", number):
        raise DesignError(
            f"format cannot be {excerpt(entry.text)}. Write format = {_FORMAT}"
        )
    if float(number) > _FORMAT:
        raise DesignError(
            f"this file is in format {number}, and this pressmech reads up to format "
            f"{_FORMAT}. Install a newer pressmech."
        )


def _record(found: dict[str, Entry]) -> type[Machine]:
    if "kind" not in found:
        near = get_close_matches("kind", found, n=1)
        typo = f" (line {found[near[0]].line} has {near[0]})" if near else ""
        raise DesignError(
            f'kind is missing{typo}. Add kind = "..." with one of: {", ".join(KINDS)}.'
        )
    with _at(f"line {found['kind'].line}:"):
        return machine_class(excerpt(_text(found["kind"]).strip().lower()))


def _text(entry: Entry) -> str:
    value = entry.value(str)
    if not isinstance(value, str):
        raise DesignError(
            f'{entry.key} must be text in quotes: {entry.key} = "{entry.text}"'
        )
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
            value = _quoted_number(text, spec)
    return spec.clean(value)


def _quoted_number(text: str, spec: Key) -> float:
    """Read a decimal comma, unless it could well part thousands, as in "1,200"."""
    number = float(text.replace(",", "."))
    if _THOUSANDS.fullmatch(text):
        usual = spec.slider[1] if spec.slider else spec.default
        known = isinstance(usual, int | float) and usual != 0
        # Of the two readings, is the larger the nearer to the usual size, by ratio?
        likely = not known or 1000 * number**2 < usual**2
        if likely and (spec.high is None or 1000 * number <= spec.high):
            raise DesignError(
                f'{spec.name} = "{text}" could mean {number:g} or {1000 * number:g}. '
                "Write the one you mean, with no comma and no quotes."
            )
    return number
