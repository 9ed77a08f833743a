"""Giving each segment its steelwork."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.members.framing import Framing, to_a_tenth
from panelzone.assembly.members.stacks import Stack
from panelzone.assembly.members.storeys import ClearHeight
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.steelwork.bases import BaseReader
from panelzone.assembly.steelwork.braces import BraceFinder
from panelzone.geometry.boxes import BoxIndex, connected_groups, world_bounds
from panelzone.model.members import COMPOSITE, ENCASED, Segment
from panelzone.model.parts.doubt import Box
from panelzone.model.parts.sections import Section
from panelzone.model.parts.steelwork import AT_FLOOR, LONGEST_PIECE, SteelSplice, Steelwork
from panelzone.model.parts.stretches import Span

_DIAPHRAGM = 110.0  # may lie between two pieces of a column
_PANEL_REACH = 1000.0  # a piece that goes no further past a joint is welded on in the shop
_LONGEST_SPLICE_PLATE = 2000.0
_TOUCHING = 12.0
_STUD = (40.0, 50.0, 250.0)  # its greatest width, and least and greatest length

Storeys = dict[ClearHeight, Segment]


class SteelworkReader:
    def __init__(self, context: AssemblyContext, solids: Sorted, framing: Framing) -> None:
        self._context, self._framing, self._solids = context, framing, solids
        small = [prism.pieces[0] for prism in solids.steel if len(prism.pieces) == 1 and prism.length < 1500]
        self._pieces = [*solids.plates, *solids.loose, *small]
        self._index = BoxIndex([piece.bounds for piece in self._pieces])
        self._bases = BaseReader(context, solids)

    def fill_in(self, columns: Mapping[Stack, Storeys], beams: dict[Prism, Segment]) -> None:
        """Put in the place of each segment one that has its steelwork."""
        found = {one: work for stack, storeys in columns.items() for one, work in self._of_stack(stack, storeys)}
        is_detailed = any(work.base and work.base.plate for work in found.values())
        for one, work in found.items():
            found[one] = work._replace(base=work.base._replace(is_detailed=is_detailed)) if work.base else work
        in_frame = {
            height.column for storeys in columns.values() for height, one in storeys.items() if one.kind != "steel"
        }
        braces = BraceFinder(self._solids, beams)
        for prism, beam in beams.items():
            if beam in found:
                continue
            found[beam] = self._with_transitions(Steelwork(), beam, None, None)
            is_braced = (
                beam.kind == "steel" and any(any(bay.supported) for bay in beam.bays) and not beam.options.pinned
            )
            if is_braced and any(column in in_frame for _, column in self._framing.supports(prism)[0]):
                found[beam] = found[beam]._replace(braces=braces.along(beam))
        changed = {one: replace(one, steelwork=work) for one, work in found.items() if work != one.steelwork}
        for by_place in (*columns.values(), beams):
            by_place.update({place: changed.get(one, one) for place, one in by_place.items()})  # type: ignore[attr-defined]

    def _of_stack(self, stack: Stack, storeys: Storeys) -> Iterator[tuple[Segment, Steelwork]]:
        heights = sorted(storeys, key=lambda height: height.bottom)
        steel = _sections(stack, list(storeys.values()))
        joints = [(end.bottom, end.top) for one in heights for end in (one.foot, one.head) if end.site]
        meetings, feet = _meetings(steel, joints)
        for number, height in enumerate(heights):
            segment, is_last = storeys[height], number == len(heights) - 1
            # What lies in a joint goes with the column above it.
            low = height.foot.bottom - AT_FLOOR if number else -np.inf
            high = np.inf if is_last else heights[number + 1].foot.bottom - AT_FLOOR
            floor = self._context.levels.floor_near(height.bottom)
            work = Steelwork(0.0 if floor is None else _along(segment, floor), height.foot.site is not None)
            if any(piece.kind in COMPOSITE for piece in segment.pieces):
                own = (one for one in steel if _foot(one) < height.top - AT_FLOOR < _head(one))
                work = work._replace(
                    splices=tuple(self._splice(segment, height, z, work.floor) for z in meetings if low <= z < high),
                    is_overlong=any(prism.length > LONGEST_PIECE for prism in own),
                    battens=self._battens(segment),
                )
                if foot := [z for z in feet if low <= z < high]:
                    work = work._replace(base=self._bases.at(segment, _along(segment, min(foot))))
            below = storeys[heights[number - 1]] if number else None
            yield (
                segment,
                self._with_transitions(work, segment, below, None if is_last else storeys[heights[number + 1]]),
            )

    def _near(self, segment: Segment, span: Span) -> Iterator[tuple[Piece, Box]]:
        """The plates and small parts within the section over this length, each with its box."""
        x, y = (size / 2 + 50 for size in segment.outer_section.size)
        for number in self._index.touching(world_bounds(segment.frame, (-x, -y, span[0]), (x, y, span[1]))).tolist():
            piece = self._pieces[number]
            yield piece, piece.box_in(segment.frame, 1)

    def _splice(self, segment: Segment, height: ClearHeight, level: float, floor: float) -> SteelSplice:
        z = _along(segment, level)
        if height.foot.bottom + AT_FLOOR < level < height.foot.top - AT_FLOOR:
            return SteelSplice(z, None, True)  # what straddles it there is the joint's own
        spans = [
            (low[2], high[2])
            for piece, (low, high) in self._near(segment, (z, z))
            if piece.form.is_flat and low[2] + 50 <= z <= high[2] - 50 and high[2] - low[2] <= _LONGEST_SPLICE_PLATE
        ]
        if spans:
            return SteelSplice(z, (min(start for start, _ in spans), max(end for _, end in spans)))
        return SteelSplice(z, None, abs(z - floor) <= AT_FLOOR or (z <= AT_FLOOR and segment.foot != "splice"))

    def _with_transitions(
        self, work: Steelwork, segment: Segment, below: Segment | None, above: Segment | None
    ) -> Steelwork:
        pieces = segment.pieces if segment.stretches else (segment,)
        kinds = [below.at(below.clear).kind if below else "", *(one.kind for one in pieces)]
        kinds.append(above.at(0.0).kind if above else "")
        places = [
            (z, piece.middle)
            for piece, before, after in zip(pieces, kinds, kinds[2:])
            for z, other in zip(piece.span, (before, after))
            if piece.kind == "rc" and other in ENCASED
        ]
        if not places:
            return work
        reach = 2 * max(segment.outer_section.size)
        near = {piece for z, _ in places for piece, _ in self._near(segment, (z - reach, z + reach))}
        studs = sum(one.form.size[1] <= _STUD[0] and _STUD[1] <= one.form.size[2] <= _STUD[2] for one in near)
        return work._replace(transitions=tuple(places), studs=studs)

    def _battens(self, segment: Segment) -> tuple[Span, ...] | None:
        """The lengths over which every section is joined to the others."""
        stretches = [one for one in segment.stretches or (segment.stretch,) if one.steel_section]
        apart = [one for one in stretches if len(_parts(one.steel_section)) > 1]
        if not apart:
            return None
        parts = _parts(apart[0].steel_section)
        found = {(one.start, one.end) for one in stretches if one not in apart}
        links: list[tuple[int, int]] = []
        for piece, (low, high) in self._near(segment, (AT_FLOOR, segment.clear - AT_FLOOR)):
            plan = shapely.multipoints(segment.frame.to_local(piece.vertices)[:, :2]).convex_hull
            touched = [number for number, part in enumerate(parts) if part.distance(plan) <= _TOUCHING]
            if len(touched) > 1:
                found.add((low[2], high[2]))
                links += zip(touched, touched[1:])
        return tuple(sorted(found)) if not links or len(connected_groups(len(parts), links)) == 1 else ()


def _parts(section: Section | None) -> list[shapely.Polygon]:
    """An odd section's separate parts. Plates that stand a weld's gap apart are one."""
    if section is None or section.shape != "other":
        return []
    return list(shapely.get_parts(section.outline.buffer(_TOUCHING / 2)))


def _sections(stack: Stack, segments: Sequence[Segment]) -> list[Prism]:
    """The stack's steel, without ducts and inserts."""
    if not any(piece.kind in COMPOSITE for one in segments for piece in one.stretches or (one,)):
        return []
    prisms = list(dict.fromkeys(prism for column in stack.columns for prism in column.steel))
    largest = max((prism.section.area for prism in prisms), default=0.0)
    return [prism for prism in prisms if prism.section.area >= 0.1 * largest]


