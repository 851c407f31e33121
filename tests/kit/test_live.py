"""The live figure's compiler and drawing, run in the engine that draws the stills."""

import base64
import math
import os
import re
import subprocess
import sys
import textwrap
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy as sp
from bs4 import BeautifulSoup
from matplotlib.path import Path

import pressmech_kit.live
from pressmech import load
from pressmech import text as language
from pressmech_kit.live import Live, document, figure, mesh, polar, xy

phi, a, b, s = sp.symbols("phi a b s", real=True)
EXAMPLE = textwrap.dedent(pressmech_kit.live.__doc__.split("::\n")[1].split("\n**")[0])


@pytest.fixture
def live():
    live = Live("Title.", alt="Alt.")
    live.cycle(phi, "Angle", 0, 2 * sp.pi, value=0.7)
    live.slider(a, "a", (-5, 5, 0.5), value=2)
    return live


def computed(live, *expressions, **settings):
    for n, expression in enumerate(expressions):
        live.readout(str(n), expression)
    return list(live.values(**settings)["readouts"].values())


def still(live, **options):
    """What is left where a viewer strips scripts, styles and svg."""
    page = BeautifulSoup(live.html(**options), "html.parser")
    for part in page(["script", "style", "svg"]):
        part.decompose()
    return page


def marks(live, tag):
    """The marks of the still's scene. Their sizes are in tenths of a pixel."""
    file = base64.b64decode(still(live).img["src"].partition(",")[2])
    return ElementTree.fromstring(file).findall(f".//{{*}}{tag}")


def outlines(live):
    """Each path of the scene, as a list of polygons."""

    def polygon(steps):
        numbers = np.array(re.findall(r"-?[\d.]+", steps), float)
        return numbers.reshape(-1, 2).cumsum(axis=0)

    paths = marks(live, "path")
    return [list(map(polygon, path.get("d").split("M")[1:])) for path in paths]


@pytest.mark.parametrize("value", [-3.5, 0.5, 2])
def test_compiled_formulas_give_sympys_values(live, value):
    shared, negative = a * sp.sin(phi) - 1, -a * phi
    formulas = [
        3 / sp.Mod(a, 1.5 + phi) - sp.Mod(-phi, 2) ** 2,
        shared**2 / (1 - shared) - shared,
        sp.cos(negative) + negative + sp.exp(negative),
        2
        * sp.Piecewise((a, (a > 1) & ~(phi > 1)), (-a, (a < 0) | (phi > 1)), (7, True))
        + 1,
        sp.Max(a, phi, 1) - sp.Min(a, phi) * sp.floor(a) + sp.ceiling(a),
        sp.atan2(a, -phi) * sp.sign(a) / sp.Abs(a),
        1 / sp.cot(phi) + a / sp.sec(phi),
        a / (phi / 3) ** sp.Rational(3, 2) / sp.sqrt(2 + phi) / sp.pi,
        a - 1 / (1 / a - 1 / phi),
        sp.Heaviside(a) * 3,
    ]
    wanted = [float(formula.subs({a: value, phi: 0.7})) for formula in formulas]
    assert computed(live, *formulas, a=value) == pytest.approx(wanted, rel=1e-12)


def test_named_quantities_shift_and_differentiate(live):
    live.let(b, a * sp.sin(phi))
    square = live.let("square", b**2)
    large = live.let("large", b > 1)
    found = computed(
        live,
        1 / b,
        live.at(square + b, {phi: 2 * phi}),
        square.diff(phi, 2),
        sp.Max(square.subs({phi: 1.0, a: 3}), 1),
        sp.Piecewise((1, large), (0, True)),
    )
    sine, later = 2 * math.sin(0.7), 2 * math.sin(1.4)
    assert found == pytest.approx(
        [1 / sine, later**2 + later, 8 * math.cos(1.4), 9 * math.sin(1) ** 2, 1]
    )


