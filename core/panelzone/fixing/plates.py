"""The plates that a change adds to a joint, and those that they replace."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.detailing.placing import global_id
from panelzone.fixing.edits import Values
from panelzone.geometry.boxes import BoxIndex, bounds_of, world_bounds
from panelzone.geometry.prisms import Profile, circle_ring, extrude, rectangle, ring_of
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.joints import JointDirection, Plate
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import FILLER_GAP, Direction, axis
from panelzone.model.scene import Element, MaterialData, Solid
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import amount, joined, text
from panelzone.parametric.parts.joints import usual_pour_hole
from panelzone.rules.joint_details.connection import column_steel, flange_levels, is_stiffened
from panelzone.rules.runner import SegmentKey, segment_key

JointKey = tuple[SegmentKey, str, Direction]  # the column, the floor and the direction
_NARROWEST = 40.0


class Plating(NamedTuple):
    removed: tuple[Solid, ...] = ()
    added: tuple[Solid, ...] = ()


def joint_key(along: JointDirection) -> JointKey:
    return segment_key(along.joint.below), along.joint.level, along.direction


def doubler_words(thicknesses: Sequence[float]) -> str:
    return joined(" + ", (amount(one, "mm") for one in thicknesses)) or text("none")


class Plates:
    def __init__(self, structure: AssembledStructure) -> None:
        self.joints = {joint_key(along): along for along in structure.joint_directions}
        self._solids = [part.solid for part in structure.parts if part.role == "plate"]
        self._index = BoxIndex([solid.bounds for solid in self._solids])
        self._count = len(structure.scene.solids)
        self._made: dict[tuple[JointKey, frozenset[Any]], Plating] = {}

    def plating(self, changed: Mapping[JointKey, Values]) -> Plating:
        found = []
        for key, values in sorted(changed.items()):
            if (asked := (key, frozenset(values.items()))) not in self._made:
                self._made[asked] = self._at(self.joints[key], values)
            found.append(self._made[asked])
        removed = dict.fromkeys(solid for one in found for solid in one.removed)
        return Plating(tuple(removed), tuple(solid for one in found for solid in one.added))

    def _at(self, along: JointDirection, values: Values) -> Plating:
        old: list[Plate] = []
        new: list[Solid] = []
        bearing = values.get("bearing_plate", 0.0)
        for slot in along.bearing_slots if bearing else ():
            if slot.plate is None or slot.plate.thickness < bearing - LENGTH_TOLERANCE:
                n, low, high = axis(along.direction), list(slot.low), list(slot.high)
                face = high[n] if slot.sense > 0 else low[n]
                low[n], high[n] = sorted((face, face - slot.sense * bearing))
                old += [slot.plate] if slot.plate else _misplaced(along, low, high) if slot.shortfall else []
                new.append(self._upright(along, "bearing plate", len(new), low, high, n))
        if "doubler" in values:
            old += along.doublers
            for low, high in _doublers(along, values["doubler"][0], values["doubler"][1], bearing):
                new.append(self._upright(along, "doubler", len(new), low, high, 1 - axis(along.direction)))
        for z, thickness, profile in (
            _continuity(along, values["continuity_plate"]) if "continuity_plate" in values else ()
        ):
            frame = along.joint.frame
            body = extrude(profile, frame.to_world((0.0, 0.0, z)), frame.axes, thickness, steel=True)
            new.append(self._solid(along, "continuity plate", len(new), body, thickness))
        return Plating(tuple(solid for plate in old for solid in self._solids_of(along, plate)), tuple(new))

    def _solids_of(self, along: JointDirection, plate: Plate) -> Iterator[Solid]:
        """None, if it is part of a member's body."""
        frame = along.joint.frame
        for number in self._index.touching(world_bounds(frame, plate.low, plate.high)).tolist():
            low, high = bounds_of(frame.to_local(self._solids[number].vertices))
            if (low > np.array(plate.low) - 2).all() and (high < np.array(plate.high) + 2).all():
                yield self._solids[number]

    def _upright(
        self, along: JointDirection, what: str, number: int, low: Sequence[float], high: Sequence[float], normal: int
    ) -> Solid:
        frame, size = along.joint.frame, (np.array(high) - low).round(2).tolist()
        start = (np.array(low) + high) / 2
        start[normal] = low[normal]
        axes = np.array([frame.axes[1 - normal] * (1 - 2 * normal), frame.axes[2], frame.axes[normal]])
        body = extrude(rectangle(size[1 - normal], size[2]), frame.to_world(start), axes, size[normal], steel=True)
        return self._solid(along, what, number, body, size[normal])

    def _solid(self, along: JointDirection, what: str, number: int, body: Any, thickness: float) -> Solid:
        """Of the grade of the steel that it is welded to."""
        joint = along.joint
        steels = (
            (along.panel_steel, *(end.steel for end in along.ends)) if along.kind == "rcs" else (joint.below.steel,)
        )
        steel = next((one for one in steels if isinstance(one, Steel)), None)
        material = MaterialData((steel.grade,) if steel else (), "steel")
        id = global_id(f"{joint_key(along)}/{what}/{number}/{self._count}")
        name = f"{joint.below.member.name} {what}".strip()
        x, y, z = body.frame.axes[0].tolist()
        return Solid(Element(id, name, "plate", material, f"PL{thickness:g}", joint.level), (body,), (x, y, z))


