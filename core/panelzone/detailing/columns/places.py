"""Where a column's bars stand, in plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from panelzone.codes.rc_2023.detailing import clear_spacing
from panelzone.detailing.columns.ties import Core
from panelzone.detailing.designs import Grouping, PlanBar
from panelzone.detailing.fitting import Stretch, fit_row, is_blocked, shadows
from panelzone.model.given.schedule import BarGroup
from panelzone.reuse import reused


def face_counts(total: int, faces: tuple[int, int] | None, size: tuple[float, float]) -> tuple[int, int] | None:
    """Those that are given, or else those that space the total most evenly. None if it is too few for them."""
    if faces:
        return faces if min(faces) >= 2 and total >= 2 * sum(faces) - 4 else None
    gaps = total // 2
    if gaps < 2:
        return None
    along_x = min(range(1, gaps), key=lambda n: max(size[0] / n, size[1] / (gaps - n)))
    return along_x + 1, gaps - along_x + 1


@reused
def place_bars(
    core: Core,
    groups: Sequence[BarGroup],
    faces: tuple[int, int] | None,
    grouping: Grouping,
    flanges: Any,
    aggregate: float,
) -> tuple[PlanBar, ...]:
    """`flanges` is the beams' in plan, or None."""
    sizes = [group.diameter for group in groups for _ in range(group.count)]
    largest, total = max(sizes), len(sizes)
    least_gap = clear_spacing(d_b=largest, aggregate=aggregate)
    if core.is_round:
        bars = list(_ring(core, total, largest, grouping, flanges, largest + least_gap))
    else:
        counts = face_counts(total, faces, core.size)
        assert counts
        bars = list(_rectangle(core, counts, largest, grouping, flanges, largest + least_gap))
        bars.sort(key=lambda bar: (not bar.main, _from_corner(core, bar), round(abs(bar.x)), bar.x * bar.y > 0))
        bars += _extra_bars(core, bars, total - sum(bar.main for bar in bars), grouping, flanges, least_gap)
    # The largest go nearest to the corners, or at equal steps round a ring.
    main = [bar for bar in bars if bar.main]
    if core.is_round:
        count = sizes.count(largest)
        main = [bar for _, bar in sorted(enumerate(main), key=lambda pair: pair[0] * count % len(main) >= count)]
    sized = (bar._replace(diameter=size) for bar, size in zip(main, sorted(sizes, reverse=True)))
    return (*sized, *(bar for bar in bars if not bar.main))


