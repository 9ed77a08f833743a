"""Members are named as on site, and their keys do not change."""

from dataclasses import replace

import pytest

from panelzone import check
from panelzone.assembly import assemble
from panelzone.model.given.settings import Settings
from panelzone.model.scene import GridLine, Storey
from panelzone.model.site.grids import DERIVED
from panelzone.model.site.locating import DERIVED_STOREYS, mark_of
from panelzone.parametric import build_grid
from panelzone_bim import check_files
from support.outside import outside

GRID = (
    *(GridLine(name, ((x, -900), (x, 9000))) for name, x in (("P", 0), ("Q", 8000))),
    *(GridLine(name, ((-900, y), (9000, y))) for name, y in (("7", 0), ("8", 5000))),  # the columns are at 7000
)
FRAME = build_grid(x_bays=(8000,), y_bays=(7000,), storey_heights=(4200, 3600))


def names(structure, subjects):
    return {structure.locations.of(each).title for each in subjects}


def test_the_models_own_grid_and_storeys_are_used_without_a_note():
    structure = assemble(replace(FRAME, grid=GRID), Settings())
    assert {"Column C2-A at Q/7, 2F", "Column C1-B near P/8, 1F", "Beam BX1-A at P-Q/7, RF"} <= names(
        structure, structure.segments
    )
    assert "Joint on C1-A at P/7, 2F" in names(structure, structure.joints)
    assert structure.locations.notes == ()


@pytest.mark.parametrize("storeys", [(), (Storey("Undefined", 0),), (Storey("Block A", 0),)])
def test_a_grid_and_storeys_are_derived_and_keys_keep_the_models_names(storeys):
    report = check(replace(FRAME, storeys=storeys), select="column-size")
    structure, whole = report.structure, assemble(FRAME, Settings())
    assert [(each.name, each.elevation) for each in structure.locations.storeys] == [
        ("1F", 0),
        ("2F", pytest.approx(4200, abs=300)),
        ("RF", pytest.approx(7800, abs=300)),
    ]
    assert names(structure, structure.segments + structure.joints) == names(whole, whole.segments + whole.joints)
    assert structure.locations.notes == (DERIVED, DERIVED_STOREYS)
    assert report.results and not any("1F" in result.key or "2F" in result.key for result in report.results)


def test_a_named_storey_that_holds_one_storey_is_believed():
    scene = build_grid(x_bays=(8000,), y_bays=(7000,), storey_heights=(4200,))
    structure = assemble(replace(scene, storeys=(Storey("5F", 0),)), Settings())
    assert {structure.locations.of(each).storey for each in structure.segments} == {"5F"}


@pytest.mark.parametrize(
    ("name", "own", "steels", "expected"),
    [
        ("KOLOM", ("K/12",), ("S/1",), "K/12"),
        ("COLUMN", (), ("S/1",), "S/1"),
        ("C3", (), ("S/1",), "C3"),
        ("Concrete-Rectangular:C3 80x80:466750", (), (), "C3 80x80"),
    ],
)
def test_the_mark(name, own, steels, expected):
    member = assemble(FRAME, Settings()).members[0]
    elements = tuple(member.elements[0]._replace(marks=marks) for marks in (own, steels))
    assert mark_of(replace(member, name=name, elements=elements)) == expected


def test_a_tekla_export_has_marks_and_no_two_columns_named_alike():
    structure = check_files(outside("ifc/tekla2019_ifc2x3_precast-and-steel.ifc"), select="column-size").structure
    columns = [each for each in structure.segments if each.role == "column"]
    assert len(names(structure, columns)) == 24
    assert "Column K/9014 at E/3, 1F" in names(structure, columns)
    assert {each.level for each in columns} == {"Undefined"}
