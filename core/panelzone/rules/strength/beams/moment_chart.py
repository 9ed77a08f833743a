"""The moment that a beam can carry along its length, over the moment that acts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.results import Chart
from panelzone.model.text import in_unit, text
from panelzone.rules.strength.beams.diagrams import Diagram

_LABELS = text("Moment along the beam"), text("Along the beam [mm]"), text("Hogging moment [kN·m]")
_NAMES = text("Design strength"), text("Moment that acts")


def moment_chart(strengths: Sequence[tuple[Floats, Floats]], ways: Sequence[Diagram], moments: Floats) -> Chart:
    """`strengths` has each bay's lengths, and their sagging and hogging strengths. Hogging is drawn upwards."""
    places = np.concatenate([lengths.ravel() for lengths, _ in strengths])
    strength = np.concatenate([pairs.repeat(2, axis=0) for _, pairs in strengths])
    stations, acting = [], []
    for way, (lengths, _) in zip(ways, strengths):
        z = np.unique(way.z.clip(lengths[0, 0], lengths[-1, 1]))
        values = (moments, -moments) if way.sags_positive(moments) else (abs(moments),) * 2
        stations.append(z)
        acting.append(np.column_stack([np.interp(z, way.z, way.greatest(each)).clip(0.0) for each in values]))
    curves = _outline(places, strength), _outline(np.concatenate(stations), np.concatenate(acting))
    return Chart(*_LABELS, tuple(zip(_NAMES, curves)), (), is_along_member=True)


def _outline(places: Floats, pairs: Floats) -> tuple[tuple[float, float], ...]:
    """Out along the hogging side, and back along the sagging side."""
    x = np.concatenate([places, places[::-1], places[:1]]).round()
    y = (np.concatenate([pairs[:, 1], -pairs[::-1, 0], pairs[:1, 1]]) * in_unit(1.0, "kN·m")).round(1) + 0.0
    is_level = np.concatenate([[False], (y[:-2] == y[1:-1]) & (y[1:-1] == y[2:]), [False]])
    return tuple(zip(x[~is_level].tolist(), y[~is_level].tolist()))
