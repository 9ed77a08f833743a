"""How this run's findings stand against the previous round's topics."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:  # they import numpy, which --help must not wait for
    from panelzone.model.joints import Joint
    from panelzone.model.members import Segment


class Number(NamedTuple):
    """As in PZ-3 for a problem, and PZ-3.12 for one of its topics. A bare #3 would read as a bar size."""

    problem: int
    part: int = 0

    def __str__(self) -> str:
        return f"PZ-{self.problem}.{self.part}" if self.part else f"PZ-{self.problem}"

    @property
    def whole(self) -> Number:
        return Number(self.problem)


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
    status: str = ""  # the topic's, in the words of the tool that set it
    marked: str = ""  # a status such as "Resolved" that a person gave it, although it still fails


@dataclass(frozen=True)
class RoundEntry:
    state: Literal["new", "still-open", "reopened", "fixed", "accepted", "undecidable"]
    topic: str  # the BCF topic's GUID
    title: str
    note: str = ""  # the new value, or why it cannot be decided
    keys: tuple[str, ...] = ()  # of this run's results that the topic covers
    decision: Decision = Decision()
    number: Number | None = None
    rule: str = ""  # empty if the run does not know it


@dataclass(frozen=True)
class OtherIssue:
    """A topic that a person opened, in the app or in another tool. No check closes it."""

    topic: str
    title: str
    description: str
    number: Number | None  # another tool's topic has none
    decision: Decision
    is_open: bool
    on: Segment | Joint | None = None  # what its view selects, if that is in the model
    place: str = ""


@dataclass(frozen=True)
class ReviewRound:
    entries: tuple[RoundEntry, ...] = ()
    has_previous: bool = False
    notices: tuple[str, ...] = ()  # of archives that were not used, being another building's
    others: tuple[OtherIssue, ...] = ()

    def by_key(self) -> dict[str, RoundEntry]:
        """The entry of each result that has a topic."""
        return {key: entry for entry in self.entries for key in entry.keys}
