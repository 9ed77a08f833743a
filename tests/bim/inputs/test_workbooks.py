"""A workbook means what a person sees in Excel. Each is built cell by cell, so what it shows is known."""

import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.worksheet.cell_range import CellRange

from panelzone.errors import InputError
from panelzone_bim import read_forces, read_schedule

HEAD = "Storey,Mark,Main bars,End hoops (mm),Middle hoops (mm),Joint hoops (mm)\n"
COLUMNS = HEAD + "1F,C1,8-D25,D13@100,D13@150,D13@300\n2F,C1,12-D25,D13@100,D13@150,D13@120\n"
FORCES = "member,storey,case,P [N],M3 [N-mm]\nC1,1F,D,10,1\nC1,1F,L,20,2\nC2,2F,D,30,3\n"
BEAM_HEAD = "樓層,編號,RC梁寬,RC梁深,主筋,主筋,,,箍筋,,\n,,,,,左端,中央,右端,左端,中央,右端\n"
BEAM = "3F,G1,50,70,上層,5-#8,2-#8,5-#8,#4@10,#4@20,#4@10\n,,,,上層,0,0,0\n,,,,下層,0,0,0\n,,,,下層,4-#8,4-#8,4-#8\n"


class Book:
    def __init__(self, path):
        self.path, self.book = path, openpyxl.Workbook()
        self.sheet = self.book.active

    def put(self, content, row=1, column=1):
        for down, line in enumerate(content.splitlines()):
            for across, cell in enumerate(line.split(",")):
                self.sheet.cell(row + down, column + across, int(cell) if cell.isdigit() else cell or None)
        return self.sheet

    def merge(self, *areas):
        """Without clearing the cells that it covers, as the format painter does."""
        for area in areas:
            self.sheet.merged_cells.ranges.add(CellRange(area))

    def saved(self, edit=lambda xml: xml):
        self.book.save(buffer := io.BytesIO())
        with zipfile.ZipFile(buffer) as source, zipfile.ZipFile(self.path, "w") as target:
            for name in source.namelist():
                target.writestr(name, edit(source.read(name).decode()))
        return self.path

    def schedule(self, *edit):
        return read_schedule(self.saved(*edit))

    def forces(self, *edit):
        return read_forces(self.saved(*edit))


@pytest.fixture
def book(tmp_path):
    return Book(tmp_path / "book.xlsx")


def said(read):
    return "\n".join(notice.message for notice in read.notices)


def totals(schedule):
    return [(row.address.storey, row.address.mark, row.total) for row in schedule.rows]


def joints(schedule):
    return [row.joint_hoops.pitch for row in schedule.rows]


def loads(table):
    return [
        (str(table.labels[a]), table.cases[b].name, p) for a, b, p in zip(table.label, table.case, table.forces[:, 0])
    ]


BOTH = [("1F", "C1", 8), ("2F", "C1", 12)]
ALL_LOADS = [("1F/C1", "D", 10), ("1F/C1", "L", 20), ("2F/C2", "D", 30)]


@pytest.mark.parametrize("under", [None, "D13@120"])
def test_a_merged_cell_is_for_all_that_it_covers_whatever_is_left_under_it(book, under):
    book.put(COLUMNS)["F3"] = under
    book.merge("F2:F3", "D2:E2")
    schedule = book.schedule()
    assert joints(schedule) == [300, 300] and [row.middle_hoops.pitch for row in schedule.rows] == [100, 150]


def test_beams_with_merged_headings_storeys_marks_and_zones(book):
    book.put(BEAM_HEAD + BEAM + BEAM.replace("3F,G1", ",G2"))
    book.merge("A1:A2", "B1:B2", "F1:H1", "I1:K1", "A3:A10", "B3:B6", "B7:B10", "C3:C6", "I3:K6", "F3:F4")
    first, second = book.schedule().rows
    assert (second.address.storey, second.address.mark, second.zones[1].stirrups.pitch) == ("3F", "G2", 200)
    assert first.zones[0].top == (((5, 25.4),),) and first.zones[1].stirrups.pitch == 100


