"""Bar centrelines with their bends."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np

from panelzone.geometry.meshes import Floats

Arcs = tuple[tuple[int, int], ...]  # the first and last vertex of each circular arc, none more than a quarter turn
_FACET = 15.0


@dataclass(frozen=True, eq=False)
class BarPath:
    points: Floats  # (n, 3)
    diameter: float
    arcs: Arcs = ()


class Bender:
    """Draws a flat bar from a point and a heading, as it would be bent. Angles are degrees, anticlockwise."""

    def __init__(self, x: float, y: float, heading: float) -> None:
        self._points = [(x, y)]
        self._heading = math.radians(heading)
        self._arcs: list[tuple[int, int]] = []

    def run(self, length: float) -> Bender:
        if length > 1e-6:
            x, y = self._points[-1]
            self._points.append((x + length * math.cos(self._heading), y + length * math.sin(self._heading)))
        return self

    def bend(self, angle: float, radius: float) -> Bender:
        if abs(angle) < 1e-6:
            return self
        arcs = math.ceil(abs(angle) / 90 - 1e-9)
        facets = max(2, math.ceil(abs(angle) / arcs / _FACET - 1e-9))
        reach = math.copysign(radius, angle)
        x, y = self._points[-1]
        x, y = x - reach * math.sin(self._heading), y + reach * math.cos(self._heading)
        first, count = len(self._points) - 1, arcs * facets
        _, *headings = accumulate([math.radians(angle) / arcs / facets] * count, initial=self._heading)
        self._arcs += [(start, start + facets) for start in range(first, first + count, facets)]
        self._points += [(x + reach * math.sin(heading), y - reach * math.cos(heading)) for heading in headings]
        self._heading = headings[-1]
        return self

    def path(self, diameter: float, *, z: float = 0.0, climb: float = 0.0) -> BarPath:
        """The bar about the height `z`, rising evenly by `climb` so that its ends pass each other."""
        points = np.full((len(self._points), 3), z)
        points[:, 0], points[:, 1] = zip(*self._points)
        if climb:
            along = np.concatenate([[0.0], np.hypot(*(points[1:, :2] - points[:-1, :2]).T).cumsum()])
            points[:, 2] += climb * (along / along[-1] - 0.5)
        return BarPath(points, diameter, tuple(self._arcs))


def tie_radius(diameter: float) -> float:
    """Of the centreline of a hoop's bend: 4 diameters inside up to D16, else 6 (RC 25.3.2)."""
    return (2.5 if diameter < 17 else 3.5) * diameter


def main_radius(diameter: float) -> float:
    """Of the centreline of a main bar's hook: 6, 8 or 10 diameters inside (RC 25.3.1)."""
    return (3.5 if diameter < 26 else 4.5 if diameter < 37 else 5.5) * diameter


def seismic_tail(diameter: float) -> float:
    return max(6 * diameter, 75.0)


def _hooked_start(x: float, y: float, heading: float, angle: float, tail: float, radius: float) -> Bender:
    """A bar that has made its first hook, turning left, about the centre (x, y), and now has this heading."""
    first = math.radians(heading - angle)
    start = (
        x + radius * math.sin(first) - tail * math.cos(first),
        y - radius * math.cos(first) - tail * math.sin(first),
    )
    return Bender(*start, heading - angle).run(tail).bend(angle, radius)


@lru_cache(maxsize=4096)
def rectangular_hoop(
    width: float, depth: float, diameter: float, angle: float, tail: float, is_outer: bool = True
) -> BarPath:
    """One open bar of this outside size, with both hooks round the corner at +x, +y.

    In a narrow outer hoop, a hook whose tail would stand out into the cover is bent a little further.
    """
    radius = tie_radius(diameter)
    x, y = (width - diameter) / 2 - radius, (depth - diameter) / 2 - radius

    def within(half: float) -> float:
        # A 90° hook must not come to pass for a seismic one.
        angles = np.arange(angle, 125 if angle < 125 else 180.5, 0.5) if is_outer else np.array([])
        reach = tail * np.sin(np.radians(angles)) - radius * np.cos(np.radians(angles))
        return float(next(iter(angles[reach <= 2 * half + radius + 1e-6]), angle))

    bar = _hooked_start(x, y, 180, within(y), tail, radius)
    for side in (x, y, x):
        bar.run(2 * side).bend(90, radius)
    return bar.run(2 * y).bend(within(x), radius).run(tail).path(diameter, climb=diameter)


