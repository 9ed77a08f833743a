"""What the pages ask the server to do. Each is saved before it is answered."""

from __future__ import annotations

from datetime import date
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, request

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.app import asked
from panelzone_bim.app.asked import Json, session
from panelzone_bim.app.forms.answers import save_answers
from panelzone_bim.app.forms.questions import questions_for
from panelzone_bim.app.minutes import TYPED_FIELDS
from panelzone_bim.app.project import same_bytes
from panelzone_bim.app.rounds.recording import keep_as_printed
from panelzone_bim.app.session import Session
from panelzone_bim.app.settings_edits import edit_settings, pin_beams
from panelzone_bim.atomic import stamp_of, write_atomically
from panelzone_bim.bcf.api import take_back
from panelzone_bim.inputs.settings_file import load_settings
from panelzone_bim.language import Voice

actions = Blueprint("actions", __name__)


@actions.get("/status")
def status() -> Json:
    now = session()
    run = now.current(0.2 if request.args.get("busy") else 0)
    stage, done, total = now.progress
    return {
        "run": run and run.id,
        "stage": now.voice.say(stage),
        "share": done / total if done and total else None,
        "topics": str(stamp_of(now.project.issues)),
        "problem": now.voice.say(run.problem) if run else "",
    }


@actions.put("/upload")
def upload() -> Json:
    """A model or a table is only kept: `use` then takes all the files of a revision at once."""
    now = session()
    path, kind = now.project.receive(request.args.get("name", ""), request.stream, request.content_length)
    take_in(now, path, kind)
    return {"name": path.name, "kind": kind}


def take_in(now: Session, path: Path, kind: str) -> None:
    project = now.project
    if kind == "issues":
        if now.finished().checked.report is None and not project.issues.exists():
            return take_back(path, project.issues, None, now.voice)
        with now.with_topics() as run:
            take_back(path, project.issues, run.report, now.voice)
            now.mark_ours()
    elif kind == "settings" and not same_bytes(project.settings, path):
        load_settings(path)
        if project.settings.exists():
            raise InputError(
                text(
                    "This project has its own settings in {name}, which were left as they are.",
                    name=project.settings.name,
                )
            )
        write_atomically(project.settings, path.read_bytes(), ())
    return None


@actions.post("/use")
def use() -> Json:
    instead = asked.given("instead", dict)
    session().project.use(
        asked.texts(asked.given("add", list)),
        asked.texts(asked.given("remove", list)),
        dict(zip(instead, asked.texts([*instead.values()]))),
    )
    return {}


@actions.post("/remove")
def remove() -> Json:
    project, name = session().project, asked.given("name", str)
    if name not in (file.name for file in project.files()):
        raise InputError(text("There is no file {name}.", name=name))
    project.remove(name)
    return {}


@actions.post("/go-back")
def go_back() -> Json:
    project = session().project
    project.use(add=project.last_reviewed(), remove=project.in_use())
    return {}


@actions.post("/other-building")
def other_building() -> Json:
    now = session()
    run = now.finished()
    if not run.stranger or asked.words("run") != run.id:
        raise InputError(text("The model or the settings have changed. Load this page again."))
    now.begin_other_building(run)
    return {}


@actions.post("/voice")
def voice() -> Json:
    now = session()
    chosen = Voice(asked.words("language") or now.voice.language, asked.words("units") or now.voice.units)
    now.project.note(language=chosen.language, units=chosen.units)
    return {}


@actions.post("/answers")
def answers() -> Json:
    now = session()
    run = now.finished()
    given = {id: asked.texts(pair) for id, pair in asked.given("answers", dict).items()}
    if any(len(pair) != 2 for pair in given.values()):
        abort(400)
    questions = run.kept("questions", now.voice, lambda: questions_for(run.checked, now.voice))
    fields = (field for question in questions for field in (*question.fields, *question.more))
    with now.editing:
        save_answers(
            now.project.settings,
            fields,
            {id: (asked.clean(new), old) for id, (new, old) in given.items()},
            asked.name(),
        )
    return {}


@actions.post("/pins")
def pins() -> Json:
    now = session()
    beams = {member.id for member in now.finished().report.structure.members if member.role == "beam"}
    chosen = {True: asked.texts(asked.given("pin", list)), False: asked.texts(asked.given("unpin", list))}
    if not beams >= {*chosen[True], *chosen[False]}:
        raise InputError(text("The model or the settings have changed. Load this page again."))

    def change(document: Any) -> None:
        for pinned, ids in chosen.items():
            pin_beams(document, list(dict.fromkeys(ids)), pinned, asked.name())

    with now.editing:
        edit_settings(now.project.settings, change)
    return {}


@actions.get("/drafts")
def drafts() -> Json:
    return {"drafts": session().project.typed("drafts")}


@actions.post("/draft")
def draft() -> Json:
    """With no words, the draft is dropped."""
    session().project.keep_typed(
        "drafts", {asked.words("name"): asked.words("words") if "words" in asked.body() else None}
    )
    return {}


@actions.post("/minutes-text")
def minutes_text() -> Json:
    """`seen` is what the page has had in that field, so that one tab does not write over another."""
    now, name, words = session(), asked.words("name"), asked.words("words")
    if name not in TYPED_FIELDS:
        abort(400)
    with now.editing:
        if asked.given("round", int) != now.project.round:
            raise InputError(text("Another round has begun. Copy what you typed, and load this page again."))
        typed = now.project.typed("minutes")
        if typed.get(name, "") not in ("", words, *map(asked.clean, asked.texts(asked.given("seen", list)))):
            raise InputError(
                text("Someone has changed this in another tab. Copy what you typed, and load this page again.")
            )
        _keep_in_minutes(now, {name: words})
    return {}


@actions.post("/printed")
def printed() -> Json:
    now = session()
    with now.with_topics() as run:
        _keep_in_minutes(now, {})
        keep_as_printed(now, run)
    return {}


def _keep_in_minutes(now: Session, words: dict[str, str]) -> None:
    """Minutes that are written on or printed are of a meeting, whose date must not move with the calendar."""
    day = now.project.typed("minutes").get("date") or date.today().isoformat()
    now.project.keep_typed("minutes", {"date": day, **words})
