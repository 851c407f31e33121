"""The routine drawing of the fan's live figures. The chapter supplies the mechanics.

Scenes are drawn in the machine's coordinates, in a frame whose x axis points down.
"""

from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from pressmech.machines.fan_delivery import FanDelivery
from pressmech_kit.figures.style import GREY, INK, RED
from pressmech_kit.live import Live, Scene, polar, xy
from pressmech_kit.papers.fan_delivery.drawings import BLADE, CHAIN, COPY, LINKAGE, STOP
from pressmech_kit.papers.fan_delivery.sketches import BELT, COPY_LENGTH, STREAM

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
    x: Any  # where the blade crosses the stop
    held: Any  # where the fold is, with the chain as the reader has set it
    lug: Any
    chain: Any


def _cases(*pairs: tuple[Any, Any]) -> Any:
    return sp.Piecewise(*pairs, evaluate=False)


def _least(a: Any, b: Any, radius: float) -> Any:
    """The lesser of two curves, with the corner between them rounded."""
    return -radius * sp.log(sp.exp(-a / radius) + sp.exp(-b / radius))


class _Drawing:
    def __init__(self, live: Live, machine: FanDelivery, fan: Fan):
        self.live, self.machine, self.fan = live, machine, fan
        self.s = sp.Dummy("s", real=True)
        self.bent = machine.arc_a_length_mm + machine.arc_b_length_mm
        self.length = self.bent + fan.straight
        self.own = machine.root_radius_mm / complex(machine.blade_point(0))
        self.tip = live.let("tip", self._radius(self.blade(self.length, 0)))
        self.step = 2 * sp.pi / fan.blades
        self.steel, self.paper = self.blade(self.s, -2), self.copy()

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

    def copy(self) -> tuple[Any, Any, Any]:
        """A copy's point `s` from its fold, when its lug lets go, and the belt's speed."""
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
        on_blade = self.blade(s, 3).xreplace({s: sp.Max(live.let("", pushed), 5) + s})
        x, y = xy(live.let("", on_blade * polar(1, fan.start + sp.Min(phi, end))))

        last, speed = (live.at(value, {phi: end}) for value in (fan.x, fan.x.diff(phi)))
        rate = live.let("rate", fan.lug.diff(phi))
        waits = sp.Max(last - live.at(fan.lug, {phi: end}), 0) / rate
        release = live.let("", end + _cases((waits, fan.chain), (0, True)))
        falling = live.let("", x + speed * sp.Max(phi - end, 0))
        held = _cases((fan.lug, phi < release), (last + speed * (phi - release), True))
        draped = _least(falling, live.let("", held) + s**2 / 250, 4)
        lugged = sp.And(fan.chain, phi > fan.ends[1])
        x = live.let("", _cases((draped, lugged), (falling, True)))

        drop = self.tip * (BELT - STREAM) - last
        carried = live.let("", rate * (phi - release - drop / speed))
        y = live.let("", y + sp.Max(carried, 0))
        layer = sp.Max(sp.Min(1 - (carried - fan.offset - y) / whole, 1), 0)
        floor = self.tip * (BELT - STREAM * live.let("", layer)) - 2
        return live.let("copy", _least(x, floor, 5) + sp.I * y), release, rate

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

    def parts(self, page: Scene, zoom: int) -> None:
        """Everything, with lines `zoom` times as thick as in the view of the whole fan."""
        live, machine, fan, s = self.live, self.machine, self.fan, self.s
        phi, tip, step, end = fan.phi, self.tip, self.step, fan.ends[3]
        k, whole = sp.Dummy("k", integer=True), COPY_LENGTH * machine.blade_length
        first, last = (live.at(fan.x, {phi: angle}) for angle in (0, end))
        point, release, rate = self.paper

        reach = 2 * tip / zoom
        page.box((-reach, -BELT * tip - 14), (reach, -BELT * tip))
        moved = rate * (sp.Mod(phi, step) + k * step)
        marks = page.repeat(k, sp.ceiling(2 * reach / (rate * step)))
        marks.dot((moved - reach, -BELT * tip - 7), GREY, 1.6)

        scene = page.body(0, -sp.pi / 2)
        one = scene.repeat(k, fan.blades).body(0, fan.start + phi + k * step)
        one.curve(self.steel, (s, -3, self.length), BLADE, 2.3 * zoom, samples=18)
        scene.circle(0, machine.root_radius_mm, BLADE)
        scene.turn(0, 0.45 * machine.root_radius_mm, 1.2, 2.9)
        face = self.stop(s) + 5.5 * sp.I
        scene.curve(face, (s, first - 6, last - 4), STOP, 4 * zoom, samples=14)

        # Each copy is the one that we follow, a whole number of steps earlier or later.
        behind = sp.ceiling(-_ENTERING / zoom / step)
        gone = release + 0.5 + (1.7 * tip / zoom**2 + whole) / rate
        own = live.let("own", sp.Mod(phi, step) + (k - behind - 1) * step)
        each = scene.repeat(k, behind + 2 + gone / step)
        seen = sp.And(own > _ENTERING / zoom, own < gone)
        paper, its = each.when(seen), live.at(point, {phi: own})
        paper.curve(its, (s, 0, whole), COPY, 1.2 + 0.4 * zoom, samples=14 + 7 * zoom)
        paper.dot(its.xreplace({s: 0}), COPY, 1.4 + zoom)

        # Only the chain's working run is drawn: a lug rises from it and sinks again.
        join, run = machine.stop_join_mm, sp.I * (14 - fan.offset)
        chain = [join - 15 + run, last + 9 + run]
        scene.when(fan.chain).line(chain, CHAIN, 1.8 * zoom, dash="dashed")
        lug = live.at(fan.lug, {phi: own})
        out = sp.Min(1, 1 + (lug - join) / 15, 1 - (lug - last) / 6)
        ends = [lug + 3 + run, lug + 3 + run - sp.I * (2 + 22 * out)]
        each.when(sp.And(fan.chain, out > 0)).line(ends, INK, 2.2 * zoom)


