"""Copy the book's sources to a user's folder."""

from collections.abc import Iterator
from pathlib import Path

from pressmech.errors import DesignError
from pressmech.paths import source_root
from pressmech_kit.folder import Ledger

__all__: list[str] = []

_SOURCES = ("_config.yml", "_toc.yml", "_static", "chapters", "data")


def copy(root: Path) -> list[str]:
    """Put the book's sources in `root`. Return the edited files, which stay as they are."""
    source = source_root()
    if root.resolve() == source:
        return []
    ledger = Ledger(root, "book")
    is_copy = ledger.path.is_file() or (root / "data" / "printed").is_dir()
    for name in ("_config.yml", "_toc.yml", "_build"):
        if not is_copy and (root / name).exists():
            raise DesignError(
                f"{root} holds another project's {name}. Choose a new or empty folder."
            )
    files = {name: (source / name).read_bytes() for name in _files(source)}
    edited = [name for name in files if ledger.is_users(name, files[name])]
    ledger.write({name: files[name] for name in files if name not in edited})
    return edited


def _files(source: Path) -> Iterator[str]:
    for top in _SOURCES:
        for path in (source / top, *sorted((source / top).rglob("*"))):
            name = path.relative_to(source)
            if path.is_file() and not any(
                part.startswith((".", "__pycache__")) for part in name.parts
            ):
                yield name.as_posix()


if __name__ == "__main__":
    from pressmech_kit.build import main

    main()
