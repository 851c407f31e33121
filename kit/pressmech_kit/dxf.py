"""A part's workshop drawing as DXF. A point is a complex number x + iy, in mm."""

import io
import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec

import ezdxf
import numpy as np
from ezdxf import bbox, units
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from pressmech.machine import Machine, Outline
from pressmech.text import tr
from pressmech_kit import papers
from pressmech_kit.figures.draw import Points, polar

__all__: list[str] = []

# AutoCAD's colour numbers. A layer that is not here is white, for cutting.
_COLOURS = {
    "bore": 4,
    "timing": 1,
    "pitch-curve": 8,
    "direction": 3,
    "notes": 8,
    "axes": 8,
}
_ROOM = 1e-9  # mm: how closely points must lie on an arc to be drawn as one


@dataclass
class Part:
    """An outline, and by layer what shows how the part is mounted."""

    outline: Outline
    about: str = ""
    paths: list[tuple[str, Points]] = field(default_factory=list)
    circles: list[tuple[str, complex, float]] = field(default_factory=list)
    texts: list[tuple[str, complex, str]] = field(default_factory=list)

    @property
    def points(self) -> Points:
        """The outline. A closed one ends on its first point, as some programs need."""
        path: Points = np.asarray(self.outline.points @ [1, 1j], complex)
        return (
            np.r_[path, path[0]]
            if self.outline.closed and abs(path[0] - path[-1]) > 1e-9
            else path
        )

    @property
    def size(self) -> float:
        return float(max(np.ptp(self.outline.points, axis=0)))

    def cross(self, centre: complex) -> None:
        arm = 0.03 * self.size
        self.paths += [
            ("axes", centre + np.array([-x, x])) for x in (arm + 0j, arm * 1j)
        ]

    def turning(self, radius: float, start: float, end: float) -> None:
        """An arrow about the origin, from one direction to another."""
        path = polar(radius, np.linspace(start, end, 25))
        back = (path[-2] - path[-1]) / abs(path[-2] - path[-1]) * 0.035 * self.size
        barbs = path[-1] + back * np.array([1 + 0.3j, 0, 1 - 0.3j])
        self.paths += [("direction", path), ("direction", barbs)]

    def bore(
        self, given: float | None, assumed: float, mark: float, reach: float
    ) -> str:
        """Draw a bore about the origin, and a timing line from it. Return a note of its size."""
        diameter = given or float(f"{assumed:.2g}")
        self.cross(0)
        self.circles.append(("bore", 0, diameter / 2))
        self.paths.append(("timing", polar([diameter / 2, reach], mark)))
        if given:
            return tr("The bore's diameter is {size:g} mm.", size=diameter)
        return tr(
            "The bore's diameter of {size:g} mm is assumed: use your shaft's.",
            size=diameter,
        )

    def cutter(self, radius: float | None) -> str:
        if radius is None:
            return tr("The outline has no hollow, so it does not limit the cutter.")
        return tr(
            "The least concave radius is {radius:.2f} mm. The cutter's radius must be less.",
            radius=radius,
        )

    def note(self, *lines: str) -> None:
        """Lines of text under all that has been drawn. The design sheet repeats them."""
        self.about = " ".join(lines)
        drawn = np.concatenate([self.points, *(path for _, path in self.paths)])
        corner = complex(drawn.real.min(), drawn.imag.min())
        self.texts += [
            ("notes", corner - 0.05j * self.size * (n + 2), x)
            for n, x in enumerate(lines)
        ]


def parts(machine: Machine) -> dict[str, Part]:
    """A machine's outlines, with what its paper's `parts.py` adds to them."""
    found = {name: Part(outline) for name, outline in machine.outlines().items()}
    if found and find_spec(
        f"{papers.part(machine.kind, 'drawings').__package__}.parts"
    ):
        papers.part(machine.kind, "parts").annotate(machine, found)
    return found


def layers(name: str) -> str:
    return tr(
        "Cut layer {name} (dense points) or layer {name}-arcs (true arcs), but not both.",
        name=name,
    )


def drawing(name: str, part: Part, version: str) -> bytes:
    """The dense outline comes first, on a layer named after the part."""
    # Without this, each file has its own dates and identifiers.
    ezdxf.options.write_fixed_meta_data_for_testing = True  # type: ignore[attr-defined]
    logging.getLogger("ezdxf").setLevel(
        logging.ERROR
    )  # R12 has no units, and it says so
    document = new(version, units=units.MM)
    # Without this an old program shows Cyrillic as codes.
    document.encoding = "cp1251" if re.search("[а-я]", part.about) else "cp1252"
    space = document.modelspace()

    def on(layer: str) -> dict[str, str]:
        if layer not in document.layers:
            document.layers.add(layer, color=_COLOURS.get(layer, 7))
        return {"layer": layer}

    def polyline(
        layer: str, corners: Sequence[tuple[complex, float]], closed: bool = False
    ) -> None:
        add = space.add_polyline2d if version == "R12" else space.add_lwpolyline
        add(
            [(z.real, z.imag, bulge) for z, bulge in corners],
            format="xyb",
            close=closed,
            dxfattribs=on(layer),
        )

    polyline(name, [(z, 0) for z in part.points], part.outline.closed)
    polyline(f"{name}-arcs", list(_with_arcs(part.points)), part.outline.closed)
    for layer, path in part.paths:
        polyline(layer, [(z, 0) for z in path])
    for layer, centre, radius in part.circles:
        space.add_circle((centre.real, centre.imag), radius, dxfattribs=on(layer))
    for layer, corner, words in part.texts:
        text = space.add_text(words, height=0.025 * part.size, dxfattribs=on(layer))
        text.set_placement((corner.real, corner.imag), align=TextEntityAlignment.LEFT)
    # A text's width depends on the reader's font, so it is estimated.
    box = bbox.extents(x for x in space if x.dxftype() != "TEXT")
    box.extend(
        (z.real + x * 0.025 * part.size * len(words), z.imag + x * 0.03 * part.size)
        for _, z, words in part.texts
        for x in (0, 1)
    )
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (
        box.extmin.xyz,
        box.extmax.xyz,
    )
    space.dxf.extmin, space.dxf.extmax = box.extmin, box.extmax
    document.set_modelspace_vport(1.2 * max(box.size), box.center.vec2)
    # ezdxf would add these in the order of a set, which changes from run to run.
    for kind in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(kind)
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def _with_arcs(points: Points) -> Iterator[tuple[complex, float]]:
    """The corners of the same path, with each run along a circle or a line as one piece.

    Each corner has its piece's bulge: the tangent of a quarter of the angle that it turns.
    """
    points = points[np.r_[True, np.abs(np.diff(points)) > 1e-9]]
    start = 0
    while start < len(points) - 1:
        end, bulge = start + 1, 0.0
        for last in range(start + 5, len(points)):
            if (fitted := _bulge(points[start : last + 1])) is None:
                break
            end, bulge = last, fitted
        yield points[start], bulge
        start = end
    yield points[-1], 0.0


def _bulge(run: Points) -> float | None:
    """The bulge of an arc of under half a turn through all of `run`, if there is one."""
    # Seen from any point of an arc, the way from its start to its end turns by one angle.
    before, after = run[1:-1] - run[0], run[-1] - run[1:-1]
    if not np.abs(after).all():
        return None
    turns = np.angle(after / before)
    turn = turns[len(turns) // 2]
    stray = np.abs((turns - turn) * before * after / (run[-1] - run[0]))
    return (
        float(np.tan(turn / 2))
        if stray.max() < _ROOM and abs(turn) < np.pi / 2
        else None
    )
