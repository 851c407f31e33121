"""A textbook's kinematic symbols. A point is a complex number x + iy, in mm."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike, NDArray

from pressmech_kit.figures.plot import note
from pressmech_kit.figures.style import GREY, INK, WIDTH, tint

__all__ = ["Scheme", "arc", "polar"]

Points = NDArray[np.complex128]
CHAIN = (0, (9, 2, 1.5, 2))  # the dash-dot of axes and pitch circles


def polar(radius: ArrayLike, angle: ArrayLike) -> Any:
    """The point at `radius` from the origin, in the direction `angle`."""
    return np.asarray(radius) * np.exp(1j * np.asarray(angle))


def arc(
    centre: complex, radius: float, start: float = 0, end: float = 2 * np.pi
) -> Points:
    """Points along a circle, from one angle to another."""
    return centre + polar(radius, np.linspace(start, end, 121))


def box(left: float, bottom: float, right: float, top: float) -> Points:
    """A rectangle's four corners."""
    return np.array([left, right, right, left]) + 1j * np.repeat([bottom, top], 2)


class Scheme:
    """A drawing in true proportion of the box between two corners.

    `pt` is the length in mm of one typographic point, for symbols that keep their
    size whatever the machine's. Later calls are drawn over earlier ones.
    """

    def __init__(
        self, lower_left: complex, upper_right: complex, *, max_height: float = 6.6
    ):
        box = upper_right - lower_left
        inches_per_mm = min(WIDTH / box.real, max_height / box.imag)
        self.figure = Figure(figsize=(WIDTH, box.imag * inches_per_mm))
        self.pt = 1 / (72 * inches_per_mm)
        middle, half = (lower_left + upper_right).real / 2, WIDTH / inches_per_mm / 2
        self.ax = self.figure.add_axes((0, 0, 1, 1), aspect="equal")
        self.ax.set(
            xlim=(middle - half, middle + half),
            ylim=(lower_left.imag, upper_right.imag),
        )
        self.ax.set_axis_off()

    def line(
        self, points: ArrayLike, colour: str = INK, width: float = 1.2, **style: Any
    ) -> Line2D:
        path = np.asarray(points, dtype=complex)
        style = {"zorder": 2} | style
        return self.ax.plot(
            path.real, path.imag, color=colour, linewidth=width, **style
        )[0]

    def centre_line(self, points: ArrayLike, colour: str = GREY) -> None:
        """An axis, a pitch circle or a path."""
        self.line(points, colour, 0.7, linestyle=CHAIN)

    def body(self, points: ArrayLike, colour: str = GREY, **style: Any) -> None:
        """A closed part, outlined in `colour` and filled with its tint."""
        path = np.asarray(points, dtype=complex)
        look: dict[str, Any] = {
            "facecolor": tint(colour),
            "edgecolor": colour,
            "linewidth": 1.3,
            "zorder": 2,
        }
        self.ax.add_patch(
            Polygon(np.column_stack([path.real, path.imag]), **(look | style))
        )

    def link(self, start: complex, end: complex, colour: str = INK) -> None:
        self.line([start, end], colour, 3.2)

    def pin(self, *points: complex, colour: str = INK) -> None:
        for point in points:
            self.body(arc(point, 3.4 * self.pt), colour, facecolor="white", zorder=4)

    def ground(self, start: complex, end: complex) -> None:
        """A fixed surface, hatched on the right of the way from `start` to `end`."""
        length = abs(end - start)
        along = (end - start) / length
        feet = start + along * np.linspace(
            5 * self.pt, length, round(length / self.pt / 4.7) + 1
        )
        strokes = [feet, feet - along * (5 + 5j) * self.pt, np.full_like(feet, np.nan)]
        self.line(np.column_stack(strokes).ravel(), INK, 0.6)
        self.line([start, end])

    def pivot(self, point: complex, towards: float = -np.pi / 2) -> None:
        """A pin on a fixed bracket, whose foot lies in the direction `towards`."""
        down = polar(self.pt, towards)
        corners = [point, point + down * (13 - 7j), point + down * (13 + 7j)]
        self.body(corners, INK, facecolor="white", linewidth=1.1)
        self.ground(point + down * (13 - 12j), point + down * (13 + 12j))
        self.pin(point)

    def gear(
        self,
        centre: complex,
        radius: float,
        teeth: int,
        turn: float,
        colour: str = GREY,
    ) -> None:
        """A gear of pitch radius `radius`, with a tooth pointing in the direction `turn`."""
        self.body(centre + gear_outline(radius, teeth, turn), colour, linewidth=0.9)

    def arrow(
        self,
        start: complex,
        end: complex,
        colour: str = INK,
        heads: str = "-|>",
        width: float = 1,
    ) -> None:
        look = {
            "arrowstyle": heads,
            "color": colour,
            "linewidth": width,
            "mutation_scale": 10,
        }
        self.ax.annotate(
            "",
            (end.real, end.imag),
            (start.real, start.imag),
            arrowprops=look | {"shrinkA": 0, "shrinkB": 0},
            annotation_clip=False,
        )

    def label(
        self,
        point: complex,
        text: str,
        dx: float = 0,
        dy: float = 0,
        colour: str = INK,
        **style: Any,
    ) -> None:
        """Text set off from a point by (dx, dy) typographic points."""
        note(self.ax, text, point.real, point.imag, dx, dy, colour, zorder=6, **style)

    def part(
        self, point: complex, text: str, dx: float, dy: float, colour: str = INK
    ) -> None:
        """A part's number or name, at the end of a leader (dx, dy) points long."""
        end = point + complex(dx, dy) * self.pt
        self.line(
            [point, end], GREY, 0.7, marker="o", markersize=2.5, markevery=[0], zorder=5
        )
        steep = abs(dy) > 1.5 * abs(dx)
        gap = (0, 3 * np.sign(dy)) if steep else (3 * np.sign(dx), 0)
        self.label(end, text, gap[0], gap[1], colour)

    def dimension(self, start: complex, end: complex, text: str, offset: float) -> None:
        """A dimension line, `offset` points to the left of the way from `start` to `end`."""
        out = 1j * (end - start) / abs(end - start) * (1 if offset >= 0 else -1)
        shift = out * abs(offset) * self.pt
        for point in (start, end):
            self.line([point, point + shift + 4 * self.pt * out], GREY, 0.6)
        self.arrow(start + shift, end + shift, heads="<|-|>", width=0.7)
        dx, dy = (4 * part if abs(part) > 0.3 else 0 for part in (out.real, out.imag))
        self.label((start + end) / 2 + shift, text, dx, dy)

    def angle(
        self,
        centre: complex,
        start: float,
        end: float,
        text: str,
        radius: float,
        colour: str = INK,
    ) -> None:
        """An arrow from one direction to another, `radius` points from `centre`."""
        path = arc(centre, radius * self.pt, start, end)
        self.line(path, colour, 0.8, zorder=3)
        heading = (path[-1] - path[-2]) / (abs(path[-1] - path[-2]) or 1)
        self.arrow(path[-1] - 5 * self.pt * heading, path[-1], colour, width=0.7)
        self.label(
            centre + polar((radius + 11) * self.pt, (start + end) / 2),
            text,
            colour=colour,
        )


def gear_outline(
    radius: float, teeth: int, turn: float, *, internal: bool = False
) -> Points:
    """Straight-flanked teeth about the origin, one of them in the direction `turn`."""
    module = 2 * radius / teeth * (-1 if internal else 1)
    steps = np.arange(teeth)[:, None] + np.array([-0.36, -0.13, 0.13, 0.36])
    heights = np.array([-1.1, 0.9, 0.9, -1.1]) * module
    return polar(radius + heights, turn + 2 * np.pi * steps / teeth).ravel()
