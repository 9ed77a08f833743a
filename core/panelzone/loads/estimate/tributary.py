"""Sharing a floor among its columns: each takes what is nearer to it than to any other."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Solid

_MARGIN = 1000.0
_FLAT = 1.0  # mm
_GRID = 0.01  # mm; snapping closes the cracks between a mesh's triangles


def slab_plan(solid: Solid) -> tuple[Any, float]:
    """A slab's outline on plan, without its openings, and its mean thickness."""
    triangles = np.concatenate([mesh.vertices[mesh.faces] for mesh in solid.meshes])
    shadows = shapely.polygons(triangles[:, :, :2])
    plan = shapely.union_all(shadows[shapely.area(shadows) > 1], grid_size=_GRID)
    low, high = solid.bounds[:, 2]
    heights = solid.vertices[:, 2]
    if plan.is_empty or np.all(np.minimum(heights - low, high - heights) < _FLAT):
        return plan, float(high - low)
    volume = abs(np.linalg.det(triangles - solid.vertices.mean(axis=0)).sum()) / 6
    return plan, float(min(volume / plan.area, high - low))


def cells(points: Floats, loads: Sequence[Any]) -> Any:
    """The region of each of the distinct points, large enough to hold all the loads."""
    sites = shapely.points(points)
    extent = shapely.box(*(shapely.total_bounds([*sites, *loads]) + _MARGIN * np.array([-1, -1, 1, 1])))
    if len(points) == 1:
        return np.array([extent])
    # Rounded, since a grid whose points are all but on common circles upsets the triangulation.
    regions = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points.round()), extend_to=extent))
    return shapely.make_valid(regions[shapely.STRtree(regions).nearest(sites)])


def shares(regions: Any, loads: Sequence[Any], weights: Sequence[float]) -> Floats:
    """How much of the weights, each spread evenly over its polygon or line, lies in each region."""
    if not len(loads):
        return np.zeros(len(regions))
    shapes = np.array(loads, dtype=object)
    load, region = shapely.STRtree(regions).query(shapes, predicate="intersects")
    parts = shapely.intersection(shapes[load], regions[region])
    sizes = np.where(shapely.area(shapes[load]) > 0, shapely.area(parts), shapely.length(parts))
    # Over the sum of the parts, so that a beam along a boundary is not counted twice.
    wholes = np.maximum(np.bincount(load, sizes, len(shapes)), 1e-9)
    return np.bincount(region, np.asarray(weights)[load] * sizes / wholes[load], len(regions)).astype(float)
