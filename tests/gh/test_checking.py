"""Reading, checking, looking into results, forces and exporting."""

import gc
import json
import os
import shutil
import weakref
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from panelzone.model.results import Finding
from panelzone.parametric import build_grid
from panelzone.scoring import worst_ratio
from panelzone_bim import check_files, export_ifc
from panelzone_bim.outputs.coloured_model import COLOURS
from support.scripts import ROOT


@pytest.fixture
def ifc(built, tmp_path):
    return shutil.copy(built / "examples" / "src_frame.ifc", tmp_path)


@pytest.fixture
def thin(solve):
    """A joint whose only failure is its 10 mm bearing plates."""
    return solve("Joint", plates=solve("Bearing Plates", thickness=10)["plates"])["model"]


def test_the_ratio_never_looks_like_a_pass_without_one(solve, thin):
    assert solve("Check", model=thin)["ratio"] == pytest.approx(15.5 / 10, abs=0.01)
    nothing = solve("Check", model=thin, select="column-strength")
    assert (nothing["verdict"], nothing["ratio"]) == ("nothing-checked", 999)
    none_picked = solve("Pick Members", model=thin, names="Z9")
    assert "Nothing matches" in none_picked.said("warning")
    assert solve("Check", model=none_picked["picked"])["ratio"] == 999


@pytest.mark.parametrize("ratio", [None, 0.0, 1.0])
def test_a_failure_counts_above_one_whatever_its_own_ratio(solve, thin, ratio):
    report = solve("Check", model=thin)["report"].report
    failure = replace(report.results[0], finding=Finding("fail", "", ratio=ratio))
    assert worst_ratio(replace(report, results=(failure,)), strict=False) > 1


def test_unchecked_results_are_named_and_count_when_strict(solve):
    model = solve("Joint")["model"]
    lenient, strict = (solve("Check", model=model, strict=flag) for flag in (False, True))
    assert (lenient["ratio"], strict["ratio"]) == (1, 999)
    assert "not in the ratio" in lenient.said("warning") and "column-strength" in lenient.said("warning")
    assert "--forces is this component's forces input" in lenient["summary"]


def test_columns_without_beams_are_not_a_strict_pass(solve, tmp_path):
    columns = build_grid(x_bays=(), y_bays=(), storey_heights=(4000,))
    model = solve("Read IFC", paths=str(export_ifc(columns, tmp_path / "columns.ifc")))["model"]
    strict = solve("Check", model=model, select=["column-size", "joint-shear"], strict=True)
    assert (strict["verdict"], strict["ratio"]) == ("incomplete", 999)
    assert "no beams" in strict.said("warning")


def test_a_partial_run_says_so_on_the_wire_and_in_the_preview(solve, thin):
    partial = solve("Check", model=thin, select="column-size")
    assert "Partial run: 1 of" in partial["summary"] and "partial" in partial["report"].label
    assert "Partial run" in solve("Preview", report=partial["report"]).said("remark")
    assert "Partial" not in solve("Check", model=thin)["summary"]


def test_two_checks_use_two_editions_at_once(solve, thin):
    reports = solve(
        "Check", model=thin, settings=solve("Settings", code=["tw-src-2021-draft", "tw-src-2011"]).all("settings")
    )
    assert [each.report.code for each in reports.all("report")] == ["tw-src-2021-draft", "tw-src-2011"]


def test_settings_replace_only_what_is_wired_in_the_file_beside_the_model(solve, ifc, tmp_path, rhino):
    (tmp_path / "panelzone.toml").write_text('code = "tw-src-2011"\n[defaults]\nk2 = 1.2\ncover = "50 mm"\n')
    rhino.units = "Centimeters"
    model, options = solve("Read IFC", paths=ifc)["model"], solve("Settings", cover=3, k3=2)["settings"]
    used = solve("Check", model=model, settings=options, select="bar-cover")["report"].report.settings
    assert (used.code, used.defaults.k2, used.defaults.k3, used.defaults.cover) == ("tw-src-2011", 1.2, 2, 30)
    assert "k2" in solve("Settings", k2=0).said("error")


def test_a_file_is_read_again_only_when_its_time_or_size_changes(place, ifc):
    reader = place("Read IFC")
    first, second = reader(paths=ifc), reader(paths=f'"{ifc}"')
    assert second["model"].scene is first["model"].scene
    assert (first.caption, second.caption, first.all("storeys")) == ("read", "unchanged", ["1F", "2F", "RF"])
    assert place("Read IFC")(paths=ifc).caption == "read"
    os.utime(ifc, (1, 1))
    assert reader(paths=ifc).caption == "read"
    with open(ifc, "a") as stream:
        stream.write("\n")
    os.utime(ifc, (1, 1))
    assert reader(paths=ifc).caption == "read"
    os.remove(ifc)
    assert "Cannot read" in reader(paths=ifc).said("error")
    assert "not saved" in reader(paths="model.ifc").said("error")


