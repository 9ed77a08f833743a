"""A modelled cage as a design, so that a part of it can be drawn again with one thing changed.

The description is regular where the model may not be. So whatever is drawn from it is judged again, and is told.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median, median_high
from typing import Literal

import numpy as np

from panelzone.detailing.beams.sections import BeamSection, Slot
from panelzone.detailing.designs import CORNERS, BeamDesign, ColumnDesign, Grouping, Hooks, PlanBar, Splices, Tying
from panelzone.detailing.hosts import Lift, Span
from panelzone.detailing.spacing import confined_length
from panelzone.model.given.schedule import BeamRow, ColumnRow, Hoops
from panelzone.model.members import ENCASED, Segment
from panelzone.model.parts.cage import Cage, Layer, LongBar, Splice, Tie
from panelzone.model.parts.materials import Rebar
from panelzone.model.unknown import known
from panelzone.reuse import HashedTuple
from panelzone.schedules.describing import row_between

_SAME_PITCH = 2.0
_FLANGE_CLEARANCE = 25.0


def is_whole(row: ColumnRow | BeamRow) -> bool:
    if isinstance(row, ColumnRow):
        return row.total >= 4 and bool(row.end_hoops and row.middle_hoops)
    return all(zone.stirrups and zone.top and zone.bottom for zone in row.zones)


def column_design(segment: Segment, lift: Lift, row: ColumnRow) -> ColumnDesign:
    cage = known(segment.cage)
    layers = [layer for layer in cage.layers if 0 <= layer.z <= segment.clear]
    assert row.end_hoops and row.middle_hoops
    ends, bars = [layer.z for layer in layers], _unspliced(cage)
    runs = _close_run(ends), _close_run([segment.clear - z for z in reversed(ends)])
    pitch = min(pitch for pitch, _ in runs)
    zone: float | None = min(length for own, length in runs if own <= pitch + _SAME_PITCH)
    code = confined_length(lift.size, lift.clear + sum(lift.beyond))
    if zone is None or pitch >= row.middle_hoops.pitch - _SAME_PITCH or zone - pitch < code <= zone + 0.5:
        zone = None
    hoop = max((tie for layer in (*layers, *cage.joint_layers) for tie in layer.pattern.hoops), key=_diameter)
    spiral = next((tie for tie in layers[0].pattern.hoops if tie.role == "spiral"), None)
    positions = tuple(sorted(one for bar in bars for one in _plan_bars(bar)))
    return ColumnDesign(
        row.bars,
        _cover(hoop, (-lift.size[0] / 2, -lift.size[1] / 2, lift.size[0] / 2, lift.size[1] / 2)),
        row.end_hoops._replace(pitch=min(pitch, row.middle_hoops.pitch)),
        row.middle_hoops._replace(pitch=_middle_pitch(ends, segment.clear / 2)),
        row.joint_hoops and row.joint_hoops._replace(pitch=_joint_pitch(cage.joint_layers, row.joint_hoops)),
        faces=row.faces if row.faces and min(row.faces) >= 2 and row.total >= 2 * sum(row.faces) - 4 else None,
        grouping=_grouping(segment, lift, positions),
        positions=positions,
        fitted=True,
        hooks=_hooks(layers),
        tying=Tying() if lift.is_round else _tying(row, layers, cage.joint_layers),
        first_hoop=max(round(min(ends[0], segment.clear - ends[-1])), 10.0),
        end_zone=zone,
        spiral_turns=spiral.spare_turns if spiral and lift.is_round else None,
        splices=_splices([one for one in cage.splices if 0 <= one.start + one.end <= 2 * segment.clear], 0.0),
        roof_hooks=lift.is_top and any(line.ends[1].form != "straight" for line in cage.lines),
        bar_grade=_grade(bar.grade for bar in bars if bar.main),
        hoop_grade=_grade(tie.grade for tie in layers[0].pattern.ties),
    )


def _diameter(tie: Tie) -> float:
    return tie.diameter


def _unspliced(cage: Cage) -> Sequence[LongBar]:
    """The bars over the longest stretch that has them all, and no lap."""
    return max(
        cage.bar_sets,
        key=lambda one: (len(one.bars), -sum(len(bar.circles) for bar in one.bars), one.top - one.bottom),
    ).bars


def _plan_bars(bar: LongBar) -> list[PlanBar]:
    places = (bar.places or bar.circles)[: max(len(bar.sizes), 1)] or ((bar.x, bar.y, bar.diameter),)
    return [PlanBar(round(x, 1) + 0.0, round(y, 1) + 0.0, round(size, 2), bar.main) for x, y, size in places]


def _close_run(places: Sequence[float]) -> tuple[float, float]:
    """The pitch of the first layers, and how far from the face it goes on."""
    gaps = [b - a for a, b in zip(places, places[1:])]
    pitch = median_high(gaps[:3])
    count = next((n for n, gap in enumerate(gaps) if gap > pitch + _SAME_PITCH and n >= 2), len(gaps))
    return float(round(pitch)), float(round(places[count]))


def _middle_pitch(places: Sequence[float], middle: float) -> float:
    """A few gaps are shortened to fit, so it is the widest, unless that has lost a layer."""
    pairs = sorted(zip(places, places[1:]), key=lambda pair: abs(sum(pair) / 2 - middle))[:8]
    *_, second, widest = sorted([b - a for a, b in pairs] * (1 + (len(pairs) < 2)))
    return float(round(second if abs(widest - 2 * second) < _SAME_PITCH else widest))


def _joint_pitch(layers: Sequence[Layer], usual: Hoops) -> float:
    """Layers stand closer beside flanges, so it is the widest gap, unless that has lost a layer."""
    widest = max(b.z - a.z for a, b in zip(layers, layers[1:]))
    return float(math.ceil(widest - 0.1)) if widest < 1.5 * usual.pitch else usual.pitch


def _cover(hoop: Tie, box: Sequence[float]) -> float:
    gaps = (*(hoop.plan.min(axis=0) - box[:2]), *(box[2:] - hoop.plan.max(axis=0)))
    return round(float(min(gaps)) - hoop.diameter / 2, 1)


def _grade(grades: Iterable[object]) -> str:
    named = [grade for grade in grades if isinstance(grade, Rebar)]
    return max(named, key=lambda grade: grade.fy).grade if named else ""


def _angle(degrees: float) -> float:
    return 45.0 * round(degrees / 45)


def _hooks(layers: Sequence[Layer]) -> Hooks:
    hoop = layers[len(layers) // 2].pattern.hoops[0]
    hooks = [hook for hook in hoop.hooks if hook]
    if not hooks:
        return Hooks()
    usual, tail = Hooks(max(_angle(min(hook.angle for hook in hooks)), 90.0)), min(hook.tail for hook in hooks)
    return usual if tail >= usual.tail(hoop.diameter) - 1 else Hooks(usual.angle, round(tail), 0.0)


def _grouping(segment: Segment, lift: Lift, bars: Sequence[PlanBar]) -> Grouping:
    """For when the bars must be placed afresh."""
    grouping = Grouping(clearance=_FLANGE_CLEARANCE * (lift.flanges is not None))
    main = [bar for bar in bars if bar.main]
    corner = max(main, key=lambda bar: bar.x + bar.y)
    beside = sorted(math.dist(bar[:2], corner[:2]) for bar in main)[2]
    if not lift.is_round and (segment.kind in ENCASED or lift.flanges is not None) and beside < min(lift.size) / 4:
        grouping = grouping._replace(corner_bars=3, spacing=float(round(beside)))
    if thin := [bar for bar in bars if not bar.main]:
        ring = sorted(bars, key=lambda bar: math.atan2(bar.y, bar.x))
        widest = max(math.dist(a[:2], b[:2]) for a, b in zip(ring, [*ring[1:], ring[0]]))
        grouping = grouping._replace(auxiliary=(max(bar.diameter for bar in thin), math.ceil(widest) + 10.0))
    return grouping


def _tying(row: ColumnRow, layers: Sequence[Layer], in_joint: Sequence[Layer]) -> Tying:
    def corner(tie: Tie) -> str:
        return "".join("-+"[at > 0] + name for at, name in zip(tie.middle, "xy"))

    tied = Counter(corner(tie) for layer in layers for tie in layer.pattern.of_role("corner-crosstie"))
    ties = layers[1].pattern.of_role("crosstie")
    angles = {_angle(hook.angle) for tie in ties for hook in tie.hooks if hook}
    is_unlike = len(angles) > 1 and min(angles) == 90
    return Tying(
        row.crossties or (0, 0),
        row.short_ties or (0, 0),
        far_angle=90.0 if is_unlike else None,
        alternate=not is_unlike or layers[0].pattern is not layers[1].pattern,
        in_joint=not in_joint or not ties or any(one.pattern.of_role("crosstie", "inner-hoop") for one in in_joint),
        corners=tuple(name for name in CORNERS if name in tied),
        corner_interval=max(round(len(layers) / max(tied.values())), 1) if tied else 1,
    )


def _splices(splices: Sequence[Splice], start: float) -> Splices | None:
    if not splices:
        return None
    middles = [round((one.start + one.end) / 2 - start) for one in splices]
    laps = [one.length for one in splices if one.is_lap]
    return Splices(max(float(round(median(laps))), 100.0) if laps else 0.0, (min(middles), max(middles)))


def beam_design(segment: Segment, span: Span) -> tuple[BeamDesign, BeamSection] | None:
    """With its section as it is modelled, for stirrups round bars that stay."""
    cage, row, clear = known(segment.cage), row_between(segment, span.start, span.end), span.end - span.start
    layers = [layer for layer in cage.layers if span.start <= layer.z <= span.end]
    if not is_whole(row) or len(layers) < 4:
        return None
    places = [layer.z - span.start for layer in layers]
    runs, middle = (_close_run(places), _close_run([clear - z for z in places[::-1]])), _middle_pitch(places, clear / 2)
    # A few gaps at an end may only be shortened to fit.
    runs = tuple(
        (middle, 0.0) if length < 4 * middle and pitch > 0.69 * middle else (pitch, length) for pitch, length in runs
    )  # type: ignore[assignment]
    pitches, hinge = (runs[0][0], middle, runs[1][0]), 2 * (span.box[3] - span.box[1])
    left, centre, right = (
        zone._replace(stirrups=zone.stirrups and zone.stirrups._replace(pitch=min(pitch, middle)))
        for zone, pitch in zip(row.zones, pitches)
    )
    start, end = (
        hinge if pitch >= middle - _SAME_PITCH or length - pitch < hinge <= length else length for pitch, length in runs
    )
    lines = [
        line for line in cage.lines if line.row in ("top", "bottom") and line.start < span.end > span.start < line.end
    ]
    stops = [
        (min(z - span.start, span.end - z), line.start < span.start + clear / 2 < line.end)
        for line in lines
        for z in (line.start, line.end)
        if span.start + 1 < z < span.end - 1
    ]
    hoop = max((tie for layer in layers for tie in layer.pattern.hoops), key=_diameter)
    section, cover = _section(cage, span, layers), _cover(hoop, span.box)
    outer = [[slot for slot in section.slots if slot.side == side and not slot.layer] for side in (1, -1)]
    if not all(outer):
        return None
    top, bottom = (
        _splices(
            [s for line in lines if line.row == side for s in line.splices if span.start < s.end < span.end], span.start
        )
        for side in ("top", "bottom")
    )
    ties = len(layers[1].pattern.of_role("crosstie"))
    spacings = [b.x - a.x for own in outer for a, b in zip(own, own[1:2]) if len(own) > 2]
    drops = (
        max(round(side * (edge - own[0].y) - max(own[0].sizes) / 2 - cover - hoop.diameter), 0)
        for side, edge, own in zip((1, -1), span.box[3::-2], outer)
    )
    design = BeamDesign(
        (left, centre, right),
        cover,
        row.side_bars,
        bar_spacing=float(round(min(spacings))) if spacings and span.steel is not None else None,
        drops=(float(next(drops)), float(next(drops))),
        hooks=_hooks(layers),
        crossties="none" if not ties else "all" if ties >= max(map(len, outer)) - 2 else "alternate",
        first_stirrups=(max(round(places[0]), 10.0), max(round(clear - places[-1]), 10.0)),
        end_zones=(start, end),
        end_bars_reach=round(max((z for z, in_middle in stops if not in_middle), default=0.0)),
        middle_bars_stop=round(min((z for z, in_middle in stops if in_middle), default=0.0)),
        anchorage=_anchorage(cage, span),
        top_splices=top,
        bottom_splices=bottom,
        bar_grade=_grade(line.grade for line in lines),
        hoop_grade=_grade(tie.grade for tie in layers[0].pattern.ties),
    )
    return design, section


def _anchorage(cage: Cage, span: Span) -> Literal["through", "hooked", "coupler", "straight"]:
    ends = [
        end
        for line in cage.lines
        if line.row in ("top", "bottom")
        for end, support in zip(line.ends, span.supports)
        if support and support.enters <= end.tip <= support.leaves
    ]
    if any(end.goes_on for end in ends) and any(one and one.footprint and one.footprint.steel for one in span.supports):
        return "coupler"
    return "straight" if ends and all(end.form == "straight" and not end.goes_on for end in ends) else "through"


def _section(cage: Cage, span: Span, layers: Sequence[Layer]) -> BeamSection:
    stations = layers[1].z, (span.start + span.end) / 2, layers[-2].z
    sizes: dict[tuple[float, float, int], list[float]] = {}
    for zone, z in enumerate(stations):
        for bar in cage.bars_at(z):
            if bar.row in ("top", "bottom"):
                x, y, size, _ = _plan_bars(bar)[0]
                sizes.setdefault((x, y, 1 if bar.row == "top" else -1), [0.0] * 3)[zone] = size
    edges = {side: max((side * y for _, y, own in sizes if own == side), default=0.0) for side in (1, -1)}
    slots = [
        Slot(x, y, side, int(edges[side] - side * y > 0.8 * max(own)), tuple(own), False)
        for (x, y, side), own in sorted(sizes.items())
    ]
    hoops = layers[1].pattern.hoops
    points, half = np.concatenate([tie.plan for tie in hoops]), hoops[0].diameter / 2
    left, bottom, right, top = np.concatenate([points.min(axis=0) + half, points.max(axis=0) - half]).round(1).tolist()
    inner, lines = [], []
    for layer in (layers[1], layers[len(layers) // 2], layers[-2]):
        legs = [
            (tie.plan[:, 0].min().round(1), tie.plan[:, 0].max().round(1))
            for tie in layer.pattern.of_role("inner-hoop")
        ]
        inner.append(tuple((float(start), float(end)) for start, end in legs))
        held = (min((slot.x for slot in slots), key=lambda x: abs(x - leg), default=0.0) for own in legs for leg in own)
        lines.append(tuple(held))
    return BeamSection(HashedTuple(slots), (left, bottom, right, top), tuple(inner), tuple(lines))
