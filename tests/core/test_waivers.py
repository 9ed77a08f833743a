from dataclasses import replace

import pytest

from panelzone.model.given.settings import Selector
from panelzone.model.results import Finding
from panelzone.rules.verdicts import at_least
from support.rounds import A1, B1, UNCHECKED, gap, report, waiver


def outcome(value, *waivers):
    checked = report({A1: value}, waivers=waivers)
    (result,) = (r for r in checked.results if (r.member.name, r.level) == A1)
    return result.outcome, " ".join(notice.message for notice in checked.notices)


def test_an_accepted_failure_keeps_its_status_and_does_not_fail_the_run():
    checked = report({A1: 400}, waivers=[waiver(400)])
    assert [(r.status, r.outcome) for r in checked.results if r.waiver] == [("fail", "accepted")]
    assert (checked.verdict, checked.notices) == ("pass", ())


@pytest.mark.parametrize(("value", "expected"), [(350, "accepted"), (400.04, "accepted"), (400.1, "fail")])
def test_a_greatest_value_lapses_upwards(value, expected):
    assert outcome(value, waiver(400))[0] == expected


@pytest.mark.parametrize(("value", "expected"), [(35, "accepted"), (30, "accepted"), (29, "fail")])
def test_a_least_value_lapses_downwards(value, expected):
    assert outcome(at_least(value, 40, "mm", "Thin."), waiver(30))[0] == expected


@pytest.mark.parametrize(("limit", "expected"), [(320, "accepted"), (300, "accepted"), (280, "fail")])
def test_a_stated_limit_lapses_when_the_strength_falls(limit, expected):
    for value in (400, None):
        assert outcome(replace(gap(400), limit=limit), waiver(value, limit=300))[0] == expected


def test_a_lapse_gives_both_values():
    assert "has lapsed. It accepted 400 mm; Column C1-A at A/1, 1F now has 450 mm" in outcome(450, waiver(400))[1]


def test_a_waiver_without_a_value_holds_and_gives_the_value_to_add():
    checked = report({A1: 400, B1: 412.34}, waivers=[waiver()])
    assert not checked.failures
    assert "`value = 412.3` and `limit = 300`" in checked.notices[0].message
    assert not report({A1: 400, B1: 412.34}, waivers=[waiver(412.3)]).failures


def test_a_waiver_without_a_value_does_not_revive_a_lapsed_one():
    assert outcome(450, waiver(400), waiver())[0] == "fail"


@pytest.mark.parametrize("finding", [Finding("fail", "No plate."), replace(gap(400), value=float("nan"))])
def test_a_value_that_cannot_be_compared_lapses(finding):
    assert outcome(finding, waiver(400))[0] == "fail"


def test_a_warning_can_be_accepted():
    assert outcome(replace(gap(400), status="warn"), waiver(400))[0] == "accepted"


@pytest.mark.parametrize(
    ("value", "unused", "expected", "why"),
    [
        (UNCHECKED, waiver(), "unchecked", "could not be checked"),
        (250, waiver(), "pass", "passes"),
        (400, waiver(selector=Selector(names=("C9",))), "fail", "no result"),
        (400, waiver(selector=Selector(storeys=("2F",))), "fail", "passes"),
        (400, waiver(direction="x"), "fail", "no result"),
        (400, replace(waiver(), rule="other"), "fail", "no result"),
    ],
)
def test_an_unused_waiver_changes_nothing_and_is_reported(value, unused, expected, why):
    found, notice = outcome(value, unused)
    assert found == expected
    assert "is unused" in notice and why in notice
