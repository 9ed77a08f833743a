"""Comparing a value with a limit, the same way in every rule."""

from __future__ import annotations

import math
from typing import Any, Callable, NamedTuple, Union

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.results import SEVERITY, Finding, Status
from panelzone.model.text import in_unit
from panelzone.model.working import Working

RELATIVE_TOLERANCE = 1e-6
RATIO_CAP = 999.0  # stands for a ratio over zero, since JSON and IFC have no infinity


class Measure(NamedTuple):
    """A value judged against its limit, but not yet put into words. Of many, `worst` words only the one that it picks.

    So whatever may raise `CannotCheck` belongs with the measuring, and not in `word`.
    """

    status: Status
    ratio: float
    value: float
    limit: float
    unit: str
    word: Word  # calls `finding`

    def finding(self, message: str, *, working: Working | None = None, **fields: Any) -> Finding:
        """Values come in N, mm and MPa and leave in `unit`. `fields` are those of Finding; a pass drops the fix."""
        status, ratio, value, limit, unit, _ = self
        if status == "pass":
            fields["fix"], fields["fix_values"] = "", {}
        steps = tuple(working.steps) if working else ()
        value, limit = in_unit(value, unit), in_unit(limit, unit)
        return Finding(status, message, value, limit, unit, float(ratio), working=steps, **fields)


Word = Callable[[Measure], Finding]
Candidate = Union[Finding, Measure]


def exceeds(value: float, limit: float, unit: str = "") -> bool:
    """Also true for NaN, which must never pass."""
    return not value <= limit + (LENGTH_TOLERANCE if unit == "mm" else RELATIVE_TOLERANCE * abs(limit))


def rounded_up(length: float, step: int = 1) -> int:
    """For a fix: the next multiple of `step`, unless `exceeds` would accept the one below."""
    return step * math.ceil((length - LENGTH_TOLERANCE) / step)


def measure_at_most(value: float, limit: float, unit: str, word: Word, otherwise: Status = "fail") -> Measure:
    """Pass if value ≤ limit."""
    return Measure(*_verdict(value, limit, unit, otherwise), value, limit, unit, word)


def measure_at_least(value: float, limit: float, unit: str, word: Word, otherwise: Status = "fail") -> Measure:
    """Pass if value ≥ limit."""
    return Measure(*_verdict(limit, value, unit, otherwise), value, limit, unit, word)


def measure_missing(missing: int, required: int, word: Word, otherwise: Status = "fail") -> Measure:
    """For rules that count: `value` is the number missing, and the ratio is 1 plus the share that is missing."""
    if not missing:
        return Measure("pass", 0.0, 0, 0, "", word)
    return Measure(otherwise, 1 + missing / max(required, 1), missing, 0, "", word)


def at_most(
    value: float, limit: float, unit: str, message: str, *, otherwise: Status = "fail", **details: Any
) -> Finding:
    """Measured and worded at once. See `Measure.finding` for the details that it takes."""
    return worded(measure_at_most(value, limit, unit, lambda one: one.finding(message, **details), otherwise))


def at_least(
    value: float, limit: float, unit: str, message: str, *, otherwise: Status = "fail", **details: Any
) -> Finding:
    return worded(measure_at_least(value, limit, unit, lambda one: one.finding(message, **details), otherwise))


def none_missing(
    missing: int, required: int, message: str, *, things: str = "", otherwise: Status = "fail", **details: Any
) -> Finding:
    """With `things`, such as text("bars"), outputs show it as "4 of 4 bars", and otherwise as "4 places"."""
    details["among"] = (required, things) if things else None
    return worded(measure_missing(missing, required, lambda one: one.finding(message, **details), otherwise))


def badness(candidate: Candidate) -> tuple[int, float]:
    """Ratios that differ only in their last figures are equally bad."""
    return SEVERITY[candidate.status], round(candidate.ratio or 0.0, 6)


def worst(*candidates: Candidate) -> Finding:
    """Of equally bad ones, the first."""
    return worded(max(candidates, key=badness) if len(candidates) != 1 else candidates[0])


def worded(candidate: Candidate) -> Finding:
    return candidate.word(candidate) if isinstance(candidate, Measure) else candidate


def _verdict(demand: float, capacity: float, unit: str, otherwise: Status) -> tuple[Status, float]:
    if exceeds(demand, capacity, unit):
        return otherwise, min(max(demand, 0.0) / capacity, RATIO_CAP) if capacity > 0 else RATIO_CAP
    return "pass", min(max(demand, 0.0) / capacity, 1.0) if capacity > 0 else 0.0
