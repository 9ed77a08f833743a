"""Transverse bars gathered into hoop layers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Optional

import numpy as np

from panelzone.assembly.bars.library import Kind
from panelzone.assembly.bars.nearby import PlacedBar
from panelzone.assembly.bars.shapes import BarShape
from panelzone.assembly.cages.bends import Bent, bent_form
from panelzone.assembly.cages.ties import PlacedTie, layer_pattern, placed_tie
from panelzone.grades import with_default
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.model.parts.materials import Rebar
from panelzone.reuse import HashedTuple, Memo, hashed, reused

_STACKED = 3.1  # diameters between pieces of one layer
_DOUBLED = 1.6  # and between two like hoops
_OVERHANG = 60.0  # a tie that sticks out of the concrete is still the member's

_Tie = tuple[float, PlacedBar]  # with its height
_Grades = Sequence[Optional[Rebar]]  # that the settings give the member's hoops, and all its bars


class Layers(NamedTuple):
    hoops: list[Layer]
    loose: list[Layer]
    repeats: list[int]  # positions of the bars left out for being drawn twice


class _Pattern(NamedTuple):
    pattern: LayerPattern
    kept: list[int]
    hoops: list[int]


def read_layers(
    bars: Iterable[PlacedBar], size: tuple[float, float], options: MemberOptions, headroom: float = 0.0
) -> Layers:
    """`headroom` lets a beam's stirrups rise into the slab."""
    half_x, half_y = size[0] / 2 + _OVERHANG, size[1] / 2 + _OVERHANG + headroom
    ties = [
        (bar.z + z, bar)
        for bar in bars
        if bar.shape.plan is not None and bar.reach[0] <= half_x and bar.reach[1] <= half_y
        for z in (bar.shape.turns if bar.shape.height is None else (bar.shape.height,))
    ]
    ties.sort(key=lambda tie: (tie[0] + 0.03) // 0.1)
    found = Layers([], [], [])
    grades = hashed((options.hoops, options.rebar))
    patterns = Memo[tuple[tuple[float, Kind], ...], _Pattern](lambda kinds: _pattern(HashedTuple(kinds), size, grades))
    for stack in _stacks(ties, size):
        lowest = stack[0][0] - 0.3
        pattern, kept, hoops = patterns[tuple([((z - lowest) // 1, bar.kind) for z, bar in stack])]
        heights = [stack[number][0] for number in hoops or kept]
        positions = tuple([stack[number][1].position for number in kept])
        z = round(sum(heights) / len(heights), 2) + 0.0
        layer = Layer(z, pattern, positions, (z - heights[0], heights[-1] - z))
        (found.hoops if hoops else found.loose).append(layer)
        if len(kept) < len(stack):
            found.repeats.extend(bar.position for _, bar in stack if bar.position not in positions)
    return found


@reused
def _pattern(stack: Sequence[tuple[float, Kind]], size: tuple[float, float], grades: _Grades) -> _Pattern:
    kept: list[int] = []
    for number, tie in enumerate(stack):
        if not any(_repeats(tie, stack[other]) for other in kept):
            kept.append(number)
    pattern = layer_pattern([_placed(stack[number][1], grades) for number in kept], size)
    return _Pattern(pattern, kept, [n for n, tie in zip(kept, pattern.ties) if tie.role in ("hoop", "spiral")])


@reused
def _placed(bar: Kind, grades: _Grades) -> PlacedTie:
    hoops, rebar = grades
    return placed_tie(bar, _bent(bar.shape, bar.diameter), hoops or with_default(bar.tie_grade, rebar))


@reused
def _bent(shape: BarShape, diameter: float) -> Bent:
    assert shape.plan is not None
    return bent_form(shape.plan, diameter)


def _stacks(ties: list[_Tie], size: tuple[float, float]) -> list[list[_Tie]]:
    """Ties that lie against each other, from the bottom up. At a close pitch, each hoop gathers its own."""
    is_wide = Memo[Kind, bool](lambda kind: _is_wide(kind, size))
    wide = [is_wide[bar.kind] for _, bar in ties]
    cuts, apart = [0], [0]  # `apart` are the cuts at a clear gap
    kinds: set[Kind] = set()  # of the pieces of the current hoop
    widest_gap, widest_at = 0.0, 0  # since its last piece
    hoop_z = last_z = ties[0][0] if ties else 0.0
    last_size = 0.0
    for number, (z, bar) in enumerate(ties):
        gap, own = z - last_z, bar.diameter
        diameter, last_z, last_size = own if own > last_size else last_size, z, own
        if gap > widest_gap - 0.1:
            widest_gap, widest_at = gap, number
        if gap > _STACKED * diameter:
            cuts.append(number)
            apart.append(number)
            kinds.clear()
        if wide[number]:
            if kinds and z - hoop_z > (_DOUBLED if bar.kind in kinds else _STACKED) * diameter:
                cuts.append(widest_at)
                kinds.clear()
            kinds.add(bar.kind)
            hoop_z, widest_gap = z, 0.0
    if len(cuts) > len(apart):
        runs = list(zip(apart, [*apart[1:], len(ties)]))
        cuts = [_on_its_side(cut, wide, *next(run for run in runs if cut < run[1])) for cut in cuts]
    return [ties[start:end] for start, end in zip(cuts, [*cuts[1:], len(ties)]) if end > start]


def _on_its_side(cut: int, wide: Sequence[bool], start: int, end: int) -> int:
    """In a run of close layers, crossties lie on the side of their hoops that the run's first and last layers show."""
    if cut == start or wide[start] == wide[end - 1]:
        return cut
    if wide[start]:
        return next(number for number in range(cut, end) if wide[number])
    return next(number for number in range(cut, start, -1) if wide[number - 1])


def _is_wide(bar: Kind, size: tuple[float, float]) -> bool:
    """Whether it spreads both ways, as a hoop or a piece of one does."""
    x0, y0, _, x1, y1, _ = bar.shape.box
    return x1 - x0 >= 0.35 * size[0] and y1 - y0 >= 0.35 * size[1]


def _repeats(tie: tuple[float, Kind], other: tuple[float, Kind]) -> bool:
    """Whether the two take up the same space, as two real bars cannot."""
    (z, bar), (other_z, other_bar) = tie, other
    if abs(z - other_z) > 0.5 * bar.diameter:
        return False
    box, other_box = bar.shape.box, other_bar.shape.box
    shifts = (bar.x - other_bar.x, bar.y - other_bar.y)
    if any(abs(box[side] - other_box[side] + shifts[side % 3]) > 0.5 * bar.diameter for side in (0, 1, 3, 4)):
        return False
    # The two diagonals of one box are different bars.
    return bar.shape is other_bar.shape or bool(abs(_slant(bar.shape) - _slant(other_bar.shape)) < 0.5)


@reused
def _slant(shape: BarShape) -> float:
    steps = np.diff(shape.points[:, :2], axis=0)
    return float((steps[:, 0] * steps[:, 1]).sum() / max((steps * steps).sum(), 1e-9) * 2)
