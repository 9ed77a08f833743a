"""Joining the pieces of a bar that was exported as consecutive solids of one element."""

from __future__ import annotations

import math

import numpy as np

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.scene import Bars

_MEETS = 0.5  # mm
_OBLIQUE = np.array([0.48, 0.6, 0.64])  # a unit vector that rows of bars are unlikely to be square to
_SHARPEST = math.cos(math.radians(140))  # a sharper turn is a copy of the piece, not its continuation
_STRAIGHT = 10  # diameters; a facet of a bend is far shorter


def join_pieces(bars: Bars, pieces: Ints) -> Bars:
    """`pieces` are the bars that may be parts of longer ones."""
    partners = _partners(bars, pieces)
    if not partners:
        return bars
    shapes, shape, origin = list(bars.shapes), bars.shape.copy(), bars.origin.copy()
    numbers: dict[bytes, int] = {}
    kept = np.ones(len(bars), dtype=bool)
    done: set[int] = set()
    free_ends = sorted(end ^ 1 for end in partners if end ^ 1 not in partners)
    for end in [*free_ends, *sorted(partners)]:
        if end // 2 in done:
            continue
        chain, points = _follow(bars, end, partners)
        done.update(chain)
        kept[chain[1:]] = False
        relative = points - points[0]
        number = numbers.setdefault((relative.round(3) + 0.0).tobytes(), len(shapes))
        if number == len(shapes):
            shapes.append(relative)
        shape[chain[0]], origin[chain[0]] = number, points[0]
    used, renumbered = np.unique(shape[kept], return_inverse=True)
    return Bars(
        [shapes[n] for n in used], renumbered, origin[kept], bars.diameter[kept], bars.element[kept], bars.elements
    )


def _partners(bars: Bars, pieces: Ints) -> dict[int, int]:
    """Each end that meets exactly one other, and that other. Bar i starts at end 2i and stops at end 2i + 1."""
    tips = np.array([shape[[0, -1, 1, -2]] for shape in bars.shapes])[bars.shape[pieces]]
    points = (tips[:, :2] + bars.origin[pieces, None]).reshape(-1, 3)
    owners = np.repeat(pieces, 2)
    if not _any_close(points, bars.element[owners]):
        return {}
    from scipy.spatial import cKDTree

    outward = (tips[:, :2] - tips[:, 2:]).reshape(-1, 3)
    lengths = np.linalg.norm(outward, axis=1)
    outward /= lengths[:, None]
    # A fourth coordinate keeps elements apart.
    tree = cKDTree(np.column_stack([points, bars.element[owners] * 4 * _MEETS]), balanced_tree=False)
    nearest = tree.query(tree.data, k=3, distance_upper_bound=_MEETS)[1]
    first, second = nearest[(nearest[:, 1] < tree.n) & (nearest[:, 2] == tree.n), :2].T
    cosines = -(outward[first] * outward[second]).sum(axis=1)
    # A bar is cut into solids at its bends. Straight lengths that meet in line are two bars, and a splice to be judged.
    butted = (cosines > 0.9999) & (
        np.minimum(lengths[first], lengths[second]) > _STRAIGHT * bars.diameter[owners[first]]
    )
    joins = (
        (owners[first] != owners[second])
        & (np.abs(bars.diameter[owners[first]] - bars.diameter[owners[second]]) < 0.1)
        & (cosines > _SHARPEST)
        & ~butted
    )
    ends = 2 * owners + np.arange(len(owners)) % 2
    pairs = list(zip(ends[first[joins]].tolist(), ends[second[joins]].tolist()))
    partners = {**dict(pairs), **{b: a for a, b in pairs}}
    return {end: other for end, other in partners.items() if partners[other] == end}


def _any_close(points: Floats, elements: Ints) -> bool:
    """Whether two ends in one element may meet. In most files none do, and sorting shows it."""
    heights = (points - points[0]) @ _OBLIQUE
    order = np.lexsort((heights, elements))
    points, heights, elements = points[order], heights[order], elements[order]
    for apart in range(1, len(order)):
        level = (heights[apart:] - heights[:-apart] <= _MEETS) & (elements[apart:] == elements[:-apart])
        if not level.any():
            return False
        gaps = np.linalg.norm(points[apart:][level] - points[:-apart][level], axis=1)
        if apart > 8 or (gaps <= _MEETS).any():
            break
    return True


def _follow(bars: Bars, end: int, partners: dict[int, int]) -> tuple[list[int], Floats]:
    """The pieces met on entering by `end`, and their centreline."""
    runs: dict[int, Floats] = {}
    while end >= 0 and end // 2 not in runs:
        points = bars.centreline(end // 2)[:: -1 if end % 2 else 1]
        runs[end // 2] = points[1:] if runs else points
        end = partners.get(end ^ 1, -1)
    return list(runs), np.vstack(list(runs.values()))
