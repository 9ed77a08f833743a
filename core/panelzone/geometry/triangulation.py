"""Triangles that cover polygons and prisms, using only their own vertices."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from mapbox_earcut import triangulate_float64

from panelzone.geometry.meshes import Floats, Ints
from panelzone.geometry.vectors import cross, ring_normal

Face = Sequence[Sequence[int]]  # its loops of vertex indexes


def fill(rings: Sequence[Floats]) -> Ints:
    """Anticlockwise triangles over (n, 2) rings, the outer one first. Indexes count through the rings."""
    points = np.concatenate(rings)
    if not np.isfinite(points).all():
        raise FloatingPointError("a ring is not finite")
    ends = np.cumsum([len(ring) for ring in rings], dtype=np.uint32)
    return triangulate_float64(np.ascontiguousarray(points - points[0]), ends).astype(np.intp).reshape(-1, 3)


def prism_faces(rings: Sequence[Floats], edges: Ints) -> Ints:
    """Of a prism whose vertices are the rings' at its start and then at its end.

    They face outwards if each of `edges`, the pairs of points round the rings, has the material on its left.
    """
    cap, count = fill(rings), sum(map(len, rings))
    sides = edges[:, [0, 1, 1, 0, 1, 0]] + [0, 0, count, 0, count, count]
    return np.vstack([cap[:, ::-1], cap + count, sides.reshape(-1, 3)])


def triangulate(points: Floats, faces: Sequence[Face]) -> Ints:
    """Plane faces in space, which may have holes, as triangles that face the same way."""
    triangles, quads, others = [], [], []
    for loops in faces:
        if len(loops) == 1 and len(loops[0]) == 3:
            triangles.append(loops[0])
        elif len(loops) == 1 and len(loops[0]) == 4:
            quads.append(loops[0])
        elif loops:
            others.append(_polygon(points, [list(loop) for loop in loops]))
    if quads:
        others.append(_halves(points, np.array(quads)))
    return np.vstack([np.array(triangles, dtype=np.intp).reshape(-1, 3), *others])


def _halves(points: Floats, quads: Ints) -> Ints:
    """Cut each quadrilateral along a diagonal that lies inside it."""
    a, b, c, d = points[quads.T]
    dented = (cross(b - a, c - a) * cross(c - a, d - a)).sum(axis=1) < 0
    quads[dented] = np.roll(quads[dented], 1, axis=1)
    return quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def _polygon(points: Floats, loops: list[list[int]]) -> Ints:
    normals = [ring_normal(points[loop]) for loop in loops]
    outer = max(range(len(loops)), key=lambda index: normals[index] @ normals[index])
    loops = [loops[outer], *loops[:outer], *loops[outer + 1 :]]
    facing = int(np.abs(normals[outer]).argmax())
    triangles = fill([points[loop][:, [(facing + 1) % 3, (facing + 2) % 3]] for loop in loops])
    return np.concatenate(loops)[triangles if normals[outer][facing] > 0 else triangles[:, ::-1]]
