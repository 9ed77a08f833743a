"""What a problem is, and the order of problems."""

from dataclasses import replace

import pytest

from panelzone.model.given.settings import Selector, Waiver
from panelzone.model.results import Finding
from panelzone.problems import leading_rules, priority, problems
from support.reports import column_report, frame_report


def result(rule, status="fail", in_force=None, ratio=None, **more):
    finding = Finding(status, f"Ratio {ratio}.", ratio=ratio)
    return replace(column_report().results[0], rule=rule, finding=finding, in_force=in_force or status, **more)


def test_strength_comes_before_detailing_law_before_draft_and_then_the_ratio():
    worst_first = [
        result("column-strength", ratio=float("nan")),
        result("joint-shear", ratio=1.01),
        result("joint-bearing", in_force="not-required", ratio=1.5),
        result("bar-cover", ratio=3.0),
        result("hoop-size", in_force="unchecked", ratio=1.2),
        result("hoop-hooks"),
        result("corner-crossties", in_force="pass", ratio=9.0),
        result("strong-column", "warn", ratio=20.0),
    ]
    assert [problem.worst for problem in problems(reversed(worst_first))] == worst_first


def test_a_rule_is_one_problem_whatever_its_values():
    mild, severe, draft = (result("bar-cover", "fail", *rest) for rest in (("fail", 1.1), ("fail", 2), ("pass", 5)))
    waived = result("bar-cover", waiver=Waiver("bar-cover", Selector(), "Indoors", "Lin"))
    results = [mild, draft, result("bar-cover", "pass"), result("bar-cover", "warn"), waived, severe]
    failing, warning = problems(results)
    assert (failing.key, failing.results, warning.key) == ("bar-cover|fail", (severe, mild, draft), "bar-cover|warn")
    assert [problem.results for problem in problems(results, ["accepted"])] == [(waived,)]


def test_every_failure_is_in_one_problem():
    report = frame_report()
    found = {problem.key: problem.results for problem in problems(report.results)}
    assert len(found["bar-spacing-max|fail"]) == 4
    assert sorted(r.key for results in found.values() for r in results) == sorted(r.key for r in report.failures)


@pytest.mark.parametrize(
    ("rule", "status", "in_force", "expected"),
    [
        ("joint-shear", "fail", "fail", "Critical"),
        ("joint-shear", "fail", "pass", "High"),
        ("bar-cover", "fail", "fail", "High"),
        ("bar-cover", "fail", "warn", "Normal"),
        ("joint-shear", "warn", "warn", "Low"),
    ],
)
def test_priority(rule, status, in_force, expected):
    assert priority(result(rule, status, in_force)) == expected


def test_detailing_that_is_wrong_everywhere_comes_before_one_bad_place():
    everywhere = [result("bar-cover", ratio=1.6, level=str(storey)) for storey in range(2)]
    ranked = problems([result("hoop-size", ratio=999.0), *everywhere])
    assert [problem.worst.rule for problem in ranked] == ["bar-cover", "hoop-size"]


def test_only_the_first_three_problems_keep_their_priority():
    rules = ("joint-shear", "bar-cover", "hoop-size", "hoop-hooks", "corner-crossties")
    results = [result(rule, ratio=2 - place / 10) for place, rule in enumerate(rules)]
    leading = leading_rules(problems(results))
    assert [priority(one, leading) for one in results] == ["Critical", "High", "High", "Normal", "Normal"]
