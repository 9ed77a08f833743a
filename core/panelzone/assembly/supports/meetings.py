"""What a beam meets along its line, whether or not that carries it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from panelzone.assembly.members.framing import Framing, faces_along, to_a_tenth
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.supports.masses import THICKEST_WALL, Mass, Masses
from panelzone.geometry.boxes import BoxIndex, bounds_of, overlap, world_bounds
from panelzone.model.parts.stretches import Span, Support

GAP = 60.0  # a beam may stop this short of what it meets, or lie this far above it
SHORTEST = 100.0
_INSET = 25.0  # what reaches no further into a beam's depth only lies on it or under it
_ALONGSIDE = math.cos(math.radians(25))


class Meeting(NamedTuple):
    support: Support
    line: Prism | None = None  # of the beam that it meets
    is_bed: bool = False  # it lies along a wall, a footing or a raft

    @property
    def span(self) -> Span:
        return self.support.start, self.support.end


class Meetings:
    def __init__(self, framing: Framing, beams: Sequence[Body], masses: Masses) -> None:
        self._framing, self._masses = framing, masses
        self._beams = [body.prism for body in beams]
        self.has_beams = bool(beams)
        self._index = BoxIndex([one.bounds for one in self._beams])

    def beams_near(self, beam: Prism, low: Sequence[float], high: Sequence[float]) -> list[Prism]:
        """The other beams whose boxes touch this box in its frame."""
        near = self._index.touching(world_bounds(beam.frame, low, high), 1.0).tolist()
        return [self._beams[number] for number in near if self._beams[number] is not beam]

    def of(self, beam: Prism) -> tuple[list[Meeting], Span]:
        """Its columns and what it meets beyond the outer ones, and how far its line runs."""
        columns, line = self._framing.supports(beam)
        found = [Meeting(self._column(beam, faces, column)) for faces, column in columns]
        outside = [(line[0], found[0].span[0]), (found[-1].span[1], line[1])] if found else [line]
        for span in outside:
            if span[1] - span[0] > SHORTEST:
                found += [*self._within_depth(beam, span, line, bool(columns)), *self._beneath(beam, span, line)]
        found += [Meeting(Support("bearing", *faces_along(beam, one))) for one in self._framing.bearings(beam)]
        return found, line

    def _within_depth(self, beam: Prism, span: Span, line: Span, has_columns: bool) -> Iterator[Meeting]:
        y = beam.section.size[1] / 2 - _INSET
        box = (0.0, -y, span[0] - GAP), (0.0, y, span[1] + GAP)
        # An edge beam may hang from the tips of cantilevers that stop at its side.
        x = 0.0 if has_columns else beam.section.size[0] / 2 + GAP
        for other in self.beams_near(beam, (-x, *box[0][1:]), (x, *box[1][1:])):
            if faces := _through(beam, other, line):
                is_girder, concrete = self._framing.is_girder(other), self._masses.concrete_in(other)
                support = Support("girder" if is_girder else "beam", *faces, concrete=concrete)
                yield Meeting(support, self._framing.line_of(other)[0])
        for mass in self._masses.touching(world_bounds(beam.frame, *box), 1.0):
            if mass.kind in ("wall", "footing") and (faces := _under_axis(beam, mass)):
                kind, concrete = mass.kind, self._masses.concrete(mass)
                is_bed = overlap(faces, line) > min(THICKEST_WALL, (line[1] - line[0]) / 2)
                is_bed &= kind == "wall" or overlap(faces, line) > (line[1] - line[0]) / 2
                yield Meeting(Support("wall" if kind == "wall" else "footing", *faces, concrete=concrete), None, is_bed)

    def _beneath(self, beam: Prism, span: Span, line: Span) -> Iterator[Meeting]:
        y = -beam.section.size[1] / 2
        box = (0.0, y - GAP, span[0]), (0.0, y - 2.0, span[1])
        for other in self.beams_near(beam, *box):
            if (faces := _through(beam, other, line)) and _lies_on(beam, other, sum(faces) / 2):
                yield Meeting(Support("bearing", *faces), self._framing.line_of(other)[0])
        for mass in self._masses.touching(world_bounds(beam.frame, *box)):
            is_lower = mass.bounds[1, 2] <= beam.bounds[0, 2] + GAP
            if is_lower and (faces := _under_axis(beam, mass)) and overlap(faces, line) > 0:
                yield Meeting(Support("bearing", *faces), None, overlap(faces, line) > THICKEST_WALL)

    def _column(self, beam: Prism, faces: Span, column: Body) -> Support:
        _, across, _, along = beam.frame.rows
        height = beam.middle[2]
        steel = [one for one in column.steel if one.bounds[0, 2] <= height <= one.bounds[1, 2]] or column.steel
        core = None
        if steel:
            (left, right), (start, end) = (_extent(beam, steel, axis) for axis in (across, along))
            core = left, right, start, end
        sides = _extent(beam, [column.prism, *steel], across)
        return Support("column", *faces, sides, core, self._masses.concrete_in(column.prism))


def _extent(beam: Prism, uprights: Sequence[Prism], axis: Sequence[float]) -> Span:
    """Of their sections, along one of the beam's level axes."""
    (x, y, _), (u, v, _), low, high = beam.frame.rows[0], axis, math.inf, -math.inf
    for prism in uprights:
        origin, (a, b, _), (width, depth) = prism.frame.rows[0], prism.frame.turn(axis), prism.section.size
        centre, half = (origin[0] - x) * u + (origin[1] - y) * v, (abs(a) * width + abs(b) * depth) / 2
        low, high = min(low, centre - half), max(high, centre + half)
    return to_a_tenth(low), to_a_tenth(high)


def _through(beam: Prism, other: Prism, line: Span) -> Span | None:
    """Where the beam's axis passes, in plan, through one that crosses it."""
    x, _, z = other.frame.locate(beam.ends[0])
    step, _, drift = other.frame.turn(beam.frame.rows[3])
    if abs(drift) > _ALONGSIDE or abs(step) < 0.1:
        return None
    start, end = sorted((side * other.section.size[0] / 2 - x) / step for side in (-1, 1))
    reach = beam.section.size[0] / 2 + GAP
    # A square end meets a skew girder with its corner first.
    corner = beam.section.size[0] / 2 * abs(drift / step)
    if not -reach <= z + drift * (start + end) / 2 <= other.length + reach:
        return None
    return (to_a_tenth(start), to_a_tenth(end)) if overlap((start, end), line) >= -GAP - corner else None


def _lies_on(beam: Prism, other: Prism, z: float) -> bool:
    _, y, _ = other.frame.locate(beam.frame.place((0.0, -beam.section.size[1] / 2, z)))
    return -_INSET <= y - other.section.size[1] / 2 <= GAP


def _under_axis(beam: Prism, mass: Mass) -> Span | None:
    (left, _, start), (right, _, end) = bounds_of(beam.frame.to_local(mass.item.solid.vertices)).round(1).tolist()
    return (start + 0.0, end + 0.0) if left <= 0 <= right else None
