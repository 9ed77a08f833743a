"""A column's cage in plan: where its bars stand, and the pieces of a hoop layer."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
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

CORNERS = ("+x+y", "-x+y", "-x-y", "+x-y")
STEEL_CLEARANCE = 25.0  # SRC 4.4
_ON_FACE = 25.0  # a bar this near the hoop can be hooked there


class PlanBar(NamedTuple):
    """A longitudinal bar, from the column's centre. One that is not `main` stops short of the joints."""

    x: float
    y: float
    diameter: float
    main: bool = True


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


class Tying(NamedTuple):
    """The ties that are wanted. Pairs are (x, y)."""

    angle: float  # of the hooks of hoops and crossties
    tail: float
    crossties: tuple[int | None, int | None] = (0, 0)  # running along x and y; None is all that clear the steel
    corners: tuple[str, ...] = ()  # as "+x-y"
    corner_angle: float = 90.0
    far_angle: float | None = None  # of a crosstie's second hook, if it differs
    short_ties: tuple[int, int] = (0, 0)  # on each face that runs along x and y


class Crosstie(NamedTuple):
    path: BarPath
    on_main_bars: bool  # so it can go on through a joint
    reversed: BarPath | None = None  # end for end, if its hooks differ


@dataclass(frozen=True, eq=False)
class CagePlan:
    bars: tuple[PlanBar, ...]
    hoop: BarPath
    crossties: tuple[Crosstie, ...] = ()
    corner_ties: tuple[BarPath, ...] = ()
    untied_corners: tuple[str, ...] = ()  # asked for, but with no bars to hook or with steel in the way
    through: tuple[int, int] = (0, 0)  # how many crossties could be placed along x and y


def plan_cage(core: Core, bars: tuple[PlanBar, ...], tying: Tying) -> CagePlan:
    width, depth = (side - 2 * core.cover for side in core.size)
    if core.is_round:
        bearings = sorted(math.degrees(math.atan2(bar.y, bar.x)) % 360 for bar in bars if bar.main)
        start, end = bearings[:2] if len(bearings) > 1 else (0.0, 30.0)
        return CagePlan(bars, round_hoop(width, core.hoop, tying.angle, tying.tail, start, end - start))
    ties = _Ties(core, bars, tying)
    along_x, along_y = ties.through(0), ties.through(1)
    short = (*ties.short(0), *ties.short(1))
    corners = {corner: ties.across(corner) for corner in tying.corners if core.steel is not None}
    return CagePlan(
        bars,
        rectangular_hoop(width, depth, core.hoop, tying.angle, tying.tail),
        (*along_x, *along_y, *short),
        tuple(tie for tie in corners.values() if tie),
        tuple(corner for corner, tie in corners.items() if not tie),
        (len(along_x), len(along_y)),
    )


