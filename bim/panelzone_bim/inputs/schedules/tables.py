"""Finding the tables in a sheet, as records of named cells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import tidy
from panelzone.model.text import text
from panelzone_bim.inputs.schedules.headings import Header, continues_header, read_header, starts_header
from panelzone_bim.inputs.schedules.notation import plain
from panelzone_bim.inputs.sheets import MOST_COLUMNS, Sheet

MOST_ROWS = 100_000  # that are not blank, in one sheet
MOST_CHARACTERS = 200  # in a cell that is read
ROWS_BEFORE_HEADER = 200  # that are not blank; a sheet with no header in these is another kind of sheet
_HEADER_ROWS = 3
_EXPONENT = re.compile(r"\d[.,]\d+E[-+]\d\d")  # a cell in Excel's scientific format
ADDRESS = ("mark", "storey", "grid", "id")


class Record(NamedTuple):
    where: str
    cells: dict[str, str]  # those that are filled, by field
    cut_off: bool = False


@dataclass
class Table:
    sheet: Sheet
    header: Header
    keys: dict[str, str]  # from the rows of keys and values above the header
    unread: list[str]  # headings
    records: list[Record] = field(default_factory=list)


def find_tables(sheet: Sheet) -> Iterator[Table]:
    table: Table | None = None
    keys: dict[str, str] = {}
    heading: list[list[str]] = []
    last: list[str] = []
    found, start = False, 0
    for filled, (line, row) in enumerate(_filled_rows(sheet)):
        if not found and not heading and filled >= ROWS_BEFORE_HEADER:
            return
        if filled >= MOST_ROWS:
            raise InputError(
                text("{name} has more than the limit of {most:,} rows. Split it.", name=sheet.name, most=MOST_ROWS)
            )
        if heading and len(heading) < _HEADER_ROWS and continues_header(row):
            heading.append(row)
            continue
        if heading:
            table, heading = _table(sheet, heading, start, keys), []
            found = found or table is not None
        key, value = map(plain, [*filter(str.strip, row), ""][:2])
        if key == "record.end" or (_may_be_header(row) and starts_header(row)):
            yield from filter(None, [table])
            table, heading, start = None, [] if key == "record.end" else [row], line
        elif table is None or key in ("unit.len", "format"):
            keys[key] = value
        else:
            table.records.append(_record(table, sheet.place(line), row))
            last = row
    if heading:
        table = _table(sheet, heading, start, keys)
    if table and table.records and sheet.ends_abruptly and len(last) <= max(table.header.columns.values()):
        table.records[-1] = table.records[-1]._replace(cut_off=True)
    yield from filter(None, [table])


def _filled_rows(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    return ((line, row[:MOST_COLUMNS]) for line, row in sheet.rows if "".join(row[:MOST_COLUMNS]).strip())


def _may_be_header(row: list[str]) -> bool:
    """Quicker than looking up every cell of every row."""
    return not any(cell.strip().isdigit() or "@" in cell for cell in row[:6])


def _table(sheet: Sheet, rows: list[list[str]], line: int, keys: dict[str, str]) -> Table | None:
    header = read_header(rows)
    if header and header.repeated:
        raise InputError(
            text(
                "{where}: there are two columns for {column}. Keep one.",
                where=sheet.place(line),
                column=header.repeated,
            )
        )
    return header and Table(sheet, header, dict(keys), [tidy(rows[0][place])[:40] for place in header.unread])


def _record(table: Table, where: str, row: list[str]) -> Record:
    cells = {
        name: tidy(row[place][: 10 * MOST_CHARACTERS])
        for name, place in table.header.columns.items()
        if place < len(row)
    }
    for name in cells.keys() - ADDRESS:
        if _EXPONENT.fullmatch(cells[name]):
            cells[name] = f"{float(cells[name].replace(',', '.')):g}"
    return Record(where, {name: cell for name, cell in cells.items() if cell})
