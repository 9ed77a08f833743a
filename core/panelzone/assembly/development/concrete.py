"""Where lines along a member's axes pass through concrete."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelzone.assembly.solids.pieces import Piece, Seen
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.materials import Concrete
from panelzone.model.parts.stretches import Span
from panelzone.model.unknown import Unknown
from panelzone.reuse import plain, reused

_OFF_EDGES = np.array([0.00137, 0.00071, 0.00113])  # keeps a line off the edges between faces
_SQUARE = 0.2  # mm


@plain
class Cast(NamedTuple):
    """A concrete solid in a member's coordinates."""

    box: tuple[float, ...]  # its low and high corners, cut to where it is looked at, so that like places are alike
    concrete: Concrete | Unknown
    shape: Seen | None = None  # unless it fills that box
    origin: tuple[float, ...] = ()


def cast_in(
    piece: Piece, concrete: Concrete | Unknown, frame: CoordinateSystem, region: Sequence[float]
) -> Cast | None:
    seen, (x, y, z) = piece.seen_in(frame)
    (x0, y0, z0), (x1, y1, z1), (u0, v0, w0, u1, v1, w1) = seen.low, seen.high, region
    box = max(x + x0, u0), max(y + y0, v0), max(z + z0, w0), min(x + x1, u1), min(y + y1, v1), min(z + z1, w1)
    if box[0] >= box[3] or box[1] >= box[4] or box[2] >= box[5]:
        return None
    cut = tuple([round(side, 1) for side in box])
    if _faces(seen) is None:
        return Cast(cut, concrete)
    return Cast(cut, concrete, seen, (round(x, 1), round(y, 1), round(z, 1)))


@reused
def _faces(seen: Seen) -> Floats | None:
    """Its triangles, or None if it is a box."""
    vertices = np.concatenate([mesh.vertices for mesh in seen.meshes])
    is_low, is_high = (abs(vertices - side) < _SQUARE for side in (seen.low, seen.high))
    if (is_low | is_high).all() and len(set((is_high @ (1, 2, 4)).tolist())) == 8:
        return None
    if (abs(seen.form.normals @ seen.form.axes.T).max(axis=0) < 1.0).any():  # a prism that is drawn without its ends
        from scipy.spatial import ConvexHull

        return vertices[ConvexHull(vertices).simplices]
    return np.concatenate([mesh.vertices[mesh.faces] for mesh in seen.meshes])


def passes(casts: Sequence[Cast], axis: int, points: Floats) -> list[list[tuple[float, float, int]]]:
    """For the line along an axis through each point: where it enters and leaves each solid, and which that is."""
    found: list[list[tuple[float, float, int]]] = [[] for _ in points]
    if not casts or not len(points):
        return found
    plane, points = [n for n in range(3) if n != axis], points + _OFF_EDGES
    boxes, flat = np.array([cast.box for cast in casts]).reshape(-1, 2, 3), points[:, plane]
    hits = ((boxes[:, None, 0, plane] <= flat) & (flat <= boxes[:, None, 1, plane])).all(axis=2)
    for number in hits.any(axis=1).nonzero()[0].tolist():
        cast, lines = casts[number], hits[number].nonzero()[0]
        if cast.shape is None:
            for line in lines.tolist():
                found[line].append((cast.box[axis], cast.box[axis + 3], number))
            continue
        faces = (_faces(cast.shape) + np.array(cast.origin))[:, :, [*plane, axis]]
        for line, spans in zip(lines.tolist(), _through(faces, flat[lines])):
            found[line] += [(low, high, number) for low, high in spans]
    return found


def _through(faces: Floats, points: Floats) -> list[list[Span]]:
    """For lines along the third axis."""
    flat = faces[:, :, :2]
    faces = faces[((flat.min(axis=1) <= points.max(axis=0)) & (flat.max(axis=1) >= points.min(axis=0))).all(axis=1)]
    u, v = (faces[None, :, :, n] - points[:, None, None, n] for n in (0, 1))
    areas = u[..., [1, 2, 0]] * v[..., [2, 0, 1]] - v[..., [1, 2, 0]] * u[..., [2, 0, 1]]
    lines, hit = ((areas > 0).all(axis=2) | (areas < 0).all(axis=2)).nonzero()
    weights = areas[lines, hit]
    totals = weights.sum(axis=1)
    crossings: list[list[tuple[float, int]]] = [[] for _ in points]
    for line, at, total in zip(lines.tolist(), ((weights * faces[hit, :, 2]).sum(axis=1) / totals).tolist(), totals):
        crossings[line].append((at, 1 if total > 0 else -1))
    return [_inside(sorted(each)) for each in crossings]


def _inside(crossings: list[tuple[float, int]]) -> list[Span]:
    """Shells may overlap, so the faces' senses count where they are consistent."""
    places = [at for at, _ in crossings]
    if len(places) % 2:
        return [(places[0], places[-1])]
    if sum(sense for _, sense in crossings):
        return list(zip(places[::2], places[1::2]))
    spans, depth = [], 0
    for (at, sense), onward in zip(crossings, places[1:]):
        depth += sense
        if depth:
            spans.append((at, onward))
    return spans


def joined(spans: Sequence[tuple[float, float, int]], bridge: float) -> list[Span]:
    """Their union, in order, with gaps up to `bridge` closed."""
    union: list[Span] = []
    for low, high, _ in sorted(spans):
        if union and low <= union[-1][1] + bridge:
            union[-1] = union[-1][0], max(union[-1][1], high)
        else:
            union.append((low, high))
    return union
