"""A column that is 900 wide at its foot and 600 at its head, 3000 up."""

import numpy as np
import pytest
from pytest import approx

from panelzone.geometry.meshes import Mesh
from support.sketch import Sketch, block


def tapered(both_ways=False, flush=False):
    box = block((-450, -450, 0), (450, 450, 3000))
    points = box.vertices.copy()
    head = points[:, 2] > 0
    points[head, : 1 + both_ways] *= 2 / 3
    points[head, 0] += 150 * flush
    return Sketch().solid("C", "column", "fc350", Mesh(points, box.faces))


@pytest.mark.parametrize("shape", [{}, {"both_ways": True}, {"flush": True}], ids=["one way", "both ways", "flush"])
def test_the_axis_stays_plumb_and_the_section_is_the_least(shape):
    (column,) = tapered(**shape).structure().segments
    assert abs(column.frame.axes) == approx(np.eye(3))
    assert column.outer_section.size == approx((600, 600 if "both_ways" in shape else 900), abs=0.05)
    assert column.outer_at(1000).size[0] == approx(800, abs=0.05)
