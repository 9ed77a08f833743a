"""Plates, holes and bars in a composite joint. Each is drawn point by point, so the values follow from coordinates."""

from itertools import product

import pytest
import shapely

from panelzone import check
from panelzone.model.editions import EDITIONS
from panelzone.parametric import Beam, Column, JointDetails, build_joint
from support.box_joint import both_ends, box, box_joint, slab_of
from support.sketch import (
    D16,
    D25,
    D32,
    D36,
    Sketch,
    closed_hoop,
    encased,
    every,
    h_shape,
    outcome,
    rectangle,
    ring,
    walls_of,
)

FLANGE = 300 * 24 * 325 / 1e3  # kN


def disc(diameter):
    return shapely.Point(0, 0).buffer(diameter / 2, quad_segs=8)


def with_diaphragms(sketch, plan, thickness=24, grade="SN490B"):
    for z in (3312, 3988):
        sketch.solid(f"D{z}", "plate", grade, slab_of(plan, z - thickness / 2, z + thickness / 2))
    return sketch


def diaphragm(thickness, hole, grade="SN490B", sketch=None):
    plan = rectangle(550, 550).difference(disc(hole))
    return with_diaphragms(sketch or box_joint(diaphragms=()), plan, thickness, grade).result("diaphragm-strength")


def test_a_diaphragm_passes_the_flange_force_net_of_its_hole():
    assert outcome(diaphragm(25, 250)) == ("pass", FLANGE, 300 * 25 * 0.325)
    assert outcome(diaphragm(24, 250)) == ("pass", FLANGE, FLANGE)
    thin = diaphragm(9, 500)
    assert outcome(thin) == ("warn", FLANGE, 50 * 9 * 0.325)
    assert "thinner than the 24 mm flange" in thin.message
    assert diaphragm(diaphragm(16, 250).finding.fix_values["thickness"], 250).status == "pass"
    assert diaphragm(25, 250, grade="").status == "unchecked"
    assert box_joint(diaphragms=()).result("diaphragm-strength") is None


def test_side_plates_add_to_the_force_on_a_diaphragm():
    sketch = box_joint(diaphragms=())
    for z in (3300, 3976):
        both_ends(both_ends(sketch, (300, 150, z), (900, 250, z + 24)), (300, -250, z), (900, -150, z + 24))
    assert outcome(diaphragm(25, 250, sketch=sketch)) == ("warn", FLANGE * 5 / 3, 300 * 25 * 0.325)


def test_the_web_of_an_h_helps_its_continuity_plates():
    sketch = box_joint(steel=[(0, 8000, "SN490B", h_shape(600, 300, 16, 28))], diaphragms=())
    for z in (3306, 3982):
        sketch.plate((-272, 8, z), (272, 150, z + 12)).plate((-272, -150, z), (272, -8, z + 12))
    assert outcome(sketch.result("diaphragm-strength")) == ("warn", FLANGE, (284 * 12 + 16 * (5 * 28 + 24)) * 0.325)


def test_the_builder_leaves_a_diaphragm_as_wide_as_the_flange():
    def status(**details):
        scene = build_joint(column=Column(steel="BOX500x500x22"), beam=Beam(), details=JointDetails(**details))
        return {result.status for result in check(scene, select="diaphragm-strength").results}

    assert (status(), status(pour_hole=300), status(pour_hole=300, continuity_thickness=55)) == (
        {"pass"},
        {"warn"},
        {"pass"},
    )


@pytest.mark.parametrize(("reach", "hole", "count"), [(350, 0, 0), (400, 0, 12), (400, 45, 12)])
def test_column_bars_through_an_outer_diaphragm_clash(reach, hole, count):
    plan = rectangle(2 * reach + 30 * (reach > 350), 2 * reach + 30 * (reach > 350)).difference(rectangle(600, 600))
    for x, y in ring(380, 290) if hole else ():
        plan = plan.difference(shapely.Point(x, y).buffer(hole / 2, quad_segs=2))
    result = with_diaphragms(box_joint(diaphragms=()), plan).check(select="bar-flange-clash").results[-1]
    assert (result.direction, result.value) == ("x", count)


