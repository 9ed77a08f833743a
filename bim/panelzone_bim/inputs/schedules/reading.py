"""From files to a schedule."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from panelzone.errors import InputError
from panelzone.loads.names import listing
from panelzone.model.given.schedule import Address, BadRow, ColumnRow, Grades, Row, Schedule, StoreyGrades
from panelzone.model.scene import Notice
from panelzone.model.text import sentences, text
from panelzone_bim.inputs.files import File, as_paths
from panelzone_bim.inputs.schedules.headings import starts_header
from panelzone_bim.inputs.schedules.members import has_bands, members
from panelzone_bim.inputs.schedules.notation import NUMBER, names_bars
from panelzone_bim.inputs.schedules.quantities import Quantities
from panelzone_bim.inputs.schedules.rcad import read_rcad
from panelzone_bim.inputs.schedules.rows import BadRecord, Cells, beam_row, column_row, grades_row, src_row
from panelzone_bim.inputs.schedules.tables import ADDRESS, SIZES, Table, Tables, find_tables
from panelzone_bim.inputs.sheets import NOTES_SHEET, Sheet, hidden_sheets, read_sheets
from panelzone_bim.inputs.workbooks.cells import is_unreadable

MOST_NOTICES = 50  # of bad rows; each one's members still give its reason
_OTHER_FIELDS = {"steel", "cover", "concrete", "rebar", "hoop grade"}


def read_schedule(paths: File | Iterable[File]) -> Schedule:
    """The column, beam and grade tables in CSV files and workbooks. A row that cannot be read gives a notice."""
    files = as_paths(paths)
    if not files:
        raise InputError(text("Name at least one schedule."))
    found = _Found()
    tables = [(path, table) for path in dict.fromkeys(files) for table in found.tables_in(path)]
    scheduled = {_role(table) for _, table in tables if _has_bars(table)}
    for path, table in tables:
        if _role(table) in scheduled and _is_derived(table):
            lines = [record.line for record in table.records if not record.left_out]
            found.tell(table.sheet.about(text("Rows of a table that gives no bars were not used"), lines))
        else:
            found.read_table(table, f"{path}:{table.header.layout}:{table.header.own}")
    problems = [
        Notice(sentences(bad.problem, text("The row was not used.").asks("schedule")))
        for bad in found.bad[:MOST_NOTICES]
    ]
    if len(found.bad) > MOST_NOTICES:
        problems.append(
            Notice(text("{more} more rows could not be read.", more=len(found.bad) - MOST_NOTICES).asks("schedule"))
        )
    notices = (*dict.fromkeys(found.notices), *problems, *_wrong_totals(found.rows))
    return Schedule(tuple(found.rows), tuple(found.bad), tuple(found.grades), notices)


class _Found:
    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.bad: list[BadRow] = []
        self.grades: list[StoreyGrades] = []
        self.notices: list[Notice] = []

    def tell(self, said: Iterable[str]) -> None:
        self.notices += map(Notice, filter(None, said))

    def tables_in(self, path: Path) -> list[Table]:
        tables, skipped, hidden = [], [], []
        for sheet in read_sheets(path, starts_header):
            if sheet.hidden:  # as likely as not a superseded one
                hidden.append(sheet.page)
                continue
            in_sheet, loose = tables_of(sheet)
            if in_sheet:
                tables += in_sheet
                self.tell(sheet.remarks())
                self.tell(sheet.about(text("Rows with cells that are in no table, and were not read"), loose))
            elif sheet.page not in NOTES_SHEET:
                skipped.append(sheet.page)
        if not tables:
            problem = text(
                "{name} holds no schedule. It needs a header row with a mark and bars, such as Storey, Mark, Main "
                "bars and End hoops. `panelzone schedule` writes one to fill in.",
                name=path.name,
            )
            raise InputError(sentences(problem, hidden_sheets(path.name, hidden)))
        if skipped:
            self.tell(
                [text("{name}: these sheets hold no schedule: {sheets}.", name=path.name, sheets=listing(skipped))]
            )
        self.tell([hidden_sheets(path.name, hidden)])
        return tables

    def read_table(self, table: Table, group: str) -> None:
        layout, quantities, role = table.header.layout, Quantities(table), _role(table)
        has_storeys = "storey" in table.header.columns
        needs_storey = (has_storeys and (layout == "grades" or not table.header.own)) or has_bands(table)
        unused: list[int] = []
        for named, records in members(table, unused):
            written = [named.get(field, "").lstrip("'") for field in ADDRESS]
            # A row whose storey cannot be read may be for any.
            mark, storey, grid, guid = ("" if is_unreadable(cell) else cell for cell in written)
            address = Address(records[0].where, mark, storey, grid, guid, group, table.header.own, table.sheet.file)
            try:
                cells = [Cells(table, record, quantities) for record in records]
                if not storey and (needs_storey or written[1]):
                    raise cells[0].wrong(text('It has no storey. Write "all" for every storey.'))
                if layout == "grades":
                    self.grades.append(grades_row(address, cells[0]))
                elif not (mark or grid or guid):
                    raise cells[0].wrong(text("It has no mark, grid position or GlobalId."))
                elif layout == "beam":
                    self.rows.append(beam_row(address, cells))
                else:
                    self.rows.append((src_row if layout == "src" else column_row)(address, cells[0]))
            except BadRecord as bad:
                self.bad.append(BadRow(address, role, bad.args[0]))
                if layout == "grades":  # so that its storey takes no other row's
                    self.grades.append(StoreyGrades(address, Grades(), Grades()))
        self.tell(table.sheet.about(text("Rows that give no sizes or bars were not used"), unused))
        if table.storey and not has_storeys:
            said = text(
                'A table with no storeys was taken to be for "{storey}", as its title says.', storey=table.storey
            )
            self.tell([text("{where}: {problem}", where=table.sheet.name, problem=said)])
        if table.unread and layout != "grades":
            said = text("These columns were not read: {headings}.", headings=listing(table.unread))
            self.notices.append(Notice(text("{where}: {problem}", where=table.sheet.name, problem=said)))
        if not table.records:
            self.notices.append(Notice(text("{name} has a header with no rows under it.", name=table.sheet.name)))
        self.notices += quantities.notices()


def tables_of(sheet: Sheet) -> Tables:
    drawn = read_rcad(sheet)
    return Tables([drawn], []) if drawn else find_tables(sheet)


def _role(table: Table) -> str:
    return "column" if table.header.layout == "src" else table.header.layout


def _bar_cells(table: Table) -> set[str]:
    others = {*ADDRESS, *SIZES, *_OTHER_FIELDS}
    return {cell for record in table.records for field, cell in record.cells.items() if field not in others}


def _has_bars(table: Table) -> bool:
    return table.header.layout == "src" or any(map(names_bars, _bar_cells(table)))


def _is_derived(table: Table) -> bool:
    """Such as a sheet of ratios or areas, with the schedule's own marks, sizes and even headings."""
    if _has_bars(table) or any(record.problem or _OTHER_FIELDS & record.cells.keys() for record in table.records):
        return False
    cells = _bar_cells(table)
    return not cells or any(re.fullmatch(rf"{NUMBER} ?%?", cell) for cell in cells)


def _wrong_totals(rows: list[Row]) -> list[Notice]:
    wrong = [
        text(
            "{mark} {storey} has {total} and its faces hold {held} ({where})",
            mark=row.address.mark or row.address.grid,
            storey=row.address.storey,
            total=row.total,
            held=2 * sum(row.faces) - 4,
            where=row.address.where,
        )
        for row in rows
        if isinstance(row, ColumnRow) and row.faces and not row.counts_agree
    ]
    said = text(
        "The total of main bars disagrees with the counts on the faces, as it would with bundles or a second layer: "
        "{rows}.",
        rows=listing(wrong, MOST_NOTICES),
    )
    return [Notice(said)] if wrong else []
