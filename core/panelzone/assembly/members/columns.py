"""Column members, and their segments storey by storey."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from panelzone.assembly.bars.nearby import Nearby
from panelzone.assembly.cages.bar_sets import Anchorage
from panelzone.assembly.cages.reader import HOOP_INSET, NO_BARS, NO_CAGE, CageReading, bars_round_column, column_cage
from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.levels import told_apart
from panelzone.assembly.members.storeys import Break, ClearHeight
from panelzone.assembly.members.tapers import taper_of
from panelzone.assembly.solids.composition import Composer, Composition
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.supports.columns import ColumnSupports
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.given.settings import MemberOptions
from panelzone.model.members import CAGED, Member, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.parts.doubt import Doubt
from panelzone.model.parts.stretches import Opening, Taper
from panelzone.model.text import text
from panelzone.model.unknown import Unknown
from panelzone.reuse import like_length
from panelzone.settings import options_for

_CAGE_WITHOUT_CONCRETE = Unknown(
    text("Hoops go round this steel column, but the model has no concrete for it."),
    text(
        "Add the file that holds the concrete, or set `sc = true` for the column if the concrete is only fire "
        "protection."
    ).asks("sc"),
)
_ENCASEMENT = 300.0


class _Storey(NamedTuple):
    clear_height: ClearHeight
    level: str
    frame: CoordinateSystem
    clear: float
    options: MemberOptions
    made_of: Composition
    bars: tuple[CageReading, Nearby] | None
    taper: Taper


def build_column(
    context: AssemblyContext, column: Body, stack: Sequence[ClearHeight], supports: ColumnSupports
) -> dict[ClearHeight, Segment]:
    """Add the column to the context's members, and give the segment of each of its clear heights in the stack."""
    clear_heights = [clear_height for clear_height in stack if clear_height.column is column]
    taken: set[str] = set()
    storeys = [_read_storey(context, clear_height, stack, taken) for clear_height in clear_heights]
    member = _member(context, column, storeys)
    context.add_member(member, [storey.bars for storey in storeys if storey.bars])
    return {storey.clear_height: _segment(context, member, storey, supports) for storey in storeys}


def _along(column: Body, z: float) -> float:
    """A world height as a distance along the column."""
    origin, _, _, along = column.prism.frame.rows
    return (z - origin[2]) / along[2]


def _read_storey(
    context: AssemblyContext, clear_height: ClearHeight, stack: Sequence[ClearHeight], taken: set[str]
) -> _Storey:
    column = clear_height.column
    start = _along(column, clear_height.bottom)
    frame, clear = column.prism.frame.raised(start), like_length(_along(column, clear_height.top) - start)
    level = told_apart(
        context.levels.standing_in(clear_height.whole[0], clear_height.whole[1] - clear_height.whole[0]),
        clear_height.bottom,
        taken,
    )
    elements = (*column.prism.elements, *(element for steel in column.steel for element in steel.elements))
    options = options_for(context.settings, elements, "column", level)
    taper = taper_of(context.geometry, column.prism, frame, like_length(_along(column, clear_height.head.top) - start))
    made_of = Composer(context.geometry, column, frame, options, context.settings).column(clear, taper)
    if made_of.usual.kind not in CAGED:
        return _Storey(clear_height, level, frame, clear, options, made_of, None, taper)

    def local(z: float) -> float:
        return like_length(_along(column, z) - start)

    def anchorage(end: Break, far: float, last: bool) -> Anchorage:
        return Anchorage(end.kind, local(far), like_length(end.top - end.bottom), last)

    own = [other for other in stack if other.column is column]
    ends = (
        anchorage(
            clear_height.foot,
            clear_height.foot.top if clear_height.foot.kind == "base" else clear_height.foot.bottom,
            False,
        ),
        anchorage(clear_height.head, clear_height.head.top, clear_height is stack[-1]),
    )
    stretch = (
        min(local(clear_height.foot.bottom), like_length(-start) if clear_height is own[0] else 0.0),
        max(local(clear_height.head.top), like_length(column.prism.length - start) if clear_height is own[-1] else 0.0),
    )
    assert made_of.usual.concrete_section is not None
    sections = [made_of.usual.concrete_section, *(section for _, section in taper)]
    x, y = (max(section.size[n] + 2 * abs(section.centre[n]) * bool(taper) for section in sections) for n in (0, 1))
    size = x, y
    nearby = bars_round_column(context.finder, frame, size, stretch)
    reading = column_cage(nearby, size, clear, stretch, ends, options, context.walls.at(frame, size, clear))
    return _Storey(clear_height, level, frame, clear, options, made_of, (reading, nearby), taper)


