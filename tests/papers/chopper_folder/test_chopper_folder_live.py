"""The live figure warns as the core does, also of sizes that no slider changes."""

import pytest
import sympy as sp

from pressmech import load
from pressmech_kit.live import Live
from pressmech_kit.papers.chopper_folder.live import conditions

LOW_SHAFT = {"clearance_mm": 50, "built_carrier_mm": 55}


@pytest.mark.parametrize(
    ("changes", "id", "warns"),
    [
        ({"roller_turns": 2.5}, "part-turn", True),
        ({"roller_turns": 3}, "part-turn", False),
        ({"slot_margin_mm": 0.4}, "slot-tight", True),
        ({"slot_margin_mm": 0.5}, "slot-tight", False),
        (LOW_SHAFT | {"web_width_mm": 284}, "stops-miss", True),
        (LOW_SHAFT | {"web_width_mm": 292}, "stops-miss", False),
    ],
)
def test_the_figure_has_the_cores_warnings(changes, id, warns):
    machine = load("pok-75").replace(cutoff_per_width=1.313, **changes)
    own, found = machine.layout(), machine.summary()
    sizes = {
        "cutoff": machine.cutoff_mm,
        "width_ratio": machine.cutoff_mm / found["sheet_width_mm"],
        "paper_depth": found["depth_mm"],
        "edge_gap": machine.edge_gap_mm,
        "clearance": machine.clearance_mm,
        "margin": machine.slot_margin_mm,
        "turns": machine.roller_turns,
        "gap": found["traced_gap_mm"],
        "paper_gap": found["gap_mm"],
        "knife_gap": found["knife_gap_mm"],
    }
    sizes |= {
        x: getattr(own, x) for x in ("roller", "carrier", "depth", "contact", "drawn")
    }
    live = Live("A folder.", alt="A folder.")
    live.cycle(sp.Symbol("phi", real=True), "Angle", 0, 1)
    conditions(live, **{x: live.let(sp.Symbol(x, real=True), sizes[x]) for x in sizes})
    shown = set(live.values()["warning_ids"])
    assert shown == {x.id for x in machine.warnings()}
    assert (f"folder-{id}" in shown) == warns
