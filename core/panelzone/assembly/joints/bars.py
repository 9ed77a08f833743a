"""The bars that pass through a joint or end in it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from panelzone.assembly.bars.nearby import PlacedBar
from panelzone.assembly.cages.beam_rows import SLAB_DEPTH, SLAB_HEADROOM, SLAB_REACH, least_beam_bar
from panelzone.geometry.meshes import Ints
from panelzone.model.joints import BeamBar, BeamEnd, VerticalBars
from panelzone.model.parts.cage import COUPLER_LENGTH, LEAST_GIRDER_BAR
from panelzone.model.parts.materials import SMALLEST_MAIN, bar_area
from panelzone.model.parts.sections import Section
from panelzone.model.text import text
from panelzone.model.unknown import Unknown, known
from panelzone.reuse import reused

OFF_FACE = 100.0  # beam bars are counted this far out, since some models stop them short of the column
_WELDED = 10.0
_DEVELOPED_DIAMETERS = 80  # diameters, beyond which a bar needs no measuring

# Each bar that leaves by the far face, how far past the centre it runs, and one of its two ends.
_Ends = Sequence[tuple[PlacedBar, float, Sequence[float]]]

_NO_BEAM_BARS = Unknown(
    text("A concrete beam at this joint has no top or no bottom bars in the model."),
    text("Model the beam's main bars, or add the file that holds them.").asks("rebar"),
)


def with_beam_bars(
    end: BeamEnd, axis: int, half: float, bars: Sequence[PlacedBar], column_steel: Section | None
) -> BeamEnd:
    """The end with the bars that cross the column's face, for a beam that has concrete."""
    top = end.top + _headroom(end)
    # The hooked end of a bar that is spliced near the face is short, and its tail looks like a column bar.
    level = [bar for bar in bars if not bar.shape.runs or not bar.plan_within(4 * half, 4 * half) or _lies(bar, axis)]
    runs_to = [(bar, -end.sense * _far_side(bar, axis, end.sense)) for bar in level]
    far_ends = [(bar, far, tip) for bar, far in runs_to if far > half for tip in bar.points[[0, -1]].tolist()]
    found = [one for bar in level for one in _beam_bars(bar, end, axis, half, top, far_ends, column_steel)]
    beside = [one for one in found if abs(one.offset - end.offset) > end.width / 2 / math.cos(end.skew)]
    # Above the beam's own concrete, small bars are the slab's.
    found = [one for one in found if one not in beside and (one.z <= end.top or one.diameter >= SMALLEST_MAIN)]
    least = least_beam_bar(one.diameter for one in found)
    found = [one for one in found if one.diameter >= least]
    found += _in_slab(beside, found, end)
    distinct: list[BeamBar] = []
    for one in sorted(found, key=lambda one: -one.reach):
        if all(math.hypot(one.offset - other.offset, one.z - other.z) > 0.5 * one.diameter for other in distinct):
            distinct.append(one)
    middle = (end.bottom + top) / 2
    if len({one.z > middle for one in distinct}) < 2:
        return replace(end, bars=_NO_BEAM_BARS)
    highest = max(one.z for one in distinct)
    return replace(
        end,
        top=highest + 50 if highest > end.top else end.top,
        bars=tuple(sorted(distinct, key=lambda one: (one.z, one.offset))),
    )


def with_bar_ends(end: BeamEnd, indexes: Ints, side: int) -> BeamEnd:
    """With what its beam's cage knows of each bar. `indexes` are the joint's bars, and `side` the beam's end there."""
    if isinstance(end.bars, Unknown) or isinstance(end.beam.cage, Unknown) or not len(end.beam.bars):
        return end
    is_same = indexes[[bar.bar for bar in end.bars], None] == end.beam.bars
    positions = np.where(is_same.any(axis=1), is_same.argmax(axis=1), -1)
    return replace(end, bars=_with_ends(end, positions, side))


