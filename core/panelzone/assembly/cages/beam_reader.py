"""Reading a beam's cage along its whole length."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from panelzone.assembly.bars.nearby import BarFinder, Nearby
from panelzone.assembly.cages.bar_sets import END_ZONE, BarsAt, changes_between
from panelzone.assembly.cages.beam_rows import SLAB_DEPTH, SLAB_HEADROOM, SLAB_REACH, Outline, Placed, rows_of
from panelzone.assembly.cages.holding import held_layers
from panelzone.assembly.cages.hooks import bar_line, hooked_within
from panelzone.assembly.cages.layers import Layers, read_layers
from panelzone.assembly.cages.longitudinal import (
    Line,
    Upright,
    are_laid_out,
    find_uprights,
    longest_over,
    spliced_lines,
)
from panelzone.assembly.cages.reader import CageReading, cage_reading, layers_within
from panelzone.geometry.boxes import covered_length, overlap
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.cage import BarSet, Cage, Layer, LayerPattern, Row
from panelzone.model.parts.materials import SMALLEST_MAIN, Rebar
from panelzone.model.parts.sections import Section, web_of
from panelzone.model.parts.stretches import Bay, Span, Support
from panelzone.reuse import reused

_SHORTEST_BAR = 300.0
_AT_FACE = 15.0  # a bar may end at a coupler just inside the column


def bars_round_beam(
    finder: BarFinder, frame: CoordinateSystem, size: tuple[float, float], length: float, bays: Sequence[Bay]
) -> Nearby:
    """With the heavy bars in the slab beside it, and those that its own are spliced to in its columns."""
    x, y = size[0] / 2, size[1] / 2
    start, end = min([0.0, *(bay.start for bay in bays)]), max([length, *(bay.end for bay in bays)])
    beside = SLAB_REACH + SLAB_DEPTH if any(any(bay.supported) for bay in bays) else 0.0
    return finder.near(frame, (-x, -y, start - _AT_FACE), (x, y + SLAB_HEADROOM, end + _AT_FACE), beside=beside)


@reused
def beam_cage(
    nearby: Nearby, section: Section, length: float, bays: tuple[Bay, ...], options: MemberOptions
) -> CageReading:
    kinds, web = nearby.kinds(), web_of(section)
    bars = nearby.at(bar for bar in enumerate(kinds) if bar[1].shape.runs)
    layers = _with_open_stirrups(read_layers(nearby, kinds, section.size, options, SLAB_HEADROOM))
    own = layers_within(layers.hoops, 0.0, length)
    spans = [(bay.start, bay.end) for bay in bays] or [(0.0, length)]
    supports = [support for bay in bays for support in bay.supports if support]
    reach = section.size[0] / 2 + SLAB_REACH + SLAB_DEPTH
    uprights, repeats = find_uprights(bars, reach, section.size[1] / 2 + SLAB_HEADROOM)
    along = [one for one in uprights if not _is_foreign(one, supports)]
    uprights = [one for one in uprights if one in along or _is_coupled(one, along)]
    anchors = [(support.start, support.end) for support in supports]
    placed = [found for line in spliced_lines(uprights, anchors, spans) if (found := _placed(line, spans))]
    rows = rows_of(placed, web, _outline(own))
    lines = [bar_line(bar.line, row, bar.x, bar.y, bar.diameter, options.rebar) for bar, row in rows]
    sets = [found for bay in bays for found in _bar_sets(rows, bay, length, options.rebar)]
    bar_sets = tuple(sets) if any(found.bars for found in sets) else ()
    within = [(max(start, 0.0), min(end, length)) for start, end in spans]
    layers = held_layers(layers, (web[2] - web[0], web[3] - web[1]), within, Cage(bar_sets, ()))
    heights = [layer.z for layer in layers.hoops]
    cage = Cage(
        bar_sets=bar_sets,
        layers=layers_within(layers.hoops, 0.0, length),
        loose_ties=layers_within(layers.loose, 0.0, length),
        next_layers=(
            max((z for z in heights if z < -0.5), default=None),
            min((z for z in heights if z > length + 0.5), default=None),
        ),
        lines=tuple(sorted(lines, key=lambda line: (line.y, line.x, line.start))),
        longest_bar=longest_over((bar.line for bar, row in rows if row != "side"), length),
        is_laid_out=are_laid_out([bar.line for bar, _ in rows]),
        hooked=hooked_within((bar.line for bar, _ in rows), spans),
    )
    hosted = {one.bar.position for bar, _ in rows for one in bar.line if one.bottom < length and one.top > 0}
    twins = [number for number in repeats if kinds[number].reach[0] <= section.size[0] / 2 + 60]
    return cage_reading(cage, layers, (0.0, length), sorted(hosted), twins, False)


def _with_open_stirrups(layers: Layers) -> Layers:
    """A column's hoop must close and follow its faces. A beam's stirrup may be a U, or go round only its web."""
    stirrups, loose = list(layers.hoops), list[Layer]()
    for layer in layers.loose:
        pattern = _as_stirrups(layer.pattern)
        (stirrups if pattern else loose).append(replace(layer, pattern=pattern or layer.pattern))
    return Layers(sorted(stirrups, key=lambda layer: layer.z), loose, layers.repeats)


@reused
def _as_stirrups(pattern: LayerPattern) -> LayerPattern | None:
    legs = [(tie, leg) for tie in pattern.ties if len(tie.legs) > 1 for leg in tie.legs]
    tall = [(tie, x0) for tie, (x0, y0, x1, y1) in legs if abs(y1 - y0) >= 3 * abs(x1 - x0)]
    left, right = min((x for _, x in tall), default=0.0), max((x for _, x in tall), default=0.0)
    if not tall or right - left < 3 * tall[0][0].diameter:
        return None
    outer = {tie for tie, x in tall if min(x - left, right - x) <= 2.2 * tie.diameter}
    heights, size = np.concatenate([tie.plan[:, 1] for tie in outer]), max(tie.diameter for tie in outer)
    closed = True
    for face in (heights.min(), heights.max()):
        along = [
            (tie, (min(x0, x1), max(x0, x1)))
            for tie in pattern.ties
            for x0, y0, x1, y1 in tie.legs
            if max(abs(y0 - face), abs(y1 - face)) <= 2.2 * size
        ]
        closed &= covered_length((leg for _, leg in along), (left, right)) >= max(0.7 * (right - left - 8 * size), 1)
        outer.update(tie for tie, _ in along)
    return LayerPattern(tuple(replace(tie, role="hoop") if tie in outer else tie for tie in pattern.ties), closed)


def _outline(layers: Sequence[Layer]) -> Outline | None:
    """Of the largest of the stirrups at the middle and near each end, since one zone's may be drawn too small."""
    patterns = dict.fromkeys(layers[len(layers) * n // 8].pattern for n in (4, 1, 7)) if layers else ()
    plans = [np.concatenate([tie.plan for tie in pattern.hoops]) for pattern in patterns]
    if not plans:
        return None
    points = max(plans, key=lambda plan: np.ptp(plan, axis=0).round().prod())
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return left, bottom, right, top


def _is_foreign(run: Upright, supports: Sequence[Support]) -> bool:
    """A tie of a column or a girder, or a leg of a stirrup that crosses the beam."""
    if any(one.start - 1 <= run.bottom and run.top <= one.end + 1 for one in supports):
        return True
    return run.top - run.bottom < (700 if all(run.hooked) and run.bar.diameter < 16.5 else _SHORTEST_BAR)


def _is_coupled(run: Upright, others: Sequence[Upright]) -> bool:
    """A length within a column, with a coupler at the column's face, is the beam's bar all the same."""
    return run.bar.diameter >= SMALLEST_MAIN and any(
        min(abs(run.bottom - one.top), abs(run.top - one.bottom)) <= 4 * run.bar.diameter
        and math.dist(run.at(one.top), one.at(run.top)) <= 0.6 * run.bar.diameter
        for one in others
    )


def _placed(line: Line, spans: Sequence[Span]) -> Placed | None:
    """Where it lies in the bay that it runs furthest in. None if it only starts into one."""
    extent = line[0].bottom, line[-1].top
    start, end = max(spans, key=lambda span: overlap(span, extent))
    if overlap((start, end), extent) < min(END_ZONE, (end - start) / 2):
        return None
    run = max(line, key=lambda one: overlap((start, end), (one.bottom, one.top)))
    return Placed(line, *run.at((max(start, run.bottom) + min(end, run.top)) / 2), run.bar.diameter, extent)


def _bar_sets(rows: Sequence[tuple[Placed, Row]], bay: Bay, length: float, grade: Rebar | None) -> Iterator[BarSet]:
    """Over this member's share of the bay, but for a short way at each end of the bay."""
    margin = min(END_ZONE, (bay.end - bay.start) / 3)
    start, end = max(bay.start + margin, 0.0), min(bay.end - margin, length)
    by_row: dict[Row, list[Line]] = {}
    for bar, row in rows:
        by_row.setdefault(row, []).append(bar.line)

    in_rows = [BarsAt(lines, [row != "side"] * len(lines), grade, row) for row, lines in by_row.items()]
    last = None
    places = changes_between([bar.line for bar, _ in rows], start, end) if end > start else []
    for low, high in zip(places, places[1:]):
        bars = tuple(sorted([bar for at in in_rows for bar in at((low + high) / 2)], key=lambda bar: (bar.x, bar.y)))
        if last and last.bars != bars:
            yield last
        last = BarSet(last.bottom if last and last.bars == bars else low, high, bars)
    if last:
        yield last
