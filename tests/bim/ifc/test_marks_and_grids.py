"""Marks and grids, from files written by hand and from real exports."""

import numpy as np
import pytest

from panelzone.assembly import assemble
from panelzone.model.site.grids import Grid
from panelzone_bim.ifc import read_ifc
from support.outside import outside
from support.step_files import Model, listed, said


def add_grid(model, scale=1.0, **placement):
    """A and B, 6 m apart, cross 1 and 2, 7 m apart. Each is another kind of curve."""
    vector = model.add(f"IFCVECTOR({model.direction((0, 1))},1.)")
    points = model.add(f"IFCCARTESIANPOINTLIST2D(((0.,0.),({6000 * scale},0.)))")
    curves = {
        "A": model.polyline((0, 0), (0, 7000 * scale)),
        "B": model.add(f"IFCLINE({model.point(6000 * scale, 0)},{vector})"),
        "1": model.add(f"IFCINDEXEDPOLYCURVE({points},$,$)"),
        "2": model.polyline((0, 7000 * scale), (6000 * scale, 7000 * scale)),
    }
    axes = [model.add(f"IFCGRIDAXIS('{name}',{curve},.T.)") for name, curve in curves.items()]
    model.add(
        f"IFCGRID({model.guid()},$,$,$,$,{model.placement(**placement)},$,{listed(axes[:2])},{listed(axes[2:])},$,$)"
    )


def test_a_turned_grid_in_another_file_and_unit_names_the_columns(tmp_path):
    frame, grids = Model(), Model(unit="m")
    # The grid's x is (0.8, 0.6), so B/2 lies at (1000, 2000) + 6000 (0.8, 0.6) + 7000 (-0.6, 0.8).
    columns = [frame.column(frame.box(), placement=frame.placement(at)) for at in ((1000, 2000, 0), (1600, 11200, 0))]
    frame.material("fc280", *columns)
    for height in (0, 3):
        add_grid(grids, 1e-3, origin=(1, 2, height), x=(0.8, 0.6, 0))
    structure = assemble(read_ifc([frame.write(tmp_path / "a.ifc"), grids.write(tmp_path / "b.ifc")]))
    grid = Grid(structure)
    assert not grid.derived and [line.name for line in grid.lines] == ["A", "B", "1", "2"]
    assert sorted(map(grid.place, structure.segments)) == [("A/1", True), ("B/2", True)]
    assert grid.place((2000, 2500, 0)) == ("A/1", False)


def test_a_grid_moves_with_its_files_map_conversion(tmp_path):
    models = Model(), Model()
    add_grid(models[1])
    for model, east, x in zip(models, (1000.0, 6000.0), ("1.,0.", "0.,1.")):
        system = model.add(f"IFCPROJECTEDCRS('EPSG:3826',$,$,$,$,$,{model.length_unit})")
        model.add(f"IFCMAPCONVERSION({model.context},{system},{east},0.,0.,{x},$)")
        model.column(model.box())
    scene = read_ifc([model.write(tmp_path / f"{n}.ifc") for n, model in enumerate(models)])
    assert np.array(scene.grid[0].points) == pytest.approx(np.array([(5000, 0), (-2000, 0)]))


def test_a_damaged_grid_costs_only_the_grid(tmp_path):
    model = Model()
    model.column(model.box())
    model.add(f"IFCGRID({model.guid()},$,$,$,$,$,$,(#9999),(#9998),$,$)")
    scene = model.read(tmp_path)
    assert len(scene.solids) == 1 and not scene.grid and "a grid could not be read" in said(scene)


def test_marks_come_from_the_element_its_assembly_and_its_type(tmp_path):
    model = Model()
    column = model.column(model.box())
    model.properties(column, Mark="IFCTEXT('C1')", PART_POS="IFCLABEL('p0(?)')", Grade="IFCLABEL('fc280')")
    assembly = model.element("IFCELEMENTASSEMBLY", rest="$,$")
    model.properties(assembly, **{"Assembly/Cast unit Mark": "IFCLABEL('K/12')"})
    model.relate("IFCRELAGGREGATES", assembly, f"({column})")
    values = model.values(**{"Type Mark": "IFCTEXT('CA')"})
    of_type = model.add(f"IFCPROPERTYSET({model.guid()},$,'Identity Data',$,{values})")
    kind = model.add(f"IFCCOLUMNTYPE({model.guid()},$,'80x90',$,$,({of_type}),$,$,$,.COLUMN.)")
    model.relate("IFCRELDEFINESBYTYPE", f"({column})", kind)
    (solid,) = model.read(tmp_path).solids
    assert solid.element.marks == ("C1", "tag", "K/12", "CA")
    assert solid.element.material.names == ("fc280",)


def test_every_column_of_the_revit_frame_stands_on_its_grid():
    structure = assemble(read_ifc(outside("ifc/revit2025_ifc4_rc-frame-columns-beams.ifc")))
    grid = Grid(structure)
    places = {(each.member.id, *grid.place(each)) for each in structure.segments if each.role == "column"}
    assert not grid.derived and all(exact for *_, exact in places)
    assert len(places) == len({name for _, name, _ in places}) == 11
