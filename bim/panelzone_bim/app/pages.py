"""The screens. The meeting's is the report itself, with the app's scripts added."""

from __future__ import annotations

import io
from collections import Counter, defaultdict
from functools import partial
from pathlib import Path
from typing import Any, Callable

from flask import Blueprint, abort, redirect, send_file

from panelzone.model.parts.sections import section_name
from panelzone.model.results import Report
from panelzone.model.text import joined, text
from panelzone_bim.app.asked import session
from panelzone_bim.app.forms.answers import shown
from panelzone_bim.app.forms.questions import questions_for
from panelzone_bim.app.forms.sketches import SKETCHES
from panelzone_bim.app.meeting import meeting_page
from panelzone_bim.app.minutes import minutes_page, overview
from panelzone_bim.app.project import OUT
from panelzone_bim.app.rounds.records import read_record, round_folder
from panelzone_bim.app.rounds.series import series_folder, waiting_buildings
from panelzone_bim.app.screens import screen
from panelzone_bim.app.session import Run
from panelzone_bim.app.settings_edits import read_plain
from panelzone_bim.bcf.handout import write_handout
from panelzone_bim.ifc import checked_names, write_checked_ifc
from panelzone_bim.outputs.forces_workbook import forces_workbook_of
from panelzone_bim.outputs.report import document
from panelzone_bim.outputs.results_json import write_results
from panelzone_bim.outputs.schedule_workbook import workbook_of
from panelzone_bim.outputs.spreadsheet import write_schedule

_TO_FILL_IN = {"rebar-to-fill-in.xlsx": workbook_of, "forces-to-fill-in.xlsx": forces_workbook_of}
pages = Blueprint("pages", __name__)

_PATIENCE = 0.5  # seconds that a page waits for a check, before it shows the progress instead
_MOST_ROUNDS = 999
_FILE_KINDS = {
    "model": text("Model"),
    "schedule": text("Reinforcement schedule"),
    "forces": text("Member forces"),
    "analysis": text("Analysis model"),
    "missing": text("Missing or unreadable"),
}


@pages.get("/")
def home() -> Any:
    return redirect("files")


@pages.get("/files")
def files() -> str:
    now = session()
    run = now.current(_PATIENCE)
    has_results = run and run.checked.report
    return screen(
        now,
        "files",
        run,
        files=now.project.files(),
        kinds=_FILE_KINDS,
        reviewed=joined(", ", now.project.last_reviewed()),
        can_go_back=now.project.last_reviewed() not in ([], now.project.in_use()),
        notices=now.notices,
        overview=overview(now, run) if run and has_results else None,
        can_be_answered=bool(run and not has_results and questions_for(run.checked, now.voice)),
    )


@pages.get("/gaps")
def gaps() -> Any:
    now = session()
    run = now.current(_PATIENCE)
    if run is None:
        return screen(now, "waiting", run, tab="gaps")
    questions = run.kept("questions", now.voice, lambda: questions_for(run.checked, now.voice))
    report = run.checked.report
    if not questions:
        return redirect("files")
    return screen(
        now,
        "gaps",
        run,
        questions=questions,
        sketch_of=SKETCHES.get,
        shown=partial(shown, read_plain(now.project.settings)),
        counts=Counter(result.outcome for result in report.results) if report else None,
        beam_storey=_storey_of_beams(report) if report else "",
        beam_types=_beam_types(report) if report else (),
    )


def _with_results(tab: str, show: Callable[[Run], str]) -> Any:
    run = session().current(_PATIENCE)
    if run is None:
        return screen(session(), "waiting", run, tab=tab)
    return show(run) if run.checked.report else redirect("files")


@pages.get("/meeting")
def meeting() -> Any:
    return _with_results("meeting", partial(meeting_page, session()))


@pages.get("/minutes")
def minutes() -> Any:
    now = session()

    def show(run: Run) -> str:
        if not (run.written or run.problem):
            with now.with_topics():
                pass  # new topics get their priority as they are written
        return minutes_page(now, run)

    return _with_results("minutes", show)


