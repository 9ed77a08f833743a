"""Which row is for which segment."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple, Union

from panelzone.loads.names import fold, listing
from panelzone.model.given.schedule import BadRow, BeamRow, ColumnRow, Grades, Row, Schedule, ScheduleMatch
from panelzone.model.given.settings import Settings
from panelzone.model.idealised import is_idealised
from panelzone.model.members import CAGED, Segment
from panelzone.model.scene import Notice
from panelzone.model.site.grids import plan_axes
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import sentences, text
from panelzone.model.unknown import Unknown
from panelzone.schedules import notices
from panelzone.schedules.conventions import WHICH_AXIS, WHICH_END, WHICH_STOREY, decide_axis, decide_storey
from panelzone.schedules.finding import By, Finder, has_several_marks
from panelzone.schedules.grades import grades_by_storey
from panelzone.schedules.labels import NOT_LABELS, are_labels, as_etabs
from panelzone.schedules.orientation import along_beam, is_turned, size_fits
from panelzone.schedules.storeys import ENDS, End, Floors

AnyRow = Union[ColumnRow, BeamRow, BadRow]
Placed = Mapping[tuple[str, str], Sequence[Segment]]


class _Claim(NamedTuple):
    """A row's claim on a segment."""

    by: By
    every_storey: bool  # such a row gives way to one that names the storey
    row: AnyRow
    ends: frozenset[End]  # the meanings of a column's storey under which it holds


def match_schedule(
    structure: AssembledStructure, schedule: Schedule, settings: Settings, placed: Placed | None = None
) -> ScheduleMatch:
    """`placed` gives the segments of a mark at a storey, both as the sheet writes them, where they are known."""
    return _Matcher(structure, schedule, settings, placed or {}).match()


