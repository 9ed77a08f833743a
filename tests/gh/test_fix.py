"""Fix, and wiring on what it gives."""

from panelzone.fixing.result import PROPOSAL
from panelzone_bim import check_files, export_ifc

PARTS = ("column", "beam", "plates", "details")


def faulty(solve):
    column = solve("Column", cage=solve("Column Cage", middle_pitch="200 mm")["cage"])["column"]
    return solve("Joint", column=column, plates=solve("Bearing Plates", thickness=0)["plates"])["model"]


def test_the_corrected_parts_build_a_joint_that_passes_and_can_be_swept(solve):
    model = faulty(solve)
    failing = {result.rule for result in solve("Check", model=model)["report"].report.failures}
    assert failing >= {"bearing-plate", "hoop-pitch-seismic"}
    fixed = solve("Fix", model=model)
    assert PROPOSAL in fixed.said("remark") and fixed["weight"] > 0 and not fixed.all("left")
    assert "Built again" not in fixed.said("warning")
    again = solve("Joint", **{port: fixed[port] for port in PARTS})["model"]
    assert [solve("Check", model=one)["verdict"] for one in (fixed["fixed"], again)] == ["incomplete"] * 2
    assert fixed["column"].arguments["cage"].arguments["middle_pitch"] == 150
    assert not solve("Fix", model=again).all("changes")


def test_a_fixed_ifc_model_is_exported_as_a_copy_of_its_file(solve, tmp_path):
    path = export_ifc(faulty(solve).scene, tmp_path / "job.ifc")
    fixed = solve("Fix", model=solve("Read IFC", paths=str(path))["model"])
    files = solve("Export", report=fixed["report"], folder=str(tmp_path), run=True, formats="json").all("files")
    assert files[0] == str(tmp_path / "job.fixed.ifc") and not check_files(files[0]).failures
    assert PROPOSAL in (tmp_path / "results.json").read_text("utf-8")
