"""The manual names only what exists, and leaves nothing out."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from pressmech.machines import KINDS, machine_class
from pressmech_kit.cli import main

ROOT = Path(__file__).parents[2]


def test_every_command_and_option_is_documented(capsys, text):
    guide = text("own-machine").partition('<a id="commands">')[2].partition("\n### ")[0]
    main(["--help"])
    commands = re.findall(r"^    (\w+)\b", capsys.readouterr().out, re.M)
    assert sorted(commands) == sorted(re.findall(r"^`pressmech (\w+) ", guide, re.M))
    for command in commands:
        main([command, "--help"])
    options = set(re.findall(r"--\w+", capsys.readouterr().out))
    assert options | {"--version"} == set(re.findall(r"--\w+", guide))


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_and_result_is_documented(kind, text):
    record = machine_class(kind)
    section = text("own-machine").partition(f'`kind = "{kind}"`')[2]
    listed = re.findall(r"^\| `(\w+)`", section.partition("\n#")[0], re.M)
    assert listed == [*(key.name for key in record.keys()), *record.RESULTS]


@pytest.mark.parametrize(
    "module", ["linkages", "laws", "files", "dynamics", "tolerances"]
)
def test_every_public_name_is_documented(module, text):
    for name in import_module(f"pressmech.{module}").__all__:
        assert f"`{module}.{name}" in text("own-machine")


def test_the_steps_for_a_sixth_paper_name_files_that_the_knife_drive_has():
    guide = (ROOT / "docs/developing.md").read_text("utf-8")
    steps = guide.partition("## Adding a sixth paper")[2].partition("\n## ")[0]
    steps = re.sub("sheet([-_])feeder", r"knife\1drive", steps)
    paths = re.findall(r"`((?:lib|kit|data|chapters|tests)/[\w/.-]+)`", steps)
    assert len(paths) > 10
    assert [path for path in paths if not (ROOT / path).exists()] == []
