"""A beam is taken where it meets the column, with what is welded on."""

import math

import pytest
from pytest import approx

from panelzone import check
from panelzone.geometry.meshes import Mesh
from panelzone.parametric import Beam, Bracket, Column, CoverPlates, FlangeCut, Haunch, SidePlates, build_joint
from support.box_joint import H700, MNS, Z, both_ends, box_joint, h_ring, joined, lofted, shear_demand
from support.sketch import D25, block, h_shape, rectangle, ring, walls_of

WINGS = 4 * 100 * 24 * 338  # the plastic modulus that they add


def winged(grade="SN490B", start=300, **joint):
    sketch = box_joint(**joint)
    for y in (150, -250):
        for z in (3300, 3976):
            both_ends(sketch, (start, y, z), (1150, y + 100, z + 24), grade)
    return sketch


def test_side_plates_raise_the_demand():
    assert box_joint().result("joint-shear").value == approx(shear_demand(MNS, 676)) == approx(4993, abs=0.5)
    result = winged().result("joint-shear")
    assert (result.status, result.value) == ("fail", approx(shear_demand(325 * (Z + WINGS), 676)))


def test_each_plate_counts_at_its_own_grade():
    assert winged("SN400B").result("joint-shear").value == approx(shear_demand(MNS + 235 * WINGS, 676))


def test_plates_from_the_concretes_face_count_and_those_further_out_do_not():
    assert winged(start=450).result("joint-shear").status == "fail"
    assert winged(start=600).result("joint-shear").value == approx(shear_demand(MNS, 676))


def test_a_plate_of_unknown_grade_withholds_a_pass():
    result = winged(grade="").result("joint-shear")
    assert result.status == "unchecked" and "adds to its moment" in result.message and result.finding.marks


def clashes(sketch):
    return next(result.value for result in sketch.check(select="bar-flange-clash").results if result.joint)


def test_a_column_bar_through_a_side_plate_is_a_clash():
    bars = [*ring(380), (380, 200), (380, -267)]
    assert (clashes(box_joint(bars=bars)), clashes(winged(bars=bars))) == (0, 1)


def test_cover_plates_count_in_every_rule_on_the_beams_moment():
    sketch = box_joint()
    for z in (3280, 4000):
        both_ends(sketch, (300, -130, z), (900, 130, z + 20))
    mns = MNS + 325 * 260 * 20 * 720
    assert sketch.result("joint-shear").value == approx(shear_demand(mns, 740 - 44))
    assert sketch.result("moment-share").terms["Mns_B"] == approx(2 * mns / 1e6)
    assert sketch.result("continuity-plates").status == "pass"


def test_splice_plates_and_their_fillers_near_the_face_add_nothing():
    sketch = box_joint(beams=False).beam("stub", 300, 820).beam("G", 830, 8000)
    sketch.plate((470, -150, 4006), (1180, 150, 4025)).plate((470, -150, 4000), (820, 150, 4006))
    result = sketch.plate((470, -150, 3281), (1180, 150, 3300)).result("joint-shear")
    assert (result.status, result.value) == ("pass", approx(shear_demand(MNS, 676, beams=1)))


def test_an_outer_diaphragm_is_no_side_plate_even_if_the_beam_is_drawn_through_it():
    sketch = box_joint(diaphragms=(), bars=ring(420))
    for z in (3300, 3976):
        sketch.plate((-440, -400, z), (440, 400, z + 24))
    result = sketch.result("joint-shear")
    assert (result.status, result.value) == ("pass", approx(shear_demand(MNS, 676)))


def haunch(as_one_tee):
    """300 deep at the column's steel, and 1100 long."""
    sketch = box_joint(beams=False).beam("G", 300, 8000)
    if as_one_tee:

        def tee(x, bottom):
            half = [(6.5, 3300), (6.5, bottom + 24), (150, bottom + 24), (150, bottom)]
            return [(x, y, z) for y, z in half + [(-y, z) for y, z in reversed(half)]]

        return sketch.solid("tee", "member", "SN490B", lofted(tee(300, 3000), tee(1400, 3270)))

    def oblong(x, y, bottom, top):
        return [(x, -y, bottom), (x, y, bottom), (x, y, top), (x, -y, top)]

    sketch.solid("web", "plate", "SN490B", lofted(oblong(300, 6.5, 3024, 3300), oblong(1400, 6.5, 3294, 3300)))
    return sketch.solid(
        "flange", "plate", "SN490B", lofted(oblong(300, 150, 3000, 3024), oblong(1400, 150, 3270, 3294))
    )


