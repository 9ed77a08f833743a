"""Results that say the same thing, gathered so that the page holds each statement once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from panelzone.model.results import Result
from panelzone.model.text import joined, text
from panelzone.problems import rank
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
            result.details_preset,
            id(result.waiver),
        )
        groups.setdefault(key, []).append(result)
    return sorted(groups.values(), key=lambda group: (rank(group[0]), -len(group)))


def noun(result: Result) -> str:
    return "joint" if result.joint else result.member.role


def extent(results: Sequence[Result]) -> str:
    """Where they are: their one place, or "46 columns, 2 beams"."""
    subjects = {result.joint or result.segment: noun(result) for result in results}
    if len(subjects) > 1:
        counts = Counter(subjects.values())
        return joined(", ", [counted(counts[kind], kind) for kind in ("column", "joint", "beam") if counts[kind]])
    if len(results) == 1:
        return results[0].place
    return text("{place}, both directions", place=replace(results[0], direction=None).place)
