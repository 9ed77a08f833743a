"""Extruded solids that remember their profile, so that a writer can give the profile and not only triangles."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
import shapely

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints, Mesh
from panelzone.geometry.triangulation import prism_faces

Point = tuple[float, float]
Ring = tuple[Point, ...]
Rectangle = tuple[float, float, float, float]  # x0, y0, x1, y1
_CIRCLE_FACETS = 48


@dataclass(frozen=True)
class Profile:
    """Both rings run anticlockwise. Every kind but "other" is centred on the origin and symmetric about both axes.

    `sizes` are, by kind: rectangle x, y; circle diameter; H x, y, web, flange; box x, y, wall; tube diameter, wall.
    """

    outer: Ring
    hole: Ring = ()
    kind: Literal["rectangle", "circle", "H", "box", "tube", "other"] = "other"
    sizes: tuple[float, ...] = ()
    plates: tuple[Rectangle, ...] = ()  # what it can be welded from

    @cached_property
    def points(self) -> Floats:
        return np.array(self.outer + self.hole)

    @cached_property
    def polygon(self) -> Any:
        return shapely.Polygon(self.outer, [self.hole] if self.hole else None)

    @cached_property
    def faces(self) -> Ints:
        """Of a prism whose vertices are `points` at the start and then at the end. They face outwards."""
        return prism_faces(
            [np.array(ring, dtype=float) for ring in (self.outer, self.hole) if ring], np.array(self.edges)
        )

    @property
    def area(self) -> float:
        """A tube's is that of the true circles."""
        return math.pi * self.sizes[1] * (self.sizes[0] - self.sizes[1]) if self.kind == "tube" else self.polygon.area

    @property
    def edges(self) -> list[tuple[int, int]]:
        """Pairs of `points`, with the material on the left."""
        outer, hole = len(self.outer), len(self.hole)
        round_hole = [(outer + (i + 1) % hole, outer + i) for i in range(hole)]
        return [(i, (i + 1) % outer) for i in range(outer)] + round_hole


@dataclass(frozen=True, eq=False)
class Prism(Mesh):
    profile: Profile
    frame: CoordinateSystem  # the profile lies in its x and y
    length: float  # along its z
    is_steel: bool


def extrude(profile: Profile, origin: Floats, axes: Floats, length: float, *, steel: bool = False) -> Prism:
    start = profile.points @ axes[:2] + origin
    vertices = np.concatenate([start, start + length * axes[2]])
    return Prism(vertices, profile.faces, profile, CoordinateSystem(origin, axes), length, steel)


def moved_mesh(mesh: Mesh, turn: Floats, shift: Floats) -> Mesh:
    """Each point p goes to p @ turn + shift. `turn` keeps z upright, and may be a reflection."""
    reflects = turn[0, 0] * turn[1, 1] < turn[0, 1] * turn[1, 0]
    if not isinstance(mesh, Prism):
        return Mesh(mesh.vertices @ turn + shift, mesh.faces[:, ::-1] if reflects else mesh.faces)
    axes, profile = mesh.frame.axes @ turn, mesh.profile
    if reflects:
        axes, profile = axes * [[-1], [1], [1]], _reflected(profile)
    return extrude(profile, mesh.frame.origin @ turn + shift, axes, mesh.length, steel=mesh.is_steel)


def _reflected(profile: Profile) -> Profile:
    def ring(points: Ring) -> Ring:
        return tuple((-x, y) for x, y in reversed(points))

    if profile.kind != "other":
        return profile
    plates = tuple((-x1, y0, -x0, y1) for x0, y0, x1, y1 in profile.plates)
    return Profile(ring(profile.outer), ring(profile.hole), plates=plates)


def rectangle_ring(x0: float, y0: float, x1: float, y1: float) -> Ring:
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def circle_ring(diameter: float, facets: int = _CIRCLE_FACETS) -> Ring:
    angles = (2 * math.pi * i / facets for i in range(facets))
    return tuple((diameter / 2 * math.cos(angle), diameter / 2 * math.sin(angle)) for angle in angles)


def ring_of(polygon: Any) -> Ring:
    """A shapely polygon's outside, anticlockwise and without needless vertices."""
    exterior = shapely.normalize(shapely.simplify(polygon, 1e-6)).exterior
    return tuple((x, y) for x, y in shapely.get_coordinates(exterior)[:0:-1].tolist())


@lru_cache(maxsize=512)
def rectangle(x: float, y: float) -> Profile:
    return Profile(rectangle_ring(-x / 2, -y / 2, x / 2, y / 2), kind="rectangle", sizes=(x, y))


@lru_cache(maxsize=64)
def circle(diameter: float) -> Profile:
    return Profile(circle_ring(diameter), kind="circle", sizes=(diameter,))
