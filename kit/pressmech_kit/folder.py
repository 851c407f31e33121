"""Write all of a command's files or none, and lose nothing of the user's."""

import errno
import hashlib
import json
import os
import shutil
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from pressmech.errors import refusal
from pressmech_kit import console

__all__: list[str] = []


def check_folder(folder: Path) -> None:
    """Refuse a path that is, or lies under, something other than a folder."""
    for path in (folder, *folder.parents):
        if os.path.lexists(path) and not path.is_dir():
            raise refusal(
                "not-a-folder",
                "{path} is not a folder. Choose another name.",
                path=str(path),
            )


def is_litter(name: str) -> bool:
    """Whether a file manager, an office program or a ledger left this file."""
    parts = PurePosixPath(name).parts
    starts = ("._", "~$", ".~lock.", ".pressmech-")
    names = (".ds_store", "thumbs.db", "desktop.ini", ".directory")
    return any(part.startswith(starts) or part.lower() in names for part in parts)


class Ledger:
    """The digests of what a command wrote to a folder, kept in a hidden file there.

    They tell the command's earlier output, which it may replace, from a user's work.
    """

    def __init__(self, folder: Path, command: str) -> None:
        check_folder(folder)
        self.folder, self.path = folder, folder / f".pressmech-{command}.json"
        self._draft = folder / f".pressmech-{command}.draft"
        self.digests = _digests(self.path)
        # A command that was killed may have put some of its files in place.
        for name, digest in _digests(self._draft / "ledger").items():
            if self._found(name) == digest:
                self.digests[name] = digest

    def _found(self, name: str) -> str | None:
        path = self.folder / name
        return (
            _digest(path.read_bytes())
            if path.is_file() and not path.is_symlink()
            else None
        )

    def is_users(self, name: str, content: bytes | None = None) -> bool:
        """Whether `name` exists, and is neither earlier output nor equal to `content`."""
        ours = (self.digests.get(name, ""), "" if content is None else _digest(content))
        return os.path.lexists(self.folder / name) and self._found(name) not in ours

    def users(self, files: Mapping[str, bytes]) -> list[str]:
        """The names under which writing `files` would replace a user's work."""
        return [name for name in files if self.is_users(name, files[name])]

    def stale(self, names: Collection[str]) -> list[str]:
        """The earlier output that is unedited, and is not among `names`."""
        return [
            n
            for n, digest in self.digests.items()
            if n not in names and self._found(n) == digest
        ]

    def write(self, files: Mapping[str, bytes], remove: Iterable[str] = ()) -> None:
        """Put `files` in place and delete `remove`, or else leave the folder as it was."""
        gone = list(remove)
        digests = {
            n: digest
            for n, digest in self.digests.items()
            if n not in gone and self._found(n)
        }
        digests |= {name: _digest(content) for name, content in files.items()}
        record = json.dumps(digests, indent=1, sort_keys=True).encode()
        changes: dict[str, bytes | None] = {
            name: content
            for name, content in files.items()
            if self._found(name) != digests[name]
        }
        changes |= {**dict.fromkeys(gone), self.path.name: record}
        targets = [self.folder / name for name in changes]
        new_folders = {p for path in targets for p in path.parents if not p.exists()}
        begun, place = 0, self.folder
        try:
            if self._draft.exists():
                self._settle()
            self._draft.mkdir(parents=True)
            # All that needs room on the disk comes first.
            for n, (place, content) in enumerate(
                zip(targets, changes.values(), strict=True)
            ):
                place.parent.mkdir(parents=True, exist_ok=True)
                if content is not None:
                    (self._draft / f"new-{n}").write_bytes(content)
                if place.exists():
                    _keep(place, self._draft / f"old-{n}")
            (self._draft / "ledger").write_bytes(record)
            for n, (place, content) in enumerate(
                zip(targets, changes.values(), strict=True)
            ):
                begun = n + 1
                if content is None:
                    place.unlink(missing_ok=True)
                else:
                    os.replace(self._draft / f"new-{n}", place)
        except BaseException as error:
            for n, target in enumerate(targets[:begun]):
                with suppress(OSError):
                    if (old := self._draft / f"old-{n}").exists():
                        os.replace(old, target)
                    else:
                        target.unlink()
            shutil.rmtree(self._draft, ignore_errors=True)
            for path in sorted(new_folders, reverse=True):
                with suppress(OSError):
                    path.rmdir()
            if not isinstance(error, OSError):
                raise
            raise refusal(
                "cannot-write",
                "cannot write {path}: {reason}. Nothing was changed. Close any program "
                "that has the file open, check the disk's free space, and try again.",
                path=str(place),
                reason=console.reason(error),
            ) from error
        shutil.rmtree(self._draft, ignore_errors=True)
        self.digests = digests

    def _settle(self) -> None:
        """Record what a killed command left in place, before its draft is deleted."""
        (self._draft / "settled").write_text(json.dumps(self.digests), "utf-8")
        os.replace(self._draft / "settled", self.path)
        shutil.rmtree(self._draft)


def _keep(path: Path, copy: Path) -> None:
    """Keep a file for undoing. It stays in place, so that a kill cannot lose it."""
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    try:
        os.link(path, copy)
    except OSError:  # a memory stick has no hard links
        shutil.copy2(path, copy)


def _digests(path: Path) -> dict[str, str]:
    """A ledger's entries. A damaged one has none, and none leads out of the folder."""
    try:
        found = dict(json.loads(path.read_bytes()))
        return {
            n: x
            for n, x in found.items()
            if not (Path(n).anchor or ".." in Path(n).parts)
        }
    except (OSError, TypeError, ValueError):
        return {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
