"""The machine that moves on the opening page: the knife drive, with no controls."""

import sympy as sp

from pressmech.files import original
from pressmech.machines.knife_drive import KnifeDrive
from pressmech.text import tr
from pressmech_kit.live import Live
from pressmech_kit.papers.knife_drive.live import draw

__all__: list[str] = []


def knife_drive() -> Live:
    """The formulas are those that the knife drive's chapter derives."""
    machine = original("trimmer")
    assert isinstance(machine, KnifeDrive)
    live = Live(
        tr("A trimmer's knife drive."),
        caption=tr("The driver turns steadily. The knife cuts once, and then waits."),
        alt=tr(
            "A pin turns a Geneva wheel by one step. Gears and a crank pull a knife through a pile of books and push it back."
        ),
    )
    phi, slots = sp.Symbol("varphi", real=True), sp.Integer(machine.slots)
    live.cycle(phi, tr("Driver's angle φ"), 0, 2 * sp.pi, value=0.4, seconds=7)
    ratio, entry = 1 / sp.sin(sp.pi / slots), sp.pi / 2 - sp.pi / slots
    psi = sp.Min(phi, 2 * entry) - entry
    wheel = live.let(
        "wheel", sp.pi / slots + sp.atan(sp.sin(psi) / (ratio - sp.cos(psi)))
    )
    r, rod, theta = machine.crank_mm, machine.rod_mm, slots * wheel
    draw(
        live,
        machine,
        slots=slots,
        ratio=ratio,
        rod=sp.Float(rod),
        arm_angle=phi - entry,
        wheel_angle=wheel,
        crank_angle=theta,
        travel=r + rod - r * sp.cos(theta) - sp.sqrt(rod**2 - (r * sp.sin(theta)) ** 2),
    )
    return live
