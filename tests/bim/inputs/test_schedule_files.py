"""Schedules in every layout, however they were saved. The rows are invented."""

import csv
import io

import openpyxl
import pytest

from panelzone.errors import InputError
from panelzone.model.given.schedule import Address, BeamRow, BeamZone, ColumnRow, SteelShape
from panelzone.model.parts.materials import KGF_PER_CM2
from panelzone_bim import read_schedule
from panelzone_bim.inputs.schedules import tables

D13, D16, D25, D32 = 12.7, 15.9, 25.4, 32.2
ANYWHERE = Address("")

RC_COLUMNS = """Story,柱編號,X向柱寬,Y向柱寬,柱主筋,,,柱箍筋,,,
,,cm,cm,主筋,X向支數,Y向支數,圍束區,非圍束區,X向繫筋,Y向繫筋
3F,C1,80,90,18-#8 ,5,6,#4@10,#4@12.5,2,1
"""
RC_COLUMN = ColumnRow(
    ANYWHERE,
    (800, 900),
    bars=((18, D25),),
    faces=(5, 6),
    even=True,
    end_hoops=(D13, 100, 1),
    middle_hoops=(D13, 125, 1),
    crossties=(2, 1),
)
RC_BEAMS = """樓層,編號,RC梁寬,RC梁深,主筋,主筋,,,腰筋,箍筋,,,梁長,支承寬
,,,,,左端,中央,右端,,左端,中央,右端,,
3F,G1,50,70,上層 第一排,5-#8,2-#8,6#8,2#4EF,2#4@12,#4@20,#4@10,720,80
,,,,上層 第二排,2-#8,0,-,,,,,,
,,,,上層 第二排,0,2-#8,0,,,,,,
,,,,上層 第一排,4-#8,3-#8,4-#8,,,,,,
"""


def layers(*counts):
    return tuple(((count, D25),) for count in counts)


RC_BEAM = BeamRow(
    ANYWHERE,
    (500, 700),
    zones=(
        BeamZone(layers(5, 2), layers(4), (D13, 120, 2)),
        BeamZone(layers(2), layers(3, 2), (D13, 200, 1)),
        BeamZone(layers(6), layers(4), (D13, 100, 1)),
    ),
    side_bars=(2, D13),
)
SRC_21 = """unit.len,cm
format,SRC2.1
Story,ID,Bx,Hy,iSection0,No,NB,Nb_x,Nb_y,Not,Nbt_x,Nbt_y,shear.BC,shear.Confined,shear.Middle
Story,ID,Bx,Hy,iSection0,No,NB,Nb_x,Nb_y,Not,Nbt_x,Nbt_y,s接頭,s圍束,s中央區
1F,C1,100,120,shape=BoxTube;B=60;H=70;T=2.5;,10,18,5,6,5,1,2,12,10,15
record.end
2F,C9,100,120,,10,18,5,6,5,1,2,12,10,15
"""
SRC_2 = """unit.len,cm
format,SRC2
Story,ID,Bx,Hy,iSection0,TYPE,No,NB,Nb_x,Nb_y,Not,Nbt_x,Nbt_y,shear.BC,shear.Confined,shear.Middle
Story,ID,Bx,Hy,iSection0,TYPE,No,NB,Nb_x,Nb_y,Not,Nbt_x,Nbt_y,s接頭,s圍束,s中央區
1F,C1,100,120,shape=BoxTube;B=60;H=70;T=2.5;,A,10,18,1,2,5,1,2,12,10,15
1F,C2,100,120,shape=BoxTube;B=60;H=70;T=2.5;,B,10,26,1,2,5,1,2,12,10,15
record.end
"""


def src_column(total, faces, corner_group):
    hoops = {f"{zone}_hoops": (D16, pitch, 1) for zone, pitch in (("joint", 120), ("end", 100), ("middle", 150))}
    steel = SteelShape("box", (600, 700), 25)
    return ColumnRow(
        ANYWHERE, (1000, 1200), False, steel, ((total, D32),), faces, False, corner_group, short_ties=(1, 2), **hoops
    )