def _member(context: AssemblyContext, column: Body, storeys: Sequence[_Storey]) -> Member:
    prism = column.prism
    lead = prism.elements[0]
    starts = [_along(column, storey.clear_height.bottom) for storey in storeys]
    middle, start = min(zip(storeys, starts), key=lambda pair: abs(pair[1] + pair[0].clear / 2 - prism.length / 2))
    main_bars = middle.bars[0].cage.bars_at(prism.length / 2 - start) if middle.bars else ()
    # Neighbouring storeys both see the hoops in the joint between them.
    heights = sorted(z + at for s, at in zip(storeys, starts) if s.bars for z in s.bars[0].layer_heights)
    heights = [z for z in heights if HOOP_INSET <= z <= prism.length - HOOP_INSET]
    made_of = middle.made_of
    outer = made_of.usual.concrete_section if made_of.usual.kind in CAGED else made_of.usual.steel_section
    return Member(
        id=lead.id,
        name=lead.name,
        role="column",
        kind=made_of.usual.kind,
        elements=tuple(dict.fromkeys(element for storey in storeys for element in storey.made_of.elements)),
        frame=prism.frame,
        size=(outer or prism.section).size,
        length=prism.length,
        level=storeys[0].level,
        main_bars=sum(len(bar.sizes) for bar in main_bars if bar.main),
        hoops=sum(z - previous > 1 for z, previous in zip(heights, [-1e9, *heights])),
        occurrence=context.occurrence(lead.id),
    )


def _segment(context: AssemblyContext, member: Member, storey: _Storey, supports: ColumnSupports) -> Segment:
    clear_height, level, frame, clear, options, made_of, bars, taper = storey
    x, y = (extent / 2 for extent in member.size)
    box = (frame, (-x, -y, min(1.0, clear)), (x, y, clear - 1.0))
    cage: Cage | Unknown = NO_CAGE
    if bars:
        cage = context.doubts.about_bars(*box) or bars[0].cage
    doubt = context.doubts.about_column(*box, [level])
    if (
        made_of.usual.kind in ("steel", "filled-tube")
        and not options.sc
        and _has_hoops_round(context, storey, member.size)
    ):
        doubt = _CAGE_WITHOUT_CONCRETE
    beyond = (
        like_length(clear_height.bottom - clear_height.whole[0]),
        like_length(clear_height.whole[1] - clear_height.top),
    )
    slab = like_length(clear_height.bottom - clear_height.foot.top) if clear_height.foot.kind == "joint" else 0.0
    held = supports.of(clear_height, frame)
    return Segment(
        member=member,
        level=level,
        role=member.role,
        kind=made_of.usual.kind,
        frame=frame,
        clear=clear,
        height=like_length(clear_height.height),
        options=options,
        concrete_section=made_of.usual.concrete_section,
        steel_section=made_of.usual.steel_section,
        concrete=made_of.usual.concrete,
        steel=made_of.usual.steel,
        bars=bars[1].indexes if bars else NO_BARS,
        elements=made_of.elements,
        cage=cage,
        doubt=doubt,
        foot=clear_height.foot.kind,
        head=clear_height.head.kind,
        beyond=beyond,
        unbraced=clear_height.unbraced,
        storey=context.levels.standing_in(clear_height.whole[0], 0.0) if clear_height.is_mid_storey else "",
        slab=slab,
        taper=taper,
        doubts=(*map(_holed, made_of.large_openings), *(doubt for doubt in held.loose_ends if doubt.aspects)),
        **held._asdict(),
        **made_of.along,
    )


def _holed(opening: Opening) -> Doubt:
    (x, y), half = opening.wall.centre, opening.wall.thickness / 2
    xs, ys = (opening.low, opening.high), (y - half, y + half)
    xs, ys = (xs, ys) if opening.wall.along == "x" else ((x - half, x + half), xs)
    return Doubt(
        text("An opening takes much of a web or a wall of the column's steel away."),
        text("Remove the opening from the model, or have the column checked by hand."),
        ("steel",),
        (((xs[0], ys[0], opening.start), (xs[1], ys[1], opening.end)),),
        failures_stand=True,
    )


def _has_hoops_round(context: AssemblyContext, storey: _Storey, size: tuple[float, float]) -> bool:
    x, y = size[0] / 2 + _ENCASEMENT, size[1] / 2 + _ENCASEMENT
    nearby = context.finder.near(storey.frame, (-x, -y, 0.3 * storey.clear), (x, y, 0.7 * storey.clear), crossing=False)
    hoops = [
        bar
        for bar in nearby.placed()
        if bar.shape.plan is not None and bar.plan_within(x, y) and not bar.plan_within(size[0] / 2, size[1] / 2)
    ]
    return len(hoops) >= 3
