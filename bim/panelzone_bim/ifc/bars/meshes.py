"""Recovering centrelines and radii from bars that were exported as meshes.

Such a bar is a run of rings of vertices. From one end, each ring is the vertices that neighbour the ring before.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from panelzone.geometry.meshes import Floats, Ints, Mesh
from panelzone.geometry.vectors import face_normals
from panelzone.model.text import text
from panelzone_bim.ifc.bars.slices import follow, simplified
from panelzone_bim.ifc.problems import Unreadable

_Edge = tuple[int, int]
_Tube = tuple[Floats, float]
_COPLANAR = 0.9995
_ROUND = 0.1  # how far a ring's radii may stray, as a share of the radius
_FEWEST_SIDES = 4
_FILLED = 0.5  # the least share of its circle that a cap covers; a square covers 0.64


def centrelines(vertices: Floats, faces: Ints, tolerance: float) -> list[_Tube]:
    """The points and radius of each bar in a mesh, or none if any part of it is no bar."""
    if not np.isfinite(vertices).all():
        raise Unreadable(text("its geometry is not finite"))
    # Welding can fuse bars that touch, so the mesh is first taken as it comes.
    return _tubes(vertices, faces, tolerance) or _tubes(vertices, _welded(vertices, faces, tolerance), tolerance)


def _groups(count: int, pairs: Ints) -> Ints:
    """A label for each of `count` things, the same for those that `pairs` link."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    graph = coo_matrix((np.ones(len(pairs), dtype=bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def _welded(vertices: Floats, faces: Ints, tolerance: float) -> Ints:
    from scipy.spatial import cKDTree

    _, firsts, exact = np.unique(vertices, axis=0, return_index=True, return_inverse=True)
    labels = _groups(len(firsts), cKDTree(vertices[firsts]).query_pairs(tolerance, output_type="ndarray"))
    return firsts[np.unique(labels, return_index=True)[1]][labels][exact.ravel()][faces]


def _edges(faces: Ints) -> Ints:
    return np.sort(faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)


def _tubes(vertices: Floats, faces: Ints, tolerance: float) -> list[_Tube]:
    """Empty unless every connected piece is a tube."""
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    labels = _groups(len(vertices), _edges(faces))[faces[:, 0]]
    order = np.argsort(labels, kind="stable")
    tubes = []
    for piece in np.split(faces[order], np.flatnonzero(np.diff(labels[order])) + 1):
        if len(piece) < 2 * _FEWEST_SIDES:
            return []
        used, renumbered = np.unique(piece, return_inverse=True)
        tube = _tube(vertices[used], renumbered.reshape(-1, 3), tolerance)
        if tube is None:
            return []
        tubes.append(tube)
    return tubes


def _tube(vertices: Floats, faces: Ints, tolerance: float) -> _Tube | None:
    sides: dict[_Edge, list[int]] = defaultdict(list)
    for index, (a, b) in enumerate(_edges(faces).tolist()):
        sides[a, b].append(index // 3)
    neighbours: dict[int, set[int]] = defaultdict(set)
    for a, b in sides:
        neighbours[a].add(b)
        neighbours[b].add(a)
    ends: list[tuple[Floats, float]] = []
    for ring, inside in _possible_ends(vertices, faces, sides):
        radius = _radius(vertices[list(ring)])
        rings = _march(ring, inside, neighbours) if radius else None
        if rings is not None and _is_tube(vertices[rings], radius):
            return simplified(vertices[rings].mean(axis=1), tolerance), radius
        if radius and len(ring) > _FEWEST_SIDES:
            for other, other_radius in ends:
                if abs(other_radius - radius) <= _ROUND * radius:
                    points = follow(vertices, faces, other, vertices[list(ring)])
                    return None if points is None else (points, radius)
            ends.append((vertices[list(ring)], radius))
    return None


def _possible_ends(vertices: Floats, faces: Ints, sides: dict[_Edge, list[int]]) -> Iterator[tuple[set[int], set[int]]]:
    """The rim and the inner vertices of each hole in the surface, then of each flat patch, most corners first."""
    open_edges = np.array([edge for edge, users in sides.items() if len(users) == 1], dtype=np.intp).reshape(-1, 2)
    if len(open_edges):
        loops = _groups(len(vertices), open_edges)[open_edges[:, 0]]
        for loop in np.unique(loops):
            yield set(open_edges[loops == loop].ravel().tolist()), set()
    normals = face_normals(Mesh(vertices, faces))
    doubled_areas = np.linalg.norm(normals, axis=1)
    normals /= np.maximum(doubled_areas, 1e-300)[:, None]
    pairs = np.array([users for users in sides.values() if len(users) == 2], dtype=np.intp).reshape(-1, 2)
    flat = np.abs((normals[pairs[:, 0]] * normals[pairs[:, 1]]).sum(axis=1)) > _COPLANAR
    patches = _groups(len(faces), pairs[flat])
    labels = patches.tolist()
    rims: dict[int, set[int]] = defaultdict(set)
    for edge, users in sides.items():
        if len(users) != 2 or labels[users[0]] != labels[users[1]]:
            for face in users:
                rims[labels[face]].update(edge)
    areas = np.bincount(patches, doubled_areas) / 2
    for patch, rim in sorted(rims.items(), key=lambda pair: -len(pair[1])):
        # The top of a close spiral is flat and round too, but it is a band and a cap is a disc.
        if areas[patch] >= _FILLED * np.pi * vertices[list(rim)].var(axis=0).sum():
            yield rim, set(faces[patches == patch].ravel().tolist()) - rim


def _radius(ring: Floats) -> float:
    """Of the circle through a regular polygon's corners, or zero if it is not one."""
    if len(ring) < _FEWEST_SIDES:
        return 0.0
    spokes = ring - ring.mean(axis=0)
    radii = np.linalg.norm(spokes, axis=1)
    widths = np.linalg.svd(spokes, compute_uv=False)
    regular = max(np.ptp(radii) / radii.mean(), 1 - widths[1] / widths[0], widths[2] / widths[0]) <= _ROUND
    return float(radii.mean()) if regular else 0.0


def _march(ring: set[int], inside: set[int], neighbours: dict[int, set[int]]) -> Ints | None:
    rings, seen = [list(ring)], ring | inside
    while ring := set().union(*(neighbours[vertex] for vertex in ring)) - seen:
        seen |= ring
        if len(ring) == 1 and len(seen) == len(neighbours):
            break  # the hub of the far cap
        if len(ring) != len(rings[0]):
            return None
        rings.append(list(ring))
    return np.array(rings) if len(rings) > 1 else None


def _is_tube(rings: Floats, radius: float) -> bool:
    """A mitred ring is an ellipse, but its narrow way is still the bar's."""
    widths = np.linalg.svd(rings - rings.mean(axis=1, keepdims=True), compute_uv=False) / np.sqrt(rings.shape[1] / 2)
    as_wide = (np.abs(widths[:, :2] - radius).min(axis=1) <= _ROUND * radius).all()
    length = np.linalg.norm(np.diff(rings.mean(axis=1), axis=0), axis=1).sum()
    return bool(as_wide and (widths[:, 2] <= _ROUND * radius).all() and length > _ROUND * radius)
