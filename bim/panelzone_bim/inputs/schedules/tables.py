"""Finding the tables in a sheet, as records of named cells."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import tidy
from panelzone.model.text import text
from panelzone_bim.inputs.bands import storey_in
from panelzone_bim.inputs.schedules.areas import Area, Rows, find_areas, within
from panelzone_bim.inputs.schedules.headings import Header, read_header
from panelzone_bim.inputs.schedules.notation import names_bars, plain
from panelzone_bim.inputs.sheets import Sheet
from panelzone_bim.inputs.workbooks.cells import HIDDEN, Below, Beside, unmerged
from panelzone_bim.inputs.workbooks.worksheet import MOST_COLUMNS

MOST_ROWS = 100_000  # that are not blank, in one sheet
MOST_CHARACTERS = 200  # in a cell that is read
ROWS_BEFORE_HEADER = 200  # that are not blank; a sheet with no header in these is another kind of sheet
ADDRESS = ("mark", "storey", "grid", "id")
SIZES = ("x", "y", "diameter")
_KEYS = ("unit.len", "format")
_DITTO = ("同上", "〃", '"', "′′", "''", "ditto", "↑")
_EXPONENT = re.compile(r"\d[.,]\d+E[-+]\d\d")  # a cell in Excel's scientific format


class Record(NamedTuple):
    line: int
    where: str
    cells: dict[str, str]  # those that are filled, by field
    problem: str = ""  # why it cannot be used
    alone: str = ""  # the row's text, if it has only one cell
    left_out: bool = False  # hidden or struck through. It is kept for its storey, which the rows below may go by


@dataclass
class Table:
    sheet: Sheet
    header: Header
    keys: dict[str, str]  # from the rows of keys and values above the header
    unread: list[str]  # headings
    storey: str = ""  # that its title or its sheet's name gives
    hidden: frozenset[str] = frozenset()  # the fields that have only a hidden column
    records: list[Record] = field(default_factory=list)


class Tables(NamedTuple):
    tables: list[Table]
    loose: list[int]  # the lines with data that is in none of them


def find_tables(sheet: Sheet) -> Tables:
    rows = _filled_rows(sheet)
    areas = find_areas(rows)
    covered: list[list[range]] = [[] for _ in rows]
    tables: list[Table] = []
    keys: dict[str, str] = {}
    read_to = 0
    for number, area in enumerate(areas):
        for _, row in rows[read_to : area.first]:
            key, value = _key_and_value(row)
            keys.update({key: value} if key in _KEYS else {})
        read_to = area.first
        if area.header is None:
            continue
        table = _table(sheet, rows, area, keys)
        if "storey" not in table.header.columns and tables and areas[number - 1].first == area.first:
            _share_storeys(tables[-1], table)
        end = next((other.first for other in areas[number + 1 :] if other.overlaps(area)), len(rows))
        # A band may start in the margin, left of the first heading.
        has_neighbour = any(other.places.stop <= area.places.start for other in areas)
        places = range(area.places.start if has_neighbour else 0, area.places.stop)
        for index in range(area.first, end):
            line, row = rows[index]
            key, _ = _key_and_value(inside := within(row, places))
            if key == "record.end":
                break
            covered[index].append(places)
            if key and key not in _KEYS and index >= area.first + len(area.headings):
                table.records.append(_record(table, line, row, inside))
        is_last = table.records and table.records[-1].line == rows[-1][0]
        if is_last and sheet.ends_abruptly and len(rows[-1][1]) <= max(table.header.columns.values()):
            table.records[-1] = table.records[-1]._replace(
                problem=text("The file ends in the middle of this row, and may be cut off.")
            )
        _add_left_out(table, rows[area.first][0], rows[end][0] if end < len(rows) else None)
        tables.append(table)
    return Tables(tables, [line for (line, row), spans in zip(rows, covered) if _holds_data(row, spans)])


def _filled_rows(sheet: Sheet) -> Rows:
    filled = ((line, row[:MOST_COLUMNS]) for line, row in sheet.rows if "".join(row[:MOST_COLUMNS]).strip())
    rows = list(itertools.islice(filled, ROWS_BEFORE_HEADER + 2))
    if not any(area.header and area.first < ROWS_BEFORE_HEADER for area in find_areas(rows)):
        return []
    rows += itertools.islice(filled, MOST_ROWS)
    if len(rows) > MOST_ROWS:
        raise InputError(
            text("{name} has more than the limit of {most:,} rows. Split it.", name=sheet.name, most=MOST_ROWS)
        )
    return rows


def _key_and_value(row: Sequence[str]) -> tuple[str, str]:
    key, value = [*itertools.islice(filter(str.strip, row), 2), "", ""][:2]
    return plain(key[:MOST_CHARACTERS]) or key, plain(value[:MOST_CHARACTERS])


def _alone(row: Sequence[str]) -> str:
    filled = [cell for cell in row if cell.strip() and not isinstance(cell, Beside)]
    return tidy(filled[0][:MOST_CHARACTERS]) if len(filled) == 1 else ""


def _holds_data(row: Sequence[str], covered: Sequence[range]) -> bool:
    """Outside those columns. A title or a note is no data, unless it names bars."""
    cells = [cell for place, cell in enumerate(unmerged(row)) if cell and not any(place in each for each in covered)]
    return any(map(names_bars, cells)) or sum(any(map(str.isdigit, cell)) for cell in cells) > 2


def _table(sheet: Sheet, rows: Rows, area: Area, keys: dict[str, str]) -> Table:
    assert area.header
    header, hidden = area.header, sheet.hidden_columns
    shown = [["" if place in hidden else cell for place, cell in enumerate(row)] for row in area.headings]
    if any(place in hidden for place in header.columns.values()) or (hidden and header.repeated):
        seen = read_header(shown)
        if seen and seen.layout == header.layout:
            columns, units = {**header.columns, **seen.columns}, {**header.units, **seen.units}
            header = seen._replace(columns=columns, units=units)
    if header.repeated:
        raise InputError(
            text(
                "{where}: there are two columns for {column}. Keep one.",
                where=sheet.place(rows[area.first][0]),
                column=header.repeated,
            )
        )
    unread = [tidy(" ".join(row[place] for row in area.headings if place < len(row))) for place in header.unread]
    title = _alone(rows[area.first - 1][1][: area.places.stop]) if area.first else ""
    title = title or (_alone(within(rows[area.first - 1][1], area.places)) if area.first else "")
    storey = storey_in(title) or storey_in(sheet.page or "")
    unseen = frozenset(name for name, place in header.columns.items() if place in hidden) - {*ADDRESS, *SIZES}
    return Table(sheet, header, dict(keys), [heading[:40] for heading in unread], storey, unseen)


def _share_storeys(left: Table, right: Table) -> None:
    """One column of storeys may serve the tables beside it too."""
    if "storey" in left.header.columns and not right.storey:
        right.header = right.header._replace(columns={**right.header.columns, "storey": left.header.columns["storey"]})


def _add_left_out(table: Table, after: int, before: int | None) -> None:
    place = table.header.columns.get("storey")
    for line, row in table.sheet.left_out.items():
        if after < line and (before is None or line < before):
            cells = {"storey": tidy(row[place])} if place is not None and place < len(row) and row[place] else {}
            table.records.append(Record(line, "", cells, alone=_alone(row), left_out=True))
    table.records.sort(key=lambda record: record.line)


def _record(table: Table, line: int, row: list[str], inside: list[str]) -> Record:
    alone = _alone(inside)
    above = table.records[-1].cells if table.records else {}
    cells = {}
    for name, place in table.header.columns.items():
        cell = row[place] if place < len(row) else ""
        is_layer = name.startswith("layer")
        # A merged cell gives its value to all that it covers, but it is one layer of bars, and a band is no values.
        if (is_layer and isinstance(cell, Below)) or (isinstance(cell, Beside) and (alone or name in ADDRESS)):
            continue
        if not (cell := tidy(cell[: 10 * MOST_CHARACTERS])):
            continue
        if name in table.hidden:
            cell = HIDDEN
        elif cell.lower() in _DITTO and not is_layer:
            cell = above.get(name, "" if name == "storey" else cell)
        elif name not in ADDRESS and _EXPONENT.fullmatch(cell):
            cell = f"{float(cell.replace(',', '.')):g}"
        cells.update({name: cell} if cell else {})
    return Record(line, table.sheet.place(line), cells, alone=alone)
