"""Slabs and walls. The pieces of a meshed floor or wall are put together again."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.analysis_frame.sticks import SAME_POINT
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Prism, Profile, extrude, ring_of
from panelzone.model.given.analysis import Area


class Panel(NamedTuple):
    area: Area  # the first of those that make it up
    category: str  # slab or wall
    prism: Prism


def panels(areas: Sequence[Area]) -> tuple[list[Panel], list[Area]]:
    """Also the areas that are neither level nor upright. A slab hangs from its level, and a wall is centred."""
    planes: dict[tuple[Any, ...], list[tuple[Area, Any]]] = defaultdict(list)
    frames: dict[tuple[Any, ...], tuple[Floats, float]] = {}
    sloping = []
    for area in areas:
        points = np.array(area.points)
        axes = _axes(points)
        if axes is None:
            sloping.append(area)
            continue
        local = points @ axes.T
        key = (area.storey, *axes[2].round(3).tolist(), round(local[0, 2] / SAME_POINT))
        axes = frames.setdefault(key, (axes, float(local[0, 2])))[0]
        planes[key].append((area, shapely.Polygon((points @ axes.T)[:, :2]).buffer(0)))
    found = []
    for key, own in planes.items():
        axes, level = frames[key]
        is_slab = axes[2, 2] == 1
        holes = shapely.union_all([outline for area, outline in own if area.is_opening], grid_size=1.0)
        alike: dict[tuple[Any, ...], list[tuple[Area, Any]]] = defaultdict(list)
        for area, outline in own:
            if not area.is_opening:
                alike[area.thickness, area.concrete].append((area, outline))
        for (thickness, _), parts in alike.items():
            merged = shapely.union_all([outline for _, outline in parts], grid_size=1.0).difference(holes)
            origin = axes[2] * (level - thickness / (1 if is_slab else 2))
            for piece in _without_holes(merged):
                corner = np.array(piece.bounds[:2])
                profile = Profile(ring_of(shapely.transform(piece, lambda points, at=corner: points - at)))
                area = next((area for area, outline in parts if outline.intersection(piece).area > 1), parts[0][0])
                prism = extrude(profile, origin + corner @ axes[:2], axes, thickness)
                found.append(Panel(area, "slab" if is_slab else "wall", prism))
    return found, sloping


def _axes(points: Floats) -> Floats | None:
    """Two in its plane, and its normal. A wall's first lies along it."""
    if np.ptp(points[:, 2]) <= SAME_POINT:
        return np.eye(3)
    plan = points[:, :2] - points[0, :2]
    x, y = max(plan.tolist(), key=lambda offset: math.hypot(*offset))
    length = math.hypot(x, y) * (1 if (x if abs(x) >= abs(y) else y) > 0 else -1)
    if abs(length) <= SAME_POINT or abs(plan @ [y, -x] / length).max() > SAME_POINT:
        return None
    return np.array([[x, y, 0.0], [0.0, 0.0, length], [y, -x, 0.0]]) / length + 0.0


def _without_holes(outline: Any) -> Iterator[Any]:
    """Its polygons, each cut through its holes."""
    for polygon in shapely.get_parts(outline).tolist():
        if polygon.geom_type != "Polygon" or polygon.buffer(-SAME_POINT).is_empty:
            continue
        if not polygon.interiors:
            yield polygon
            continue
        x0, y0, x1, y1 = polygon.bounds
        cut = sum(polygon.interiors[0].bounds[::2]) / 2
        for half in (shapely.box(x0, y0, cut, y1), shapely.box(cut, y0, x1, y1)):
            yield from _without_holes(polygon.intersection(half))
