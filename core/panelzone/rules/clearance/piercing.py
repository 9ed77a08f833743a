"""Where bars pass through the flanges, webs and plates of the steel."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats
from panelzone.geometry.vectors import square_to
from panelzone.model.joints import BeamEnd, FlangePlate, Joint, JointDirection, Plate, Point
from panelzone.model.members import ENCASED
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import Direction, Section, Wall, axis
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import reused
from panelzone.rules.bars import scope
from panelzone.rules.clearance.legs import Hole, Legs, in_plan, legs_of, with_ties
from panelzone.rules.joint_details.bar_paths import no_column_bars

_GRAZE = 1.0  # a bar that ends on a plate or brushes its edge does not pass through it
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_LEAST_POUR_HOLE = 80.0  # a smaller hole in a plate is there for the bar


class Web(NamedTuple):
    direction: Direction  # that it lies along, in the joint
    wall: Wall
    section: Section
    steel: Steel | Unknown
    beam: BeamEnd | None = None  # else it is the column's


class Hits(NamedTuple):
    is_flange: bool  # or a plate that carries a flange's force
    holes: list[Hole]
    web: Web | None = None
    is_diaphragm: bool = False


class _Wall(NamedTuple):
    """A flat plate of the steel, as a box."""

    axes: tuple[Point, Point, Point]  # through it, across it and along it
    centre: Point
    half: Point  # along those axes
    is_flange: bool  # it is then also cut by a bar that overlaps its edge
    web: Web | None


class _Walls(NamedTuple):
    """The same as arrays, with a row for each."""

    walls: Sequence[_Wall]
    axes: Floats
    offsets: Floats  # of its centre, along its axes
    halves: Floats  # less what a bar may graze
    edges: Floats


def has_encased_steel(along: JointDirection) -> bool:
    return scope.is_encased(along.joint.below) or any(one.kind in ENCASED for one in along.panel)


def layers_in(joint: Joint) -> list[Layer]:
    return [layer for layer in known(joint.layers) if 0 <= layer.z <= joint.depth]


@reused
def joint_legs(joint: Joint) -> Legs:
    return with_ties(legs_of(joint.centrelines), layers_in(joint))


@reused
def through_members(along: JointDirection) -> list[Hits]:
    legs, (plates, walls, tubes) = joint_legs(along.joint), _steel_facing(along.without_cages)
    hits = [hit for plate in plates for hit in _through_plate(legs, plate)] + _through_walls(legs, walls)
    return hits + [hit for tube in tubes for hit in through_section(legs, *tube)]


@reused
def _steel_facing(along: JointDirection) -> tuple[list[FlangePlate], _Walls, list[tuple[Section, float, float]]]:
    """Each direction answers for what faces it, and for everything if it is the only one."""
    joint, n = along.joint, axis(along.direction)
    only = all(direction == along.direction for direction, _ in joint.ends)
    ends = [(along.direction, end) for end in along.ends]
    ends += [(direction, end) for direction, end in joint.passing if only or direction == along.direction]
    plates: list[FlangePlate] = []
    walls: list[_Wall] = []
    tubes = []
    for direction, end in ends:
        if end.steel_section and end.steel_reach > 0:
            plates += end.flange_plates
            walls += _beam_walls(end, end.steel_section, direction, joint.below.outer_section.extent(direction) / 2)
    below = [] if joint.place == "foot" else [replace(joint.below.stretch, start=0.0, end=joint.depth)]
    for one in joint.panel or below:
        if steel := one.steel_section:
            own = _column_walls(steel, one.start, one.end, one.steel)
            walls += [wall for wall in own if only or wall.axes[0][n]]
            tubes += [(steel, one.start, one.end)] if steel.shape == "tube" and (only or n == 0) else []
    return plates, _as_arrays(walls), tubes


def through_diaphragms(along: JointDirection) -> Iterator[Hits]:
    """The level plates on the column's steel. The joint's first direction answers for them."""
    joint = along.joint
    for plate in _diaphragms(joint.without_cages) if along.direction == joint.ends[0][0] else ():
        yield from _through_level_plate(joint_legs(joint), plate)


@reused
def _diaphragms(joint: Joint) -> list[Plate]:
    steel, found = joint.column_steel or joint.below.steel_section, []
    if steel is None:
        return []
    hull = steel.outline.convex_hull
    on_beams = [shapely.Polygon(one.plan) for _, end in joint.ends for one in end.flange_plates]
    for plate in joint.plates:
        if plate.plan is None or plate.high[2] < -50 or plate.low[2] > joint.depth + 50:
            continue
        # Base and anchor plates, and the plates on a beam, are not diaphragms.
        is_base = joint.place == "foot" and not any(_is_at_flange(plate, end) for _, end in joint.ends)
        is_on_beam = any(one.buffer(1.0).covers(plate.plan) and not one.covers(hull.centroid) for one in on_beams)
        if hull.distance(plate.plan) <= 30 and not (is_base or is_on_beam):
            found.append(plate)
    return found


def require_bars(along: JointDirection) -> None:
    """Call once nothing has failed: a joint whose bars are not all there must not pass."""
    joint = along.joint
    scope.bar_sets(joint.below)
    for end in along.ends:
        known(end.bars)
    if not any(
        max(z) - min(z) > joint.depth / 2 for z in (points[:, 2].tolist() for _, _, points in joint.centrelines)
    ):
        raise no_column_bars()


def _is_at_flange(plate: Plate, end: BeamEnd) -> bool:
    return any(plate.low[2] - thickness <= z <= plate.high[2] + thickness for z, thickness in end.flanges)


def _through_level_plate(legs: Legs, plate: Plate) -> Iterator[Hits]:
    low, high = np.add(plate.low, (-30, -30, _GRAZE)), np.add(plate.high, (30, 30, -_GRAZE))
    found = legs.near((low + high) / 2, (high - low) / 2)
    if found is None:
        return
    steps = found.ends - found.starts
    rises = np.where(abs(steps[2]) < 1e-9, 1e-9, steps[2])
    shares = np.sort([(z - found.starts[2]) / rises for z in (low[2], high[2])], axis=0).clip(0, 1)
    first, last = (found.starts + share * steps for share in shares)
    lines = shapely.linestrings(np.stack([first[:2].T, last[:2].T + 1e-6], axis=1))
    # A level bar that ends against the wall in front of the plate is not in it, however thin that wall.
    is_level = np.hypot(*(last - first)[:2]) > 2 * found.radii
    solid = _without_bar_holes(plate.plan)
    hit = shapely.distance(solid, lines) < np.where(is_level, 1e-6, found.radii - _GRAZE)
    if hit.any():
        places = shapely.get_coordinates(shapely.shortest_line(lines[hit], solid))[::2]
        yield Hits(True, found.holes(hit, np.vstack([places.T, (first + last)[2, hit] / 2])), is_diaphragm=True)


@reused
def _without_bar_holes(plan: Any) -> Any:
    parts = (part for part in shapely.get_parts(plan) if part.area)
    holes = [
        shapely.Polygon(ring) for part in parts for ring in part.interiors if ring.length < math.pi * _LEAST_POUR_HOLE
    ]
    return shapely.union_all([plan, *holes]) if holes else plan


@reused
def cuts(pattern: LayerPattern, steel: Section) -> bool:
    """Whether a layer like this passes through the steel, wherever along it the layer lies."""
    return bool(through_section(in_plan(pattern), steel, -1.0, 1.0))


def through_section(
    legs: Legs, steel: Section, bottom: float, top: float, grade: Steel | Unknown | None = None
) -> list[Hits]:
    walls = _of_section(steel, bottom, top, grade)
    half = np.array([steel.size[0] / 2 + 30, steel.size[1] / 2 + 30, (top - bottom) / 2 + 30])
    found = legs.near(np.array([*steel.centre, (bottom + top) / 2]), half)
    if found is None:
        return []
    return _through_tube(found, steel, bottom, top) if steel.shape == "tube" else _through_walls(found, walls)


@reused
def _of_section(steel: Section, bottom: float, top: float, grade: Steel | Unknown | None) -> _Walls:
    return _as_arrays(_column_walls(steel, bottom, top, grade))


def _column_walls(steel: Section, bottom: float, top: float, grade: Steel | Unknown | None) -> list[_Wall]:
    if steel.shape == "other":
        raise CannotCheck(
            text("The steel is not a shape whose flanges Panelzone knows."), text("Check its holes by hand.")
        )
    return [
        _Wall(
            (_Y, _X, _Z) if wall.along == "x" else (_X, _Y, _Z),
            (*wall.centre, (bottom + top) / 2),
            (wall.thickness / 2, wall.length / 2 + (wall.role == "wall") * wall.thickness, (top - bottom) / 2),
            wall.role != "web",
            Web(wall.along, wall, steel, grade) if grade and wall.role == "web" else None,
        )
        for wall in steel.walls
    ]


def _beam_walls(end: BeamEnd, steel: Section, direction: Direction, half: float) -> Iterator[_Wall]:
    """Over the length of its steel that lies within the column."""
    if not steel.walls:
        raise CannotCheck(
            text("A beam's steel is not a shape whose flanges Panelzone knows."), text("Check its holes by hand.")
        )
    length, drift = min(end.steel_reach, 2 * half), math.tan(end.skew)
    t = end.sense * (half - length / 2)
    z = (end.steel_bottom + end.steel_top) / 2 + end.slope * (t - end.sense * end.steel_root)
    order, stretch = [axis(direction), 1 - axis(direction), 2], math.hypot(1.0, drift, end.slope)
    middle = np.array([t, end.offset - end.sense * length / 2 * drift, z])[order]
    level = np.array([-math.sin(end.skew), math.cos(end.skew), 0.0])
    along = np.array([1.0, drift, end.slope]) / stretch
    up, cos, sin = square_to(np.array(_Z), along), math.cos(end.roll), math.sin(end.roll)
    axes = np.array([cos * level + sin * up, cos * up - sin * level, along])[:, order]
    x, y, run = map(tuple, axes.tolist())
    centres = middle + np.subtract([wall.centre for wall in steel.walls], steel.centre) @ axes[:2]
    for wall, centre in zip(steel.walls, centres.tolist()):
        is_flange, size = wall.along == "x", (wall.thickness / 2, wall.length / 2, length * stretch / 2)
        web = Web(direction, wall, steel, end.steel, end) if end.steel and not is_flange else None
        yield _Wall((y, x, run) if is_flange else (x, y, run), centre, size, is_flange, web)


def _as_arrays(walls: Sequence[_Wall]) -> _Walls:
    rows = [
        (*through, *across, *along, *centre, max(half[0] - _GRAZE, 0.1), *half[1:], 0.0, is_flange, 0.0)
        for (through, across, along), centre, half, is_flange, _ in walls
    ]
    table = np.array(rows, dtype=float).reshape(-1, 6, 3)
    return _Walls(walls, table[:, :3], (table[:, :3] * table[:, 3:4]).sum(axis=2), table[:, 4], table[:, 5])


def _through_walls(legs: Legs, walls: _Walls) -> list[Hits]:
    # Few legs so much as meet a wall's plane.
    normals, offsets, thickness = walls.axes[:, 0], walls.offsets[:, :1], walls.halves[:, :1]
    before, after = normals @ legs.starts, normals @ legs.ends
    meets = (np.minimum(before, after) < offsets + thickness) & (np.maximum(before, after) > offsets - thickness)
    wall, leg = divmod(meets.ravel().nonzero()[0], max(meets.shape[1], 1))
    if not len(leg):
        return []
    found, axes = Legs(legs.table.take(leg, axis=1)), walls.axes[wall]
    steps = found.ends - found.starts
    start, step = np.einsum("nij,jn->in", axes, found.starts), np.einsum("nij,jn->in", axes, steps)
    start -= walls.offsets[wall].T
    step[abs(step) < 1e-9] = 1e-9
    sizes = walls.halves[wall].T + walls.edges[wall].T * (found.radii - _GRAZE)
    first, second = (-sizes - start) / step, (sizes - start) / step
    enter = np.minimum(first, second).max(axis=0, initial=0.0)
    leave = np.maximum(first, second).min(axis=0, initial=1.0)
    hit = (enter < leave).nonzero()[0]
    holes = found.holes(hit, (found.starts + (enter + leave) / 2 * steps)[:, hit])
    by_wall: dict[int, list[Hole]] = {}
    for number, hole in zip(wall[hit].tolist(), holes):
        by_wall.setdefault(number, []).append(hole)
    return [Hits(walls.walls[number].is_flange, own, walls.walls[number].web) for number, own in by_wall.items()]


def _through_plate(found: Legs, plate: FlangePlate) -> list[Hits]:
    first, last = (plate.normal @ points - plate.distance for points in (found.starts, found.ends))
    crossing = np.flatnonzero(((first < 0) != (last < 0)) & (abs(first - last) > _GRAZE))
    share = first[crossing] / (first - last)[crossing]
    points = found.starts[:, crossing] + share * (found.ends - found.starts)[:, crossing]
    apart = shapely.distance(shapely.Polygon(plate.plan), shapely.points(points[:2].T))
    hit = apart < found.radii[crossing] - _GRAZE
    return [Hits(True, found.holes(crossing[hit], points[:, hit]))] if hit.any() else []


def _through_tube(found: Legs, steel: Section, bottom: float, top: float) -> list[Hits]:
    radius, steps = (steel.size[0] - steel.thickness) / 2, found.ends - found.starts
    start, step = found.starts[:2] - np.array(steel.centre)[:, None], steps[:2]
    share = (-(start * step).sum(axis=0) / np.maximum((step * step).sum(axis=0), 1e-9)).clip(0, 1)
    nearest = np.hypot(*(start + share * step))
    furthest = np.maximum(np.hypot(*start), np.hypot(*(start + step)))
    lowest, highest = np.minimum(found.starts[2], found.ends[2]), np.maximum(found.starts[2], found.ends[2])
    slack = steel.thickness / 2 - _GRAZE
    hit = (nearest < radius + slack) & (furthest > radius - slack) & (highest >= bottom) & (lowest <= top)
    return [Hits(True, found.holes(hit, (found.starts + share * steps)[:, hit]))] if hit.any() else []
