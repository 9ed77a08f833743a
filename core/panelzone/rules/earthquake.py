"""Forces that lack earthquake, or a case of the analysis model, can fail a member but never pass it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Callable

from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment
from panelzone.model.results import Finding
from panelzone.model.text import sentences, text
from panelzone.rules.declaration import Context


def needing_earthquake(
    judge: Callable[[Context], Finding | None], segments: Iterable[Segment], context: Context
) -> Finding | None:
    """The rule's finding, unless it is favourable only thanks to such forces on any of `segments`."""
    finding = judge(context)
    if finding and finding.status in ("fail", "unchecked"):
        return finding
    forces = {one: context.loading.demands[one] for one in segments if one in context.loading.demands}
    gaps = {
        segment: gap
        for segment, found in forces.items()
        if isinstance(found, Demands) and (gap := found.why_no_pass(segment.options.seismic))
    }
    if not gaps:
        return finding
    without = judge(replace(context, loading=replace(context.loading, demands={**forces, **gaps})))
    if _status(without) in ("pass", _status(finding)):
        return finding
    why = next(iter(gaps.values()))
    so_far = sentences(text("Under the forces given:"), finding.message) if finding else ""
    return Finding("unchecked", sentences(why.reason, so_far), fix=why.remedy)


def _status(finding: Finding | None) -> str | None:
    if finding is None:
        return None
    return "unchecked" if finding.estimated else finding.status
