"""Columns of a small frame. Expected values are worked out here from the clauses, in kN and mm."""

import math
from dataclasses import replace

import pytest

from panelzone import check, parse_settings
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, build_grid
from support import scheduled
from support.force_rows import force_table
from support.strength import KGF, h_modulus

FY, ROOT = 4200 * KGF, math.sqrt(350) * KGF
M_BEAM = h_modulus(700, 300, 13, 24) * 325 / 1e6
SRC = Column(width=900, depth=900, steel="BOX600x600x25")
RC = Column(steel=None, cage=ColumnCage(bars_per_corner=1, intermediate_bars=3, auxiliary_bars=0))
RC_BEAM = Beam(steel=None, width=500, depth=700, cage=BeamCage(top_bars=6, bottom_bars=6))


def judged(
    column=SRC, beam=None, heights=(4000, 4000, 4000), storey="2F", rows=(), y_bays=(8000,), code=None, **options
):
    """The middle column of an edge frame, with two beams along x and one along y."""
    scene = build_grid(column=column, beam=beam or Beam(), x_bays=(8000, 8000), y_bays=y_bays, storey_heights=heights)
    rows = [{"member": "C2-A", "storey": storey, "case": "1.2D+1.0E", "V2": 0, "V3": 0, **row} for row in rows]
    settings = parse_settings({"defaults": {"axis2": "x", **options}})
    report = check(scene, settings, select="column-shear", forces=force_table(rows) if rows else None, code=code)
    return next(r for r in report.results if (r.member.name, r.level) == ("C2-A", storey))


def near(value, within=2e-3):
    return pytest.approx(value, rel=within)


@pytest.mark.parametrize("code", ["tw-src-2011", "tw-src-2021-draft"])
def test_like_columns_halve_the_beams_moments_and_need_no_forces_to_pass(code):
    result = judged(code=code)
    assert (result.status, result.clause) == ("pass", "SRC 9.6.2") and "not given" in result.message
    assert [result.terms[key] for key in ("Mct", "Mcb", "hn", "Vu")] == near([M_BEAM, M_BEAM, 3300, 2 * M_BEAM / 3.3])
    assert result.terms["Vns"] == near(0.6 * 325 * 50 * 0.6)
    assert result.terms["Vnc"] == 0


def test_a_short_storey_draws_more_and_a_roof_joint_gives_all():
    result = judged(heights=(4000, 3000), rows=[{"P": 1000}])
    assert (result.terms["Mcb"], result.terms["Mct"]) == near((2 * M_BEAM * 4 / 7, 2 * M_BEAM))


def test_a_filled_tubes_steel_takes_it_all():
    result = judged(Column(steel="PIPE700x25", encased=False))
    area = math.pi * 675 * 25
    assert (result.value, result.limit) == near((2 * M_BEAM / 3.3, 0.9 * 0.6 * 325 * area / 2e3), 0.01)


def test_a_short_rc_column_fails_under_any_axial_force_and_its_fix_serves():
    weak = replace(RC, cage=replace(RC.cage, hoop="D10", end_pitch=150, middle_pitch=150, crossties_x=0, crossties_y=0))
    short = {"beam": RC_BEAM, "heights": (2000, 2000, 2000)}
    result = judged(weak, **short)
    assert result.status == "fail" and "none was given" in result.message
    result = judged(weak, rows=[{"P": 3000}], **short)
    pitch = result.finding.fix_values["pitch"]
    assert result.status == "fail" and pitch < 150
    close = replace(weak, cage=replace(weak.cage, end_pitch=pitch, middle_pitch=pitch))
    assert "hoop_area" in result.finding.fix_values or judged(close, rows=[{"P": 3000}], **short).status == "pass"


