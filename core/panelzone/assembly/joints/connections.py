"""Whether a steel beam brings moment to a bare steel column."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Callable

import numpy as np

from panelzone.assembly.joints.beam_ends import Face
from panelzone.assembly.joints.beam_steel import Column
from panelzone.assembly.joints.plates import FoundPlate
from panelzone.assembly.members.end_sections import SETBACK
from panelzone.assembly.members.fittings import Fittings
from panelzone.geometry.boxes import bounds_of
from panelzone.geometry.meshes import Floats
from panelzone.model.joints import Joint, JointDirection
from panelzone.model.members import Connection, Segment
from panelzone.model.parts.sections import DIRECTIONS

_ROOT_GAP = 9.0  # of a flange's weld. A beam on a shear tab stops 10 mm or more short
_AT_END = 60.0
_PRECEDENCE: tuple[Connection, ...] = ("moment", "unstated", "shear")


def modelled_connection(
    face: Face, column: Column, fittings: Fittings, plates: Sequence[FoundPlate], model_has_plates: bool
) -> Connection | None:
    """None where the model does not show it."""
    end, n, steel = face.end, face.axis, column.steel
    if face.steel is None or steel is None or not end.flanges:
        return None
    beam, flanges = face.steel.beam, (end.flanges[0], end.flanges[-1])

    def gap(points: Floats) -> float:
        return float((end.sense * column.frame.to_local(points)[:, n]).min()) - end.steel_root

    points = np.concatenate([piece.vertices for piece in beam.pieces])
    rises = beam.frame.to_local(points)[:, 1]
    half = beam.section.size[1] / 2 - 1
    setback = max(gap(points[side * rises >= min(half, (side * rises).max())]) for side in (-1, 1))
    fixed = [(one.role, one.piece) for one in fittings.on(beam) if gap(one.piece.vertices) <= _AT_END]
    on_web = any(role == "cleat" for role, _ in fixed)
    level = [found.plate for found in plates if found.normal[2] > 0.99]
    at_flanges = [
        [p for p in level if abs((p.low[2] + p.high[2]) / 2 - z) <= max(t, p.thickness) / 2 + 10] for z, t in flanges
    ]
    tip = end.steel_root + setback
    if setback > _ROOT_GAP and all(
        any(max(end.sense * p.low[n], end.sense * p.high[n]) >= tip - _ROOT_GAP for p in found) for found in at_flanges
    ):
        return "moment"  # flange plates or diaphragms close the gap
    end_plates = [
        bounds_of(column.frame.to_local(piece.vertices))[:, 2]
        for piece in (*(piece for _, piece in fixed), *fittings.touching(beam.bounds, 3.0))
        if piece.form.is_flat
        and abs(piece.form.axes[0] @ beam.frame.axes[2]) > 0.8
        and abs(gap(piece.vertices) + piece.form.size[0] - gap(points)) <= 3
    ]
    for low, high in end_plates:
        if low > flanges[0].z or high < flanges[1].z:
            return "shear"
        # A flush end plate may be either.
        return "moment" if low < end.steel_bottom - _AT_END or high > end.steel_top + _AT_END else None
    on_flange = steel.is_hollow or bool(steel.walls_of("web", DIRECTIONS[n]))
    middle = steel.centre[1 - n]
    is_stiffened = all(
        any(p.low[1 - n] < middle - SETBACK for p in found) and any(p.high[1 - n] > middle + SETBACK for p in found)
        for found in at_flanges
    )
    if is_stiffened and setback <= (_ROOT_GAP if on_web else SETBACK):
        return "moment"
    if on_flange and abs(setback) <= _ROOT_GAP:
        # A model with no plates at all may only have its beams trimmed to the columns.
        return "moment" if model_has_plates else None
    return "shear" if on_web else None


def connection_of(modelled: Connection | None, pieces: Sequence[Segment]) -> Connection:
    """What is set for a bracket or for its span holds for the whole beam."""
    if any(piece.options.pinned for piece in pieces):
        return "shear"
    return modelled or ("moment" if any(piece.options.moment_connected for piece in pieces) else "unstated")


def with_connections(
    found: Mapping[Segment, Sequence[Connection]], built: Sequence[tuple[Joint, list[JointDirection]]]
) -> tuple[Callable[[Segment], Segment], list[tuple[Joint, list[JointDirection]]]]:
    """Tells the members of bare steel joints how they are connected, and gives the joints those members."""
    told = {segment: _told(segment, min(kinds, key=_PRECEDENCE.index)) for segment, kinds in found.items()}

    def latest(segment: Segment) -> Segment:
        return told.get(segment, segment)

    def rebuilt(joint: Joint, directions: list[JointDirection]) -> tuple[Joint, list[JointDirection]]:
        if not any(one in told for one in (joint.below, joint.above, *(end.beam for _, end in joint.ends))):
            return joint, directions
        ends = tuple((direction, replace(end, beam=latest(end.beam))) for direction, end in joint.ends)
        joint = replace(joint, below=latest(joint.below), above=joint.above and latest(joint.above), ends=ends)
        return joint, [replace(one, joint=joint, ends=joint.ends_along(one.direction)) for one in directions]

    return latest, [rebuilt(*one) for one in built] if told else list(built)


def _told(segment: Segment, connection: Connection) -> Segment:
    bays = segment.bays
    if connection == "shear":
        bays = tuple(bay._replace(kind="secondary", hinges=(False, False)) for bay in bays)
    return replace(segment, connection=connection, bays=bays)
