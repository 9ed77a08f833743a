"""The bars near a place, in that place's coordinates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from panelzone.assembly.bars.library import BarLibrary, Kind, bar_library
from panelzone.assembly.bars.shapes import BarShape
from panelzone.geometry.boxes import BoxIndex, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.given.settings import Settings
from panelzone.model.parts.materials import SMALLEST_MAIN, Rebar
from panelzone.model.scene import Bars
from panelzone.model.unknown import Unknown
from panelzone.reuse import Signed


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
    axes: Floats
    library: BarLibrary

    def placed(self) -> list[PlacedBar]:
        kinds, make = self.library.kinds(self.axes), PlacedBar._make
        placed = []
        for position, (x, y, z, diameter, number, grade) in enumerate(self.rows.tolist()):
            key = (x, y, diameter, number, grade)
            kind = kinds.get(key) or self.library.add_kind(self.axes, key)
            placed.append(make((kind.shape, x, y, z, diameter, kind.grade, position, kind, kind.reach)))
        return placed


class BarFinder:
    def __init__(self, bars: Bars, settings: Settings) -> None:
        self._bars = bars
        self._library = library = bar_library()
        self._index = BoxIndex(bars.bounds)
        self._extents = bars.bounds[:, 1] - bars.bounds[:, 0]
        self._traits = np.column_stack(
            [bars.diameter, library.shape_numbers(bars), library.grade_numbers(bars, settings)]
        )

    def near(
        self,
        frame: CoordinateSystem,
        low: ArrayLike,
        high: ArrayLike,
        *,
        crossing: bool = True,
        beside: float = 0.0,
        among: NDArray[np.bool_] | None = None,
    ) -> Nearby:
        """The bars that touch this box. Without `crossing`, long level bars, which are beams', are left out.

        Heavy level bars are also taken from this far `beside` it, and only bars marked in `among` are taken at all.
        """
        box = world_bounds(frame, low, high)
        found = self._index.touching(box + [[-beside, -beside, 0.0], [beside, beside, 0.0]] if beside else box)
        if among is not None:
            found = found[among[found]]
        if beside:
            bounds = self._bars.bounds[found]
            is_heavy = (self._bars.diameter[found] >= SMALLEST_MAIN) & (self._extents[found, :2].max(axis=1) > 1200)
            found = found[is_heavy | ((bounds[:, 0] <= box[1]) & (bounds[:, 1] >= box[0])).all(axis=1)]
        if not crossing:
            extents = self._extents[found]
            found = found[(extents[:, 2] > 600) | (extents[:, :2] <= box[1, :2] - box[0, :2] + 200).all(axis=1)]
        rows = np.hstack([rounded(frame.to_local(self._bars.origin[found])), self._traits[found]])
        # Tall bars come first and by their place in plan, so that like sections get like positions in every storey.
        heights = np.where(self._extents[found, 2] > 600, -np.inf, rows[:, 2])
        order = np.lexsort((*rows.T[[5, 4, 3, 2, 1, 0]], heights))
        rows, axes = rows[order], rounded(frame.axes, 8)
        return Nearby(found[order], rows, axes, self._library)

    def count_within(self, box: Floats) -> int:
        """How many bars lie wholly inside this world box."""
        bounds = self._bars.bounds[self._index.touching(box)]
        return int(((bounds[:, 0] >= box[0]) & (bounds[:, 1] <= box[1])).all(axis=1).sum())

    def any_rises(self, box: Floats, below: float, above: float) -> bool:
        """Whether a bar within this world box runs from one height to the other."""
        bounds = self._bars.bounds[self._index.touching(box)]
        return bool(((bounds[:, 0, 2] <= below) & (bounds[:, 1, 2] >= above)).any())
