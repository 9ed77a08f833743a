"""Each failure's proposed change, found in the background once someone looks at one, and adopting it."""

from __future__ import annotations

import threading
from collections import defaultdict
from typing import Any

from flask import Blueprint, request

from panelzone.errors import InputError
from panelzone.fixing.fixer import fix
from panelzone.fixing.result import PROPOSAL, Change, Fixes
from panelzone.model.text import sentences, text
from panelzone_bim.app import asked
from panelzone_bim.app.asked import Json, session
from panelzone_bim.app.session import Run, Session, fault
from panelzone_bim.bcf import deciding
from panelzone_bim.language import LANGUAGES, UNIT_SYSTEMS, Voice
from panelzone_bim.outputs.fixes import words
from panelzone_bim.outputs.fixes.pictures import Pictures
from panelzone_bim.review_round import Comment, RoundEntry

proposals = Blueprint("proposals", __name__)

_PATIENCE = 0.5  # seconds that a request waits for the search, before it gives the progress instead
_MOST_UNASKED = 30  # failures; more take minutes, which would slow a meeting that did not ask for them


class _Superseded(Exception):
    """The files have changed."""


class Search:
    """For the fixes of one run."""

    def __init__(self, now: Session, run: Run) -> None:
        self.fixes: Fixes | None = None
        self.error = ""
        self.progress: tuple[str, int, int] = (text("Checking"), 0, 1)
        self.changes: dict[str, Change] = {}  # by the key of each failure that one clears
        self.thread = threading.Thread(target=self._work, args=(now, run), daemon=True)
        self.thread.start()

    def _work(self, now: Session, run: Run) -> None:
        def note(stage: str, done: int, total: int) -> None:
            if now.current(0) is not run:
                raise _Superseded
            self.progress = stage, done, total

        try:
            assert run.checked.given
            scene, given = run.checked.given
            fixes = fix(scene, run.report.settings, progress=note, **given)
            self.changes = {result.key: change for change in fixes.changes for result in change.cleared}
            self.fixes = fixes
        except _Superseded:
            run.made.pop("fixes", None)
        except Exception as error:  # the page must hear of it
            self.error = fault(error)


@proposals.get("/proposal")
def proposal() -> Json:
    now, key = session(), request.args.get("key", "")
    run, voice = now.finished(), now.voice
    if key not in run.results:
        raise InputError(text("The model or the settings have changed. Load this page again."))
    if len(run.report.failures) > _MOST_UNASKED and "fixes" not in run.made and not request.args.get("start"):
        return {"waits": True}
    search = _search(now, run)
    search.thread.join(_PATIENCE)
    if search.error:
        raise InputError(search.error)
    if search.fixes is None:
        stage, done, total = search.progress
        return {"stage": voice.say(stage), "share": done / total if done and total else None}
    if key not in search.changes:
        blocked = (sentences(left.blocker, left.proposal) for left in search.fixes.left if left.result.key == key)
        return {"left": voice.say(next(blocked, text("No change is proposed.")))}
    return _described(now, run, search.fixes, search.changes[key], key)


@proposals.post("/adopt")
def adopt() -> Json:
    """The change goes on the topic of every failure that it clears, and so into the minutes. Nothing is closed."""
    now, author = session(), asked.name()
    with now.with_topics() as run:
        if asked.words("run") != run.id:
            raise InputError(text("The results have changed since this page was shown. Load it again, and look first."))
        search, review_round = _search(now, run), now.standing(run)
        keys = [key for key in asked.texts(asked.given("keys", list)) if key in search.changes]
        if not keys:
            raise InputError(text("No change is proposed."))
        entries, said = review_round.by_key(), defaultdict[str, dict[str, None]](dict)
        for change in dict.fromkeys(map(search.changes.__getitem__, keys)):
            for entry in (entries[result.key] for result in change.cleared if result.key in entries):
                if not _adoption(entry, change):
                    said[entry.topic][now.voice.say(_adopted(change))] = None
        if said:
            comments = {topic: "\n".join(lines) for topic, lines in said.items()}
            now.note_decisions(run, review_round, deciding.decide(now.project.issues, comments, author, {}, comments))
    return {}


def _search(now: Session, run: Run) -> Search:
    with now.editing:
        return run.kept("fixes", None, lambda: Search(now, run))


def _described(now: Session, run: Run, fixes: Fixes, change: Change, key: str) -> dict[str, Any]:
    voice, entry = now.voice, now.standing(run).by_key().get(key)
    adoption = entry and _adoption(entry, change)
    with now.editing:
        pictures = run.kept("fix pictures", voice, lambda: Pictures(fixes.before, fixes.after, voice))
        pair = pictures.at(next(result for result in change.cleared if result.key == key))
    return {
        "whose": voice.say(words.whose(change)),
        "weight": voice.say(words.weight(change.kilograms)),
        "steps": voice.say_all(map(words.step, change.items)),
        "clears": voice.say_all(dict.fromkeys(result.title for result in change.cleared)),
        "warnings": voice.say_all(dict.fromkeys(result.title for result in change.warnings)),
        "notes": voice.say_all(notice.message for notice in fixes.notices),
        "drawings": pair,
        "adopted": adoption and f"{adoption.author} · {adoption.date}",
    }


def _adopted(change: Change) -> str:
    return sentences(text("The meeting adopted this change: {change}", change=words.in_a_line(change)), PROPOSAL)


def _adoption(entry: RoundEntry, change: Change) -> Comment | None:
    """In whichever language and units it was made."""
    said = {Voice(language, units).say(_adopted(change)) for language in LANGUAGES for units in UNIT_SYSTEMS}
    return next((one for one in entry.decision.comments if any(each in one.words for each in said)), None)
