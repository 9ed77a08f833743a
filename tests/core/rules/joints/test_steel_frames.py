"""Bare steel, drawn point by point: H700×300×13×24 beams from 3300 to 4000, all of SN490B. Values follow Steel 13.6."""

import pytest

from panelzone.codes.steel_2010 import panel_zone
from panelzone.model.editions import EDITIONS
from support.box_joint import H700, MNS, both_ends, box, box_joint, shear_demand
from support.sketch import FACTORED, Sketch, axial, h_shape, outcome, shifted, walls_of

ROOT_FY = (325 / 98.0665) ** 0.5
RULES = "joint-shear,panel-slenderness,continuity-plates,diaphragm-strength,strong-column,width-thickness"
RIGID = {"defaults": {"pinned": False}}


def on_box(wall=25, top=8000):
    sketch = box_joint([(0, top, "SN490B", box(600, wall))], diaphragms=(), bars=(), concrete=False)
    inside = 300 - wall
    return sketch.plate((-inside, -inside, 3300), (inside, inside, 3324)).plate(
        (-inside, -inside, 3976), (inside, inside, 4000)
    )


def on_h(web=16, flange=28, gap=0, beam=H700):
    sketch = Sketch().steel(h_shape(600, 400, web, flange), 8000)
    return sketch.beam("G+", 300 + gap, 8000, beam).beam("G-", -8000, -300 - gap, beam)


def tabs(sketch):
    return both_ends(sketch, (300, 6.5, 3420), (420, 18.5, 3880))


@pytest.mark.parametrize("code", EDITIONS)
def test_panel_shear(code):
    demand = shear_demand(MNS, 676)
    light = {"settings": FACTORED, "forces": axial(1000, "S0")}
    assert outcome(on_box().result("joint-shear", code=code, **light)) == ("pass", demand, 0.6 * 325 * 600 * 50 / 1e3)
    weak = on_box(19).result("joint-shear", code=code)
    assert outcome(weak) == ("fail", demand, 0.6 * 325 * 600 * 38 / 1e3)
    assert on_box(weak.finding.fix_values["wall_thickness"]).result("joint-shear", **light).status == "pass"
    assert on_box().result("joint-shear", {"defaults": {"seismic": False}}) is None


def test_a_heavy_axial_load_weakens_the_panel():
    def result(share):
        return on_box().result("joint-shear", FACTORED, forces=axial(share * 325 * (600**2 - 550**2) / 1e3, "S0"))

    demand, v_n = shear_demand(MNS, 676), 0.6 * 325 * 600 * 50 / 1e3
    assert outcome(result(0.4)) == ("pass", demand, v_n)
    assert outcome(result(0.7)) == ("fail", demand, 0.7 * v_n)  # Steel eq. 11.2-11
    assert on_box().result("joint-shear").status == "unchecked"
    assert on_box(80).result("joint-shear").status == "pass"  # at any load


def test_panel_slenderness():
    least = (652 + 544) / 90
    assert outcome(on_h(least).result("panel-slenderness", RIGID)) == ("pass", least, least)
    thin = on_h(12).result("panel-slenderness", RIGID)
    assert (*outcome(thin), thin.finding.fix_values) == ("fail", 12, least, {"thickness": 14})
    assert on_h(12).plate((-272, 6, 3324), (272, 15, 3976)).result("panel-slenderness").status == "warn"


def test_a_composite_panel_is_held_to_the_same_slenderness():
    assert outcome(box_joint([(0, 8000, "SN490B", box(600, 12))]).result("panel-slenderness")) == (
        "fail",
        12,
        1228 / 90,
    )


def test_a_thick_flange_needs_no_continuity_plates():
    limit = (1.8 * 300 * 24 * 325 / (6.25 * 295)) ** 0.5  # Fy is 295 above 40 mm
    assert on_h(32, limit + 0.01).result("continuity-plates", RIGID).status == "pass"
    assert outcome(tabs(on_h(32, limit - 0.5)).result("continuity-plates")) == ("fail", 2, 0)
    assert on_h().result("continuity-plates", RIGID).status == "unchecked"
    assert on_box().result("continuity-plates").status == "pass"


def test_a_thin_web_needs_continuity_plates_behind_a_thick_flange():
    # The flange brings 2340 kN. The web yields at (5 × 50 + 24) × 295 × tw, which is that at 28.95 mm.
    assert [tabs(on_h(web, 50)).result("continuity-plates").status for web in (26, 29)] == ["fail", "pass"]
    # By hand in tf and cm: 0.9 × 1100 × 1.6³ × √3.314 / 50 = 147.6 tf.
    assert tabs(on_h(16, 50)).result("continuity-plates").terms["Rw"] <= 147.6 * 9.80665
    web = {"t_w": 16, "f_yw": 325, "at_end": False}
    assert panel_zone.web_buckling_strength(h=500, **web) == pytest.approx(147.6 * 9806.65, rel=1e-3)
    # 0.75 × 36 × 1.6² × (1 + 3 × 0.04 × 0.32^1.5) × √(3.314 × 5/1.6) = 227.3 tf.
    assert panel_zone.web_crippling_strength(n=24, d=600, t_f=50, **web) == pytest.approx(227.3 * 9806.65, rel=1e-3)


def box_moment(wall, load):
    z, area = (600**3 - (600 - 2 * wall) ** 3) / 4, 600**2 - (600 - 2 * wall) ** 2
    return z * (325 - load * 1e3 / area) / 1e6


def strong(sketch, load=None):
    return sketch.result("strong-column", FACTORED, forces=None if load is None else axial(load, "S0"))


