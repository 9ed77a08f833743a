"""Bars that run along a member, joined through their laps and couplers into continuous lines."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator, Sequence

from panelzone.assembly.bars.nearby import PlacedBar
from panelzone.assembly.bars.shapes import Run
from panelzone.model.parts.cage import Splice
from panelzone.model.parts.materials import SMALLEST_MAIN, Rebar
from panelzone.model.unknown import Unknown

_STAGGER = 100.0  # each bar of a splice runs at least this far past the other
_SHORTEST_LAP = 10  # bar diameters
_LONGEST_LAP = 100
_WIDEST_LAP = 3
_COUPLER_GAP = 4
_WIDEST_OPEN_LAP = 150.0  # mm, RC 25.5.1.3


class Upright:
    """One run of a bar, in its place."""

    def __init__(self, bar: PlacedBar, run: Run) -> None:
        self.bar, self.run, self.hooked = bar, run, run.hooked
        x, y, z = bar.x, bar.y, bar.z
        self.points = [(x + u, y + v, z + w) for u, v, w in run.points]  # from the bottom up
        self.xs, self.ys, self.heights = zip(*self.points)
        self.bottom, self.top = round(self.heights[0], 2), round(self.heights[-1], 2)
        self.foot = self.head = round(self.xs[0], 2) + 0.0, round(self.ys[0], 2) + 0.0
        if self.points[-1][:2] != self.points[0][:2]:
            self.head = round(self.xs[-1], 2) + 0.0, round(self.ys[-1], 2) + 0.0
        self.is_plumb = len(self.points) == 2 and self.foot == self.head

    def at(self, z: float) -> tuple[float, float]:
        if self.is_plumb or z <= self.bottom:
            return self.foot
        above = bisect_right(self.heights, z)
        if z >= self.top or above == len(self.points):
            return self.head
        (x0, y0, z0), (x1, y1, z1) = self.points[max(above - 1, 0)], self.points[max(above, 1)]
        share = (z - z0) / (z1 - z0)
        return round(x0 + share * (x1 - x0), 2), round(y0 + share * (y1 - y0), 2)


Line = list[Upright]  # from the bottom up, each spliced to the next


def find_uprights(bars: Iterable[PlacedBar], half_x: float, half_y: float) -> tuple[list[Upright], list[int]]:
    """The runs inside this plan, and the positions of the bars left out for being drawn twice."""
    kept: list[Upright] = []
    by_x: list[tuple[float, int]] = []
    repeats = []
    for bar in bars:
        for run in bar.shape.runs:
            new = Upright(bar, run)
            (x0, y0), (x1, y1) = new.foot, new.head
            if min(abs(x0), abs(x1)) > half_x or min(abs(y0), abs(y1)) > half_y:
                continue
            if new.top - new.bottom < 700 and not bar.plan_within(half_x + 150, half_y + 150):
                continue  # the tail of a beam bar's hook
            first, last = bisect_left(by_x, (x0 - 15,)), bisect_left(by_x, (x0 + 15,))
            if any(_coincide(new, kept[n]) for _, n in by_x[first:last] if -5 <= kept[n].bottom - new.bottom <= 5):
                repeats.append(bar.position)
            else:
                insort(by_x, (x0, len(kept)))
                kept.append(new)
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
    """Each pair that comes near enough in plan to be spliced, the one that starts well below the other first."""
    reach = _widest_lap(max((one.bar.diameter for one in uprights), default=0.0)) + 1
    boxes = sorted((min(u.xs), max(u.xs), min(u.ys), max(u.ys), u.bottom, n) for n, u in enumerate(uprights))
    for after, (_, right, front, back, bottom, number) in enumerate(boxes, 1):
        for _, _, its_front, its_back, its_bottom, other in boxes[after : bisect_left(boxes, (right + reach,))]:
            if its_front < back + reach and front < its_back + reach and abs(its_bottom - bottom) > _STAGGER:
                yield (number, other) if bottom < its_bottom else (other, number)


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
    """Of two that start at one height."""
    if abs(one.top - other.top) > 5 or abs(one.bar.diameter - other.bar.diameter) > 0.5:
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
