import math
from dataclasses import replace

import pytest

from panelzone import check, parse_settings
from panelzone.assembly import assemble
from panelzone.codes.draft_2021 import width_thickness as draft
from panelzone.codes.src_2011 import width_thickness as src
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.unknown import CannotCheck
from panelzone.parametric import Beam, Box, Column, ColumnCage, HShape, Tube, build_joint
from panelzone.rules.declaration import Context
from panelzone.rules.steel.width_thickness import width_thickness

KGF = 0.0980665
TF = 1000 * KGF
NOT_SEISMIC = {"defaults": {"seismic": False}}
FILLED = {"steel": "BOX600x600x25", "encased": False}


def judged(rule, code=DRAFT, settings=None, beam=None, **column):
    """The rule's result on a column, or on the beam if one is given. None if the rule does not apply."""
    scene = build_joint(column=Column(**{"cage": None, **column}), beam=beam or Beam(), faces=("+x",), above=False)
    report = check(scene, parse_settings(settings or {}), code=code, select=[rule])
    return next((r for r in report.results if r.member.role == ("beam" if beam else "column")), None)


@pytest.mark.parametrize(
    ("concrete", "code", "more", "status"),
    [
        ("fc280", DRAFT, {}, "pass"),
        ("4000 psi", DRAFT, {}, "pass"),
        ("Fc28", DRAFT, {}, "pass"),
        ("Fc27", DRAFT, {}, "fail"),
        ("fc245", DRAFT, {"settings": NOT_SEISMIC}, "warn"),
        ("fc210", IN_FORCE, {}, "pass"),
        ("C20/25", IN_FORCE, {}, "fail"),
        ("fc245", IN_FORCE, {"steel": None}, "fail"),
        ("fc700", IN_FORCE, {"steel": None}, "pass"),
        ("fc420", DRAFT, {}, "pass"),
        ("Fc42", DRAFT, {}, "warn"),
        ("fc560", DRAFT, FILLED, "pass"),
        ("fc630", DRAFT, FILLED, "warn"),
        ("C30", DRAFT, {}, "unchecked"),
    ],
)
def test_concrete_strength(concrete, code, more, status):
    assert judged("concrete-strength", code, concrete=concrete, **more).status == status


@pytest.mark.parametrize(("concrete", "fc"), [("fc245", 280), ("fc490", 420)])
def test_the_concrete_fix_passes(concrete, fc):
    fixed = judged("concrete-strength", concrete=concrete).finding.fix_values["fc"]
    assert fixed == pytest.approx(fc * KGF)
    assert judged("concrete-strength", concrete=f"{fixed:.2f} MPa").status == "pass"


def test_the_draft_says_when_the_code_in_force_is_met():
    result = judged("concrete-strength", concrete="fc245")
    assert (result.status, result.in_force) == ("fail", "pass")


@pytest.mark.parametrize(
    ("grade", "code", "settings", "status"),
    [
        ("SN490B", IN_FORCE, None, "pass"),
        ("SM570", DRAFT, None, "pass"),
        ("SM570", IN_FORCE, None, "warn"),
        ("SM490YB", IN_FORCE, {"materials": {"SM490YB": {"fy": "3520 kgf/cm2"}}}, "pass"),
        ("SMA570W", DRAFT, None, "warn"),
        ("SS400", DRAFT, None, "fail"),
        ("SS400", DRAFT, NOT_SEISMIC, "pass"),
        ("A572 Gr.50", DRAFT, None, "warn"),
        ("Steel 345 MPa", DRAFT, None, "unchecked"),
        ("Steel 345 MPa", IN_FORCE, NOT_SEISMIC, "pass"),
        ("Steel", DRAFT, None, "unchecked"),
    ],
)
def test_steel_grades(grade, code, settings, status):
    assert judged("steel-strength", code, settings, steel_grade=grade, **FILLED).status == status


