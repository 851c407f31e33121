"""The page for teachers, followed from its first command to a sheet of marks."""

import json
import re
from pathlib import Path

from openpyxl import load_workbook

from pressmech_kit.course import key

PAGE = Path(__file__).parents[3] / "chapters/teachers.ipynb"


def source(notebook):
    cells = json.loads(notebook.read_bytes())["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells)


def test_the_commands_work_and_write_the_files_that_the_page_names(
    run, save, no_drawing, tmp_path, monkeypatch
):
    text = source(PAGE)
    write, mark, project = (
        line.split() for line in re.findall(r"(?m)^pressmech (.*)", text)
    )
    monkeypatch.chdir(tmp_path)
    save(
        [["Прізвище", "Ім’я"], ["Франко", "Іван"], ["Українка", "Леся"]],
        "xlsx",
        "class",
    )
    assert run(*write) == run(*project) == 0
    folder = tmp_path / "group-a"
    book = load_workbook(folder / "responses.xlsx")
    for column, step in enumerate(key.read(folder).entries[0].steps, 3):
        book.active.cell(2, column, f"{step.value:.4g} {step.unit}".replace(".", ","))
    book.save(folder / "responses.xlsx")
    assert run(*mark) == 0
    marks = list(load_workbook(folder / "marks/marks.xlsx").active.values)
    assert [row[:4] for row in marks[1:]] == [
        (1, "Франко Іван", 6, 6),
        (2, "Українка Леся", 0, 6),
    ]
    named = re.findall(r"`([\w/-]+\.(?:html|xlsx|csv|xml))`", text)
    assert len(named) > 8
    assert [name for name in named if not any(folder.rglob(name))] == []


def test_each_exercise_in_the_plan_is_linked_by_its_title():
    links = re.findall(
        r"\[([^]]+)\]\(([\w-]+\.ipynb)#cell-id=(ex-[\w-]+)\)", source(PAGE)
    )
    chapters = {x.name: source(x) for x in PAGE.parent.glob("*.ipynb")}
    for title, chapter, anchor in links:
        lead = re.search(rf'id="{anchor}"></a>\s*\*\*(.*?)\*\*', chapters[chapter])
        assert lead and lead[1] == f"Exercise: {title}", anchor
    with_exercises = {name for name, text in chapters.items() if 'id="ex-' in text}
    assert {chapter for _, chapter, _ in links} == with_exercises
