"""A report as one number, and in a few lines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from panelzone.model.results import SEVERITY, Report, Result
from panelzone.rules.verdicts import RATIO_CAP

_LEAST_FAILING = 1.001


def worst_ratio(report: Report, *, strict: bool) -> float:
    """Above 1 whenever something fails or nothing was checked, and with `strict` whenever anything is unchecked."""
    if report.verdict == "nothing-checked":
        return RATIO_CAP
    if strict and left_unchecked(report):
        return RATIO_CAP
    ratio = ratio_of(report.results)
    return 1.0 if ratio is None else ratio


def ratio_of(results: Iterable[Result]) -> float | None:
    """The greatest among passes and failures. A failure counts as above 1, even if it has no ratio."""
    ratios = [
        max(result.ratio or 0.0, _LEAST_FAILING) if result.outcome == "fail" else min(result.ratio or 0.0, 1.0)
        for result in results
        if result.outcome in ("pass", "fail")
    ]
    return float(max(ratios)) if ratios else None


def rules_with(report: Report, outcome: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(result.rule for result in report.results if result.outcome == outcome))


def left_unchecked(report: Report) -> tuple[str, ...]:
    unread = len(report.structure.scene.unread)
    return (
        *rules_with(report, "unchecked"),
        *([f"unread elements ({unread})"] if unread else []),
        *(["joints (the model has no beams)"] if report.lacks_beams else []),
    )


def worst_first(results: Iterable[Result]) -> list[Result]:
    return sorted(results, key=lambda result: (-SEVERITY[result.outcome], -(result.ratio or 0.0)))


def tally(report: Report) -> str:
    counts = Counter(result.outcome for result in report.results)
    return ", ".join(f"{counts[outcome]} {outcome}" for outcome in reversed(list(SEVERITY)) if counts[outcome])
