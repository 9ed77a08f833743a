"""Every requirement is either claimed by a rule or listed as not covered."""

import re
import subprocess
import sys
from dataclasses import replace

from panelzone.model import editions
from panelzone.rules.book import all_rules, find_rules
from panelzone.rules.coverage.table import DOCUMENTS, NOT_COVERED, coverage_of, gaps_in

KEYS = [requirement.key for listed in DOCUMENTS.values() for requirement in listed]


def test_rules_name_requirements_that_exist_and_hold_in_the_code_in_force():
    assert len(set(KEYS)) == len(KEYS) == 81 + 96
    for rule in all_rules():
        assert {*rule.covers, *rule.partly} <= set(KEYS), rule.id
        assert editions.IN_FORCE in rule.clauses or not (rule.covers or rule.partly), rule.id


def test_a_rule_that_cites_the_code_in_force_says_what_it_covers():
    citing = [rule for rule in all_rules() if re.search(r"\bSRC\b", rule.clauses.get(editions.IN_FORCE, ""))]
    assert [rule.id for rule in citing if not (rule.covers or rule.partly)] == []


def test_what_no_rule_claims_is_listed_as_not_covered():
    assert len(gaps_in(coverage_of([]))) == 81
    gap = "strong column and weak beam (SRC 9.6.1(2))"
    assert gap not in NOT_COVERED
    assert gap in gaps_in(coverage_of([rule for rule in all_rules() if rule.id != "strong-column"]))
    assert "deep beams (RC 9.9)" in gaps_in(coverage_of([], "RC"))
    assert "walls (SRC 9.10)" in NOT_COVERED


def test_one_rules_gap_stands_whatever_another_claims():
    (whole,) = find_rules("strong-column")
    rows = coverage_of([whole, replace(whole, covers=(), partly={"9.6.1(2)": "roofs"})])
    assert [row.state for row in rows if row.rules] == ["partly"]
    assert "roofs (SRC 9.6.1(2))" in gaps_in(rows)


def test_the_released_import_works_before_anything_else_is_imported():
    code = "from panelzone.model.editions import NOT_COVERED as n; print(type(n).__name__, len(n))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["tuple", str(len(NOT_COVERED))]
