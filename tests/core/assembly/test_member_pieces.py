"""A member is a run of pieces, and each rule takes the one where its clause looks."""

from dataclasses import replace

import pytest
import shapely
from pytest import approx

import panelzone
from panelzone import check
from panelzone.loads import ForceTable
from panelzone.parametric import Beam, Bracket, Column, FlangeCut, SidePlates, build_joint
from panelzone.rules.book import find_rules
from panelzone.rules.runner import run_rules
from support.box_joint import box, box_joint, h_ring, joined, lofted
from support.sketch import (
    FACTORED,
    Sketch,
    axial,
    closed_hoop,
    crosstie,
    encased,
    every,
    h_shape,
    rectangle,
    ring,
    walls_of,
)

H500 = h_shape(500, 300, 16, 28)
KGF = 0.0980665
SHAFTS = ((0, 3050, "SN490B"), (4150, 8000, "SN490B"))


def of(sketch, name):
    return next(segment for segment in sketch.structure().segments if segment.member.name == name)


def panel_shear(sketch):
    return sketch.result("joint-shear").terms["Vns"] * 1e3


def test_the_panel_has_its_own_grade():
    sketch = box_joint(((0, 3050, "SM570"), (3050, 4150, "SN490C"), (4150, 8000, "SM570")))
    assert panel_shear(sketch) == approx(0.6 * 325 * 600 * 50)
    assert sketch.result("moment-share").terms["Fys_below"] == 325
    assert of(sketch, "C").splices == (3050,)


def test_a_splice_within_the_panel_leaves_the_weaker_side():
    assert panel_shear(box_joint(((0, 3800, "SN490B"), (3800, 8000, "SN400B")))) == approx(0.6 * 235 * 600 * 50)


def test_a_thick_panel_does_not_make_a_strong_column():
    sketch = box_joint((*SHAFTS, (3050, 4150, "SN490B", box(600, 40))))
    assert panel_shear(sketch) == approx(0.6 * 325 * 600 * 80)
    assert sketch.result("moment-share").terms["Z_below"] == approx((600**3 - 550**3) / 4)


def with_plates(sketch, bottom=3050, top=4150, upper=300, grades=("SN490C", "SN490C")):
    """Four 32 mm plates, 600 over their faces at the bottom and twice `upper` at the top."""
    for turned, grade in enumerate(grades):
        for side in (-1, 1):
            rings = []
            for z, half in ((bottom, 300), (top, upper)):
                reach = half - 32 * turned
                plan = [(-reach, side * half), (reach, side * half), (reach, side * (half - 32))]
                rings.append([(*point[:: 1 - 2 * turned], z) for point in (*plan, (-reach, side * (half - 32)))])
            sketch.solid(f"wall {turned}{side}", "plate", grade, lofted(*rings))
    return sketch


@pytest.mark.parametrize(("bottom", "top"), [(3050, 4150), (3300, 4000), (2800, 4500)])
def test_a_panel_of_four_plates(bottom, top):
    sketch = with_plates(box_joint(((0, bottom, "SN490B"), (top, 8000, "SN490B"))), bottom, top)
    assert sketch.result("joint-shear").status == "pass" and panel_shear(sketch) == approx(0.6 * 325 * 600 * 64)


@pytest.mark.parametrize(("grades", "fy"), [(("SN400B", "SN490B"), 235), (("SN490B", "SN400B"), 325)])
def test_the_panels_shear_takes_the_grade_of_the_walls_along_it(grades, fy):
    assert panel_shear(with_plates(box_joint(SHAFTS), grades=grades)) == approx(0.6 * fy * 600 * 64)


@pytest.mark.parametrize(("bottom", "top"), [(3300, 4000), (2800, 4500)])
def test_tapered_plates_at_a_size_step(bottom, top):
    sketch = box_joint(((0, bottom, "SN490B"), (top, 8000, "SN490B", box(500))))
    result = with_plates(sketch, bottom, top, upper=250).result("joint-shear")
    at_top = 600 - 100 * (4000 - bottom) / (top - bottom)
    assert result.status == "pass" and result.terms["Vns"] == approx(0.6 * 325 * at_top * 64 / 1e3, rel=2e-3)


