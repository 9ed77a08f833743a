"""Bars that run along a member, joined through their laps and couplers into continuous lines."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from panelzone.assembly.bars.nearby import PlacedBar
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.cage import Splice
from panelzone.model.parts.materials import SMALLEST_MAIN, Rebar
from panelzone.model.unknown import Unknown

_STAGGER = 100.0  # each bar of a splice runs at least this far past the other
_SHORTEST_LAP = 10  # bar diameters
_LONGEST_LAP = 100
_WIDEST_LAP = 3
_COUPLER_GAP = 4
_WIDEST_OPEN_LAP = 150.0  # mm, RC 25.5.1.3


@dataclass(frozen=True, eq=False)
class Upright:
    bar: PlacedBar
    points: Floats  # from the bottom up
    first_x: float
    bottom: float
    top: float
    hooked: tuple[bool, bool]
    plumb: tuple[float, float] | None  # its x and y, if they never change

    def at(self, z: float) -> tuple[float, float]:
        if self.plumb:
            return self.plumb
        xs, ys, heights = self.coordinates
        above = bisect_right(heights, z)
        if above in (0, len(heights)):
            return round(xs[-1 if above else 0], 2), round(ys[-1 if above else 0], 2)
        below = above - 1
        rise, run = heights[above] - heights[below], z - heights[below]
        x, y = (xs[above] - xs[below]) / rise * run + xs[below], (ys[above] - ys[below]) / rise * run + ys[below]
        return round(x, 2), round(y, 2)

    @cached_property
    def coordinates(self) -> list[list[float]]:
        """The x of every point, then y, then z."""
        return self.points.T.tolist()


Line = list[Upright]  # from the bottom up, each spliced to the next


def find_uprights(bars: Iterable[PlacedBar], half_x: float, half_y: float) -> tuple[list[Upright], list[int]]:
    """The runs inside this plan, and the positions of the bars left out for being drawn twice."""
    kept: list[Upright] = []
    repeats = []
    for bar in bars:
        for run in bar.shape.runs:
            points = run.points + (bar.x, bar.y, bar.z)
            (x0, y0, bottom), *_, (x1, y1, top) = points.round(2).tolist()
            if min(abs(x0), abs(x1)) > half_x or min(abs(y0), abs(y1)) > half_y:
                continue
            if top - bottom < 700 and not bar.plan_within(half_x + 150, half_y + 150):
                continue  # the tail of a beam bar's hook
            is_plumb = len(points) == 2 and (x0, y0) == (x1, y1)
            upright = Upright(bar, points, x0, bottom, top, run.hooked, (x0 + 0.0, y0 + 0.0) if is_plumb else None)
            if any(_coincide(upright, other) for other in [one for one in kept if x0 - 15 < one.first_x < x0 + 15]):
                repeats.append(bar.position)
            else:
                kept.append(upright)
    return kept, repeats


def spliced_lines(uprights: list[Upright], supports: Sequence[tuple[float, float]] = ()) -> list[Line]:
    """A bar that hooks within one of the `supports` is anchored there, and spliced to nothing."""

    def is_anchored(upright: Upright, end: int) -> bool:
        z = upright.top if end else upright.bottom
        return upright.hooked[end] and any(start <= z <= stop for start, stop in supports)

    def may_lie_apart(lower: Upright, upper: Upright) -> bool:
        """Like main bars with plain ends. In a support, those of two spans only pass each other."""
        smaller, larger = sorted((lower.bar.diameter, upper.bar.diameter))
        in_support = any(start <= z <= stop for start, stop in supports for z in (lower.top, upper.bottom))
        return smaller >= max(SMALLEST_MAIN, 0.75 * larger) and not (lower.hooked[1] or upper.hooked[0] or in_support)

    splices = sorted(
        (distance, low, high)
        for low, high in _side_by_side(uprights)
        if (upper := uprights[high]).top > (lower := uprights[low]).top + _STAGGER
        and upper.bottom > lower.bottom + _STAGGER
        and (distance := _splice_distance(lower, upper)) is not None
        and (distance <= _WIDEST_LAP * max(lower.bar.diameter, upper.bar.diameter) or may_lie_apart(lower, upper))
        and not (is_anchored(lower, 1) or is_anchored(upper, 0))
    )
    following: dict[int, int] = {}
    followers = set()
    for _, low, high in splices:
        if low not in following and high not in followers:
            following[low] = high
            followers.add(high)
    lines = []
    for number in sorted(set(range(len(uprights))) - followers):
        lines.append([uprights[number]])
        while number in following:
            number = following[number]
            lines[-1].append(uprights[number])
    return lines


def _side_by_side(uprights: Sequence[Upright]) -> Iterator[tuple[int, int]]:
    """Each pair that comes near enough in plan to be spliced, both ways round."""
    reach = _widest_lap(max((one.bar.diameter for one in uprights), default=0.0)) + 1
    plans = (one.coordinates[:2] for one in uprights)
    boxes = sorted((min(xs), max(xs), min(ys), max(ys), number) for number, (xs, ys) in enumerate(plans))
    for after, (_, right, front, back, number) in enumerate(boxes, 1):
        for _, _, its_front, its_back, other in boxes[after : bisect_left(boxes, (right + reach,))]:
            if its_front < back + reach and front < its_back + reach:
                yield number, other
                yield other, number


def splices_in(line: Line, grade: Rebar | None) -> tuple[Splice, ...]:
    splices = []
    for lower, upper in zip(line, line[1:]):
        start, end = sorted((lower.top, upper.bottom))
        smaller, size = sorted((lower.bar.diameter, upper.bar.diameter))
        is_lap = lower.top - upper.bottom >= _SHORTEST_LAP * size
        grades = lower.bar.grade, upper.bar.grade
        stronger = grade or max(grades, key=lambda one: math.inf if isinstance(one, Unknown) else one.fy)
        positions = lower.bar.position, upper.bar.position
        place, other = lower.at((start + end) / 2), upper.at((start + end) / 2)
        apart = round(math.dist(place, other), 2)
        splices.append(Splice(is_lap, start, end, *place, size, positions, smaller, stronger, apart))
    return tuple(splices)


def longest_over(lines: Iterable[Line], length: float) -> float:
    """The longest of the bars that lie in a member."""
    return max(
        (one.top - one.bottom for line in lines for one in line if one.bottom < length and one.top > 0), default=0.0
    )


def _coincide(one: Upright, other: Upright) -> bool:
    if (
        max(abs(one.bottom - other.bottom), abs(one.top - other.top)) > 5
        or abs(one.bar.diameter - other.bar.diameter) > 0.5
    ):
        return False
    middle = (one.bottom + one.top) / 2
    return math.dist(one.at(middle), other.at(middle)) <= 0.25 * one.bar.diameter


def _widest_lap(diameter: float) -> float:
    return max(_WIDEST_LAP * diameter, _WIDEST_OPEN_LAP)


def _splice_distance(lower: Upright, upper: Upright) -> float | None:
    """How far apart the two lie where one ends as the other begins; None if they make no splice."""
    diameter = max(lower.bar.diameter, upper.bar.diameter)
    lap = lower.top - upper.bottom
    if not -_COUPLER_GAP * diameter <= lap <= max(_LONGEST_LAP * diameter, 2000):
        return None
    middle = (lower.top + upper.bottom) / 2
    distance = math.dist(lower.at(middle), upper.at(middle))
    # Ends that meet without a real lap are spliced only if they are in line, as a coupler needs.
    widest = _widest_lap(diameter) if lap >= _SHORTEST_LAP * diameter else 0.6 * diameter
    return distance if distance <= widest else None
