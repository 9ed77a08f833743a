"""A member together with the joints at its ends, for rules whose demand comes from the members that it meets."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import JointDirection
from panelzone.model.members import Segment
from panelzone.model.structure import AssembledStructure
from panelzone.reuse import CacheKeyed

_SAME_PLACE = 300.0


class ColumnEnd(NamedTuple):
    """Where a column's clear height ends, past any splices in it."""

    meets: str  # as `Segment.foot` and `head`
    directions: tuple[JointDirection, ...] = ()
    is_below: bool = True  # the column is that joint's `below`


@dataclass(frozen=True, eq=False)
class Framed(CacheKeyed):
    segment: Segment
    ends: tuple[ColumnEnd, ...] = ()  # a column's foot and head
    meets_concrete: bool = False  # a beam, or the bracket that it is spliced to, frames into a column with concrete
    is_ground_beam: bool = False  # it meets columns only at their feet

    @property
    def neighbours(self) -> tuple[Segment, ...]:
        """The beams whose strength loads a column."""
        return tuple(one.beam for end in self.ends for along in end.directions for one in along.moment_ends)


def framed_members(structure: AssembledStructure) -> Iterator[Framed]:
    at_ends: dict[tuple[Segment, int], list[JointDirection]] = defaultdict(list)
    at_beams: dict[Segment, list[JointDirection]] = defaultdict(list)
    for along in structure.joint_directions:
        joint = along.joint
        if joint.place != "within":
            at_ends[joint.below, int(joint.place == "head")].append(along)
        if joint.place == "head" and joint.above:
            at_ends[joint.above, 0].append(along)
        for end in along.ends:
            at_beams[end.beam].append(along)
    at_concrete = {beam for beam, found in at_beams.items() if any(along.kind != "steel" for along in found)}
    brackets = np.array([middle for beam in at_concrete for middle in _shared_bays(beam)]).reshape(-1, 3)
    spliced = [one for one in structure.segments if "splice" in (one.foot, one.head)]
    for segment in structure.segments:
        if segment.role == "column":
            yield Framed(segment, tuple(_column_end(segment, side, spliced, at_ends) for side in (0, 1)))
            continue
        in_line = any((abs(brackets - middle).max(axis=1) < _SAME_PLACE).any() for middle in _shared_bays(segment))
        places = {along.joint.place for along in at_beams.get(segment, ())}
        yield Framed(segment, (), in_line or segment in at_concrete, places == {"foot"})


def _shared_bays(beam: Segment) -> list[Floats]:
    """The middles of the bays that it spans together with other members."""
    shared = (bay for bay in beam.bays if bay.start < -_SAME_PLACE or bay.end > beam.clear + _SAME_PLACE)
    return [beam.frame.to_world((0.0, 0.0, (bay.start + bay.end) / 2)) for bay in shared]


def _column_end(
    column: Segment, side: int, spliced: Sequence[Segment], at_ends: Mapping[tuple[Segment, int], list[JointDirection]]
) -> ColumnEnd:
    seen = {column}
    while (meets := (column.foot, column.head)[side]) == "splice":
        place = _end_point(column, side)
        onward = (
            one
            for one in spliced
            if one.level == column.level
            and one not in seen
            and math.dist(_end_point(one, 1 - side), place) < _SAME_PLACE
        )
        following = next(onward, None)
        if following is None or abs(following.frame.axes[0] @ column.frame.axes[0]) < 0.99:
            return ColumnEnd(meets)
        column = following
        seen.add(column)
    directions = tuple(at_ends.get((column, side), ()))
    return ColumnEnd(meets, directions, not directions or directions[0].joint.below is column)


def _end_point(column: Segment, side: int) -> list[float]:
    return list(column.frame.to_world((0.0, 0.0, side * column.clear)))
