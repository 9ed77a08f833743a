"""A beam's steel where it meets a column, with whatever is welded on. Coordinates are the beam's."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.assembly.members.fittings import SHORTEST_REINFORCEMENT, Fittings, Fixed
from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.section_properties import edges_of, material_along
from panelzone.model.parts.sections import WELD_GAP, Section, Wall
from panelzone.model.parts.stretches import Span
from panelzone.reuse import reused

SETBACK = 30.0  # models leave a gap of this much for the weld or the erection
_NEAR = (0.2, 50.0, 100.0, 200.0)  # far enough to clear weld access holes and a slanted end
_FURTHER = (350.0, 600.0)
_STEP = 20.0
_COVER_PLATE = 60.0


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
    fused: Section | None = None  # all of its own steel, where plates that are one with it make an odd shape


def end_section(fittings: Fittings, beam: Prism, root: Root) -> EndSection:
    geometry, outwards = fittings.geometry, root.outwards
    start = min(max(root.at, 0.0), beam.length)
    near_places = [
        start + outwards * distance for distance in (*_NEAR, max(outwards * (root.face - start), 0.0) + SETBACK + 1)
    ]
    section, z = _own_section(geometry, beam, near_places, [start + outwards * distance for distance in _FURTHER])
    fused, z = _fused(geometry, beam, section, near_places, outwards) or (None, z)
    welded, at_steel = [], []
    for one in fittings.on(beam):
        near, far = sorted(outwards * (end - z) for end in (one.start, one.end))
        if far >= SHORTEST_REINFORCEMENT - outwards * (z - start) and _adds_to(one, beam, root, z, near):
            outline = geometry.outline([one.piece], beam.frame, z + outwards * (near + 0.2) * (near > 0))
            welded += [(one.piece, outline)] * (outline.area >= 1)
            at_steel += [one.piece] * (near <= SETBACK)
    if beam.uniform and not at_steel:
        return EndSection(section, z, welded, _own_flanges(section))
    first = (fused or section).outline
    if at_steel:
        first = shapely.union_all([first, *(outline for piece, outline in welded if piece in at_steel)])
    flanges = _flanges(first, section) if at_steel or fused else _own_flanges(section)
    further = _flanges(geometry.outline([*beam.pieces, *at_steel], beam.frame, z + outwards * _STEP), section)
    if len(further) == len(flanges):
        # A sloping flange is followed back to the column.
        back = outwards * (z - root.at) / _STEP
        drops = [(low + high - sum(other)) / 2 for (low, high), other in zip(flanges, further)]
        drops = [drop * back if abs(drop) <= _STEP else 0.0 for drop in drops]
        flanges = [(low + drop, high + drop) for (low, high), drop in zip(flanges, drops)]
    return EndSection(section, z, welded, flanges, fused)


def haunch_depths(fittings: Fittings, beam: Prism, root: Root) -> Span:
    """How much further down and up its flanges reach at the root than along its span. Cover plates do not count."""
    if beam.uniform and all(one.role != "reinforcement" or one.proud <= _COVER_PLATE for one in fittings.on(beam)):
        return 0.0, 0.0
    flanges, half = end_section(fittings, beam, root).flanges, beam.section.size[1] / 2
    down, up = (-half - flanges[0][0], flanges[-1][1] - half) if flanges else (0.0, 0.0)
    return round(down, 1) * (down > _COVER_PLATE), round(up, 1) * (up > _COVER_PLATE)


def _own_section(geometry: Geometry, beam: Prism, near: list[float], further: list[float]) -> tuple[Section, float]:
    """The strongest cut that has the beam's shape, near the column if there is one."""
    for places in () if beam.uniform else (near, further):
        cuts = ((_cut(geometry, beam, z), z) for z in places)
        whole = [(section, z) for section, z in cuts if section and section.shape == beam.section.shape]
        if whole:
            strongest = max(section.plastic_moduli[1] for section, _ in whole)
            return next(cut for cut in whole if cut[0].plastic_moduli[1] >= 0.999 * strongest)
    return beam.section, near[0]


def _fused(
    geometry: Geometry, beam: Prism, own: Section, near: list[float], outwards: int
) -> tuple[Section, float] | None:
    """The first odd cut that is stronger than the beam's own section, and is too long to be a stiffener."""
    for z in () if beam.uniform else sorted(near, key=lambda z: outwards * z):
        cuts = (_cut(geometry, beam, z + outwards * share * SHORTEST_REINFORCEMENT) for share in (0.0, 0.5, 1.0))
        if all(
            cut and cut.shape != own.shape and cut.plastic_moduli[1] > 1.002 * own.plastic_moduli[1] for cut in cuts
        ):
            section = _cut(geometry, beam, z)
            assert section is not None
            return section, z
    return None


def _cut(geometry: Geometry, beam: Prism, z: float) -> Section | None:
    return geometry.section("steel", geometry.outline(beam.pieces, beam.frame, z))


def _adds_to(one: Fixed, beam: Prism, root: Root, z: float, near: float) -> bool:
    """Whether it can bring force to the column. What starts further out only moves the hinge to the column's face."""
    if one.role == "splice":
        return near <= 0
    if one.role != "reinforcement" or near > max(root.outwards * (root.face - z), 0.0) + SETBACK:
        return False
    # A diaphragm goes round the column's steel, and belongs to the joint.
    low, high = one.piece.box_in(beam.frame)
    is_beside = max(-low[0], high[0]) > root.half_width - WELD_GAP
    return not (is_beside and max(root.outwards * (root.at - z) for z in (low[2], high[2])) > 2 * SETBACK)


@reused
def _own_flanges(section: Section) -> list[Span]:
    return sorted((w.centre[1] - w.thickness / 2, w.centre[1] + w.thickness / 2) for w in _level_walls(section))


def _level_walls(section: Section) -> list[Wall]:
    return [wall for wall in section.walls if wall.along == "x" and wall.role != "web"]


@reused
def _flanges(outline: Any, own: Section) -> list[Span]:
    """The heights over which the steel is at least half as wide as the beam's narrower flange."""
    level = [wall.length for wall in _level_walls(own)]
    if not level or outline.area < 1:
        return []
    edges = edges_of(shapely.multipolygons([part for part in shapely.get_parts(outline) if part.area]))
    heights, lines = np.unique(edges[:, :, 1]).tolist(), edges.tolist()
    flanges: list[Span] = []
    for low, high in zip(heights, heights[1:]):
        if sum(end - start for start, end in material_along(lines, 1, (low + high) / 2)) >= min(level) / 2:
            flanges.append((flanges.pop()[0] if flanges and low - flanges[-1][1] <= WELD_GAP else low, high))
    return flanges
