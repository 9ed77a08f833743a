"""Missing concrete, cast-in pipes and bars with no role along a concrete beam."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from panelzone.assembly.bars.nearby import Nearby, PlacedBar
from panelzone.assembly.cages.beam_rows import SLAB_DEPTH
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.unexplained.foreign import intruders, may_displace
from panelzone.assembly.unexplained.stray_bars import LONG, Stray, StrayBars, box_of, pierces, sampled
from panelzone.assembly.unexplained.surroundings import Surroundings
from panelzone.assembly.unexplained.voids import missing_concrete
from panelzone.geometry.boxes import overlap
from panelzone.geometry.meshes import Floats
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import LEAST_GIRDER_BAR, STARTER_REACH, Cage
from panelzone.model.parts.doubt import Aspect, Box, Doubt
from panelzone.model.parts.materials import SMALLEST_MAIN
from panelzone.model.parts.sections import Section
from panelzone.model.parts.stretches import Hole, Span
from panelzone.model.scene import Element
from panelzone.model.text import text
from panelzone.reuse import reused

_END_CUT = 100.0
_SLEEVE = 25.0  # by which a sleeve may be larger than its hole
_MAT = 450.0  # bars that go on this far out are a slab's or a wall's
_BY_HAND = text("Move it out of the beam, or have the beam checked by hand with it.")
_VOID = Doubt(
    text("Concrete is missing from the beam, as at a notch, an upright hole, a pipe or a sleeve."),
    _BY_HAND,
    ("concrete", "cover"),
    failures_stand=True,
)
_BY_BARS = replace(_VOID, reason=text("An opening in the beam comes within the cover of its bars."), aspects=("cover",))


def with_beam_doubts(
    beam: Segment, body: Body, around: Surroundings, strays: StrayBars, in_members: set[Element]
) -> Segment:
    if beam.kind not in CAGED or beam.concrete_section is None:
        return beam
    ends = [(max(bay.start + _END_CUT, 0.0), min(bay.end - _END_CUT, beam.clear)) for bay in beam.bays]
    spans = tuple((start, end) for start, end in ends if end - start > _END_CUT)
    doubts = [*_voids(beam, body, around, spans, in_members), *_by_bars(beam)]
    outside: tuple[tuple[float, float, float, float], ...] = ()
    if spans and isinstance(beam.cage, Cage) and beam.cage.lines:
        nearby = strays.unclaimed_round(beam, _MAT, (spans[0][0], spans[-1][1]))
        if len(nearby.indexes):
            section, cover = beam.concrete_section, beam.options.cover
            found, beside = _strays(nearby, section, beam.steel_section, spans, cover)
            doubts += strays.doubts(found, nearby.indexes)
            outside = tuple(bar for bar in beside if not around.is_in_another(beam, (bar[0], bar[1], bar[2])))
    if not doubts and not outside:
        return beam
    doubts = [replace(doubt, in_span=_is_in_span(doubt, beam)) for doubt in doubts]
    concrete = beam.beam_concrete._replace(bars_outside=outside)
    return replace(beam, doubts=(*beam.doubts, *doubts), beam_concrete=concrete)


def _is_in_span(doubt: Doubt, beam: Segment) -> bool:
    """Whether it leaves what the beam brings to its joints as it is."""
    depth = beam.outer_section.size[1]
    faces = [z for bay in beam.bays for z, is_column in zip((bay.start, bay.end), bay.supported) if is_column]
    is_near = any(low[2] - depth < z < high[2] + depth for low, high in doubt.boxes for z in faces)
    return not is_near or {"concrete", "bars"}.isdisjoint(doubt.aspects)


def _voids(
    beam: Segment, body: Body, around: Surroundings, spans: Sequence[Span], in_members: set[Element]
) -> Iterator[Doubt]:
    holes = [*beam.beam_concrete.holes, *beam.steel_holes]
    found: list[tuple[Box, str]] = []
    for span in spans:
        if not body.prism.uniform or beam.outer_section.outline.interiors:
            found += [(box, "") for box in missing_concrete(around, body, beam, *span, in_joint=False).boxes]
        if any(may_displace(item, in_members) for item in around.items_in(beam, *span)):
            cast_in = intruders(around, body, beam, span, in_members, in_joint=True)
            found += [(one.box, one.element.id) for one in cast_in if one.kind == "void"]
    if found := [(box, id) for box, id in found if not any(_is_at(box, hole) for hole in holes)]:
        ids = tuple(dict.fromkeys(id for _, id in found if id))
        yield replace(_VOID, boxes=tuple(sorted(box for box, _ in found)), elements=ids)


def _is_at(box: Box, hole: Hole) -> bool:
    """The rules follow openings from side to side."""
    (_, low, start), (_, high, end) = box
    return max(hole.start - start, end - hole.end, hole.low - low, high - hole.high) <= _SLEEVE


def _by_bars(beam: Segment) -> Iterator[Doubt]:
    cage, x, cover = beam.cage, beam.outer_section.size[0] / 2, beam.options.cover - 0.5
    if not isinstance(cage, Cage):
        return

    def is_close(hole: Hole) -> bool:
        gaps = [max(hole.start - one.z, one.z - hole.end) - one.pattern.ties[0].diameter / 2 for one in cage.layers]
        lines = (one for one in cage.lines if one.row != "slab" and overlap((one.start, one.end), hole[:2]) > 0)
        gaps += [max(hole.low - one.y, one.y - hole.high) - one.diameter / 2 for one in lines]
        return min(gaps, default=cover) < cover

    if close := list(filter(is_close, beam.beam_concrete.holes)):
        yield replace(_BY_BARS, boxes=tuple(((-x, one.low, one.start), (x, one.high, one.end)) for one in close))


@reused
def _strays(
    nearby: Nearby, concrete: Section, steel: Section | None, spans: tuple[Span, ...], cover: float
) -> tuple[list[Stray], list[tuple[float, float, float, float]]]:
    """Those that could change a result, and the x, y, z and diameter of main bars that lie just outside."""
    strays, along = [], []
    left, bottom, right, top = concrete.bounds
    for bar in nearby.placed():
        is_own = bar.plan_within(*(extent / 2 + STARTER_REACH for extent in concrete.size))
        is_long = bar.diameter >= SMALLEST_MAIN and bar.shape.box[5] - bar.shape.box[2] > LONG
        if not (is_own or is_long or steel):
            continue
        points = sampled(bar.points)
        points = points[np.any([(points[:, 2] > start) & (points[:, 2] < end) for start, end in spans], axis=0)]
        inside = points[shapely.contains_xy(concrete.outline, points[:, 0], points[:, 1])]
        if not len(inside):
            if is_long and bar.diameter >= LEAST_GIRDER_BAR and len(points) and np.ptp(points[:, 2]) > LONG:
                along.append((*points[len(points) // 2].round(1).tolist(), bar.diameter))
        elif aspects := _aspects(bar, inside, concrete, steel, cover, is_own):
            strays.append(Stray(bar.position, bar.diameter, aspects, box_of(inside, bar.diameter)))
    is_far = [max(left - x, x - right, bottom - y, y - top) > STARTER_REACH for x, y, _, _ in along]
    mat = [bar for bar, far in zip(along, is_far) if far]
    return strays, [
        (x, y, z, size)
        for (x, y, z, size), far in zip(along, is_far)
        if not far and not any(size == other and min(abs(x - u), abs(y - v)) < 5 for u, v, _, other in mat)
    ]


def _aspects(
    bar: PlacedBar, inside: Floats, concrete: Section, steel: Section | None, cover: float, is_own: bool
) -> tuple[Aspect, ...]:
    plan = shapely.multipoints(inside[:, :2])
    aspects: list[Aspect] = ["piercing"] if steel and pierces(steel, plan, bar.diameter) else []
    is_slabs = bar.diameter < SMALLEST_MAIN and inside[:, 1].min() > concrete.bounds[3] - SLAB_DEPTH
    if bar.diameter >= SMALLEST_MAIN and np.ptp(inside[:, 2]) > LONG:
        aspects.append("bars")
    if is_own and not is_slabs and concrete.outline.exterior.distance(plan) < cover + bar.diameter / 2 - 0.5:
        aspects.append("cover")
    return tuple(aspects)
