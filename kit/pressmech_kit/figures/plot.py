"""Plots in the book's manner: stacked panels, labels on the curves, shaded phases."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from pressmech_kit.figures.style import GREY, INK, WIDTH, shade

__all__ = ["label", "mark", "panels", "phase"]


def panels(
    *ylabels: str, xlabel: str, height: float | None = None
) -> tuple[Figure, list[Axes]]:
    """One panel for each y label, stacked over a shared x axis."""
    size = (WIDTH, height or 1.3 + 1.7 * len(ylabels))
    figure = Figure(figsize=size, layout="constrained")
    axes = list(figure.subplots(len(ylabels), sharex=True, squeeze=False)[:, 0])
    for ax, ylabel in zip(axes, ylabels, strict=True):
        ax.set_ylabel(ylabel)
        ax.grid(axis="y")
        ax.margins(x=0, y=0.12)
    axes[-1].set_xlabel(xlabel)
    if "°" in xlabel or "deg" in xlabel:
        axes[-1].xaxis.set_major_locator(
            MaxNLocator(8, steps=[1, 1.5, 3, 4.5, 6, 9, 10])
        )
    figure.align_ylabels(axes)
    return figure, axes


def note(
    ax: Axes,
    text: str,
    x: float,
    y: float,
    dx: float,
    dy: float,
    colour: str,
    **style: Any,
) -> None:
    """Text set off from a point by (dx, dy) points, and aligned away from it."""
    ha = "left" if dx > 0 else "right" if dx < 0 else "center"
    va = "bottom" if dy > 0 else "top" if dy < 0 else "center"
    look: dict[str, Any] = {"ha": ha, "va": va, "color": shade(colour)}
    ax.annotate(
        text,
        (x, y),
        (dx, dy),
        textcoords="offset points",
        annotation_clip=False,
        **(look | style),
    )


def label(line: Line2D, text: str, x: float, dx: float = 5, dy: float = 5) -> None:
    """Name a curve in its own colour, beside its point nearest to `x`."""
    xs, ys = (np.asarray(data, dtype=float) for data in line.get_data())
    at = np.nanargmin(np.where(np.isfinite(ys), np.abs(xs - x), np.nan))
    assert isinstance(line.axes, Axes)
    note(line.axes, text, xs[at], ys[at], dx, dy, str(line.get_color()))


def mark(
    ax: Axes,
    x: float,
    y: float,
    text: str,
    dx: float = 6,
    dy: float = 4,
    colour: str = INK,
) -> None:
    """A dot with a word or a value beside it."""
    ax.plot(x, y, "o", color=colour, markersize=5, clip_on=False, zorder=5)
    note(ax, text.replace("-", "−") if text[:1] == "-" else text, x, y, dx, dy, colour)


def phase(
    axes: list[Axes],
    start: float,
    end: float,
    name: str = "",
    colour: str | None = GREY,
) -> None:
    """Shade a part of the cycle in every panel, and name it above the first."""
    for ax in axes if colour else []:
        ax.axvspan(start, end, color=colour, alpha=0.12, linewidth=0, zorder=0)
    top = axes[0].get_xaxis_transform()
    axes[0].text(
        (start + end) / 2, 1.02, name, transform=top, ha="center", va="bottom", size=10
    )
