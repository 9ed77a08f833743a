"""Bars at their true size: discs where they cross the view's plane, and lines where they lie along it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.geometry.boxes import BoxIndex, rounded, world_bounds
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.parts.materials import bar_name
from panelzone.model.results import Result
from panelzone.model.scene import Bars
from panelzone_bim.outputs.drawing.figures import Disc, Figure, Line
from panelzone_bim.outputs.drawing.page import Page

_LAYER_DIAMETERS = 3.5  # pieces stacked within this many diameters are one layer
_SLICE = 110.0
_STRAY = 50.0  # how far a tie may stick out of its member
_THINNEST = 1.6  # pixels


class _Shape(NamedTuple):
    """A bar's centreline from its start, turned into the result's frame."""

    points: Floats
    outline: Floats  # as seen on the page, in mm
    low: Floats
    high: Floats


class _Nearby(NamedTuple):
    """The bars in a view, in the result's frame."""

    shapes: list[_Shape]
    origin: Floats
    low: Floats
    high: Floats
    diameter: Floats
    marked: Any


class DrawnBars(NamedTuple):
    figures: list[Figure]
    cut: tuple[str, ...]  # the bars that a section cuts, as in "12 D25"
    ties: str  # the sizes in its hoop layer


def marked_bars(result: Result) -> Ints:
    """The scene indexes of the bars that a result points at."""
    return (result.joint or result.segment).bars[list(result.finding.bars)]


def are_marked(numbers: Ints, result: Result) -> Any:
    """As `np.isin`, which is slow to start."""
    marked = np.sort(marked_bars(result))
    return marked.searchsorted(numbers, "right") > marked.searchsorted(numbers, "left")


class BarDrawer:
    def __init__(self, bars: Bars) -> None:
        self._bars = bars
        self.index = BoxIndex(bars.bounds)
        self._shapes: dict[Hashable, dict[int, _Shape]] = {}

    def draw(self, result: Result, page: Page) -> DrawnBars:
        near = self._nearby(result, page)
        if near is None:
            return DrawnBars([], (), "")
        half = np.array(result.segment.outer_section.size) / 2
        if page.view.kind == "section":
            return _section(near, page, half)
        return DrawnBars(_elevation(near, page, half[page.depth]), (), "")

    def _nearby(self, result: Result, page: Page) -> _Nearby | None:
        bars, frame = self._bars, result.frame
        numbers = self.index.touching(world_bounds(frame, page.low, page.high))
        if not len(numbers):
            return None
        known = self._shapes.setdefault((rounded(frame.axes, 6).tobytes(), *page.plane), {})
        used, which = np.unique(bars.shape[numbers], return_inverse=True)
        for number in used.tolist():
            if number not in known:
                known[number] = _turned(bars.shapes[number] @ frame.axes.T, page)
        shapes = [known[number] for number in used.tolist()]
        origin = frame.to_local(bars.origin[numbers])
        low = origin + np.array([shape.low for shape in shapes])[which]
        high = origin + np.array([shape.high for shape in shapes])[which]
        inside = ((low <= page.high) & (high >= page.low)).all(axis=1)
        numbers = numbers[inside]
        return _Nearby(
            shapes=[shapes[number] for number in which[inside].tolist()],
            origin=origin[inside],
            low=low[inside],
            high=high[inside],
            diameter=bars.diameter[numbers],
            marked=are_marked(numbers, result),
        )


def _turned(points: Floats, page: Page) -> _Shape:
    low, high = points.min(axis=0), points.max(axis=0)
    if (high - low)[page.plane].min() < 0.5:  # edge on
        outline = np.array([low, high])[:, page.plane]
    else:
        flattened = shapely.linestrings(points[:, page.plane])
        outline = shapely.get_coordinates(shapely.simplify(flattened, 0.2, preserve_topology=False))
    return _Shape(points, outline, low, high)


