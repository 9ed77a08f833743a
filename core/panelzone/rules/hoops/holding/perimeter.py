"""The bars round a column's perimeter, and which of them a tie holds."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import Point
from panelzone.model.parts.cage import LayerPattern, LongBar
from panelzone.model.parts.seating import LEAST_HOOK, SEATED, SEISMIC_HOOK, holds
from panelzone.reuse import hashed, reused

_INSET = 50.0  # a bar further than this inside the outer ones is in a second layer
_WHOLE = 0.95  # of the rectangle round them: overlapping hoops that fill this much make no step
_REACH = 150.0  # no bend holds a bar further off than this

Neighbours = tuple[float, LongBar, LongBar]


def round_perimeter(bars: Sequence[LongBar], outline: Any = None) -> list[LongBar]:
    """The outer bars, in order round the section. Give the `outline` of one that has inside corners."""
    if len(bars) < 3:
        return list(bars)
    order = _order_round(np.array([(bar.x, bar.y, bar.diameter) for bar in bars]), outline)
    return [bars[n] for n in order]


@reused
def _order_round(circles: Floats, outline: Any) -> list[int]:
    points, numbers = shapely.points(circles[:, :2]), range(len(circles))
    hull = shapely.convex_hull(shapely.linestrings(circles[:, :2]))
    if hull.geom_type != "Polygon":
        return sorted(numbers, key=lambda n: circles[n, :2].tolist())
    edge = (hull if outline is None else outline).exterior
    depths = shapely.distance(points, edge)
    is_outer = depths - depths.min() <= np.maximum(_INSET, 1.5 * circles[:, 2])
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


@reused
def stepped_core(pattern: LayerPattern) -> Any:
    """The outline round overlapping hoops that make an L, a T or a cross. None if they make a rectangle."""
    boxes = hoop_boxes(pattern)
    if len(boxes) < 2 or not all(tie.is_loop and tie.legs for tie in pattern.hoops):
        return None
    core = shapely.union_all(shapely.box(*np.array(boxes).T))
    is_stepped = core.geom_type == "Polygon" and core.area < _WHOLE * core.envelope.area
    return core.simplify(pattern.hoop_diameter) if is_stepped else None


def hoop_boxes(pattern: LayerPattern) -> list[list[float]]:
    """Left, bottom, right and top of each hoop with straight legs, to its outside."""
    ends = ((np.reshape(tie.legs, (-1, 2)), tie.diameter / 2) for tie in pattern.hoops if tie.legs)
    return [
        [*(points.min(axis=0) - radius).tolist(), *(points.max(axis=0) + radius).tolist()] for points, radius in ends
    ]


def stepped_corners(pattern: LayerPattern, ring: Sequence[LongBar]) -> list[tuple[LongBar, bool]]:
    """The bar nearest each corner of a stepped core, and whether it sits where two hoops cross at an inside one."""
    core, found = stepped_core(pattern), []
    for x, y in shapely.get_coordinates(core)[:-1].tolist() if core is not None and ring else ():
        bar = min(ring, key=lambda one: math.hypot(one.x - x, one.y - y))
        is_inside = core.intersection(shapely.box(x - 1, y - 1, x + 1, y + 1)).area > 2
        reach = math.sqrt(2) * (pattern.hoop_diameter + bar.diameter / 2) + SEATED
        found.append((bar, is_inside and math.hypot(bar.x - x, bar.y - y) <= reach))
    return found


def held_bars(pattern: LayerPattern, ring: Sequence[LongBar], least_hook: float = LEAST_HOOK) -> list[LongBar]:
    """Those in the corner of a hoop or the hook of a through crosstie."""
    bends = _bends(pattern, least_hook)
    crossed = [bar for bar, is_held in stepped_corners(pattern, ring) if is_held]
    return [bar for bar in ring if bends.hold(bar) or bar in crossed]


class _Bends:
    """Those of a layer that can hold a bar. Most bars lie alike in many sets, and are tried once."""

    def __init__(self, pattern: LayerPattern, least_hook: float) -> None:
        self._bends = [
            (bend, tie.diameter)
            for tie in pattern.of_role("hoop", "spiral", "inner-hoop", "crosstie", "other")
            for bend in tie.bends
            if bend.angle >= (least_hook if tie.role == "crosstie" else 44)
        ]
        self._bends.sort(key=lambda one: one[0].seat)
        self._xs = [bend.seat[0] for bend, _ in self._bends]
        self._held: dict[tuple[Any, ...], bool] = {}

    def hold(self, bar: LongBar) -> bool:
        x, y = bar.x, bar.y
        key = x, y, bar.diameter, bar.places
        if (found := self._held.get(key)) is None:
            beside = self._bends[bisect_right(self._xs, x - _REACH) : bisect_left(self._xs, x + _REACH)]
            near = [(bend, size) for bend, size in beside if -_REACH < bend.seat[1] - y < _REACH]
            found = self._held[key] = any(holds(bend, size, bar) for bend, size in near)
        return found


@reused
def _bends(pattern: LayerPattern, least_hook: float) -> _Bends:
    return _Bends(pattern, least_hook)


@reused
def support(pattern: LayerPattern, bars: Sequence[LongBar]) -> tuple[Sequence[LongBar], Sequence[LongBar]]:
    """The bars round the perimeter, and those of them that the layer holds. A wall's bars need no holding."""
    ring = round_perimeter([bar for bar in bars if bar.row != "slab"], stepped_core(pattern))
    held = hashed(tuple(held_bars(pattern, ring)))
    return tuple(bar for bar in ring if not bar.of_wall or bar in held), held


@reused
def support_spacing(pattern: LayerPattern, bars: Sequence[LongBar]) -> tuple[float, int]:
    """hx and nl: the widest spacing of held bars, and the main bars in a corner or a seismic hook."""
    held = support(pattern, bars)[1]
    widest = max(map(distance, held, [*held[1:], *held[:1]])) if len(held) > 1 else math.inf
    return widest, sum(bar.main for bar in held_bars(pattern, held, SEISMIC_HOOK))