def test_a_core_bar_may_pass_through_the_pour_hole_only():
    def clashes(x):
        sketch = with_diaphragms(box_joint(diaphragms=()), rectangle(550, 550).difference(disc(250)))
        return sketch.uprights([(x, 0)], D25, 0, 8000).check(select="bar-flange-clash").results[-1].value

    assert (clashes(50), clashes(200)) == (0, 1)


def hooped(heights, grade="SN490B", diameter=D16):
    sketch = box_joint(beams=False).beam("G+", 300, 8000, grade=grade)
    return sketch.ties(closed_hoop(405, 405), [*every(100, 50, 3250), *heights], diameter)


def test_hoop_holes_in_a_beams_web():
    hole = D16 + 12
    assert outcome(hooped(every(100, 3400, 3900)).result("web-holes")) == ("pass", 1 - 6 * hole / 700, 0.66)
    crowded = hooped(every(60, 3380, 3920)).result("web-holes")
    assert outcome(crowded) == ("warn", 1 - 10 * hole / 700, 0.66)
    assert crowded.finding.fix_values == {"holes": 8}
    assert hooped(every(70, 3400, 3890)).result("web-holes").status == "pass"
    assert hooped([3600], grade="").result("web-holes").status == "unchecked"
    assert hooped([]).result("web-holes") is None


@pytest.mark.parametrize(("clear", "status"), [(15, "pass"), (13, "warn")])
def test_a_hole_keeps_clear_of_the_flanges_weld(clear, status):
    assert hooped([3324 + clear + D16 / 2]).result("web-holes").status == status


def through_web(places, diameter=D36):
    """Bars along y, through the web of a 600 × 150 × 30 × 10 column."""
    sketch = box_joint(steel=[(0, 8000, "SN490B", h_shape(600, 150, 30, 10))], diaphragms=())
    for start, end in ((450, 8000), (-8000, -450)):
        sketch.beam(f"B{start}", start, end, rectangle(500, 600), 3900, along="y", grade="fc350")
    for x, z in product(places, (3470, 3830)):
        sketch.bar([(x, -7900, z), (x, 7900, z)], diameter)
    return sketch.result("web-holes")


def test_holes_in_a_columns_web():
    z, hole = 150 * 10 * 590 + 30 * 580**2 / 4, D36 + 12
    assert outcome(through_web([-200, 200])) == ("pass", 1 - 30 * hole * 400 / z, 1.1 * 0.66)
    assert outcome(through_web([-240, -180, 180, 240])) == ("fail", 1 - 30 * hole * 840 / z, 1.1 * 0.66)
    assert outcome(through_web([100, 140])) == ("warn", 40, hole)


def test_ties_through_a_columns_web_in_its_clear_height():
    def tied(places):
        sketch = encased(steel=h_shape(600, 150, 30, 10), size=900)
        for x in places:
            sketch.ties([(x, -340), (x, 340)], every(100, 63, 2970), D16)
        return sketch.result("web-holes")

    z, hole = 150 * 10 * 590 + 30 * 580**2 / 4, D16 + 12
    assert outcome(tied([-200, 200])) == ("pass", 1 - 30 * hole * 400 / z, 1.1 * 0.66)
    assert outcome(tied([-260, -200, -140, 140, 200, 260])) == ("fail", 1 - 30 * hole * 1200 / z, 1.1 * 0.66)
    assert tied([]) is None


def src_beams(offset=345.0, diameter=D25, crossing=None, size=900):
    """Beams 800 wide from 3150 to 4150, with a bar at ± `offset` in each corner. Column bars are at ±380 and ±290."""
    sketch = box_joint()
    for along, inset in (("x", 0), ("y", crossing))[: 1 + (crossing is not None)]:
        for start, end in ((450, 8000), (-8000, -450)):
            sketch.beam(f"B{along}{start}", start, end, rectangle(1000, 800), 4150, along=along, grade="fc350")
        for side in (-offset, offset):
            for z in (3215 + inset, 4085 - inset):
                sketch.bar([(t, side, z) if along == "x" else (side, t, z) for t in (-7900, 7900)], diameter)
    return sketch


