"""Turn a machine file's bytes into `key = value` entries, each with its line and comment.

tomllib reads every value. It is not given the whole file, because it drops comments,
and its errors name neither the key nor the fix.
"""

import codecs
import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

from pressmech.errors import DesignError

__all__: list[str] = []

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
_SPACE = r"[^\S\n]*+"
_BLANK = re.compile(r"(?:[\s\ufeff]++|#.*+)*+")
_ENTRY = re.compile(
    rf"(?P<key>[^=#\n]++)={_SPACE}"
    rf"(?:(?P<string>{_STRING}){_SPACE}|(?P<bare>[^#\n]*+))"
    r"(?:#(?P<comment>.*+))?(?:\n|\Z)"
)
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
                text = self.text if quoted else self.text.lower()
                value = tomllib.loads(f"value = {text}")["value"]
                if isinstance(value, str | int | float):
                    return value
            except tomllib.TOMLDecodeError:
                pass
        raise DesignError(f"{self.key} {self._advice(wanted)}")

    def _advice(self, wanted: type) -> str:
        text, shown = self.text, excerpt(self.text)
        if not text:
            return "has no value. Write one after the = sign, or delete the line."
        if wanted is bool:
            return f"must be true or false, not {shown}"
        if wanted is str:
            if "\\" in text:
                return "holds a backslash. Write it twice, or use 'single quotes'."
            inner = excerpt(text.rstrip(",;").strip(_QUOTES)).replace('"', '\\"')
            return (
                f'must be text in one pair of straight quotes: {self.key} = "{inner}"'
            )
        if re.fullmatch(r"[-+]?\d+,\d+", text):
            return (
                f"= {shown} has a bare comma. For a decimal, write "
                f"{self.key} = {shown.replace(',', '.')}"
            )
        return (
            f"must be one plain number, such as 12 or 0.5, not {shown}. "
            "Leave out units, spaces and leading zeros."
        )


def excerpt(text: str) -> str:
    """The start of a user's text, fit for a one-line message."""
    start = "".join(c if c.isprintable() else " " for c in text[:60])
    return start + "..." * (len(text) > 60)


def decode(content: bytes) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1251, with plain line ends."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and b"\0" in content:
        little = content[1::2].count(0) > content[::2].count(0)
        encoding = "utf-16-le" if little else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding else content.decode("cp1251", errors="replace")
    if "\0" in text or content.startswith((b"PK\3\4", b"%PDF", b"{\\rtf")):
        raise DesignError("this is not plain text. Save it as a text file, in UTF-8.")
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
            fix = (
                "A machine file has no sections: delete this line."
                if found.startswith("[")
                else "Write key = value, or start a comment with #."
            )
            raise DesignError(f"line {line}: cannot read {found!r}. {fix}")
        yield Entry(
            line,
            excerpt(match["key"].strip().strip("\"'").lower()),
            match["string"] or match["bare"].strip(),
            (match["comment"] or "").strip(),
        )
        position = match.end()
