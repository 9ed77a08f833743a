"""What the report opens on."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from panelzone.model.results import SEVERITY, Report, Result
from panelzone.model.structure import Structure
from panelzone.model.text import sentences, text
from panelzone_bim.language.caveats import open_ended
from panelzone_bim.outputs.report.grouping import Group, extent
from panelzone_bim.outputs.report.verdict import headline, qualifications


class Coverage(NamedTuple):
    """Columns are counted storey by storey, as they are judged."""

    name: str
    total: int
    fully: int
    partly: int
    unchecked: int
    no_rule: int


class RuleRow(NamedTuple):
    rule: str
    title: str
    outcome: str
    by_storey: Counter[str]


class Need(NamedTuple):
    remedy: str
    reasons: list[str]
    rules: list[str]
    checks: int


def summarise(report: Report, groups: Sequence[Group]) -> dict[str, Any]:
    structure = report.structure
    faults = [group for group in groups if group[0].outcome in ("fail", "warn")]
    worst_of_rule: dict[str, Group] = {}
    for group in faults:
        worst_of_rule.setdefault(group[0].rule, group)
    rows = _by_rule_and_storey(result for group in faults for result in group)
    names = {element.id: element.name for member in structure.members for element in member.elements}
    names.update((unread.element.id, unread.element.name) for unread in structure.scene.unread)
    counts = Counter(result.outcome for result in report.results)
    return {
        "verdict": report.verdict,
        "headline": headline(report.verdict, counts, partial=bool(report.left_out)),
        "qualifications": sentences(*qualifications(report, counts["unchecked"])),
        "total": len(report.results),
        "counts": counts,
        "coverage": _coverage(report),
        "bars": len(structure.scene.bars),
        "left_out": report.left_out,
        "rules_run": len(report.rules),
        "levels": [level for level in levels_of(structure) if any(row.by_storey[level] for row in rows)],
        "rows": rows,
        "worst": [(group[0], extent(group)) for group in worst_of_rule.values()],
        "needs": _needs(result for result in report.results if result.outcome == "unchecked"),
        "changes": Counter((result.rule, result.in_force, result.status) for result in report.draft_changes),
        "accepted": [(group[0], extent(group), open_ended(group[0].waiver)) for group in groups if group[0].waiver],
        "notices": [(n.message, [(element, names.get(element, "")) for element in n.elements]) for n in report.notices],
    }


def levels_of(structure: Structure) -> list[str]:
    """The storeys that hold something, from the bottom up."""
    heights: dict[str, float] = {}
    for subject in (*structure.segments, *structure.joints):
        heights.setdefault(subject.level, float(subject.frame.origin[2]))  # type: ignore[attr-defined]
    heights.update((storey.name, storey.elevation) for storey in structure.scene.storeys if storey.name in heights)
    return sorted(heights, key=heights.__getitem__)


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
        text("Beams"): [segment for segment in segments if segment.role == "beam"],
    }
    rows = []
    for name, subjects in kinds.items():
        # A rule that was left out might have applied.
        untouched = {False} if report.left_out else set()
        states = Counter(tuple(sorted(checked[subject] or untouched)) for subject in subjects)
        rows.append(Coverage(name, len(subjects), *(states[key] for key in ((True,), (False, True), (False,), ()))))
    return rows


def _by_rule_and_storey(faults: Iterable[Result]) -> list[RuleRow]:
    rows: dict[tuple[str, str], RuleRow] = {}
    for result in faults:
        row = rows.setdefault(
            (result.rule, result.outcome), RuleRow(result.rule, result.title, result.outcome, Counter())
        )
        row.by_storey[result.level] += 1
    return sorted(rows.values(), key=lambda row: (-SEVERITY[row.outcome], -sum(row.by_storey.values())))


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
