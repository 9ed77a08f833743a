"""What is kept of each round, in a folder of its own."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from panelzone_bim.app.project import Project, read_notes
from panelzone_bim.app.rounds.series import series_folder
from panelzone_bim.outputs.report.verdict import headline

SUMMARY = "round.json"


class Record(NamedTuple):
    number: int
    date: str
    files: list[str]
    headline: str  # empty if nothing was kept
    counts: Counter[str]
    answers: dict[str, str]  # each in words, by its id
    accepted: dict[str, list[float]]  # the centre of each member that has had an acceptance, by its GlobalId
    kept: list[str]  # names of files


def round_folder(project: Project, number: int) -> Path:
    return project.inside(project.out.name, series_folder(project).name, str(number))


def read_record(project: Project, number: int) -> Record:
    """Whatever is missing or damaged is left empty."""
    folder = round_folder(project, number)
    stored = read_notes(folder / SUMMARY)
    counts = Counter(_only(int, stored.get("counts", {})))
    centres = _only(list, stored.get("accepted", {}))
    kept = (path for path in folder.glob("*") if path.suffix in (".html", ".json") and not path.is_symlink())
    return Record(
        number,
        stored.get("date", ""),
        list(map(str, stored.get("files", ()))),
        headline(stored["verdict"], counts, partial=False, problems=stored.get("problems", 0))
        if "verdict" in stored
        else "",
        counts,
        _only(str, stored.get("answers", {})),
        {id: at for id, at in centres.items() if len(at) == 3 and all(isinstance(one, (int, float)) for one in at)},
        sorted(path.name for path in kept if path.name != SUMMARY),
    )


def accepted_places(project: Project) -> dict[str, list[float]]:
    """Each record takes these over from the one before."""
    return {**read_record(project, project.round - 1).accepted, **read_record(project, project.round).accepted}


def _only(kind: type, values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if isinstance(value, kind)}
