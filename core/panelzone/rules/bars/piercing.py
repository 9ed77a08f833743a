"""Where bars pass through the flanges, webs and plates of the steel."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats, Ints
from panelzone.geometry.vectors import square_to, unit
from panelzone.model.joints import BeamEnd, FlangePlate, Joint, JointDirection, Plate
from panelzone.model.members import ENCASED
from panelzone.model.parts.cage import Layer
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import DIRECTIONS, Direction, Section, Wall, axis
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import reused
from panelzone.rules.cage import scope
from panelzone.rules.joint_details.bar_paths import no_column_bars

_GRAZE = 1.0  # a bar that ends on a plate or brushes its edge does not pass through it
_POUR_HOLE = 80.0  # a smaller hole in a plate is there for the bar


class Legs(NamedTuple):
    """The straight lengths of some bars."""

    starts: Floats
    ends: Floats
    radii: Floats
    bars: Ints


class Web(NamedTuple):
    direction: Direction  # that it lies along, in the joint
    wall: Wall
    section: Section
    steel: Steel | Unknown
    beam: BeamEnd | None = None  # else it is the column's


class Hits(NamedTuple):
    is_flange: bool  # or a plate that carries a flange's force
    bars: Ints
    points: Floats
    web: Web | None = None
    is_diaphragm: bool = False


def has_encased_steel(along: JointDirection) -> bool:
    return scope.is_encased(along.joint.below) or any(one.kind in ENCASED for one in along.panel)


def layers_in(joint: Joint) -> list[Layer]:
    return [layer for layer in known(joint.layers) if 0 <= layer.z <= joint.depth]


@reused
def joint_legs(joint: Joint) -> Legs:
    return legs_of([*joint.centrelines, *tie_lines(layers_in(joint))])


@reused
def through_members(along: JointDirection) -> list[Hits]:
    """Each direction answers for what faces it, and for everything if it is the only one."""
    joint, n, legs = along.joint, axis(along.direction), joint_legs(along.joint)
    half = joint.below.outer_section.size[n] / 2
    hits = [hit for end in along.ends for hit in _through_beam(legs, end, n, half)]
    only = all(direction == along.direction for direction, _ in joint.ends)
    for direction, end in joint.passing:
        if only or direction == along.direction:
            hits += _through_beam(legs, end, axis(direction), joint.below.outer_section.extent(direction) / 2)
    for one in joint.panel or (
        [] if joint.place == "foot" else [replace(joint.below.stretch, start=0.0, end=joint.depth)]
    ):
        if one.steel_section:
            hits += through_section(legs, one.steel_section, one.start, one.end, None if only else n, one.steel)
    return hits


def through_diaphragms(along: JointDirection) -> Iterator[Hits]:
    """The level plates on the column's steel. The joint's first direction answers for them."""
    joint = along.joint
    steel = joint.column_steel or joint.below.steel_section
    if steel is None or along.direction != joint.ends[0][0]:
        return
    hull = steel.outline.convex_hull
    on_beams = [shapely.Polygon(one.plan) for _, end in joint.ends for one in end.flange_plates]
    for plate in joint.plates:
        if plate.plan is None or plate.high[2] < -50 or plate.low[2] > joint.depth + 50:
            continue
        # Base and anchor plates, and the plates on a beam, are not diaphragms.
        is_base = joint.place == "foot" and not any(_is_at_flange(plate, end) for _, end in joint.ends)
        is_on_beam = any(one.buffer(1.0).covers(plate.plan) and not one.covers(hull.centroid) for one in on_beams)
        if hull.distance(plate.plan) <= 30 and not (is_base or is_on_beam):
            yield _through_level_plate(joint_legs(joint), plate)


def require_bars(along: JointDirection) -> None:
    """Call once nothing has failed: a joint whose bars are not all there must not pass."""
    joint = along.joint
    scope.bar_sets(joint.below)
    for end in along.ends:
        known(end.bars)
    if not any(np.ptp(points[:, 2]) > joint.depth / 2 for _, _, points in joint.centrelines):
        raise no_column_bars()


def _is_at_flange(plate: Plate, end: BeamEnd) -> bool:
    return any(plate.low[2] - thickness <= z <= plate.high[2] + thickness for z, thickness in end.flanges)


def _through_level_plate(found: Legs, plate: Plate) -> Hits:
    low, high = np.add(plate.low, (-30, -30, _GRAZE)), np.add(plate.high, (30, 30, -_GRAZE))
    found = _near(found, (low + high) / 2, (high - low) / 2)
    if not len(found.bars):
        return Hits(True, found.bars, found.starts)
    steps = found.ends - found.starts
    rises = np.where(abs(steps[:, 2]) < 1e-9, 1e-9, steps[:, 2])
    shares = np.sort([(z - found.starts[:, 2]) / rises for z in (low[2], high[2])], axis=0).clip(0, 1)
    first, last = (found.starts + share[:, None] * steps for share in shares)
    lines = shapely.linestrings(np.stack([first[:, :2], last[:, :2] + 1e-6], axis=1))
    # A level bar that ends against the wall in front of the plate is not in it, however thin that wall.
    is_level = np.hypot(*(last - first)[:, :2].T) > 2 * found.radii
    solid = _without_bar_holes(plate.plan)
    hit = shapely.distance(solid, lines) < np.where(is_level, 1e-6, found.radii - _GRAZE)
    places = shapely.get_coordinates(shapely.shortest_line(lines[hit], solid))[::2]
    return Hits(True, found.bars[hit], np.column_stack([places, (first + last)[hit, 2] / 2]), is_diaphragm=True)


def _without_bar_holes(plan: Any) -> Any:
    parts = (part for part in shapely.get_parts(plan) if part.area)
    holes = [shapely.Polygon(ring) for part in parts for ring in part.interiors if ring.length < math.pi * _POUR_HOLE]
    return shapely.union_all([plan, *holes]) if holes else plan


def tie_lines(layers: Iterable[Layer]) -> Iterator[tuple[int, float, Floats]]:
    for layer in layers:
        for tie, bar in zip(layer.pattern.ties, layer.bars):
            points = np.empty((len(tie.plan), 3))
            points[:, :2], points[:, 2] = tie.plan, layer.z
            yield bar, tie.diameter, points


def legs_of(lines: list[tuple[int, float, Floats]]) -> Legs:
    if not lines:
        return Legs(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0), np.zeros(0, dtype=int))
    bars, diameters, points = zip(*lines)
    counts = [len(line) - 1 for line in points]
    starts, ends = np.concatenate([line[:-1] for line in points]), np.concatenate([line[1:] for line in points])
    return Legs(starts, ends, np.repeat(diameters, counts) / 2, np.repeat(bars, counts))


def _near(found: Legs, centre: Floats, half: Floats) -> Legs:
    """Those whose boxes touch this one."""
    low, high = np.minimum(found.starts, found.ends), np.maximum(found.starts, found.ends)
    near = ((low <= centre + half) & (high >= centre - half)).all(axis=1)
    return Legs(*(column[near] for column in found))


def through_section(
    found: Legs,
    steel: Section,
    bottom: float,
    top: float,
    facing: int | None = None,
    grade: Steel | Unknown | None = None,
) -> Iterator[Hits]:
    if steel.shape == "other":
        raise CannotCheck(
            text("The steel is not a shape whose flanges Panelzone knows."), text("Check its holes by hand.")
        )
    half = np.array([*steel.size, top - bottom]) / 2 + 30
    found = _near(found, np.array([*steel.centre, (bottom + top) / 2]), half)
    if not len(found.bars):
        return
    if steel.shape == "tube" and facing in (None, 0):
        yield _through_tube(found, steel, bottom, top)
    for wall in steel.walls:
        along, normal = axis(wall.along), 1 - axis(wall.along)
        if facing in (None, normal):
            centre, half = np.array([*wall.centre, (bottom + top) / 2]), np.array([0.0, 0.0, (top - bottom) / 2])
            half[along], half[normal] = wall.length / 2 + (wall.role == "wall") * wall.thickness, wall.thickness / 2
            hits = _through_box(
                found, found.starts - centre, found.ends - centre, half, normal, along, wall.role != "web"
            )
            yield hits._replace(web=Web(wall.along, wall, steel, grade)) if grade and not hits.is_flange else hits


def _through_beam(found: Legs, end: BeamEnd, n: int, half: float) -> Iterator[Hits]:
    if end.steel_section is None or end.steel_reach <= 0:
        return
    if not end.steel_section.walls:
        raise CannotCheck(
            text("A beam's steel is not a shape whose flanges Panelzone knows."), text("Check its holes by hand.")
        )
    yield from (_through_plate(found, plate) for plate in end.flange_plates)
    length = min(end.steel_reach, 2 * half)
    centre = np.zeros(3)
    centre[n] = end.sense * (half - length / 2)
    centre[1 - n] = end.offset - end.sense * length / 2 * math.tan(end.skew)
    centre[2] = (end.steel_bottom + end.steel_top) / 2 + end.slope * (centre[n] - end.sense * end.steel_root)
    # The beam's own axes: across, up, along.
    axes = np.zeros((3, 3))
    axes[0, 1 - n], axes[0, n] = math.cos(end.skew), -math.sin(end.skew)
    axes[2, n], axes[2, 1 - n], axes[2, 2] = 1.0, math.tan(end.skew), end.slope
    run = length * float(np.linalg.norm(axes[2]))
    axes[2] = unit(axes[2])
    axes[1] = square_to(np.array([0.0, 0.0, 1.0]), axes[2])
    axes[:2] = (
        np.array([[math.cos(end.roll), math.sin(end.roll)], [-math.sin(end.roll), math.cos(end.roll)]]) @ axes[:2]
    )
    found = _near(found, centre, abs(axes.T) @ [*end.steel_section.size, run] / 2 + 30)
    starts, ends = (found.starts - centre) @ axes.T, (found.ends - centre) @ axes.T
    for wall in end.steel_section.walls:
        along, normal = axis(wall.along), 1 - axis(wall.along)
        shift = np.array([*np.subtract(wall.centre, end.steel_section.centre), 0.0])
        sizes = np.array([0.0, 0.0, run / 2])
        sizes[along], sizes[normal] = wall.length / 2, wall.thickness / 2
        hits = _through_box(found, starts - shift, ends - shift, sizes, normal, along, wall.along == "x")
        yield (
            hits._replace(web=Web(DIRECTIONS[n], wall, end.steel_section, end.steel, end))
            if end.steel and not hits.is_flange
            else hits
        )


def _through_plate(found: Legs, plate: FlangePlate) -> Hits:
    first, last = (points @ plate.normal - plate.distance for points in (found.starts, found.ends))
    crossing = np.flatnonzero(((first < 0) != (last < 0)) & (abs(first - last) > _GRAZE))
    share = (first[crossing] / (first - last)[crossing])[:, None]
    points = found.starts[crossing] + share * (found.ends - found.starts)[crossing]
    apart = shapely.distance(shapely.Polygon(plate.plan), shapely.points(points[:, :2]))
    hit = apart < found.radii[crossing] - _GRAZE
    return Hits(True, found.bars[crossing[hit]], points[hit])


def _through_box(
    found: Legs, starts: Floats, ends: Floats, half: Floats, normal: int, edge: int, is_flange: bool
) -> Hits:
    """The legs that enter a plate centred on the origin. A flange is also cut by a bar that overlaps its edge."""
    thickness = max(half[normal] - _GRAZE, 0.1)
    near = np.flatnonzero(
        (np.minimum(starts[:, normal], ends[:, normal]) < thickness)
        & (np.maximum(starts[:, normal], ends[:, normal]) > -thickness)
    )
    if not len(near):
        return Hits(is_flange, found.bars[:0], found.starts[:0])
    sizes = np.tile(half, (len(near), 1))
    sizes[:, normal] = thickness
    if is_flange:
        sizes[:, edge] += found.radii[near] - _GRAZE
    start, step = starts[near], ends[near] - starts[near]
    step[abs(step) < 1e-9] = 1e-9
    first, second = (-sizes - start) / step, (sizes - start) / step
    enter, leave = np.minimum(first, second).max(axis=1).clip(min=0), np.maximum(first, second).min(axis=1).clip(max=1)
    hit, share = near[enter < leave], ((enter + leave) / 2)[enter < leave, None]
    return Hits(is_flange, found.bars[hit], found.starts[hit] + share * (found.ends[hit] - found.starts[hit]))


def _through_tube(found: Legs, steel: Section, bottom: float, top: float) -> Hits:
    radius = (steel.size[0] - steel.thickness) / 2
    start, step = found.starts[:, :2] - steel.centre, found.ends[:, :2] - found.starts[:, :2]
    share = (-(start * step).sum(axis=1) / np.maximum((step * step).sum(axis=1), 1e-9)).clip(0, 1)
    nearest = np.hypot(*(start + share[:, None] * step).T)
    furthest = np.maximum(np.hypot(*start.T), np.hypot(*(start + step).T))
    heights = np.sort(np.stack([found.starts[:, 2], found.ends[:, 2]]), axis=0)
    slack = steel.thickness / 2 - _GRAZE
    hit = (nearest < radius + slack) & (furthest > radius - slack) & (heights[1] >= bottom) & (heights[0] <= top)
    points = found.starts[hit] + share[hit, None] * (found.ends[hit] - found.starts[hit])
    return Hits(True, found.bars[hit], points)