def _meetings(steel: Sequence[Prism], joints: Sequence[Span]) -> tuple[list[float], list[float]]:
    """The world heights at which two pieces meet, other than a panel's, and at which the steel starts."""

    def is_panel(prism: Prism) -> bool:
        foot, head = _foot(prism) + _PANEL_REACH, _head(prism) - _PANEL_REACH
        return any(low < foot and head < high for low, high in joints)

    meetings, feet, spans = set(), set(), [(_foot(one), _head(one), one) for one in steel]
    for z, _, upper in spans:
        lower = [one for foot, head, one in spans if foot < z - _DIAPHRAGM / 2 and head >= z - _DIAPHRAGM]
        ending = [one for one in lower if _head(one) <= z + _DIAPHRAGM]
        if not lower:
            feet.add(z)
        elif ending and not (is_panel(upper) or is_panel(ending[0])):
            meetings.add(round((z + _head(ending[0])) / 2, 1))
    return sorted(meetings), sorted(feet)


def _foot(prism: Prism) -> float:
    return prism.ends[0][2]


def _head(prism: Prism) -> float:
    return prism.ends[1][2]


def _along(segment: Segment, level: float) -> float:
    origin, _, _, along = segment.frame.rows
    return to_a_tenth((level - origin[2]) / along[2])
