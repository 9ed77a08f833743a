"""What each tie holds, of the bars at its own place. A hoop that does not go round them all is no hoop layer."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Callable, NamedTuple

import numpy as np
import shapely

from panelzone.assembly.bars.nearby import PlacedBar
from panelzone.assembly.cages.bar_sets import END_ZONE, BarsAt
from panelzone.assembly.cages.layers import Layers
from panelzone.assembly.cages.longitudinal import Line, find_uprights
from panelzone.geometry.boxes import bounds_of
from panelzone.model.parts.cage import Cage, Hook, Layer, LayerPattern, LongBar, Tie
from panelzone.model.parts.materials import SMALLEST_MAIN
from panelzone.model.parts.seating import LOOSELY, holds, reach_of
from panelzone.reuse import hashed, reused

_Bars = tuple[LongBar, ...]
_Size = tuple[float, float]

_STAGGERED = 100.0  # overlapping hoops or spirals that share the bars between them may lie this far apart
_LAPPED = 1.5  # diameters between the centres of two bars that lie against each other
_BEND = 5.0  # diameters from where a hook starts to bend to its tail
_WAYS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_MIDDLE = 0.2  # of the section, each way from its centre: what a hoop must go round where no bars are modelled


class BarsAlong:
    """The bars that cross each height. Those of a cage's sets serve, except where a bar leans."""

    def __init__(self, lines: Sequence[Line], main: Sequence[bool], cage: Cage | None = None) -> None:
        self._bars_at, self._cage = BarsAt(lines, main, None), cage
        runs = [run for line in lines for run in line]
        self._changes = sorted({z for run in runs for z in (run.bottom, *run.heights[1:-1], run.top)})
        self._leaning = {
            (low[2], high[2])
            for run in runs
            if not run.is_plumb
            for low, high in zip(run.points, run.points[1:])
            if math.dist(low[:2], high[:2]) > 1
        }
        self._plumb: dict[int, _Bars] = {}

    def own(self, z: float) -> _Bars:
        """Empty where the cage's set stands for them."""
        if not self._changes:
            return ()
        # A tie just past the end of the bars' straight lengths lies round their hooks.
        z = min(max(z, self._changes[0] + END_ZONE), self._changes[-1] - END_ZONE)
        if any(low < z < high for low, high in self._leaning):
            return hashed(self._bars_at(z))
        if self._cage:
            return ()
        stretch = bisect_left(self._changes, z)
        if stretch not in self._plumb:
            self._plumb[stretch] = hashed(self._bars_at(z))
        return self._plumb[stretch]


def held_layers(
    layers: Layers,
    size: _Size,
    spans: Sequence[tuple[float, float]],
    cage: Cage,
    own: Callable[[float], _Bars] | None = None,
) -> Layers:
    """Within the spans, hoops that miss a main bar join the loose ties, and other ties are told what they hold."""
    hoops, idle = list[Layer](), list[Layer]()
    rings = [(one.z, tie) for one in (*layers.hoops, *layers.loose) for tie in one.pattern.rings]
    verdicts: dict[tuple[LayerPattern, _Bars, tuple[Tie, ...]], tuple[LayerPattern, _Bars]] = {}

    def judged(layer: Layer) -> Layer:
        around = own(layer.z) if own else ()
        beside = {tie: None for z, tie in rings if abs(z - layer.z) <= _STAGGERED} if layer.pattern.rings else ()
        key = layer.pattern, around or cage.layout_at(layer.z), tuple(one for one in beside if _is_other(one, layer))
        if key not in verdicts:
            verdicts[key] = _holding(*key, size)
        pattern, missed = verdicts[key]
        if pattern is layer.pattern and not around and not missed:
            return layer
        return Layer(layer.z, pattern, layer.bars, layer.spread, around, missed)

    for drawn in layers.hoops:
        layer = judged(drawn) if any(low - 1 <= drawn.z <= high + 1 for low, high in spans) else drawn
        if layer.missed and idle and layer.z - idle[-1].z <= _STAGGERED:
            pair = judged(_together(idle[-1], layer))
            if not pair.missed:
                layer, idle = pair, idle[:-1]
        (idle if layer.missed else hoops).append(layer)
    return Layers(hoops, sorted([*layers.loose, *idle], key=lambda layer: layer.z), layers.repeats)


def joint_layers(layers: Layers, bars: Sequence[PlacedBar], size: _Size, depth: float) -> Layers:
    """Its hoops must go round the heavy bars that enter it from a column."""
    runs = find_uprights(bars, size[0] / 2, size[1] / 2)[0] if layers.hoops else []
    entering = [run.bottom < -END_ZONE or run.top > depth + END_ZONE for run in runs]
    least = min(max((run.bar.diameter for run in runs), default=0.0), SMALLEST_MAIN)
    main = [enters and run.bar.diameter >= least for run, enters in zip(runs, entering)]
    for run in runs:
        # The ties that lie round a hook, or just past it, are those of its bar.
        reach = _BEND * run.bar.diameter + END_ZONE
        run.bottom = min(run.bottom, max(run.bottom - reach, 0.0)) if run.hooked[0] else run.bottom
        run.top = max(run.top, min(run.top + reach, depth)) if run.hooked[1] else run.top
    along = BarsAlong([[run] for run in runs], main)
    return held_layers(layers, size, [(-depth, 2 * depth)], Cage((), ()), along.own)


