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
    at, areas = _strips([(edges, 1.0)], axis, np.unique(edges[:, :, axis]))
    inertia = (areas * (at - (areas * at).sum() / areas.sum()) ** 2).sum()
    return float(inertia), plastic_moment([(edges, 1.0)], axis)


def plastic_moment(parts: Sequence[tuple[Floats, float]], axis: int) -> float:
    """Of areas that do not overlap, each given by its edges and its yield strength."""
    levels = np.unique(np.concatenate([edges[:, :, axis].ravel() for edges, _ in parts]))
    forces = _strips(parts, axis, levels)[1].sum(axis=1)
    neutral = np.interp(forces.sum() / 2, np.concatenate([[0.0], forces.cumsum()]), levels)
    at, forces = _strips(parts, axis, np.sort(np.append(levels, neutral)))
    return float((forces * abs(at - neutral)).sum())


def _strips(parts: Sequence[tuple[Floats, float]], axis: int, levels: Floats) -> tuple[Floats, Floats]:
    """Places and weighted areas. The width is linear between levels, so two Gauss points in each strip are exact."""
    heights = np.diff(levels)
    at = (levels[:-1] + heights / 2)[:, None] + heights[:, None] * _GAUSS
    return at, sum(weight * _widths(edges, axis, at) for edges, weight in parts) * heights[:, None] / 2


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
