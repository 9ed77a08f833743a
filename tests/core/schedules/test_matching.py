"""Rows put on members that are drawn point by point."""

import math
from dataclasses import replace

import numpy as np
import pytest

from panelzone import parse_settings
from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.geometry.meshes import Mesh
from panelzone.grades import parse_concrete
from panelzone.model.given.schedule import (
    Address,
    BadRow,
    BarGroup,
    BeamRow,
    BeamZone,
    ColumnRow,
    Grades,
    Hoops,
    Schedule,
    StoreyGrades,
)
from panelzone.model.scene import Element, GridLine, MaterialData, Scene, Solid, Storey
from panelzone.model.site.grids import Grid
from panelzone.model.unknown import Unknown
from panelzone.schedules import match_schedule
from panelzone.schedules.storeys import rank
from support.sketch import block

STOREYS = ("1F", "2F", "3F", "RF")
GRID = (
    *(GridLine(name, ((x, -2000), (x, 9000))) for name, x in (("A", 0), ("B", 6000))),
    *(GridLine(name, ((-2000, y), (9000, y))) for name, y in (("1", 0), ("2", 7000))),
)


def solid(category, low, high, name, x_axis=(1.0, 0.0, 0.0), material="fc280", **identity):
    element = Element(f"{name}@{low}", name, category, MaterialData((material,)), **identity)
    return Solid(element, (block(low, high),), x_axis)


def stack(name="C1", x=0, y=0, sizes=((800, 900),) * 3, **options):
    return [
        solid("column", (x - a / 2, y - b / 2, 3000 * n), (x + a / 2, y + b / 2, 3000 * n + 3000), name, **options)
        for n, (a, b) in enumerate(sizes)
    ]


def model(solids, storeys=STOREYS, grid=(), degrees=0):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])
    solids = [
        Solid(each.element, tuple(Mesh(m.vertices @ turn, m.faces) for m in each.meshes), tuple(each.x_axis @ turn))
        for each in solids
    ]
    grid = tuple(GridLine(line.name, tuple(map(tuple, line.points @ turn[:2, :2]))) for line in grid)
    return assemble(Scene(tuple(solids), storeys=tuple(Storey(n, 3000 * k) for k, n in enumerate(storeys)), grid=grid))


def row(storey, mark="C1", size=(800, 900), bars=18, faces=(5, 6), **address):
    where = Address(f"row {storey} {mark} {bars}", mark, storey, file="rebar.csv", **address)
    return ColumnRow(where, size, bars=(BarGroup(bars, 25.4),), faces=faces)


def match(structure, rows, bad=(), grades=(), placed=None, **settings):
    schedule = Schedule(tuple(rows), tuple(bad), tuple(grades))
    return match_schedule(structure, schedule, parse_settings({"schedule": settings}), placed)


def totals(found):
    return {each.level: "?" if isinstance(row, Unknown) else row.total for each, row in found.rows.items()}


def said(found):
    return " ".join(notice.message for notice in found.notices)


@pytest.mark.parametrize(("names", "words"), [(STOREYS[1:], "at its top"), (STOREYS[:3], "that it stands in")])
def test_the_storeys_present_tell_top_from_foot(names, words):
    found = match(model(stack()), [row(name, bars=10 + n) for n, name in enumerate(names)])
    assert totals(found) == {"1F": 10, "2F": 11, "3F": 12}
    assert f"{words}, since that fits more columns: 3 against 2" in said(found)


def test_sizes_tell_top_from_foot():
    structure = model(stack(sizes=[(900, 1000), (800, 900), (700, 800)]))
    assert totals(match(structure, [row("3F")])) == totals(match(structure, [row("2F")])) == {"2F": 18}


def test_a_storey_that_could_be_either_names_the_setting():
    structure, rows = model(stack()), [row("2F", bars=10), row("3F", bars=11)]
    assert totals(match(structure, rows)) == dict.fromkeys(STOREYS[:3], "?")
    assert "column_storey" in said(match(structure, rows))
    assert totals(match(structure, rows, column_storey="top")) == {"1F": 10, "2F": 11}
    assert totals(match(structure, [row("2F", stated=True)])) == {"2F": 18}


