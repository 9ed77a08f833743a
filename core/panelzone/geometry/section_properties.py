"""Area properties of a polygon, about each of its axes."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats

Edge = Sequence[Sequence[float]]
_Strip = tuple[float, float, float, float]  # its two levels, and its weighted width at each
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


def edges_of(outline: Any) -> Floats:
    """(n, 2, 2): every edge, with the material on its left."""
    edges = []
    for part in getattr(outline, "geoms", [outline]):
        for number, ring in enumerate(shapely.get_rings(part) if shapely.get_num_interior_rings(part) else [part]):
            points = shapely.get_coordinates(ring)
            steps = np.concatenate([points[:-1], points[1:]], axis=1)
            is_anticlockwise = steps[:, 0] @ steps[:, 3] > steps[:, 1] @ steps[:, 2]
            edges.append(steps if is_anticlockwise == (number == 0) else steps[::-1, [2, 3, 0, 1]])
    return np.concatenate(edges).reshape(-1, 2, 2)


def bending_properties(edges: Floats, axis: int) -> tuple[float, float]:
    """The centroidal second moment and the plastic modulus, for strain that varies along `axis`."""
    strips = _strips([(edges, 1.0)], axis)
    points = [point for strip in strips for point in _gauss_points(*strip)]
    centroid = sum([at * area for at, area in points]) / sum([area for _, area in points])
    return sum([area * (at - centroid) ** 2 for at, area in points]), _about_middle(strips)


def plastic_moment(parts: Sequence[tuple[Floats, float]], axis: int) -> float:
    """Of areas that do not overlap, each given by its edges and its yield strength."""
    return _about_middle(_strips(parts, axis))


def _strips(parts: Sequence[tuple[Floats, float]], axis: int) -> list[_Strip]:
    """From each level at which there is a corner to the next, so that the width is linear in each."""
    levels = np.array(sorted({level for edges, _ in parts for level in edges[:, 0, axis].tolist()}))
    low, high = levels[:-1, None], levels[1:, None]
    at = low + (high - low) * (0.25, 0.75)
    widths: Any = sum(weight * _widths(edges, axis, at) for edges, weight in parts)
    rows = zip(levels.tolist(), levels[1:].tolist(), widths.tolist())
    return [(start, end, 1.5 * near - 0.5 * far, 1.5 * far - 0.5 * near) for start, end, (near, far) in rows]


def _gauss_points(start: float, end: float, first: float, last: float) -> list[tuple[float, float]]:
    """Two places and areas that have the strip's area and its first and second moments."""
    return [(start + s * (end - start), (first + s * (last - first)) * (end - start) / 2) for s in _GAUSS]


def _about_middle(strips: Sequence[_Strip]) -> float:
    """The sum of each area times its distance from the level that halves them."""
    areas = [(first + last) / 2 * (end - start) for start, end, first, last in strips]
    below = list(accumulate(areas))
    at = bisect_left(below, below[-1] / 2)
    start, end, first, last = strips[at]
    share = 1 - (below[at] - below[-1] / 2) / areas[at] if areas[at] else 0.0
    middle, width = start + share * (end - start), first + share * (last - first)
    divided = [*strips[:at], (start, middle, first, width), (middle, end, width, last), *strips[at + 1 :]]
    return sum([area * abs(place - middle) for strip in divided for place, area in _gauss_points(*strip)])


def material_along(edges: Sequence[Edge], axis: int, at: float) -> list[tuple[float, float]]:
    """The stretches of material on the line `axis = at`."""
    other = 1 - axis
    hits = sorted(
        start[other] + (at - start[axis]) / (end[axis] - start[axis]) * (end[other] - start[other])
        for start, end in edges
        if (start[axis] > at) != (end[axis] > at)
    )
    return list(zip(hits[::2], hits[1::2]))


def _widths(edges: Floats, axis: int, at: Floats) -> Floats:
    sloping = edges[edges[:, 0, axis] != edges[:, 1, axis]]
    u0, u1, v0, v1 = sloping[:, 0, axis], sloping[:, 1, axis], sloping[:, 0, 1 - axis], sloping[:, 1, 1 - axis]
    share = (at[..., None] - u0) / (u1 - u0)
    return abs((((share >= 0) & (share < 1)) * np.sign(u1 - u0) * (v0 + share * (v1 - v0))).sum(axis=-1))
