"""Where the headers are in a sheet, whose tables may stand under or beside one another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from panelzone_bim.inputs.schedules.headings import Header, continues_header, heading_places, read_header, starts_header
from panelzone_bim.inputs.workbooks.cells import unmerged

_HEADER_ROWS = 3

Rows = Sequence[tuple[int, list[str]]]


class Area(NamedTuple):
    first: int  # index of its first row of headings
    headings: list[list[str]]  # those rows, blank outside the area
    places: range  # its columns
    header: Header | None  # None for a table of another kind

    def overlaps(self, other: Area) -> bool:
        return self.places.start < other.places.stop and other.places.start < self.places.stop


def find_areas(rows: Rows) -> list[Area]:
    """In reading order."""
    runs = [(first, *run) for first in range(len(rows)) for run in _runs(rows, first)]
    areas: list[Area] = []
    # From the right, so that the rows of a neighbour are never taken for headings.
    starts: set[int] = set()
    for first, start, last, stop in sorted(runs, key=lambda run: (-run[1], run[0])):
        area = _area(rows, first, start, min([stop, *(each for each in starts if each > last)]))
        areas.append(area)
        if area.header:
            starts.add(start)
    kept: list[Area] = []
    for area in sorted(areas, key=lambda area: (area.first, area.places.start)):
        near = (other for other in kept[-_HEADER_ROWS * 10 :] if other.overlaps(area))
        if not any(area.first < other.first + len(other.headings) for other in near):
            kept.append(area)
    return kept


def within(row: Sequence[str], places: range) -> list[str]:
    return [*[""] * places.start, *row[places.start : places.stop]]


def _area(rows: Rows, first: int, start: int, stop: int) -> Area:
    headings = [within(unmerged(rows[first][1]), range(start, stop))]
    for _, row in rows[first + 1 : first + _HEADER_ROWS]:
        if not continues_header(below := within(unmerged(row), range(start, stop))):
            break
        headings.append(below)
    last = max(place for row in headings for place, cell in enumerate(row) if cell.strip())
    return Area(first, headings, range(start, last + 1), read_header(headings))


def _runs(rows: Rows, first: int) -> Iterator[tuple[int, int, int]]:
    """Each header that starts in a row: its first column, its last known heading, and where it ends at the latest."""
    row = rows[first][1]
    known = heading_places(row)
    if len(known) < 2:
        return
    row = unmerged(row)
    known = {place: heading for place, heading in known.items() if row[place]}
    end = max(len(cells) for _, cells in rows[first : first + _HEADER_ROWS])
    starts = list(known)[:1]
    for place, (key, field) in known.items():
        before = [heading for other, heading in known.items() if starts[-1] <= other < place]
        if not (field and before and starts_header(row[place:])) or all(named for _, named in before):
            continue
        if not any(named for _, named in before):
            # The second row of a neighbour's header.
            if first and starts_header(rows[first - 1][1][:place]):
                starts.append(place)
            continue
        is_apart = any(field == named for _, named in before) or not row[place - 1].strip()
        if (key, field) in before or (
            is_apart and _area(rows, first, starts[-1], place).header and _area(rows, first, place, end).header
        ):
            starts.append(place)
    for start, stop in zip(starts, [*starts[1:], end]):
        if starts_header(row[start:stop]) and not any(map(_is_value, row[start : min(start + 6, stop)])):
            while start <= starts[0] and start and row[start - 1].strip() and not _is_value(row[start - 1]):
                start -= 1
            yield start, max(place for place in known if place < stop), stop


def _is_value(cell: str) -> bool:
    return cell.strip().isdigit() or "@" in cell