OWN_COLUMN = "3F,C1,800,900,18-D25,5,6,D13@100,D13@125,2,1\n"
OWN_ENGLISH = "Storey,Mark,Size X (mm),Size Y (mm),Main bars,Bars X,Bars Y,End hoops,Middle hoops,Ties X,Ties Y\n"
OWN_CHINESE = "樓層,編號,X向尺寸,Y向尺寸,主筋,X向支數,Y向支數,圍束區箍筋,中央區箍筋,X向繫筋,Y向繫筋\n"
OWN_BEAMS = (
    "Storey,Mark,Width,Depth,Top left,Top middle,Top right,Bottom,Bottom middle,Stirrups left,Stirrups middle,"
    "Stirrups right,Side bars\n"
    "3F,G1,50,70,5-D25 / 2-D25,2-D25,6-D25,4-D25,3-D25/2-D25,2-D13@120,D13@20cm,D13@100,2-D13\n"
)
GRADES = "STORY,Fy,Fyt,梁版 fc',柱牆 fc'\n3F,4200,2800,280,350\n"
LAYOUTS = {
    "rc columns": (RC_COLUMNS, [RC_COLUMN]),
    "rc beams": (RC_BEAMS, [RC_BEAM]),
    "src2.1": (SRC_21, [src_column(18, (5, 6), None)]),
    "src2": (SRC_2, [src_column(18, (5, 6), 3), src_column(26, (7, 8), 5)]),
    "own": (OWN_ENGLISH + OWN_COLUMN, [RC_COLUMN]),
    "own in Chinese": (OWN_CHINESE + OWN_COLUMN, [RC_COLUMN]),
    "own beams": (OWN_BEAMS, [RC_BEAM]),
}


def cells_of(content):
    return list(csv.reader(io.StringIO(content)))


