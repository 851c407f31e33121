"""Keep a scheme's labels legible on a design that its layout did not foresee."""

from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from pressmech_kit.figures.draw import Scheme

__all__: list[str] = []

# In points, the shortest first.
_NUDGES = sorted(
    (complex(x, y) for x in range(-24, 25, 3) for y in range(-24, 25, 3)), key=abs
)


def settled(sheet: Scheme) -> Figure:
    """The figure, with colliding labels nudged apart and its edges moved past them all."""
    figure, ax = sheet.figure, sheet.ax
    renderer, point = RendererAgg(1, 1, figure.dpi), figure.dpi / 72
    placed: list[Bbox] = []
    for label in ax.texts:
        if not isinstance(label, Annotation) or not label.get_text():
            continue
        box = label.get_window_extent(renderer).padded(-0.5 * point)
        for nudge in _NUDGES:
            moved = box.translated(nudge.real * point, nudge.imag * point)
            if not moved.count_overlaps(placed):
                x, y = label.get_position()
                label.set_position((x + nudge.real, y + nudge.imag))
                box = moved
                break
        placed.append(box)
    outside = [
        box.padded(3 * point)
        for box in placed
        if not all(figure.bbox.contains(*corner) for corner in box.get_points())
    ]
    if outside:
        # The paper grows and the scale stays, so every label keeps its place.
        whole = Bbox.union([figure.bbox, *outside])
        limits = whole.transformed(ax.transData.inverted())
        ax.set(xlim=limits.intervalx.copy(), ylim=limits.intervaly.copy())
        figure.set_size_inches(whole.width / figure.dpi, whole.height / figure.dpi)
    return figure
