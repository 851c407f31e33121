"""The pages for engineers and teachers name only what exists, and leave nothing out."""

import json
import re
from pathlib import Path

import pytest

from pressmech.machines import KINDS, machine_class
from pressmech_kit.cli import main

ROOT = Path(__file__).parents[2]
TEACHERS = (ROOT / "chapters/teachers.md").read_text(encoding="utf-8")


def page(name):
    """A notebook's prose and its stored Markdown outputs."""
    notebook = json.loads((ROOT / f"chapters/{name}.ipynb").read_text(encoding="utf-8"))
    texts = []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            texts.append(cell["source"])
        for output in cell.get("outputs", []):
            texts.append(output.get("data", {}).get("text/markdown", []))
    return "\n".join(map("".join, texts))


def test_every_command_and_option_is_documented(capsys):
    guide = page("own-machine").partition("## The commands")[2].partition("\n## ")[0]
    main(["--help"])
    commands = re.findall(r"^    (\w+)\b", capsys.readouterr().out, re.M)
    assert sorted(commands) == sorted(re.findall(r"^`pressmech (\w+) ", guide, re.M))
    for command in commands:
        main([command, "--help"])
    options = set(re.findall(r"--\w+", capsys.readouterr().out))
    assert options | {"--version"} == set(re.findall(r"--\w+", guide))


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_and_result_is_documented(kind):
    record = machine_class(kind)
    section = page("own-machine").partition(f'Write `kind = "{kind}"`')[2]
    listed = re.findall(r"^\| `(\w+)`", section.partition("\n#")[0], re.M)
    assert listed == [*(key.name for key in record.keys()), *record.RESULTS]


@pytest.mark.parametrize(
    "part",
    re.findall(r"Read \{doc\}`[^#]+", TEACHERS),
    ids=lambda part: part.split("`")[1],
)
def test_the_plan_sets_readings_and_exercises_that_exist(part):
    chapter = page(re.match(r"Read \{doc\}`([\w-]+)`", part)[1])
    headings = re.findall(r"^## (.+)", chapter, re.M)
    places = [
        next((i for i, text in enumerate(headings) if text.startswith(reading)), None)
        for reading in re.findall("“(.+?)”", " ".join(part.split()))
    ]
    assert places
    assert None not in places
    assert places == sorted(places)
    exercises = set(re.findall(r"`(ex-[\w-]+)`", part))
    assert exercises
    assert exercises <= set(re.findall(r"^:label: (\S+)", chapter, re.M))


def test_the_steps_for_a_sixth_paper_name_files_that_the_knife_drive_has():
    steps = TEACHERS.partition("## Adding a sixth paper")[2]
    steps = re.sub("sheet([-_])feeder", r"knife\1drive", steps)
    paths = re.findall(r"`([\w/-]+(?:\.\w+|/))`", steps)
    assert len(paths) > 10
    for path in paths:
        top = ROOT / "lib/pressmech" if path.endswith(".py") else ROOT
        assert (top / path).exists(), path
