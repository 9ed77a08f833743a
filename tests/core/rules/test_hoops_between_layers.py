"""Whole-height confinement, the alternation of hooks, and layers at a close pitch."""

import pytest

import panelzone
from panelzone.loads import ForceTable
from panelzone.parametric import Column, ColumnCage, build_joint
from support.sketch import D19, crosstie, encased, every, hook, outcome, reinforced, ring


def sway(shear, *moments, stations=(None,), case="EX"):
    rows = [{"member": "C", "case": case, "P": 0, "V2": shear * 1e3, "V3": 0, "M2": 0, "M3": m * 1e6} for m in moments]
    rows += [{**row, "case": "D", "V2": 0, "M3": 0} for row in rows]
    for row, station in zip(rows, stations * 2):
        row.update({} if station is None else {"station": station})
    return ForceTable.from_rows(rows)


def open_middle(pitch=200):
    """3 m clear, so the middle half ends 2250 from either end."""
    return encased(hoops=[*every(100, 50, 850), *every(pitch, 900 + pitch / 2, 2100), *every(100, 2150)], hoop=D19)


def test_the_middle_is_confined_if_the_point_of_inflection_is_outside_the_middle_half():
    def result(*moments):
        return open_middle().result("whole-height-hoops", forces=sway(100, *moments, stations=(0, 3000)))

    assert outcome(result(150, -150)) == ("pass", 1500, 2250)
    assert outcome(result(-75, 225)) == ("pass", 2250, 2250)
    # Two D19 legs, which are too few at that pitch.
    assert outcome(result(230, -70))[:2] == outcome(result(400, 100))[:2] == ("fail", 573)


def test_hoops_that_are_close_all_the_way_need_no_forces():
    assert encased(hoop=D19).result("whole-height-hoops").status == "pass"
    assert open_middle().result("whole-height-hoops").status == "unchecked"
    assert open_middle().result("whole-height-hoops", forces=sway(100, 150, case="L")).status == "unchecked"
    assert open_middle().result("whole-height-hoops", {"defaults": {"seismic": False}}) is None


def test_a_moment_from_inside_the_joint_fails_nothing():
    forces = sway(100, 130, -240, stations=(0, 3700))
    assert open_middle().result("whole-height-hoops", forces=forces).status == "unchecked"


def test_the_lesser_end_moment_alone_passes_nothing():
    def status(moment):
        return open_middle().result("whole-height-hoops", forces=sway(100, moment)).status

    assert [status(50), status(150)] == ["unchecked", "pass"]  # 50 at one end means 250 at the other


def tie(first, second):
    """135° at the first bar, and 90° at the second."""
    *start, end, _ = crosstie(first, second)
    return [*start, end, hook(end, 0 if second[0] > first[0] else 180, -90, 100)]


@pytest.mark.parametrize(("turned", "expected"), [(True, ("pass", 0, 0)), (False, ("fail", 28, 0))])
def test_a_crossties_ends_change_places(turned, expected):
    sketch, ends, heights = reinforced(ring(130, 0)), ((-130, 0), (130, 0)), every(100, 63, 2900)
    sketch.ties(tie(*ends), heights[::2]).ties(tie(*ends[:: -1 if turned else 1]), heights[1::2])
    assert outcome(sketch.result("crosstie-hooks")) == expected


@pytest.mark.parametrize(("turned", "status"), [(1, "fail"), (-1, "pass")])
def test_neighbouring_crossties_alternate_in_an_rc_column(turned, status):
    sketch, heights = reinforced([(x, y) for x in (-130, 130) for y in (-130, -50, 50, 130)]), every(100, 63, 2900)
    for y, way in ((-50, 1), (50, turned)):
        ends = ((-130, y), (130, y))[::way]
        sketch.ties(tie(*ends), heights[::2]).ties(tie(*ends[::-1]), heights[1::2])
    assert sketch.result("crosstie-hooks").status == status


def test_generated_crossties_alternate_both_ways():
    cage = ColumnCage(intermediate_bars=3, crossties_x=3, crossties_y=3, crosstie_far_angle=90)
    scene = build_joint(column=Column(width=900, depth=900, steel=None, cage=cage))
    results = panelzone.check(scene, select="crosstie-hooks").results
    assert {(result.status, result.terms["n"] > 0) for result in results} == {("pass", True)}


def test_two_seismic_hooks_need_no_turning():
    sketch = reinforced(ring(130, 0)).ties(crosstie((-130, 0), (130, 0)), every(100, 63, 2900))
    assert sketch.result("crosstie-hooks").status == "pass"
    assert reinforced().result("crosstie-hooks") is None
    assert reinforced(hoops=[]).result("crosstie-hooks").status == "unchecked"


def test_close_layers_of_heavy_hoops_keep_their_own_crossties():
    column = Column(width=1000, depth=1000, steel="BOX600x600x32", steel_offset=(0, 25), cage=ColumnCage(hoop="D19"))
    report = panelzone.check(build_joint(column=column, storey_height=2750), select="corner-crossties")
    assert {len(layer.bars) for layer in report.structure.segments[0].cage.layers} == {7}
    assert not report.failures