def test_dragging_a_slider_leaves_no_old_models_behind(place):
    joint, check, scenes = place("Joint"), place("Check"), []
    for bay in range(8000, 8012):
        model = joint(bay=bay)["model"]
        check(model=model, select="column-size")
        scenes.append(weakref.ref(model.scene))
    gc.collect()
    assert sum(scene() is not None for scene in scenes) <= 4
    del joint, check, model
    gc.collect()
    assert [scene for scene in scenes if scene()] == []


def test_picks_narrow_the_results_and_the_preview(solve, ifc):
    model = solve("Read IFC", paths=ifc)["model"]
    column = solve("Pick Members", model=model, names="c1-a", storeys="1F")
    assert (column.all("name"), column.all("kind")) == (["C1-A"], ["src"])
    checked = solve("Check", model=column["picked"])
    assert "Only what was picked" in checked["summary"]
    places = {
        place.partition(", direction")[0] for place in solve("Filter Results", report=checked["report"]).all("place")
    }
    assert places == {"Column C1-A at A/1, 1F", "Joint on C1-A at A/1, 2F"}
    assert len(solve("Preview", report=checked["report"]).all("concrete")) == 2

    roof = solve("Pick Joints", model=model, storeys="RF")
    assert (sorted(roof.all("name")), set(roof.all("kind"))) == (["C1-A", "C1-B", "C2-A", "C2-B"], {"src"})
    results = solve("Check", model=roof["picked"])["report"].report.results
    assert {(result.joint is not None, result.level) for result in results} == {(True, "RF")}
    # The joints pass, and the column with 90° hooks under one of them must not look as if it did.
    shown = solve("Preview", report=solve("Check", model=roof["picked"])["report"], most_bars=0)
    assert [mesh.colours for mesh in shown.all("concrete")].count({COLOURS["fail"]}) == 1


def test_results_are_filtered_and_explained(solve, thin):
    report = solve("Check", model=thin)["report"]
    close = solve("Filter Results", report=report, rules="joints", least_ratio=0.95)
    assert close.all("rule")[0] == "bearing-plate-thickness" and min(close.all("ratio")) >= 0.95
    assert solve("Filter Results", report=report, storeys="9F").all("results") == []
    assert "Did you mean" in solve("Filter Results", report=report, rules="joint-sheer").said("error")
    explained = solve("Explain", result=close.all("results")[0])
    assert dict(zip(explained.all("symbols"), explained.all("values")))["bf"] == 200
    assert "C8.6-13" in explained["working"] and "Applies to" in explained["rule"]


def test_comparison_models_ask_for_what_they_lack(solve, thin):
    report = solve("Check", model=thin)["report"]
    bare = solve("Compare Models", report=report)
    given = solve("Compare Models", report=report, inputs=["asce_jh = 56.6 cm", "asce_bo=102"])
    place = bare.all("models").index("ASCE 1994")
    assert bare.all("totals")[place] is None and "asce_jh" in bare.all("notes")[place]
    assert given.all("totals")[place] > 0
    (shear,) = (result for result in report.report.results if result.rule == "joint-shear")
    assert (given["demand"], given["strength"]) == (shear.value, shear.limit)
    assert "asce_jh" in solve("Compare Models", report=report, inputs="asce_j = 1").said("error")


def test_the_preview_is_in_the_documents_units(solve, thin, rhino):
    rhino.units = "Meters"
    report = solve("Check", model=thin)["report"]
    shown = solve("Preview", report=report, solid_concrete=True)
    concrete = np.concatenate([mesh.vertices for mesh in shown.all("concrete")])
    assert [*concrete.min(axis=0), *concrete.max(axis=0)[:2]] == pytest.approx([-0.45, -0.45, 0, 0.45, 0.45], abs=1e-6)
    # The hoops' outsides lie 40 mm inside the concrete.
    assert max(np.abs(mesh.vertices[:, :2]).max() for mesh in shown.all("bars")) == pytest.approx(0.41, abs=0.003)
    assert len(shown.all("plates")) == 4 and 3.4 < shown["points"].Z < 4
    assert shown["labels"].startswith("bearing-plate-thickness")
    # Twelve edges, each a rod of five faces.
    assert {mesh.face_count for mesh in solve("Preview", report=report).all("concrete")} == {60}


def test_unchecked_is_not_green_and_only_faulty_bars_outlast_the_limit(solve):
    unchecked = solve("Preview", report=solve("Check", model=solve("Joint")["model"])["report"])
    colours = {c for name in ("concrete", "steel", "plates", "bars") for m in unchecked.all(name) for c in m.colours}
    assert COLOURS["unchecked"] in colours and COLOURS["pass"] not in colours
    column = solve("Column", cage=solve("Column Cage", middle_pitch=300)["cage"])["column"]
    report = solve("Check", model=solve("Joint", column=column)["model"])["report"]
    few = solve("Preview", report=report, most_bars=2)
    assert few["bars"].colours == {COLOURS["fail"]} and "2 at fault are shown" in few.said("remark")


