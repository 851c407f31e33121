"""Show a figure with its caption, its alt text and a fingerprint of what it plots."""

import base64
import hashlib
import io
from collections.abc import Iterator

import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

__all__: list[str] = []

_DPI, _PIXELS_PER_INCH = 180, 104


def show(figure: Figure, *, caption: str, alt: str) -> None:
    """Display `figure`. The caption is Markdown; `alt` describes the picture in words."""
    plotted = f"<Figure, plotted data {fingerprint(figure)}>"
    picture = base64.b64encode(_png(figure)).decode()
    size = {"width": round(figure.get_figwidth() * _PIXELS_PER_INCH)}
    display(
        {"image/png": picture, "text/plain": plotted},
        metadata={"image/png": size, "pressmech": {"caption": caption, "alt": alt}},
        raw=True,
    )
    # JupyterLab has no captions. The book's renderer drops this copy.
    display(
        {"text/markdown": caption}, metadata={"pressmech": {"lab_only": True}}, raw=True
    )


def _png(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=_DPI, metadata={"Software": None})
    return file.getvalue()


def fingerprint(figure: Figure) -> str:
    """A digest of a figure's data and words, which no font, layout or rounding noise moves.

    nbval skips pictures but compares this text. Each array gives one weighted mean, to
    a part in 100,000 of the largest value along the same axis of its panel.
    """
    parts = []
    for ax in figure.axes:
        parts += [
            ax.get_xlabel(),
            ax.get_ylabel(),
            *(text.get_text() for text in ax.texts),
        ]
        columns = [(axis, _finite(values)) for axis, values in _plotted(ax)]
        for axis in "xyz":
            arrays = [
                values for name, values in columns if name == axis and values.size
            ]
            scale = max((np.abs(values).max() for values in arrays), default=0.0)
            if scale < 1e-9:
                continue
            # Irrational factors keep round inputs away from a tie in the rounding.
            parts.append(f"{scale * np.e:.4e}")
            for values in arrays:
                weights = 1 + np.sin(np.linspace(1, 8, values.size)) / 2
                parts.append(
                    str(round(float(weights @ values / values.size / scale) * 1e5))
                )
    return hashlib.sha256("|".join(parts).encode()).hexdigest()[:12]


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
