"""Bars in a column or a joint that play no part that the rules know, and what each could change."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.assembly.bars.nearby import BarFinder, Nearby
from panelzone.assembly.cages.wall_bars import Band, Walls
from panelzone.codes.src_2011.detailing import HOOP_CLEARANCE
from panelzone.geometry.boxes import bounds_of
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.joints import BeamEnd, Joint
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import LEAST_GIRDER_BAR, STARTER_REACH
from panelzone.model.parts.doubt import Aspect, Box, Doubt
from panelzone.model.parts.materials import SMALLEST_MAIN, bar_name
from panelzone.model.parts.sections import Section, axis
from panelzone.model.scene import Bars
from panelzone.model.text import text
from panelzone.model.unknown import Unknown
from panelzone.reuse import reused

_STEP = 10.0  # between the points at which a bar is looked at
_AT_END = 400.0  # a level bar this near the end of a clear height is in the floor or the footing
_SPACER = 300.0
_MOST_SHOWN = 12
LONG = 1000.0  # a shorter bar trims an opening or hangs a load
_REMEDY = text("Check by hand what they do, or correct them if they are misplaced or their beam is missing.")


class Stray(NamedTuple):
    position: int
    diameter: float
    aspects: tuple[Aspect, ...]
    box: Box


class StrayBars:
    """Ask once every member has claimed its bars."""

    def __init__(self, bars: Bars, finder: BarFinder, hosts: Ints, walls: Walls) -> None:
        self._bars, self._finder, self._walls = bars, finder, walls
        self._hosts = hosts

    @cached_property
    def _unclaimed(self) -> BarFinder:
        return self._finder.among(self._hosts < 0)

    @cached_property
    def _long(self) -> BarFinder | None:
        """Those of the unclaimed. None if there are none."""
        is_long = self._hosts < 0
        bounds = self._bars.bounds[is_long]
        is_long[is_long.nonzero()] = np.linalg.norm(bounds[:, 1] - bounds[:, 0], axis=1) > LONG
        return self._finder.among(is_long) if is_long.any() else None

    def long_round(self, segment: Segment, reach: float, span: tuple[float, float]) -> Nearby | None:
        if self._long is None:
            return None
        x, y = (extent / 2 + reach for extent in segment.outer_section.size)
        return self._long.near(segment.frame, (-x, -y, span[0]), (x, y, span[1]))

    def ids(self, strays: Iterable[Stray], indexes: Ints) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._bars.element_of(int(indexes[stray.position])).id for stray in strays))

    def in_column(self, segment: Segment) -> list[Doubt]:
        if not len(self._hosts) or segment.role != "column" or segment.kind not in CAGED:
            return []
        section, clear = segment.outer_section, segment.clear
        x, y = section.size[0] / 2, section.size[1] / 2
        # The slab between the beams below and the clear height is in no joint, so it is looked at here.
        span = (-segment.slab, clear)
        nearby = self._unclaimed.near(segment.frame, (-x, -y, span[0] + 1), (x, y, clear - 1))
        if not len(nearby.indexes):
            return []
        walls = self._walls.at(segment.frame, section.size, clear)
        floors = (segment.foot != "base", segment.head != "free")
        strays = _in_column(nearby, section, segment.steel_section, span, segment.options.cover, walls, floors)
        return self.doubts(strays, nearby.indexes)

    def unclaimed_round(self, beam: Segment, reach: float, span: tuple[float, float]) -> Nearby:
        x, y = (extent / 2 + reach for extent in beam.outer_section.size)
        return self._unclaimed.near(beam.frame, (-x, -y, span[0]), (x, y, span[1]))

    def in_joint(self, joint: Joint) -> list[Doubt]:
        """Whatever stays inside a joint can only clash, and `bar-flange-clash` sees every bar there."""
        if joint.below.kind == "steel" or any(isinstance(end.bars, Unknown) for _, end in joint.ends):
            return []
        walls = self._walls.at(joint.frame, joint.below.outer_section.size, joint.depth)
        return self.doubts(_in_joint(joint, walls), joint.bars)

    def doubts(self, strays: Sequence[Stray], indexes: Ints) -> list[Doubt]:
        doubts = []
        for aspects in dict.fromkeys(stray.aspects for stray in strays):
            alike = [stray for stray in strays if stray.aspects == aspects]
            ids = self.ids(alike, indexes)
            reason = text(
                "This may depend on bars that are not main bars, ties or beam bars ({count} in all, up to {size}).",
                count=len(alike),
                size=bar_name(max(stray.diameter for stray in alike)),
            )
            boxes = tuple(stray.box for stray in alike[:_MOST_SHOWN])
            # Only a bar that runs up the column could mend a failure.
            doubts.append(Doubt(reason, _REMEDY, aspects, boxes, ids, failures_stand="bars" not in aspects))
        return doubts


@reused
def _in_column(
    nearby: Nearby,
    concrete: Section,
    steel: Section | None,
    span: tuple[float, float],
    cover: float,
    walls: tuple[Band, ...],
    floors: tuple[bool, bool],
) -> list[Stray]:
    strays, (start, clear) = [], span
    for bar in nearby.placed():
        is_starter = not bar.plan_within(*(extent / 2 + STARTER_REACH for extent in concrete.size))
        is_light = is_starter and bar.diameter < LEAST_GIRDER_BAR  # of a wall, a slab or a stair
        if is_light and not steel:
            continue
        points = sampled(bar.points)
        points = points[(points[:, 2] > start) & (points[:, 2] < clear)]
        is_inside = shapely.contains_xy(concrete.outline, points[:, 0], points[:, 1])
        inside = points[is_inside]
        is_spacer = bar.diameter < SMALLEST_MAIN and len(points) * _STEP < _SPACER
        if not len(inside):
            continue
        if is_light or is_spacer or _is_in_wall(points[~is_inside], walls):
            above = inside[inside[:, 2] > 0]  # the floor's own bars are drawn through everything
            if steel and len(above) and pierces(steel, shapely.multipoints(above[:, :2]), bar.diameter):
                strays.append(Stray(bar.position, bar.diameter, ("piercing",), box_of(above, bar.diameter)))
            continue
        plan, (bottom, top) = shapely.multipoints(inside[:, :2]), bounds_of(inside)[:, 2]
        aspects: list[Aspect] = []
        if bar.diameter >= SMALLEST_MAIN and top - bottom > _AT_END:
            aspects.append("bars")
        if steel and steel.outline.distance(plan) < HOOP_CLEARANCE + bar.diameter / 2:
            aspects.append("clearance")
        if not is_starter:
            if concrete.outline.exterior.distance(plan) < cover + bar.diameter / 2:
                aspects.append("cover")
        elif (floors[0] and top < _AT_END) or (floors[1] and bottom > clear - _AT_END):
            aspects.append("beams")
        elif top > _AT_END and bottom < clear - _AT_END:
            aspects.append("length")  # a beam that the model lacks would shorten the column
        if aspects:
            strays.append(Stray(bar.position, bar.diameter, tuple(aspects), box_of(inside, bar.diameter)))
    return strays


@reused
def _in_joint(joint: Joint, walls: tuple[Band, ...]) -> list[Stray]:
    """Heavy bars that enter by a face and belong to no beam."""
    half = np.array(joint.below.outer_section.size) / 2
    counted = {bar.bar for _, end in joint.ends if not isinstance(end.bars, Unknown) for bar in end.bars}
    concrete_beams = [(axis(way), end) for way, end in (*joint.ends, *joint.passing) if end.beam.concrete_section]
    strays: list[Stray] = []
    heavy = [bar for bar in joint.centrelines if bar[1] >= LEAST_GIRDER_BAR and bar[0] not in counted]
    if not heavy or (abs(np.concatenate([line for _, _, line in heavy])[:, :2]) <= half + STARTER_REACH).all():
        return []
    for position, diameter, line in heavy:
        if (abs(line[:, :2]) <= half + STARTER_REACH).all():
            continue
        points = sampled(line)
        beyond = (abs(points[:, :2]) - half).max(axis=1)
        is_level = (points[:, 2] >= 0) & (points[:, 2] <= joint.depth)
        inside, leaving = points[is_level & (beyond < 0)], points[is_level & (beyond > 0) & (beyond < STARTER_REACH)]
        if not len(inside) or not len(leaving) or _is_in_wall(leaving, walls):
            continue
        if not any(_is_the_beams(leaving, diameter, along, end, joint) for along, end in concrete_beams):
            strays.append(Stray(position, diameter, ("beams",), box_of(inside, diameter)))
    return strays


def _is_the_beams(points: Floats, diameter: float, along: int, end: BeamEnd, joint: Joint) -> bool:
    """Whether it is a counted bar drawn again, or lies in a beam that only passes the column."""
    face = end.sense * joint.below.outer_section.size[along] / 2
    points = points[end.sense * (points[:, along] - face) > 0]
    offsets = points[:, 1 - along] - (points[:, along] - face) * math.tan(end.skew)
    if isinstance(end.bars, Unknown) or not end.bars:
        return bool((abs(offsets - end.offset) <= end.width / 2).any())
    return any((np.hypot(offsets - bar.offset, points[:, 2] - bar.z) <= diameter).any() for bar in end.bars)


def pierces(steel: Section, plan: shapely.Geometry, diameter: float) -> bool:
    """Whether a bar with these points reaches into a flange. A web may be drilled."""
    return bool(_flanges(steel).intersects(plan) or _flanges(steel).distance(plan) < min(diameter, _STEP) / 2 - 1)


@reused
def _flanges(steel: Section) -> shapely.Geometry:
    flanges = steel.outline
    for web in (wall for wall in steel.walls if wall.role == "web"):
        half = np.array((web.length / 2, web.thickness / 2 + 1)[:: 1 if web.along == "x" else -1])
        flanges = flanges.difference(shapely.box(*(web.centre - half), *(web.centre + half)))
    return flanges


def _is_in_wall(points: Floats, walls: Iterable[Band]) -> bool:
    x, y = points[:, 0], points[:, 1]
    return any(((x0 <= x) & (x <= x1) & (y0 <= y) & (y <= y1)).any() for x0, y0, x1, y1 in walls)


def sampled(line: Floats) -> Floats:
    lengths = np.concatenate([[0.0], np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()])
    stations = np.union1d(np.arange(0.0, lengths[-1], _STEP), lengths[-1:])
    return np.column_stack([np.interp(stations, lengths, coordinate) for coordinate in line.T])


def box_of(points: Floats, diameter: float) -> Box:
    low, high = (bounds_of(points) + [[-diameter], [diameter]]).round().tolist()
    return tuple(low), tuple(high)
