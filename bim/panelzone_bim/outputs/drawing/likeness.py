"""Telling which results look alike.

An export gives like members coordinates that differ in their last figures. Rounding would part those that lie either
side of a round number, so coordinates are compared within a tolerance, and only words and counts exactly.
"""

from __future__ import annotations

import itertools
from collections import defaultdict, deque
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from panelzone.geometry.boxes import bounds_of, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.results import Report, Result, View
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing import sheet_notes
from panelzone_bim.outputs.drawing.bars import BarDrawer, are_marked
from panelzone_bim.outputs.drawing.marks import label_of
from panelzone_bim.outputs.drawing.solids import SolidDrawer

TOLERANCE = 0.1  # mm; under half a pixel in any view more than 150 mm across
_BEYOND = 0.137  # keeps the edge of a view off faces that lie at round numbers
_COARSE = 7.03  # mm; shapes are sorted this roughly before they are compared
_MOST_COMPARED = 24  # keeps the time in step with the size where nothing is alike


class Lookalikes:
    """Gives one number to things that have the same key and nearly the same coordinates."""

    def __init__(self) -> None:
        self._seen: dict[Hashable, deque[tuple[int, Floats]]] = defaultdict(lambda: deque(maxlen=_MOST_COMPARED))
        self._numbers = itertools.count()

    def number(self, key: Hashable, coordinates: Floats) -> int:
        seen = self._seen[key, coordinates.shape]
        for number, other in seen:
            if abs(coordinates - other).max(initial=0.0) <= TOLERANCE:
                return number
        seen.appendleft((next(self._numbers), coordinates))
        return seen[0][0]


class _Sight(NamedTuple):
    """What lies in a view."""

    number: int
    bars: Ints


class Likeness:
    def __init__(self, report: Report, solids: SolidDrawer, bars: BarDrawer, voice: Voice) -> None:
        self._solids, self._bars, self._bar_index = solids, report.structure.scene.bars, bars.index
        self._voice = voice
        self._lookalikes = Lookalikes()
        self._sights: dict[tuple[CoordinateSystem, View], _Sight] = {}
        self._shapes: dict[bytes, dict[int, tuple[int, list[float]]]] = defaultdict(dict)
        self._faults: dict[CoordinateSystem, list[View]] = defaultdict(list)  # looked at together, which is quicker
        for result in report.results:
            if result.status in ("fail", "warn"):
                self._faults[result.frame].append(result.view)

    def number(self, result: Result) -> int:
        """The same for results whose drawings have the same words, and no point more than the tolerance apart."""
        finding, where = result.finding, (result.frame, result.view)
        if where not in self._sights:
            self._look(result, list(dict.fromkeys([result.view, *self._faults.pop(result.frame, ())])))
        number, bars = self._sights[where]
        marked = are_marked(bars, result).tobytes() if finding.bars else b""
        marks = tuple((mark.kind, len(mark.points), label_of(mark, self._voice)) for mark in finding.marks)
        key = (number, finding.status, marked, marks, sheet_notes.title(result, self._voice))
        return self._lookalikes.number(key, np.array([point for mark in finding.marks for point in mark.points]))

    def _look(self, result: Result, views: Sequence[View]) -> None:
        """At views of the result's subject."""
        frame, size = result.frame, np.array(sheet_notes.overall_size(result))
        boxes = np.array([(view.low, view.high) for view in views]) + [[-_BEYOND], [_BEYOND]]
        bounds = world_bounds(frame, boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0))
        figures = tuple(sheet_notes.dimension_figures(side, self._voice) for side in (size[1] - size[0]).tolist())
        upward = frame.axes[None, :, 2] * 1000  # slabs are left out of plans
        parts = (self._solids.parts[number] for number in self._solids.index.touching(bounds).tolist())
        meshes = [(part, mesh) for part in parts for mesh in part.solid.meshes if len(mesh.vertices)]
        kinds = [(part.role, part.substance, mesh.faces.tobytes()) for part, mesh in meshes]
        vertices = [frame.to_local(mesh.vertices) for _, mesh in meshes]
        bars = self._bar_index.touching(bounds)
        shapes, reaches = self._turned(self._bars.shape[bars], frame)
        origins, diameters = frame.to_local(self._bars.origin[bars]), self._bars.diameter[bars]
        meshes_seen = _within(np.array([bounds_of(each) for each in vertices]).reshape(-1, 2, 3), boxes)
        for view, box, solid, bar in zip(views, boxes, meshes_seen, _within(reaches + origins[:, None], boxes)):
            chosen = np.flatnonzero(solid).tolist()
            key = (view.kind, view.along, view.is_level, figures, shapes[bar].tobytes(), diameters[bar].tobytes())
            points = [[(view.at, 0, 0)], box, size, upward, origins[bar], *(vertices[each] for each in chosen)]
            number = self._lookalikes.number((*key, *(kinds[each] for each in chosen)), np.concatenate(points))
            self._sights[frame, view] = _Sight(number, bars[bar])

    def _turned(self, shapes: Ints, frame: CoordinateSystem) -> tuple[Ints, Floats]:
        """A number for each shape as it lies in the frame, and its bounds."""
        known = self._shapes[rounded(frame.axes, 6).tobytes()]
        used, which = np.unique(shapes, return_inverse=True)
        for shape in used.tolist():
            if shape not in known:
                points = self._bars.shapes[shape] @ frame.axes.T
                reach = bounds_of(points).ravel().tolist()
                known[shape] = self._lookalikes.number(tuple(round(end / _COARSE) for end in reach), points), reach
        found = [known[shape] for shape in used.tolist()]
        numbers, reaches = np.array([each[0] for each in found], dtype=int), np.array([each[1] for each in found])
        return numbers[which], reaches.reshape(-1, 2, 3)[which]


def _within(bounds: Floats, boxes: Floats) -> Any:
    """For each box, which of the bounds touch it."""
    return ((bounds[:, 0] <= boxes[:, None, 1]) & (bounds[:, 1] >= boxes[:, None, 0])).all(axis=2)
