"""The numbers that the chopper folder's paper prints, found again from its inputs."""

import math
from itertools import count, pairwise
from typing import Any

from pressmech.files import original
from pressmech.machines.chopper_folder import ChopperFolder
from pressmech.machines.chopper_folder.geometry import contact_angle, edge_travel
from pressmech_kit.record.record import Record

__all__: list[str] = []

# Inputs that the paper gives as ranges: C, and in mm the cut-off, m and e.
_C, _CUTOFF, _M, _E = (5.5, 6.0), (420, 610), (8, 10), (5, 7)
_THICKEST, _FIRST_TERM = 0.8, 0.023
_TABLE = {
    "depth": "depth_mm",
    "diameter": "roller_diameter_mm",
    "height": "shaft_height_mm",
    "carrier": "carrier_radius_mm",
    "axes": "roller_axis_mm",
}


def recompute() -> dict[str, Any]:
    """Each claim's value by its id, and the values that the claims' texts quote."""
    design = _folder("dvr-62")
    return _sizing(design) | _timing(design) | _machines(design)


def _folder(name: str) -> ChopperFolder:
    machine = original(name)
    assert isinstance(machine, ChopperFolder)
    return machine


def _sizing(design: ChopperFolder) -> dict[str, Any]:
    result, cutoff = design.summary(), design.cutoff_mm
    depth, carrier = result["depth_mm"], result["carrier_radius_mm"]
    radius = result["roller_diameter_mm"] / 2
    slope = (
        design.replace(cutoff_mm=2 * cutoff).summary()["carrier_radius_mm"] - carrier
    ) / cutoff
    angle = math.radians(design.clearing_angle_deg)
    bottom, risen = edge_travel([0, angle], carrier=carrier).position
    factor = result["shaft_height_mm"] / (design.clearance_mm + depth)
    rounded_factor = 1 / (round(math.sqrt(2), 3) - 1)
    clear = contact_angle(depth + design.clearance_mm, carrier=carrier)
    return {
        "c-mean": sum(_C) / 2,
        "radius-factor": radius / cutoff,
        "first-term-least": 100 * (_M[0] - _E[1]) / radius,
        "first-term-most": 100 * (_M[1] - _E[0]) / radius,
        "depth-first-term": 100 * (_M[0] - _E[1]) / radius <= 0.05,
        "depth-factor": radius / cutoff,
        "first-term-printed": 100 * _FIRST_TERM / depth,
        "thickness-share": 100 * _THICKEST / depth,
        "c3": carrier - slope * cutoff,
        "c4": slope,
        "c3-rounded": design.clearance_mm * rounded_factor / 2,
        "c4-rounded": design.depth_per_cutoff * (rounded_factor + 1) / 2,
        "clearing-constant": result["clearing_radius_mm"] - slope * cutoff,
        "shortfall": result["clearing_radius_mm"] - carrier,
        "true-clearance": bottom - risen - depth,
        "clear-angle": math.degrees(clear),
        "along-blade": (bottom - risen - depth) / math.cos(angle),
        # The edge rises in proportion to the carrier, so no shorter one clears either.
        "least-carrier": bottom - risen - depth <= design.clearance_mm,
        "height-factor": factor,
        "height-factor-rounded": round(math.cos(angle), 1) / (1 - math.cos(angle)),
    }


def _timing(design: ChopperFolder) -> dict[str, Any]:
    def run(**changes: float) -> dict[str, Any]:
        return design.replace(**changes).summary()

    result, cutoff = design.summary(), design.cutoff_mm
    matched = design.roller_turns / result["roller_speed_ratio"]
    slow = run(roller_turns=matched)
    constant = slow["k4"] - slow["k3"]
    wrapped = design.layout().half_width - result["k3"] * cutoff
    return {
        "wrapped-dvr-62": wrapped,
        "wrapped-factor": wrapped / cutoff,
        "drawn-in": wrapped >= result["depth_mm"],
        "k2": constant - design.settle_fraction,
        "k3": result["k3"],
        "k3-as-worded": run(cutoff_per_width=1 / design.cutoff_per_width)["k3"],
        "k4": slow["k4"],
        "gap-factor": slow["gap_mm"] / cutoff,
        **{
            f"gap-{length}": run(roller_turns=matched, cutoff_mm=length)["gap_mm"]
            for length in _CUTOFF
        },
        "matched-turns": matched,
        "least-turns": next(u for u in count(1) if run(roller_turns=u)["gap_mm"] > 0),
        "speed-ratio": result["roller_speed_ratio"],
        "faster-than-web": result["roller_speed_ratio"] > 1,
        "k4-constant": constant,
        "k4-slope": run(roller_turns=1)["k4"] - constant,
        **{f"k4-{u}": run(roller_turns=u)["k4"] for u in range(2, 6)},
        "gap-grows": all(
            slower < faster
            for length in _CUTOFF
            for slower, faster in pairwise(
                run(roller_turns=u, cutoff_mm=length)["gap_mm"] for u in range(1, 6)
            )
        ),
    }


def _machines(design: ChopperFolder) -> dict[str, Any]:
    record = Record("chopper-folder")
    values: dict[str, Any] = {}
    actual = record.data["actual"]
    for name in (*actual, "dvr-62"):
        # The table sizes every machine with the design value of C, not with its own.
        sized = design.replace(cutoff_mm=_folder(name).cutoff_mm).summary()
        values |= {f"{row}-{name}": sized[key] for row, key in _TABLE.items()}
    for name, sizes in actual.items():
        values[f"c-{name}"] = _folder(name).cutoff_mm / sizes["roller_diameter_mm"]
    built, sizes = _folder("2pok-84"), actual["2pok-84"]
    result, carrier = built.summary(), sizes["carrier_radius_mm"]
    lowest = float(edge_travel(0, carrier=carrier).position)
    # This shows what the misprinted factor would do. No verdict rests on it.
    as_printed = record.printed("height-factor") * (
        design.clearance_mm + values["depth-2pok-84"]
    )
    return values | {
        "c-range": all(_C[0] <= values[f"c-{name}"] <= _C[1] for name in actual),
        "overlap": -result["gap_mm"],
        "speed-ratio-2pok-84": result["roller_speed_ratio"],
        "built-carrier": carrier,
        "knife-gap": result["knife_gap_mm"],
        "height-as-printed": as_printed,
        "height-error": 100 * (1 - as_printed / values["height-2pok-84"]),
        "actual-height": lowest - sizes["depth_mm"],
        "other-depth": lowest - sizes["shaft_height_mm"],
        "other-drop": lowest
        + built.edge_gap_mm
        - sizes["shaft_height_mm"]
        - built.layout().roller,
        "actual-axes": lowest + built.edge_gap_mm,
    }
