"""Limits that tighten under high axial load, whether or not that load is known."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable, NamedTuple

import numpy as np

from panelzone.codes.rc_2023.detailing import HIGH_AXIAL_SHARE, HIGH_STRENGTH_CONCRETE
from panelzone.model.members import Segment
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.rules.declaration import Context

READING = (
    "Where Pu is not known, the rule fails if the looser limit fails, passes if the tighter one is met, and is "
    "otherwise unchecked, giving the Pu above which it fails (Pu_limit)."
)


class AxialLoad(NamedTuple):
    pu: float
    combination: str


def axial_load(segment: Segment, context: Context, *, with_earthquake: bool) -> AxialLoad | Unknown:
    """The greatest factored compression."""
    demands = context.loading.of(segment)
    if isinstance(demands, Unknown):
        return demands
    rows = np.flatnonzero(demands.seismic) if with_earthquake else np.arange(len(demands.p))
    if not len(rows) or np.isnan(demands.p[rows]).any():
        return Unknown(
            text("The forces give no axial load in a combination with E."), text("Add the earthquake cases.")
        )
    row = rows[demands.p[rows].argmax()]
    return AxialLoad(float(demands.p[row]), demands.combinations[row])


def is_high_strength(segment: Segment) -> bool:
    return known(segment.concrete).fc > HIGH_STRENGTH_CONCRETE * (1 + 1e-9)


def rc_threshold(segment: Segment, working: Working) -> float:
    concrete = known(segment.concrete)
    area, fc = (
        working.given("Ag", segment.outer_section.area, "mm²"),
        working.given("fc", concrete.fc, "MPa", concrete.source),
    )
    return working.step("Pu_limit", "0.3 × Ag × fc", HIGH_AXIAL_SHARE * area * fc, "kN", "RC 18.4.5.2(f)")


def by_axial_load(
    segment: Segment,
    context: Context,
    *,
    loose: Finding,
    tight: Finding,
    threshold: Callable[[Working], float],
    with_earthquake: bool,
) -> Finding:
    """Choose between the findings under the two limits. `threshold` gives the Pu above which the tighter holds."""
    load = axial_load(segment, context, with_earthquake=with_earthquake)
    decided = tight if tight.status == "pass" else loose if loose.status == "fail" else None
    working = Working()
    try:
        if is_high_strength(segment):
            return _with(tight, working, text("The tighter limit holds because fc is above 700 kgf/cm²."))
        limit = threshold(working)
    except CannotCheck:
        if decided:
            return decided
        raise
    if isinstance(load, Unknown) and decided is loose and tight.fix != loose.fix:
        stricter = text("If Pu is above {limit}, a tighter limit holds:", limit=amount(limit / 1e3, "kN"))
        return replace(_with(loose, working, ""), fix=sentences(loose.fix, stricter, tight.fix))
    if isinstance(load, Unknown):
        return _with(decided, working, "") if decided else unknown_load(segment, context, tight, working, limit, load)
    working.given("Pu", load.pu, "kN", load.combination)
    is_high = load.pu > limit * (1 + 1e-9)
    pu, bound = amount(load.pu / 1e3, "kN"), amount(limit / 1e3, "kN")
    note: str = (
        text("Pu = {pu} is above {limit}.", pu=pu, limit=bound)
        if is_high
        else text("Pu = {pu} is within {limit}.", pu=pu, limit=bound)
    )
    return replace(_with(tight if is_high else loose, working, note), combination=load.combination)


def unknown_load(
    segment: Segment, context: Context, tight: Finding, working: Working, limit: float, why: Unknown
) -> Finding:
    """The finding where the tighter limit fails above `limit`, and Pu was not given."""
    estimate = context.loading.estimate(segment)
    note: str = text("That fails only if Pu is above {limit}.", limit=amount(limit / 1000.0, "kN"))
    if estimate and estimate.pu > limit:
        working.given(
            "Pu_estimate", estimate.pu, "kN", text("gravity estimate, {combination}", combination=estimate.combination)
        )
        note = sentences(
            note,
            text(
                "Gravity alone is estimated at {pu}; this is an estimate, not an analysis.",
                pu=amount(estimate.pu / 1000.0, "kN"),
            ),
        )
        return replace(_with(tight, working, note), status="warn", estimated=True, combination=estimate.combination)
    return replace(
        _with(tight, working, sentences(note, why.reason)), status="unchecked", fix=why.remedy, fix_values={}
    )


def _with(finding: Finding, working: Working, note: str) -> Finding:
    return replace(finding, message=sentences(finding.message, note), working=(*finding.working, *working.steps))
