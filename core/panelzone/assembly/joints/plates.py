"""The steel plates in and round a joint, whether they are solids of their own or fused into a member's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from panelzone.assembly.solids.pieces import Form, Geometry, Piece, cross, face_normals
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, bounds_of, corners, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.geometry.section_properties import edges_of, material_along
from panelzone.geometry.slicing import cut
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.grades import steel_of
from panelzone.model.given.settings import Settings
from panelzone.model.joints import Plate, Point
from panelzone.model.parts.doubt import Box
from panelzone.model.parts.materials import Steel
from panelzone.model.scene import Element
from panelzone.model.unknown import Unknown
from panelzone.reuse import CacheKeyed, reused

_THICKEST = 110.0
_NARROWEST = 40.0


@dataclass(frozen=True, eq=False)
class FoundPlate(CacheKeyed):
    PLACE = ("element",)

    plate: Plate
    normal: Point  # in joint coordinates, without signs
    element: Element
    fill: float  # how much of its box it covers, face on


class PlateFinder:
    def __init__(self, geometry: Geometry, plates: Sequence[Piece], settings: Settings) -> None:
        self._geometry = geometry
        self._plates = plates
        self._settings = settings
        self._index = BoxIndex([plate.bounds for plate in plates])

    @property
    def has_any(self) -> bool:
        return bool(self._plates)

    def near(
        self, frame: CoordinateSystem, low: Point, high: Point, members: Sequence[Prism], grades: dict[Element, Steel]
    ) -> list[FoundPlate]:
        """The plates that touch this box. `grades` are those that the settings give to whole members."""
        own = (self._plates[number] for number in self._index.touching(world_bounds(frame, low, high)).tolist())
        shapes = [(piece.box_in(frame), piece.form.axes[0], *_thickness_and_area(piece.form), piece) for piece in own]
        for prism in members:
            if not prism.uniform:
                shapes += [
                    (_box_in(frame, points + piece.origin), prism.frame.axes[2], thickness, area, piece)
                    for piece in prism.pieces
                    for points, thickness, area in _fused_into(piece, prism)
                ]
        found = []
        for ((x0, y0, z0), (x1, y1, z1)), normal, thickness, area, piece in shapes:
            if x0 <= high[0] and y0 <= high[1] and z0 <= high[2] and x1 >= low[0] and y1 >= low[1] and z1 >= low[2]:
                element = piece.element
                grade = grades.get(element) or steel_of(element, self._settings)
                nx, ny, nz = [round(abs(part), 3) for part in frame.turn(normal.tolist())]
                face_on = max(zip((nx, ny, nz), ((y1 - y0) * (z1 - z0), (x1 - x0) * (z1 - z0), (x1 - x0) * (y1 - y0))))
                cut = self._geometry.outline([piece], frame, (z0 + z1) / 2) if z1 - z0 <= thickness + 5 else None
                plate = _plate(x0, y0, z0, x1, y1, z1, round(thickness, 2), grade, cut)
                found.append(FoundPlate(plate, (nx, ny, nz), element, round(area * face_on[0] / face_on[1], 2)))
        return sorted(found, key=lambda one: (one.plate.low, one.plate.high))


def _box_in(frame: CoordinateSystem, points: Floats) -> Box:
    low, high = map(tuple, rounded(bounds_of(frame.to_local(points))).tolist())
    return low, high


@reused
def _plate(
    x0: float, y0: float, z0: float, x1: float, y1: float, z1: float, thickness: float, grade: Steel | Unknown, cut: Any
) -> Plate:
    plan = None if cut is None else _within(cut, (x0, y0, x1, y1))
    return Plate((x0, y0, z0), (x1, y1, z1), thickness, grade, plan)


@reused
def _within(outline: Any, box: tuple[float, float, float, float]) -> Any:
    """The cut through a fused plate takes in its member's walls too."""
    is_whole = max(abs(side - own) for side, own in zip(box, outline.bounds)) <= 0.01
    area = outline if is_whole else shapely.intersection(outline, shapely.box(*box), grid_size=0.01)
    return shapely.normalize(area) if area.area else shapely.box(*box)


def _fused_into(piece: Piece, prism: Prism) -> list[tuple[Floats, float, float]]:
    return _fused_plates(piece.form, rounded(prism.frame.origin - piece.origin), prism.frame.rounded_axes)


@reused
def _fused_plates(form: Form, origin: Floats, axes: Floats) -> list[tuple[Floats, float, float]]:
    return list(_stiffeners(form, CoordinateSystem(origin, axes)))


@reused
def _thickness_and_area(form: Form) -> tuple[float, float]:
    """A wedge or an angle is as thick as the thinnest of its middle half, and a plate with holes is less in area."""
    thin, wide, long = form.size
    mesh = form.meshes[0]
    local = (mesh.vertices - form.centre) @ form.axes.T
    if (abs(abs(local[:, 0]) - thin / 2) < LENGTH_TOLERANCE).all():
        triangles = local[mesh.faces]
        faces = [triangles[(side * triangles[:, :, 0] > 0).all(axis=1)] for side in (-1, 1)]
        areas = [_area(face[:, :, [1, 2, 0]]) for face in faces]
        if min(areas) >= 0.95 * max(areas) > 0:
            return thin, min(areas)
    area = max(cut(local, mesh.faces, 0, share * thin).area for share in (-0.45, 0.01, 0.45))
    thicknesses = []
    for axis, extent in ((1, long), (2, wide)):
        across = cut(local, mesh.faces, axis, 0.03 * form.size[axis])
        edges = edges_of(across).tolist() if across.area else []
        thicknesses += [
            end - start for at in (-0.25, 0.02, 0.25) for start, end in material_along(edges, 1, at * extent)
        ]
    return min(thicknesses, default=thin), area


def _stiffeners(form: Form, frame: CoordinateSystem) -> Iterator[tuple[Floats, float, float]]:
    """The corners, thickness and area of each plate square to the member, found from its two faces."""
    mesh = form.meshes[0]
    normals = face_normals(mesh)
    square = abs(normals @ frame.axes[2]) > 0.999 * np.sqrt((normals * normals).sum(axis=1))
    triangles = frame.to_local(mesh.vertices)[mesh.faces[square]]
    centres = triangles.mean(axis=1)
    for side in (centres[:, 0] < 0, centres[:, 0] >= 0):
        stations = centres[side, 2].round(1)
        groups = [(z, triangles[side][stations == z]) for z in np.unique(stations)]
        faces = [(z, bounds_of(group.reshape(-1, 3)), _area(group)) for z, group in groups]
        faces = [face for face in faces if (face[1][1, :2] - face[1][0, :2]).min() >= _NARROWEST]
        while len(faces) > 1:
            (start, one, one_area), (end, other, other_area) = faces[:2]
            is_plate = end - start <= _THICKEST
            if is_plate:
                low, high = np.maximum(one[0], other[0]), np.minimum(one[1], other[1])
                yield (
                    frame.to_world(corners([*low[:2], start], [*high[:2], end])),
                    float(end - start),
                    min(one_area, other_area),
                )
            del faces[: 1 + is_plate]


def _area(triangles: Floats) -> float:
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    return float(abs(cross(first, second)[:, 2]).sum() / 2)
