"""The committed notebooks read whole, and their links work, where nothing is installed."""

import ast
import re
from pathlib import Path

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter

CHAPTERS = Path(__file__).parents[2] / "chapters"
EXPORTER = HTMLExporter(template_name="basic")


def tags(cell):
    return cell.metadata.get("tags", [])


def test_a_plain_viewer_shows_no_markup_and_no_open_solution(page, notebook):
    html = BeautifulSoup(EXPORTER.from_notebook_node(notebook(page))[0], "html.parser")
    for unseen in html.select("script, style"):
        unseen.decompose()
    assert not re.search(r"\{\w+\}`|:::|\{\w+:[.\dfgd]+\}|@solution|\bsay\(", html.text)
    assert all(
        image.get("alt", "No description").find("No description")
        for image in html.select("img")
    )
    solutions = [cell for cell in notebook(page).cells if "solution" in tags(cell)]
    assert len(html.select("details.solution:not([open])")) == len(solutions)
    assert all(cell.metadata.jupyter.source_hidden for cell in solutions)


def test_every_link_leads_to_a_file_and_to_a_cell_that_jupyterlab_finds(
    page, notebook, text
):
    prose = re.sub(r"(?s)\$\$.*?\$\$|```.*?```|`[^`]*`|\$[^$]*\$", "", text(page))
    dead = []
    for name, anchor in re.findall(r"\]\(([^#)\s]*)(?:#([^)\s]+))?", prose):
        path = CHAPTERS / (name or f"{page}.ipynb")
        # In a notebook that is only now opening, JupyterLab finds no bare anchor.
        assert anchor.startswith("cell-id=") == bool(name and anchor), anchor
        anchor = anchor.removeprefix("cell-id=")
        if (
            not path.is_file()
            or path.suffix == ".md"
            or (
                anchor and anchor not in {cell.id for cell in notebook(path.stem).cells}
            )
        ):
            dead.append(f"{name}#{anchor}")
    assert dead == []


def test_an_exercise_has_its_solution_and_its_answers_have_a_work_cell(page, notebook):
    cells = notebook(page).cells
    for n, cell in enumerate(cells):
        if "exercise" in tags(cell):
            declared = cells[n + 1].outputs[-1].metadata.pressmech
            assert declared.exercise == cell.id
            if names := [answer.name for answer in declared.answers]:
                assert "work" in tags(cells[n + 2])
                assert re.findall(r"(\w+)=\.\.\.", cells[n + 2].source) == names


def test_every_assert_says_what_it_checks(page, notebook):
    for cell in notebook(page).cells:
        if cell.cell_type == "code":
            nodes = ast.walk(ast.parse(cell.source))
            assert all(x.msg for x in nodes if isinstance(x, ast.Assert)), cell.source


def test_a_notebook_with_code_says_what_it_needs_and_prints_no_warning(page, notebook):
    cells = notebook(page).cells
    if code := [cell for cell in cells if cell.cell_type == "code"]:
        assert any(
            "notebook-only" in tags(x) and "pip install" in x.source for x in cells
        )
    assert not [x for cell in code for x in cell.outputs if x.get("name") == "stderr"]


def test_no_number_has_a_comma_that_could_be_read_as_a_decimal_sign(page, text):
    # A refused line is shown as code, and quoted after it.
    prose = re.sub(r"`[^`]*`(<br>.*)?", "", text(page))
    assert re.findall(r".{0,30}\b\d{1,3},000\b", prose) == []


def test_the_notebooks_stay_light():
    later = ("forces", "gripper-cam", "tolerances")
    sizes = {path.stem: path.stat().st_size for path in CHAPTERS.glob("*.ipynb")}
    assert sum(size for page, size in sizes.items() if page not in later) < 4e6
    assert max(sizes.values()) < 1e6
