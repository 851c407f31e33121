"""No translation is missing, stale, misspelt, or unlike its source in what it computes."""

import json
import os
import re
import shutil
import subprocess
from collections import Counter
from functools import cache

import nbformat
import pytest
from babel.messages import Catalog
from babel.messages.pofile import write_po

from pressmech import text
from pressmech.machines import EXAMPLES
from pressmech.paths import languages, source_root
from pressmech.text import FIELD, MATHS, speaking, tr, trn
from pressmech_kit import translation
from pressmech_kit.cli import main
from pressmech_kit.page import edition
from pressmech_kit.translation import __main__ as updating
from pressmech_kit.translation.compiler import compile_all, read
from pressmech_kit.translation.extract import templates
from pressmech_kit.typeset import subscripts

ROOT = source_root()
FILES = [
    pytest.param(path, id=f"{path.parent.name}-{path.stem}")
    for path in sorted(ROOT.glob("locale/*/*.po"))
]
english = cache(lambda: templates(ROOT))
catalogue = cache(read)


def pairs(path):
    """Each English text with its translation, or with each of its plural forms."""
    for message in catalogue(path):
        if message.pluralizable:
            yield from ((message.id[1], form) for form in message.string)
        elif message.id:
            yield message.id, message.string


def skeleton(words):
    """What a translation must keep. Words and subscripts inside a formula may change."""
    prose = MATHS.sub(" ", words)
    formulas = [re.sub(r"\\text\{[^{}]*\}|\s", "", x) for x in MATHS.findall(words)]
    return {
        "formulas": set(formulas),
        "fields": {
            match[0] for match in FIELD.finditer(re.sub(r"_\{[^{}]*\}", "", prose))
        },
        "claims' fields": set(re.findall(r"\{\{.*?\}\}", prose)),
        "links": Counter(re.findall(r"\]\(([^)]*)\)", prose)),
        "code": set(re.findall(r"`[^`]+`", prose)),
        "anchors": re.findall(r'<a id="[^"]*"|<br>', prose),
        "shape": [
            len(re.findall(mark, prose))
            for mark in (r"(?m)^#", r"\|", r"(?m)^- ", r"\*\*", r"\n\s*\n")
        ],
    }


@pytest.mark.parametrize("code", languages()[1:])
def test_a_language_has_every_file(code):
    assert {path.stem for path in ROOT.glob(f"locale/{code}/*.po")} == set(english())


@pytest.mark.parametrize("path", FILES)
def test_no_entry_is_missing_or_stale(path):
    """To mend this: python tasks.py translate, and then translate what it lists."""
    done = {
        m.id
        for m in catalogue(path)
        if m.id and not m.fuzzy and m.string and all(m.string)
    }
    wanted = {m.id for m in english()[path.stem] if m.id}
    assert (wanted - done, done - wanted) == (set(), set())


@pytest.mark.parametrize("path", FILES)
def test_a_translation_keeps_its_formulas_fields_and_links(path):
    for source, translated in pairs(path):
        assert skeleton(translated) == skeleton(source), source


@pytest.mark.parametrize("path", [x for x in FILES if x.id.startswith("uk-")])
def test_the_ukrainian_is_spelt_and_punctuated_as_ukrainian(path):
    probe = shutil.which("hunspell") and subprocess.run(
        ["hunspell", "-d", "uk_UA", "-l"], input=b"", capture_output=True
    )
    if (not probe or probe.returncode) and os.environ.get("CI", "").lower() != "true":
        pytest.skip("Spelling was not checked: install hunspell and hunspell-uk")
    whole = "\n".join(MATHS.sub(" ", translated) for _, translated in pairs(path))
    prose = re.sub(
        r"`[^`]*`|<sub>.*?</sub>|<[^<>]*>|\]\([^)]*\)|_\{[^{}]*\}|\{[^{}]*\}|_\w+",
        " ",
        whole,
    )
    assert not re.findall(
        r'[а-яіїєґ]"|"[а-яіїєґ]|[ыэъё]|[а-яіїєґ][a-z]|[a-z][а-яіїєґ]', prose.lower()
    )
    words = set(re.findall(r"[а-яіїєґ][а-яіїєґ'’]+[а-яіїєґ]", prose, re.IGNORECASE))
    unknown = (
        subprocess.run(
            ["hunspell", "-d", "uk_UA", "-i", "utf-8", "-l"],
            input="\n".join(words).replace("’", "'"),
            capture_output=True,
            encoding="utf-8",
            check=True,
            env=os.environ | {"LC_ALL": "C.UTF-8"},
        )
        .stdout.lower()
        .split()
    )
    lines = path.with_name("accepted.txt").read_text("utf-8").lower().splitlines()
    stems = tuple(line for line in lines if len(line) > 3 and line[0] != "#")
    assert [x for x in unknown if x not in lines and not x.startswith(stems)] == []


