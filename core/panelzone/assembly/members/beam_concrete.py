"""What one section does not tell of a beam's concrete: its holes, its changes of depth and the slab cast with it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.substances.items import Item
from panelzone.geometry.boxes import BoxIndex, bounds_of, overlap, rounded, world_bounds
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.sections import Section
from panelzone.model.parts.stretches import Bay, BeamConcrete, Hole, OpenEnd, Span
from panelzone.reuse import like_points, reused

_SLAB_REACH = 400.0
_BESIDE = 1000.0
_SMALLEST_HOLE = 50.0  # anything less is for a bolt or a form tie
_SLIGHT = 5.0
_END_CUT = 100.0


class BeamConcreteReader:
    def __init__(self, geometry: Geometry, slabs: Sequence[Piece], items: Sequence[Item]) -> None:
        self._geometry, self._slabs = geometry, slabs
        # A wall that names no material is taken to be cast with the beam.
        walls = (item for item in items if item.element.category == "wall" and item.solid.meshes)
        self._walls = [item for item in walls if item.substance == "concrete" or not item.named]
        self._wall_index = BoxIndex([item.solid.bounds for item in self._walls])
        self._index = BoxIndex([slab.bounds for slab in slabs])

    def read(self, beam: Prism, bays: Sequence[Bay], has_slab_bars: bool) -> BeamConcrete:
        with_slab = self._with_slab(beam, has_slab_bars)
        if beam.uniform:
            return BeamConcrete(with_slab)
        placed = (piece.seen_in(beam.frame) for piece in beam.pieces)
        meshes = [(mesh.vertices + shift, mesh.faces) for seen, shift in placed for mesh in seen.meshes]
        triangles = np.concatenate([vertices[:, [2, 1]][faces] for vertices, faces in meshes])
        holes, steps = _from_the_side(like_points(rounded(triangles)), beam.section, beam.length)
        # A slab that cuts into the top of the beam fills what it cuts.
        spans = [span for span, at_top in steps if not (at_top and with_slab)]
        is_even = all(overlap(span, (bay.start, bay.end)) <= _END_CUT for span in spans for bay in bays)
        return BeamConcrete(with_slab, holes, is_even)

    def slab_sides(self, beam: Prism) -> tuple[int, ...] | None:
        """The sides on which a slab meets its top, at mid-length. None if the model has no slabs."""
        if not self._slabs:
            return None
        (x, y), z = (extent / 2 for extent in beam.section.size), beam.length / 2
        box = world_bounds(beam.frame, (-x - _SLAB_REACH, y - _SLAB_REACH, z), (x + _SLAB_REACH, y + _SLAB_REACH, z))
        slabs = [self._slabs[number] for number in self._index.touching(box, 1.0).tolist()]
        cut = self._geometry.outline(slabs, beam.frame, z) if slabs else shapely.Polygon()
        beside = {
            side: shapely.linestrings([(side * (x + _SLAB_REACH / 2), y + up) for up in (-_SLAB_REACH, _SLAB_REACH)])
            for side in (-1, 1)
        }
        return tuple(side for side, line in beside.items() if cut.intersects(line))

    def open_end(self, beam: Prism, side: int, face: float) -> OpenEnd:
        y, z = beam.section.size[1] / 2, face + (4 if side else -4) * _SLIGHT
        box = world_bounds(beam.frame, (0.0, -y, z), (0.0, y - _SLIGHT, z))
        slabs = [self._slabs[number] for number in self._index.touching(box, 1.0).tolist()]
        top = math.inf
        if slabs:
            cut = self._geometry.outline(slabs, beam.frame, z).intersection(shapely.box(-1.0, -y, 1.0, y))
            top = round(cut.bounds[1], 1) if cut.area else top
        return OpenEnd(side, face, top, tuple(sorted(self._walls_at(beam, side, z))) if self._walls else ())

    def _walls_at(self, beam: Prism, side: int, z: float) -> Iterator[tuple[float, ...]]:
        x, y = (extent / 2 for extent in beam.section.size)
        for number in self._wall_index.touching(world_bounds(beam.frame, (-x, -y, z), (x, y, z))).tolist():
            wall = self._walls[number]
            if piece := wall.piece or self._geometry.piece(wall.solid, wall.solid.meshes):
                cut = self._geometry.outline([piece], beam.frame, z).intersection(shapely.box(-x, -y, x, y))
                for part in (part for part in shapely.get_parts(cut) if part.area):
                    far = self._far_face(beam, piece, part.representative_point(), side, z)
                    yield tuple(round(value, 1) + 0.0 for value in (*part.bounds, far))

    def _far_face(self, beam: Prism, wall: Piece, point: shapely.Point, side: int, inside: float) -> float:
        """In line with this point. A wall that is skew, or turns a corner, reaches further elsewhere."""
        outside = float(bounds_of(beam.frame.to_local(wall.vertices))[side, 2])
        z = outside + (-0.1 if side else 0.1)
        while abs(outside - inside) > 0.11:
            is_in = self._geometry.outline([wall], beam.frame, z).intersects(point)
            inside, outside = (z, outside) if is_in else (inside, z)
            z = (inside + outside) / 2
        return outside

    def _with_slab(self, beam: Prism, has_slab_bars: bool) -> Section | None:
        (x, y), z = (extent / 2 for extent in beam.section.size), beam.length / 2
        # A slab that is level with the top of a whole rectangle adds no cover.
        is_whole = beam.section.shape == "rectangle" and beam.uniform and not has_slab_bars
        box = world_bounds(beam.frame, (-x, y + _SLIGHT if is_whole else y - 50, z), (x, y + 2 * _SLIGHT, z))
        slabs = [self._slabs[number] for number in self._index.touching(box, 1.0).tolist()]
        if not slabs:
            return None
        near = shapely.box(-x - _BESIDE, y - _SLAB_REACH, x + _BESIDE, y + _SLAB_REACH)
        cut = shapely.intersection(self._geometry.outline(slabs, beam.frame, z), near)
        return self._geometry.section("concrete", _joined(beam.section, cut)) if cut.area else None


@reused
def _joined(section: Section, slab: shapely.Geometry) -> shapely.Geometry:
    closed = shapely.union(section.outline, slab).buffer(1.0, join_style="mitre").buffer(-1.0, join_style="mitre")
    parts = shapely.get_parts(closed.simplify(0.01))
    return max(parts, key=lambda part: part.intersection(section.outline).area)


@reused
def _from_the_side(
    triangles: Floats, section: Section, length: float
) -> tuple[tuple[Hole, ...], list[tuple[Span, bool]]]:
    """The holes right through it, and each length whose depth is not the section's, with whether that is at its top."""
    faces = shapely.polygons(triangles)
    seen = shapely.union_all(faces[shapely.area(faces) > 0.01], grid_size=0.01)
    parts = [part for part in shapely.get_parts(seen) if part.geom_type == "Polygon"]
    boxes = sorted(rounded(ring.bounds, 1).tolist() for part in parts for ring in part.interiors)
    holes = tuple(Hole(z0, z1, y0, y1) for z0, y0, z1, y1 in boxes if min(z1 - z0, y1 - y0) >= _SMALLEST_HOLE)
    _, bottom, _, top = section.bounds
    whole = shapely.union_all([shapely.Polygon(part.exterior) for part in parts])
    differences = whole.symmetric_difference(shapely.box(0.0, bottom, length, top)).buffer(-_SLIGHT / 2)
    steps = [part.bounds for part in shapely.get_parts(differences) if not part.is_empty]
    return holes, [((z0, z1), y0 >= max(top - _SLAB_REACH, 0.0)) for z0, y0, z1, _ in steps]
