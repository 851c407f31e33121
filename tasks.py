"""Build, test and open the book. Needs only Python 3.11 or later.

The first run makes .venv and installs requirements.txt into it.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
BUILT_FROM = ROOT / "_build" / "html" / ".built-from"


def run(*arguments: str | Path) -> None:
    """Run the environment's Python, and stop if it fails."""
    path = f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"
    environment = os.environ | {"PATH": path, "PYTHONUTF8": "1"}
    if code := subprocess.call([PYTHON, *arguments], cwd=ROOT, env=environment):
        sys.exit(code)


def setup() -> None:
    """Make .venv, or bring it up to date."""
    lists = ("requirements.txt", "tests/requirements.txt", "pyproject.toml")
    content = b"".join((ROOT / name).read_bytes() for name in lists) + bytes(ROOT)
    wanted, stamp = hashlib.sha256(content).hexdigest(), VENV / "installed.txt"
    if stamp.is_file() and stamp.read_text() == wanted:
        return
    print("Installing into .venv. This takes a few minutes, once.", flush=True)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    run(
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "-e",
        ".[test]",
    )
    stamp.write_text(wanted)


def notebooks() -> list[Path]:
    return sorted(path.relative_to(ROOT) for path in ROOT.glob("chapters/*.ipynb"))


def sources_digest() -> str:
    """A digest of everything that the built book depends on."""
    paths = [ROOT / "_config.yml", ROOT / "_toc.yml", VENV / "installed.txt"]
    for folder in ("_static", "chapters", "data", "lib", "kit", "locale"):
        paths += sorted((ROOT / folder).rglob("*.*"))
    files = (path for path in paths if path.is_file() and path.suffix != ".pyc")
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def book() -> None:
    """Run every notebook and build the book into _build/html."""
    digest = sources_digest()
    run("-m", "pressmech_kit.build")
    BUILT_FROM.write_text(digest)


def test() -> None:
    """Run the unit tests, nbval on every notebook, and the browser tests."""
    # The browser tests read the built book, so it must be this checkout's.
    if not BUILT_FROM.is_file() or BUILT_FROM.read_text() != sources_digest():
        book()
    workers = str(min(os.cpu_count() or 1, 4))
    options = ("-q", "-n", workers, "--dist", "loadscope", "--nbval")
    run("-m", "pytest", *options, "chapters", "tests")


def lab() -> None:
    """Open the chapters in JupyterLab."""
    # JupyterLab runs the stored live figures only in a trusted notebook.
    run("-m", "jupyter", "trust", *notebooks())
    run("-m", "jupyterlab", "chapters/intro.ipynb")


def refresh() -> None:
    """Run every notebook and store its new outputs."""
    run("-m", "pressmech_kit.page.refresh", *notebooks())


def pdf() -> None:
    """Write the whole book to _build/pressmech.pdf."""
    run("-m", "pressmech_kit.pdf")


def bench() -> None:
    """Time the linkages against pylinkage and bare numpy."""
    run("benchmarks/speed.py")


def lint() -> None:
    """Run ruff on all the code, and mypy on the source."""
    run("-m", "ruff", "check")
    run("-m", "ruff", "format", "--check")
    run("-m", "mypy")


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            f"This needs Python 3.11 or later, and this one is {sys.version.split()[0]}."
        )
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="TASK")
    for task in (book, test, lab, refresh, pdf, bench, lint):
        commands.add_parser(task.__name__, help=task.__doc__).set_defaults(task=task)
    task = parser.parse_args().task
    try:
        setup()
        task()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
