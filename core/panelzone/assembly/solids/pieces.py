"""A solid or one item of it, with the box that its own faces line up with."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from panelzone.assembly.solids.section_shapes import concrete_section, steel_section
from panelzone.geometry.boxes import bounds_of, rounded
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints, Mesh
from panelzone.geometry.slicing import cut
from panelzone.geometry.vectors import cross, face_normals, square_to, unit
from panelzone.model.parts.doubt import Box
from panelzone.model.parts.sections import Section
from panelzone.model.scene import Element, Solid
from panelzone.reuse import like_points, reused

_THICKEST_PLATE = 110.0
_NORMALS_TRIED = 24
_NOISE = 0.01  # mm, in an outline
_PLUMB = 3e-7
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
    normals: Floats  # of every face, each as long as twice its area


class Seen:
    """A form in the axes of some frame."""

    def __init__(self, form: Form, axes: Floats) -> None:
        self.form, self._along = form, axes[2]
        self.meshes = [Mesh(mesh.vertices @ axes.T, mesh.faces) for mesh in form.meshes]
        points = form.vertices @ axes.T
        self.low, self.high = bounds_of(points).tolist()
        self.heights: list[float] = sorted(set(rounded(points[:, 2], 3).tolist()))  # of its corners

    def like_height(self, z: float) -> float:
        """One height for all those at which a cut is the same."""
        above = bisect_right(self.heights, z)
        if above in (0, len(self.heights)):
            return -math.inf
        low, high = self._leaning
        if len(low) and ((low <= z) & (z <= high)).any():
            return z
        return (self.heights[above - 1] + self.heights[above]) / 2

    @cached_property
    def _leaning(self) -> tuple[Floats, Floats]:
        """The lowest and highest points of the faces that lie neither along z nor across it."""
        normals = self.form.normals
        heights = np.concatenate([mesh.vertices[:, 2][mesh.faces] for mesh in self.meshes])
        heights.sort()
        leans = (normals @ self._along) ** 2 > _PLUMB**2 * (normals * normals).sum(axis=1)
        heights = heights[leans & (heights[:, 2] - heights[:, 0] > 0.01)]
        return heights[:, 0], heights[:, 2]


_seen = reused(Seen)


@dataclass(frozen=True, eq=False)
class Piece:
    solid: Solid
    form: Form
    origin: Floats

    @classmethod
    def at_origin(cls, form: Form, category: str = "", x_axis: tuple[float, float, float] = (1.0, 0.0, 0.0)) -> Piece:
        """One that stands for all of its form."""
        return cls(Solid(Element("", category=category), form.meshes, x_axis), form, np.zeros(3))

    @property
    def element(self) -> Element:
        return self.solid.element

    @cached_property
    def point(self) -> list[float]:
        """`origin`, in plain floats."""
        return self.origin.tolist()

    def seen_in(self, frame: CoordinateSystem) -> tuple[Seen, tuple[float, float, float]]:
        """Its form in this frame's axes, and where its origin is."""
        return _seen(self.form, frame.rounded_axes), frame.locate(self.point)

    def box_in(self, frame: CoordinateSystem, decimals: int = 2) -> Box:
        seen, (x, y, z) = self.seen_in(frame)
        (x0, y0, z0), (x1, y1, z1), n = seen.low, seen.high, decimals
        return (
            (round(x + x0, n) + 0.0, round(y + y0, n) + 0.0, round(z + z0, n) + 0.0),
            (round(x + x1, n) + 0.0, round(y + y1, n) + 0.0, round(z + z1, n) + 0.0),
        )

    def heights_in(self, frame: CoordinateSystem, decimals: int) -> set[float]:
        """Those of its corners."""
        seen, (_, _, z) = self.seen_in(frame)
        return {round(z + height, decimals) + 0.0 for height in seen.heights}

    def is_plate(self, outline: Any) -> bool:
        """Whether it is flat, or with this cut is a solid bar, so that its box gives its thickness."""
        return self.form.is_flat or bool(outline.area >= 0.9 * shapely.envelope(outline).area)

    @property
    def vertices(self) -> Floats:
        return self.form.vertices + self.origin

    @cached_property
    def bounds(self) -> Floats:
        return self.form.bounds + self.origin

    @property
    def centre(self) -> Floats:
        return self.form.centre + self.origin


class Geometry:
    """Makes pieces and cuts them, in terms that do not depend on their places, so that like ones are done once."""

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
        cuts = []
        for piece in pieces:
            seen, (x, y, height) = piece.seen_in(frame)
            cuts.append((seen, round(x, 3), round(y, 3), seen.like_height(round(z - height, 3))))
        return _outline(*cuts)

    def section(self, substance: str, outline: Any) -> Section | None:
        return _section(substance, outline)


@reused
def _outline(*cuts: tuple[Seen, float, float, float]) -> Any:
    areas = [moved(_cut(seen, z), x, y) for seen, x, y, z in cuts]
    return areas[0] if len(areas) == 1 else _united(areas)


@reused
def _cut(seen: Seen, z: float) -> Any:
    cuts = [cut(mesh.vertices, mesh.faces, 2, z) for mesh in seen.meshes if z > -math.inf]
    return _united(cuts) if cuts else shapely.Polygon()


def _united(cuts: Sequence[Any]) -> Any:
    area = cuts[0] if len(cuts) == 1 else shapely.union_all(cuts, grid_size=0.001)
    # Without the points where it crosses the faces' diagonals, a prism has one outline at every height.
    return shapely.normalize(area).simplify(_NOISE)


@reused
def _section(substance: str, outline: Any) -> Section | None:
    if outline.area < 1.0:
        return None
    if outline.geom_type == "GeometryCollection":
        outline = shapely.union_all([part for part in outline.geoms if part.area])
    return (steel_section if substance == "steel" else concrete_section)(outline)


def moved(outline: Any, x: float, y: float) -> Any:
    return shapely.transform(outline, lambda points: like_points(rounded(points + (x, y), 3), _NOISE))


@reused
def _form(*arrays: tuple[Floats, Ints]) -> Form | None:
    meshes = tuple(Mesh(vertices, faces) for vertices, faces in arrays)
    vertices = np.concatenate([mesh.vertices for mesh in meshes])
    if not np.isfinite(vertices).all():
        return None
    normals = np.concatenate([face_normals(mesh) for mesh in meshes])
    axes = _face_axes(normals)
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
    centre = (low + high) / 2 @ axes
    return Form(meshes, vertices, axes[order], (thin, wide, long), centre, bounds_of(vertices), is_flat, normals)


def _face_axes(normals: Floats) -> Floats | None:
    """The direction that most of the surface faces, the like square to that, and the third."""
    areas = np.sqrt((normals * normals).sum(axis=1))
    kept = (areas > 1e-6).nonzero()[0]
    if not len(kept):
        return None
    areas = areas[kept]
    normals = normals[kept] / areas[:, None]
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
