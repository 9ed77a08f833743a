"""What is left of a broken element still says which members it leaves in doubt."""

import re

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


def test_tekla_bars_with_no_size_get_a_notice(tmp_path):
    path = export_ifc(build_grid(x_bays=[], storey_heights=[4000]), tmp_path / "model.ifc", bars="tekla")
    model = re.sub(r"\bD\d\d\b", "bar", path.read_text()).replace("'Size'", "'Other'")
    path.write_text(model.replace("FILE_NAME('", "FILE_NAME('Tekla Structures "))
    assert any("no Size property" in notice.message for notice in read_ifc(path).notices)
