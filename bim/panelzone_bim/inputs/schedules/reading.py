"""From files to a schedule."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from panelzone.errors import InputError
from panelzone.loads.names import fold, listing
from panelzone.model.given.schedule import Address, BadRow, ColumnRow, Grades, Row, Schedule, StoreyGrades
from panelzone.model.scene import Notice
from panelzone.model.text import sentences, text
from panelzone_bim.inputs.files import File, as_paths
from panelzone_bim.inputs.schedules.headings import NOTES_SHEET, starts_header
from panelzone_bim.inputs.schedules.quantities import Quantities
from panelzone_bim.inputs.schedules.rows import LAYERS, BadRecord, Cells, beam_row, column_row, grades_row, src_row
from panelzone_bim.inputs.schedules.tables import ADDRESS, Record, Table, find_tables
from panelzone_bim.inputs.sheets import read_sheets

MOST_NOTICES = 50  # of bad rows; each one's members still give its reason
_SUMS = ("total", "sum", "合計", "總計", "小計")


def read_schedule(paths: File | Iterable[File]) -> Schedule:
    """The column, beam and grade tables in CSV files and workbooks. A row that cannot be read gives a notice."""
    files = as_paths(paths)
    if not files:
        raise InputError(text("Name at least one schedule."))
    found = _Found()
    for path in dict.fromkeys(files):
        found.read_file(path)
    problems = [Notice(sentences(bad.problem, text("The row was not used."))) for bad in found.bad[:MOST_NOTICES]]
    if len(found.bad) > MOST_NOTICES:
        problems.append(Notice(text("{more} more rows could not be read.", more=len(found.bad) - MOST_NOTICES)))
    notices = (*dict.fromkeys(found.notices), *problems, *_wrong_totals(found.rows))
    return Schedule(tuple(found.rows), tuple(found.bad), tuple(found.grades), notices)


class _Found:
    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.bad: list[BadRow] = []
        self.grades: list[StoreyGrades] = []
        self.notices: list[Notice] = []

    def read_file(self, path: Path) -> None:
        tables, skipped, hidden = [], [], []
        for sheet in read_sheets(path, starts_header):
            in_sheet = list(find_tables(sheet))
            self.notices += [Notice(sheet.doubt)] if sheet.doubt else []
            if not in_sheet:
                skipped += [] if sheet.page in NOTES_SHEET else [sheet.page]
            elif sheet.hidden:  # as likely as not a superseded one
                hidden.append(sheet.page)
            else:
                tables += in_sheet
        if not tables:
            problem = text(
                "{name} holds no schedule. It needs a header row with a mark and bars, such as Storey, Mark, Main "
                "bars and End hoops. `panelzone schedule` writes one to fill in.",
                name=path.name,
            )
            raise InputError(sentences(problem, _hidden(path, hidden)))
        if skipped:
            said = text("{name}: these sheets hold no schedule: {sheets}.", name=path.name, sheets=listing(skipped))
            self.notices.append(Notice(said))
        if hidden:
            self.notices.append(Notice(_hidden(path, hidden)))
        for table in tables:
            self._read_table(table, f"{path}:{table.header.layout}:{table.header.own}")

    def _read_table(self, table: Table, group: str) -> None:
        layout, quantities = table.header.layout, Quantities(table)
        role = "column" if layout == "src" else layout
        for named, records in _members(table):
            mark, storey, grid, guid = (named.get(field, "").lstrip("'") for field in ADDRESS)
            address = Address(records[0].where, mark, storey, grid, guid, group, table.header.own, table.sheet.file)
            try:
                cells = [Cells(table, record, quantities) for record in records]
                if not storey and "storey" in table.header.columns and (layout == "grades" or not table.header.own):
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
        if table.unread and layout != "grades":
            said = text("These columns were not read: {headings}.", headings=listing(table.unread))
            self.notices.append(Notice(text("{where}: {problem}", where=table.sheet.name, problem=said)))
        if not table.records:
            self.notices.append(Notice(text("{name} has a header with no rows under it.", name=table.sheet.name)))
        self.notices += quantities.notices()


def _members(table: Table) -> Iterator[tuple[dict[str, str], list[Record]]]:
    """The address and the records of each row. A merged cell is filled only in its first row."""
    layered = "layer left" in table.header.columns
    above: dict[str, str] = {}
    records: list[Record] = []
    for record in table.records:
        named = {field: record.cells[field] for field in ADDRESS if field in record.cells}
        if any(fold(name) in _SUMS for name in named.values()):
            continue
        is_remark = len(named) == len(record.cells) and not record.cut_off
        if layered and records:
            repeats = named.items() <= above.items() and len(records) < LAYERS
            has_bars = any(field.startswith("layer") for field in record.cells)
            if repeats or (has_bars and not named and "x" not in record.cells):
                records.append(record)
                continue
        if is_remark:
            # A storey alone on its row heads the rows under it.
            if named.keys() == {"storey"}:
                if records:
                    yield above, records
                above, records = named, []
            continue
        if records:
            yield above, records
        if named.keys() == {"storey"} and named["storey"] != above.get("storey"):
            named = {**above, **named}
        above, records = {"storey": above.get("storey", ""), **named}, [record]
    if records:
        yield above, records


def _hidden(path: Path, pages: list[str | None]) -> str:
    if not pages:
        return ""
    return text("{name}: these sheets are hidden, and were not read: {sheets}.", name=path.name, sheets=listing(pages))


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
