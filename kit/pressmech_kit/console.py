"""What the commands share: a folder as an argument, and a console that lacks Cyrillic."""

import argparse
import codecs
import errno
import io
import os
import re
import sys
import unicodedata
from pathlib import Path

from pressmech.text import symbols, tr

__all__: list[str] = []

_SIGNS = {"°": " deg", "²": "^2", "³": "^3", "·": "*", "×": "x", "′": "'", "″": "''"}
_SIGNS |= dict.fromkeys("−–—", "-") | {"≤": "<=", "≥": ">=", "≈": "~"}
_CYRILLIC = dict(
    pair.split("=")
    for pair in (  # noqa: SIM905
        "а=a б=b в=v г=h ґ=g д=d е=e є=ie ж=zh з=z и=y і=i ї=i й=i к=k л=l м=m н=n о=o "
        "п=p р=r с=s т=t у=u ф=f х=kh ц=ts ч=ch ш=sh щ=shch ь=' ю=iu я=ia"
    ).split()
)


def folder(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError(tr("name a folder"))
    return Path(os.path.expanduser(text))


def lettered(text: str) -> str:
    """`text` with the language's own subscripts, written as i_c is."""
    return re.sub(r"_\{(.*?)\}", r"_\1", symbols(text))


def reason(error: OSError) -> str:
    """Why a file failed. The system says it in English, so the usual causes are translated."""
    usual = {
        errno.EACCES: tr("Permission denied"),
        errno.ENOSPC: tr("No space left on device"),
        errno.EROFS: tr("Read-only file system"),
    }
    return usual.get(error.errno or 0) or error.strerror or str(error)


def prepare() -> None:
    """Make stdout and stderr spell out what they cannot encode."""
    codecs.register_error("pressmech", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="pressmech")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_latin, error.object[error.start : error.end])), error.end


def _latin(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    name = unicodedata.name(character, "")
    word = _CYRILLIC.get(character.lower())
    if name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        word = name.split()[3].lower().replace("lamda", "lambda")
    if word:
        return word.capitalize() if character.isupper() else word
    simple = unicodedata.normalize("NFKD", character)
    return simple.encode("ascii", "ignore").decode() or "?"
