from dataclasses import replace
from functools import cache

import pytest

from panelzone import check
from panelzone.model.given.schedule import BarGroup, BeamRow, Hoops, SteelShape
from panelzone.parametric import BeamCage, Column, ColumnCage
from panelzone_bim.language import Voice
from support.scheduled import (
    ANY,
    BEAM_ROW,
    D13,
    D16,
    D22,
    D25,
    RC_BEAM,
    RC_ROW,
    checked,
    column_row,
    frame,
    schedule_for,
    zone,
)

STEEL = SteelShape("H", (300, 500), 16, 28)
COLUMN = column_row(12, (4, 4), size=D25, joint_hoops=Hoops(D13, 100))
COLUMN = replace(COLUMN, size=(800, 800), steel=STEEL)
BEAM = BeamRow(ANY, (450, 700), zones=(zone((3,), (2,), 150),) * 3)


@cache
def modelled(cage=ColumnCage()):  # noqa: B008
    beam = replace(RC_BEAM, cage=BeamCage(top_bars=3))
    return frame("rc", column=Column(cage=cage), beam=beam, x_bays=(7000,), y_bays=(), storey_heights=(4000,))


def judged(role, column=COLUMN, beam=BEAM, scene=None):
    scene = scene or modelled()
    results = check(scene, rebar=schedule_for(scene, column, beam), select="matches-schedule").results
    return next(result for result in results if result.member.role == role)


def test_members_that_agree_pass():
    assert judged("column").status == judged("beam").status == "pass"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"size": (806, 806)}, "Size: 800 × 800 mm in the model, 806 × 806 mm in the schedule."),
        ({"steel": STEEL._replace(flange=25)}, "Steel: "),
        ({"steel": SteelShape("box", (500, 500), 22)}, "Steel: "),
        ({"bars": (BarGroup(12, D22),)}, "Main bars: 12-D25 in the model, 12-D22 in the schedule."),
        ({"bars": (BarGroup(16, D25),), "faces": (5, 5)}, "16-D25 in the schedule"),
        ({"faces": (3, 5)}, "Bars on a face"),
        ({"end_hoops": Hoops(D16, 100)}, "End hoops: D13@100 mm in the model, D16@100 mm in the schedule."),
        ({"end_hoops": Hoops(D13, 97)}, "End hoops"),
        ({"middle_hoops": Hoops(D13, 200)}, "Middle hoops: D13@150 mm in the model"),
        ({"joint_hoops": Hoops(D13, 80)}, "Joint hoops"),
        ({"crossties": (4, 4)}, "Crossties"),
    ],
)
def test_a_column_that_differs_fails(change, words):
    result = judged("column", replace(COLUMN, **change))
    assert (result.status, result.value) == ("fail", 1) and words in result.message
    assert "The row is row" in result.message and "Model it as scheduled" in result.fix and result.finding.marks
    assert "in the" not in Voice("zh-TW").say(result.message)


@pytest.mark.parametrize(
    "change", [{"size": (805, 805)}, {"end_hoops": Hoops(D13, 98)}, {"end_hoops": Hoops(D13, 113)}]
)
def test_at_the_tolerances_it_passes(change):
    assert judged("column", replace(COLUMN, **change)).status == "pass"


@pytest.mark.parametrize(
    ("number", "other", "words"),
    [
        (0, zone((3, 2), (2,), 150), "3-D25 in the model, 3-D25 / 2-D25 in the schedule"),
        (1, zone((3,), (4,), 150), "Bottom bars at mid-span"),
        (2, zone((3,), (2,), 100), "D13@150 mm in the model, D13@100 mm in the schedule"),
    ],
)
def test_a_beam_that_differs_in_one_zone_fails(number, other, words):
    zones = tuple(other if n == number else own for n, own in enumerate(BEAM.zones))
    result = judged("beam", beam=replace(BEAM, zones=zones))
    assert (result.status, result.value) == ("fail", 1) and words in result.message


def test_a_cage_that_is_partly_modelled_is_unchecked():
    bars = modelled().bars
    keep = [not bars.element_of(bar).name.endswith("main bars") for bar in range(len(bars))]
    kept = replace(bars, **{name: getattr(bars, name)[keep] for name in ("shape", "origin", "diameter", "element")})
    result = judged("column", scene=replace(modelled(ColumnCage()), bars=kept))
    assert result.status in ("unchecked", "fail") and "Main bars" in result.message


def test_laid_out_bars_are_not_compared_with_their_own_row_but_the_size_is():
    assert checked("rc", select="matches-schedule").results == ()
    report = checked("rc", column=replace(RC_ROW, size=(900, 900)), select="matches-schedule")
    assert len(report.failures) == 12 and {result.member.role for result in report.results} == {"column"}


def test_the_cages_of_a_schedule_match_it_once_they_are_modelled():
    scene = checked("rc", select="column-size").structure.scene
    scene = replace(scene, bars=replace(scene.bars, elements=[one._replace(tag="") for one in scene.bars.elements]))
    results = checked("rc", beam=BEAM_ROW, scene=scene, select="matches-schedule").results
    assert len(results) == 12 + 14 and [r.message for r in results if r.status != "pass"] == []
