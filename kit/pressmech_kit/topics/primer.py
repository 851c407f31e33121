"""The primer's routine drawing. The motion in it comes from the notebook."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pressmech.linkages import four_bar, slider_crank
from pressmech.text import tr
from pressmech_kit import live as moving
from pressmech_kit.figures.draw import Scheme, arc, polar
from pressmech_kit.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE

__all__: list[str] = []

CRANK, COUPLER, OUTPUT, MIRROR = BLUE, ORANGE, GREEN, PURPLE


def slider_scheme(crank: float, rod: float) -> Figure:
    angle = np.radians(55)
    pin = polar(crank, angle)
    x = float(slider_crank(angle, crank=crank, rod=rod).position)
    end, half = rod + 1.5 * crank, 0.2 * crank
    scheme = Scheme(crank * (-1.15 - 1.3j), end + crank * (0.1 + 1.2j))
    scheme.centre_line(arc(0, crank))
    scheme.centre_line([-1.1 * crank, end])
    scheme.ground(rod - 1.4 * crank - 1j * half, end - 1j * half)
    scheme.body(x + half * np.array([-2 - 1j, 2 - 1j, 2 + 1j, -2 + 1j]), OUTPUT)
    scheme.dimension(0j, x + 0j, "$x$", -1.12 * crank / scheme.pt)
    scheme.link(0, pin, CRANK)
    scheme.link(pin, x, COUPLER)
    scheme.pivot(0)
    scheme.pin(pin, x)
    scheme.angle(0, 0, angle, "$φ$", 27)
    scheme.label(0.55 * pin, tr("crank $r$"), -5, 2, CRANK)
    scheme.label((pin + x) / 2, tr("rod $l$"), 2, 6, COUPLER)
    scheme.label(x + half * (1 + 1j), tr("slider"), 0, 5, OUTPUT)
    return scheme.figure


def four_bar_scheme(**links: float) -> Figure:
    angle, frame = np.radians(105), links["frame"]
    pin = polar(links["crank"], angle)
    psi = float(four_bar(angle, **links).position)
    joint, diagonal = frame + polar(links["rocker"], psi), np.angle(pin - frame)
    scheme = Scheme(frame * (-0.42 - 0.18j), 1.32 * frame + 1.16j * joint.imag)
    scheme.centre_line([0, 1.3 * frame])
    scheme.line([pin, frame], GREY, 1, linestyle="--")
    scheme.link(0, pin, CRANK)
    scheme.link(pin, joint, COUPLER)
    scheme.link(joint, frame, OUTPUT)
    scheme.pivot(0)
    scheme.pivot(frame)
    scheme.pin(pin, joint)
    scheme.angle(0, 0, angle, "$φ$", 24)
    scheme.angle(frame, 0, psi, "$ψ$", 24)
    scheme.angle(frame, np.pi, diagonal, "$β$", 90)
    scheme.angle(frame, diagonal, psi, "$δ$", 50)
    scheme.label(pin / 2, tr("crank $a$"), -8, 0, CRANK)
    scheme.label((pin + joint) / 2, tr("coupler $b$"), -2, 7, COUPLER)
    scheme.label((joint + frame) / 2, tr("rocker $c$"), 8, 2, OUTPUT)
    scheme.label(frame / 2, tr("frame $d$"), 0, -6)
    scheme.label(0.65 * pin + 0.35 * frame, tr("diagonal $Δ$"), 2, 3, GREY)
    scheme.label(pin, tr("pin"), -7, 5)
    scheme.label(joint, tr("joint"), 7, 4)
    return scheme.figure


def branches(
    scene: moving.Scene, *, pin: Any, frame: Any, joints: list[Any], fits: Any
) -> None:
    """A four-bar on both of its branches. Coupler and rocker show while `fits` holds."""
    scene.line([pin, frame], GREY, 1, dash="dashed")
    scene.link(0, pin, CRANK)
    assembled = scene.when(fits)
    for joint, colour, width in ((joints[1], MIRROR, 3), (joints[0], OUTPUT, 5)):
        assembled.link(pin, joint, COUPLER, width)
        assembled.link(joint, frame, colour, width)
        assembled.pin(joint)
    assembled.label(joints[0], "+1", 0, 9, OUTPUT)
    assembled.label(joints[1], "−1", 0, -9, MIRROR)
    scene.when(~fits).label((frame, 30), tr("out of reach"), colour=INK)
    scene.pivot(0)
    scene.pivot(frame)
    scene.pin(pin)


def race(live: moving.Live, *, time: Any, turn: Any, travel: Any, marks: Any) -> None:
    """A block that follows a law beside one that moves steadily, each with its trail.

    The shaft beside them makes `turn` meanwhile.
    `marks` is the index of a tenth of the time, with the law's travel at that tenth.
    """
    index, place = marks
    scene = live.scene((-0.42, -0.07), (1.08, 0.33), height=170)
    shaft, radius = -0.27 + 0.13j, 0.12
    scene.circle(shaft, radius, GREY, fill="none")
    scene.arc(shaft, radius, 0, turn, CRANK, 0, fill="tint")
    scene.link(shaft, shaft + moving.polar(radius, time * turn), CRANK, 3)
    scene.pin(shaft)
    scene.label(shaft - 1j * radius, tr("shaft"), 0, -3, CRANK)
    lanes = [
        (0.2, travel, place, OUTPUT, tr("by the law")),
        (0, time, index / 10, GREY, tr("at a steady speed")),
    ]
    for y, now, tenth, colour, name in lanes:
        scene.line([(-0.05, y), (1.05, y)], GREY, 1)
        scene.repeat(index, 11).dot((tenth, y - 0.025), colour, 2.5)
        scene.box((now - 0.04, y), (now + 0.04, y + 0.055), colour)
        scene.label((0.5, y + 0.055), name, 0, 5, colour)
