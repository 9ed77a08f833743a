"""The heights of hoop layers, and the places of a row of bars."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

LEAST_PITCH = 75.0  # SRC 4.3.5


class EndZone(NamedTuple):
    """The close hoops at one end of a clear length."""

    length: float
    pitch: float
    first: float  # from the face to the first layer
    closer: tuple[int, float] = (0, 0.0)  # how many layers next to the face have a pitch of their own, and that pitch


def confined_length(size: tuple[float, float], clear: float) -> float:
    """lo (SRC 9.6.3(3), RC 18.4.5.1)."""
    return max(*size, clear / 6, 450.0)


def between(start: float, end: float, pitch: float, exact: bool = False) -> list[float]:
    """Places strictly between two layers. Gaps equal the pitch, but for the last few, which share the odd length.

    With `exact` the first gap stays whole if the rest have room, so the layers are no better than their pitch.
    """
    gaps = math.ceil((end - start) / pitch - 1e-9)
    if gaps < 2:
        return []
    excess = gaps * pitch - (end - start)
    give = max(pitch - max(LEAST_PITCH, 0.7 * pitch), 0.01)
    shortened = min(gaps - exact, max(1, math.ceil(excess / give)))
    if exact and pitch - excess / shortened < LEAST_PITCH <= pitch - excess / gaps:
        shortened = gaps
    return [start + i * pitch - max(0, i - gaps + shortened) * excess / shortened for i in range(1, gaps)]


def zoned_layers(
    clear: float, foot: EndZone, middle: float, head: EndZone, exact: bool = False
) -> tuple[list[float], list[float], list[float]]:
    """Those of each end zone and those between, at the pitch `middle`, from the start of the clear length."""
    if clear <= foot.first + head.first:
        return [clear / 2], [], []
    if exact and foot.pitch == middle == head.pitch and LEAST_PITCH <= middle < 1.2 * LEAST_PITCH:
        return _unshortened(clear, foot, head), [], []
    lower, upper = _end_zone(foot, clear / 2), _end_zone(head, clear / 2)
    meet = lower[-1] < foot.length or upper[-1] < head.length
    if meet:
        middle = max(foot.pitch, head.pitch)
        lower, upper = (layers[: max(1, len(layers) - 3)] for layers in (lower, upper))
    rest, upper = between(lower[-1], clear - upper[-1], middle, exact), [clear - z for z in reversed(upper)]
    run = [lower[-1], *rest, upper[0]]
    if meet and foot.pitch == head.pitch >= LEAST_PITCH > min(b - a for a, b in zip(run, run[1:])) + 1e-6 and rest:
        return _unshortened(clear, foot, head), [], []
    return (lower + rest, [], upper) if meet else (lower, rest, upper)


def _unshortened(clear: float, foot: EndZone, head: EndZone) -> list[float]:
    """At a pitch that is too close to be shortened, the odd length goes to the ends."""
    pitch = foot.pitch
    gaps = min(math.ceil((clear - foot.first - head.first) / pitch - 1e-9), math.floor((clear - 2) / pitch))
    return [(clear - gaps * pitch) / 2 + i * pitch for i in range(gaps + 1)]


def _end_zone(zone: EndZone, middle: float) -> list[float]:
    layers = [zone.first]
    while True:
        close = len(layers) < zone.closer[0]
        following = layers[-1] + (zone.closer[1] if close else zone.pitch)
        if (layers[-1] >= zone.length and not close) or following > middle - LEAST_PITCH:
            return layers
        layers.append(following)


def row_places(count: int, edge: float, spacing: float | None) -> list[float]:
    """Distances from the middle: from both corners inwards, with an odd bar in the middle."""
    even = 2 * edge / max(count - 1, 1)
    half = [edge - i * min(spacing or even, even) for i in range(count // 2)]
    return sorted([*half, *(-place for place in half), *[0.0] * (count % 2)])


def joint_layers(start: float, end: float, pitch: float, blocked: Iterable[tuple[float, float]]) -> list[float]:
    """Between the layers at `start` and `end`, with one each side of every blocked stretch where there is room."""
    stretches: list[list[float]] = []
    for low, high in sorted(blocked):
        if stretches and low < stretches[-1][1]:
            stretches[-1][1] = max(high, stretches[-1][1])
        else:
            stretches.append([low, high])
    edges = [start, *(edge for stretch in stretches for edge in stretch), end]
    layers = []
    for low, high in zip(edges[::2], edges[1::2]):
        if high - low >= LEAST_PITCH / 2:
            layers += [low, *between(low, high, pitch), high]
        elif low != start and high != end:
            layers.append((low + high) / 2)
    return [z for z in layers if start < z < end]
