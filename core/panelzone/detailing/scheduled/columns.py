"""The cages of columns, from their rows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, Callable, NamedTuple

import numpy as np
import shapely

from panelzone.codes.rc_2023.detailing import clear_spacing
from panelzone.detailing.bending import BarPath, cranked, long_bar, main_radius
from panelzone.detailing.cage_plan import CORNERS, CagePlan, Core, PlanBar, Tying, plan_cage
from panelzone.detailing.column_bars import AUXILIARY_GAP, add_hoops, add_straight, hooked_axes, roof_hook
from panelzone.detailing.placing import BarCollector
from panelzone.detailing.scheduled.column_plans import Grouping, face_counts, place_bars
from panelzone.detailing.scheduled.fitting import is_blocked, stepped_layers
from panelzone.detailing.scheduled.hosts import Lift
from panelzone.detailing.scheduled.layouts import Details
from panelzone.detailing.spacing import EndZone, confined_length, zoned_layers
from panelzone.model.given.schedule import Hoops
from panelzone.model.members import ENCASED, Segment
from panelzone.model.parts.sections import Section
from panelzone.model.scene import Element
from panelzone.reuse import reused

Elements = Callable[[Segment, str], Element]
_CLOSEST = 5.2  # diameters: about as close as hoops with crossties between them can be fixed
_SHORTEST_SPLICED = 1200.0


class Planned(NamedTuple):
    core: Core
    bars: tuple[PlanBar, ...]


class _Start(NamedTuple):
    z: float
    lap: float = 0.0  # over which it is cranked inwards, to pass the bar below


def add_columns(
    parts: BarCollector, lifts: Sequence[Lift], details: Mapping[Segment, Details], element: Elements
) -> dict[Segment, Planned]:
    plans = {lift.segment: _plan(lift, details[lift.segment]) for lift in lifts}
    carried: dict[Lift, dict[PlanBar, _Start]] = defaultdict(dict)
    for lift in lifts:
        segment, planned = lift.segment, plans[lift.segment]
        onward = _onward(lift, planned.bars, plans[lift.above.segment].bars) if lift.above else {}
        left = _add_main_bars(parts, element(segment, "main bars"), lift, planned, details[segment], carried, onward)
        if lift.above:
            carried[lift.above] = left
        auxiliary = [bar for bar in planned.bars if not bar.main]
        if auxiliary:
            ends = AUXILIARY_GAP, segment.clear - AUXILIARY_GAP
            add_straight(parts, element(segment, "auxiliary bars"), segment.frame, auxiliary, *ends)
        _add_layers(parts, element, lift, planned, details)
    return plans


def _plan(lift: Lift, details: Details) -> Planned:
    segment, row = lift.segment, lift.row
    section, steel, size = segment.outer_section, segment.steel_section, row.bars[0].diameter
    hoop = max(hoops.diameter for hoops in (row.end_hoops, row.middle_hoops, row.joint_hoops) if hoops)
    shapes = _outlines(steel) if steel else (None, None)
    core = Core(section.size, section.shape == "circle", details.cover(segment, row.cover), hoop, *shapes)
    grouping, faces = Grouping(), face_counts(row, section.size)
    if not core.is_round and faces:
        if segment.kind in ENCASED and max(faces) > 2:
            corner_bars, grouped = row.corner_group or details["corner_bars"], False
            if max(faces) > corner_bars + 1:
                grouped = details["face_bars"] == "grouped"
            spacing = details["corner_spacing"].of(size) if corner_bars > 1 or grouped else math.inf
            grouping = Grouping(corner_bars, max(spacing, 1.25 * size), grouped)
        if row.total > 2 * sum(faces) - 4:
            grouping = grouping._replace(bundled=details["extra_bars"] == "bundled")
    if lift.flanges is not None:
        grouping = grouping._replace(clearance=details["flange_clearance"].of())
    # Only a joint tells an auxiliary bar from a main one.
    if details["auxiliary_bar"] and lift.flanges is not None:
        grouping = grouping._replace(auxiliary=(details["auxiliary_bar"], details["auxiliary_spacing"].of()))
    least_gap = clear_spacing(d_b=size, aggregate=segment.options.aggregate)
    return Planned(core, place_bars(core, row, grouping, lift.flanges, least_gap))


@reused
def _outlines(steel: Section) -> tuple[Any, Any]:
    """All of the steel with any bore filled, and all of it but its webs, which may be drilled."""
    whole = shapely.convex_hull(steel.outline) if steel.is_hollow else steel.outline
    return whole, flanges_of(steel)


def flanges_of(steel: Section) -> Any:
    halves = ((wall.centre, (wall.length / 2, wall.thickness / 2), wall.along) for wall in steel.walls_of("flange"))
    sized = ((np.array(centre), np.array(half if along == "x" else half[::-1])) for centre, half, along in halves)
    boxes = [shapely.box(*(centre - half), *(centre + half)) for centre, half in sized]
    return shapely.union_all(boxes) if boxes else shapely.convex_hull(steel.outline)


def _onward(lift: Lift, bars: Sequence[PlanBar], upper: Sequence[PlanBar]) -> dict[PlanBar, PlanBar]:
    """The main bars that carry on into the storey above, and what each is there."""
    assert lift.above
    frame, other = lift.segment.frame, lift.above.segment.frame
    if frame.axes[2] @ other.axes[2] < 1 - 1e-9:
        return {}
    upper = [bar for bar in upper if bar.main]
    places = frame.to_local(other.to_world([(bar.x, bar.y, 0.0) for bar in upper]))
    places[:, 2] = [bar.diameter for bar in upper]
    apart = abs(np.array([bar[:3] for bar in bars])[:, None] - places).max(axis=2)
    return {bars[low]: upper[high] for low, high in np.argwhere(apart < 0.05).tolist() if bars[low].main}


def _add_main_bars(
    parts: BarCollector,
    element: Element,
    lift: Lift,
    planned: Planned,
    details: Details,
    carried: Mapping[Lift, Mapping[PlanBar, _Start]],
    onward: Mapping[PlanBar, PlanBar],
) -> dict[PlanBar, _Start]:
    """Gives the starts of those that carry on. Where the bars change, both storeys' cross the whole joint."""
    segment, core = lift.segment, planned.core
    bars = sorted((bar for bar in planned.bars if bar.main), key=lambda bar: math.atan2(bar.y, bar.x))
    splices = None
    if segment.clear >= _SHORTEST_SPLICED:
        splices = details.splices("column_splice", "column_splice_at", segment.clear, lift.row.bars[0].diameter)
    hooked = lift.is_top and details["roof_hooks"]
    pieces: dict[tuple[BarPath, float], list[tuple[float, float, float]]] = defaultdict(list)

    def add(bar: PlanBar, start: _Start, end: float, hook: float | None = None) -> None:
        path = long_bar(round(end - start.z, 2), bar.diameter, False, hook is not None)
        if start.lap:
            turn = math.radians(_inwards(core, bar) - (hook or 0.0))
            path = cranked(path, start.lap, round(math.cos(turn), 6), round(math.sin(turn), 6))
        pieces[path, hook or 0.0].append((bar.x, bar.y, start.z))

    left = {}
    for number, bar in enumerate(bars):
        start = carried[lift].get(bar, _Start(lift.start))
        if splices:
            lap, middle = splices[0], splices[1][number % 2]
            add(bar, start, middle + lap / 2)
            start = _Start(middle - lap / 2, lap)
        if bar in onward:
            left[onward[bar]] = start._replace(z=round(start.z - lift.top, 2))
        elif not lift.is_top:
            add(bar, start, lift.top)
        else:
            top = lift.top - core.cover
            hook = _roof_hook(core, bar, top, lift.flanges, lift.flange_levels) if hooked else None
            add(bar, start, top - hook[1] if hook else top, hook[0] if hook else None)
    for (path, heading), feet in pieces.items():
        parts.add_bars(element, path, hooked_axes(segment.frame, heading), segment.frame.to_world(feet))
    return left


