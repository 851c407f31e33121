"""Where the book's sources, data and translations are."""

import os
from pathlib import Path

__all__: list[str] = []


def source_root() -> Path:
    """The folder with `_config.yml`, `chapters/` and `data/`: the wheel's, or the checkout."""
    package = Path(__file__).resolve().parent
    return package / "_source" if (package / "_source").is_dir() else package.parents[1]


def data_dir() -> Path:
    """The `data/` in use.

    A copy of the book reads its own, so that an edit there shows in its pages. Its
    notebooks run in its `chapters/`, which is how the copy is recognised.
    """
    here = Path(os.getcwd())
    if here.name.partition("-")[0] == "chapters" and (here.parent / "data" / "printed").is_dir():
        return here.parent / "data"
    return source_root() / "data"


def languages() -> list[str]:
    """English, and each language that has a folder in `locale/`."""
    return ["en", *sorted({path.parent.name for path in source_root().glob("locale/*/*.po")})]
