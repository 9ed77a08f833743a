"""The exporter, judged by ifcopenshell's validator and geometry kernel and not by our own reader."""

from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest

from panelzone.errors import InputError
from panelzone.geometry.meshes import Mesh
from panelzone.model.scene import Bars, Scene, Solid
from panelzone.parametric import Column, ColumnCage, ColumnLine, build_frame, build_joint
from panelzone_bim.ifc.export import BAR_STYLES, MEMBER_STYLES, MapConversion, export_ifc, split_scene
from panelzone_bim.ifc.export.options import NEED_IFC4, SCHEMAS

SPARSE = ColumnCage(bars_per_corner=1, auxiliary_bars=0, corner_crossties=(), end_pitch=900, joint_pitch=900)
SCENE = build_joint(column=Column(steel="H500x200x16x28+T250x200x16x28", cage=SPARSE), storey_height=1200, above=False)
HOLLOW = build_joint(column=Column(steel="BOX500x400x22", cage=None, filled=False), faces=("+y",), above=False)


def faults(path, **options):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger, **options)
    return [statement["message"] for statement in logger.statements]


def mesh_of(product):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    return np.reshape(shape.geometry.verts, (-1, 3)) * 1000, np.reshape(shape.geometry.faces, (-1, 3))


def measured(model, id):
    """The box and volume of a product or of its parts."""
    product = model.by_guid(id)
    meshes = [mesh_of(part) for part in ifcopenshell.util.element.get_parts(product) or [product]]
    points = np.concatenate([vertices for vertices, _ in meshes])
    volume = sum(np.linalg.det(vertices[faces]).sum() / 6 for vertices, faces in meshes)
    return np.array([points.min(axis=0), points.max(axis=0)]), volume


@pytest.mark.parametrize("schema", SCHEMAS)
def test_every_style_is_valid(schema, tmp_path):
    bars, members = (
        [s for s in styles if schema != "IFC2X3" or s not in NEED_IFC4] for styles in (BAR_STYLES, MEMBER_STYLES)
    )
    for number, style in enumerate(members):
        options = {"bars": bars[number % len(bars)], "members": style, "misleading_classes": number % 2 == 1}
        scene = SCENE if number < len(bars) else HOLLOW
        path = export_ifc(scene, tmp_path / "a.ifc", schema=schema, map_conversion=MapConversion(1, 2, 3, 4), **options)
        assert faults(path) == [], options


@pytest.mark.parametrize("scene", [SCENE, HOLLOW], ids=["open", "hollow"])
@pytest.mark.parametrize("style", [style for style in MEMBER_STYLES if style != "cut"])
def test_members_keep_their_place_and_volume_when_mirrored_and_moved(style, scene, tmp_path):
    options = {"members": style, "unit": "ft", "mirror": True, "rotation": 90, "origin": (1000, 2000, 3000)}
    model = ifcopenshell.open(export_ifc(replace(scene, bars=Bars()), tmp_path / "a.ifc", **options))
    for solid in scene.solids[:3]:
        (prism,) = solid.meshes
        corners = solid.bounds[:, [1, 0, 2]] * (-1, -1, 1) + options["origin"]
        box, volume = measured(model, solid.element.id)
        assert box == pytest.approx(np.sort(corners, axis=0), abs=0.01)
        assert volume == pytest.approx(prism.profile.area * prism.length, rel=1e-5)


def test_cut_concrete_loses_the_volume_of_its_steel(tmp_path):
    scene = build_frame([((0, 0, 0), (0, 0, 1000))], column=Column(cage=None))
    model = ifcopenshell.open(export_ifc(scene, tmp_path / "a.ifc", members="cut"))
    assert measured(model, scene.solids[0].element.id)[1] == pytest.approx((800**2 - 2 * 300 * 28 - 444 * 16) * 1000)


