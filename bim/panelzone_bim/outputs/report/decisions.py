"""Issues, with their numbers, assignees, due dates and comments, as the data that the page's scripts show."""

from __future__ import annotations

from typing import Any

from panelzone.model.structure import AssembledStructure
from panelzone_bim.bcf.files import vocabulary
from panelzone_bim.language import Voice
from panelzone_bim.outputs.report.subjects import subjects_of
from panelzone_bim.review_round import Decision, Number, ReviewRound


def decisions_data(
    review_round: ReviewRound | None, structure: AssembledStructure, voice: Voice
) -> list[dict[str, Any]]:
    """A row for each topic. One with results takes its title from them."""
    if review_round is None:
        return []
    rows = [
        {
            **_row(entry.topic, entry.number, entry.decision),
            "keys": entry.keys,
            "state": entry.state,
            "rule": entry.rule,
            **({} if entry.keys else {"title": voice.say(entry.title)}),
            **({"description": voice.say(entry.note)} if entry.state == "undecidable" else {}),
        }
        for entry in review_round.entries
    ]
    subjects = {subject: number for number, subject in enumerate(subjects_of(structure) if review_round.others else ())}
    return rows + [
        {
            **_row(issue.topic, issue.number, issue.decision),
            "keys": (),
            "state": "own" if issue.is_open else "closed",
            "title": issue.title,
            "description": issue.description,
            "subject": subjects[issue.on] if issue.on else None,
        }
        for issue in review_round.others
    ]


def _row(topic: str, number: Number | None, decision: Decision) -> dict[str, Any]:
    return {
        **vars(decision),
        "comments": list(map(vars, decision.comments)),
        "topic": topic,
        "number": number and list(number),
        "plainStatus": _plain_status(decision.status),
    }


def _plain_status(status: str) -> str:
    """Tools have their own words for open and closed."""
    return "Open" if vocabulary.is_open(status) or not status else "Closed" if vocabulary.is_closed(status) else status
