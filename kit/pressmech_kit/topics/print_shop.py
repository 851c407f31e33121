"""The opening page's map of a print shop. Its machines are pictograms, not to scale."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from pressmech.text import tr
from pressmech_kit.figures.draw import Scheme, arc, box, polar
from pressmech_kit.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, tint
from pressmech_kit.papers.knife_drive.drawings import Geneva

__all__: list[str] = []


def _paper(sheet: Scheme, points: np.ndarray) -> None:
    sheet.line(points, INK, 1.8)


def _gripper(sheet: Scheme, at: complex) -> None:
    sheet.body(arc(at + 8 + 0.5j, 6), GREEN)
    sheet.line(at + np.array([-17 - 6.6j, -6 - 6.6j]), GREY, 2.5)
    _paper(sheet, at + np.array([-16 - 5.6j, -5.5 - 5.6j]))
    sheet.link(at - 7.5 + 6j, at - 5.5 - 5.2j, BLUE)
    sheet.pin(at - 7.5 + 6j, at + 8 + 0.5j)
    sheet.angle(at - 7.5 + 6j, -1.28, -0.72, "", 10.5 / sheet.pt, BLUE)


def _press(sheet: Scheme, at: complex) -> None:
    sheet.body(at + box(-12, -7, 12, -5), ORANGE)
    sheet.body(at + box(-8, -5, 8, -4.2), GREY, facecolor=GREY)
    sheet.body(arc(at + 1.8j, 5.3), GREEN)
    _paper(sheet, arc(at + 1.8j, 5.7, -np.pi / 2, -1.6 * np.pi))
    sheet.pin(at + 1.8j)
    sheet.arrow(at + 8 - 1.5j, at + 17 - 1.5j, ORANGE, "<|-|>")


def _folder(sheet: Scheme, at: complex) -> None:
    for side in (-1, 1):
        sheet.body(arc(at + 3.9 * side - 3.8j, 3.3), GREEN)
        sheet.line(at + side * np.array([6, 16]) - 0.3j, GREY, 2.5)
    _paper(
        sheet,
        at
        + np.array([-15, -4, -1.3, 0, 1.3, 4, 15])
        + 0.1j * np.array([7, 4, -9, -35, -9, 4, 7]),
    )
    sheet.body(at + np.array([-0.6 + 7j, -0.6 + 1j, -2.3j, 0.6 + 1j, 0.6 + 7j]), BLUE)
    sheet.arrow(at + 3.5 + 7j, at + 3.5 + 2.5j, BLUE)


def _fan(sheet: Scheme, at: complex) -> None:
    hub, along = at - 7 + 1j, np.linspace(0, 1, 20)
    for turn in np.arange(9) * 2 * np.pi / 9:
        sheet.line(hub + polar(2.6 + 4 * along, turn - 1.2 * along), BLUE, 1.5)
    sheet.body(arc(hub, 2.6), BLUE)
    sheet.line(at + np.array([-9 - 7.3j, 17 - 7.3j]), GREY, 2.5)
    for x in np.arange(-4, 11, 2.8):
        sheet.line(at + x + np.array([-6.5j, 7 - 4.6j]), INK, 1.2)
    sheet.arrow(at + 6 - 1.5j, at + 14 - 1.5j)


def _trimmer(sheet: Scheme, at: complex) -> None:
    Geneva.of(4, 5.5).draw(sheet, at - 12, 0, 0.3)
    sheet.body(at + box(6, -7, 18, -1), GREY, facecolor="white")
    for level in np.arange(-6, -1):
        sheet.line(at + np.array([6, 18]) + 1j * level, tint(INK, 0.4), 0.6)
    sheet.body(at + np.array([7.5 + 7j, 7.5 + 2j, 9 - 0.5j, 9 + 7j]), BLUE)
    sheet.arrow(at + 12 + 7j, at + 12 + 2j, BLUE)


def scheme() -> Figure:
    """Two ways from paper to book, with each chapter's mechanism in its place."""
    sheet = Scheme(0, 100 + 121j, max_height=7.3)

    def card(
        at: complex, name: str, job: str, draw: Callable[[Scheme, complex], None]
    ) -> None:
        sheet.body(at + box(-23, -13.5, 23, 13.5), tint(GREY, 0.5), facecolor="white")
        sheet.label(at + 10.3j, name, weight="bold")
        sheet.label(at - 10.8j, job, size=10)
        draw(sheet, at + 0.1j)

    for x, title in ((25, tr("Cut sheets")), (75, tr("A reel, printed and cut"))):
        sheet.label(complex(x, 117.5), title, colour=PURPLE, weight="bold")
        sheet.arrow(complex(x, 115), complex(x, 110.5), PURPLE, width=2)
        sheet.arrow(complex(x, 83.5), complex(x, 78.5), PURPLE, width=2)
        sheet.line(x + np.array([51.5j, 46j]), PURPLE, 2)
    card(25 + 97j, tr("Swing gripper"), tr("brings a sheet up to speed"), _gripper)
    card(25 + 65j, tr("Cylinder drive"), tr("rolls it over the type"), _press)
    card(75 + 97j, tr("Chopper folder"), tr("folds each copy again"), _folder)
    card(75 + 65j, tr("Fan delivery"), tr("lays the copies in a stream"), _fan)
    sheet.line([25 + 46j, 75 + 46j], PURPLE, 2)
    sheet.arrow(50 + 46j, 50 + 41.5j, PURPLE, width=2)
    sheet.label(50 + 38.5j, tr("folded sheets are gathered and bound"), colour=PURPLE)
    sheet.arrow(50 + 35.5j, 50 + 30.5j, PURPLE, width=2)
    card(50 + 17j, tr("Knife drive"), tr("trims the book's edges"), _trimmer)
    return sheet.figure
