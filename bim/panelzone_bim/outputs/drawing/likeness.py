"""Gathering what each result's drawing shows, and telling which look alike.

An export gives like members coordinates that differ in their last figures. Rounding would part those that lie either
side of a round number, so coordinates are compared within a tolerance, and only words and counts exactly.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence
from itertools import accumulate, compress, count
from typing import Any

import numpy as np

from panelzone.geometry.boxes import BoxIndex, bounds_of, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.results import Mark, Report, Result, View
from panelzone.reuse.nearly import first_match
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing import sheet_notes
from panelzone_bim.outputs.drawing.bars import SeenBars, are_marked
from panelzone_bim.outputs.drawing.diagram import diagram_of
from panelzone_bim.outputs.drawing.marks import label_of
from panelzone_bim.outputs.drawing.page import depth_axis
from panelzone_bim.outputs.drawing.sheet import Cutout, Detail
from panelzone_bim.outputs.drawing.solids import SeenSolid, is_drawn, pen_of

TOLERANCE = 0.1  # mm; under half a pixel in any view more than 150 mm across
_BEYOND = np.array([[-0.137], [0.137]])  # keeps the edge of a view off faces that lie at round numbers
_NO_POINTS = np.empty((0, 3))
_COARSE = 7.03  # mm; shapes are sorted this roughly before they are compared
_MOST_COMPARED = 24  # keeps the time in step with the size where nothing is alike


class Lookalikes:
    """Gives one number to things that have the same key and nearly the same coordinates."""

    def __init__(self) -> None:
        self._seen: dict[Hashable, deque[tuple[int, Floats]]] = defaultdict(lambda: deque(maxlen=_MOST_COMPARED))
        self._numbers = count()

    def number(self, key: Hashable, coordinates: Floats) -> int:
        seen = self._seen[key, coordinates.shape]
        if (found := first_match(coordinates, (other for _, other in seen), TOLERANCE)) is not None:
            return seen[found][0]
        seen.appendleft((next(self._numbers), coordinates))
        return seen[0][0]


class Likeness:
    def __init__(self, report: Report, voice: Voice) -> None:
        self.details: dict[int, Detail] = {}  # of the first result that was given each number
        self._parts = [part for part in report.structure.parts if is_drawn(part)]
        self._part_index = BoxIndex([part.solid.bounds for part in self._parts])
        self._bars = report.structure.scene.bars
        self._voice = voice
        self._lookalikes = Lookalikes()
        self._cutouts: dict[int, Cutout] = {}
        self._seen: dict[tuple[CoordinateSystem, View], tuple[int, Ints]] = {}  # a cutout's number, and which bars
        self._shapes: dict[bytes, dict[int, tuple[int, list[float]]]] = defaultdict(dict)
        self._centrelines: dict[int, Floats] = {}
        self._faults: dict[CoordinateSystem, list[View]] = defaultdict(list)  # looked at together, which is quicker
        for result in report.results:
            if result.status in ("fail", "warn"):
                self._faults[result.frame].append(result.view)

    def number(self, result: Result) -> int:
        """The same for results whose drawings have the same words, and no point more than the tolerance apart."""
        finding, where, voice = result.finding, (result.frame, result.view), self._voice
        if where not in self._seen:
            self._look(result, list(dict.fromkeys([result.view, *self._faults.pop(result.frame, ())])))
        cutout, bars = self._seen[where]
        marked = are_marked(bars, result)
        labels = [label_of(mark, voice) for mark in finding.marks]
        title = voice.say(sheet_notes.title(result, voice))
        kinds = [(mark.kind, len(mark.points)) for mark in finding.marks]
        points = np.array([value for mark in finding.marks for point in mark.points for value in point])
        diagram = diagram_of(finding, voice)
        key = cutout, finding.status, marked.tobytes(), title, diagram, *kinds, *labels
        number = self._lookalikes.number(key, points)
        if number not in self.details:
            marks = tuple(Mark(mark.kind, mark.points, label) for mark, label in zip(finding.marks, labels))
            size = sheet_notes.overall_size(result)
            self.details[number] = Detail(self._cutouts[cutout], size, marked, marks, title, finding.status, diagram)
        return number

    def _look(self, result: Result, views: Sequence[View]) -> None:
        """At views of the result's subject."""
        frame, size = result.frame, sheet_notes.overall_size(result)
        boxes = np.array([(view.low, view.high) for view in views]) + _BEYOND
        bounds = world_bounds(frame, *bounds_of(boxes.reshape(-1, 3)).tolist())
        figures = [sheet_notes.dimension_figures(high - low, self._voice) for low, high in zip(*size)]
        upward = [row[2] for row in frame.rows[1:]]
        common = np.array([*size, [1000 * share for share in upward]])
        solids, corners, counts = self._solids(frame, bounds)
        kinds = [(solid.pen, solid.faces.tobytes()) for solid in solids]
        bars = self._bars.index.touching(bounds)
        shapes, reaches = self._turned(self._bars.shape[bars], frame)
        origins, diameters = frame.to_local(self._bars.origin[bars]), self._bars.diameter[bars]
        reaches += origins[:, None]
        for view, box, solid, bar in zip(
            views, boxes, _within(_bounds(corners, counts), boxes), _within(reaches, boxes)
        ):
            is_seen, chosen = solid.tolist(), bar.nonzero()[0]
            its_shapes, its_origins, its_diameters = shapes[chosen], origins.take(chosen, axis=0), diameters[chosen]
            key = (view.kind, view.along, view.is_level, its_shapes.tobytes(), its_diameters.tobytes(), *figures)
            points = [[(view.at, 0, 0)], box, common, its_origins, corners.compress(solid.repeat(counts), axis=0)]
            number = self._lookalikes.number((*key, *compress(kinds, is_seen)), np.concatenate(points))
            self._seen[frame, view] = number, bars[chosen]
            if number not in self._cutouts:
                in_plan = abs(upward[depth_axis(view)]) > 0.7
                seen = [one for one in compress(solids, is_seen) if not (in_plan and one.pen == "slab")]
                centrelines = [self._centrelines[shape] for shape in its_shapes.tolist()]
                self._cutouts[number] = Cutout(
                    view, seen, SeenBars(centrelines, its_origins, reaches[chosen], its_diameters)
                )

    def _solids(self, frame: CoordinateSystem, bounds: Floats) -> tuple[list[SeenSolid], Floats, list[int]]:
        """Those that touch the bounds, all their vertices, and how many of those each has."""
        parts = map(self._parts.__getitem__, self._part_index.touching(bounds).tolist())
        meshes = [(pen_of(part), mesh) for part in parts for mesh in part.solid.meshes if len(mesh.faces)]
        counts = [len(mesh.vertices) for _, mesh in meshes]
        corners = frame.to_local(np.concatenate([_NO_POINTS, *(mesh.vertices for _, mesh in meshes)]))
        places = zip(meshes, counts, accumulate(counts))
        return [SeenSolid(pen, corners[end - n : end], mesh.faces) for (pen, mesh), n, end in places], corners, counts

    def _turned(self, shapes: Ints, frame: CoordinateSystem) -> tuple[Ints, Floats]:
        """A number for each shape as it lies in the frame, and its bounds."""
        known, listed = self._shapes[rounded(frame.axes, 6).tobytes()], shapes.tolist()
        used = {shape: position for position, shape in enumerate(dict.fromkeys(listed))}
        for shape in used:
            if shape not in known:
                points = self._bars.shapes[shape] @ frame.axes.T
                reach = bounds_of(points).ravel().tolist()
                number = self._lookalikes.number(tuple([round(end / _COARSE) for end in reach]), points)
                known[shape] = number, reach
                self._centrelines.setdefault(number, points)
        found, which = [known[shape] for shape in used], np.fromiter(map(used.__getitem__, listed), np.intp)
        numbers, reaches = np.array([each[0] for each in found], dtype=int), np.array([each[1] for each in found])
        return numbers[which], reaches.reshape(-1, 2, 3)[which]


def _bounds(points: Floats, counts: list[int]) -> Floats:
    """Of each run of so many points."""
    starts = [0, *accumulate(counts)][:-1]
    lows_and_highs = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return np.concatenate(lows_and_highs, axis=1).reshape(-1, 2, 3)


def _within(bounds: Floats, boxes: Floats) -> Any:
    """For each box, which of the bounds touch it."""
    return ((bounds[:, 0] <= boxes[:, None, 1]) & (bounds[:, 1] >= boxes[:, None, 0])).all(axis=2)
