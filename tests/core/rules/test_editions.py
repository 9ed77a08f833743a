"""An edition is data: a third one changes limits, and reaches every output, with no rule touched."""

import json
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import panelzone
import panelzone.rules
import panelzone_bim
from panelzone.codes.editions import PROVISIONS
from panelzone.model.editions import DRAFT, EDITIONS, IN_FORCE
from panelzone.model.parts.materials import KGF_PER_CM2
from panelzone.model.text import phrase
from panelzone.parametric import Column, build_joint
from panelzone.rules.book import find_rules
from panelzone.rules.explanation import explanation
from support.reports import unpacked

NEXT = "tw-src-next"
CHANGED = ("concrete-strength", "steel-strength")


@pytest.fixture(scope="module")
def reports():
    """A column of 350 kgf/cm² concrete round SN490B, whose yield strength is 3300 kgf/cm²."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(EDITIONS, NEXT, phrase("The next edition"))
        patch.setitem(PROVISIONS, NEXT, replace(PROVISIONS[DRAFT], revises=DRAFT, least_fc=400, greatest_fys=3000))
        scene = build_joint(column=Column(concrete="fc350", steel_grade="SN490B"), above=False)
        yield {code: panelzone.check(scene, code=code) for code in (DRAFT, NEXT)}


def test_every_edition_has_a_name_and_provisions():
    assert list(EDITIONS) == list(PROVISIONS)
    assert list(EDITIONS)[:2] == [DRAFT, IN_FORCE]  # as stored BCF archives number them


def test_a_third_edition_changes_its_two_limits_and_nothing_else(reports):
    before, after = ({r.key: (r.status, r.limit) for r in reports[c].results if r.rule not in CHANGED} for c in reports)
    assert before == after and reports[DRAFT].rules == reports[NEXT].rules
    assert {r.status for r in reports[DRAFT].results if r.rule in CHANGED} == {"pass"}
    assert [(r.rule, r.status, r.limit, r.in_force) for r in reports[NEXT].results if r.rule in CHANGED] == [
        ("concrete-strength", "fail", approx(400 * KGF_PER_CM2), "pass"),
        ("steel-strength", "warn", approx(3000 * KGF_PER_CM2), "pass"),
    ]
    assert "fc ≥ 400" in dict(explanation(*find_rules("concrete-strength")))[f"Limit, {NEXT}"]


def test_the_outputs_name_a_third_edition(reports, tmp_path):
    for _ in range(2):  # the second round reads the first one's archive
        files = panelzone_bim.write_outputs(reports[NEXT], tmp_path, formats="json,html,xlsx,bcf").files
    assert len(files) >= 4
    assert json.loads((tmp_path / "results.json").read_bytes())["edition"] == "The next edition"
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "The next edition" in page
    assert f"Limit, {NEXT}" in str(unpacked(tmp_path / "report.html", "findings")["rules"])
    with zipfile.ZipFile(tmp_path / "issues.bcf") as archive:
        topics = [archive.read(name).decode() for name in archive.namelist() if name.endswith("markup.bcf")]
    assert topics and all("The next edition" in topic for topic in topics)
    assert any("It passes the code in force" in topic for topic in topics)


def test_no_rule_asks_which_edition_it_is_in():
    asking = re.compile(r"context\.(draft|code)\b")
    files = Path(panelzone.rules.__file__).parent.glob("*/**/*.py")
    assert [file.name for file in files if asking.search(file.read_text(encoding="utf-8"))] == []
