"""Telling a wall's vertical bars from those of the column that it runs into."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from panelzone.assembly.cages.longitudinal import Line
from panelzone.geometry.boxes import BoxIndex, bounds_of, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.parts.materials import SMALLEST_MAIN
from panelzone.model.scene import Solid

Band = tuple[float, float, float, float]  # a wall's plan, carried a little way into the column

_RUNS_IN = 150.0
_COVER_ZONE = 45.0


class Walls:
    def __init__(self, solids: Sequence[Solid]) -> None:
        self._walls = [solid for solid in solids if solid.element.category == "wall" and solid.meshes]
        self._index = BoxIndex([wall.bounds for wall in self._walls])

    def at(self, frame: CoordinateSystem, size: tuple[float, float], clear: float) -> tuple[Band, ...]:
        if not self._walls:
            return ()
        x, y = size[0] / 2, size[1] / 2
        bands = []
        for number in self._index.touching(
            world_bounds(frame, (-x, -y, 0.3 * clear), (x, y, 0.7 * clear)), 30.0
        ).tolist():
            (x0, y0, _), (x1, y1, _) = rounded(bounds_of(frame.to_local(self._walls[number].vertices))).tolist()
            dx, dy = (_RUNS_IN, 0.0) if x1 - x0 > y1 - y0 else (0.0, _RUNS_IN)
            bands.append((max(x0 - dx, -2 * x), max(y0 - dy, -2 * y), min(x1 + dx, 2 * x), min(y1 + dy, 2 * y)))
        return tuple(sorted([*bands, *filter(None, (_joined(*pair) for pair in combinations(bands, 2)))]))


def _joined(one: Band, other: Band) -> Band | None:
    """The bars of a wall that meets two opposite faces are often drawn right through the column."""
    if not any(abs(one[n] - other[n]) + abs(one[n + 2] - other[n + 2]) < 50 for n in (0, 1)):
        return None
    return min(one[0], other[0]), min(one[1], other[1]), max(one[2], other[2]), max(one[3], other[3])


def without_wall_bars(
    lines: Sequence[Line], bands: Sequence[Band], size: tuple[float, float], z: float
) -> tuple[list[Line], list[bool]]:
    """The lines that are in the column, and for each whether it may be a wall's and so is no main bar."""
    largest = max((line[0].bar.diameter for line in lines), default=0.0)
    kept, doubtful = [], []
    for line in lines:
        x, y = line[0].at(z)
        in_wall = any(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in bands)
        is_small = line[0].bar.diameter < SMALLEST_MAIN <= largest
        inset = min(size[0] / 2 - abs(x), size[1] / 2 - abs(y))
        # A column's own bar that strays outside is kept, to fail for cover.
        if (in_wall and inset < (_COVER_ZONE if is_small else 0.0)) or (is_small and inset < 0):
            continue
        kept.append(line)
        doubtful.append(in_wall and is_small)
    return kept, doubtful