@pytest.mark.parametrize("as_one_tee", [False, True])
def test_a_welded_haunch_deepens_the_joint_and_needs_a_diaphragm(as_one_tee):
    sketch = haunch(as_one_tee)
    result = sketch.result("continuity-plates")
    (mark,) = result.finding.marks
    assert (result.status, result.frame.to_world(mark.points)[:, 2].mean()) == ("fail", approx(3012, abs=0.5))
    assert result.joint.depth == approx(1000, abs=0.5)
    # An H1000 with a third flange 300 up. The neutral axis lies within that.
    axis = 300 + (7200 + 13 * 652 + 7200 - 7200 - 13 * 276) / 2 / 300
    strips = [(300, 0, 24), (13, 24, 300), (300, 300, axis), (300, axis, 324), (13, 324, 976), (300, 976, 1000)]
    z = sum(width * (high - low) * abs((low + high) / 2 - axis) for width, low, high in strips)
    assert sketch.result("joint-shear").value == approx(shear_demand(325 * z, 976, beams=1), rel=2e-3)
    assert sketch.plate((-275, -275, 3000), (275, 275, 3024)).result("continuity-plates").status == "pass"


def test_a_haunch_in_one_piece_has_its_flanges_where_they_meet_the_steel():
    beam = lofted(h_ring(300, 4000, 1000), h_ring(1500, 4000, 700), h_ring(8000, 4000, 700))
    sketch = box_joint(beams=False, diaphragms=(3000, 3976)).solid("G", "beam", "SN490B", beam)
    assert sketch.result("continuity-plates").status == "pass"
    mns = 325 * (300 * 24 * 976 + 13 * 952**2 / 4)
    assert sketch.result("joint-shear").value == approx(shear_demand(mns, 976, beams=1), rel=1e-3)


@pytest.mark.parametrize("slope", [0.25, -0.25])
def test_a_sloping_beam_has_its_flanges_where_they_meet_the_steel(slope):
    stretch = math.hypot(1, slope)
    rings = (h_ring(x, 4000 + slope * (x - 300), 700 * stretch, flange=24 * stretch) for x in (300, 6000))
    sketch = box_joint(beams=False, diaphragms=(4000 - 700 * stretch, 3976)).solid(
        "G", "beam", "SN490B", lofted(*rings)
    )
    assert sketch.result("continuity-plates").status == "pass"
    result = sketch.result("joint-shear")
    assert (result.terms["Mns1"], result.terms["db1"]) == approx((MNS / 1e6, 676 * stretch + 24), rel=1e-3)


@pytest.mark.parametrize(("along", "roll"), [("x", 30), ("x", -30), ("y", 30)])
def test_a_rolled_beam_is_read_as_it_lies(along, roll):
    """Its flanges' middles are 169 to the side of its axis, and reach 130 further. The bars are 215 to the side."""
    cos, sin = math.cos(math.radians(roll)), math.sin(math.radians(roll))
    mesh = walls_of(H700, 300, 8000, "x")
    vertices = mesh.vertices @ [[1, 0, 0], [0, cos, sin], [0, -sin, cos]] + (0, 0, 3650)
    order = [0, 1, 2] if along == "x" else [1, 0, 2]
    sketch = box_joint(beams=False, bars=ring(400)).solid("G", "beam", "SN490B", Mesh(vertices[:, order], mesh.faces))
    for side in (-215, 215):
        # One from above and one from below, which each stop at mid-depth. The top flange leans against the roll.
        for end in (0, 8000) if side * roll < 0 else (8000,):
            sketch.bar([[(380, side, z)[n] for n in order] for z in (end, 3650)], D25)
    assert clashes(sketch) == 1
    assert 0.8 * MNS < sketch.result("joint-shear").terms["Mns1"] * 1e6 < MNS
    assert sketch.result("continuity-plates").status != "pass"


@pytest.mark.parametrize("end", [800, 1100, 1500])
def test_a_bracket_of_three_plates(end):
    sketch = box_joint(beams=False).beam("G", end + 10, 8000).plate((300, -8, 3332), (end, 8, 3968))
    for z in (3300, 3968):
        sketch.plate((300, -175, z), (end, 175, z + 32))
    assert sketch.result("joint-shear").terms["Mns1"] == approx(325 * (350 * 32 * 668 + 16 * 636**2 / 4) / 1e6)


