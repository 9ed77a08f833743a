"""Solids and lines as COMPAS polyhedra, in millimetres, ready for the host to convert."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from compas.colors import Color
from compas.geometry import Polyhedron

from panelzone.geometry.meshes import Floats, Ints, Mesh
from panelzone_bim.outputs.coloured_model import COLOURS, without_repeats

_SIDES = 5
_ANGLES = np.arange(_SIDES) * 2 * np.pi / _SIDES
_EDGE = 12.0  # mm, the rod that stands for one
_MOST_EDGES = 120  # of one mesh: a hollow-core slab has thousands
_FLAT = 0.996  # the cosine of 5°: faces closer to one plane than this show no edge

Shape = tuple[Polyhedron, Sequence[Sequence[float]]]  # near the origin, and where its copies go


class Batch(NamedTuple):
    """What becomes one Rhino mesh."""

    status: str
    shapes: Sequence[Shape]
    faceted: bool = False

    @property
    def colour(self) -> Color:
        return Color.from_rgb255(*COLOURS[self.status])


class Solids:
    """Solids that differ only by a translation share one polyhedron, which the host then converts once."""

    def __init__(self) -> None:
        self._made: dict[tuple[bytes, bytes, bool], list[Shape]] = {}

    def shapes(self, mesh: Mesh, *, as_edges: bool) -> list[Shape]:
        corner = mesh.vertices[0]
        local = Mesh((mesh.vertices - corner).round(3) + 0.0, mesh.faces)
        key = (local.vertices.tobytes(), local.faces.tobytes(), as_edges)
        if key not in self._made:
            self._made[key] = (
                rods(_edges(local), _EDGE)
                if as_edges
                else [(Polyhedron(local.vertices.tolist(), local.faces.tolist()), [(0.0, 0.0, 0.0)])]
            )
        return [(shape, (corner + places).tolist()) for shape, places in self._made[key]]


def rods(lines: Sequence[Floats], diameter: float, places: Floats | None = None) -> list[Shape]:
    """Polylines as rods. They are meshes because Grasshopper shows every curve in one colour, red."""
    lines = [line for line in map(without_repeats, lines) if len(line) > 1]
    if not lines:
        return []
    start, firsts = lines[0][0], _SIDES * np.cumsum([0, *map(len, lines)])
    vertices = [_rod_vertices(line - start, diameter / 2) for line in lines]
    faces = [_rod_faces(len(line)) + first for line, first in zip(lines, firsts)]
    shape = Polyhedron(np.concatenate(vertices).tolist(), np.concatenate(faces).tolist())
    return [(shape, (start[None] if places is None else places + start).tolist())]


def _edges(mesh: Mesh) -> list[Floats]:
    """The longest creases and open edges of a mesh, welded or not."""
    points, welded = np.unique(mesh.vertices.round(2), axis=0, return_inverse=True)
    faces = welded.reshape(-1)[mesh.faces]
    normals = np.cross(points[faces[:, 1]] - points[faces[:, 0]], points[faces[:, 2]] - points[faces[:, 0]])
    has_area = normals.any(axis=1)
    sides = np.sort(faces[has_area][:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    ends, first, which = np.unique(sides, axis=0, return_index=True, return_inverse=True)
    which, normals = which.reshape(-1), np.repeat(_unit(normals[has_area]), 3, axis=0)
    bent = np.abs((normals * normals[first[which]]).sum(axis=1)) < _FLAT
    lines = points[ends[(np.bincount(which) != 2) | (np.bincount(which, bent) > 0)]]
    return list(lines[np.argsort(-np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1), kind="stable")[:_MOST_EDGES]])


def _rod_vertices(points: Floats, radius: float) -> Floats:
    steps = _unit(np.diff(points, axis=0))
    along = _unit(np.vstack([steps[:1], steps[:-1] + 1.001 * steps[1:], steps[-1:]]))
    # One reference for the whole rod, as far from its every direction as can be, keeps it from twisting.
    reference = np.linalg.eigh(along.T @ along)[1][:, 0]
    across = _unit(np.cross(along, reference + 1e-6))
    ring = np.cos(_ANGLES)[:, None] * across[:, None] + np.sin(_ANGLES)[:, None] * np.cross(along, across)[:, None]
    return (points[:, None] + radius * ring).reshape(-1, 3)


def _rod_faces(count: int) -> Ints:
    here = np.arange((count - 1) * _SIDES).reshape(-1, _SIDES)
    beside = np.roll(here, -1, axis=1)
    return np.stack([here, beside, beside + _SIDES, here + _SIDES], axis=-1).reshape(-1, 4)


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)