def test_a_setting_that_fits_worse_is_obeyed_and_questioned():
    found = match(model(stack()), [row("2F~RF")], column_storey="foot")
    assert totals(found) == {"2F": 18, "3F": 18} and 'would fit with column_storey = "top"' in said(found)


@pytest.mark.parametrize("written", ["2F~3F", "3F-2F", "2-3F", "2F至3F", "2F、3F", "二樓~三樓", "2FL to 3FL", "2F~12F"])
def test_ranges_of_storeys(written):
    assert totals(match(model(stack()), [row(written)], column_storey="foot")) == {"2F": 18, "3F": 18}


def test_storey_names():
    names = ("B2F", "地下一層", "1階", "Level 12", "十二樓", "二十一層", "1MF", "01 First floor")
    assert [rank(name) for name in names] == [-2, -1, 1, 12, 12, 21, None, None]
    assert rank("2F SL") == rank("2FL (+3.50 m)") == rank("2F_結構") == 2 and rank("2F 夾層") is None
    assert rank("RF") == rank("R1F") == rank("屋頂") == rank("R2F") - 1
    assert (rank("P2"), rank("P3F")) == (rank("R2"), rank("R3"))


def test_a_parking_level_is_no_roof_storey():
    assert not match(model(stack(), ("P2", "1F", "2F", "3F")), [row("R2")], column_storey="foot").rows
    assert len(match(model(stack(), ("9F", "RF", "R2F", "R3F")), [row("P2")], column_storey="foot").rows) == 1


def test_the_top_of_the_highest_column_needs_no_storey_in_the_model():
    assert len(match(model(stack(), STOREYS[:3]), [row("2F~4F")]).rows) == 3
    renamed = {"PH": "above 3F"}
    assert totals(match(model(stack(), STOREYS[:3]), [row("PH")], storeys=renamed)) == {"3F": 18}
    with pytest.raises(InputError, match='no storey "9F"'):
        match(model(stack()), [row("PH")], storeys={"PH": "9F"})


@pytest.mark.parametrize("degrees", [0, 30, -40])
@pytest.mark.parametrize(("size", "faces", "words"), [((800, 900), (5, 6), "X"), ((900, 800), (6, 5), "Y")])
def test_oblong_columns_tell_the_axes_of_square_ones(degrees, size, faces, words):
    square = stack("C2", 6000, sizes=[(800, 800)], x_axis=(0.0, 1.0, 0.0))
    rows = [row("", size=size, faces=faces), row("", "C2", (800, 800), faces=faces)]
    found = match(model(stack() + square, degrees=degrees), rows)
    assert {each.member.name: given.faces for each, given in found.rows.items()} == {"C1": (5, 6), "C2": (6, 5)}
    assert f"taken as the building's {words}" in said(found)


def test_square_columns_alone_name_the_setting_where_it_matters():
    structure = model(stack(sizes=[(800, 800)]))
    (unknown,) = match(structure, [row("", size=(800, 800))]).rows.values()
    assert "x_axis" in unknown.remedy
    assert totals(match(structure, [row("", size=(800, 800), faces=(5, 5))])) == {"1F": 18}
    assert [r.faces for r in match(structure, [row("", size=(800, 800))], x_axis="y").rows.values()] == [(6, 5)]


def test_one_column_turned_in_the_model_is_not_made_to_fit():
    found = match(model(stack() + stack("C2", 6000, sizes=[(900, 800)])), [row(""), row("", "C2")])
    assert {given.size for given in found.rows.values()} == {(800, 900)}
    (given,) = match(model(stack(sizes=[(900, 800)])), [row("", stated=True)]).rows.values()
    assert given.size == (800, 900)


@pytest.mark.parametrize(
    ("identity", "way"),
    [
        ({"name": "Column", "marks": ("C1",)}, "mark property"),
        ({"name": "ｃ１"}, "name"),
        ({"name": "", "tag": "C1"}, "tag"),
        ({"name": "", "type_name": "C1"}, "type name"),
        ({"name": "混凝土-矩形-柱:C1:466750"}, "type name"),
        ({"name": "1F-C1_80x90"}, "a mark within the name"),
        ({"name": "柱C1-80x90cm"}, "a mark within the name"),
        *(({"name": name}, None) for name in ("C10", "C1-1", "C1A", "C1-A", "SC1", "C1/2")),
    ],
)
def test_marks(identity, way):
    found = match(model(stack(sizes=[(800, 900)], **identity)), [row("")])
    assert f"1 by {way}." in said(found) if way else not found.rows


