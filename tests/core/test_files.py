"""Machine files, as people really save and type them."""

import codecs
import math
import re
import tomllib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pressmech import DesignError, load
from pressmech.files import EXAMPLES, bundled, dumps
from pressmech.machines import KINDS, machine_class
from pressmech_kit.starter import template

GRIPPER = """\
kind = "swing-gripper"
name = "Форграйфер №2"
transfer_angle_deg = 32.5
radius_ratio = 1
run_up_law = "poly-345"
run_out_law = "harmonic"
"""
FOLDER = 'kind = "chopper-folder"\ncutoff_mm = 546\n'
reusing_a_file = settings(suppress_health_check=list(HealthCheck))


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "mine.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path)

    return read


def test_a_clean_file_gives_its_values_and_the_defaults(read):
    machine = read(FOLDER)
    assert (machine.kind, machine.name) == ("chopper-folder", "")
    assert (machine.cutoff_mm, machine.cutoff_per_diameter) == (546, 5.75)
    assert machine.source("cutoff_mm") == "given"
    assert machine.source("cutoff_per_diameter") == "assumed: the default"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1251"),
    ],
)
def test_encodings_and_line_ends_change_nothing(read, mark, encoding, newline):
    text = GRIPPER.replace('"poly-345"', '"Ш"  # закон Шуна').replace("\n", newline)
    machine = read(mark + text.encode(encoding))
    assert machine == read(GRIPPER)
    assert machine.name == "Форграйфер №2"


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('kind = "swing-gripper"', 'KIND = " Swing-Gripper "'),
        ("transfer_angle_deg", "Transfer_Angle_DEG"),
        ("transfer_angle_deg", '\t"transfer_angle_deg"\u00a0'),
        (" = 32.5", "=3.25E1   # degrees"),
        ("32.5", '"32,5"'),
        ("32.5", "'32.5'"),
        ("32.5", '" 32,500 "'),
        ("ratio = 1", 'ratio = "1,000"'),
        ("poly-345", "POLY-345"),
        ("poly-345", "ш"),
        ("harmonic", "K"),
        ("harmonic", "к"),
        ("kind", "\n  \n# a note = 5\nformat = 1\nkind"),
        ('"harmonic"\n', '"harmonic"'),
        ("radius_ratio", "\ufeffradius_ratio"),
    ],
)
def test_ways_of_typing_change_nothing(read, clean, typed):
    assert read(GRIPPER.replace(clean, typed)) == read(GRIPPER)


@pytest.mark.parametrize("code", ["СП₂", "СП2", "сп2", "CП2", "cп₂"])
def test_an_ambiguous_code_is_read_by_the_key_it_stands_under(read, code):
    machine = read(GRIPPER.replace("poly-345", code).replace("harmonic", code))
    assert machine.run_up_law == "symmetric-parabola-2"
    assert machine.run_out_law == "parabola-2"


@pytest.mark.parametrize("code", ["С₀", "С0", "C0", "Co", "СО"])
def test_look_alikes_name_the_cycloidal_law(read, code):
    assert read(GRIPPER.replace("poly-345", code)).run_up_law == "cycloidal"


@pytest.mark.parametrize(
    ("typed", "meant"), [("TRUE", True), ("False", False), ('"false"', False)]
)
def test_true_and_false_may_be_typed_in_any_case(read, typed, meant):
    text = re.sub(r"rod_pulls = \w+", f"rod_pulls = {typed}", dumps(load("pp-70")))
    assert read(text).rod_pulls is meant


