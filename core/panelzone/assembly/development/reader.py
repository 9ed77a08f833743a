"""Giving each cage what lies round its bars. Like cages in like surroundings stay one object."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, product
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.development.concrete import Cast, cast_in
from panelzone.assembly.development.ends import Probe, measured, probes, region_of
from panelzone.assembly.development.fittings import LARGEST, Fitting, with_fittings
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.substances.items import Item
from panelzone.geometry.boxes import BoxIndex, bounds_of, world_bounds
from panelzone.geometry.meshes import Floats
from panelzone.grades import concrete_of
from panelzone.model.members import Segment
from panelzone.model.parts.cage import COUPLER_GAP, IN_LINE, BarLine, Cage
from panelzone.model.parts.materials import SMALLEST_MAIN, Concrete
from panelzone.model.parts.steelwork import AT_FLOOR
from panelzone.model.parts.stretches import Span
from panelzone.model.scene import Element
from panelzone.model.unknown import Unknown
from panelzone.reuse import Memo, reused
from panelzone.settings import options_for


class _Sought(NamedTuple):
    """What to look for round one cage."""

    probes: list[Probe]
    region: tuple[float, ...]
    plain: list[tuple[int, int]]  # the line and the side of each straight end at or past a face
    tips: Floats  # for each of those: x, y, z, the way that it points, and its diameter


class DevelopmentReader:
    def __init__(self, context: AssemblyContext, items: Sequence[Item], segments: Iterable[Segment]) -> None:
        self._context = context
        self._items = [item for item in items if item.solid.meshes and not item.is_empty]
        self._segments: dict[Element, list[Segment]] = defaultdict(list)
        self._every = list(segments)
        for segment in self._every:
            for element in segment.elements:
                self._segments[element].append(segment)
        self._pieces: Memo[Item, Piece | None] = Memo(
            lambda item: item.piece or context.geometry.piece(item.solid, item.solid.meshes)
        )
        self._grades: Memo[Element, Concrete | Unknown] = Memo(self._grade)

    def developed(self, segment: Segment) -> Segment:
        cage = segment.cage
        if isinstance(cage, Unknown) or not cage.lines:
            return segment
        spans = tuple((bay.start, bay.end) for bay in segment.bays) or ((0.0, segment.clear),)
        top = segment.outer_section.bounds[3] if segment.role == "beam" else math.inf
        sought = _sought(cage, spans, top)
        bounds = world_bounds(segment.frame, sought.region[:3], sought.region[3:])
        casts = tuple(dict.fromkeys(self._casts(segment, bounds, sought.region))) if sought.probes else ()
        fittings = tuple(sorted(self._fittings(segment, bounds)))
        met = self._met(segment, bounds, sought) if sought.plain else ()
        return replace(segment, cage=_developed(cage, spans, top, casts, fittings, met))

    @cached_property
    def _concrete(self) -> tuple[list[Item], BoxIndex]:
        """A wall, a slab or a footing that names no material is taken to be cast with the frame."""
        items = [
            item
            for item in self._items
            if item.substance == "concrete" or (item.element.category in ("wall", "slab", "footing") and not item.named)
        ]
        return items, BoxIndex([item.solid.bounds for item in items])

    def _casts(self, segment: Segment, bounds: Floats, region: Sequence[float]) -> Iterator[Cast]:
        """Columns come first, since a joint is of their concrete whatever is drawn through it."""
        items, index = self._concrete
        found, height = [], segment.frame.rows[0][2]
        for number in index.touching(bounds).tolist():
            item = items[number]
            owners = self._segments.get(item.element)
            if owners:
                under = [one for one in owners if one.frame.rows[0][2] < height - 1] if len(owners) > 1 else ()
                owner = under[-1] if under else owners[0]
            concrete = owner.concrete if owners else self._grades[item.element]
            if (piece := self._pieces[item]) and (cast := cast_in(piece, concrete, segment.frame, region)):
                found.append((not owners, not owners or owner.role != "column", cast.box, number, cast))
        return chain(self._under_columns(segment, bounds), (one[-1] for one in sorted(found)))

    @cached_property
    def _plinths(self) -> tuple[list[tuple[Segment, Floats]], BoxIndex]:
        """Models stop a column on its ground beams. One whose cage was laid out down into them goes on with it."""
        found, (items, index) = [], self._concrete
        for column in self._every:
            if column.role == "column" and isinstance(column.cage, Cage) and column.cage.is_laid_out:
                (x, y), tip = column.outer_section.size, min(line.ends[0].tip for line in column.cage.lines)
                under = np.array([column.frame.place((0.0, 0.0, -AT_FLOOR))] * 2)
                owners = (
                    one for n in index.touching(under).tolist() for one in self._segments.get(items[n].element, ())
                )
                if tip < -AT_FLOOR and not any(one.role == "column" for one in owners):
                    corners = product((-x / 2, x / 2), (-y / 2, y / 2), (tip - column.options.cover, 0.0))
                    found.append((column, column.frame.to_world(list(corners))))
        return found, BoxIndex([bounds_of(corners) for _, corners in found])

    def _under_columns(self, segment: Segment, bounds: Floats) -> Iterator[Cast]:
        plinths, index = self._plinths
        for number in index.touching(bounds).tolist() if plinths else ():
            column, corners = plinths[number]
            yield Cast(tuple(bounds_of(segment.frame.to_local(corners)).round(1).ravel().tolist()), column.concrete)

    def _grade(self, element: Element) -> Concrete | Unknown:
        settings = self._context.settings
        return options_for(settings, (element,), "", element.storey).concrete or concrete_of(element, settings)

    @cached_property
    def _small(self) -> tuple[list[Item], BoxIndex]:
        others = [item for item in self._items if item.substance != "concrete"]
        bounds = np.array([item.solid.bounds for item in others]).reshape(-1, 2, 3)
        sizes = np.sort(bounds[:, 1] - bounds[:, 0], axis=1)
        small = ((sizes[:, 0] <= LARGEST[0]) & (sizes[:, 2] <= LARGEST[1])).nonzero()[0]
        # Upright, level or skew, a coupler is nowhere wide. A plate is.
        chosen = [n for n in small.tolist() if sizes[n, 1] <= LARGEST[0] or others[n].element.category == "accessory"]
        return [others[n] for n in chosen], BoxIndex(bounds[chosen])

    def _fittings(self, segment: Segment, bounds: Floats) -> Iterator[Fitting]:
        items, index = self._small
        for number in index.touching(bounds).tolist() if items else ():
            points = segment.frame.to_local(items[number].solid.vertices)
            (x0, y0, z0), (x1, y1, z1) = bounds_of(points).tolist()
            if max(x1 - x0, y1 - y0) <= min(LARGEST[0], 2 * min(x1 - x0, y1 - y0)):
                area = _area((points[:, :2] - points[0, :2]).round(1))
                place = (round(at, 1) for at in ((x0 + x1) / 2, (y0 + y1) / 2, z0, z1, min(x1 - x0, y1 - y0), area))
                yield Fitting(*place)

    @cached_property
    def _bar_ends(self) -> tuple[Floats, Floats, BoxIndex]:
        """Both ends of each main bar, and the way that it runs from each."""
        bars = self._context.scene.bars
        main = (bars.diameter >= SMALLEST_MAIN).nonzero()[0]
        used, which = np.unique(bars.shape[main], return_inverse=True)
        shapes = [bars.shapes[number] for number in used.tolist()]
        ends = np.array([shape[[0, -1, min(1, len(shape) - 1), -min(2, len(shape))]] for shape in shapes])
        ends = ends.reshape(-1, 4, 3)[which]
        points, steps = (
            (ends[:, :2] + bars.origin[main, None]).reshape(-1, 3),
            (ends[:, 2:] - ends[:, :2]).reshape(-1, 3),
        )
        steps /= np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-6)
        return points, steps, BoxIndex(np.stack([points, points], axis=1))

    def _met(self, segment: Segment, bounds: Floats, sought: _Sought) -> tuple[tuple[int, int], ...]:
        """Those of the plain ends at which another bar starts in line."""
        points, steps, index = self._bar_ends
        near = index.touching(bounds)
        x, y, z, sense, d_b = sought.tips.T
        (u, v, w), onward = segment.frame.to_local(points[near]).T, steps[near] @ segment.frame.axes[2]
        tip, bar = (abs(u - x[:, None]) <= IN_LINE * d_b[:, None]).nonzero()
        meets = np.hypot(u[bar] - x[tip], v[bar] - y[tip]) <= IN_LINE * d_b[tip]
        meets &= (abs(w[bar] - z[tip]) <= COUPLER_GAP * d_b[tip]) & (onward[bar] * sense[tip] > 0.9)
        return tuple([sought.plain[n] for n in sorted(set(tip[meets].tolist()))])


@reused
def _area(points: Floats) -> float:
    return float(shapely.multipoints(points).convex_hull.area)


@reused
def _sought(cage: Cage, spans: tuple[Span, ...], top: float) -> _Sought:
    found, lines = probes(cage.lines, spans, top), cage.lines
    plain, tips = [], []
    for one in found:
        end, d_b, sense = lines[one.line].ends[one.side], lines[one.line].diameter, 1 if one.side else -1
        if end.form == "straight" and sense * (end.tip - one.face) > -COUPLER_GAP * d_b:
            plain.append((one.line, one.side))
            tips.append((end.x, end.y, end.tip, sense, d_b))
    return _Sought(found, region_of(lines, found, spans), plain, np.array(tips))


@reused
def _developed(
    cage: Cage,
    spans: tuple[Span, ...],
    top: float,
    casts: tuple[Cast, ...],
    fittings: tuple[Fitting, ...],
    met: tuple[tuple[int, int], ...],
) -> Cage:
    lines = [with_fittings(line, fittings) if fittings else line for line in cage.lines]
    for number, side in met:
        ends = list(lines[number].ends)
        ends[side] = ends[side]._replace(goes_on=ends[side].form == "straight")
        lines[number] = lines[number]._replace(ends=(ends[0], ends[1]))
    found = _sought(cage, spans, top).probes
    return _with_lines(cage, tuple(measured(lines, found, casts) if found else lines), spans)


@reused
def _with_lines(cage: Cage, lines: tuple[BarLine, ...], spans: tuple[Span, ...]) -> Cage:
    """Surroundings that differ often give the same ends."""
    splices = cage.splices
    if sleeved := [one for line in lines if line.row == "column" for one in line.splices if one.is_sleeved]:
        pairs, known = {one.bars for one in sleeved}, {one.bars for one in splices}
        new = [one for one in sleeved if one.bars in known or cage.lowest <= one.end < spans[0][1]]
        splices = (*(one for one in splices if one.bars not in pairs), *new)
    return replace(cage, lines=lines, splices=splices)
