"""What carries each beam, and so where it is joined and where it is cut."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.analysis_frame.sticks import SAME_POINT, Stick, chains, joined, meetings, stick_of, whole
from panelzone.geometry.boxes import BoxIndex, bounds_of
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Prism
from panelzone.model.given.analysis import Line

_CROSSING = math.cos(math.radians(25))
_SHORTEST = 100.0  # mm of a beam that is left outside its supports
_FAR = 20_000.0  # more than any section's size


class Beam(NamedTuple):
    stick: Stick
    concrete: tuple[float, float]  # where each starts and ends, along the stick
    steel: tuple[float, float]
    is_pinned: bool
    on_unsized: bool


class Framing:
    def __init__(self, lines: Sequence[Line], walls: Sequence[Prism]) -> None:
        # Lines that lie flat cannot be built as columns, nor upright ones as beams.
        sticks = [stick for stick in map(stick_of, lines) if stick.length > SAME_POINT]
        upright = [one for one in sticks if one.lines[0].role == "column" and one.axes[2, 2] > 0.5]
        self._sticks = [one for one in sticks if one.lines[0].role == "beam" and abs(one.axes[2, 2]) < 0.9]
        self._index = BoxIndex([one.bounds for one in self._sticks])
        self.columns = self._founded(list(self._roofed(joined(upright, meetings(upright)))))
        self._columns = BoxIndex([one.bounds for one in self.columns])
        self._walls, self._wall_index = walls, BoxIndex([bounds_of(wall.vertices) for wall in walls])
        self._links = [link for link in meetings(self._sticks) if not self._column_at(self._sticks[link[0]], 1)]
        self._runs: dict[Stick, Stick] = {}  # each line's whole straight run, from column to column
        for chain in chains(self._sticks, self._links):
            parts = [self._sticks[number] for number in chain]
            self._runs.update(dict.fromkeys(parts, whole(parts)))
        self._ranks = {run: self._rank(run) for run in dict.fromkeys(self._runs.values())}
        self._run_of = {id(stick.lines[0]): run for stick, run in self._runs.items()}

    def beams(self) -> Iterator[Beam]:
        """One for each span. A line that lies wholly within a column or a girder gives none."""
        links = [(a, b) for a, b in self._links if self._carries_on(self._sticks[a], self._sticks[b])]
        for stick in joined(self._sticks, links):
            columns = [self._column_at(stick, side) for side in (0, 1)]
            (start, steel_start), (end, steel_end) = (self._cut(stick, side, columns[side]) for side in (0, 1))
            if stick.length - start - end >= _SHORTEST:
                freed = [free for free, column in zip(stick.released, columns) if column]
                yield Beam(
                    stick,
                    (start, stick.length - end),
                    (steel_start, stick.length - steel_end),
                    all(freed or stick.released) and not self._passes_column(stick, columns),
                    any(column and not column.shape.is_sized for column in columns),
                )

    def _founded(self, columns: Sequence[Stick]) -> list[Stick]:
        """The lowest columns start at the underside of their ground beams.

        Offices model the depth of those beams as a storey. Its stubs are only the feet of the columns above.
        """
        lowest = min((one.ends[0, 2] for one in columns), default=0.0)
        feet = BoxIndex([one.ends[[0, 0]] for one in columns])
        built = {one: one for one in columns}
        for column in (one for one in columns if one.ends[0, 2] <= lowest + SAME_POINT):
            at_foot, at_head = (self._depth_at(end)[0] for end in column.ends)
            above = feet.touching(column.ends[[1, 1]], min(column.shape.size) / 2).tolist()
            above = [number for number in above if columns[number].ends[0, 2] > lowest + SAME_POINT]
            if above and at_head < lowest + min(column.shape.size):
                del built[column]
                built[columns[above[0]]] = _with_end(columns[above[0]], 0, at_head)
            elif at_foot < lowest:
                built[column] = _with_end(column, 0, at_foot)
        return list(built.values())

    def _roofed(self, columns: Sequence[Stick]) -> Iterator[Stick]:
        """A column with none above it rises through the beams that stand above its floor."""
        feet = BoxIndex([one.ends[[0, 0]] for one in columns])
        for column in columns:
            if not len(feet.touching(column.ends[[1, 1]], min(column.shape.size) / 2)):
                top = self._depth_at(column.ends[1])[1]
                column = _with_end(column, 1, top) if top > column.ends[1, 2] + SAME_POINT else column
            yield column

    def _depth_at(self, point: Floats) -> tuple[float, float]:
        """The lowest underside and the highest top of the beams there."""
        low, high = math.inf, -math.inf
        for number in self._index.touching(np.array([point, point]), SAME_POINT).tolist():
            beam = self._sticks[number]
            across, _, along = beam.axes @ (point - beam.ends[0])
            if abs(across) <= beam.shape.size[0] / 2 + SAME_POINT:
                z, half = beam.ends[0, 2] + along * beam.axes[2, 2], beam.shape.size[1] / 2
                low, high = min(low, z - half), max(high, z + half)
        return low, high

    def _column_at(self, beam: Stick, side: int) -> Stick | None:
        """The one that a beam's end lies in. One that only stands on the beam does not carry it."""
        point = beam.ends[side]
        for number in self._columns.touching(np.array([point, point]), SAME_POINT).tolist():
            column = self.columns[number]
            if shapely.dwithin(_outside(column, point[2]), shapely.Point(point[:2]), SAME_POINT):
                return column
        return None

    def _passes_column(self, beam: Stick, at_ends: Sequence[Stick | None]) -> bool:
        axis, z = shapely.LineString(beam.ends[:, :2]), float(beam.ends[:, 2].mean())
        near = (self.columns[number] for number in self._columns.touching(bounds_of(beam.ends)).tolist())
        return any(column not in at_ends and _outside(column, z).intersects(axis) for column in near)

    def _rank(self, run: Stick) -> tuple[int, float]:
        """Where two runs meet, the one with more ends on columns carries the other, and then the deeper."""
        return sum(bool(self._column_at(run, side)) for side in (0, 1)), round(run.shape.size[1])

    def _crossing(self, beam: Stick, side: int) -> Iterator[Stick]:
        """The runs that cross a beam's end, or end at it."""
        point, reach = beam.ends[side], np.array([SAME_POINT, SAME_POINT, beam.shape.size[1] / 2 - SAME_POINT])
        near = self._index.touching(np.array([point - reach, point + reach])).tolist()
        for run in dict.fromkeys(self._runs[self._sticks[number]] for number in near):
            across, _, along = run.axes @ (point - run.ends[0])
            is_on = (
                abs(across) <= run.shape.size[0] / 2 + SAME_POINT and -SAME_POINT <= along <= run.length + SAME_POINT
            )
            if is_on and abs(run.axes[2] @ beam.axes[2]) < _CROSSING:
                yield run

    def _carries_on(self, one: Stick, other: Stick) -> bool:
        """Whether two lines in one run are parts of one span."""
        if one.released[1] or other.released[0]:
            return False
        own, point = self._runs[one], one.ends[1]
        return self._ranks[own][0] == 2 or not (
            any(self._carries(run, own, point) for run in self._crossing(one, 1)) or self._wall_at(one, 1)
        )

    def _carries(self, run: Stick, other: Stick, point: Floats) -> bool:
        """Whether a run carries another that passes through this point. One that ends there has to be a cantilever."""
        rank, (columns, depth) = self._ranks[run], self._ranks[other]
        if _passes(run, point):
            return rank > (columns, depth)
        return rank[0] > columns == 0 and rank[1] >= depth and not _is_released(run, point)

    def _wall_at(self, beam: Stick, side: int) -> Any:
        point = beam.ends[side]
        for number in self._wall_index.touching(np.array([point, point])).tolist():
            wall = self._walls[number]
            plan = shapely.multipoints(wall.vertices[:, :2]).convex_hull
            if abs(wall.frame.axes[0] @ beam.axes[2]) < _CROSSING and plan.intersects(shapely.Point(point[:2])):
                return plan
        return None

    def _cut(self, beam: Stick, side: int, column: Stick | None) -> tuple[float, float]:
        """How much to take off this end of its concrete, and of its steel."""
        if column:
            outside = _outside(column, beam.ends[side, 2])
            near, far = _faces(beam, side, outside)
            if beam.shape.steel is None:
                return near, near
            if column.shape.steel:
                steel, width = column.plan(column.shape.steel, beam.ends[side, 2]), beam.shape.steel.polygon.bounds[2]
                return near, _faces(beam, side, steel, 2 * width)[0]
            return near, 0.0 if self._is_opposed(beam, side) else far
        own, point = self._run_of[id(beam.lines[0])], beam.ends[side]
        runs = sorted(self._crossing(beam, side), key=self._ranks.__getitem__, reverse=True)
        for run in runs:
            near, far = _faces(beam, side, _strip(run))
            # At a corner, one of two like beams has to give way.
            gives_way = (self._ranks[run], abs(run.axes[2, 0])) > (self._ranks[own], abs(own.axes[2, 0]))
            if gives_way or (_passes(run, point) and not self._carries(own, run, point)):
                return near, near
        if runs and not self._is_opposed(beam, side):
            return far, far
        wall = self._wall_at(beam, side)
        near = 0.0 if wall is None else _faces(beam, side, wall)[0]
        return near, near

    def _is_opposed(self, beam: Stick, side: int) -> bool:
        """Whether another beam carries on from this end."""
        beyond = beam.ends[side] + (2 * side - 1) * _SHORTEST * beam.axes[2]
        near = (self._sticks[number] for number in self._index.touching(np.array([beyond, beyond])).tolist())
        return any(abs(one.axes[2] @ beam.axes[2]) >= _CROSSING for one in near if one.lines[0] not in beam.lines)


