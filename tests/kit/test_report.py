"""`pressmech report` and `pressmech new`, and what every command does with a fault."""

import base64
import csv
import json
import os
import re
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pytest

from pressmech import load
from pressmech.files import EXAMPLES, bundled, dumps
from pressmech.machines import KINDS
from pressmech_kit import report, sheet
from pressmech_kit.cli import main
from pressmech_kit.typeset import quantity, typeset

AWKWARD_NAME = '=1+1 ../<script>alert("x")</script> & $\\frac{$ {0} %s Пресс'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def run(capsys):
    def run(*arguments):
        return main([str(argument) for argument in arguments]), *capsys.readouterr()

    return run


@pytest.fixture
def no_drawing(monkeypatch):
    """For tests about folders: the figures are the slow part."""
    monkeypatch.setattr(
        sheet, "figure", lambda *_, **__: dict.fromkeys(("name", "alt", "src"), "")
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def command(*arguments, **options):
    line = [sys.executable, "-m", "pressmech", *arguments]
    return subprocess.run(line, stderr=subprocess.PIPE, text=True, **options)


@pytest.mark.parametrize("name", bundled())
def test_the_report_has_every_result_and_warning(run, name):
    machine = load(name)
    status, out, err = run("report", name)
    assert (status, err) == (0, "")
    rows = [
        re.split(" {2,}", x.strip()) for x in out.lower().splitlines() if x[:1] == " "
    ]
    for key, value in machine.summary().items():
        (shown,) = [row[1] for row in rows if row[0] == machine.RESULTS[key].lower()]
        assert shown.endswith(" mm") == key.endswith("_mm")
        assert shown.endswith("°") == key.endswith("_deg")
        if not isinstance(value, bool | str):
            assert float(re.match(r"[-+.e\d]+", shown)[0]) == pytest.approx(
                value, rel=1e-4
            )
    assert out.count("Warning: ") == len(machine.warnings())
    assert json.loads(run("report", name, "--json")[1]) == machine.summary()


def test_colliding_sheets_are_a_warning_and_stay_out_of_the_json(run):
    assert "collide" in run("report", "2pok-84")[1]
    status, out, err = run("report", "2pok-84", "--json")
    assert status == 0
    assert json.loads(out)["gap_mm"] < 0
    assert "collide" in err


def test_radians_typed_for_degrees_are_pointed_out(run, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(run("new", "swing-gripper")[1].replace("= 35", "= 0.61"), "utf-8")
    assert "radians" in "".join(run("report", path)[1:])


@pytest.mark.parametrize("kind", KINDS)
def test_a_design_sheet_is_whole_and_keeps_a_name_as_text(run, tmp_path, kind):
    machine = load(EXAMPLES[kind]).replace(name=AWKWARD_NAME)
    path, folder = tmp_path / "mine.toml", tmp_path / "new folder" / "звіт"
    path.write_text(dumps(machine), encoding="utf-8")
    status, out, err = run("report", path, "--out", folder, "--json")
    assert (status, json.loads(out)) == (0, machine.summary()), err

    parts = {"swing-gripper": ["cam"], "fan-delivery": ["stop"]}.get(kind, [])
    names = {
        "design-sheet.html",
        "curves.csv",
        *(f"{part}{end}.dxf" for part in parts for end in ("", "-r12")),
    }
    assert {file.name for file in folder.glob("[!.]*")} == names

    page = Page(folder / "design-sheet.html")
    assert page.text.count(AWKWARD_NAME) == 2
    assert not {"script", "link"} & {tag for tag, _ in page.tags}
    assert all(key in page.text for key in [*machine.sources, *machine.summary()])
    assert ("No warnings." in page.text) == (not machine.warnings())
    assert all(warning[:20] in page.text for warning in machine.warnings())
    scheme, plots = (found for tag, found in page.tags if tag == "img")
    for image in (scheme, plots):
        assert image["alt"]
        data = image["src"].removeprefix("data:image/svg+xml;base64,")
        assert b"<path" in base64.b64decode(data)

    head, *rows = csv.reader((folder / "curves.csv").read_text("utf-8").splitlines())
    assert head == list(machine.curves())
    wanted = np.transpose(list(machine.curves().values()))
    np.testing.assert_allclose(np.array(rows, float), wanted, rtol=1e-9)


def test_a_new_report_replaces_the_last_and_nothing_else(run, tmp_path, no_drawing):
    (tmp_path / "bracket.dxf").write_text("mine")
    assert run("report", "swing-gripper", "--out", tmp_path)[0] == 0
    assert run("report", "swing-gripper", "--out", tmp_path)[0] == 0
    status, out, _ = run("report", "dvr-62", "--out", tmp_path)
    assert status == 0
    assert str(tmp_path / "cam.dxf") in out
    assert "ДВР-62" in Page(tmp_path / "design-sheet.html").text
    assert [path.name for path in tmp_path.glob("*.dxf")] == ["bracket.dxf"]


@pytest.mark.parametrize("earlier_report", [False, True])
def test_a_users_file_is_never_overwritten(run, tmp_path, no_drawing, earlier_report):
    if earlier_report:
        run("report", "swing-gripper", "--out", tmp_path)
    (tmp_path / "curves.csv").write_text("my measurements")
    before = contents(tmp_path)
    status, out, err = run("report", "dvr-62", "--out", tmp_path)
    assert (status, out) == (1, "")
    assert "curves.csv is your own file" in err
    assert contents(tmp_path) == before


def test_a_file_cannot_be_the_folder(run, tmp_path, no_drawing):
    (tmp_path / "notes").write_text("mine")
    for folder in (tmp_path / "notes", tmp_path / "notes" / "deeper"):
        status, _, err = run("report", "dvr-62", "--out", folder)
        assert status == 1
        assert "notes is not a folder" in err
    assert contents(tmp_path) == {"notes": b"mine"}


def test_a_name_cannot_move_the_cursor_or_add_a_line():
    machine = load("dvr-62").replace(name="A\x1b[2J\nB 👩\u200d🔧")
    assert report.text(machine).startswith("A [2J B 👩\u200d🔧 (chopper-folder)\n")


@pytest.mark.parametrize(
    ("value", "unit", "shown"),
    [
        (1234567.8, "mm", "1234568 mm"),
        (0.123456, "°", "0.12346°"),
        (-0.0, "", "0"),
        (True, "", "yes"),
    ],
)
def test_a_quantity_is_shown_in_full(value, unit, shown):
    assert quantity(value, unit) == shown


def test_the_books_own_words_get_subscripts_and_minus_signs():
    shown = typeset("i_c² < -2 for poly-345, so crank_mm (-1)")
    assert shown == "i<sub>c</sub>² &lt; −2 for poly-345, so crank_mm (−1)"


@pytest.mark.parametrize("kind", [*KINDS, "Fan-Delivery", "pp-70"])
def test_new_prints_a_file_that_report_takes(run, tmp_path, kind):
    status, out, err = run("new", kind)
    assert (status, err) == (0, "")
    (tmp_path / "mine.toml").write_text(out, encoding="utf-8")
    assert run("report", tmp_path / "mine.toml")[::2] == (0, "")


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["new", "knife"], 1, "knife-drive"),
        (["report", "trimer"], 1, "Did you mean trimmer?"),
        (["report", "trimmer", "--out", ""], 2, "name a folder"),
        (["assignments", "trimmer"], 2, "--out"),
        (["report"], 2, "MACHINE"),
        ([], 2, "assignments"),
    ],
)
def test_a_mistake_goes_to_stderr_with_a_status(run, arguments, status, words):
    result = run(*arguments)
    assert result[:2] == (status, "")
    assert words in result[2]


