"""What the rules and the comparison models say is left with no English and no SI unit in Chinese and kgf."""

import re
from functools import cache

import pytest

import panelzone
from panelzone.comparison import compare
from panelzone.model.editions import DISCLAIMER, EDITIONS, NOT_COVERED
from panelzone.model.given.settings import Selector, Settings, Waiver
from panelzone.model.working import lines
from panelzone.parametric import Column, ColumnCage, JointDetails, build_joint
from panelzone.rules.book import all_rules
from panelzone.rules.explanation import declared_words
from panelzone_bim.language import Voice
from support.reports import RC, SPARSE

CHINESE = Voice("zh-TW", "kgf")
JOINTS = {
    "sound": {},
    "sparse": {"column": SPARSE},
    "untied": {"column": Column(cage=ColumnCage(corner_crossties=(), cover=25))},
    "rcs": {"column": RC},
    "rcs without plates": {"column": RC, "details": JointDetails(omit_bearing_plates=("-x",))},
}

_TYPED = re.compile(r"`.*?`|\".*?\"|\[+\w+\]+|--code \S+|--\w+")  # settings, options and names
_WORD = re.compile(r"(?<![A-Za-zφ_])(?:[a-z]{3,}|[A-Z][a-z]{4,}|mm|kN|MPa|at|of|to|eq)(?![A-Za-z_])")


def foreign(words, symbols=()):
    return set(_WORD.findall(_TYPED.sub("", CHINESE.say(words)))) - {"kgf", "min", "max", "exp", "floor", *symbols}


@cache
def report_of(name, code=None):
    return panelzone.check(build_joint(**JOINTS[name]), code=code)


def first(name, rule):
    return next(result for result in report_of(name).results if result.rule == rule)


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize("name", JOINTS)
def test_findings(name, code):
    results = report_of(name, code).results
    assert results
    for result in results:
        finding = result.finding
        said = [result.title, result.place, result.clause, finding.message, finding.fix]
        said += [mark.label for mark in finding.marks] + [step.source for step in finding.working]
        assert [words for words in said if foreign(words)] == []
        assert [step.formula for step in finding.working if foreign(step.formula, result.terms)] == []


@pytest.mark.parametrize("name", ["sound", "rcs without plates"])
def test_comparison_models(name):
    models = compare(report_of(name).structure.joint_directions[0])
    said = [words for model in models for words in (model.note, *dict(model.terms))]
    assert said
    assert [words for words in said if foreign(words)] == []


def test_editions_and_declarations():
    assert [words for words in (*EDITIONS.values(), *NOT_COVERED, DISCLAIMER) if foreign(words)] == []
    prose = [words for rule in all_rules() for words in declared_words(rule) if " the " in words]
    assert [words for words in prose if not re.search("[一-鿿]", CHINESE.say(words))] == []


def test_a_lapsed_waiver():
    waiver = Waiver("bar-spacing-max", Selector(), "既有柱", "結構工程師", value=310)
    report = panelzone.check(build_joint(column=SPARSE), Settings(waivers=(waiver,)), select="bar-spacing-max")
    (notice,) = (notice for notice in report.notices if "has lapsed" in notice.message)
    assert "原接受 31 cm" in CHINESE.say(notice.message)
    assert foreign(notice.message) == {"bar", "spacing"}  # the rule's id


def test_a_limit_converts_in_a_message_and_in_a_formula():
    assert "保護層為 2.5 cm，下限為 4 cm。" in CHINESE.say(first("untied", "bar-cover").message)
    working = "\n".join(lines(first("sound", "column-size").finding.working, CHINESE.say))
    assert "max(30 cm, 0.4 × long)" in working


def test_a_strength_in_both_units_is_said_once_in_kgf():
    message = first("sound", "concrete-strength").message
    assert "27.46 MPa (280 kgf/cm²)" in message
    assert Voice(units="kgf").say(message).endswith("the least allowed is 280 kgf/cm².")
