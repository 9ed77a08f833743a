"""The hooks and cranks of longitudinal bars."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from panelzone.assembly.bars.shapes import BarShape, Run
from panelzone.assembly.cages.longitudinal import Line, Upright, splices_in
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.cage import BarLine, Row
from panelzone.model.parts.development import BarEnd, Crank, standard_tail
from panelzone.model.parts.materials import Rebar
from panelzone.reuse import reused

_LONG_TAIL = 300.0  # a leg this long is the tail, though the bar carries on, as a U does
_SQUARE = math.radians(80)  # a gentler bend is no hook
_RETURNS = math.radians(120)
_PLUMB = 0.02


def hooked_within(lines: Iterable[Line], spans: Sequence[tuple[float, float]]) -> tuple[tuple[int, float, Floats], ...]:
    """The hooks of the runs that end in one of the spans, each from the start of its bend."""
    hooks = []
    for run in (run for line in lines for run in line if any(run.hooked)):
        for is_hooked, z, side in zip(run.hooked, (run.heights[0], run.heights[-1]), (0, -1)):
            if is_hooked and any(start < z < stop for start, stop in spans):
                points, along = run.bar.points, run.bar.shape.points.tolist()
                at, other = along.index(run.run.points[side]), along.index(run.run.points[-1 - side])
                hooks.append((run.bar.position, run.bar.diameter, points[at:] if at > other else points[: at + 1]))
    return tuple(hooks)


def bar_line(line: Line, row: Row, x: float, y: float, diameter: float, grade: Rebar | None) -> BarLine:
    """With its ends as they are drawn. `assembly/development` adds what lies round them."""
    first, last = line[0], line[-1]
    return BarLine(
        row,
        x,
        y,
        diameter,
        grade or first.bar.grade,
        first.bottom,
        last.top,
        ends=(_end(first, 0), _end(last, 1)),
        splices=splices_in(line, grade),
        bars=tuple(one.bar.position for one in line),
        cranks=tuple(crank for one in line if not one.is_plumb for crank in _cranks(one)),
    )


def _end(run: Upright, side: int) -> BarEnd:
    bar = run.bar
    if not run.hooked[side]:
        return BarEnd("straight", *(run.head if side else run.foot), run.top if side else run.bottom)
    end = _hook(bar.shape, run.run, side, bar.diameter)
    tail = end.tail and (round(bar.x + end.tail[0], 2), round(bar.y + end.tail[1], 2), round(bar.z + end.tail[2], 2))
    return end._replace(x=round(bar.x + end.x, 2), y=round(bar.y + end.y, 2), tip=round(bar.z + end.tip, 2), tail=tail)


@reused
def _hook(shape: BarShape, run: Run, side: int, diameter: float) -> BarEnd:
    """From the shape's first point."""
    points, sense = shape.points.tolist(), 1 if side else -1
    if points.index(run.points[-side]) < points.index(run.points[side - 1]):
        points.reverse()
    turn = points.index(run.points[-side])
    lengths = list(map(math.dist, points, points[1:]))
    # The first facets of the bend still point nearly along the bar.
    start = next((n for n in range(turn, 0, -1) if lengths[n - 1] > 2 * diameter), turn)
    leg = next((n for n in range(turn, len(lengths)) if lengths[n] >= _LONG_TAIL), len(lengths) - 1)
    before, after = ([(b - a) / lengths[n] for a, b in zip(points[n], points[n + 1])] for n in (start - 1, leg))
    angle = math.acos(max(min(sum(a * b for a, b in zip(before, after)), 1.0), -1.0))
    x, y, _ = points[start]
    tip = sense * max(sense * point[2] for point in points[start : leg + 2])
    if angle < _SQUARE:
        return BarEnd("straight", x, y, tip)
    least = standard_tail(diameter, returns=angle > _RETURNS)
    u, v, w = (at + least * step for at, step in zip(points[leg], after))
    across = math.dist(points[start], points[leg]) / math.sin(angle / 2)
    tail, bend = (u, v, w) if lengths[leg] >= least - 1 else None, round(across - diameter, 1)
    return BarEnd("hook", x, y, tip + sense * diameter / 2, tail, bend if leg - start > 2 else None)


def _cranks(run: Upright) -> Iterator[Crank]:
    """Each length that leans between two that do not. The bend of a hook is none."""

    def slope(step: tuple[Sequence[float], Sequence[float]]) -> float:
        (x0, y0, z0), (x1, y1, z1) = step
        return math.hypot(x1 - x0, y1 - y0) / max(z1 - z0, 1e-3)

    last = len(run.points) - 1
    for leans, group in groupby(zip(run.points, run.points[1:]), key=lambda step: slope(step) > _PLUMB):
        steps = list(group)
        (x0, y0, z0), (x1, y1, z1) = start, end = steps[0][0], steps[-1][1]
        in_hook = (run.hooked[0] and start is run.points[0]) or (run.hooked[1] and end is run.points[last])
        if leans and not in_hook:
            steepest = max(map(slope, [step for step in steps if math.dist(*step) > 10] or [(start, end)]))
            place = round(z0, 2), round(z1, 2), round(x0, 2), round(y0, 2)
            offset = round(x1 - x0, 2), round(y1 - y0, 2)
            yield Crank(*place, offset, round(steepest, 4), run.bar.diameter, run.bar.position)
