"""The meeting's screen, and the decisions that are made on it. Each is saved before it is answered."""

from __future__ import annotations

from datetime import date
from typing import Any

from flask import Blueprint, abort

from panelzone.errors import InputError
from panelzone.model.results import Result
from panelzone.model.text import text
from panelzone.workers import other_cores
from panelzone_bim.app import acceptances, asked
from panelzone_bim.app.asked import Json, session
from panelzone_bim.app.minutes import lapse_in_words, lapses
from panelzone_bim.app.proposals import proposals
from panelzone_bim.app.screens import app_scripts, app_styles, encodable
from panelzone_bim.app.session import Run, Session
from panelzone_bim.bcf import deciding
from panelzone_bim.bcf.files.decision import TAGS
from panelzone_bim.bcf.others import open_issue
from panelzone_bim.outputs.report import document
from panelzone_bim.outputs.report.decisions import decisions_data
from panelzone_bim.outputs.report.subjects import subjects_of

meeting = Blueprint("meeting", __name__)
meeting.register_blueprint(proposals)

_SCRIPTS = ("deciding", "issues", "picking", "lapses", "proposing")
_CHANGED = text("The model or the settings have changed. Load this page again.")


def meeting_page(now: Session, run: Run) -> str:
    """The report itself, with the app's scripts added."""

    @other_cores()
    def make() -> str:
        scripts = app_scripts(now, run, *_SCRIPTS, **_facts(now, run))
        extension = document.Extension(
            app_styles("app", "proposing"), scripts, now.project.folder.name, now.project.round
        )
        drawings = now.drawings(run)
        return document.report_page(
            run.report, now.standing(run), drawings=drawings, voice=now.voice, extension=extension
        )

    with now.writing:
        return encodable(run.kept("meeting", now.voice, make))


def _facts(now: Session, run: Run) -> dict[str, Any]:
    """What the scripts need to know of a run."""
    return {
        "basis": run.basis,
        "pinned": sorted({one.member.id for one in run.report.structure.segments if one.options.pinned}),
        "lapses": {result.key: now.voice.say(lapse_in_words(one)) for result, one in lapses(now, run).items()},
    }


@meeting.get("/results")
def results() -> Json:
    """For a page that takes new results without being loaded again."""
    now = session()
    run, voice = now.finished(), now.voice
    facts = {"run": run.id, "round": now.project.round, "language": voice.language, "units": voice.units}
    return {"page": meeting_page(now, run), "facts": {**facts, **_facts(now, run)}}


@meeting.get("/decisions")
def decisions() -> Json:
    now = session()
    run = now.finished()
    return {"topics": decisions_data(now.standing(run), run.report.structure, now.voice), "run": run.id}


@meeting.post("/decide")
def decide() -> Json:
    """On the results that have these `keys`, and on the `topics` that have these GUIDs."""
    now, author = session(), asked.name()
    seen, topics = asked.given("seen", dict), asked.texts(asked.given("topics", list))
    changes = {
        field: deciding.Change(asked.line(field), asked.texts(seen.get(field, [])))
        for field in deciding.FIELDS
        if field in asked.body()
    }
    if "status" in changes and not changes["status"].value:
        abort(400)
    with now.with_topics() as run:
        chosen = _results(run) if asked.given("keys", list) or not topics else []
        known = now.standing(run).by_key()
        if warnings := [result for result in chosen if result.outcome == "warn" and result.key not in known]:
            now.open_topics(run, warnings)
        review_round = now.standing(run)
        entries = review_round.by_key()
        topics += [entries[result.key].topic for result in chosen if result.key in entries]
        if not topics:
            raise InputError(text("Only a failure or a warning can be assigned or commented on."))
        decline, comment = asked.given("decline", bool), asked.words("comment")
        made = deciding.decide(now.project.issues, topics, author, changes, comment, decline=decline, voice=now.voice)
        if "status" in changes or not set(made) <= {entry.topic for entry in review_round.entries}:
            now.mark_ours()  # more than a decision may have changed, so the archive is read again
        else:
            now.note_decisions(run, review_round, made)
    return {}


@meeting.post("/open-issue")
def open_own_issue() -> Json:
    """`subject` is a member's or a joint's position in the page of that `run`."""
    now, author, title, place = session(), asked.name(), asked.line("title"), asked.given("subject", int)
    if not title:
        raise InputError(text("Give the issue a title."))
    with now.with_topics() as run:
        subjects = subjects_of(run.report.structure)
        if asked.words("run") != run.id or not 0 <= place < len(subjects):
            raise InputError(_CHANGED)
        number = open_issue(
            now.project.issues,
            run.report,
            subjects[place],
            now.drawings(run).png,
            author=author,
            title=title,
            description=asked.words("description"),
            fields={field: asked.line(field) for field in TAGS},
        )
        now.mark_ours()
    return {"number": str(number)}


@meeting.post("/accept")
def accept() -> Json:
    now, who, reason = session(), asked.name(), asked.words("reason")
    if not reason:
        raise InputError(text("Give the reason for accepting it."))
    with now.with_topics():
        pass  # so that the acceptance is recorded on a topic
    with now.editing:
        run = now.finished()
        if asked.words("basis") != run.basis:
            raise InputError(text("The results have changed since this page was shown. Load it again, and look first."))
        acceptances.accept(now.project.settings, run.report, _results(run), who, reason, date.today())
    with now.with_topics():
        return {}


@meeting.post("/withdraw")
def withdraw() -> Json:
    now = session()
    with now.editing:
        run = now.finished()
        acceptances.withdraw(now.project.settings, run.report, _results(run))
    with now.with_topics():
        return {}


def _results(run: Run) -> list[Result]:
    keys = asked.texts(asked.given("keys", list))
    if not keys or not set(keys) <= set(run.results):
        raise InputError(_CHANGED)
    return [run.results[key] for key in dict.fromkeys(keys)]
