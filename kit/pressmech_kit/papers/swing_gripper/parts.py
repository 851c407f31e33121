"""The cam's workshop drawing: what shows which way up, and where on its shaft, it goes."""

import numpy as np

from pressmech.machines.swing_gripper import SwingGripper
from pressmech.text import tr
from pressmech_kit.dxf import Part

__all__: list[str] = []


def annotate(machine: SwingGripper, parts: dict[str, Part]) -> None:
    cam, pitch = parts["cam"], machine.trace().pitch
    start, base = float(np.angle(pitch[0])), machine.cam_base_radius_mm
    cam.paths.append(("pitch-curve", np.r_[pitch, pitch[0]]))
    cam.circles.append(("pitch-curve", pitch[0], machine.roller_radius_mm))
    cam.cross(machine.cam.centres)
    cam.paths.append(("axes", np.array([pitch[0], machine.cam.centres])))
    bore = cam.bore(machine.cam_bore_mm, 0.5 * base, start, 0.95 * base)
    cam.turning(0.8 * base, start + np.pi, start + np.pi + machine.cam.turning)
    cam.note(
        tr(
            "Scratch the timing mark and the arrow on this face, and mount it as drawn."
        ),
        tr("The mark points at the roller's centre as the arm leaves the feed table."),
        tr(
            "The rocker's pivot is at x = {centres:.3f}, y = 0.",
            centres=machine.cam.centres,
        ),
        bore,
        cam.cutter(machine.summary().get("least_concave_radius_mm")),
    )
