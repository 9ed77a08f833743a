"""Real exports, against their published counts, and imitated ones against the scenes that they came from."""

import csv
import random

import numpy as np
import pytest

from panelzone.parametric import build_joint
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.export import BAR_STYLES, MEMBER_STYLES, export_ifc
from panelzone_bim.ifc.export.options import NEED_IFC4
from support.outside import REPOSITORY, outside
from support.step_files import Model, distance_to, said, volume


def test_every_bar_is_counted_and_nothing_is_unread():
    with open(outside("ifc/manifest.tsv"), encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream, delimiter="\t") if int(row["n_physical_bars"])]
    for row in rows:
        scene = read_ifc(outside(f"ifc/{row['file']}"))
        found = (len(scene.bars.elements), len(scene.bars), scene.unread)
        assert found == (int(row["n_rebar_entities"]), int(row["n_physical_bars"]), ()), row["file"]
    assert len(rows) == 13


def test_oversize_brep_bars_take_their_size_property():
    scene = read_ifc(outside("ifc/tekla-rewritten_ifc2x3_wall-cage-brep.ifc"))
    assert set(scene.bars.diameter) == {12, 16, 20, 25, 32}
    assert "drawn 29 mm thick are read at their stated size of 25 mm" in said(scene)


def kernel_meshes(path, deflection=0.13):
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-angular-deflection", deflection)
    file = ifcopenshell.open(str(path))

    def mesh(element):
        shape = ifcopenshell.geom.create_shape(settings, file.by_id(element.number))
        return np.reshape(shape.geometry.verts, (-1, 3)) * 1000, np.reshape(shape.geometry.faces, (-1, 3))

    return mesh


@pytest.mark.parametrize("index", range(len(MEMBER_STYLES)))
def test_each_imitated_export_reads_back_as_the_scene_it_came_from(tmp_path, index):
    built, shift = build_joint(), np.array([3e9, -3e9, 0.0])
    bars, members = list(BAR_STYLES)[index % len(BAR_STYLES)], list(MEMBER_STYLES)[index]
    schema = "IFC4" if {bars, members} & set(NEED_IFC4) else ("IFC4X3", "IFC2X3")[index % 2]
    options = {"schema": schema, "unit": ("mm", "m", "ft")[index % 3], "origin": tuple(shift)}
    scene = read_ifc(export_ifc(built, tmp_path / "a.ifc", bars=bars, members=members, **options))
    assert len(scene.bars) == len(built.bars) and not scene.unread
    assert scene.bars.diameter.sum() == pytest.approx(built.bars.diameter.sum())
    found, expected = (scene.bars.bounds - shift).reshape(-1, 1, 6), built.bars.bounds.reshape(1, -1, 6)
    assert np.abs(found - expected).max(axis=2).min(axis=0).max() < 0.2
    if members != "cut":
        assert sum(map(volume, scene.solids)) == pytest.approx(sum(map(volume, built.solids)), rel=1e-4)


def test_a_tessellated_stirrup_whose_legs_are_welded_together_is_recovered(tmp_path):
    path = outside("ifc/allplan2018_ifc2x3_two-stirrups.ifc")
    swept, model = read_ifc(path).bars, Model()
    model.bar(model.face_set(*kernel_meshes(path, deflection=0.5)(swept.elements[0])))
    found = model.read(tmp_path).bars
    assert found.diameter == pytest.approx([12, 12])
    for bar in range(2):
        assert min(distance_to(swept.centreline(other), found.centreline(bar)) for other in range(2)) < 0.5


def contents(scene):
    bars = scene.bars
    arrays = [bars.shape, bars.origin, bars.diameter, bars.element, *bars.shapes]
    arrays += [array for solid in scene.solids for mesh in solid.meshes for array in (mesh.vertices, mesh.faces)]
    elements = [*bars.elements, *(solid.element for solid in scene.solids)]
    return [array.tobytes() for array in arrays], elements, scene.storeys, scene.notices


def test_one_reading_leaves_nothing_behind_for_the_next():
    paths = sorted((REPOSITORY / "samples_ifc").glob("*.ifc")) * 2
    random.Random(1).shuffle(paths)
    first = {}
    for path in paths:
        scene = read_ifc(path)
        assert scene.solids and not scene.unread
        assert contents(scene) == first.setdefault(path, contents(scene))
    assert len(first) >= 5