def test_a_mark_outranks_a_type_and_a_named_storey_outranks_all():
    structure = model(stack(type_name="C2", marks=("C3",)))
    rows = [row("", "C2", bars=8), row("", "C3~C5", bars=10), row("2F", "C3, C7", bars=12)]
    assert totals(match(structure, rows, column_storey="foot")) == {"1F": 10, "2F": 12, "3F": 10}


def test_marks_that_differ_by_case_are_kept_apart():
    found = match(model(stack("C1", sizes=[(800, 900)]) + stack("c1", 6000, sizes=[(800, 900)])), [row("")])
    assert [each.member.name for each in found.rows] == ["C1"]


def test_rows_that_differ_for_one_member_give_neither():
    structure = model(stack(sizes=[(800, 900)]))
    (unknown,) = match(structure, [row("", bars=8), row("", bars=12)]).rows.values()
    assert "row  C1 8, row  C1 12" in unknown.reason
    assert totals(match(structure, [row(""), row("")])) == {"1F": 18}


def test_a_bad_row_is_not_replaced_by_a_vaguer_one():
    bad = BadRow(row("2F").address, "column", "line 9 is wrong.")
    assert totals(match(model(stack()), [row("")], [bad], column_storey="foot")) == {"1F": 18, "2F": "?", "3F": 18}


def test_what_is_left_over_is_listed():
    found = match(model(stack()), [row("1F"), row("9F"), row("1F", "C7"), row("1F", "", grid="A/1")])
    for words in (
        "9F C1 (row",
        "no such storey",
        "1F C7 (row",
        "no grid",
        "no row in the schedule (2): C1 (2F), C1 (3F)",
    ):
        assert words in said(found)


def test_rows_that_are_placed_already_skip_marks_and_storeys():
    structure = model(stack("Column"))
    found = match(structure, [row("Story9", "C77")], placed={("C77", "Story9"): structure.segments[1:2]})
    assert totals(found) == {"2F": 18}


def bay(**options):
    columns = [stack("Column", x, y, [(800, 900)])[0] for x in (0, 6000) for y in (0, 7000)]
    beams = [
        solid("beam", (400, -250, 2300), (5600, 250, 3000), "G1"),
        solid("beam", (5750, 450, 2300), (6250, 6550, 3000), "G2"),
        solid("beam", (2000, 250, 2500), (2300, 6750, 3000), "b1"),
    ]
    return model(columns + beams, **options)


@pytest.mark.parametrize("degrees", [0, 30, -20])
@pytest.mark.parametrize("grid", [GRID, ()])
def test_places_on_a_grid_of_the_models_own_or_a_derived_one(grid, degrees):
    structure = bay(grid=grid, degrees=degrees)
    named = Grid(structure)
    places = [named.place(each) for each in structure.segments]
    beams = ["A-B/1", "B/1-2"] if grid else ["A/1-2", "A-B/2"]  # a derived grid has its letters from south to north
    assert sorted(name for name, exact in places if exact) == sorted(["A/1", "A/2", "B/1", "B/2", *beams])
    assert [name for name, exact in places if not exact] == ["A/1-2" if grid else "A-B/1"]
    assert named.derived == (not grid)


@pytest.mark.parametrize("written", ["B/2", "2-B", "b2", "Ｂ／２", "B,2"])
def test_a_row_finds_its_column_by_grid_position(written):
    (segment,) = match(bay(grid=GRID), [row("", "C5", grid=written)]).rows
    assert segment.frame.origin[:2].tolist() == pytest.approx([6000, 7000])
    assert not match(bay(), [row("", "C5", grid=written)]).rows  # a derived grid need not be the engineer's


@pytest.mark.parametrize("written", ["A/1", "A1"])
def test_a_row_is_not_placed_by_grids_that_disagree(written):
    turned = [replace(line, points=tuple((6000 - x, 7000 - y) for x, y in line.points)) for line in GRID]
    found = match(bay(grid=(*GRID, *turned)), [row("", "", grid=written), row("", "Column")])
    corners = {tuple(one.frame.origin[:2].round()): given for one, given in found.rows.items()}
    assert all("disagree on where these lines are: 1, A" in corners[at].reason for at in ((0, 0), (6000, 7000)))


