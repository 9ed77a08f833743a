"""Where beams meet columns."""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from panelzone.assembly.bars.nearby import BarFinder
from panelzone.assembly.members.end_sections import Root, haunch_depths
from panelzone.assembly.members.fittings import Fittings
from panelzone.assembly.members.sites import Contact, Site, gather_sites, level_with
from panelzone.assembly.members.stacks import Stack, beam_lines, heights
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, connected_groups, covered_length, overlap
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.parts.sections import FILLER_GAP
from panelzone.model.parts.stretches import Span
from panelzone.model.text import text
from panelzone.reuse import like_length

_CONCRETE_GAP = 50.0  # a beam may stop this short of a concrete face
_STEEL_GAP = 300.0  # and this short of bare steel, since models leave out cleats and outer diaphragms
_EMBEDDED = 25.0
_SLAB_REACH = 400.0
_DEEPEST_STEP = 700.0
_BEARING = 50.0  # a beam this near a column's end lies on it

_AT_THE_FACE = text("Steel beams that stop at the face of an RC column, and so make no joint that the code covers")
_ON_TOP = text("Beams that only rest on top of a column, being of steel, on steel or pinned, and so make no joint")
_OTHERWISE = text(
    "Beams that touch a column but make no joint, since they pass beside it, only carry it or are shorter than deep"
)
_ON_A_GIRDER = text("Beams that lap a column's corner but frame into the girder beside it, and so make no joint")


class InPlan:
    """A length of beam in a column's plan, as a function of the coordinate that it mostly runs along."""

    start: float
    end: float
    offset: float  # across, at the column's centre
    drift: float  # the tangent of its skew

    def offset_at(self, t: float) -> float:
        return self.offset + self.drift * t

    def inside(self, half: float) -> float:
        return overlap((self.start, self.end), (-half, half))


@dataclass(frozen=True)
class Crossing(InPlan):
    """A beam's axis in a column's coordinates."""

    beam: Prism
    axis: int
    start: float
    end: float
    offset: float
    drift: float
    z: float
    slope: float

    def heights_at(self, t: float) -> tuple[float, float]:
        half = self.beam.section.size[1] / 2 * math.hypot(1, self.slope)
        return self.z + self.slope * t - half, self.z + self.slope * t + half

    def outside(self, sense: int, half: float) -> float:
        """How far it runs beyond that face."""
        return (self.end if sense > 0 else -self.start) - half

    def meets_face(self, sense: int, size: tuple[float, float]) -> bool:
        """A beam that ends at the column needs only to overlap it. One that runs past must do so by a quarter."""
        half, face = size[self.axis] / 2, size[1 - self.axis]
        width = self.beam.section.size[0] * math.hypot(1, self.drift)
        inner = min(max(self.start if sense > 0 else -self.end, 0.0), half)
        first, last = self.offset_at(sense * half), self.offset_at(sense * inner)
        middle = min(first, last, key=abs) if first * last > 0 else 0.0
        shared = overlap((middle - width / 2, middle + width / 2), (-face / 2, face / 2))
        return shared >= (0.25 * min(width, face) if self.outside(-sense, half) > _CONCRETE_GAP else _EMBEDDED)


def crossing(beam: Prism, frame: CoordinateSystem) -> Crossing:
    first, second = frame.locate(beam.ends[0]), frame.locate(beam.ends[1])
    axis = 0 if abs(second[0] - first[0]) >= abs(second[1] - first[1]) - 1e-3 else 1
    first, second = (second, first) if second[axis] < first[axis] else (first, second)
    run = max(second[axis] - first[axis], 1e-6)
    drift, slope = (second[1 - axis] - first[1 - axis]) / run, (second[2] - first[2]) / run
    start = first[axis]
    return Crossing(
        beam, axis, start, second[axis], first[1 - axis] - drift * start, drift, first[2] - slope * start, slope
    )


def root_of(
    found: Crossing, frame: CoordinateSystem, sense: int, steel: float, outer: float, half_width: float = math.inf
) -> Root:
    """Where a beam passes the faces of a column's steel and of its concrete, which are this far from its centre."""
    places = []
    for t in (sense * steel, sense * outer):
        point = [0.0, 0.0, found.z + found.slope * t]
        point[found.axis], point[1 - found.axis] = t, found.offset_at(t)
        places.append(like_length(found.beam.frame.locate(frame.place(point))[2]))
    outwards = 1 if sense * frame.turn(found.beam.frame.rows[3])[found.axis] > 0 else -1
    return Root(places[0], places[1], outwards, half_width)


