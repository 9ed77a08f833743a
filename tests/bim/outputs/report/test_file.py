"""report.html as a file, without a browser."""

from dataclasses import replace

import lxml.html
import pytest

import panelzone
from panelzone.model.editions import DISCLAIMER, IN_FORCE, NOT_COVERED
from panelzone.model.results import Chart
from panelzone.model.scene import Element, Notice, Scene, Unread
from panelzone.model.text import text
from panelzone.parametric import Column
from panelzone.rules.book import all_rules, rule_name
from panelzone_bim import check_files
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing import Drawings
from panelzone_bim.outputs.report import comparisons, findings, write_report
from panelzone_bim.outputs.report.words import plain_opening
from panelzone_bim.review_round import ReviewRound, RoundEntry
from support.outside import outside
from support.reports import HOSTILE, column_report, first, frame_report, rcs_report, unpacked


@pytest.fixture
def path(tmp_path):
    return tmp_path / "report.html"


def written(report, path, review_round=None):
    write_report(report, path, review_round)
    return lxml.html.fromstring(path.read_bytes(), parser=lxml.html.HTMLParser(encoding="utf-8", huge_tree=True))


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def part(page, name):
    return words(page.get_element_by_id(name))


def verdict(page):
    return words(page.find_class("verdict")[0])


def test_the_summary_gives_what_a_meeting_needs(path):
    page = written(frame_report(), path)
    assert "checks fail" in verdict(page) and "a proposal and not law" in verdict(page)
    assert "1 of the failures arises only under the draft" in verdict(page)
    rows = [words(row[0]) for row in page.find_class("problem")]
    assert verdict(page).startswith("3 problems") and len(rows) == 3
    assert rows[0].startswith("Critical Joint too weak in shear Strength")
    assert rows[1].startswith("High Bars too far apart") and "4 columns 1F" in rows[1]
    assert rows[2].startswith("Normal Corner crossties missing Draft only") and "Column C1-A at A/1, 2F" in rows[2]
    assert rows[2].endswith("corner crossties") and "Ratio" in rows[1] and "Ratio" not in rows[2]
    assert "The model has no grid" in part(page, "problems")
    assert "Found Partly Not at all Columns, by storey 8 8 0 " in part(page, "coverage")
    assert "hoop-pitch" in part(page, "coverage")  # as left out
    assert "8 checks" in part(page, "needs") and "--forces" in part(page, "needs")
    assert page.get_element_by_id("needs").xpath(".//code[text()='k2']")
    assert "corner-crossties Not required Fails 1" in part(page, "draft-changes")
    assert "structural engineer" in part(page, "accepted")
    assert all(item in part(page, "scope") for item in (*NOT_COVERED, DISCLAIMER))
    whole = written(replace(frame_report(), left_out=()), path)
    assert "Columns, by storey 8 0 8 0 0" in part(whole, "coverage")  # every one lacks its forces


def test_the_code_in_force_is_not_called_a_draft(path):
    page = written(frame_report(IN_FORCE), path)
    assert "draft" not in part(page, "top") + part(page, "summary") + part(page, "findings")


def test_only_a_complete_check_looks_clean(path):
    assert verdict(written(column_report(Column()), path)).startswith("Partial run")
    clean = replace(column_report(Column()), left_out=())
    assert verdict(written(clean, path)).startswith("No check fails")
    scene = replace(clean.structure.scene, unread=(Unread(Element("id"), "damaged"),))
    unread = verdict(written(replace(clean, structure=replace(clean.structure, scene=scene)), path))
    assert unread.startswith("Incomplete") and "1 element could not be read" in unread
    assert verdict(written(panelzone.check(Scene()), path)).startswith("Nothing could be checked This is not a pass")


def test_the_users_text_stays_text(path):
    page = written(replace(frame_report(), notices=(Notice(f"`{HOSTILE}`", (HOSTILE,)),)), path)
    assert not page.xpath("//img")
    assert part(page, "notices").count(HOSTILE[:-1]) == 2 and HOSTILE[:-1] in part(page, "top")
    assert b"\x07" not in path.read_bytes().split(b"<script")[0]
    assert HOSTILE in [subject["name"] for subject in unpacked(path, "findings")["subjects"]]


def test_every_run_gives_the_same_bytes(path, tmp_path):
    write_report(rcs_report(), path)
    write_report(rcs_report.__wrapped__(), tmp_path / "again.html")
    assert path.read_bytes() == (tmp_path / "again.html").read_bytes()


