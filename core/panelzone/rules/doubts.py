"""Which rules a doubt touches, and the finding that takes the place of theirs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from panelzone.model.doubt import Doubt
from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.model.results import Finding, Mark
from panelzone.rules import views

# A rule that is not here rests on every aspect.
_RESTS_ON = {
    "concrete-strength": "",
    "steel-ratio": "steel concrete",
    "steel-strength": "steel bars hoops",
    "width-thickness": "steel",
    "bar-cover": "cover bars hoops",
    "bar-flange-clash": "steel clearance piercing bars beams plates",
    "bar-ratio": "concrete bars",
    "bar-size": "bars",
    "bar-spacing-clear": "bars",
    "bar-spacing-high-axial": "concrete bars",
    "bar-spacing-max": "bars",
    "bar-steel-clearance": "steel clearance bars hoops beams",
    "bar-support": "bars hoops",
    "beam-bar-balance": "concrete bars",
    "beam-bar-ratio": "concrete bars",
    "beam-openings": "size steel",
    "beam-size": "size",
    "beam-slab-bars": "bars",
    "beam-through-bars": "bars",
    "beam-hinge-hoops": "bars hoops",
    "column-size": "size",
    "corner-bars": "bars",
    "steel-cover": "cover steel clearance",
    "corner-crossties": "bars hoops",
    "hoop-confinement": "concrete steel hoops length",
    "hoop-hooks": "hoops",
    "hoop-pitch": "hoops",
    "hoop-pitch-seismic": "hoops length",
    "hoop-ratio": "hoops",
    "hoop-size": "hoops",
    "joint-hoops": "hoops panel",
    "beam-bar-continuity": "beams panel",
    "beam-bar-clash": "beams bars",
    "diaphragm-strength": "plates beams",
    "joint-depth": "beams size",
    "panel-slenderness": "plates beams steel",
    "roof-hooks": "bars",
    "web-holes": "steel bars hoops beams",
    "bearing-plate": "plates beams",
    "bearing-plate-thickness": "plates beams",
    "continuity-plates": "plates beams",
    "joint-bearing": "panel plates beams length",
    "joint-shear": "panel plates beams length steel",
    "joint-type": "beams",
    "moment-share": "concrete steel bars beams plates",
    "rcs-end-hoops": "hoops beams",
    "rcs-flange-thickness": "beams plates",
    "base-bearing": "steel concrete",
    "base-plate": "steel",
    "crosstie-hooks": "hoops",
    "lap-hoops": "bars hoops",
    "lap-length": "cover bars hoops",
    "lateral-bracing": "steel",
    "splice-place": "bars length",
    "splice-stagger": "bars",
    "steel-battens": "steel",
    "steel-splice": "steel bars",
    "steel-transition": "concrete steel bars",
    "whole-height-hoops": "concrete steel hoops length",
    "amplified-axial": "concrete steel bars length",
    "beam-bending": "concrete steel bars",
    "beam-shear": "concrete steel bars hoops length",
    "column-shear": "concrete steel bars hoops length",
    "column-strength": "concrete steel bars length",
    "strong-column": "concrete steel bars beams plates length",
}


def doubts_on(rule: str, subject: Segment | Joint) -> list[Doubt]:
    rests_on = _RESTS_ON.get(rule)
    return [
        doubt
        for doubt in (_at_joint(subject) if isinstance(subject, Joint) else subject.doubts)
        if not doubt.aspects or rests_on is None or not set(rests_on.split()).isdisjoint(doubt.aspects)
    ]


def _at_joint(joint: Joint) -> Iterator[Doubt]:
    """Its own, and those of its columns and beams, whose boxes are in other frames."""
    yield from joint.doubts
    for column in filter(None, (joint.below, joint.above)):
        yield from (replace(doubt, boxes=()) for doubt in column.doubts)
    for _, end in joint.ends:
        yield from (replace(doubt, aspects=("beams",), boxes=()) for doubt in end.beam.doubts if not doubt.in_span)


def withheld(finding: Finding, doubts: Sequence[Doubt], subject: Segment | Joint) -> Finding:
    """The finding if it stands, and otherwise an unchecked one that shows what is in doubt."""
    if finding.status == "fail":
        doubts = [doubt for doubt in doubts if not doubt.failures_stand]
    elif finding.status == "unchecked":
        doubts = [doubt for doubt in doubts if doubt.boxes]
    if not doubts:
        return finding
    doubt = doubts[0]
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
