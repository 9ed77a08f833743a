"""Grades that a sheet gives storey by storey."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from panelzone.loads.names import fold, listing
from panelzone.model.given.schedule import Grades, Schedule
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.text import sentences, text
from panelzone.schedules.conventions import WHICH_STOREY
from panelzone.schedules.notices import about
from panelzone.schedules.storeys import End, Floors


def grades_by_storey(
    schedule: Schedule, floors: Floors, floors_of: Mapping[Segment, Mapping[End, frozenset[str]]], ends: Sequence[End]
) -> tuple[dict[Segment, Grades], list[Notice]]:
    """`ends` are what a column's storey may mean. A segment gets grades only if every meaning gives the same."""
    if not schedule.grades:
        return {}, []
    files = listing(row.address.file for row in schedule.grades)
    rows = [(floors.named(row.address.storey), row) for row in schedule.grades]
    if _is_template(schedule, floors):
        said = text(
            "The grades by storey in {files} were not used. Their storeys are not the schedule's, so the sheet may be "
            "an unchanged template.",
            files=files,
        ).asks("schedule")
        return {}, [Notice(said)]
    grades, unsure = {}, []
    for segment, names in floors_of.items():
        readings = []
        for end in ends if segment.concrete_section else ():
            fitting = [row for named, row in rows if named and not named.isdisjoint(names[end])]
            fitting = fitting or [row for named, row in rows if named is None]
            readings += [row.columns if segment.role == "column" else row.beams for row in fitting] or [Grades()]
        if not all(reading.agree(readings[0]) for reading in readings):
            unsure.append(segment)
        elif readings and any(readings[0]):
            grades[segment] = readings[0]
    used = text(
        "Where the model and the settings give no grade, it was taken by storey from {files}. Check that the sheet is "
        "not an unchanged template.",
        files=files,
    ).asks("schedule")
    doubt = text("These members took no grades by storey, since rows that differ could be theirs")
    return grades, [
        *([Notice(used)] if grades else []),
        *about(doubt, unsure, sentences(WHICH_STOREY.reason, WHICH_STOREY.remedy) if len(ends) > 1 else ""),
    ]


def _is_template(schedule: Schedule, floors: Floors) -> bool:
    """It lacks storeys of the model that the rows have, and has others that neither they nor the model have."""
    graded = {fold(row.address.storey): floors.named(row.address.storey) for row in schedule.grades}
    used = {name: floors.named(name) for name in {fold(row.address.storey) for row in schedule.rows}}
    if None in graded.values():
        return False
    covered = {floor for named in graded.values() for floor in named or ()}
    lacks = any(not named <= covered for named in used.values() if named)
    return lacks and any(not named and name not in used for name, named in graded.items())