def _section(near: _Nearby, page: Page, half: Floats) -> DrawnBars:
    """`half` is half the member's size; the key counts only the bars inside that."""
    at, size = page.view.at, near.high - near.low
    flat = size[:, 2] < np.minimum(0.3 * size[:, :2].max(axis=1), 200.0)
    own: Any = (np.maximum(-near.low, near.high)[:, :2] <= half + _STRAY).all(axis=1)
    ties, passing = _nearest_layer(near, flat & own, at), _nearest_layer(near, flat & ~own, at)
    figures = [*_lines(near, passing, "faint", page), *_lines(near, ties, "tie", page)]
    tie_sizes = set(near.diameter[ties].tolist())
    cuts: dict[tuple[int, int], tuple[list[float], float, bool]] = {}
    for bar in np.flatnonzero(~flat & (near.low[:, 2] <= at + 1) & (near.high[:, 2] >= at - 1)).tolist():
        points, diameter, marked = near.shapes[bar].points + near.origin[bar], near.diameter[bar], near.marked[bar]
        crossings = _crossings(points, at)
        for point in crossings:
            if marked or (round(point[0]), round(point[1])) not in cuts:
                cuts[round(point[0]), round(point[1])] = point, float(diameter), marked
        if not crossings:  # a turn of a spiral, or a beam's bar that hooks further on
            pen = "mark" if marked else "tie" if own[bar] else "faint"
            slice_ = points[abs(points[:, 2] - at) <= _SLICE]
            figures += [Line(page.project(slice_), pen, _thickness(diameter, page))] if len(slice_) > 1 else []
            tie_sizes.update([float(diameter)] if own[bar] else [])
    counts = Counter(cut[1] for (x, y), cut in cuts.items() if abs(x) <= half[0] and abs(y) <= half[1])
    return DrawnBars(
        [*figures, *(_disc(*cut, page) for cut in cuts.values())],
        tuple(f"{counts[diameter]} {bar_name(diameter)}" for diameter in sorted(counts, reverse=True)),
        ", ".join(bar_name(diameter) for diameter in sorted(tie_sizes, reverse=True)),
    )


def _nearest_layer(near: _Nearby, among: Any, at: float) -> Any:
    if not among.any():
        return among
    heights = (near.low[:, 2] + near.high[:, 2]) / 2
    # Starting from the widest piece keeps a crosstie on one side of a hoop from hiding those on the other.
    nearest = np.where(among, abs(heights - at), np.inf).argmin()
    reach = _LAYER_DIAMETERS * near.diameter[nearest]
    widths = np.where(among & (abs(heights - heights[nearest]) <= reach), (near.high - near.low)[:, :2].sum(axis=1), -1)
    return among & (abs(heights - heights[widths.argmax()]) <= reach)


def _elevation(near: _Nearby, page: Page, half_depth: float) -> list[Figure]:
    size, depth = near.high - near.low, page.depth
    shown = (near.low[:, depth] <= half_depth) & (near.high[:, depth] >= -half_depth) | near.marked
    end_on = size[:, page.plane].max(axis=1) < 0.1 * size[:, depth]
    end_on &= size[:, depth] > 2 * half_depth
    ties = size[:, 2] < 0.3 * size[:, :2].max(axis=1)
    middles = (near.low + near.high) / 2
    return [
        *_lines(near, shown & ~end_on & ~ties & ~near.marked, "bar-beyond", page),
        *_lines(near, shown & ~end_on & ties & ~near.marked, "faint", page),
        *_lines(near, near.marked & ~end_on, "mark", page),
        *(_disc(middles[bar], near.diameter[bar], near.marked[bar], page) for bar in np.flatnonzero(shown & end_on)),
    ]


def _lines(near: _Nearby, chosen: Any, pen: str, page: Page) -> Iterator[Figure]:
    """Marked bars come last. A bar that lies exactly behind another is left out."""
    order = np.concatenate([np.flatnonzero(chosen & ~near.marked), np.flatnonzero(chosen & near.marked)])
    starts = page.project(near.origin[order])
    looks = np.column_stack([starts, page.project(near.low[order]), page.project(near.high[order])]).round().tolist()
    seen = set()
    for bar, start, look in zip(order.tolist(), starts, looks):
        outline, marked, diameter = near.shapes[bar].outline, bool(near.marked[bar]), float(near.diameter[bar])
        key = (*look[2 * (len(outline) == 2) :], marked, diameter)
        if key not in seen:
            seen.add(key)
            points = outline * (page.scale, -page.scale) + start
            yield Line(points, "mark" if marked else pen, _thickness(diameter, page))


def _crossings(points: Floats, at: float) -> list[list[float]]:
    """Where the bar passes steeply through the plane."""
    found = []
    rows = points.tolist()
    for start, end in zip(rows, rows[1:]):
        low, high = sorted((start[2], end[2]))
        if low - 1 <= at <= high + 1 and high - low > 0.5 * sum(abs(a - b) for a, b in zip(start, end)):
            share = (at - start[2]) / (end[2] - start[2])
            found.append([a + share * (b - a) for a, b in zip(start, end)])
    return found


def _disc(point: Any, diameter: float, marked: bool, page: Page) -> Disc:
    x, y = page.project(point).tolist()
    return Disc(x, y, _thickness(diameter, page) / 2, "mark" if marked else "ink")


def _thickness(diameter: float, page: Page) -> float:
    return max(diameter * page.scale, _THINNEST)
