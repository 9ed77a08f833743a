"""Judging a part of a building, or a part of the layouts, says nothing that judging the whole would not."""

from dataclasses import replace

import pytest

from panelzone import check
from panelzone.assembly import assemble
from panelzone.detailing.scheduled.cages import Cages
from panelzone.model.editions import DRAFT
from panelzone.model.given.forces import Loading
from panelzone.model.given.schedule import Hoops
from panelzone.rules.book import all_rules
from panelzone.rules.runner import run_rules
from panelzone.schedule_check import FromSchedule
from panelzone.schedules import match_schedule
from panelzone.settings.details import BOUNDING_LAYOUTS
from support.scheduled import BEAM_ROW, D13, DETAILS, FRAMES, RC_ROW, frame, schedule_for, settings_with

RULES = [rule for rule in all_rules() if DRAFT in rule.clauses]


def matched(scene, rebar, settings):
    bare = assemble(scene, settings)
    return bare, match_schedule(bare, rebar, settings), settings


def said(results):
    return {result.key: (result.status, result.ratio, result.message) for result in results}


@pytest.mark.parametrize("kind", ["rc", "src-beams"])
def test_a_verdict_holds_in_every_bounding_layout_though_not_all_were_tried(kind):
    scene = frame(kind, x_bays=(7000,), y_bays=(), storey_heights=(4000, 3600) if kind == "rc" else (4000,))
    settings, rebar = settings_with({}), schedule_for(scene, *FRAMES[kind][2:])
    verdicts = {result.key: result.status for result in check(scene, settings, rebar=rebar).results}
    assert "pass" in verdicts.values()
    cages = Cages(*matched(scene, rebar, settings))
    for layout in BOUNDING_LAYOUTS:
        for result in run_rules(assemble(cages.lay_out(layout).scene, settings), RULES, DRAFT):
            assert verdicts.get(result.key, "pass") in (result.status, "unchecked"), (result.key, layout)


@pytest.mark.parametrize("open_details", [(), ("column_cover",)])
def test_some_members_are_judged_as_they_are_in_the_whole_building(open_details):
    scene = frame("rc", x_bays=(7000,) * 3, y_bays=(), storey_heights=(4000, 3600, 3600))
    rebar = schedule_for(scene, RC_ROW, BEAM_ROW, C1_A_2F=replace(RC_ROW, middle_hoops=Hoops(D13, 300)))
    given = matched(scene, rebar, settings_with({k: v for k, v in DETAILS.items() if k not in open_details}))
    (column,) = (one for one in given[0].segments if (one.member.name, one.level) == ("C1-A", "2F"))
    whole, part = FromSchedule(*given), FromSchedule(*given, only=[column])
    everything, some = (each.judge(RULES, DRAFT, Loading()) for each in (whole, part))
    assert len(part.structure.scene.bars) < len(whole.structure.scene.bars) and len(some) < len(everything) / 2
    assert said(some).items() <= said(everything).items()
    assert {r.key for r in everything if column.member.id in r.elements} <= said(some).keys()
    assert [r.member.id for r in some if (r.rule, r.status) == ("hoop-pitch-seismic", "fail")] == [column.member.id]


def test_a_large_building_gives_the_same_results_in_batches(monkeypatch):
    scene = frame("rc", x_bays=(7000,), y_bays=(), storey_heights=(4000, 3600, 3600))
    settings = settings_with({key: value for key, value in DETAILS.items() if key != "beam_cover"})
    rebar = schedule_for(scene, RC_ROW, BEAM_ROW)
    at_once = check(scene, settings, rebar=rebar)
    monkeypatch.setattr("panelzone.rechecking._MOST_AT_ONCE", 12)
    assert said(check(scene, settings, rebar=rebar).results) == said(at_once.results)


def test_crossties_that_might_need_turning_give_no_pass():
    scene, details = frame("rc", x_bays=(7000,), y_bays=(), storey_heights=(4000,)), {"crosstie_hook_angle": 90}
    report = check(scene, settings_with(details), rebar=schedule_for(scene, RC_ROW, BEAM_ROW), select="crosstie-hooks")
    assert {result.status for result in report.results} == {"unchecked"}