def _inwards(core: Core, bar: PlanBar) -> float:
    """The bearing from a bar to the inside of the cage."""
    to_x, to_y = core.size[0] / 2 - abs(bar.x), core.size[1] / 2 - abs(bar.y)
    x, y = bar.x, bar.y
    if not core.is_round:
        x, y = math.copysign(to_x <= to_y + 1, x), math.copysign(to_y <= to_x + 1, y)
    return math.degrees(math.atan2(-y, -x))


@reused
def _roof_hook(core: Core, bar: PlanBar, top: float, flanges: Any, levels: Any) -> tuple[float, float] | None:
    """Its heading and its depth under the cover, turned aside as far as the steel needs. None if it has no room."""
    heading, under = roof_hook(core.size, bar)
    inwards, radius = _inwards(core, bar), main_radius(bar.diameter)
    heading = inwards + 4 if core.is_round else heading
    meets_flange = any(low < top and high > top - under - radius - bar.diameter for low, high in levels)
    in_the_way = [shape for shape in (core.flanges, flanges if meets_flange else None) if shape is not None]
    reach = np.array(core.size) / 2 - core.cover
    for turn in (heading, *(inwards + side * step for step in range(0, 91, 5) for side in (1, -1))):
        tip = np.array(bar[:2]) + (radius + 12 * bar.diameter) * np.array(
            [math.cos(math.radians(turn)), math.sin(math.radians(turn))]
        )
        inside = np.hypot(*tip) < reach[0] if core.is_round else (abs(tip) < reach).all()
        line = shapely.linestrings([bar[:2], tip])
        if inside and all(shapely.distance(line, shape) > bar.diameter / 2 for shape in in_the_way):
            return turn, under
    # In a small column the tail runs on into the beam or the slab.
    return None if in_the_way else (heading, under)


