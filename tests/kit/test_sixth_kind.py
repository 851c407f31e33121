"""A new kind needs its own files, and one line in the registry."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
MACHINE = 'kind = "toy-feeder"\nname = "Toy"\ncrank_mm = 40\n'
FILES = {
    "data/machines/toy.toml": MACHINE,
    "data/originals/toy.toml": MACHINE,
    "lib/pressmech/machines/toy_feeder.py": """
from dataclasses import dataclass
import numpy as np
from pressmech.machine import Machine, key

@dataclass(frozen=True, kw_only=True)
class ToyFeeder(Machine):
    kind = "toy-feeder"
    RESULTS = {"stroke_mm": "the stroke"}
    crank_mm: float = key("the crank", symbol="r", slider=(10, 90, 1))

    def summary(self):
        return {"stroke_mm": 2 * self.crank_mm}

    def curves(self):
        return {"travel_mm": self.crank_mm * np.sin(np.arange(7))}
""",
    "kit/pressmech_kit/papers/toy_feeder/__init__.py": "",
    "kit/pressmech_kit/papers/toy_feeder/drawings.py": """
from pressmech_kit.figures.draw import Scheme
CAPTION, LEFT_OUT = "A crank.", "Friction."

def scheme(machine, *, values=False):
    sheet = Scheme(0, 100 + 20j)
    sheet.link(10j, machine.crank_mm + 10j)
    return sheet.figure

plots = scheme
""",
    "kit/pressmech_kit/papers/toy_feeder/assignment.py": """
from pressmech_kit.course.problem import Problem, Step, pose
CHOICES = {"crank_mm": range(20, 60)}

def suitable(machine):
    return True

def problem(machine):
    step = Step("stroke_mm", "Find the stroke.", ("S = 2·r [mm]",))
    return pose(machine, Problem("A toy", "A crank turns.", {"crank_mm": "r"}, (step,)))
""",
}
USE = """
import contextlib
from pressmech import load
from pressmech_kit.cli import main
from pressmech_kit.figures.bench import Bench

with open("mine.toml", "w", encoding="utf-8") as file, contextlib.redirect_stdout(file):
    assert main(["new", "toy-feeder"]) == 0
assert main(["assignments", "toy-feeder", "--count", "2", "--out", "set"]) == 0
bench = Bench(load("mine.toml"))
bench.controls["crank_mm"].field.value = 45
assert bench.machine.summary() == {"stroke_mm": 90}
assert main(["report", "mine.toml", "--json", "--out", "design"]) == 0
"""


def test_a_toy_kind_gets_every_command_and_a_bench(tmp_path):
    for folder in ("lib", "kit", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    registry = tmp_path / "lib/pressmech/machines/__init__.py"
    registry.write_text(
        registry.read_text().replace("EXAMPLES = {", 'EXAMPLES = {"toy-feeder": "toy",')
    )
    path = os.pathsep.join(str(tmp_path / top) for top in ("lib", "kit"))
    environment = os.environ | {"PYTHONPATH": path, "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, "-c", USE],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout[done.stdout.rindex("{") :]) == {"stroke_mm": 80}
    assert (tmp_path / "design/design-sheet.html").is_file()
    assert (tmp_path / "set/sheets/variant-02.html").is_file()
