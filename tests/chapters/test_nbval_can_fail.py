"""`pytest --nbval chapters`, run on a copy of the book, notices each kind of damage."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest

from pressmech import load
from pressmech.machines import EXAMPLES
from pressmech_kit.page import inputs

ROOT = Path(__file__).parents[2]
CHAPTER = "chapters/knife-drive.ipynb"


@pytest.fixture
def book(tmp_path):
    """The knife drive's chapter as far as its first plot, with its own data and core."""
    for folder in ("data", "lib"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "chapters").mkdir()
    shutil.copy(ROOT / "chapters/conftest.py", tmp_path / "chapters")
    notebook = nbformat.read(ROOT / CHAPTER, as_version=4)
    del notebook.cells[[cell.id for cell in notebook.cells].index("fig-2") + 1 :]
    nbformat.write(notebook, tmp_path / CHAPTER)
    return tmp_path


def first_failure(book):
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-qx", "--color=no", "--nbval", "chapters"],
        cwd=book,
        env=os.environ | {"PYTHONPATH": str(book / "lib"), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 1, run.stdout
    return run.stdout


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def test_a_dimension_changed_by_one_per_cent(book):
    rod = load("trimmer").rod_mm
    edit(book / "data/machines/trimmer.toml", f"= {rod:g}", f"= {1.01 * rod:g}")
    assert "inputs(machine)" in first_failure(book)


@pytest.mark.parametrize("counts_too", [True, False])
def test_stripped_outputs(book, counts_too):
    notebook = nbformat.read(book / CHAPTER, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
            cell.execution_count = None if counts_too else cell.execution_count
    nbformat.write(notebook, book / CHAPTER)
    message = "no stored output" if counts_too else "Unexpected output fields"
    assert message in first_failure(book)


def test_a_slip_in_the_core(book):
    path = book / "lib/pressmech/machines/knife_drive.py"
    edit(path, "180 + 360 / self.slots", "180 + 361 / self.slots")
    assert "AssertionError" in first_failure(book)


def test_a_change_in_what_a_figure_plots(book):
    edit(book / CHAPTER, "ax.plot(degrees, values,", "ax.plot(degrees, 1.01 * values,")
    assert "plotted data" in first_failure(book)


@pytest.mark.parametrize("example", EXAMPLES.values())
def test_every_value_of_a_chapters_machine_is_in_a_stored_output(example, text):
    """So the first test's failure would follow from any of them."""
    path = ROOT / f"data/machines/{example}.toml"
    machine = load(path)
    stored = text(machine.kind) + text("gripper-cam")
    for name in tomllib.loads(path.read_text("utf-8")).keys() - {"kind", "name"}:
        assert inputs(machine, name).data.splitlines()[-1] in stored, name
