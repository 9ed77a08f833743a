import openpyxl
import pytest

from panelzone.model.editions import NOT_COVERED
from panelzone_bim.outputs.spreadsheet import write_schedule
from panelzone_bim.review_round import ReviewRound, RoundEntry
from support.rounds import A1, B1, UNCHECKED, renamed, report


def rows(sheet):
    headings, *others = sheet.values
    return [dict(zip(headings, row)) for row in others]


def test_sheets_have_filters_and_real_numbers_worst_first(tmp_path):
    checked = report({A1: 450, B1: UNCHECKED})
    entry = RoundEntry("reopened", "guid", "title", keys=(checked.failures[0].key,))
    write_schedule(checked, tmp_path / "s.xlsx", ReviewRound((entry,), has_previous=True))
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    assert book.sheetnames == ["Members", "Joints", "Findings", "Round", "Not covered"]
    assert all(sheet.auto_filter.ref == sheet.dimensions for sheet in book)
    worst, second, *_ = rows(book["Findings"])
    assert [worst[name] for name in ("Name", "Value", "Limit", "Ratio", "Round")] == ["C1-A", 450, 300, 1.5, "reopened"]
    assert (second["Outcome"], second["Value"]) == ("unchecked", None)
    members = {(row["Name"], row["Storey"]): row for row in rows(book["Members"])}
    assert [members[A1][name] for name in ("b (mm)", "Outcome", "Failed rules")] == [800, "fail", "gap"]
    assert {row["Outcome"] for row in members.values() if row["Role"] == "beam"} == {"no rule run"}
    assert set(NOT_COVERED) <= {row["Text"] for row in rows(book["Not covered"])}


def test_a_joint_has_a_row_for_each_direction(tmp_path):
    write_schedule(report({("C1-A", "2F", "y"): 400}, subject="joint-direction"), tmp_path / "s.xlsx")
    joints = rows(openpyxl.load_workbook(tmp_path / "s.xlsx")["Joints"])
    assert len(joints) == 16
    assert [(r["Column"], r["Storey"], r["Direction"]) for r in joints if r["Outcome"] == "fail"] == [
        ("C1-A", "2F", "y")
    ]


@pytest.mark.parametrize("name", ["=1+1", "{=A1}", "007", "https://example.com", "<r>&</r>", "柱\x01"])
def test_a_name_stays_text(tmp_path, name):
    write_schedule(report(structure=renamed(name)), tmp_path / "s.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "s.xlsx")["Members"]["A2"]
    assert (cell.data_type, cell.hyperlink) == ("s", None)
    assert openpyxl.utils.escape.unescape(cell.value).strip() == name