def test_the_version_can_be_asked_for(run):
    status, out, _ = run("--version")
    assert status == 0
    assert re.fullmatch(r"pressmech \d+\.\d+.*\n", out)


def test_a_bad_file_gives_one_line_and_no_traceback(tmp_path):
    (tmp_path / "bad.toml").write_text('kind = "chopper-folder"\ncutoff_mm = 546,5')
    done = command("report", "bad.toml", cwd=tmp_path)
    assert done.returncode == 1
    assert done.stderr == (
        "pressmech: bad.toml: line 2: cutoff_mm = 546,5 has a bare comma. "
        "For a decimal, write cutoff_mm = 546.5\n"
    )


def test_a_console_without_cyrillic_gets_the_letters_spelt_out():
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = command("report", "2pok-84", env=ascii_only, stdout=subprocess.PIPE)
    assert done.stdout.startswith("2POK-84 (chopper-folder)")
    assert "45 deg" in done.stdout
    assert "phi0" in done.stdout


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe differently")
def test_a_closed_pipe_ends_the_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = command("new", "knife-drive", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")


def test_a_plain_report_loads_no_plotting_or_algebra():
    code = (
        "import sys; from pressmech_kit.cli import main; main(['report', 'pp-70']);"
        "sys.exit(bool({'matplotlib', 'sympy', 'ezdxf'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_design_sheet_names_the_parts_that_its_scheme_only_numbers():
    page = report.design_sheet(load("pp-70"), []).decode()
    assert "5 pinion" in page and "8 feed table" in page


def test_a_line_never_breaks_between_a_function_and_its_argument():
    assert "cos\u00a0ν" in typeset("W = r/cos ν = 2.5")


def test_the_same_machine_gives_the_same_bytes_in_another_process(tmp_path):
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        done = command(
            "report",
            "swing-gripper",
            "--json",
            "--out",
            seed,
            cwd=tmp_path,
            env=environment,
            stdout=subprocess.PIPE,
        )
        assert done.returncode == 0, done.stderr
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


@pytest.mark.parametrize("name", ["trimmer", "trimmer.toml"])
def test_a_file_that_a_bundled_name_hides_is_pointed_out(
    run, tmp_path, monkeypatch, name
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text(dumps(load("pp-70")), "utf-8")
    _, out, err = run("report", "trimmer", "--json")
    assert "stroke_mm" in json.loads(out) and f"./{name}" in err
    assert "bed_stroke_mm" in json.loads(run("report", f"./{name}", "--json")[1])


@pytest.mark.parametrize(
    ("key", "value", "replaced"),
    [
        ("web_width_mm", 840, "cutoff_per_width"),
        ("built_roller_mm", 90, "cutoff_per_diameter"),
    ],
)
def test_an_input_with_no_effect_is_not_listed(no_drawing, key, value, replaced):
    plain = type(load("pok-75"))(cutoff_mm=578)
    for machine, listed in (plain, True), (plain.replace(**{key: value}), False):
        assert (replaced in report.text(machine)) == listed
        assert (replaced in report.design_sheet(machine, []).decode()) == listed


@pytest.mark.parametrize(
    "arguments",
    [
        "--lang uk --help",
        "report --help --lang=UK",
        "new --lang uk -h",
        "--lang uk book -h",
        "--lang uk report trimmer",
    ],
)
def test_the_language_may_stand_anywhere_and_reaches_the_help(run, arguments):
    status, out, _ = run(*arguments.split())
    assert status == 0
    assert re.search("мова|Вхідні", out)


@pytest.mark.parametrize("arguments", ["report trimmer --lang", "new x --lang xx"])
def test_a_wrong_language_is_one_usage_error(run, arguments):
    status, _, err = run(*arguments.split())
    assert (status, err.count("usage:")) == (2, 1)
