"""docs/panelzone.ids, as ifctester reads it."""

import ifcopenshell
import pytest

from panelzone.parametric import Column, ColumnCage, build_joint
from panelzone.rules.book import all_rules
from panelzone_bim.ifc.export import export_ifc
from support.outside import REPOSITORY, outside

DOCS = REPOSITORY / "docs"


def failed(path):
    specification = pytest.importorskip("ifctester.ids").open(str(DOCS / "panelzone.ids"), validate=True)
    model = ifcopenshell.open(str(path))
    specification.validate(model)
    return {each.name for each in specification.specifications if not each.status}


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_complete_model_passes(tmp_path, schema):
    assert failed(export_ifc(build_joint(above=False), tmp_path / "a.ifc", schema=schema)) == set()


def test_materials_without_grades_fail(tmp_path):
    column = Column(concrete="C30", cage=ColumnCage(hoop_grade="Rebar"))
    path = export_ifc(build_joint(column=column, above=False), tmp_path / "a.ifc")
    assert failed(path) == {"Columns and beams name their grade", "Bars name their grade"}


def test_real_exports():
    assert failed(outside("ifc/tekla20_ifc2x3_steel-frame-ishape.ifc")) == set()
    assert failed(outside("ifc/revit2014_ifc2x3_japanese-columns.ifc")) == {"Columns and beams name their grade"}


def test_the_export_guide_covers_every_rule():
    guide = (DOCS / "exporting.md").read_text(encoding="utf-8")
    assert [rule.id for rule in all_rules() if f"`{rule.id}`" not in guide] == []
