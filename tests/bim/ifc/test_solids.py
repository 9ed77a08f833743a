"""Members as meshes, and who they are."""

import math
import sys

import numpy as np
import pytest

from panelzone import workers
from panelzone_bim import read_ifc
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.shapes.kernel import worker as kernel_worker
from support.step_files import Model, listed, said, volume

FILLET = 1 - math.pi / 4


@pytest.mark.parametrize(
    ("profile", "area", "size"),
    [
        ("IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,400.,300.,20.,20.,40.)", 26400 - 4800 * FILLET, (400, 300)),
        ("IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,300.,16.)", math.pi * (300**2 - 284**2), (600, 600)),
        ("IFCISHAPEPROFILEDEF(.AREA.,$,$,200.,500.,10.,16.,13.,$,$)", 11080 + 4 * 169 * FILLET, (200, 500)),
        ("IFCTSHAPEPROFILEDEF(.AREA.,$,$,300.,200.,10.,16.,$,$,$,$,$)", 3200 + 2840, (200, 300)),
        ("IFCLSHAPEPROFILEDEF(.AREA.,$,$,150.,100.,10.,$,$,$)", 2400, (100, 150)),
        ("IFCUSHAPEPROFILEDEF(.AREA.,$,$,200.,80.,8.,10.,$,$,$)", 1600 + 1440, (80, 200)),
    ],
)
def test_profiles_have_their_area(tmp_path, profile, area, size):
    model = Model()
    model.column(model.extrusion(profile, 1000))
    (solid,) = model.read(tmp_path).solids
    assert volume(solid) == pytest.approx(1000 * area, rel=0.003)
    assert solid.bounds[1] == pytest.approx([size[0] / 2, size[1] / 2, 1000])


@pytest.mark.parametrize("through_kernel", [False, True])
def test_a_circle_has_48_vertices_on_the_curve(tmp_path, through_kernel):
    model = Model(unit="m")
    item = model.extrusion("IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.3)", 3)
    model.column(model.clipped(item, 2) if through_kernel else item)
    (solid,) = model.read(tmp_path).solids
    base = np.unique(solid.vertices[np.abs(solid.vertices[:, 2]) < 1e-6].round(6), axis=0)
    assert len(base) >= 48
    assert np.linalg.norm(base, axis=1) == pytest.approx(300)
    assert solid.bounds[1, 2] == pytest.approx(2000 if through_kernel else 3000)


def test_faces_with_holes_and_dents_are_filled_where_they_are(tmp_path):
    model = Model()
    square = [(0, 0, 0), (10, 0, 0), (10, 0, 10), (0, 0, 10)]
    hole = [(2, 0, 2), (2, 0, 4), (4, 0, 4), (4, 0, 2)]
    dart = [(0, 0, 20), (5, 2, 20), (10, 0, 20), (5, 10, 20)]
    faces = [
        model.add("IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3,4),((5,6,7,8)))"),
        model.add("IFCINDEXEDPOLYGONALFACE((9,10,11,12))"),
    ]
    points = model.point_list([(99, 99, 99), *square, *hole, *dart])
    model.column(model.add(f"IFCPOLYGONALFACESET({points},$,{listed(faces)},{listed(range(2, 14))})"))
    (solid,) = model.read(tmp_path).solids
    a, b, c = solid.vertices[solid.meshes[0].faces.T]
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(96 + 40)
    assert solid.bounds[1].tolist() == [10, 10, 20]


def test_an_opening_cuts_a_mirrored_member_far_from_the_origin(tmp_path):
    model = Model()
    place = model.placement((3e9, 3e9, 0), x=(0, 1, 0))
    mirrored = model.mapped(model.source(model.box(origin=(0, 1000, 0))), x=(1, 0, 0), y=(0, -1, 0))
    column = model.column(mirrored, model.box(10, 10, 10), placement=place)
    notch = model.box(1000, 100, 1000, origin=(0, -1250, 0))
    opening = model.element("IFCOPENINGELEMENT", notch, placement=model.placement((0, 0, 500), parent=place))
    model.relate("IFCRELVOIDSELEMENT", column, opening)
    (solid,) = model.read(tmp_path).solids
    assert len(solid.meshes) == 2
    assert volume(solid) == pytest.approx(400 * 600 * 3000 - 400 * 100 * 1000 + 1000)
    cut = solid.vertices[np.abs(solid.vertices[:, 2] - 500) < 0.01, 0] - 3e9
    assert (cut.min(), cut.max()) == pytest.approx((1200, 1300), abs=1e-3)
    assert solid.x_axis == pytest.approx((0, 1, 0))


def test_an_opening_in_a_whole_cuts_its_parts(tmp_path):
    model = Model()
    beam, part = model.element("IFCBEAM"), model.element("IFCBUILDINGELEMENTPART", model.box())
    model.relate("IFCRELAGGREGATES", beam, f"({part})")
    model.relate("IFCRELVOIDSELEMENT", beam, model.element("IFCOPENINGELEMENT", model.box(100, 100, 4000)))
    assert volume(model.read(tmp_path).solids[0]) == pytest.approx((400 * 600 - 100 * 100) * 3000)


