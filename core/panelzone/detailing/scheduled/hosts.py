"""The lifts and spans of a structure's members."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.detailing.fitting import Stretch, shadows
from panelzone.detailing.hosts import Footprint, Lift, Span, Support
from panelzone.geometry.boxes import BoxIndex, close_pairs, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.model.given.schedule import BeamRow
from panelzone.model.joints import Joint
from panelzone.model.members import CAGED, Member, Segment
from panelzone.model.parts.sections import Section, axis
from panelzone.model.structure import AssembledStructure
from panelzone.reuse import reused

_DEEPEST_BREAK = 3000.0  # between one clear height and the next
_SHORTEST_SPAN = 300.0
_GAP = 60.0  # a beam may stop this short of what it meets
_THICKEST_SLAB = 250.0
_ENTERED = ("girder", "beam", "wall", "footing")  # the supports, other than columns, that bars can be anchored in


class SpanOf(NamedTuple):
    """Whose a span is."""

    segment: Segment
    row: BeamRow
    joints: list[Joint]  # at its ends


class _Met(NamedTuple):
    """What a beam runs into, by distance along the beam."""

    enters: float
    leaves: float
    owner: Joint | Member | None


@dataclass(eq=False)
class _Length:
    """Of a beam, between two supports or free ends."""

    segment: Segment
    row: BeamRow
    start: float
    end: float
    supports: list[_Met | None]
    box: tuple[float, float, float, float]


def is_boxlike(section: Section) -> bool:
    """A rectangle, chamfered or not."""
    return section.shape == "rectangle" or section.area >= 0.97 * section.size[0] * section.size[1]


def _bounds(frame: CoordinateSystem, size: Sequence[float], start: float, end: float) -> Floats:
    return world_bounds(frame, (-size[0] / 2, -size[1] / 2, start), (size[0] / 2, size[1] / 2, end))


def find_lifts(structure: AssembledStructure, wanted: Collection[Segment]) -> dict[Segment, Lift]:
    """From the bottom up."""
    columns = [segment for segment in structure.segments if segment.role == "column"]
    index = BoxIndex([_bounds(column.frame, column.outer_section.size, 0.0, 1.0) for column in columns])
    joints: dict[Segment | None, list[Joint]] = defaultdict(list)
    for one in structure.joints:
        joints[one.below].append(one)
    heads = {one.below: one for one in structure.joints if _height(one.below.frame, one.frame) > one.below.clear / 2}
    above = {column: found for column in columns if (found := _above(column, columns, index))}
    below = {upper: lower for lower, upper in above.items()}
    lifts: dict[Segment, Lift] = {}
    for segment in sorted(wanted, key=lambda one: one.frame.origin[2])[::-1]:
        joint, lower, upper, frame = heads.get(segment), below.get(segment), above.get(segment), segment.frame
        foot, section = _height(frame, segment.member.frame), segment.outer_section
        joint_top = _height(frame, joint.frame) + joint.depth if joint else segment.clear
        ends = [*joints[segment], *([heads[lower]] if lower in heads else [])]
        strips = [strip for one in ends for strip in _flange_strips(one, frame)]
        lowest = min((_height(frame, one.frame) for one in joints[segment]), default=0.0)
        in_concrete = [
            _height(frame, one.frame)
            for one in joints[segment]
            if any(end.beam.concrete_section for _, end in one.ends)
        ]
        steel, steel_flanges = _outlines(segment.steel_section) if segment.steel_section else (None, None)
        lifts[segment] = Lift(
            frame,
            section.size,
            section.shape == "circle",
            segment.clear,
            start=_height(frame, lower.frame.raised(lower.clear)) if lower else min(foot, 0.0, *in_concrete),
            joint_top=joint_top,
            top=_height(frame, upper.frame) if upper else max(round(foot + segment.member.length, 2), joint_top),
            is_top=upper is None,
            above=lifts.get(upper) if upper else None,
            has_ledge=upper is not None and _has_ledge(segment, upper),
            on_joint=lower is None and lowest < -1 and min([foot, *in_concrete]) < -1,
            beyond=segment.beyond,
            steel=steel,
            steel_flanges=steel_flanges,
            flanges=_union(strips) if strips else None,
            flange_levels=tuple(level for one in joints[segment] for level in _flange_levels(one, frame)),
            aggregate=segment.options.aggregate,
        )
    return dict(reversed(lifts.items()))


@reused
def _outlines(steel: Section) -> tuple[Any, Any]:
    """All of the steel with any bore filled, and all of it but its webs, which may be drilled."""
    halves = ((wall.centre, (wall.length / 2, wall.thickness / 2), wall.along) for wall in steel.walls_of("flange"))
    sized = ((np.array(centre), np.array(half if along == "x" else half[::-1])) for centre, half, along in halves)
    boxes, hull = [shapely.box(*(centre - half), *(centre + half)) for centre, half in sized], steel.outline.convex_hull
    return hull if steel.is_hollow else steel.outline, shapely.union_all(boxes) if boxes else hull


def _has_ledge(lower: Segment, upper: Segment) -> bool:
    (x, y), size = lower.outer_section.size, upper.outer_section.size
    if upper.outer_section.shape == "circle" != lower.outer_section.shape:
        return True
    faces = (upper.frame.locate(lower.frame.place((i * x / 2, j * y / 2, 0.0))) for i, j in ((1, 1), (-1, -1)))
    return any(abs(point[n]) > size[n] / 2 + 1 for point in faces for n in (0, 1))


def _height(frame: CoordinateSystem, other: CoordinateSystem) -> float:
    return round(frame.locate(other.origin.tolist())[2], 2) + 0.0


def _above(column: Segment, columns: Sequence[Segment], index: BoxIndex) -> Segment | None:
    if column.head == "free":
        return None
    box = _bounds(column.frame, column.outer_section.size, column.clear - 1, column.clear + _DEEPEST_BREAK)
    near = [columns[number] for number in index.touching(box).tolist()]
    near = [other for other in near if other is not column and other.foot != "base"]
    places = {other: column.frame.locate(other.frame.origin.tolist()) for other in near}
    return min(near, key=lambda other: (round(places[other][2], -2), math.hypot(*places[other][:2])), default=None)


def _flange_strips(joint: Joint, frame: CoordinateSystem) -> Iterator[Floats]:
    for direction, end in joint.ends:
        if end.steel_section and end.steel_reach > 0:
            n = axis(direction)
            face, half = end.sense * joint.below.outer_section.size[n] / 2, end.steel_section.size[0] / 2
            corners = np.zeros((4, 3))
            corners[:, n] = face + end.sense * np.array([200.0, 200.0, -end.steel_reach, -end.steel_reach])
            across = np.array([-half, half, half, -half]) / math.cos(end.skew)
            corners[:, 1 - n] = end.offset + (corners[:, n] - face) * math.tan(end.skew) + across
            yield frame.to_local(joint.frame.to_world(corners))[:, :2].round(1) + 0.0


@reused
def _union(strips: Sequence[Floats]) -> Any:
    return shapely.union_all(shapely.polygons(np.array(strips)))


def _flange_levels(joint: Joint, frame: CoordinateSystem) -> list[Stretch]:
    levels, bottom = set(), _height(frame, joint.frame)
    for _, end in joint.ends:
        if end.steel_section:
            thickness = end.steel_section.thickness
            levels |= {(end.steel_bottom, end.steel_bottom + thickness), (end.steel_top - thickness, end.steel_top)}
    return sorted((round(bottom + low, 2), round(bottom + high, 2)) for low, high in levels)


def find_spans(
    structure: AssembledStructure, rows: Mapping[Segment, BeamRow], lifts: Mapping[Segment, Lift]
) -> dict[Span, SpanOf]:
    joints: dict[Member, dict[Joint, int]] = defaultdict(dict)
    for joint in structure.joints:
        for direction, end in joint.ends:
            joints[end.beam.member][joint] = axis(direction)
    hosts = [member for member in structure.members if member.kind in CAGED]
    index = BoxIndex([_bounds(host.frame, host.size, 0.0, host.length) for host in hosts])
    slabs = BoxIndex([part.solid.bounds for part in structure.parts if part.role == "slab"])
    spans: list[_Length] = []
    girders = {}
    for beam, row in rows.items():
        supports = [_at_joint(beam, joint, n) for joint, n in joints[beam.member].items()]
        ends = [
            end for end in (0.0, beam.clear) if not any(s.enters - _GAP <= end <= s.leaves + _GAP for s in supports)
        ]
        near = index.touching(_bounds(beam.frame, (1.0, 1.0), -_GAP, beam.clear + _GAP)).tolist() if ends else []
        met = [found for number in near if (found := _in_member(beam, hosts[number]))]
        # The rules judge it between its bays' supports, such as walls and girders.
        carrying = [one for bay in beam.bays for one in bay.supports if one and one.kind in _ENTERED]
        for found in (
            *(one for one in met if isinstance(one.owner, Member) and one.owner.role == "column"),
            *(_Met(one.start, one.end, None) for one in carrying if one.end > -_GAP and one.start < beam.clear + _GAP),
        ):
            if all(found.leaves <= other.enters or found.enters >= other.leaves for other in supports):
                supports.append(found)
        girders[beam] = [found for found in met if isinstance(found.owner, Member) and found.owner.role == "beam"]
        spans += _between(beam, row, sorted(supports, key=lambda one: one.enters), _web(beam, row, slabs))
    spans = _merged(spans)
    for span in spans:
        for side, z in enumerate((span.start, span.end)):
            crossing = (one for one in girders[span.segment] if one.enters - _GAP <= z <= one.leaves + _GAP)
            if span.supports[side] is None and (girder := next(crossing, None)):
                span.supports[side] = girder
                span.start, span.end = (span.start, girder.enters) if side else (girder.leaves, span.end)
    return dict(_hosted(span, lifts) for span in spans if span.end - span.start > 2 * _GAP)


def _hosted(own: _Length, lifts: Mapping[Segment, Lift]) -> tuple[Span, SpanOf]:
    segment, (first, last) = own.segment, (met and _support(own.segment, met, lifts) for met in own.supports)
    steel = segment.steel_section.outline if segment.steel_section else None
    span = Span(segment.frame, own.start, own.end, (first, last), own.box, steel, segment.options.aggregate)
    return span, SpanOf(segment, own.row, [met.owner for met in own.supports if met and isinstance(met.owner, Joint)])


def _support(beam: Segment, met: _Met, lifts: Mapping[Segment, Lift]) -> Support:
    joint = met.owner
    if not isinstance(joint, Joint):
        is_crossing = any(bay.start < met.enters and met.leaves < bay.end for bay in beam.bays)
        # The stirrups of the pieces on either side meet where their concrete does, or else half-way.
        own = min(met.leaves, beam.clear) - max(met.enters, 0.0)
        enter = own if _GAP < own < met.leaves - met.enters - _GAP else (met.leaves - met.enters) / 2
        return Support(met.enters, met.leaves, stirrups_enter=round(enter, 2) if is_crossing else 0.0)
    section, steel = joint.below.outer_section, joint.column_steel or joint.below.steel_section
    centre, x, y = (
        (round(point[0], digits) + 0.0, round(point[2], digits) + 0.0)
        for point, digits in (
            (beam.frame.locate(joint.frame.rows[0]), 2),
            *((beam.frame.turn(row), 8) for row in joint.frame.rows[1:3]),
        )
    )
    shapes = (steel.outline, _outlines(steel)[1]) if steel else ()
    footprint = Footprint(section.size, section.shape == "circle", centre, (x, y), *shapes)
    return Support(met.enters, met.leaves, footprint, lifts.get(joint.below))


def _axis_in(beam: Segment, frame: CoordinateSystem) -> tuple[Sequence[float], Sequence[float]]:
    return frame.locate(beam.frame.origin.tolist()), (frame.axes @ beam.frame.axes[2]).tolist()


def _at_joint(beam: Segment, joint: Joint, n: int) -> _Met:
    start, along = _axis_in(beam, joint.frame)
    half = joint.below.outer_section.size[n] / 2
    enters, leaves = sorted(round((side * half - start[n]) / along[n], 2) + 0.0 for side in (-1, 1))
    return _Met(enters, leaves, joint)


def _in_member(beam: Segment, host: Member) -> _Met | None:
    """Where the beam's axis passes through a member that crosses it."""
    start, along = _axis_in(beam, host.frame)
    if abs(along[2]) > 0.9:
        return None
    enters, leaves = -math.inf, math.inf
    x, y = host.size[0] / 2, host.size[1] / 2
    for at, step, low, high in zip(start, along, (-x, -y, 0.0), (x, y, host.length)):
        if abs(step) > 1e-6:
            first, second = sorted(((low - at) / step, (high - at) / step))
            enters, leaves = max(enters, first), min(leaves, second)
        elif not low <= at <= high:
            return None
    return _Met(round(enters, 2) + 0.0, round(leaves, 2) + 0.0, host) if leaves - enters > 100 else None