@reused
def _with_ends(end: BeamEnd, positions: Ints, side: int) -> tuple[BeamBar, ...]:
    found, middle = [], (end.bottom + end.top) / 2
    for bar, position in zip(known(end.bars), positions.tolist()):
        # A U-shaped bar appears in two bar lines, but is one bar.
        lines = [line for line in known(end.beam.cage).lines if position in line.bars]
        line = min(lines, key=lambda line: abs(line.y - bar.z + middle), default=None)
        if line and line.row == "side":
            found += [replace(bar, is_side=True)] * (bar.ending != "straight")
        elif line and line.bars[-side] == position and (bar.ending != "through" or bar.stub):
            is_headed = line.ends[side].form == "head" and bar.ending == "straight"
            found.append(replace(bar, end=line.ends[side], ending="headed" if is_headed else bar.ending))
        else:
            found.append(bar)
    return tuple(found)


def _in_slab(beside: Sequence[BeamBar], own: Sequence[BeamBar], end: BeamEnd) -> list[BeamBar]:
    """Top bars that are spread into the slab to clear the steel (SRC figure C4.3.2)."""
    largest = max((bar.diameter for bar in own), default=math.inf)
    heavy = [bar for bar in beside if bar.diameter >= min(max(0.75 * largest, SMALLEST_MAIN), LEAST_GIRDER_BAR)]
    soffit = max(end.top - SLAB_DEPTH, (end.bottom + end.top) / 2)
    # Bars with bottom bars under them belong to the next beam.
    return [
        bar
        for bar in heavy
        if bar.z >= soffit
        and bar.reach > 0
        and not any(low.z < soffit and abs(low.offset - bar.offset) < SLAB_DEPTH for low in heavy)
    ]


def _lies(bar: PlacedBar, axis: int) -> bool:
    box = bar.shape.box
    return box[axis + 3] - box[axis] > box[5] - box[2]


