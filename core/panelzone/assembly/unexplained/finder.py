"""Laying doubts on the segments and joints of one assembly."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.members.storeys import ClearHeight
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.unexplained.beams import with_beam_doubts
from panelzone.assembly.unexplained.foreign import intruders, may_displace
from panelzone.assembly.unexplained.guesses import doubts_by_element
from panelzone.assembly.unexplained.idealised import idealised_joint, idealised_segment
from panelzone.assembly.unexplained.missing_steel import without_their_steel
from panelzone.assembly.unexplained.outside_bars import outside_bars
from panelzone.assembly.unexplained.stray_bars import StrayBars
from panelzone.assembly.unexplained.surroundings import Surroundings, box_round
from panelzone.assembly.unexplained.voids import missing_concrete
from panelzone.geometry.boxes import bounds_of, corners, rounded
from panelzone.model.joints import Joint, JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Box, Doubt
from panelzone.model.scene import Element
from panelzone.model.text import text
from panelzone.reuse import like_length

_BY_HAND = text("Move it out of the column, or have the column checked by hand with it.")
_HOLE = Doubt(
    text("Concrete is missing from the column, as at a notch, a recess or a duct."),
    _BY_HAND,
    ("concrete", "cover"),
    failures_stand=True,
)
_HOLE_IN_JOINT = replace(
    _HOLE, reason=text("Concrete is missing from the joint, as at a notch, a recess or a duct."), aspects=("panel",)
)
_EMPTY_TUBE = replace(
    _HOLE_IN_JOINT,
    reason=text("The tube's fill is not modelled through the joint."),
    remedy=text("Model the fill through the joint, or set `filled = true` for the column.").asks("filled"),
)
_VOID = replace(_HOLE, reason=text("A pipe, a sleeve or some other solid takes the place of concrete in the column."))
_IN_COLUMN = {
    "void": _VOID,
    "bar": Doubt(
        text("Reinforcement in the column is modelled as a solid that could not be read as a bar."),
        text("Export it as a reinforcing bar."),
        ("bars", "hoops"),
    ),
    "steel": Doubt(
        text("Steel that is no part of the column's section lies close to its bars or its face."),
        _BY_HAND,
        ("clearance",),
        failures_stand=True,
    ),
    "section": Doubt(
        text("Steel runs up the column beside its section, and was not read as a part of it."),
        text("Model it as a part of the section, or have the column checked by hand with it."),
        ("steel", "clearance"),
    ),
}
_IN_JOINT = {
    "void": replace(
        _HOLE_IN_JOINT, reason=text("A pipe, a sleeve or some other solid takes the place of concrete in the joint.")
    ),
    "bar": replace(_IN_COLUMN["bar"], aspects=("beams", "hoops")),
}


class DoubtFinder:
    """Ask about the segments before the joints are built of them."""

    def __init__(self, context: AssemblyContext, solids: Sorted) -> None:
        self._context = context
        self._guesses = doubts_by_element(context.geometry, solids.items)
        self._strays = StrayBars(context.scene.bars, context.finder, context.bar_hosts, context.walls)
        self._around = Surroundings(context.geometry, solids)
        self._in_members: set[Element] = set()
        self._columns: dict[Segment, Body] = {}

    def segments(
        self, segments: Sequence[Segment], columns: Mapping[Segment, ClearHeight], beams: Mapping[Segment, Body]
    ) -> dict[Segment, Segment]:
        """Each segment, and the one that takes its place."""
        no_steel = without_their_steel(self._context.scene, segments, self._around, self._context.settings)
        self._in_members = {element for segment in segments for element in segment.elements}
        found = {}
        for segment in segments:
            doubts, doubt = self._guessed(segment.elements), segment.doubt
            doubts += self._strays.in_column(segment)
            doubts += outside_bars(segment, self._around, self._strays)
            if segment in columns:
                doubts += self._in_column(columns[segment].column, segment)
                doubts += self._at_joints(columns[segment], segment)
            doubts += self._context.doubts.about_pipes(segment)
            if segment in no_steel and segment.role == "column":
                doubt = doubt or no_steel[segment]
            elif segment in no_steel:
                doubts.append(Doubt(no_steel[segment].reason, no_steel[segment].remedy))
            is_changed = doubts or doubt is not segment.doubt
            found[segment] = replace(segment, doubt=doubt, doubts=(*segment.doubts, *doubts)) if is_changed else segment
            found[segment] = idealised_segment(found[segment])
            if segment in columns:
                self._columns[found[segment]] = columns[segment].column
            elif segment in beams:
                body = beams[segment]
                found[segment] = with_beam_doubts(found[segment], body, self._around, self._strays, self._in_members)
        return found

    def joint(self, joint: Joint, directions: list[JointDirection]) -> tuple[Joint, list[JointDirection]]:
        joint, directions = idealised_joint(joint, directions)
        members = (joint.below, joint.above, *(end.beam for _, end in joint.ends))
        inherited = {element for segment in members if segment and self._guesses for element in segment.elements}
        plates = self._guessed(element for element in joint.elements if element not in inherited)
        doubts = [replace(doubt, aspects=("plates",)) for doubt in plates]
        doubts += self._strays.in_joint(joint)
        doubts += self._in_joint(joint)
        doubts += self._context.doubts.about_pipes(joint)
        if not doubts:
            return joint, directions
        joint = replace(joint, doubts=(*joint.doubts, *doubts))
        return joint, [replace(direction, joint=joint) for direction in directions]

    def _guessed(self, elements: Iterable[Element]) -> list[Doubt]:
        return list(dict.fromkeys(filter(None, map(self._guesses.get, elements)))) if self._guesses else []

    def _in_column(self, column: Body, segment: Segment) -> list[Doubt]:
        found = _Found()
        holes = missing_concrete(self._around, column, segment, 0.0, segment.clear, in_joint=False)
        found.add(replace(_HOLE, aspects=(*_HOLE.aspects, "size")) if holes.narrows else _HOLE, holes.boxes)
        for one in intruders(self._around, column, segment, (0.0, segment.clear), self._in_members, in_joint=False):
            found.add(_IN_COLUMN[one.kind], [one.box], one.element)
        steel = segment.steel_section
        if segment.kind == "rc" and steel and steel.is_hollow:
            found.add(_VOID, [box_round(steel.outline, 0.0, segment.clear)])  # too small to be structural
        return found.doubts()

    def _at_joints(self, height: ClearHeight, segment: Segment) -> list[Doubt]:
        """The column's bars run on through the joint, where no rule measures their cover."""
        found, unread, spans, column = _Found(), [], [], height.column
        if height.head.kind == "joint":
            spans.append((segment.clear, segment.clear + height.head.top - height.top))
            if not column.prism.uniform:
                holes = missing_concrete(self._around, column, segment, *spans[0], in_joint=True)
                found.add(_HOLE_IN_JOINT, holes.boxes)
        # Ground beams, and the slab over a joint, have no column below to answer for them.
        if below := height.bottom - height.foot.bottom if height.foot.kind == "base" else segment.slab:
            spans.append((-below, 0.0))
        for span in spans:
            unread += self._context.doubts.about_pipes(segment, span)
            if any(may_displace(item, self._in_members) for item in self._around.items_in(segment, *span)):
                for one in intruders(self._around, column, segment, span, self._in_members, in_joint=True):
                    found.add(_IN_JOINT["void"], [one.box] * (one.kind == "void"), one.element)
        return [replace(doubt, aspects=("cover",)) for doubt in (*found.doubts(), *unread)]

    def _in_joint(self, joint: Joint) -> list[Doubt]:
        found = _Found()
        segments = {self._columns[one]: one for one in (joint.above, joint.below) if one and one in self._columns}
        for column, segment in segments.items():
            bottom = like_length(segment.frame.locate(joint.frame.origin.tolist())[2])
            heights = bottom, bottom + joint.depth + (joint.above.slab if joint.above else 0.0)
            boxes = missing_concrete(self._around, column, segment, *heights, in_joint=True).boxes
            found.add(_HOLE_IN_JOINT, [_moved(box, segment, joint) for box in boxes])
            if segment is joint.below:
                if column.has_concrete and not self._is_filled(segment, bottom + joint.depth / 2):
                    found.add(_EMPTY_TUBE, [box_round(segment.outer_section.outline, 0.0, joint.depth)])
                for one in intruders(self._around, column, segment, heights, self._in_members, in_joint=True):
                    found.add(_IN_JOINT[one.kind], [_moved(one.box, segment, joint)], one.element)
        return found.doubts()

    def _is_filled(self, column: Segment, z: float) -> bool:
        """No beam or slab is poured into a tube, so one whose fill stops under the joint is empty there."""
        if column.kind != "filled-tube" or column.options.filled:
            return True
        return any(item.substance == "concrete" for item in self._around.items_in(column, z, z))


class _Found:
    """One doubt of each kind, with all its places."""

    def __init__(self) -> None:
        self._doubts: dict[Doubt, Doubt] = {}

    def add(self, kind: Doubt, boxes: Sequence[Box], element: Element | None = None) -> None:
        if boxes:
            so_far = self._doubts.get(kind, kind)
            ids = dict.fromkeys((*so_far.elements, *([element.id] if element else [])))
            self._doubts[kind] = replace(so_far, boxes=tuple(sorted((*so_far.boxes, *boxes))), elements=tuple(ids))

    def doubts(self) -> list[Doubt]:
        return sorted(self._doubts.values(), key=lambda doubt: doubt.reason)


def _moved(box: Box, segment: Segment, joint: Joint) -> Box:
    points = joint.frame.to_local(segment.frame.to_world(corners(*box)))
    (x0, y0, z0), (x1, y1, z1) = rounded(bounds_of(points), 1).tolist()
    return (x0, y0, z0), (x1, y1, z1)
