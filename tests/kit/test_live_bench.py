"""The bench, driven through its widgets. tests/browser/ opens one in JupyterLab."""

from html import unescape
from pathlib import Path

import pytest
from IPython.display import Markdown
from markupsafe import escape

from pressmech import DesignError, load
from pressmech.machines import EXAMPLES
from pressmech_kit.figures import bench as module
from pressmech_kit.figures.bench import Bench, bench


@pytest.fixture
def trimmer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Drawing is slow, and the first test covers it.
    monkeypatch.setattr(
        Bench, "_png", lambda self, name, machine: repr(machine).encode()
    )
    return Bench(load("trimmer"))


@pytest.mark.parametrize("name", EXAMPLES.values())
def test_every_key_has_a_control_that_starts_at_the_machine(name):
    machine = load(name)
    opened = Bench(machine)
    assert opened.machine == machine
    assert {key: control.value for key, control in opened.controls.items()} == {
        spec.name: getattr(machine, spec.name) for spec in machine.keys()
    }
    assert opened.results.value.count("<tr><td") == len(machine.summary())
    for heading, names in machine.GROUPS.items():
        group = (
            unescape(opened.results.value).partition(f">{heading}<")[2].split("<th")[0]
        )
        assert all(f'"{x}"' in group for x in names if x in machine.summary())
    for picture in opened.pictures.values():
        assert bytes(picture.value).startswith(b"\x89PNG")


def test_a_slider_changes_results_and_pictures(trimmer):
    before = bytes(trimmer.pictures["plots"].value)
    trimmer.controls["crank_mm"].slider.value = 43
    assert trimmer.controls["crank_mm"].field.value == 43
    assert "86 mm" in trimmer.results.value
    assert bytes(trimmer.pictures["plots"].value) != before


def test_a_typed_value_may_lie_beyond_the_slider(trimmer):
    trimmer.controls["rod_mm"].field.value = 12345.6
    assert trimmer.machine.rod_mm == 12345.6


@pytest.mark.parametrize(
    ("key", "value"), [("rod_mm", 1), ("rod_mm", -5), ("slots", 4.5)]
)
def test_a_bad_setting_shows_the_error_and_the_bench_lives_on(trimmer, key, value):
    with pytest.raises(DesignError) as error:
        load("trimmer").replace(**{key: float(value)})
    trimmer.controls[key].field.value = value
    assert escape(str(error.value)) in trimmer.notes.value
    assert not trimmer.results.value
    trimmer.save.click()
    assert "Not saved" in trimmer.saved.value
    trimmer.reset.click()
    assert trimmer.machine == load("trimmer") and trimmer.results.value


def test_a_worked_out_key_can_be_set_and_freed(trimmer):
    gripper = Bench(load("swing-gripper").replace(sector_ratio=None))
    control = gripper.controls["sector_ratio"]
    ratio = round(control.field.value + 0.1, 2)
    control.field.value = ratio
    assert gripper.machine.sector_ratio == ratio
    control.automatic.value = True
    assert gripper.machine.sector_ratio is None


def test_saving_round_trips_and_overwrites_nothing_unasked(trimmer, tmp_path):
    trimmer.controls["crank_mm"].field.value = 43
    trimmer.name.value, trimmer.path.value = 'Ніж "2"', "a&b"
    trimmer.save.click()
    assert "a&amp;b.toml" in trimmer.saved.value
    trimmer.controls["crank_mm"].field.value = 44
    trimmer.save.click()
    assert "already exists" in trimmer.saved.value
    saved = load(tmp_path / "a&b.toml")
    assert saved == load("trimmer").replace(crank_mm=43, name='Ніж "2"')
    assert saved.source("crank_mm") == "given"


def test_a_changed_design_is_not_saved_under_the_papers_name(trimmer):
    paper = load("trimmer")
    trimmer.save.click()
    assert load(trimmer.path.value) == paper
    moved, given = trimmer, Bench(paper.replace(crank_mm=43))
    moved.controls["crank_mm"].slider.value = 43
    for n, opened in enumerate((moved, given)):
        opened.path.value = f"{n}.toml"
        opened.save.click()
        saved = load(f"{n}.toml")
        assert saved.crank_mm == 43 and saved.name != paper.name


def test_it_replaces_only_the_machine_file_that_it_asked_about(trimmer, tmp_path):
    for name in ("other", "mine"):
        trimmer.path.value = name
        trimmer.save.click()
    Path("project.toml").write_text("[project]")
    trimmer.controls["crank_mm"].field.value = 44
    trimmer.save.click()
    assert load("mine.toml") == load("trimmer") and not trimmer.replace.layout.display
    trimmer.replace.click()
    assert load("mine.toml").crank_mm == 44

    trimmer.save.click()
    trimmer.path.value = "other"
    trimmer.replace.click()
    assert load("other.toml") == load("trimmer")
    trimmer.path.value = "project"
    trimmer.save.click()
    assert trimmer.replace.layout.display == "none"
    trimmer.replace.click()
    assert Path("project.toml").read_text() == "[project]"
    assert len(list(tmp_path.iterdir())) == 3


def test_a_failed_replacement_keeps_the_old_file(trimmer, tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    trimmer.save.click()
    trimmer.controls["crank_mm"].field.value = 44
    trimmer.save.click()
    monkeypatch.setattr(Path, "replace", locked)
    trimmer.replace.click()
    assert "Permission denied" in trimmer.saved.value
    assert list(map(load, tmp_path.iterdir())) == [load("trimmer")]


@pytest.mark.parametrize("path", [" ", "no/such/folder.toml", "nul\0"])
def test_a_bad_file_name_is_refused(trimmer, tmp_path, path):
    trimmer.path.value = path
    trimmer.save.click()
    assert "Not saved" in trimmer.saved.value and not list(tmp_path.iterdir())


def test_a_built_page_gets_a_note_and_no_widget(monkeypatch):
    shown = []
    monkeypatch.setenv("PRESSMECH_STATIC", "1")
    monkeypatch.setattr(module, "display", shown.append)
    bench(load("trimmer"))
    assert [type(item) for item in shown] == [Markdown]


def test_the_bench_needs_a_machine():
    with pytest.raises(DesignError, match="such as load"):
        bench("trimmer")
