"""Naming places by the building's grid, as in "B/3"."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, compress, product
from statistics import median, multimode
from typing import NamedTuple, Protocol

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.members import Member, Segment
from panelzone.model.scene import GridLine, Scene
from panelzone.model.text import text

DERIVED = text(
    "The model has no grid, so one was derived from its columns: numbers from west to east, letters from south to "
    "north. It may differ from the drawings'."
)
_ON_LINE = 300.0  # mm outside a member's face, or from a point
_ONE_LINE = 600.0  # mm between columns on one derived line
_PARALLEL = math.sin(math.radians(10))
_OVERSHOOT = 0.05  # a line counts beyond its ends, but gives way to one that is drawn there
_IS_MIDDLE = np.array([[True], [False], [False]])


class Building(Protocol):
    @property
    def scene(self) -> Scene: ...

    @property
    def members(self) -> tuple[Member, ...]: ...


class GridPlace(NamedTuple):
    name: str  # "B/3", or "B/2-3" for a beam; empty if there is nothing to name it by
    exact: bool = False  # on those lines, and not only nearest to them


class Grid:
    """The model's own grid, or else one derived from its columns, which whoever shows it should say with `DERIVED`."""

    def __init__(self, structure: Building) -> None:
        lines = structure.scene.grid
        self.derived = not lines
        self.lines = lines or tuple(_through_columns(structure))
        chords = [(line.name, (a, b)) for line in self.lines for a, b in zip(line.points, line.points[1:]) if a != b]
        ends = np.array([chord for _, chord in chords], dtype=float).reshape(-1, 2, 2)
        self._names = [name for name, _ in chords]
        self._lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        self._x, self._y = ends[:, 0].T.copy()
        self._u, self._v = (ends[:, 1] - ends[:, 0]).T / self._lengths
        # Letters before numbers, else the line that X crosses first.
        steep = (abs(self._u) > abs(self._v)).tolist()
        self._order = [(name[:1].isdigit(), flag, natural(name)) for name, flag in zip(self._names, steep)]

    def place(self, subject: Member | Segment | Sequence[float] | Floats) -> GridPlace:
        """Where a column, a beam or a world point is."""
        if not self._names:
            return GridPlace("")
        if not isinstance(subject, (Member, Segment)):
            return self._at(subject[0], subject[1], _ON_LINE)
        member, length = (subject, subject.length) if isinstance(subject, Member) else (subject.member, subject.clear)
        x, y, _ = subject.frame.origin.tolist()
        if subject.role == "column":
            return self._at(x, y, max(member.size) / 2 + _ON_LINE)
        u, v, _ = subject.frame.axes[2].tolist()
        return self._along(x, y, u * length, v * length, member.size[0] / 2 + _ON_LINE)

    @cached_property
    def disputed(self) -> frozenset[str]:
        """The names that are on lines in different places, as when two files' grids disagree."""
        by_name = defaultdict(list)
        for line in self.lines:
            by_name[line.name].append(np.array(line.points))
        # A grid may be numbered both ways, so that one line 1 crosses another.
        may_cross = all(name.isdigit() for name in by_name)
        return frozenset(
            name
            for name, lines in by_name.items()
            if not all(_are_one_line(a, b) or (may_cross and _are_square(a, b)) for a, b in combinations(lines, 2))
        )

    def lines_through(self, segment: Segment) -> set[str]:
        """Every line that a column stands on, or that a beam's middle lies on."""
        x, y, _ = segment.frame.place((0.0, 0.0, segment.clear / 2))
        width = max(segment.member.size) if segment.role == "column" else segment.member.size[0]
        return set(compress(self._names, self._distances(x, y)[0] <= width / 2 + _ON_LINE))

    def _at(self, x: float, y: float, reach: float) -> GridPlace:
        off, remoteness = self._distances(x, y)
        first = remoteness.argmin()
        parallel = self._parallel(self._u[first], self._v[first])
        remoteness[parallel] = np.inf
        second = remoteness.argmin()
        if parallel[second]:
            return GridPlace(self._names[first])
        pair = sorted((first, second), key=self._order.__getitem__)
        return GridPlace("/".join(self._names[line] for line in pair), bool(max(off[first], off[second]) <= reach))

    def _along(self, x: float, y: float, run_x: float, run_y: float, reach: float) -> GridPlace:
        parallel = self._parallel(run_x, run_y)
        if np.count_nonzero(parallel) in (0, len(parallel)):
            return GridPlace("-".join(dict.fromkeys((self._at(x, y, 0).name, self._at(x + run_x, y + run_y, 0).name))))
        points = np.array([[x + run_x / 2, x, x + run_x], [y + run_y / 2, y, y + run_y]])
        off, remoteness = self._distances(*points[:, :, None])
        # Its middle looks for a line along it, and its ends for lines across.
        line, *ends = np.where(parallel == _IS_MIDDLE, remoteness, np.inf).argmin(axis=1).tolist()
        ends.sort(key=self._order.__getitem__)
        span = list(dict.fromkeys(self._names[each] for each in ends))
        names = [self._names[line], "-".join(span)]
        in_order = self._order[line][:2] <= self._order[ends[0]][:2]
        return GridPlace("/".join(names if in_order else names[::-1]), bool(off[0, line] <= reach) and len(span) == 2)

    def _parallel(self, u: float, v: float) -> np.ndarray:
        return abs(self._u * v - self._v * u) < _PARALLEL * math.hypot(u, v)

    def _distances(self, x: float | Floats, y: float | Floats) -> tuple[Floats, Floats]:
        """From each line, and the same with a share of how far beyond its ends."""
        x, y = x - self._x, y - self._y
        along, off = x * self._u + y * self._v, abs(x * self._v - y * self._u)
        return off, off + _OVERSHOOT * np.maximum(0, np.maximum(-along, along - self._lengths))


