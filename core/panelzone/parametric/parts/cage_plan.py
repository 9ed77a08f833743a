"""A column's cage in plan: where its bars stand, and the pieces of a hoop layer."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.detailing.bending import BarPath, crosstie, rectangular_hoop, round_hoop, seismic_tail, tie_radius
from panelzone.errors import InputError
from panelzone.model.materials import BAR_DIAMETERS
from panelzone.parametric.specs.columns import Column, ColumnCage, PlacedBar

STEEL_CLEARANCE = 25.0  # SRC 4.4
_ON_FACE = 25.0  # a bar this near the hoop can be hooked there


class Crosstie(NamedTuple):
    path: BarPath
    on_main_bars: bool  # so it can go on through a joint


@dataclass(frozen=True, eq=False)
class CagePlan:
    bars: tuple[PlacedBar, ...]
    hoop: BarPath
    crossties: tuple[Crosstie, ...] = ()
    corner_ties: tuple[BarPath, ...] = ()
    untied_corners: tuple[str, ...] = ()  # asked for, but with no bars to hook or with steel in the way


@lru_cache(maxsize=256)
def plan_cage(column: Column, cage: ColumnCage) -> CagePlan:
    hoop = BAR_DIAMETERS[cage.hoop]
    tail = cage.hook_tail or seismic_tail(hoop)
    width, depth = column.width - 2 * cage.cover, column.depth - 2 * cage.cover
    if column.shape == "circle":
        bars = cage.positions if cage.positions is not None else _round_bars(column, cage)
        bearings = sorted(math.degrees(math.atan2(bar.y, bar.x)) % 360 for bar in bars if bar.main)
        start, end = bearings[:2] if len(bearings) > 1 else (0.0, 30.0)
        return CagePlan(bars, round_hoop(width, hoop, cage.hook_angle, tail, start, end - start))
    ties = _Ties(column, cage, cage.positions if cage.positions is not None else _rectangle_bars(column, cage), tail)
    crossties = (*ties.through(0, cage.crossties_x), *ties.through(1, cage.crossties_y))
    corners = {corner: ties.across(corner) for corner in cage.corner_crossties if column.steel is not None}
    return CagePlan(
        ties.bars,
        rectangular_hoop(width, depth, hoop, cage.hook_angle, tail),
        crossties,
        tuple(tie for tie in corners.values() if tie),
        tuple(corner for corner, tie in corners.items() if not tie),
    )


def _reach(side: float, cage: ColumnCage, size: str) -> float:
    """From the centre of the column to that of a bar which touches the hoop."""
    return side / 2 - cage.cover - BAR_DIAMETERS[cage.hoop] - BAR_DIAMETERS[size] / 2


def _slack(hoop: float, size: str) -> float:
    """How far a bar's centre lies from the centre of the bend that holds it."""
    return tie_radius(hoop) - hoop / 2 - BAR_DIAMETERS[size] / 2