def rectangle_bars(
    core: Core, corner: float, faces: Sequence[Sequence[tuple[float, float, bool]]]
) -> tuple[PlanBar, ...]:
    """A bar of this diameter in each corner, and between them the bars of the faces that look along x and along y.

    Each of those is its distance from the middle of the face, its diameter, and whether it is a main bar.
    """
    x, y = core.corner(corner)
    bars = [PlanBar(i * x, j * y, corner) for i, j in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    for normal, face in enumerate(faces):
        for along, diameter, main in face:
            for out in (core.reach(normal, diameter), -core.reach(normal, diameter)):
                bars.append(PlanBar(along, out, diameter, main) if normal else PlanBar(out, along, diameter, main))
    return tuple(bars)


def ring_bars(core: Core, places: Sequence[tuple[float, float, bool]]) -> tuple[PlanBar, ...]:
    """The same for a round column, by bearings in degrees."""
    polar = ((core.reach(0, size), math.radians(bearing), size, main) for bearing, size, main in places)
    return tuple(PlanBar(r * math.cos(angle), r * math.sin(angle), size, main) for r, angle, size, main in polar)


class _Ties:
    """Finds the bars that crossties can hook. Ties along x lie on the hoop, and those along y under it."""

    def __init__(self, core: Core, bars: tuple[PlanBar, ...], tying: Tying) -> None:
        self._core, self._tying = core, tying
        self._faces = _on_faces(core, bars)
        self._hooked: tuple[set[PlanBar], set[PlanBar]] = (set(), set())

    def through(self, along: int) -> list[Crosstie]:
        wanted = self._tying.crossties[along]
        if wanted == 0:
            return []
        found = self._pairs(along, self._core.steel)
        if wanted is not None and wanted > len(found) and self._core.flanges is not None:
            found = self._pairs(along, self._core.flanges)
        if wanted is not None and wanted <= len(found):
            found = [found[i] for i in spread(wanted, len(found))]
        self._hooked[along].update(bar for _, *pair in found for bar in pair)
        ties = [tie for tie, _, _ in found]
        for number, tie in enumerate(ties):
            # Unlike hooks alternate along each face too (RC 18.4.5.2(c)).
            if tie.reversed and (tie.path.points[0, along] > tie.path.points[-1, along]) != number % 2:
                ties[number] = tie._replace(path=tie.reversed, reversed=tie.path)
        return ties

    def short(self, normal: int) -> list[Crosstie]:
        """Ties that hook one bar and stop short of the steel."""
        wanted, core, ties = self._tying.short_ties[1 - normal], self._core, []
        angle = max(self._tying.angle, self._tying.far_angle or 0.0)
        for sense in (1, -1) if wanted and core.steel is not None else ():
            free = [bar for bar in self._faces[normal, sense] if bar not in self._hooked[normal]]
            stop = sense * core.steel.bounds[normal + 2 * (sense > 0)] + STEEL_CLEARANCE + core.hoop / 2
            for bar in (free[i] for i in spread(min(wanted, len(free)), len(free))):
                centre = self._bend_centre(bar, normal)
                heading = 90.0 * normal + 180.0 * (sense > 0)
                length, z = max(sense * centre[normal] - stop, core.hoop), self._level(normal)
                path = short_tie(centre, heading, length, core.hoop, angle, min(self._tying.tail, length), z)
                ties.append(Crosstie(path, bar.main))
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

    def _pairs(self, along: int, steel: Any) -> list[tuple[Crosstie, PlanBar, PlanBar]]:
        found = []
        for start in self._faces[along, -1]:
            end = next((bar for bar in self._faces[along, 1] if abs(bar[1 - along] - start[1 - along]) < 1), None)
            tie = self._clear_tie(start, end, along, steel) if end else None
            if end and tie:
                found.append((tie, start, end))
        return found

    def _bend_centre(self, bar: PlanBar, normal: int) -> tuple[float, float]:
        """Of a hook that passes outside the bar and touches it."""
        shift = self._core.slack(bar.diameter) * math.copysign(1, bar[normal])
        return (bar.x, bar.y - shift) if normal else (bar.x - shift, bar.y)

    def _level(self, along: int) -> float:
        return self._core.hoop * (-1.5 if along else 1.5)

    def _clear_tie(self, start: PlanBar, end: PlanBar, along: int, steel: Any) -> Crosstie | None:
        """It runs on the inner side of its bars if the steel allows, else on the outer."""
        ends = [self._bend_centre(start, along), self._bend_centre(end, along)]
        if start.x > 0 if along else start.y < 0:
            ends.reverse()
        size, z, (angle, tail), far = self._core.hoop, self._level(along), self._tying[:2], self._tying.far_angle
        for a, b in (ends, ends[::-1]):
            tie = crosstie(a, b, size, angle, tail, z, far)
            if _gap(tie, steel) >= STEEL_CLEARANCE:
                other = crosstie(a, b, size, far, tail, z, angle) if far is not None and far != angle else None
                return Crosstie(tie, start.main and end.main, other)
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


def spread(wanted: int, count: int) -> list[int]:
    """Indexes that divide the places, and the corners either side of them, as evenly as they can."""
    return [math.floor(n * (count + 1) / (wanted + 1) + 0.5) - 1 for n in range(1, wanted + 1)]