def test_forces_with_merged_members_and_a_row_of_units(book):
    book.put("member,storey,case,P,M3\n,,,N,N-mm\nC1,1F,D,10,1\n,,L,20,2\nC2,2F,D,30,3")
    book.merge("A1:A2", "B1:B2", "C1:C2", "A3:A4", "B3:B4")
    assert loads(book.forces()) == ALL_LOADS


def hide(sheet):
    sheet.row_dimensions[2].hidden = True


def strike(sheet):
    for cell in sheet[2]:
        cell.font = Font(strike=True)


def hide_under_a_filter_that_lets_it_through(sheet):
    hide(sheet)
    sheet.auto_filter.ref = "A1:F9"
    sheet.auto_filter.add_filter_column(0, [sheet["A2"].value, "another"])


@pytest.mark.parametrize("drop", [hide, strike, hide_under_a_filter_that_lets_it_through])
def test_a_superseded_row_is_left_out_and_counted(book, tmp_path, drop):
    drop(book.put(COLUMNS))
    schedule = book.schedule()
    assert totals(schedule) == BOTH[1:] and "were not read (1): 2." in said(schedule)
    drop((book := Book(tmp_path / "forces.xlsx")).put(FORCES))
    assert loads(book.forces()) == ALL_LOADS[1:] and "were not read (1): 2." in said(book.forces())


@pytest.mark.parametrize("drop", [hide, strike])
@pytest.mark.parametrize("merged", [False, True])
def test_a_row_that_is_left_out_still_gives_its_storey_to_those_under_it(book, drop, merged):
    drop(book.put(COLUMNS.replace("2F", "")))
    if merged:
        book.sheet["A2"].font = Font()
        book.merge("A2:A3")
    assert totals(book.schedule()) == [("1F", "C1", 12)]


@pytest.mark.parametrize("by_filter", [True, False])
def test_a_row_that_a_filter_or_a_group_hides_is_live(book, by_filter):
    hide(sheet := book.put(COLUMNS))
    if by_filter:
        sheet.auto_filter.ref = "A1:F3"
        sheet.auto_filter.add_filter_column(0, ["2F"])
    else:
        sheet.row_dimensions[2].outlineLevel = 1
    assert totals(book.schedule()) == BOTH and "read like the others (1): 2" in said(book.schedule())


def test_a_struck_value_gives_way_to_the_one_beside_it_or_costs_its_row(book):
    sheet = book.put(COLUMNS)
    sheet["F2"] = CellRichText(TextBlock(InlineFont(strike=True), "D13@100"), " D13@300")
    sheet["F3"].font = Font(strike=True)
    schedule = book.schedule()
    assert joints(schedule) == [300] and "column F is struck through" in schedule.bad_rows[0].problem


def test_a_hidden_column_gives_way_to_one_that_is_shown_and_alone_is_not_trusted(book):
    book.put(COLUMNS).column_dimensions["F"].hidden = True
    assert not book.schedule().rows and "column F is hidden" in said(book.schedule())
    book.put("Joint hoops (mm)\nD13@200\nD13@250", column=7)
    assert joints(book.schedule()) == [200, 250]


def test_hidden_columns_and_sheets_of_forces(book):
    book.put(FORCES).column_dimensions["D"].hidden = True
    book.book.copy_worksheet(book.sheet).sheet_state = "hidden"
    assert loads(book.forces()) == ALL_LOADS
    assert "hidden, but were read" in said(book.forces()) and "hidden, and were not read" in said(book.forces())
    book.put("P [N]\n1\n2\n3", column=6)
    assert book.forces().forces[:, 0].tolist() == [1, 2, 3]


def calculated(value, kind):
    def edit(xml):
        xml = xml.replace('fullCalcOnLoad="1"', "")
        return re.sub(r"><f>(.*?)</f><v ?/?>(</v>)?", rf' t="{kind}"><f>\1</f><v>{value}</v>', xml)

    return edit


