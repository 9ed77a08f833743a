"""A column that is 900 wide at its foot and 600 at its head, 3000 up."""

import numpy as np
import pytest
from pytest import approx

from panelzone.geometry.meshes import Mesh
from support.sketch import D13, D25, SIGNS, Sketch, block, closed_hoop, every, ring


def tapered(both_ways=False, flush=False):
    box = block((-450, -450, 0), (450, 450, 3000))
    points = box.vertices.copy()
    head = points[:, 2] > 0
    points[head, : 1 + both_ways] *= 2 / 3
    points[head, 0] += 150 * flush
    return Sketch().solid("C", "column", "fc350", Mesh(points, box.faces))


def following(inset=50, odd=None):
    """With hoops this far inside the faces, but for one that is 20 further out."""
    sketch = tapered()
    for z in every(100):
        sketch.ties(closed_hoop(450 - z / 20 - inset + 20 * (z == odd), 400), [z])
    for x, y in SIGNS:
        sketch.bar([(380 * x, 380 * y, 0), (230 * x, 380 * y, 3000)], D25)
    return sketch


@pytest.mark.parametrize("shape", [{}, {"both_ways": True}, {"flush": True}], ids=["one way", "both ways", "flush"])
def test_the_axis_stays_plumb_and_the_section_is_the_least(shape):
    (column,) = tapered(**shape).structure().segments
    assert abs(column.frame.axes) == approx(np.eye(3))
    assert column.outer_section.size == approx((600, 600 if "both_ways" in shape else 900), abs=0.05)
    assert column.outer_at(1000).size[0] == approx(800, abs=0.05)


def test_a_cage_that_follows_the_taper_has_its_cover_at_every_height():
    assert following().result("bar-cover").value == approx(50 - D13 / 2, abs=0.05)
    (column,) = following().structure().segments
    assert [max(bar.x for bar in column.cage.bars_at(z)) for z in (200, 2800)] == approx([370, 240], abs=5)


@pytest.mark.parametrize("z", [150, 2850])
def test_one_wide_hoop_is_judged_against_the_concrete_at_its_own_height(z):
    result = following(odd=z).result("bar-cover")
    assert (result.status, result.value, result.view.at) == ("fail", approx(30 - D13 / 2, abs=0.05), z)


def test_a_plumb_cage_has_least_cover_at_the_head_and_least_confinement_at_the_foot():
    sketch = tapered().uprights(ring(250, 80)).ties(closed_hoop(270, 400), every(100))
    assert sketch.result("bar-cover").value == approx(450 - 2950 / 20 - 270 - D13 / 2, abs=0.05)
    assert sketch.result("hoop-confinement").terms["Ag"] == approx(890 * 900, rel=1e-4)
    assert sketch.result("bar-ratio").terms["Ag"] == approx(885 * 900, rel=1e-4)
