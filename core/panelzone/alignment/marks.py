"""Whether a schedule's marks are the analysis model's labels, and if so the segments of each row.

Offices number their column types C1, C2 and so on, just as ETABS numbers its lines, so equal names alone prove nothing.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from panelzone.errors import InputError
from panelzone.loads.names import fold
from panelzone.model.given.analysis import Line, Placement
from panelzone.model.given.schedule import Address, Row, Schedule
from panelzone.model.given.settings import Settings
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone.model.unknown import Unknown
from panelzone.schedules import match_schedule
from panelzone.schedules.storeys import rank

Places = dict[tuple[str, str], Sequence[Segment]]
_MOST = 0.8
_SAME_SIZE = 10.0  # mm
_RANGE = re.compile(r"~|〜|至|到|\bto\b|[-–—]")
_USED = {
    "column": text("The schedule's column marks were taken as the analysis model's labels, and found by place."),
    "beam": text("The schedule's beam marks were taken as the analysis model's labels, and found by place."),
}
_NOT_USED = text(
    "Some of the schedule's marks are also labels of the analysis model, but were not taken as those. If they are, set "
    "schedule_labels = true under [analysis] in the settings."
).asks("settings")


def schedule_places(
    structure: AssembledStructure, placement: Placement, schedule: Schedule, settings: Settings
) -> tuple[Places, list[Notice]]:
    """As `match_schedule` takes them."""
    told = settings.analysis.schedule_labels
    places: Places = {}
    said = []
    for role in ("column", "beam") if told is not False else ():
        rows = [row for row in schedule.rows if row.role == role]
        addresses = [*(row.address for row in rows), *(bad.address for bad in schedule.bad_rows if bad.role == role)]
        lines = _lines(placement, role, addresses)
        own = _segments(placement, lines)
        if not own:
            continue
        if told or (
            _look_like_labels(placement, rows, lines)
            and _beat_names(structure, replace(schedule, rows=tuple(rows)), settings, own)
        ):
            places.update(own)
            said.append(_USED[role])
        else:
            said.append(_NOT_USED)
    return places, [Notice(message) for message in dict.fromkeys(said)]


def _lines(placement: Placement, role: str, addresses: Sequence[Address]) -> dict[tuple[str, str], list[Line]]:
    named = {(fold(one.label), fold(one.storey)): one for one in placement.model.lines if one.role == role}
    order = [fold(storey.name) for storey in placement.model.storeys]
    storeys = {written: _storeys(written, order) for written in {address.storey for address in addresses}}
    labels = {label for label, _ in named}
    meant = {one.mark: _label(one.mark, role, labels) for one in addresses}
    return {
        (one.mark, one.storey): [
            named[key] for name in storeys[one.storey] if (key := (meant[one.mark], name)) in named
        ]
        for one in addresses
    }


def _label(mark: str, role: str, labels: set[str]) -> str:
    """RCAD writes G before a girder's label, and b before a small beam's."""
    label = fold(mark)
    return label[1:] if role == "beam" and label not in labels and re.match("[gb][a-z]", label) else label


def _storeys(written: str, order: Sequence[str]) -> list[str]:
    """Those that a storey, a range or a list stands for."""

    def number(name: str) -> int | None:
        alike = [n for n, other in enumerate(order) if rank(name) is not None and rank(other) == rank(name)]
        return order.index(name) if name in order else alike[0] if len(alike) == 1 else None

    found = [] if written.strip() else list(order)
    for part in re.split(r"\s*[,、;]\s*", fold(written)):
        ends = [number(end.strip()) for end in ([part] if part in order else _RANGE.split(part))]
        known = [end for end in ends if end is not None]
        if len(known) == len(ends) <= 2:
            found += order[min(known) : max(known) + 1]
    return found


def _segments(placement: Placement, lines: Mapping[tuple[str, str], Sequence[Line]]) -> Places:
    of_line: dict[int, list[Segment]] = defaultdict(list)
    for segment, found in placement.lines.items():
        for along in found:
            of_line[id(along.line)].append(segment)
    places = {key: [segment for line in own for segment in of_line[id(line)]] for key, own in lines.items()}
    return {key: segments for key, segments in places.items() if segments}


def _look_like_labels(
    placement: Placement, rows: Sequence[Row], lines: Mapping[tuple[str, str], Sequence[Line]]
) -> bool:
    """Nearly every row is a line of its own size, and most lines of such sizes in those storeys have a row."""
    pairs = [(row, line) for row in rows for line in lines[row.address.mark, row.address.storey]]
    labelled = sum(bool(lines[row.address.mark, row.address.storey]) for row in rows)
    if labelled < _MOST * len(rows) or sum(_same_size(*pair) for pair in pairs) < _MOST * len(pairs):
        return False
    kinds = {(line.storey, line.section.name, line.role) for _, line in pairs}
    alike = {
        id(line)
        for segment, found in placement.lines.items()
        for line, _, _ in found
        if (line.storey, line.section.name, line.role) in kinds
    }
    return len(alike & {id(line) for _, line in pairs}) > len(alike) / 2


def _same_size(row: Row, line: Line) -> bool:
    outline = line.section.concrete_outline
    if row.size is None or outline is None:
        return True
    return all(abs(a - b) <= _SAME_SIZE for a, b in zip(sorted(row.size), sorted((outline.depth, outline.width))))


def _beat_names(structure: AssembledStructure, schedule: Schedule, settings: Settings, places: Places) -> bool:
    """Whether more members find a row by place than by the model's own marks. Asks if as many find other rows."""
    role = schedule.rows[0].role if schedule.rows else ""
    by_name, by_place = (match_schedule(structure, schedule, settings, each).rows for each in (None, places))
    named = [segment for segment in by_name if segment.role == role]
    placed = {segment for segments in places.values() for segment in segments}
    if not any(by_name[one] != by_place.get(one) and not isinstance(by_name[one], Unknown) for one in named):
        return True
    if len(named) <= len(placed) / 2:
        return True
    raise InputError(
        text(
            "The schedule's marks fit both the model's marks and the analysis model's labels, and give some members "
            "different rows. Set schedule_labels = true under [analysis] in the settings if they are the labels, or "
            "false if they are not."
        ).asks("settings")
    )
