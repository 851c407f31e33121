"""On designs far from the bundled ones, no label is cut off or lies on another."""

from itertools import combinations

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from pressmech import load
from pressmech_kit import papers
from pressmech_kit.papers.cylinder_drive import drawings as cylinder_drive

DESIGNS = [
    ("trimmer", {"slots": 3, "crank_mm": 40, "rod_mm": 400}),
    ("trimmer", {"slots": 24, "crank_mm": 50, "rod_mm": 75}),
    ("trimmer", {"slots": 8, "crank_mm": 40, "rod_mm": 800}),
    ("dvr-62", {"clearing_angle_deg": 60, "overhang_mm": 0}),
    ("dvr-62", {"clearing_angle_deg": 25}),
    ("swing-gripper", {"transfer_angle_deg": 0.61}),
    ("swing-gripper", {"transfer_angle_deg": 100, "radius_ratio": 0.3}),
    ("swing-gripper", {"radius_ratio": 0.05}),
    ("pp-70", {"rolling_gear_ratio": 1.5, "crank_mm": 400, "rod_ratio": 8}),
    ("pp-70", {"crank_mm": 180}),
    ("pog-168", {"stop_convex": True, "stop_radius_mm": 400}),
    ("pog-168", {"root_radius_mm": 70, "stop_offset_mm": 10, "stop_join_mm": 100}),
]


def assert_legible(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    boxes = [
        (text.get_text(), text.get_window_extent(canvas.get_renderer()).padded(-1))
        for text in figure.axes[0].texts
        if text.get_text()
    ]
    assert len(boxes) >= 3
    for name, box in boxes:
        assert all(figure.bbox.contains(*corner) for corner in box.get_points()), name
    for (first, one), (second, other) in combinations(boxes, 2):
        assert not one.overlaps(other), (first, second)


@pytest.mark.parametrize("values", [False, True])
@pytest.mark.parametrize("name, changes", DESIGNS, ids=str)
def test_a_scheme_is_legible_and_keeps_its_proportions(name, changes, values):
    machine = load(name).replace(**changes)
    drawing = papers.part(machine.kind, "drawings")
    figure = drawing.scheme(machine, values=values)
    assert_legible(figure)
    assert figure.axes[0].bbox.bounds == pytest.approx(figure.bbox.bounds, abs=1)
    assert max(figure.get_size_inches()) < 9


def test_two_lifts_close_together_are_both_named():
    press = load("pp-70").replace(
        first_lift_span_deg=20, main_lift_start_deg=180, main_lift_span_deg=20
    )
    assert_legible(cylinder_drive.plots(press))
