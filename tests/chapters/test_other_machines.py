"""Every chapter runs on machines far from its own, in any folder.

Its exercises and verdicts do not change. The designs are in `designs/`.
"""

import json
import re
from pathlib import Path

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from pressmech import DesignError
from pressmech_kit.figures import export

DESIGNS = [
    pytest.param(path.stem, design, id=f"{path.stem}-{n}")
    for path in sorted(Path(__file__).with_name("designs").glob("*.json"))
    for n, design in enumerate(json.loads(path.read_text("utf-8")))
]


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PRESSMECH_STATIC", "1")
    monkeypatch.setattr(export, "png", lambda figure, dpi: b"")  # half of the time
    yield InteractiveShell.instance()
    InteractiveShell.clear_instance()


def markdown(outputs):
    return [output.data.get("text/markdown") for output in outputs]


@pytest.mark.parametrize(("name", "design"), DESIGNS)
def test_a_chapter_runs_to_its_end_or_refuses_where_it_loads(
    name, design, notebook, shell
):
    loaded = 0
    for cell in (x for x in notebook(name).cells if x.cell_type == "code"):
        source, loads = re.subn(
            r"(?m)^# machine = machine\.replace\(.*",
            f"machine = machine.replace(**{design})",
            cell.source,
        )
        loaded += loads
        with capture_output() as shown:
            result = shell.run_cell(source, cell_id=cell.id)
        if loads and isinstance(result.error_in_exec, DesignError):
            return
        result.raise_error()
        if "solution" in cell.metadata.get("tags", ()):
            assert markdown(shown.outputs) == markdown(cell.outputs), source
        if "record.verdict" in source:
            assert result.result.data == markdown(cell.outputs)[-1]
    assert loaded == 1


def test_the_cams_errors_at_the_grippers_are_the_posted_ones(notebook, shell):
    for cell in (x for x in notebook("tolerances").cells if x.cell_type == "code"):
        with capture_output():
            shell.run_cell(cell.source, cell_id=cell.id).raise_error()
        if "def sensitivities" in cell.source:
            break
    gripper = shell.user_ns["paper"].replace(transfer_angle_deg=36)
    found = shell.user_ns["sensitivities"](gripper, gripper.cycle.run_up)
    assert abs(found) == pytest.approx([4.67, 4.26, 1.24, 3.14], abs=0.01)
