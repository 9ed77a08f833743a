"""Columns whose concrete narrows along their height."""

from __future__ import annotations

import numpy as np

from panelzone.assembly.solids.pieces import Form, Geometry
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.stretches import Taper
from panelzone.reuse import reused

_SHORTEST = 500.0  # a shorter slope is a corbel's or a chamfer's
_INSIDE = 0.1


@reused
def _leans(form: Form, along: Floats) -> bool:
    """Whether any face is neither along the axis nor nearly square to it."""
    normals = form.normals
    cosines = abs(normals @ along) / np.linalg.norm(normals, axis=1).clip(min=1e-9)
    return bool(((cosines > 2e-4) & (cosines < 0.5)).any())


def taper_of(geometry: Geometry, prism: Prism, frame: CoordinateSystem, top: float) -> Taper:
    """The sections at each end of every straight length from 0 to `top`, or none if no length tapers."""
    if prism.substance != "concrete" or not any(_leans(piece.form, frame.rounded_axes[2]) for piece in prism.pieces):
        return ()
    levels = sorted({min(max(z, 0.0), top) for piece in prism.pieces for z in piece.heights_in(frame, 2)})
    lengths = []
    for low, high in zip(levels, levels[1:]):
        if high - low < _SHORTEST:
            continue
        ends = (low + _INSIDE, high - _INSIDE)
        foot, head = (geometry.section("concrete", geometry.outline(prism.pieces, frame, z)) for z in ends)
        if foot and head and foot.shape == head.shape != "other":
            lengths.append(((low, foot), (high, head)))
    if not any(abs(np.subtract(foot.size, head.size)).max() > 1 for (_, foot), (_, head) in lengths):
        return ()
    return tuple(end for length in lengths for end in length)
