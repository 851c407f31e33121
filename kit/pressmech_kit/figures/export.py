"""A figure as a file's bytes, in the reader's language. One figure gives the same bytes."""

import io

import matplotlib
import numpy as np
from matplotlib.figure import Figure, SubFigure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import Formatter
from matplotlib.transforms import Bbox
from PIL import Image
from scipy.spatial import KDTree

from pressmech.text import MATHS, language, notation

__all__: list[str] = []

_EXACT, _EDGES = 32, 64
_PLACES = np.array([1 << 16, 1 << 8, 1], np.int32)


def png(figure: Figure, dpi: float) -> bytes:
    """With a small palette, which takes a third of the space."""
    raw, file = io.BytesIO(), io.BytesIO()
    _localise(figure)
    figure.savefig(raw, format="png", dpi=dpi, pil_kwargs={"compress_level": 0})
    picture = Image.open(raw).convert("RGB")
    counted = sorted(picture.getcolors(1 << 24) or [], reverse=True)
    colours = np.array([colour for _, colour in counted])
    # Fills and lines keep their exact colours. The rest of the palette is for their edges.
    edges = picture.quantize(_EDGES, Image.Quantize.MAXCOVERAGE).getpalette()
    palette = np.r_[colours[:_EXACT], np.reshape(edges or [], (-1, 3))]
    nearest = np.zeros(1 << 24, np.uint8)
    nearest[colours @ _PLACES] = KDTree(palette).query(colours)[1]
    small = Image.fromarray(nearest[np.asarray(picture) @ _PLACES])
    small.putpalette(palette.astype(np.uint8).tobytes())
    small.save(file, "png", optimize=True)
    return file.getvalue()


def svg(figure: Figure) -> bytes:
    file = io.BytesIO()
    _localise(figure)
    if isinstance(figure.get_layout_engine(), ConstrainedLayoutEngine):
        _fix_layout(figure)
    with matplotlib.rc_context({"svg.hashsalt": "pressmech", "svg.fonttype": "path"}):
        figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    return file.getvalue()


def _fix_layout(figure: Figure) -> None:
    """The solver's last digits differ from run to run, and an SVG's ids hash them."""

    def rounded(box: Bbox) -> np.ndarray:
        # Twice, so that noise cannot decide a value that lies exactly half way.
        return box.get_points().round(10).round(4)

    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for part in figure.findobj(SubFigure):
        part.bbox_relative.set_points(rounded(part.bbox_relative))
    for ax in (x for x in figure.axes if x.get_axes_locator() is None):
        ax.set_position(Bbox(rounded(ax.get_position(original=True))))


def _in_language(text: str) -> str:
    parts = enumerate(MATHS.split(text))
    return "".join(notation(part, maths=i % 2 == 1) for i, part in parts)


class _Ticks(Formatter):
    def __init__(self, inner: Formatter) -> None:
        self._inner = inner

    def __call__(self, x: float, pos: int | None = None) -> str:
        return _in_language(self._inner(x, pos))

    def set_locs(self, locs: list[float]) -> None:
        self._inner.set_locs(locs)

    def get_offset(self) -> str:
        return _in_language(self._inner.get_offset())


def _localise(figure: Figure) -> None:
    if language() == "en":
        return
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_formatter(_Ticks(axis.get_major_formatter()))
    for text in figure.findobj(Text):
        text.set_text(_in_language(text.get_text()))
