"""Compile the catalogues. The wheel's build runs this file, so it imports only Babel."""

import io
import os
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol

__all__: list[str] = []


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, path.parent.name)


def compile_all(locale: Path) -> None:
    """Join each language's files into one catalogue, unless that is newer than they are."""
    for folder in sorted({path.parent for path in locale.glob("*/*.po")}):
        sources, target = (
            sorted(folder.glob("*.po")),
            folder / "LC_MESSAGES/pressmech.mo",
        )
        newest = max(path.stat().st_mtime for path in sources)
        if target.is_file() and target.stat().st_mtime > newest:
            continue
        whole, file = Catalog(folder.name, fuzzy=False), io.BytesIO()
        for message in (m for path in sources for m in read(path) if m.id and m.string):
            whole[message.id] = message
        whole.add("decimal sign", get_decimal_symbol(folder.name))
        write_mo(file, whole)
        target.parent.mkdir(exist_ok=True)
        # The theme looks for its own words in Sphinx's catalogue.
        for path in (target.with_name("sphinx.mo"), target):
            draft = path.with_suffix(f".{os.getpid()}")
            draft.write_bytes(file.getvalue())
            draft.replace(path)