@pytest.mark.parametrize(
    ("grades", "settings", "status"),
    [
        ({"hoop_grade": "SD280W"}, None, "pass"),
        ({"bar_grade": "SD420"}, None, "warn"),
        ({"hoop_grade": "SD490W"}, None, "fail"),
        ({"bar_grade": "SD550W"}, NOT_SEISMIC, "pass"),
        ({"bar_grade": "SD690"}, NOT_SEISMIC, "warn"),
        ({"bar_grade": "Rebar"}, None, "unchecked"),
        ({"bar_grade": "Rebar 420 MPa"}, None, "unchecked"),
    ],
)
def test_bar_grades(grades, settings, status):
    assert judged("steel-strength", settings=settings, cage=ColumnCage(**grades)).status == status


def test_missing_bars_neither_pass_nor_hide_a_barred_steel():
    assert judged("steel-strength").status == "unchecked"
    assert judged("steel-strength", steel_grade="SS400").status == "fail"


def test_the_grade_fix_covers_steel_and_bars_and_passes():
    result = judged("steel-strength", steel_grade="SS400", cage=ColumnCage(bar_grade="B500B"))
    assert "SN400B" in result.fix
    assert "SD420W" in result.fix
    assert result.finding.bars
    assert judged("steel-strength", steel_grade="SN400B", cage=ColumnCage(bar_grade="SD420W")).status == "pass"


def test_steel_ratio_and_its_fix():
    # 2 × 200 × 12 + 376 × 10 = 8560 mm² in 800 × 800, where 2 % is 12800 mm² = 2 × 200 × 20 + 480 × 10.
    light = judged("steel-ratio", steel="H400x200x10x12")
    assert (light.status, light.segment.kind, light.value) == ("warn", "rc", pytest.approx(1.3375))
    assert light.finding.fix_values == {"steel_area": 12800}
    at_limit = judged("steel-ratio", steel="H520x200x10x20")
    assert (at_limit.status, at_limit.segment.kind, at_limit.value) == ("pass", "src", pytest.approx(2))
    assert judged("steel-ratio", **FILLED).value == pytest.approx(100 * (1 - (550 / 600) ** 2))


def test_rules_keep_to_their_kinds():
    for rule in ("steel-ratio", "steel-strength", "width-thickness"):
        assert judged(rule, steel=None) is None
        assert (judged(rule, beam=Beam()) is None) == (rule != "width-thickness")
    assert judged("concrete-strength", settings=NOT_SEISMIC, steel=None) is None


@pytest.mark.parametrize("settings", [None, NOT_SEISMIC])
def test_an_encased_tube_with_no_fill_takes_the_limits_of_bare_steel(settings):
    def empty(steel, **more):
        return judged("width-thickness", IN_FORCE, settings, steel=steel, filled=False, **more)

    limit = 45 / math.sqrt(325 / TF)  # Steel table 4.5-1, a welded box
    thin = empty("BOX500x500x12")
    assert (thin.status, thin.value, thin.limit) == ("warn", pytest.approx(476 / 12), pytest.approx(limit))
    assert thin.finding.fix_values == {"wall_thickness": 19}
    assert [empty(f"BOX500x500x{wall}").status for wall in (18, 19)] == ["warn", "pass"]
    assert empty("PIPE500x19").limit == pytest.approx(90 / (325 / TF))
    assert empty("BOX500x500x19", steel_grade="steel").status == "unchecked"


# Tables 5.11 and 5.12 of the Draft's report: λhd, λmd, λp and λpd, for the 570, 490 and 400 classes.
# The 570 flange's λmd is printed as 14, scaled from rounded figures; its formula gives 15.2.
PRINTED = {
    "box wall": ((30, 49, 55, 38), (35, 56, 61, 43), (38, 61, 72, 50)),
    "tube wall": ((36, 72, 86, 62), (48, 96, 109, 70), (56, 111, 150, 82)),
    "column flange": ((9, 15, 16, 10), (11, 18, 20, 12), (12, 19, 23, 14)),
    "column web": ((35, 57, 64, 60), (46, 74, 81, 68), (50, 80, 96, 79)),
}


@pytest.mark.parametrize("plate", PRINTED)
def test_the_drafts_tables(plate):
    for printed, (grade, fys, ry) in zip(PRINTED[plate], ((570, 4.2, 1.15), (490, 3.3, 1.1), (400, 2.4, 1.3))):
        steel = {"f_ys": fys * TF, "e_s": 2040 * TF}
        limits = [
            draft.ductile_limit(plate, ductility=d, strength_class=grade, r_y=ry, **steel) for d in ("high", "moderate")
        ]
        limits += [draft.compact_limit(plate, strength_class=grade), src.seismic_limit(plate, **steel)]
        assert limits == pytest.approx(printed, abs=0.6)


