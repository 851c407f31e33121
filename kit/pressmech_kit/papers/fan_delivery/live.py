"""The routine drawing of the fan's live figures. The chapter supplies the mechanics.

Scenes are drawn in the machine's coordinates, in a frame whose x axis points down.
"""

from typing import Any

import sympy as sp

from pressmech.machines.fan_delivery import FanDelivery
from pressmech.text import tr
from pressmech_kit.figures.style import GREY, INK, RED
from pressmech_kit.live import Live, Scene, polar, xy
from pressmech_kit.papers.fan_delivery.chain import (
    BEHIND,
    HALF_COPY,
    IDLER,
    LUG,
    on_lug,
)
from pressmech_kit.papers.fan_delivery.drawings import BLADE, CHAIN, COPY, LINKAGE, STOP
from pressmech_kit.papers.fan_delivery.live_model import Fan, Shapes, cases, point_of
from pressmech_kit.papers.fan_delivery.sketches import BELT, COPY_LENGTH, STREAM

__all__: list[str] = []

_ENTERING, _SEATED = -2.35, -0.9  # the fan's angles between which a copy slides in


def _least(a: Any, b: Any, radius: float) -> Any:
    """The lesser of two curves, with the corner between them rounded."""
    return -radius * sp.log(sp.exp(-a / radius) + sp.exp(-b / radius))


