"""Find every text that a user can see, for the translators' catalogues."""

import ast
import inspect
import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from jinja2 import Environment
from jinja2.ext import extract_from_ast

from pressmech.machines import KINDS
from pressmech.text import FIELD, MATHS, paragraphs
from pressmech_kit.page.text import WORDS_IN_MATHS
from pressmech_kit.record.claims import TEXTS

__all__: list[str] = []

Text = str | tuple[str, str]  # a pair is a singular and its plural
# The functions that translate an argument, and its places.
_ARGUMENTS = {
    **dict.fromkeys(("tr", "phrase", "key", "say", "hint"), (0,)),
    **dict.fromkeys(("Message", "refusal", "slip"), (1,)),
    "answer": (1, 3),
}


def templates(root: Path) -> dict[str, Catalog]:
    """The English texts by file: one for each page, each paper and each shared part."""
    homes: dict[Text, str] = {}
    for top in ("lib", "kit", "data/printed", "data/originals", "chapters"):
        for path in sorted((root / top).rglob("[!.]*.*")):
            if path.suffix not in _READERS or ".ipynb_checkpoints" in path.parts:
                continue
            home = _home(path.relative_to(root), path.read_text("utf-8"))
            for text in _READERS[path.suffix](path.read_text("utf-8")):
                for entry in [text] if isinstance(text, tuple) else paragraphs(text):
                    if isinstance(entry, tuple) or _has_words(entry):
                        homes[entry] = (
                            home if homes.get(entry, home) == home else "common"
                        )
    found = {home: Catalog() for home in sorted(set(homes.values()))}
    for entry, home in homes.items():
        found[home].add(entry)
    return found


def _home(path: Path, source: str) -> str:
    if path.suffix == ".ipynb":
        return f"page-{path.stem}"
    if "course" in path.parts or path.stem in ("assignment", "project"):
        return "course"
    place = path.as_posix().replace("_", "-") + (
        source if "originals" in path.parts else ""
    )
    kind = next((kind for kind in KINDS if kind in place), None)
    return f"paper-{kind}" if kind else "core" if path.parts[0] == "lib" else "kit"


def _has_words(text: str) -> bool:
    """Whether there is more than code, tags, fields and formulas without words."""
    prose = re.sub(r"(?s)```.*?```|`[^`]*`|</?\w[^<>]*>", "", MATHS.sub("", text))
    found = re.search(r"[A-Za-z]|\d\.\d", FIELD.sub("", prose))
    return bool(found or WORDS_IN_MATHS.search(text))


def _python(source: str) -> Iterator[Text]:
    tree, taken = ast.parse(source), set()
    for node in ast.walk(tree):
        marked: list[ast.expr | None] = []
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", getattr(node.func, "attr", ""))
            if name == "trn":
                yield ast.literal_eval(node.args[0]), ast.literal_eval(node.args[1])
            words = ("unit", "caption", "alt") if name == "show" else ("unit",)
            marked += [k.value for k in node.keywords if k.arg in words]
            marked += [
                x for n, x in enumerate(node.args) if n in _ARGUMENTS.get(name, ())
            ]
        elif isinstance(node, ast.AnnAssign) and isinstance(node.value, ast.Dict):
            table = {"RESULTS": node.value.values, "GROUPS": node.value.keys}
            marked += table.get(getattr(node.target, "id", ""), [])  # type: ignore[arg-type]
        for argument in marked:
            if isinstance(argument, ast.JoinedStr):
                raise ValueError(
                    f"an f-string cannot be translated: {ast.unparse(argument)}"
                )
            if isinstance(argument, ast.Constant) and isinstance(argument.value, str):
                taken.add(argument)
                yield inspect.cleandoc(argument.value)
        if (
            isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and node not in taken
        ):
            yield from WORDS_IN_MATHS.findall(node.value)


def _notebook(source: str) -> Iterator[Text]:
    for cell in json.loads(source)["cells"]:
        text = "".join(cell["source"])
        yield from _python(text) if cell["cell_type"] == "code" else [text]


def _jinja(source: str) -> Iterator[Text]:
    for _, name, texts in extract_from_ast(Environment().parse(source), ("tr", "trn")):
        first, second, *_ = (
            (*texts, None) if isinstance(texts, tuple) else (texts, None)
        )
        if first:
            yield (first, str(second)) if name == "trn" else first


def _toml(source: str) -> Iterator[Text]:
    """A machine's name and the sources of its values, or a paper's claims."""
    data = tomllib.loads(source)
    if "claim" not in data:
        yield data["name"]
        yield from re.findall(r"# ((?:printed|inferred|assumed)\b.*)", source)
    for claim in data.get("claim", []):
        yield from (claim[name] for name in (*TEXTS, "unit") if name in claim)
        yield claim.get("right", "") if "statement" in claim else ""
        for name in ("left", "typeset", "right_typeset"):
            yield from WORDS_IN_MATHS.findall(claim.get(name, ""))


_READERS = {
    ".py": _python,
    ".ipynb": _notebook,
    ".toml": _toml,
    ".html": _jinja,
    ".xml": _jinja,
}
