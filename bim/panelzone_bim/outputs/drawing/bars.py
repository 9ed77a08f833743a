"""Bars at their true size: discs where they cross the view's plane, and lines where they lie along it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.parts.materials import bar_name
from panelzone.model.results import Result
from panelzone.reuse import reused
from panelzone_bim.outputs.drawing.figures import Disc, Figure, Line
from panelzone_bim.outputs.drawing.page import Page

_LAYER_DIAMETERS = 3.5  # pieces stacked within this many diameters are one layer
_SLICE = 110.0
_STRAY = 50.0  # how far a tie may stick out of its member
_THINNEST = 1.6  # pixels


class SeenBars(NamedTuple):
    """The bars in a view, in the result's frame."""

    centrelines: list[Floats]  # each from its own origin
    origin: Floats
    bounds: Floats
    diameter: Floats


class _Nearby(NamedTuple):
    centrelines: list[Floats]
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
    if not result.finding.bars:
        return np.zeros(len(numbers), dtype=bool)
    marked = np.sort(marked_bars(result))
    return marked.searchsorted(numbers, "right") > marked.searchsorted(numbers, "left")


def draw_bars(bars: SeenBars, marked: Any, page: Page, half: tuple[float, float]) -> DrawnBars:
    """`half` is half the member's size."""
    if not bars.centrelines:
        return DrawnBars([], (), "")
    near = _Nearby(bars.centrelines, bars.origin, bars.bounds[:, 0], bars.bounds[:, 1], bars.diameter, marked)
    if page.view.kind == "section":
        return _section(near, page, half)
    return DrawnBars(_elevation(near, page, half[page.depth]), (), "")


@reused
def _outline(points: Floats, plane: list[int]) -> Floats:
    """A centreline as seen on the page, in mm."""
    flat = shapely.linestrings(points[:, plane])
    return shapely.get_coordinates(shapely.simplify(flat, 0.2, preserve_topology=False))


def _section(near: _Nearby, page: Page, half: tuple[float, float]) -> DrawnBars:
    """The key counts only the bars inside the member."""
    at, size = page.view.at, near.high - near.low
    flat = size[:, 2] < np.minimum(0.3 * size[:, :2].max(axis=1), 200.0)
    own: Any = (np.maximum(-near.low, near.high)[:, :2] <= np.add(half, _STRAY)).all(axis=1)
    ties, passing = _nearest_layer(near, flat & own, at), _nearest_layer(near, flat & ~own, at)
    figures = [*_lines(near, passing, "faint", page), *_lines(near, ties, "tie", page)]
    tie_sizes = set(near.diameter[ties].tolist())
    cuts: dict[tuple[int, int], tuple[list[float], float, bool]] = {}
    for bar in np.flatnonzero(~flat & (near.low[:, 2] <= at + 1) & (near.high[:, 2] >= at - 1)).tolist():
        points, diameter, marked = near.centrelines[bar] + near.origin[bar], near.diameter[bar], near.marked[bar]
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
        *(
            _disc(middles[bar].tolist(), near.diameter[bar], near.marked[bar], page)
            for bar in np.flatnonzero(shown & end_on)
        ),
    ]


def _lines(near: _Nearby, chosen: Any, pen: str, page: Page) -> Iterator[Figure]:
    """Marked bars come last. A bar that lies exactly behind another is left out."""
    order = np.concatenate([np.flatnonzero(chosen & ~near.marked), np.flatnonzero(chosen & near.marked)])
    if not len(order):
        return
    places = page.project(np.stack([near.origin[order], near.low[order], near.high[order]], axis=1))
    edge_on = (near.high - near.low)[order][:, page.plane].min(axis=1) < 0.5
    looks = places.round()
    looks[edge_on, 0] = 0  # where it starts does not show
    keys = np.column_stack([looks.reshape(-1, 6), near.marked[order], near.diameter[order]]).tolist()
    firsts: dict[tuple[float, ...], int] = {}
    for position, key in enumerate(keys):
        firsts.setdefault(tuple(key), position)
    scale = np.array([page.scale, -page.scale])
    for (*_, marked, diameter), position in firsts.items():
        points = places[position, 1:]
        if not edge_on[position]:
            points = _outline(near.centrelines[order[position]], page.plane) * scale + places[position, 0]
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


def _disc(point: list[float], diameter: float, marked: bool, page: Page) -> Disc:
    return Disc(*page.pixel(point), _thickness(diameter, page) / 2, "mark" if marked else "ink")


def _thickness(diameter: float, page: Page) -> float:
    return max(float(diameter) * page.scale, _THINNEST)