@pages.get("/rounds")
def rounds() -> str:
    now = session()
    run, project = now.current(_PATIENCE), now.project
    numbers = range(project.round, max(project.round - _MOST_ROUNDS, 0), -1)
    records = [read_record(project, number) for number in numbers]
    waiting = waiting_buildings(project).values()
    return screen(now, "rounds", run, records=records, waiting=waiting, kept_in=series_folder(project))


@pages.get("/rounds/<int:number>/<name>")
def kept_file(number: int, name: str) -> Any:
    project = session().project
    if name not in read_record(project, number).kept:
        abort(404)
    kept = io.BytesIO((round_folder(project, number) / name).read_bytes())
    return send_file(kept, download_name=name, as_attachment=not name.endswith(".html"))


@pages.get("/downloads")
def downloads() -> Any:
    return _with_results(
        "downloads",
        lambda run: screen(session(), "downloads", run, models=_checked_models(run.report), **_topic_counts(run)),
    )


@pages.get("/download/<name>")
def download(name: str) -> Any:
    """Written into the project as `panelzone check` would, at the moment that it is asked for."""
    now = session()
    if name in _TO_FILL_IN:  # not kept, since its name must not be taken when it comes back
        workbook = io.BytesIO(_TO_FILL_IN[name](now.finished().report.structure, now.voice))
        return send_file(workbook, "application/octet-stream", as_attachment=True, download_name=name)
    with now.with_topics() as run:
        report, voice, review_round = run.report, now.voice, now.standing(run)

        def hand_out(path: Path) -> None:
            write_handout(report, now.project.issues, path, now.drawings(run).png, voice)
            now.mark_ours()

        writers: dict[str, Callable[[Path], Any]] = {
            "issues.bcf": lambda path: None,
            "problems.bcf": hand_out,
            "report.html": lambda path: document.write_report(
                report, path, review_round, drawings=now.drawings(run), voice=voice
            ),
            "schedule.xlsx": partial(write_schedule, report, review_round=review_round, voice=voice),
            "results.json": partial(write_results, report, review_round=review_round),
            **{one: partial(write_checked_ifc, report, number) for number, one in enumerate(_checked_models(report))},
        }
        if name not in writers:
            abort(404)
        path = now.project.inside(OUT, name)
        writers[name](path)
        # On Windows, a file that is being sent could not take the next decision.
        sent = io.BytesIO(path.read_bytes()) if name.endswith(".bcf") else path
        return send_file(sent, "application/octet-stream", as_attachment=True, download_name=name, conditional=False)


def error_page(words: str, home: str) -> str:
    return screen(session(), "error", None, tab="", words=words, home=home)


def _topic_counts(run: Run) -> dict[str, Any]:
    """How many are open in each of the two archives."""
    standing = session().standing(run)
    entries = [entry for entry in standing.entries if entry.state not in ("fixed", "accepted")]
    others = sum(issue.is_open for issue in standing.others)
    return {"by_place": len(entries) + others, "by_problem": len({entry.rule for entry in entries}) + others}


def _checked_models(report: Report) -> list[str]:
    return checked_names(report.structure.scene.sources, folder=session().project.out)


def _storey_of_beams(report: Report) -> str:
    beams = (one for one in report.structure.segments if one.role == "beam")
    return next((session().voice.say(report.structure.locations.of(beam).storey) for beam in beams), "")


def _beam_types(report: Report) -> list[dict[str, Any]]:
    """Beams by their type in the model and their section."""
    types: dict[str, dict[str, bool]] = defaultdict(dict)
    for segment in report.structure.segments:
        if segment.role == "beam":
            kind, size = segment.member.elements[0].type_name, section_name(segment.outer_section)
            types[f"{kind} · {size}" if kind and kind != size else size][segment.member.id] = segment.options.pinned
    return [{"name": name, "ids": list(beams), "pinned": sum(beams.values())} for name, beams in sorted(types.items())]