def test_the_lightest_piece_need_not_be_the_weakest():
    forces = ForceTable.from_rows([{"member": "C", "case": "1.2D+1.0E", "P": 18e6, "M2": 0.0, "M3": 0.0}])

    def ratio(*pieces):
        sketch = encased()
        del sketch.solids[1]
        for number, (shape, top, bottom, grade) in enumerate(pieces):
            sketch.steel(shape, top, bottom, f"S{number}", grade)
        options = {"k2": 1.0, "k3": 1.0, "second_order": True, "axis2": "x"}
        return sketch.result("column-strength", {**FACTORED, "defaults": options}, forces=forces).value

    heavy = h_shape(500, 300, 16, 32)
    assert ratio((H500, 3000, 0, "SM570")) < ratio((heavy, 3000, 0, "SN400B"))
    assert ratio((H500, 2500, 0, "SM570"), (heavy, 3000, 2500, "SN400B")) == ratio((heavy, 3000, 0, "SN400B"))


def test_each_concrete_has_its_grade():
    def column(fill):
        sketch = box_joint(concrete=False).concrete(rectangle(900, 900).difference(rectangle(600, 600)), 8000)
        return sketch.concrete(rectangle(550, 550), 8000, name="fill", grade=fill)

    def strengths(fill):
        return {result.status for result in column(fill).check(select="concrete-strength").results}

    assert [strengths(fill) for fill in ("fc560", "fc630", "fc210")] == [{"pass"}, {"warn"}, {"fail"}]
    assert [column(fill).result("joint-shear").terms["fc"] / KGF for fill in ("fc560", "fc280")] == approx([350, 280])
    moments = [column(fill).result("strong-column", FACTORED, forces=axial(20000)) for fill in ("fc280", "fc560")]
    assert moments[0].terms["Mc_below"] < moments[1].terms["Mc_below"]


@pytest.mark.parametrize("bottom", [2000, 1200])
def test_steel_that_stops_within_the_storey_below(bottom):
    sketch = box_joint(((bottom, 8000, "SN490B"),))
    assert [(piece.kind, piece.span) for piece in of(sketch, "C").pieces] == [
        ("rc", (0, bottom)),
        ("encased-filled-tube", (bottom, 3300)),
    ]
    assert sketch.result("joint-shear").limit == box_joint().result("joint-shear").limit
    assert sketch.result("bearing-plate") is None


def test_a_joints_kind_goes_by_the_steel_that_is_in_it():
    def kind(bottom, top):
        return box_joint(((bottom, top, "SN490B"),)).structure().joint_directions[0].kind

    assert [kind(3200, 8000), kind(0, 2000), kind(4000, 8000)] == ["src", "rcs", "rcs"]


def test_each_piece_has_its_own_hoops():
    """Crossties run right across below the steel, where they clash with nothing."""
    sketch = Sketch().concrete(rectangle(800, 800)).steel(H500, 3000, 1500).uprights(ring(330, 100))
    sketch.ties(closed_hoop(350, 350), every(100)).ties(crosstie((-330, 100), (330, 100)), every(100, 63, 1400))
    assert [sketch.result(rule).status for rule in ("bar-flange-clash", "hoop-pitch")] == ["pass", "pass"]
    assert sketch.ties(crosstie((-330, 100), (330, 100)), [1563]).result("bar-flange-clash").status == "fail"


def test_a_gap_in_the_hoops_across_a_splice_is_seen():
    sketch = Sketch().concrete(rectangle(800, 800)).steel(H500, 1500).steel(H500, 3000, 1500, "S2", "SN400B")
    sketch.uprights(ring(330, 100)).ties(closed_hoop(350, 350), [*every(100, 50, 1350), *every(100, 1650)])
    assert sketch.result("hoop-pitch").value == approx(300)


def test_a_rule_may_ask_for_the_whole_member():
    structure = Sketch().concrete(rectangle(800, 800)).steel(H500, 3000, 1000).structure()

    def spans(each_piece):
        seen = []
        (rule,) = find_rules("column-size")
        rule = replace(rule, applies=bool, check=lambda segment, _: seen.append(segment.span), each_piece=each_piece)
        run_rules(structure, [rule], "tw-src-2011")
        return seen

    assert (spans(True), spans(False)) == ([(0, 1000), (1000, 3000)], [(0, 3000)])


