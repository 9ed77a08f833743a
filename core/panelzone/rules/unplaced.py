"""Forces without stations pass a member only if it also holds what they imply elsewhere along it."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

from panelzone.loads.analysis.statics import implied_forces
from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment
from panelzone.model.results import Finding
from panelzone.model.text import sentences, text
from panelzone.rules.declaration import Context


def needing_stations(judge: Callable[[Context], Finding | None], segment: Segment, context: Context) -> Finding | None:
    finding, forces = judge(context), context.loading.of(segment)
    if not (finding and finding.status == "pass" and isinstance(forces, Demands)):
        return finding
    if (implied := implied_forces(forces, segment)) is None:
        return finding
    elsewhere = judge(replace(context, loading=replace(context.loading, demands={segment: implied})))
    if elsewhere is None or elsewhere.status == "pass":
        return finding
    reason = text("By their own shears and moments, the forces given are not the greatest along the member.")
    return Finding(
        "unchecked",
        sentences(reason, text("Under the forces given:"), finding.message),
        fix=text("Give the forces at stations: at both ends, and on a beam at mid-span too.").asks("forces"),
    )
