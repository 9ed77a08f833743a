"""The members, and the ends of members, for which no support was found."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from panelzone.assembly.members.stacks import Stack
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.supports.load_path import LoadPath
from panelzone.assembly.supports.meetings import GAP, SHORTEST
from panelzone.geometry.boxes import BoxIndex, bounds_of, corners, overlap, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.parts.doubt import Box, Doubt
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Bay
from panelzone.model.text import text

_ADD_IT = text("Model what carries it, or add the file that holds that.")
_MEET = text("Draw the two so that they meet, or have the connection checked by hand.")
_UNCARRIED = Doubt(text("Nothing in the model carries this beam."), _ADD_IT)
_TOO_LONG = Doubt(text("Nothing carries this end of the beam, and it is too long for a cantilever."), _ADD_IT)
_MISSES = Doubt(
    text("This end of the beam touches or nearly meets another member, and gets no support from it."),
    _MEET,
    ("length",),
    failures_stand=True,
    in_span=True,
)
_MISSED = replace(_MISSES, reason=text("A beam ends at this column or close to it, and makes no joint with it."))
_AT_THE_FACE = Doubt(
    text("This steel beam stops at the face of an RC column, and no clause covers such a joint."),
    text("Model the beam through the column, or set it as pinned."),
)
_AFLOAT = Doubt(text("Nothing in the model carries the foot of this column."), _ADD_IT)


class LooseEnds:
    def __init__(self, path: LoadPath, beams: Sequence[Body]) -> None:
        self._path = path
        self._columns = [(stack, column) for stack in path.stacks for column in stack.columns]
        self._index = BoxIndex([column.prism.bounds for _, column in self._columns])
        self._missed: dict[Stack, list[tuple[Prism, Box]]] = defaultdict(list)
        self._at_ends = {body.prism: self._of_ends(body.prism) for body in beams}

    def of_beam(self, beam: Prism, is_pinned: bool) -> tuple[Doubt, ...]:
        found, bays = list(self._at_ends[beam]), self._path.bays(beam)
        if not is_pinned and self._path.framing.stops_at_a_face(beam):
            ends = [one for bay in bays for one in bay.supports if one and one.kind == "bearing"]
            found += [replace(_AT_THE_FACE, boxes=(_box(beam, one.start, one.end),)) for one in ends]
        if not found and not self._path.is_carried(beam):
            found.append(replace(_UNCARRIED, boxes=(_box(beam, 0.0, beam.length),)))
        return tuple(found)

    def of_column(self, stack: Stack, frame: CoordinateSystem, heights: tuple[float, float]) -> tuple[Doubt, ...]:
        """For the storey of a stack between these heights in its frame, which take in its joints."""
        found = []
        for beam, box in self._missed.get(stack, ()):
            low, high = map(tuple, bounds_of(frame.to_local(beam.frame.to_world(corners(*box)))).round(1).tolist())
            if overlap((low[2], high[2]), heights) > 0:
                found.append(replace(_MISSED, boxes=((low, high),), elements=(beam.elements[0].id,)))
        return tuple(found)

    def at_base(self, stack: Stack) -> tuple[Doubt, ...]:
        feet = self._path.feet
        if stack in feet.supports and all(map(self._path.is_carried, feet.transfers.get(stack, ()))):
            return ()
        x, y = (extent / 2 for extent in stack.columns[0].outer_size)
        return (replace(_AFLOAT, boxes=(((-x, -y, -SHORTEST), (x, y, SHORTEST)),)),)

    def _of_ends(self, beam: Prism) -> list[Doubt]:
        bays = self._path.bays(beam)
        return [doubt for side in (0, 1) for doubt in self._at_end(beam, bays[-side], side)] if bays else []

    def _at_end(self, beam: Prism, bay: Bay, side: int) -> Iterator[Doubt]:
        support, tip, outwards = bay.supports[side], bay.end if side else bay.start, 2 * side - 1
        is_own = -GAP <= tip <= beam.length + GAP or support
        if not is_own or (support and support.carries):
            return
        box = _box(beam, tip - outwards * SHORTEST, tip + outwards * SHORTEST)
        stacks = [] if support else self._columns_ahead(beam, tip, outwards)
        for stack in stacks:
            self._missed[stack].append((beam, box))
        if not stacks and any(overlap(bed, (bay.start, bay.end)) > 0 for bed in self._path.beds(beam)):
            return
        if stacks or (not support and self._butting(beam, tip)):
            yield replace(_MISSES, boxes=(box,))
        # Beams of a grillage carry one another, and a model of one joint has its beams cut short.
        elif bay.root is not None and bay.end - bay.start > LONGEST_CANTILEVER and len(self._path.stacks) > 1:
            root = bay.supports[bay.root]
            if not support or (root and root.kind == "column"):
                yield replace(_TOO_LONG, boxes=(box,))

    def _columns_ahead(self, beam: Prism, tip: float, outwards: int) -> list[Stack]:
        """Those that it touches, or that stand in its way within its own depth."""
        depth = beam.section.size[1]
        (x0, y0, z0), (x1, y1, z1) = box = _box(beam, tip - outwards * SHORTEST, tip + outwards * depth)
        own = {stack for stack, _ in self._path.framing.stacks_along(beam)}
        found = []
        for number in self._index.touching(world_bounds(beam.frame, *box), GAP).tolist():
            stack, column = self._columns[number]
            boxes = [piece.box_in(beam.frame) for prism in (column.prism, *column.steel) for piece in prism.pieces]
            is_near = any(
                overlap((low[0], high[0]), (x0, x1)) >= -GAP
                and overlap((low[1], high[1]), (y0, y1)) >= -GAP
                and overlap((low[2], high[2]), (z0, z1)) >= 0
                for low, high in boxes
            )
            if is_near and stack not in own and not self._path.feet.stands_on(stack, beam):
                found.append(stack)
        return list(dict.fromkeys(found))

    def _butting(self, beam: Prism, tip: float) -> list[Prism]:
        """The beams that its end runs into, and that it is neither spliced to nor carries."""
        line, point = self._path.framing.line_of(beam), beam.frame.place((0.0, 0.0, tip))
        return [
            other
            for other in self._path.meetings.beams_near(beam, *_box(beam, tip - GAP, tip + GAP))
            if other not in line
            and other.holds(point, min(beam.section.size) / 4)
            and -GAP <= other.frame.locate(point)[2] <= other.length + GAP
        ]


def _box(beam: Prism, one: float, other: float) -> Box:
    x, y = (extent / 2 for extent in beam.section.size)
    return (-x, -y, min(one, other)), (x, y, max(one, other))
