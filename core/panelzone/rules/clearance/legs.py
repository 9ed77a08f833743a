"""Bars as straight legs, to be tested against the steel in bulk."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import Point
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.reuse import reused

_LEVEL = np.eye(2, 3)


class Legs(NamedTuple):
    """The straight lengths of some bars, a column of the table for each."""

    table: Floats  # x, y and z at the start and at the end, the bar's radius, and its position

    @property
    def starts(self) -> Floats:
        return self.table[:3]

    @property
    def ends(self) -> Floats:
        return self.table[3:6]

    @property
    def radii(self) -> Floats:
        return self.table[6]

    def near(self, centre: Floats, half: Floats) -> Legs | None:
        """Those whose boxes touch this one."""
        low, high = np.minimum(self.starts, self.ends), np.maximum(self.starts, self.ends)
        is_near = (low <= (centre + half)[:, None]) & (high >= (centre - half)[:, None])
        near = (is_near[0] & is_near[1] & is_near[2]).nonzero()[0]
        return Legs(self.table.take(near, axis=1)) if len(near) else None

    def holes(self, chosen: Any, points: Floats) -> list[Hole]:
        radii, bars = self.table[6:, chosen].tolist()
        return [Hole(int(bar), 2 * radius, place) for bar, radius, place in zip(bars, radii, zip(*points.tolist()))]


class Hole(NamedTuple):
    bar: int
    diameter: float  # the bar's
    place: Point


def legs_of(lines: Sequence[tuple[int, float, Floats]]) -> Legs:
    """Of each bar's position, diameter and centreline."""
    if not lines:
        return Legs(np.zeros((8, 0)))
    bars, diameters, points = zip(*lines)
    starts, ends = np.concatenate([line[:-1] for line in points]), np.concatenate([line[1:] for line in points])
    owners = (np.array([diameters, bars]) * [[0.5], [1.0]]).repeat([len(line) - 1 for line in points], axis=1)
    return Legs(np.concatenate([starts.T, ends.T, owners]))


def with_ties(legs: Legs, layers: Iterable[Layer]) -> Legs:
    tables = [legs.table]
    for layer in layers:
        table = in_plan(layer.pattern).table.copy()
        table[2:6:3], table[7] = layer.z, np.array(layer.bars)[table[7].astype(int)]
        tables.append(table)
    return Legs(np.concatenate(tables, axis=1))


@reused
def in_plan(pattern: LayerPattern) -> Legs:
    """At no height, and with each tie's number for its bar."""
    return legs_of([(n, tie.diameter, tie.plan @ _LEVEL) for n, tie in enumerate(pattern.ties)])