def _heights(lift: Lift, details: Details) -> list[list[float]]:
    """Of the layers in the lower end zone, the middle and the upper end zone."""
    segment, row = lift.segment, lift.row
    assert row.end_hoops and row.middle_hoops
    length, whole = row.confined_length, segment.clear + sum(segment.beyond)
    if length is None:
        stated = details["confined_length"]
        length = confined_length(segment.outer_section.size, whole) if stated == "code" else stated.of()
    zone = EndZone(length, row.end_hoops.pitch, details["first_hoop"].of(whole=row.end_hoops.pitch))
    return [
        [z - segment.beyond[0] for z in zs if 0 <= z - segment.beyond[0] < segment.clear]
        for zs in zoned_layers(whole, zone, row.middle_hoops.pitch, zone, exact=True)
    ]


def _add_layers(
    parts: BarCollector, element: Elements, lift: Lift, planned: Planned, every: Mapping[Segment, Details]
) -> None:
    segment, row, details = lift.segment, lift.row, every[lift.segment]
    assert row.end_hoops and row.middle_hoops
    lower, middle, upper = _heights(lift, details)
    heights = [*lower, *middle, *upper]
    if not heights:
        return
    onward = _heights(lift.above, every[lift.above.segment])[0] if lift.above else []
    next_first = round(min(onward or heights), 2)
    joint_hoops, in_joint = _joint_layers(lift, planned.core, details, (heights[0], heights[-1]), next_first)
    kinds = [row.end_hoops] * len(lower) + [row.middle_hoops] * len(middle) + [row.end_hoops] * len(upper)
    layers = [*zip(heights, kinds), *((z, joint_hoops) for z in in_joint)]
    winding = None
    if row.spiral and planned.core.is_round and len(heights) > 1:
        # One spiral has one pitch, which is the wider of the row's.
        widest = max(row.end_hoops, row.middle_hoops, key=lambda hoops: hoops.pitch)
        layers = [(z, widest) for z in heights] + layers[len(heights) :]
        outside = planned.core.size[0] - 2 * planned.core.cover
        winding = (outside, heights[-1] - heights[0], widest.pitch, details["spiral_turns"])
    for diameter, sets in dict.fromkeys((hoops.diameter, hoops.sets) for _, hoops in layers):
        own = [z for z, hoops in layers if (hoops.diameter, hoops.sets) == (diameter, sets)]
        points = segment.frame.origin + np.outer(own, segment.frame.axes[2])
        count = sum(0 <= z < segment.clear for z in own)
        plan, interval = _layer(lift, planned, details, diameter)
        add_hoops(
            parts,
            lambda what: element(segment, what),
            segment.frame.axes,
            plan,
            points[:count],
            points[count:],
            corner_interval=max(interval, 1),
            winding=winding if count else None,
            joint_crossties=bool(plan.crossties and in_joint and details["joint_crossties"]),
            alternate=any(tie.reversed for tie in plan.crossties) and details["alternate_crossties"],
        )
        for extra in range(1, sets):
            shift = extra * diameter * segment.frame.axes[2]
            parts.add_bars(element(segment, "hoops"), plan.hoop, segment.frame.axes, points + shift)


