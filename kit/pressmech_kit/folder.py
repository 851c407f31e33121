"""Write into a user's folder without losing anything of theirs."""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from pressmech.errors import DesignError

__all__: list[str] = []


def check_folder(folder: Path) -> None:
    """Refuse a path that is, or lies under, something other than a folder."""
    for path in (folder, *folder.parents):
        if os.path.lexists(path) and not path.is_dir():
            raise DesignError(f"{path} is not a folder. Choose another name.")


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write `files`, whose names are relative to `folder`."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


class Ledger:
    """The digests of what a command wrote to a folder, kept in a hidden file there.

    They tell the command's earlier output, which it may replace, from a user's work.
    """

    def __init__(self, folder: Path, command: str) -> None:
        check_folder(folder)
        self.folder, self.path = folder, folder / f".pressmech-{command}.json"
        try:
            self.digests = dict(json.loads(self.path.read_bytes()))
        except (OSError, TypeError, ValueError):
            self.digests = {}

    def is_users(self, name: str, content: bytes | None = None) -> bool:
        """Whether `name` exists, and is neither earlier output nor equal to `content`."""
        path = self.folder / name
        if path.is_symlink() or not path.is_file():
            return os.path.lexists(path)
        found = path.read_bytes()
        return found != content and _digest(found) != self.digests.get(name)

    def write(self, files: Mapping[str, bytes]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            for name, content in files.items():
                write(self.folder, {name: content})
                self.digests[name] = _digest(content)
        finally:
            self.path.write_text(json.dumps(self.digests, indent=1), encoding="utf-8")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
