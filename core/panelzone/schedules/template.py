"""A model's schedule as an engineer would write it: one row for a mark and a run of like storeys."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from panelzone.model.given.schedule import Address, Row, Schedule
from panelzone.model.given.settings import Settings
from panelzone.model.members import Segment
from panelzone.model.structure import AssembledStructure
from panelzone.model.unknown import Unknown
from panelzone.schedules.describing import rows_by_segment
from panelzone.schedules.matching import match_schedule


class SharedRow(NamedTuple):
    row: Row
    segments: Sequence[Segment]


def template_of(
    structure: AssembledStructure, settings: Settings, own: Mapping[Segment, Row] | None = None
) -> list[SharedRow]:
    """A member that differs from the rest of its mark, or that its mark would not find, has a row with its GlobalId.

    `own` are the segments' rows, from the bottom up, where they are not simply as modelled.
    """
    own = rows_by_segment(structure) if own is None else own
    order = {segment: number for number, segment in enumerate(own)}
    shared = list(_runs(own))
    while True:
        covered = {segment for one in shared for segment in one.segments}
        every = [*shared, *(SharedRow(row, [segment]) for segment, row in own.items() if segment not in covered)]
        found = match_schedule(structure, Schedule(tuple(one.row for one in every)), settings).rows
        kept = [one for one in shared if all(_is_from(found.get(segment), one.row) for segment in one.segments)]
        if len(kept) == len(shared):
            return sorted(every, key=lambda one: order[one.segments[0]])
        shared = kept


def _is_from(found: Row | Unknown | None, row: Row) -> bool:
    return found is not None and not isinstance(found, Unknown) and found.address == row.address


def _runs(rows: Mapping[Segment, Row]) -> Iterator[SharedRow]:
    """`rows` are from the bottom up."""
    marked: dict[tuple[str, str], dict[str, list[Segment]]] = defaultdict(lambda: defaultdict(list))
    storeys: dict[str, dict[str, None]] = defaultdict(dict)
    for segment, row in rows.items():
        storeys[segment.role][segment.level] = None
        if row.address.mark:
            marked[segment.role, row.address.mark][segment.level].append(segment)
    for (role, mark), by_storey in marked.items():
        usual = {level: Counter(map(rows.get, found)).most_common(1)[0][0] for level, found in by_storey.items()}
        for common, run in groupby(storeys[role], usual.get):
            levels = list(run)
            segments = [one for level in levels for one in by_storey.get(level, ()) if rows[one] == common]
            if common and len(segments) > 1:
                storey = "~".join(dict.fromkeys((levels[0], levels[-1])))
                yield SharedRow(replace(common, address=Address("", mark, storey, stated=True)), segments)
