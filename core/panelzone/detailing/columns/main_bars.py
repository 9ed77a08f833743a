"""A column's longitudinal bars, from the base to the roof."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.detailing.bending import Arcs, BarPath, Bender, main_radius
from panelzone.detailing.columns.steps import CRANK_RUN, ColumnPlan
from panelzone.detailing.columns.ties import Core
from panelzone.detailing.designs import PlanBar
from panelzone.detailing.fitting import Stretch
from panelzone.detailing.hosts import Host, Lift
from panelzone.detailing.placing import BarCollector, Elements
from panelzone.geometry.meshes import Floats
from panelzone.reuse import HashedTuple, reused

_SHORTEST_STARTER = 300.0  # below its splice; a shorter piece is not read as a bar of the cage
_AUXILIARY_GAP = 20.0  # between an auxiliary bar's end and the joint
_HOOK_SPLAY = 4.0  # degrees, so that the tails of opposite hooks pass each other
_CRANK_UNDER_FLOOR = 50.0
_SHALLOWEST_HOOKED = 8.0  # diameters of joint, inside the cover

_Vertex = tuple[float, float, float]  # aside from the bar's place in plan, and its height


class _Begun(NamedTuple):
    """A bar, as far up as it has been drawn."""

    vertices: tuple[_Vertex, ...]
    arcs: Arcs = ()
    lifts: int = 0  # how many it has passed
    is_spliced: bool = False  # such a bar belongs to the lift that it ends in, and any other to its first

    def then(self, *more: _Vertex) -> _Begun:
        return _Begun(self.vertices + more, *self[1:])


_Carried = Sequence[tuple[int, _Begun]]  # bars that come up from below, by their numbers


class _Like(NamedTuple):
    """Bars of one shape that end in a lift."""

    what: str
    path: BarPath
    lifts: int
    is_spliced: bool


def add_column_bars(
    parts: BarCollector, element: Elements, plans: Mapping[Lift, ColumnPlan], wanted: Container[Host]
) -> None:
    uppers = {lift.above for lift in plans}
    for base in (lift for lift in plans if lift not in uppers):
        stack = [base]
        while (above := stack[-1].above) and above in plans:
            stack.append(above)
        carried: _Carried = ()
        for number, lift in enumerate(stack if any(one in wanted for one in stack) else ()):
            plan, lower = plans[lift], plans[stack[number - 1]] if number else None
            upper = (lift.above or lift).frame
            (cos, sin, _), rise = lift.frame.turn(upper.rows[1]), lift.frame.locate(upper.rows[0])[2]
            ending, carried = _storey(lift, plan, lower, carried, (round(cos, 9), round(sin, 9), round(rise, 3)))
            for (what, path, passed, is_spliced), feet in ending:
                if any(one in wanted for one in stack[number - passed : number + 1]):
                    own = element(lift if is_spliced else stack[number - passed], what, plan.design.bar_grade)
                    parts.add_bars(own, path, lift.frame.axes, lift.frame.to_world(feet))


@reused
def _storey(
    lift: Lift, plan: ColumnPlan, lower: ColumnPlan | None, carried: _Carried, to_next: _Vertex
) -> tuple[list[tuple[_Like, Floats]], _Carried]:
    """The bars that end in a lift, and those that carry on. `to_next` is the next lift's cosine, sine and height."""
    starts, uppers = dict(carried), {one.lower: one.upper for one in plan.step.onward}
    starts.update(_dowels(lift, plan, lower) if lower else {})
    feet: dict[_Like, list[_Vertex]] = defaultdict(list)
    onward, (cos, sin, rise) = [], to_next
    for number, begun, is_whole in _drawn(lift, plan, starts):
        bar, start = plan.bars[number], begun.vertices[0][2]
        if is_whole:
            path = _path(tuple([(x, y, round(z - start, 2)) for x, y, z in begun.vertices]), bar.diameter, begun.arcs)
            feet[_Like("main bars" if bar.main else "auxiliary bars", path, *begun[2:])].append((bar.x, bar.y, start))
        else:
            turned = tuple([(x * cos + y * sin, y * cos - x * sin, z - rise) for x, y, z in begun.vertices])
            onward.append((uppers[number], begun._replace(vertices=turned, lifts=begun.lifts + 1)))
    return [(like, np.array(places)) for like, places in feet.items()], HashedTuple(onward)


@lru_cache(maxsize=4096)
def _path(vertices: tuple[_Vertex, ...], diameter: float, arcs: Arcs) -> BarPath:
    return BarPath(np.array(vertices), diameter, arcs)