def test_a_formula_gives_its_value_only_once_it_has_been_calculated(book):
    book.put(COLUMNS)["F2"] = '="D13@"&250'
    assert joints(book.schedule(calculated("D13@250", "str"))) == [250, 120]
    assert book.schedule(calculated("", "str")).rows[0].joint_hoops is None
    for edit in (lambda xml: xml, calculated("", "n"), calculated("#N/A", "e")):
        schedule = book.schedule(edit)
        assert joints(schedule) == [120] and schedule.bad_rows[0].address.storey == "1F"


def test_the_zeros_that_a_program_saves_for_formulas_are_no_forces(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "forces.xlsx") as written:
        sheet = written.add_worksheet()
        sheet.write_row(0, 0, ["member", "case", "P [kN]", "M3 [kN-m]"])
        sheet.write_row(1, 0, ["C1", "D", 5, "=32*8"])
    with pytest.raises(InputError, match="row 2: the cell in column D is a formula with no calculated value"):
        read_forces(tmp_path / "forces.xlsx")


def test_an_error_for_a_storey_puts_every_storey_of_its_mark_in_doubt(book):
    book.put(COLUMNS.replace("1F", "#REF!").replace("2F,C1", ",C2"))
    schedule = book.schedule()
    assert not schedule.rows and [bad.address.storey for bad in schedule.bad_rows] == ["", ""]


def test_number_formats_that_add_words_or_make_dates(book, tmp_path):
    sheet = book.put(COLUMNS)
    for place, value, shown in (
        ("A2", 1, '0"F"'),
        ("C2", 8, r"0\-\D\2\5"),
        ("F2", 299.99999999999994, '"D13@"General'),
    ):
        sheet[place], sheet[place].number_format = value, shown
    assert totals(book.schedule()) == BOTH and joints(book.schedule()) == [300, 120]
    sheet = (book := Book(tmp_path / "forces.xlsx")).put(FORCES)
    sheet["D2"].number_format, sheet["D3"].number_format = '0.0 "N"', "_(* #,##0.00_);[Red](#,##0.00)"
    assert loads(book.forces()) == ALL_LOADS
    sheet["D2"].number_format = 'm"月"d"日"'
    with pytest.raises(InputError, match="is not a number"):
        book.forces()


def test_strict_ooxml(book):
    def strict(xml):
        xml = xml.replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
        return xml.replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")

    book.put(COLUMNS)
    assert totals(book.schedule(strict)) == BOTH


@pytest.mark.parametrize("gap", [0, 2])
@pytest.mark.parametrize(("left", "right"), [(1, 1), (1, 2), (1, 3), (3, 1), (2, 1), (1, 9)])
def test_tables_side_by_side(book, tmp_path, gap, left, right):
    book.put(BEAM_HEAD + BEAM, left)
    book.put(COLUMNS, right, 12 + gap)
    schedule = book.schedule()
    assert sorted(row.address.mark for row in schedule.rows) == ["C1", "C1", "G1"] and "not" not in said(schedule)
    (book := Book(tmp_path / "forces.xlsx")).put(FORCES, left)
    book.put(FORCES.replace("C", "K"), right, 7 + gap if left != right else 6 + gap)
    assert sorted(loads(book.forces())) == sorted(ALL_LOADS + [(a.replace("C", "K"), b, c) for a, b, c in ALL_LOADS])


def without_storeys(*lines):
    head, first, second = (line.partition(",")[2] for line in COLUMNS.splitlines())
    return "\n".join(lines).format(head=head, first=first, second=second)


@pytest.mark.parametrize(
    "lines",
    [
        ("{head}", "1F", "{first}", "2F", "{second}"),
        ("{head}", ",,【1F】", "{first}", "2F 柱配筋", "{second}"),
        ("1F 柱配筋表", "{head}", "{first}", "", "2F 柱配筋表", "{head}", "{second}"),
    ],
)
def test_a_band_or_a_title_gives_the_storey_of_the_rows_under_it(book, lines):
    book.put(without_storeys(*lines))
    assert totals(book.schedule()) == BOTH


def test_a_merged_band_and_one_with_a_name_of_its_own(book):
    book.put(without_storeys("{head}", "{first}", "1F", "{first}", "Mezzanine", "{second}"))
    book.merge("A3:E3", "A5:E5")
    schedule = book.schedule()
    assert totals(schedule) == [("1F", "C1", 8), ("Mezzanine", "C1", 12)] and "row 2: It has no storey" in said(
        schedule
    )


