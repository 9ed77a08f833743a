"""Finding the bars in a box, and putting them in that box's coordinates."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from panelzone.assembly.bars.library import BarLibrary
from panelzone.geometry.boxes import BoxIndex, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.parts.materials import SMALLEST_MAIN
from panelzone.model.scene import Bars
from panelzone.reuse import Memo, like_points, reused
from panelzone.reuse.nearly import cells_of

_TALL = 600.0
_LONG = 1200.0
_SLACK = np.array([[-0.047], [0.047]])  # mm; a bar that is drawn to just touch a box is in it
_EXACT = np.array([1.0, 1.0, 1.0, 2.0**16, 2.0**16])  # magnifies diameters and shapes, so that they must match exactly


def search_of(bars: Bars, library: BarLibrary) -> BarSearch:
    """The last one is kept, so that the same bars are not searched again when only solids or settings change."""
    last = _last(library)
    if not last or not _lie_alike(last[0].bars, bars):
        last[:] = [BarSearch(bars, library)]
    return last[0]


def _lie_alike(one: Bars, other: Bars) -> bool:
    first, second = ((bars.origin, bars.diameter, bars.shape, *bars.shapes) for bars in (one, other))
    return one is other or (len(first) == len(second) and all(map(np.array_equal, first, second)))


@reused
def _last(library: BarLibrary) -> list[BarSearch]:
    return []


class BarSearch:
    def __init__(self, bars: Bars, library: BarLibrary, among: NDArray[np.bool_] | None = None) -> None:
        self.bars, self._library = bars, library
        self._index = bars.index if among is None else BoxIndex(bars.bounds[among])
        self._numbers = np.arange(len(bars)) if among is None else among.nonzero()[0]
        self._rows = np.column_stack([bars.origin, bars.diameter, bars.shape])
        self._shapes = Memo(self._shapes_in)
        self._found: dict[Hashable, tuple[Ints, Floats]] = {}

    def find(
        self, frame: CoordinateSystem, low: Sequence[float], high: Sequence[float], crossing: bool, beside: float
    ) -> tuple[Ints, Floats]:
        """Their indexes in the scene, and for each its x, y, z, diameter and shape number."""
        key = frame.origin.tobytes(), frame.axes.tobytes(), *low, *high, crossing, beside
        if key not in self._found:
            self._found[key] = self._find(frame, low, high, crossing, beside)
        return self._found[key]

    def _find(
        self, frame: CoordinateSystem, low: Sequence[float], high: Sequence[float], crossing: bool, beside: float
    ) -> tuple[Ints, Floats]:
        if not len(self._numbers):
            return self._numbers, self._rows[:0]
        box = np.array([low, high]) + _SLACK
        is_level = [abs(axis[2]) < 0.7 for axis in frame.rows[1:]]
        wider = box + np.multiply([[-beside], [beside]], is_level) if beside else box
        found = self._numbers[self._index.touching(world_bounds(frame, *wider.tolist()))]
        rows = self._rows.take(found, axis=0)
        if not len(found):
            return found, rows
        rows[:, :3] = rounded(frame.to_local(rows[:, :3]))
        rows[:, 4] = shapes = np.array(
            list(map(self._shapes[frame.rounded_axes.tobytes()].__getitem__, rows[:, 4].tolist()))
        )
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
            # A hoop that is turned, or too large, spreads both ways, and a beam's bar does not.
            may_be_hoop = (extents[:2].min(axis=0) > min(width, depth) / 2) & (extents[:2].max(axis=0) < width + depth)
            kept &= is_tall | may_be_hoop | ((extents[0] <= width) & (extents[1] <= depth))
        found, rows, is_tall = found[kept], rows.compress(kept, axis=0), is_tall[kept]
        # Tall bars come first and by their place in plan, so that like sections get like positions in every storey.
        x, y, z = cells_of(rows[:, :3].T, 0.25)  # coarse enough not to be upset by noise
        order = np.lexsort((rows[:, 4], rows[:, 3], z, y, x, np.where(is_tall, -np.inf, z)))
        return found[order], _unmagnified(like_points(rows.take(order, axis=0) * _EXACT))

    def _shapes_in(self, axes: bytes) -> Memo[float, int]:
        """The library's number for each of the scene's shapes."""
        turn = np.frombuffer(axes).reshape(3, 3).T
        return Memo(lambda number: self._library.shape_number(self.bars.shapes[int(number)] @ turn))


@reused
def _unmagnified(rows: Floats) -> Floats:
    return rows / _EXACT


def _touching(lows: Floats, highs: Floats, box: Floats) -> NDArray[np.bool_]:
    return np.logical_and.reduce((lows <= box[1, :, None]) & (highs >= box[0, :, None]))