def _headroom(end: BeamEnd) -> float:
    """How far above the beam's concrete, which some models stop at the slab, its bars may lie."""
    cage, section = end.beam.cage, end.beam.concrete_section
    if isinstance(cage, Unknown) or not cage.layers or section is None:
        return SLAB_HEADROOM
    hoops = cage.layers[len(cage.layers) // 2].pattern.ties
    return min(max(max(float(tie.plan[:, 1].max()) for tie in hoops) - section.size[1] / 2, 0.0), SLAB_HEADROOM)


def _beam_bars(
    bar: PlacedBar, end: BeamEnd, axis: int, half: float, top: float, far_ends: _Ends, steel: Section | None
) -> Iterator[BeamBar]:
    """One for each time that the bar crosses the face: a U makes both a top and a bottom bar."""
    plane = end.sense * (half + OFF_FACE)
    box = bar.shape.box
    if not box[axis] <= plane - bar.start(axis) <= box[axis + 3]:
        return
    points = bar.points.tolist()
    depth = [half - end.sense * point[axis] for point in points]
    steps = [(b[0] - a[0], b[1] - a[1], b[2] - a[2]) for a, b in zip(points, points[1:])]
    lengths = [math.sqrt(x * x + y * y + z * z) for x, y, z in steps]
    following = [n for n, step in enumerate(steps) if abs(step[axis]) >= 0.6 * lengths[n]]
    crossings = [n for n in following if (depth[n] < -OFF_FACE) != (depth[n + 1] < -OFF_FACE)]
    if not crossings or max(lengths[n] for n in following) < 0.8 * end.width:
        return  # it does not cross, or is a stirrup of a skew beam
    reach = max(depth)
    tip = points[depth.index(reach)]
    turned = (n for n in range(len(steps)) if n not in following and min(depth[n], depth[n + 1]) > -OFF_FACE)
    is_hooked = sum(lengths[n] for n in turned) >= 3 * bar.diameter
    ending: Any = "straight"
    if reach >= 2 * half + OFF_FACE or _is_coupled(bar, tip, axis, half, far_ends):
        ending = "through"
    elif is_hooked:
        ending = "hooked"
    elif steel and _stops_at(steel, tip, axis, end.sense, bar.diameter):
        ending = "at-steel"
    tail, outwards = (lengths[0], -steps[0][axis]) if depth[0] > depth[-1] else (lengths[-1], steps[-1][axis])
    returns = len(crossings) > 1 or end.sense * outwards > 0.7 * tail
    is_short = tail < (4 if returns else 12) * bar.diameter - 1
    stub: Any = ""
    is_stub = 2 * half + OFF_FACE <= reach < _DEVELOPED_DIAMETERS * bar.diameter
    if is_stub and not _is_coupled(bar, tip, axis, max(half, reach - half), far_ends):
        stub = "hooked" if is_hooked and not is_short else "straight"
    for at in crossings:
        start, step = points[at], steps[at]
        across, z = (start[n] + step[n] * (plane - start[axis]) / step[axis] for n in (1 - axis, 2))
        offset = across - end.sense * OFF_FACE * math.tan(end.skew)
        if abs(offset - end.offset) <= end.width / 2 / math.cos(end.skew) + SLAB_REACH and end.bottom <= z <= top:
            yield BeamBar(
                offset=round(offset, 2) + 0.0,
                z=round(z, 2),
                diameter=bar.diameter,
                area=bar_area(bar.diameter),
                grade=end.beam.options.rebar or bar.grade,
                ending=ending,
                reach=round(reach if stub else min(reach, 2 * half + 1000), 2),
                bar=bar.position,
                butted=ending == "through" and reach < 2 * half + OFF_FACE,
                short_hook=ending == "hooked" and is_short,
                stub=stub,
            )


def _far_side(bar: PlacedBar, axis: int, sense: int) -> float:
    return bar.shape.box[axis if sense > 0 else axis + 3] + bar.start(axis)


def _is_coupled(bar: PlacedBar, tip: Sequence[float], axis: int, half: float, far_ends: _Ends) -> bool:
    """Whether another bar starts in line where this one ends, and leaves by the far face."""
    slack = 0.6 * bar.diameter
    return any(
        abs(point[1 - axis] - tip[1 - axis]) <= slack
        and abs(point[2] - tip[2]) <= slack
        and abs(point[axis] - tip[axis]) / 2.5 <= slack  # bars in a coupler end within 1.5 diameters of each other
        and far >= half + 50
        and other is not bar
        for other, far, point in far_ends
    )


def _stops_at(steel: Section, tip: Sequence[float], axis: int, sense: int, diameter: float) -> bool:
    if abs(tip[1 - axis] - steel.centre[1 - axis]) > steel.size[1 - axis] / 2:
        return False
    gap = sense * (tip[axis] - steel.centre[axis]) - steel.size[axis] / 2
    return bool(-steel.thickness - 5 <= gap <= COUPLER_LENGTH * diameter)


def vertical_bars(
    end: BeamEnd, axis: int, bars: Sequence[PlacedBar], size: tuple[float, float], clear: Sequence[float | None]
) -> VerticalBars | Unknown | None:
    """Short bars that stand on the beam's flanges. Those that run the storey are auxiliary bars, and are not welded."""
    assert end.steel_section is not None
    groups = []
    for side, flange, height in ((-1, end.steel_bottom, clear[0]), (1, end.steel_top, clear[1])):
        if height is None:
            continue
        forces: dict[bool, dict[tuple[int, int], tuple[float, float]]] = {False: {}, True: {}}
        for bar in bars:
            length = bar.shape.box[5] - bar.shape.box[2]
            foot = bar.z + bar.shape.box[2 if side > 0 else 5]
            if not bar.shape.runs or abs(foot - flange) > _WELDED or not 20 * bar.diameter <= length <= 0.6 * height:
                continue
            along, across = bar.start(axis), bar.start(1 - axis)
            if abs(along) < size[axis] / 2 and abs(across - end.offset) <= end.steel_section.size[0] / 2:
                grade = end.beam.options.rebar or bar.grade
                if isinstance(grade, Unknown):
                    return grade
                forces[along > 0][round(along / 5), round(across / 5)] = along, bar_area(bar.diameter) * grade.fy
        if not all(forces.values()):
            return None
        totals = [sum(force for _, force in group.values()) for group in forces.values()]
        centres = [sum(at * f for at, f in group.values()) / total for group, total in zip(forces.values(), totals)]
        groups.append(VerticalBars(2 * min(totals), round(centres[1] - centres[0], 2)))
    return min(groups, key=lambda group: group.force * group.lever)
