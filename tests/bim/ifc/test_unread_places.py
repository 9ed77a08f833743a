"""What is left of a broken element still says which members it leaves in doubt."""

import re

import ifcopenshell
import pytest
from ifcopenshell.util.element import copy

from panelzone.parametric import build_grid
from panelzone_bim import check_files, export_ifc, read_ifc


def test_a_broken_column_leaves_a_distant_one_to_be_judged(tmp_path):
    path = export_ifc(build_grid(x_bays=[20_000], y_bays=[], storey_heights=[4000]), tmp_path / "model.ifc")
    # The first extrusion is a column's. It keeps its place, and loses its height.
    broken, count = re.subn(r"(IFCEXTRUDEDAREASOLID\([^;]*,)[\d.]+\);", r"\g<1>0.);", path.read_text(), count=1)
    path.write_text(broken)
    report = check_files(path, select="bar-spacing-max")
    assert (count, len(report.structure.scene.unread)) == (1, 1)
    assert sorted(result.status for result in report.results) == ["pass", "unchecked"]


@pytest.mark.parametrize(("fault", "doubted"), [("profile", 2), ("length", 3)])
def test_a_broken_beam_casts_doubt_only_along_its_line(tmp_path, fault, doubted):
    path = export_ifc(build_grid(x_bays=[8000, 8000], y_bays=[8000], storey_heights=[4000]), tmp_path / "model.ifc")
    model = ifcopenshell.open(str(path))
    first = min(model.by_type("IfcBeam"), key=lambda beam: beam.id())
    body = first.Representation.Representations[-1].Items[0]
    if fault == "length":
        body.Depth = 0.0
    else:
        body.SweptArea = copy(model, body.SweptArea)
        body.SweptArea.OverallDepth = 0.0
    model.write(str(path))
    joints = check_files(path, select="joint-type").structure.joints
    assert (len(joints), sum(joint.doubt is not None for joint in joints)) == (6, doubted)


def test_tekla_bars_with_no_size_get_a_notice(tmp_path):
    path = export_ifc(build_grid(x_bays=[], storey_heights=[4000]), tmp_path / "model.ifc", bars="tekla")
    model = re.sub(r"\bD\d\d\b", "bar", path.read_text()).replace("'Size'", "'Other'")
    path.write_text(model.replace("FILE_NAME('", "FILE_NAME('Tekla Structures "))
    assert any("no Size property" in notice.message for notice in read_ifc(path).notices)
