"""Assignees, due dates and comments, as the data that the page's scripts show."""

from __future__ import annotations

from typing import Any

from panelzone_bim.language import Voice
from panelzone_bim.language.terms import priority_word
from panelzone_bim.review_round import ReviewRound


def decisions_data(review_round: ReviewRound | None, voice: Voice) -> list[dict[str, Any]]:
    """A row for each topic."""
    return [
        {
            **vars(entry.decision),
            "comments": list(map(vars, entry.decision.comments)),
            "keys": entry.keys,
            "urgency": voice.say(priority_word(entry.decision.priority)),
        }
        for entry in (review_round.entries if review_round else ())
    ]