def _misplaced(along: JointDirection, low: Sequence[float], high: Sequence[float]) -> list[Plate]:
    """Plates that stand in a bearing plate's place, and do not serve."""
    n = axis(along.direction)
    facing = (one for one in along.joint.plates if one.high[n] - one.low[n] <= one.thickness + 1)
    return [one for one in facing if all(min(one.high[i], high[i]) - max(one.low[i], low[i]) > 1 for i in range(3))]


def _doublers(
    along: JointDirection, count: int, thickness: float, bearing: float
) -> Iterator[tuple[list[float], list[float]]]:
    """The corners of each. A web that crosses one cuts it in two."""
    n, joint = axis(along.direction), along.joint
    ends = [end for end in along.moment_ends if end.steel_section]
    if not ends:
        return
    levels = [level for end in ends for level in flange_levels(end)]
    bottom, top = min(z + t / 2 for z, t in levels), max(z - t / 2 for z, t in levels)

    def strip(start: float, end: float, low: float, high: float) -> Any:
        return shapely.box(low, start, high, end) if n else shapely.box(start, low, end, high)

    if along.kind == "rcs":
        half = joint.below.outer_section.extent(along.direction) / 2
        reached = [at for end in ends for at in (end.sense * half, end.sense * (half - min(end.steel_reach, 2 * half)))]
        plates = [bearing, *(slot.plate.thickness for slot in along.bearing_slots if slot.plate)]
        webs = [
            (min(reached) + max(plates), max(reached) - max(plates), ends[0].offset, along.panel_web, (1, -1)[:count])
        ]
        crossing = [
            strip(
                end.offset - web.thickness / 2,
                end.offset + web.thickness / 2,
                *sorted((end.sense * 1e4, end.sense * reach)),
            )
            for direction, end in joint.ends
            if direction != along.direction and end.steel_section
            for web in end.steel_section.walls_of("web")[:1]
            for reach in [joint.below.outer_section.extent(direction) / 2 - end.steel_reach]
        ]
        solid = shapely.union_all(crossing)
    else:
        steel = column_steel(joint)
        walls = [wall for wall in steel.walls if wall.role != "flange" and wall.along == along.direction]
        solid, webs = steel.outline, []
        for wall in walls:
            inwards = (1 if wall.centre[1 - n] < steel.centre[1 - n] else -1,)
            start, end = (wall.centre[n] + side * wall.length / 2 for side in (-1, 1))
            webs.append(
                (start, end, wall.centre[1 - n], wall.thickness, inwards if steel.is_hollow else (1, -1)[:count])
            )
    for start, end, middle, web, sides in webs:
        for side in sides:
            across = sorted((middle + side * web / 2, middle + side * (web / 2 + thickness)))
            line = shapely.linestrings([(sum(across) / 2, at)[:: 2 * n - 1] for at in (start, end)])
            for piece in shapely.get_parts(shapely.difference(line, solid)):
                if piece.length >= _NARROWEST:
                    low, high = ([at, edge][:: 1 - 2 * n] for at, edge in zip(piece.bounds[n::2], across))
                    yield [*low, bottom], [*high, top]


def _continuity(along: JointDirection, stock: Sequence[float]) -> Iterator[tuple[float, float, Profile]]:
    """The underside, thickness and outline of those at every flange of the joint that has none."""
    joint = along.joint
    ends = [end for _, end in joint.ends if end.steel_section and not end.is_pinned]
    levels: list[list[float]] = []
    for z, t in sorted(level for end in ends for level in flange_levels(end) if not is_stiffened(joint, *level)):
        if levels and z - t / 2 < levels[-1][1]:
            levels[-1][1] = max(levels[-1][1], z + t / 2)
        else:
            levels.append([z - t / 2, z + t / 2])
    outline = column_steel(joint).outline
    hollows = shapely.get_parts(shapely.difference(outline.convex_hull, outline))
    widest = max((end.steel_section.size[0] for end in ends if end.steel_section), default=0.0)
    for low, high in levels:
        thickness = next((one for one in stock if one >= high - low - LENGTH_TOLERANCE), stock[-1])
        for hollow in (one for one in hollows if not one.buffer(-FILLER_GAP).is_empty):
            (x0, y0, x1, y1), hole = hollow.bounds, ()
            if column_steel(joint).is_hollow:
                ring = circle_ring(usual_pour_hole(min(x1 - x0, y1 - y0), widest), 16)
                hole = tuple((x + (x0 + x1) / 2, y + (y0 + y1) / 2) for x, y in ring)  # type: ignore[assignment]
            yield (low + high - thickness) / 2, thickness, Profile(ring_of(hollow), hole)
