"""One sheet's rows as they are shown, and an account of those that are not."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from panelzone_bim.inputs.workbooks.cells import STRUCK, UNCALCULATED, Below, Beside
from panelzone_bim.inputs.workbooks.package import (
    PLAIN,
    Node,
    Package,
    each_of,
    is_on,
    parse,
    read_text,
    standing,
    unescaped,
)

MOST_COLUMNS = 256
_EXCEL_ROWS = 1_048_576
_DATA = re.compile(rb"<((?:\w+:)?sheetData)\s*>")
_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?(\d*)")


class Area(NamedTuple):
    lines: range
    places: range


@dataclass
class _Merge:
    area: Area
    cell: str = ""
    shown: bool = False  # in an earlier row


class _Filter(NamedTuple):
    lines: range
    allowed: dict[int, set[str]]  # by column; empty for a test other than a list of values

    def hides(self, line: int, row: Sequence[str]) -> bool:
        """A hidden row that it lets through was hidden by hand."""
        return line in self.lines and not all(
            place < len(row) and row[place] in values for place, values in self.allowed.items()
        )


class Worksheet:
    """The lists are filled as `rows` is read."""

    def __init__(self, package: Package, part: str) -> None:
        self._package, self._data = package, package.read(part)
        layout = parse(_without_cells(self._data))
        self.hidden_columns = frozenset(
            place
            for column in layout.iterfind("{*}cols/{*}col")
            if _is_hidden(column, "width")
            for place in range(int(column.get("min")) - 1, min(int(column.get("max")), MOST_COLUMNS))
        )
        self._merges: dict[int, list[_Merge]] = defaultdict(list)
        for merged in layout.iterfind("{*}mergeCells/{*}mergeCell"):
            area = _area(merged.get("ref"))
            if area.places:
                self._merges[area.lines.start].append(_Merge(area))
        tables = [parse(package.read(table)) for table in package.related(part, "table").values()]
        found = (each for owner in (layout, *tables) for each in owner.iterfind("{*}autoFilter[@ref]"))
        self._filters = [each for each in map(_filter, found) if each.allowed]
        if not self._filters and any(is_on(each.get("filterMode")) for each in layout.iterfind("{*}sheetPr")):
            self._filters = [_Filter(range(_EXCEL_ROWS + 1), {0: set()})]  # an advanced filter
        self.hidden: dict[int, list[str]] = {}  # the rows that were left out, by number
        self.struck: dict[int, list[str]] = {}
        self.folded: list[int] = []  # rows that were read although a filter or a closed group hides them
        self.may_be_stale = False  # it has formulas, which are calculated only on request

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        line = 0
        merges: list[_Merge] = []
        starts = sorted(self._merges, reverse=True)
        for element in each_of(self._data, "row"):
            line = int(element.get("r") or line + 1)
            if line > _EXCEL_ROWS:
                raise OverflowError("more rows than a sheet can have")
            row, stricken = self._cells(element)
            while starts and starts[-1] <= line:
                merges += self._merges[starts.pop()]
            if merges:
                merges = [merge for merge in merges if line in merge.area.lines]
                self._clear_under(merges, line, row)
            own = [cell for cell in row if cell.strip()] if stricken else row
            is_hidden = _is_hidden(element, "ht")
            if is_hidden and (_is_grouped(element) or any(each.hides(line, row) for each in self._filters)):
                is_hidden = False
                self.folded += [line] * any(own)
            if is_hidden or (stricken and set(own) == {STRUCK}):
                if any(own):
                    written = [stricken.get(place, cell) for place, cell in enumerate(row)]
                    (self.hidden if is_hidden else self.struck)[line] = written
            elif any(own) or any(merge.cell and not merge.shown for merge in merges):
                self._spread(merges, row)
                yield line, row

    def _clear_under(self, merges: Sequence[_Merge], line: int, row: list[str]) -> None:
        """Only a merged cell's first value is shown, whatever was left in the others."""
        for merge in merges:
            lines, places = merge.area
            row += [""] * (places.stop - len(row))
            is_first = line == lines.start
            merge.cell = row[places.start] if is_first else merge.cell
            row[places.start + is_first : places.stop] = [""] * (len(places) - is_first)

    def _spread(self, merges: Sequence[_Merge], row: list[str]) -> None:
        for merge in merges:
            places = merge.area.places
            row[places.start : places.stop] = [(Below if merge.shown else Beside)(merge.cell)] * len(places)
            if not merge.shown:
                row[next((place for place in places if place not in self.hidden_columns), places.start)] = merge.cell
            merge.shown = True

    def _cells(self, element: Node) -> tuple[list[str], dict[int, str]]:
        """Also the text of those that are struck through."""
        row: list[str] = []
        stricken: dict[int, str] = {}
        styles, place = self._package.styles, -1
        for cell in element:
            name = cell.get("r")
            place = _place(name.rstrip("0123456789")) if name else place + 1
            if not len(cell) or place >= MOST_COLUMNS:
                continue
            kind, style = cell.get("t", "n"), styles.get(cell.get("s", "0"), PLAIN) if styles else PLAIN
            first = cell[0]
            last_letter = first.tag[-1]  # of v, f or is
            saved = first.text if last_letter == "v" else cell.findtext("{*}v")
            if last_letter == "f" and not self._is_calculated(saved, kind):
                value = UNCALCULATED
            elif last_letter == "s" or (kind == "s" and saved):
                found = read_text(first) if last_letter == "s" else self._package.texts[int(saved)]
                if not isinstance(found, str):
                    found = standing(found, style)
                    style = PLAIN
                    if found == STRUCK:
                        stricken[place] = ""
                value = found
            elif not saved:
                continue
            elif kind == "n":
                value = _number(saved) if style is PLAIN else style.shown(_number(saved))
            else:
                value = ("TRUE" if is_on(saved) else "FALSE") if kind == "b" else unescaped(saved)
            if style.struck and value.strip():
                stricken[place], value = value, STRUCK
            if place == len(row):
                row.append(value)
            else:
                row += [""] * (place + 1 - len(row))
                row[place] = value
        return row, stricken

    def _is_calculated(self, saved: str | None, kind: str) -> bool:
        self.may_be_stale = self._package.manual
        return not self._package.uncalculated and (bool(saved) or (saved is not None and kind == "str"))