def test_searches(live):
    live.let(b, a * sp.sin(phi) + sp.cos(phi))
    found = computed(
        live,
        live.largest(b),
        live.smallest(b, (phi, 0, phi)),
        live.root(b),
        live.largest(live.root(s**3 - phi, (s, 0, 5))),
    )
    assert found == pytest.approx(
        [5**0.5, 1, math.pi - math.atan(0.5), math.tau ** (1 / 3)], rel=1e-9
    )


def test_choices_switches_and_degrees(live):
    law, on = live.choice("law", "Law", ["one", "two"]), live.switch("on", "On")
    live.slider(b, "b", (0, 90, 1), value=30, unit="°")
    live.readout("x", law.pick({"one": sp.sin(b), "two": a}), when=~on)
    live.plot("y", "°").curve(phi + b, when=phi < 1)
    assert live.values([10, 90])["plots"] == {"y": [[pytest.approx(40), None]]}
    shown = [
        live.values(**s)["readouts"]["x"] for s in ({}, {"law": "two"}, {"on": True})
    ]
    assert shown == [pytest.approx(0.5), 2, None]


def test_conditions_give_their_reasons(live):
    live.require(a > 0, "a_{1} is {size:.2f}.", size=a)
    live.require(a > 1, "Second.")
    live.warn(a > 3, "Large.")
    assert live.values(a=-0.5)["reason"] == "a_{1} is −0.50."
    assert live.values(a=1)["reason"] == "Second."
    assert [live.values(a=4)[part] for part in ("reason", "warnings")] == [
        None,
        ["Large."],
    ]


@pytest.mark.parametrize(
    "point",
    [
        2 + 3j,
        (1 + sp.I * a) * polar(a, phi) - sp.I,
        polar(2, a) / (a + 2 * sp.I) ** 2,
        sp.Piecewise((sp.I * a, a > 1), (1, True)),
    ],
)
def test_points_split_into_x_and_y(point):
    x, y, z = (
        complex(sp.sympify(part).subs({a: 2, phi: 0.7})) for part in (*xy(point), point)
    )
    assert (x, y) == pytest.approx((z.real, z.imag))


def test_bodies_nest_in_true_proportion(live):
    scene = live.scene(
        (-25, -9.5), (25, 9.5)
    )  # ten pixels to the unit, about (260, 105)
    row = scene.body((1, 2), sp.pi / 2).body((3, 0), scale=2).repeat(s, a + 1)
    row.when(sp.Ne(s, 1)).dot((s, 1))
    dots = [(dot.get("cx"), dot.get("cy")) for dot in marks(live, "circle")]
    assert dots == [("2500", "550"), ("2500", "150")]


@pytest.mark.parametrize("internal", [False, True])
@pytest.mark.parametrize("turn", [0, 0.1, 0.25])
def test_gears_in_mesh_do_not_overlap(live, internal, turn):
    sense, contact = (-1 if internal else 1), 0.4
    rest = mesh(0, 36, 15, contact, internal=internal)
    scene = live.scene((-70, -50), (70, 50))
    scene.gear(0, 36, 36, turn, internal=internal)
    for error in (0, math.pi / 15):
        centre = polar(36 + sense * 15, contact)
        scene.gear(centre, 15, 15, rest - sense * turn * 36 / 15 + error)
    (teeth, *_), (right,), (wrong,) = outlines(live)
    assert not (Path(teeth).contains_points(right) ^ internal).any()
    assert (Path(teeth).contains_points(wrong) ^ internal).any()


def test_a_rack_meshes_with_its_gear(live):
    scene = live.scene((-40, -25), (40, 20))
    scene.gear(0, 16, 16, -sp.pi / 2 + phi)
    for error in (0, sp.pi):
        scene.body(16 * phi).rack((-40, -16), (20, -16), 2, tooth=40 + sp.pi + error)
    (gear,), (right,), (wrong,) = outlines(live)
    assert not Path(right).contains_points(gear).any()
    assert Path(wrong).contains_points(gear).any()


