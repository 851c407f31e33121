"""A machine file that has been edited is not passed off as the paper's."""

import shutil

import pytest

from pressmech import load
from pressmech.files import bundled, is_original, original
from pressmech.paths import source_root
from pressmech_kit.page import inputs
from pressmech_kit.record import Record


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Edit a bundled file in a copy of the book, as its reader would."""
    shutil.copytree(source_root() / "data", tmp_path / "data")
    (tmp_path / "chapters").mkdir()
    monkeypatch.chdir(tmp_path / "chapters")

    def edit(name, old, new):
        path = bundled()[name]
        text = path.read_text(encoding="utf-8")
        assert old in text and path.is_relative_to(tmp_path.resolve())
        path.write_text(text.replace(old, new), encoding="utf-8")
        return path

    return edit


@pytest.mark.parametrize("name", bundled())
def test_the_book_ships_with_its_originals(name):
    machine = load(name)
    assert machine == original(name) and is_original(machine)
    assert machine.sources == original(name).sources
    assert "given" not in machine.sources.values()


def test_an_edited_value_loses_the_mark_that_was_left_beside_it(edit):
    edit("dvr-62", "cutoff_mm = 420", "cutoff_mm = 430")
    machine = load("dvr-62")
    assert machine.source("cutoff_mm") == "given"
    assert machine.source("roller_turns").startswith("printed")
    assert not is_original(machine)
    assert original("dvr-62").cutoff_mm == 420


def test_so_does_one_in_a_renamed_copy(edit):
    path = edit("swing-gripper", '"harmonic"', '"СП4"').rename("mine.toml")
    assert load(path).source("run_out_law") == "given"


def test_a_mark_that_the_user_wrote_is_kept(edit):
    edit(
        "trimmer", "4  # printed: the paper's starting data", "6  # printed: our manual"
    )
    assert load("trimmer").source("slots") == "printed: our manual"


def test_a_new_name_changes_no_number(edit):
    edit("trimmer", "Three-knife trimmer", "Ours")
    assert is_original(load("trimmer"))


@pytest.mark.parametrize(
    "name, old, new",
    [("dvr-62", "= 420", "= 460"), ("pp-70", "= 248.4", "= 270"), ("pog-168", "= 180", "= 200")],
)  # fmt: skip
def test_an_edit_draws_a_warning_and_changes_no_verdict(edit, name, old, new):
    before = Record(load(name).kind).values
    assert inputs(load(name)).data.endswith("|")
    edit(name, old, new)
    assert not inputs(load(name)).data.endswith("|")  # a note follows the table
    assert Record(load(name).kind).values == before
