"""A command writes all of its files or none. Each write is made to fail in turn."""

import errno
import itertools
import os
import shutil
from pathlib import Path

import pytest

from pressmech import DesignError
from pressmech_kit import book, report
from pressmech_kit.folder import Ledger, is_litter

OLD = {"sheet.html": b"old sheet", "cam.dxf": b"old cam", "curves.csv": b"old curves"}
NEW = {
    "sheet.html": b"new sheet",
    "keys/stop.dxf": b"stop",
    "curves.csv": b"new curves",
}
STEPS = [(Path, "write_bytes"), (os, "replace"), (Path, "mkdir")]


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes()
        for p in folder.rglob("*")
    }


def as_report(files, folder, monkeypatch):
    report.write(files, folder)


def as_book(files, folder, monkeypatch):
    source = folder.with_name(f"source-{files is NEW}")
    for name, content in files.items():
        os.makedirs((source / "chapters" / name).parent, exist_ok=True)
        with open(source / "chapters" / name, "wb") as file:
            file.write(content)
    monkeypatch.setattr(book, "source_root", lambda: source)
    book.copy(folder)


def at_step(patch, number, act):
    """Call `act` just before the numbered change to the disk."""
    count = itertools.count()
    for owner, name in STEPS:
        real = getattr(owner, name)

        def step(*arguments, real=real, **options):
            if next(count) == number:
                act()
            return real(*arguments, **options)

        patch.setattr(owner, name, step)


@pytest.mark.parametrize("write", [as_report, as_book])
@pytest.mark.parametrize("is_first", [True, False])
@pytest.mark.parametrize(
    "fault", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()], ids=repr
)
def test_a_failed_write_leaves_the_folder_as_it_was(
    tmp_path, monkeypatch, write, is_first, fault
):
    def fail():
        raise fault

    folder = tmp_path / "out"
    if not is_first:
        write(OLD, folder, monkeypatch)
    before = contents(folder)
    for number in itertools.count():
        with monkeypatch.context() as patch:
            at_step(patch, number, fail)
            try:
                write(NEW, folder, patch)
                break
            except (DesignError, KeyboardInterrupt):
                assert contents(folder) == before
                assert folder.exists() != is_first
        if number > 100:
            pytest.fail("the write never succeeds")
    assert number > 8
    assert set(NEW.values()) <= set(contents(folder).values())


@pytest.mark.parametrize("write", [as_report, as_book])
@pytest.mark.parametrize("rerun", [NEW, OLD], ids=["same", "other"])
def test_after_a_kill_a_rerun_repairs_the_folder(tmp_path, monkeypatch, write, rerun):
    write(rerun, tmp_path / "clean", monkeypatch)
    for number in itertools.count():
        folder, killed = tmp_path / f"out-{number}", tmp_path / f"killed-{number}"
        write(OLD, folder, monkeypatch)
        with monkeypatch.context() as patch:
            # A kill leaves the disk just as it is at that step.
            at_step(patch, number, lambda a=folder, b=killed: shutil.copytree(a, b))
            write(NEW, folder, patch)
        if not killed.exists():
            break
        write(rerun, killed, monkeypatch)
        files, wanted = (
            {n: x for n, x in contents(top).items() if x}
            for top in (killed, tmp_path / "clean")
        )
        assert files == wanted
    assert number > 8


def test_a_read_only_file_stops_the_whole_write(tmp_path, monkeypatch):
    report.write(OLD, tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(os, "access", lambda path, mode: path.name != "curves.csv")
    with pytest.raises(DesignError, match=r"curves\.csv"):
        report.write(NEW, tmp_path)
    assert contents(tmp_path) == before


def test_a_ledger_cannot_name_a_file_outside_its_folder(tmp_path):
    Ledger(tmp_path, "report").write({"out/a": b"", "mine": b"mine"})
    text = (
        (tmp_path / ".pressmech-report.json").read_text().replace('"mine"', '"../mine"')
    )
    (tmp_path / "out/.pressmech-report.json").write_text(text)
    report.write(NEW, tmp_path / "out")
    assert (tmp_path / "mine").exists()


def test_litter_is_told_from_work():
    assert all(
        map(is_litter, ["sheets/._variant-01.html", ".DS_Store", "keys/Thumbs.db"])
    )
    assert not any(map(is_litter, ["notes.txt", ".hidden-notes"]))
