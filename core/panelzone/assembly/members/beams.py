"""Beam members. A beam is one segment."""

from __future__ import annotations

from panelzone.assembly.cages.reader import HOOP_INSET, NO_BARS, NO_CAGE, bars_round_beam, beam_cage
from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.solids.composition import compose_beam
from panelzone.assembly.solids.pairing import Body
from panelzone.model.cage import Cage
from panelzone.model.members import Member, Segment
from panelzone.model.settings import MemberOptions
from panelzone.model.unknown import Unknown
from panelzone.settings import options_for


def level_and_options(context: AssemblyContext, body: Body) -> tuple[str, MemberOptions]:
    prism = body.prism
    level = context.levels.carried_at(prism.middle[2] + prism.section.size[1] / 2)
    elements = (*prism.elements, *(element for steel in body.steel for element in steel.elements))
    return level, options_for(context.settings, elements, "beam", level)


def build_beam(context: AssemblyContext, body: Body) -> Segment:
    """Add the beam to the context's members, and give its segment."""
    prism = body.prism
    frame, length, lead = prism.frame, prism.length, prism.elements[0]
    level, options = level_and_options(context, body)
    made_of = compose_beam(context.geometry, body, frame, options, context.settings)
    bars = None
    if made_of.concrete_section:
        nearby = bars_round_beam(context.finder, frame, prism.section.size, length)
        bars = beam_cage(nearby, prism.section.size, length, options), nearby
    cage = bars[0].cage if bars else NO_CAGE
    member = Member(
        id=lead.id,
        name=lead.name,
        role="beam",
        kind=made_of.kind,
        elements=made_of.elements,
        frame=frame,
        size=(made_of.concrete_section or made_of.steel_section or prism.section).size,
        length=length,
        level=level,
        main_bars=sum(len(bar.sizes) for bar in cage.bars_at(length / 2)),
        hoops=sum(HOOP_INSET <= layer.z <= length - HOOP_INSET for layer in cage.layers),
        occurrence=context.occurrence(lead.id),
    )
    context.add_member(member, [bars] if bars else [])
    x, y = (extent / 2 for extent in member.size)
    read: Cage | Unknown = (bars and context.doubts.about_bars(frame, (-x, -y, 0.0), (x, y, length))) or cage
    return Segment(
        member=member,
        level=level,
        role=member.role,
        kind=made_of.kind,
        frame=frame,
        clear=length,
        height=length,
        options=options,
        concrete_section=made_of.concrete_section,
        steel_section=made_of.steel_section,
        concrete=made_of.concrete,
        steel=made_of.steel,
        bars=bars[1].indexes if bars else NO_BARS,
        elements=made_of.elements,
        cage=read,
    )
