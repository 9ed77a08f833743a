"""The bars near a place, in that place's coordinates."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelzone.assembly.bars.library import BarLibrary, Kind, bar_library
from panelzone.assembly.bars.shapes import BarShape
from panelzone.geometry.boxes import BoxIndex, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.given.settings import Settings
from panelzone.model.parts.materials import SMALLEST_MAIN, Rebar
from panelzone.model.scene import Bars
from panelzone.model.unknown import Unknown
from panelzone.reuse import Memo, Signed, like_points

_TALL = 600.0
_LONG = 1200.0
_SLACK = np.array([[-0.047], [0.047]])  # a bar that is drawn to just touch a box is in it
_TRAITS = np.array([0.0, 0.0, 0.0, 2.0**36, 2.0**10, 1.0])  # orders by diameter, then shape, then grade
_EXACT = np.array([1.0, 1.0, 1.0, 2.0**16, 2.0**16, 2.0**16])  # only places may be nearly alike


class PlacedBar(NamedTuple):
    shape: BarShape
    x: float  # of its first point
    y: float
    z: float
    diameter: float
    grade: Rebar | Unknown
    position: int  # in Nearby.indexes
    kind: Kind
    reach: tuple[float, float]  # how far its plan goes from the centre, along x and y

    def start(self, axis: int) -> float:
        return self.y if axis else self.x

    @property
    def points(self) -> Floats:
        return self.shape.points + np.array([self.x, self.y, self.z])

    def plan_within(self, half_x: float, half_y: float) -> bool:
        return self.reach[0] <= half_x and self.reach[1] <= half_y


@dataclass(frozen=True, eq=False)
class Nearby(Signed):
    PLACE = ("indexes",)

    indexes: Ints  # into the scene's bars, in an order that does not depend on the file's
    rows: Floats  # x, y, z, diameter, shape number, grade number
    library: BarLibrary

    def placed(self) -> list[PlacedBar]:
        xs, ys, heights, *traits = self.rows.T.tolist()
        kinds, new = map(self.library.kinds.__getitem__, zip(xs, ys, *traits)), tuple.__new__
        return [
            new(PlacedBar, (kind.shape, kind.x, kind.y, z, kind.diameter, kind.grade, position, kind, kind.reach))
            for position, (kind, z) in enumerate(zip(kinds, heights))
        ]


class BarFinder:
    def __init__(self, bars: Bars, settings: Settings) -> None:
        self._bars = bars
        self._library = bar_library()
        self._index, self._numbers = bars.index, np.arange(len(bars))
        grades = self._library.grade_numbers(bars, settings)
        self._rows = np.column_stack([bars.origin, bars.diameter, bars.shape, grades])
        self._shapes: dict[bytes, Memo[float, int]] = {}  # by the axes that they are seen in

    def among(self, chosen: NDArray[np.bool_]) -> BarFinder:
        """One whose `near` finds only the bars that are marked."""
        finder = copy.copy(self)
        finder._index, finder._numbers = BoxIndex(self._bars.bounds[chosen]), chosen.nonzero()[0]
        return finder

    def near(
        self,
        frame: CoordinateSystem,
        low: Sequence[float],
        high: Sequence[float],
        *,
        crossing: bool = True,
        beside: float = 0.0,
    ) -> Nearby:
        """The bars that touch this box. Without `crossing`, long level bars, which are beams', are left out.

        Heavy level bars are also taken from this far `beside` it.
        """
        box = np.array([low, high]) + _SLACK
        is_level = [abs(axis[2]) < 0.7 for axis in frame.rows[1:]]
        wider = box + np.multiply([[-beside], [beside]], is_level) if beside else box
        found = self._numbers[self._index.touching(world_bounds(frame, *wider.tolist()))]
        rows = self._rows.take(found, axis=0)
        if not len(found):
            return Nearby(found, rows, self._library)
        rows[:, :3] = rounded(frame.to_local(rows[:, :3]))
        rows[:, 4] = shapes = np.array(list(map(self._shapes_in(frame.rounded_axes).__getitem__, rows[:, 4].tolist())))
        # Boxes in the frame's own axes, so that a building gives the same bars however it is turned.
        lows, highs = self._library.boxes.take(shapes, axis=0).transpose(1, 2, 0) + rows[:, :3].T
        extents = highs - lows
        is_tall = np.dot(abs(frame.axes[:, 2]), extents) > _TALL
        kept = _touching(lows, highs, box)
        if beside:
            is_heavy = (rows[:, 3] >= SMALLEST_MAIN) & (extents[is_level].max(axis=0) > _LONG)
            kept |= is_heavy & _touching(lows, highs, wider)
        if not crossing:
            width, depth, _ = (box[1] - box[0] + 200).tolist()
            kept &= is_tall | ((extents[0] <= width) & (extents[1] <= depth))
        found, rows, is_tall = found[kept], rows.compress(kept, axis=0), is_tall[kept]
        # Tall bars come first and by their place in plan, so that like sections get like positions in every storey.
        x, y, z = np.floor(rows[:, :3].T * 4 + 0.3127)  # coarse enough not to be upset by noise
        order = np.lexsort((rows @ _TRAITS, z, y, x, np.where(is_tall, -np.inf, z)))
        return Nearby(found[order], like_points(rows.take(order, axis=0) * _EXACT) / _EXACT, self._library)

    def _shapes_in(self, axes: Floats) -> Memo[float, int]:
        """The library's number for each of the scene's shapes."""
        key = axes.tobytes()
        if key not in self._shapes:
            self._shapes[key] = Memo(lambda number: self._library.shape_number(self._bars.shapes[int(number)] @ axes.T))
        return self._shapes[key]

    def count_within(self, box: Floats) -> int:
        """How many bars lie wholly inside this world box."""
        bounds = self._bars.bounds[self._bars.index.touching(box)]
        return int(((bounds[:, 0] >= box[0]) & (bounds[:, 1] <= box[1])).all(axis=1).sum())

    def any_rises(self, box: Floats, below: float, above: float) -> bool:
        """Whether a bar within this world box runs from one height to the other."""
        bounds = self._bars.bounds[self._bars.index.touching(box)]
        return bool(((bounds[:, 0, 2] <= below) & (bounds[:, 1, 2] >= above)).any())


def _touching(lows: Floats, highs: Floats, box: Floats) -> NDArray[np.bool_]:
    return np.logical_and.reduce((lows <= box[1, :, None]) & (highs >= box[0, :, None]))
