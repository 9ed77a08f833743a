"""Missing concrete and foreign solids leave unchecked the rules that they could change, and only those."""

import random

import numpy as np
import pytest
import shapely

from support.sketch import (
    D25,
    Sketch,
    block,
    circle,
    closed_hoop,
    encased,
    every,
    h_shape,
    rectangle,
    ring,
    shifted,
    walls_of,
)

H500, SQUARE = h_shape(500, 300, 16, 28), rectangle(800, 800)
OF_CONCRETE = {"bar-cover", "steel-cover", "steel-ratio"}
PIPE = circle(100).difference(circle(90))


def column(*slices, steel=H500):
    """A storey of 3300 under a beam of 700, and another above. Each slice is a shape and its two heights."""
    meshes, reached = [], 0
    for shape, bottom, top in (*slices, (None, 8000, 8000)):
        meshes += [walls_of(SQUARE, reached, bottom)] if bottom > reached else []
        meshes += [walls_of(part, bottom, top) for part in shapely.get_parts(shape)]
        reached = top
    sketch = Sketch().solid("C", "column", "fc350", fused(meshes)).steel(steel, 8000).beam("B", 250, 5000)
    sketch.plate((9000, 0, 0), (9300, 300, 20))  # a model with no plate at all is not asked for any
    return sketch.uprights(ring(330, 250), D25, 0, 8000).ties(closed_hoop(350, 350), every(100, 50, 7950))


def fused(meshes):
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
    faces = np.vstack([mesh.faces + start for mesh, start in zip(meshes, starts)])
    return type(meshes[0])(np.vstack([mesh.vertices for mesh in meshes]), faces)


def results(sketch):
    return {(result.rule, result.subject, result.level): result for result in sketch.check().results}


@pytest.fixture(scope="module")
def changed():
    plain = results(column())

    def compare(sketch):
        found = results(sketch)
        different = {key: one for key, one in found.items() if key not in plain or one.status != plain[key].status}
        assert plain.keys() <= found.keys() and {one.status for one in different.values()} <= {"unchecked"}
        return {key[0]: one for key, one in different.items()}

    return compare


CUTS = {
    "corner notch": rectangle(100, 100, 350, 350),
    "recess": rectangle(30, 200, -385),
    "whole side": rectangle(30, 800, -385),
    "level duct": rectangle(800, 80, 0, 200),
    "upright duct": shapely.affinity.translate(circle(100), 0, 230),
}


@pytest.mark.parametrize("cut", CUTS)
def test_missing_concrete_in_the_clear_height(changed, cut):
    found = changed(column((SQUARE.difference(CUTS[cut]), 500, 620)))
    assert found.keys() >= OF_CONCRETE and not found.keys() & {"hoop-pitch", "width-thickness", "joint-shear"}
    assert ("column-size" in found) == (cut == "whole side")
    (mark,) = found["bar-cover"].finding.marks
    x0, y0, x1, y1 = CUTS[cut].bounds
    assert [*mark.points[0], *mark.points[1]] == pytest.approx([x0, y0, 500, x1, y1, 620], abs=2)
    assert found["bar-cover"].view.at == 560


@pytest.mark.parametrize("cut", CUTS)
def test_missing_concrete_in_the_joint(changed, cut):
    found = changed(column((SQUARE.difference(CUTS[cut]), 3500, 3620)))
    assert found.keys() >= {"joint-shear", "bar-cover"} and "steel-ratio" not in found
    assert found["joint-shear"].finding.marks[0].points[0][2] == 200


def test_a_duct_up_the_whole_column(changed):
    assert changed(column((SQUARE.difference(CUTS["upright duct"]), 0, 8000))).keys() >= {*OF_CONCRETE, "joint-shear"}


def test_a_failure_stands_where_less_concrete_can_only_make_it_worse():
    sketch = encased(size=760).solid("P", "duct", "", shifted(walls_of(PIPE, 0, 3000), 0, 230, 0))
    assert (sketch.result("bar-cover").status, sketch.result("steel-ratio").status) == ("fail", "unchecked")


