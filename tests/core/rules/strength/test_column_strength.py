import math
from dataclasses import replace

import numpy as np
import pytest

from panelzone.model.editions import DRAFT, EDITIONS, IN_FORCE
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.materials import Concrete, Steel
from panelzone.model.working import Working
from panelzone.parametric import Beam, Column, ColumnCage
from panelzone.rules.declaration import Context
from panelzone.rules.strength.columns.axial_share import concrete_area, rc_axial_share, squash_load
from support.strength import ANALYSED, KGF, columns, demands, finding, fixed, joint, terms

RULE = "column-strength"
CAGE = ColumnCage(auxiliary_bars=0)
RC = Column(width=600, depth=600, steel=None, cage=CAGE)
WALL_LIKE = replace(RC, width=1000, depth=500)
SPIRAL = replace(RC, shape="circle", cage=replace(CAGE, spiral=True, end_pitch=75))
FILLED = Column(steel="BOX500x500x22", encased=False)
F_C, F_YR, A_R = 350 * KGF, 4200 * KGF, 12 * 506.7


def judged(structure, *rows, **keywords):
    return finding(RULE, structure, demands(*rows), **keywords)


def test_axial_share_and_squash_load():
    segment = columns(joint())[0]
    assert squash_load(segment, 1000, Working()) / 1e3 == pytest.approx(28070, abs=1)
    assert rc_axial_share(segment, 1000, Context(DRAFT), Working()) == pytest.approx(0.600, abs=5e-4)


@pytest.mark.parametrize(
    ("column", "area"),
    [
        (FILLED, 456**2),
        (Column(steel="BOX500x500x22"), 800**2 - (500**2 - 456**2) - A_R),
        (Column(steel="BOX500x500x22", filled=False), 800**2 - 500**2 - A_R),
    ],
)
def test_concrete_area_of_tubes(column, area):
    assert concrete_area(
        columns(joint(replace(ANALYSED, filled=column.filled), column=column))[0], 1000
    ) == pytest.approx(area)


def test_teaching_column_as_a_model():
    """The example takes Es = 2.04e6 and Ag for Ac, which moves its shares by about 5 %."""
    materials = {"concrete": Concrete("280", 280 * KGF, "test"), "steel": Steel("3500", ((100, 3500 * KGF),), "test")}
    column = Column(width=800, depth=650, steel="H500x304x15x24")
    structure = joint(replace(ANALYSED, k3=1.53, k2=1.83), column=column, storey_height=3500)
    segment = columns(structure)[0]
    rolled = replace(segment.steel_section, area=21500, inertias=(95e7, 11.3e7), plastic_moduli=(427e4, 114e4))
    structure = replace(structure, segments=(replace(segment, steel_section=rolled, **materials),))
    found = terms(judged(structure, (734 * 9.80665, 0, 128.9 * 9.80665), code=IN_FORCE))
    forces = [found[symbol] / 9.80665 for symbol in ("Pns_x", "Pns_y")]
    assert forces == pytest.approx([729.0, 656.1], rel=0.01)
    assert [1 - found["rc_share"], found["moment_share_x"]] == pytest.approx([0.379, 0.443], rel=0.055)
    assert found.get("beta", found["steel_ratio"]) == pytest.approx(0.876, rel=0.04)


