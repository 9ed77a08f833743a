"""Following a bar whose mesh has no regular rings, by cutting across it step after step."""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np

from panelzone.geometry.meshes import Floats, Ints

# As shares of the radius.
_SHORTEST_STEP = 0.5
_ON_LINE = 0.03
_ASTRAY = 0.4
_MOST_STEPS = 20_000


def follow(vertices: Floats, faces: Ints, first: Floats, last: Floats) -> Floats | None:
    """The centreline between the rims `first` and `last`, or None if the mesh is no tube of their size."""
    start, end = first.mean(axis=0), last.mean(axis=0)
    radius = float(np.linalg.norm(first - start, axis=1).mean())
    normal = np.linalg.svd(first - start)[2][2]
    for direction in (normal, -normal):
        points = _walk(vertices, faces, start, direction, end, radius)
        if points is not None and _encloses_all(points, vertices[np.unique(faces)], radius):
            return simplified(points, _ON_LINE * radius)
    return None


def _walk(vertices: Floats, faces: Ints, start: Floats, direction: Floats, end: Floats, radius: float) -> Floats | None:
    points, shortest = [start], _SHORTEST_STEP * radius
    step = shortest
    for _ in range(_MOST_STEPS):
        if np.linalg.norm(end - points[-1]) < 1.5 * shortest and len(points) > 3:
            return np.array([*points[:-1], end])
        aim = points[-1] + step * direction
        centre = _centre_of_cut(vertices, faces, aim, direction, radius)
        miss = np.inf if centre is None else np.linalg.norm(centre - aim) / radius
        if step > shortest and miss > _ON_LINE:
            step /= 2
        elif centre is None or miss > _ASTRAY:
            return None
        else:
            direction = (centre - points[-1]) / np.linalg.norm(centre - points[-1])
            points.append(centre)
            step *= 2 if miss <= _ON_LINE / 2 else 1
    return None


def _centre_of_cut(vertices: Floats, faces: Ints, aim: Floats, normal: Floats, radius: float) -> Floats | None:
    """Of the loop nearest `aim`. Loops are told apart by their edges, since a hoop's legs touch."""
    height = (vertices - aim) @ normal
    above = (height > 0)[faces]
    crossing = above.any(axis=1) & ~above.all(axis=1)
    starts, start_above = faces[crossing], above[crossing]
    crossed = start_above != start_above[:, [1, 2, 0]]
    a, b = np.sort([starts[crossed], starts[:, [1, 2, 0]][crossed]], axis=0)
    points = vertices[a] + (height[a] / (height[a] - height[b]))[:, None] * (vertices[b] - vertices[a]) - aim
    segments, edges = points.reshape(-1, 2, 3), (a * len(vertices) + b).reshape(-1, 2)
    near = np.linalg.norm(segments, axis=2).max(axis=1) < 2 * radius
    for loop in _loops(edges[near].tolist()):
        cut = segments[near][loop]
        lengths = np.linalg.norm(cut[:, 1] - cut[:, 0], axis=1)
        centre = lengths @ cut.mean(axis=1) / lengths.sum()
        if abs(lengths.sum() / (2 * np.pi * radius) - 1) < 0.2 and np.linalg.norm(centre) < radius:
            return aim + centre
    return None


def _loops(segments: list[list[int]]) -> list[list[int]]:
    """The closed runs among segments that are given by their two ends.

    Where legs that touch were welded, two loops share a point. A run stops there.
    """
    at: dict[int, list[int]] = defaultdict(list)
    for index, ends in enumerate(segments):
        for end in ends:
            at[end].append(index)
    loops, left = [], set(range(len(segments)))
    while left:
        run = [left.pop()]
        for index in run:
            joined = left.intersection(other for end in segments[index] if len(at[end]) == 2 for other in at[end])
            left -= joined
            run += joined
        if set(Counter(end for index in run for end in segments[index]).values()) == {2}:
            loops.append(run)
    return loops


def _distances(points: Floats, start: Floats, end: Floats) -> Floats:
    chord = end - start
    share = np.clip((points - start) @ chord / max(float(chord @ chord), 1e-300), 0, 1)
    return np.linalg.norm(points - start - share[:, None] * chord, axis=1)


def _encloses_all(centreline: Floats, vertices: Floats, radius: float) -> bool:
    """No branch or second bar was passed by."""
    nearest = np.full(len(vertices), np.inf)
    for start, end in zip(centreline, centreline[1:]):
        nearest = np.minimum(nearest, _distances(vertices, start, end))
    return bool(nearest.max() < (1 + _ASTRAY) * radius)


def simplified(points: Floats, tolerance: float) -> Floats:
    """Without the points that lie on a straight run (Douglas and Peucker)."""
    kept, spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    for first, last in spans:
        if last - first > 1:
            distances = _distances(points[first + 1 : last], points[first], points[last])
            if distances.max() > tolerance:
                farthest = first + 1 + int(distances.argmax())
                kept.add(farthest)
                spans += [(first, farthest), (farthest, last)]
    return points[sorted(kept)]