def _is_other(ring: Tie, layer: Layer) -> bool:
    """Whether it is another spiral of a cage of several, and not the next turn of this one."""
    return all(math.dist(ring.middle, own.middle) > LOOSELY for own in layer.pattern.rings)


def _together(low: Layer, high: Layer) -> Layer:
    half = (high.z - low.z) / 2
    return Layer(low.z + half, _both(low.pattern, high.pattern), low.bars + high.bars, (half, half))


@reused
def _both(one: LayerPattern, other: LayerPattern) -> LayerPattern:
    ties = tuple(replace(tie, holds=(True, True)) for tie in one.ties + other.ties)
    return LayerPattern(ties, one.is_closed and other.is_closed)


@reused
def _holding(pattern: LayerPattern, bars: _Bars, rings: Sequence[Tie], size: _Size) -> tuple[LayerPattern, _Bars]:
    """The pattern with what its ties hold, and the main bars that lie outside it."""
    outline, places = _outline(*pattern.hoops, *pattern.rings, *rings), _places(bars)
    main = [bar for bar in bars if bar.main and bar.row != "slab"]
    if not main:
        middle = [
            LongBar(i * _MIDDLE * size[0], j * _MIDDLE * size[1], 0.0, 0.0, pattern.ties[0].grade) for i, j in _WAYS
        ]
        return pattern, () if len(_Places(middle).within(outline)) > 2 else tuple(middle)
    inside = [bar for bar in places.within(outline) if bar.main and bar.row != "slab"]
    missed = [
        bar
        for bar in (main if len(inside) < len(main) else ())
        if all(math.hypot(bar.x - one.x, bar.y - one.y) > _LAPPED * bar.diameter for one in inside)
    ]
    held = tuple(_ways_held(tie, places, outline) for tie in pattern.ties)
    return (pattern if all(map(all, held)) else _with_holds(pattern, held)), tuple(missed)


@reused
def _with_holds(pattern: LayerPattern, held: tuple[tuple[bool, bool], ...]) -> LayerPattern:
    return replace(pattern, ties=tuple(replace(tie, holds=ways) for tie, ways in zip(pattern.ties, held)))


class _Outline(NamedTuple):
    hull: Any  # a string drawn tight round some ties
    low: Sequence[float]
    high: Sequence[float]


@reused
def _outline(*ties: Tie) -> _Outline:
    plan = np.concatenate([tie.plan for tie in ties])
    return _Outline(shapely.convex_hull(shapely.linestrings(plan)), *bounds_of(plan).tolist())


class _Places:
    """Everywhere that the bars of one section lie, from left to right."""

    def __init__(self, bars: Sequence[LongBar]) -> None:
        self._bars = bars
        own = ((x, y, n) for n, bar in enumerate(bars) for x, y, _ in bar.places or ((bar.x, bar.y, 0.0),))
        self._places = sorted(own)
        self._xs = [x for x, _, _ in self._places]
        self._plan = np.array([self._xs, [y for _, y, _ in self._places]])

    def within(self, outline: _Outline) -> list[LongBar]:
        inside = shapely.intersects_xy(outline.hull, *self._plan).tolist()
        return [self._bars[n] for n in sorted({n for (_, _, n), is_in in zip(self._places, inside) if is_in})]

    def sit_in(self, hook: Hook, tie_diameter: float) -> bool:
        (x, y), reach = hook.seat, reach_of(hook, tie_diameter, LOOSELY)
        beside = self._places[bisect_left(self._xs, x - reach) : bisect_right(self._xs, x + reach)]
        near = sorted([(abs(u - x) + abs(v - y), n) for u, v, n in beside if -reach < v - y < reach])
        return any(holds(hook, tie_diameter, self._bars[n], slack=LOOSELY) for _, n in near)


@reused
def _places(bars: _Bars) -> _Places:
    return _Places(bars)


def _ways_held(tie: Tie, places: _Places, core: _Outline) -> tuple[bool, bool]:
    """Whether its legs along x, and those along y, are anchored round bars at both ends."""
    if tie.role == "crosstie":
        (x0, y0, x1, y1), hooks = tie.legs[0], [hook for hook in tie.hooks if hook]
        n = int(abs(y1 - y0) > abs(x1 - x0))
        empty = [hook for hook in hooks if not places.sit_in(hook, tie.diameter)]
        centre, width = (core.low[n] + core.high[n]) / 2, core.high[n] - core.low[n]
        # In the middle of the core a hook laps another tie, or ends at a web.
        is_held = len(empty) < len(hooks) and all(abs(hook.seat[n] - centre) < width / 4 for hook in empty)
        return is_held, is_held
    if tie.role not in ("inner-hoop", "other"):
        return True, True
    own = _outline(tie)
    inside = places.within(own)
    if not inside:
        return False, False
    reach, at_ends = tie.diameter + inside[0].diameter + LOOSELY, all if tie.is_loop else any
    along_x, along_y = (
        at_ends((min(offsets) - low <= reach, high - max(offsets) <= reach))
        for offsets, low, high in zip(zip(*((bar.x, bar.y) for bar in inside)), own.low, own.high)
    )
    return along_x, along_y
