"""Where a beam's bars and its steel end. The columns' far faces are at −800 and 7800."""

import numpy as np
import pytest
from manifold3d import Manifold

from panelzone.geometry.meshes import Mesh
from panelzone.model.editions import DRAFT
from panelzone.rules.book import find_rules
from panelzone.rules.declaration import Context
from support.beam_sketch import BeamSketch, rc_beam
from support.sketch import D25, block, h_shape, outcome, rectangle


def with_top_bar(end):
    return rc_beam().run([(0, 330)], start=3000, end=end)


def test_a_straight_end_at_the_far_face_of_the_last_column():
    assert outcome(with_top_bar(7780).result("bar-cover")) == ("fail", 20, 40)
    assert outcome(with_top_bar(7830).result("bar-cover")) == ("fail", -30, 40)
    assert with_top_bar(7760).result("bar-cover").status == "pass"
    assert "starters" in with_top_bar(8800).result("bar-cover").message


@pytest.mark.parametrize(("cover", "status"), [(40, "pass"), (25, "fail")])
def test_a_hook_is_measured_to_its_outside(cover, status):
    sketch, z = rc_beam(), -800 + cover + D25 / 2
    sketch.bar([sketch.at(*point) for point in ((z, 0, 0), (z, 0, 330), (2500, 0, 330))], D25)
    result = sketch.result("bar-cover")
    assert result.status == status and (status == "pass" or result.value == pytest.approx(cover, abs=0.01))


def test_concrete_that_carries_on_is_cover():
    next_span = with_top_bar(7780).beam("next", 7800, 12000, rectangle(800, 500), grade="fc350")
    assert next_span.result("bar-cover").status == "pass"
    balcony = with_top_bar(7780).solid("F", "slab", "fc350", block((7800, -2000, 3850), (9000, 2000, 4000)))
    assert balcony.result("bar-cover").status == "pass"
    assert outcome(balcony.run([(0, -330)], start=3000, end=7785).result("bar-cover")) == ("fail", 15, 40)


def test_a_wall_at_the_end_is_cover_only_where_it_is():
    def result(end, low, high, material="fc280"):
        return with_top_bar(end).solid("W", "wall", material, block(low, high)).result("bar-cover")

    across, in_line = ((7800, -2000, 0), (7950, 2000, 4000)), ((7800, -100, 0), (11_000, 100, 4000))
    assert [result(7780, *across).status, result(7780, *across, "").status, result(9000, *in_line).status] == [
        "pass"
    ] * 3
    assert outcome(result(7930, *across)) == ("fail", 20, 40)
    assert outcome(result(7780, *across, "Brick")) == ("fail", 20, 40)
    assert outcome(result(7780, (7800, -2000, 0), (7950, 2000, 3600))) == ("fail", 20, 40)
    beside = rc_beam().run([(180, 250)], start=3000, end=7785).solid("W", "wall", "fc280", block(*in_line))
    assert outcome(beside.result("bar-cover")) == ("fail", 15, 40)


def test_a_wall_that_turns_a_corner_is_no_thicker_for_that():
    corner = Manifold.cube((150, 4000, 4000)) + Manifold.cube((3000, 150, 4000))
    made = corner.translate((7800, -2000, 0)).to_mesh64()
    wall = Mesh(np.array(made.vert_properties), np.array(made.tri_verts, dtype=int))
    result = with_top_bar(7930).solid("W", "wall", "fc280", wall).result("bar-cover")
    assert (result.status, result.value) == ("fail", pytest.approx(20, abs=0.2))


@pytest.mark.parametrize(("end", "status"), [(1960, "pass"), (1990, "fail")])
def test_the_tip_of_a_cantilever(end, status):
    sketch = BeamSketch(span=2000, columns=(0,)).corners(end=end).stirrups(range(50, 1951, 100))
    assert sketch.result("bar-cover").status == status


@pytest.mark.parametrize(("stub", "warns"), [(800, True), (1390, True), (1400, False)])
def test_a_steel_stub_should_reach_the_point_of_inflection(stub, warns):
    beam = rc_beam().beam("S", -400, stub, h_shape(500, 200, 10, 16), top=3850).segment()
    finding = find_rules("steel-transition")[0].check(beam, Context(DRAFT))
    assert (f"Carry the steel {1400 - stub} mm further" in finding.fix) == warns
    assert finding.status != "pass"  # it has no forces
