"""The routine drawing of the fan's live figures. The chapter supplies the mechanics.

Scenes are drawn in the machine's coordinates, in a frame whose x axis points down.
"""

from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from pressmech.figures.fan_delivery import BLADE, CHAIN, COPY, LINKAGE, STOP
from pressmech.figures.fan_delivery_chapter import BELT, COPY_LENGTH, STREAM
from pressmech.figures.live import Live, Scene, polar, xy
from pressmech.figures.style import GREY, INK, RED
from pressmech.machines.fan_delivery import FanDelivery

__all__: list[str] = []

_ENTERING, _SEATED = -2.35, -0.9  # the fan's angles between which a copy slides in


class Fan(NamedTuple):
    """The chapter's symbols, and its quantities as the figure has named them."""

    phi: Any
    blades: Any
    offset: Any
    stop_radius: Any
    straight: Any
    start: Any  # the direction of the root at φ = 0
    ends: tuple[Any, Any, Any, Any]  # φ at the ends of Ia, Ib, II and III
    x: Any
    lug: Any
    chain: Any


def _cases(*pairs: tuple[Any, Any]) -> Any:
    return sp.Piecewise(*pairs, evaluate=False)


class _Drawing:
    def __init__(self, live: Live, machine: FanDelivery, fan: Fan):
        self.live, self.machine, self.fan = live, machine, fan
        self.s = sp.Dummy("s", real=True)
        self.bent = machine.arc_a_length_mm + machine.arc_b_length_mm
        self.length = self.bent + fan.straight
        self.own = machine.root_radius_mm / complex(machine.blade_point(0))
        self.tip = live.let("tip", self._radius(self.blade(self.length, 0)))
        self.step = 2 * sp.pi / fan.blades

    @staticmethod
    def _radius(point: Any) -> Any:
        x, y = xy(point)
        return sp.sqrt(x**2 + y**2)

    def _fixed(self, point: Any) -> Any:
        """A point of the core's blade, in a frame that has the root on its x axis."""
        turned = complex(point) * self.own
        return turned.real + sp.I * turned.imag

    def blade(self, s: Any, aside: float) -> Any:
        """The point `s` along the blade, and `aside` mm off its hollow face."""
        machine, first = self.machine, self.machine.arc_a_length_mm
        arcs = []
        for centre, begins in zip(machine.centres, (0, first), strict=False):
            arm = (complex(machine.blade_point(begins)) - centre) * self.own
            turn = np.angle(arm) - (s - begins) / abs(arm)
            arcs.append(self._fixed(centre) + polar(abs(arm) - aside, turn))
        joint, ahead = machine.blade_point([self.bent, self.bent + 1])
        line = self._fixed(joint) + self._fixed(ahead - joint) * (s - self.bent)
        line += self._fixed(-1j * aside * (ahead - joint))
        parts = (arcs[0], s < first), (arcs[1], s < self.bent), (line, True)
        return self.live.let("blade", _cases(*parts))

    def stop(self, x: Any) -> Any:
        """The point of the stop's face that has this x."""
        radius = self.fan.stop_radius
        short = sp.Max(self.machine.stop_join_mm - x, 0)
        sag = radius - sp.sqrt(radius**2 - short**2)
        return self.live.let("stop", x - sp.I * (self.fan.offset + sag))

    def copy(self, back: Any) -> tuple[Any, Any, Any]:
        """A copy's point `back` from its fold, when its lug lets go, and the belt's speed."""
        live, fan, phi, s = self.live, self.fan, self.fan.phi, self.s
        end, whole = fan.ends[3], COPY_LENGTH * self.machine.blade_length
        reach = self._radius(self.stop(fan.x))
        gap = self._radius(self.blade(s, 0)) - reach
        stripped = live.root(gap, (s, -1, self.length + 1))
        outside = 2.2 * self.tip * ((_SEATED - phi) / (_SEATED - _ENTERING)) ** 2
        pushed = _cases(
            (outside, phi < _SEATED),
            (0, phi < 0),
            (stripped, phi < end),
            (self.length, True),
        )
        on_blade = self.blade(s, 3).xreplace({s: live.let("", pushed) + back})
        x, y = xy(live.let("", on_blade * polar(1, fan.start + sp.Min(phi, end))))

        last, speed = (live.at(value, {phi: end}) for value in (fan.x, fan.x.diff(phi)))
        rate = live.let("rate", fan.lug.diff(phi))
        waits = sp.Max(last - live.at(fan.lug, {phi: end}), 0) / rate
        release = live.let("", end + _cases((waits, fan.chain), (0, True)))
        falling = live.let("", x + speed * sp.Max(phi - end, 0))
        held = _cases((fan.lug, phi < release), (last + speed * (phi - release), True))
        draped = sp.Min(falling, live.let("", held) - 3 + back**2 / 200)
        lugged = sp.And(fan.chain, phi > fan.ends[1])
        x = live.let("", _cases((draped, lugged), (falling, True)))

        drop = self.tip * (BELT - STREAM) - last
        carried = live.let("", rate * (phi - release - drop / speed))
        y = live.let("", y + sp.Max(carried, 0))
        layer = sp.Max(sp.Min(1 - (carried - fan.offset - y) / whole, 1), 0)
        floor = self.tip * (BELT - STREAM * live.let("", layer)) - 2
        rounded = -5 * sp.log(sp.exp(-x / 5) + sp.exp(-floor / 5))
        return live.let("copy", rounded + sp.I * y), release, rate

    def linkage(self, scene: Scene, fold: Any) -> None:
        machine, fan, phi = self.machine, self.fan, self.fan.phi
        joint, ahead = machine.blade_point([self.bent, self.bent + 1])
        foot = joint - (ahead - joint) * (joint / (ahead - joint)).real
        first, second, third = map(self._fixed, (*machine.centres[:2], foot))
        own = _cases(
            (first, phi < fan.ends[0]), (second, phi < fan.ends[2]), (third, True)
        )
        pin = self.live.let("pin", own * polar(1, fan.start + phi))
        pivot = machine.stop_join_mm - sp.I * (fan.offset + fan.stop_radius)
        scene.line([0, pin, fold], LINKAGE, 2.6)
        swinging = scene.when(phi < fan.ends[1])
        swinging.line([fold, pivot], LINKAGE, 2.6)
        swinging.pin(pivot, colour=LINKAGE)
        swinging.label(pivot, "O_{3}", 0, -8)
        scene.when(phi < fan.ends[2]).pin(pin, colour=LINKAGE)
        scene.pin(fold, colour=LINKAGE)


