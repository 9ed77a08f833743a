"""Where beams meet columns."""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelzone.assembly.bars.nearby import BarFinder
from panelzone.assembly.members.stacks import Stack, beam_lines, heights
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, covered_length, overlap
from panelzone.geometry.coordinates import CoordinateSystem

_CONCRETE_GAP = 50.0  # a beam may stop this short of a concrete face
_STEEL_GAP = 300.0  # and this short of bare steel, where an outer diaphragm or a cleat takes over
_EMBEDDED = 25.0
_SLAB = 400.0
_DEEPEST_STEP = 700.0


class Crossing(NamedTuple):
    """A beam's axis in a column's coordinates, as a function of the coordinate that it mostly runs along."""

    beam: Prism
    axis: int
    start: float
    end: float
    offset: float  # across, at the column's centre
    drift: float  # the tangent of its skew
    z: float
    slope: float

    def offset_at(self, t: float) -> float:
        return self.offset + self.drift * t

    def heights_at(self, t: float) -> tuple[float, float]:
        half = self.beam.section.size[1] / 2 * math.hypot(1, self.slope)
        return self.z + self.slope * t - half, self.z + self.slope * t + half

    def outside(self, sense: int, half: float) -> float:
        """How far it runs beyond that face."""
        return (self.end if sense > 0 else -self.start) - half

    def inside(self, half: float) -> float:
        return overlap((self.start, self.end), (-half, half))

    def meets_face(self, sense: int, size: tuple[float, float]) -> bool:
        width, face = self.beam.section.size[0], size[1 - self.axis]
        middle = self.offset_at(sense * size[self.axis] / 2)
        return overlap((middle - width / 2, middle + width / 2), (-face / 2, face / 2)) >= 0.25 * min(width, face)


def crossing(beam: Prism, frame: CoordinateSystem) -> Crossing:
    first, second = frame.locate(beam.ends[0]), frame.locate(beam.ends[1])
    axis = 0 if abs(second[0] - first[0]) >= abs(second[1] - first[1]) - 1e-3 else 1
    first, second = sorted((first, second), key=lambda point: point[axis])
    run = max(second[axis] - first[axis], 1e-6)
    drift, slope = (second[1 - axis] - first[1 - axis]) / run, (second[2] - first[2]) / run
    start = first[axis]
    return Crossing(
        beam, axis, start, second[axis], first[1 - axis] - drift * start, drift, first[2] - slope * start, slope
    )


@dataclass(eq=False)
class Site:
    """The beams at one level of a stack. Heights are world Z."""

    bottom: float
    top: float
    beams: list[Prism]  # those that frame in, and pieces that lie wholly inside the column


