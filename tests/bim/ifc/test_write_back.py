"""The checked copy of a model."""

import re
import zipfile
from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import pytest

import panelzone
from panelzone.errors import InputError
from panelzone.model.given.settings import Selector, Waiver
from panelzone.model.results import Finding
from panelzone.model.scene import Source
from panelzone.model.site.grids import DERIVED
from panelzone.parametric import build_joint
from panelzone_bim.ifc import checked_names, read_ifc, write_checked_ifc
from panelzone_bim.ifc.export import export_ifc, split_scene

FAIL = Finding("fail", "", value=412.5, limit=300.0, unit="mm", ratio=1.375)
PASS = Finding("pass", "", value=150.0, limit=300.0, unit="mm", ratio=0.5)
UNCHECKED = Finding("unchecked", "")


@pytest.fixture(scope="module")
def joint():
    return build_joint()


@pytest.fixture
def model(joint, tmp_path):
    return export_ifc(joint, tmp_path / "a.ifc")


def checked(*paths):
    return panelzone.check(read_ifc(paths), select=["bar-spacing-max"])


def write(path, name="out.ifc", report=None):
    write_checked_ifc(report or checked(path), 0, path.with_name(name))
    return path.with_name(name)


def sets_in(path):
    file = ifcopenshell.open(str(path))
    found = {
        each.GlobalId: ifcopenshell.util.element.get_pset(each, "Panelzone_Check")
        for each in file.by_type("IfcElement")
    }
    return {guid: {k: v for k, v in values.items() if k != "id"} for guid, values in found.items() if values}


def assert_only_added(original, copy):
    at = original.rindex(b"ENDSEC")
    assert copy.startswith(original[:at]) and copy.endswith(original[at:]) and b"Panelzone_Check" in copy


def test_a_set_holds_the_worst_result_of_each_rule(model):
    report = checked(model)
    first = report.results[0]
    findings = [("a", PASS), ("a", FAIL), ("b", PASS), ("c", UNCHECKED)]
    results = tuple(replace(first, rule=rule, finding=finding) for rule, finding in findings)
    sets = sets_in(write(model, report=replace(report, results=results)))
    assert set(sets) == {element.id for element in first.member.elements}
    assert sets[first.subject].pop("Scope") == "partial" and "bar-cover" in sets[first.subject].pop("RulesLeftOut")
    assert sets[first.subject] == {
        "Status": "fail", "Edition": report.code, "FailedRules": "a", "WarnedRules": "", "UncheckedRules": "c",
        "Place": "C1 at A/1, 1F",
        "WorstPlace": "Column C1 at A/1, 1F",
        "PlaceNote": DERIVED,
        "BarsFrom": "model",
        "WorstRatio": 1.375,
        "a.Status": "fail", "a.Value": 412.5, "a.Limit": 300, "a.Unit": "mm",
        "b.Status": "pass", "b.Value": 150, "b.Limit": 300, "b.Unit": "mm",
        "c.Status": "unchecked",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("finding", "waiver", "status"),
    [(PASS, None, "pass"), (UNCHECKED, None, "unchecked"), (FAIL, Waiver("a", Selector(), "", "engineer"), "accepted")],
)
def test_status(model, finding, waiver, status):
    report = checked(model)
    first = replace(report.results[0], finding=PASS)
    results = (first, replace(first, finding=finding, waiver=waiver))
    values = sets_in(write(model, report=replace(report, results=results)))[first.subject]
    assert (values["Status"], values["FailedRules"]) == (status, "")


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_additions_are_valid_and_checking_again_changes_nothing(joint, tmp_path, schema):
    path = export_ifc(joint, tmp_path / "a.ifc", schema=schema)
    once = write(path)
    assert_only_added(path.read_bytes(), once.read_bytes())
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(once), log)
    assert log.statements == []
    assert write(once, "twice.ifc").read_bytes() == once.read_bytes() == write(path, "again.ifc").read_bytes()


