"""`panelzone fix`: what it writes, and that its proof is a check of those files."""

import json
import shlex
import zipfile
from dataclasses import replace

import ifcopenshell
import openpyxl
import pytest

from panelzone.fixing.result import PROPOSAL
from panelzone_bim import check_files, export_ifc, fix_files, fixing, read_schedule
from panelzone_bim.ifc.write_back.fixed_copy import write_fixed_ifc
from support.command import complaint, contents, results_in, run
from support.e2k import E2k
from support.fixable import wide_hoops

RULE = "hoop-pitch-seismic"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def model(tmp_path):
    path = export_ifc(wide_hoops(), tmp_path / "a b.ifc")
    path.write_bytes(path.read_bytes().replace(b"'C1'", b"'<i>C1'"))
    return path


def document(folder):
    return json.loads((folder / "fixes.json").read_text("utf-8"))


def assert_proof_is_the_printed_check(done, out):
    (line,) = (line for line in done.out.splitlines() if line.startswith("  panelzone check "))
    again = run(*shlex.split(line.replace("\\", "/"))[1:], "--formats", "json", "--out", "again")
    checked, proof = results_in(out.parent / "again"), document(out)["proof"]
    assert (again.code, checked["verdict"], checked["summary"]) == (done.code, proof["verdict"], proof["summary"])


def marked_cells(path):
    sheet = openpyxl.load_workbook(path).worksheets[0]
    cells = (cell for row in sheet.iter_rows() for cell in row if cell.fill.fgColor.rgb == "FFFFE699")
    return {sheet.cell(1, cell.column).value: (cell.value, cell.comment.text) for cell in cells}


def test_a_model_comes_back_clean_and_the_same_each_time(model, tmp_path):
    original, out = model.read_bytes(), tmp_path / "out"
    done = run("fix", model, "--out", out)
    assert done.code == 0 and PROPOSAL in done.out and model.read_bytes() == original
    written = contents(out)
    assert set(written) == {"a b.fixed.ifc", "rebar.xlsx", "fixes.json", "fixes.html"}
    assert_proof_is_the_printed_check(done, out)

    said, page = document(out), written["fixes.html"].decode()
    (change,) = said["changes"]
    assert RULE in {result["rule"] for result in change["cleared"]} and change["kilograms"] > 0
    assert said["before"]["summary"]["fail"] == len(change["cleared"]) and not said["left"] + said["unproved"]
    assert marked_cells(out / "rebar.xlsx") == {"Middle hoops (mm)": ("D16@150", "Was: D16@200")}
    assert read_schedule(out / "rebar.xlsx").rows[0].middle_hoops.pitch == 150
    notes = [row[0] for row in openpyxl.load_workbook(out / "rebar.xlsx").worksheets[-1].values]
    assert all(words in page and words in notes for words in said["proposal"].values()) and len(said["proposal"]) == 2
    assert "<i>C1" not in page and "&lt;i&gt;C1" in page and page.count("<svg xmlns") == 4
    members = [
        {one.GlobalId for kind in ("IfcColumn", "IfcBeam") for one in ifcopenshell.open(path).by_type(kind)}
        for path in (model, out / "a b.fixed.ifc")
    ]
    assert members[0] == members[1]

    fix_files(model, out)
    assert contents(out) == written
    twice = fix_files(out / "a b.fixed.ifc", tmp_path / "twice")
    assert not twice.fixes.changes and twice.files[0].read_bytes() == written["a b.fixed.ifc"]


def test_only_the_written_file_is_believed(model, tmp_path, monkeypatch):
    def unchanged(scene, fixes, folder):
        return write_fixed_ifc(scene, replace(fixes, removed_bars=(), added_bars=range(0)), folder)

    monkeypatch.setattr(fixing, "write_fixed_ifc", unchanged)
    done = run("fix", model, "--out", "out", "--select", RULE, "--lang", "zh-TW")
    said = document(tmp_path / "out")
    assert done.code == 1 and said["changes"][0]["cleared"] == [] and "留待技師處理" in done.out
    assert [(left["rule"], "read back" in left["blocker"]) for left in said["left"]] == [(RULE, True)]

    def without_bars(scene, fixes, folder):
        gone = tuple(range(len(scene.bars)))
        return write_fixed_ifc(scene, replace(fixes, removed_bars=gone, added_bars=range(0)), folder)

    monkeypatch.setattr(fixing, "write_fixed_ifc", without_bars)
    proved = fix_files(model, "out", select=RULE)
    assert not proved.cleared_by(proved.fixes.changes[0]) and [result.rule for result in proved.unproved] == [RULE]


def test_an_etabs_model_and_its_schedule_give_a_frame_with_all_its_cages(tmp_path):
    frame = E2k(heights=(4.2,)).column("C1", (0, 0)).column("C2", (6, 0)).beam("B1", (0, 0), (6, 0)).save(tmp_path)
    header = "Mark,Main bars,Bars X,Bars Y,End hoops (mm),Middle hoops (mm),Ties X,Ties Y,Bar grade,Hoop grade\n"
    rows = (f"{mark},20-D25,6,6,D16@100,D16@{pitch},4,4,SD420W,SD420W\n" for mark, pitch in (("C1", 250), ("C2", 150)))
    (tmp_path / "rows.csv").write_text(header + "".join(rows), "utf-8")
    (tmp_path / "panelzone.toml").write_text('[details]\npreset = "usual"\n')
    done = run("fix", frame, "--rebar", "rows.csv", "--select", RULE, "--out", "out")
    said = document(tmp_path / "out")
    assert done.code == 0 and [change["mark"] for change in said["changes"]] == ["C1"] and not said["unproved"]
    assert said["before"]["summary"]["fail"] == 1
    assert_proof_is_the_printed_check(done, tmp_path / "out")
    assert [one["main_bars"] for one in results_in(tmp_path / "again")["members"] if one["role"] == "column"] == [
        20,
        20,
    ]
    revised = [row for row in read_schedule("out/rebar.xlsx").rows if row.role == "column"]
    assert [(row.middle_hoops.pitch, row.grades.rebar.grade) for row in revised] == [(150, "SD420W")] * 2
    assert check_files(frame, rebar="out/rebar.xlsx", select=RULE).verdict == "pass"


def test_a_workbook_that_is_an_input_or_was_saved_by_someone_is_kept(model, tmp_path):
    first = fix_files(model, "out", select="column-size").files[1]
    written = first.read_bytes()
    assert fix_files(model, "out", select="column-size", rebar=first).files[1].name == "rebar-2.xlsx"
    assert first.read_bytes() == written
    openpyxl.load_workbook(first).save(first)
    saved = first.read_bytes()
    assert fix_files(model, "out", select="column-size").files[1].name == "rebar-2.xlsx"
    assert first.read_bytes() == saved and zipfile.is_zipfile(first.with_name("rebar-2.xlsx"))


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (("nothing.ifc",), "does not exist"),
        (("a b.ifc", "--select", "hoop"), "hoop"),
        (("a b.ifc", "--out", "a b.ifc"), "Cannot"),
    ],
)
def test_bad_input_writes_nothing(model, tmp_path, arguments, cause):
    done = run("fix", *arguments)
    assert done.code == 2 and cause in complaint(done) and list(contents(tmp_path)) == [model.name]