def test_a_sheet_for_each_storey(book):
    book.put(without_storeys("{head}", "{first}")).title = "1F"
    assert totals(book.schedule()) == BOTH[:1]


def test_bands_in_forces(book):
    book.put("member,case,P [N]\n1F\nC1,D,10\nC1,L,20\n2F\nC1,D,30")
    book.merge("A5:C5")
    assert loads(book.forces()) == [*ALL_LOADS[:2], ("2F/C1", "D", 30)]


@pytest.mark.parametrize(
    "derived", ["Storey,Mark,Size X,Size Y\n1F,C1,80,80,0.013", HEAD + "1F,C1,0.013,0.004,#DIV/0!,0.004"]
)
def test_a_table_of_ratios_is_no_schedule(book, derived):
    book.put(COLUMNS)
    book.sheet = book.book.create_sheet("ratios", 0)
    book.put(derived)
    schedule = book.schedule()
    assert totals(schedule) == BOTH and not schedule.bad_rows and "gives no bars were not used (1)" in said(schedule)


def test_short_headings_for_the_zones_beside_lengths(book):
    book.put(BEAM_HEAD + BEAM)
    usual = book.schedule().rows
    book.put("主筋,,,,箍筋,,,長度,,\n,左,中,右,左,中,右,左,中,右", column=5)
    book.put("180,185,180\n" * 4, 3, 12)
    assert book.schedule().rows == usual and len(usual) == 1


def test_ditto_marks_repeat_the_cell_above(book):
    book.put(COLUMNS.replace("D13@120", "同上").replace("2F", "〃"))
    assert joints(book.schedule()) == [300, 300] and totals(book.schedule())[1][0] == "1F"


def test_every_row_that_holds_data_is_used_or_counted(book):
    book.put("1F,C9,8-D25\n" + COLUMNS + "3F,C7\n")["J3"] = "now D13@400"
    told = said(book.schedule())
    assert "in no table, and were not read (2): 1, 3." in told and "no sizes or bars were not used (1): 5." in told


RCAD = """\
$RCAD_ASCO COLUMN-LINE
"C7"  (COL. LINE : C7)
+---------------------------------------------------------------------+
| FL:3F    ( 80.0 )x  ( 90.0 )  Fc'=350   Fy=4200   Fyh=2800   RECT   |
|                        +-------------+                              |
| As= 72.0 <COMB1>       |             |   o  4-#10 [ 32.6]           |
|     1.00 %[C7]         |             |   o 14-#8                    |
|                        |             |   X- 5( 0)                   |
| Maj.Av/S=  0.3<1>[C7]  |             |   Y- 6( 0)                   |
|            0.1<2>[C7]  |             |   Hoop: 1-#4                 |
| Min.Av/S=  0.3<1>[C7]  |             |   Ties: 2-#4 @ 10 - 15       |
|            0.1<2>[C7]  +-------------+         1-#4                 |
+---------------------------------------------------------------------+
"""


def test_rcads_text_schedule(tmp_path):
    lower = RCAD.partition("C7)\n")[2]
    content = RCAD + lower.replace("3F", "2F") + lower.replace("3F", "1F").replace("1-#4   ", "2-#5   ")
    (tmp_path / "columns.txt").write_text(content + RCAD.replace("C7", "C8")[:-200])
    schedule = read_schedule(tmp_path / "columns.txt")
    assert totals(schedule) == [("3F", "C7", 18), ("2F", "C7", 18)]
    row = schedule.rows[0]
    assert (row.size, row.bars, row.faces, row.crossties) == ((800, 900), ((4, 32.2), (14, 25.4)), (5, 6), (2, 1))
    assert (row.end_hoops, row.middle_hoops) == ((12.7, 100, 1), (12.7, 150, 1))
    assert (row.grades.concrete.fc, row.grades.hoops.fy) == pytest.approx((34.3, 274.6), abs=0.1)
    assert [(bad.address.storey, bad.address.mark) for bad in schedule.bad_rows] == [("1F", "C7"), ("3F", "C8")]
