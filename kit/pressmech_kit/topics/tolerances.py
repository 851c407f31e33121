"""The drawing of the chapter on tolerances."""

import numpy as np
from matplotlib.figure import Figure

from pressmech.machines.swing_gripper import SwingGripper
from pressmech.text import tr
from pressmech_kit.figures.draw import Scheme, arc, polar
from pressmech_kit.figures.labels import settled
from pressmech_kit.figures.style import GREY, INK
from pressmech_kit.papers.swing_gripper.drawings import CAM, ROCKER

__all__: list[str] = []


def contact(machine: SwingGripper) -> Figure:
    """The cam and its rocker at the hand-over, with the directions at the roller."""
    angle, cam = machine.cycle.run_up, machine.cam
    at, back = machine.trace(np.array([angle])), polar(1, -angle)
    outline, roller = machine.trace().outline * back, complex(at.pitch[0] * back)
    psi, reach = float(at.rocker_angle[0]), 0.6 * cam.rocker
    path = np.pi / 2 - psi
    normal = path - float(at.pressure_angle[0])
    drawn = np.r_[outline, arc(roller, 1.2 * reach), 1.15 * cam.centres]
    low, high = (complex(f(drawn.real), f(drawn.imag)) for f in (np.min, np.max))
    sheet = Scheme(1.08 * low + 0.16j * low.imag, high, max_height=4.2)
    sheet.body(outline, CAM)
    sheet.centre_line([0, cam.centres])
    sheet.body(arc(roller, cam.roller_radius), ROCKER)
    sheet.link(cam.centres, roller, ROCKER)
    for direction, name in ((normal, r"$\mathbf{n}$"), (path, r"$\mathbf{t}$")):
        sheet.arrow(roller, roller + polar(reach, direction), INK)
        sheet.label(roller + polar(reach + 8 * sheet.pt, direction), name)
    sheet.angle(roller, path, normal, "$μ$", 0.6 * reach / sheet.pt)
    sheet.angle(cam.centres, np.pi, np.pi - psi, "$ψ$", 0.3 * cam.rocker / sheet.pt)
    sheet.pivot(0)
    sheet.pivot(cam.centres)
    sheet.pin(roller)
    sheet.dimension(0j, cam.centres + 0j, "$a$", 1.06 * low.imag / sheet.pt)
    sheet.label((roller + cam.centres) / 2, "$l$", 7, 4, ROCKER)
    sheet.label(0.5j * cam.base_radius, tr("cam"), colour=GREY)
    return settled(sheet)
