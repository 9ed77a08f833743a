"""The sizes of bars that may be drawn over their ribs, and that state no size of their own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.given.settings import Settings
from panelzone.model.parts.materials import BAR_DIAMETERS, OVER_RIBS
from panelzone.model.scene import Scene

_METRIC = (6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 25.0, 28.0, 32.0, 36.0, 40.0, 50.0)
_SAME = 0.06  # mm; messages round a size to a tenth


def least_size(drawn: float) -> float:
    """The smallest standard bar that could be drawn this thick."""
    return min(size for size in (*BAR_DIAMETERS.values(), *_METRIC, drawn) if size * OVER_RIBS >= drawn)


def with_stated_sizes(scene: Scene, settings: Settings) -> Scene:
    """With the sizes that the settings give them."""
    if not settings.bar_sizes:
        return scene
    bars = scene.bars
    diameter, left = bars.diameter.copy(), bars.unsized
    for drawn, size in settings.bar_sizes.items():
        chosen = left & (abs(bars.diameter - drawn) <= _SAME)
        diameter[chosen], left = size, left & ~chosen
    return _resized(scene, diameter, left)


def with_least_sizes(scene: Scene) -> Scene:
    """With each as small as it could be."""
    bars = scene.bars
    diameter, left = bars.diameter.copy(), bars.unsized
    for drawn in np.unique(bars.diameter[left]).tolist():
        diameter[left & (bars.diameter == drawn)] = least_size(drawn)
    return _resized(scene, diameter, np.zeros_like(left))


def _resized(scene: Scene, diameter: Floats, left: Ints) -> Scene:
    bars = scene.bars
    still = set(bars.element[left].tolist())
    elements = [
        element._replace(unsized=False) if element.unsized and number not in still else element
        for number, element in enumerate(bars.elements)
    ]
    return replace(scene, bars=replace(bars, diameter=diameter, elements=elements))
