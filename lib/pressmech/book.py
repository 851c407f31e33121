"""Copy the book's sources to a folder, and build them."""

import os
import re
import shutil
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from pressmech._folder import Ledger
from pressmech.errors import DesignError
from pressmech.files import load
from pressmech.paths import source_root

__all__: list[str] = []

_SOURCES = ("_config.yml", "_toc.yml", "_static", "chapters", "data")
# Sphinx does not know that a page depends on data/ and lib/, so nothing is reused.
_STATE = (".doctrees", ".jupyter_cache", "jupyter_execute", "html")
_JUPYTER_BOOK = "from pressmech.book import _jupyter_book; _jupyter_book()"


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
    try:
        for path in sorted(root.glob("data/machines/[!.]*.toml")):
            load(path)
    except DesignError as error:
        print(error, file=sys.stderr)
        return 1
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


def here() -> Path:
    """The current folder, which must hold a book."""
    if not Path("_toc.yml").is_file():
        sys.exit("There is no book in this folder. To get one: pressmech book DIR")
    return Path.cwd()


def _jupyter_book() -> None:
    """Jupyter Book's command, which alone would bury a failure under four tracebacks."""
    from jupyter_book import sphinx
    from jupyter_book.cli.main import main

    # The command has no option to run pages side by side. Only Linux forks safely.
    jobs = min(os.cpu_count() or 1, 4) if sys.platform == "linux" else 1
    sphinx.build_sphinx = partial(sphinx.build_sphinx, jobs=jobs)
    try:
        main()
    except Exception as error:
        sys.exit(f"\n{_cause(error)}")


def _cause(error: BaseException) -> str:
    """What lies at the bottom of a failed build: for a notebook, its page and cell."""
    page = error
    while error.__cause__ is not None:
        page, error = error, error.__cause__
    # A page that ran in another process hands back its failure as text.
    text = re.sub(r"\x1b\[[\d;]*m", "", str(getattr(error, "traceback", "")))
    if len(parts := text.split("\n------------------\n")) < 3:
        return f"{type(error).__name__}: {error}"
    path = str(getattr(error, "message", page)).split("ExecutionError: ")[-1].strip()
    reason = parts[-1].split("\nThe above exception")[0].strip().split("\n\n")[-1]
    cell = textwrap.indent(parts[1].rstrip(), "    ")
    return f"{path} stopped at this cell:\n\n{cell}\n\n{reason}"


def _files(source: Path) -> Iterator[str]:
    for top in _SOURCES:
        for path in (source / top, *sorted((source / top).rglob("*"))):
            name = path.relative_to(source)
            if path.is_file() and not any(
                part.startswith((".", "__pycache__")) for part in name.parts
            ):
                yield name.as_posix()


if __name__ == "__main__":
    sys.exit(build(here()))
