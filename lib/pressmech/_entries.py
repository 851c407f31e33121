"""Turn a machine file's bytes into `key = value` entries, each with its line and comment.

tomllib reads every value. It is not given the whole file, because it drops comments,
and its errors name neither the key nor the fix.
"""

import codecs
import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

from pressmech.errors import DesignError, refusal
from pressmech.text import tr
from pressmech.units import unit

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_STRING = "|".join(
    (
        r'"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{3,5}',
        r"'''(?:[^']++|'(?!''))*+'{3,5}",
        r'"(?:[^"\\\n]++|\\.)*+"',
        r"'[^'\n]*+'",
    )
)
# A word processor's line breaks. In a comment, one ends the line only before `key =`.
_BREAKS = "\v\f\x85\u2028\u2029"
_SPACE = rf"[^\S\n{_BREAKS}]*+"
_COMMENT = rf"(?:(?![{_BREAKS}]{_SPACE}[A-Za-z_]{{4}}\w*+{_SPACE}=).)*+"
_BLANK = re.compile(rf"(?:[\s\ufeff]++|#{_COMMENT})*+")
_ENTRY = re.compile(
    rf"(?P<key>[^=#\n]++)={_SPACE}"
    rf"(?:(?P<string>{_STRING}){_SPACE}|(?P<bare>[^#\n{_BREAKS}]*+))"
    rf"(?:#(?P<comment>{_COMMENT}))?(?:[\n{_BREAKS}]|\Z)"
)
THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_QUOTES = "\"'“”„«»‘’"


class Entry(NamedTuple):
    """`key` is in lower case. `text` is the value as it was typed."""

    line: int
    key: str
    text: str
    comment: str

    def value(self, wanted: type) -> object:
        """The value as TOML reads it. `wanted` only chooses the advice for a bad one."""
        quoted = self.text.startswith(("'", '"'))
        if quoted or (len(self.text) < 100 and not self.text.startswith(("[", "{"))):
            try:
                text = self.text if quoted else spelt(self.text)
                value = tomllib.loads(f"value = {text}")["value"]
                if isinstance(value, str | int | float):
                    return value
            except tomllib.TOMLDecodeError:
                pass
        raise self._fault(wanted)

    def _fault(self, wanted: type) -> DesignError:
        text, facts = spelt(self.text), {"name": self.key, "value": excerpt(self.text)}
        if not text:
            return refusal(
                "no-value", "{name} has no value. Write one after the = sign, or delete the line.",
                **facts,
            )  # fmt: skip
        if wanted is bool:
            return refusal(
                "not-true-or-false", "{name} must be true or false, not {value}", **facts
            )
        if wanted is str and "\\" in text:
            return refusal(
                "backslash", "{name} holds a backslash. Write it twice, or use 'single quotes'.",
                **facts,
            )  # fmt: skip
        if wanted is str:
            inner = excerpt(self.text.rstrip(",;").strip(_QUOTES)).replace('"', '\\"')
            return refusal(
                "quotes", 'write the text in one pair of straight quotes: {name} = "{meant}"',
                meant=inner, **facts,
            )  # fmt: skip
        if THOUSANDS.fullmatch(text):
            return two_readings(self.key, text)
        if re.fullmatch(r"[-+]?\d+,\d+", text):
            return refusal(
                "bare-comma",
                "{name} = {value} has a bare comma. For a decimal, write {name} = {meant}",
                meant=excerpt(text.replace(",", ".")), **facts,
            )  # fmt: skip
        if unit(self.key):
            return refusal(
                "not-plain-quantity",
                "{name} must be one plain number, such as 1200 or 0.5, not {value}. Its unit is "
                "{unit}: convert any other unit. Then leave out units, leading zeros, and "
                "marks between the thousands.",
                unit=tr(unit(self.key)), **facts,
            )  # fmt: skip
        return refusal(
            "not-plain-number",
            "{name} must be one plain number, such as 12 or 0.5, not {value}. Work out "
            "a fraction or a percentage, and leave out spaces and leading zeros.",
            **facts,
        )


def spelt(text: str) -> str:
    """A bare value as TOML spells it: a hyphen for a minus, and digits round a point."""
    text = re.sub("^[−–]", "-", text.lower()).replace("e−", "e-")
    return re.sub(r"(?<=\d)\.$", ".0", re.sub(r"^([-+]?)\.(?=\d)", r"\g<1>0.", text))


def two_readings(name: str, text: str) -> DesignError:
    number = float(text.replace(",", "."))
    return refusal(
        "two-readings",
        "{name} = {value} could mean {small} or {large}. Write the one you mean, with no "
        "comma and no quotes.",
        name=name, value=text, small=f"{number:g}", large=f"{1000 * number:g}",
    )  # fmt: skip


def excerpt(text: str) -> str:
    """The start of a user's text, fit for a one-line message."""
    start = "".join(c if c.isprintable() else " " for c in text[:60])
    return start + "..." * (len(text) > 60)


def encoding(content: bytes) -> str:
    """A file's encoding: by its mark, or else the likeliest."""
    if marked := [name for mark, name in _MARKS if content.startswith(mark)]:
        return marked[0]
    # In UTF-16, every second byte of Latin or Cyrillic text is 0 or 4.
    if b"\0" in content and 4 * (content.count(0) + content.count(4)) > len(content):
        little = content[1::2].count(0) > content[::2].count(0)
        return "utf-16-le" if little else "utf-16-be"
    if content.decode("utf-8", "replace").encode() == content:
        return "utf-8"
    # Cyrillic letters make whole words. Western accents stand among Latin letters.
    western = re.search(rb"[a-z]{2}[\xc0-\xff]|[\xc0-\xff][a-z]{2}", content)
    return "cp1252" if western and not re.search(rb"[\xc0-\xff]{3}", content) else "cp1251"


def decode(content: bytes) -> str:
    """The text of a file in Unicode or a Windows code page, with plain line ends."""
    name = encoding(content)
    try:
        text = content.decode(name, "replace" if name.startswith("cp") else "strict")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text or content.startswith((b"PK\3\4", b"%PDF", b"{\\rtf")):
        raise refusal("not-plain-text", "this is not plain text. Save it as a text file, in UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def entries(text: str) -> Iterator[Entry]:
    """Each entry of a flat TOML text, in order."""
    counted = position = 0
    line = 1
    while (blank := _BLANK.match(text, position)) and blank.end() < len(text):
        position = blank.end()
        line += text.count("\n", counted, position)
        counted = position
        match = _ENTRY.match(text, position)
        if match is None or text[position] == "[":
            found = excerpt(text[position : position + 100].partition("\n")[0])
            if found.startswith("["):
                raise refusal(
                    "section", "line {line}: a machine file has no sections. Delete {found}.",
                    line=line, found=repr(found),
                )  # fmt: skip
            raise refusal(
                "bad-line",
                "line {line}: cannot read {found}. Write key = value, or start a comment with #.",
                line=line, found=repr(found),
            )  # fmt: skip
        yield Entry(
            line,
            excerpt(match["key"].strip().strip("\"'").lower()),
            match["string"] or match["bare"].strip(),
            (match["comment"] or "").strip(),
        )
        position = match.end()