def _drawn(lift: Lift, plan: ColumnPlan, starts: Mapping[int, _Begun]) -> Iterator[tuple[int, _Begun, bool]]:
    """The pieces of each bar, by its number, and whether each ends in this lift."""
    shifts, splices = {one.lower: one.shift for one in plan.step.onward}, plan.design.splices
    main = [number for number, bar in enumerate(plan.bars) if bar.main]
    for turn, number in enumerate(sorted(main, key=lambda n: math.atan2(plan.bars[n].y, plan.bars[n].x))):
        bar = plan.bars[number]
        begun = starts.get(number) or _foot(lift, plan.core, bar, lift.on_joint)
        if splices:
            low = max(splices.middles[turn % 2] - splices.lap / 2, begun.vertices[0][2] + _SHORTEST_STARTER)
            high = low + splices.lap
            yield number, begun.then((0.0, 0.0, high))._replace(is_spliced=True), True
            begun = _Begun(((0.0, 0.0, low),), is_spliced=True)
            if splices.lap:
                x, y = _aside(plan.core, bar, bar.diameter)
                straight = high + min(6 * bar.diameter, (lift.top - high) / 2)
                begun = begun._replace(vertices=((x, y, low), (x, y, high), (0.0, 0.0, straight)))
        if number in shifts:
            yield number, _cranked(begun, shifts[number], plan.step.crank), False
        else:
            yield number, _ended(lift, plan, bar, begun), True
    for number, bar in enumerate(plan.bars):
        if not bar.main and lift.clear > 2 * _AUXILIARY_GAP:
            yield number, _Begun(((0.0, 0.0, _AUXILIARY_GAP), (0.0, 0.0, lift.clear - _AUXILIARY_GAP))), True


def _cranked(begun: _Begun, shift: tuple[float, float], heights: Stretch) -> _Begun:
    """From here on it is measured from its place in the column above."""
    if not any(shift):
        return begun
    below = begun.then((0.0, 0.0, heights[0])) if begun.vertices[-1][2] < heights[0] else begun
    moved = tuple((round(x - shift[0], 3), round(y - shift[1], 3), z) for x, y, z in below.vertices)
    return begun._replace(vertices=(*moved, (0.0, 0.0, heights[1])))


def _dowels(lift: Lift, plan: ColumnPlan, lower: ColumnPlan) -> dict[int, _Begun]:
    """The starts of the bars that begin in the joint on top of another cage."""
    onward, starts = {one.upper for one in lower.step.onward}, {}
    for number, seen in enumerate(lower.step.upper):
        if number in onward or not seen.main:
            continue
        bar = plan.bars[number]
        if not _is_inside(lower.core, seen.x, seen.y):
            starts[number] = _Begun(((0.0, 0.0, 0.0),))
            continue
        # It passes behind a bar from below that stands in its place.
        near = [one for one in lower.bars if abs(one.x - seen.x) < bar.diameter and one.main]
        near = [one for one in near if math.dist(one[:2], seen[:2]) < bar.diameter / 2]
        aside = max(((one.diameter + bar.diameter) / 2 + math.dist(one[:2], seen[:2]) for one in near), default=0.0)
        knee = round(-_CRANK_UNDER_FLOOR - CRANK_RUN * aside, 1)
        dx, dy = _aside(plan.core, bar, aside)
        begun = _foot(lift, plan.core, bar._replace(x=bar.x + dx, y=bar.y + dy), True)
        if aside and begun.vertices[-1][2] < knee - bar.diameter:
            moved = tuple((x + dx, y + dy, z) for x, y, z in begun.vertices)
            starts[number] = begun._replace(vertices=(*moved, (dx, dy, knee), (0.0, 0.0, -_CRANK_UNDER_FLOOR)))
        else:
            starts[number] = _foot(lift, plan.core, bar, True) if aside else begun
    return starts


def _foot(lift: Lift, core: Core, bar: PlanBar, in_joint: bool) -> _Begun:
    bottom = lift.start + core.cover
    hook = None
    if in_joint and -bottom >= _SHALLOWEST_HOOKED * bar.diameter:
        flanges = _flanges_within(lift, bottom, bottom + 8 * bar.diameter) if lift.on_joint else lift.flanges
        hook = _hook(core, bar, core.steel, flanges)
    if hook is None:
        return _Begun(((0.0, 0.0, bottom if lift.on_joint else lift.start),))
    vertices, arcs = _bend(bar.diameter, hook[0])
    last = len(vertices) - 1
    return _Begun(
        tuple((x, y, bottom + hook[1] - z) for x, y, z in reversed(vertices)),
        tuple((last - end, last - start) for start, end in arcs),
    )


