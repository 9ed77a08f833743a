"""The pieces of a column's hoop layer, and which bars its ties hold."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from operator import itemgetter
from typing import Any, NamedTuple

import shapely

from panelzone.detailing.bending import (
    BarPath,
    crosstie,
    rectangular_hoop,
    round_hoop,
    seismic_tail,
    short_tie,
    tie_radius,
)
from panelzone.detailing.designs import Hooks, PlanBar, Tying
from panelzone.reuse import reused

STEEL_CLEARANCE = 25.0  # SRC 4.4
_ON_FACE = 25.0  # a bar this near the hoop can be hooked there


class Core(NamedTuple):
    """A column's section, and the hoop that goes round it."""

    size: tuple[float, float]
    is_round: bool
    cover: float
    hoop: float  # its diameter
    steel: Any = None  # a shapely outline
    flanges: Any = None  # the part of it that a crosstie may not pass through, if it may pass through the rest

    def reach(self, axis: int, diameter: float) -> float:
        """From the centre of the column to that of a bar which touches the hoop."""
        return self.size[axis] / 2 - self.cover - self.hoop - diameter / 2

    def slack(self, diameter: float) -> float:
        """How far a bar's centre lies from the centre of the bend that holds it."""
        return tie_radius(self.hoop) - self.hoop / 2 - diameter / 2

    def corner(self, diameter: float) -> tuple[float, float]:
        """Where a bar rests in the hoop's bend."""
        nested = max(self.slack(diameter), 0.0) * (1 - math.sqrt(0.5))
        return self.reach(0, diameter) - nested, self.reach(1, diameter) - nested


class Crosstie(NamedTuple):
    path: BarPath
    bars: tuple[PlanBar, ...]  # that it hooks
    reversed: BarPath | None = None  # end for end, if its hooks differ


@dataclass(frozen=True, eq=False)
class TiePlan:
    hoop: BarPath
    crossties: tuple[Crosstie, ...] = ()
    corner_ties: tuple[BarPath, ...] = ()
    untied_corners: tuple[str, ...] = ()  # asked for, but with no bars to hook or with steel in the way
    through: tuple[int, int] = (0, 0)  # how many crossties could be placed along x and y


@reused
def plan_ties(core: Core, bars: tuple[PlanBar, ...], hooks: Hooks, tying: Tying, is_free: bool) -> TiePlan:
    """Crossties that the steel stops become short ones, on both faces. Unless `is_free`, ties are at even steps."""
    (width, depth), tail = (side - 2 * core.cover for side in core.size), hooks.tail(core.hoop)
    if core.is_round:
        bearings = sorted(math.degrees(math.atan2(bar.y, bar.x)) % 360 for bar in bars if bar.main)
        start, end = bearings[:2] if len(bearings) > 1 else (0.0, 30.0)
        return TiePlan(round_hoop(width, core.hoop, hooks.angle, tail, start, end - start))
    ties = _Ties(core, bars, hooks, tying, is_free)
    through = ties.through(0), ties.through(1)
    stopped = [max((wanted or 0) - len(found), 0) for wanted, found in zip(tying.crossties, through)]
    short = [tie for n in (0, 1) for tie in ties.short(n, tying.short_ties[1 - n] + stopped[n])]
    corners = {corner: ties.across(corner) for corner in tying.corners if core.steel is not None}
    return TiePlan(
        rectangular_hoop(width, depth, core.hoop, hooks.angle, tail),
        (*through[0], *through[1], *short),
        tuple(tie for tie in corners.values() if tie),
        tuple(corner for corner, tie in corners.items() if not tie),
        (len(through[0]), len(through[1])),
    )