@pytest.mark.parametrize(("x", "cut"), [(700, 1000 * 200 * 1000), (3000, 0)], ids=["beside the column", "mid-span"])
def test_a_wall_is_cut_only_by_openings_beside_a_column(tmp_path, x, cut):
    model = Model()
    wall = model.element("IFCWALL", model.box(6000, 200, 3000, origin=(3200, 0, 0)))
    model.column(model.box())
    window = model.element("IFCOPENINGELEMENT", model.box(1000, 400, 1000, origin=(x, 0, 1000)))
    model.relate("IFCRELVOIDSELEMENT", wall, window)
    (solid,) = (one for one in model.read(tmp_path).solids if one.element.category == "wall")
    assert volume(solid) == pytest.approx(6000 * 200 * 3000 - cut)


def test_a_wall_keeps_its_window_when_the_column_is_in_another_file(tmp_path):
    walls, frame = Model(), Model()
    wall = walls.element("IFCWALL", walls.box(6000, 200, 3000, origin=(3200, 0, 0)))
    window = walls.element("IFCOPENINGELEMENT", walls.box(1000, 400, 1000, origin=(700, 0, 1000)))
    walls.relate("IFCRELVOIDSELEMENT", wall, window)
    frame.column(frame.box())
    scene = read_ifc([walls.write(tmp_path / "walls.ifc"), frame.write(tmp_path / "frame.ifc")])
    (solid,) = (one for one in scene.solids if one.element.category == "wall")
    assert volume(solid) == pytest.approx(6000 * 200 * 3000 - 1000 * 200 * 1000)


def test_many_kernel_bodies_come_back_in_order(tmp_path):
    model, heights = Model(), list(range(1000, 1041))
    for height in heights:
        model.column(model.clipped(model.box(), height))
    assert [solid.bounds[1, 2] for solid in model.read(tmp_path).solids] == pytest.approx(heights)


def test_storeys_that_share_one_placement_take_their_stated_heights(tmp_path):
    model = Model(unit="m")
    for name, elevation in (("2F", 4.0), ("1F", 0.0)):
        model.add(f"IFCBUILDINGSTOREY({model.guid()},$,'{name}',$,$,{model.placement((0, 0, 10))},$,$,$,{elevation})")
    assert [(each.name, each.elevation) for each in model.read(tmp_path).storeys] == [("1F", 10000), ("2F", 14000)]


def test_a_grid_placement(tmp_path):
    model = Model()
    lines = [model.polyline((5000, 0), (5000, 10)), model.polyline((0, 7000), (10, 7000))]
    u, v = (model.add(f"IFCGRIDAXIS('A',{line},.T.)") for line in lines)
    model.add(f"IFCGRID({model.guid()},$,$,$,$,{model.placement((0, 0, 100))},$,({u}),({v}),$,$)")
    crossing = model.add(f"IFCVIRTUALGRIDINTERSECTION(({u},{v}),(10.,20.,30.))")
    model.column(model.box(), placement=model.add(f"IFCGRIDPLACEMENT({crossing},$)"))
    assert model.read(tmp_path).solids[0].bounds.mean(axis=0) == pytest.approx([4990, 7020, 1630])


def test_only_bodies_of_structural_classes_are_read(tmp_path):
    model = Model()
    axis = model.representation([model.polyline((0, 0, 0), (0, 0, 9000))], "Axis", "Curve3D")
    model.column(model.box(), others=[axis, model.representation([model.box(z=9000)], "Clearance")])
    model.element("IFCMECHANICALFASTENER", model.box())
    model.element("IFCFURNITURE", model.box())
    scene = model.read(tmp_path)
    assert [solid.bounds[1, 2] for solid in scene.solids] == [3000]
    assert not scene.notices


def test_parts_take_their_parents_category_material_and_storey(tmp_path):
    model = Model()
    column = model.column(guid="'Column'")
    part, bar = model.element("IFCBUILDINGELEMENTPART", model.box()), model.bar(model.rod())
    model.relate("IFCRELAGGREGATES", column, f"({part},{bar})")
    model.material("fc280", column)
    model.storey("2F", 4000, column)
    scene = model.read(tmp_path)
    element = scene.solids[0].element
    assert (element.category, element.storey, element.assembly, element.tag) == ("column", "2F", "Column", "tag")
    assert (element.material.names, f"#{element.number}") == (("fc280",), part)
    assert scene.bars.elements[0].material.names == ()
    assert [(storey.name, storey.elevation) for storey in scene.storeys] == [("2F", 4000)]
    assert not scene.unread


