"""For each failure, the changes that may clear it, with the one that an engineer would try first in front."""

from __future__ import annotations

from panelzone.fixing.edits import Edits, merged
from panelzone.fixing.remedies import beams, columns, joints
from panelzone.fixing.remedies.fault import Fault, Remedies
from panelzone.fixing.site import Site
from panelzone.model.results import Result

__all__ = ["has_remedy", "remedies"]


def _table(result: Result) -> Remedies:
    module = joints if result.joint else columns if result.segment.role == "column" else beams
    return module.REMEDIES


def has_remedy(result: Result) -> bool:
    """Whether bars or plates have any bearing on it."""
    return result.rule in _table(result)


def remedies(site: Site, result: Result, edits: Edits) -> list[Edits]:
    """`result` was found with `edits` made. Each remedy changes something more."""
    if result.status == "unchecked" and result.value is None and result.rule != "beam-bending":
        return []
    fault, found = Fault(site, result, edits), list[Edits]()
    for remedy in _table(result).get(result.rule, ()):
        for more in remedy(fault):
            if (
                more
                and None not in more.values()
                and more not in found
                and fault.is_changed_by(merged(edits, more), more)
            ):
                found.append(more)
    return found
