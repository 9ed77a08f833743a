"""Directions in space, as arrays."""

from __future__ import annotations

import numpy as np

from panelzone.geometry.meshes import Floats, Mesh

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def cross(a: Floats, b: Floats) -> Floats:
    """`np.cross`, at a fifth of its cost on small arrays."""
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def unit(vector: Floats) -> Floats:
    return vector / np.sqrt(vector @ vector)


def square_to(vector: Floats, axis: Floats) -> Floats:
    """The direction nearest to `vector` that is square to the unit vector `axis`."""
    return unit(vector - (vector @ axis) * axis)


def axes_along(direction: Floats) -> Floats:
    """Any right-handed axes with this z."""
    z = unit(direction)
    x = unit(cross(np.eye(3)[abs(z).argmin()], z))
    return np.array([x, cross(z, x), z])


def face_normals(mesh: Mesh) -> Floats:
    """Each is as long as twice its face's area."""
    first, second, third = mesh.vertices.take(mesh.faces.T, axis=0)
    return cross(second - first, third - first)


def ring_normal(ring: Floats) -> Floats:
    """It is as long as twice the ring's area."""
    products = (ring - ring[0])[:-1].T @ (ring - ring[0])[1:]
    return (products - products.T)[_NEXT, _LAST]