# The kernel gives no mesh for a polygonal swept disk.
@pytest.mark.parametrize("style", [style for style in BAR_STYLES if style != "polygonal"])
def test_a_hoop_keeps_its_outside_size(style, tmp_path):
    scene = build_frame([((0, 0, 0), (0, 0, 100))], column=Column(cage=SPARSE))
    model = ifcopenshell.open(export_ifc(scene, tmp_path / "a.ifc", bars=style, unit="m"))
    hoop = next(element for element in scene.bars.elements if "hoops" in element.name)
    outside = 360 + (15 - 12.7) / 2 * (style == "tekla")
    assert measured(model, hoop.id)[0][:, :2] == pytest.approx(np.array([[-outside] * 2, [outside] * 2]), abs=0.7)


def test_tekla_bars_are_drawn_oversize_with_their_true_size_beside(tmp_path):
    model = ifcopenshell.open(export_ifc(SCENE, tmp_path / "a.ifc", bars="tekla"))
    bar = next(bar for bar in model.by_type("IfcReinforcingBar") if "main" in bar.Name)
    assert bar.NominalDiameter == 29
    assert ifcopenshell.util.element.get_pset(bar, "Tekla Reinforcement", "Size") == "D25"


def test_revit_bars_are_an_entity_each_and_every_id_is_unique(tmp_path):
    model = ifcopenshell.open(export_ifc(SCENE, tmp_path / "a.ifc", bars="revit", members="welded"))
    assert len(model.by_type("IfcReinforcingBar")) == len(SCENE.bars)
    assert len({entity.GlobalId for entity in model.by_type("IfcRoot")}) == len(model.by_type("IfcRoot"))


def test_bearing_plates_can_be_solids_of_their_beam(tmp_path):
    scene = build_joint(column=Column(steel=None, cage=None))
    model = ifcopenshell.open(export_ifc(scene, tmp_path / "a.ifc", plates_in_beams=True))
    assert not model.by_type("IfcPlate")
    assert [len(beam.Representation.Representations[0].Items) for beam in model.by_type("IfcBeam")] == [5]


def test_the_same_scene_gives_the_same_bytes_and_a_shuffle_others(tmp_path):
    first, second, shuffled = (
        export_ifc(build_joint(), tmp_path / f"{name}.ifc", shuffle=seed).read_bytes()
        for name, seed in (("a", None), ("b", None), ("c", 1))
    )
    assert first == second != shuffled


def test_names_stay_text(tmp_path):
    name = "柱 C1'); #1=\\X2\\ \n 🏗"
    scene = build_frame([ColumnLine((0, 0, 0), (0, 0, 1000), Column(cage=None, concrete="混凝土 fc280"), name)])
    model = ifcopenshell.open(export_ifc(scene, tmp_path / "模型.ifc"))
    column = model.by_guid(scene.solids[0].element.id)
    assert (column.Name, ifcopenshell.util.element.get_material(column).Name) == (name, "混凝土 fc280")


def test_a_plain_mesh_is_written_by_its_triangles(tmp_path):
    solid = SCENE.solids[0]
    scene = Scene((Solid(solid.element, (Mesh(solid.meshes[0].vertices, solid.meshes[0].faces),)),))
    model = ifcopenshell.open(export_ifc(scene, tmp_path / "a.ifc"))
    assert measured(model, solid.element.id)[1] == pytest.approx(800 * 800 * 1350)
    with pytest.raises(InputError, match="built from parameters"):
        split_scene(scene)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"schema": "IFC5"}, "schema must be one of"),
        ({"unit": "yd"}, "unit must be one of"),
        ({"schema": "IFC2X3", "bars": "polygonal"}, "Use IFC4"),
        ({"origin": (1, 2)}, "origin"),
        ({"rotation": float("nan")}, "rotation"),
    ],
)
def test_bad_options_are_refused_and_nothing_is_written(options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        export_ifc(SCENE, tmp_path / "a.ifc", **options)
    assert list(tmp_path.iterdir()) == []