def round_hoop(outside: float, diameter: float, angle: float, tail: float, start: float, lap: float) -> BarPath:
    """One open bar that hooks at the bearing `start`, and again `lap` degrees past a whole turn."""
    ring, radius = (outside - diameter) / 2, tie_radius(diameter)
    x, y = (ring - radius) * math.cos(math.radians(start)), (ring - radius) * math.sin(math.radians(start))
    bar = _hooked_start(x, y, start + 90, angle, tail, radius).bend(360 + lap, ring)
    return bar.bend(angle, radius).run(tail).path(diameter, climb=diameter)


@lru_cache(maxsize=4096)
def crosstie(
    start: tuple[float, float],
    end: tuple[float, float],
    diameter: float,
    angle: float,
    tail: float,
    z: float,
    end_angle: float | None = None,
) -> BarPath:
    """A tie whose hooks turn about these two centres. It runs on their right, and its tails point to the left."""
    radius = tie_radius(diameter)
    heading = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    tail = tail if angle else 0.0
    bar = _hooked_start(*start, heading, angle, tail, radius).run(math.dist(start, end))
    return bar.bend(angle if end_angle is None else end_angle, radius).run(tail).path(diameter, z=z)


def short_tie(
    start: tuple[float, float], heading: float, length: float, diameter: float, angle: float, tail: float, z: float
) -> BarPath:
    """A tie with one hook, which turns about `start`."""
    return _hooked_start(*start, heading, angle, tail, tie_radius(diameter)).run(length).path(diameter, z=z)


@lru_cache(maxsize=64)
def spiral(outside: float, diameter: float, height: float, pitch: float, spare_turns: float) -> BarPath:
    """From z = 0 to `height`, closed at both ends by turns that lie on each other."""
    closing = min(spare_turns * diameter, height / 2)
    rising = (height - 2 * closing) / pitch
    total = rising + 2 * spare_turns
    turns = np.linspace(0, total, math.ceil(total * 360 / _FACET) + 1)
    ring, angles = (outside - diameter) / 2, 2 * np.pi * turns
    heights = np.interp(turns, [0, spare_turns, total - spare_turns, total], [0, closing, height - closing, height])
    return BarPath(np.column_stack([ring * np.cos(angles), ring * np.sin(angles), heights]), diameter)


@lru_cache(maxsize=4096)
def cranked(path: BarPath, lap: float, y: float, z: float) -> BarPath:
    """A long bar whose straight start is set aside by a diameter, towards (y, z), to lap the bar before it."""
    aside, slope = np.array([0.0, y, z]) * path.diameter, min(6 * path.diameter, (path.points[1, 0] - lap) / 2)
    if slope < 2 * path.diameter:
        return BarPath(np.vstack([aside, path.points[1:] + aside]), path.diameter, path.arcs)
    points = np.vstack([aside, aside + (lap, 0, 0), (lap + slope, 0, 0), path.points[1:]])
    return BarPath(points, path.diameter, tuple((first + 2, last + 2) for first, last in path.arcs))


@lru_cache(maxsize=4096)
def long_bar(length: float, diameter: float, start_hook: bool = False, end_hook: bool = False) -> BarPath:
    """Along x from 0 to `length`, measured to the centres of the tails. Its 90° hooks point to +y."""
    radius, tail = main_radius(diameter), 12 * diameter
    bar = _hooked_start(radius, radius, 0, 90, tail, radius) if start_hook else Bender(0, 0, 0)
    bar.run(length - radius * (start_hook + end_hook))
    return (bar.bend(90, radius).run(tail) if end_hook else bar).path(diameter)
