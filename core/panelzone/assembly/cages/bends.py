"""The straight legs, bends and hooks of a transverse bar, from its faceted plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.parts.cage import Hook

_Point = tuple[float, float]
_LEAST_BEND = 32.0  # degrees; gentler kinks are the facets of a round hoop
_OUT_OF_ROUND = 0.05  # of the radius: enough for a ring of twelve facets, and not for an octagon
_LONGEST_FACET = 2.2  # bar diameters


@dataclass(frozen=True, eq=False)
class Bent:
    legs: tuple[tuple[float, float, float, float], ...]
    bends: tuple[Hook, ...]
    hooks: tuple[Hook | None, Hook | None]
    turns: float


@dataclass
class _Bend:
    first: int  # vertex numbers
    last: int
    angle: float  # signed degrees


def bent_form(plan: Floats, diameter: float) -> Bent:
    points, lengths, turns = _corners(plan)
    facet = _LONGEST_FACET * diameter
    is_round = abs(sum(turns)) >= 300 and _on_circle(points, lengths) > 0.6 * sum(lengths)
    if is_round:
        # The ring's own facets may be as short as a hook's.
        facet = min(facet, 0.7 * sorted(lengths)[len(lengths) // 2 if len(lengths) > 60 else -3])

    bends: list[_Bend] = []
    for i in range(1, len(points) - 1):
        if bends and lengths[i - 1] < facet and bends[-1].angle * turns[i] > 0:
            bends[-1].last, bends[-1].angle = i, bends[-1].angle + turns[i]
        else:
            bends.append(_Bend(i, i, turns[i]))
    bends = _with_square_returns([bend for bend in bends if abs(bend.angle) >= _LEAST_BEND], lengths, diameter)

    def hook(bend: _Bend, tail: float) -> Hook | None:
        return _hook(points, bend, tail) if tail <= max(14 * diameter, 160.0) else None

    first = last = None
    if bends:
        head, foot = sum(lengths[: bends[0].first]), sum(lengths[bends[-1].last :])
        first = hook(bends[0], head) if len(bends) > 1 or head <= foot else None
        last = hook(bends[-1], foot) if len(bends) > 1 or foot < head else None
    start, end = bends[0].last if first else 0, bends[-1].first if last else len(points) - 1
    in_bend = {i for bend in bends for i in range(bend.first, bend.last)}
    return Bent(
        legs=() if is_round else tuple((*points[i], *points[i + 1]) for i in range(start, end) if i not in in_bend),
        bends=tuple(_hook(points, bend, 0.0) for bend in bends),
        hooks=(first, last),
        turns=abs(sum(turns)) / 360,
    )


def sloping_form(plan: Floats, diameter: float, slope: _Point) -> Bent:
    """Angles and tails are measured in the tie's own plane, since its plan foreshortens them."""
    way = np.array(_direction((0.0, 0.0), slope))
    stretch = np.eye(2) + (math.hypot(1.0, *slope) - 1) * np.outer(way, way)
    bent, back = bent_form(plan @ stretch, diameter), np.linalg.inv(stretch)

    def seen(point: Sequence[float]) -> _Point:
        x, y = (point @ back).tolist()
        return x, y

    first, last = (hook and replace(hook, seat=seen(hook.seat)) for hook in bent.hooks)
    bends = tuple(replace(bend, seat=seen(bend.seat)) for bend in bent.bends)
    return Bent(tuple((*seen(leg[:2]), *seen(leg[2:])) for leg in bent.legs), bends, (first, last), bent.turns)


def _on_circle(points: list[_Point], lengths: list[float]) -> float:
    """The length of the facets that follow the circle round its middle, at their ends and between them."""
    xs, ys = zip(*points)
    centre = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    radius = (max(xs) - min(xs) + max(ys) - min(ys)) / 4
    return sum(
        length
        for a, b, length in zip(points, points[1:], lengths)
        if all(
            abs(math.dist(point, centre) - radius) <= _OUT_OF_ROUND * radius
            for point in (a, b, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2))
        )
    )


def _corners(plan: Floats) -> tuple[list[_Point], list[float], list[float]]:
    """The points where it turns, the lengths between them, and the signed turn in degrees at each."""
    points: list[_Point] = []
    headings: list[float] = []
    for x, y in plan.tolist():
        if points:
            dx, dy = x - points[-1][0], y - points[-1][1]
            if abs(dx) + abs(dy) < LENGTH_TOLERANCE:
                continue
            heading = math.degrees(math.atan2(dy, dx))
            if headings and abs(_turn(headings[-1], heading)) < 0.5:
                points.pop()
                headings.pop()
                heading = math.degrees(math.atan2(y - points[-1][1], x - points[-1][0]))
            headings.append(heading)
        points.append((x, y))
    return points, list(map(math.dist, points, points[1:])), [0.0, *map(_turn, headings, headings[1:]), 0.0]


def _turn(before: float, after: float) -> float:
    return (after - before + 180) % 360 - 180


def _with_square_returns(bends: list[_Bend], lengths: list[float], diameter: float) -> list[_Bend]:
    """A 180° hook drawn with two sharp corners is one bend."""
    for at in (0, -2):
        if len(bends) > 2:
            a, b = bends[at], bends[at + 1]
            sharp = a.first == a.last and b.first == b.last == a.last + 1
            if sharp and lengths[a.last] <= 6 * diameter and a.angle * b.angle > 0 and abs(a.angle + b.angle) < 190:
                bends[at] = _Bend(a.first, b.last, a.angle + b.angle)
                del bends[at + 1]
    return bends


def _hook(points: list[_Point], bend: _Bend, tail: float) -> Hook:
    arc = points[bend.first : bend.last + 1]
    before, after = _direction(arc[0], points[bend.first - 1]), _direction(arc[-1], points[bend.last + 1])
    inward = _direction((0.0, 0.0), (before[0] + after[0], before[1] + after[1]))
    (ax, ay), (bx, by) = arc[(len(arc) - 1) // 2], arc[len(arc) // 2]
    angle = abs(bend.angle)
    return Hook(
        angle=round(angle, 1),
        tail=round(tail, 2),
        seat=((ax + bx) / 2, (ay + by) / 2),
        inward=inward,
        radius=math.dist(arc[0], arc[-1]) / (2 * math.sin(math.radians(min(angle, 300.0) / 2))),
    )


def _direction(start: _Point, end: _Point) -> _Point:
    length = math.dist(start, end) or 1.0
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length
