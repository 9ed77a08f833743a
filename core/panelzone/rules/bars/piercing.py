"""Where bars pass through the flanges, webs and plates of the steel."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.frozen import replace
from panelzone.geometry.meshes import Floats, Ints
from panelzone.geometry.vectors import square_to
from panelzone.model.joints import BeamEnd, FlangePlate, Joint, JointDirection, Plate, Point
from panelzone.model.members import ENCASED
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import DIRECTIONS, Direction, Section, Wall, axis
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import reused
from panelzone.rules.bars.legs import Hole, Legs, in_plan, legs_of, with_ties
from panelzone.rules.cage import scope
from panelzone.rules.joint_details.bar_paths import no_column_bars

_GRAZE = 1.0  # a bar that ends on a plate or brushes its edge does not pass through it
_POUR_HOLE = 80.0  # a smaller hole in a plate is there for the bar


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


class _Walls(NamedTuple):
    """The flat plates of a length of steel, as boxes in its own axes. Arrays have a column for each."""

    centres: Floats
    halves: Floats  # through its thickness, less what a bar may graze
    normals: Ints  # that axis
    edges: Floats  # 1 across a flange, which is also cut by a bar that overlaps its edge
    kinds: tuple[tuple[bool, Web | None], ...]  # as in Hits


def has_encased_steel(along: JointDirection) -> bool:
    return scope.is_encased(along.joint.below) or any(one.kind in ENCASED for one in along.panel)


def layers_in(joint: Joint) -> list[Layer]:
    return [layer for layer in known(joint.layers) if 0 <= layer.z <= joint.depth]


@reused
def joint_legs(joint: Joint) -> Legs:
    return with_ties(legs_of(joint.centrelines), layers_in(joint))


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
    holes = [shapely.Polygon(ring) for part in parts for ring in part.interiors if ring.length < math.pi * _POUR_HOLE]
    return shapely.union_all([plan, *holes]) if holes else plan


@reused
def cuts(pattern: LayerPattern, steel: Section) -> bool:
    """Whether a layer like this passes through the steel, wherever along it the layer lies."""
    return bool(through_section(in_plan(pattern), steel, -1.0, 1.0))


def through_section(
    legs: Legs,
    steel: Section,
    bottom: float,
    top: float,
    facing: int | None = None,
    grade: Steel | Unknown | None = None,
) -> list[Hits]:
    if steel.shape == "other":
        raise CannotCheck(
            text("The steel is not a shape whose flanges Panelzone knows."), text("Check its holes by hand.")
        )
    half = np.array([steel.size[0] / 2 + 30, steel.size[1] / 2 + 30, (top - bottom) / 2 + 30])
    found = legs.near(np.array([*steel.centre, (bottom + top) / 2]), half)
    if found is None:
        return []
    if steel.shape == "tube":
        return _through_tube(found, steel, bottom, top) if facing in (None, 0) else []
    return _through_walls(found, found.starts, found.ends, _column_walls(steel, bottom, top, facing, grade))


@reused
def _column_walls(
    steel: Section, bottom: float, top: float, facing: int | None, grade: Steel | Unknown | None
) -> _Walls:
    walls = [wall for wall in steel.walls if facing != axis(wall.along)]
    return _boxes(
        walls,
        [(*wall.centre, (bottom + top) / 2) for wall in walls],
        top - bottom,
        [wall.length + 2 * (wall.role == "wall") * wall.thickness for wall in walls],
        [(wall.role != "web", Web(wall.along, wall, steel, grade) if grade else None) for wall in walls],
    )


def _through_beam(legs: Legs, end: BeamEnd, n: int, half: float) -> list[Hits]:
    if end.steel_section is None or end.steel_reach <= 0:
        return []
    centre, axes, reach, walls = _beam_walls(end, n, half)
    hits = [hit for plate in end.flange_plates for hit in _through_plate(legs, plate)]
    found = legs.near(centre, reach)
    if found is None:
        return hits
    starts, ends = (axes @ (points - centre[:, None]) for points in (found.starts, found.ends))
    return hits + _through_walls(found, starts, ends, walls)


@reused
def _beam_walls(end: BeamEnd, n: int, half: float) -> tuple[Floats, Floats, Floats, _Walls]:
    """The middle of its steel within the joint, its axes, how far it reaches from there, and its plates."""
    steel = end.steel_section
    if not (steel and steel.walls):
        raise CannotCheck(
            text("A beam's steel is not a shape whose flanges Panelzone knows."), text("Check its holes by hand.")
        )
    length, drift = min(end.steel_reach, 2 * half), math.tan(end.skew)
    t = end.sense * (half - length / 2)
    z = (end.steel_bottom + end.steel_top) / 2 + end.slope * (t - end.sense * end.steel_root)
    order, stretch = [n, 1 - n, 2], math.hypot(1.0, drift, end.slope)
    centre = np.array([t, end.offset - end.sense * length / 2 * drift, z])[order]
    # The beam's own axes: across, up, along.
    level = np.array([-math.sin(end.skew), math.cos(end.skew), 0.0])
    along = np.array([1.0, drift, end.slope]) / stretch
    up, cos, sin = square_to(np.array([0.0, 0.0, 1.0]), along), math.cos(end.roll), math.sin(end.roll)
    axes = np.array([cos * level + sin * up, cos * up - sin * level, along])[:, order]
    walls = _boxes(
        steel.walls,
        [(wall.centre[0] - steel.centre[0], wall.centre[1] - steel.centre[1], 0.0) for wall in steel.walls],
        length * stretch,
        [wall.length for wall in steel.walls],
        [
            (wall.along == "x", Web(DIRECTIONS[n], wall, steel, end.steel, end) if end.steel else None)
            for wall in steel.walls
        ],
    )
    return centre, axes, abs(axes.T) @ [*steel.size, length * stretch] / 2 + 30, walls


def _boxes(
    walls: Sequence[Wall], centres: list[Point], run: float, widths: list[float], kinds: list[tuple[bool, Web | None]]
) -> _Walls:
    rows = []
    for wall, centre, width, (is_flange, _) in zip(walls, centres, widths, kinds):
        half, edge = (width / 2, max(wall.thickness / 2 - _GRAZE, 0.1)), (float(is_flange), 0.0)
        turn = 1 if wall.along == "x" else -1
        rows.append((*centre, *half[::turn], run / 2, *edge[::turn], 0.0))
    table, normals = np.array(rows).reshape(-1, 9).T, np.array([1 - axis(wall.along) for wall in walls], dtype=int)
    own = tuple((is_flange, None if is_flange else web) for is_flange, web in kinds)
    return _Walls(table[:3], table[3:6], normals, table[6:], own)


def _through_walls(found: Legs, starts: Floats, ends: Floats, walls: _Walls) -> list[Hits]:
    """`starts` and `ends` are the legs' in the steel's own axes."""
    each = walls.normals, np.arange(len(walls.normals)), None
    before, after = starts[walls.normals] - walls.centres[each], ends[walls.normals] - walls.centres[each]
    thickness = walls.halves[each]
    wall, leg = ((np.minimum(before, after) < thickness) & (np.maximum(before, after) > -thickness)).nonzero()
    if not len(leg):
        return []
    sizes = walls.halves.take(wall, axis=1) + walls.edges.take(wall, axis=1) * (found.radii[leg] - _GRAZE)
    start = starts.take(leg, axis=1)
    step, start = ends.take(leg, axis=1) - start, start - walls.centres.take(wall, axis=1)
    step[abs(step) < 1e-9] = 1e-9
    first, second = (-sizes - start) / step, (sizes - start) / step
    enter = np.minimum(first, second).max(axis=0, initial=0.0)
    leave = np.maximum(first, second).min(axis=0, initial=1.0)
    hit = (enter < leave).nonzero()[0]
    if not len(hit):
        return []
    own = Legs(found.table.take(leg[hit], axis=1))
    holes = own.holes(slice(None), own.starts + (enter + leave)[hit] / 2 * (own.ends - own.starts))
    by_wall: dict[int, list[Hole]] = {}
    for number, hole in zip(wall[hit].tolist(), holes):
        by_wall.setdefault(number, []).append(hole)
    return [Hits(walls.kinds[number][0], those, walls.kinds[number][1]) for number, those in by_wall.items()]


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
