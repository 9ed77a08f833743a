import math
from dataclasses import replace

import pytest

from panelzone.model.editions import DRAFT, EDITIONS, IN_FORCE
from panelzone.model.given.settings import MemberOptions
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage
from support.strength import demands, finding, findings, fixed, h_modulus, joint, terms

RULE = "strong-column"
BEAM_MOMENT = h_modulus(700, 300, 13, 24) * 325 / 1e6
HEAVY = Beam(steel="H900x300x16x28")
RC = Column(width=600, depth=600, steel=None, cage=ColumnCage(auxiliary_bars=0))
FILLED = Column(steel="BOX500x500x22", encased=False)


def loaded(structure, *loads, **keywords):
    return finding(RULE, structure, demands(*loads), demands(*loads), **keywords)


@pytest.mark.parametrize("code", EDITIONS)
def test_the_worst_axial_load_governs(code):
    passed, failed = loaded(joint(), 3000, 5000, code=code), loaded(joint(), 3000, 22000, 5000, code=code)
    assert (passed.status, failed.status, failed.combination) == ("pass", "fail", "U2")
    assert passed.value == pytest.approx(1.2 * 2 * BEAM_MOMENT)
    assert failed.view and failed.marks


def test_tension_can_govern():
    assert loaded(joint(), 3000, -5000).combination == "U2"


@pytest.mark.parametrize(("code", "factor"), [(DRAFT, 12000), (IN_FORCE, 15000)])
def test_filled_tube_by_hand(code, factor):
    a_s, a_c, z = 500**2 - 456**2, 456**2, (500**3 - 456**3) / 4
    share = 2.1e6 * a_s / (2.1e6 * a_s + 0.55 * factor * math.sqrt(350) * a_c)
    steel = z * 325 * 9 / 8 * (1 - 6e6 * share / (a_s * 325))
    concrete = 6e6 * (1 - share) * (456 - 6e6 * (1 - share) / (0.85 * 34.323 * 456)) / 2
    result = loaded(joint(column=FILLED), 6000, code=code)
    assert result.limit == pytest.approx(2 * (steel + concrete) / 1e6, rel=1e-3)


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize(("f_y", "status"), [(390.0, "pass"), (389.0, "fail")])
def test_at_the_limit(code, f_y, status):
    """Unloaded fill has no moment, so with like plastic moduli the ratio is that of the yield strengths, 390/325."""
    structure = joint(column=FILLED)
    (along,) = structure.joint_directions
    moduli = (h_modulus(700, 300, 13, 24),) * 2

    def matched(segment):
        section = replace(segment.steel_section, plastic_moduli=moduli)
        return replace(segment, steel_section=section, steel=replace(segment.steel, yields=((100, f_y),)))

    changed = replace(along.joint, below=matched(along.joint.below), above=matched(along.joint.above))
    structure = replace(
        structure, segments=(changed.below, changed.above), joint_directions=(replace(along, joint=changed),)
    )
    assert loaded(structure, 0, code=code).status == status


def test_aisc_form_is_shown():
    result = loaded(joint(), 3000)
    hinge = 1.1 * 1.1 * BEAM_MOMENT
    assert terms(result)["AISC_ratio"] == pytest.approx(result.limit / (2 * (hinge + 2 * hinge / 8.2 * 0.4)), rel=1e-3)


@pytest.mark.parametrize("code", EDITIONS)
def test_without_forces_only_a_hopeless_joint_is_decided(code):
    assert finding(RULE, joint(), code=code).status == "unchecked"
    roof = finding(RULE, joint(beam=HEAVY, above=False), code=code)
    assert roof.status == "fail" and "whatever the axial load" in roof.message and "roof" in roof.message
    assert finding(RULE, joint(column=RC, beam=HEAVY), code=code).status == "unchecked"


def test_forces_with_gaps_never_pass_on_what_is_missing():
    assert loaded(joint(), 3000, math.nan).status == "unchecked"
    assert loaded(joint(), 22000, math.nan).status == "fail"
    assert "above" in finding(RULE, joint(), demands(3000)).message
    gravity = demands(3000, seismic=False)
    assert "earthquake" in finding(RULE, joint(), gravity, gravity).message


def test_one_known_column_may_be_enough():
    result = finding(RULE, joint(beam=Beam(steel="H500x200x10x16")), demands(3000))
    assert (result.status, result.limit) == ("pass", pytest.approx(terms(result)["Mc_below"]))


def test_an_estimate_can_only_warn():
    warned = finding(RULE, joint(), estimate=22000)
    assert (warned.status, warned.estimated) == ("warn", True)
    assert finding(RULE, joint(), estimate=3000).status == "unchecked"


@pytest.mark.parametrize("code", EDITIONS)
def test_rc_exemption_ends_at_a_tenth_of_ag_fc(code):
    limit = 600 * 600 * 350 * 0.0980665 / 1e4
    exempt = loaded(joint(column=RC), limit, code=code)
    assert (exempt.status, exempt.limit) == ("pass", pytest.approx(limit)) and "exempt" in exempt.message
    assert finding(RULE, joint(column=RC), demands(limit + 1), demands(0), code=code).status == "fail"


def test_each_sway_is_judged():
    def beam_moment(top, bottom):
        beam = Beam(steel=None, width=500, depth=700, cage=BeamCage(top_bars=top, bottom_bars=bottom))
        return terms(loaded(joint(column=RC, beam=beam, faces=("+x",)), 3000))["Mb"]

    assert beam_moment(6, 2) == pytest.approx(beam_moment(2, 6), rel=1e-3)
    assert beam_moment(6, 2) == pytest.approx(6 * 506.7 * 411.9 * 590 / 1e6, rel=0.02)


def test_unanchored_bars_do_not_buy_a_pass():
    beam = Beam(steel=None, width=500, depth=1200, cage=BeamCage(top_bars=6, bar="D32", anchorage="straight"))
    assert loaded(joint(column=RC, beam=beam, faces=("+x",)), 3000).status == "unchecked"


def test_auxiliary_bars_add_nothing():
    bare = Column(cage=ColumnCage(auxiliary_bars=0))
    assert loaded(joint(column=bare), 3000).limit == pytest.approx(loaded(joint(), 3000).limit)


def test_a_column_above_with_its_web_turned_is_weaker():
    result = terms(loaded(joint(above=Column(web_along="y")), 0))
    weak = 28 * 300**2 / 2 + 444 * 16**2 / 4
    assert result["Mc_below"] - result["Mc_above"] == pytest.approx((h_modulus(500, 300, 16, 28) - weak) * 325e-6, 1e-3)


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize(
    ("column", "beam", "key"),
    [
        (Column(), Beam(steel="H800x300x14x26"), "bar_diameter"),
        (Column(steel="H600x400x16x16"), HEAVY, "flange_thickness"),
        (FILLED, HEAVY, "wall_thickness"),
        (RC, HEAVY, "size_x"),
    ],
)
def test_the_fix_passes(code, column, beam, key):
    failed = loaded(joint(column=column, beam=beam), 2000, code=code)
    assert key in failed.fix_values
    column = fixed(column, failed.fix_values)
    assert (failed.status, loaded(joint(column=column, beam=beam), 2000, code=code).status) == ("fail", "pass")


def test_non_seismic_members_drop_it():
    assert not findings(RULE, joint(MemberOptions(seismic=False)))