def _are_one_line(first: Floats, second: Floats) -> bool:
    """One runs along the other, however far each is drawn, or carries on from its end round a bend."""
    if first.shape == second.shape and abs(first - second).max() <= _ON_LINE:
        return True
    if any(_offsets(a, b).max() <= _ON_LINE for a, b in ((first, second), (second, first))):
        return True
    return any(
        math.dist(a[0], b[0]) <= _ON_LINE and (a[-1] - a[0]) @ (b[-1] - b[0]) < 0
        for a, b in product((first, first[::-1]), (second, second[::-1]))
    )


def _offsets(points: Floats, line: Floats) -> Floats:
    """Of each point from the nearest of the line's chords, produced."""
    (u, v), (x, y) = np.diff(line, axis=0).T, np.moveaxis(points[:, None] - line[:-1], 2, 0)
    lengths = np.hypot(u, v)
    return (abs(x * v - y * u)[:, lengths > 0] / lengths[lengths > 0]).min(axis=1, initial=math.inf)


def _are_square(first: Floats, second: Floats) -> bool:
    a, b = first[-1] - first[0], second[-1] - second[0]
    return bool(abs(a @ b) < _PARALLEL * np.linalg.norm(a) * np.linalg.norm(b))


def natural(name: str) -> list[str]:
    """A key that sorts C2 before C10."""
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def plan_axes(structure: Building) -> Floats:
    """(2, 2): the building's X and Y in plan. They are the project's, turned by at most 45° to follow most columns."""
    sides = [m.frame.rows[1 if m.role == "column" else 3] for m in structure.members]
    angles = [math.pi / 4 - (math.pi / 4 - math.atan2(y, x) + 1e-6) % (math.pi / 2) for x, y, _ in sides or [[1, 0, 0]]]
    usual = min(multimode(round(math.degrees(angle)) for angle in angles))
    angle = median(angle for angle in angles if round(math.degrees(angle)) == usual)
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def _through_columns(structure: Building) -> Iterator[GridLine]:
    feet = [member.frame.origin[:2] for member in structure.members if member.role == "column"]
    if not feet:
        return
    axes = plan_axes(structure)
    places = np.array(feet) @ axes.T
    box = np.array([places.min(axis=0) - 1000, places.max(axis=0) + 1000])
    for axis in (0, 1):
        groups: list[list[float]] = []
        for station in sorted(places[:, axis].tolist()):
            if not groups or station - groups[-1][0] > _ONE_LINE:
                groups.append([])
            groups[-1].append(station)
        for number, group in enumerate(groups):
            ends = box.copy()
            ends[:, axis] = median(group)
            yield GridLine(_letters(number) if axis else str(number + 1), tuple(map(tuple, (ends @ axes).tolist())))


def _letters(number: int) -> str:
    return (_letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)