def _joint_layers(
    lift: Lift, core: Core, details: Details, ends: tuple[float, float], next_first: float
) -> tuple[Hoops, list[float]]:
    """From the clear height's first and last layers to the next column's, or to the end of the concrete."""
    hoops, (first, last) = lift.row.joint_hoops or lift.row.end_hoops, ends
    assert hoops
    has_head = lift.top - lift.segment.clear >= 1
    if not has_head and not lift.on_joint:
        return hoops, []
    size = hoops.diameter
    if lift.row.joint_hoops is None and (stated := details["joint_hoops"]) != "confined":
        if stated == "none":
            return hoops, []
        hoops = hoops._replace(pitch=_CLOSEST * size if stated == "close" else stated.of())
    blocked = [(low - 2 * size - 1, high + 2 * size + 1) for low, high in lift.flange_levels]
    free = [edge for stretch in blocked for edge in stretch if not is_blocked(edge, blocked)]
    layers = []
    if has_head:
        end = lift.top - core.cover - size if lift.is_top else lift.top + next_first
        end = max(z for z in free if z < end) if lift.is_top and is_blocked(end, blocked) else end
        layers += stepped_layers(
            (round(last, 2), end), (lift.segment.clear, lift.top), hoops.pitch, lift.flange_levels, size
        )
        layers += [end] * (lift.is_top and end > max(last + 3 * size, lift.segment.clear))
    if lift.on_joint:
        start = lift.start + core.cover + size
        start = min(z for z in free if z > start) if is_blocked(start, blocked) else start
        layers += [
            start,
            *stepped_layers((start, round(first, 2)), (start, 0.0), hoops.pitch, lift.flange_levels, size),
        ]
    return hoops, layers


def _layer(lift: Lift, planned: Planned, details: Details, diameter: float) -> tuple[CagePlan, int]:
    """The pieces of a layer whose hoop has this diameter, and at every how many layers it has corner ties."""
    row, core = lift.row, planned.core
    core = core._replace(hoop=diameter, cover=core.cover + core.hoop - diameter)
    tying, interval = Tying(details["hook_angle"], details.tail(diameter)), 0
    if not core.is_round:
        interval = details["corner_ties"] if lift.segment.kind in ENCASED else 0
        through: Any = row.crossties or (0, 0)
        if row.crossties is None and row.short_ties is None:
            inner = [count - 2 for count in (face_counts(row, core.size) or (2, 2))[::-1]]
            kind = details["crossties"] if any(inner) else "none"
            through = {"none": (0, 0), "alternate": tuple(count // 2 for count in inner), "all": (None, None)}[kind]
        far_angle = details["crosstie_hook_angle"] if through != (0, 0) or any(row.short_ties or ()) else None
        tying = Tying(*tying[:2], through, CORNERS * bool(interval), 90.0, far_angle, row.short_ties or (0, 0))
    return _plan_layer(core, planned.bars, tying), interval


@reused
def _plan_layer(core: Core, bars: tuple[PlanBar, ...], tying: Tying) -> CagePlan:
    """Crossties that the steel stops become short ones, on both faces."""
    plan = plan_cage(core, bars, tying)
    stopped = [max((wanted or 0) - found, 0) for wanted, found in zip(tying.crossties, plan.through)][::-1]
    if core.steel is None or not any(stopped):
        return plan
    short = (tying.short_ties[0] + stopped[0], tying.short_ties[1] + stopped[1])
    return plan_cage(core, bars, tying._replace(short_ties=short))