def at_joint(sketch, rule, **options):
    return next(result for result in sketch.check(select=rule, **options).results if result.joint)


@pytest.mark.parametrize("code", EDITIONS)
def test_beam_bars_collide_with_column_bars_but_may_touch_them(code):
    touching = 380 - (D25 + D32) / 2
    assert outcome(at_joint(src_beams(touching), "beam-bar-clash", code=code)) == ("pass", 0, 0)
    assert at_joint(src_beams(touching + 4), "beam-bar-clash", code=code).status == "pass"  # ribs
    result = at_joint(src_beams(375), "beam-bar-clash", code=code)
    assert outcome(result) == ("fail", 4, 0)
    assert at_joint(src_beams(375 - result.finding.fix_values["sideways"]), "beam-bar-clash").status == "pass"


def test_crossing_beam_bars_must_pass_over_one_another():
    result = at_joint(src_beams(crossing=0), "beam-bar-clash")
    assert (*outcome(result), result.finding.fix_values) == ("fail", 4, 0, {"further_in": 26})
    assert at_joint(src_beams(crossing=D25), "beam-bar-clash").status == "pass"


def test_a_beam_without_bars_is_not_clear_of_the_columns():
    sketch = box_joint().beam("B", 450, 8000, rectangle(1000, 800), 4150, grade="fc350")
    assert {at_joint(sketch, rule).status for rule in ("beam-bar-clash", "bar-steel-clearance", "joint-depth")} == {
        "unchecked"
    }


@pytest.mark.parametrize(("clear", "status"), [(32.3, "pass"), (25, "pass"), (24, "fail"), (0.3, "fail")])
def test_beam_bars_keep_clear_of_the_box(clear, status):
    assert outcome(at_joint(src_beams(300 + clear + D25 / 2), "bar-steel-clearance")) == (status, clear, 25)


@pytest.mark.parametrize(("diameter", "status"), [(D36, "pass"), (45, "pass"), (57.3, "fail")])
def test_a_column_is_20_bar_diameters_deep(diameter, status):
    assert outcome(at_joint(src_beams(diameter=diameter), "joint-depth")) == (status, 900, 20 * diameter)


def roof(tail, heading=-1, top=4100, back=False):
    sketch = Sketch(storeys=(0, 4000)).concrete(rectangle(900, 900), 4150).steel(box(), 4000).beam("G", 300, 8000)
    for x, y in ring(380):
        hook = [(x + heading * x / 380 * (150 if back else tail), y, top)] if tail else []
        sketch.bar([(x, y, 0), (x, y, top), *hook, *([(*hook[0][:2], top - tail)] if back else [])], D25)
    return sketch.result("roof-hooks")


def test_corner_bars_hook_inwards_at_the_roof():
    assert outcome(roof(12 * D25)) == ("pass", 0, 0)
    assert roof(4 * D25, back=True).status == "pass"
    for result, words in ((roof(0), "without a hook"), (roof(11 * D25), "shorter"), (roof(320, 1), "outwards")):
        assert (*outcome(result), words in result.message) == ("fail", 4, 0, True)
    assert roof(0, top=5000).status == "unchecked"
    assert box_joint().result("roof-hooks") is None


def test_a_jacket_is_shown_and_changes_no_verdict():
    sketch = hooped([]).solid("J", "plate", "SN490B", walls_of(disc(1290).difference(disc(1278)), 3300, 4000))
    result = sketch.result("joint-hoops")
    assert (result.status, "A steel jacket" in result.message) == ("fail", True)
    assert result.terms["tj_eq"] == pytest.approx(198.6 * 4200 * 0.0980665 / (100 * 325), rel=1e-3)
    assert "jacket" not in hooped([]).result("joint-hoops").message
