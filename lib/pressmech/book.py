"""Copy the book's sources to a folder, and build them."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from pressmech._folder import Ledger
from pressmech.errors import DesignError
from pressmech.files import load
from pressmech.paths import source_root

__all__: list[str] = []

_SOURCES = ("_config.yml", "_toc.yml", "_static", "chapters", "data")
# Sphinx does not know that a page depends on data/ and lib/, so nothing is reused.
_STATE = (".doctrees", ".jupyter_cache", "jupyter_execute", "html")
_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"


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


def build(root: Path) -> int:
    """Build `root` into its _build/html, executing every page. Return the exit status."""
    root = root.resolve()
    # A slip in a machine file is refused at once, while the last build is still there.
    for path in sorted(root.glob("data/machines/[!.]*.toml")):
        load(path)
    for name in _STATE:
        if (root / "_build" / name).exists():
            shutil.rmtree(root / "_build" / name)
    settings = {
        "PRESSMECH_STATIC": "1",
        "PYTHONUNBUFFERED": "1",
        "PYTHONUTF8": "1",
        # A "python3" kernel that the user installed elsewhere must not run the pages.
        "JUPYTER_PREFER_ENV_PATH": "1",
    }
    command = [sys.executable, "-P", "-c", _JUPYTER_BOOK, "build", str(root)]
    options = ["-W", "-n", "--all", "--keep-going"]
    return subprocess.call(command + options, env=os.environ | settings)


def _files(source: Path) -> Iterator[str]:
    for top in _SOURCES:
        for path in (source / top, *sorted((source / top).rglob("*"))):
            name = path.relative_to(source)
            if path.is_file() and not any(
                part.startswith((".", "__pycache__")) for part in name.parts
            ):
                yield name.as_posix()


if __name__ == "__main__":
    if not Path("_toc.yml").is_file():
        sys.exit("There is no book in this folder. To get one: pressmech book DIR")
    try:
        sys.exit(build(Path.cwd()))
    except DesignError as error:
        sys.exit(str(error))