def _with_end(column: Stick, side: int, z: float) -> Stick:
    ends = column.ends.copy()
    ends[side] += column.axes[2] * (z - ends[side, 2]) / column.axes[2, 2]
    return replace(column, ends=ends)


def _outside(column: Stick, z: float) -> Any:
    return column.plan(column.shape.outer, z).convex_hull


def _strip(run: Stick) -> Any:
    """A run in plan, carried on past its ends."""
    ends = run.ends + np.outer([-_FAR, _FAR], run.axes[2])
    return shapely.LineString(ends[:, :2]).buffer(run.shape.size[0] / 2, cap_style="flat")


def _passes(run: Stick, point: Floats) -> bool:
    return _SHORTEST < float(run.axes[2] @ (point - run.ends[0])) < run.length - _SHORTEST


def _is_released(run: Stick, point: Floats) -> bool:
    return run.released[int(run.axes[2] @ (point - run.ends[0]) > run.length / 2)]


def _faces(beam: Stick, side: int, plan: Any, width: float = 0.0) -> tuple[float, float]:
    """From a beam's end back along it, to the near and far faces of what its axis, or this width, passes through."""
    end, back = beam.ends[side, :2], (1 - 2 * side) * beam.axes[2, :2]
    path = shapely.LineString([end - _FAR * back, end + _FAR * back])
    if width:
        path = path.buffer(width / 2 - 0.01, cap_style="flat")
    along = (shapely.get_coordinates(path.intersection(plan)) - end) @ back / (back @ back)
    return (round(float(along.max()), 3), round(float(along.min()), 3)) if len(along) else (0.0, 0.0)
