"""Comparing a value with a limit, the same way in every rule."""

from __future__ import annotations

from typing import Any

from panelzone.model.results import SEVERITY, Finding, Status
from panelzone.model.text import in_unit
from panelzone.model.working import Working

# Exporters round coordinates, so a length drawn at its limit must not fail by a hair.
LENGTH_TOLERANCE = 0.05
RELATIVE_TOLERANCE = 1e-6
RATIO_CAP = 999.0  # stands for a ratio over zero, since JSON and IFC have no infinity


def exceeds(value: float, limit: float, unit: str = "") -> bool:
    """Also true for NaN, which must never pass."""
    return not value <= limit + (LENGTH_TOLERANCE if unit == "mm" else RELATIVE_TOLERANCE * abs(limit))


def at_most(value: float, limit: float, unit: str, message: str, **details: Any) -> Finding:
    """Pass if value ≤ limit. See `_judge` for the details that it takes."""
    return _judge(value, limit, unit, message, demand=value, capacity=limit, **details)


def at_least(value: float, limit: float, unit: str, message: str, **details: Any) -> Finding:
    """Pass if value ≥ limit."""
    return _judge(value, limit, unit, message, demand=limit, capacity=value, **details)


def none_missing(missing: int, required: int, message: str, *, things: str = "", **details: Any) -> Finding:
    """For rules that count: `value` is the number missing, and the ratio is 1 plus the share that is missing.

    With `things`, such as text("bars"), outputs show it as "4 of 4 bars", and otherwise as "4 places".
    """
    details["among"] = (required, things) if things else None
    return at_most(missing, 0, "", message, ratio=1 + missing / max(required, 1) if missing else 0.0, **details)


def worst(*findings: Finding) -> Finding:
    if len(findings) == 1:
        return findings[0]
    return max(findings, key=lambda finding: (SEVERITY[finding.status], round(finding.ratio or 0.0, 6)))


def _judge(
    value: float,
    limit: float,
    unit: str,
    message: str,
    *,
    demand: float,
    capacity: float,
    working: Working | None = None,
    otherwise: Status = "fail",
    ratio: float | None = None,
    **fields: Any,
) -> Finding:
    """Values come in N, mm and MPa and leave in `unit`. `fields` are those of Finding; a pass drops the fix."""
    beyond = exceeds(demand, capacity, unit)
    if ratio is None:
        ratio = min(max(demand, 0.0) / capacity, RATIO_CAP) if capacity > 0 else RATIO_CAP if beyond else 0.0
        ratio = ratio if beyond else min(ratio, 1.0)
    if not beyond:
        fields.update(fix="", fix_values={})
    return Finding(
        status=otherwise if beyond else "pass",
        message=message,
        value=in_unit(value, unit),
        limit=in_unit(limit, unit),
        unit=unit,
        ratio=float(ratio),
        working=tuple(working.steps) if working else (),
        **fields,
    )
