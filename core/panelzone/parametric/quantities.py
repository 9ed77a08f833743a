"""How much steel a scene holds."""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.prisms import Prism
from panelzone.model.parts.materials import bar_area
from panelzone.model.scene import Bars, Scene

DENSITY = 7850e-9  # kg/mm³


class SteelWeight(NamedTuple):
    """In kg."""

    structural: float  # sections and plates
    bars: float

    @property
    def total(self) -> float:
        return self.structural + self.bars


def steel_weight(scene: Scene) -> SteelWeight:
    """Of a scene built by this package. Where two pieces overlap, as crossing beams do, both count."""
    meshes = [mesh for solid in scene.solids for mesh in solid.meshes]
    prisms = [mesh for mesh in meshes if isinstance(mesh, Prism)]
    if len(prisms) != len(meshes):
        raise InputError("The steel weight is known only for a joint or frame built from parameters.")
    volume = sum(prism.profile.area * prism.length for prism in prisms if prism.is_steel)
    return SteelWeight(volume * DENSITY, bar_volume(scene.bars) * DENSITY)


def bar_volume(bars: Bars) -> float:
    if not len(bars):
        return 0.0
    lengths = [sum(map(math.dist, points, points[1:])) for points in map(np.ndarray.tolist, bars.shapes)]
    counts = Counter(zip(bars.shape.tolist(), bars.diameter.tolist()))
    return sum(count * lengths[shape] * bar_area(diameter) for (shape, diameter), count in counts.items())
