"""Finding the boxes that touch a box."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints

_FEW = 2000  # below this, every box is tested
_BLOCK = 64
_CORNERS = np.array([[i, j, k] for i in (0, 1) for j in (0, 1) for k in (0, 1)], dtype=bool)


class BoxIndex:
    """Axis-aligned boxes. Many are packed in blocks of neighbours, and a block is opened only if its own box is hit."""

    def __init__(self, bounds: ArrayLike) -> None:
        boxes = np.asarray(bounds, dtype=float).reshape(-1, 2, 3)
        # Negated highs let one comparison test all six sides.
        self._sides = np.hstack([boxes[:, 0], -boxes[:, 1]]).T.copy()
        self._blocks: tuple[Ints, Floats] | None = None
        if len(boxes) >= _FEW:
            self._blocks = _packed(self._sides)
            self._sides = np.fmin.reduce(self._blocks[1], axis=2)

    def touching(self, bounds: Floats, margin: float = 0.0) -> Ints:
        """The indexes, in order, of the boxes within `margin` of these (2, 3) bounds."""
        if not self._sides.size:
            return np.empty(0, dtype=np.intp)
        (x0, y0, z0), (x1, y1, z1) = bounds.tolist()
        limits = np.array([x1 + margin, y1 + margin, z1 + margin, margin - x0, margin - y0, margin - z0])[:, None]
        near = np.logical_and.reduce(self._sides <= limits).nonzero()[0]
        if self._blocks:
            numbers, sides = self._blocks
            near = numbers.take(near, axis=0)[np.logical_and.reduce(sides.take(near, axis=1) <= limits[:, None])]
            near.sort()
        return near


def _packed(sides: Floats) -> tuple[Ints, Floats]:
    """The numbers and the sides of the boxes in each block. Groups are halved by the side in which they differ most."""
    count = sides.shape[1]
    halvings = (count // _BLOCK).bit_length()
    numbers = np.arange(count + -count % 2**halvings)[None, :]
    for _ in range(halvings):
        sample = sides.take(numbers[:, :: 1 + numbers.shape[1] // 24], axis=1, mode="wrap")
        widest = np.ptp(sample, axis=2).argmax(axis=0)
        values = sides.take(widest[:, None] * count + numbers % count)
        halves = values.argpartition(numbers.shape[1] // 2, axis=1)
        numbers = np.take_along_axis(numbers, halves, axis=1).reshape(2 * len(numbers), -1)
    packed = sides.take(numbers, axis=1, mode="wrap")
    packed[:, numbers >= count] = np.nan  # they only fill the blocks up
    return numbers, packed


def close_pairs(points: Floats, tolerance: float) -> list[tuple[int, int]]:
    """Each pair of points that differ by no more than `tolerance` in every coordinate, the lower index first."""
    if len(points) <= _BLOCK:
        first, second = (abs(points[:, None] - points).max(axis=2) <= tolerance).nonzero()
        return [(a, b) for a, b in zip(first.tolist(), second.tolist()) if a < b]
    # Shearing height into the plan keeps the storeys of a tower apart in a flat index.
    flat = shapely.points(points[:, :2] + points[:, 2:] * [0.71, 0.37])
    first, second = shapely.STRtree(flat).query(flat, predicate="dwithin", distance=3 * tolerance)
    close = (first < second) & (abs(points[first] - points[second]).max(axis=1) <= tolerance)
    return sorted(zip(first[close].tolist(), second[close].tolist()))


def bounds_of(points: Floats) -> Floats:
    return np.array([np.minimum.reduce(points), np.maximum.reduce(points)])


def corners(low: ArrayLike, high: ArrayLike) -> Floats:
    return np.where(_CORNERS, high, low)


def world_bounds(frame: CoordinateSystem, low: Any, high: Any) -> Floats:
    (x, y, z), (a, b, c), (d, e, f), (g, h, i) = frame.rows
    (u0, v0, w0), (u1, v1, w1) = low, high
    u, v, w = (u0 + u1) / 2, (v0 + v1) / 2, (w0 + w1) / 2
    x, y, z = x + a * u + d * v + g * w, y + b * u + e * v + h * w, z + c * u + f * v + i * w
    u, v, w = u1 - u, v1 - v, w1 - w
    dx, dy, dz = (
        abs(a * u) + abs(d * v) + abs(g * w),
        abs(b * u) + abs(e * v) + abs(h * w),
        abs(c * u) + abs(f * v) + abs(i * w),
    )
    return np.array([x - dx, y - dy, z - dz, x + dx, y + dy, z + dz]).reshape(2, 3)


def overlap(first: tuple[float, float], second: tuple[float, float]) -> float:
    """The length that two intervals share; negative for the gap between them."""
    (a, b), (c, d) = first, second
    return (b if b < d else d) - (a if a > c else c)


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
    if not links:
        return [[item] for item in range(count)]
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
