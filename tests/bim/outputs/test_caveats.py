"""No output looks better than the run was."""

import ifcopenshell
import openpyxl
import pytest
import rhino3dm
from ifcopenshell.util.element import get_pset

from panelzone.model.given.settings import Selector, Settings, Waiver
from panelzone_bim import check_files, write_outputs
from panelzone_bim.outputs.coloured_model import coloured_solids
from support.bcf_files import comments, markups, unzip
from support.command import results_in, run
from support.outside import REPOSITORY
from support.reports import unpacked

MODEL = REPOSITORY / "samples_ifc/src_encased_h.ifc"
EVERY_FORMAT = "json,bcf,ifc,html,xlsx,3dm"


def rows(folder, sheet):
    headings, *others = openpyxl.load_workbook(folder / "schedule.xlsx")[sheet].values
    return [dict(zip(headings, row)) for row in others]


def check_sets(folder, kind):
    model = ifcopenshell.open(str(folder / "src_encased_h.checked.ifc"))
    return {one.GlobalId: found for one in model.by_type(kind) if (found := get_pset(one, "Panelzone_Check"))}


def test_every_output_of_a_partial_run_says_so(tmp_path):
    done = run("check", MODEL, "--select", "column-size", "--out", tmp_path, "--formats", EVERY_FORMAT)
    assert done.code == 0 and "PASSED" not in done.out and "Partial run: 1 of" in done.out
    document = results_in(tmp_path)
    assert document["partial"] and "joint-shear" in document["rules_left_out"]
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<h1>Partial run" in page
    assert not [words for words in ("100 %", "Fully checked", 'class="verdict pass"') if words in page]
    assert all(
        "Partial run" in row["Scope of the run"] for name in ("Members", "Joints") for row in rows(tmp_path, name)
    )
    assert {one["Scope"] for one in check_sets(tmp_path, "IfcColumn").values()} == {"partial"}
    objects = rhino3dm.File3dm.Read(str(tmp_path / "model.3dm")).Objects
    assert all("Partial run" in one.Attributes.GetUserString("Scope") for one in objects)
    assert b'"partial": true' in unzip(tmp_path / "issues.bcf")["panelzone.json"]


def test_a_full_run_does_not_and_leaves_a_partial_runs_topic_as_it_is(tmp_path):
    write_outputs(check_files(MODEL, select="bar-spacing-max"), tmp_path, formats="bcf")
    topic = {name: data for name, data in unzip(tmp_path / "issues.bcf").items() if "/" in name}
    write_outputs(check_files(MODEL), tmp_path, formats="bcf,json,ifc")
    assert topic.items() <= unzip(tmp_path / "issues.bcf").items()
    assert sum("partial run" in one.findtext("Topic/Description") for one in markups(tmp_path / "issues.bcf")) == 1
    assert not {"partial", "rules_left_out"} & set(results_in(tmp_path))
    assert not any("Scope" in one for one in check_sets(tmp_path, "IfcColumn").values())


def test_a_beam_whose_bars_fail_in_a_joint_is_named_and_does_not_pass(tmp_path):
    """The sample's roof beam between C2-A and C3-A has bars that stop short."""
    report = check_files(MODEL, select="beam-bar-continuity,width-thickness")
    write_outputs(report, tmp_path, formats=EVERY_FORMAT)
    (beam,) = (m for m in report.structure.members if (m.role, m.name, m.level) == ("beam", "BX2-A", "RF"))
    failures = [result for result in results_in(tmp_path)["results"] if result["outcome"] == "fail"]
    assert [(one["beams"], "BX2-A" in one["message"]) for one in failures] == [([beam.id], True)] * 2
    assert all("BX2-A" in one.findtext("Topic/Description") for one in markups(tmp_path / "issues.bcf"))
    failing = [
        row["GlobalId"] for row in rows(tmp_path, "Members") if (row["Role"], row["Outcome"]) == ("beam", "fail")
    ]
    assert failing == [beam.id]
    parts = {element.id for element in beam.elements}
    assert {id for id, one in check_sets(tmp_path, "IfcBeam").items() if one["Status"] == "fail"} == parts
    assert {one.status for one in coloured_solids(report) if one.solid.element.id in parts} == {"fail"}
    page = unpacked(tmp_path / "report.html", "findings")
    places = [place for group in page["groups"] if group["outcome"] == "fail" for place in group["places"]]
    assert [page["subjects"][number]["id"] for place in places for number in place["beams"]] == [beam.id] * 2


@pytest.mark.parametrize("value", [None, 600])
def test_an_acceptance_says_if_it_cannot_lapse(tmp_path, value):
    waiver = Waiver("bar-spacing-max", Selector(names=("C1-A",)), "Agreed", "Engineer", value)
    write_outputs(check_files(MODEL, select=waiver.rule), tmp_path, formats="bcf")
    report = check_files(MODEL, config=Settings(waivers=(waiver,)), select=waiver.rule)
    write_outputs(report, tmp_path, formats="bcf,html,xlsx,ifc")
    shown = (
        comments(markups(tmp_path / "issues.bcf")[0]),
        (tmp_path / "report.html").read_text("utf-8"),
        unpacked(tmp_path / "report.html", "findings"),
        rows(tmp_path, "Findings"),
        check_sets(tmp_path, "IfcColumn"),
    )
    assert ["holds even if this gets worse" in str(one) for one in shown] == [value is None] * 5
