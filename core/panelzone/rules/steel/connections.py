"""Judging bare steel whose connections are neither modelled nor stated."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

from panelzone.model.joints import JointDirection
from panelzone.model.results import Finding
from panelzone.model.text import sentences, text

READINGS = (
    "At a bare steel column, a beam is moment-connected if its flanges reach the column or are joined to it by plates, "
    "and shear-connected if only its web is. Where that is not modelled, `pinned` decides. If that is not set either, "
    "a pass stands and a failure is unchecked.",
)


def if_moment_connected(along: JointDirection, judge: Callable[[JointDirection], Finding | None]) -> Finding | None:
    """A fault stands only if the beams that surely carry moment are enough to cause it."""
    finding = judge(along)
    sure = tuple(end for end in along.ends if end.connection != "unstated")
    if len(sure) == len(along.ends) or finding is None or finding.status == "pass":
        return finding
    fewer = replace(along, ends=sure)
    surely = judge(fewer) if fewer.moment_ends else None
    return surely if surely and surely.status in ("fail", "warn") else unless_pinned(finding)


def unless_pinned(finding: Finding) -> Finding:
    reason = text("Neither the model nor the settings say whether the steel beams here are moment-connected.")
    remedy = text("Set `pinned` to true or false for them, or export their connections.").asks("pinned")
    if finding.status == "unchecked":
        return replace(finding, message=sentences(reason, finding.message), fix=sentences(remedy, finding.fix))
    message = sentences(reason, text("If they are, this is not met:"), finding.message)
    return Finding("unchecked", message, fix=remedy, working=finding.working, clause=finding.clause, view=finding.view)