def test_text_stays_text():
    text = '</script><b>"&'
    live = Live(text, alt=text, caption=text)
    live.cycle(phi, text, 0, 1, unit=text)
    live.choice(text, text, [text])
    live.scene(0, 1 + 1j, title=text).label(0, text)
    live.plot(text, text).curve(phi, label=text)
    live.phase(0, 1, text)
    live.readout(text, phi, text)
    live.warn(True, text)
    page = live.html()
    assert page.count("</script>") == 1 and '<b>"' not in page
    assert still(live).img["alt"] == text
    assert [mark.text for mark in marks(live, "text")] == [text, text]


def test_keys_come_from_the_machine():
    live = Live(
        "T", alt="A", machine=load("trimmer").replace(crank_mm=900, rod_mm=4000)
    )
    live.cycle(phi, "Angle", 0, 1)
    live.slider(a, "Crank", (20, 100, 50), key="crank_mm")
    live.readout("Stroke", 2 * a, key="stroke_mm")
    page = live.html()
    assert '"limits":[20.0,900.0,50.0]' in page
    assert "900\u00a0mm" in page and "1800.0\u00a0mm" in page
    with pytest.raises(ValueError, match="Did you mean rod_mm"):
        live.slider(b, "Rod", key="rod")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda live: live.readout("x", b + s), "no value for b, s"),
        (lambda live: live.html(compact=True), "call scene"),
        (lambda live: live.let(a, 1), "already has a meaning"),
        (
            lambda live: live.slider(phi, "x", (0, 1, 1), value=0),
            "already has a meaning",
        ),
        (lambda live: live.slider(b, "x"), "needs its limits"),
        (lambda live: live.slider(b, "x", key="rod_mm"), "needs Live"),
        (lambda live: live.choice("c", "x", ["p"], value="q"), "not among"),
        (lambda live: live.cycle(b, "x", 0, 1), "one cycle"),
        (lambda live: live.readout("x", a, key="stroke_mm"), "not a result"),
        (lambda live: live.readout("x", polar(a, phi)), "a point stands"),
        (lambda live: live.warn(a > 1, "{x}", x=a), "write each number"),
        (lambda live: live.largest(a * phi).diff(a), "no exact derivative"),
        (lambda live: live.values(aa=1), "Did you mean a"),
        (lambda live: live.scene(0, 1 + 1j).line([0, 1], dash="dotted"), "dash is"),
        (lambda live: (live.let(b, 1), live.at(b, {b: 2})), "cannot be varied"),
    ],
)
def test_an_authors_mistake_is_named(live, mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake(live)


@pytest.mark.parametrize("draw", [False, True])
def test_a_first_setting_that_fails_shows_its_reason_and_no_result(live, draw):
    live.require(a < 0, "Too large by {by:.1f}.", by=a / 100, draw=draw)
    scene = live.scene(0, 1 + 1j)
    scene.dot(0)
    scene.dot(sp.acos(a))
    live.readout("x", 617 * a)
    words = still(live).get_text()
    assert "Too large by 0.02." in words and "1234" not in words
    assert len(marks(live, "circle")) == draw


def test_a_slider_widens_to_a_small_size_and_warns_of_it():
    live = Live(
        "T", alt="A", machine=load("trimmer").replace(crank_mm=0.06, pile_mm=0.08)
    )
    live.cycle(phi, "Angle", 0, 1)
    live.slider(a, "Crank", (20, 100, 5), key="crank_mm")
    assert '"limits":[0.06,100.0,5.0]' in live.html()
    assert live.values()["warning_ids"] == ["unusual-value"]
    assert live.values(crank_mm=50)["warning_ids"] == []


def test_the_still_reads_without_script_style_or_svg(live):
    live.scene(0, 1 + 1j).label(0, "R_{max} = {r:.1f}", r=a)
    live.plot("y").curve(phi)
    live.readout("Twice a_{1}", 2 * a, "mm")
    page = still(live)
    assert len(page("img")) == 2 and page.img["alt"] == "Alt."
    assert not page(["input", "select", "button"])
    assert "Title." in page.get_text() and "Twice a1 4.0\u00a0mm" in page.get_text()
    assert "".join(marks(live, "text")[0].itertext()) == "Rmax\u200b = 2.0"
    assert not still(live, compact=True).get_text().strip()


def test_words_units_and_decimal_sign_follow_the_language(live, monkeypatch):
    found = {"mm": "мм", "no": "ні", "Is {x:.1f}.": "Є {x:.1f}.", "decimal sign": ","}
    catalogue = SimpleNamespace(gettext=lambda text: found.get(text, text))
    monkeypatch.setattr(language, "catalogue", lambda code: catalogue)
    with language.speaking("uk"):
        live.switch("on", "On")
        live.readout("x", a / 4, "mm")
        live.warn(True, language.tr("Is {x:.1f}."), x=-a)
        live.scene(0, 1 + 1j).label(0, "{x:.2f}", x=a)
        words = still(live).get_text()
        assert marks(live, "text")[0].text == "2,00"
    assert all(text in words for text in ("0,5\u00a0мм", "Є −2,0.", "ні"))
    assert not re.search(r"\d\.\d", words)


def test_nbval_sees_any_change_in_the_plain_text(live, monkeypatch):
    shown = []
    monkeypatch.setattr(figure, "display", lambda data, raw: shown.append(data))
    live.show()
    live.show()
    live.warn(a > 4, "Not in the still.")
    live.show()
    first, again, changed = (data["text/plain"] for data in shown)
    assert first == again != changed


def test_a_small_constant_is_kept(live):
    large = 1e7 * a
    found = computed(
        live, 1.2e-14 * live.let("x", large) ** 2, 1e-15 + sp.sin(a - 2), a / 3e14
    )
    assert found == pytest.approx([4.8, 1e-15, 2 / 3e14], rel=1e-9, abs=0)


def test_steps_and_mod_have_derivatives(live):
    saw = live.let("saw", sp.Mod(5 * phi**2, a) ** 2)
    found = computed(
        live,
        saw.diff(phi),
        saw.diff(phi, 2),
        saw.diff(a),
        (phi * sp.floor(4 * phi) + sp.ceiling(phi)).diff(phi),
        (sp.Abs(phi - a) * phi).diff(phi, 2),
    )
    assert found == pytest.approx([0.9 * 7, 2 * 49 + 0.9 * 10, -0.9, 2, -2])


def test_without_an_engine_it_says_what_to_install(live, monkeypatch):
    monkeypatch.setattr(document.shutil, "which", lambda *_, **__: None)
    with pytest.raises(RuntimeError, match="pip install playwright"):
        live.html()


def test_rounding_noise_leaves_the_page_unchanged():
    def page(noise):
        live = Live("T", alt="A")
        live.cycle(phi, "Angle", 0, 1)
        live.slider(a, "a", (0, 5, 1), value=math.pi * (1 + noise))
        live.readout("x", a * math.e * (1 + noise) + noise)
        live.scene(0, 1 + 1j).dot((noise, 0.5 + noise))
        return live.html()

    assert page(2**-52) == page(-(2**-51))


def test_the_documented_example_is_the_same_in_every_process():
    source = EXAMPLE.replace("live.show()", "page = live.html()")
    here = {}
    exec(source, here)
    there = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", source + "\nprint(page)"],
        env=os.environ | {"PYTHONHASHSEED": "7"},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert there.stdout.strip() == here["page"]
    assert here["live"].values()["readouts"]["Stroke"] == pytest.approx(
        math.sqrt(210**2 - 100) - math.sqrt(110**2 - 100)
    )