def _ended(lift: Lift, plan: ColumnPlan, bar: PlanBar, begun: _Begun) -> _Begun:
    top, radius = lift.top - plan.core.cover, main_radius(bar.diameter)
    if lift.is_top:
        is_hooked = plan.design.roof_hooks
    else:
        # Under a column whose cage is not known, the bars are taken to carry on.
        is_hooked = bool(plan.step.upper) and top - lift.clear >= _SHALLOWEST_HOOKED * bar.diameter
    hook = None
    if is_hooked and begun.vertices[-1][2] < top - radius - 2 * bar.diameter:
        # At a roof a hook may pass over the steel, or through its web.
        steel = plan.core.flanges if lift.is_top else plan.core.steel
        hook = _hook(plan.core, bar, steel, _flanges_within(lift, top - radius - 2.5 * bar.diameter, top))
    if hook is None and is_hooked and plan.design.fitted and top - 2 * bar.diameter >= lift.joint_top:
        hook = _hook(plan.core, bar, None, None)  # over the steel, as the model had it
    if hook is None:
        return begun.then((0.0, 0.0, top if lift.is_top else lift.top))
    (vertices, arcs), first = _bend(bar.diameter, hook[0]), len(begun.vertices)
    begun = begun.then(*((x, y, top - hook[1] + z) for x, y, z in vertices))
    return begun._replace(arcs=(*begun.arcs, *((first + start, first + end) for start, end in arcs)))


def _flanges_within(lift: Lift, bottom: float, top: float) -> Any:
    return lift.flanges if any(low < top and high > bottom for low, high in lift.flange_levels) else None


@lru_cache(maxsize=1024)
def _bend(diameter: float, heading: float) -> tuple[Sequence[_Vertex], Arcs]:
    """A standard hook on top of a bar, with its tail at z = 0."""
    radius, cos, sin = main_radius(diameter), math.cos(math.radians(heading)), math.sin(math.radians(heading))
    flat = Bender(-radius, 0, 0).bend(90, radius).run(12 * diameter).path(diameter)
    return [(round(out * cos, 6), round(out * sin, 6), up) for up, out, _ in flat.points.tolist()], flat.arcs


def _inwards(core: Core, bar: PlanBar) -> float:
    """The bearing from a bar to the inside of the cage."""
    to_x, to_y = core.size[0] / 2 - abs(bar.x), core.size[1] / 2 - abs(bar.y)
    x, y = bar.x, bar.y
    if not core.is_round:
        x, y = math.copysign(to_x <= to_y + 1, x), math.copysign(to_y <= to_x + 1, y)
    return math.degrees(math.atan2(-y, -x))


def _aside(core: Core, bar: PlanBar, distance: float) -> tuple[float, float]:
    turn = math.radians(_inwards(core, bar))
    return round(distance * math.cos(turn), 4) + 0.0, round(distance * math.sin(turn), 4) + 0.0


def _is_inside(core: Core, x: float, y: float) -> bool:
    """The cover."""
    width, depth = (side / 2 - core.cover for side in core.size)
    return math.hypot(x, y) < width if core.is_round else abs(x) < width and abs(y) < depth


@reused
def _hook(core: Core, bar: PlanBar, steel: Any, flanges: Any) -> tuple[float, float] | None:
    """Its heading, and how far its centreline lies inside the cover. None if steel leaves it no room.

    Hooks point away from their face, those along y behind those along x, and turn aside as far as they must.
    """
    to_x, to_y = core.size[0] / 2 - abs(bar.x), core.size[1] / 2 - abs(bar.y)
    along_x = bar.x * bar.y > 0 if abs(to_x - to_y) < 1 else to_x < to_y
    inwards, under = _inwards(core, bar), bar.diameter * (0.5 if along_x else 1.5)
    square = (180 if bar.x > 0 else 0) if along_x else (270 if bar.y > 0 else 90)
    heading, reach = (inwards if core.is_round else square) + _HOOK_SPLAY, main_radius(bar.diameter) + 12 * bar.diameter
    in_the_way = [shape for shape in (steel, flanges) if shape is not None]
    for turn in (heading, *(inwards + side * step for step in range(0, 91, 5) for side in (1, -1))):
        tip = bar.x + reach * math.cos(math.radians(turn)), bar.y + reach * math.sin(math.radians(turn))
        if _is_inside(core, *tip) and all(
            shapely.distance(shapely.linestrings([bar[:2], tip]), shape) > bar.diameter / 2 for shape in in_the_way
        ):
            return turn, under
    # In a small column the tail runs on into the beam or the slab.
    return None if in_the_way else (heading, under)
