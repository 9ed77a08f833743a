"""Models that the caller already has open in ifcopenshell."""

import shutil

import ifcopenshell
import pytest

import panelzone_bim
from panelzone import InputError
from support.outside import REPOSITORY
from support.step_files import Model, said

SAMPLE = REPOSITORY / "samples_ifc" / "rcs_frame.ifc"


def verdicts(report):
    return [(result.key, result.status, result.value) for result in report.results]


def opened(name="", **column):
    model = Model()
    model.column(model.box(), **column)
    file = ifcopenshell.file.from_string(model.text())
    file.header.file_name.name = name
    return file


def test_an_open_model_gives_the_results_and_outputs_of_its_file_and_is_not_altered(tmp_path):
    path = shutil.copy(SAMPLE, tmp_path / "frame.ifc")
    file = ifcopenshell.open(str(path))
    before, report = file.to_string(), panelzone_bim.check_files(file)
    assert report.failures and verdicts(report) == verdicts(panelzone_bim.check_files(path))
    outputs = panelzone_bim.write_outputs(report, tmp_path / "open")
    from_path = panelzone_bim.write_outputs(panelzone_bim.check_files(path), tmp_path / "path")
    assert [each.suffix for each in outputs.files] == [each.suffix for each in from_path.files]
    checked = ifcopenshell.open(str(tmp_path / "open" / "model.checked.ifc"))
    assert "Panelzone_Check" in {each.Name for each in checked.by_type("IfcPropertySet")}
    assert file.to_string() == before


def test_unsaved_edits_are_seen_and_later_ones_stay_out_of_the_checked_copy(tmp_path):
    file = opened()
    (column,), (solid,) = file.by_type("IfcColumn"), file.by_type("IfcExtrudedAreaSolid")
    column.Name, solid.Depth = "柱 'C1' §", 4200.0
    report = panelzone_bim.check_files(file)
    (read,) = report.structure.scene.solids
    assert (read.element.name, read.bounds[1, 2]) == ("柱 'C1' §", 4200)
    solid.Depth = 5000.0
    (copy,) = panelzone_bim.write_outputs(report, tmp_path, formats="ifc").files
    assert panelzone_bim.read_ifc(copy).solids[0].bounds[1, 2] == 4200


def test_open_models_mix_with_paths_whose_settings_are_found(tmp_path):
    model, file = Model(), opened("steel.ifc", guid="'Other'")
    model.bar(model.rod())
    path = model.write(tmp_path / "bars.ifc")
    (tmp_path / "panelzone.toml").write_text('code = "tw-src-2011"')
    report = panelzone_bim.check_files([file, path, file])
    scene = report.structure.scene
    assert (report.code, len(scene.solids), len(scene.bars)) == ("tw-src-2011", 1, 1)
    assert "steel.ifc was given more than once" in said(scene)
    assert [each["name"] for each in panelzone_bim.inspect_files((file, path))["files"]] == ["steel.ifc", "bars.ifc"]


def test_two_open_models_of_one_name_get_a_checked_copy_each(tmp_path):
    report = panelzone_bim.check_files([opened(), opened(guid="'Other'")])
    files = panelzone_bim.write_outputs(report, tmp_path, formats="ifc").files
    assert [each.name for each in files] == ["model.checked.ifc", "model-2.checked.ifc"]


@pytest.mark.parametrize(
    ("stated", "name"),
    [("", "model.ifc"), ("C:\\Work\\A棟.IFC", "A棟.ifc"), ("../x/..", "model.ifc"), ("0001: a?", "0001_ a_.ifc")],
)
def test_the_name_in_the_header_becomes_a_plain_file_name(stated, name):
    assert panelzone_bim.read_ifc(opened(stated)).sources[0].name == name


def test_what_is_no_model_is_refused():
    file = opened()
    with pytest.raises(InputError, match="a path or an open ifcopenshell.file, not entity_instance"):
        panelzone_bim.read_ifc(file.by_type("IfcColumn"))
    with pytest.raises(InputError, match="not NoneType"):
        panelzone_bim.check_files(None)
    with pytest.raises(InputError, match="states no length unit"):
        panelzone_bim.read_ifc(ifcopenshell.file(schema="IFC4"))
