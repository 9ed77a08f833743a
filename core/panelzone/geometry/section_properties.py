"""Area properties of a polygon, about each of its axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from panelzone.geometry.meshes import Floats

Edge = Sequence[Sequence[float]]
_GAUSS = np.array([-1.0, 1.0]) / (2 * np.sqrt(3))


def edges_of(outline: Any) -> Floats:
    """(n, 2, 2): every edge, with the material on its left."""
    rings = []
    for part in getattr(outline, "geoms", [outline]):
        polygon = orient(part)
        rings += [shapely.get_coordinates(ring) for ring in (polygon.exterior, *polygon.interiors)]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])


def bending_properties(edges: Floats, axis: int) -> tuple[float, float]:
    """The centroidal second moment and the plastic modulus, for strain that varies along `axis`."""
    levels = np.unique(edges[:, :, axis])
    heights = np.diff(levels)
    # The width is linear between levels, so two Gauss points in each strip integrate all of this exactly.
    at = (levels[:-1] + heights / 2)[:, None] + heights[:, None] * _GAUSS
    widths = _widths(edges, axis, at)
    areas = widths * heights[:, None] / 2
    total = areas.sum()
    inertia = (areas * (at - (areas * at).sum() / total) ** 2).sum()

    neutral = np.interp(total / 2, np.concatenate([[0.0], areas.sum(axis=1).cumsum()]), levels)
    levels = np.sort(np.append(levels, neutral))
    heights = np.diff(levels)
    at = (levels[:-1] + heights / 2)[:, None] + heights[:, None] * _GAUSS
    modulus = (_widths(edges, axis, at) * heights[:, None] / 2 * abs(at - neutral)).sum()
    return float(inertia), float(modulus)


def material_along(edges: Sequence[Edge], axis: int, at: float) -> list[tuple[float, float]]:
    """The stretches of material on the line `axis = at`."""
    other = 1 - axis
    hits = sorted(
        start[other] + (at - start[axis]) / (end[axis] - start[axis]) * (end[other] - start[other])
        for start, end in edges
        if (start[axis] > at) != (end[axis] > at)
    )
    return list(zip(hits[::2], hits[1::2]))


def _widths(edges: Floats, axis: int, at: Floats) -> Floats:
    sloping = edges[edges[:, 0, axis] != edges[:, 1, axis]]
    u0, u1, v0, v1 = sloping[:, 0, axis], sloping[:, 1, axis], sloping[:, 0, 1 - axis], sloping[:, 1, 1 - axis]
    share = (at[..., None] - u0) / (u1 - u0)
    return abs((((share >= 0) & (share < 1)) * np.sign(u1 - u0) * (v0 + share * (v1 - v0))).sum(axis=-1))
