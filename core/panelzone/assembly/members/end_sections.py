"""A beam's steel where it meets a column, with whatever is welded on. Coordinates are the beam's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.assembly.members.fittings import SHORTEST_REINFORCEMENT, WELD_GAP, Fittings, Fixed
from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.section_properties import edges_of, material_along
from panelzone.model.sections import Section
from panelzone.model.stretches import Span
from panelzone.reuse import reused

SETBACK = 30.0  # models leave a gap of this much for the weld or the erection
_NEAR = (0.2, 50.0, 100.0, 200.0)  # far enough to clear weld access holes and a slanted end
_FURTHER = (350.0, 600.0)
_STEP = 20.0


class Root(NamedTuple):
    """Where a beam leaves a column."""

    at: float  # the face of the column's steel, or of its concrete if it has none
    face: float  # the outer face
    outwards: int  # along the beam's z
    half_width: float = np.inf  # of the column's steel


class EndSection(NamedTuple):
    section: Section  # the beam's own
    cut_at: float
    welded: list[tuple[Piece, Any]]  # each with its outline
    flanges: list[Span]  # the underside and top of each at the root, from the bottom up


def end_section(fittings: Fittings, beam: Prism, root: Root) -> EndSection:
    geometry, outwards = fittings.geometry, root.outwards
    start = min(max(root.at, 0.0), beam.length)
    section, z = _own_section(geometry, beam, start, outwards)
    welded, at_steel = [], []
    for one in fittings.on(beam):
        near, far = sorted(outwards * (end - z) for end in (one.start, one.end))
        if _adds_to(one, beam, root, z, near) and far >= SHORTEST_REINFORCEMENT - outwards * (z - start):
            outline = geometry.outline([one.piece], beam.frame, z + outwards * (near + 0.2) * (near > 0))
            welded += [(one.piece, outline)] * (outline.area >= 1)
            at_steel += [one.piece] * (near <= SETBACK)
    if not at_steel:
        if beam.uniform:
            return EndSection(section, z, welded, _flanges(section.outline, section))
        first = section.outline
    else:
        first = shapely.union_all([section.outline, *(outline for piece, outline in welded if piece in at_steel)])
    flanges = _flanges(first, section)
    further = _flanges(geometry.outline([*beam.pieces, *at_steel], beam.frame, z + outwards * _STEP), section)
    if len(further) == len(flanges):
        # A sloping flange is followed back to the column.
        back = outwards * (z - root.at) / _STEP
        drops = [(low + high - sum(other)) / 2 for (low, high), other in zip(flanges, further)]
        drops = [drop * back if abs(drop) <= _STEP else 0.0 for drop in drops]
        flanges = [(low + drop, high + drop) for (low, high), drop in zip(flanges, drops)]
    return EndSection(section, z, welded, flanges)


def haunch_depths(fittings: Fittings, beam: Prism, root: Root) -> Span:
    """How much further down and up its flanges reach at the root than along its span. Cover plates do not count."""
    flanges, half = end_section(fittings, beam, root).flanges, beam.section.size[1] / 2
    down, up = (-half - flanges[0][0], flanges[-1][1] - half) if flanges else (0.0, 0.0)
    return round(down, 1) * (down > 60), round(up, 1) * (up > 60)


def _own_section(geometry: Geometry, beam: Prism, start: float, outwards: int) -> tuple[Section, float]:
    if beam.uniform:
        return beam.section, start + outwards * _NEAR[0]
    for distances in (_NEAR, _FURTHER):
        places = (start + outwards * distance for distance in distances)
        cuts = ((geometry.section("steel", geometry.outline(beam.pieces, beam.frame, z)), z) for z in places)
        whole = [(section, z) for section, z in cuts if section and section.shape == beam.section.shape]
        if whole:
            strongest = max(section.plastic_moduli[1] for section, _ in whole)
            return next(cut for cut in whole if cut[0].plastic_moduli[1] >= 0.999 * strongest)
    return beam.section, start + outwards * _NEAR[0]


def _adds_to(one: Fixed, beam: Prism, root: Root, z: float, near: float) -> bool:
    """Whether it can bring force to the column. What starts further out only moves the hinge to the column's face."""
    if one.role == "splice":
        return near <= 0
    if one.role != "reinforcement" or near > max(root.outwards * (root.face - z), 0.0) + SETBACK:
        return False
    # A diaphragm goes round the column's steel, and belongs to the joint.
    points = beam.frame.to_local(one.piece.vertices)
    is_beside = abs(points[:, 0]).max() > root.half_width - WELD_GAP
    return not (is_beside and (root.outwards * (root.at - points[:, 2])).max() > 2 * SETBACK)


@reused
def _flanges(outline: Any, own: Section) -> list[Span]:
    """The heights over which the steel is at least half as wide as the beam's narrower flange."""
    level: Sequence[float] = [wall.length for wall in own.walls if wall.along == "x" and wall.role != "web"]
    if not level or outline.area < 1:
        return []
    edges = edges_of(shapely.multipolygons([part for part in shapely.get_parts(outline) if part.area]))
    if outline.equals(own.outline):
        walls = (wall for wall in own.walls if wall.along == "x" and wall.role != "web")
        return sorted((wall.centre[1] - wall.thickness / 2, wall.centre[1] + wall.thickness / 2) for wall in walls)
    heights, lines = np.unique(edges[:, :, 1]).tolist(), edges.tolist()
    flanges: list[Span] = []
    for low, high in zip(heights, heights[1:]):
        if sum(end - start for start, end in material_along(lines, 1, (low + high) / 2)) >= min(level) / 2:
            flanges.append((flanges.pop()[0] if flanges and low - flanges[-1][1] <= WELD_GAP else low, high))
    return flanges
