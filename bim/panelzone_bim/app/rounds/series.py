"""Rounds. One begins when a model is replaced, and not each time that the project is checked.

Each building has its own series of rounds. While another is under review, its topics and notes wait in its folder.
"""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from panelzone.model.results import Report
from panelzone_bim.app.project import NOTES, OUT, Project, read_notes
from panelzone_bim.atomic import stamp_of, write_atomically
from panelzone_bim.bcf.api import round_start, standing

_OF_A_BUILDING = ("series", "round", "checked", "carried", "reviewed", "began", "before", "minutes")


def models_of(report: Report) -> list[str]:
    return [str(getattr(source, "fingerprint", source.name)) for source in report.structure.scene.sources]


def series_folder(project: Project, series: int | None = None) -> Path:
    number = series or project.notes().get("series", 1)
    return project.inside(OUT, "rounds" if number == 1 else f"rounds-{number}")


def waiting_buildings(project: Project) -> dict[int, dict[str, Any]]:
    """The notes of each building that was set aside, by its series."""
    names = (re.fullmatch(r"rounds(?:-([1-9]\d{0,5}))?", path.name) for path in project.out.iterdir())
    numbers = sorted({int(name[1] or 1) for name in names if name} - {project.notes().get("series", 1)})
    found = {number: read_notes(series_folder(project, number) / NOTES) for number in numbers}
    return {number: notes for number, notes in found.items() if notes}


def is_new_building(project: Project, report: Report) -> bool:
    """Neither the building under review, nor one that was set aside."""
    return _is_another_building(project, report) and _series_of(project, report) is None


def note_round(project: Project, report: Report, files: Sequence[str]) -> None:
    """Call it before the report's topics are written."""
    if _is_another_building(project, report):
        _change_building(project, report)
    notes, today, models = project.notes(), date.today().isoformat(), models_of(report)
    earlier = [str(model) for model in notes.get("checked", ())]
    replaced = [model for model in earlier if model not in models]
    # The files of one revision may arrive one by one.
    is_rest = notes.get("began") == today and all(model in notes.get("carried", ()) for model in replaced)
    if earlier and (not replaced or is_rest):
        project.note(checked=models, reviewed=list(files))
        return
    before = round_start(report, project.issues)
    if before and not earlier:
        # Topics from the command line are no earlier round, if they are of this very model.
        states = {entry.state for entry in standing(report, project.issues, before).entries}
        before = before if states & {"new", "fixed", "undecidable"} else None
    number = project.round + bool(before or earlier)
    while (series_folder(project) / str(number)).exists():  # the notes were lost, and no round is written over
        number += 1
    project.note(
        checked=models,
        reviewed=list(files),
        carried=[model for model in earlier if model in models],
        began=today,
        before=before if earlier else before or None,
        round=number,
        minutes={**project.typed("minutes"), "date": "", "notes": ""},
    )


def _is_another_building(project: Project, report: Report) -> bool:
    if project.notes().get("checked", []) in ([], models_of(report)):
        return False
    return (
        project.issues.is_file() and project.issues.stat().st_size > 0 and round_start(report, project.issues) is None
    )


def _series_of(project: Project, report: Report) -> int | None:
    for number in waiting_buildings(project):
        if round_start(report, series_folder(project, number) / project.issues.name) is not None:
            return number
    return None


def _change_building(project: Project, report: Report) -> None:
    """Everything is copied before anything is replaced, so a stop half-way loses nothing."""
    notes, leaving, topics = project.notes(), series_folder(project), project.issues
    found = stamp_of(topics)
    write_atomically(leaving / topics.name, topics.read_bytes(), stamp_of(leaving / topics.name))
    its_own = {key: notes[key] for key in _OF_A_BUILDING if key in notes}
    write_atomically(leaving / NOTES, json.dumps(its_own, indent=1).encode(), stamp_of(leaving / NOTES))
    known = _series_of(project, report)
    number = known or next(one for one in itertools.count(1) if not series_folder(project, one).exists())
    taken_up = {**read_notes(series_folder(project, number) / NOTES), "series": number}
    project.note(**{key: taken_up.get(key) for key in _OF_A_BUILDING})
    if known:
        write_atomically(topics, (series_folder(project) / topics.name).read_bytes(), found)
    else:
        topics.unlink()


def set_aside_archive(project: Project, report: Report) -> Path | None:
    """This building's topics, if they were set aside when `panelzone check` wrote another building's here."""
    paths = [project.inside(OUT, path.name) for path in project.out.glob("issues-*.bcf")]
    if not paths or round_start(report, project.issues) is not None:
        return None
    return next((path for path in sorted(paths, key=stamp_of, reverse=True) if round_start(report, path)), None)
