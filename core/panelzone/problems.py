"""Results gathered into the problems that a meeting takes one by one, in the order that every output shares."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from panelzone.model.results import SEVERITY, Result
from panelzone.rules.book import all_rules

PRIORITIES = ("Critical", "High", "Normal", "Low")  # as BCF tools spell them
_LEADING = 3  # how many problems a meeting is told to take first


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
    """Worst first. A problem ranks as its worst result does, but one of detailing by how much is wrong in all."""
    wanted = set(outcomes)
    found: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        if result.outcome in wanted:
            found.setdefault((result.rule, result.outcome), []).append(result)
    gathered = (Problem(tuple(sorted(alike, key=rank))) for alike in found.values())
    return sorted(gathered, key=_problem_rank)


def _problem_rank(problem: Problem) -> tuple[float, ...]:
    *kind, ratio = rank(problem.worst)
    return *kind, 0.0 if is_strength(problem.worst) else -_excess(problem), ratio, -len(problem.results)


def _excess(problem: Problem) -> float:
    """Each result counts for how far it is beyond its limit, and at most for 1, as a thing that is missing does."""
    return round(sum(min(result.ratio - 1, 1.0) for result in problem.results if result.ratio and result.ratio > 1), 6)


def rank(result: Result) -> tuple[int, bool, bool, float]:
    """Sorts the worst first: by outcome, strength before detailing, law before draft, and then by ratio."""
    ratio = result.ratio or 0.0
    worse = -math.inf if math.isnan(ratio) else -ratio
    return -SEVERITY[result.outcome], not is_strength(result), is_draft_only(result), worse


def leading_rules(ranked: Sequence[Problem]) -> frozenset[str]:
    """Those of the first three problems that fail."""
    return frozenset([problem.worst.rule for problem in ranked if problem.worst.outcome == "fail"][:_LEADING])


def priority(result: Result, leading: Collection[str] | None = None) -> str:
    """A failure is Normal, and one step higher for each of being about strength and being against the law.

    Outside the `leading` rules it is a step lower, so that a building with many faults still has a first few.
    """
    if result.status != "fail":
        return "Low"
    follows = leading is not None and result.rule not in leading
    return PRIORITIES[min((not is_strength(result)) + is_draft_only(result) + follows, PRIORITIES.index("Normal"))]


def is_strength(result: Result) -> bool:
    return result.rule in _strength_rules()


def is_draft_only(result: Result) -> bool:
    """The code in force finds less fault. One that it cannot check may yet be against the law."""
    milder = {"fail": ("warn", "pass", "not-required"), "warn": ("pass", "not-required")}
    return result.in_force in milder.get(result.status, ())


@cache
def _strength_rules() -> frozenset[str]:
    return frozenset(rule.id for rule in all_rules() if rule.is_strength)
