"""Fitting bars and hoops between the things that are in their way."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from panelzone.detailing.spacing import LEAST_PITCH
from panelzone.reuse import reused

Stretch = tuple[float, float]
_STEP = 5.0


def is_blocked(place: float, blocked: Sequence[Stretch]) -> bool:
    return any(low + 1e-6 < place < high - 1e-6 for low, high in blocked)


def merged(stretches: Iterable[Stretch]) -> tuple[Stretch, ...]:
    """In order, to 0.1 mm, with those that overlap made one."""
    found: list[Stretch] = []
    for low, high in sorted((round(low, 1), round(high, 1)) for low, high in stretches):
        if found and low < found[-1][1]:
            found[-1] = found[-1][0], max(high, found[-1][1])
        else:
            found.append((low, high))
    return tuple(found)


def nudged(
    row: Sequence[float], ranges: Sequence[Stretch], blocked: Sequence[Stretch], spacing: float
) -> list[float] | None:
    """A row of bars with each moved as little as it must, and within its range. Quicker and rougher than `fit_row`."""
    blocked = merged((low - 1, high + 1) for low, high in blocked)
    edges, reach = [edge for stretch in blocked for edge in stretch], 2 * spacing
    rows: list[tuple[float, list[float]]] = [(0.0, [])]
    for wanted, after, (low, high) in zip(row, [*row[1:], np.inf], ranges):
        near = edges[bisect_left(edges, wanted - reach) : bisect_left(edges, wanted + reach + spacing)]
        options = {wanted, after - spacing, *near, *(edge - spacing for edge in near)}
        options.update(places[-1] + spacing for _, places in rows if places)
        low, high = max(low, wanted - reach), min(high, wanted + reach)
        free = [x for x in options if low <= x <= high and (not bisect_left(edges, x) % 2 or x in near)]
        found = []
        for x in sorted(free):
            if before := [one for one in rows if not one[1] or x - one[1][-1] >= spacing - 1e-9]:
                cost, places = min(before)
                found.append((cost + (x - wanted) ** 2, [*places, x]))
        if not (rows := found):
            return None
    return min(rows)[1]


@reused
def fit_row(
    wanted: Sequence[float], pinned: Sequence[bool], blocked: Sequence[Stretch], spacing: float
) -> list[float] | None:
    """Move a row of bars out of the blocked stretches, or None if they do not fit. The two at its ends stay.

    A pinned bar goes as near as it can to its wanted place, and the rest are as evenly spaced as they can be.
    """
    if not any(is_blocked(place, blocked) for place in wanted[1:-1]):
        return list(wanted)
    start, end = wanted[0], wanted[-1]
    spacing = min(spacing, float(np.diff(wanted).min()))
    anchors = np.array([*wanted, *(edge for stretch in blocked for edge in stretch)])
    packed = anchors[:, None] + spacing * np.arange(-3, 4)
    places = np.unique(np.concatenate([packed.ravel(), np.arange(start, end, max(_STEP, (end - start) / 200))]))
    free = [place for place in places[(places > start) & (places < end)].tolist() if not is_blocked(place, blocked)]
    places = np.array([start, *free, end])
    gaps = places - places[:, None]
    costs = np.where(gaps >= spacing - 1e-6, gaps**2, np.inf)
    best, previous = np.where(places == start, 0.0, np.inf), []
    for place, is_pinned in zip(wanted[1:], pinned[1:]):
        totals = best[:, None] + costs
        previous.append(totals.argmin(axis=0))
        best = totals.min(axis=0) + is_pinned * 1e5 * abs(places - place)
    if not np.isfinite(best[-1]):
        return None
    chosen = [len(places) - 1]
    for step in reversed(previous):
        chosen.append(int(step[chosen[-1]]))
    return places[chosen[::-1]].tolist()


def shadows(shape: Any, axis: int, band: Stretch, margin: float) -> list[Stretch]:
    """The stretches along `axis` that a shape takes up within a band of the other axis, widened by the margin."""
    box = (-1e5, band[0], 1e5, band[1]) if axis == 0 else (band[0], -1e5, band[1], 1e5)
    parts = shapely.get_parts(shapely.intersection(shape, shapely.box(*box)))
    return [(part.bounds[axis] - margin, part.bounds[axis + 2] + margin) for part in parts if part.area > 0]


@reused
def stepped_layers(ends: Stretch, joint: Stretch, pitch: float, flanges: Sequence[Stretch], size: float) -> list[float]:
    """Layers within `joint`, between those at `ends`: a whole pitch apart where they can be, and clear of flanges."""
    start, end = ends
    outside = [(start - 1e4, joint[0]), (joint[1], end + 1e4)]
    for margin in (25.0 + size, 2 * size + 1, size + 1):
        blocked = [*outside, *((low - margin, high + margin) for low, high in flanges)]
        layers = _stepped(start, end, pitch, blocked, size)
        if np.diff([start, *layers, end]).max() <= pitch + 1e-6:
            break
    return layers


def _stepped(start: float, end: float, pitch: float, blocked: Sequence[Stretch], size: float) -> list[float]:
    # Closer than 4.5 diameters, the crossties of two layers mingle.
    layers, least, closest = [start], min(max(LEAST_PITCH, 4.6 * size), pitch), min(3.2 * size, pitch)
    edges = sorted(edge for stretch in blocked for edge in stretch)
    while end - layers[-1] > pitch + 1e-6:
        last = layers[-1]
        options = [min(last + pitch, max(end - least, (last + end) / 2)), *edges]
        options = [z for z in options if last + closest - 1e-6 <= z <= end - closest and not is_blocked(z, blocked)]
        if not options:
            # No layer fits before the end, so the last one moves up, and another goes in behind it.
            later = [z for z in (end - least, *edges) if last < z <= end - closest and not is_blocked(z, blocked)]
            if later and len(layers) > 1 and not is_blocked(behind := (layers[-2] + max(later)) / 2, blocked):
                layers[-1:] = [behind, max(later)]
            break
        layers.append(max((z for z in options if z <= last + pitch + 1e-6), default=min(options)))
    layers.append(end)
    return _eased(_eased(layers, pitch, least, blocked), pitch, min(4.6 * size, pitch), blocked)[1:-1]


def _eased(layers: Sequence[float], pitch: float, least: float, blocked: Sequence[Stretch]) -> list[float]:
    """Each gap that is too short takes what it lacks from those before it, or else from those after it."""
    eased = list(layers)
    for short in range(1, len(eased)):
        for first, step in ((short - 1, -1), (short, 1)):
            trial, number = list(eased), first
            while 0 < number < len(trial) - 1 and step * (trial[number] - trial[number - step]) < least - 1e-6:
                trial[number] = trial[number - step] + step * least
                number += step
            gaps, before = np.diff(trial), np.diff(eased)
            is_better = (gaps >= np.minimum(before, least) - 1e-6).all() and gaps.max() <= max(pitch, *before) + 1e-6
            if is_better and not any(is_blocked(z, blocked) for z in trial[1:-1]):
                eased = trial
    return eased