R = 2100 * TF / (1.1 * 325)  # SN490


@pytest.mark.parametrize(
    ("column", "code", "settings", "value", "limit", "status"),
    [
        ({"steel": "H500x400x16x18"}, DRAFT, None, 200 / 18, 0.45 * math.sqrt(R), "fail"),
        ({"steel": "H500x400x16x18"}, IN_FORCE, None, 200 / 18, 21 / math.sqrt(325 / TF), "pass"),
        ({"steel": "H500x400x16x18"}, DRAFT, {"defaults": {"ductility": "moderate"}}, 200 / 18, 0.74 * R**0.5, "pass"),
        ({"steel": "H600x400x12x10"}, DRAFT, NOT_SEISMIC, 20, 20, "pass"),
        ({"steel": "H600x402x12x10"}, DRAFT, NOT_SEISMIC, 20.1, 20, "fail"),
        ({"steel": "XH600x200x10x25"}, DRAFT, None, 55, 1.95 * math.sqrt(R), "fail"),
        ({"steel": "BOX500x500x12"}, DRAFT, None, 476 / 12, 1.48 * math.sqrt(R), "fail"),
        ({"steel": "BOX500x500x12"}, IN_FORCE, None, 476 / 12, math.sqrt(3 * 2100 * TF / 325), "pass"),
        ({"steel": "PIPE600x12", "encased": False}, DRAFT, None, 50, 0.085 * R, "fail"),
    ],
)
def test_width_thickness(column, code, settings, value, limit, status):
    result = judged("width-thickness", code, settings, **column)
    assert (result.status, result.value, result.limit) == (status, pytest.approx(value, rel=2e-3), pytest.approx(limit))


def test_an_encased_beam_has_its_own_web_limit():
    result = judged("width-thickness", beam=Beam(steel="H700x200x8x24", width=550, depth=950, cage=None))
    assert (result.status, result.value, result.limit) == ("fail", 81.5, pytest.approx(138 / math.sqrt(325 / TF)))


@pytest.mark.parametrize(
    ("shape", "keys"),
    [
        (HShape(600, 400, 9, 14), {"web": "web_thickness", "flange": "flange_thickness"}),
        (Box(600, 600, 9), {"thickness": "wall_thickness"}),
        (Tube(600, 9), {"thickness": "wall_thickness"}),
    ],
)
def test_the_thickness_fix_passes_and_a_millimetre_less_does_not(shape, keys):
    fix = judged("width-thickness", steel=shape, steel_grade="SM490").finding.fix_values
    for less, status in ((0, "pass"), (1, "fail")):
        mended = replace(shape, **{field: fix[key] - less for field, key in keys.items()})
        assert judged("width-thickness", steel=mended, steel_grade="SM490").status == status


def test_a_grade_outside_the_tables_asks_for_what_it_lacks():
    assert "`ry`" in judged("width-thickness", steel_grade="S355").fix
    assert judged("width-thickness", IN_FORCE, steel_grade="S355").status == "pass"
    told = {"materials": {"S355": {"ry": 1.1, "class": 490}}}
    assert judged("width-thickness", settings=told, steel_grade="S355").status == "pass"
    assert judged("width-thickness", IN_FORCE, NOT_SEISMIC, steel_grade="SM570").status == "unchecked"
    assert judged("width-thickness", steel_grade="Steel").status == "unchecked"


def test_a_shape_outside_the_tables_is_unchecked():
    segment = assemble(build_joint(column=Column(cage=None))).segments[0]
    odd = replace(segment, steel_section=replace(segment.steel_section, shape="other", walls=()))
    assert width_thickness.applies(odd)
    with pytest.raises(CannotCheck, match="not an H"):
        width_thickness.check(odd, Context(DRAFT))


def test_a_round_tube_is_marked_by_its_diameter():
    (mark,) = judged("width-thickness", steel="PIPE650x12", encased=False).finding.marks
    assert (mark.kind, math.dist(*mark.points)) == ("dimension", pytest.approx(650, abs=0.5))
