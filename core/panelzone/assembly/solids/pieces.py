"""A solid or one item of it, with the box that its own faces line up with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from panelzone.assembly.solids.section_shapes import concrete_section, steel_section
from panelzone.geometry.boxes import bounds_of, rounded
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Mesh
from panelzone.geometry.slicing import cut
from panelzone.geometry.vectors import cross, face_normals, square_to, unit
from panelzone.model.scene import Element, Solid
from panelzone.model.sections import Section

_THICKEST_PLATE = 110.0
_NORMALS_TRIED = 24
_TAPER = 0.17  # the sine of about 10°


@dataclass(frozen=True, eq=False)
class Form:
    """A shape apart from its place. Pieces that differ only by a translation share one."""

    meshes: tuple[Mesh, ...]
    vertices: Floats
    axes: Floats  # rows, from the box's shortest side to its longest
    size: tuple[float, float, float]
    centre: Floats
    bounds: Floats
    is_flat: bool


@dataclass(frozen=True, eq=False)
class Piece:
    solid: Solid
    form: Form
    origin: Floats

    @property
    def element(self) -> Element:
        return self.solid.element

    @property
    def vertices(self) -> Floats:
        return self.form.vertices + self.origin

    @property
    def bounds(self) -> Floats:
        return self.form.bounds + self.origin

    @property
    def centre(self) -> Floats:
        return self.form.centre + self.origin


class Geometry:
    """Makes pieces and cuts them, doing the work for each distinct shape once."""

    def __init__(self) -> None:
        self.prisms: dict[Any, Any] = {}  # kept here for `make_prism`
        self._forms: dict[Any, Form | None] = {}
        self._outlines: dict[Any, Any] = {}
        self._sections: dict[Any, Section] = {}

    def piece(self, solid: Solid, meshes: Sequence[Mesh]) -> Piece | None:
        """None if the meshes enclose nothing."""
        meshes = [mesh for mesh in meshes if len(mesh.faces)]
        if not meshes:
            return None
        origin = meshes[0].vertices[0]
        key = tuple((rounded(mesh.vertices - origin, 3).tobytes(), mesh.faces.tobytes()) for mesh in meshes)
        if key not in self._forms:
            self._forms[key] = _form(tuple(Mesh(mesh.vertices - origin, mesh.faces) for mesh in meshes))
        form = self._forms[key]
        return Piece(solid, form, origin) if form else None

    def outline(self, pieces: Sequence[Piece], frame: CoordinateSystem, z: float) -> Any:
        """Where the plane at `z` in this frame cuts the pieces."""
        shifts = rounded(frame.to_local([piece.origin for piece in pieces]) - [0, 0, z], 3)
        key = (tuple(piece.form for piece in pieces), shifts.tobytes(), rounded(frame.axes, 7).tobytes())
        if key not in self._outlines:
            cuts = [
                cut(mesh.vertices @ frame.axes.T + shift, mesh.faces, 2, 0.0)
                for piece, shift in zip(pieces, shifts)
                for mesh in piece.form.meshes
            ]
            area = cuts[0] if len(cuts) == 1 else shapely.union_all(cuts, grid_size=0.001)
            # Without the points where it crosses the faces' diagonals, a prism has one outline at every height.
            self._outlines[key] = shapely.normalize(area).simplify(0.01)
        return self._outlines[key]

    def section(self, substance: str, outline: Any) -> Section | None:
        if outline.area < 1.0:
            return None
        key = (substance, outline)
        if key not in self._sections:
            if outline.geom_type == "GeometryCollection":
                outline = shapely.union_all([part for part in outline.geoms if part.area])
            self._sections[key] = (steel_section if substance == "steel" else concrete_section)(outline)
        return self._sections[key]


def moved(outline: Any, x: float, y: float) -> Any:
    return shapely.transform(outline, lambda points: rounded(points + (x, y), 3))


def _form(meshes: tuple[Mesh, ...]) -> Form | None:
    vertices = np.concatenate([mesh.vertices for mesh in meshes])
    if not np.isfinite(vertices).all():
        return None
    axes = _face_axes(np.concatenate([face_normals(mesh) for mesh in meshes]))
    if axes is None:
        return None
    local = vertices @ axes.T
    low, high = bounds_of(local)
    order = np.argsort((high - low).round(1), kind="stable")
    thin, wide, long = (high - low)[order].tolist()
    if thin < 0.1:
        return None
    depth = local[:, order[0]]
    on_faces = np.minimum(depth - low[order[0]], high[order[0]] - depth) < 0.5
    is_flat = thin <= min(_THICKEST_PLATE, wide / 2.5) and (thin <= 30 or bool(on_faces.mean() > 0.8))
    return Form(
        meshes, vertices, axes[order], (thin, wide, long), (low + high) / 2 @ axes, bounds_of(vertices), is_flat
    )


def _face_axes(normals: Floats) -> Floats | None:
    """The direction that most of the surface faces, the like square to that, and the third."""
    areas = np.sqrt((normals * normals).sum(axis=1))
    normals, areas = normals[areas > 1e-6] / areas[areas > 1e-6, None], areas[areas > 1e-6]
    if not len(areas):
        return None
    first = _dominant(normals, areas)
    tilt = abs(normals @ first)
    others = tilt < 0.01 if (tilt < 0.01).any() else tilt < 0.999
    if not others.any():
        return None
    second = square_to(_dominant(normals[others], areas[others]), first)
    return np.array([first, second, cross(first, second)])


def _dominant(normals: Floats, areas: Floats) -> Floats:
    agreement = normals[np.argsort(-areas)[:_NORMALS_TRIED]] @ normals.T
    weights = (abs(agreement) > 0.99999) * np.sign(agreement) * areas
    best = weights[abs(weights).sum(axis=1).argmax()]
    normal = unit(best @ normals)
    # A face that leans a little, with no parallel one opposite, is the side of a taper and says nothing of the axis.
    if 0 < abs(normal[2]) < _TAPER and -best[best < 0].sum() < 0.05 * best[best > 0].sum():
        return unit(normal * [1.0, 1.0, 0.0])
    return normal
