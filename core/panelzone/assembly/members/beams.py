"""Beam members. A beam is one segment."""

from __future__ import annotations

from collections.abc import Iterator

from panelzone.assembly.cages.beam_reader import bars_round_beam, beam_cage
from panelzone.assembly.cages.reader import HOOP_INSET, NO_BARS, NO_CAGE
from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.members.bays import bays_of, last_faces
from panelzone.assembly.members.beam_concrete import BeamConcreteReader
from panelzone.assembly.members.fittings import Fittings
from panelzone.assembly.solids.composition import Composer
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.supports.load_path import LoadPath
from panelzone.assembly.supports.loose_ends import LooseEnds
from panelzone.grades import steel_of
from panelzone.model.given.settings import MemberOptions
from panelzone.model.members import Member, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.parts.stretches import Fitting
from panelzone.model.unknown import Unknown
from panelzone.settings import options_for


def level_and_options(context: AssemblyContext, body: Body) -> tuple[str, MemberOptions]:
    prism = body.prism
    level = context.levels.carried_at(prism.middle[2] + prism.section.size[1] / 2)
    elements = (*prism.elements, *(element for steel in body.steel for element in steel.elements))
    return level, options_for(context.settings, elements, "beam", level)


def build_beam(
    context: AssemblyContext, body: Body, path: LoadPath, loose: LooseEnds, concrete: BeamConcreteReader
) -> Segment:
    """Add the beam to the context's members, and give its segment."""
    prism, fittings = body.prism, path.fittings
    frame, length, lead = prism.frame, prism.length, prism.elements[0]
    level, options = level_and_options(context, body)
    composition = Composer(context.geometry, body, frame, options, context.settings).beam()
    made_of, along = composition.usual, composition.along
    if not body.has_concrete:
        along["splices"] = tuple(fittings.splices(prism))
    bars, bays = None, bays_of(path, prism, options)
    if made_of.concrete_section:
        nearby = bars_round_beam(context.finder, frame, prism.section.size, length, bays)
        bars = beam_cage(nearby, prism.section, length, bays, options), nearby
        lines = bars[0].cage.lines
        ends = tuple(concrete.open_end(prism, *end) for end in last_faces(path, prism, bays)) if lines else ()
        along["beam_concrete"] = concrete.read(prism, bays, any(one.row == "slab" for one in lines))._replace(ends=ends)
    cage = bars[0].cage if bars else NO_CAGE
    if any(len(tie.legs) == 1 for pattern in {layer.pattern for layer in cage.layers} for tie in pattern.hoops):
        along["beam_concrete"] = along["beam_concrete"]._replace(slab_sides=concrete.slab_sides(prism))
    member = Member(
        id=lead.id,
        name=lead.name,
        role="beam",
        kind=made_of.kind,
        elements=composition.elements,
        frame=frame,
        size=(made_of.concrete_section or made_of.steel_section or prism.section).size,
        length=length,
        level=level,
        main_bars=sum(len(bar.sizes) for bar in cage.bars_at(length / 2) if bar.main),
        hoops=sum(HOOP_INSET <= layer.z <= length - HOOP_INSET for layer in cage.layers),
        occurrence=context.occurrence(lead.id),
    )
    context.add_member(member, [bars] if bars else [])
    x, y = (extent / 2 for extent in member.size)
    read: Cage | Unknown = (bars and context.doubts.about_bars(frame, (-x, -y, 0.0), (x, y, length))) or cage
    loose_ends = loose.of_beam(prism, options.pinned)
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
        elements=composition.elements,
        cage=read,
        fittings=tuple(sorted(_fittings(context, body, fittings, options), key=lambda one: (*one[:3], one.thickness))),
        bays=bays,
        loose_ends=loose_ends,
        doubts=tuple(doubt for doubt in loose_ends if doubt.aspects),
        **along,
    )


def _fittings(context: AssemblyContext, body: Body, fittings: Fittings, options: MemberOptions) -> Iterator[Fitting]:
    frame, geometry = body.prism.frame, context.geometry
    for piece, role in {one.piece: one.role for steel in body.steel for one in fittings.on(steel)}.items():
        (_, _, start), (_, _, end) = piece.box_in(frame, 1)
        outline = geometry.outline([piece], frame, (start + end) / 2) if role == "reinforcement" else None
        section = None if outline is None else geometry.section("steel", outline)
        thickness = section.thickness if section and not piece.is_plate(outline) else piece.form.size[0]
        grade = options.steel or steel_of(piece.element, context.settings)
        yield Fitting(role, start, end, grade, round(thickness, 2), section)
