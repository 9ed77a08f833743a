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
from panelzone.geometry.meshes import Floats, Ints, Mesh
from panelzone.geometry.slicing import cut
from panelzone.geometry.vectors import cross, face_normals, square_to, unit
from panelzone.model.parts.sections import Section
from panelzone.model.scene import Element, Solid
from panelzone.reuse import reused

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
    """Makes pieces and cuts them, in terms that do not depend on their places, so that like ones are done once."""

    def __init__(self) -> None:
        self.prisms: dict[Any, Any] = {}  # kept here for `make_prism`

    def piece(self, solid: Solid, meshes: Sequence[Mesh]) -> Piece | None:
        """None if the meshes enclose nothing."""
        meshes = [mesh for mesh in meshes if len(mesh.faces)]
        if not meshes:
            return None
        origin = meshes[0].vertices[0]
        form = _form(*[(rounded(mesh.vertices - origin, 4), mesh.faces) for mesh in meshes])
        return Piece(solid, form, origin) if form else None

    def outline(self, pieces: Sequence[Piece], frame: CoordinateSystem, z: float) -> Any:
        """Where the plane at `z` in this frame cuts the pieces."""
        shifts = rounded(frame.to_local([piece.origin for piece in pieces]) - [0, 0, z], 3)
        return _outline([piece.form for piece in pieces], shifts, rounded(frame.axes, 9))

    def section(self, substance: str, outline: Any) -> Section | None:
        return _section(substance, outline) if outline.area >= 1.0 else None


@reused
def _outline(forms: Sequence[Form], shifts: Floats, axes: Floats) -> Any:
    cuts = [
        cut(mesh.vertices @ axes.T + shift, mesh.faces, 2, 0.0)
        for form, shift in zip(forms, shifts)
        for mesh in form.meshes
    ]
    area = cuts[0] if len(cuts) == 1 else shapely.union_all(cuts, grid_size=0.001)
    # Without the points where it crosses the faces' diagonals, a prism has one outline at every height.
    return shapely.normalize(area).simplify(0.01)


@reused
def _section(substance: str, outline: Any) -> Section:
    if outline.geom_type == "GeometryCollection":
        outline = shapely.union_all([part for part in outline.geoms if part.area])
    return (steel_section if substance == "steel" else concrete_section)(outline)


def moved(outline: Any, x: float, y: float) -> Any:
    return shapely.transform(outline, lambda points: rounded(points + (x, y), 3))


@reused
def _form(*arrays: tuple[Floats, Ints]) -> Form | None:
    meshes = tuple(Mesh(vertices, faces) for vertices, faces in arrays)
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
