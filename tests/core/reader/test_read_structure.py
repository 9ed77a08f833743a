"""The public reader, on geometry known by construction and on real exports."""

import pickle
from collections import Counter
from dataclasses import replace

import compas
import numpy as np
import pytest
from compas.datastructures import Mesh
from compas.geometry import Frame, Line, Polyline

import panelzone
from panelzone.parametric import Beam, Bracket, Column, ColumnCage, FlangeCut, JointDetails, build_joint
from panelzone_bim import export_ifc, read_ifc
from support.outside import outside

COLUMN = Column(width=900, depth=800, steel="BOX500x500x22", cage=ColumnCage(auxiliary_bar="D16"))
SRC_BEAM = Beam(width=550, depth=950, bracket=Bracket(length=1200, steel="H700x350x16x28", grade="SN490C"))


@pytest.fixture(scope="module")
def scene():
    return build_joint(column=COLUMN, faces={"+x": SRC_BEAM, "+y": Beam()}, details=JointDetails(doubler=9))


@pytest.fixture(params=["read", "loaded", "unpickled"], scope="module")
def structure(request, scene):
    read = panelzone.read_structure(scene)
    if request.param == "unpickled":
        return pickle.loads(pickle.dumps(read))
    return compas.json_loads(compas.json_dumps(read)) if request.param == "loaded" else read


def named(members, name):
    return next(member for member in members if member.name == name)


def stretches(member, material):
    return [(s.start, s.end, s.name, s.grade) for s in member.sections if s.material == material]


def test_a_column_has_its_identity_sections_and_geometry(structure, scene):
    column = structure.columns[0]
    assert (column.id, column.name, column.level) == (scene.solids[0].element.id, "C1", "1F")
    assert (column.role, column.kind) == ("column", "encased-filled-tube")
    assert column.grades == {"concrete": ("350 kgf/cm²",), "steel": ("SN490B",), "bars": ("SD420W",)}
    assert column.frame == Frame.worldXY() and column.axis == Line([0, 0, 0], [0, 0, 4000])
    concrete, steel = column.sections
    assert (concrete.shape, concrete.size, steel.area) == ("rectangle", (900, 800), 500**2 - 456**2)
    assert [outline.length for outline in steel.outlines] == [2000, 1824]
    assert all(isinstance(mesh, Mesh) and mesh.is_closed() for mesh in column.meshes)
    sizes = {mesh.name: np.ptp(mesh.vertices_attributes("xyz"), axis=0).tolist() for mesh in column.meshes}
    assert sizes == {"concrete": [900, 800, 4000], "steel": [500, 500, 4000]}


def test_bars_have_roles_diameters_and_centrelines(structure):
    for column in structure.columns:
        long = Counter((bar.role, bar.diameter) for bar in column.bars if bar.role in ("main", "auxiliary"))
        assert long == {("main", 25.4): 12, ("auxiliary", 15.9): 8}
    hoop = next(bar for bar in column.bars if bar.role == "hoop")
    assert isinstance(hoop.centreline, Polyline)
    assert np.ptp(hoop.centreline.points, axis=0)[:2] == pytest.approx([900 - 80 - 12.7, 800 - 80 - 12.7], abs=0.01)
    assert {bar.role for bar in named(structure.beams, "B+x").bars} == {"main", "stirrup"}


def test_every_bar_of_the_model_is_in_a_member_with_a_role(structure, scene):
    bars = [bar for member in (*structure.columns, *structure.beams) for bar in member.bars]
    assert len({(bar.id, *bar.centreline.points[0], *bar.centreline.points[-1]) for bar in bars}) == len(scene.bars)
    assert "other" not in {bar.role for bar in bars}


def test_sections_and_grades_vary_along_a_beam(structure):
    # The beam starts at the concrete's face, 200 past the box from which the bracket is measured.
    assert stretches(named(structure.beams, "B+x"), "steel") == [
        (0, 1000, "H 700×350×16×28", "SN490C"),
        (1010, 8100, "H 700×300×13×24", "SN490B"),
    ]


def test_a_joint_has_the_very_members_and_its_plates(structure):
    (joint,) = structure.joints
    assert (joint.id, joint.level) == (structure.columns[0].id, "2F")
    assert joint.members[:2] == structure.columns and set(joint.members[2:]) == set(structure.beams)
    doublers = [plate for plate in joint.plates if plate.name == "C1 doubler"]
    assert [(plate.thickness, plate.grade) for plate in doublers] == [(9, "SN490B")] * 4
    diaphragm = next(plate for plate in joint.plates if plate.name == "C1 continuity plate")
    assert diaphragm.mesh.euler() == 0  # it keeps its hole


def test_a_flange_cut_is_one_varying_stretch_measured_at_its_narrowest():
    beam = Beam(flange_cut=FlangeCut(start=400, length=500, depth=50))
    (beam,) = panelzone.read_structure(build_joint(column=COLUMN, beam=beam, faces=("+x",))).beams
    assert [(s.start, s.varies, s.size[0]) for s in beam.sections] == [
        (0, False, 300),
        (400, True, 200),
        (900, False, 300),
    ]


def test_a_grade_is_none_until_the_settings_give_it_storey_by_storey():
    scene = build_joint(column=replace(COLUMN, concrete=""), spanning=True)
    assert panelzone.read_structure(scene).columns[0].grades["concrete"] == (None,)
    settings = panelzone.parse_settings({"members": [{"storey": "2F", "concrete": "fc280"}]})
    assert stretches(panelzone.read_structure(scene, settings).columns[0], "concrete") == [
        (0, 4000, "900×800", None),
        (4000, 8000, "900×800", "280 kgf/cm²"),
    ]


@pytest.mark.parametrize("style", ["welded", "cut"])
def test_an_export_reads_alike_wherever_it_stands(tmp_path, style):
    scene = build_joint(column=replace(COLUMN, cage=None))
    path = export_ifc(scene, tmp_path / "a.ifc", members=style, unit="m", rotation=30, origin=(5000, 7000, 0))
    column = panelzone.read_structure(read_ifc(path)).columns[0]
    assert list(column.axis.end) == pytest.approx([5000, 7000, 4000], abs=0.01)
    assert stretches(column, "steel") == [(0, 4000, "box 500×500×22", "SN490B")]


@pytest.mark.parametrize("arguments", [("model.ifc",), (build_joint(), {"defaults": {}})])
def test_other_things_than_a_scene_and_settings_are_refused(arguments):
    with pytest.raises(panelzone.InputError, match="Scene|parse_settings"):
        panelzone.read_structure(*arguments)


def test_a_revit_frame_gives_its_cages():
    path = outside("ifc/revit2025_ifc4_rc-frame-columns-beams.ifc")
    structure = panelzone.read_structure(read_ifc(path))
    assert len(structure.columns) == path.read_text("utf-8").count("IFCCOLUMN(")
    assert all({"main", "hoop"} <= {bar.role for bar in column.bars} for column in structure.columns)


def test_a_tekla_frame_gives_its_profiles():
    structure = panelzone.read_structure(read_ifc(outside("ifc/tekla20_ifc2x3_steel-frame-ishape.ifc")))
    # UC 254×254×73, 305×305×97 and 356×368×153, from the British section tables.
    assert {section.name for column in structure.columns for section in column.sections} == {
        "H 254.1×254.6×8.6×14.2",
        "H 307.9×305.3×9.9×15.4",
        "H 362×370.5×12.3×20.7",
    }