def test_an_ifc2x3_file_with_no_owner_history_gets_one(joint, tmp_path):
    path = export_ifc(joint, tmp_path / "a.ifc", schema="IFC2X3")
    owner = re.search(r"(#\d+)=IFCOWNERHISTORY.*\n", path.read_text())
    path.write_text(path.read_text().replace(owner[0], "").replace(f"',{owner[1]},", "',$,"))
    once = write(path)
    file = ifcopenshell.open(str(once))
    assert all(each.OwnerHistory for each in file.by_type("IfcPropertySet") if each.Name == "Panelzone_Check")
    assert write(once, "twice.ifc").read_bytes() == once.read_bytes()


def test_sets_are_replaced_after_another_program_has_saved_the_file(model, tmp_path):
    once = write(model)
    renumbered = re.sub(r"#(\d+)", lambda match: f"#{90000 - int(match[1])}", once.read_text())
    file = ifcopenshell.file.from_string(renumbered)
    ours = next(each for each in file.by_type("IfcPropertySet") if each.Name == "Panelzone_Check")
    theirs = file.createIfcPropertySet(ifcopenshell.guid.new(), None, "Theirs", None, ours.HasProperties[:1])
    file.createIfcColumnType(ifcopenshell.guid.new(), Name="Kept", HasPropertySets=[ours, theirs])
    file.write(str(saved := tmp_path / "saved.ifc"))
    assert sets_in(write(saved, "twice.ifc")) == sets_in(once)
    cleared = write(saved, "cleared.ifc", replace(checked(saved), results=()))
    assert b"Panelzone_Check" not in cleared.read_bytes() and b"FailedRules" not in cleared.read_bytes()
    file = ifcopenshell.open(str(cleared))
    kept = next(each for each in file.by_type("IfcColumnType") if each.Name == "Kept")
    assert [(each.Name, each.HasProperties[0].Name) for each in kept.HasPropertySets] == [("Theirs", "Status")]


def test_a_zipped_big5_file_with_crlf_keeps_its_bytes(model, tmp_path):
    odd = "/* it's #7= */\n#70000=IFCUNHEARDOF('許功蓋 #999999 ENDSEC;',#80000);\n#60000=IFCMATERIAL('鋼筋',$,$);\n"
    text = model.read_text().replace("ENDSEC;\nEND", odd + "ENDSEC;\nEND")
    original = b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode("cp950")
    with zipfile.ZipFile(path := tmp_path / "模型.ifczip", "w") as archive:
        archive.writestr("a.ifc", original)
    once = write(path)
    assert_only_added(original, copy := once.read_bytes())
    assert copy.count(b"\n") == copy.count(b"\r\n")
    assert copy[original.rindex(b"ENDSEC") :].startswith(b"#80001=")
    assert write(once, "twice.ifc").read_bytes() == copy


def test_each_file_of_a_federation_gets_the_sets_of_its_own_elements(joint, model, tmp_path):
    paths = [export_ifc(part, tmp_path / f"{index}.ifc") for index, part in enumerate(split_scene(joint))]
    report, together = checked(*paths), {}
    for index in range(len(paths)):
        write_checked_ifc(report, index, tmp_path / "part.ifc")
        together.update(sets_in(tmp_path / "part.ifc"))
    assert together == sets_in(write(model))


def test_an_input_is_never_overwritten_and_a_changed_one_is_refused(model):
    report, original = checked(model), model.read_bytes()
    with pytest.raises(InputError, match="never overwritten"):
        write_checked_ifc(report, 0, model)
    model.write_bytes(original.replace(b"'C1'", b"'C2'"))
    with pytest.raises(InputError, match="changed since it was read"):
        write(model, report=report)
    assert not model.with_name("out.ifc").exists()


def test_names_are_distinct(tmp_path):
    names = ["x/a.ifc", "y/A.IFCZIP", "b.checked.ifc", "v1.2.ifc", "a-2.ifc"]
    sources = [Source(name, str(tmp_path / name)) for name in names]
    (tmp_path / "b.checked.ifc").touch()
    expected = ["a.checked.ifc", "A-2.checked.ifc", "b.checked.ifc", "v1.2.checked.ifc", "a-2-2.checked.ifc"]
    assert checked_names(sources, folder=tmp_path / "out") == expected
    assert checked_names(sources, folder=tmp_path)[2] == "b.checked.checked.ifc"
