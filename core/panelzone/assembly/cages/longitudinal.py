"""Bars that run along a member, joined through their laps and couplers into continuous lines."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator, Sequence

from panelzone.assembly.bars.nearby import PlacedBar
from panelzone.assembly.bars.shapes import Run
from panelzone.model.parts.cage import COUPLER_GAP, IN_LINE, Splice
from panelzone.model.parts.materials import SMALLEST_MAIN, Rebar
from panelzone.model.parts.stretches import Span
from panelzone.model.unknown import Unknown

_LEAST_RUN_PAST = 100.0  # each bar of a splice runs at least this far past the other
_USUAL_LAP = 10  # bar diameters. A shorter lap is one only between like bars that have no other
_WIDEST_LAP_DIAMETERS = 3
_WIDEST_GAP = 12  # in a beam, bars that stop further apart are each cut off
_LONGEST_LAP = 100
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


def spliced_lines(
    uprights: list[Upright], supports: Sequence[Span] = (), spans: Sequence[Span] = (), *, is_column: bool = False
) -> list[Line]:
    """A bar that hooks within one of the `supports` is anchored there, and spliced to nothing.

    Within the clear `spans`, like bars that stop short of each other are a lap that fails, and not two bars.
    """

    def is_anchored(upright: Upright, end: int) -> bool:
        z = upright.top if end else upright.bottom
        return upright.hooked[end] and any(start <= z <= stop for start, stop in supports)

    def are_like(lower: Upright, upper: Upright) -> bool:
        """Like main bars with plain ends. In a support, those of two spans only pass each other."""
        smaller, larger = sorted((lower.bar.diameter, upper.bar.diameter))
        in_support = any(start <= z <= stop for start, stop in supports for z in (lower.top, upper.bottom))
        return smaller >= max(SMALLEST_MAIN, 0.6 * larger) and not (lower.hooked[1] or upper.hooked[0] or in_support)

    def rank(lower: Upright, upper: Upright) -> tuple[float, float] | None:
        """Sound splices are paired first, each with the nearest bar. None if the two make no splice."""
        size, lap = max(lower.bar.diameter, upper.bar.diameter), lower.top - upper.bottom
        if upper.top <= lower.top + _LEAST_RUN_PAST or lap > max(_LONGEST_LAP * size, 2000):
            return None
        if any(all(one.hooked) and one.bar.diameter < SMALLEST_MAIN for one in (lower, upper)):
            return None  # a tie of the member that this one enters
        ends = lower.top, upper.bottom
        in_span = any(start < min(ends) and max(ends) < stop for start, stop in spans)
        if lap < -COUPLER_GAP * size and not (in_span and (is_column or lap >= -_WIDEST_GAP * size)):
            return None
        apart = _apart(lower, upper)
        if apart > _widest_lap(size) or is_anchored(lower, 1) or is_anchored(upper, 0):
            return None
        if lower.bar.is_laid_out and upper.bar.is_laid_out:
            # Their splices are drawn touching. Any others only pass each other.
            return (0.0, apart) if lap > -1 and apart <= size + 1 and not (lower.hooked[1] or upper.hooked[0]) else None
        if lap >= _USUAL_LAP * size:
            return (0.0, apart) if apart <= _WIDEST_LAP_DIAMETERS * size or are_like(lower, upper) else None
        if apart <= IN_LINE * size and lap >= -COUPLER_GAP * size:
            return 0.0, apart
        return (1 + apart, -lap) if (lap > 0 or in_span) and are_like(lower, upper) else None

    pairs = _side_by_side(uprights)
    splices = sorted((order, low, high) for low, high in pairs if (order := rank(uprights[low], uprights[high])))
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
            if its_front < back + reach and front < its_back + reach and abs(its_bottom - bottom) > _LEAST_RUN_PAST:
                yield (number, other) if bottom < its_bottom else (other, number)


def splices_in(line: Line, grade: Rebar | None) -> tuple[Splice, ...]:
    splices = []
    for lower, upper in zip(line, line[1:]):
        start, end = sorted((lower.top, upper.bottom))
        smaller, size = sorted((lower.bar.diameter, upper.bar.diameter))
        lap, apart = lower.top - upper.bottom, round(_apart(lower, upper), 2)
        is_lap = apart > IN_LINE * size or not -COUPLER_GAP * size <= lap <= size
        grades = lower.bar.grade, upper.bar.grade
        stronger = grade or max(grades, key=lambda one: math.inf if isinstance(one, Unknown) else one.fy)
        positions = lower.bar.position, upper.bar.position
        place, is_gap = lower.at((start + end) / 2), is_lap and lap < 0
        splices.append(Splice(is_lap, start, end, *place, size, positions, smaller, stronger, apart, is_gap))
    return tuple(splices)


def longest_over(lines: Iterable[Line], length: float) -> float:
    """The longest of the bars that lie in a member."""
    return max(
        (one.top - one.bottom for line in lines for one in line if one.bottom < length and one.top > 0), default=0.0
    )


def are_laid_out(lines: Sequence[Line]) -> bool:
    return bool(lines) and all(one.bar.is_laid_out for line in lines for one in line)


def _coincide(one: Upright, other: Upright) -> bool:
    """Of two that start at one height."""
    if abs(one.top - other.top) > 5 or abs(one.bar.diameter - other.bar.diameter) > 0.5:
        return False
    middle = (one.bottom + one.top) / 2
    return math.dist(one.at(middle), other.at(middle)) <= 0.25 * one.bar.diameter


def _widest_lap(diameter: float) -> float:
    return max(_WIDEST_LAP_DIAMETERS * diameter, _WIDEST_OPEN_LAP)


def _apart(lower: Upright, upper: Upright) -> float:
    """Between their centres, where one ends as the other begins."""
    middle = (lower.top + upper.bottom) / 2
    return math.dist(lower.at(middle), upper.at(middle))
