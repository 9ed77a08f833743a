"""A beam's steel where it meets the column: its section, grades, flange levels and welded plates."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.affinity import affine_transform

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.members.end_sections import SETBACK, EndSection, Root, end_section
from panelzone.assembly.members.fittings import Fittings, Fixed
from panelzone.assembly.members.framing import Crossing, root_of
from panelzone.assembly.solids.grading import steel_grades
from panelzone.assembly.solids.pieces import Piece
from panelzone.geometry.boxes import rounded
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.grades import steel_of
from panelzone.model.joints import BeamEnd, Flange, FlangePlate
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import Section
from panelzone.model.parts.stretches import GradedPart
from panelzone.model.unknown import Unknown
from panelzone.reuse import like_length

_UPRIGHT = math.radians(1)


class Column(NamedTuple):
    """What a joint's beams meet."""

    frame: CoordinateSystem
    size: tuple[float, float]
    steel: Section | None


class EndSteel(NamedTuple):
    end: BeamEnd
    ungraded: list[tuple[Piece, Unknown]]  # welded on, and left out of its strength


def with_steel(context: AssemblyContext, fittings: Fittings, column: Column, found: Crossing, end: BeamEnd) -> EndSteel:
    beam, n, steel, half = found.beam, found.axis, column.steel, column.size[found.axis] / 2
    root = min(end.sense * steel.centre[n] + steel.size[n] / 2, half) if steel else half
    half_width = steel.size[1 - n] / 2 - abs(end.offset - steel.centre[1 - n]) if steel else math.inf
    place = root_of(found, column.frame, end.sense, root, half, half_width)
    there = end_section(fittings, beam, place)
    section, options = there.section, end.beam.options
    grade, parts = steel_grades(context.geometry, [beam], beam.frame, there.cut_at, options, context.settings)
    welded = [(piece, options.steel or steel_of(piece.element, context.settings)) for piece, _ in there.welded]

    # The beam's x and y, seen from the joint across the beam and upwards.
    stretch, (x_rise, y_rise, _) = math.hypot(1, found.slope), beam.frame.turn(column.frame.rows[3])
    roll = math.atan2(x_rise, y_rise) if abs(x_rise) > math.sin(_UPRIGHT) else 0.0
    level, upwards = found.z + found.slope * end.sense * root, stretch * math.cos(roll)
    middle = level + section.centre[1] * upwards
    flanges = (
        Flange(like_length(level + (low + high) / 2 * upwards), like_length(high - low)) for low, high in there.flanges
    )
    if not isinstance(grade, Unknown) and (welded or roll or there.fused):
        parts = _all_parts(
            context, there, parts or (GradedPart(there.fused or section, grade, section.thickness),), welded, roll
        )
    across = math.copysign(1.0, column.frame.turn(beam.frame.rows[1])[1 - n])
    end = replace(
        end,
        steel_section=section,
        steel=grade,
        steel_parts=parts,
        steel_bottom=like_length(middle - section.size[1] / 2),
        steel_top=like_length(middle + section.size[1] / 2),
        steel_root=like_length(root),
        slope=round(found.slope, 5) + 0.0,
        roll=round(roll * across, 5) + 0.0,
        flanges=tuple(flanges),
        flange_plates=tuple(
            plate
            for one in fittings.on(beam)
            if one.role in ("reinforcement", "splice")
            and _lies_outside_steel(one, place)
            and (plate := _flange_plate(one.piece, column, n, end.sense))
        ),
    )
    return EndSteel(end, [(piece, steel) for piece, steel in welded if isinstance(steel, Unknown)])


def _all_parts(
    context: AssemblyContext,
    there: EndSection,
    own: tuple[GradedPart, ...],
    welded: list[tuple[Piece, Steel | Unknown]],
    roll: float,
) -> tuple[GradedPart, ...]:
    """In level axes. What is drawn overlapping counts once."""
    shapes: list[tuple[Any, Steel, float]] = [(part.section.outline, part.steel, part.thickness) for part in own]
    for (piece, grade), (_, outline) in zip(welded, there.welded):
        if not isinstance(grade, Unknown):
            thickness = piece.form.size[0] if piece.is_plate(outline) else 2 * outline.area / outline.length
            for other, _, _ in shapes:
                outline = outline.difference(other) if outline.overlaps(other) or outline.within(other) else outline
            shapes.append((outline, grade, round(thickness, 2)))
    turn = [math.cos(roll), -math.sin(roll), math.sin(roll), math.cos(roll), 0, 0]
    sections = (context.geometry.section("steel", affine_transform(s, turn) if roll else s) for s, _, _ in shapes)
    return tuple(GradedPart(section, *shape[1:]) for section, shape in zip(sections, shapes) if section)


def _lies_outside_steel(one: Fixed, root: Root) -> bool:
    """Whether it runs out from the column here, which a continuity plate does not."""
    near, far = sorted(root.outwards * (end - root.at) for end in (one.start, one.end))
    return far > SETBACK and near < root.outwards * (root.face - root.at) + SETBACK


def _flange_plate(piece: Piece, column: Column, n: int, sense: int) -> FlangePlate | None:
    """The plate's middle plane, if it lies more flat than upright and enters the joint by this face."""
    points, normal = column.frame.to_local(piece.vertices), column.frame.axes @ piece.form.axes[0]
    depths = sense * points[:, n]
    if depths.min() > column.size[n] / 2 or depths.max() < 0:
        return None
    if piece.form.is_flat and abs(normal[2]) < 0.5:
        return None
    if not piece.form.is_flat:
        # The flange of a tee is its side furthest from the beam, which is where its box is widest.
        normal = max(piece.form.axes @ column.frame.axes.T, key=lambda axis: abs(axis[2]))
        points = points[abs(points[:, 1 - n] - points[:, 1 - n].mean()) > 0.4 * np.ptp(points[:, 1 - n])]
    normal = normal * np.sign(normal[2])
    heights = points @ normal
    plan = shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(rounded(points[:, :2]))))
    x, y, z = rounded(normal, 5).tolist()
    return FlangePlate(
        tuple(map(tuple, plan.tolist())), (x, y, z), like_length(float(heights.min() + heights.max()) / 2)
    )