def _rectangle_bars(column: Column, cage: ColumnCage) -> tuple[PlacedBar, ...]:
    sides = (column.width, column.depth)
    nested = max(_slack(BAR_DIAMETERS[cage.hoop], cage.bar), 0.0) * (1 - math.sqrt(0.5))
    x, y = (_reach(side, cage, cage.bar) - nested for side in sides)
    bars = [PlacedBar(i * x, j * y, cage.bar) for i, j in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    for normal in (0, 1):
        for along, main in _face_places(_reach(sides[1 - normal], cage, cage.bar), cage):
            size = cage.bar if main else cage.auxiliary_bar
            for out in (_reach(sides[normal], cage, size), -_reach(sides[normal], cage, size)):
                bars.append(PlacedBar(along, out, size, main) if normal else PlacedBar(out, along, size, main))
    return tuple(bars)


def _face_places(corner: float, cage: ColumnCage) -> list[tuple[float, bool]]:
    """Each bar of a face but the corner ones: its distance from the middle, and whether it is a main bar."""
    edge = corner - cage.corner_spacing * (cage.bars_per_corner == 3)
    count = cage.intermediate_bars + cage.auxiliary_bars
    if 2 * edge / (count + 1) < BAR_DIAMETERS[cage.bar if cage.intermediate_bars or not count else cage.auxiliary_bar]:
        raise InputError("The column's bars do not fit along its faces. Use fewer bars or a smaller corner_spacing.")
    places = [edge * (2 * (i + 1) / (count + 1) - 1) for i in range(count)]
    # Main bars take the outer places, where a beam's flange is least in their way.
    outermost = sorted(places, key=lambda place: -round(abs(place), 6))
    main = outermost[: cage.intermediate_bars // 2 * 2] + outermost[-1:] * (cage.intermediate_bars % 2)
    group = [(-edge, True), (edge, True)] if cage.bars_per_corner == 3 else []
    return group + [(place, place in main) for place in places]


def _round_bars(column: Column, cage: ColumnCage) -> tuple[PlacedBar, ...]:
    step = 360 / cage.round_bars
    places = [(step * (i + 0.5), cage.bar, True) for i in range(cage.round_bars)]
    for gap in (step * i for i in range(cage.round_bars) if round(step * i, 6) % 90 == 0):
        shares = ((i + 1) / (cage.auxiliary_bars + 1) - 0.5 for i in range(cage.auxiliary_bars))
        places += [(gap + step * share, cage.auxiliary_bar, False) for share in shares]
    polar = ((_reach(column.width, cage, size), math.radians(bearing), size, main) for bearing, size, main in places)
    return tuple(PlacedBar(r * math.cos(angle), r * math.sin(angle), size, main) for r, angle, size, main in polar)


class _Ties:
    """Finds the bars that crossties can hook. Ties along x lie on the hoop, and those along y under it."""

    def __init__(self, column: Column, cage: ColumnCage, bars: tuple[PlacedBar, ...], tail: float) -> None:
        self.bars, self._column, self._cage, self._tail = bars, column, cage, tail
        self._diameter = BAR_DIAMETERS[cage.hoop]
        self._faces = {(normal, sense): self._on_face(normal, sense) for normal in (0, 1) for sense in (1, -1)}
        self._hooked_above: set[PlacedBar] = set()

    def through(self, along: int, wanted: int | None) -> list[Crosstie]:
        if wanted == 0:
            return []
        found = []
        for start in self._faces[along, -1]:
            across = _place(start)[1 - along]
            end = next((bar for bar in self._faces[along, 1] if abs(_place(bar)[1 - along] - across) < 1), None)
            tie = self._clear_tie(start, end, along) if end else None
            if end and tie:
                found.append((Crosstie(tie, start.main and end.main), start, end))
        if wanted is not None:
            if wanted > len(found):
                raise InputError(
                    f"{wanted} crossties along {'xy'[along]} were asked for, but only {len(found)} pairs of bars "
                    "face each other clear of the steel."
                )
            found = [found[i] for i in _spread(wanted, len(found))]
        if along == 0:
            self._hooked_above = {bar for _, *pair in found for bar in pair}
        return [tie for tie, _, _ in found]

    def across(self, corner: str) -> BarPath | None:
        i, j = (1 if sign == "+" else -1 for sign in corner[::2])
        on_x = max(self._faces[0, i], key=lambda bar: j * bar.y, default=None)
        on_y = max(self._faces[1, j], key=lambda bar: i * bar.x, default=None)
        if not on_x or not on_y:
            return None
        ends = [self._bend_centre(on_x, 0), self._bend_centre(on_y, 1)][:: i * j]
        z = self._diameter * (2.5 if on_x in self._hooked_above else 1.5)
        tie = crosstie(ends[0], ends[1], self._diameter, self._cage.corner_hook_angle, seismic_tail(self._diameter), z)
        return tie if self._gap(tie) > 0 else None

    def _on_face(self, normal: int, sense: int) -> list[PlacedBar]:
        """In order along the face, without the corner bars."""
        sides = (self._column.width, self._column.depth)

        def near(bar: PlacedBar, axis: int) -> bool:
            return abs(_place(bar)[axis]) > _reach(sides[axis], self._cage, bar.size) - _ON_FACE

        own = (bar for bar in self.bars if sense * _place(bar)[normal] > 0 and near(bar, normal))
        return sorted((bar for bar in own if not near(bar, 1 - normal)), key=lambda bar: _place(bar)[1 - normal])

    def _bend_centre(self, bar: PlacedBar, normal: int) -> tuple[float, float]:
        """Of a hook that passes outside the bar and touches it."""
        shift = _slack(self._diameter, bar.size) * math.copysign(1, _place(bar)[normal])
        return (bar.x, bar.y - shift) if normal else (bar.x - shift, bar.y)

    def _clear_tie(self, start: PlacedBar, end: PlacedBar, along: int) -> BarPath | None:
        """It runs on the inner side of its bars if the steel allows, else on the outer."""
        ends = [self._bend_centre(start, along), self._bend_centre(end, along)]
        if start.x > 0 if along else start.y < 0:
            ends.reverse()
        z = self._diameter * (-1.5 if along else 1.5)
        ties = (crosstie(a, b, self._diameter, self._cage.hook_angle, self._tail, z) for a, b in (ends, ends[::-1]))
        return next((tie for tie in ties if self._gap(tie) >= STEEL_CLEARANCE), None)

    def _gap(self, tie: BarPath) -> float:
        if self._column.steel is None:
            return math.inf
        return shapely.distance(shapely.linestrings(tie.points[:, :2]), self._column.steel_outline) - tie.diameter / 2


def _place(bar: PlacedBar) -> tuple[float, float]:
    return bar.x, bar.y


def _spread(wanted: int, count: int) -> list[int]:
    """Indexes that divide the places, and the corners either side of them, as evenly as they can."""
    return (np.floor(np.arange(1, wanted + 1) * (count + 1) / (wanted + 1) + 0.5).astype(int) - 1).tolist()
