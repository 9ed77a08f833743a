"""A local coordinate system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from panelzone.geometry.meshes import Floats


@dataclass(frozen=True, eq=False)
class CoordinateSystem:
    origin: Floats  # (3,)
    axes: Floats  # (3, 3): the rows are the local x, y and z in world coordinates, right-handed

    def to_local(self, points: ArrayLike) -> Floats:
        return (np.asarray(points, dtype=float) - self.origin) @ self.axes.T

    def locate(self, point: Sequence[float]) -> tuple[float, float, float]:
        """`to_local` for one point, in plain floats, which is several times quicker."""
        (x, y, z), (a, b, c), (d, e, f), (g, h, i) = self.rows
        x, y, z = point[0] - x, point[1] - y, point[2] - z
        return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z

    def place(self, point: Sequence[float]) -> tuple[float, float, float]:
        """`to_world` for one point."""
        (x, y, z), (a, b, c), (d, e, f), (g, h, i) = self.rows
        u, v, w = point
        return x + a * u + d * v + g * w, y + b * u + e * v + h * w, z + c * u + f * v + i * w

    def turn(self, direction: Sequence[float]) -> tuple[float, float, float]:
        """A world direction in these axes."""
        _, (a, b, c), (d, e, f), (g, h, i) = self.rows
        x, y, z = direction
        return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z

    @cached_property
    def rows(self) -> list[list[float]]:
        """The origin and the three axes, in plain floats."""
        return [self.origin.tolist(), *self.axes.tolist()]

    @cached_property
    def rounded_axes(self) -> Floats:
        """Equal for frames that lie the same way."""
        return np.rint(self.axes * 1e8) / 1e8 + 0.0

    def to_world(self, points: ArrayLike) -> Floats:
        return np.asarray(points, dtype=float) @ self.axes + self.origin

    def raised(self, z: float) -> CoordinateSystem:
        """The same frame, moved along its own z."""
        return self.at(np.array(self.place((0.0, 0.0, z))))

    def at(self, origin: Floats) -> CoordinateSystem:
        """The same axes at another origin."""
        frame = CoordinateSystem(origin, self.axes)
        vars(frame).update(rounded_axes=self.rounded_axes, rows=[origin.tolist(), *self.rows[1:]])
        return frame
