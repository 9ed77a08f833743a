"""Transverse bars gathered into hoop layers."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple, Optional

import numpy as np
import shapely

from panelzone.assembly.bars.library import Kind
from panelzone.assembly.bars.nearby import Nearby
from panelzone.assembly.bars.shapes import BarShape
from panelzone.assembly.cages.bends import Bent, bent_form, sloping_form
from panelzone.assembly.cages.ties import PlacedTie, layer_pattern, placed_tie
from panelzone.grades import with_default
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.cage import Layer, LayerPattern, Tie
from panelzone.model.parts.materials import Rebar
from panelzone.model.parts.seating import SEISMIC_HOOK
from panelzone.reuse import HashedTuple, Memo, hashed, reused

_STACKED = 3.1  # diameters between pieces of one layer
_DOUBLED = 1.6  # and between two like hoops
_OVERHANG = 60.0  # a tie that sticks out of the concrete is still the member's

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
    nearby: Nearby, kinds: Sequence[Kind], size: tuple[float, float], options: MemberOptions, headroom: float = 0.0
) -> Layers:
    """`kinds` are those of the bars nearby. `headroom` lets a beam's stirrups rise into the slab."""
    grades = hashed((options.hoops, options.rebar))
    rises = {
        kind: kind.shape.turns if kind.shape.height is None else (kind.shape.height,)
        for kind in _own_ties(kinds, size, headroom, grades)
    }
    ties = [
        ((z + rise + 0.03) // 0.1, position, z + rise, kind)
        for position, (z, kind) in enumerate(zip(nearby.rows[:, 2].tolist(), kinds))
        if kind in rises
        for rise in rises[kind]
    ]
    found = Layers([], [], [])
    if not ties:
        return found
    _, positions, heights, kinds = zip(*sorted(ties, key=itemgetter(0)))
    patterns = Memo[tuple[Any, ...], _Pattern](lambda stack: _pattern(HashedTuple(zip(*stack)), size, grades))
    for start, end in _stacks(heights, kinds, size):
        own, bars, lowest = heights[start:end], positions[start:end], heights[start] - 0.3
        pattern, kept, hoops = patterns[tuple([(z - lowest) // 1 for z in own]), kinds[start:end]]
        if len(kept) < len(bars):
            counted = tuple([bars[number] for number in kept])
            found.repeats.extend(bar for bar in bars if bar not in counted)
            bars = counted
        own = [own[number] for number in hoops or kept]
        z = round(sum(own) / len(own), 2) + 0.0
        (found.hoops if hoops else found.loose).append(Layer(z, pattern, bars, (z - own[0], own[-1] - z)))
    return found


def _own_ties(kinds: Sequence[Kind], size: tuple[float, float], headroom: float, grades: _Grades) -> list[Kind]:
    """Those within the concrete, and those that stick out of it because they are misplaced or all too large."""
    half_x, half_y = size[0] / 2 + _OVERHANG, size[1] / 2 + _OVERHANG + headroom
    own, astray = list[Kind](), set[Kind]()
    for kind in set(kinds):
        if kind.shape.plan is None or _is_edge_on(kind):
            continue
        if kind.reach[0] <= half_x and kind.reach[1] <= half_y:
            own.append(kind)
        elif _is_centred(kind, size):
            tie = _placed(kind, grades).tie
            if _goes_round(kind, tie, size):
                (own.append if _would_fit(tie, size) else astray.add)(kind)
            elif _is_crosstie(tie) and (np.ptp(tie.plan, axis=0) <= size).all():
                own.append(kind)
        elif _is_wide(kind, size) and _overlaps(tie := _placed(kind, grades).tie, size):
            astray.update([kind] * (_goes_round(kind, tie, size) and _would_fit(tie, size)))
    # A few such hoops among the member's own are a corbel's, a pedestal's or a wall's.
    hoops = {kind for kind in own if _goes_round(kind, _placed(kind, grades).tie, size)} if astray else set()
    is_most = astray and sum(kind in astray for kind in kinds) > sum(kind in hoops for kind in kinds)
    return [*own, *astray] if is_most else own


def _is_edge_on(bar: Kind) -> bool:
    """A crosstie of a member that crosses this one, whose hooks turn along this one's length."""
    x0, y0, z0, x1, y1, z1 = bar.shape.box
    return min(x1 - x0, y1 - y0) < bar.diameter and z1 - z0 > 2 * bar.diameter


def _is_centred(bar: Kind, size: tuple[float, float]) -> bool:
    x0, y0, _, x1, y1, _ = bar.shape.box
    return abs(x0 + x1 + 2 * bar.x) <= size[0] and abs(y0 + y1 + 2 * bar.y) <= size[1]


def _overlaps(tie: Tie, size: tuple[float, float]) -> bool:
    return bool((np.maximum(tie.plan.min(axis=0), -tie.plan.max(axis=0)) < np.divide(size, 2)).all())


def _goes_round(bar: Kind, tie: Tie, size: tuple[float, float]) -> bool:
    return _is_wide(bar, size) and (tie.is_loop or len(tie.legs) > 3)


def _is_crosstie(tie: Tie) -> bool:
    """The dowels of walls and slabs have no seismic hook."""
    angles = [hook.angle for hook in tie.hooks if hook]
    return len(tie.legs) == 1 and len(angles) == 2 and max(angles) >= SEISMIC_HOOK


def _would_fit(tie: Tie, size: tuple[float, float]) -> bool:
    corners = shapely.get_coordinates(shapely.oriented_envelope(shapely.linestrings(tie.plan)))
    sides = sorted(np.hypot(*np.diff(corners[:3], axis=0).T).tolist())
    return all(side <= room for side, room in zip(sides, sorted(size)))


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
    return sloping_form(shape.plan, diameter, shape.slope) if any(shape.slope) else bent_form(shape.plan, diameter)


def _stacks(heights: Sequence[float], ties: Sequence[Kind], size: tuple[float, float]) -> list[tuple[int, int]]:
    """The ranges of ties that lie against each other. At a close pitch, each hoop gathers its own."""
    is_wide = Memo[Kind, bool](lambda kind: _is_wide(kind, size))
    wide = list(map(is_wide.__getitem__, ties))
    cuts, apart = [0], [0]  # `apart` are the cuts at a clear gap
    kinds: set[Kind] = set()  # of the pieces of the current hoop
    widest_gap, widest_at = 0.0, 0  # since its last piece
    hoop_z = last_z = heights[0]
    last_size = 0.0
    for number, (z, bar) in enumerate(zip(heights, ties)):
        gap, own = z - last_z, bar.diameter
        diameter, last_z, last_size = own if own > last_size else last_size, z, own
        if gap > widest_gap - 0.1:
            widest_gap, widest_at = gap, number
        if gap > _STACKED * diameter:
            cuts.append(number)
            apart.append(number)
            kinds.clear()
        if wide[number]:
            if kinds and z - hoop_z > (_DOUBLED if bar in kinds else _STACKED) * diameter:
                cuts.append(widest_at)
                kinds.clear()
            kinds.add(bar)
            hoop_z, widest_gap = z, 0.0
    if len(cuts) > len(apart):
        runs = list(zip(apart, [*apart[1:], len(ties)]))
        cuts = [
            cut
            if heights[cut] - heights[cut - 1] > _DOUBLED * max(ties[cut].diameter, ties[cut - 1].diameter)
            else _on_its_side(cut, wide, *next(run for run in runs if cut < run[1]))
            for cut in cuts
        ]
    return [(start, end) for start, end in zip(cuts, [*cuts[1:], len(ties)]) if end > start]


def _on_its_side(cut: int, wide: Sequence[bool], start: int, end: int) -> int:
    """Where layers touch, crossties lie on the side of their hoops that the run's first and last layers show."""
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
