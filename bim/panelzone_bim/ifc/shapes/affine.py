"""Points and transformations as plain tuples, which are several times faster than arrays at this size."""

from __future__ import annotations

import math

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.text import text
from panelzone_bim.ifc.problems import Unreadable

Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]  # where x, y and z go
Affine = tuple[Axes, Vector]

X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)
ORIGIN: Vector = (0.0, 0.0, 0.0)
UNTURNED: Axes = (X, Y, Z)
IDENTITY: Affine = (UNTURNED, ORIGIN)


def apply(transform: Affine, point: Vector) -> Vector:
    ((a, b, c), (d, e, f), (g, h, i)), (u, v, w) = transform
    x, y, z = point
    return (a * x + d * y + g * z + u, b * x + e * y + h * z + v, c * x + f * y + i * z + w)


def compose(outer: Affine, inner: Affine) -> Affine:
    """First `inner`, then `outer`."""
    if inner is IDENTITY:
        return outer
    axes, origin = inner
    if axes is UNTURNED:
        return outer[0], apply(outer, origin)
    turn = (outer[0], ORIGIN)
    return (apply(turn, axes[0]), apply(turn, axes[1]), apply(turn, axes[2])), apply(outer, origin)


def apply_to_all(transform: Affine, points: Floats) -> Floats:
    return points @ np.array(transform[0]) + transform[1]


def to_matrix(transform: Affine) -> Floats:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = np.array(transform[0]).T, transform[1]
    return matrix


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def scaled(vector: Vector, factor: float) -> Vector:
    return (vector[0] * factor, vector[1] * factor, vector[2] * factor)


def along(start: Vector, direction: Vector, distance: float) -> Vector:
    return (start[0] + direction[0] * distance, start[1] + direction[1] * distance, start[2] + direction[2] * distance)


def minus(a: Vector, b: Vector) -> Vector:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


def unit(vector: Vector) -> Vector:
    length = math.hypot(*vector)
    if not 1e-12 < length < math.inf:
        raise Unreadable(text("a direction has no length or is not finite"))
    return scaled(vector, 1 / length)


def right_handed(z: Vector, x: Vector | None) -> Axes:
    """Axes from a unit z and a rough x, with the defaults of IfcBuildAxes."""
    x = x or (Y if abs(z[0]) > 1 - 1e-12 else X)
    x = unit(along(x, z, -dot(x, z)))
    axes = (x, cross(z, x), z)
    return UNTURNED if axes == UNTURNED else axes