def test_identical_findings_are_one_group_and_the_worst_comes_first(path):
    report = frame_report()
    write_report(report, path)
    groups = unpacked(path, "findings")["groups"]
    assert sorted(place["key"] for group in groups for place in group["places"]) == sorted(
        r.key for r in report.results
    )
    assert [len(g["places"]) for g in groups if (g["rule"], g["outcome"]) == ("bar-spacing-max", "fail")] == [4]
    assert list(dict.fromkeys(group["outcome"] for group in groups)) == ["fail", "unchecked", "accepted", "pass"]
    failing = dict.fromkeys(group["rule"] for group in groups if group["outcome"] == "fail")
    assert list(failing) == ["joint-shear", "bar-spacing-max", "corner-crossties"]  # strength, law, draft
    assert all("drawing" in place for group in groups for place in group["places"])


def test_a_large_model_keeps_the_drawings_and_charts_of_its_faults(path, monkeypatch):
    monkeypatch.setattr(findings, "DRAWINGS_ALWAYS_MADE", 0)
    monkeypatch.setattr(findings, "MOST_DRAWINGS_WITHOUT_FAULT", 0)
    monkeypatch.setattr(comparisons, "MOST_CHARTS", 0)
    write_report(frame_report(), path)
    places = [(group, place) for group in unpacked(path, "findings")["groups"] for place in group["places"]]
    assert all(("drawing" in place) == (group["status"] == "fail") for group, place in places)
    charted = {(group["status"], place["comparison"] >= 0) for group, place in places if group["rule"] == "joint-shear"}
    assert charted == {("fail", True), ("pass", False)}


def test_a_ratio_just_beyond_the_limit_does_not_read_as_one(path):
    report = rcs_report()
    result = first(report, "joint-shear")
    write_report(replace(report, results=(replace(result, finding=replace(result.finding, ratio=1.0002)),)), path)
    assert unpacked(path, "findings")["groups"][0]["ratio"] == "1.001"


def test_round_states_are_shown_only_after_a_previous_round(path):
    report = rcs_report()
    entries = (
        RoundEntry("still-open", "a", "Plates missing", keys=(first(report, "bearing-plate").key,)),
        RoundEntry("fixed", "b", "Cover", note="Now 40 mm."),
        RoundEntry("undecidable", "c", "Pitch", note="The column has gone."),
    )
    shown = part(written(report, path, ReviewRound(entries, has_previous=True)), "round")
    for state in ("0 New", "1 Still open Plates missing", "1 Fixed Cover Now 40 mm.", "1 Undecidable Pitch The column"):
        assert state in shown
    assert not written(report, path, ReviewRound(entries)).xpath("//*[@id='round']")


def test_a_name_inside_a_message_stays_text(path):
    entry = RoundEntry("fixed", "a", text("Column {name}", name=HOSTILE))
    page = written(rcs_report(), path, ReviewRound((entry,), has_previous=True))
    assert HOSTILE[:-1] + "\ufffd" in part(page, "round") and not page.xpath("//img")


def test_every_rule_has_a_name_without_its_fault():
    assert [rule.id for rule in all_rules() if rule_name(rule.id) in (rule.id, rule.title)] == []


def test_a_diagram_and_drawings_made_in_another_voice_take_the_reports_units(path):
    result = first(rcs_report(), "joint-shear")
    chart = Chart("Diagram", "M [kN·m]", "P [kN]", (("RC", ((0, 980.665),)),), (("1.4D", 98.0665, 196.133),))
    report = replace(rcs_report(), results=(replace(result, finding=replace(result.finding, chart=chart)),))
    write_report(report, path, drawings=Drawings(report), voice=Voice(units="kgf"))
    data = unpacked(path, "findings")
    shown = data["groups"][0]["chart"]
    assert shown["labels"] == ["M [tf·m]", "P [tf]"]
    assert (shown["curves"], shown["points"]) == ([["RC", [[0, 100]]]], [["1.4D", 10, 20]])
    assert "Dimensions in cm" in unpacked(path, "drawings")[0]


@pytest.mark.parametrize(
    ("message", "opening"),
    [
        ("No forces were given (SRC 7.4). It is not known without `k2`.", "No forces were given (SRC 7.4)."),
        ("Bare steel columns; set `filled = true`: 6.", "Bare steel columns"),
        ("未提供內力。須設定 `k2`。", "未提供內力。"),
        ("No beam matches [[members]] 2.", "No beam matches…"),
        ("Cover of 25.5 mm. Too little.", "Cover of 25.5 mm. Too little."),
    ],
)
def test_a_message_opens_with_what_needs_no_knowledge_of_the_settings(message, opening):
    assert plain_opening(message) == opening


def test_revits_188_failures_are_seven_problems(path):
    rules = "bar-cover,bar-ratio,column-size,hoop-hooks,hoop-pitch-seismic,hoop-size,joint-hoops"
    page = written(check_files(outside("ifc/revit2025_ifc4_rc-frame-columns-beams.ifc"), select=rules), path)
    assert len(page.find_class("problem")) == 7 and not page.find_class("derived")
    assert sorted(name for name, _ in unpacked(path, "findings")["grid"]) == list("1234ABCD")
