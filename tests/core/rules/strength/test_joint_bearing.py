"""The RCS rules on joints built from parameters. Forces are in kN."""

from dataclasses import replace

import pytest
from pytest import approx

from panelzone.model.editions import DRAFT
from panelzone.model.given.forces import Loading
from panelzone.model.given.settings import MaterialSetting, Settings
from panelzone.model.parts.materials import Steel
from panelzone.model.working import Working
from panelzone.parametric import Beam, JointDetails
from panelzone.rules.declaration import Context
from panelzone.rules.strength.joints.rcs.rcs_panel import outer_panel_shear
from support.joint_cases import (
    BARE_RC,
    EXTERIOR,
    FC,
    MNS,
    RC,
    STEEL_BEAM,
    demands,
    loaded_result,
    report_of,
    result_of,
    with_options,
)

INTERIOR = ("+x", "-x")
OPENING_TENSION = -0.1 * 900 * 900 * FC


def judged(rule, settings=None, column=BARE_RC, **joint):
    return result_of(rule, settings, column=column, **joint)


def bearing(settings=None, **joint):
    return judged("joint-bearing", settings, **joint)


def plates(thickness, faces=INTERIOR, settings=None, **details):
    details = JointDetails(bearing_plate=thickness, **details)
    return judged("bearing-plate-thickness", settings, faces=faces, details=details)


def flanges(thickness, **beam):
    return judged("rcs-flange-thickness", faces=EXTERIOR, beam=Beam(steel=f"H700x300x13x{thickness}", **beam))


@pytest.mark.parametrize(
    ("faces", "values", "verdict", "tp"),
    [
        (INTERIOR, (4993.0, 2053.3, 2625.4, 772.8, 501.4, 3415.5, 3995.1), ("fail", "Bearing"), 15.5),
        (EXTERIOR, (2496.5, 1825.2, 1575.2, 463.7, 250.7, 3632.5, 3171.8), ("pass", "Panel shear"), 13.6),
    ],
)
def test_worked_values(faces, values, verdict, tp):
    results = {result.rule: result for result in report_of(column=RC, faces=faces).results}
    result = results["joint-bearing"]
    found = [result.terms[symbol] for symbol in ("Vu", "Vspn", "Vicn", "Von", "Vb", "φVbearing")]
    assert (*found, result.limit) == approx(values, abs=0.06)
    assert result.status == verdict[0] and verdict[1] in result.message
    assert "No net tension is assumed" in result.message
    assert result.in_force == "not-required"
    assert results["bearing-plate-thickness"].limit == approx(tp, abs=0.05)
    assert results["rcs-flange-thickness"].limit == approx(16.5, abs=0.05)


@pytest.mark.parametrize(("v_u", "status"), [(3995.1, "pass"), (3995.3, "fail")])
def test_bearing_at_its_limit(v_u, status):
    assert bearing(with_options(vt=2 * MNS / 676 - v_u * 1e3)).status == status


@pytest.mark.parametrize("details", [JointDetails(bearing_plate=0), JointDetails(omit_bearing_plates=("+x-y",))])
def test_missing_bearing_plates_never_pass(details):
    assert bearing(faces=EXTERIOR, details=details).status == "unchecked"
    assert bearing(details=details).status == "fail"


def test_where_the_beam_shear_comes_from():
    assert bearing(with_options(vb=100e3)).terms["Vb"] == 100
    for forces, v_b in (
        (demands((0, 0), v2=(100e3, -300e3)), 300),
        (demands(v2=(100e3,), seismic=False), 501.4),
        (demands(v2=(900e3,), seismic=False), 900),
        (demands(), 501.4),
    ):
        assert loaded_result("joint-bearing", beam_forces=forces, column=BARE_RC).terms["Vb"] == approx(v_b, abs=0.06)


