"""Update and compile the translations: `python -m pressmech_kit.catalogues [LANGUAGE]`."""

import io
import os
import sys
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from babel.numbers import get_decimal_symbol

from pressmech.paths import source_root
from pressmech.text import DECIMAL_SIGN, catalogue

__all__: list[str] = []

LOCALE = source_root() / "locale"


def languages() -> list[str]:
    """English, and each language that has a folder in `locale/`."""
    return ["en", *sorted({path.parent.name for path in LOCALE.glob("*/*.po")})]


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, path.parent.name)


def compile_all(locale: Path = LOCALE) -> None:
    """Join each language's files into one catalogue, unless that is newer than they are."""
    for folder in sorted({path.parent for path in locale.glob("*/*.po")}):
        sources, target = (
            sorted(folder.glob("*.po")),
            folder / "LC_MESSAGES/pressmech.mo",
        )
        newest = max(path.stat().st_mtime for path in sources)
        # An installed copy was compiled when its wheel was built, and may be read-only.
        is_installed = locale.parent.name == "_source"
        if target.is_file() and (is_installed or target.stat().st_mtime > newest):
            continue
        whole, file = Catalog(folder.name, fuzzy=False), io.BytesIO()
        for message in (m for path in sources for m in read(path) if m.id):
            whole[message.id] = message
        whole.add(DECIMAL_SIGN, get_decimal_symbol(folder.name))
        write_mo(file, whole)
        target.parent.mkdir(exist_ok=True)
        # The theme looks for its own words in Sphinx's catalogue.
        for path in (target.with_name("sphinx.mo"), target):
            draft = path.with_suffix(f".{os.getpid()}")
            draft.write_bytes(file.getvalue())
            draft.replace(path)
        catalogue.cache_clear()


def update(code: str, only: str = "") -> None:
    """Bring a language's files up to the English. A changed text's entry becomes fuzzy."""
    from pressmech_kit.extract import templates

    folder = LOCALE / code
    folder.mkdir(parents=True, exist_ok=True)
    old = {path.stem: read(path) for path in folder.glob("*.po")}
    known = {
        m.id: m for own in old.values() for m in own if m.id and any(m.string or "")
    }
    for name, template in templates(source_root()).items():
        if only and name not in only.split(","):
            continue
        own = old.get(name) or Catalog(code, project="pressmech", fuzzy=False)
        own.header_comment = "# Model-translated. No native specialist has reviewed it."
        own.last_translator = own.language_team = own.msgid_bugs_address = "pressmech"
        for message in template:
            if message.id in known:  # it may have moved here from another file
                del own[message.id]
                own[message.id] = known[message.id]
        own.update(template, update_creation_date=False)
        for message in own:  # Babel takes "5 % of" for a format
            message.flags &= {"fuzzy"}
        with (folder / f"{name}.po").open("wb") as file:
            write_po(
                file,
                own,
                width=0,
                no_location=True,
                ignore_obsolete=True,
                include_previous=True,
            )
        due = sum(
            m.fuzzy or not all(m.string if m.pluralizable else [m.string])
            for m in own
            if m.id
        )
        print(f"{code}/{name}.po: {len(own)} entries, {due} to translate")


if __name__ == "__main__":
    for language in sys.argv[1:2] or languages()[1:]:
        update(language, *sys.argv[2:3])
    compile_all()
