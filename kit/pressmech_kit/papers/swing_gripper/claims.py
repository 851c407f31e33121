"""What the core finds for each claim of the swing gripper paper."""

from itertools import pairwise, permutations, product
from math import isclose
from typing import Any

from pressmech import laws
from pressmech.machines.swing_gripper import SwingGripper
from pressmech_kit.record import Record

__all__: list[str] = []

_DWELL, _Y, _PEAK = "dwell_deg", "cycle_factor", "peak_acceleration_invariant"


def recompute() -> dict[str, Any]:
    record = Record("swing-gripper")
    given = dict(record.data["example"])
    wanted, chosen = given.pop("dwell_deg"), given.pop("run_up_law")
    ups, outs = laws.names(1), laws.names(2)
    b = {name: laws.get(name).peak_velocity for name in ups + outs}
    c = {name: laws.get(name).peak_acceleration for name in ups + outs}
    fill = {name: b[name] / c[name] for name in b}
    pairs = {
        (up, out): SwingGripper(run_up_law=up, run_out_law=out, **given).summary()
        for up, out in product(ups, outs)
    }
    by_up = {up: pairs[up, "harmonic"] for up in ups}
    by_out = {out: pairs[chosen, out] for out in outs}

    one = by_out["harmonic"]
    greatest_y = one[_Y] * (360 - wanted) / (360 - one[_DWELL])
    ratio = {up: greatest_y / b[up] - 1 for up in ups}
    bound = fill[chosen] / ratio[chosen]
    passed = [out for out in outs if by_out[out][_DWELL] >= wanted]

    def no_greater(x: float, y: float) -> bool:
        return x < y or isclose(x, y)

    values: dict[str, Any] = {
        "swing-symbol": isclose(one["overrun_deg"], one["swing_deg"]),
        "dwell-falls": all(
            no_greater(high[_DWELL], low[_DWELL])
            for low, high in pairwise(sorted(pairs.values(), key=lambda r: r[_Y]))
        ),
        "factor-falls": all(
            no_greater(pairs[p][_Y], pairs[q][_Y])
            for p, q in permutations(pairs, 2)
            if no_greater(b[p[0]], b[q[0]])
            and fill[p[0]] / fill[p[1]] <= fill[q[0]] / fill[q[1]]
        ),
        "advice-run-up": all(
            by_up[p][_DWELL] >= by_up[q][_DWELL] and by_up[p][_PEAK] <= by_up[q][_PEAK]
            for p, q in permutations(ups, 2)
            if no_greater(b[p], b[q]) and c[p] <= c[q]
        ),
        "advice-run-out": all(
            fill[p] < fill[q]
            and by_out[p][_DWELL] < by_out[q][_DWELL]
            and isclose(by_out[p][_PEAK], by_out[q][_PEAK])
            for p, q in pairwise(sorted(outs, key=b.__getitem__))
        ),
        "least-factor": all(
            no_greater(wanted, r[_DWELL]) for r in pairs.values() if r[_Y] >= greatest_y
        ),
        "example-Y": greatest_y,
        "example-bound": bound,
        "example-laws": passed == [f"parabola-{n}" for n in (3, 4, 5, 6)],
    }
    values |= {f"example-ratio-{up}": ratio[up] for up in ups}
    values |= {f"dwell-{out}": by_out[out][_DWELL] for out in outs}
    for name in b:
        values |= {
            f"{name}-B": b[name],
            f"{name}-C": c[name],
            f"{name}-fill": fill[name],
        }

    # What each difference would do. Only here do printed results enter a calculation.
    def excess(claim: str) -> float:
        return record.printed(claim) / values[claim] - 1

    shun = by_up["poly-345"][_PEAK]
    # The two run-outs take 2φ₂, which goes as C₂/B₂: equation (6).
    run_outs = {out: 2 * by_out[out]["run_out_deg"] for out in outs}
    return values | {
        "shun-over-cycloidal": 100 * (shun / by_up["cycloidal"][_PEAK] - 1),
        "shun-over-least": 100 * (shun / by_up["symmetric-parabola-4"][_PEAK] - 1),
        "bound-excess": 100 * excess("example-bound"),
        "poly-4567-C-percent": -100 * excess("poly-4567-C"),
        "poly-4567-C-rough": c["poly-4567"] * 2.236 / 5**0.5,
        "parabola-5-rise": 1 + excess("parabola-5-C"),
        "harmonic-B-dwell": run_outs["harmonic"] * (1 - 1 / (1 + excess("harmonic-B"))),
        "parabola-5-C-dwell": run_outs["parabola-5"] * excess("parabola-5-C"),
    }
