"""The shaped stop's workshop drawing, in its place beside the fan's axis."""

import numpy as np

from pressmech.machines.fan_delivery import FanDelivery
from pressmech.text import tr
from pressmech_kit.dxf import Part
from pressmech_kit.figures.draw import arc

__all__: list[str] = []


def annotate(machine: FanDelivery, parts: dict[str, Part]) -> None:
    stop = parts["stop"]
    face, steps = stop.points, np.diff(stop.points)
    # The metal lies to the left of the way along the face.
    inward = 1j * steps / abs(steps) * 0.04 * stop.size
    every = slice(None, None, len(steps) // 25)
    stop.paths += [
        ("notes", np.array([at, at + way]))
        for at, way in zip(face[:-1][every], inward[every], strict=True)
    ]
    stop.cross(0)
    stop.paths += [
        ("pitch-curve", arc(0, machine.root_radius_mm)),
        ("timing", np.array([0, face[0]])),
    ]
    stop.turning(0.6 * machine.root_radius_mm, 1, 2.5)
    bend = -np.angle(steps[1:] / steps[:-1]) / abs(steps[1:])
    stop.note(
        tr(
            "The face of the shaped stop. The short strokes are on the side of its metal."
        ),
        tr("It keeps the pitch constant, and replaces the scheme's arc d and line e."),
        tr("The fan's axis is at the origin, and the arrow shows how the fan turns."),
        tr(
            "The circle is the path of the blades' roots. The timing line is where they meet the stop."
        ),
        stop.cutter(1 / bend.max() if bend.max() > 1e-6 else None),
    )
