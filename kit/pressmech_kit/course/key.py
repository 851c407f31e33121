"""All that marking needs, as it is stored in a set's folder."""

import csv
import html
import json
import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from pressmech._entries import decode
from pressmech.errors import refusal
from pressmech.paths import languages
from pressmech_kit.course.formula import parse
from pressmech_kit.course.problem import Known, Step

__all__: list[str] = []

FILE = "keys/marking.json"
_FORMAT = 1


class Entry(NamedTuple):
    """One variant. Texts are stored in English, and translated where they are shown."""

    name: str
    known: Known
    steps: tuple[Step, ...]


class Key(NamedTuple):
    """`entries[0]` is variant 1. A `released` set, of pressmech 0.1.0, stores no formulas."""

    kind: str
    project: bool
    seed: int
    language: str
    title: str
    entries: tuple[Entry, ...]
    released: bool = False

    @property
    def columns(self) -> list[str]:
        return [step.key for step in self.entries[0].steps]

    @property
    def headings(self) -> list[str]:
        """The columns for a person, who has the sheets' numbered questions in hand."""
        return [f"{n}. {name}" for n, name in enumerate(self.columns, 1)]

    def dumps(self) -> bytes:
        """Ten figures, because the last digits of a float differ between processors."""
        entries = [
            {
                "name": name,
                "known": {
                    sign: (float(f"{x:.10g}"), unit)
                    for sign, (x, unit) in known.items()
                },
                "steps": [
                    step._replace(value=float(f"{step.value:.10g}"))._asdict()
                    for step in steps
                ],
            }
            for name, known, steps in self.entries
        ]
        record = {"format": _FORMAT, **self._asdict(), "entries": entries}
        return json.dumps(record, ensure_ascii=False).encode()


def read(folder: Path) -> Key:
    if key := find(folder):
        return key
    raise refusal(
        "course-no-set",
        "{folder} holds no set of assignments: it has no {file}. Name the folder that pressmech assignments wrote, with its keys.",
        folder=str(folder),
        file=FILE,
    )


def find(folder: Path) -> Key | None:
    """The key of the set in `folder`, if there is one."""
    try:
        if (folder / FILE).is_file():
            return _stored(json.loads((folder / FILE).read_bytes()))
        if (folder / "keys/answers.csv").is_file() and not (
            folder / "keys/all-keys.html"
        ).exists():
            return _released(folder / "keys")
    except (
        OSError,
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
        csv.Error,
    ):
        raise refusal(
            "course-damaged-set",
            "the files in {folder} are damaged, or come from a newer pressmech. Restore them from a copy, or write the set again in a new folder, with the same seed and roster.",
            folder=str(folder / "keys"),
        ) from None
    return None


def _stored(record: dict[str, Any]) -> Key:
    if record.pop("format") != _FORMAT or not record["entries"]:
        raise ValueError
    entries = []
    for entry in record["entries"]:
        known = {
            sign: (float(x), str(unit)) for sign, (x, unit) in entry["known"].items()
        }
        steps = tuple(
            Step(
                **x
                | {"working": tuple(x["working"])}
                | {n: float(x[n]) for n in ("value", "tolerance", "margin")}
            )
            for x in entry["steps"]
        )
        symbols = {*known, "π"}
        for line in (parse(text) for step in steps for text in step.working):
            if not line.needs <= symbols:
                raise ValueError
            symbols.add(line.symbol)
        entries.append(Entry(str(entry["name"]), known, steps))
    language = record["language"] if record["language"] in languages() else "en"
    return Key(**record)._replace(entries=tuple(entries), language=language)


def _released(keys: Path) -> Key:
    """The answers come from answers.csv, and the questions from the worked keys."""
    text = decode((keys / "answers.csv").read_bytes())
    delimiter = text.lstrip('"').removeprefix("variant").lstrip('"')[0]
    rows = list(csv.DictReader(text.splitlines(), delimiter=delimiter))
    rows = sorted(
        (row for row in rows if row["variant"]), key=lambda row: int(row["variant"])
    )
    stem = f"variant-{{:0{max(2, len(str(len(rows))))}}}".format
    machine = tomllib.loads((keys / f"{stem(1)}.toml").read_text("utf-8"))
    columns = [name for name in rows[0] if name != "variant" and name not in machine]
    entries = []
    for number, row in enumerate(rows, 1):
        page = (keys / f"{stem(number)}.html").read_text("utf-8")
        parts = re.findall(r'(?s)<li>(.*?)<p class="working">(.*?)</p>', page)
        if int(row["variant"]) != number:
            raise ValueError
        steps = []
        for name, (question, working) in zip(columns, parts, strict=True):
            step = Step(
                name,
                _words(question),
                (),
                _words(working),
                value=float(row[name].replace(",", ".")),
            )
            # Its page for teachers allowed 1 %. Four-figure working moves an angle by up to 0.2°.
            steps.append(
                step._replace(
                    tolerance=0.2
                    if step.unit == "°"
                    else float(f"{abs(step.value) / 100:.2g}")
                )
            )
        entries.append(Entry("", {}, tuple(steps)))
    title = _words(re.findall("<h1>(.*?): variant", page)[0])
    seed = int(re.findall(r"seed (-?\d+)", page)[0])
    return Key(machine["kind"], False, seed, "en", title, tuple(entries), released=True)


def _words(markup: str) -> str:
    lowered = re.sub("<sub>(.*?)</sub>", r"_{\1}", markup)
    return " ".join(html.unescape(re.sub("<[^>]*>", "", lowered)).split())
