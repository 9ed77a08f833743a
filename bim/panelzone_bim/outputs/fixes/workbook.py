"""rebar.xlsx: the revised schedule, with each changed cell marked."""

from __future__ import annotations

import itertools
import zipfile
from collections.abc import Sequence
from pathlib import Path

from panelzone.fixing.result import Fixes
from panelzone.model.given.schedule import ColumnRow, Row, Schedule
from panelzone.model.idealised import is_idealised
from panelzone.model.text import joined, text
from panelzone.schedules import match_schedule
from panelzone.schedules.template import SharedRow, template_of
from panelzone_bim.ifc.step.container import same_file
from panelzone_bim.language import Voice
from panelzone_bim.outputs.fixes.words import proposal_in_each_language
from panelzone_bim.outputs.schedule_workbook import CREATED, Line, cells_of, notes_on, unsized_in, workbook

_TITLE = "Panelzone fix"
_ADDRESS = ("storey", "mark", "grid", "id")
_MARKED = text("A yellow cell is changed, and its comment says what it was. Plates and details are in fixes.html.")


def revised_workbook(fixes: Fixes, voice: Voice, *, has_analysis: bool = False) -> bytes:
    structure = fixes.after.structure
    revised = {one.segment: one for one in fixes.rows}
    unsure = unsized_in(structure) if fixes.schedule is None else set()
    lines = []
    for row, segments in _shared_rows(fixes, has_analysis):
        is_sized = unsure.isdisjoint(segments)
        cells = _cells(row, is_sized)
        earlier = [_cells(before, is_sized) for before in dict.fromkeys(revised[one].before for one in segments)]
        lines.append(Line(row.role, cells, _changes(cells, earlier)))
    return workbook(lines, [*proposal_in_each_language(voice), _MARKED, *notes_on(structure, unsure)], voice, _TITLE)


def _shared_rows(fixes: Fixes, has_analysis: bool) -> list[SharedRow]:
    """By mark and storey, unless those could find other members: then each row has a GlobalId."""
    structure, settings = fixes.after.structure, fixes.after.settings
    # An empty row for a member that the given schedule leaves out would change what a check says of it.
    stated = {row.address for row in fixes.schedule.rows} if fixes.schedule else None
    rows = {at: new for old, new, at in fixes.rows if stated is None or new.address in stated or new != old}
    # A drawn model's marks could be taken for an analysis model's labels.
    if not has_analysis or all(is_idealised(member.elements[0]) for member in structure.members):
        shared = template_of(structure, settings, rows)
        if match_schedule(structure, Schedule(tuple(one.row for one in shared)), settings).rows.keys() <= rows.keys():
            return shared
    return [SharedRow(row, [segment]) for segment, row in rows.items()]


def workbook_path(folder: Path, inputs: Sequence[Path]) -> Path:
    """rebar.xlsx, unless that is an input or holds someone's work: then rebar-2.xlsx, and so on."""
    paths = (folder / ("rebar.xlsx" if count == 1 else f"rebar-{count}.xlsx") for count in itertools.count(1))
    return next(
        path
        for path in paths
        if not path.exists() or (_is_as_written(path) and not any(same_file(path, given) for given in inputs))
    )


def _is_as_written(path: Path) -> bool:
    """A program that saves a workbook gives it a new time of last change."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("docProps/core.xml") as stream:
            said = stream.read(10_000)
    except (OSError, KeyError, zipfile.BadZipFile, RuntimeError):
        return False
    return f">{_TITLE}<".encode() in said and f">{CREATED.isoformat()}Z</dcterms:modified>".encode() in said


def _cells(row: Row, is_sized: bool) -> dict[str, object]:
    """With what only a schedule says, which a check of the corrected model needs again."""
    cells = cells_of(row, is_sized=is_sized)
    cells.update(zip(("concrete", "rebar", "hoop grade"), (grade and grade.grade for grade in row.grades)))
    if isinstance(row, ColumnRow):
        cells.update({"corner group": row.corner_group, "confined length": row.confined_length})
    return {**cells, "cover": row.cover}


def _changes(cells: dict[str, object], earlier: list[dict[str, object]]) -> dict[str, str]:
    changes: dict[str, str] = {}
    for field in dict.fromkeys(field for each in (cells, *earlier) for field in each if field not in _ADDRESS):
        was = list(dict.fromkeys(_written(before.get(field)) for before in earlier))
        if was != [_written(cells.get(field))]:
            changes[field] = text("Was: {cells}", cells=joined(" or ", was))
    return changes


def _written(cell: object) -> str:
    return "–" if cell in (None, "") else f"{cell:g}" if isinstance(cell, float) else str(cell)
