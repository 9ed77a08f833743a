"""Laying doubts on the segments and joints of one assembly."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.unexplained.guesses import doubts_by_element
from panelzone.assembly.unexplained.missing_steel import without_their_steel
from panelzone.assembly.unexplained.stray_bars import StrayBars
from panelzone.model.doubt import Doubt
from panelzone.model.joints import Joint, JointDirection
from panelzone.model.members import Segment
from panelzone.model.scene import Element


class DoubtFinder:
    """Ask about the segments before the joints are built of them."""

    def __init__(self, context: AssemblyContext, solids: Sorted) -> None:
        self._context = context
        self._guesses = doubts_by_element(context.geometry, solids.items)
        self._strays = StrayBars(context.scene.bars, context.finder, context.bar_hosts, context.walls)
        self._columns: dict[Segment, Body] = {}

    def segments(self, segments: Sequence[Segment], columns: Mapping[Segment, Body]) -> dict[Segment, Segment]:
        """Each segment, and the one that takes its place."""
        no_steel = without_their_steel(self._context.scene, segments, self._context.settings)
        found = {}
        for segment in segments:
            doubts, doubt = self._guessed(segment.elements), segment.doubt
            doubts += self._strays.in_column(segment)
            if segment in no_steel and segment.role == "column":
                doubt = doubt or no_steel[segment]
            elif segment in no_steel:
                doubts.append(Doubt(no_steel[segment].reason, no_steel[segment].remedy))
            is_changed = doubts or doubt is not segment.doubt
            found[segment] = replace(segment, doubt=doubt, doubts=(*segment.doubts, *doubts)) if is_changed else segment
            if segment in columns:
                self._columns[found[segment]] = columns[segment]
        return found

    def joint(self, joint: Joint, directions: list[JointDirection]) -> tuple[Joint, list[JointDirection]]:
        members = (joint.below, joint.above, *(end.beam for _, end in joint.ends))
        inherited = {element for segment in members if segment and self._guesses for element in segment.elements}
        plates = self._guessed(element for element in joint.elements if element not in inherited)
        doubts = [replace(doubt, aspects=("plates",)) for doubt in plates]
        doubts += self._strays.in_joint(joint)
        if not doubts:
            return joint, directions
        joint = replace(joint, doubts=(*joint.doubts, *doubts))
        return joint, [replace(direction, joint=joint) for direction in directions]

    def _guessed(self, elements: Iterable[Element]) -> list[Doubt]:
        return list(dict.fromkeys(filter(None, map(self._guesses.get, elements)))) if self._guesses else []
