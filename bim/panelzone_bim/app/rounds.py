"""Rounds. One begins when a model is replaced, and not each time that the project is checked."""

from __future__ import annotations

from datetime import date
from pathlib import Path

from panelzone.model.results import Report
from panelzone_bim.app.project import OUT, Project
from panelzone_bim.atomic import stamp_of
from panelzone_bim.bcf.api import round_start, standing


def note_round(project: Project, report: Report) -> None:
    """Call it before the report's topics are written."""
    notes, today = project.notes(), date.today().isoformat()
    models = [str(getattr(source, "fingerprint", source.name)) for source in report.structure.scene.sources]
    earlier = [str(model) for model in notes.get("checked", ())]
    replaced = [model for model in earlier if model not in models]
    # The files of one revision may arrive one by one.
    is_rest = notes.get("began") == today and all(model in notes.get("carried", ()) for model in replaced)
    if earlier and (not replaced or is_rest):
        project.note(checked=models)
        return
    before = round_start(report, project.issues)
    if before and not earlier:
        # Topics from the command line are no earlier round, if they are of this very model.
        states = {entry.state for entry in standing(report, project.issues, before).entries}
        before = before if states & {"new", "fixed", "undecidable"} else None
    project.note(
        checked=models,
        carried=[model for model in earlier if model in models],
        began=today,
        before=before if earlier else before or None,
        round=notes.get("round", 1) + 1 if before or (earlier and before is not None) else 1,
        minutes={**notes.get("minutes", {}), "date": ""},
    )


def set_aside_archive(project: Project, report: Report) -> Path | None:
    """This building's topics, if they were set aside when another building was checked here."""
    paths = [project.inside(OUT, path.name) for path in project.out.glob("issues-*.bcf")]
    if not paths or round_start(report, project.issues) is not None:
        return None
    return next((path for path in sorted(paths, key=stamp_of, reverse=True) if round_start(report, path)), None)
