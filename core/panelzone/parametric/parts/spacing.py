"""The heights of hoop layers."""

from __future__ import annotations

import math
from collections.abc import Iterable

from panelzone.parametric.specs.columns import Column, ColumnCage
from panelzone.parametric.specs.joints import JointDetails

_LEAST_PITCH = 75.0  # SRC 4.3.5


def between(start: float, end: float, pitch: float) -> list[float]:
    """Places strictly between two layers. Gaps equal the pitch, but for the last few, which share the odd length."""
    gaps = math.ceil((end - start) / pitch - 1e-9)
    if gaps < 2:
        return []
    excess = gaps * pitch - (end - start)
    give = max(pitch - max(_LEAST_PITCH, 0.7 * pitch), 0.01)
    shortened = min(gaps, max(1, math.ceil(excess / give)))
    return [start + i * pitch - max(0, i - gaps + shortened) * excess / shortened for i in range(1, gaps)]


def clear_height_layers(
    column: Column, cage: ColumnCage, clear: float, foot: JointDetails | None, head: JointDetails | None
) -> list[float]:
    """From the foot of the clear height."""
    if clear <= 2 * cage.first_hoop:
        return [clear / 2]
    zone = cage.end_zone or max(column.width, column.depth, clear / 6, 450.0)
    lower, upper = (_end_zone(cage, zone, details, clear / 2) for details in (foot, head))
    if min(lower[-1], upper[-1]) >= zone:
        pitch = cage.middle_pitch
    else:
        pitch = cage.end_pitch
        lower, upper = (layers[: max(1, len(layers) - 3)] for layers in (lower, upper))
    return [*lower, *between(lower[-1], clear - upper[-1], pitch), *(clear - z for z in reversed(upper))]


def _end_zone(cage: ColumnCage, zone: float, details: JointDetails | None, middle: float) -> list[float]:
    layers = [cage.first_hoop]
    while True:
        close = details is not None and len(layers) < details.end_hoops
        following = layers[-1] + (details.end_hoop_pitch if details and close else cage.end_pitch)
        if (layers[-1] >= zone and not close) or following > middle - _LEAST_PITCH:
            return layers
        layers.append(following)


def joint_layers(start: float, end: float, pitch: float, blocked: Iterable[tuple[float, float]]) -> list[float]:
    """Between the layers at `start` and `end`, with one each side of every blocked stretch where there is room."""
    stretches: list[list[float]] = []
    for low, high in sorted(blocked):
        if stretches and low < stretches[-1][1]:
            stretches[-1][1] = max(high, stretches[-1][1])
        else:
            stretches.append([low, high])
    edges = [start, *(edge for stretch in stretches for edge in stretch), end]
    layers = []
    for low, high in zip(edges[::2], edges[1::2]):
        if high - low >= _LEAST_PITCH / 2:
            layers += [low, *between(low, high, pitch), high]
        elif low != start and high != end:
            layers.append((low + high) / 2)
    return [z for z in layers if start < z < end]