@pytest.mark.parametrize(("share", "v_on", "combination"), [(0.99, 772.8, ""), (1.0, 0, "U2")])
def test_column_tension_removes_the_outer_panel(share, v_on, combination):
    result = loaded_result("joint-bearing", demands((5e6, share * OPENING_TENSION - 1)), column=BARE_RC)
    assert (result.terms["Von"], result.finding.combination) == (approx(v_on, abs=0.06), combination)
    assert "No net tension" not in result.message


@pytest.mark.parametrize(("greatest", "v_on"), [(5e6, 772.8e3), (1.5 * OPENING_TENSION, 0)])
def test_end_hoops_hold_the_outer_panel_unless_it_never_works(greatest, v_on):
    structure = report_of(column=BARE_RC).structure
    loading = Loading(dict.fromkeys(structure.segments, demands((greatest, 2 * OPENING_TENSION))))
    working = Working()
    assert outer_panel_shear(structure.joint_directions[0], Context(DRAFT, loading), working) == approx(v_on, abs=60)
    assert {step.symbol: step.value for step in working.steps}["dj"] == 676


def test_vertical_bars_add_their_couple():
    details = JointDetails(vertical_bars=2, vertical_bar_lever=600)
    gain = bearing(column=RC, details=details).terms["Mvb"] - bearing().terms["Mvb"]
    assert gain == approx(4 * 506.7 * 4200 * 0.0980665 * 600 / 1e6)


def test_an_eccentric_beam_loses_the_outer_panel_that_is_not_there():
    assert bearing(faces={"+x": replace(STEEL_BEAM, offset=280)}).terms["bo"] == approx(60 + 20)
    assert bearing(faces={"+x": replace(STEEL_BEAM, offset=350)}).status == "unchecked"


def test_the_weaker_of_unequal_beams_is_judged():
    narrow = Beam(steel="H700x200x13x24")
    for faces in ({"+x": narrow, "-x": STEEL_BEAM}, {"+x": STEEL_BEAM, "-x": narrow}):
        assert bearing(faces=faces).terms["bf"] == 200


def test_a_doubler_of_unknown_grade_cannot_help_where_bearing_governs():
    details = JointDetails(doubler=12, plate_grade="mystery")
    assert bearing(details=details).status == "fail"
    assert bearing(details=details, faces=EXTERIOR, beam=Beam(steel="H700x300x8x32")).status == "unchecked"


@pytest.mark.parametrize(
    ("column", "beam", "faces", "keys"),
    [
        (BARE_RC, STEEL_BEAM, INTERIOR, {"column_depth"}),
        (replace(BARE_RC, shape="circle"), STEEL_BEAM, INTERIOR, {"column_depth"}),
        (BARE_RC, Beam(steel="H700x300x8x32"), EXTERIOR, {"doubler_thickness", "doubler_count"}),
        (BARE_RC, Beam(steel="H700x300x8x32"), INTERIOR, {"column_depth", "doubler_thickness", "doubler_count"}),
        (BARE_RC, replace(STEEL_BEAM, embedment=450), EXTERIOR, {"embedment"}),
    ],
)
def test_the_bearing_fix_passes(column, beam, faces, keys):
    fix = bearing(column=column, beam=beam, faces=faces).finding.fix_values
    assert set(fix) == keys
    fixed = bearing(
        column=replace(column, width=fix.get("column_depth", column.width)),
        beam=replace(beam, embedment=None),
        faces=faces,
        details=JointDetails(doubler=fix.get("doubler_thickness", 0), doubler_sides=fix.get("doubler_count", 1)),
    )
    assert fixed.status == "pass"


def test_a_thin_bearing_plate_and_its_fix():
    result = plates(12)
    assert (result.status, result.value, len(result.finding.marks)) == ("fail", 12, 4)
    assert plates(result.finding.fix_values["plate_thickness"]).status == "pass"


@pytest.mark.parametrize(("thickness", "status"), [(300 / 22, "pass"), (13.5, "fail")])
def test_a_bearing_plate_at_its_limit(thickness, status):
    assert plates(thickness, EXTERIOR).status == status


