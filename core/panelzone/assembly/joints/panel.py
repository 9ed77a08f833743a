"""The column's steel within a joint."""

from __future__ import annotations

from collections.abc import Sequence

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.members.places import JointPlace
from panelzone.assembly.solids.composition import Composer
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.joints import BeamEnd
from panelzone.model.parts.sections import Section
from panelzone.model.parts.stretches import Span, Stretch

_INSIDE = 30.0


def read_panel(
    context: AssemblyContext,
    place: JointPlace,
    body: Body,
    frame: CoordinateSystem,
    depth: float,
    near: Sequence[Prism],
) -> tuple[list[Prism], tuple[Stretch, ...]]:
    """The column's steel in the joint, which may come from the column below or stop under the one above."""
    below = place.below
    meeting = below.at(0.0 if place.place == "foot" else below.clear)
    guide = meeting.steel_section or (place.above and place.above.at(0.0).steel_section)
    if not guide:
        return [], ()
    # Neither a band round the column nor a section beside its own is part of its steel.
    widest = 1.25 * max(guide.size) if meeting.steel_section else min(below.outer_section.size) - 50
    steel = [prism for prism in near if prism.role == "column" and _lies_on(prism, guide, frame, widest)]
    composer = Composer(context.geometry, body, frame, below.options, context.settings)
    panel = composer.panel(steel, meeting.stretch, depth)
    return steel, panel if any(one.steel_section for one in panel) else ()


def _lies_on(prism: Prism, guide: Section, frame: CoordinateSystem, widest: float) -> bool:
    ends = [frame.locate(end) for end in prism.ends]
    reach = (max(prism.section.size) / 2 + 30) + max(guide.size) / 4
    sides = zip(*ends, guide.centre)
    is_near = all(min(first, last) - reach <= at <= max(first, last) + reach for first, last, at in sides)
    return is_near and max(prism.section.size) <= widest


def between_flanges(ends: Sequence[BeamEnd]) -> Span:
    """The heights over which these beams shear the column's steel."""
    steel = [end for end in ends if end.steel_section]
    levels = [z for end in steel for z in (end.steel_bottom, end.steel_top, *(flange.z for flange in end.flanges))]
    levels = levels or [z for end in ends for z in (end.bottom, end.top)]
    return min(levels) + _INSIDE, max(levels) - _INSIDE
