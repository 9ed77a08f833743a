"""The paths of beam and column bars within a joint."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import BeamBar, BeamEnd, Joint, Point
from panelzone.model.parts.materials import SMALLEST_MAIN
from panelzone.model.parts.sections import Direction, axis
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.reuse import reused

_FOLLOWS = 0.9  # the cosine within which a leg still runs along its member
_STRAIGHT = 0.995
_LONG_TAIL = 300.0  # a leg this long is the tail, though the bar carries on, as a U does


class Run(NamedTuple):
    """A leg of a bar that runs along its own member, cut to the column's faces."""

    bar: int
    diameter: float
    start: Point
    end: Point


class Ending(NamedTuple):
    """How a bar ends, beyond its last leg along its member."""

    bend: Floats  # where that leg ends
    tip: Floats
    tail: float  # the straight length after the bend
    returns: bool  # the tail runs back, as after a 180° bend

    def is_standard(self, diameter: float) -> bool:
        """RC table 25.3.1."""
        return self.tail >= (max(4 * diameter, 65.0) if self.returns else 12 * diameter) - 1


def main_bars(end: BeamEnd) -> list[BeamBar]:
    """Those that could be read, without the side bars."""
    middle, depth = (end.bottom + end.top) / 2, end.top - end.bottom
    bars = () if isinstance(end.bars, Unknown) else end.bars
    return [bar for bar in bars if bar.diameter >= SMALLEST_MAIN or abs(bar.z - middle) >= depth / 4]


def heading(direction: Direction, end: BeamEnd) -> Floats:
    """Along the beam, into the joint."""
    return (
        -end.sense * np.array([math.cos(end.skew), math.sin(end.skew), 0.0])[[axis(direction), 1 - axis(direction), 2]]
    )


def path_of(joint: Joint, direction: Direction, end: BeamEnd, bar: BeamBar) -> Floats:
    """Its centreline. That of a straight bar in the slab over the joint is drawn from where it crosses the face."""
    points = next((points for position, _, points in joint.centrelines if position == bar.bar), None)
    if points is not None:
        return points
    inwards = heading(direction, end)
    return at_face(joint, direction, end, bar) + np.outer([-200.0, bar.reach / math.cos(end.skew)], inwards)


def at_face(joint: Joint, direction: Direction, end: BeamEnd, bar: BeamBar) -> Floats:
    along = end.sense * joint.below.outer_section.extent(direction) / 2
    return np.array([along, bar.offset, bar.z] if direction == "x" else [bar.offset, along, bar.z])


def ending_of(points: Floats, entry: Floats, inwards: Floats) -> Ending:
    """Of the bar that comes in at `entry`."""
    steps = np.diff(points, axis=0)
    lengths = np.maximum(np.linalg.norm(steps, axis=1), 1e-9)
    shares = (((entry - points[:-1]) * steps).sum(axis=1) / lengths**2).clip(0, 1)
    apart = np.linalg.norm(points[:-1] + shares[:, None] * steps - entry, axis=1)
    cosines = steps @ inwards / lengths
    first = int((apart + 1e4 * (abs(cosines) < _FOLLOWS)).argmin())
    if cosines[first] < 0:
        points, lengths, cosines, first = points[::-1], lengths[::-1], -cosines[::-1], len(lengths) - 1 - first
    turn = next((n for n in range(first + 1, len(lengths)) if cosines[n] < 0.5), len(lengths))
    # The first facets of a bend still point nearly along the bar.
    radius = 0.25 * lengths[first:turn].max()
    last = max(n for n in range(first, turn) if n == first or cosines[n] >= _STRAIGHT or lengths[n] > radius)
    if turn == len(lengths):
        return Ending(points[-1], points[-1], 0.0, False)
    beyond = next((n for n in range(turn, len(lengths)) if lengths[n] >= _LONG_TAIL), len(lengths) - 1)
    return Ending(points[last + 1], points[beyond + 1], float(lengths[beyond]), bool(cosines[beyond] < -0.5))


def beam_runs(joint: Joint, direction: Direction, end: BeamEnd) -> list[Run]:
    n, half = axis(direction), joint.below.outer_section.extent(direction) / 2
    bars = {bar.bar: bar for bar in main_bars(end)}.values()
    paths = ((bar, path_of(joint, direction, end, bar)) for bar in bars)
    inwards = heading(direction, end)
    return [run for bar, path in paths for run in _runs(bar.bar, bar.diameter, path, inwards, n, -half, half)]


@reused
def column_runs(joint: Joint) -> list[Run]:
    """Of the upright bars that come from the column below or above, and are no beam's."""
    width, depth = joint.below.outer_section.size
    of_beams = {bar.bar for _, end in joint.ends if not isinstance(end.bars, Unknown) for bar in end.bars}
    return [
        run
        for position, diameter, points in joint.centrelines
        if position not in of_beams and any(z < -100 or z > joint.depth + 100 for z in points[:, 2].tolist())
        for run in _runs(position, diameter, points, np.array([0.0, 0.0, 1.0]), 2, -1.0, joint.depth + 300)
        if abs(run.start[0]) < width / 2 and abs(run.start[1]) < depth / 2
    ]


def no_column_bars() -> CannotCheck:
    return CannotCheck(
        text("None of the column's bars is modelled through the joint."), text("Model the main bars through the joint.")
    )


def _runs(bar: int, diameter: float, points: Floats, along: Floats, n: int, low: float, high: float) -> Iterator[Run]:
    path, (a, b, c) = points.tolist(), along.tolist()
    for start, end in zip(path, path[1:]):
        if (start[n] <= low and end[n] <= low) or (start[n] >= high and end[n] >= high):
            continue
        x, y, z = step = end[0] - start[0], end[1] - start[1], end[2] - start[2]
        if abs(x * a + y * b + z * c) >= max(_FOLLOWS * math.hypot(x, y, z), 1.0) and abs(step[n]) > 1e-6:
            first, last = sorted([min(max((face - start[n]) / step[n], 0.0), 1.0) for face in (low, high)])
            if (last - first) * abs(step[n]) > 1:
                ends = [(start[0] + share * x, start[1] + share * y, start[2] + share * z) for share in (first, last)]
                yield Run(bar, diameter, *ends)
