"""The beams on each face of a joint."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.joints.beam_steel import Column, with_steel
from panelzone.assembly.joints.other_steel import ungraded_steel
from panelzone.assembly.members.fittings import Fittings
from panelzone.assembly.members.framing import Crossing, Framing, InPlan, crossing
from panelzone.assembly.members.stacks import Stack
from panelzone.assembly.solids.grading import steel_grades
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import overlap
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.given.settings import MemberOptions
from panelzone.model.joints import BeamEnd
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Doubt
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import Section
from panelzone.model.parts.stretches import grade_of
from panelzone.model.unknown import Unknown
from panelzone.reuse import CacheKeyed, like_length

WEB_GAP = 45.0  # a beam interrupted only by a crossing web still runs on
_OFF_FACE = 60.0


@dataclass(frozen=True, eq=False)
class SteelRun(CacheKeyed, InPlan):
    """A piece of beam steel, as `Crossing` gives it but rounded, so that like joints have like runs."""

    PLACE = ("beam",)

    beam: Prism
    section: Section
    start: float
    end: float
    offset: float
    drift: float
    z: float
    slope: float
    web_steel: Steel | Unknown

    @classmethod
    def of(cls, context: AssemblyContext, found: Crossing, options: MemberOptions) -> SteelRun:
        beam = found.beam
        steel, parts = steel_grades(context.geometry, [beam], beam.frame, beam.measured_at, options, context.settings)
        webs = [wall for wall in beam.section.walls if wall.along == "y"]
        steel = grade_of(webs[0], steel, parts) if webs and not isinstance(steel, Unknown) else steel
        start, end, offset, z = (like_length(value) for value in (found.start, found.end, found.offset, found.z))
        return cls(beam, beam.section, start, end, offset, round(found.drift, 6), z, round(found.slope, 6), steel)


class Face(NamedTuple):
    """A beam end, with the run of its steel."""

    axis: int
    end: BeamEnd
    steel: SteelRun | None
    in_line: tuple[SteelRun, ...]  # every steel piece on the same line, its own included
    doubts: tuple[Doubt, ...] = ()


class _Cut(NamedTuple):
    found: Crossing
    section: Section
    offset: float
    bottom: float
    top: float


def beam_faces(
    context: AssemblyContext,
    framing: Framing,
    fittings: Fittings,
    stack: Stack,
    beams: Sequence[Prism],
    segments: Mapping[Prism, Segment],
    column: Column,
) -> list[Face]:
    if not beams:
        return []
    frame, size, _ = column
    crossings = [crossing(beam, frame) for beam in beams]
    faces = []
    for axis in (0, 1):
        along = [found for found in crossings if found.axis == axis]
        half = size[axis] / 2
        for sense in (-1, 1):
            ends = [found for found in along if framing.is_end(stack, found, sense, frame, size)]
            if not ends:
                continue
            cuts = _distinct([_cut_at_face(context, found, frame, sense, half) for found in ends], sense, half)
            concrete = [cut for cut in cuts if cut.found.beam.substance == "concrete"]
            steel = [cut for cut in cuts if cut.found.beam.substance == "steel"]
            pairs = [(cut, next((inner for inner in steel if _share_section(cut, inner)), None)) for cut in concrete]
            pairs += [(cut, cut) for cut in steel if not any(inner is cut for _, inner in pairs)]
            for outer, inner in sorted(pairs, key=lambda pair: pair[0].offset):
                segment = segments.get(outer.found.beam)
                if segment is None:
                    continue
                length, supported = framing.clear_span(stack, outer.found, sense, frame, size)
                outer = inner if inner and segment.kind == "steel" else outer
                end = BeamEnd(
                    beam=segment,
                    sense=sense,
                    skew=round(math.atan(outer.found.drift), 5) + 0.0,
                    offset=outer.offset,
                    width=outer.section.size[0],
                    bottom=outer.bottom,
                    top=outer.top,
                    clear_span=like_length(length),
                    cantilever=not supported,
                )
                faces.append(
                    _with_steel(context, fittings, column, end, inner, along) if inner else Face(axis, end, None, ())
                )
    return faces


def _cut_at_face(context: AssemblyContext, found: Crossing, frame: CoordinateSystem, sense: int, half: float) -> _Cut:
    beam, section = found.beam, found.beam.section
    if not beam.uniform:
        # A haunch or a widened flange is there at the face, and not at mid-span.
        point = [0.0, 0.0, found.z]
        point[found.axis] = sense * (half + _OFF_FACE + abs(found.drift) * section.size[0])
        point[1 - found.axis] = found.offset_at(point[found.axis])
        station = beam.frame.locate(frame.place(point))[2]
        there = context.geometry.section(beam.substance, context.geometry.outline(beam.pieces, beam.frame, station))
        if there and there.shape == section.shape and there.area > section.area + 1:
            section = there
    middle = sum(found.heights_at(sense * half)) / 2 + section.centre[1]
    bottom, top = (like_length(middle + side * section.size[1] / 2) for side in (-1, 1))
    return _Cut(found, section, like_length(found.offset_at(sense * half)), bottom, top)


def _distinct(cuts: list[_Cut], sense: int, half: float) -> list[_Cut]:
    """Where two pieces of one line are both outside a face, the one that is there at the face is the beam."""

    def precedence(cut: _Cut) -> tuple[bool, float]:
        found = cut.found
        return not found.start <= sense * (half + _OFF_FACE) <= found.end, -found.inside(half)

    kept: list[_Cut] = []
    for cut in sorted(cuts, key=precedence) if len(cuts) > 1 else cuts:
        if not any(cut.found.beam.substance == k.found.beam.substance and _share_section(cut, k) for k in kept):
            kept.append(cut)
    return kept


def _share_section(one: _Cut, other: _Cut) -> bool:
    depth = min(one.top - one.bottom, other.top - other.bottom)
    beside = abs(one.offset - other.offset) >= max(one.section.size[0], other.section.size[0]) / 2
    return not beside and overlap((one.bottom, one.top), (other.bottom, other.top)) > depth / 2


def _with_steel(
    context: AssemblyContext, fittings: Fittings, column: Column, end: BeamEnd, cut: _Cut, along: Sequence[Crossing]
) -> Face:
    own = cut.found
    half = column.size[own.axis] / 2
    in_line = tuple(
        found
        for found in along
        if found.beam.substance == "steel"
        and abs(found.offset - own.offset) <= 30
        and abs(found.drift - own.drift) <= 0.05
        and abs(found.z - own.z) <= 0.3 * cut.section.size[1]
    )
    # Depths past the face, going inwards.
    stretches = sorted(sorted((half - end.sense * found.start, half - end.sense * found.end)) for found in in_line)
    reach = half - end.sense * (own.start if end.sense > 0 else own.end)
    for start, stop in stretches:
        reach = max(reach, stop) if start <= reach + WEB_GAP else reach
    end, ungraded = with_steel(context, fittings, column, own, end)
    end = replace(end, steel_reach=like_length(min(reach, 2 * half + 1000)))
    if end.beam.kind == "rc":
        # An RC beam with a steel stub is an SRC beam where it meets the column.
        assert end.steel is not None
        stub = replace(end.beam.stretch, kind="src", steel_section=end.steel_section, steel=end.steel)
        end = replace(end, beam=end.beam.made_of(stub))
    doubts = tuple(ungraded_steel(*pair, column) for pair in ungraded if not end.beam.options.pinned)
    runs = tuple(SteelRun.of(context, found, end.beam.options) for found in in_line)
    return Face(own.axis, end, runs[in_line.index(own)], runs, doubts)