class _Drawing(Shapes):
    def __init__(self, live: Live, machine: FanDelivery, fan: Fan):
        super().__init__(live, machine, fan)
        self.s, self.whole = (
            sp.Dummy("s", real=True),
            COPY_LENGTH * machine.blade_length,
        )
        self.first, self.last = (live.at(fan.x, {fan.phi: x}) for x in (0, fan.ends[3]))
        self.rate = live.let("rate", fan.lug.diff(fan.phi))
        self.steel = self.blade(self.s, -2)
        self.paper, self.carried = self.copy()

    def copy(self) -> tuple[Any, Any]:
        """A copy's point `s` from its fold, and how far the belt has carried the copy."""
        live, fan, phi, s = self.live, self.fan, self.fan.phi, self.s
        end, (fold_x, fold_y) = fan.ends[3], xy(self.stop(fan.x))
        stripped = self.at_radius(live.let("", sp.sqrt(fold_x**2 + fold_y**2)))[0]
        outside = 2.2 * self.tip * ((_SEATED - phi) / (_SEATED - _ENTERING)) ** 2
        pushed = cases(
            (outside, phi < _SEATED),
            (0, phi < 0),
            (stripped, phi < end),
            (self.length, True),
        )
        on_blade = self.blade(s, HALF_COPY).xreplace(
            {s: live.let("", sp.Max(pushed, 5)) + s}
        )
        x, y = xy(on_blade * live.let("", polar(1, fan.start + sp.Min(phi, end))))

        speed = live.let("", (self.last - live.at(fan.x, {phi: end - 1e-4})) / 1e-4)
        fallen = live.let("", speed * sp.Max(phi - end, 0))
        lift = live.let(
            "",
            sp.Max(cases((fan.x, phi < end), (self.last + fallen, True)) - fan.lug, 0),
        )
        x = live.let("", x + fallen)
        held = live.let("", on_lug(x, fan.lug, lift, s, sp.Max, sp.Min))
        x = cases((held, sp.And(fan.chain, phi > 0)), (x, True))

        landing = self.tip * (BELT - STREAM)
        free = self.rate * (phi - end - (landing - self.last) / speed)
        carried = live.let(
            "", cases((sp.Min(free, fan.lug - landing), fan.chain), (free, True))
        )
        y = live.let("", y + sp.Max(carried, 0))
        layer = sp.Max(sp.Min(1 - (carried - fan.offset - y) / self.whole, 1), 0)
        floor = self.tip * (BELT - STREAM * layer) - 2
        return live.let("copy", _least(x, floor, 5) + sp.I * y), carried

    def linkage(self, scene: Scene, fold: Any) -> None:
        fan, phi = self.fan, self.fan.phi
        first, second, third = map(point_of, (*self.centres, self.foot))
        own = cases(
            (first, phi < fan.ends[0]), (second, phi < fan.ends[2]), (third, True)
        )
        pin = self.live.let("pin", own * polar(1, fan.start + phi))
        scene.line([0, pin, fold], LINKAGE, 2.6)
        swinging = scene.when(phi < fan.ends[1])
        swinging.line([fold, self.pivot], LINKAGE, 2.6)
        swinging.pin(self.pivot, colour=LINKAGE)
        swinging.label(self.pivot, "O_{3}", 0, -8)
        scene.when(phi < fan.ends[2]).pin(pin, colour=LINKAGE)

    def parts(self, page: Scene, zoom: int) -> None:
        """Everything, with lines `zoom` times as thick as in the view of the whole fan."""
        live, fan, s, root = self.live, self.fan, self.s, self.machine.root_radius_mm
        phi, tip, step, rate = fan.phi, self.tip, self.step, self.rate
        k = sp.Dummy("k", integer=True)

        reach = 2 * tip / zoom
        page.box((-reach, -BELT * tip - 14), (reach, -BELT * tip))
        moved = rate * (sp.Mod(phi, step) + k * step)
        marks = page.repeat(k, sp.floor(2 * reach / (rate * step)))
        marks.dot((moved - reach, -BELT * tip - 7), GREY, 1.6)

        scene = page.body(0, -sp.pi / 2)
        one = scene.repeat(k, fan.blades).body(0, fan.start + phi + k * step)
        one.curve(self.steel, (s, -3, self.length), BLADE, 2.3 * zoom, samples=16)
        scene.circle(0, root, BLADE)
        scene.turn(0, 0.45 * root, 1.2, 2.9)
        face = self.stop(s) + 3.5 * sp.I
        scene.curve(
            face, (s, self.first - 4, self.last - 3), STOP, 3.5 * zoom, samples=12
        )
        side = sp.sign(self.bend) * sp.pi / 2
        nearest = sp.atan2(fan.offset + self.bend, -self.join)
        scene.when(~self.reaches).arc(
            self.pivot, fan.stop_radius, side, 2 * nearest - side, RED, 3 * zoom
        )

        # Each copy is the one that we follow, a whole number of steps earlier or later.
        entering, gone = _ENTERING / zoom, 1.7 * tip / zoom**2 + self.whole
        behind = sp.ceiling(-entering / step)
        own = live.let("own", sp.Mod(phi, step) + (k - behind - 1) * step)
        carried, its = (
            live.at(value, {phi: own}) for value in (self.carried, self.paper)
        )
        each = scene.repeat(
            k, behind + 2 + (gone - live.at(self.carried, {phi: 0})) / (rate * step)
        )
        seen, flat = (
            each.when(sp.And(own > entering, carried < gone)),
            carried > 0.5 * tip,
        )
        for where, samples in (flat, 1), (~flat, 14 + 7 * zoom):
            seen.when(where).curve(
                its, (s, 0, self.whole), COPY, 1.2 + 0.5 * zoom, samples=samples
            )
        seen.dot(its.xreplace({s: 0}), COPY, 2.4)
        self.chain(scene.when(fan.chain), zoom)

    def chain(self, scene: Scene, zoom: int) -> None:
        """The working run and sprocket 5, round which each lug turns away from its fold."""
        live, fan, phi, step = self.live, self.fan, self.fan.phi, self.step
        k, small, pitch = (
            sp.Dummy("k", integer=True),
            IDLER * self.tip,
            self.rate * step,
        )
        run = sp.I * (BEHIND * self.tip - fan.offset)
        axle = self.last + run + sp.I * small
        scene.line(
            [self.first + run, self.last + run], CHAIN, 1.2 * zoom, dash="dashed"
        )
        scene.circle(axle, small, CHAIN, fill="glass")
        scene.dot(axle, CHAIN, 1.2 * zoom)
        x = live.let("", self.first + sp.Mod(fan.lug - self.first, pitch) + k * pitch)
        turn = sp.Max(x - self.last, 0) / small
        lugs = scene.repeat(k, (self.last + 3 * small - self.first) / pitch).when(
            turn < 3
        )
        lug = lugs.body(axle + sp.Min(x - self.last, 0), turn)
        lug.box(
            (0, -small), (2.5, -small - LUG * self.tip), INK, width=0.8, fill="solid"
        )

        # The lowest fold, while the next blade is still on the stop.
        lowest = fan.ends[3] + sp.Mod(phi - fan.ends[3], step)
        held = live.at(fan.lug, {phi: lowest})
        struck = scene.when(live.at(fan.x, {phi: lowest - step}) >= held)
        struck.dot(held - sp.I * fan.offset, RED, 3 * zoom)