class Framing:
    """Which beams meet which stacks, and how far each beam runs."""

    def __init__(
        self,
        stacks: Sequence[Stack],
        beams: Sequence[Prism],
        finder: BarFinder,
        pinned: Container[Prism],
        fittings: Fittings,
    ) -> None:
        self._finder, self._pinned, self._fittings = finder, pinned, fittings
        self._bearings: dict[Prism, list[Body]] = defaultdict(list)
        self._set_aside: dict[str, list[Prism]] = defaultdict(list)
        self._unmet: list[Prism] = []
        self._lines = beam_lines(beams)
        self._supports: dict[Prism, list[tuple[Stack, Body]]] = defaultdict(list)
        self._along: dict[Prism, list[tuple[Stack, Body, Span]]] = {}
        self._contacts: dict[Stack, list[tuple[Body, Crossing]]] = {stack: [] for stack in stacks}
        self._passing: dict[Stack, list[Contact]] = defaultdict(list)
        self._touching: dict[Stack, list[Prism]] = defaultdict(list)
        self._seated: set[tuple[Stack, Prism]] = set()
        index = BoxIndex([beam.bounds for beam in beams])
        reach = np.array([[-_STEEL_GAP, -_STEEL_GAP, -_BEARING], [_STEEL_GAP, _STEEL_GAP, _DEEPEST_STEP]])
        for stack in stacks:
            for column in stack.columns:
                near = [
                    crossing(beams[n], column.prism.frame) for n in index.touching(column.prism.bounds + reach).tolist()
                ]
                self._touching[stack] += [found.beam for found in near if _brushes(column, found)]
                meeting = [found for found in near if _touches(column, found)]
                bridged = dict.fromkeys(self._bridged(column, beams, index))
                meeting += [found for found in bridged if found not in meeting]
                for found in self._framing_into(stack, column, meeting):
                    self._contacts[stack].append((column, found))
                    self._supports[self._lines[found.beam][0]].append((stack, column))

    def line_of(self, beam: Prism) -> tuple[Prism, ...]:
        """It and the pieces that carry on from it."""
        return self._lines[beam]

    def beams_at(self, stack: Stack) -> list[Prism]:
        return [found.beam for _, found in self._contacts[stack]]

    def frames(self) -> list[list[Stack]]:
        """The stacks, grouped by the beams between them."""
        numbers = {stack: number for number, stack in enumerate(self._contacts)}
        links = [(numbers[held[0][0]], numbers[stack]) for held in self._supports.values() for stack, _ in held[1:]]
        stacks = list(numbers)
        return [[stacks[number] for number in group] for group in connected_groups(len(stacks), links)]

    def release(self, stack: Stack, beams: Sequence[Prism]) -> None:
        """These beams carry the stack, so they make no joint with it, and run on beneath it."""
        carrying = {piece for beam in beams for piece in self._lines[beam]}
        self._contacts[stack] = [one for one in self._contacts[stack] if one[1].beam not in carrying]
        self._touching[stack] = [beam for beam in self._touching[stack] if beam not in carrying]
        for beam in beams:
            first = self._lines[beam][0]
            self._supports[first] = [one for one in self._supports[first] if one[0] is not stack]
        for one, other in combinations(beams, 2):
            if other not in self._lines[one] and one.substance == other.substance and _in_line(one, other):
                self._supports[self._lines[one][0]] += self._supports.pop(self._lines[other][0], [])
                line = (*self._lines[one], *self._lines[other])
                self._lines.update(dict.fromkeys(line, line))
        self._along.clear()

    def bearings(self, beam: Prism) -> list[Body]:
        """The columns that its line only lies on or stops against."""
        return [column for piece in self._lines[beam] for column in self._bearings.get(piece, ())]

    def stops_at_a_face(self, beam: Prism) -> bool:
        return beam in self._bearings and beam in self._set_aside.get(_AT_THE_FACE, ())

    def sites(self, stack: Stack) -> list[Site]:
        ends, within = [], []
        for column, found in self._contacts[stack]:
            frame, size = column.prism.frame, column.outer_size
            for sense in (-1, 1):
                if self.is_end(stack, found, sense, frame, size):
                    bottom, top = _world_heights(column, found, sense * size[found.axis] / 2)
                    down, up = _haunch(self._fittings, column, found, sense)
                    bottom, top = bottom - down, top + up
                    is_supported = self.clear_span(stack, found, sense, frame, size)[1]
                    ends.append(Contact(found.beam, bottom, top, found.beam in self._pinned, is_supported))
            within.append(Contact(found.beam, *_world_heights(column, found, 0.0)))
        sites = gather_sites(ends, min(min(column.outer_size) for column in stack.columns))
        for site in sites:
            site.beams, site.passing = level_with(site, within), level_with(site, self._passing[stack])
            site.is_seat = all((stack, end.beam) in self._seated for end in site.ends)
        met = {self._lines[beam][0] for site in sites for beam in (*site.beams, *site.passing)}
        self._unmet += [beam for beam in self._touching[stack] if self._lines[beam][0] not in met]
        return sites

    def without_joints(self) -> dict[str, list[Prism]]:
        """The beams that touch a column and make no joint with it, by the reason. Ask after `sites`."""
        named = {beam for beams in self._set_aside.values() for beam in beams}
        return {**self._set_aside, _OTHERWISE: [beam for beam in self._unmet if beam not in named]}

    def is_end(
        self, stack: Stack, found: Crossing, sense: int, frame: CoordinateSystem, size: tuple[float, float]
    ) -> bool:
        """Whether a beam frames in by this face. A stub shorter than its depth does not."""
        own = found.outside(sense, size[found.axis] / 2)
        if own <= 1.0 or not found.meets_face(sense, size):
            return False
        if own >= found.beam.section.size[1]:
            return True
        length, supported = self.clear_span(stack, found, sense, frame, size)
        return supported or length >= found.beam.section.size[1]

    def clear_span(
        self, stack: Stack, found: Crossing, sense: int, frame: CoordinateSystem, size: tuple[float, float]
    ) -> tuple[float, bool]:
        """From this face to the next column's, or to the end of the beam; and whether there is such a column."""
        face = [0.0, 0.0, found.z]
        face[found.axis] = sense * size[found.axis] / 2
        face[1 - found.axis] = found.offset_at(face[found.axis])
        # Distances are taken along the beam, outwards from this face.
        beam, point = found.beam, frame.place(face)
        outwards = math.copysign(1.0, sense * frame.turn(beam.frame.rows[3])[found.axis])
        start = _level_with(beam, point)
        spans = [
            min(outwards * (face - start) for face in faces)
            for other, _, faces in self._columns_along(beam)
            if other is not stack and outwards * (sum(faces) / 2 - start) > 0
        ]
        if spans:
            return min(spans), True
        start = beam.frame.locate(point)[2]
        return max(outwards * (z - start) for other in self._lines[beam] for z in beam.range_of(other)), False

    def supports(self, beam: Prism) -> tuple[list[tuple[Span, Body]], Span]:
        """Along a beam: the two faces of each column that carries it or a piece spliced to it, and their far ends."""
        faces: dict[Stack, tuple[Span, Body]] = {}
        for stack, column, span in self._columns_along(beam):
            faces.setdefault(stack, (span, column))
        ends = [z for other in self._lines[beam] for z in beam.range_of(other)]
        return sorted(faces.values(), key=operator.itemgetter(0)), (to_a_tenth(min(ends)), to_a_tenth(max(ends)))

    def stacks_along(self, beam: Prism) -> list[tuple[Stack, float]]:
        """Those that its line frames into, and where."""
        return [(stack, sum(faces) / 2) for stack, _, faces in self._columns_along(beam)]

    def _columns_along(self, beam: Prism) -> list[tuple[Stack, Body, Span]]:
        if beam not in self._along:
            held = self._supports[self._lines[beam][0]]
            self._along[beam] = [(stack, column, faces_along(beam, column)) for stack, column in held]
        return self._along[beam]

    def is_girder(self, beam: Prism) -> bool:
        return len({stack for stack, _ in self._supports[self._lines[beam][0]]}) > 1

    def _bridged(self, column: Body, beams: Sequence[Prism], index: BoxIndex) -> Iterator[Crossing]:
        """Steel beams that stop any way short of the column's steel, where a plate spans the gap."""
        frame, size = column.prism.frame, column.outer_size
        for plate in (one for steel in column.steel for one in self._fittings.touching(steel.bounds, FILLER_GAP)):
            low, high = plate.box_in(frame)
            is_inside = all(max(-low[n], high[n]) <= size[n] / 2 + _CONCRETE_GAP for n in (0, 1))
            if is_inside or not (near := index.touching(plate.bounds, FILLER_GAP).tolist()):
                continue
            for found in (crossing(beams[number], frame) for number in near if beams[number].substance == "steel"):
                n, sense = found.axis, 1 if found.start + found.end > 0 else -1
                tip, (root, edge) = (
                    min(sense * found.start, sense * found.end),
                    sorted((sense * low[n], sense * high[n])),
                )
                # A floor plate runs on along the beam, and holds nothing.
                spans = root <= size[n] / 2 + FILLER_GAP and -FILLER_GAP <= edge - tip <= 2 * found.beam.section.size[1]
                if spans and tip > size[n] / 2 and found.meets_face(sense, size):
                    yield found

    def _framing_into(self, stack: Stack, column: Body, near: list[Crossing]) -> list[Crossing]:
        near = [c for c in near if self._is_within_column(stack, column, c) or self._is_cast_on(stack, column, c)]
        secondary = [found for found in near if any(_ends_on(found, girder, column) for girder in near)]
        self._passing[stack] += [Contact(c.beam, *_world_heights(column, c, 0.0)) for c in secondary]
        self._set_aside[_ON_A_GIRDER] += [found.beam for found in secondary]
        near = [found for found in near if found not in secondary]
        if not _is_plain_concrete(column):
            return near
        # A steel beam that stops at the face of an RC column makes no joint, unless it is spliced to one inside.
        size = column.prism.section.size
        embedded = {self._lines[c.beam][0] for c in near if c.inside(size[c.axis] / 2) >= _EMBEDDED}
        framing = [c for c in near if c.beam.substance == "concrete" or self._lines[c.beam][0] in embedded]
        for found in near:
            if found not in framing:
                self._set_aside[_AT_THE_FACE].append(found.beam)
                self._bearings[found.beam].append(column)
        return framing

    def _is_within_column(self, stack: Stack, column: Body, found: Crossing) -> bool:
        """Whether the column, its steel or its bars go up through the beam's depth."""
        bottom, top = _world_heights(column, found, 0.0)
        foot, head = heights(column)
        if top < foot + 0.4 * (top - bottom):
            return False
        ranges = stack.ranges
        if covered_length(ranges, (bottom, top)) >= 0.4 * (top - bottom):
            return True
        middle = (bottom + top) / 2
        return (
            any(head - 1 <= start <= top + _SLAB_REACH and end > top for start, end in ranges)
            or any(steel.bounds[1, 2] >= middle for steel in column.steel)
            or (column.has_concrete and self._finder.any_rises(column.prism.bounds, head - 300, middle))
        )

    def _is_cast_on(self, stack: Stack, column: Body, found: Crossing) -> bool:
        """Whether concrete meets concrete at the stack's head or foot, where models give the joint to the beam."""
        bottom, top = _world_heights(column, found, 0.0)
        foot, head = heights(column)
        is_over = column is stack.columns[-1] and bottom <= head + _BEARING < top
        is_under = column is stack.columns[0] and bottom < foot - _BEARING <= top
        if not (is_over or is_under):
            return False
        if found.beam.substance != "concrete" or _is_bare(column) or found.beam in self._pinned:
            if is_over:
                self._set_aside[_ON_TOP].append(found.beam)
                self._bearings[found.beam].append(column)
            return False
        box, middle = column.prism.bounds, (bottom + top) / 2
        has_bars = self._finder.any_rises(box, (foot + head) / 2 - 300, (foot + head) / 2 + 300)
        if has_bars and (is_over or not self._finder.any_rises(box, middle, foot + 300)):
            self._seated.add((stack, found.beam))
        return True


