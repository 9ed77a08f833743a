"""What a bar's centreline is, seen along a member: runs that follow the member, a flat tie, or a spiral."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from panelzone.geometry.boxes import bounds_of
from panelzone.geometry.meshes import Floats

_ALONG = math.cos(math.radians(30))
_ACROSS = math.sin(math.radians(25))
_SQUARE = 0.05  # a hoop that climbs to pass its own end slopes less than this
_STEEPEST = math.tan(math.radians(40))  # steeper bars are diagonals, as round an opening
_SHORTEST_RUN = 150.0
_BENT_UP_STEP = 200.0  # a bar that steps further is bent up through its beam
_Box = tuple[float, float, float, float, float, float]


@dataclass(frozen=True, eq=False)
class Run:
    """A stretch of bar that follows the member. A U-shaped bar has two."""

    points: list[list[float]]  # from the bottom up
    hooked: tuple[bool, bool]  # the bar bends away at the bottom, at the top


@dataclass(frozen=True, eq=False)
class BarShape:
    """A centreline in a member's axes, from its first point."""

    points: Floats
    box: _Box
    runs: tuple[Run, ...] = ()
    height: float | None = None  # of a flat bar
    turns: tuple[float, ...] = ()  # of a spiral: the height of each turn
    spare_turns: float = 0.0  # of a spiral: the flat turns at whichever end has fewer
    plan: Floats | None = None  # of a flat bar, or of one turn of a spiral
    slope: tuple[float, float] = (0.0, 0.0)  # of a flat bar's plane, along x and y


def bar_shape(centreline: Floats, diameter: float) -> BarShape:
    steps = centreline[1:] - centreline[:-1]
    lengths = np.sqrt((steps * steps).sum(axis=1))
    points = centreline
    if (lengths < 1e-3).any():
        kept = lengths >= 1e-3
        points, steps, lengths = centreline[np.concatenate([[True], kept])], steps[kept], lengths[kept]
    (x0, y0, z0), (x1, y1, z1) = bounds_of(points).tolist()
    box = (x0, y0, z0, x1, y1, z1)
    if not len(lengths):
        return BarShape(points, box)
    rises, length = abs(steps[:, 2]), float(lengths.sum())
    along = rises >= _ALONG * lengths
    if lengths @ along > 0.2 * length:
        return BarShape(points, box, runs=_runs(points, steps, lengths, along))
    if z1 - z0 > 2 * diameter:
        wound = _winding(points)
        if wound[-1] >= 1.9 and z1 - z0 > 4 * diameter:
            return _spiral(points, box, wound, diameter)
        if tilted := _tilted(points, box, lengths, steps, diameter):
            return tilted
    if lengths @ (rises > _ACROSS * lengths) > 0.5 * length:
        return BarShape(points, box)  # a diagonal bar
    heights = points[:-1, 2] + steps[:, 2] / 2
    height = float(heights @ lengths) / length
    # Hooks may dip out of the plane; the body of a tie climbs a diameter or two at most.
    if abs(heights - height) @ lengths > max(2 * diameter, 0.04 * max(x1 - x0, y1 - y0)) * length:
        return BarShape(points, box)
    return BarShape(points, box, height=height, plan=points[:, :2])


def _tilted(points: Floats, box: _Box, lengths: Floats, steps: Floats, diameter: float) -> BarShape | None:
    """A tie that is flat, but not square to the member. Its height is that of its middle."""
    if _bending(steps / lengths[:, None]) < math.radians(175):
        return None
    across = np.column_stack([points[:, :2] - np.add(box[:2], box[3:5]) / 2, np.ones(len(points))])
    plane = np.linalg.lstsq(across, points[:, 2], rcond=None)[0]
    along_x, along_y, height = plane.round(3).tolist()
    if abs(across @ plane - points[:, 2]).max() > diameter or not _SQUARE < math.hypot(along_x, along_y) <= _STEEPEST:
        return None
    return BarShape(points, box, height=height, plan=points[:, :2], slope=(along_x, along_y))


def _runs(points: Floats, steps: Floats, lengths: Floats, along: NDArray[np.bool_]) -> tuple[Run, ...]:
    senses = (along * np.sign(steps[:, 2])).tolist()
    stretches, start = [], 0
    for end in range(1, len(senses) + 1):
        if end == len(senses) or senses[end] != senses[start]:
            if senses[start]:
                stretches.append((start, end, float(lengths[start:end].sum())))
            start = end
    stretches = _through_cranks(stretches, senses, points)
    longest = max(length for _, _, length in stretches)
    if longest < min(0.4 * lengths.sum(), 1500) and _bending(steps / lengths[:, None]) > math.radians(400):
        return ()  # the stirrup of a member that crosses this one
    runs = []
    for start, end, length in stretches:
        # What is much shorter than the bar's longest run is a hook's tail.
        if length >= max(_SHORTEST_RUN, min(0.4 * longest, 700.0)):
            order = 1 if senses[start] > 0 else -1
            first, last = (start > 0, end < len(senses))[::order]
            runs.append(Run(points[start : end + 1][::order].tolist(), (first, last)))
    return tuple(runs)


def _through_cranks(
    stretches: list[tuple[int, int, float]], senses: list[float], points: Floats
) -> list[tuple[int, int, float]]:
    """A bar that steps aside and goes on is one run, however steep the step."""
    joined = stretches[:1]
    for start, end, length in stretches[1:]:
        first, last, before = joined[-1]
        rises = np.diff(points[last : start + 1, 2]) * senses[start]
        is_step = math.dist(points[last, :2], points[start, :2]) <= _BENT_UP_STEP and (rises >= 0).all()
        if senses[first] == senses[start] and min(before, length) >= _SHORTEST_RUN and is_step:
            joined[-1] = first, end, before + length
        else:
            joined.append((start, end, length))
    return joined


def _bending(directions: Floats) -> float:
    return float(np.arccos((directions[:-1] * directions[1:]).sum(axis=1).clip(-1, 1)).sum())


def _winding(points: Floats) -> Floats:
    """How many turns about the middle of its plan the bar has made at each point."""
    plan = points[:, :2] - (points[:, :2].min(axis=0) + points[:, :2].max(axis=0)) / 2
    angles = np.unwrap(np.arctan2(plan[:, 1], plan[:, 0]))
    return np.maximum.accumulate((angles - angles[0]) * np.sign(angles[-1] - angles[0])) / (2 * math.pi)


def _spiral(points: Floats, box: _Box, wound: Floats, diameter: float) -> BarShape:
    heights = points[:, 2]
    # Closing turns lie against each other; the spiral proper runs between them.
    pitched = np.flatnonzero(abs(np.diff(heights)) > 1.5 * diameter * np.maximum(np.diff(wound), 1e-6))
    first, last = (wound[pitched[0]], wound[pitched[-1] + 1]) if len(pitched) else (0.0, wound[-1])
    turns = np.interp(np.arange(first, last + 0.01), wound, heights).tolist()
    final = float(np.interp(last, wound, heights))
    turns += [final] if abs(final - turns[-1]) > 2 * diameter else []
    start = int(np.searchsorted(wound, wound[-1] / 2 - 0.5))
    end = int(np.searchsorted(wound, wound[start] + 1 - 1e-6))
    spare = float(min(first, wound[-1] - last))
    return BarShape(points, box, turns=tuple(sorted(turns)), spare_turns=spare, plan=points[start : end + 1, :2])
