"""Which rules a doubt touches, and the finding that takes the place of theirs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import get_args

from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Aspect, Doubt
from panelzone.model.results import Finding, Mark
from panelzone.model.text import sentences
from panelzone.rules import views
from panelzone.rules.declaration import Rule

_USUAL = set(get_args(Aspect)) - {"connections", "stiffening"}  # a rule has to declare those


def doubts_on(rule: Rule, subject: Segment | Joint) -> list[Doubt]:
    return [
        doubt
        for doubt in (subject.all_doubts if isinstance(subject, Joint) else subject.doubts)
        if not doubt.aspects or not set(doubt.aspects).isdisjoint(_USUAL if rule.aspects is None else rule.aspects)
    ]


def withheld(finding: Finding, doubts: Sequence[Doubt], subject: Segment | Joint) -> Finding:
    """The finding if it stands, and otherwise an unchecked one that shows what is in doubt."""
    if finding.status == "pass":
        doubts = [doubt for doubt in doubts if not doubt.passes_stand]
    elif finding.status == "fail":
        doubts = [doubt for doubt in doubts if not doubt.failures_stand]
    elif finding.status == "unchecked":
        doubts = [doubt for doubt in doubts if doubt.boxes or doubt.is_unseen]
    if not doubts:
        return finding
    doubt = min(doubts, key=lambda one: one.passes_stand)
    if doubt.passes_stand:
        message = sentences(doubt.reason, finding.message)
        return Finding("unchecked", message, fix=sentences(doubt.remedy, finding.fix), view=finding.view)
    view = None
    if doubt.boxes:
        (_, _, bottom), (_, _, top) = doubt.boxes[0]
        z = (bottom + top) / 2
        if isinstance(subject, Joint):
            view = views.joint_section(subject, min(max(z, 0.0), subject.depth))
        else:
            view = views.segment_section(subject, min(max(z, 0.0), subject.clear))
    marks = tuple(Mark("box", box) for each in doubts for box in each.boxes)
    return Finding("unchecked", doubt.reason, fix=doubt.remedy, view=view, marks=marks)
