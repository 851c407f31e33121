"""Each part's drawings, read back as a workshop's program would."""

import io

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox, recover
from scipy.spatial import KDTree

from pressmech import load
from pressmech_kit import dxf

MACHINES = {
    "cam": lambda: load("swing-gripper"),
    "stop": lambda: load("pog-168"),
    "wheel": lambda: load("trimmer").replace(slots=6, centres_mm=200),
}


def read(name, machine, version):
    document, auditor = recover.read(
        io.BytesIO(dxf.drawing(name, dxf.parts(machine)[name], version))
    )
    assert not auditor.has_errors
    return document


def corners(line):
    found = (
        line.get_points("xy")
        if line.dxftype() == "LWPOLYLINE"
        else [p.vec2 for p in line.points()]
    )
    return np.array([complex(*point) for point in found])


@pytest.mark.parametrize("version", ["R2010", "R12"])
@pytest.mark.parametrize("name", MACHINES)
def test_a_drawing_has_its_outline_first_and_says_how_to_mount_it(name, version):
    machine = MACHINES[name]()
    outline, document = machine.outlines()[name], read(name, machine, version)
    space = document.modelspace()
    assert document.acad_release == version
    assert version == "R12" or document.units == ezdxf.units.MM
    dense, arcs = space[0], space[1]
    assert (dense.dxf.layer, arcs.dxf.layer) == (name, f"{name}-arcs")
    np.testing.assert_allclose(
        corners(dense)[: len(outline.points)], outline.points @ [1, 1j], atol=1e-9
    )
    for line in (dense, arcs):
        assert (abs(corners(line)[0] - corners(line)[-1]) < 1e-9) == outline.closed
    wanted = {"timing", "direction", "pitch-curve", "notes"} | (
        {"bore"} if outline.closed else set()
    )
    assert wanted <= {entity.dxf.layer for entity in space}
    box = bbox.extents(x for x in space if x.dxftype() != "TEXT")
    assert np.all(np.array(document.header["$EXTMIN"]) <= np.array(box.extmin) + 1e-9)
    assert np.all(np.array(document.header["$EXTMAX"]) >= np.array(box.extmax) - 1e-9)


@pytest.mark.parametrize("name", MACHINES)
def test_the_arcs_pass_through_every_dense_point(name):
    machine = MACHINES[name]()
    pieces = list(read(name, machine, "R2010").modelspace()[1].virtual_entities())
    along = [
        [
            p.vec2
            for p in x.vertices(
                np.linspace(
                    x.dxf.start_angle,
                    x.dxf.start_angle + (x.dxf.end_angle - x.dxf.start_angle) % 360,
                    20000,
                )
            )
        ]
        if x.dxftype() == "ARC"
        else np.linspace(
            x.dxf.start.vec2,
            x.dxf.end.vec2,
            int(x.dxf.start.distance(x.dxf.end) / 0.01) + 2,
        )
        for x in pieces
    ]
    assert (
        KDTree(np.concatenate(along)).query(machine.outlines()[name].points)[0].max()
        < 0.01
    )


def test_the_cams_dwell_is_one_arc_and_its_marks_fit_the_motion():
    machine = load("swing-gripper").replace(cam_bore_mm=30)
    space = read("cam", machine, "R2010").modelspace()
    dwell = max(
        (x for x in space[1].virtual_entities() if x.dxftype() == "ARC"),
        key=lambda x: (x.dxf.end_angle - x.dxf.start_angle) % 360,
    )
    assert dwell.dxf.radius == pytest.approx(machine.cam_base_radius_mm)
    assert dwell.dxf.center.magnitude < 1e-6
    span = (dwell.dxf.end_angle - dwell.dxf.start_angle) % 360
    assert span == pytest.approx(machine.summary()["dwell_deg"], abs=0.5)
    assert space.query('CIRCLE[layer=="bore"]')[0].dxf.radius == 15
    mark, arrow = (
        corners(space.query(f'*[layer=="{layer}"]')[0])
        for layer in ("timing", "direction")
    )
    contact = machine.outlines()["cam"].points @ [1, 1j]
    assert np.angle(mark[1] / contact[0]) == pytest.approx(0, abs=1e-6)
    # The contact runs round the outline against the cam's turning.
    assert np.angle(arrow[1] / arrow[0]) * np.angle(contact[1] / contact[0]) < 0