def delivery(live: Live, machine: FanDelivery, fan: Fan) -> None:
    """The fan with its copies, stop, lugs and conveyor, and the equivalent linkage."""
    d, phi = _Drawing(live, machine, fan), fan.phi
    tip, step, s, end = d.tip, d.step, d.s, fan.ends[3]
    k, back = sp.Dummy("k", integer=True), sp.Dummy("back", real=True)
    page = live.scene((-1.4 * tip, -1.3 * tip), (1.06 * tip, 1.2 * tip), height=440)
    scene = page.body(0, -sp.pi / 2)

    one = scene.repeat(k, fan.blades).body(0, fan.start + phi + k * step)
    one.curve(d.blade(s, -2), (s, -3, d.length), BLADE, 2.6, samples=24)
    scene.circle(0, machine.root_radius_mm, BLADE)
    scene.turn(0, 0.4 * machine.root_radius_mm, 1.2, 2.9)
    first, last = (live.at(fan.x, {phi: angle}) for angle in (0, end))
    scene.curve(d.stop(s) + 4.5 * sp.I, (s, first - 6, last - 3), STOP, 5, samples=24)

    point, release, rate = d.copy(back)
    whole = COPY_LENGTH * machine.blade_length
    page.box((-3 * tip, -BELT * tip - 14), (3 * tip, -BELT * tip))
    marks = page.repeat(k, sp.ceiling(6 * tip / (rate * step)))
    marks.dot(
        (rate * (sp.Mod(phi, step) + k * step) - 3 * tip, -BELT * tip - 7), GREY, 1.6
    )

    behind = sp.ceiling(-_ENTERING / step)
    gone = release + 1 + (1.6 * tip + whole) / rate
    own = live.let("own", sp.Mod(phi, step) + (k - behind - 1) * step)
    each = page.body(0, -sp.pi / 2).repeat(k, behind + 2 + gone / step)
    paper = each.when(own > _ENTERING)
    paper.curve(live.at(point, {phi: own}), (back, 0, whole), COPY, 1.8, samples=24)
    paper.dot(live.at(point, {phi: own}).xreplace({back: 0}), COPY, 2.4)

    # Only the working run of the chain is drawn: a lug rises from it and sinks again.
    lug = live.at(fan.lug, {phi: own})
    out = sp.Min(1, 1 + (lug - machine.stop_join_mm) / 15, 1 - (lug - last) / 6)
    working = each.when(sp.And(fan.chain, out > 0))
    base = lug + 3 + sp.I * (12 - fan.offset)
    working.line([base, base - sp.I * (3 + 19 * out)], INK, 3.4)
    top = page.body(0, -sp.pi / 2)
    run = [x + sp.I * (13 - fan.offset) for x in (machine.stop_join_mm - 15, last + 9)]
    top.when(fan.chain).line(run, CHAIN, 2.4, dash="dashed")

    fold, on = live.let("fold", d.stop(fan.x)), top.when(phi <= end)
    d.linkage(on, fold)
    top.pin(0)
    top.label(0, "O", 7, 0)


def misprint(
    live: Live, theta: Any, sizes: Any, derived: Any, printed: Any, shown: Any
) -> None:
    """A four-bar closed by the derived α, and its rocker as the printed α would set it."""
    frame, rocker = sizes
    scene = live.scene((-1.15, -1.55), (2.4, 1.2), height=230)
    pin, fold = polar(1, theta), live.let("K", frame - polar(rocker, derived))
    scene.line([0, frame], GREY, 0.9, dash="centre")
    scene.pivot(0, sp.pi / 2 + sp.pi)
    scene.pivot(frame, 0)
    wrong, stray = scene.when(shown), live.let("", frame - polar(rocker, printed))
    scene.line([0, pin, fold, frame], LINKAGE, 3.5)
    wrong.line([pin, stray, frame], RED, 1.8, dash="dashed")
    wrong.pin(stray, colour=RED)
    scene.pin(0, pin, fold, frame)
    scene.label(pin, "O_{1}", 0, 8)
    scene.label(fold, "K", -8, -4)
    scene.label(frame, "O_{3}", 0, 14)
