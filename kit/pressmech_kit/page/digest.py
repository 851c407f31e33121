"""A fingerprint of a figure. nbval skips pictures, but compares this text."""

import hashlib
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.ticker import FixedLocator
from numpy.typing import ArrayLike

__all__: list[str] = []


def fingerprint(figure: Figure, *words: str) -> str:
    """A digest of a figure's data and words, which no font, layout or rounding noise moves."""
    parts = [*words, *(text.get_text() for text in figure.texts)]
    for legend in figure.findobj(Legend):
        parts += [text.get_text() for text in (legend.get_title(), *legend.get_texts())]
    for ax in figure.axes:
        parts += [*_look(ax), *_data(ax)]
    return hashlib.sha256("|".join(parts).encode()).hexdigest()[:12]


def _look(ax: Axes) -> Iterator[str]:
    """A panel's words, scales and limits, and which of its parts are hidden."""
    yield from (ax.get_title(side) for side in ("left", "center", "right"))
    yield from (text.get_text() for text in ax.texts)
    for part in (ax, *ax.lines, *ax.patches, *ax.collections, *ax.images, *ax.texts):
        yield str(part.get_visible() and part.get_alpha() != 0)
    yield from (
        f"{x.get_linestyle()} {x.get_marker()} {x.get_color()}" for x in ax.lines
    )
    for axis, limits in ((ax.xaxis, ax.get_xlim()), (ax.yaxis, ax.get_ylim())):
        yield from (axis.get_label_text(), axis.get_scale())
        # A scheme has no axes, and its edges follow the font.
        digits = 3 if ax.axison else 0
        span = 10 ** np.round(np.log10(abs(limits[1] - limits[0]) * np.e))
        yield from (
            f"{round(x * np.e * np.pi / span, digits) + 0} {span}" for x in limits
        )
        # The count of automatic ticks follows the font too, so try their format instead.
        fixed = isinstance(axis.get_major_locator(), FixedLocator)
        ticks = axis.get_majorticklocs() if fixed else np.array([1.0, 2.0])
        yield from axis.get_major_formatter().format_ticks(list(ticks))


def _data(ax: Axes) -> Iterator[str]:
    """One weighted mean of each array, to a part in 100,000 of the panel's largest value."""
    columns = [(axis, _finite(values)) for axis, values in _plotted(ax)]
    for axis in "xyz":
        arrays = [values for name, values in columns if name == axis and values.size]
        scale = max((np.abs(values).max() for values in arrays), default=0.0)
        if scale < 1e-9:
            continue
        # Irrational factors keep round inputs away from a tie in the rounding.
        yield f"{scale * np.e:.4e}"
        for values in arrays:
            weights = 1 + np.sin(np.linspace(1, 8, values.size)) / 2
            yield str(round(float(weights @ values / values.size / scale) * 1e5))


def _finite(values: ArrayLike) -> np.ndarray:
    flat: np.ndarray = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan).ravel()
    return flat[np.isfinite(flat)]


def _plotted(ax: Axes) -> Iterator[tuple[str, ArrayLike]]:
    """Every array that a panel draws, in data units, with its axis."""
    shapes = [np.asarray(line.get_xydata()) for line in ax.lines]
    shapes += [
        p.get_patch_transform().transform(p.get_path().vertices) for p in ax.patches
    ]
    shapes += [
        np.array([text.xy], dtype=float) for text in ax.texts if hasattr(text, "xy")
    ]
    for artist in (*ax.collections, *ax.images):
        colours = artist.get_array()
        if colours is not None:
            yield "z", colours
    for collection in ax.collections:
        if isinstance(collection, QuadMesh):
            shapes.append(np.reshape(collection.get_coordinates(), (-1, 2)))
        else:
            shapes += [np.asarray(path.vertices) for path in collection.get_paths()]
            shapes.append(np.asarray(collection.get_offsets()))
    for points in shapes:
        yield "x", points[:, 0]
        yield "y", points[:, 1]