def _ends_on(beam: Crossing, girder: Crossing, column: Body) -> bool:
    """Whether the beam's axis misses the column, and it stops at the side of a girder whose axis does not."""
    size = column.outer_size
    half, half_across = size[beam.axis] / 2, size[1 - beam.axis] / 2
    sense = 1 if beam.start + beam.end > 0 else -1
    at = beam.offset_at(sense * half)
    if girder.axis == beam.axis or abs(at) <= half_across or abs(girder.offset) > half:
        return False
    tip = beam.start if sense > 0 else beam.end
    apart, width = sense * (tip - girder.offset_at(at)), girder.beam.section.size[0]
    return (
        girder.start <= at <= girder.end
        and -width / 2 - _CONCRETE_GAP <= apart <= width / 2 + _CONCRETE_GAP
        and overlap(beam.heights_at(tip), girder.heights_at(at)) > 0
    )


def to_a_tenth(length: float) -> float:
    return round(like_length(length), 1) + 0.0


def _level_with(beam: Prism, point: Sequence[float]) -> float:
    """Where along the beam a point lies in plan."""
    (x, y, _), _, _, (a, b, _) = beam.frame.rows
    return ((point[0] - x) * a + (point[1] - y) * b) / (a * a + b * b)


def faces_along(beam: Prism, column: Body) -> Span:
    """Where the beam's axis enters and leaves the column in plan. One that misses it is taken through its centre."""
    frame, centre = column.prism.frame, _level_with(beam, column.prism.ends[0])
    steps, halves = frame.turn(beam.frame.rows[3])[:2], [extent / 2 for extent in column.outer_size]
    half = min(half / max(abs(step), 1e-6) for half, step in zip(halves, steps))
    start, end = -half, half
    if column.prism.section.shape in ("circle", "tube"):
        start, end = -halves[0], halves[0]
    elif min(map(abs, steps)) > 0.01:
        at = frame.locate(beam.frame.place((0.0, 0.0, centre)))
        slabs = [sorted((side * h - t) / step for side in (-1, 1)) for h, t, step in zip(halves, at, steps)]
        enters, leaves = max(slab[0] for slab in slabs), min(slab[1] for slab in slabs)
        start, end = (enters, leaves) if leaves - enters >= half else (start, end)
    return to_a_tenth(centre + start), to_a_tenth(centre + end)


