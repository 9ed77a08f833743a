"""An office's own rules, from their declaration to every output."""

import shutil
import sys
from dataclasses import replace

import ifcopenshell
import openpyxl
import pytest
from ifcopenshell.util.element import get_pset

import panelzone
from panelzone.own_rules.finding import installed_rules
from panelzone.parametric import Column, ColumnCage, build_joint
from panelzone_bim import check_files
from panelzone_bim.bcf.files.archive import read_archive
from support.app import App
from support.command import complaint, results_in, run
from support.cores import on_a_worker
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"
EXAMPLE = SAMPLES / "office_rules.py"


def declare(function, subject="column", id="acme/test"):
    return panelzone.rule(id, title="Not {as} we like", clause="Standard <1>", subject=subject)(function)


def results(function, subject="column", scene=None):
    return panelzone.check(scene or build_joint(), rules=declare(function, subject), select="office").results


def thinnest(column):
    return min(bar.diameter for bar in column.bars if bar.role == "main")


@pytest.mark.parametrize(("least", "status"), [(25, "pass"), (25.4, "pass"), (25.5, "fail")])
def test_a_value_is_judged_against_its_limit(least, status):
    scene = build_joint(column=Column(cage=ColumnCage(bar="D25")))
    found = results(lambda column: panelzone.at_least(thinnest(column), least, "mm"), scene=scene)
    assert {(one.status, one.value, one.limit, one.clause) for one in found} == {
        (status, 25.4, least, "Office rule: Standard <1>")
    }


def test_values_stay_in_the_unit_that_they_were_given_in():
    (found,) = results(lambda joint: panelzone.at_most(3000, 2000, "kN", fix="Less."), "joint")
    assert (found.status, found.value, found.limit, found.ratio, found.fix) == ("fail", 3000, 2000, 1.5, "Less.")


def test_like_members_are_told_apart_and_each_is_asked_once():
    scene = build_joint()
    beams = [beam.name for beam in panelzone.read_structure(scene).beams]
    found = results(lambda beam: beam.name != beams[0], "beam", scene)
    assert [(one.member.name, one.status == "fail") for one in found] == [(name, name == beams[0]) for name in beams]
    assert not results(lambda member: None, "member", scene)


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (lambda joint: joint.nothing, "AttributeError"),
        (lambda joint: sys.exit(0), "SystemExit"),
        (lambda joint: "fail", "it returned 'fail'"),
        (lambda joint: panelzone.at_most(float("nan"), 1), "not a number"),
    ],
)
def test_a_rule_that_goes_wrong_is_unchecked_and_costs_nothing_else(function, said):
    scene = build_joint()
    *others, own = panelzone.check(scene, rules=[declare(function, "joint")]).results
    assert own.status == "unchecked" and said in own.message
    assert [(one.key, one.status) for one in others] == [
        (one.key, one.status) for one in panelzone.check(scene).results
    ]


def test_nothing_is_true_of_bars_that_are_missing_or_assumed():
    rules = [declare(lambda one: all(bar.diameter > 0 for bar in one.bars)), declare(lambda _: True, id="acme/other")]
    for rebar in ((), SAMPLES / "src_no_bars.rebar.csv"):
        report = check_files(SAMPLES / "src_no_bars.ifc", rebar=rebar, rules=rules, select="office")
        assert {(one.rule, one.status) for one in report.results} == {
            ("acme/test", "unchecked"),
            ("acme/other", "pass"),
        }


def test_a_member_in_doubt_gets_no_pass():
    scene = build_joint()
    stripped = replace(scene, solids=tuple(one for one in scene.solids if "fc350" not in one.element.material.names))
    assert {one.status for one in results(lambda column: True, scene=stripped)} == {"unchecked"}