def test_the_concrete_counts_at_the_hinges_only_above_a_twentieth_of_its_strength():
    column = replace(
        RC, cage=replace(RC.cage, hoop="D10", end_pitch=150, middle_pitch=150, crossties_x=0, crossties_y=0)
    )
    threshold = 800 * 800 * 350 * KGF / 20e3
    assert "axial force" in judged(column, RC_BEAM).message
    assert judged(column, RC_BEAM, rows=[{"P": 1.001 * threshold}]).status == "pass"
    light = judged(column, RC_BEAM, rows=[{"P": 0.999 * threshold}, {"P": 5000}])
    assert (light.status, light.terms["Vc"]) == ("fail", 0)
    assert light.limit == near(0.75 * 2 * 71.33 * FY * light.terms["d"] / 150e3, 0.01)


def test_a_base_takes_the_columns_own_probable_moment():
    low, high = (judged(RC, RC_BEAM, storey="1F", rows=[{"P": p}]).terms["Mcb"] for p in (0, 5000))
    # Sixteen bars at 1.25 fy, of which about two thirds yield, with a lever arm of over half the depth.
    assert 0.45 * 0.8 < low / (16 * 506.7 * 1.25 * FY / 1e3) / 0.9 < 0.5 and high > 1.5 * low


def test_the_analysis_shear_at_its_limit():
    strength = judged(RC, RC_BEAM, rows=[{"P": 0, "V2": 1}], seismic=False)
    terms = strength.terms
    assert terms["Vc"] == near(0.53 * ROOT * 800 * terms["d"] / 1e3)
    assert judged(RC, RC_BEAM, rows=[{"P": 0, "V2": strength.limit}], seismic=False).status == "pass"
    assert judged(RC, RC_BEAM, rows=[{"P": 0, "V2": 1.001 * strength.limit}], seismic=False).status == "fail"
    for share, status in ((0.74, "pass"), (0.76, "fail")):
        both = {"P": 0, "V2": share * strength.limit, "V3": share * strength.limit}
        assert judged(RC, RC_BEAM, rows=[both], seismic=False).status == status


def test_ties_count_for_shear_by_their_pitch():
    def terms(pitch):
        cage = replace(RC.cage, hoop="D16", end_pitch=pitch, middle_pitch=pitch, crossties_x=3, crossties_y=3)
        return judged(replace(RC, cage=cage), RC_BEAM, rows=[{"P": 0, "V2": 100}], seismic=False).terms

    wide, wider = terms(200), terms(420)  # d is about 700
    assert wide["Vs"] == near(1.06 * ROOT * 800 * wide["d"] / 1e3)
    assert (wider["Vs"], wider["Vmax"]) == (0, near(0.265 * ROOT * 800 * wider["d"] / 1e3))


def test_a_greater_wind_shear_does_not_hide_an_earthquakes():
    column = replace(RC, cage=replace(RC.cage, end_pitch=100, middle_pitch=100))
    hoops = judged(column, RC_BEAM, rows=[{"P": 100, "V2": 5000}]).limit
    rows = [{"P": 100, "V2": 1.02 * hoops}, {"case": "0.9D+1.6W", "P": 50, "V2": 1.05 * hoops}]
    result = judged(column, RC_BEAM, rows=rows)
    assert (result.status, result.terms["Vc"]) == ("fail", 0)


def test_what_is_missing():
    assert "--forces" in judged(seismic=False).fix
    assert judged(replace(SRC, cage=None)).status == "unchecked"
    weak = replace(RC, cage=replace(RC.cage, hoop="D10", crossties_x=0, crossties_y=0))
    assert "bars" in judged(weak, replace(RC_BEAM, cage=None), rows=[{"P": 3000}]).message
    assert "--forces" in judged(weak, replace(RC_BEAM, cage=BeamCage()), y_bays=()).fix


def test_scheduled_bars_are_judged_too():
    report = scheduled.checked("rc", select="column-shear")
    assert "pass" in scheduled.statuses(report, "column-shear")
    assert {result.bars_from for result in report.results} == {"schedule"}
