"""What the pages ask the server to do. Each is saved before it is answered."""

from __future__ import annotations

import re
from datetime import date
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, current_app, request

from panelzone.errors import InputError
from panelzone.model.results import Result
from panelzone.model.text import text
from panelzone_bim.app import acceptances
from panelzone_bim.app.forms.answers import save_answers
from panelzone_bim.app.forms.questions import questions_for
from panelzone_bim.app.minutes import TYPED_FIELDS
from panelzone_bim.app.project import same_bytes
from panelzone_bim.app.recording import keep_as_printed
from panelzone_bim.app.session import Run, Session
from panelzone_bim.app.settings_edits import edit_settings, pin_beams
from panelzone_bim.atomic import stamp_of, write_atomically
from panelzone_bim.bcf import deciding
from panelzone_bim.bcf.api import take_back
from panelzone_bim.inputs.settings_file import load_settings
from panelzone_bim.language import Voice
from panelzone_bim.outputs.report.decisions import decisions_data

actions = Blueprint("actions", __name__)

Json = dict[str, Any]
_LONGEST_TEXT = 10_000
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def session() -> Session:
    return current_app.extensions["session"]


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


@actions.get("/decisions")
def decisions() -> Json:
    now = session()
    return {"topics": decisions_data(now.standing(now.finished()), now.voice)}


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
    instead = _given("instead", dict)
    session().project.use(
        _texts(_given("add", list)), _texts(_given("remove", list)), dict(zip(instead, _texts([*instead.values()])))
    )
    return {}


@actions.post("/remove")
def remove() -> Json:
    project, name = session().project, _given("name", str)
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
    if not run.stranger or _words("run") != run.id:
        raise InputError(text("The model or the settings have changed. Load this page again."))
    now.begin_other_building(run)
    return {}


@actions.post("/voice")
def voice() -> Json:
    now = session()
    chosen = Voice(_words("language") or now.voice.language, _words("units") or now.voice.units)
    now.project.note(language=chosen.language, units=chosen.units)
    return {}


@actions.post("/answers")
def answers() -> Json:
    now = session()
    run = now.finished()
    given = {id: _texts(pair) for id, pair in _given("answers", dict).items()}
    if any(len(pair) != 2 for pair in given.values()):
        abort(400)
    asked = run.kept("questions", now.voice, lambda: questions_for(run.checked, now.voice))
    fields = (field for question in asked for field in (*question.fields, *question.more))
    with now.editing:
        save_answers(
            now.project.settings, fields, {id: (_clean(new), old) for id, (new, old) in given.items()}, _name()
        )
    return {}


@actions.post("/pins")
def pins() -> Json:
    now = session()
    beams = {member.id for member in now.finished().report.structure.members if member.role == "beam"}
    chosen = {True: _texts(_given("pin", list)), False: _texts(_given("unpin", list))}
    if not beams >= {*chosen[True], *chosen[False]}:
        raise InputError(text("The model or the settings have changed. Load this page again."))

    def change(document: Any) -> None:
        for pinned, ids in chosen.items():
            pin_beams(document, list(dict.fromkeys(ids)), pinned, _name())

    with now.editing:
        edit_settings(now.project.settings, change)
    return {}


@actions.post("/decide")
def decide() -> Json:
    now, author = session(), _name()
    seen = _given("seen", dict)
    changes = {
        field: deciding.Change(" ".join(_words(field).split()), _texts(seen.get(field, [])))
        for field in deciding.FIELDS
        if field in _body()
    }
    with now.with_topics() as run:
        known = now.standing(run).by_key()
        if warnings := [result for result in _results(run) if result.outcome == "warn" and result.key not in known]:
            now.open_topics(run, warnings)
        review_round = now.standing(run)
        entries = review_round.by_key()
        topics = [entries[result.key].topic for result in _results(run) if result.key in entries]
        if not topics:
            raise InputError(text("Only a failure or a warning can be assigned or commented on."))
        decline = _given("decline", bool)
        comment = _words("comment")
        made = deciding.decide(now.project.issues, topics, author, changes, comment, decline=decline, voice=now.voice)
        now.note_decisions(run, review_round, made)
    return {}


@actions.post("/accept")
def accept() -> Json:
    now, who, reason = session(), _name(), _words("reason")
    if not reason:
        raise InputError(text("Give the reason for accepting it."))
    with now.with_topics():
        pass  # so that the acceptance is recorded on a topic
    with now.editing:
        run = now.finished()
        if _words("basis") != run.basis:
            raise InputError(text("The results have changed since this page was shown. Load it again, and look first."))
        acceptances.accept(now.project.settings, run.report, _results(run), who, reason, date.today())
    with now.with_topics():
        return {}


@actions.post("/withdraw")
def withdraw() -> Json:
    now = session()
    with now.editing:
        run = now.finished()
        acceptances.withdraw(now.project.settings, run.report, _results(run))
    with now.with_topics():
        return {}


@actions.get("/drafts")
def drafts() -> Json:
    return {"drafts": session().project.typed("drafts")}


@actions.post("/draft")
def draft() -> Json:
    """With no words, the draft is dropped."""
    session().project.keep_typed("drafts", {_words("name"): _words("words") if "words" in _body() else None})
    return {}


@actions.post("/minutes-text")
def minutes_text() -> Json:
    """`seen` is what the page has had in that field, so that one tab does not write over another."""
    now, name, words = session(), _words("name"), _words("words")
    if name not in TYPED_FIELDS:
        abort(400)
    with now.editing:
        if _given("round", int) != now.project.round:
            raise InputError(text("Another round has begun. Copy what you typed, and load this page again."))
        typed = now.project.typed("minutes")
        if typed.get(name, "") not in ("", words, *map(_clean, _texts(_given("seen", list)))):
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


def _results(run: Run) -> list[Result]:
    keys = _texts(_given("keys", list))
    if not keys or not set(keys) <= set(run.results):
        raise InputError(text("The model or the settings have changed. Load this page again."))
    return [run.results[key] for key in dict.fromkeys(keys)]


def _name() -> str:
    name = " ".join(_words("name").split())
    if not name:
        raise InputError(text("Give your name."))
    return name


def _body() -> Json:
    body = request.get_json()
    return body if isinstance(body, dict) else abort(400)


def _given(name: str, kind: type) -> Any:
    value = _body().get(name, kind())
    return value if isinstance(value, kind) else abort(400)


def _words(name: str) -> str:
    return _clean(_given(name, str))


def _clean(words: str) -> str:
    if len(words) > _LONGEST_TEXT:
        raise InputError(text("Keep a text to {count:,} characters.", count=_LONGEST_TEXT))
    return _NOT_TEXT.sub("", words).strip()


def _texts(values: Any) -> list[str]:
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        abort(400)
    return values
