import json
from dataclasses import replace

import pytest

from panelzone import check
from panelzone.assembly import assemble
from panelzone.grades import concrete_of
from panelzone.model.scene import Storey
from panelzone.parametric import Column, ColumnCage, build_joint
from panelzone_bim.cli import main
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.export import export_ifc
from panelzone_bim.inputs.settings_file import load_settings
from panelzone_bim.inspection import inspect_files
from panelzone_bim.starter_settings import starter_text, write_starter_settings
from support.outside import outside
from support.scripts import ROOT


@pytest.fixture
def model(tmp_path):
    return export_ifc(build_joint(column=Column(concrete="C30"), above=False), tmp_path / "模型.ifc")


def test_inspect_tells_what_was_built(model, capsys):
    assert main(["inspect", str(model), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found == inspect_files(model)
    (column,) = (member for member in found["members"] if member["role"] == "column")
    (segment,) = column["spans"]
    assert (segment["kind"], segment["concrete_section"], segment["steel_section"]) == (
        "src",
        "800×800",
        "H 500×300×16×28",
    )
    assert (segment["concrete"], segment["steel"], segment["bar_grades"]) == ("unknown", "SN490B", ["SD420W"])
    assert (segment["main_bars"], segment["auxiliary_bars"]) == ({"D25": 12}, {"D13": 8})
    assert [(along["kind"], along["interior"]) for along in found["joints"][0]["directions"]] == [("src", True)]
    assert [gap["members"] for gap in found["gaps"]] == [[column["id"]]]


def test_inspect_in_the_terminal(model, capsys):
    main(["inspect", str(model)])
    text = capsys.readouterr().out
    for expected in ("1 column, 2 beams and 1 joint", "Storey 1F", "12 D25", '[materials."C30"]', "panelzone init"):
        assert expected in text


def test_filling_in_the_starter_file_closes_the_gap(model):
    assert main(["init", str(model)]) == 0
    path = model.with_name("panelzone.toml")
    scene = read_ifc([model])
    before, as_written = (check(scene, settings) for settings in (None, load_settings(path)))
    assert [(r.key, r.status) for r in before.results] == [(r.key, r.status) for r in as_written.results]
    assert before.notices == as_written.notices
    path.write_text(path.read_text("utf-8").replace('# grade = ""', 'grade = "24 MPa"'), "utf-8")
    assert inspect_files(model)["gaps"] == []


def test_init_never_replaces_a_file(model, capsys):
    path = model.with_name("panelzone.toml")
    path.write_text("mine")
    before = model.read_bytes()
    assert main(["init", str(model)]) == main(["init", str(model), "--out", str(model)]) == 2
    assert "already exists" in capsys.readouterr().err
    assert (path.read_text(), model.read_bytes()) == ("mine", before)


@pytest.mark.parametrize("command", ["init", "inspect"])
def test_a_missing_model_is_an_error_and_writes_nothing(tmp_path, command):
    assert main([command, str(tmp_path / "absent.ifc")]) == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ['a "b" \\ c', "x]\n[defaults]\n#", "\x00\x7f\t\u2028", "混凝土\u3000甲 😀", "a.b'"])
def test_any_name_survives_quoting(tmp_path, name):
    scene = build_joint(column=Column(cage=None, concrete="unnamed"))
    solids = tuple(
        replace(solid, element=solid.element._replace(material=solid.element.material._replace(names=(name,))))
        if "unnamed" in solid.element.material.names
        else solid
        for solid in scene.solids
    )
    storeys = tuple(Storey(name, storey.elevation) for storey in scene.storeys)
    structure = assemble(replace(scene, solids=solids, storeys=storeys))
    path = tmp_path / "s.toml"
    path.write_bytes(starter_text(structure).replace('# grade = ""', 'grade = "35 MPa"').encode())
    column = next(member for member in structure.members if member.role == "column")
    assert concrete_of(column.elements[0], load_settings(path)).fc == 35


def test_a_name_shared_by_bars_and_sections_is_left_to_the_defaults():
    column = Column(steel_grade="Steel", cage=ColumnCage(bar_grade="Steel"))
    text = starter_text(assemble(build_joint(column=column, above=False)))
    assert '[materials."Steel"]' not in text
    assert '# steel = ""' in text
    assert '# rebar = ""' in text


def test_real_exports(tmp_path):
    japanese = outside("ifc/revit2014_ifc2x3_japanese-columns.ifc")
    assert list(load_settings(write_starter_settings(japanese, out=tmp_path)).materials) == ["壁材-下塗り"]
    (steel,) = inspect_files(outside("ifc/tekla20_ifc2x3_steel-frame-ishape.ifc"))["materials"]
    assert (steel["grade"], steel["strength"]) == ("S275J0", 275)


def test_a_model_without_bars_is_offered_typical_details_that_load(tmp_path):
    path = write_starter_settings(ROOT / "samples_ifc" / "src_no_bars.ifc", out=tmp_path)
    assert not load_settings(path).details
    block = path.read_text("utf-8").split("# [details]\n")[1].split("\n\n")[0]
    path.write_text("[details]\n" + block.replace("# ", ""), "utf-8")
    assert load_settings(path).details["hook_angle"] == 135