@pytest.mark.parametrize("code", EDITIONS)
def test_pass_and_fail_name_their_combination(code):
    passed = judged(joint(), (2000, 50, 100), (6000, 200, 700), (3000, 0, 0), code=code)
    failed = judged(joint(), (6000, 200, 700), (3000, 0, 0), (9000, 1500, -2000), code=code)
    assert (passed.status, passed.combination, failed.status, failed.combination) == ("pass", "U2", "fail", "U3")
    assert failed.view and failed.marks and not passed.fix
    assert [name for name, _ in failed.chart.curves] == ["RC part", "Steel part"]


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize(
    ("column", "limit"),
    [
        (RC, 0.65 * 0.8 * (0.85 * F_C * (600**2 - A_R) + F_YR * A_R)),
        (SPIRAL, 0.75 * 0.85 * (0.85 * F_C * (math.pi * 300**2 - A_R) + F_YR * A_R)),
        (RC, -0.9 * F_YR * A_R),
        (Column(), -0.9 * (F_YR * A_R + 325 * 23904)),
        (FILLED, -0.9 * 325 * (500**2 - 456**2)),
    ],
)
def test_at_the_axial_limit(code, column, limit):
    structure = joint(column=column)
    at, beyond = (judged(structure, (factor * limit / 1e3, 0, 0), code=code) for factor in (1, 1.01))
    assert (at.status, beyond.status) == ("pass", "fail")
    assert (at.value, beyond.value) == pytest.approx((1, 1.01), abs=1e-3)


def test_redistribution_reaches_the_sum_of_both_parts():
    steel = 0.85 * terms(judged(joint(), (1000, 0, 0)))["Pns"]
    total = steel + 0.65 * 0.8 * (0.85 * F_C * (800**2 - 23904 - A_R) + F_YR * A_R) / 1e3
    within = judged(joint(), (0.999 * total, 0, 0))
    assert within.status == "pass" and "redistribution" in within.message
    assert terms(within)["Pus"] == pytest.approx(steel)
    assert judged(joint(), (1.002 * total, 0, 0)).status == "fail"


def test_a_filled_tube_in_pure_bending_is_its_steel():
    strength = 0.9 * 325 * (500**3 - 456**3) / 4e6
    values = [judged(joint(column=FILLED), (0, 0, factor * strength)).value for factor in (0.5, 1.2)]
    assert values == pytest.approx([0.5, 1.2], abs=1e-3)


def test_biaxial_bending_is_worse_than_either_moment():
    rows = (2000, 650, 0), (2000, 0, 650), (2000, 650, 650)
    assert [judged(joint(column=RC), row).status for row in rows] == ["pass", "pass", "fail"]


def test_a_long_column_buckles():
    assert judged(joint(), (12000, 0, 0)).status == "pass"
    assert judged(joint(replace(ANALYSED, k2=5.0)), (12000, 0, 0)).status == "fail"


@pytest.mark.parametrize("web", ["x", "y"])
def test_m3_bends_an_h_about_its_strong_axis(web):
    structure = joint(column=Column(web_along=web))
    assert [judged(structure, row).status for row in ((0, 0, 1800), (0, 1800, 0))] == ["pass", "fail"]


def test_axis_2_is_asked_for_only_where_it_decides():
    def status(moment, axis2=None):
        return judged(joint(replace(ANALYSED, axis2=axis2), column=WALL_LIKE), (2000, 0, moment)).status

    assert [status(300), status(1100), status(3000)] == ["pass", "unchecked", "fail"]
    assert [status(1100, "x"), status(1100, "y")] == ["pass", "fail"]


def test_lopsided_bars_meet_either_sign():
    def value(side):
        places = ((-230, -230), (-230, 230), (230, -230), (230, 230), (side * 230, -80), (side * 230, 80))
        column = replace(RC, cage=replace(CAGE, positions=places))
        return judged(joint(replace(ANALYSED, axis2="x"), column=column), (0, 0, 150)).value

    assert value(1) == pytest.approx(value(-1), abs=1e-3)
    assert value(1) == pytest.approx(150e6 / (0.9 * 2 * 506.7 * F_YR * 530), rel=0.06)


@pytest.mark.parametrize("code", EDITIONS)
def test_what_is_missing_is_named(code):
    nothing = finding(RULE, joint(MemberOptions()), code=code)
    assert nothing.status == "unchecked"
    assert all(word in nothing.fix for word in ("--forces", "k2", "k3", "second_order"))
    no_moment = judged(joint(), (100, 0, 0), (100, math.nan, 0), code=code)
    assert (no_moment.status, no_moment.message) == ("unchecked", "The forces lack M2.")
    assert judged(joint(), (90000, 0, 0), (100, math.nan, 0), code=code).status == "fail"
    assert judged(joint(column=Column(cage=None)), (100, 0, 0), code=code).status == "unchecked"