@pytest.mark.parametrize(
    "shape",
    [SQUARE.buffer(-25, join_style="mitre").buffer(25, join_style="bevel"), SQUARE.difference(H500)],
    ids=["chamfers", "cut round the steel"],
)
@pytest.mark.parametrize("heights", [(0, 8000), (300, 3000)])
def test_chamfers_and_the_void_that_the_steel_fills_change_nothing(changed, shape, heights):
    assert changed(column((shape, *heights))) == {}


def test_what_a_wall_cuts_from_the_column_is_still_concrete(changed):
    sketch = column((SQUARE.difference(rectangle(200, 200, -300)), 0, 1000))
    assert changed(sketch.solid("W", "wall", "fc350", block((-3000, -100, 0), (-200, 100, 1000)))) == {}


@pytest.mark.parametrize(
    ("category", "material", "shape"),
    [("duct", "", circle(100)), ("proxy", "PVC", PIPE), ("proxy", "", circle(150)), ("member", "SS400", PIPE)],
)
@pytest.mark.parametrize(("z", "rule"), [(1500, "bar-cover"), (3650, "joint-shear"), (3650, "bar-cover")])
def test_a_pipe_cast_in(changed, category, material, shape, z, rule):
    pipe = shifted(walls_of(shape, -450, 450, "y"), -150, 0, z)
    result = changed(column().solid("P", category, material, pipe))[rule]
    assert "P" in result.elements and result.finding.marks


def test_a_wide_sleeve_through_a_column_is_no_beam(changed):
    sleeve = shifted(walls_of(circle(220).difference(circle(208)), -400, 400, "y"), -100, 0, 1500)
    assert changed(column().solid("P", "member", "SS400", sleeve)).keys() >= OF_CONCRETE


@pytest.mark.parametrize(
    ("category", "material", "low", "high"),
    [
        ("accessory", "SS400", (250, -10, 1500), (350, 10, 1520)),
        ("proxy", "", (250, -10, 1500), (350, 10, 1520)),
        ("plate", "SN490B", (-222, 8, 1500), (222, 150, 1516)),
        ("plate", "SN490B", (250, -140, 1300), (270, 140, 1700)),
        ("wall", "Brick", (-3000, -100, 0), (3000, 100, 3000)),
        ("proxy", "Plaster", (390, -400, 0), (420, 400, 3000)),
        ("proxy", "Timber", (400, -400, 0), (900, 400, 900)),
    ],
    ids=["stud", "nameless stud", "stiffener", "splice plate with room", "wall", "finish", "furniture beside"],
)
def test_solids_that_do_not_matter(changed, category, material, low, high):
    assert changed(column().solid("X", category, material, block(low, high))) == {}


def test_steel_drawn_twice_is_no_stranger(changed):
    assert changed(column().steel(H500, 8000, name="again")) == {}


def test_a_lug_near_the_face_and_a_plate_up_the_storey(changed):
    lug = changed(column().plate((250, -8, 1400), (390, 8, 1700)))
    assert "steel-cover" in lug and not lug.keys() & {"bar-cover", "width-thickness", "joint-shear"}
    assert "width-thickness" in changed(column().plate((-100, 220, 200), (100, 232, 3000)))


def test_a_random_block_cut_from_the_column_or_set_in_it_never_leaves_all_as_it_was(changed):
    generator = random.Random(3)
    for _ in range(6):
        x, y = generator.uniform(-380, 300), generator.choice([-1, 1]) * generator.uniform(200, 340)
        z, size = generator.uniform(100, 3700), generator.uniform(70, 120)
        assert changed(column((SQUARE.difference(rectangle(size, size, x, y)), z, z + size)))
        assert changed(column().solid("X", "proxy", "Foam", block((x, y, z), (x + size, y + size, z + size))))
