"""Finding the boxes that touch a box."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints

_BAND = 2000.0
_FEW = 3000  # below this, testing every box is quicker than a tree
_MOST_BANDS = 50
_CORNERS = np.array([[i, j, k] for i in (0, 1) for j in (0, 1) for k in (0, 1)], dtype=bool)


class BoxIndex:
    """Axis-aligned boxes, with a plan tree for each band of height, built when it is first asked."""

    def __init__(self, bounds: ArrayLike) -> None:
        boxes = np.asarray(bounds, dtype=float).reshape(-1, 2, 3)
        # Negated highs let one comparison test all six sides.
        self._sides = np.hstack([boxes[:, 0], -boxes[:, 1]]).T.copy()
        self._bands: dict[int, tuple[Ints, Any]] = {}

    def touching(self, bounds: Floats, margin: float = 0.0) -> Ints:
        """The indexes, in order, of the boxes within `margin` of these (2, 3) bounds."""
        (x0, y0, z0), (x1, y1, z1) = bounds.tolist()
        x0, y0, z0, x1, y1, z1 = x0 - margin, y0 - margin, z0 - margin, x1 + margin, y1 + margin, z1 + margin
        limits = np.array([x1, y1, z1, -x0, -y0, -z0])[:, None]
        if self._sides.shape[1] < _FEW or z1 - z0 > _MOST_BANDS * _BAND:
            return np.logical_and.reduce(self._sides <= limits).nonzero()[0]
        plan = shapely.linestrings(np.array([[x0, y0], [x1, y1]]))
        bands = [self._band(number) for number in range(int(z0 // _BAND), int(z1 // _BAND) + 1)]
        near = np.concatenate([members[tree.query(plan)] for members, tree in bands])
        near = near[np.logical_and.reduce(self._sides.take(near, axis=1) <= limits)]
        near.sort()
        return near[np.concatenate([[True], near[1:] != near[:-1]])] if len(near) and len(bands) > 1 else near

    def _band(self, number: int) -> tuple[Ints, Any]:
        if number not in self._bands:
            sides = self._sides
            members = np.flatnonzero((sides[2] <= (number + 1) * _BAND) & (-sides[5] >= number * _BAND))
            diagonals = (sides[:, members][[0, 1, 3, 4]].T * [1, 1, -1, -1]).reshape(-1, 2, 2)
            self._bands[number] = members, shapely.STRtree(shapely.linestrings(diagonals))
        return self._bands[number]


def close_pairs(points: Floats, tolerance: float) -> list[tuple[int, int]]:
    """Each pair of points that differ by no more than `tolerance` in every coordinate, the lower index first."""
    # Shearing height into the plan keeps the storeys of a tower apart in a flat index.
    flat = shapely.points(points[:, :2] + points[:, 2:] * [0.71, 0.37])
    first, second = shapely.STRtree(flat).query(flat, predicate="dwithin", distance=3 * tolerance)
    close = (first < second) & (abs(points[first] - points[second]).max(axis=1) <= tolerance)
    return sorted(zip(first[close].tolist(), second[close].tolist()))


def bounds_of(points: Floats) -> Floats:
    return np.array([np.minimum.reduce(points), np.maximum.reduce(points)])


def corners(low: ArrayLike, high: ArrayLike) -> Floats:
    return np.where(_CORNERS, high, low)


def world_bounds(frame: CoordinateSystem, low: ArrayLike, high: ArrayLike) -> Floats:
    points = frame.to_world(corners(low, high))
    points.sort(axis=0)
    return points[::7]


def overlap(first: tuple[float, float], second: tuple[float, float]) -> float:
    """The length that two intervals share; negative for the gap between them."""
    return min(first[1], second[1]) - max(first[0], second[0])


def covered_length(intervals: Iterable[tuple[float, float]], within: tuple[float, float], bridge: float = 0.0) -> float:
    """How much of `within` the intervals cover, counting gaps between them of up to `bridge`."""
    total, reached = 0.0, -np.inf
    for start, end in sorted(intervals):
        if end <= within[0] or start >= within[1]:
            continue
        start = reached if start - reached <= bridge else start
        total += max(overlap((start, end), within), 0.0)
        reached = max(reached, end)
    return total


def connected_groups(count: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The numbers below `count`, grouped by the links between them."""
    leaders = list(range(count))

    def leader(item: int) -> int:
        while leaders[item] != item:
            leaders[item] = leaders[leaders[item]]
            item = leaders[item]
        return item

    for first, second in links:
        leaders[leader(first)] = leader(second)
    groups: dict[int, list[int]] = {}
    for item in range(count):
        groups.setdefault(leader(item), []).append(item)
    return list(groups.values())


def rounded(values: ArrayLike, decimals: int = 2) -> Floats:
    """Without the noise of placement, so that equal geometry compares and hashes equal."""
    scale = 10.0**decimals
    return np.rint(np.asarray(values, dtype=float) * scale) / scale + 0.0
