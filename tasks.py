"""Build, test and open the book. Needs only Python 3.11 or later.

The first run makes .venv. Each task installs into it what that task needs.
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
    environment.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # the tasks run one job to a core
    if code := subprocess.call([PYTHON, *arguments], cwd=ROOT, env=environment):
        sys.exit(code)


def install(*extras: str) -> None:
    """Bring .venv up to date with requirements.txt and these lists in requirements/."""
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    due = {}
    lists = ["requirements.txt", *(f"requirements/{name}.txt" for name in extras)]
    for name in [*lists, "pyproject.toml"]:
        wanted = hashlib.sha256((ROOT / name).read_bytes() + bytes(ROOT)).hexdigest()
        stamp = VENV / f"installed-{Path(name).stem}"
        if not stamp.is_file() or stamp.read_text() != wanted:
            due[name] = stamp, wanted
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if names := [name for name in lists if name in due]:
        print(
            f"Installing {', '.join(names)} into .venv. This is done once.", flush=True
        )
        # With every list, so that no pin is lost. The project's others are left out.
        run(*pip, "--no-warn-conflicts", *(f"--requirement={name}" for name in lists))
    if "pyproject.toml" in due:
        run(*pip, "--no-deps", "-e", ".")
    for stamp, wanted in due.values():
        stamp.write_text(wanted)


def notebooks() -> list[Path]:
    return sorted(path.relative_to(ROOT) for path in ROOT.glob("chapters/*.ipynb"))


def sources_digest() -> str:
    """A digest of everything that the built book depends on."""
    paths = [ROOT / "_config.yml", ROOT / "_toc.yml", ROOT / "requirements.txt"]
    for folder in ("_static", "chapters", "data", "lib", "kit", "locale"):
        paths += sorted((ROOT / folder).rglob("*.*"))
    files = (
        path for path in paths if path.is_file() and path.suffix not in (".pyc", ".mo")
    )
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def book(*options: str) -> None:
    """Run every notebook and build the book into _build/html. --lang en builds one edition."""
    install()
    digest = sources_digest()
    run("-m", "pressmech_kit.build", *options)
    if not options:
        BUILT_FROM.write_text(digest)


def test(*options: str) -> None:
    """Run the unit tests, nbval on every notebook, and the browser tests."""
    install("lab", "pdf", "test")
    # The browser tests read the built book, so it must be this checkout's.
    if not BUILT_FROM.is_file() or BUILT_FROM.read_text() != sources_digest():
        book()
    workers = str(min(os.cpu_count() or 1, 4))
    shared = ("-q", "-n", workers, "--dist", "loadscope", "--nbval")
    run("-m", "pytest", *shared, "chapters", "tests", *options)


def lab(*options: str) -> None:
    """Open the chapters in JupyterLab. --lang uk opens the Ukrainian ones."""
    install("lab")
    run("-m", "pressmech_kit.lab", *options)


def refresh(*paths: str) -> None:
    """Run every notebook, or those named, and store the new outputs."""
    install()
    run("-m", "pressmech_kit.page.refresh", *(paths or notebooks()))


def translate(*languages: str) -> None:
    """Bring the catalogues in locale/ up to the English, or start a language's."""
    install()
    run("-m", "pressmech_kit.translation", *languages)


def pdf(*options: str) -> None:
    """Write each edition as a PDF in _build. --lang en writes one."""
    install("pdf")
    run("-m", "pressmech_kit.pdf", *options)


def bench() -> None:
    """Time the linkages, the forces and a Monte Carlo run."""
    install("bench")
    run("benchmarks/speed.py")


def lint() -> None:
    """Run ruff on all the code, and mypy on the source."""
    install("lab", "pdf", "lint")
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
    for task in (book, test, lab, refresh, translate, pdf, bench, lint):
        about = task.__doc__
        commands.add_parser(task.__name__, help=about, description=about).set_defaults(
            task=task
        )
    chosen, options = parser.parse_known_args()
    if options and chosen.task in (bench, lint):
        parser.error(f"{chosen.task.__name__} takes no options")
    try:
        chosen.task(*options)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