def as_csv(rows, encoding="utf-8", delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode(encoding)


def as_workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.active.append(["工程名稱", "Example"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def each_cell(change, rows):
    return [[change(cell) for cell in row] for row in rows]


def full_width(cell):
    return "".join(chr(ord(c) + 0xFEE0) if "!" <= c <= "~" else c for c in cell)


SAVED = {
    "utf-8": as_csv,
    "with a mark": lambda rows: as_csv(rows, "utf-8-sig"),
    "big5": lambda rows: as_csv(rows, "cp950"),
    "unicode text": lambda rows: as_csv(rows, "utf-16", "\t"),
    "semicolons": lambda rows: as_csv(each_cell(lambda c: c.replace("2.5", "2,5"), rows), delimiter=";"),
    "titles": lambda rows: as_csv([["配筋表"], ["Date", "2024/1/2"], [], *rows, [], ["註：尺寸詳圖"]]),
    "blank rows": lambda rows: as_csv([line for row in rows for line in (row, [""] * len(row))]),
    "margins": lambda rows: as_csv([["", *row, "", "備註"] if len(row) > 2 else ["", *row] for row in rows]),
    "full width": lambda rows: as_csv(each_cell(full_width, rows)),
    "padded": lambda rows: as_csv(each_cell(lambda cell: f" {cell}\u3000", rows)),
    "workbook": lambda rows: as_workbook(Table=rows),
}


@pytest.fixture
def read(tmp_path):
    def read(content, name="rebar.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_schedule(path)

    return read


def said(schedule):
    return " ".join(notice.message for notice in schedule.notices)


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_reads_the_same_however_it_was_saved(read, layout, saved):
    content, expected = LAYOUTS[layout]
    schedule = read(SAVED[saved](cells_of(content)))
    assert (list(schedule.rows), schedule.bad_rows) == (expected, ())
    address = schedule.rows[0].address
    assert (address.mark[1], address.storey[1], address.stated) == ("1", "F", layout.startswith("own"))


@pytest.mark.parametrize("name", ["a.xlsx", "a.xlsm", "a.xls"])
def test_the_sheets_of_a_workbook_are_found(read, name):
    sheets = {"柱": RC_COLUMNS, "梁": RC_BEAMS, "參數": GRADES, "舊": RC_COLUMNS}
    schedule = read(as_workbook(["舊"], **{key: cells_of(content) for key, content in sheets.items()}), name)
    assert schedule.rows == (RC_COLUMN, RC_BEAM)
    assert schedule.rows[1].address.where == f'{name}, sheet "梁", row 3'
    assert "hold no schedule: Sheet." in said(schedule) and "hidden, and were not read: 舊" in said(schedule)
    (grades,) = schedule.grades
    strengths = grades.columns.concrete.fc, grades.beams.concrete.fc, grades.beams.rebar.fy, grades.columns.hoops.fy
    assert strengths == pytest.approx([KGF_PER_CM2 * each for each in (350, 280, 4200, 2800)])
    assert "Strengths with no unit were read in kgf/cm2" in said(schedule)


def test_a_pitch_without_a_unit_is_announced_and_one_with_a_unit_is_not(read):
    assert "@10 have no unit, and were read in cm" in said(read(RC_COLUMNS))
    assert "@100 have no unit, and were read in mm" in said(read(OWN_ENGLISH + OWN_COLUMN))
    assert said(read(OWN_ENGLISH.replace("hoops", "hoops [mm]") + OWN_COLUMN)) == ""
    assert said(read(SRC_21)) == "rebar.csv: Rows with cells that are in no table, and were not read (1): 7."
    assert "Sizes with no unit were read in cm" in said(read(RC_BEAMS))


@pytest.mark.parametrize(("other", "pitch"), [("D13@15", 500), ("D13@150", 50), ("D13@50", None)])
def test_a_pitch_that_could_be_either_follows_the_sheet_or_is_refused(read, other, pitch):
    schedule = read(f"Mark,Main bars,End hoops,Middle hoops\nC1,8-D25,D13@50,{other}\n")
    assert [row.end_hoops.pitch for row in schedule.rows] == ([pitch] if pitch else [])
    assert ("could be in cm or in mm" in said(schedule)) == (pitch is None)


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("18-#8", "18-#99", '"18-#99" in column E has no bar size'),
        ("18-#8", "#REF!", "is not a count and a size"),
        ("18-#8", "9999-#8", "is not a count from 0 to 400"),
        ("#4@10", "#4", "is not a size and a pitch"),
        ("#4@10", "#4@0", "is not from 25 mm to 1000 mm"),
        (",80,", ",8000,", "when read in cm"),
        (",5,6,", ",5,,", "Only one of a pair"),
        (",5,6,", ",1,6,", "at least 2 bars"),
        ("18-#8", "8" * 201, "limit of 200 characters"),
    ],
)
def test_a_bad_row_costs_only_that_row(read, old, new, problem):
    good = RC_COLUMNS.splitlines()[2]
    schedule = read(RC_COLUMNS + good.replace("C1", "C2").replace(old, new) + "\n" + good.replace("C1", "C3") + "\n")
    assert [row.address.mark for row in schedule.rows] == ["C1", "C3"]
    assert [bad.address.mark for bad in schedule.bad_rows] == ["C2"]
    assert "rebar.csv, line 4: " in said(schedule) and problem in said(schedule)


def test_a_beam_that_lacks_a_row_does_not_shift_the_next(read):
    lines = RC_BEAMS.splitlines(keepends=True)
    schedule = read("".join(lines[:4] + lines[5:]) + "".join(lines[2:]).replace("G1", "G2"))
    assert schedule.rows == (RC_BEAM,) and schedule.rows[0].address.mark == "G2"
    assert "line 3: A beam has four rows" in said(schedule)


def test_a_beam_may_repeat_its_mark_on_every_row(read):
    header, _, rows = RC_BEAMS.partition("3F")
    assert read(header + ("3F" + rows.replace("\n,,", "\n3F,G1,")) * 2).rows == (RC_BEAM, RC_BEAM)


def test_merged_storeys_and_marks_carry_down(read):
    rest = RC_COLUMNS.splitlines()[2].removeprefix("3F,C1")
    rows = read(f"{RC_COLUMNS},C2{rest}\n2F,{rest}\n").rows
    assert [(row.address.storey, row.address.mark) for row in rows] == [("3F", "C1"), ("3F", "C2"), ("2F", "C2")]


def test_a_total_that_disagrees_with_the_faces_is_kept_and_reported(read):
    schedule = read(RC_COLUMNS.replace("18-#8", "22-D25"))
    assert (schedule.rows[0].total, schedule.rows[0].counts_agree) == (22, False)
    assert "C1 3F has 22 and its faces hold 18 (rebar.csv, line 3)" in said(schedule)


@pytest.mark.parametrize(
    ("written", "steel"),
    [
        ("H500x300x16x28", ("H", (300, 500), 16, 28, None)),
        ("RH 500×300×16×28 web X", ("H", (500, 300), 16, 28, "x")),
        ("□600*700*25", ("box", (600, 700), 25, None, None)),
        ("PIPE 609.6x16", ("tube", (609.6, 609.6), 16, None, None)),
        ("2H600x200x11x17", ("cross-H", (600, 600), 11, 17, None)),
        ("XH600x700x11x17", ("cross-H", (600, 700), 11, 17, None)),
    ],
)
def test_steel_designations(read, written, steel):
    (row,) = read(f"Mark,Steel,Main bars\nC1,{written},4-D32+8-Ø20\n").rows
    assert (row.steel, row.bars, row.even) == (steel, ((4, D32), (8, 20)), False)


def test_a_file_that_is_cut_off_loses_its_last_row(read):
    schedule = read(RC_COLUMNS[: RC_COLUMNS.index(".5")])
    assert not schedule.rows and "may be cut off" in said(schedule)


def test_limits_on_rows_and_columns(read, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 5)
    assert len(read(OWN_ENGLISH + OWN_COLUMN * 4).rows) == 4
    with pytest.raises(InputError, match="limit of 5 rows"):
        read(OWN_ENGLISH + OWN_COLUMN * 5)
    monkeypatch.undo()
    assert read("note\n" * 199 + RC_COLUMNS).rows == (RC_COLUMN,)
    assert read(as_csv([[""] * 245 + row for row in cells_of(RC_COLUMNS)])).rows == (RC_COLUMN,)
    for beyond in ("note\n" * 200 + RC_COLUMNS, as_csv([[""] * 256 + row for row in cells_of(RC_COLUMNS)])):
        with pytest.raises(InputError, match="holds no schedule"):
            read(beyond)


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"", "holds no schedule"),
        (b"member,case,P [kN]\nC1,D,1\n", "holds no schedule"),
        (b"\xd0\xcf\x11\xe0rest", "old XLS"),
        (b"PK\x03\x04rest", "damaged"),
        (b"Mark,Main bars,Hoops,Hoops\n", "two columns for hoops"),
        (SRC_21.replace("len,cm", "len,yard"), "unit.len"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(read, content, problem):
    with pytest.raises(InputError, match=problem):
        read(content)


def test_sums_dashes_and_scientific_numbers(read):
    content = RC_COLUMNS.replace("3F,C1,80", ",,-,-,,-,-\n3F,C1,8.0E+01") + "Total,,80,90,,5,6\n"
    schedule = read(content)
    assert (schedule.rows, schedule.bad_rows) == ((RC_COLUMN,), ())


def test_a_misspelt_heading_is_reported(read):
    assert "were not read: Joint hops." in said(read("Mark,Main bars,Hoops,Joint hops\nC1,8-D25,D13@100,D13@300\n"))


def test_an_office_row_with_no_storey_is_not_taken_for_every_storey(read):
    schedule = read(RC_COLUMNS.replace("3F", ""))
    assert not schedule.rows and "It has no storey" in said(schedule)


def test_a_mark_is_preferred_to_a_serial_number(read):
    schedule = read("ID,Mark,Main bars,Hoops\n1,C1,8-D25,D13@100\n")
    assert schedule.rows[0].address.mark == "C1" and "were not read: ID." in said(schedule)


def test_quantities_by_storey_are_not_grades(read):
    assert not read("樓層,柱混凝土,梁混凝土\n3F,280,350\n" + RC_COLUMNS).grades