def test_bearing_plates_that_cannot_be_judged():
    assert plates(0).status == "unchecked"
    assert plates(22, plate_grade="mystery").status == "unchecked"
    assert plates(12, plate_grade="mystery").status == "fail"
    no_fu = Settings(materials={"own": MaterialSetting("steel", Steel("own", ((100, 300),), "settings"))})
    result = plates(22, settings=no_fu, plate_grade="own")
    assert result.status == "unchecked" and "fu" in result.fix


def test_a_thin_flange_and_its_fix():
    result = flanges(14)
    assert (result.status, result.finding.fix_values) == ("fail", {"flange_thickness": 19})
    assert [mark.points[0][2] for mark in result.finding.marks] == [0, 686]
    assert flanges(19).status == "pass"


@pytest.mark.parametrize(("thickness", "status"), [(16.52, "pass"), (16.4, "fail")])
def test_a_flange_at_its_limit(thickness, status):
    assert flanges(thickness).status == status


def test_a_flange_by_its_grade():
    assert flanges(24, steel_grade="SM490").limit == approx(0.3 * (300 * 13 * 700 * 325 / (900 * 315)) ** 0.5)
    assert flanges(24, steel_grade="steel").status == "unchecked"


@pytest.mark.parametrize(("doubler", "status"), [(6, "pass"), (7, "pass"), (8, "warn"), (12, "warn")])
def test_flanges_too_thin_for_the_doublers_warn(doubler, status):
    """24 mm flanges are enough up to tw = 27.4."""
    found = judged("rcs-flange-thickness", details=JointDetails(doubler=doubler)).finding
    assert (found.status, found.value, found.limit) == (status, 24, approx(16.5, abs=0.05))
    assert (f"{0.3 * (300 * (13 + 2 * doubler) * 700 / 900) ** 0.5:.1f} mm" in found.message) == (status == "warn")


def test_the_flange_that_the_warning_asks_for_passes():
    details = JointDetails(doubler=12)
    assert judged("rcs-flange-thickness", details=details).finding.fix_values == {"flange_thickness": 28}
    assert judged("rcs-flange-thickness", details=details, beam=Beam(steel="H700x300x13x28")).status == "pass"


def test_a_doubler_fix_says_when_the_flanges_must_grow():
    """Vu 4993 against 3391 wants 10.2 mm more web, which 24 mm flanges carry. At the roof it wants 19.4 mm."""
    assert "flanges" not in judged("joint-shear").finding.fix
    assert "flanges should then be 28 mm" in judged("joint-shear", above=False).finding.fix


def test_a_pass_that_rests_on_analysis_shears_warns():
    def with_shears(size, **joint):
        column, forces = replace(BARE_RC, width=size, depth=size), demands(v2=[200e3])
        return loaded_result("joint-bearing", None, forces, column=column, **joint).finding

    joint = {"details": JointDetails(doubler=19), "bay": 6000}
    found = with_shears(1000, **joint)
    assert (found.status, found.value < found.limit) == ("warn", True)
    assert f"Vb is {2 * MNS / 5000 / 1e3:.1f} kN" in found.message
    assert with_shears(found.fix_values["column_depth"], **joint).status == "pass"
    column = replace(BARE_RC, width=1000, depth=1000)
    assert bearing(with_options(vb=200e3), column=column, **joint).status == "pass"


def test_a_roof_joint_never_passes_since_nothing_bears_on_its_top_flange():
    found = bearing(above=False, faces=EXTERIOR).finding
    assert found.status == "unchecked" and found.value < found.limit and "both flanges" in found.message
    assert bearing(above=False).status == "fail"


@pytest.mark.parametrize("rule", ["joint-shear", "joint-bearing"])
def test_vt_does_not_lower_the_demand_at_a_roof(rule):
    found = judged(rule, with_options(vt=500e3), above=False).finding
    assert found.value == approx(2 * MNS / 676 / 1e3)
    assert "vt is not used" in found.message
