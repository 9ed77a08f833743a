"""Triangles that cover a polygon, using only its own vertices. Shapely has this only from 2.1, past Python 3.9."""

from __future__ import annotations

from collections.abc import Sequence

Point = tuple[float, float]
Triangle = tuple[int, int, int]


def triangulate(outer: Sequence[Point], hole: Sequence[Point] = ()) -> list[Triangle]:
    """Both rings run anticlockwise. Indexes count through `outer` and then `hole`."""
    count = len(outer)
    if not hole and all(_turn(outer[i - 2], outer[i - 1], outer[i]) > 0 for i in range(count)):
        return [(0, i, i + 1) for i in range(1, count - 1)]
    if len(hole) == count:
        pairs = [(i, (i + 1) % count) for i in range(count)]
        strip = [corners for i, j in pairs for corners in ((i, j, count + j), (i, count + j, count + i))]
        points = [*outer, *hole]
        if all(_turn(points[a], points[b], points[c]) > 0 for a, b, c in strip):
            return strip
    return _clip_ears([*outer, *hole], _bridged(outer, hole) if hole else list(range(count)))


def _bridged(outer: Sequence[Point], hole: Sequence[Point]) -> list[int]:
    """One ring that enters the hole from the rightmost vertices, which see each other if `outer` is convex."""
    start = max(range(len(outer)), key=outer.__getitem__)
    entry = max(range(len(hole)), key=hole.__getitem__)
    round_hole = [len(outer) + (entry - step) % len(hole) for step in range(len(hole) + 1)]
    return [*range(start + 1), *round_hole, *range(start, len(outer))]


def _clip_ears(points: list[Point], ring: list[int]) -> list[Triangle]:
    triangles = []
    at = misses = 0
    while len(ring) > 2 and misses <= len(ring):
        at %= len(ring)
        corners = ring[at - 1], ring[at], ring[(at + 1) % len(ring)]
        a, b, c = (points[corner] for corner in corners)
        others = (points[index] for index in ring if index not in corners)
        if _turn(a, b, c) > 1e-9 and not any(
            _turn(a, b, p) >= -1e-9 and _turn(b, c, p) >= -1e-9 and _turn(c, a, p) >= -1e-9 for p in others
        ):
            triangles.append(corners)
            del ring[at]
            misses = 0
        else:
            at, misses = at + 1, misses + 1
    return triangles


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
