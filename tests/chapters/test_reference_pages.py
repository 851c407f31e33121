"""The glossary, the notation, the errata and the index stay true to the chapters."""

import re
from pathlib import Path

from pressmech.machines import KINDS
from pressmech_kit.record import Record
from pressmech_kit.record.record import DIFFERS

ROOT = Path(__file__).parents[2]


def test_each_term_is_defined_once_with_its_ukrainian(notebook):
    entries = [
        x for x in notebook("glossary").cells if "term" in x.metadata.get("tags", ())
    ]
    heads = [
        re.search(r'\*\*(.+)\*\* · <i lang="uk">[^<]+</i>', x.source)[1]
        for x in entries
    ]
    assert len(set(heads)) == len(entries) > 60


def test_every_name_in_the_notation_is_in_the_code(notebook, text):
    sources = [path.read_text("utf-8") for path in (ROOT / "lib").rglob("*.py")]
    for section in text("notation").split("\n## ")[1:]:
        chapter = re.search(r"\]\(([\w-]+)\.ipynb\)", section)
        cells = notebook(chapter[1]).cells if chapter else []
        code = "\n".join(
            [*sources, *(x.source for x in cells if x.cell_type == "code")]
        )
        named = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", section))))
        assert named - set(re.findall(r"\w+", code)) == set(), section[:30]


def test_the_errata_link_every_difference_to_its_derivation(text):
    for record in map(Record, KINDS):
        for claim in record.claims:
            entry = text("errata").partition(f'id="{record.kind}-{claim.id}"')[2]
            assert bool(entry) == (record.status(claim) == DIFFERS), claim.id
            assert not entry or f"]({claim.see})" in entry.partition("</div>")[0]


def test_the_index_has_every_figure_and_table_of_the_papers(text, notebook):
    listed = re.findall(
        r"\]\(([\w-]+)\.ipynb#cell-id=((?:fig|table)-\d+)\)", text("figures")
    )
    drawn = [
        (kind, x.id)
        for kind in KINDS
        for x in notebook(kind).cells
        if re.fullmatch(r"(fig|table)-\d+", x.id)
    ]
    assert sorted(listed) == sorted(drawn)
    assert [sum(kind in name for _, name in listed) for kind in ("fig", "table")] == [
        19,
        3,
    ]
