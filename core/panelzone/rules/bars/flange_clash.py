"""Bars that pass through the steel."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats, Ints
from panelzone.geometry.vectors import square_to, unit
from panelzone.model.cage import STARTER_REACH, Layer
from panelzone.model.joints import BeamEnd, FlangePlate, Joint, JointDirection
from panelzone.model.materials import SMALLEST_MAIN
from panelzone.model.members import ENCASED, Segment
from panelzone.model.results import Finding
from panelzone.model.sections import Section, axis
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.rules import views
from panelzone.rules.bars.clash_finding import Hits, clash_finding, through_flanges
from panelzone.rules.beams import surround
from panelzone.rules.cage import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import worst

_GRAZE = 1.0  # a bar that ends on a plate or brushes its edge does not pass through it


class _Segments(NamedTuple):
    starts: Floats
    ends: Floats
    radii: Floats
    bars: Ints


def _applies(subject: Segment | JointDirection) -> bool:
    if isinstance(subject, Segment):
        return scope.is_encased_member(subject)
    return scope.is_encased(subject.joint.below) or any(one.kind in ENCASED for one in subject.panel)


@rule(
    "bar-flange-clash",
    title="Bar passes through a steel flange",
    group="bars",
    subject=("segment", "joint-direction"),
    applies=_applies,
    applies_to="encased columns and their joints, and SRC beams",
    measures="The number of bars that pass through a flange of the column or of a beam. Those through a web are "
    "listed.",
    clause="SRC 4.2.3, 4.3.3(1)",
    limit="none through a flange; a web may be drilled",
    needs=(scope.NEEDS_BARS, scope.NEEDS_HOOPS, "in a joint: the beams and their bars"),
    readings=(
        'The code bars flange holes "in principle". Panelzone fails them, and a waiver covers the exceptions.',
        "The walls of a box or a round tube are flanges, as the commentary to 4.2.3 has it.",
        "A beam's side plates, cover plates, flange splice plates and the flange of its haunch are flanges too.",
        "Slab and wall bars under D16 that are drawn through a flange only warn, as they are cut short on site.",
    ),
)
def bar_flange_clash(subject: Segment | JointDirection, context: Context) -> Finding:
    if isinstance(subject, Segment):
        return worst(*map(_in_member, surround.with_plates(subject)))
    return _in_joint(subject)


def _in_member(segment: Segment) -> Finding:
    cage = known(segment.cage)
    uprights = (
        (bar.bars[0], diameter, np.array([[x, y, found.bottom], [x, y, found.top]]))
        for found in cage.bar_sets
        for bar in found.bars
        for x, y, diameter in bar.circles
    )
    # Layers that look alike clash alike, so one of each is tested unless it clashes.
    layers = (*cage.layers, *cage.loose_ties)
    lines = list(uprights)
    assert segment.steel_section is not None
    sample = _legs([*lines, *_tie_lines({layer.pattern: layer for layer in layers}.values())])
    hits = list(_through_column(sample, segment.steel_section, *segment.span))
    if any(len(hit.bars) for hit in hits):
        hits = list(_through_column(_legs([*lines, *_tie_lines(layers)]), segment.steel_section, *segment.span))
    of_walls = {position for found in cage.bar_sets for bar in found.bars if bar.of_wall for position in bar.bars}
    if not through_flanges(hits).keys() - of_walls:
        scope.bar_sets(segment)
        scope.hoop_layers(segment)
    return clash_finding(hits, layers, of_walls, lambda z: views.segment_section(segment, z), segment.role == "beam")


def _in_joint(along: JointDirection) -> Finding:
    joint, n = along.joint, axis(along.direction)
    layers = [layer for layer in known(joint.layers) if 0 <= layer.z <= joint.depth]
    legs = _legs([*joint.centrelines, *_tie_lines(layers)])
    half = joint.below.outer_section.size[n] / 2
    hits = [hit for end in along.ends for hit in _through_beam(legs, end, n, half)]
    # Each direction answers for what faces it, and for everything if it is the only one.
    only = all(direction == along.direction for direction, _ in joint.ends)
    for direction, end in joint.passing:
        if only or direction == along.direction:
            hits += _through_beam(legs, end, axis(direction), joint.below.outer_section.extent(direction) / 2)
    for stretch in joint.panel or (
        [] if joint.place == "foot" else [replace(joint.below.stretch, start=0.0, end=joint.depth)]
    ):
        if stretch.steel_section:
            hits += _through_column(legs, stretch.steel_section, stretch.start, stretch.end, None if only else n)
    cut_on_site = _of_walls_and_slabs(joint)
    if not through_flanges(hits).keys() - cut_on_site:
        scope.bar_sets(joint.below)
        for end in along.ends:
            known(end.bars)
        if not any(np.ptp(points[:, 2]) > joint.depth / 2 for _, _, points in joint.centrelines):
            raise CannotCheck(
                text("None of the column's bars is modelled through the joint."),
                text("Model the main bars through the joint."),
            )
    return clash_finding(hits, layers, cut_on_site, lambda z: views.joint_section(joint, z))


def _of_walls_and_slabs(joint: Joint) -> set[int]:
    """Thin bars that run far out of the column and are no beam's, or that carry on from a wall's below."""
    reach = np.array(joint.below.outer_section.size) / 2 + STARTER_REACH
    of_beams = {bar.bar for _, end in joint.ends if not isinstance(end.bars, Unknown) for bar in end.bars}
    cage = joint.below.cage
    walls = [] if isinstance(cage, Unknown) else [bar for bar in cage.bars_at(joint.column_face) if bar.of_wall]
    return {
        position
        for position, diameter, points in joint.centrelines
        if diameter < SMALLEST_MAIN
        and position not in of_beams
        and ((abs(points[:, :2]) > reach).any() or any(math.dist(points[0, :2], (b.x, b.y)) < 30 for b in walls))
    }


def _tie_lines(layers: Iterable[Layer]) -> Iterator[tuple[int, float, Floats]]:
    for layer in layers:
        for tie, bar in zip(layer.pattern.ties, layer.bars):
            points = np.empty((len(tie.plan), 3))
            points[:, :2], points[:, 2] = tie.plan, layer.z
            yield bar, tie.diameter, points


def _legs(lines: list[tuple[int, float, Floats]]) -> _Segments:
    if not lines:
        return _Segments(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0), np.zeros(0, dtype=int))
    bars, diameters, points = zip(*lines)
    counts = [len(line) - 1 for line in points]
    starts, ends = np.concatenate([line[:-1] for line in points]), np.concatenate([line[1:] for line in points])
    return _Segments(starts, ends, np.repeat(diameters, counts) / 2, np.repeat(bars, counts))


def _near(found: _Segments, centre: Floats, half: Floats) -> _Segments:
    """Those whose boxes touch this one."""
    low, high = np.minimum(found.starts, found.ends), np.maximum(found.starts, found.ends)
    near = ((low <= centre + half) & (high >= centre - half)).all(axis=1)
    return _Segments(*(column[near] for column in found))


def _through_column(
    found: _Segments, steel: Section, bottom: float, top: float, facing: int | None = None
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
            yield _through_box(
                found, found.starts - centre, found.ends - centre, half, normal, along, wall.role != "web"
            )


def _through_beam(found: _Segments, end: BeamEnd, n: int, half: float) -> Iterator[Hits]:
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
        yield _through_box(found, starts - shift, ends - shift, sizes, normal, along, wall.along == "x")


def _through_plate(found: _Segments, plate: FlangePlate) -> Hits:
    first, last = (points @ plate.normal - plate.distance for points in (found.starts, found.ends))
    crossing = np.flatnonzero(((first < 0) != (last < 0)) & (abs(first - last) > _GRAZE))
    share = (first[crossing] / (first - last)[crossing])[:, None]
    points = found.starts[crossing] + share * (found.ends - found.starts)[crossing]
    apart = shapely.distance(shapely.Polygon(plate.plan), shapely.points(points[:, :2]))
    hit = apart < found.radii[crossing] - _GRAZE
    return Hits(True, found.bars[crossing[hit]], points[hit])


def _through_box(
    found: _Segments, starts: Floats, ends: Floats, half: Floats, normal: int, edge: int, is_flange: bool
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


def _through_tube(found: _Segments, steel: Section, bottom: float, top: float) -> Hits:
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