def test_strong_column():
    demand = 1.25 * 2 * MNS / 1e6
    assert outcome(strong(on_box(), 5000)) == ("pass", demand, 2 * box_moment(25, 5000))
    assert outcome(strong(on_box(), 8000)) == ("fail", demand, 2 * box_moment(25, 8000))
    assert strong(on_box()).status == "unchecked"
    assert outcome(strong(on_box(14))) == ("fail", demand, 2 * box_moment(14, 0))


def test_a_lightly_loaded_top_column_is_exempt():
    limit = 0.3 * 325 * (600**2 - 550**2) / 1e3
    assert outcome(strong(on_box(top=4000), limit - 10)) == ("warn", limit - 10, limit)  # one storey is not several
    taller = Sketch().steel(box(600, 25), 4000, -4000, name="S0")
    for top in (0, 4000):
        taller.beam(f"G{top}", 300, 8000, H700, top=top).beam(f"H{top}", -8000, -300, H700, top=top)
    results = taller.check({**RIGID, **FACTORED}, select="strong-column", forces=axial(limit - 10, "S0")).results
    assert [result.status for result in results if "exempt" in result.message] == ["pass"]
    assert strong(on_box(top=4000), limit + 10).status == "fail"
    assert strong(on_box(top=4000)).status == "unchecked"


def slenderness(sketch, name, settings=RIGID, **options):
    results = sketch.check(settings, select="width-thickness", **options).results
    return next((result for result in results if result.member.name == name), None)


def test_width_to_thickness_of_bare_steel():
    assert outcome(slenderness(on_box(), "S0")) == ("pass", 22, 45 / ROOT_FY)
    assert outcome(slenderness(on_box(22), "S0")) == ("fail", 556 / 22, 45 / ROOT_FY)
    wide = slenderness(on_h(beam=h_shape(700, 400, 13, 24)), "G+")
    assert (*outcome(wide), wide.finding.fix_values) == ("fail", 200 / 24, 14 / ROOT_FY, {"flange_thickness": 27})
    assert slenderness(on_h(beam=h_shape(700, 369.1, 13, 24)), "G+").status == "pass"


def test_a_bare_columns_web_goes_by_its_load():
    settings, p_y = {**RIGID, **FACTORED}, 325 * (2 * 400 * 28 + 544 * 10) / 1e3
    assert slenderness(on_h(10), "S").status == "unchecked"
    assert slenderness(on_h(10), "S", settings, forces=axial(0.18 * p_y, "S")).status == "pass"
    heavy = slenderness(on_h(10), "S", settings, forces=axial(0.45 * p_y, "S"))
    assert outcome(heavy) == ("fail", 54.4, 51 * (2.33 - 0.5) / ROOT_FY)


def test_width_to_thickness_of_plates_welded_on():
    def covered(thickness, grade="SN490B"):
        return slenderness(box_joint().plate((300, -140, 4000), (900, 140, 4000 + thickness), grade), "G+")

    assert covered(12).status == "pass"
    assert outcome(covered(9)) == ("fail", 280 / 9, 50 / ROOT_FY)
    assert covered(covered(9).finding.fix_values["plate_thickness"]).status == "pass"
    assert covered(12, "").status == "unchecked"
    winged = box_joint().plate((300, 150, 3984), (900, 250, 4000)).plate((300, -250, 3984), (900, -150, 4000))
    assert outcome(slenderness(winged, "G+")) == ("fail", 250 / 20.8, 14 / ROOT_FY)


def statuses(sketch, settings=None):
    return {result.status for result in sketch.check(settings, select=RULES).results}


def test_shear_connections_are_told_by_their_geometry():
    assert statuses(tabs(on_h(9, 16, gap=15))) == statuses(tabs(on_h(9, 16, gap=15)), RIGID) == set()
    assert statuses(both_ends(on_h(9, 16, gap=10), (300, -90, 3500), (310, 90, 3900))) == set()
    assert "fail" in statuses(tabs(on_h(9, 16)))
    assert "fail" in statuses(both_ends(on_h(9, 16, gap=30), (300, -160, 3180), (330, 160, 4120)))
    plated = tabs(on_h(9, 16, gap=15))
    both_ends(both_ends(plated, (300, -140, 4000), (800, 140, 4025)), (300, -140, 3275), (800, 140, 3300))
    assert "fail" in statuses(plated)


@pytest.mark.parametrize("gap", [-300, 0, 13])
def test_connections_that_are_not_modelled_go_by_the_settings(gap):
    assert statuses(on_h(9, 16, gap)) - {"pass"} == {"unchecked"}
    assert "`pinned`" in on_h(9, 16, gap).result("joint-shear").fix
    assert "fail" in statuses(on_h(9, 16, gap), RIGID)
    assert statuses(on_h(9, 16, gap), {"defaults": {"pinned": True}}) == set()


def bracketed(span=H700):
    sketch = Sketch().steel(box(), 8000)
    sketch.solid("S2", "column", "SN490B", shifted(walls_of(box(), 0, 8000), 8000, 0, 0))
    return sketch.beam("stub1", 300, 1500).beam("span", 1510, 6490, span).beam("stub2", 6500, 7700)


def test_a_beam_between_two_brackets_is_one_beam():
    pinned = {"defaults": {"pinned": False}, "members": [{"names": "span", "pinned": True}]}
    assert statuses(bracketed(), pinned) == set()
    assert {end.clear_span for joint in bracketed().structure().joints for _, end in joint.ends} == {7400}
    slender = bracketed(h_shape(700, 300, 13, 16))
    assert slenderness(slender, "span").status == "fail"
    assert slenderness(slender, "span", None).status == "unchecked"
    assert slenderness(slender, "span", {"members": [{"names": "span", "pinned": False}]}).status == "fail"
