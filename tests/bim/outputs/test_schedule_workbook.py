"""A model's schedule, written out and read back."""

import re
from dataclasses import replace

import openpyxl
import pytest

from panelzone import Settings, parse_settings
from panelzone.assembly import assemble
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, build_frame, build_grid, grid_lines
from panelzone.schedules import match_schedule, row_of
from panelzone_bim import export_ifc, read_ifc, read_schedule, write_rebar_schedule
from panelzone_bim.outputs.schedule_workbook import workbook_of
from support.command import complaint, run
from support.outside import REPOSITORY, outside
from support.sketch import D13, D16, D22, D25, Sketch, closed_hoop, crosstie, every, rectangle

GRID = {"x_bays": (7000,), "y_bays": (), "storey_heights": (4000,)}
PITCHES = {"end_pitch": 90, "middle_pitch": 140, "joint_pitch": 110}
COLUMN = Column(800, 900, steel="H500x300x16x28", cage=ColumnCage(hoop="D16", auxiliary_bars=0, **PITCHES))
BEAM = Beam(steel=None, width=450, depth=700, cage=BeamCage(top_bars=4, bottom_bars=3, bar="D22", pitch=120))


@pytest.fixture
def model(tmp_path):
    export_ifc(build_grid(column=COLUMN, beam=BEAM, **GRID), tmp_path / "model.ifc")
    return tmp_path / "model.ifc"


@pytest.mark.parametrize("lang", ["en", "zh-TW"])
def test_modelled_bars_fill_it_in(model, lang):
    schedule = read_schedule(write_rebar_schedule(model, model.with_name("a.xlsx"), lang=lang))
    column, _, beam = schedule.rows
    assert not schedule.notices
    assert (column.address.storey, column.address.grid, beam.address.grid) == ("1F", "A/1", "A/1-2")
    assert (column.size, column.bars, column.faces) == ((800, 900), ((12, D25),), (4, 4))
    assert column.steel == ("H", (500, 300), 16, 28, "x")
    assert (column.end_hoops, column.middle_hoops, column.joint_hoops) == tuple((D16, p, 1) for p in PITCHES.values())
    assert beam.size == (450, 700)
    assert beam.zones[1] == ((((4, D22),),), (((3, D22),),), (D13, 120, 1))


def test_a_turned_column_is_written_in_the_buildings_axes(tmp_path):
    bars = [(x, y) for x in (-230, 0, 230) for y in (-130, 130)]
    sketch = Sketch().concrete(rectangle(600, 400)).uprights(bars).ties(closed_hoop(250, 150), every(100))
    sketch.ties(crosstie((0, -130), (0, 130)), every(100, 63, 2970))
    sketch.solids[0] = replace(sketch.solids[0], x_axis=(0.0, 1.0, 0.0))
    structure = assemble(sketch.scene)
    (tmp_path / "a.xlsx").write_bytes(workbook_of(structure))
    schedule = read_schedule(tmp_path / "a.xlsx")
    assert [(row.size, row.faces, row.crossties) for row in schedule.rows] == [((600, 400), (3, 2), (0, 1))]
    (matched,) = match_schedule(structure, schedule, Settings()).rows.values()
    assert (matched.size, matched.faces, matched.crossties) == ((400, 600), (2, 3), (1, 0))


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "http://example.com", "007", "2-3"])
def test_names_stay_text_and_bars_that_are_not_modelled_stay_empty(tmp_path, name):
    (tmp_path / "a.xlsx").write_bytes(workbook_of(assemble(Sketch().concrete(rectangle(600, 400), name=name).scene)))
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx")["Columns"]["B2"]
    assert (cell.value, cell.data_type, cell.number_format, cell.hyperlink) == (name, "s", "@", None)
    (row,) = read_schedule(tmp_path / "a.xlsx").rows
    assert (row.address.mark, row.size, row.bars, row.end_hoops, row.crossties) == (name, (600, 400), (), None, None)


def tower():
    """Six storeys of three C1 columns and two G1 beams. The columns shrink above 3F, and one in 2F is odd."""
    columns, beams = grid_lines(x_bays=(7000, 7000), storey_heights=(3500,) * 6)
    small = Column(600, 700, steel=None, cage=None)
    sizes = {(f"C{n}-A", f"{storey}F"): small for n in (1, 2, 3) for storey in (4, 5, 6)}
    sizes["C2-A", "2F"] = replace(small, width=900)
    column, beam = replace(small, width=800), replace(BEAM, cage=None)
    scene = build_frame(columns, beams, column=column, beam=beam, overrides=sizes)
    marks = {"column": "C1", "beam": "G1"}
    solids = (replace(one, element=one.element._replace(name=marks[one.element.category])) for one in scene.solids)
    return assemble(replace(scene, solids=tuple(solids)))


def test_a_mark_has_one_row_for_each_run_of_like_storeys(tmp_path):
    structure = tower()
    (tmp_path / "a.xlsx").write_bytes(workbook_of(structure))
    schedule = read_schedule(tmp_path / "a.xlsx")
    assert [(row.address.mark, row.address.storey, bool(row.address.id), row.size) for row in schedule.rows] == [
        ("C1", "1F~3F", False, (800, 700)),
        ("C1", "2F", True, (900, 700)),
        ("C1", "4F~6F", False, (600, 700)),
        ("G1", "2F~RF", False, (450, 700)),
    ]
    assert match_schedule(structure, schedule, Settings()).rows == {one: row_of(one) for one in structure.segments}


def test_it_reads_back_where_the_settings_name_columns_by_their_tops(tmp_path):
    structure, settings = tower(), parse_settings({"schedule": {"column_storey": "top"}})
    (tmp_path / "a.xlsx").write_bytes(workbook_of(structure, settings=settings))
    found = match_schedule(structure, read_schedule(tmp_path / "a.xlsx"), settings)
    assert found.rows == {one: row_of(one) for one in structure.segments}


def test_the_command_never_replaces_a_file(model):
    out = model.with_name("rebar.xlsx")
    assert run("schedule", model, "--out", out).code == 0
    out.write_bytes(b"filled in")
    assert "exists already" in complaint(run("schedule", model, "--out", out))
    assert "must end in .xlsx" in complaint(run("schedule", model, "--out", model))
    assert out.read_bytes() == b"filled in"


@pytest.mark.parametrize(
    "name",
    [
        "revit2025_ifc4_rc-frame-columns-beams",
        "revit2015_ifc2x3_rc-columns-steel-beams",
        "revit2014_ifc2x3_japanese-columns",
    ],
)
def test_every_row_of_a_real_export_finds_its_member_again(tmp_path, name):
    structure = assemble(read_ifc(outside(f"ifc/{name}.ifc")))
    (tmp_path / "a.xlsx").write_bytes(workbook_of(structure))
    found = match_schedule(structure, read_schedule(tmp_path / "a.xlsx"), Settings())
    assert found.rows == {segment: row_of(segment) for segment in structure.segments}


def test_the_manuals_tables_are_read(tmp_path):
    tables = re.findall(r"```csv\n(.*?)```", (REPOSITORY / "docs/schedules.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "all.csv").write_text("".join(tables), encoding="utf-8")
    schedule = read_schedule(tmp_path / "all.csv")
    assert [row.address.mark for row in schedule.rows] == ["C1", "C2", "G1", "C4", "G4", "C5"]
    assert len(schedule.grades) == 1 and not schedule.bad_rows
