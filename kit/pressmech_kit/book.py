"""Copy the book's sources to a user's folder. Run as a module, it builds that copy."""

from collections.abc import Iterator
from pathlib import Path

from pressmech.errors import refusal
from pressmech.paths import source_root
from pressmech.text import tr
from pressmech_kit.folder import Ledger

__all__: list[str] = []

_SOURCES = ("_config.yml", "_toc.yml", "_static", "chapters", "data")


def copy(root: Path) -> list[str]:
    """Put the book's sources in `root`. Return a line for each file kept or removed."""
    source = source_root()
    if root.resolve() == source:
        return []
    ledger = Ledger(root, "book")
    is_copy = ledger.digests or (root / "data" / "printed").is_dir()
    for name in ("_config.yml", "_toc.yml", "_build"):
        if not is_copy and (root / name).exists():
            raise refusal(
                "other-project",
                "{path} holds another project's {name}. Choose a new or empty folder.",
                path=str(root),
                name=name,
            )
    files = {name: (source / name).read_bytes() for name in _files(source)}
    # Some pages were Markdown in the first release. An edited one stands for its notebook.
    older = {
        name: name.replace(".ipynb", ".md") for name in files if name.endswith(".ipynb")
    }
    kept = {name: old for name, old in older.items() if ledger.is_users(old)}
    kept |= {name: name for name in ledger.users(files)}
    written = {name: files[name] for name in files if name not in kept}
    stale = ledger.stale(written)
    ledger.write(written, stale)
    return [
        *(
            tr("kept your {name} (delete it to get the original back)", name=x)
            for x in kept.values()
        ),
        *(tr("removed {name}, which the book does not use", name=x) for x in stale),
    ]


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
