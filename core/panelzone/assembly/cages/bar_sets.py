"""The longitudinal bars at each height of a member: which are one position, and which are main bars."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Container, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any, NamedTuple

from panelzone.assembly.cages.longitudinal import Line, Upright
from panelzone.geometry.boxes import connected_groups
from panelzone.model.parts.cage import BarSet, LongBar, Row
from panelzone.model.parts.materials import SMALLEST_MAIN, Rebar, bar_area
from panelzone.model.unknown import Unknown
from panelzone.reuse import plain

END_ZONE = 150.0  # not judged for missing bars
_DRIFT = 10.0
_SHORTEST_STRETCH = 10.0
_TOUCHING = 0.16  # of a diameter: bars drawn with their ribs touch this far apart
_PLACE = attrgetter("x", "y")


@plain
class Anchorage(NamedTuple):
    """What a bar must reach at one end of the clear height to be a main bar."""

    kind: str  # joint, base, or anything else for no demand
    far: float = 0.0  # the height of the joint's far side
    depth: float = 0.0
    last: bool = True  # no column goes on beyond it


def main_lines(lines: Sequence[Line], foot: Anchorage, head: Anchorage) -> tuple[list[bool], bool]:
    """Whether each line is a main bar, and whether that was assumed because none is modelled through a joint."""
    tests = []
    assumed = False
    if "joint" in (foot.kind, head.kind):
        for end, anchorage in enumerate((foot, head)):
            held = [_is_anchored(line, end, anchorage) for line in lines]
            if any(held):
                tests.append((anchorage.kind, held))
            elif anchorage.kind == "joint":
                assumed = True
    main = [all(held[number] for _, held in tests) for number in range(len(lines))]
    if lines and not any(main):
        main, assumed, tests = [True] * len(lines), True, []
    if not any(kind == "joint" for kind, _ in tests):
        sizes = [max(upright.bar.diameter for upright in line) for line in lines]
        if any(size >= SMALLEST_MAIN for size, is_main in zip(sizes, main) if is_main):
            main = [is_main and size >= SMALLEST_MAIN for size, is_main in zip(sizes, main)]
    return main, assumed and bool(lines)


def _is_anchored(line: Line, end: int, anchorage: Anchorage) -> bool:
    if anchorage.kind == "base":
        return line[0].bottom < anchorage.far - 100
    if anchorage.kind != "joint":
        return False
    short = anchorage.far - line[-1].top if end else line[0].bottom - anchorage.far
    hooked = line[-1].hooked[1] if end else line[0].hooked[0]
    # A hooked bar's straight ends where its bend begins.
    short -= 3 * line[-end].bar.diameter * hooked
    return short <= (max(150.0, 0.25 * anchorage.depth) if anchorage.last or hooked else 1.0)


def bar_sets(
    lines: Sequence[Line], main: Sequence[bool], clear: float, grade: Rebar | None, of_walls: Container[int] = ()
) -> tuple[BarSet, ...]:
    """A set for each stretch of the clear height over which the bars stay the same. `of_walls` are positions."""
    margin = min(END_ZONE, clear / 3)
    heights = changes_between(lines, margin, clear - margin)
    sets: list[BarSet] = []
    bars_at = BarsAt(lines, main, grade)
    for bottom, top in zip(heights, heights[1:]):
        bars = bars_at((bottom + top) / 2)
        if of_walls:
            bars = tuple(replace(bar, of_wall=all(one in of_walls for one in bar.bars)) for bar in bars)
        if sets and sets[-1].bars == bars:
            bottom = sets.pop().bottom
        sets.append(BarSet(bottom, top, bars))
    return tuple(sets)


def changes_between(lines: Sequence[Line], start: float, end: float) -> list[float]:
    """The two places, and those between them at which any bar starts, stops or bends."""
    places = [start]
    for z in sorted({z for line in lines for upright in line for z in _changes(upright) if start < z < end}):
        if min(z - places[-1], end - z) >= _SHORTEST_STRETCH:
            places.append(z)
    return [*places, end]


def _changes(upright: Upright) -> list[float]:
    """Its ends, and those of each straight that is long enough to be more than the facet of a crank."""
    if upright.is_plumb:
        return [upright.bottom, upright.top]
    heights = upright.heights
    straights = [z for low, high in zip(heights, heights[1:]) if high - low > 100 for z in (low, high)]
    for start, end in zip(upright.points, upright.points[1:]):
        # A bar that leans all the way, as in a taper, is followed in short steps.
        steps = int(math.dist(start[:2], end[:2]) // _DRIFT) + 1 if end[2] - start[2] > 600 else 1
        straights += [start[2] + (end[2] - start[2]) * step / steps for step in range(1, steps)]
    return [upright.bottom, upright.top, *(round(z, 2) for z in straights)]


class BarsAt:
    """The positions of some lines at any height. A bar that lies as it does at an earlier height is made only once."""

    def __init__(
        self, lines: Sequence[Line], main: Sequence[bool], grade: Rebar | None, row: Row | None = None
    ) -> None:
        self._lines, self._main, self._grade, self._row = lines, main, grade, row
        self._made: dict[tuple[Any, ...], LongBar] = {}

    def __call__(self, z: float) -> tuple[LongBar, ...]:
        present = []
        for line, is_main in zip(self._lines, self._main):
            if line[0].bottom <= z <= line[-1].top:
                # In a coupler's gap no bar is cut, and the one below stands for it.
                cut = [(u, u.at(z)) for u in line if u.bottom <= z <= u.top]
                key = tuple(cut or [(u, u.at(z)) for u in line if u.bottom <= z][-1:])
                present.append(self._made.get(key) or self._made.setdefault(key, self._alone(line, key, is_main)))
        present.sort(key=_PLACE)
        reach = max([bar.diameter for bar in present], default=0.0) * (1 + _TOUCHING)
        places = list(map(_PLACE, present))
        touching = [
            (i, j)
            for i, (x, y) in enumerate(places)
            for j in range(bisect_left(places, (x - reach,)), i)
            if -reach <= places[j][1] - y <= reach and _touch(present[i], present[j])
        ]
        if not touching:
            return tuple(present)
        groups = connected_groups(len(present), touching)
        return tuple(sorted([_position([present[n] for n in group]) for group in groups], key=_PLACE))

    def _alone(self, line: Line, cut: Sequence[tuple[Upright, tuple[float, float]]], is_main: bool) -> LongBar:
        (counted, place), size = cut[0], cut[0][0].bar.diameter
        circles = tuple([(x, y, upright.bar.diameter) for upright, (x, y) in cut])
        ends = [(end, u.bar.diameter) for u in line for end in (u.foot, u.head)]
        near = [(*end, diameter) for end, diameter in ends if math.dist(end, place) <= 2 * diameter]
        return LongBar(
            *place,
            diameter=size,
            area=bar_area(size),
            grade=self._grade or counted.bar.grade,
            main=is_main,
            sizes=(size,),
            circles=circles,
            bars=tuple([upright.bar.position for upright, _ in cut]),
            places=tuple(dict.fromkeys((*circles, *near))),
            row=self._row,
        )


def _apart(one: LongBar, other: LongBar) -> float:
    return math.dist((one.x, one.y), (other.x, other.y))


def _touch(one: LongBar, other: LongBar) -> bool:
    """Laps are left out: two splices that touch each other are too close, and no bundle."""
    return _apart(one, other) <= (one.diameter + other.diameter) / 2 * (1 + _TOUCHING)


def _position(group: list[LongBar]) -> LongBar:
    if len(group) == 1:
        return group[0]
    is_main = any(bar.main for bar in group)
    counted: list[LongBar] = []
    for bar in sorted((bar for bar in group if bar.main == is_main), key=lambda bar: -bar.diameter):
        # Bars drawn through each other are one bar.
        if all(_apart(bar, other) > 0.5 * other.diameter for other in counted):
            counted.append(bar)
    sizes = tuple(bar.diameter for bar in counted)
    grades = [bar.grade for bar in counted]
    return LongBar(
        x=sum(bar.x for bar in counted) / len(counted),
        y=sum(bar.y for bar in counted) / len(counted),
        diameter=math.hypot(*sizes),
        area=sum(bar_area(size) for size in sizes),
        grade=min(grades, key=lambda found: -1.0 if isinstance(found, Unknown) else found.fy),
        main=is_main,
        sizes=sizes,
        circles=tuple(circle for bar in group for circle in bar.circles),
        bars=tuple(position for bar in group for position in bar.bars),
        places=tuple(place for bar in group for place in bar.places),
        row=group[0].row,
    )
