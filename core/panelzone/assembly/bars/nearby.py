"""The bars near a place, in that place's coordinates."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelzone.assembly.bars.library import BarLibrary, Kind, bar_library
from panelzone.assembly.bars.search import BarSearch, search_of
from panelzone.assembly.bars.shapes import BarShape
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.given.settings import Settings
from panelzone.model.parts.materials import Rebar
from panelzone.model.scene import Bars
from panelzone.model.unknown import Unknown
from panelzone.reuse import CacheKeyed


class PlacedBar(NamedTuple):
    shape: BarShape
    x: float  # of its first point
    y: float
    z: float
    diameter: float
    grade: Rebar | Unknown
    position: int  # in Nearby.indexes
    reach: tuple[float, float]  # how far its plan goes from the centre, along x and y
    is_laid_out: bool = False  # from a schedule, with all its splices drawn

    def start(self, axis: int) -> float:
        return self.y if axis else self.x

    @property
    def points(self) -> Floats:
        return self.shape.points + np.array([self.x, self.y, self.z])

    def plan_within(self, half_x: float, half_y: float) -> bool:
        return self.reach[0] <= half_x and self.reach[1] <= half_y


@dataclass(frozen=True, eq=False)
class Nearby(CacheKeyed):
    PLACE = ("indexes",)

    indexes: Ints  # into the scene's bars, in an order that does not depend on the file's
    rows: Floats  # x, y, z, diameter, shape number
    grades: Ints  # their numbers
    library: BarLibrary

    def kinds(self) -> list[Kind]:
        xs, ys, _, *traits = self.rows.T.tolist()
        return list(map(self.library.kinds.__getitem__, zip(xs, ys, *traits, self.grades.tolist())))

    def placed(self) -> list[PlacedBar]:
        return self.at(enumerate(self.kinds()))

    def at(self, chosen: Iterable[tuple[int, Kind]]) -> list[PlacedBar]:
        """The bars with these positions and kinds."""
        heights = self.rows[:, 2].tolist()
        return [
            PlacedBar(
                kind.shape, kind.x, kind.y, heights[n], kind.diameter, kind.grade, n, kind.reach, kind.is_laid_out
            )
            for n, kind in chosen
        ]


class BarFinder:
    def __init__(self, bars: Bars, settings: Settings) -> None:
        self._bars, self._library = bars, bar_library()
        self._search = search_of(bars, self._library)
        self._grades = self._library.grade_numbers(bars, settings)

    def among(self, chosen: NDArray[np.bool_]) -> BarFinder:
        """One whose `near` finds only the bars that are marked."""
        finder = copy.copy(self)
        finder._search = BarSearch(self._bars, self._library, chosen)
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
        found, rows = self._search.find(frame, low, high, crossing, beside)
        return Nearby(found, rows, self._grades[found], self._library)

    def count_within(self, box: Floats) -> int:
        """How many bars lie wholly inside this world box."""
        bounds = self._bars.bounds[self._bars.index.touching(box)]
        return int(((bounds[:, 0] >= box[0]) & (bounds[:, 1] <= box[1])).all(axis=1).sum())

    def any_rises(self, box: Floats, below: float, above: float) -> bool:
        """Whether a bar within this world box runs from one height to the other."""
        bounds = self._bars.bounds[self._bars.index.touching(box)]
        return bool(((bounds[:, 0, 2] <= below) & (bounds[:, 1, 2] >= above)).any())