def delivery(live: Live, machine: FanDelivery, fan: Fan) -> None:
    """The whole fan with its equivalent linkage, and a close-up that shows the pitch."""
    drawing, phi = _Drawing(live, machine, fan), fan.phi
    tip, on_stop = drawing.tip, phi <= fan.ends[3]
    # The view holds every pin of the linkage.
    far, pivot = max(map(abs, drawing.centres)), xy(drawing.pivot)[1]
    left, right = (
        sp.Min(-1.4 * tip, pivot - 0.1 * tip, -far),
        sp.Max(1.06 * tip, pivot + 0.1 * tip),
    )
    whole = live.scene(
        (left, sp.Min(-1.3 * tip, -far)), (right, sp.Max(1.2 * tip, far)), height=380
    )
    drawing.parts(whole, 1)
    scene = whole.body(0, -sp.pi / 2)
    fold, lugged = drawing.stop(fan.held), sp.And(fan.chain, phi > fan.ends[1])
    drawing.linkage(scene.when(on_stop & ~lugged), fold)
    scene.when(on_stop).pin(fold, colour=LINKAGE)
    scene.pin(0)

    top, size = -0.27 * tip, 1.02 * tip
    left = -fan.offset - 0.58 * size
    close = live.scene((left, top - size), (left + size, top), height=380)
    drawing.parts(close, 2)
    scene = close.body(0, -sp.pi / 2).when(on_stop)
    behind = live.at(fan.held, {phi: phi - drawing.step})
    upper, lower = (x - sp.I * fan.offset for x in (behind, fan.held))
    two = scene.when(phi >= drawing.step)
    two.dimension(upper, lower, "l = {l:.1f}", 26, l=fan.held - behind)
    scene.pin(fold - 3.5 - 2 * sp.I, colour=LINKAGE)


def misprint(
    live: Live, theta: Any, sizes: Any, derived: Any, printed: Any, shown: Any
) -> None:
    """A four-bar closed by one direction of KO₃, and its rocker set by the other."""
    frame, rocker = sizes
    scene = live.scene((-1.6, -2.5), (1.9, 1.3), height=230)
    pin, fold = polar(1, theta), live.let("K", frame - polar(rocker, derived))
    scene.line([0, frame], GREY, 0.9, dash="centre")
    scene.pivot(0)
    scene.pivot(frame, 0)
    wrong, stray = scene.when(shown), live.let("", frame - polar(rocker, printed))
    scene.line([0, pin, fold, frame], LINKAGE, 3.5)
    wrong.line([pin, stray, frame], RED, 1.8, dash="dashed")
    wrong.pin(stray, colour=RED)
    scene.when(~shown).label((0.15, -2.6), tr("the printed α has no value"), 0, 1, RED)
    scene.pin(0, pin, fold, frame)
    scene.label(pin, "O_{1}", 0, 8)
    scene.label(fold, "K", 0, -8)
    scene.label(frame, "O_{3}", 0, 14)