def _web(beam: Segment, row: BeamRow, slabs: BoxIndex) -> tuple[float, float, float, float]:
    """The rectangle that the stirrups go round. Where the model stops a beam under its slab, they rise into that."""
    section = beam.outer_section
    left, bottom, right, top = section.bounds
    if not is_boxlike(section):
        for y in np.linspace(bottom + 30, top - 30, 9).tolist():
            low, high = max(shadows(section.outline, 0, (y - 1, y + 1), 0.0), key=lambda s: s[1] - s[0], default=(0, 0))
            left, right = max(left, low), min(right, high)
    rise = row.size[1] - (top - bottom) if row.size else 0.0
    if 30 < rise <= _THICKEST_SLAB:
        points = beam.frame.to_world([(0.0, top + y, beam.clear / 2) for y in (20.0, rise - 10)])
        if all(len(slabs.touching(np.array([point, point]))) for point in points):
            top += rise
    return left, bottom, right, top


def _between(beam: Segment, row: BeamRow, supports: Sequence[_Met], box: Any) -> Iterator[_Length]:
    for before, after in zip([None, *supports], [*supports, None]):
        start, end = before.leaves if before else 0.0, after.enters if after else beam.clear
        if min(end, beam.clear) - max(start, 0.0) >= min(_SHORTEST_SPAN, 0.9 * beam.clear):
            yield _Length(beam, row, start, end, [before, after], box)


