"""Results gathered into the problems that a meeting takes one by one, in the order that every output shares."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from panelzone.model.results import SEVERITY, Result
from panelzone.rules.book import all_rules

PRIORITIES = ("Critical", "High", "Normal", "Low")  # as BCF tools spell them


@dataclass(frozen=True, eq=False)
class Problem:
    """One rule with one outcome, wherever in the building it has that outcome."""

    results: tuple[Result, ...]  # worst first

    @property
    def worst(self) -> Result:
        return self.results[0]

    @property
    def key(self) -> str:
        """Unique in a run, and the same in the next."""
        return f"{self.worst.rule}|{self.worst.outcome}"


def problems(results: Iterable[Result], outcomes: Iterable[str] = ("fail", "warn")) -> list[Problem]:
    """Worst first. A problem ranks as its worst result does, and of equals the more widespread comes first."""
    wanted = set(outcomes)
    found: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        if result.outcome in wanted:
            found.setdefault((result.rule, result.outcome), []).append(result)
    gathered = (Problem(tuple(sorted(alike, key=rank))) for alike in found.values())
    return sorted(gathered, key=lambda problem: (rank(problem.worst), -len(problem.results)))


def rank(result: Result) -> tuple[int, bool, bool, float]:
    """Sorts the worst first: by outcome, strength before detailing, law before draft, and then by ratio."""
    ratio = result.ratio or 0.0
    worse = -math.inf if math.isnan(ratio) else -ratio
    return -SEVERITY[result.outcome], not is_strength(result), is_draft_only(result), worse


def priority(result: Result) -> str:
    """A failure is Normal, and one step higher for each of being about strength and being against the law."""
    return PRIORITIES[(not is_strength(result)) + is_draft_only(result)] if result.status == "fail" else "Low"


def is_strength(result: Result) -> bool:
    return result.rule in _strength_rules()


def is_draft_only(result: Result) -> bool:
    """The code in force finds less fault. One that it cannot check may yet be against the law."""
    milder = {"fail": ("warn", "pass", "not-required"), "warn": ("pass", "not-required")}
    return result.in_force in milder.get(result.status, ())


@cache
def _strength_rules() -> frozenset[str]:
    return frozenset(rule.id for rule in all_rules() if rule.is_strength)
