"""Show a figure with its caption, its alt text and a fingerprint of what it plots."""

import base64
import os
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

from pressmech_kit.figures import export
from pressmech_kit.page.digest import fingerprint
from pressmech_kit.page.text import filled

__all__: list[str] = []

_DPI, _PIXELS_PER_INCH = 170, 104


def show(
    figure: Figure, *, caption: str, alt: str, name: str = "", **values: Any
) -> None:
    """Display `figure`. The caption is Markdown; `alt` describes the picture in words.

    Both are templates, filled from `values`. `name` is the figure's anchor, and names
    its file when a reader saves it.
    """
    caption, alt = filled(caption, values), " ".join(filled(alt, values).split())
    plotted = f"<Figure, plotted data {fingerprint(figure, alt)}>"
    picture = base64.b64encode(export.png(figure, _DPI)).decode()
    look = {"width": round(figure.get_figwidth() * _PIXELS_PER_INCH), "alt": alt}
    about = {"caption": caption, "alt": alt, "name": name}
    if os.environ.get("PRESSMECH_SVG"):
        figure.set_layout_engine("none")  # it has just been laid out
        about["svg"] = export.svg(figure).decode()
    display(
        {"image/png": picture, "text/plain": plotted},
        metadata={"image/png": look, "pressmech": about},
        raw=True,
    )
    # A notebook has no captions. The book's renderer drops this copy.
    anchor = f'<a id="{name}"></a>' if name else ""
    display(
        {"text/markdown": anchor + caption},
        metadata={"pressmech": {"lab_only": True}},
        raw=True,
    )