class _Matcher:
    def __init__(self, structure: AssembledStructure, schedule: Schedule, settings: Settings, placed: Placed) -> None:
        self._structure, self._schedule, self._settings = structure, schedule, settings.schedule
        self._plan = plan_axes(structure)
        self._has_labels = any(is_idealised(member.elements[0]) for member in structure.members)
        self._told = settings.analysis.schedule_labels
        self._rows: list[AnyRow] = [*schedule.rows, *(bad for bad in schedule.bad_rows if bad.role != "grades")]
        self._floors = Floors(structure, settings.schedule.storeys)
        self._floors_of = {segment: self._floors.of(segment) for segment in structure.segments}
        self._named = {name: self._floors.named(name) for name in {row.address.storey for row in self._rows}}
        self._claims: dict[Segment, list[_Claim]] = defaultdict(list)
        self._found: set[int] = set()  # the rows whose mark or position is in the model
        self._marked: dict[str, set[Segment]] = defaultdict(set)  # by sheet: the columns of its marks, in any storey
        self._unplaced: dict[int, Unknown] = {}  # the rows whose grid position could be either of two places
        self._said: list[str] = []
        self._ends: dict[str, tuple[str, ...]] = {}  # by sheet
        self._axes: dict[str, tuple[str, ...]] = {}
        self._claim({(fold(mark), fold(storey)): segments for (mark, storey), segments in placed.items()})

    def match(self) -> ScheduleMatch:
        self._decide()
        rows: dict[Segment, Row | Unknown] = {}
        winners: dict[Segment, list[_Claim]] = {}
        for segment in self._structure.segments:
            readings = [self._winners(segment, end) for end in ENDS]
            if any(readings):
                winners[segment] = readings[0] + readings[1]
                first, second = (self._row_for(segment, claims) for claims in readings)
                rows[segment] = first if first is not None and _alike(first, second) else WHICH_STOREY
        if self._has_labels and not self._told:
            rows.update(dict.fromkeys(self._mislabelled(rows, winners), NOT_LABELS))
        grades, of_grades = self._grades(rows)
        used = {id(claim.row) for claims in winners.values() for claim in claims}
        left = [row for row in self._schedule.rows if id(row) not in used]
        unsure_ends = [each for each, row in rows.items() if isinstance(row, BeamRow) and not row.ends_known]
        said = (
            *self._schedule.notices,
            *notices.matched([claims[0].by for each, claims in winners.items() if not isinstance(rows[each], Unknown)]),
            *map(Notice, dict.fromkeys(self._said)),
            *notices.undecided([*rows.items(), *((segment, WHICH_END) for segment in unsure_ends)]),
            *notices.unmatched_rows(left, self._found, self._named, bool(self._structure.scene.grid)),
            *notices.unmatched_members([s for s in self._structure.segments if s.kind in CAGED and s not in rows]),
            *of_grades,
        )
        return ScheduleMatch(rows, grades, said)

    def _mislabelled(
        self, rows: Mapping[Segment, Row | Unknown], winners: Mapping[Segment, Sequence[_Claim]]
    ) -> Iterator[Segment]:
        """Those that found a row by an analysis model's label, where the marks seem to be something else."""
        for role in ("column", "beam"):
            named = {
                segment: row
                for segment, row in rows.items()
                if segment.role == role
                and not isinstance(row, Unknown)
                and winners[segment][0].by in (By.PLACE, By.MARK, By.NAME)
            }
            members = [segment for segment in self._structure.segments if segment.role == role]
            if named and (self._told is False or not are_labels(named, members)):
                self._said.append(sentences(NOT_LABELS.reason, NOT_LABELS.remedy))
                yield from named

    def _claim(self, placed: Placed) -> None:
        finder = Finder(self._structure, (row.address for row in self._rows))
        found: dict[tuple[str, ...], dict[Segment, By]] = {}
        for row in self._rows:
            address, floors = row.address, self._named[row.address.storey]
            if known := [s for s in placed.get((fold(address.mark), fold(address.storey)), ()) if s.role == row.role]:
                segments, floors = dict.fromkeys(known, By.PLACE), None
            else:
                key = (row.role, address.mark, address.grid, address.id)
                segments = found[key] = found[key] if key in found else finder.find(address, row.role)
            if (lines := finder.in_dispute.get((address.mark, address.grid))) and By.GRID in segments.values():
                self._unplaced[id(row)] = notices.grids_disagree(lines)
            if segments:
                self._found.add(id(row))
            if isinstance(row, ColumnRow):
                self._marked[address.sheet].update(segments)
            for segment, by in segments.items():
                # A GlobalId goes with the model's own name for the storey.
                own = by == By.ID and address.stated
                ends = [
                    end
                    for end in ENDS
                    if floors is None or not floors.isdisjoint(self._floors_of[segment]["foot" if own else end])
                ]
                if ends:
                    vague = floors is None or (own and floors != {fold(segment.level)})
                    self._claims[segment].append(_Claim(by, vague, row, frozenset(ends)))

    def _decide(self) -> None:
        by_sheet: dict[str, list[tuple[ColumnRow, Segment, frozenset[End]]]] = defaultdict(list)
        for segment, claims in self._claims.items():
            for claim in claims:
                if isinstance(claim.row, ColumnRow):
                    by_sheet[claim.row.address.sheet].append((claim.row, segment, claim.ends))
        for sheet, links in by_sheet.items():
            stated = links[0][0].address.stated
            pairs = {end: [(row, segment) for row, segment, ends in links if end in ends] for end in ENDS}
            storey = decide_storey(pairs, len(self._marked[sheet]), self._settings.column_storey, stated)
            storey = as_etabs(storey, "top") if self._has_labels and not stated else storey
            chosen = [(row, segment) for row, segment, ends in links if not ends.isdisjoint(storey.choices)]
            axis = decide_axis(chosen, self._settings.x_axis, stated, self._plan)
            axis = as_etabs(axis, "x") if self._has_labels else axis
            self._ends[sheet], self._axes[sheet] = storey.choices, axis.choices
            name = links[0][0].address.file
            matters = any(len(ends) == 1 for *_, ends in links), any(row != row.turned() for row, _ in chosen)
            for said in compress((storey.said, axis.said), matters):
                if said:
                    self._said.append(text("{where}: {problem}", where=name, problem=said))

    def _winners(self, segment: Segment, end: End) -> list[_Claim]:
        """The claims that rank first, if `end` is meant by each sheet that leaves it open."""

        def holds(claim: _Claim) -> bool:
            address = claim.row.address
            told = self._settings.column_storey or ("foot" if address.stated else None)  # if all its rows are bad
            meant = self._ends.get(address.sheet, (told,) if told else ENDS)
            return (end if end in meant else meant[0]) in claim.ends

        claims = list(filter(holds, self._claims.get(segment, ())))
        best = min((claim[:2] for claim in claims), default=None)
        return [claim for claim in claims if claim[:2] == best]

    def _row_for(self, segment: Segment, claims: Sequence[_Claim]) -> Row | Unknown | None:
        rows = [self._unplaced.get(id(claim.row)) or self._in_own_axes(claim.row, segment) for claim in claims]
        if unknown := next((row for row in rows if isinstance(row, Unknown)), None):
            return unknown
        if not all(_alike(row, rows[0]) for row in rows):
            return Unknown(
                text(
                    "Rows of the schedule that differ are for the same member: {rows}.",
                    rows=listing(claim.row.address.where for claim in claims),
                ),
                text("Keep one of them, or tell them apart by grid position or GlobalId."),
            )
        if rows and claims[0].by == By.PART_OF_NAME:
            row = rows[0]
            fits = isinstance(row, Unknown) or size_fits(row, segment, False) or size_fits(row, segment, True)
            if not fits or has_several_marks(segment):
                return Unknown(
                    text(
                        "Only a part of the member's name matches {row}, and its size or the rest of its name says "
                        "that this may be another member's row.",
                        row=claims[0].row.address.where,
                    ),
                    text("Give the row the member's whole name, its grid position or its GlobalId."),
                )
        return rows[0] if rows else None

    def _in_own_axes(self, row: AnyRow, segment: Segment) -> Row | Unknown:
        if isinstance(row, BadRow):
            return Unknown(sentences(text("Its row of the schedule could not be read."), row.problem), notices.MEND)
        if isinstance(row, BeamRow):
            left_end = self._settings.left_end or ("west" if row.address.stated else None)
            return along_beam(row, segment, left_end, self._plan)
        turns = {is_turned(segment, axis, self._plan) for axis in self._axes[row.address.sheet]}
        if turns not in ({True}, {False}):  # its own size may still tell
            turns = {turn for turn in (False, True) if size_fits(row, segment, turn)}
        if len(turns) == 1:
            return row.turned() if True in turns else row
        return row if row.turned() == row else WHICH_AXIS

    def _grades(self, rows: Mapping[Segment, Row | Unknown]) -> tuple[dict[Segment, Grades], Iterable[Notice]]:
        setting = self._settings.column_storey
        ends = {setting} if setting else {end for choices in self._ends.values() for end in choices} or set(ENDS)
        grades, said = grades_by_storey(self._schedule, self._floors, self._floors_of, [e for e in ENDS if e in ends])
        for segment, row in rows.items():
            if not isinstance(row, Unknown) and any(row.grades):
                own, shared = row.grades, grades.get(segment, Grades())
                grades[segment] = Grades(
                    own.concrete or shared.concrete, own.rebar or shared.rebar, own.hoops or shared.hoops
                )
        return grades, [*said, *notices.other_concrete(grades)]


def _alike(first: Row | Unknown | None, second: Row | Unknown | None) -> bool:
    if first is None or second is None or isinstance(first, Unknown) or isinstance(second, Unknown):
        return first == second
    return first is second or replace(first, grades=second.grades) == second and first.grades.agree(second.grades)