def test_materials_come_through_sets_and_types(tmp_path):
    model = Model(pressure=".KILO.")
    steel = model.material("SN490B")
    values = model.values(YieldStress="IFCPRESSUREMEASURE(325000.)", UltimateStress="IFCPRESSUREMEASURE(490000.)")
    model.add(f"IFCMATERIALPROPERTIES('Pset_MaterialSteel',$,{values},{steel})")
    profiles = model.add(f"IFCMATERIALPROFILESET($,$,({model.add(f'IFCMATERIALPROFILE($,$,{steel},$,$,$)')}),$)")
    of_type = model.add(f"IFCCOLUMNTYPE({model.guid()},$,'H500',$,$,$,$,$,$,.COLUMN.)")
    model.relate("IFCRELASSOCIATESMATERIAL", f"({of_type})", profiles)
    column = model.column(model.box())
    model.relate("IFCRELDEFINESBYTYPE", f"({column})", of_type)
    model.properties(column, Grade="IFCLABEL('SN490')")
    element = model.read(tmp_path).solids[0].element
    assert element.type_name == "H500"
    assert element.material == (("SN490B", "SN490"), "", None, pytest.approx(325), pytest.approx(490))


@pytest.mark.parametrize(
    ("value", "fc", "names", "notice"),
    [
        ("IFCPRESSUREMEASURE(2.8E7)", 28, (), ""),
        ("IFCPRESSUREMEASURE(28.)", None, (), "not plausible"),
        ("IFCREAL(280.)", None, ("fc=280",), ""),
        ("IFCLABEL('4000 psi')", None, ("fc=4000 psi",), ""),
    ],
)
def test_a_strength_is_a_number_only_where_its_unit_is_known(tmp_path, value, fc, names, notice):
    model = Model()
    model.properties(model.column(model.box()), CompressiveStrength=value)
    scene = model.read(tmp_path)
    assert (scene.solids[0].element.material.fc, scene.solids[0].element.material.names) == (fc, names)
    assert notice in said(scene)


def test_repeated_ids_are_all_kept(tmp_path):
    model = Model()
    for guid in ("'aB'", "'aB'", "'Ab'"):
        model.column(model.box(), guid=guid)
    scene = model.read(tmp_path)
    assert len(scene.solids) == 3
    assert [notice.elements for notice in scene.notices] == [("aB",)]


def minus(model, item, tool):
    return model.add(f"IFCBOOLEANRESULT(.DIFFERENCE.,{item},{tool})")


@pytest.mark.parametrize(("agrees", "heights"), [(".F.", [0, 1000]), (".T.", [1000, 3000])])
def test_plain_cuts_need_no_kernel(tmp_path, monkeypatch, agrees, heights):
    monkeypatch.delattr(workers, "subprocess")
    model = Model(unit="m")
    plane = model.add(f"IFCPLANE({model.axes((0, 0, 1))})")
    bored = minus(model, model.box(0.4, 0.6, 3), model.box(0.1, 0.2, 5, origin=(0, 0, -1)))
    model.column(minus(model, bored, model.add(f"IFCHALFSPACESOLID({plane},{agrees})")))
    (solid,) = model.read(tmp_path).solids
    assert solid.bounds[:, 2] == pytest.approx(heights)
    assert volume(solid) == pytest.approx((400 * 600 - 100 * 200) * (heights[1] - heights[0]))


@pytest.mark.parametrize("short", [(0, 0), (1e-8, 0), (1e-4, 0), (1e-8, 1e-8), (1e-4, 1e-4)])
def test_a_cut_that_is_flush_but_for_rounding_leaves_no_film(tmp_path, short):
    model = Model()
    model.column(minus(model, model.box(), model.box(400 - short[0], 600 - short[1], 2000, origin=(0, 0, 2000))))
    (solid,) = model.read(tmp_path).solids
    assert solid.bounds[1] == pytest.approx([200, 300, 2000], abs=0.01)


def three_clipped_columns():
    model = Model()
    for height in (1000, 1234, 2000):
        model.column(model.clipped(model.box(), height))
    return model


@pytest.mark.parametrize(("fault", "reason"), [("os._exit(139)", "crashed"), ("time.sleep(60)", "did not finish")])
def test_a_kernel_that_crashes_or_hangs_costs_one_element(tmp_path, monkeypatch, fault, reason):
    worker = tmp_path / "worker.py"
    worker.write_text(
        "import os, runpy, time\n"
        f"serve = runpy.run_path({kernel_worker.__file__!r})['serve']\n"
        "real = serve.__globals__['tessellate']\n"
        f"serve.__globals__['tessellate'] = lambda model: {fault} if '1.234' in model else real(model)\n"
        "serve()\n"
    )
    monkeypatch.setattr(kernel_worker, "__file__", str(worker))
    monkeypatch.setattr(limits, "KERNEL_SECONDS", 5)
    scene = three_clipped_columns().read(tmp_path)
    assert [round(solid.bounds[1, 2]) for solid in scene.solids] == [1000, 2000]
    (unread,) = scene.unread
    assert reason in unread.reason
    assert unread.bounds.tolist() == [[-200, -300, 0], [200, 300, 3000]]


def test_inside_a_host_application_the_kernel_runs_in_process(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "Rhino.exe"))
    monkeypatch.delattr(workers, "subprocess")
    assert [round(solid.bounds[1, 2]) for solid in three_clipped_columns().read(tmp_path).solids] == [1000, 1234, 2000]
