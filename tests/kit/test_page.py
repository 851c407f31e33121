"""A figure's fingerprint follows what it plots, and nothing else."""

import io

import matplotlib as mpl
import numpy as np
import pytest
import sympy as sp
from PIL import Image

from pressmech import load
from pressmech_kit.figures import export
from pressmech_kit.figures.draw import Scheme, arc
from pressmech_kit.figures.plot import panels
from pressmech_kit.figures.style import BLUE, GREY, PURPLE, tint
from pressmech_kit.page import inputs
from pressmech_kit.page.digest import fingerprint
from pressmech_kit.page.text import latex

X = np.linspace(0, 2 * np.pi, 200)


def plot(y, ylabel="y", kind="plot"):
    figure, (ax,) = panels(ylabel, xlabel="x")
    if kind == "pcolormesh":
        ax.pcolormesh(np.outer(y, X))
    else:
        getattr(ax, kind)(X, y)
    return figure


@pytest.mark.parametrize(
    "kind", ["plot", "scatter", "bar", "fill_between", "pcolormesh"]
)
def test_a_change_in_the_data_shows_but_rounding_does_not(kind):
    y = np.sin(X)
    spike = np.where(np.arange(200) == 90, 0.1, 0)
    changed = [y, 1.001 * y, -y, np.sin(X + 0.01), y + spike]
    assert len({fingerprint(plot(each, kind=kind)) for each in changed}) == len(changed)
    noisy = y * (1 + 1e-14) + 1e-15
    assert fingerprint(plot(noisy, kind=kind)) == fingerprint(plot(y, kind=kind))


def test_words_count_but_fonts_do_not():
    with mpl.rc_context({"font.family": "serif", "font.size": 15, "figure.dpi": 50}):
        other = plot(X)
        other.draw_without_rendering()
    assert fingerprint(other) == fingerprint(plot(X)) != fingerprint(plot(X, "speed"))


def test_a_change_in_how_a_plot_looks_shows():
    changes = [
        lambda ax: None,
        lambda ax: ax.set_title("title"),
        lambda ax: ax.legend(["one"]),
        lambda ax: ax.legend(["other"]),
        lambda ax: ax.set_xticks([1, 2], ["a", "b"]),
        lambda ax: ax.set_xticks([1, 2], ["a", "c"]),
        lambda ax: ax.xaxis.set_major_formatter("{x} mm"),
        lambda ax: ax.set_xlim(0, 6.2),
        lambda ax: ax.set_yscale("log"),
        lambda ax: ax.lines[0].set_visible(False),
    ]
    found = {fingerprint(plot(X + 1), "alt text")}
    for change in changes:
        figure = plot(X + 1)
        change(figure.axes[0])
        found.add(fingerprint(figure))
    assert len(found) == len(changes) + 1


def test_a_moved_part_of_a_scheme_shows():
    def scheme(centre):
        sheet = Scheme(0, 100 + 100j)
        sheet.ground(0, 100)
        sheet.body(arc(centre, 10))
        return sheet.figure

    assert fingerprint(scheme(50 + 50j)) != fingerprint(scheme(50 + 50.1j))


def test_the_inputs_say_where_each_came_from():
    text = inputs(load("trimmer").replace(rod_mm=280)).data
    assert all(f"**{word}**" in text for word in ("printed", "assumed", "given"))


@pytest.mark.parametrize(
    ("argument", "bracketed"),
    [("x", False), ("4*x", False), ("pi/z", False), ("x*(1-i)", True), ("-x", True)],
)
def test_a_function_keeps_the_brackets_that_it_needs(argument, bracketed):
    text = latex(sp.sin(sp.sympify(argument), evaluate=False))
    assert text.startswith(r"\sin{\left(") == bracketed


def test_a_stored_picture_keeps_its_pale_fills_exactly():
    figure = plot(X)
    fills = [tint(colour, 0.12) for colour in (BLUE, PURPLE, GREY)]
    for n, fill in enumerate(fills):
        figure.axes[0].axvspan(n, n + 0.3, color=fill)
    picture = Image.open(io.BytesIO(export.png(figure, 100))).convert("RGB")
    found = {"#{:02x}{:02x}{:02x}".format(*colour) for _, colour in picture.getcolors()}
    assert {*fills, "#ffffff"} <= found