class _Ties:
    """Finds the bars that crossties can hook. Ties along x lie on the hoop, and those along y under it."""

    def __init__(self, core: Core, bars: tuple[PlanBar, ...], hooks: Hooks, tying: Tying, is_free: bool) -> None:
        self._core, self._tying, self._is_free = core, tying, is_free
        self._angle, self._tail = hooks.angle, hooks.tail(core.hoop)
        self._faces = _on_faces(core, bars)
        self._hooked: tuple[set[PlanBar], set[PlanBar]] = (set(), set())

    def through(self, along: int) -> list[Crosstie]:
        wanted = self._tying.crossties[along]
        if wanted == 0:
            return []
        steel = self._core.steel
        ties = self._pairs(along, steel)
        if wanted is not None and wanted > len(ties) and self._core.flanges is not None:
            ties = self._pairs(along, steel := self._core.flanges)
        if wanted is not None and wanted <= len(ties):
            ties = [ties[n] for n in self._chosen(along, -1, [tie.bars[0] for tie in ties], wanted)]
        places = [tie.bars[0][1 - along] for tie in ties]
        if self._is_free and any(b - a < 2 * tie_radius(self._core.hoop) + 60 for a, b in zip(places, places[1:])):
            # Two legs between neighbouring bars would crowd each other, so all run on one side.
            ties = [self._clear_tie(tie.bars[0], tie.bars[1], along, steel, one_side=True) or tie for tie in ties]
        self._hooked[along].update(bar for tie in ties for bar in tie.bars)
        for number, tie in enumerate(ties):
            # Unlike hooks alternate along each face too (RC 18.4.5.2(c)).
            if tie.reversed and (tie.path.points[0, along] > tie.path.points[-1, along]) != number % 2:
                ties[number] = tie._replace(path=tie.reversed, reversed=tie.path)
        return ties

    def short(self, normal: int, wanted: int) -> list[Crosstie]:
        """Ties that hook one bar and stop short of the steel."""
        core, ties, angle = self._core, [], max(self._angle, self._tying.far_angle or 0.0)
        for sense in (1, -1) if wanted and core.steel is not None else ():
            free = [bar for bar in self._faces[normal, sense] if bar not in self._hooked[normal]]
            stop = sense * core.steel.bounds[normal + 2 * (sense > 0)] + STEEL_CLEARANCE + core.hoop / 2
            for bar in (free[i] for i in self._chosen(normal, sense, free, min(wanted, len(free)))):
                centre = self._bend_centre(bar, normal)
                heading = 90.0 * normal + 180.0 * (sense > 0)
                length, z = max(sense * centre[normal] - stop, core.hoop), self._level(normal)
                path = short_tie(centre, heading, length, core.hoop, angle, min(self._tail, length), z)
                ties.append(Crosstie(path, (bar,)))
                self._hooked[normal].add(bar)
        return ties

    def across(self, corner: str) -> BarPath | None:
        i, j = (1 if sign == "+" else -1 for sign in corner[::2])
        on_x = max(self._faces[0, i], key=lambda bar: j * bar.y, default=None)
        on_y = max(self._faces[1, j], key=lambda bar: i * bar.x, default=None)
        if not on_x or not on_y:
            return None
        ends, size = [self._bend_centre(on_x, 0), self._bend_centre(on_y, 1)][:: i * j], self._core.hoop
        z = size * (2.5 if on_x in self._hooked[0] else 1.5)
        tie = crosstie(ends[0], ends[1], size, self._tying.corner_angle, seismic_tail(size), z)
        return tie if _gap(tie, self._core.steel) > 0 else None

    def _chosen(self, normal: int, sense: int, options: Sequence[PlanBar], wanted: int) -> Sequence[int]:
        """Which of these bars of one face to hold: at even steps, unless others leave fewer adrift or lie closer."""
        even, face = _spread(wanted, len(options)), self._faces[normal, sense]
        if not self._is_free or not 1 < math.comb(len(options), wanted) <= 500:
            return even
        corner = self._core.corner(face[0].diameter)[1 - normal]
        row = [-corner, *(bar[1 - normal] for bar in face), corner]
        numbers = [face.index(bar) + 1 for bar in options]
        taken = [0, *(n for n, bar in enumerate(face, 1) if bar in self._hooked[normal]), len(row) - 1]
        far = {n for n, bar in enumerate(face, 1) if max(row[n] - row[n - 1], row[n + 1] - row[n]) - bar.diameter > 150}

        def badness(some: Sequence[int]) -> tuple[bool, int, int]:
            held = sorted([*taken, *(numbers[n] for n in some)])
            is_adrift = not far.issubset(held) or any(b - a > 2 for a, b in zip(held, held[1:]))
            auxiliary = sum(not options[n].main for n in some)
            return is_adrift, auxiliary, round(max(row[b] - row[a] for a, b in zip(held, held[1:])) / 5)

        gaps = [b - a for a, b in zip(row, row[1:])]
        if len(options) == len(face) and max(gaps) - min(gaps) < 1:
            return even
        return min((even, *combinations(range(len(options)), wanted)), key=badness)

    def _pairs(self, along: int, steel: Any) -> list[Crosstie]:
        found = []
        for start in self._faces[along, -1]:
            end = next((bar for bar in self._faces[along, 1] if abs(bar[1 - along] - start[1 - along]) < 1), None)
            tie = self._clear_tie(start, end, along, steel) if end else None
            if tie:
                found.append(tie)
        return found

    def _bend_centre(self, bar: PlanBar, normal: int) -> tuple[float, float]:
        """Of a hook that passes outside the bar and touches it."""
        shift = self._core.slack(bar.diameter) * math.copysign(1, bar[normal])
        return (bar.x, bar.y - shift) if normal else (bar.x - shift, bar.y)

    def _level(self, along: int) -> float:
        return self._core.hoop * (-1.5 if along else 1.5)

    def _clear_tie(
        self, start: PlanBar, end: PlanBar, along: int, steel: Any, one_side: bool = False
    ) -> Crosstie | None:
        """It runs on the inner side of its bars if the steel allows, else on the outer."""
        ends = [self._bend_centre(start, along), self._bend_centre(end, along)]
        if not one_side and (start.x > 0 if along else start.y < 0):
            ends.reverse()
        size, z, angle, tail, far = self._core.hoop, self._level(along), self._angle, self._tail, self._tying.far_angle
        for a, b in (ends, ends[::-1]):
            tie = crosstie(a, b, size, angle, tail, z, far)
            if _gap(tie, steel) >= STEEL_CLEARANCE:
                other = crosstie(a, b, size, far, tail, z, angle) if far is not None and far != angle else None
                return Crosstie(tie, (start, end), other)
        return None


def _on_faces(core: Core, bars: Sequence[PlanBar]) -> dict[tuple[int, int], list[PlanBar]]:
    """By the face's normal and sense, in order along it, without the corner bars."""
    faces: dict[tuple[int, int], list[PlanBar]] = {(normal, sense): [] for normal in (0, 1) for sense in (1, -1)}
    for bar in bars:
        on_x = abs(bar.x) > core.reach(0, bar.diameter) - _ON_FACE
        on_y = abs(bar.y) > core.reach(1, bar.diameter) - _ON_FACE
        if on_x != on_y and (out := bar[on_y]):
            faces[on_y, 1 if out > 0 else -1].append(bar)
    return {(normal, sense): sorted(own, key=itemgetter(1 - normal)) for (normal, sense), own in faces.items()}


def _gap(tie: BarPath, steel: Any) -> float:
    if steel is None:
        return math.inf
    return shapely.distance(shapely.linestrings(tie.points[:, :2]), steel) - tie.diameter / 2


def _spread(wanted: int, count: int) -> list[int]:
    """Indexes that divide the places, and the corners either side of them, as evenly as they can."""
    return [math.floor(n * (count + 1) / (wanted + 1) + 0.5) - 1 for n in range(1, wanted + 1)]
