"""Each requirement beside the rules that declare it, and the list of what is not covered that follows from that."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from panelzone.model.text import text
from panelzone.rules.book import all_rules
from panelzone.rules.coverage.other_gaps import OTHER_GAPS
from panelzone.rules.coverage.rc_requirements import RC_REQUIREMENTS
from panelzone.rules.coverage.requirements import REQUIREMENTS, Requirement
from panelzone.rules.declaration import Rule

DOCUMENTS = {"SRC": REQUIREMENTS, "RC": RC_REQUIREMENTS}


class Row(NamedTuple):
    requirement: Requirement
    rules: tuple[Rule, ...]
    left: tuple[str, ...]  # what those rules say that they leave out

    @property
    def state(self) -> Literal["yes", "partly", "no"]:
        return "no" if not self.rules else "partly" if self.left else "yes"


def coverage_of(rules: Sequence[Rule], document: str = "SRC") -> list[Row]:
    rows = []
    for requirement in DOCUMENTS[document]:
        key = requirement.key
        own = tuple(rule for rule in rules if key in rule.covers or key in rule.partly)
        rows.append(Row(requirement, own, tuple(dict.fromkeys(rule.partly[key] for rule in own if key in rule.partly))))
    return rows


def gaps_in(rows: Sequence[Row]) -> list[str]:
    return [
        text("{subject} ({clauses})", subject=subject, clauses=f"{row.requirement.document} {row.requirement.clauses}")
        for row in rows
        for subject in (row.left if row.rules else (row.requirement.words,))
    ]


NOT_COVERED = (
    *(gap for document in DOCUMENTS for gap in gaps_in(coverage_of(all_rules(), document))),
    *(gap for gaps in OTHER_GAPS.values() for gap in gaps),
)
