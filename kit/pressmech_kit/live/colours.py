"""The shades of each colour in the light and the dark theme, worked out in advance.

CSS could mix them, but not in an older browser.
"""

import re

import numpy as np
from matplotlib.colors import to_hex, to_rgb

from pressmech_kit.figures.style import GREY, INK

__all__: list[str] = []

_LIGHT = {"ink": INK, "grey": "#69717a", "rule": "#dfe3e7", "page": "#ffffff"}
_DARK = {"ink": "#e2e6ea", "grey": "#9ba4ae", "rule": "#39414b", "page": "#181d24"}


def colour_name(colour: str) -> str:
    """The name by which a mark asks for `colour`. Ink and grey follow the theme."""
    return {INK: "ink", GREY: "grey"}.get(colour) or f"c{to_hex(colour)[1:]}"


def _mix(colour: str, share: float, other: str) -> str:
    red, green, blue = np.array([to_rgb(colour), to_rgb(other)]).T @ [share, 1 - share]
    return to_hex(tuple(round(x, 9) for x in (red, green, blue)))


def shades(source: str, *, dark: bool = False) -> dict[str, tuple[str, str, str]]:
    """The line, the tint and the text of every colour that `source` names."""
    theme, lift, tint = (_DARK, 0.22, 0.28) if dark else (_LIGHT, 0, 0.18)
    named = {f"c{x}": f"#{x}" for x in sorted(re.findall(r"\bc([\da-f]{6})\b", source))}
    return {
        name: (
            _mix("white", lift, colour),
            _mix(colour, tint, theme["page"]),
            _mix(colour, 0.68, theme["ink"]),
        )
        for name, colour in (theme | named).items()
        if name != "page"
    }