def _merged(spans: list[_Length]) -> list[_Length]:
    """Pieces of one beam, end to end with nothing between them, are one span."""
    free = [(span, side) for span in spans for side in (0, 1) if span.supports[side] is None]
    if not free:
        return spans
    points = np.array([span.segment.frame.to_world((0, 0, span.end if side else span.start)) for span, side in free])
    taken_by: dict[_Length, _Length] = {}
    for first, second in close_pairs(points, _GAP):
        one, other = (_last(taken_by, free[number][0]) for number in (first, second))
        frame = one.segment.frame
        cosine = float(frame.axes[2] @ other.segment.frame.axes[2])
        same_row = other.row in (one.row, one.row.turned())
        if one is other or abs(cosine) < 0.99999 or not same_row or not np.allclose(one.box, other.box, atol=1):
            continue
        shift, sense = _height(frame, other.segment.frame), 1 if cosine > 0 else -1
        moved = [
            (shift + sense * end, support and _shifted(support, shift, sense))
            for end, support in zip((other.start, other.end), other.supports)
        ]
        ends = sorted([*zip((one.start, one.end), one.supports), *moved], key=lambda end: end[0])
        (one.start, one.supports[0]), (one.end, one.supports[1]) = ends[0], ends[-1]
        taken_by[other] = one
    return [span for span in spans if span not in taken_by]


def _last(taken_by: Mapping[_Length, _Length], span: _Length) -> _Length:
    while span in taken_by:
        span = taken_by[span]
    return span


def _shifted(support: _Met, shift: float, sense: int) -> _Met:
    enters, leaves = sorted((shift + sense * support.enters, shift + sense * support.leaves))
    return _Met(enters, leaves, support.owner)
