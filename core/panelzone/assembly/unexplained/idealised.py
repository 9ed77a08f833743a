"""What a frame that was built from an analysis model cannot show."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from panelzone.grades.names import quoted
from panelzone.model.idealised import is_idealised, traits_of
from panelzone.model.joints import Joint, JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Doubt
from panelzone.model.scene import Element
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_REMEDY = text("Check it on the drawings, or in an IFC model that holds the steel's details.")
_CONNECTIONS = Doubt(
    text("An analysis model shows no plates, connections or bases."),
    _REMEDY,
    ("connections",),
    in_span=True,
    is_unseen=True,
)
_STIFFENING = Doubt(
    text("An analysis model shows no doublers, stiffeners or braces. Without them, this is not met:"),
    _REMEDY,
    ("stiffening",),
    in_span=True,
    passes_stand=True,
)
_SPAN = Doubt(
    text("The beam ends on a column whose section has no dimensions, so its clear span is not known."),
    text("Give that section its dimensions in the analysis model."),
    ("length",),
    in_span=True,
)
_OFF_CENTRE = Doubt(
    text("Neither the analysis model nor the schedule says where the steel lies in the concrete."),
    _REMEDY,
    ("clearance",),
    in_span=True,
)


def idealised_segment(segment: Segment) -> Segment:
    if not any(map(is_idealised, segment.elements)):
        return segment
    traits = traits_of(segment.elements)
    doubts = [_CONNECTIONS, _STIFFENING] if segment.steel_section else [_CONNECTIONS]
    doubts += [doubt for trait, doubt in (("on-unsized", _SPAN), ("scheduled", _OFF_CENTRE)) if trait in traits]
    # Its steel is cut where the analysis model's lines end, and not where it will be spliced.
    cuts = tuple(splice._replace(at_floor=True) for splice in segment.steelwork.splices)
    return replace(
        segment,
        doubt=_unsized(segment.elements) or segment.doubt,
        doubts=(*segment.doubts, *doubts),
        splices=(),
        steelwork=segment.steelwork._replace(splices=cuts),
    )


def idealised_joint(joint: Joint, directions: list[JointDirection]) -> tuple[Joint, list[JointDirection]]:
    members = [one for one in (joint.below, joint.above, *(end.beam for _, end in joint.ends)) if one]
    elements = [element for member in members for element in member.elements]
    if not any(map(is_idealised, elements)):
        return joint, directions
    doubts = joint.doubts
    if any(along.kind == "rcs" for along in directions):  # its strength rests on its bearing plates
        doubts = (*doubts, replace(_CONNECTIONS, aspects=("stiffening",), is_unseen=False))
    joint = replace(joint, doubt=_unsized(elements) or joint.doubt, doubts=doubts)
    return joint, [replace(along, joint=joint) for along in directions]


def _unsized(elements: Sequence[Element]) -> Unknown | None:
    element = next((one for one in elements if "unsized" in traits_of([one])), None)
    return element and Unknown(
        text("The analysis model gives no dimensions for the section {name}.", name=quoted(element.type_name)),
        text("In ETABS, assign a section that is defined by its dimensions, and export the model again."),
    )