@pytest.mark.parametrize("points", [((20, 3000), (20, 20000)), ((0, 9000), (4000, 15000))])
def test_a_line_that_is_drawn_again_or_goes_on_round_a_bend_is_no_disagreement(points):
    (given,) = match(bay(grid=(*GRID, GridLine("A", points))), [row("", "", grid="A/1")]).rows.values()
    assert given.total == 18


@pytest.mark.parametrize("degrees", [0, 10, -10])
@pytest.mark.parametrize(("left_end", "nearer"), [("west", 100), ("east", 150)])
def test_a_beams_left_end(degrees, left_end, nearer):
    zones = tuple(BeamZone(stirrups=Hoops(12.7, pitch)) for pitch in (100, 200, 150))
    rows = [BeamRow(Address("", "G1", "2F"), zones=zones), BeamRow(Address("", grid="B/2~1"), zones=zones)]
    structure = bay(grid=GRID, degrees=degrees)
    found = match(structure, rows, left_end=left_end)
    assert len(found.rows) == 2
    for segment, given in found.rows.items():
        ends = np.linalg.norm(segment.frame.to_world([(0, 0, 0), (0, 0, segment.clear)]), axis=1)
        assert given.zones[2 * ends.argmin()].stirrups.pitch == nearer and given.ends_known
    unsure = match(structure, rows)
    assert not any(given.ends_known for given in unsure.rows.values()) and "left_end" in said(unsure)


def graded(**strengths):
    return [
        StoreyGrades(Address("", storey=name[1:], file="rebar.csv"), Grades(parse_concrete(f"fc{fc}")), Grades())
        for name, fc in strengths.items()
    ]


def test_grades_by_storey_follow_the_columns_convention():
    found = match(model(stack()), [row("2F~RF")], grades=graded(_2F=420, _3F=350, _RF=280))
    grades = {each.level: given.concrete.grade for each, given in found.grades.items()}
    assert grades == {"1F": "420 kgf/cm²", "2F": "350 kgf/cm²", "3F": "280 kgf/cm²"}
    assert "is not the schedule's (2)" in said(found) and "unchanged template" in said(found)


def test_grades_for_another_buildings_storeys_are_not_used():
    found = match(model(stack()), [row("2F~RF")], grades=graded(_2F=420, _14F=350, _B3F=280))
    assert not found.grades and "were not used" in said(found)


def test_a_row_for_an_element_that_is_gone_does_not_spread():
    gone = row("1F", id="gone", stated=True)
    assert totals(match(model(stack()), [gone])) == {"1F": 18}  # its mark is its own
    assert not match(model(stack() + stack(x=6000)), [gone]).rows


def test_members_that_share_a_globalid_are_told_apart_by_position():
    twins = [replace(each, element=each.element._replace(id="same")) for each in stack()[:1] + stack(x=6000)[:1]]
    rows = [row("1F", bars=n, id="same", grid=place, stated=True) for n, place in ((8, "A/1"), (12, "A/2"))]
    found = match(model(twins), rows)
    assert {round(each.frame.origin[0]): given.total for each, given in found.rows.items()} == {0: 8, 6000: 12}


@pytest.mark.parametrize(("names", "stated"), [(("1F", "2F"), False), (("3F", "RF"), False), (("3F", "RF"), True)])
def test_a_part_of_a_schedule_with_one_size_does_not_tell_top_from_foot(names, stated):
    found = match(model(stack()), [row(name, bars=10 + n, stated=stated) for n, name in enumerate(names)])
    assert set(totals(found).values()) == {"?"} and "column_storey" in said(found)


@pytest.mark.parametrize(
    ("name", "rows", "total"),
    [
        ("2F-C1 80x90", [row("", size=(600, 600))], "?"),
        ("2F-C1 80x90", [row(""), row("", "2F-C1", bars=12)], "?"),
        ("2F-C1 80x90", [row("", "2F-C1", bars=12)], 12),
        ("C2 (was C1)", [row("")], "?"),
        ("C1 fc280 SD420", [row("")], 18),
    ],
)
def test_a_mark_within_a_name_needs_the_rest_to_agree(name, rows, total):
    assert totals(match(model(stack(name, sizes=[(800, 900)])), rows)) == {"1F": total}
