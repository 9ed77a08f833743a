from dataclasses import replace

import pytest

import panelzone
from panelzone.model.editions import EDITIONS
from panelzone.model.given.settings import MemberOptions
from panelzone.parametric import Beam, BeamCage, Box, Column, ColumnCage, CrossH, HShape, Tube, build_joint
from support.strength import finding, findings, fixed, h_modulus, joint, terms

LIGHT = Beam(steel="H500x200x10x16")
ENCASED = Beam(steel="H500x200x10x16", width=600, depth=900, cage=BeamCage(top_bars=4, bottom_bars=4, bar="D32"))
THIN_BARS = Column(cage=ColumnCage(bar="D19", bars_per_corner=1))


def share(**parameters):
    return finding("moment-share", joint(**parameters))


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize(
    ("beam", "status"), [((500, 200, 10, 16), "pass"), ((700, 300, 13, 24), "warn"), ((900, 300, 16, 28), "fail")]
)
def test_steel_beams(code, beam, status):
    report = panelzone.check(build_joint(beam=Beam(steel=HShape(*beam))), code=code, select=["moment-share"])
    (result,) = report.results
    assert (result.status, result.limit) == (status, 1.0)
    assert result.value == pytest.approx(h_modulus(500, 300, 16, 28) / h_modulus(*beam))


def test_like_sections_are_at_the_limit():
    result = share(beam=Beam(steel="H500x300x16x28"))
    assert (result.status, result.value) == ("pass", pytest.approx(1))


def test_a_roof_joint_has_one_column():
    assert share(beam=LIGHT, above=False).value == pytest.approx(share(beam=LIGHT).value / 2)


def test_weak_axis_and_thick_plates():
    result = share(column=Column(steel="H500x300x20x50", web_along="y"), beam=LIGHT)
    assert terms(result)["Mns_below"] == pytest.approx((50 * 300**2 / 2 + 400 * 20**2 / 4) * 295 / 1e6)


def test_a_skewed_beam_counts_by_its_component():
    assert share(beam=replace(LIGHT, skew=25), faces=("+x",)).value == pytest.approx(
        2 * h_modulus(500, 300, 16, 28) / h_modulus(500, 200, 10, 16) / 0.9063, rel=2e-3
    )


@pytest.mark.parametrize(
    ("steel", "key"),
    [
        (lambda t: HShape(500, 300, 16, t), "flange_thickness"),
        (lambda t: CrossH(HShape(500, 200, 16, t)), "flange_thickness"),
        (lambda t: Box(450, 450, t), "wall_thickness"),
        (lambda t: Tube(500, t), "wall_thickness"),
    ],
)
def test_the_plate_in_the_fix_is_the_least_that_passes(steel, key):
    plates = [16, 19, 22, 25, 28, 32, 36, 40, 45, 50, 55, 60, 65, 70, 80]
    failed = share(column=Column(steel=steel(16)))
    wanted = failed.fix_values[key]
    assert failed.view and failed.marks and f"{wanted} mm" in failed.fix
    assert share(column=Column(steel=steel(wanted))).status == "pass"
    assert share(column=Column(steel=steel(plates[plates.index(wanted) - 1]))).status != "pass"


def test_src_beams_need_the_rc_part_too():
    failed = share(column=THIN_BARS, beam=ENCASED)
    assert (failed.status, failed.limit, failed.clause) == ("fail", 0.6, "SRC eq. 8.4-2")
    assert terms(failed)["Mns_ratio"] > 2
    # Four D32 at yield, on a lever a little shorter than their depth of 831 mm.
    assert terms(failed)["Mnrc_beam1"] == pytest.approx(4 * 814.3 * 411.9 * 790 / 1e6, rel=0.02)
    assert share(column=fixed(THIN_BARS, failed.fix_values), beam=ENCASED).status == "pass"


def test_unanchored_bars_do_not_buy_a_pass():
    straight = replace(ENCASED, cage=replace(ENCASED.cage, anchorage="straight"))
    result = share(column=THIN_BARS, beam=straight, faces=("+x",), above=False)
    assert result.status == "unchecked" and "anchored" in result.message


def test_missing_beam_bars_leave_it_unchecked_unless_the_steel_fails():
    assert share(beam=replace(ENCASED, cage=None)).status == "unchecked"
    assert (
        share(column=Column(web_along="y", steel="H500x200x16x16"), beam=replace(ENCASED, cage=None)).status == "fail"
    )


def test_an_unknown_grade_is_unchecked():
    assert share(beam=Beam(steel_grade="mystery")).status == "unchecked"


def test_it_leaves_out_rc_columns_and_pinned_beams():
    assert not findings("moment-share", joint(column=Column(steel=None)))
    assert not findings("moment-share", joint(MemberOptions(pinned=True)))