def computed(path, code):
    """A built notebook's code, and the numbers of its answers, tables and computed prose."""
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code" and cell.id != "language":
            shown = " ".join(
                x.get("data", {}).get("text/markdown", "") for x in cell.outputs
            )
            answers = [
                x.get("metadata", {}).get("pressmech", {}).get("answers", [])
                for x in cell.outputs
            ]
            point = r"(?:\.|,|\{,\})" if code else r"\."
            decimals = re.findall(rf"\d+{point}\d+", re.sub(r"`[^`]*`", "", shown))
            yield (
                cell.source,
                [x.value for found in answers for x in found],
                {re.sub(r"\D+", ".", x) for x in decimals},
            )


@pytest.mark.parametrize(
    "page", sorted(path.name for path in ROOT.glob("chapters/[!.]*.ipynb"))
)
@pytest.mark.parametrize("code", languages()[1:])
def test_both_editions_run_the_same_code_to_the_same_numbers(code, page):
    first, second = (
        computed(ROOT / "_build/html" / top / "_sources/chapters" / page, top)
        for top in ("", code)
    )
    for one, other in zip(first, second, strict=True):
        assert one == other


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_command_changes_its_words_and_not_its_data(kind, capsys, tmp_path):
    def printed(*words):
        assert main(words) == 0
        return capsys.readouterr().out

    mine = tmp_path / "mine.toml"
    mine.write_text(printed("new", kind, "--lang", "uk"), "utf-8")
    assert json.loads(
        printed("report", str(mine), "--json", "--lang", "uk")
    ) == json.loads(printed("report", str(mine), "--json"))
    report = printed("report", EXAMPLES[kind], "--lang", "uk")
    assert re.search(r"\d,\d", report) and not re.search(r"\b(the|of|mm|and)\b", report)
    assert "Inputs" in printed("report", EXAMPLES[kind])


def test_an_edited_paragraph_stays_english_and_the_others_are_translated():
    translation.prepare()
    notebook = nbformat.read(ROOT / "chapters/knife-drive.ipynb", as_version=4)
    notebook.cells[0].source = notebook.cells[0].source.replace("A plain", "My plain")
    with speaking("uk"):
        edition.translate(notebook)
    is_ukrainian = [
        bool(re.search("[а-я]", x)) for x in notebook.cells[0].source.split("\n\n")
    ]
    assert is_ukrainian == [True, True, False]


def test_a_third_language_needs_only_its_catalogue_and_a_changed_text_goes_stale(
    tmp_path, monkeypatch
):
    for module in (text, updating):
        monkeypatch.setattr(module, "source_root", lambda: tmp_path)
    old, new, path = (
        "The gap is {gap:.1f} mm.",
        "The gap is only {gap:.1f} mm.",
        tmp_path / "locale/pl/core.po",
    )
    polish, changed = Catalog("pl"), Catalog()
    polish.add(old, "Luz: {gap:.1f} mm, $0.5$.")
    polish.add(("{n} slot", "{n} slots"), ("{n} rowek", "{n} rowki", "{n} rowków"))
    path.parent.mkdir(parents=True)
    with path.open("wb") as file:
        write_po(file, polish)
    compile_all(tmp_path / "locale")
    with speaking("pl"):
        assert tr(old, gap=-1.5) == "Luz: −1,5 mm, $0{,}5$."
        assert [trn("{n} slot", "{n} slots", n) for n in (1, 22, 5)] == [
            "1 rowek",
            "22 rowki",
            "5 rowków",
        ]
    changed.add(new)
    updating.update("pl", {"core": changed})
    assert read(path)[new].fuzzy


def test_ukrainian_gives_the_papers_their_own_subscripts():
    translation.prepare()
    formula = r"$\varphi_d + \dot{\gamma}_{d} + \frac{2L_p}{\varphi_c}$ `s_d`"
    assert tr(formula) == formula
    with speaking("uk"):
        assert tr(formula) == (
            r"$\varphi_{\text{в}} + \dot{\gamma}_{\text{д}} + "
            r"\frac{2L_{\text{р}}}{\varphi_c}$ `s_d`"
        )
        assert tr(r"$\tan x\tanh y$") == r"$\operatorname{tg} x\tanh y$"
        assert subscripts("Hᵣ, R_{g}, is_d") == "H<sub>фв</sub>, R<sub>ф</sub>, is_d"
