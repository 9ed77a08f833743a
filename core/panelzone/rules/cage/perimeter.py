"""The bars round a column's perimeter, and which of them a tie holds."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import Point
from panelzone.model.parts.cage import LayerPattern, LongBar
from panelzone.model.parts.seating import LEAST_HOOK, holds
from panelzone.reuse import hashed, reused

_INSET = 50.0  # a bar further than this inside the outer ones is in a second layer
_REACH = 150.0  # no bend holds a bar further off than this

Neighbours = tuple[float, LongBar, LongBar]


def round_perimeter(bars: Sequence[LongBar]) -> list[LongBar]:
    """The outer bars, in order round the section."""
    if len(bars) < 3:
        return list(bars)
    order = _order_round(np.array([(bar.x, bar.y, bar.diameter) for bar in bars]))
    return [bars[n] for n in order]


@reused
def _order_round(circles: Floats) -> list[int]:
    points, numbers = shapely.points(circles[:, :2]), range(len(circles))
    hull = shapely.convex_hull(shapely.linestrings(circles[:, :2]))
    if hull.geom_type != "Polygon":
        return sorted(numbers, key=lambda n: circles[n, :2].tolist())
    edge = hull.exterior
    is_outer = shapely.distance(points, edge) <= np.maximum(_INSET, 1.5 * circles[:, 2])
    return sorted(np.flatnonzero(is_outer).tolist(), key=shapely.line_locate_point(edge, points).tolist().__getitem__)


def neighbours(ring: Sequence[LongBar]) -> list[Neighbours]:
    """Each bar with the next and their distance, centre to centre."""
    return [(math.hypot(a.x - b.x, a.y - b.y), a, b) for a, b in zip(ring, [*ring[1:], *ring[:1]])]


def widest_first(pairs: Sequence[Neighbours], over: float = math.inf) -> list[Neighbours]:
    """Those that are more than `over` apart, and in any case the widest."""
    least = min(max([apart for apart, _, _ in pairs]) - 0.1, over)
    wide = [pair for pair in pairs if pair[0] >= least]
    wide.sort(key=lambda pair: (-round(pair[0], 1), pair[1].x + pair[2].x, pair[1].y + pair[2].y))
    return [pair for pair in wide if pair[0] > over] or wide[:1]


def distance(one: LongBar, other: LongBar) -> float:
    return math.hypot(one.x - other.x, one.y - other.y)


def at(bar: LongBar, z: float) -> Point:
    return bar.x, bar.y, z


def held_bars(pattern: LayerPattern, ring: Sequence[LongBar]) -> list[LongBar]:
    """Those in the corner of a hoop or the hook of a through crosstie."""
    bends = [
        (*bend.seat, bend, tie.diameter)
        for tie in pattern.of_role("hoop", "spiral", "inner-hoop", "crosstie", "other")
        for bend in tie.bends
        if bend.angle >= (LEAST_HOOK if tie.role == "crosstie" else 44)
    ]
    held = []
    for bar in ring:
        left, right, low, high = bar.x - _REACH, bar.x + _REACH, bar.y - _REACH, bar.y + _REACH
        for x, y, bend, size in bends:
            if left < x < right and low < y < high and holds(bend, size, bar):
                held.append(bar)
                break
    return held


@reused
def support(pattern: LayerPattern, bars: Sequence[LongBar]) -> tuple[Sequence[LongBar], Sequence[LongBar]]:
    """The bars round the perimeter, and those of them that the layer holds. A wall's bars need no holding."""
    ring = round_perimeter(bars)
    held = hashed(tuple(held_bars(pattern, ring)))
    return tuple(bar for bar in ring if not bar.of_wall or bar in held), held


@reused
def support_spacing(pattern: LayerPattern, bars: Sequence[LongBar]) -> tuple[float, int]:
    """hx and nl: the widest spacing of held bars round the perimeter, and how many main bars are held."""
    held = support(pattern, bars)[1]
    widest = max(map(distance, held, [*held[1:], *held[:1]])) if len(held) > 1 else math.inf
    return widest, sum(bar.main for bar in held)
