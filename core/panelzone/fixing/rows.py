"""The schedule, before and after."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from panelzone.detailing.columns.places import face_counts
from panelzone.detailing.columns.steps import layer_ties, plan_column
from panelzone.detailing.designs import BeamDesign, ColumnDesign
from panelzone.detailing.hosts import Host, Lift
from panelzone.fixing.cages import Design
from panelzone.fixing.edits import Edits
from panelzone.fixing.site import Site
from panelzone.model.given.schedule import BeamRow, BeamZone, Grades, Row, Schedule, ScheduleMatch
from panelzone.model.members import Segment
from panelzone.model.site.grids import plan_axes
from panelzone.model.unknown import Unknown
from panelzone.rules.runner import SegmentKey, segment_key
from panelzone.schedules.describing import is_turned_in_sheet, rows_by_segment


class Rows:
    def __init__(self, site: Site, given: Schedule | None, match: ScheduleMatch | None) -> None:
        self._site, self._given = site, given
        self._stated = {segment_key(one): row for one, row in match.rows.items()} if match else {}
        self._grades = {segment_key(one): grades for one, grades in match.grades.items()} if match else {}
        self._modelled, self._plan = rows_by_segment(site.structure), plan_axes(site.structure)

    def revised(self, edits: Edits) -> Iterator[tuple[SegmentKey, Row, Row]]:
        """What the given schedule states of a member, or else what is modelled; and that with the change."""
        site, changed = self._site, self._site.spread(edits).members
        for segment, modelled in self._modelled.items():
            key = segment_key(segment)
            stated = self._stated.get(key)
            if stated is None or isinstance(stated, Unknown):
                before = self._turned(segment, modelled)
            else:
                before = replace(stated, address=modelled.address)
            before = after = replace(before, grades=self._grades.get(key, Grades()))
            for host in site.cages.hosts.get(key, ())[:1]:
                old, new = site.cages.designs[host], site.cages.design(host, changed.get(key))
                after = before if old == new else _with_change(before, host, old, new)
            yield key, self._turned(segment, before), self._turned(segment, after)

    def schedule(self, edits: Edits) -> Schedule | None:
        """None unless one was given. It has rows for the members that that one had them for."""
        if self._given is None:
            return None
        is_stated = {key for key, row in self._stated.items() if not isinstance(row, Unknown)} | self._grades.keys()
        return Schedule(tuple(after for key, _, after in self.revised(edits) if key in is_stated))

    def _turned(self, segment: Segment, row: Row) -> Row:
        return row.turned() if is_turned_in_sheet(segment, self._plan) else row


def _with_change(row: Row, host: Host, old: Design, new: Design) -> Row:
    if isinstance(row, BeamRow):
        assert isinstance(old, BeamDesign) and isinstance(new, BeamDesign)
        start, middle, end = (
            BeamZone(*(now if now != was else stated for stated, was, now in zip(*zones)))  # type: ignore[arg-type]
            for zones in zip(row.zones, old.zones, new.zones)
        )
        own = {name: getattr(new, name) for name in ("side_bars", "cover") if getattr(new, name) != getattr(old, name)}
        return replace(row, zones=(start, middle, end), **own)
    assert isinstance(host, Lift) and isinstance(old, ColumnDesign) and isinstance(new, ColumnDesign)
    was, now = _cells(host, old), _cells(host, new)
    return replace(row, **{name: value for name, value in now.items() if value != was[name]})


def _cells(lift: Lift, design: ColumnDesign) -> dict[str, Any]:
    """Fields of a `ColumnRow`."""
    ties, total = layer_ties(plan_column(lift, design), design.hoop), sum(group.count for group in design.bars)
    x, y = (
        sum(
            len(tie.bars) == 1 and (abs(tie.bars[0].x) / lift.size[0] > abs(tie.bars[0].y) / lift.size[1]) == n
            for tie in ties.crossties
        )
        // 2
        for n in (0, 1)
    )
    return {
        **{name: getattr(design, name) for name in ("bars", "end_hoops", "middle_hoops", "joint_hoops", "cover")},
        "faces": None if lift.is_round else face_counts(total, design.faces, lift.size),
        "crossties": ties.through,
        "short_ties": (x, y),
        "confined_length": design.end_zone,
        "corner_group": design.grouping.corner_bars,
    }
