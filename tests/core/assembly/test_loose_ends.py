"""Starters, hooks, stray bars, notches and pipes that would otherwise leave a pass standing."""

import numpy as np
import pytest
from manifold3d import Manifold

from panelzone.geometry.meshes import Mesh
from panelzone.model.scene import Element, Unread
from support import scheduled
from support.beam_sketch import BeamSketch, rc_beam, src_beam
from support.sketch import D13, D16, D25, Sketch, block, circle, encased, h_shape, shifted, walls_of


def notched(low, high, cut_low, cut_high):
    whole, cut = (Manifold.cube(np.subtract(b, a)).translate(a) for a, b in ((low, high), (cut_low, cut_high)))
    made = (whole - cut).to_mesh64()
    return Mesh(np.array(made.vert_properties), np.array(made.tri_verts, dtype=int))


@pytest.mark.parametrize(
    ("start", "end", "status"),
    [((100, 80), (1500, 80), "unchecked"), ((300, 80), (1500, 80), "pass"), ((0, -100), (0, 1500), "pass")],
    ids=["through a flange", "short of it", "through the web"],
)
def test_a_starter_in_the_clear_height(start, end, status):
    assert encased().bar([(*start, 1520), (*end, 1520)], D13).result("bar-flange-clash").status == status


@pytest.mark.parametrize(("tip", "status"), [(100, "fail"), (280, "pass")])
def test_a_column_bars_hook(tip, status):
    sketch = encased().bar([(330, 20, 0), (330, 20, 2000), (tip, 20, 2000)], D25)
    assert sketch.result("bar-flange-clash").status == status


@pytest.mark.parametrize(
    ("place", "status"), [((320, -330), "fail"), ((0, -470), "fail"), ((0, 470), "fail"), ((700, -330), "unchecked")]
)
def test_a_main_bar_outside_its_beam(place, status):
    assert rc_beam().run([place], start=0, end=7000).result("bar-cover").status == status


@pytest.mark.parametrize(
    ("places", "diameter"),
    [([(320, -330)], D13), ([(0, -470)], D16), ([(-180, 700), (180, 700)], D25), ([(1200, 0)], D25)],
    ids=["small", "under D19", "a whole row", "far out"],
)
def test_a_bar_in_the_air_beside_a_beam(places, diameter):
    result = rc_beam().run(places, diameter, start=0, end=7000).result("bar-cover")
    assert result.status == "unchecked" and "outside any concrete" in result.message and result.finding.marks


def test_a_bar_in_the_air_beside_a_column():
    assert encased().uprights([(480, 0)]).result("bar-cover").status == "unchecked"
    assert encased().uprights([(x, 0) for x in (500, 700, 900)], D13).result("bar-cover").status == "pass"  # a wall's


def test_the_bars_of_a_slab_that_is_not_modelled_are_not_the_beams():
    mat = [(x, 450) for x in range(-3000, 3001, 300)]
    assert rc_beam().run(mat, D13, start=0, end=7000).result("bar-cover").status == "pass"


def test_the_bars_of_a_wall_or_a_raft_are_not_the_beams():
    wall = rc_beam().solid("W", "wall", "fc280", block((0, -100, 0), (7000, 100, 3200)))
    raft = rc_beam().run([(320, -330), (520, -330)], start=0, end=7000)
    assert {one.result("bar-cover").status for one in (wall.run([(0, -470)], start=0, end=7000), raft)} == {"pass"}


@pytest.mark.parametrize(
    ("points", "rule", "status"),
    [
        ([(3000, 230, 3300), (3400, 230, 3700)], "bar-cover", "unchecked"),
        ([(3000, 150, 3300), (3400, 150, 3700)], "bar-cover", "pass"),
        ([(3020, 50, 3500), (3020, 50, 5000)], "bar-flange-clash", "unchecked"),
        ([(3020, -2000, 3950), (3020, 2000, 3950)], "bar-flange-clash", "pass"),
    ],
    ids=["diagonal in the cover", "diagonal within", "dowel through a flange", "slab bar"],
)
def test_a_stray_bar_in_a_beam(points, rule, status):
    assert src_beam().bar(points, D13).result(rule).status == status


@pytest.mark.parametrize(
    "cut", [((3000, 200, 3200), (3200, 250, 3400)), ((3000, -50, 3000), (3100, 50, 4100))], ids=["notch", "upright"]
)
def test_concrete_missing_from_a_beam(cut):
    sketch = BeamSketch(grade="").solid("B", "beam", "fc350", notched((0, -250, 3200), (7000, 250, 4000), *cut))
    assert sketch.corners().stirrups().result("bar-cover").status == "unchecked"


def test_a_sleeve_that_cuts_nothing_leaves_the_joints_alone():
    sketch = rc_beam().solid("P", "duct", "", shifted(walls_of(circle(150), -300, 300, "y"), 3500, 0, 3600))
    assert "P" in sketch.result("bar-cover").elements
    assert not any("missing from the beam" in one.message for one in sketch.check(select="joint-shear").results)


@pytest.mark.parametrize(("corner", "is_seen"), [(300, True), (0, False)], ids=["notch", "a slab's corner"])
def test_the_top_of_a_column_that_ends_in_a_joint(corner, is_seen):
    column = notched((-400, -400, 0), (400, 400, 4000), (corner, corner, 3850), (400, 400, 4000))
    sketch = Sketch().solid("C", "column", "fc350", column).steel(h_shape(500, 300, 16, 28), 4000).beam("B", 250, 5000)
    (joint,) = sketch.structure().joints
    assert any("Concrete is missing" in doubt.reason for doubt in joint.doubts) == is_seen


@pytest.mark.parametrize(("x", "status"), [(0, "unchecked"), (2000, "pass")])
def test_a_pipe_that_could_not_be_read(x, status):
    sketch = encased()
    sketch.unread.append(Unread(Element("P", "", "duct"), "broken", np.array([[x, -900, 900], [x + 99, 900, 999.0]])))
    assert sketch.result("bar-cover").status == status


def test_couplers_at_the_columns_faces_leave_the_corner_bars_anchored():
    details = {**scheduled.DETAILS, "beam_splice": "coupler", "top_splice_at": "0 mm"}
    scene = scheduled.frame("src-beams", storey_heights=(4000,))
    report = scheduled.checked("src-beams", details, scene=scene, select="corner-bars")
    assert {one.status for one in report.results if one.member.role == "beam"} == {"pass"}
