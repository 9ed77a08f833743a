"""A change as plain values, and what it does to a cage's design.

Each value is a bound, such as "a pitch of at most 100", so one change serves every member of a mark, and does nothing
to one that meets it already.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from panelzone.detailing.columns.places import face_counts
from panelzone.detailing.columns.ties import Core
from panelzone.detailing.designs import CORNERS, BeamDesign, ColumnDesign, Hooks, PlanBar, Splices, Tying
from panelzone.detailing.hosts import Lift, Span
from panelzone.detailing.spacing import confined_length
from panelzone.model.given.schedule import BarGroup, BeamZone, Hoops
from panelzone.model.parts.materials import BAR_DIAMETERS


class Knob(NamedTuple):
    """One thing that can change in the members of a mark and storey."""

    group: int
    name: str
    only: Hashable = None  # the member or the joint, where it is not for them all


Edits = Mapping[Knob, Any]
Values = Mapping[str, Any]  # the edits of one member or joint, by name
Layers = tuple[tuple[BarGroup, ...], ...]

PITCHES = ("end_pitch", "middle_pitch", "joint_pitch", "closer_foot", "closer_head")
ZONES = ("left", "middle", "right")
PLATES = ("bearing_plate", "doubler", "continuity_plate")
MAIN_BARS = (
    *(
        "bar",
        "faces",
        "ring",
        "corner_bars",
        "corner_spacing",
        "flange_clearance",
        "place_bars",
        "carry_through",
        "smaller_bar",
    ),
    *(f"{side}_{what}" for side in ("top", "bottom") for what in ("bar", "layer", "most", *ZONES)),
)
# These leave the main bars' amount alone, but move them or change their ends.
BAR_DETAILS = ("cover", "lap", "splice_at", "stagger", "roof_hooks", "anchorage", "reach", "stop", "redraw_bars")
LIGHTER = ("least_pitch", "smaller_bar", "top_most", "bottom_most")  # these take steel away
_UPPER_BOUNDS = (
    *PITCHES,
    *LIGHTER[1:],
    "first_hoop",
    "corner_ties",
    "auxiliary_spacing",
    "stop",
    "top_layer",
    "bottom_layer",
    "cover_most",
)
_LATEST = ("doubler", "anchorage", "splice_at")
_TIES = ("none", "alternate", "all")
LEAST_AUXILIARY = BAR_DIAMETERS["D13"]  # a thinner one does not count for spacing
_ON_FACE = 25.0  # a bar this near the hoop moves with it


def merged(*several: Edits) -> dict[Knob, Any]:
    """What meets all of these bounds."""
    found: dict[Knob, Any] = {}
    for knob, value in (item for edits in several for item in edits.items()):
        if knob in found and knob.name not in _LATEST:
            value = (min if knob.name in _UPPER_BOUNDS else max)(value, found[knob])
        found[knob] = value
    return found


def core_of(lift: Lift, design: ColumnDesign) -> Core:
    return Core(lift.size, lift.is_round, design.cover, design.hoop)


def edited_column(lift: Lift, old: ColumnDesign, values: Values) -> ColumnDesign:
    if "carry_through" in values and old.positions:  # bars of the main size that stop short of the joints
        places = tuple(bar._replace(main=bar.main or bar.diameter >= old.bars[-1].diameter) for bar in old.positions)
        if places != old.positions:
            sizes = sorted((bar.diameter for bar in places if bar.main), reverse=True)
            old = replace(old, positions=places, bars=_grouped(sizes), faces=None)
    middle = _hoops(old.middle_hoops, values, "hoop", "middle_pitch")
    ends = _hoops(old.end_hoops, values, "hoop", "end_pitch", "middle_pitch")
    joint = old.joint_hoops or (ends._replace(pitch=values["joint_pitch"]) if "joint_pitch" in values else None)
    if old.spiral_turns is not None:
        middle = ends = ends._replace(pitch=min(ends.pitch, middle.pitch)) if ends != old.end_hoops else ends
    zone = confined_length(lift.size, lift.clear + sum(lift.beyond)) if old.end_zone is None else old.end_zone
    foot, head = (
        (values[f"layers_{end}"], values[f"closer_{end}"])
        if values.get(f"closer_{end}", math.inf) < ends.pitch
        else own
        for end, own in zip(("foot", "head"), old.closer)
    )
    new = replace(
        old,
        cover=_cover(old.cover, values),
        end_hoops=ends,
        middle_hoops=middle,
        joint_hoops=joint and _hoops(joint, values, "joint_hoop", "joint_pitch"),
        hooks=_hooks(old.hooks, values),
        tying=_tying(old.tying, values),
        first_hoop=min(max(old.first_hoop, values.get("least_first", 0.0)), values.get("first_hoop", math.inf)),
        end_zone=values["end_zone"] if values.get("end_zone", 0) > zone else old.end_zone,
        closer=(foot, head),
        spiral_turns=None if old.spiral_turns is None else max(old.spiral_turns, values.get("spiral_turns", 0)),
        splices=_splices(old.splices, values, lift.clear),
        roof_hooks=old.roof_hooks or (lift.is_top and "roof_hooks" in values),
    )
    return _with_auxiliary(lift, _with_main_bars(lift, old, new, values), values)


def _cover(old: float, values: Values) -> float:
    return min(max(old, values.get("cover", 0.0)), values.get("cover_most", math.inf))


def _hoops(old: Hoops, values: Values, size: str, *pitches: str) -> Hoops:
    pitch = min(old.pitch, *(values.get(name, math.inf) for name in pitches))
    return Hoops(max(old.diameter, values.get(size, 0.0)), max(pitch, values.get("least_pitch", 0.0)), old.sets)


def _hooks(old: Hooks, values: Values) -> Hooks:
    is_seismic = old.angle >= Hooks().angle and old.least_tail >= Hooks().least_tail and old.tail_diameters >= 6
    return Hooks(max(old.angle, Hooks().angle)) if "hooks" in values and not is_seismic else old


def _tying(old: Tying, values: Values) -> Tying:
    x, y = (
        None if count is None else max(count, values.get(f"crossties_{along}", 0))
        for along, count in zip("xy", old.crossties)
    )
    new = old._replace(crossties=(x, y), in_joint=old.in_joint or "joint_crossties" in values)
    if "corner_ties" in values:
        interval = min(values["corner_ties"], old.corner_interval if old.corners else values["corner_ties"])
        new = new._replace(corners=CORNERS, corner_angle=max(old.corner_angle, 90.0), corner_interval=interval)
    if "alternate" in values and old.far_angle is not None:
        new = new._replace(alternate=True)
    return new._replace(far_angle=None) if "far_hooks" in values else new


def _splices(old: Splices | None, values: Values, clear: float) -> Splices | None:
    if old is None or not {"lap", "splice_at", "stagger"} & values.keys():
        return old
    lap = old.lap and max(old.lap, values.get("lap", 0.0))
    stagger = max(abs(old.middles[1] - old.middles[0]), values.get("stagger", 0.0))
    middle = values["splice_at"] * clear if "splice_at" in values else sum(old.middles) / 2
    half = min(lap + stagger, clear) / 2
    middle = min(max(middle, half), clear - half)
    return Splices(lap, (round(middle - stagger / 2, 1), round(middle + stagger / 2, 1)))


def _resized(groups: Sequence[BarGroup], least: float, most: float = math.inf) -> tuple[BarGroup, ...]:
    sizes = [min(max(group.diameter, least), most) for group in groups for _ in range(group.count)]
    return _grouped(sorted(sizes, reverse=True))


def _grouped(sizes: Sequence[float]) -> tuple[BarGroup, ...]:
    return tuple(BarGroup(sizes.count(size), size) for size in dict.fromkeys(sizes))


def _with_main_bars(lift: Lift, old: ColumnDesign, new: ColumnDesign, values: Values) -> ColumnDesign:
    least, most = values.get("bar", 0.0), values.get("smaller_bar", math.inf)
    bars, total = _resized(old.bars, least, most), sum(group.count for group in old.bars)
    faces, grouping, wanted = old.faces, old.grouping, max(total, values.get("ring", 0))
    if "faces" in values and (has := face_counts(total, faces, lift.size)):
        x, y = map(max, has, values["faces"])
        faces, wanted = ((x, y), max(total, 2 * (x + y) - 4)) if (x, y) != has else (faces, total)
    if wanted > total:
        bars = (bars[0]._replace(count=bars[0].count + wanted - total), *bars[1:])
    if values.get("corner_bars", 0) > grouping.corner_bars:
        spacing = min(grouping.spacing, 20 + 3 * bars[0].diameter)
        grouping = grouping._replace(corner_bars=values["corner_bars"], spacing=spacing)
    grouping = grouping._replace(
        spacing=max(grouping.spacing, values.get("corner_spacing", 0.0)),
        clearance=max(grouping.clearance, values.get("flange_clearance", 0.0)),
    )
    new = replace(new, bars=bars, faces=faces, grouping=grouping)
    if old.positions is None:
        return new
    if wanted > total or grouping != old.grouping or "place_bars" in values:
        return replace(new, positions=None)
    before, after = core_of(lift, old), core_of(lift, new)
    sized = ((bar, min(max(bar.diameter, least), most) if bar.main else bar.diameter) for bar in old.positions)
    return replace(new, positions=tuple(_reseated(bar, size, before, after) for bar, size in sized))


def _reseated(bar: PlanBar, size: float, before: Core, after: Core) -> PlanBar:
    """Against the new hoop, as it lay against the old one."""
    if before == after and size == bar.diameter:
        return bar
    if before.is_round:
        scale = 1 + (after.reach(0, size) - before.reach(0, bar.diameter)) / max(math.hypot(bar.x, bar.y), 1.0)
        return PlanBar(round(bar.x * scale, 2), round(bar.y * scale, 2), size, bar.main)
    on = [abs(bar[n]) > before.reach(n, bar.diameter) - _ON_FACE for n in (0, 1)]
    moves = [
        after.corner(size)[n] - before.corner(bar.diameter)[n]
        if all(on)
        else (after.reach(n, size) - before.reach(n, bar.diameter)) * (on[n] or not any(on))
        for n in (0, 1)
    ]
    x, y = (round(at + move * math.copysign(bool(at), at), 2) for at, move in zip((bar.x, bar.y), moves))
    return PlanBar(x, y, size, bar.main)


def _with_auxiliary(lift: Lift, design: ColumnDesign, values: Values) -> ColumnDesign:
    if "auxiliary_spacing" not in values:
        return design
    size, widest = design.grouping.auxiliary or (0.0, math.inf)
    size, widest = max(size, values["auxiliary_bar"]), min(widest, values["auxiliary_spacing"])
    if design.positions is None:
        return replace(design, grouping=design.grouping._replace(auxiliary=(size, widest)))
    bars = list(design.positions)
    for gone, added in _wide_gaps(core_of(lift, design), design.positions, size, values["auxiliary_spacing"]):
        bars = [*(bar for bar in bars if bar not in gone), *added]
    if tuple(bars) == design.positions:
        return design
    return replace(design, positions=tuple(bars), grouping=design.grouping._replace(auxiliary=(size, widest)))


def _wide_gaps(
    core: Core, bars: Sequence[PlanBar], size: float, widest: float
) -> Iterator[tuple[list[PlanBar], list[PlanBar]]]:
    """For each gap between main bars that is not well filled, the bars in it and those that take their place."""
    rows: list[tuple[tuple[int, int] | None, list[tuple[float, PlanBar]]]] = []
    radius = core.reach(0, size)
    if core.is_round:
        ring = sorted((radius * math.atan2(bar.y, bar.x), bar) for bar in bars)
        first = next(n for n, (_, bar) in enumerate(ring) if bar.main)
        rows.append((None, [*ring[first:], *((at + math.tau * radius, bar) for at, bar in ring[: first + 1])]))
    for n, sense in () if core.is_round else product((0, 1), (1, -1)):
        own = (bar for bar in bars if sense * bar[n] > core.reach(n, bar.diameter) - _ON_FACE)
        rows.append(((n, sense), sorted((bar[1 - n], bar) for bar in own)))

    def placed(face: tuple[int, int] | None, at: float) -> PlanBar:
        if face is None:
            return PlanBar(
                round(radius * math.cos(at / radius), 2), round(radius * math.sin(at / radius), 2), size, False
            )
        x, y = (round(face[1] * core.reach(face[0], size), 2), round(at, 2))[:: 1 - 2 * face[0]]
        return PlanBar(x, y, size, False)

    for face, row in rows:
        main = [number for number, (_, bar) in enumerate(row) if bar.main]
        for first, last in zip(main, main[1:]):
            (start, _), (end, _), between = row[first], row[last], row[first + 1 : last]
            counted = [start, *(at for at, bar in between if bar.diameter >= LEAST_AUXILIARY - 0.1), end]
            if max(b - a for a, b in zip(counted, counted[1:])) > widest - 0.2:
                gaps = max(math.ceil((end - start) / (widest - 0.2)), len(between) + 1)
                yield (
                    [bar for _, bar in between],
                    [placed(face, start + (end - start) * n / gaps) for n in range(1, gaps)],
                )


def edited_beam(span: Span, old: BeamDesign, values: Values, is_turned: bool) -> BeamDesign:
    """`is_turned` if it starts at its right end."""
    zones, clear = [], span.end - span.start
    for name, zone in zip(ZONES[:: -1 if is_turned else 1], old.zones):
        assert zone.stirrups
        own = ("middle_pitch",) if name == "middle" else ("end_pitch", "middle_pitch")
        stirrups = _hoops(zone.stirrups, values, "hoop", *own)
        sets = max(stirrups.sets, values.get("sets", 0), values.get("end_sets", 0) * (name != "middle"))
        top, bottom = (_layers(layers or (), values, side, name) for side, layers in zip(("top", "bottom"), zone[:2]))
        zones.append(BeamZone(top, bottom, stirrups._replace(sets=sets)))
    first, last = (min(one, values.get("first_hoop", math.inf)) for one in old.first_stirrups)
    start, end = (max(one, values.get("end_zone", 0.0)) for one in old.end_zones)
    new = replace(
        old,
        zones=(zones[0], zones[1], zones[2]),
        cover=_cover(old.cover, values),
        side_bars=_side_bars(old.side_bars, values),
        side_ties=old.side_ties or "side_ties" in values,
        side_inset=max(old.side_inset, values.get("side_inset", 0.0)),
        layer_gap=max(old.layer_gap, values.get("layer_gap", 0.0)),
        hooks=_hooks(old.hooks, values),
        crossties=_TIES[max(_TIES.index(old.crossties), values.get("crossties", 0))],  # type: ignore[arg-type]
        first_stirrups=(first, last),
        end_zones=(start, end),
        end_bars_reach=max(old.end_bars_reach, round(values.get("reach", 0.0) * clear)),
        middle_bars_stop=min(old.middle_bars_stop, round(values.get("stop", 1.0) * clear)),
        anchorage=values.get("anchorage", old.anchorage),
        top_splices=_splices(old.top_splices, values, clear),
        bottom_splices=_splices(old.bottom_splices, values, clear),
    )
    if [zone[:2] for zone in new.zones] == [zone[:2] for zone in old.zones]:
        return new
    # Bars that now stop in the span, or lie in a second layer, need details that the old cage did not.
    is_layered = any(len(layers or ()) > 1 for zone in new.zones for layers in zone[:2])
    return replace(
        new,
        end_bars_reach=new.end_bars_reach or round(clear / 3) * any(zone[:2] != zones[1][:2] for zone in zones),
        layer_gap=new.layer_gap or 25.0 * is_layered,
    )


def _side_bars(old: BarGroup | None, values: Values) -> BarGroup | None:
    if "side_bars" not in values:
        return old
    return BarGroup(*map(max, old or (0, 0.0), (values["side_bars"], values["side_bar"])))  # type: ignore[arg-type]


def _layers(old: Layers, values: Values, side: str, zone: str) -> Layers:
    size, count = values.get(f"{side}_bar", 0.0), values.get(f"{side}_{zone}", 0)
    widest, most = values.get(f"{side}_layer", 1000), values.get(f"{side}_most", 1000)
    rows = [[max(group.diameter, size) for group in layer for _ in range(group.count)] for layer in old if layer]
    sizes = [one for row in rows for one in row]
    if count > len(sizes) or most < len(sizes) or max(map(len, rows)) > widest:
        sizes = sorted([*sizes, *[max(sizes)] * (count - len(sizes))], reverse=True)[:most]
        step = widest if f"{side}_layer" in values or len(rows) == 1 else len(rows[0])
        rows = [sizes[n : n + step] for n in range(0, len(sizes), step)]
        if len(rows) > 1 and len(rows[-1]) == 1:  # a layer has a bar at each side
            rows[-1].append(rows[-2].pop() if step > 3 else rows[-1][0])
    elif not size:
        return old
    return tuple(_grouped(row) for row in rows)
