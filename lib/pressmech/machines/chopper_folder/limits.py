"""What a designer should know about a folder. The live figure shares these words."""

from typing import TYPE_CHECKING

import numpy as np

from pressmech.motion import peak
from pressmech.text import Message, phrase

if TYPE_CHECKING:
    from pressmech.machines.chopper_folder import ChopperFolder

RANGES = {"Lₚ": (420, 610), "C": (5.5, 6.0), "c": (1.221, 1.335)}  # the paper's
# The paper finds that a skewed sheet can jam with a gap of up to 7 mm. An overlap that
# would print as 0.0 mm counts as such a gap.
TOUCH, RISKY = -0.05, 7.0
# Within the paper's ranges, its depth is always nearer than this to the rollers' own.
DEPTH_MISMATCH = 0.2
LEAST_MARGIN = 0.5  # mm, between the blade and the slot's lip
WORDS = {
    "folder-paper-collision": phrase("Paper's model: the sheets collide, by {gap:.1f} mm."),
    "folder-paper-small-gap": phrase(
        "Paper's model: the gap is only {gap:.1f} mm. A skewed sheet may jam."
    ),
    "folder-collision": phrase(
        "Traced model: the sheets collide, by {gap:.1f} mm. Use larger rollers or more roller turns."
    ),
    "folder-small-gap": phrase(
        "Traced model: the gap is only {gap:.1f} mm. A skewed sheet may jam."
    ),
    "folder-knife-late": phrase("The next sheet runs into the rising knife."),
    "folder-blade-strikes": phrase("The blade strikes a roller: raise edge_gap_mm."),
    "folder-shaft-low": phrase(
        "The knife's shaft comes within {height:.1f} mm of the table, and may strike the stops. Use a longer carrier."
    ),
    "folder-stops-miss": phrase("The gap between the stops is wider than the sheet."),
    "folder-slot-tight": phrase("The blade rubs the slot: raise slot_margin_mm."),
    "folder-depth-mismatch": phrase(
        "The paper's depth of {paper:.1f} mm does not suit these rollers, which need {depth:.1f} mm. The sizes to build from have that depth."
    ),
    "folder-part-turn": phrase(
        "roller_turns is not a whole number, so the rollers' hardened segments will not meet every fold."
    ),
    "folder-ignored": phrase("{key} is ignored: {other} is given."),
    "folder-range": phrase("{name} = {value:g} is outside the paper's range, {low:g} to {high:g}."),
}


def warnings(x: "ChopperFolder") -> list[str]:
    result, own, found = x.summary(), x.layout(), list[str]()

    def warn(condition: object, id: str, **values: object) -> None:
        if condition:
            found.append(Message(id, WORDS[id], **values))

    for model, gap in ("-paper", result["gap_mm"]), ("", result["traced_gap_mm"]):
        warn(gap < TOUCH, f"folder{model}-collision", gap=-gap)
        warn(TOUCH <= gap <= RISKY, f"folder{model}-small-gap", gap=max(gap, 0))
    warn(result["knife_gap_mm"] < 0, "folder-knife-late")
    # The blade's line cuts a roller once it leans past the tangent from the edge.
    r, stroke, tilt = own.roller, 2 * own.carrier, np.linspace(0, own.contact, 50)
    cut = peak(lambda tilt: r * np.tan(tilt / 2) - stroke * (1 - np.cos(tilt)), tilt)
    warn(cut > x.edge_gap_mm, "folder-blade-strikes")
    shaft = own.carrier - own.depth
    warn(shaft < x.clearance_mm - 1e-9, "folder-shaft-low", height=shaft)
    warn(own.stop >= own.half_width, "folder-stops-miss")
    warn(x.slot_margin_mm < LEAST_MARGIN, "folder-slot-tight")
    mismatch = abs(result["depth_mm"] / own.depth - 1) > DEPTH_MISMATCH
    warn(mismatch, "folder-depth-mismatch", paper=result["depth_mm"], depth=own.depth)
    warn(not x.roller_turns.is_integer(), "folder-part-turn")
    for key, other in x.REPLACED.items():
        both = getattr(x, other) and getattr(x, key) != getattr(type(x), key)
        warn(both, "folder-ignored", key=key, other=other)
    values = x.cutoff_mm / np.array([1, 2 * own.roller, 2 * own.half_width])
    for (name, (low, high)), value in zip(RANGES.items(), values.round(9), strict=True):
        inside = low <= value <= high
        warn(not inside, "folder-range", name=name, value=value, low=low, high=high)
    return found
