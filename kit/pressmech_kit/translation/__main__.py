"""Bring the catalogues up to the English: `python -m pressmech_kit.translation [LANGUAGE]`."""

import sys

from babel.messages import Catalog
from babel.messages.pofile import write_po

from pressmech.paths import languages, source_root
from pressmech_kit.translation.compiler import read
from pressmech_kit.translation.extract import templates

__all__: list[str] = []


def update(code: str, english: dict[str, Catalog]) -> None:
    """Write a language's files. A changed text keeps its old translation, marked fuzzy."""
    folder = source_root() / "locale" / code
    old = {path.stem: read(path) for path in folder.glob("*.po")}
    known = {
        m.id: m for own in old.values() for m in own if m.id and any(m.string or "")
    }
    for name, template in english.items():
        own = old.get(name) or Catalog(
            code, project="pressmech", fuzzy=False, header_comment="#"
        )
        for message in template:
            if message.id in known:  # it may have moved here from another file
                del own[message.id]
                own[message.id] = known[message.id]
        own.update(template, update_creation_date=False)
        for message in own:  # Babel takes "5 % of" for a format
            message.flags &= {"fuzzy"}
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / f"{name}.po").open("wb") as file:
            write_po(
                file,
                own,
                width=0,
                no_location=True,
                ignore_obsolete=True,
                include_previous=True,
            )
        due = sum(m.fuzzy or not any(m.string or "") for m in own if m.id)
        print(f"{code}/{name}.po: {len(own)} entries, {due} to translate")


if __name__ == "__main__":
    english = templates(source_root())
    for language in sys.argv[1:] or languages()[1:]:
        update(language, english)
