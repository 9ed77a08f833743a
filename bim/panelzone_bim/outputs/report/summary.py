"""What the report opens on."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from panelzone.model.given.settings import Waiver
from panelzone.model.results import Report, Result
from panelzone.model.text import joined, sentences, text
from panelzone.problems import Problem, is_draft_only, is_strength, leading_rules, priority, problems
from panelzone_bim.language.caveats import accepter, needs_decision, open_ended, ranked_notices
from panelzone_bim.language.measures import is_unbounded, shown_ratio
from panelzone_bim.language.terms import priority_word
from panelzone_bim.outputs.basis import basis_of
from panelzone_bim.outputs.report.grouping import extent
from panelzone_bim.outputs.report.subjects import storey_heights
from panelzone_bim.outputs.report.verdict import headline, qualifications
from panelzone_bim.outputs.report.words import figure


class Coverage(NamedTuple):
    """Columns are counted storey by storey, as they are judged."""

    name: str
    total: int
    fully: int
    partly: int
    unchecked: int
    no_rule: int


class ProblemRow(NamedTuple):
    key: str
    worst: Result
    extent: str
    storeys: str
    figure: str
    is_ratio: bool
    priority: str
    tags: list[str]


class Need(NamedTuple):
    remedy: str
    reasons: list[str]
    rules: list[str]
    checks: int


def summarise(report: Report) -> dict[str, Any]:
    structure = report.structure
    faults = problems(report.results)
    storeys = list(storey_heights(structure))
    names = {element.id: element.name for member in structure.members for element in member.elements}
    names.update((unread.element.id, unread.element.name) for unread in structure.scene.unread)
    counts = Counter(result.outcome for result in report.results)
    waived: dict[object, tuple[Waiver, list[Result]]] = {}
    for result in report.results:
        if result.waiver:
            waived.setdefault((result.rule, id(result.waiver)), (result.waiver, []))[1].append(result)
    return {
        "verdict": report.verdict,
        "headline": headline(report.verdict, counts, partial=bool(report.left_out), problems=len(faults)),
        "qualifications": sentences(*qualifications(report, counts["unchecked"])),
        "total": len(report.results),
        "counts": counts,
        "coverage": _coverage(report),
        "bars": len(structure.scene.bars),
        "left_out": report.left_out,
        "rules_run": len(report.rules),
        "problems": [_row(problem, storeys, leading_rules(faults)) for problem in faults],
        "needs": _needs(result for result in report.results if result.outcome == "unchecked"),
        "changes": Counter((result.rule, result.in_force, result.status) for result in report.draft_changes),
        "accepted": [
            (found[0], extent(found), accepter(waiver), open_ended(waiver)) for waiver, found in waived.values()
        ],
        "notices": [
            (one.message, [(element, names.get(element, "")) for element in one.elements], needs_decision(one))
            for one in ranked_notices(report)
        ],
        "basis": basis_of(report),
    }


def _row(problem: Problem, storeys: Sequence[str], leading: frozenset[str]) -> ProblemRow:
    worst, results = problem.worst, problem.results
    touched = {result.location.storey for result in results}
    several = len({result.joint or result.segment for result in results}) > 1
    tags = {
        text("Strength"): is_strength(worst),
        text("Draft only"): is_draft_only(worst),  # and so are all the others, which rank no higher
        text("Estimate"): worst.finding.estimated,
        text("Bars from the schedule"): worst.bars_from == "schedule",
    }
    return ProblemRow(
        problem.key,
        worst,
        extent(results),
        _storey_runs(touched, storeys) if several else "",
        figure(worst),
        shown_ratio(worst) is not None and not is_unbounded(worst),
        priority_word(priority(worst, leading)),
        [tag for tag, holds in tags.items() if holds],
    )


def _storey_runs(touched: set[str], storeys: Sequence[str]) -> str:
    """As in "1F–4F, RF"."""
    runs = [list(run) for held, run in groupby(filter(None, storeys), touched.__contains__) if held]
    return joined(", ", [name for run in runs for name in (run if len(run) < 3 else [f"{run[0]} – {run[-1]}"])])


def _coverage(report: Report) -> list[Coverage]:
    checked: dict[object, set[bool]] = defaultdict(set)
    for result in report.results:
        subject = checked[result.joint or result.segment]
        subject.add(result.status != "unchecked")
        if report.left_out:
            subject.add(False)
    segments = report.structure.segments
    kinds: dict[str, Sequence[object]] = {
        text("Columns, by storey"): [segment for segment in segments if segment.role == "column"],
        text("Joints"): report.structure.joints,
        (text("Beams and brackets") if report.structure.brackets else text("Beams")): [
            segment for segment in segments if segment.role == "beam"
        ],
    }
    rows = []
    for name, subjects in kinds.items():
        # A rule that was left out might have applied.
        untouched = {False} if report.left_out else set()
        states = Counter(tuple(sorted(checked[subject] or untouched)) for subject in subjects)
        rows.append(Coverage(name, len(subjects), *(states[key] for key in ((True,), (False, True), (False,), ()))))
    return rows


def _needs(unchecked: Iterable[Result]) -> list[Need]:
    """The remedy that frees the most checks comes first."""
    by_remedy = defaultdict(list)
    for result in unchecked:
        by_remedy[result.fix].append(result)
    needs = (
        Need(
            remedy,
            sorted(dict.fromkeys(r.message for r in found), key=len),
            list(dict.fromkeys(r.rule for r in found)),
            len(found),
        )
        for remedy, found in by_remedy.items()
    )
    return sorted(needs, key=lambda need: -need.checks)