def test_a_comma_is_read_only_where_it_cannot_part_thousands(read):
    assert read(FOLDER + 'cutoff_per_diameter = "5,725"').cutoff_per_diameter == 5.725
    with pytest.raises(DesignError, match=r"could mean 7\.5 or 7500"):
        read(GRIPPER + 'sheets_per_hour = "7,500"')


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("cutof_mm = 546", ["line 2", "cutof_mm", "Did you mean cutoff_mm?"]),
        ("cutoff = 546", ["Did you mean cutoff_mm?"]),
        ("сutoff_mm = 546", ["non-Latin", "Did you mean cutoff_mm?"]),
        ("zzz = 546", ["zzz", "Use one of", "cutoff_mm"]),
        ("", ["missing cutoff_mm", "pressmech new chopper-folder"]),
        ("cutoff_mm = -546", ["line 2", "cutoff_mm", "greater than 0", "-546"]),
        ('cutoff_mm = "−546"', ["cutoff_mm", "greater than 0"]),
        ("cutoff_mm = 0", ["cutoff_mm", "greater than 0"]),
        ("cutoff_mm = nan", ["cutoff_mm", "finite"]),
        ("cutoff_mm = NaN", ["cutoff_mm", "finite"]),
        ("cutoff_mm = -inf", ["cutoff_mm", "finite"]),
        ("cutoff_mm = 1e999", ["cutoff_mm", "finite"]),
        ("cutoff_mm = " + "9" * 5000, ["cutoff_mm", "one plain number"]),
        (f'cutoff_mm = "{"9" * 5000}"', ["cutoff_mm", "must be a number"]),
        ("cutoff_mm = true", ["cutoff_mm must be a number, not true"]),
        ("cutoff_mm = 546,5", ["line 2", "write cutoff_mm = 546.5"]),
        ("cutoff_mm = 546 mm", ["cutoff_mm", "convert any other unit"]),
        ('cutoff_mm = "546 mm"', ["cutoff_mm must be a number"]),
        ("cutoff_mm = [546]", ["cutoff_mm", "one plain number"]),
        ("cutoff_mm = 2020-01-01", ["cutoff_mm", "one plain number"]),
        ("cutoff_mm =", ["cutoff_mm has no value"]),
        ("cutoff_mm: 546", ["line 2", "Write key = value"]),
        ("[machine]\ncutoff_mm = 546", ["line 2", "no sections"]),
        ("cutoff_mm = 546\n\nCUTOFF_MM = 5", ["line 4", "already given on line 2"]),
        ("name = Mine", ['name = "Mine"']),
        ("name = «Моя»", ['name = "Моя"']),
        ("name = 84", ['name = "84"']),
        (r'name = "C:\machines"', ["name", "backslash"]),
        ("format = 2\n[later]", ["format 2", "newer pressmech"]),
        ("format = 0", ["Write format = 1"]),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_file_the_key_and_the_fix(read, line, words):
    with pytest.raises(DesignError) as refusal:
        read(f'kind = "chopper-folder"\n{line}\n')
    message = str(refusal.value)
    assert [word for word in ["mine.toml", *words] if word not in message] == []
    assert "\n" not in message
    assert len(message) < 600


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "kind is missing.*chopper-folder"),
        ('kinds = "knife-drive"', r"kind is missing \(line 1 has kinds\)"),
        ('kind = "choper_folder"', "Did you mean chopper-folder"),
        ("kind = knife-drive", 'kind = "knife-drive"'),
        (GRIPPER.replace("harmonic", "harmonc"), "run_out_law.*Did you mean harmonic"),
        (GRIPPER.replace("32.5", "80"), "no dwell"),
        (b"PK\3\4 a Word document", "not plain text"),
        ('name = "Преса друга"\0\n'.encode(), "not plain text"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0", "not plain text"),
        (FOLDER.ljust(1_000_001), "over 1 MB"),
    ],
    ids=range(10),
)
def test_a_file_that_is_no_machine_is_refused(read, content, words):
    with pytest.raises(DesignError, match=rf"mine\.toml: .*{words}"):
        read(content)