def test_the_example_reaches_every_output_and_its_topics_outlive_a_run_without_it(tmp_path):
    model = shutil.copy(SAMPLES / "rcs_frame.ifc", tmp_path)
    options = ["--out", tmp_path, "--select", "office,column-size"]
    done = run("check", model, "--rules", EXAMPLE, *options, "--formats", "json,bcf,ifc,html,xlsx")
    assert done.code == 1 and "Column bars thinner than D36" in done.out
    stored = results_in(tmp_path)
    assert stored["own_rules"] == ["acme/column-bars", "acme/plate-grade"]
    failed = [one for one in stored["results"] if one["status"] == "fail"]
    checked = ifcopenshell.open(tmp_path / "rcs_frame.checked.ifc")
    column = checked.by_guid(failed[0]["subject"])
    assert get_pset(column, "Panelzone_Check")["acme/column-bars.Status"] == "fail"
    assert any(
        "Office rule: Standard 3.2" in row
        for row in openpyxl.load_workbook(tmp_path / "schedule.xlsx")["Findings"].values
    )
    assert "Column bars thinner than D36" in (tmp_path / "report.html").read_text("utf-8")

    def statuses():
        return [topic.status for topic in read_archive(tmp_path / "issues.bcf").topics.values()]

    assert run("check", model, "--out", tmp_path, "--select", "column-size", "--formats", "bcf").code == 0
    assert statuses() == ["Open"] * len(failed)
    waiver = '[[waivers]]\nrule = "acme/column-bars"\nroles = "column"\nreason = "Agreed"\nwho = "Engineer"\n'
    (tmp_path / "panelzone.toml").write_text(waiver)
    assert run("check", model, "--rules", EXAMPLE, *options, "--formats", "bcf").code == 0
    assert statuses() == ["Closed"] * len(failed)
    assert "Office rule: Standard 5.1" in run("rule", "acme/plate-grade", "--rules", EXAMPLE).out


def test_the_answer_is_the_same_on_any_number_of_cores():
    def found():
        report = check_files(SAMPLES / "rcs_frame.ifc", rules=EXAMPLE, select="office,hoops")
        return [(one.key, one.status, one.message) for one in report.results]

    alone = found()
    with on_a_worker() as answered:
        assert found() == alone
    assert answered


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("import panelzone\n1 / 0", "line 2: ZeroDivisionError"),
        ("def broken(:", "SyntaxError"),
        ("x = 1", "declares no rule"),
        ("import panelzone\npanelzone.rule('bar-size', title='', clause='', subject='beam')", "acme/column-bars"),
        ("import panelzone\npanelzone.rule('a/b', title='', clause='', subject='slab')", "column, beam"),
        (EXAMPLE.read_text().replace("acme/plate-grade", "acme/column-bars"), "Two of"),
    ],
    ids=range(6),
)
def test_a_bad_file_of_rules_stops_the_check_with_its_cause(source, said, tmp_path):
    (tmp_path / "rules.py").write_text(source)
    done = run("check", SAMPLES / "filled_tube.ifc", "--rules", tmp_path / "rules.py", "--out", tmp_path / "out")
    assert done.code == 2 and said in complaint(done)


def test_an_installed_package_runs_its_rules(tmp_path, monkeypatch):
    shutil.copy(EXAMPLE, tmp_path / "acme_rules.py")
    (tmp_path / "acme-1.dist-info").mkdir()
    (tmp_path / "acme-1.dist-info" / "METADATA").write_text("Name: acme\nVersion: 1\n")
    (tmp_path / "acme-1.dist-info" / "entry_points.txt").write_text("[panelzone.rules]\nacme = acme_rules\n")
    monkeypatch.syspath_prepend(tmp_path)
    installed_rules.cache_clear()
    try:
        assert "acme/plate-grade" in check_files(SAMPLES / "filled_tube.ifc", select="office").rules
    finally:
        installed_rules.cache_clear()


def test_no_code_is_loaded_from_a_project_folder_or_an_upload(tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    (tmp_path / "rules.py").write_text(code)
    app = App(tmp_path)
    try:
        assert "error" in app.upload("office_rules.py", code.encode())
        app.add("model.ifc", (SAMPLES / "filled_tube.ifc").read_bytes())
    finally:
        app.session.close()
    (tmp_path / "panelzone.toml").write_text('rules = "rules.py"\n')
    assert run("check", tmp_path / "model.ifc", "--out", tmp_path / "out").code == 2
    assert not (tmp_path / "ran").exists()


def test_dir_lists_the_public_names():
    assert dir(panelzone) == sorted(panelzone.__all__)