def delivery(live: Live, machine: FanDelivery, fan: Fan) -> None:
    """The whole fan with its equivalent linkage, and a close-up that shows the pitch."""
    drawing, phi = _Drawing(live, machine, fan), fan.phi
    tip, on_stop = drawing.tip, phi <= fan.ends[3]
    whole = live.scene((-1.4 * tip, -1.3 * tip), (1.06 * tip, 1.2 * tip), height=380)
    drawing.parts(whole, 1)
    scene = whole.body(0, -sp.pi / 2)
    fold, lugged = drawing.stop(fan.held), sp.And(fan.chain, phi > fan.ends[1])
    drawing.linkage(scene.when(on_stop & ~lugged), fold)
    scene.when(on_stop).pin(fold, colour=LINKAGE)
    scene.pin(0)

    top, size = -0.27 * tip, 1.02 * tip
    left = -fan.offset - 0.62 * size
    close = live.scene((left, top - size), (left + size, top), height=380)
    drawing.parts(close, 2)
    scene = close.body(0, -sp.pi / 2).when(on_stop)
    behind = live.at(fan.held, {phi: phi - drawing.step})
    upper, lower = (x - sp.I * fan.offset for x in (behind, fan.held))
    two = scene.when(phi >= drawing.step)
    two.dimension(upper, lower, "l = {l:.1f}", -20, l=fan.held - behind)
    scene.pin(fold - 3, colour=LINKAGE)


def misprint(
    live: Live, theta: Any, sizes: Any, derived: Any, printed: Any, shown: Any
) -> None:
    """A four-bar closed by one direction of KO₃, and its rocker set by the other."""
    frame, rocker = sizes
    scene = live.scene((-1.6, -2.5), (1.9, 1.3), height=300)
    pin, fold = polar(1, theta), live.let("K", frame - polar(rocker, derived))
    scene.line([0, frame], GREY, 0.9, dash="centre")
    scene.pivot(0)
    scene.pivot(frame, 0)
    wrong, stray = scene.when(shown), live.let("", frame - polar(rocker, printed))
    scene.line([0, pin, fold, frame], LINKAGE, 3.5)
    wrong.line([pin, stray, frame], RED, 1.8, dash="dashed")
    wrong.pin(stray, colour=RED)
    scene.when(~shown).label((0.15, -2.6), "the printed α has no value", 0, 1, RED)
    scene.pin(0, pin, fold, frame)
    scene.label(pin, "O_{1}", 0, 8)
    scene.label(fold, "K", 0, -8)
    scene.label(frame, "O_{3}", 0, 14)
