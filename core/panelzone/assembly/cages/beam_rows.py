"""Which of the bars along a beam are its top, bottom and side bars, and which are spread into its slab."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from panelzone.assembly.cages.longitudinal import Line
from panelzone.geometry.boxes import overlap
from panelzone.model.parts.cage import LEAST_GIRDER_BAR, Row
from panelzone.model.parts.materials import SMALLEST_MAIN

SLAB_REACH = 900.0  # a beam's top bars may lie this far to either side of it
SLAB_DEPTH = 300.0
SLAB_HEADROOM = 250.0  # a beam whose concrete stops at the slab has bars this far above it
_STRAYED = 25.0
_DEEPEST_LAYER = 220.0  # from the outermost

Outline = tuple[float, float, float, float]  # left, bottom, right, top


class Placed(NamedTuple):
    line: Line
    x: float
    y: float
    diameter: float
    span: tuple[float, float]


def least_beam_bar(diameters: Iterable[float]) -> float:
    """Bars thinner than this beside these are the slab's, or side bars."""
    return min(0.6 * max(diameters, default=0.0), SMALLEST_MAIN)


def rows_of(bars: Sequence[Placed], web: Outline, stirrups: Outline | None) -> list[tuple[Placed, Row]]:
    """Those that are the beam's. `stirrups` goes round their centrelines, and may rise above the concrete."""
    left, bottom, right, top = web
    ceiling = max(top, stirrups[3]) if stirrups else top
    own = [
        bar
        for bar in bars
        if left - _STRAYED <= bar.x <= right + _STRAYED
        and bottom - _STRAYED <= bar.y
        and (bar.y <= ceiling or (not stirrups and bar.diameter >= SMALLEST_MAIN))
        and (bar.diameter >= SMALLEST_MAIN or _is_inside(bar, stirrups or web))
    ]
    low, high = stirrups[1::2] if stirrups else (bottom, max([top, *(bar.y for bar in own)]))
    rows = [(bar, row) for bar in own if (row := _row(bar, own, low, high, stirrups or web))]
    others = [bar for bar in bars if bar not in own]
    return [*rows, *((bar, "slab") for bar in _in_slab(others, [bar for bar, _ in rows], web, ceiling))]


def _is_inside(bar: Placed, outline: Outline) -> bool:
    """Or drawn a little way through its stirrups."""
    left, bottom, right, top = outline
    return left - _STRAYED <= bar.x <= right + _STRAYED and bottom - _STRAYED <= bar.y <= top


def _row(bar: Placed, own: Sequence[Placed], low: float, high: float, outline: Outline) -> Row | None:
    side = 1 if bar.y > (low + high) / 2 else -1
    half = [one for one in own if side * (one.y - (low + high) / 2) > 0.15 * (high - low)]
    if bar not in half:
        return "side"
    half = [one for one in half if one is bar or overlap(one.span, bar.span) > 0]
    largest = max(one.diameter for one in half)
    depth = max(side * one.y for one in half) - side * bar.y
    is_heavy = bar.diameter >= min(0.75 * largest, LEAST_GIRDER_BAR)
    deepest = max(2 * largest + 40, min(0.25 * (high - low), _DEEPEST_LAYER) * is_heavy)
    is_thin = bar.diameter < least_beam_bar([largest])
    to_leg = min(bar.x - outline[0], outline[2] - bar.x)
    from_face = high - bar.y if side > 0 else bar.y - low
    if depth > deepest or from_face > 0.25 * (high - low) + _STRAYED or (is_thin and depth > 1.5 * largest):
        return "side" if to_leg <= 100 or not is_thin else None
    if side < 0:
        return "bottom"
    # Thin bars among the top ones are the slab's, but for hangers, which have the stirrups' corners to themselves.
    in_corner = to_leg <= 3 * bar.diameter + 10 and not any(
        one.diameter > bar.diameter and abs(one.x - bar.x) < largest + 10 and abs(one.y - bar.y) < 2 * largest
        for one in half
    )
    return "top" if in_corner or not is_thin else None


def _in_slab(others: Sequence[Placed], own: Sequence[Placed], web: Outline, ceiling: float) -> list[Placed]:
    """Heavy bars beside the top of the beam (SRC figure C4.3.2)."""
    if not own:
        return []
    least = min(max(0.75 * max(bar.diameter for bar in own), SMALLEST_MAIN), LEAST_GIRDER_BAR)
    heavy = [bar for bar in others if bar.diameter >= least]
    soffit = max(ceiling - SLAB_DEPTH, (web[1] + ceiling) / 2)
    # Bars with bottom bars under them belong to the next beam.
    high = [
        bar
        for bar in heavy
        if soffit <= bar.y <= ceiling + 60
        and not any(low.y < soffit and abs(low.x - bar.x) < SLAB_DEPTH for low in heavy)
    ]
    beyond = [bar for bar in high if max(web[0] - bar.x, bar.x - web[2]) > SLAB_REACH]
    # And those that go on at the same level and size are the slab's own mat.
    return [
        bar
        for bar in high
        if not any(abs(bar.y - one.y) < 5 and bar.diameter == one.diameter for one in beyond)
        and not web[0] - _STRAYED <= bar.x <= web[2] + _STRAYED
    ]