class Framing:
    """Which beams meet which stacks, and how far each beam runs."""

    def __init__(self, stacks: Sequence[Stack], beams: Sequence[Prism], finder: BarFinder) -> None:
        self._finder = finder
        self.unembedded: list[Prism] = []  # steel beams that stop at the face of an RC column
        self._lines = beam_lines(beams)
        self._supports: dict[Prism, list[tuple[Stack, Body]]] = defaultdict(list)
        index = BoxIndex([beam.bounds for beam in beams])
        reach = np.array([[-_STEEL_GAP, -_STEEL_GAP, 0.0], [_STEEL_GAP, _STEEL_GAP, _DEEPEST_STEP]])
        self._contacts: dict[Stack, list[tuple[Body, Crossing]]] = {stack: [] for stack in stacks}
        for stack in stacks:
            for column in stack.columns:
                near = (
                    crossing(beams[n], column.prism.frame) for n in index.touching(column.prism.bounds + reach).tolist()
                )
                for found in self._framing_into(stack, column, [c for c in near if _touches(column, c)]):
                    self._contacts[stack].append((column, found))
                    self._supports[self._lines[found.beam][0]].append((stack, column))

    def sites(self, stack: Stack) -> list[Site]:
        ends, within = [], []
        for column, found in self._contacts[stack]:
            size = column.prism.section.size
            senses = [sense for sense in (-1, 1) if self.is_end(stack, found, sense, column.prism.frame, size)]
            ends += [(*_world_heights(column, found, sense * size[found.axis] / 2), found.beam) for sense in senses]
            within.append((*_world_heights(column, found, 0.0), found.beam))
        sites: list[Site] = []
        for bottom, top, _ in sorted(ends, key=lambda end: end[:2]):
            if sites and bottom < sites[-1].top + 100:
                sites[-1].top = max(sites[-1].top, top)
            else:
                sites.append(Site(bottom, top, []))
        for site in sites:
            level = (beam for bottom, top, beam in within if overlap((bottom, top), (site.bottom, site.top)) > 0)
            site.beams = list(dict.fromkeys(level))
        return sites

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
        start = frame.to_world(face).tolist()
        # Distances are taken along the beam, outwards from this face.
        axis = found.beam.frame.axes[2].tolist()
        outwards = math.copysign(1.0, sense * _dot(axis, frame.axes[found.axis].tolist()))
        along = [outwards * part for part in axis]
        line = self._lines[found.beam]
        spans = []
        for other, column in self._supports[line[0]]:
            if other is stack:
                continue
            centre = _dot([a - b for a, b in zip(column.prism.ends[0][:2], start)], along) / _dot(along[:2], along)
            if centre > 0:
                cosines = [max(abs(_dot(side, along)), 1e-6) for side in column.prism.frame.axes[:2].tolist()]
                spans.append(centre - min(extent / 2 / cosine for extent, cosine in zip(_outer_size(column), cosines)))
        if spans:
            return min(spans), True
        return max(_dot(end, along) for beam in line for end in beam.ends) - _dot(start, along), False

    def _framing_into(self, stack: Stack, column: Body, near: list[Crossing]) -> list[Crossing]:
        near = [found for found in near if self._is_within_column(stack, column, found)]
        if not _is_plain_concrete(column):
            return near
        # A steel beam that stops at the face of an RC column makes no joint, unless it is spliced to one inside.
        size = column.prism.section.size
        embedded = {self._lines[c.beam][0] for c in near if c.inside(size[c.axis] / 2) >= _EMBEDDED}
        framing = [c for c in near if c.beam.substance == "concrete" or self._lines[c.beam][0] in embedded]
        self.unembedded += [c.beam for c in near if c not in framing]
        return framing

    def _is_within_column(self, stack: Stack, column: Body, found: Crossing) -> bool:
        """Not so for a beam that only sits on top of it."""
        bottom, top = _world_heights(column, found, 0.0)
        foot, head = heights(column)
        if top < foot + 0.4 * (top - bottom):
            return False
        ranges = stack.ranges
        if covered_length(ranges, (bottom, top)) >= 0.4 * (top - bottom):
            return True
        middle = (bottom + top) / 2
        return (
            any(head - 1 <= start <= top + _SLAB and end > top for start, end in ranges)
            or any(steel.bounds[1, 2] >= middle for steel in column.steel)
            or (column.has_concrete and self._finder.any_rises(column.prism.bounds, head - 300, middle))
        )


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    return sum(map(operator.mul, first, second))


def _world_heights(column: Body, found: Crossing, t: float) -> tuple[float, float]:
    foot, head = heights(column)
    bottom, top = found.heights_at(t)
    rise = (head - foot) / column.prism.length
    return foot + bottom * rise, foot + top * rise


def _outer_size(column: Body) -> tuple[float, float]:
    """A filled tube's concrete is smaller than the column."""
    tubes = (steel.section.size for steel in column.steel if steel.section.is_hollow)
    return max((column.prism.section.size, *tubes), key=min)


def _is_plain_concrete(column: Body) -> bool:
    steel = sum(steel.section.area * min(steel.length / column.prism.length, 1.0) for steel in column.steel)
    return (
        column.has_concrete
        and steel < 0.015 * column.prism.section.area
        and _outer_size(column) == column.prism.section.size
    )


def _touches(column: Body, found: Crossing) -> bool:
    size = _outer_size(column)
    is_bare = not column.has_concrete or size != column.prism.section.size
    if -found.inside(size[found.axis] / 2) > (_STEEL_GAP if is_bare else _CONCRETE_GAP):
        return False
    senses = [sense for sense in (-1, 1) if found.outside(sense, size[found.axis] / 2) > 1.0]
    return any(found.meets_face(sense, size) for sense in senses or (-1, 1))
