"""The glossary and the notation page stay true to the chapters and the code."""

import ast
import json
import re
from pathlib import Path

import pytest

from pressmech.machines import KINDS

ROOT = Path(__file__).parents[2]
CHAPTERS, PACKAGE = ROOT / "chapters", ROOT / "lib" / "pressmech"
GLOSSARY = (CHAPTERS / "glossary.md").read_text(encoding="utf-8")
TERMS = re.findall(r"^(\w.*)\n  <i lang=\"uk\">[^<]+</i>", GLOSSARY, re.MULTILINE)


def cells(notebook, kind):
    content = json.loads(notebook.read_text(encoding="utf-8"))
    return ["".join(c["source"]) for c in content["cells"] if c["cell_type"] == kind]


def test_no_term_is_defined_twice():
    assert len({term.lower() for term in TERMS}) == GLOSSARY.count('<i lang="uk">')


@pytest.mark.parametrize(
    "page",
    sorted([*CHAPTERS.glob("*.md"), *CHAPTERS.glob("*.ipynb")]),
    ids=lambda page: page.name,
)
def test_every_linked_term_is_in_the_glossary(page):
    is_notebook = page.suffix == ".ipynb"
    prose = cells(page, "markdown") if is_notebook else [page.read_text("utf-8")]
    links = re.findall(r"\{term\}`(?:[^`<]*<)?([^`>]+)>?`", "\n".join(prose))
    linked = {" ".join(link.lower().split()) for link in links}
    assert linked - {term.lower() for term in TERMS} == set()


def defined(source):
    """What some code defines: functions, arguments, variables and dictionary keys."""
    names = set()
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.FunctionDef(name=name) | ast.arg(arg=name):
                names.add(name)
            case ast.Name(id=name, ctx=ast.Store()):
                names.add(name)
            case ast.Dict(keys=keys):
                names |= {key.value for key in keys if isinstance(key, ast.Constant)}
    return names


@pytest.mark.parametrize("chapter", ["throughout-the-book", "primer", *KINDS])
def test_every_name_in_the_notation_is_in_the_code(chapter):
    page = (CHAPTERS / "notation.md").read_text(encoding="utf-8")
    title = chapter.replace("-", " ").capitalize()
    section = page.split(f"\n## {title}\n")[1].split("\n## ")[0]
    spans = re.findall(r"`([^`]+)`", re.sub(r"\{\w+\}`[^`]+`", "", section))
    named = set(re.findall(r"\w+", " ".join(spans)))

    modules = [PACKAGE / f"{name}.py" for name in ("motion", "linkages", "laws")]
    modules += PACKAGE.glob(f"machines/{chapter.replace('-', '_')}*.py")
    sources = [module.read_text(encoding="utf-8") for module in modules]
    if chapter != "throughout-the-book":
        sources += cells(CHAPTERS / f"{chapter}.ipynb", "code")
    assert named
    assert named - set().union(*map(defined, sources)) == set()
