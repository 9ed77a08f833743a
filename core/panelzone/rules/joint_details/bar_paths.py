"""The paths of beam and column bars within a joint."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import BeamBar, BeamEnd, Joint, Point
from panelzone.model.parts.development import standard_tail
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
        return self.tail >= standard_tail(diameter, returns=self.returns) - 1


def main_bars(end: BeamEnd) -> list[BeamBar]:
    """Those that could be read, without the side bars."""
    middle, depth = (end.bottom + end.top) / 2, end.top - end.bottom
    bars = () if isinstance(end.bars, Unknown) else end.bars
    bars = tuple(bar for bar in bars if not bar.is_side)
    return [bar for bar in bars if bar.diameter >= SMALLEST_MAIN or abs(bar.z - middle) >= depth / 4]


def heading(direction: Direction, end: BeamEnd) -> Floats:
    """Along the beam, into the joint."""
    along, aside = -end.sense * math.cos(end.skew), -end.sense * math.sin(end.skew)
    return np.array([along, aside, 0.0] if direction == "x" else [aside, along, 0.0])


def path_of(joint: Joint, direction: Direction, end: BeamEnd, bar: BeamBar) -> Floats:
    """Its centreline. That of a straight bar in the slab over the joint is drawn from where it crosses the face."""
    points = paths_in(joint).get(bar.bar)
    if points is not None:
        return points
    inwards = heading(direction, end)
    return at_face(joint, direction, end, bar) + np.outer([-200.0, bar.reach / math.cos(end.skew)], inwards)


@reused
def paths_in(joint: Joint) -> dict[int, Floats]:
    return {position: points for position, _, points in reversed(joint.centrelines)}


def at_face(joint: Joint, direction: Direction, end: BeamEnd, bar: BeamBar) -> Floats:
    along = end.sense * joint.below.outer_section.extent(direction) / 2
    return np.array([along, bar.offset, bar.z] if direction == "x" else [bar.offset, along, bar.z])


@reused
def ending_of(points: Floats, entry: Floats, inwards: Floats) -> Ending:
    """Of the bar that comes in at `entry`."""
    path, (a, b, c), at = points.tolist(), inwards.tolist(), entry.tolist()
    legs = list(zip(path, path[1:]))
    lengths = [max(math.dist(start, end), 1e-9) for start, end in legs]
    cosines = [
        ((x1 - x0) * a + (y1 - y0) * b + (z1 - z0) * c) / length
        for ((x0, y0, z0), (x1, y1, z1)), length in zip(legs, lengths)
    ]
    following = [n for n, cosine in enumerate(cosines) if abs(cosine) >= _FOLLOWS]
    first = min(following or range(len(legs)), key=lambda n: _distance(at, *legs[n]))
    if cosines[first] < 0:
        points, lengths, first = points[::-1], lengths[::-1], len(lengths) - 1 - first
        cosines = [-cosine for cosine in reversed(cosines)]
    turn = next((n for n in range(first + 1, len(lengths)) if cosines[n] < 0.5), len(lengths))
    # The first facets of a bend still point nearly along the bar.
    radius = 0.25 * max(lengths[first:turn])
    last = max(n for n in range(first, turn) if n == first or cosines[n] >= _STRAIGHT or lengths[n] > radius)
    if turn == len(lengths):
        return Ending(points[-1], points[-1], 0.0, False)
    beyond = next((n for n in range(turn, len(lengths)) if lengths[n] >= _LONG_TAIL), len(lengths) - 1)
    return Ending(points[last + 1], points[beyond + 1], lengths[beyond], cosines[beyond] < -0.5)


def _distance(point: list[float], start: list[float], end: list[float]) -> float:
    along = sum([(p - s) * (e - s) for p, s, e in zip(point, start, end)]) / max(math.dist(start, end), 1e-9) ** 2
    share = min(max(along, 0.0), 1.0)
    return math.dist(point, [s + share * (e - s) for s, e in zip(start, end)])


def beam_runs(joint: Joint, direction: Direction, end: BeamEnd) -> list[Run]:
    n, half = axis(direction), joint.below.outer_section.extent(direction) / 2
    bars = {bar.bar: bar for bar in main_bars(end)}.values()
    paths = ((bar, path_of(joint, direction, end, bar)) for bar in bars)
    inwards = heading(direction, end).tolist()
    return [run for bar, path in paths for run in _runs(bar.bar, bar.diameter, path.tolist(), inwards, n, -half, half)]


@reused
def column_runs(joint: Joint) -> list[Run]:
    """Of the upright bars that come from the column below or above, and are no beam's."""
    width, depth = joint.below.outer_section.size
    of_beams = {bar.bar for _, end in joint.ends if not isinstance(end.bars, Unknown) for bar in end.bars}
    paths = [(bar, diameter, points.tolist()) for bar, diameter, points in joint.centrelines if bar not in of_beams]
    return [
        run
        for bar, diameter, path in paths
        if [z for _, _, z in path if z < -100 or z > joint.depth + 100]
        for run in _runs(bar, diameter, path, (0.0, 0.0, 1.0), 2, -1.0, joint.depth + 300)
        if abs(run.start[0]) < width / 2 and abs(run.start[1]) < depth / 2
    ]


def no_column_bars() -> CannotCheck:
    return CannotCheck(
        text("None of the column's bars is modelled through the joint."), text("Model the main bars through the joint.")
    )


def _runs(
    bar: int, diameter: float, path: list[list[float]], along: Sequence[float], n: int, low: float, high: float
) -> Iterator[Run]:
    a, b, c = along
    for start, end in zip(path, path[1:]):
        if (start[n] <= low and end[n] <= low) or (start[n] >= high and end[n] >= high):
            continue
        (x0, y0, z0), run = start, end[n] - start[n]
        x, y, z = end[0] - x0, end[1] - y0, end[2] - z0
        if abs(x * a + y * b + z * c) >= max(_FOLLOWS * math.hypot(x, y, z), 1.0) and abs(run) > 1e-6:
            near, far = (low, high) if run > 0 else (high, low)
            i, j = max((near - start[n]) / run, 0.0), min((far - start[n]) / run, 1.0)
            if (j - i) * abs(run) > 1:
                yield Run(bar, diameter, (x0 + i * x, y0 + i * y, z0 + i * z), (x0 + j * x, y0 + j * y, z0 + j * z))
