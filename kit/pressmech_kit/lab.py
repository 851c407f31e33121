"""Open the book's notebooks in JupyterLab: `python -m pressmech_kit.lab [--lang uk]`."""

import argparse
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat.sign import NotebookNotary

from pressmech.errors import DesignError
from pressmech.paths import languages
from pressmech.text import speaking, tr
from pressmech_kit import build, translation
from pressmech_kit.folder import Ledger
from pressmech_kit.typeset import capital

__all__: list[str] = []


def translated(root: Path, code: str) -> Path:
    """Write an edition's notebooks beside `chapters/`, and keep those that were edited."""
    folder, built = (
        root / f"chapters-{code}",
        root / f"_build/html/{code}/_sources/chapters",
    )
    sources = [
        path for top in ("chapters", "data") for path in (root / top).rglob("[!.]*.*")
    ]
    newest = max(path.stat().st_mtime for path in sources if path.suffix != ".pyc")
    if not built.is_dir() or built.stat().st_mtime < newest:
        build.build(root)
    ledger = Ledger(folder, "lab")
    files = {path.name: path.read_bytes() for path in built.glob("*.ipynb")}
    for name in ledger.users(files):
        note = tr(
            "kept your {name} (delete it to get the original back)",
            name=f"{folder.name}/{name}",
        )
        print(capital(note))
        del files[name]
    ledger.write(files)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lang", choices=languages(), default="en")
    options, for_jupyter = parser.parse_known_args()
    root = build.here()
    if options.lang != "en":
        translation.prepare()
    try:
        with speaking(options.lang):
            folder = (
                root / "chapters"
                if options.lang == "en"
                else translated(root, options.lang)
            )
    except DesignError as error:
        sys.exit(str(error))
    # JupyterLab runs the stored live figures only in a trusted notebook.
    notary = NotebookNotary()
    for path in folder.glob("*.ipynb"):
        notary.sign(nbformat.read(path, as_version=4))
    # It shows only its root folder, and the pages link to data/.
    start = [
        f"--ServerApp.root_dir={root}",
        f"--LabApp.default_url=/lab/tree/{folder.name}/intro.ipynb",
    ]
    sys.exit(
        subprocess.call([sys.executable, "-m", "jupyterlab", *start, *for_jupyter])
    )


if __name__ == "__main__":
    main()
