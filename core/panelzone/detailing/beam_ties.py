"""The upright crossties of a beam."""

from __future__ import annotations

import math
from collections.abc import Sequence

from panelzone.detailing.bending import BarPath, crosstie, tie_radius
from panelzone.reuse import reused

Bar = tuple[float, float, float]  # x, y and diameter


@reused
def upright_ties(
    top: Sequence[Bar],
    bottom: Sequence[Bar],
    every: int,
    size: float,
    angle: float,
    tail: float,
    held: Sequence[float] = (),
) -> list[BarPath]:
    """Ties that hold every nth bar between the corners of these two layers, each given from left to right.

    Bars at the places in `held` have an inner stirrup already.
    """
    pairs: list[tuple[Bar, Bar]] = []
    for side, own, other in ((1, top, bottom), (-1, bottom, top)):
        for bar in _to_hold(own, every):
            if other and not any(bar in pair for pair in pairs) and all(abs(bar[0] - x) > 5 for x in held):
                facing = min(other[1:-1] or [(bar[0], *other[0][1:])], key=lambda one: abs(one[0] - bar[0]))
                pairs.append((facing, bar) if side > 0 else (bar, facing))
    # Each hook's bend lies against the far side of its bar.
    back = tie_radius(size) - size / 2
    return [
        crosstie((x0, y0 + back - d0 / 2), (x1, y1 - back + d1 / 2), size, angle, tail, size * (1 + number % 2))
        for number, ((x0, y0, d0), (x1, y1, d1)) in enumerate(pairs)
    ]


def _to_hold(layer: Sequence[Bar], every: int) -> list[Bar]:
    """With those that are too far from a neighbour to go unheld (RC 25.7.2.3)."""
    inner = zip(layer, layer[1:], layer[2:])
    return [
        bar
        for number, (before, bar, after) in enumerate(inner, 1)
        if number % every == 0 or max(math.dist(bar[:2], one[:2]) for one in (before, after)) - bar[2] > 150
    ]
