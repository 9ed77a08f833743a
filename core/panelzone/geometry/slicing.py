"""Cutting a mesh with a plane: the one route to a section that every way of exporting a solid shares."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats, Ints

_DECIMALS = 3
_SNAP = 0.05
_NEXT = np.array([1, 2, 0])
_Point = tuple[float, float]


def cut(vertices: Floats, faces: Ints, axis: int, at: float) -> Any:
    """The shapely area where the plane `axis = at` cuts the mesh, in the other two coordinates, in their order."""
    segments = _segments(vertices, faces, axis, at)
    if len(segments) < 3:
        return shapely.Polygon()
    rings = _rings(segments)
    if rings is not None:
        polygons = [shapely.polygons(shapely.linearrings(np.array(ring))) for ring in rings]
        if all(polygon.is_valid for polygon in polygons):
            return _nest(polygons)
    return _by_parity(segments)


def _segments(vertices: Floats, faces: Ints, axis: int, at: float) -> Floats:
    height = vertices[:, axis] - at
    starts, ends = faces.ravel(), faces.take(_NEXT, axis=1).ravel()
    above = height > 0
    crossed = (above[starts] != above[ends]).nonzero()[0]
    starts, ends = starts[crossed], ends[crossed]
    # Always going from the lower vertex gives both faces of an edge the very same point.
    low = np.where(above[starts], ends, starts)
    high = starts + ends - low
    flat, depth = vertices.take([other for other in range(3) if other != axis], axis=1), height[low]
    points = flat[low] + (depth / (depth - height[high]))[:, None] * (flat[high] - flat[low])
    segments = (points.round(_DECIMALS) + 0.0).reshape(-1, 2, 2)
    return segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]


def _rings(segments: Floats) -> list[list[_Point]] | None:
    """The closed loops, or None if the segments branch or leave gaps."""
    neighbours: dict[_Point, list[_Point]] = defaultdict(list)
    for x0, y0, x1, y1 in segments.reshape(-1, 4).tolist():
        neighbours[x0, y0].append((x1, y1))
        neighbours[x1, y1].append((x0, y0))
    if any(len(points) != 2 or points[0] == points[1] for points in neighbours.values()):
        return None
    rings = []
    while neighbours:
        previous, (point, _) = neighbours.popitem()
        ring = [previous]
        while point in neighbours:
            ring.append(point)
            first, second = neighbours.pop(point)
            previous, point = point, second if first == previous else first
        rings.append(ring)
    return rings


def _nest(polygons: list[Any]) -> Any:
    """A loop wholly inside material is a hole; any other adds material."""
    area, *others = sorted(polygons, key=lambda polygon: -polygon.area)
    for polygon in others:
        area = area.difference(polygon) if area.contains_properly(polygon) else area.union(polygon)
    return area


def _by_parity(segments: Floats) -> Any:
    """For shells that touch or have T-junctions: a face is material if a ray from it crosses the surface oddly."""
    lines = shapely.union_all(shapely.linestrings(segments), grid_size=_SNAP)
    (x0, y0), (x1, y1) = segments[:, 0].T, segments[:, 1].T
    material = []
    for face in shapely.get_parts(shapely.polygonize([lines])):
        x, y = shapely.get_coordinates(face.representative_point())[0]
        spans = (y0 > y) != (y1 > y)
        hits = x0[spans] + (y - y0[spans]) / (y1[spans] - y0[spans]) * (x1[spans] - x0[spans])
        if np.count_nonzero(hits > x) % 2:
            material.append(face)
    return shapely.union_all(material) if material else shapely.Polygon()