def test_a_tapered_beam_is_judged_at_its_deep_end():
    sketch = Sketch().solid("G", "beam", "SN490B", lofted(h_ring(0, 4000, 1100), h_ring(6000, 4000, 600)))
    result = sketch.beam("R", 0, 6000, rectangle(1400, 600), top=4150, grade="fc350").result("width-thickness")
    assert (result.status, result.value) == ("fail", approx(1052 / 13, rel=3e-3))


def test_a_concrete_haunch_is_a_piece():
    def oblong(x, depth):
        return [(x, -200, 4000 - depth), (x, 200, 4000 - depth), (x, 200, 4000), (x, -200, 4000)]

    beam = of(Sketch().solid("G", "beam", "fc350", lofted(oblong(0, 1000), oblong(1500, 700), oblong(8000, 700))), "G")
    assert [beam.at(z).concrete_section.size[1] for z in (0, 4000, 8000)] == approx([1000, 700, 700], abs=0.2)


def beams(**details):
    scene = build_joint(column=Column(width=900, depth=900, steel="BOX600x600x25"), beam=Beam(**details), faces=("+x",))
    return [segment for segment in check(scene, select="column-size").structure.segments if segment.role == "beam"]


def test_a_flange_cut_is_a_piece_with_its_narrowest_section():
    (beam,) = beams(steel="H700x300x13x24", flange_cut=FlangeCut(start=300, length=450, depth=40))
    assert [beam.at(z).steel_section.size[0] for z in (0, 525, 2000)] == approx([300, 220, 300])
    assert beam.at(525).span == approx((300, 750))


def test_a_bracket_knows_its_splice_and_its_bay():
    stub, span = sorted(beams(steel="H700x300x13x24", bracket=Bracket(length=1200)), key=lambda beam: beam.clear)
    assert (stub.splices, span.splices) == ((1205,), (-5,))
    assert (stub.bays[0].start, span.bays[0].start, stub.bays[0].supported) == (150, 150 - 1210, (True, False))
    assert [fitting.role for fitting in stub.fittings] == ["splice"] * 8


def test_a_beam_over_three_columns_has_two_bays():
    sketch = Sketch().beam("G", -300, 12300, rectangle(700, 400), grade="fc350")
    for x in (0, 5000, 12000):
        sketch.concrete(rectangle(600, 600, x), 8000, name=f"C{x}")
    assert [bay[:3] for bay in of(sketch, "G").bays] == [(600, 5000, (True, True)), (5600, 12000, (True, True))]


def test_a_web_opening_is_listed_and_a_bolt_hole_is_not():
    def beam(height):
        holed = h_shape(700, 300, 13, 24).difference(rectangle(height, 100))
        lengths = [(h_shape(700, 300, 13, 24), *ends) for ends in ((0, 2000), (2500, 8000))]
        meshes = [walls_of(*length, "x") for length in (*lengths, *((half, 2000, 2500) for half in holed.geoms))]
        return of(Sketch().solid("G", "beam", "SN490B", joined(meshes)), "G")

    assert [opening[:4] for opening in beam(250).openings] == [(2000, 2500, -125, 125)]
    assert beam(24).openings == () and len(beam(24).pieces) == len(beam(250).pieces) == 1


def test_a_large_opening_in_a_columns_web_withholds_passes():
    holed = shapely.get_parts(H500.difference(rectangle(250, 100)))
    meshes = [walls_of(H500, 0, 1000), *(walls_of(half, 1000, 1300) for half in holed), walls_of(H500, 1300, 3000)]
    result = Sketch().concrete(rectangle(800, 800)).solid("S", "column", "SN490B", joined(meshes)).result("steel-ratio")
    assert result.status == "unchecked" and "opening" in result.message


def test_a_narrow_side_plate_is_as_thick_as_it_is_drawn():
    beam = Beam(steel="H600x250x14x25", side_plates=SidePlates(width=50, length=400, taper=0))
    structure = panelzone.check(build_joint(column=Column(steel="BOX600x600x32"), beam=beam)).structure
    assert {one.thickness for each in structure.segments for one in each.fittings if one.section} == {25}
