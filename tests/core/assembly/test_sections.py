import math
import random

import numpy as np
import pytest
import shapely

from panelzone.assembly.solids.section_shapes import concrete_section, steel_section
from panelzone.geometry.meshes import Mesh
from panelzone.geometry.slicing import cut
from support.sketch import block, circle, h_shape, quarter_turned, rectangle, walls_of

H500 = h_shape(500, 300, 16, 28)


def walls(section):
    return sorted((wall.role, wall.along, wall.length, wall.thickness) for wall in section.walls)


def test_an_h_and_its_properties():
    section = steel_section(H500)
    assert (section.shape, section.size, section.area) == ("H", (500, 300), 2 * 300 * 28 + 444 * 16)
    assert walls(section) == [("flange", "y", 300, 28)] * 2 + [("web", "x", 444, 16)]
    assert section.plastic_modulus("x") == pytest.approx(300 * 28 * 472 + 16 * 444**2 / 4)
    assert section.plastic_modulus("y") == pytest.approx(28 * 300**2 / 2 + 444 * 16**2 / 4)
    assert section.inertia("x") == pytest.approx((300 * 500**3 - 284 * 444**3) / 12)


def test_fillets_add_area_but_no_thickness():
    rolled = H500.buffer(26, join_style="mitre").buffer(-26, quad_segs=6)
    section = steel_section(rolled)
    assert walls(section) == walls(steel_section(H500))
    assert section.area - H500.area == pytest.approx((4 - math.pi) * 26**2, rel=0.06)


def test_a_cross_h():
    section = steel_section(h_shape(600, 200, 12, 20).union(quarter_turned(h_shape(500, 250, 14, 22))))
    assert section.shape == "cross-H"
    assert [wall for wall in walls(section) if wall[0] == "web"] == [("web", "x", 560, 12), ("web", "y", 456, 14)]


@pytest.mark.parametrize("stem", [250, 400])
@pytest.mark.parametrize("side", [-1, 1])
def test_an_h_with_a_tee(stem, side):
    tee = rectangle(12, stem, 0, side * stem / 2).union(rectangle(200, 20, 0, side * (stem - 10)))
    section = steel_section(h_shape(500, 200, 16, 28).union(tee))
    assert section.shape == "T"
    assert ("web", "y", stem - 28, 12) in walls(section)


def test_a_plain_tee_has_its_plastic_axis_off_centre():
    section = steel_section(rectangle(200, 20, 0, 190).union(rectangle(10, 180, 0, 90)))
    # Half of the 5800 mm² lies in the top 14.5 mm of the flange.
    assert section.shape == "T"
    assert section.plastic_modulus("y") == pytest.approx(200 * (14.5**2 + 5.5**2) / 2 + 1800 * 95.5)


def test_a_cold_formed_box_and_a_faceted_tube():
    outer = rectangle(390, 290).buffer(55)
    box = steel_section(outer.difference(outer.buffer(-22)))
    assert (box.shape, box.size, box.thickness) == ("box", (500, 400), 22)
    tube = steel_section(circle(600).difference(circle(568)))
    assert (tube.shape, tube.thickness) == ("tube", 16)
    assert tube.area == pytest.approx(math.pi * (300**2 - 284**2))


def test_plates_with_weld_gaps_make_one_section():
    plates = [rectangle(440, 16), rectangle(28, 300, 236), rectangle(28, 300, -236)]
    assert steel_section(shapely.union_all(plates)).shape == "H"


@pytest.mark.parametrize(
    "outline",
    [
        rectangle(150, 150).difference(rectangle(150, 150, 12, 12)),
        rectangle(300, 90).difference(rectangle(274, 90, 0, 9)),
        shapely.affinity.rotate(H500, 30),
        rectangle(100, 100),
    ],
    ids=["angle", "channel", "turned H", "solid"],
)
def test_other_steel_shapes_are_not_mistaken_for_known_ones(outline):
    assert steel_section(outline).shape == "other"


def test_concrete_is_gross_whatever_is_cut_out_of_it():
    section = concrete_section(rectangle(800, 700).difference(H500))
    assert (section.shape, section.area) == ("rectangle", 560_000)
    assert concrete_section(rectangle(350, 350).buffer(25, join_style="bevel")).shape == "rectangle"
    assert concrete_section(circle(700)).area == pytest.approx(math.pi * 350**2)
    assert concrete_section(rectangle(800, 800).difference(rectangle(800, 800, 400, 400))).shape == "other"


def test_a_cut_does_not_depend_on_winding_or_face_order():
    mesh, shuffle = walls_of(rectangle(800, 700).difference(H500), 0, 100), random.Random(1)
    faces = [face[:: shuffle.choice((1, -1))] for face in mesh.faces.tolist()]
    shuffle.shuffle(faces)
    assert cut(mesh.vertices, np.array(faces), 2, 37.0).area == pytest.approx(560_000 - H500.area)


def test_a_cut_through_shells_that_touch():
    boxes = [block((0, 0, 0), (10, 10, 10)), block((10, 0, 0), (30, 10, 10))]
    mesh = Mesh(np.vstack([box.vertices for box in boxes]), np.vstack([boxes[0].faces, boxes[1].faces + 8]))
    assert cut(mesh.vertices, mesh.faces, 2, 4.0).area == pytest.approx(300)
    assert cut(mesh.vertices, mesh.faces, 2, 11.0).is_empty


def test_a_box_of_four_plates_is_one_with_a_hairline_gap_at_one_corner():
    sides = [rectangle(20, 460, 240), rectangle(20, 459.99, -240, 0.005)]
    section = steel_section(shapely.union_all([rectangle(500, 20, 0, 240), rectangle(500, 20, 0, -240), *sides]))
    assert (section.shape, section.thickness) == ("box", 20)