def test_a_file_of_exactly_one_megabyte_is_read(read):
    assert read(FOLDER.ljust(1_000_000)).cutoff_mm == 546


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("pp70", "Did you mean pp-70"),
        ("fan-delivery", "its bundled machine is pog-168"),
        ("mine.toml", r"Did you mean mine\.toml\.txt"),
        (".", "It is a folder"),
        ("a\0b", "no such file"),
        ("", "name a bundled machine"),
        (7, "name a bundled machine"),
    ],
)
def test_a_wrong_name_says_what_was_probably_meant(name, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.toml.txt").write_text(FOLDER)
    with pytest.raises(DesignError, match=words):
        load(name)


@pytest.mark.parametrize("name", bundled())
def test_a_bundled_machine_comes_back_from_dumps_with_its_sources(read, name):
    machine = load(name.upper())
    again = read(dumps(machine))
    assert again == machine
    for key in machine.sources:
        assert re.match("(printed|inferred|assumed): ", machine.source(key))
        assert again.source(key) == machine.source(key)


@pytest.mark.parametrize("name", bundled())
def test_load_reads_what_a_toml_library_reads(name):
    values = tomllib.loads(bundled()[name].read_text(encoding="utf-8"))
    values.pop("format", None)
    assert load(name) == machine_class(values.pop("kind"))(**values)


@reusing_a_file
@given(name=st.text(), cutoff=st.floats(400, 700))
def test_any_name_and_every_digit_survive_dumps(read, name, cutoff):
    machine = load("dvr-62").replace(name=name, cutoff_mm=cutoff)
    assert tomllib.loads(dumps(machine))["name"] == name
    assert read(dumps(machine)) == machine


@reusing_a_file
@given(
    place=st.integers(0, len(GRIPPER)),
    cut=st.integers(0, 6),
    junk=st.text("\"'=#\\\n,.-[]{}e019 \0é", max_size=4),
)
def test_a_damaged_file_gives_finite_results_or_a_refusal(read, place, cut, junk):
    try:
        summary = read(GRIPPER[:place] + junk + GRIPPER[place + cut :]).summary()
    except DesignError as refusal:
        assert "mine.toml" in str(refusal)
    else:
        assert all(map(math.isfinite, summary.values()))


@pytest.mark.parametrize("kind", KINDS)
def test_a_template_works_as_it_is_and_with_each_optional_key_set(read, kind):
    text = template(kind)
    machine = read(text)
    assert machine.kind == kind == load(EXAMPLES[kind]).kind
    assert machine.summary()
    for spec in machine.keys():
        assert len(re.findall(rf"^(# )?{spec.name} = \S", text, re.M)) == 1
        changed = read(text.replace(f"\n# {spec.name} = ", f"\n{spec.name} = "))
        assert changed.source(spec.name) == "given"
        assert changed == machine or spec.default is None


def ids(machine):
    return [warning.id for warning in machine.warnings()]


@pytest.mark.parametrize(
    ("typed", "meant"), [(".9", 0.9), ("1.", 1), ("+.9e0", 0.9), ("9e−1", 0.9)]
)
def test_a_number_may_be_typed_as_on_paper(read, typed, meant):
    assert read(GRIPPER.replace("ratio = 1", f"ratio = {typed}")).radius_ratio == meant


@pytest.mark.parametrize("minus", "−–")
def test_a_typeset_minus_is_a_minus(read, minus):
    text = re.sub(
        r"offset_ratio = \S+", f"offset_ratio = {minus}0.396", dumps(load("pp-70"))
    )
    assert read(text).offset_ratio == -0.396


@pytest.mark.parametrize("typed", ["10.000", '"10.000"'])
def test_a_point_after_the_thousands_is_read_as_a_decimal_with_a_warning(read, typed):
    machine = read(f"{GRIPPER}sheets_per_hour = {typed}")
    assert machine.sheets_per_hour == 10
    (doubt,) = (x for x in machine.warnings() if x.id == "thousands-point")
    assert doubt.values["large"] == "10000"
    assert "thousands-point" not in ids(machine.replace(sheets_per_hour=10000))
    assert "thousands-point" not in ids(read(GRIPPER.replace("32.5", "32.500")))


@reusing_a_file
@given(
    meant=st.integers(20, 180).map(lambda n: 100 * n),
    spelling=st.sampled_from([",", ".", " ", "\u00a0", "'", "_", "hundreds", "minute"]),
    ending=st.sampled_from(["", ",5", " /h", " sheets"]),
    quote=st.sampled_from(["", '"']),
)
def test_doing_what_a_message_says_gives_what_was_meant(
    read, meant, spelling, ending, quote
):
    """Every value that a message offers is the one meant, or draws another message."""
    text = {
        "hundreds": f"{meant // 1000},{meant % 1000 // 100}",
        "minute": f"{meant / 6000:g}",
    }.get(spelling, f"{meant:,}".replace(",", spelling))
    offers, tried = [quote + text + ending + quote], set()
    while offers:
        tried.add(typed := offers.pop())
        try:
            machine = read(f"{GRIPPER}sheets_per_hour = {typed}")
            messages = [
                x for x in machine.warnings() if "sheets_per_hour" in x.values.values()
            ]
            assert messages or abs(machine.sheets_per_hour - meant) < 1, typed
        except DesignError as refusal:
            messages = [refusal]
        named = (
            x.values.get(name) for x in messages for name in ("meant", "small", "large")
        )
        offers += [value for value in named if value and value not in tried]


@pytest.mark.parametrize("mark", "\v\f\x85\u2028\u2029")
def test_a_word_processors_line_break_ends_a_line(read, mark):
    assert read(f"{GRIPPER}# light{mark}damping_ratio = 0.1").damping_ratio == 0.1
    assert read(GRIPPER.replace("\n", mark)) == read(GRIPPER)
    assert read(f"{GRIPPER}# so{mark}x = 2 r{mark}and more words") == read(GRIPPER)


@pytest.mark.parametrize(
    ("name", "code_page", "is_right"),
    [
        ("Müller Größe", "cp1252", True),
        ("Łódź", "cp1250", False),
        ("Прес", "koi8-u", False),
        ("Прес", "cp866", False),
    ],
)
def test_a_guessed_code_page_is_said(read, name, code_page, is_right):
    machine = read(f'{FOLDER}name = "{name}"'.encode(code_page))
    assert (machine.name == name) == is_right
    assert "guessed-encoding" in ids(machine)


def test_a_refusal_keeps_its_id_and_values_and_gains_its_place(read):
    with pytest.raises(DesignError) as refusal:
        read('kind = "chopper-folder"\ncutoff_mm = -546')
    assert refusal.value.id == "not-positive"
    assert {
        "name": "cutoff_mm",
        "value": -546,
        "line": 2,
    }.items() <= refusal.value.values.items()


@pytest.mark.parametrize(
    ("name", "key", "typed", "meant"),
    [
        ("pp-70", "crank_mm", "0.2484", "write 248.4."),
        ("trimmer", "rod_mm", "1.200", "1200"),
        ("trimmer", "rod_mm", "0.3", "write 300."),
        ("pok-75", "cutoff_mm", "0.458", "write 458."),
        ("pog-168", "stop_radius_mm", "0.25", "write 250."),
    ],
)
def test_a_refusal_names_the_slip_that_caused_it(read, name, key, typed, meant):
    lines = [x for x in dumps(load(name)).splitlines() if not x.startswith(f"{key} ")]
    with pytest.raises(DesignError) as refused:
        read("\n".join([*lines, f"{key} = {typed}"]))
    assert meant in str(refused.value)
    assert refused.value.id not in ("", "unusual-value")


@pytest.mark.parametrize(
    ("name", "key", "value", "meant"),
    [
        ("pok-75", "web_width_mm", 35, "inches, write 889."),
        ("pp-70", "bed_mass_kg", 0.3, "tonnes, write 300."),
        ("trimmer", "crank_inertia_kg_m2", 500, "kg·cm², write 0.05."),
    ],
)
def test_a_catalogues_unit_is_recognised(name, key, value, meant):
    (spec,) = [x for x in load(name).keys() if x.name == key]
    assert meant in spec.unusual(value)


@pytest.mark.parametrize(
    ("name", "typed", "guess"),
    [
        ("trimmer", "pile_cm", "pile_mm"),
        ("trimmer", "cutting_force_kgf", "cutting_force_n"),
        ("trimmer", "crank_d_mm", "crank_mm"),
        ("swing-gripper", "sheets_per_minute", "sheets_per_hour"),
    ],
)
def test_a_guessed_key_comes_with_its_meaning_and_unit(read, name, typed, guess):
    (spec,) = [x for x in load(name).keys() if x.name == guess]
    with pytest.raises(DesignError) as refused:
        read(f"{dumps(load(name))}{typed} = 6")
    assert f"{guess}?" in str(refused.value)
    assert f"{spec.doc.rstrip('.')}, {spec.unit}" in str(refused.value)


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("swing-gripper", "roller_diameter_mm"),
        ("pok-75", "roller_diameter_mm"),
        ("pp-70", "rod_mm"),
    ],
)
def test_another_quantity_gets_the_list_of_keys_and_no_guess(read, name, typed):
    with pytest.raises(DesignError) as refused:
        read(f"{dumps(load(name))}{typed} = 50")
    assert all(x.name in str(refused.value) for x in load(name).keys())
