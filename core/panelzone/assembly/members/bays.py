"""A beam's clear spans, what each ends at, and so the part that it plays in the frame."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from panelzone.assembly.members.framing import Framing, to_a_tenth
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, bounds_of, overlap, world_bounds
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Bay, Span, Support
from panelzone.model.scene import Solid

_GAP = 60.0  # a beam may stop this short of what it meets
_SHORTEST = 100.0
_NIB = 300.0  # a beam that runs on less than this past its last support has no bay there
_THICKEST_WALL = 600.0
_BEYOND = 20.0


class BayFinder:
    def __init__(self, framing: Framing, beams: Sequence[Body], solids: Sequence[Solid]) -> None:
        self._framing = framing
        self._beams = [body.prism for body in beams]
        self._walls = [solid for solid in solids if solid.element.category == "wall" and solid.meshes]
        self._index = BoxIndex([one.bounds for one in self._beams] + [one.bounds for one in self._walls])

    def bays(self, beam: Prism, options: MemberOptions) -> tuple[Bay, ...]:
        columns, line = self._framing.supports(beam)
        supports = [_column(beam, faces, column) for faces, column in columns]
        outside = [(line[0], supports[0].start), (supports[-1].end, line[1])] if supports else [line]
        met = [one for span in outside if span[1] - span[0] > _SHORTEST for one in self._met(beam, span, line)]
        for one in sorted(met, key=lambda one: (one.kind != "girder", one.start, one.end)):
            if all(overlap((one.start, one.end), (other.start, other.end)) <= 0 for other in supports):
                supports.append(one)
        supports.sort(key=lambda one: one.start)
        bays = (_bay(*pair, line, options) for pair in zip([None, *supports], [*supports, None]))
        bays = (bay for bay in bays if all(bay.supports) or not supports or bay.end - bay.start >= _NIB)
        own = tuple(bay for bay in bays if overlap((bay.start, bay.end), (0.0, beam.length)) > _SHORTEST)
        return own if own or supports else (_bay(None, None, line, options),)

    def last_faces(self, beam: Prism, bays: Sequence[Bay]) -> Iterator[tuple[int, float]]:
        """Each end, as 0 or 1, at which no beam carries on, and where its support or its tip ends."""
        for side, bay in enumerate((*bays[:1], *bays[-1:])):
            if support := bay.supports[side]:
                face = max(support.end, beam.length) if side else min(support.start, 0.0)
            elif bay.kind == "cantilever" and bay.end - bay.start <= LONGEST_CANTILEVER:
                face = bay.end if side else bay.start
            else:
                continue
            if not self._is_filled(beam, face + (_BEYOND if side else -_BEYOND)):
                yield side, face

    def _is_filled(self, beam: Prism, z: float) -> bool:
        y = beam.section.size[1] / 2 - 50
        box = world_bounds(beam.frame, (0.0, -y, z), (0.0, y, z))
        for number in self._index.touching(box, 1.0).tolist():
            if number >= len(self._beams):
                continue
            other = self._beams[number]
            across, _, along = other.frame.locate(beam.frame.place((0.0, 0.0, z)))
            if abs(across) <= other.section.size[0] / 2 and -_GAP <= along <= other.length + _GAP and other is not beam:
                return True
        return False

    def _met(self, beam: Prism, span: Span, line: Span) -> Iterator[Support]:
        """The girders that cross this part of the beam's line, and whatever else that line ends at."""
        y = beam.section.size[1] / 2
        box = world_bounds(beam.frame, (0.0, -y + 25, span[0] - _GAP), (0.0, y - 25, span[1] + _GAP))
        for number in self._index.touching(box, 1.0).tolist():
            if number >= len(self._beams):
                found = _wall(beam, self._walls[number - len(self._beams)], line)
            elif faces := _through(beam, self._beams[number]):
                found = Support("girder" if self._framing.is_girder(self._beams[number]) else "beam", *faces)
            else:
                continue
            if found and (found.kind == "girder" or any(found.start - _GAP <= z <= found.end + _GAP for z in line)):
                yield found


def _bay(before: Support | None, after: Support | None, line: Span, options: MemberOptions) -> Bay:
    start, end, supports = before.end if before else line[0], after.start if after else line[1], (before, after)
    kinds = [one.kind if one else "" for one in supports]
    at_columns = (kinds[0] == "column", kinds[1] == "column")
    # An edge beam or a cross wall at a cantilever's tip is carried, and carries nothing.
    thickest = _THICKEST_WALL if end - start <= LONGEST_CANTILEVER else 0.0
    is_held = all(
        one and (one.kind in ("column", "girder") or (one.kind == "wall" and one.end - one.start > thickest))
        for one in supports
    )
    if any(at_columns) and not is_held:
        return Bay(start, end, at_columns, "cantilever", supports)
    if options.pinned or not any(at_columns):
        return Bay(start, end, at_columns, "secondary", supports)
    return Bay(start, end, at_columns, "frame", supports, at_columns if options.seismic else (False, False))


def _column(beam: Prism, faces: Span, column: Body) -> Support:
    _, across, _, along = beam.frame.rows
    height = beam.middle[2]
    steel = [one for one in column.steel if one.bounds[0, 2] <= height <= one.bounds[1, 2]] or column.steel
    core = None
    if steel:
        (left, right), (start, end) = (_extent(beam, steel, axis) for axis in (across, along))
        core = left, right, start, end
    return Support("column", *faces, _extent(beam, [column.prism, *steel], across), core)


def _extent(beam: Prism, uprights: Sequence[Prism], axis: Sequence[float]) -> Span:
    """Of their sections, along one of the beam's level axes."""
    (x, y, _), (u, v, _), low, high = beam.frame.rows[0], axis, math.inf, -math.inf
    for prism in uprights:
        origin, (a, b, _), (width, depth) = prism.frame.rows[0], prism.frame.turn(axis), prism.section.size
        centre, half = (origin[0] - x) * u + (origin[1] - y) * v, (abs(a) * width + abs(b) * depth) / 2
        low, high = min(low, centre - half), max(high, centre + half)
    return to_a_tenth(low), to_a_tenth(high)


def _through(beam: Prism, other: Prism) -> Span | None:
    """Where the beam's axis passes, in plan, through one that crosses it."""
    x, _, z = other.frame.locate(beam.ends[0])
    step, _, drift = other.frame.turn(beam.frame.rows[3])
    if abs(drift) > math.cos(math.radians(25)):
        return None
    start, end = sorted((side * other.section.size[0] / 2 - x) / step for side in (-1, 1))
    reach = beam.section.size[0] / 2 + _GAP
    if not -reach <= z + drift * (start + end) / 2 <= other.length + reach:
        return None
    return to_a_tenth(start), to_a_tenth(end)


def _wall(beam: Prism, wall: Solid, line: Span) -> Support | None:
    (left, _, start), (right, _, end) = bounds_of(beam.frame.to_local(wall.vertices)).round(1).tolist()
    if not left <= 0 <= right or overlap((start, end), line) > min(_THICKEST_WALL, (line[1] - line[0]) / 2):
        return None
    return Support("wall", start + 0.0, end + 0.0)
