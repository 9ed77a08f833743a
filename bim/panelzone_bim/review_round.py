"""How this run's findings stand against the previous round's topics."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Comment:
    author: str
    date: str
    words: str


@dataclass(frozen=True)
class Decision:
    """What people have put on a topic. Dates are YYYY-MM-DD."""

    assignee: str = ""
    due: str = ""
    priority: str = ""
    comments: tuple[Comment, ...] = ()  # oldest first, without Panelzone's own
    offered: bool = False  # it came back marked "Accepted", and fails until a waiver confirms that


@dataclass(frozen=True)
class RoundEntry:
    state: Literal["new", "still-open", "reopened", "fixed", "accepted", "undecidable"]
    topic: str  # the BCF topic's GUID
    title: str
    note: str = ""  # the new value, or why it cannot be decided
    keys: tuple[str, ...] = ()  # of this run's results that the topic covers
    decision: Decision = Decision()


@dataclass(frozen=True)
class ReviewRound:
    entries: tuple[RoundEntry, ...] = ()
    has_previous: bool = False
    notices: tuple[str, ...] = ()  # of archives that were not used, being another building's

    def by_key(self) -> dict[str, RoundEntry]:
        """The entry of each result that has a topic."""
        return {key: entry for entry in self.entries for key in entry.keys}
