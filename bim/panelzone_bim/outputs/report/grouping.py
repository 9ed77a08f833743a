"""Results that say the same thing, gathered so that a meeting looks at each once."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from panelzone.model.results import SEVERITY, Result
from panelzone.model.text import text
from panelzone_bim.outputs.report.words import counted

Group = Sequence[Result]


def group_results(results: Iterable[Result]) -> list[Group]:
    """Worst first."""
    statements: dict[Hashable, int] = {}
    said: dict[object, int] = {}
    groups: dict[Hashable, list[Result]] = {}
    for result in results:
        finding = result.finding
        if finding not in said:
            words = (finding.status, finding.message, finding.fix, finding.combination, finding.estimated)
            statement = (*words, finding.value, finding.limit, finding.working, finding.chart)
            said[finding] = statements.setdefault(statement, len(statements))
        key = (
            result.rule,
            result.clause,
            said[finding],
            noun(result),
            result.in_force,
            result.bars_from,
            id(result.waiver),
        )
        groups.setdefault(key, []).append(result)
    return sorted(groups.values(), key=lambda group: (-SEVERITY[group[0].outcome], -_ratio(group[0]), -len(group)))


def _ratio(result: Result) -> float:
    ratio = result.ratio or 0.0
    return math.inf if math.isnan(ratio) else ratio


def noun(result: Result) -> str:
    return "joint" if result.joint else result.member.role


def extent(group: Group) -> str:
    """Where a group is: its one place, or "46 columns"."""
    subjects = {result.joint or result.segment for result in group}
    if len(subjects) > 1:
        return counted(len(subjects), noun(group[0]))
    if len(group) == 1:
        return group[0].place
    return text("{place}, both directions", place=replace(group[0], direction=None).place)
