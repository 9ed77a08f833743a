"""Writing a round's record as it goes, since its model may be replaced while the app is not running."""

from __future__ import annotations

import json
import time
from collections import Counter
from datetime import datetime
from typing import Any

from panelzone.model.text import joined
from panelzone.problems import problems
from panelzone_bim.app.minutes import basis, minutes_page
from panelzone_bim.app.rounds.records import SUMMARY, accepted_places, round_folder
from panelzone_bim.app.session import Run, Session
from panelzone_bim.atomic import stamp_of, write_atomically
from panelzone_bim.bcf.files.building import landmark
from panelzone_bim.outputs.report import document
from panelzone_bim.outputs.results_json import write_results

_REST = 10  # times as long as a part took to write, so that a large building does not hold up the meeting


class Recorder:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._written: dict[str, tuple[Any, float]] = {}  # what each part shows, and when it may be written again

    def write(self, run: Run, whole: bool) -> None:
        """Hold the session's `writing`."""
        project = self._session.project
        state = (run.id, stamp_of(project.issues), self._session.voice)
        for write, shown in ((self._minutes, (state, project.typed("minutes"))), (self._results, state)):
            was, rested = self._written.get(write.__name__, (None, 0.0))
            if shown != was and (whole or time.monotonic() >= rested):
                began = time.monotonic()
                write(run)
                self._written[write.__name__] = shown, began + (1 + _REST) * (time.monotonic() - began)

    def _minutes(self, run: Run) -> None:
        now, report = self._session, run.report
        project, folder = now.project, round_folder(now.project, now.project.round)
        accepted = {result.member for result in report.results if result.waiver}
        summary = {
            "date": project.typed("minutes").get("date") or project.notes().get("began", ""),
            "files": run.files,
            "verdict": report.verdict,
            "problems": len(problems(report.results)),
            "counts": Counter(result.outcome for result in report.results),
            "answers": {
                one.id: now.voice.say(joined(": ", (one.what, one.value))) for one in basis(run).given if one.is_answer
            },
            "accepted": {**accepted_places(project), **{member.id: landmark(member).centre for member in accepted}},
        }
        write_atomically(folder / "minutes.html", minutes_page(now, run, is_copy=True).encode())
        write_atomically(folder / SUMMARY, json.dumps(summary, indent=1).encode())

    def _results(self, run: Run) -> None:
        now = self._session
        folder, review_round = round_folder(now.project, now.project.round), now.standing(run)
        write_results(run.report, folder / "results.json", review_round=review_round)
        document.write_report(
            run.report, folder / "report.html", review_round, drawings=now.drawings(run), voice=now.voice
        )


def keep_as_printed(now: Session, run: Run) -> None:
    """What was signed must stay as it was, though the round goes on."""
    folder, page = round_folder(now.project, now.project.round), minutes_page(now, run, is_copy=True).encode()
    if not any(path.read_bytes() == page for path in folder.glob("printed *.html")):
        write_atomically(folder / f"printed {datetime.now():%Y-%m-%d %H.%M.%S}.html", page)
