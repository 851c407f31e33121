"""The book's colours and type. Importing this module sets matplotlib's defaults."""

import matplotlib as mpl
from cycler import cycler
from matplotlib.colors import to_hex, to_rgb

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "WIDTH",
    "tint",
]

# Okabe and Ito's palette, which survives colour-blindness. RED is kept for what a
# paper prints wrongly and for what fails; draw it dashed, so that grey print shows it.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
INK = "#22262B"
GREY = "#737B84"

WIDTH = 6.0  # inches: any wider, and 11 pt type is too small on a phone

mpl.rcParams.update(
    {
        "font.size": 11,
        "font.family": "DejaVu Sans",
        "mathtext.fontset": "dejavusans",
        "text.color": INK,
        "axes.edgecolor": GREY,
        "axes.labelcolor": INK,
        "axes.titlesize": 11,
        "axes.titlelocation": "left",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PURPLE, SKY, GREY]),
        "grid.color": "#E3E6E9",
        "xtick.color": GREY,
        "ytick.color": GREY,
        "xtick.labelcolor": INK,
        "ytick.labelcolor": INK,
        "xtick.labelsize": 10,
        "ytick.labelsize": 10,
        "lines.linewidth": 2,
        "lines.solid_capstyle": "round",
        "legend.frameon": False,
        "legend.fontsize": 10,
        "hatch.linewidth": 0.6,
    }
)


def tint(colour: str, strength: float = 0.18) -> str:
    """`colour` thinned with white, for fills."""
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(colour))
    return to_hex((red, green, blue))


def shade(colour: str) -> str:
    """`colour` dark enough to be read as text on white."""
    red, green, blue = to_rgb(colour)
    factor = min(1.0, 0.42 / (0.3 * red + 0.59 * green + 0.11 * blue + 1e-9))
    return to_hex((red * factor, green * factor, blue * factor))
