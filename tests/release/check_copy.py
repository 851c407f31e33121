"""A copy of the released book, edited by its user, still builds: run this file.

Every released chapter counts as edited, so each one runs on today's code and data.
"""

import hashlib
import json
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from pressmech.cli import main

RELEASED = Path(__file__).with_name("book")
NOTE = "My own words."


def edit(path):
    text = path.read_text("utf-8")
    if path.suffix == ".ipynb":
        notebook = json.loads(text)
        notebook["cells"].append(
            {"cell_type": "markdown", "id": "my-note", "metadata": {}, "source": NOTE}
        )
        text = json.dumps(notebook)
    else:
        text += f"\n{NOTE}\n" if path.suffix == ".md" else f"\n# {NOTE}\n"
    path.write_text(text, "utf-8")


def check(root, edited):
    shutil.copytree(RELEASED, root)
    files = [path for path in root.rglob("*") if path.is_file()]
    ledger = {
        x.relative_to(root).as_posix(): hashlib.sha256(x.read_bytes()).hexdigest()
        for x in files
    }
    (root / ".pressmech-book.json").write_text(json.dumps(ledger))
    paths = [path for pattern in edited for path in root.glob(pattern)]
    for path in paths:
        edit(path)
    before = {path: path.read_bytes() for path in paths}
    assert main(["book", str(root)]) == 0
    assert {path: path.read_bytes() for path in paths} == before
    for path in paths:
        if path.parent.name == "chapters":
            assert NOTE in (root / f"_build/html/chapters/{path.stem}.html").read_text(
                "utf-8"
            )
    assert (root / "_build/html/chapters/gripper-cam.html").is_file()


COPIES = {
    "chapters": ["chapters/*.ipynb", "chapters/teachers.md"],
    "settings": [
        "_toc.yml",
        "_config.yml",
        "data/machines/*",
        "data/printed/*",
        "chapters/glossary.md",
        "chapters/references.md",
    ],
}

if __name__ == "__main__":
    for name in sys.argv[1:] or COPIES:
        with TemporaryDirectory() as folder:
            check(Path(folder, name), COPIES[name])