def test_gravity_alone_gives_no_pass():
    found = finding(RULE, joint(), demands((100, 0, 0), seismic=False))
    assert found.status == "unchecked" and found.message.startswith("The forces hold no earthquake load")


def test_an_rc_column_needs_no_effective_length():
    assert judged(joint(MemberOptions(second_order=True), column=RC), (100, 0, 0)).status == "pass"
    assert judged(joint(MemberOptions(), column=RC), (100, 0, 0)).status == "unchecked"


def test_effective_length_is_at_most_30_widths():
    def structure(k, width=500):
        return joint(replace(ANALYSED, k2=k), column=replace(FILLED, steel=f"BOX600x{width}x22"), storey_height=5000)

    assert judged(structure(3.0), (100, 0, 0)).status == "pass"
    for found in (judged(structure(3.3), (100, 0, 0)), finding(RULE, structure(3.3))):
        assert (found.status, found.clause, found.value) == ("fail", "SRC 3.6", pytest.approx(1.1))
        assert found.fix_values == {"least_width": 550}
    assert judged(structure(3.3, 550), (100, 0, 0)).status == "pass"
    overloaded = judged(structure(3.3), (50000, 0, 0))
    assert overloaded.clause == "SRC 7.3" and "30 times" in overloaded.message


def test_an_unknown_shape_is_unchecked():
    structure = joint()
    segment = columns(structure)[0]
    for field in ("steel_section", "concrete_section"):
        odd = replace(segment, **{field: replace(getattr(segment, field), shape="other")})
        assert judged(replace(structure, segments=(odd,)), (100, 0, 0)).status == "unchecked"


def test_the_weakest_bar_set_governs():
    structure = joint(column=RC)
    segment = columns(structure)[0]
    whole = segment.cage.bar_sets[0]
    halved = tuple(replace(bar, area=bar.area / 2) for bar in whole.bars)
    sets = replace(whole, bottom=0, top=2500), replace(whole, bottom=2500, top=segment.clear, bars=halved)
    changed = replace(structure, segments=(replace(segment, cage=replace(segment.cage, bar_sets=sets)),))
    assert judged(changed, (-0.9 * F_YR * A_R / 1e3, 0, 0)).value == pytest.approx(2, abs=2e-3)


def test_an_estimate_can_only_warn():
    warned = finding(RULE, joint(MemberOptions()), estimate=25000)
    assert (warned.status, warned.estimated) == ("warn", True)
    assert finding(RULE, joint(), estimate=3000).status == "unchecked"


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize(
    ("column", "row"),
    [(RC, (2000, 0, 1100)), (RC, (12000, 500, 900)), (SPIRAL, (9000, 500, 900)), (FILLED, (9000, 800, 1500))],
)
def test_the_fix_passes(code, column, row):
    failed = judged(joint(column=column), row, code=code)
    column = fixed(column, failed.fix_values)
    assert (failed.status, judged(joint(column=column), row, code=code).status) == ("fail", "pass")


@pytest.mark.parametrize("column", [Column(), RC, FILLED, Column(steel="PIPE500x16", shape="circle")])
def test_many_rows_give_the_worst_of_each_alone(column):
    structure = joint(column=column, beam=Beam(steel="H500x200x10x16"))
    for scale in (0.25, 1.0):
        rows = np.random.default_rng(3).uniform([-2000, -900, -1500], [12000, 900, 1500], (20, 3)) * scale
        alone = [judged(structure, tuple(row)).value for row in rows]
        assert judged(structure, *map(tuple, rows)).value == pytest.approx(max(alone), abs=1e-3)
