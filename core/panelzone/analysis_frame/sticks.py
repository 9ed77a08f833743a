"""Lines moved to the centres of their sections, and joined where they carry straight on."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from panelzone.analysis_frame.shapes import Shape, shape_of
from panelzone.geometry.boxes import bounds_of, close_pairs, connected_groups
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Profile
from panelzone.model.given.analysis import Line

SAME_POINT = 10.0  # mm: points are typed to the centimetre
_STRAIGHT = math.cos(math.radians(1.0))


@dataclass(frozen=True, eq=False)
class Stick:
    """One or more lines, end to end, along the centre of their section."""

    lines: tuple[Line, ...]
    ends: Floats  # (2, 3)
    released: tuple[bool, bool]
    up: Floats  # axis 2

    @property
    def shape(self) -> Shape:
        return shape_of(self.lines[0].section, self.lines[0].role)

    @cached_property
    def length(self) -> float:
        return math.dist(*self.ends.tolist())

    @cached_property
    def axes(self) -> Floats:
        """Across it, along axis 2, and along it."""
        along = (self.ends[1] - self.ends[0]) / self.length
        up = self.up - along * (self.up @ along)
        up /= np.linalg.norm(up)
        return np.array([np.cross(up, along), up, along]).round(12) + 0.0

    @cached_property
    def bounds(self) -> Floats:
        reach = np.array(self.shape.size) / 2 @ abs(self.axes[:2])
        return bounds_of(self.ends) + [-reach, reach]

    def plan(self, profile: Profile, z: float) -> Any:
        """The outline of a column's profile at this height."""
        centre = self.ends[0] + self.axes[2] * (z - self.ends[0, 2]) / self.axes[2, 2]
        return shapely.Polygon((np.array(profile.outer) @ self.axes[:2] + centre)[:, :2])

    def turned(self) -> Stick:
        return replace(self, lines=self.lines[::-1], ends=self.ends[::-1], released=self.released[::-1])


def stick_of(line: Line) -> Stick:
    """Columns run upwards, and beams eastwards or northwards, whichever way they were drawn."""
    ends, axes = np.array([line.start, line.end]), line.axes
    width, depth = shape_of(line.section, line.role).size
    row, place = divmod(line.insertion - 1, 3) if 1 <= line.insertion <= 9 else (1, 1)
    offsets = np.array(line.offsets)
    if line.role == "beam" and row == 1 and not offsets[:, 2].any():
        row = 2  # ETABS centres a beam on the floor unless it is told otherwise, and none is built so
        if abs(axes[1, 2]) < abs(axes[2, 2]):  # it lies on its side
            row, offsets = 1, offsets - [0.0, 0.0, width / 2]
    ends = ends + offsets + (1 - row) * depth / 2 * axes[1] + (place - 1) * width / 2 * axes[2]
    stick = Stick((line,), ends, line.released, axes[1])
    x, y, z = axes[0]
    return stick.turned() if (z if line.role == "column" else x if abs(x) >= abs(y) else y) < 0 else stick


def meetings(sticks: Sequence[Stick]) -> Iterator[tuple[int, int]]:
    """Each stick and one of the same section, in the same storey, that carries straight on from its end."""
    points = np.array([stick.ends for stick in sticks]).reshape(-1, 3)
    ended: set[int] = set()
    started: set[int] = set()
    for pair in close_pairs(points, SAME_POINT):
        (first, at_end), (second, _) = (divmod(n, 2) for n in sorted(pair, key=lambda n: -(n % 2)))
        one, other = sticks[first], sticks[second]
        if (
            at_end
            and sum(pair) % 2
            and first != second
            and first not in ended
            and second not in started
            and one.axes[2] @ other.axes[2] >= _STRAIGHT
            and abs(one.up @ other.up) >= _STRAIGHT
            and one.lines[0].storey == other.lines[0].storey
            # Offices keep several names for one section, each with its own stiffness factors.
            and (one.lines[0].section if not one.shape.is_sized else one.lines[0].section[1:])
            == (other.lines[0].section if not other.shape.is_sized else other.lines[0].section[1:])
        ):
            ended.add(first)
            started.add(second)
            yield first, second


def chains(sticks: Sequence[Stick], links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The numbers of the sticks that are linked together, in order along them."""
    groups = connected_groups(len(sticks), links)
    return [sorted(group, key=lambda n: float(sticks[n].ends[0] @ sticks[min(group)].axes[2])) for group in groups]


def joined(sticks: Sequence[Stick], links: Iterable[tuple[int, int]]) -> list[Stick]:
    return [one for chain in chains(sticks, links) for one in _straight([sticks[number] for number in chain])]


def whole(parts: Sequence[Stick]) -> Stick:
    first, last = parts[0], parts[-1]
    if first is last:
        return first
    lines = tuple(line for part in parts for line in part.lines)
    return Stick(lines, np.array([first.ends[0], last.ends[1]]), (first.released[0], last.released[1]), first.up)


def _straight(parts: Sequence[Stick]) -> Iterator[Stick]:
    """A curve that is drawn as many lines is not replaced by its chord."""
    stick = whole(parts)
    aside = [float(np.linalg.norm(stick.axes[:2] @ (part.ends[0] - stick.ends[0]))) for part in parts]
    if max(aside) <= 3 * SAME_POINT:
        yield stick
    else:
        farthest = aside.index(max(aside))
        yield from (*_straight(parts[:farthest]), *_straight(parts[farthest:]))