def test_a_hybrid_girder_has_each_plate_at_its_own_grade():
    sketch = box_joint(beams=False).solid("web", "plate", "SN400B", block((300, -6.5, 3324), (8000, 6.5, 3976)))
    for z in (3300, 3976):
        sketch.plate((300, -150, z), (8000, 150, z + 24))
    assert sketch.result("joint-shear").terms["Mns1"] == approx((325 * 7200 * 676 + 235 * 13 * 652**2 / 4) / 1e6)


@pytest.mark.parametrize("as_one_mesh", [False, True])
def test_a_rib_counts_even_if_it_is_one_with_a_girder_of_plates(as_one_mesh):
    plates = [
        block((300, -6.5, 3324), (8000, 6.5, 3976)),
        *(block((300, -150, z), (8000, 150, z + 24)) for z in (3300, 3976)),
    ]
    plates += [block((300, -10, z), (3000, 10, z + 150)) for z in (3150, 4000)]
    sketch = box_joint(beams=False).solid("G", "beam", "SN490B", *([joined(plates)] if as_one_mesh else plates))
    assert sketch.result("joint-shear").value == approx(shear_demand(MNS + 325 * 3000 * 850, 676, beams=1))


@pytest.mark.parametrize(
    ("detail", "added"),
    [
        ({"flange_cut": FlangeCut()}, 0),
        ({"bracket": Bracket()}, 0),
        ({"bracket": Bracket(steel="H700x350x13x24")}, 50 * 24 * 676),
        ({"side_plates": SidePlates(taper=300)}, WINGS),
        ({"bracket": Bracket(length=1000), "side_plates": SidePlates(length=600)}, WINGS),
        ({"cover_plates": CoverPlates()}, 260 * 16 * 716),
    ],
)
@pytest.mark.parametrize("steel", ["BOX600x600x25", None])
def test_parametric_details(detail, added, steel):
    scene = build_joint(column=Column(width=900, depth=900, steel=steel), beam=Beam(steel="H700x300x13x24", **detail))
    (result,) = check(scene, select="joint-shear").results
    assert result.status != "unchecked" and result.terms["Mns1"] == approx(325 * (Z + added) / 1e6, rel=1e-4)


def test_a_parametric_haunch_is_sound():
    column = Column(width=900, depth=900, steel="BOX600x600x25")
    report = check(build_joint(column=column, beam=Beam(steel="H700x300x13x24", haunch=Haunch())), ignore="strength")
    plain = check(build_joint(column=column, beam=Beam(steel="H700x300x13x24")), ignore="strength")
    assert [(r.rule, r.status) for r in report.results] == [(r.rule, r.status) for r in plain.results]


def test_an_rcs_panel_has_the_grade_of_the_piece_inside_the_column():
    def web_shear(grade):
        sketch = box_joint(steel=(), beams=False, diaphragms=()).beam("panel", -440, 440, grade=grade)
        return sketch.beam("G+", 440, 8000).beam("G-", -8000, -440).result("joint-shear").terms["Vns"]

    assert (web_shear("SN490B"), web_shear("SN400B")) == approx((0.6 * 325 * 13 * 0.9, 0.6 * 235 * 13 * 0.9))


def test_a_bracket_in_an_src_beam_is_judged_as_well_as_its_span():
    sketch = box_joint(beams=False).beam("stub", 300, 1450, h_shape(700, 350, 13, 12), grade="SS400")
    sketch.beam("G", 1460, 8000).beam("R", 450, 8000, rectangle(1000, 800), top=4150, grade="fc350")
    report = sketch.check(select=("steel-strength", "width-thickness"))
    grade, slender = (result for result in report.results if result.member.name == "R")
    assert grade.status == slender.status == "fail" and slender.value == approx(175 / 12)
    assert "from 0 to 1010 mm" in slender.message and slender.view.at < 1010


def test_a_side_plate_of_a_barred_grade_fails_an_src_beam():
    sketch = winged("SS400").beam("R", 450, 8000, rectangle(1000, 800), top=4150, grade="fc350")
    assert [r.status for r in sketch.check(select="steel-strength").results if r.member.name == "R"] == ["fail"]
