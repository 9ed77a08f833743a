"""Bars that pass through the steel."""

from __future__ import annotations

import math
from itertools import chain

import numpy as np

from panelzone.model.joints import Joint, JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.cage import STARTER_REACH
from panelzone.model.parts.materials import SMALLEST_MAIN
from panelzone.model.results import Finding
from panelzone.model.unknown import Unknown, known
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import surround
from panelzone.rules.clearance import piercing
from panelzone.rules.clearance.clash_finding import clash_finding, through_flanges
from panelzone.rules.clearance.legs import Legs, legs_of, with_ties
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import worst


def _applies(subject: Segment | JointDirection) -> bool:
    if isinstance(subject, Segment):
        return scope.is_encased_member(subject)
    return subject.kind == "rcs" or piercing.has_encased_steel(subject)


@rule(
    "bar-flange-clash",
    name="Bars clear of the flanges",
    title="Bar passes through a steel flange",
    group="bars",
    subject=("segment", "joint-direction"),
    applies=_applies,
    applies_to="encased columns and their joints, SRC beams, and RCS joints",
    measures="The number of bars that pass through a flange of the column or of a beam. Those through a web are "
    "listed.",
    clause="SRC 4.2.3, 4.3.3(1)",
    limit="none through a flange; a web may be drilled",
    covers=("4.2.3(2)",),
    needs=(scope.NEEDS_BARS, scope.NEEDS_HOOPS, "in a joint: the beams and their bars"),
    readings=(
        'The code bars flange holes "in principle". Panelzone fails them, and a waiver covers the exceptions.',
        "The walls of a box or a round tube are flanges, as the commentary to 4.2.3 has it.",
        "A beam's side plates, cover plates, flange splice plates and the flange of its haunch are flanges too.",
        "So are diaphragms and continuity plates, even where they are drilled for the bar. A pour hole is open.",
        "Slab and wall bars under D16 that are drawn through a flange only warn, as they are cut short on site.",
    ),
    aspects=("steel", "clearance", "piercing", "bars", "beams", "plates"),
)
def bar_flange_clash(subject: Segment | JointDirection, context: Context) -> Finding:
    if isinstance(subject, Segment):
        return worst(*map(_in_member, surround.with_plates(subject)))
    return _in_joint(subject)


def _in_member(segment: Segment) -> Finding:
    cage = known(segment.cage)
    steel, layers = segment.steel_section, (*cage.layers, *cage.loose_ties)
    assert steel is not None
    uprights = [
        (x, y, found.bottom, x, y, found.top, diameter / 2, bar.bars[0])
        for found in cage.bar_sets
        for bar in found.bars
        for x, y, diameter in bar.circles
    ]
    table = np.fromiter(chain.from_iterable(uprights), float).reshape(-1, 8).T
    cutting = {pattern for pattern in {layer.pattern for layer in layers} if piercing.cuts(pattern, steel)}
    legs = Legs(np.concatenate([table, legs_of(cage.hooked).table], axis=1))
    legs = with_ties(legs, [layer for layer in layers if layer.pattern in cutting])
    hits = piercing.through_section(legs, steel, *segment.span)
    of_walls = {position for found in cage.bar_sets for bar in found.bars if bar.of_wall for position in bar.bars}
    if not through_flanges(hits).keys() - of_walls:
        scope.bar_sets(segment)
        scope.hoop_layers(segment)
    return clash_finding(hits, layers, of_walls, lambda z: views.segment_section(segment, z), segment.role == "beam")


def _in_joint(along: JointDirection) -> Finding:
    joint = along.joint
    hits = [*piercing.through_members(along), *piercing.through_diaphragms(along)]
    cut_on_site = _of_walls_and_slabs(joint)
    if not through_flanges(hits).keys() - cut_on_site:
        piercing.require_bars(along)
    return clash_finding(hits, piercing.layers_in(joint), cut_on_site, lambda z: views.joint_section(joint, z))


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
