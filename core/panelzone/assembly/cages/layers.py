"""Transverse bars gathered into hoop layers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from panelzone.assembly.bars.nearby import PlacedBar
from panelzone.assembly.bars.shapes import BarShape
from panelzone.assembly.cages.bends import Bent, bent_form
from panelzone.assembly.cages.ties import PlacedTie, layer_pattern, placed_tie
from panelzone.grades import with_default
from panelzone.model.cage import Layer, LayerPattern
from panelzone.model.settings import MemberOptions

_STACKED = 3.1  # diameters between pieces of one layer
_DOUBLED = 1.6  # and between two like hoops
_OVERHANG = 60.0  # a tie that sticks out of the concrete is still the member's

_Tie = tuple[float, PlacedBar]  # with its height


class Layers(NamedTuple):
    hoops: list[Layer]
    loose: list[Layer]
    repeats: list[int]  # positions of the bars left out for being drawn twice


class _Pattern(NamedTuple):
    pattern: LayerPattern
    kept: list[int]
    hoops: list[int]


class LayerReader:
    """Works out each distinct arrangement of ties once."""

    def __init__(self) -> None:
        self._bent: dict[BarShape, Bent] = {}
        self._ties: dict[Any, PlacedTie] = {}
        self._patterns: dict[Any, dict[Any, _Pattern]] = {}

    def read(
        self, bars: Iterable[PlacedBar], size: tuple[float, float], options: MemberOptions, headroom: float = 0.0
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
        patterns = self._patterns.setdefault((size, options.hoops, options.rebar), {})
        for stack in _stacks(ties, size):
            lowest = stack[0][0]
            key = tuple([(bar.kind, (z - lowest + 0.3) // 1) for z, bar in stack])
            if key not in patterns:
                patterns[key] = self._pattern(stack, size, options)
            pattern, kept, hoops = patterns[key]
            heights = [stack[number][0] for number in hoops or kept]
            positions = tuple([stack[number][1].position for number in kept])
            layer = Layer(round(sum(heights) / len(heights), 2) + 0.0, pattern, positions)
            (found.hoops if hoops else found.loose).append(layer)
            if len(kept) < len(stack):
                found.repeats.extend(bar.position for _, bar in stack if bar.position not in positions)
        return found

    def _pattern(self, stack: list[_Tie], size: tuple[float, float], options: MemberOptions) -> _Pattern:
        kept: list[int] = []
        for number, tie in enumerate(stack):
            if not any(_repeats(tie, stack[other]) for other in kept):
                kept.append(number)
        placed = [self._placed(stack[number][1], options) for number in kept]
        pattern = layer_pattern(placed, size)
        return _Pattern(pattern, kept, [n for n, tie in zip(kept, pattern.ties) if tie.role in ("hoop", "spiral")])

    def _placed(self, bar: PlacedBar, options: MemberOptions) -> PlacedTie:
        key = (bar.kind, options.hoops, options.rebar)
        if key not in self._ties:
            if bar.shape not in self._bent:
                assert bar.shape.plan is not None
                self._bent[bar.shape] = bent_form(bar.shape.plan, bar.diameter)
            grade = options.hoops or with_default(bar.tie_grade, options.rebar)
            self._ties[key] = placed_tie(bar, self._bent[bar.shape], grade)
        return self._ties[key]


def _stacks(ties: list[_Tie], size: tuple[float, float]) -> list[list[_Tie]]:
    """Ties that lie against each other, from the bottom up. At a close pitch, each hoop gathers its own."""
    is_wide = {bar.kind: _is_wide(bar, size) for bar in {bar.kind: bar for _, bar in ties}.values()}
    cuts = [0]
    hoop_z = -math.inf
    kinds: set[int] = set()  # of the pieces of the current hoop
    widest_gap, widest_at = 0.0, 0  # since its last piece
    for number, (z, bar) in enumerate(ties):
        if number:
            previous_z, previous = ties[number - 1]
            gap, diameter = z - previous_z, max(bar.diameter, previous.diameter)
            if gap > widest_gap - 0.1:
                widest_gap, widest_at = gap, number
            if gap > _STACKED * diameter:
                cuts.append(number)
                kinds = set()
            elif kinds and is_wide[bar.kind] and z - hoop_z > (_DOUBLED if bar.kind in kinds else _STACKED) * diameter:
                cuts.append(widest_at)
                kinds = set()
        if is_wide[bar.kind]:
            kinds.add(bar.kind)
            hoop_z, widest_gap = z, 0.0
    return [ties[start:end] for start, end in zip(cuts, [*cuts[1:], len(ties)]) if end > start]


def _is_wide(bar: PlacedBar, size: tuple[float, float]) -> bool:
    """Whether it spreads both ways, as a hoop or a piece of one does."""
    x0, y0, _, x1, y1, _ = bar.shape.box
    return x1 - x0 >= 0.35 * size[0] and y1 - y0 >= 0.35 * size[1]


def _repeats(tie: _Tie, other: _Tie) -> bool:
    """Whether the two take up the same space, as two real bars cannot."""
    (z, bar), (other_z, other_bar) = tie, other
    if abs(z - other_z) > 0.5 * bar.diameter:
        return False
    box, other_box = bar.shape.box, other_bar.shape.box
    shifts = (bar.x - other_bar.x, bar.y - other_bar.y)
    if any(abs(box[side] - other_box[side] + shifts[side % 3]) > 0.5 * bar.diameter for side in (0, 1, 3, 4)):
        return False
    # The two diagonals of one box are different bars.
    return bool(abs(_slant(bar) - _slant(other_bar)) < 0.5)


def _slant(bar: PlacedBar) -> float:
    steps = np.diff(bar.shape.points[:, :2], axis=0)
    return float((steps[:, 0] * steps[:, 1]).sum() / max((steps * steps).sum(), 1e-9) * 2)
