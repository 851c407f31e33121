"""What commit 07af077 offers. The files beside this one were written by that commit.

Never edit them, except to correct a wrong result, in a commit that says why.
"""

import csv
import inspect
import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from pressmech.cli import main

from pressmech import files, load
from pressmech_kit.course import assignments

HERE = Path(__file__).parent


def stored(name):
    return json.loads((HERE / f"{name}.json").read_text("utf-8"))


NAMES, VALUES, DRAWS, WRITTEN = map(stored, ("names", "values", "draws", "written"))


def rows(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))


@pytest.mark.parametrize("module", NAMES)
def test_every_promised_name_takes_its_arguments(module):
    found = import_module(module)
    for name, old in NAMES[module].items():
        assert name.partition(".")[0] in found.__all__
        thing = reduce(getattr, name.split("."), found)
        if old is not None:
            new = [
                [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
                for p in inspect.signature(thing).parameters.values()
            ]
            assert [p for p in new if p in old] == old, name
            assert all(p[2] is not None for p in new if p not in old), name


@pytest.mark.parametrize("file", VALUES)
def test_a_stored_machine_gives_its_results_curves_and_outlines(file):
    machine, old = load(HERE / file), dict(VALUES[file])
    results, summary = old.pop("summary"), machine.summary()
    assert {name: summary[name] for name in results} == pytest.approx(results, rel=1e-6)
    curves, outlines = machine.curves(), machine.outlines()
    for title, expected in old.items():
        what, name = title.split()
        values = curves[name] if what == "curve" else outlines[name].points
        assert what == "curve" or outlines[name].closed == expected["closed"]
        assert len(values) == expected["count"], title
        sample = values[np.linspace(0, len(values) - 1, 24).astype(int)]
        room = 1e-6 * np.abs(expected["sample"]).max() + 1e-9
        np.testing.assert_allclose(sample, expected["sample"], 0, room, err_msg=title)


@pytest.mark.parametrize("kind", WRITTEN)
def test_a_file_with_every_key_keeps_its_results_and_defaults(kind):
    machine, old = load(HERE / f"format_1/{kind}.toml"), stored(f"format_1/{kind}")
    summary = {name: machine.summary()[name] for name in old["summary"]}
    assert summary == pytest.approx(old["summary"], rel=1e-5)
    defaults = {key.name: key.default for key in machine.keys()}
    assert {name: defaults[name] for name in old["defaults"]} == old["defaults"]


@pytest.mark.parametrize("seed", [1, 7, 2026])
@pytest.mark.parametrize("kind", DRAWS)
def test_a_seed_draws_the_same_machines(kind, seed):
    drawn = assignments.variants(load(files.EXAMPLES[kind]), 30, seed)
    assert [
        " ".join(
            files.literal(getattr(variant.machine, key)).strip('"')
            for key in DRAWS[kind]["keys"]
        )
        for variant in drawn
    ] == DRAWS[kind][str(seed)]


@pytest.mark.parametrize("kind", WRITTEN)
def test_new_and_report_write_the_same_files_columns_and_layers(kind, tmp_path, capsys):
    old, mine, out = WRITTEN[kind], tmp_path / "mine.toml", tmp_path / "design"
    assert main(["new", kind]) == 0
    mine.write_text(capsys.readouterr().out, "utf-8")
    assert main(["report", str(mine), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == load(mine).summary()
    assert main(["report", files.EXAMPLES[kind], "--out", str(out)]) == 0
    assert set(old["report"]) <= {path.name for path in out.iterdir()}
    assert rows(out / "curves.csv")[0][: len(old["curves"])] == old["curves"]
    for name, layer in old["layers"].items():
        first = ezdxf.readfile(out / name).modelspace()[0]
        assert (first.dxftype(), first.dxf.layer) == ("LWPOLYLINE", layer)


@pytest.mark.parametrize("kind", WRITTEN)
def test_a_set_has_the_same_files_and_columns(kind, tmp_path):
    options = ["--count", "3", "--seed", "7", "--out", str(tmp_path)]
    assert main(["assignments", kind, *options]) == 0
    assert all((tmp_path / name).is_file() for name in WRITTEN[kind]["set"])
    old, new = (
        rows(top / "keys/answers.csv") for top in (HERE / "sets" / kind, tmp_path)
    )
    assert new[0][: len(old[0])] == old[0]


@pytest.mark.parametrize("words", ["--version", "--help", "book --help"])
def test_the_other_commands_are_there(words):
    assert main(words.split()) == 0