def _without_cells(data: bytes) -> bytes:
    """Merges and filters are listed after the cells, which are many and are read as a stream."""
    start = _DATA.search(data)
    return data[: start.end()] + data[data.rindex(b"</" + start[1]) :] if start else data


def _is_hidden(element: Node, size: str) -> bool:
    return is_on(element.get("hidden")) or float(element.get(size) or 1) == 0


def _is_grouped(row: Node) -> bool:
    return row.get("outlineLevel", "0") != "0"


def _filter(element: Node) -> _Filter:
    lines, places = _area(element.get("ref"))
    allowed = {
        places.start + int(column.get("colId")): {each.get("val") for each in column.iterfind("{*}filters/{*}filter")}
        for column in element.iterfind("{*}filterColumn")
        if len(column)
    }
    return _Filter(lines[1:], allowed)


def _area(reference: str) -> Area:
    corners = [_CORNER.fullmatch(corner) for corner in reference.upper().split(":")]
    first, last = corners[0], corners[-1]
    if not (first and last):
        raise ValueError(reference)
    stop = min(_place(last[1] or "XFD") + 1, MOST_COLUMNS)
    return Area(range(int(first[2] or 1), int(last[2] or _EXCEL_ROWS) + 1), range(_place(first[1] or "A"), stop))


@cache
def _place(letters: str) -> int:
    from openpyxl.utils import column_index_from_string

    return int(column_index_from_string(letters)) - 1


def _number(saved: str) -> str:
    """To Excel's 15 digits."""
    if len(saved) > 15 or "E" in saved or saved.endswith(".0"):
        saved = f"{float(saved):.15g}"
    # A trailing zero keeps 1.234 from looking like a thousands separator beside cells that hold text.
    return saved + "0" if saved[-4:-3] == "." and "e" not in saved else saved
