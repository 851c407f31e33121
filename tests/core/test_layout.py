"""The core stays small and plain, and the old import paths lead to the new."""

import ast
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from pressmech._moved import MOVED

ROOT = Path(__file__).parents[2]
CORE = sorted((ROOT / "lib/pressmech").rglob("*.py"))


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_core_imports_only_numpy_scipy_and_the_standard_library():
    found = {name.partition(".")[0] for path in CORE for name in imports(path)}
    assert found - sys.stdlib_module_names <= {"numpy", "scipy", "pressmech"}


def test_the_core_is_under_five_thousand_lines():
    assert sum(len(path.read_text("utf-8").splitlines()) for path in CORE) < 5000


def test_no_machine_imports_another():
    for path in (ROOT / "lib/pressmech/machines").rglob("*.py"):
        own = (
            path.relative_to(ROOT / "lib/pressmech/machines")
            .parts[0]
            .removesuffix(".py")
        )
        used = {
            x.split(".")[2]
            for x in imports(path)
            if x.startswith("pressmech.machines.")
        }
        assert used <= {own}, path


def test_every_warning_and_refusal_of_the_core_has_an_id():
    for path in CORE:
        if path.name != "errors.py":
            assert not re.search(
                r"(?<!class )\bDesignError\(", path.read_text("utf-8")
            ), path


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_new_modules_names(old):
    there, here = (
        import_module(f"pressmech.{old}"),
        import_module(f"pressmech_kit.{MOVED[old]}"),
    )
    assert all(getattr(there, n) is x for n, x in vars(here).items() if n[0] != "_")


def test_an_old_path_runs_as_a_module(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "pressmech.book"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1 and "pressmech book DIR" in done.stderr


def test_the_project_uses_no_old_path():
    tops = "|".join({name.partition(".")[0] for name in MOVED})
    old = re.compile(
        rf"(from|import|-m) pressmech\.({tops})\b|from pressmech import [\w, ]*\b({tops})\b"
    )
    for top in ("lib", "kit", "chapters", "benchmarks", "docs"):
        for path in (ROOT / top).rglob("*.*"):
            if path.suffix in (".py", ".ipynb", ".md"):
                assert not old.search(path.read_text("utf-8")), path