def test_combinations_follow_the_src_code(solve):
    solved = solve("Load Combinations", cases=["D", "L", "Quake"], effects=[100, 50, 200], case_types="Quake = E")
    factors = [tuple(branch) for branch in solved.trees["factors"].values()]
    assert {(1.4, 0, 0), (1.2, 1.6, 0), (1.2, 1, 1), (0.9, 0, -1)} <= set(factors)
    assert solved.all("combined") == pytest.approx(np.array(factors) @ [100, 50, 200])
    assert solved.all("envelope") == pytest.approx([0.9 * 100 - 200, 1.2 * 100 + 50 + 200])
    assert "2 values for 3 cases" in solve("Load Combinations", effects=[1, 2]).said("error")


def test_typed_forces_are_combined_and_a_missing_moment_stays_missing(solve):
    forces = solve("Member Forces", member="C1", cases=["D", "L"], p=["100 tf", 0], m3=[10, 20])["forces"]
    combined = solve("Combine Forces", forces=forces)
    assert max(combined.all("p")) == pytest.approx(1.4 * 980.665)
    assert max(combined.all("m3")) == pytest.approx(1.2 * 10 + 1.6 * 20)
    assert set(combined.all("m2")) == {None}
    assert "p has 1 values" in solve("Member Forces", member="C1", cases=["D", "L"], p=1).said("error")


def test_the_passing_sample_passes_with_its_forces_and_settings(place, solve):
    beside = ROOT / "samples_ifc" / "definition.gh"
    checked = solve(
        "Check",
        model=place("Read IFC", beside)(paths="src_passing.ifc")["model"],
        forces=place("Read Forces", beside)(paths="src_passing.forces.csv")["forces"],
        settings=place("Settings", beside)(path="src_passing.toml")["settings"],
        strict=True,
    )
    assert checked["verdict"] == "pass" and checked["ratio"] <= 1


def test_read_forces_carries_the_analysis_model_to_the_check(place, solve):
    beside = ROOT / "samples_ifc" / "definition.gh"
    checked = solve(
        "Check",
        model=place("Read IFC", beside)(paths="src_passing.ifc")["model"],
        forces=place("Read Forces", beside)(paths="src_passing.etabs9.csv", analysis="src_passing.e2k")["forces"],
        settings=place("Settings", beside)(path="src_passing.etabs9.toml")["settings"],
        select="column-strength",
    )
    assert checked["verdict"] == "pass"


def test_an_exported_joint_reads_back_with_the_same_results(solve, thin, tmp_path):
    report = solve("Check", model=thin)["report"]
    assert solve("Export", report=report, folder=str(tmp_path))["files"] is None and not any(tmp_path.iterdir())
    files = solve("Export", report=report, folder=str(tmp_path), run=True, name="節點", language="zh-tw").all("files")
    assert {os.path.basename(file) for file in files} == {"節點.ifc", "節點.checked.ifc", "issues.bcf", "report.html"}
    with zipfile.ZipFile(tmp_path / "issues.bcf") as issues:
        assert any("板" in issues.read(name).decode() for name in issues.namelist() if name.endswith("markup.bcf"))
    assert "Panelzone_Check" in (tmp_path / "節點.checked.ifc").read_text()
    before, after = ({r.key: r for r in each.results} for each in (report.report, check_files(files[0])))
    assert {key: r.status for key, r in after.items()} == {key: r.status for key, r in before.items()}
    assert [after[key].ratio or 0 for key in before] == pytest.approx([r.ratio or 0 for r in before.values()], rel=1e-3)


def test_export_writes_the_whole_model_with_its_forces_and_overwrites_only_its_own(place, solve, thin, tmp_path, ifc):
    forces = solve("Member Forces", member="C1", storey=["1F", "2F"], cases="D", p=1000).all("forces")
    report = solve("Check", model=solve("Pick Joints", model=thin)["picked"], forces=forces)["report"]
    export, options = place("Export"), {"folder": str(tmp_path), "run": True, "formats": "json"}
    assert export(report=report, **options).said("error") == export(report=report, **options).said("error") == ""
    written = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    assert [each["status"] for each in written["results"]] == [each.status for each in report.whole.results]
    assert "fc350" in written["notices"][0]["message"]

    before = (tmp_path / "src_frame.ifc").read_bytes()
    assert "not overwritten" in export(report=report, name="src_frame", **options).said("error")
    assert (tmp_path / "src_frame.ifc").read_bytes() == before
    assert "plain file name" in export(report=report, name="a/b", **options).said("error")
    assert "its own folder" in export(report=[report, report], **options).said("error")


def test_an_offices_rules_are_run_filtered_and_explained(solve, thin):
    report = solve("Check", model=thin, rules=str(ROOT / "samples_ifc" / "office_rules.py"))["report"]
    found = solve("Filter Results", report=report, rules="acme/plate-grade")
    assert found["status"] == "pass"
    assert "Office rule: Standard 5.1" in solve("Explain", result=found["results"])["rule"]