def rectangle_bars(
    core: Core, corner: float, faces: Sequence[Sequence[tuple[float, float, bool]]]
) -> tuple[PlanBar, ...]:
    """A bar of this diameter in each corner, and between them the bars of the faces that look along x and along y.

    Each of those is its distance from the middle of the face, its diameter, and whether it is a main bar.
    """
    x, y = core.corner(corner)
    bars = [PlanBar(i * x, j * y, corner) for i, j in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    for normal, face in enumerate(faces):
        for along, diameter, main in face:
            for out in (core.reach(normal, diameter), -core.reach(normal, diameter)):
                bars.append(PlanBar(along, out, diameter, main) if normal else PlanBar(out, along, diameter, main))
    return tuple(bars)


def ring_bars(core: Core, places: Sequence[tuple[float, float, bool]]) -> tuple[PlanBar, ...]:
    """The same for a round column, by bearings in degrees."""
    polar = ((core.reach(0, size), math.radians(bearing), size, main) for bearing, size, main in places)
    return tuple(PlanBar(r * math.cos(angle), r * math.sin(angle), size, main) for r, angle, size, main in polar)


def _from_corner(core: Core, bar: PlanBar) -> int:
    x, y = core.corner(bar.diameter)
    return round(math.hypot(x - abs(bar.x), y - abs(bar.y)))


def _rectangle(
    core: Core, counts: tuple[int, int], diameter: float, grouping: Grouping, flanges: Any, spacing: float
) -> tuple[PlanBar, ...]:
    faces = []
    for normal in (0, 1):
        along, out = 1 - normal, core.reach(normal, diameter)
        wanted, pinned = _wanted(counts[along], core.corner(diameter)[along], grouping)
        places = wanted
        for clearance in _clearances(grouping, flanges):
            # Opposite faces are alike, so that crossties can join them.
            bands = [(side * out - diameter / 2, side * out + diameter / 2) for side in (1, -1)]
            blocked = [one for band in bands for one in shadows(flanges, along, band, clearance + diameter / 2)]
            if fitted := fit_row(wanted, pinned, blocked, spacing):
                places = fitted
                break
        faces.append([*((place, diameter, True) for place in places[1:-1]), *_auxiliary(places, grouping)])
    return rectangle_bars(core, diameter, faces)


def _clearances(grouping: Grouping, flanges: Any) -> list[float]:
    """To try in turn: bars that have no room come nearer to the flanges, a little at a time."""
    return [] if flanges is None else [*np.arange(grouping.clearance, 1.0, -4.0).tolist(), 1.0]


def _wanted(count: int, corner: float, grouping: Grouping) -> tuple[list[float], list[bool]]:
    """A face's bars from corner to corner, and which of them belong to a corner's group."""
    step = min(grouping.spacing, 2 * corner / (count - 1))
    each = count // 2 if grouping.grouped else min((grouping.corner_bars + 1) // 2, count // 2)
    group = [corner - i * step for i in range(each)]
    rest = np.linspace(-group[-1], group[-1], count - 2 * each + 2)[1:-1].tolist()
    if grouping.grouped and rest:
        rest = [group[-1] - step]
    pinned = [True] * each + [grouping.grouped] * len(rest) + [True] * each
    return [*(-place for place in group), *rest, *reversed(group)], pinned


def _auxiliary(places: Sequence[float], grouping: Grouping) -> list[tuple[float, float, bool]]:
    if not grouping.auxiliary:
        return []
    diameter, widest = grouping.auxiliary
    filled = (np.linspace(a, b, math.ceil((b - a) / widest - 1e-6) + 1)[1:-1] for a, b in zip(places, places[1:]))
    return [(place, diameter, False) for gap in filled for place in gap.tolist()]


def _extra_bars(
    core: Core, outer: Sequence[PlanBar], count: int, grouping: Grouping, flanges: Any, least_gap: float
) -> list[PlanBar]:
    if count <= 0:
        return []
    size = outer[0].diameter
    if grouping.bundled:
        main, (x, y) = [bar for bar in outer if bar.main], core.corner(size)
        behind = []
        for number in range(count):
            bar = main[number % len(main)]
            inwards = -np.sign(bar[:2]) * (np.abs(bar[:2]) >= (x - 1, y - 1))
            dx, dy = (inwards / np.hypot(*inwards) * size * (1 + number // len(main))).tolist()
            behind.append(PlanBar(bar.x + dx, bar.y + dy, size))
        return behind
    inner, gaps = core._replace(cover=core.cover + size + least_gap + 10), max(math.ceil(count / 2), 2)
    counts = (gaps // 2 + 1, gaps - gaps // 2 + 1)
    plain = Grouping(clearance=grouping.clearance)
    return list(_rectangle(inner, counts, size, plain, flanges, size + least_gap)[:count])


def _ring(
    core: Core, count: int, diameter: float, grouping: Grouping, flanges: Any, spacing: float
) -> tuple[PlanBar, ...]:
    radius, step = core.reach(0, diameter), 360 / count
    per_mm = math.degrees(1 / radius)
    places = [step * (i + 0.5) for i in range(count + 1)]
    for clearance in _clearances(grouping, flanges):
        blocked = _blocked_bearings(radius, shapely.buffer(flanges, clearance + diameter / 2))
        start = min((high for _, high in blocked if not is_blocked(high, blocked)), default=places[0])
        if not any(is_blocked(place, blocked) for place in places):
            break
        wanted = [start + step * i for i in range(count + 1)]
        if fitted := fit_row(wanted, [False] * len(wanted), blocked, 1.02 * spacing * per_mm):
            places = fitted
            break
    if grouping.auxiliary:
        grouping = grouping._replace(auxiliary=(grouping.auxiliary[0], grouping.auxiliary[1] * per_mm))
    return ring_bars(core, [*((place, diameter, True) for place in places[:-1]), *_auxiliary(places, grouping)])


def _blocked_bearings(radius: float, shape: Any) -> list[Stretch]:
    """Over two turns, in steps of half a degree."""
    bearings = np.arange(0.0, 720.0, 0.5)
    inside = shapely.contains_xy(shape, radius * np.cos(np.radians(bearings)), radius * np.sin(np.radians(bearings)))
    edges = np.flatnonzero(np.diff(np.concatenate([[0], inside.astype(int), [0]]))) / 2
    return [(low - 0.5, high) for low, high in edges.reshape(-1, 2).tolist()]
