"""Mutation testing of the numeric core by mutmut, in a copy of the checkout.

    .venv/bin/pip install mutmut==3.10.0
    .venv/bin/python benchmarks/mutation.py core
    .venv/bin/python benchmarks/mutation.py knife_drive --sample 100

A mutant counts as killed only if the tests fail. One that times out counts as a survivor.
The survivors' diffs go to `survivors.diff` in the copy.
mutmut changes the bodies of functions, so constants and key declarations are left out.
"""

import argparse
import ast
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from pathlib import Path

from pressmech.machines import KINDS, module_name

ROOT = Path(__file__).resolve().parents[1]
CORE = ["errors", "motion", "linkages", "laws", "machine"]
MACHINES = [module_name(kind) for kind in KINDS]
ENVIRONMENT = os.environ | {
    "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONDONTWRITEBYTECODE": "",  # the mutated modules are slow to compile
}
CONFIG = """
[tool.mutmut]
source_paths = ["src"]
only_mutate = {sources}
also_copy = ["data"]
pytest_add_cli_args_test_selection = {tests}
pytest_add_cli_args = ["--tb=no", "--assert=plain"]
# Each mutant imports pressmech afresh, so that nothing cached hides it.
process_isolation = "forkserver"
forkserver_warmup = "import"
preload_modules = ["pytest", "hypothesis.strategies", "numpy.testing", "scipy.optimize",
    "scipy.integrate", "scipy.interpolate", "scipy.signal", "pylinkage.simulation"]
timeout_constant = 10.0
use_git_change_detection = false
"""
NO_SHRINKING = """
settings.register_profile("mutation", settings(), phases=["explicit", "generate"])
settings.load_profile("mutation")
"""


def expose_properties(source: str) -> str:
    """Spell `@property` as `f = property(f)`, since mutmut skips decorated functions."""
    tree = ast.parse(source)
    for owner in ast.walk(tree):
        for node in list(owner.body) if isinstance(owner, ast.ClassDef) else []:
            marks = [ast.unparse(x) for x in getattr(node, "decorator_list", [])]
            if marks in (["property"], ["cached_property"]):
                node.decorator_list = []
                owner.body += ast.parse(f"{node.name} = {marks[0]}({node.name})").body
    return ast.unparse(tree)


def prepare(part: str, work: Path) -> None:
    """Copy the core. The kit is not mutated, and is imported from where it is installed."""
    for source, copy in {"lib": "src", "tests": "tests", "data": "data"}.items():
        skip = shutil.ignore_patterns(
            "__pycache__", "browser", "chapters", "kit", "release"
        )
        shutil.copytree(ROOT / source, work / copy, ignore=skip)
    if part == "core":
        sources = [f"src/pressmech/{name}.py" for name in CORE]
        names = [*CORE, "linkages_properties", "text_and_units"]
        tests = [f"tests/core/test_{name}.py" for name in names]
    else:
        home = work / "src/pressmech/machines" / part
        modules = home.glob("*.py") if home.is_dir() else [home.with_suffix(".py")]
        sources = sorted(path.relative_to(work).as_posix() for path in modules)
        tests = [f"tests/papers/{part}"]
    for name in sources:
        (work / name).write_text(expose_properties((work / name).read_text()))
    with (work / "tests" / "conftest.py").open("a") as file:
        file.write(NO_SHRINKING)
    config = CONFIG.format(sources=json.dumps(sources), tests=json.dumps(tests))
    (work / "pyproject.toml").write_text(config)


def mutmut(work: Path, *arguments: str) -> str:
    command = [sys.executable, "-m", "mutmut", *arguments]
    done = subprocess.run(
        command, cwd=work, env=ENVIRONMENT, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(f"mutmut {arguments[0]} failed:\n{done.stdout[-3000:]}{done.stderr}")
    return done.stdout


def verdicts(work: Path) -> dict[str, str]:
    lines = mutmut(work, "results", "--all", "true").splitlines()
    return dict(line.strip().split(": ") for line in lines if "__mutmut_" in line)


def fails(work: Path, mutant: str) -> bool:
    """Whether the part's tests fail with `mutant` active from the first import on."""
    config = tomllib.loads((work / "pyproject.toml").read_text())["tool"]["mutmut"]
    tests = config["pytest_add_cli_args_test_selection"]
    active = {"MUTANT_UNDER_TEST": mutant, "PYTHONPATH": str(work / "mutants" / "src")}
    active["PYTHONPATH"] += os.pathsep + os.environ.get("PYTHONPATH", "")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-x", "--tb=no", *tests],
        cwd=work / "mutants",
        env=ENVIRONMENT | active,
        capture_output=True,
    )
    return done.returncode != 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=["core", *MACHINES])
    parser.add_argument("--sample", type=int, help="try this many mutants, not all")
    parser.add_argument("--seed", type=int, default=1, help="of the sample")
    parser.add_argument("--jobs", default="1")
    options = parser.parse_args()
    work = Path(tempfile.mkdtemp(prefix=f"mutation-{options.part}-"))
    print(f"Working in {work}", flush=True)
    prepare(options.part, work)

    chosen = []
    if options.sample:
        # mutmut lists its mutants only after a run, so run a few first.
        mutmut(work, "run", "--max-children", options.jobs, "*warnings__mutmut_1")
        names = sorted(verdicts(work))
        chosen = random.Random(options.seed).sample(
            names, min(options.sample, len(names))
        )
    mutmut(work, "run", "--max-children", options.jobs, *chosen)
    every = verdicts(work)
    tried = {name: every[name] for name in sorted(chosen or every)}
    # mutmut cannot judge code that runs at import, so put those mutants to all the tests.
    if fails(work, ""):
        sys.exit("The tests fail with no mutant.")
    for name, verdict in tried.items():
        if verdict in ("no tests", "suspicious"):
            tried[name] = "killed" if fails(work, name) else "survived"
    counts = Counter(tried.values())
    share = counts["killed"] / len(tried)
    print(f"{options.part}: {len(tried)} of {len(every)} mutants tried, {dict(counts)}")
    print(f"{share:.1%} killed", flush=True)
    diffs = [mutmut(work, "show", x) for x in tried if tried[x] != "killed"]
    (work / "survivors.diff").write_text("".join(diffs))
    return 0 if share >= 0.9 else 1


if __name__ == "__main__":
    sys.exit(main())
