"""Telling when lengths and points are nearly equal, and making them so."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from panelzone.reuse.store import in_use

# Exporters' rounding makes like members differ by this much. It is under the tolerance that the rules allow a length.
NEARLY = 0.03  # mm
_ROUNDED = NEARLY + 0.005
_STEPS = round(NEARLY * 100)
_NEARBY_HUNDREDTHS = sorted(range(-_STEPS, _STEPS + 1), key=abs)
_COARSE = 8.0  # mm; only arrays that agree on this grid are compared
_MOST_COMPARED = 6
_OFF_THE_LINES = 0.3127  # of a cell, so that noise cannot move a round number into the next one


def like_length(length: float) -> float:
    """To a hundredth of a millimetre, or else the whole number or the earlier length that it is nearly equal to."""
    if (length + _ROUNDED) % 1 <= 2 * _ROUNDED:
        return (length + 0.5) // 1
    store = in_use.get()
    if store is None or not math.isfinite(length):
        return round(length, 2)
    hundredths, lengths = round(length * 100), store.lengths
    for step in _NEARBY_HUNDREDTHS:
        if (found := lengths.get(hundredths + step)) is not None:
            return found
    return lengths.setdefault(hundredths, hundredths / 100)


def like_points(points: Any, tolerance: float = NEARLY) -> Any:
    """An earlier array that is nowhere further than this from it, or else itself."""
    store = in_use.get()
    if store is None or not points.size:
        return points
    near = store.arrays.setdefault((points.shape, hash(cells_of(points, _COARSE).tobytes())), [])
    if (found := first_match(points, near, tolerance + 1e-9)) is not None:
        return near[found]
    near[_MOST_COMPARED - 1 :] = [points]
    return points


def cells_of(points: Any, size: float) -> Any:
    """Where each coordinate lies on a grid, which is nearly always the same for nearly equal ones."""
    return np.floor(points / size + _OFF_THE_LINES)


def first_match(points: Any, earlier: Iterable[Any], tolerance: float) -> int | None:
    """The position of the first array, among those of the same shape, that is nowhere further than this from it."""
    for position, other in enumerate(earlier):
        if abs(points - other).max(initial=0.0) <= tolerance:
            return position
    return None
