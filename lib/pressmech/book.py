"""Copy the book's sources to a folder, and build them."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from pressmech.errors import DesignError
from pressmech.paths import source_root

__all__: list[str] = []

_SOURCES = ("_config.yml", "_toc.yml", "_static", "chapters", "data")
# The digest of each file as it was copied: that tells an edit from an older edition.
_MANIFEST = ".pressmech-copy.json"
# Sphinx does not know that a page depends on data/ and lib/, so nothing is reused.
_STATE = (".doctrees", ".jupyter_cache", "jupyter_execute", "html")
_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"


def copy(root: Path) -> list[Path]:
    """Put the book's sources in `root`. Return the edited files, which stay as they are."""
    source = source_root()
    if root.resolve() == source:
        return []
    is_copy = (root / _MANIFEST).is_file() or (root / "data" / "printed").is_dir()
    for name in ("_config.yml", "_toc.yml", "_build"):
        if not is_copy and (root / name).exists():
            raise DesignError(
                f"{root} holds another project's {name}. Choose a new or empty folder."
            )
    copied = _read_manifest(root)
    edited = []
    for name in _files(source):
        target, content = root / name, (source / name).read_bytes()
        if os.path.lexists(target):
            known = (_digest(content), copied.get(name))
            linked = target.is_symlink() or not target.is_file()
            if linked or _digest(target.read_bytes()) not in known:
                edited.append(Path(name))
                continue
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content)
        copied[name] = _digest(content)
    (root / _MANIFEST).write_text(json.dumps(copied, indent=1), encoding="utf-8")
    return edited


def build(root: Path) -> int:
    """Build `root` into its _build/html, executing every page. Return the exit status."""
    root = root.resolve()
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


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_manifest(root: Path) -> dict[str, str]:
    """Without a readable manifest, every file that differs counts as edited."""
    try:
        return dict(json.loads((root / _MANIFEST).read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}


if __name__ == "__main__":
    if not Path("_toc.yml").is_file():
        sys.exit("There is no book in this folder. To get one: pressmech book DIR")
    sys.exit(build(Path.cwd()))
