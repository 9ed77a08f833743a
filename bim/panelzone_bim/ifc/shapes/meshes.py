"""Meshing the body items that need no geometry kernel: plain extrusions, faceted Breps and face sets."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from panelzone.geometry.meshes import Floats, Ints, Mesh
from panelzone.geometry.triangulation import Face, prism_faces, triangulate
from panelzone.geometry.vectors import ring_normal
from panelzone.model.text import text
from panelzone_bim.ifc.problems import Unreadable, Unsupported
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.curves import Curves
from panelzone_bim.ifc.shapes.indexed import point_list
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.shapes.profiles import Area, Profiles
from panelzone_bim.ifc.step.records import UNSET, Entity, StepFile, flat, last_list, members, split
from panelzone_bim.ifc.step.schemas import picker

_SHELLS = {
    "IFCFACETEDBREP": ("Outer",),
    "IFCFACETEDBREPWITHVOIDS": ("Outer", "Voids"),
    "IFCFACEBASEDSURFACEMODEL": ("FbsmFaces",),
    "IFCSHELLBASEDSURFACEMODEL": ("SbsmBoundary",),
}
_BOUNDS = picker("IFCFACE", "Bounds")
_LOOP_AND_SENSE = picker("IFCFACEBOUND", "Bound", "Orientation")
_CORNERS = last_list("IFCPOLYLOOP", "Polygon")


class Mesher:
    """Meshes are in file units, in the item's coordinates. Raises `Unsupported` for what it leaves to the kernel."""

    def __init__(self, step: StepFile, placements: Placements, curves: Curves) -> None:
        self._step = step
        self._placements = placements
        self._profiles = Profiles(step, placements, curves)
        self._meshes: dict[str, tuple[Mesh, ...]] = {}
        self._outlines: dict[tuple[bytes, ...], tuple[Floats, Ints]] = {}
        self._prisms: dict[str, list[tuple[Floats, Ints]]] = {}

    def meshes(self, item: str) -> tuple[Mesh, ...]:
        """One mesh, or one for each part of a composite profile."""
        if item not in self._meshes:
            self._meshes[item] = self._mesh(item)
        return self._meshes[item]

    def _mesh(self, item: str) -> tuple[Mesh, ...]:
        entity = self._step.entity(item)
        if entity.kind == "IFCEXTRUDEDAREASOLID":
            return self._extrusion(entity)
        if entity.kind in _SHELLS:
            return (self._shells(shell for name in _SHELLS[entity.kind] for shell in members(getattr(entity, name))),)
        if entity.kind == "IFCTRIANGULATEDFACESET":
            # The first edition of IFC4 has a list of normals' indexes in this place.
            order = entity.get("PnIndex")
            points = self._listed(entity.Coordinates, order if order.count("(") == 1 else UNSET)
            return (_compact(points, _indexes(entity.CoordIndex, len(points)).reshape(-1, 3)),)
        if entity.kind == "IFCPOLYGONALFACESET":
            points = self._listed(entity.Coordinates, entity.PnIndex)
            faces = [self._indexed_face(face, len(points)) for face in members(entity.Faces)]
            return (_compact(points, triangulate(points, faces)),)
        raise Unsupported(entity.kind[:60])

    def _extrusion(self, solid: Entity) -> tuple[Mesh, ...]:
        profile = solid.SweptArea
        key = self._step.records[profile]
        if key not in self._prisms:
            self._prisms[key] = [self._prism(area) for area in self._profiles.areas(profile)]
        sweep = affine.scaled(self._placements.direction(solid.ExtrudedDirection), float(solid.Depth))
        if not sweep[2]:
            raise Unreadable(text("it is extruded by a length of zero"))
        place = self._placements.position(solid.Position)
        return tuple(
            Mesh(affine.apply_to_all(place, np.vstack([base, base + sweep])), faces)
            for base, faces in self._prisms[key]
        )

    def _prism(self, area: Area) -> tuple[Floats, Ints]:
        """Exporters write one outline again for each element that has it."""
        key = tuple(ring.tobytes() for ring in area)
        if key not in self._outlines:
            self._outlines[key] = _prism(area)
        return self._outlines[key]

    def _shells(self, shells: Iterable[str]) -> Mesh:
        step = self._step
        numbers: dict[str, int] = {}
        faces = []
        for shell in shells:
            for face in members(step.entity(shell).CfsFaces):
                kind, _, body = step.records[face].partition("(")
                if kind == "IFCADVANCEDFACE":
                    raise Unsupported(kind)
                loops = []
                for bound in members(_BOUNDS(split(body))):
                    loop, sense = _LOOP_AND_SENSE(step.body(bound, "IFCFACE").split(","))
                    start, corners = _CORNERS(step.records[loop])
                    if start != "IFCPOLYLOOP(":
                        raise Unsupported(step.kind(loop)[:60])
                    indexes = [numbers.setdefault(point, len(numbers)) for point in corners]
                    loops.append(indexes[::-1] if sense == ".F." else indexes)
                faces.append(loops)
        points = np.array([self._placements.point(point) for point in numbers])
        return _compact(points, triangulate(points, faces))

    def _listed(self, coordinates: str, order: str) -> Floats:
        points = point_list(self._step, coordinates)
        return points if order == UNSET else points[_indexes(order, len(points))]

    def _indexed_face(self, face: str, count: int) -> Face:
        entity = self._step.entity(face, "IFCINDEXEDPOLYGONALFACE")
        rings = [entity.CoordIndex, *members(entity.get("InnerCoordIndices"))]
        loops = [[int(index) - 1 for index in flat(ring)] for ring in rings]
        if any(min(loop) < 0 or max(loop) >= count for loop in loops):
            raise Unreadable(text("a face refers to a point that is not in its list"))
        return loops


def _indexes(field: str, count: int) -> Ints:
    indexes = np.array(flat(field), dtype=np.intp) - 1
    if indexes.min() < 0 or indexes.max() >= count:
        raise Unreadable(text("a face refers to a point that is not in its list"))
    return indexes


def _compact(points: Floats, faces: Ints) -> Mesh:
    """Without the points that no face uses, since items may share one list."""
    if not len(faces):
        raise Unreadable(text("its body has no faces"))
    used, renumbered = np.unique(faces, return_inverse=True)
    return Mesh(points[used], renumbered.reshape(-1, 3))


def _prism(area: Area) -> tuple[Floats, Ints]:
    """The base's points, and the faces over those and their copies at the far end."""
    rings = [ring if (ring_normal(ring)[2] > 0) == (index == 0) else ring[::-1] for index, ring in enumerate(area)]
    starts = np.cumsum([0, *map(len, rings)])
    this = np.arange(starts[-1])
    following = this + 1
    following[starts[1:] - 1] = starts[:-1]
    faces = prism_faces([ring[:, :2] for ring in rings], np.column_stack([this, following]))
    if len(faces) == 2 * len(this):
        raise Unreadable(text("its profile has no area"))
    return np.concatenate(rings), faces
