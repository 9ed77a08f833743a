"""`joint-shear` on joints built from parameters. Forces are in kN."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.parts.materials import Concrete
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, JointDetails
from support.joint_cases import (
    BARE_RC,
    EXTERIOR,
    FC,
    MNS,
    RC,
    ROOT_FC,
    SRC,
    STEEL_BEAM,
    for_members,
    report_of,
    result_of,
    with_options,
)

BAR = 1.25 * 4200 * 0.0980665 * 506.7 / 1e3  # one D25 SD420W
FLANGE = MNS / 676 / 1e3
FOUR_FACES = ("+x", "-x", "+y", "-y")
LIGHT_BEAM = Beam(steel="H400x200x8x13")
RC_BEAM = Beam(steel=None, width=500, depth=700, cage=BeamCage(top_bars=5, bottom_bars=3))
BARE_SRC = replace(SRC, cage=None)


def shear(settings=None, code=None, **joint):
    return result_of("joint-shear", settings, code, **joint)


def terms(result, *symbols):
    return tuple(result.terms[symbol] for symbol in symbols)


@pytest.mark.parametrize(("faces", "v_u", "status"), [(("+x", "-x"), 4993.0, "fail"), (EXTERIOR, 2496.5, "pass")])
def test_rcs_worked_values(faces, v_u, status):
    result = shear(column=RC, faces=faces)
    assert (result.value, result.limit) == approx((v_u, 3390.8), abs=0.06)
    assert terms(result, "Vns", "Vnrc") == approx((2281.5, 1783.3), abs=0.06)
    assert (result.status, result.in_force) == (status, "unchecked")


@pytest.mark.parametrize("code", [DRAFT, IN_FORCE])
def test_src_worked_values(code):
    result = shear(code=code, column=SRC)
    assert terms(result, "Vu", "Vns", "Vnrc", "φVn") == approx((4993.0, 1560.0, 1618.7, 2618.0), abs=0.06)
    assert result.terms["Pnu"] == approx(28_070, abs=0.5)
    assert (result.status, result.clause) == ("fail", "SRC 9.7.1")
    assert result.finding.marks[0].points == ((-400, -150, 0), (400, 150, 700))


def test_the_code_in_force_has_no_rcs_clause():
    (result,) = report_of(code=IN_FORCE, column=BARE_RC).results
    assert (result.rule, result.status) == ("joint-shear", "unchecked")
    assert "no clause" in result.message


@pytest.mark.parametrize(("margin", "status"), [(0, "pass"), (-100, "fail")])
def test_at_the_limit_with_a_supplied_column_shear(margin, status):
    limit = 0.9 * 0.6 * 325 * 13 * 900 + 0.75 * 0.75 * 3.2 * ROOT_FC * 900 * 450
    assert shear(with_options(vt=2e3 * FLANGE - limit + margin), column=BARE_RC).status == status


def test_a_column_shear_beyond_the_beams_forces_is_not_believed():
    assert shear(with_options(vt=1e9), column=BARE_RC).status == "unchecked"


def test_column_shear_uses_the_mean_storey_and_is_zero_at_a_roof():
    assert shear(column=BARE_RC, height_above=5000).terms["VT"] == approx(2 * MNS / 4500 / 1e3)
    assert terms(shear(column=BARE_RC, above=False), "VT", "Vu") == approx((0, 2 * FLANGE))


def test_pinned_beams_bring_nothing():
    assert shear(for_members("B-x", pinned=True), column=BARE_SRC).value == approx(2496.5, abs=0.06)
    assert report_of(with_options(pinned=True), column=BARE_RC).results == ()


def test_non_seismic_composite_columns_keep_only_the_drafts_chapter_8():
    settings = with_options(seismic=False)
    assert shear(settings, column=BARE_SRC) is None
    assert shear(settings, column=BARE_RC).status == "fail"


def test_an_rc_joint_that_is_not_seismic_takes_its_bars_at_yield_and_a_lower_phi():
    seismic, ordinary = (shear(with_options(seismic=flag), column=BARE_RC, beam=RC_BEAM) for flag in (True, False))
    assert ordinary.clause == "RC 15.4"
    assert (ordinary.value, ordinary.limit) == pytest.approx((seismic.value / 1.25, seismic.limit * 0.75 / 0.85))


def test_a_joint_with_a_beam_over_twice_as_deep_as_its_column_cannot_pass():
    deep = (shear(column=BARE_RC, beam=replace(RC_BEAM, depth=2 * BARE_RC.width + more)) for more in (0, 10))
    assert [result.status for result in deep] == ["pass", "unchecked"]


def test_the_worse_sway_of_unlike_beams():
    other = replace(RC_BEAM, cage=BeamCage(top_bars=2, bottom_bars=4))
    for faces in ({"+x": RC_BEAM, "-x": other}, {"+x": other, "-x": RC_BEAM}):
        assert shear(column=BARE_RC, faces=faces, above=False).value == approx(9 * BAR)
    assert shear(column=BARE_RC, faces={"+x": other}, above=False).value == approx(4 * BAR)


def test_an_src_beam_brings_bars_and_steel_and_confines():
    beam = Beam(width=600, depth=950, cage=BeamCage(top_bars=4, bottom_bars=2, anchorage="hooked"))
    result = shear(column=SRC, beam=beam, faces=FOUR_FACES, above=False)
    assert terms(result, "Vu", "C", "Aj") == approx((6 * BAR + 2 * FLANGE, 5.3, 800 * 800))
    assert shear(column=BARE_SRC, beam=replace(beam, width=595), faces=FOUR_FACES).terms["C"] == 3.2


def test_a_concrete_beam_without_bars_is_unchecked():
    assert shear(column=BARE_SRC, beam=Beam(width=600, depth=950, cage=None)).status == "unchecked"


def test_an_eccentric_beam_narrows_the_joint():
    faces = {"+x": replace(STEEL_BEAM, offset=280), "-x": STEEL_BEAM}
    assert shear(column=BARE_SRC, faces={"+x": replace(STEEL_BEAM, offset=220)}).terms["Aj"] == approx(800 * 360)
    assert shear(column=BARE_RC, faces=faces).status != "pass"


def test_skew_beams_on_the_other_faces_add_their_components():
    skew = replace(STEEL_BEAM, skew=30)
    result = shear(column=BARE_SRC, faces={"+x": STEEL_BEAM, "+y": skew}, above=False)
    assert result.value == approx(1.5 * FLANGE, rel=1e-3)
    assert shear(column=BARE_SRC, faces={"+x": skew}, above=False).value == approx(FLANGE, rel=1e-3)


@pytest.mark.parametrize(
    ("column", "area"),
    [
        (replace(BARE_SRC, web_along="y"), 300 * 2 * 28),
        (replace(BARE_SRC, steel="XH500x200x16x28"), 500 * 16),
        (replace(BARE_SRC, width=1000, steel="H500x200x16x28+T400x200x12x20", web_along="y"), (400 - 8) * 12),
        (replace(BARE_SRC, steel="BOX500x400x22"), 500 * 2 * 22),
        (Column(steel="PIPE600x16", encased=False), math.pi * 584 * 16 / 2),
    ],
)
def test_the_steel_panel_of_each_shape(column, area):
    assert shear(column=column, beam=LIGHT_BEAM).terms["Vns"] == approx(0.6 * 325 * area / 1e3, rel=2e-3)


def test_each_plate_takes_the_strength_of_its_own_thickness():
    column, beam = replace(BARE_SRC, steel_grade="SM490"), replace(STEEL_BEAM, steel_grade="SM490")
    result = shear(column=column, beam=beam, details=JointDetails(doubler=19, doubler_sides=1, plate_grade="SS400"))
    assert terms(result, "Fy", "Fys", "Fys1") == (325, 315, 315)
    assert result.terms["Vns"] == approx(0.6 * 500 * (325 * 16 + 235 * 19) / 1e3)


def test_only_concrete_counts_in_aj():
    filled = shear(column=Column(steel="BOX600x600x25", encased=False))
    assert terms(filled, "Aj", "Ac") == approx((550 * 275, 550 * 550))
    assert filled.terms["Pnu"] == approx((325 * (600**2 - 550**2) + 0.85 * FC * 550**2) / 1e3)
    empty = shear(column=replace(BARE_SRC, steel="BOX500x500x22", filled=False))
    assert terms(empty, "Aj", "Ac") == approx((800 * 300, 800**2 - 500**2))


def test_a_round_column_is_the_square_of_equal_area():
    result = shear(column=replace(BARE_RC, shape="circle"), faces=EXTERIOR)
    assert result.terms["Aj"] == approx(math.pi * 450**2 / 2, rel=1e-3)


def test_auxiliary_bars_do_not_count():
    assert shear(column=Column()).terms["Ar"] == approx(12 * 506.7)


@pytest.mark.parametrize(("v_u", "status"), [(2500, "pass"), (2620, "unchecked"), (2800, "fail")])
def test_missing_column_bars_matter_only_where_they_could_decide(v_u, status):
    assert shear(with_options(vt=(2 * FLANGE - v_u) * 1e3), column=BARE_SRC).status == status


@pytest.mark.parametrize(
    ("faces", "thickness", "status"),
    [(EXTERIOR, 6, "pass"), (("+x", "-x"), 6, "fail"), (("+x", "-x"), 28, "unchecked")],
)
def test_a_doubler_of_unknown_grade_is_never_counted(faces, thickness, status):
    details = JointDetails(doubler=thickness, doubler_sides=1, plate_grade="mystery")
    result = shear(column=SRC, faces=faces, details=details)
    assert (result.status, result.terms["Vns"]) == (status, approx(1560))


@pytest.mark.parametrize("column", [replace(BARE_SRC, concrete="grey"), replace(BARE_SRC, steel_grade="steel")])
def test_an_unknown_grade_is_unchecked(column):
    assert shear(column=column).status == "unchecked"


def test_lightweight_concrete():
    settings = for_members("C1", concrete=Concrete("light", FC, "settings", unit_weight=1800))
    assert shear(settings, column=BARE_SRC).status == "unchecked"
    assert shear(settings, column=BARE_RC, beam=RC_BEAM).terms["λ"] == 0.75


def test_a_beam_embedded_part_way_has_only_that_much_panel():
    result = shear(column=BARE_RC, faces={"+x": replace(STEEL_BEAM, embedment=450)})
    assert (result.status, result.limit) == ("fail", approx(3390.8 / 2, abs=0.06))
    assert "only 450 mm" in result.message
    assert result.finding.fix_values == {"embedment": 900}


def test_joints_that_no_clause_covers_are_unchecked():
    assert shear(column=BARE_RC, faces={"+x": LIGHT_BEAM, "-x": RC_BEAM}).status == "unchecked"
    assert shear(column=BARE_RC, beam=Beam(width=550, depth=950)).status == "unchecked"


def test_opposite_beams_that_do_not_meet_have_only_their_own_length():
    apart = {face: replace(LIGHT_BEAM, offset=offset, through=False) for face, offset in (("+x", 200), ("-x", -200))}
    assert shear(column=BARE_RC, faces=apart).terms["h"] == 450
    assert shear(column=BARE_RC, beam=replace(LIGHT_BEAM, embedment=300)).terms["h"] == 300
    assert shear(column=BARE_RC, beam=replace(LIGHT_BEAM, through=False)).terms["h"] == 900
    assert shear(column=BARE_RC, beam=replace(LIGHT_BEAM, skew=20)).terms["h"] == 900


@pytest.mark.parametrize(
    ("faces", "above", "c"),
    [(FOUR_FACES, True, 5.3), (("+x", "-x"), True, 3.9), (EXTERIOR, True, 3.2), (EXTERIOR, False, 2.1)],
)
def test_rc_joint_by_its_restraints(faces, above, c):
    result = shear(column=replace(RC, width=600, depth=900), beam=RC_BEAM, faces=faces, above=above)
    assert result.limit == approx(0.85 * c * ROOT_FC * 600 * (500 + 2 * 150) / 1e3)


@pytest.mark.parametrize("column", [SRC, BARE_RC, replace(SRC, steel="XH500x200x16x28")])
def test_the_doubler_of_the_fix_passes(column):
    fix = shear(column=column).finding.fix_values
    details = JointDetails(doubler=fix["doubler_thickness"], doubler_sides=fix["doubler_count"])
    assert shear(column=column, details=details).status == "pass"
    assert shear(column=column, details=replace(details, doubler=details.doubler - 3)).status == "fail"


@pytest.mark.parametrize(
    ("steel", "options", "key"),
    [
        ("BOX600x600x{}", {"encased": False}, "wall_thickness"),
        ("PIPE600x{}", {"encased": False}, "wall_thickness"),
        ("BOX500x500x{}", {}, "wall_thickness"),
        ("H500x300x12x{}", {"web_along": "y"}, "flange_thickness"),
    ],
)
def test_the_thicker_wall_of_the_fix_passes(steel, options, key):
    fix = shear(column=replace(SRC, steel=steel.format(12), **options)).finding.fix_values
    assert shear(column=replace(SRC, steel=steel.format(fix[key]), **options)).status == "pass"


@pytest.mark.parametrize("shape", ["rectangle", "circle"])
def test_the_larger_rc_column_of_the_fix_is_the_least_that_passes(shape):
    column = replace(
        RC, cage=ColumnCage(bars_per_corner=1, auxiliary_bars=0), width=500, depth=500, shape=shape, concrete="fc280"
    )
    beam = replace(RC_BEAM, width=400, cage=BeamCage(top_bars=5, bottom_bars=4))
    size = shear(column=column, beam=beam).finding.fix_values["column_depth"]
    assert shear(column=replace(column, width=size), beam=beam).status == "pass"
    assert shear(column=replace(column, width=size - 50), beam=beam).status == "fail"