def _in_line(one: Prism, other: Prism) -> bool:
    return one.cosine_to(other.frame) > 0.995 and one.holds(other.middle)


def _haunch(fittings: Fittings, column: Body, found: Crossing, sense: int) -> Span:
    """A joint takes in the haunches of its steel beams."""
    beam, outer = found.beam, column.outer_size[found.axis] / 2
    if beam.substance != "steel" or (beam.uniform and not fittings.on(beam)):
        return 0.0, 0.0
    steel = min([outer, *(min(prism.section.size) / 2 for prism in column.steel)])
    return haunch_depths(fittings, beam, root_of(found, column.prism.frame, sense, steel, outer))


def _world_heights(column: Body, found: Crossing, t: float) -> tuple[float, float]:
    foot, head = heights(column)
    bottom, top = found.heights_at(t)
    rise = (head - foot) / column.prism.length
    return foot + bottom * rise, foot + top * rise


def _is_plain_concrete(column: Body) -> bool:
    steel = sum(steel.section.area * min(steel.length / column.prism.length, 1.0) for steel in column.steel)
    return (
        column.has_concrete
        and steel < 0.015 * column.prism.section.area
        and column.outer_size == column.prism.section.size
    )


def _is_bare(column: Body) -> bool:
    return not column.has_concrete or column.outer_size != column.prism.section.size


def _brushes(column: Body, found: Crossing) -> bool:
    """Whether the two touch at all."""
    size = column.outer_size
    half, across = size[found.axis] / 2, (size[1 - found.axis] + found.beam.section.size[0]) / 2
    return (
        found.inside(half) >= -_CONCRETE_GAP
        and min(abs(found.offset_at(t)) for t in (-half, 0.0, half)) <= across + 1
        and overlap(_world_heights(column, found, 0.0), heights(column)) >= -_BEARING
    )


def _touches(column: Body, found: Crossing) -> bool:
    size = column.outer_size
    if -found.inside(size[found.axis] / 2) > (_STEEL_GAP if _is_bare(column) else _CONCRETE_GAP):
        return False
    senses = [sense for sense in (-1, 1) if found.outside(sense, size[found.axis] / 2) > 1.0]
    return any(found.meets_face(sense, size) for sense in senses or (-1, 1))
