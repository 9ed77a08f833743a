"""The floors of a frame, each with the columns that hold it up."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from panelzone.model.members import Segment
from panelzone.model.scene import FLOOR_ZONE, Solid
from panelzone.model.structure import AssembledStructure

_FARTHEST = 1500.0  # of a slab or a beam from the floor that it is counted with
_SAME_PLACE = 100.0


@dataclass
class Floor:
    elevation: float
    name: str  # empty where the model has no storey
    columns: list[Segment] = field(default_factory=list)
    beams: list[Segment] = field(default_factory=list)
    slabs: list[Solid] = field(default_factory=list)


def find_floors(structure: AssembledStructure) -> list[Floor]:
    """Those that stand on columns."""
    floors = [Floor(storey.elevation, storey.name) for storey in structure.scene.storeys]
    heads = (joint for joint in structure.joints if joint.place == "head")
    joint_tops = {joint.below: float(joint.frame.origin[2] + joint.depth) for joint in heads}
    columns = [segment for segment in structure.segments if segment.role == "column" and segment.head != "splice"]
    for column in sorted(columns, key=head_of, reverse=True):
        z = joint_tops.get(column, head_of(column))
        floor = _nearest(floors, z, FLOOR_ZONE)
        if floor is None:
            floors.append(floor := Floor(z, ""))
        if all(plan_distance(column, other) > _SAME_PLACE for other in floor.columns):
            floor.columns.append(column)
    for beam in (segment for segment in structure.segments if segment.role == "beam"):
        if floor := _nearest(floors, float(beam.frame.origin[2]) + beam.member.size[1] / 2, _FARTHEST):
            floor.beams.append(beam)
    # By their boxes, so that a slab that two files hold weighs once.
    slabs = {(part.solid.bounds.round() + 0.0).tobytes(): part.solid for part in structure.parts if part.role == "slab"}
    for slab in slabs.values():
        if floor := _nearest(floors, float(slab.bounds[1, 2]), _FARTHEST):
            floor.slabs.append(slab)
    return [floor for floor in floors if floor.columns]


def head_of(column: Segment) -> float:
    return float(column.frame.origin[2] + column.clear * column.frame.axes[2, 2])


def plan_distance(first: Segment, second: Segment) -> float:
    return math.hypot(first.frame.origin[0] - second.frame.origin[0], first.frame.origin[1] - second.frame.origin[1])


def _nearest(floors: list[Floor], z: float, within: float) -> Floor | None:
    floor = min(floors, key=lambda floor: abs(floor.elevation - z), default=None)
    return floor if floor and abs(floor.elevation - z) <= within else None
