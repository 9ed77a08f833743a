"""A column's hoops and ties, in its clear height and its joints."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence

import numpy as np

from panelzone.detailing.bending import BarPath, spiral
from panelzone.detailing.columns.steps import ColumnPlan, layer_ties
from panelzone.detailing.columns.ties import STEEL_CLEARANCE, Crosstie
from panelzone.detailing.designs import ColumnDesign, PlanBar
from panelzone.detailing.fitting import is_blocked, stepped_layers
from panelzone.detailing.hosts import Host, Lift, Point
from panelzone.detailing.placing import BarCollector, Elements
from panelzone.detailing.spacing import EndZone, confined_length, joint_layers, zoned_layers
from panelzone.geometry.meshes import Floats
from panelzone.model.given.schedule import Hoops
from panelzone.reuse import HashedTuple, reused

_FIRST_HOOP = 50.0  # the farthest from the joint that the codes allow

_Layer = tuple[float, Hoops]


def add_hoops(
    parts: BarCollector, element: Elements, plans: Mapping[Lift, ColumnPlan], wanted: Container[Host]
) -> None:
    lower = {lift.above: lift for lift in plans}

    def in_clear(lift: Lift) -> Sequence[_Layer]:
        design, below = plans[lift].design, lower.get(lift)
        first, joint = design.first_hoop, plans[below].design if below and below.has_ledge else None
        if joint and joint.joint_hoops and first <= _FIRST_HOOP:
            # The joint's last layer keeps its cover under the ledge, so the next comes down to meet it.
            first = min(first, max(joint.joint_hoops.pitch - _under_ledge(joint), design.hoop))
        return _in_clear(lift, design, first)

    for lift, plan in plans.items():
        if lift in wanted and (layers := in_clear(lift)):
            onward = (in_clear(lift.above) if lift.above in plans and lift.above else ()) or layers
            for what, path, places in _pieces(lift, plan, layers, round(onward[0][0], 2)):
                own = element(lift, what, plan.design.hoop_grade)
                parts.add_bars(own, path, lift.frame.axes, lift.frame.to_world(places))


def _under_ledge(design: ColumnDesign) -> float:
    return design.cover + 2 * design.hoop


@reused
def _in_clear(lift: Lift, design: ColumnDesign, first: float) -> Sequence[_Layer]:
    whole, ends, middle = lift.clear + sum(lift.beyond), design.end_hoops, design.middle_hoops
    length = confined_length(lift.size, whole) if design.end_zone is None else design.end_zone
    foot, head = (EndZone(length, ends.pitch, *own) for own in zip((first, design.first_hoop), design.closer))
    zones = zoned_layers(whole, foot, middle.pitch, head, exact=design.is_free)
    layers = ((z - lift.beyond[0], hoops) for zone, hoops in zip(zones, (ends, middle, ends)) for z in zone)
    return HashedTuple([(z, hoops) for z, hoops in layers if 0 <= z < lift.clear])


@reused
def _pieces(
    lift: Lift, plan: ColumnPlan, in_clear: Sequence[_Layer], next_first: float
) -> list[tuple[str, BarPath, Floats]]:
    """Each bent bar, with what it is and the places that it goes."""
    design, tying, first, last = plan.design, plan.design.tying, in_clear[0][0], in_clear[-1][0]
    found: dict[tuple[str, BarPath], list[tuple[float, float, float]]] = defaultdict(list)
    in_joints = [
        (z, design.joint_hoops) for z in _in_joints(lift, design, first, last, next_first) if design.joint_hoops
    ]
    is_wound = design.spiral_turns is not None and lift.is_round and len(in_clear) > 1
    if is_wound:
        # One spiral has one pitch, which is the wider.
        hoops = max(design.end_hoops, design.middle_hoops, key=lambda one: one.pitch)
        outside = lift.size[0] - 2 * design.cover
        found["spiral", spiral(outside, hoops.diameter, last - first, hoops.pitch, design.spiral_turns)] = [
            (0, 0, first)
        ]
    layers = sorted(in_joints if is_wound else [*in_clear, *in_joints])
    shifts = {plan.bars[one.lower]: one.shift for one in plan.step.onward if any(one.shift)}
    under, (low, high) = sum(z < 0 for z, _ in layers), plan.step.crank
    ties = {size: layer_ties(plan, size) for size in {hoops.diameter for _, hoops in layers}}
    for number, (z, hoops) in enumerate(layers, -under):
        own, is_clear = ties[hoops.diameter], 0 <= z < lift.clear
        share = min((z - low) / (high - low), 1.0) if shifts and z > low else 0.0
        found["hoops", own.hoop] += [(0, 0, z + extra * hoops.diameter) for extra in range(hoops.sets)]
        for tie in own.crossties:
            if is_clear or (tying.in_joint and all(bar.main for bar in tie.bars)):
                path = tie.reversed if tie.reversed and tying.alternate and number % 2 else tie.path
                path, x, y = _following(tie, path, share, shifts) if share else (path, 0.0, 0.0)
                found["crossties", path].append((x, y, z))
        for path in own.corner_ties if is_clear and number % tying.corner_interval == 0 else ():
            found["corner crossties", path].append((0, 0, z))
    return [(what, path, np.array(places, dtype=float)) for (what, path), places in found.items()]


def _following(
    tie: Crosstie, path: BarPath, share: float, shifts: Mapping[PlanBar, Point]
) -> tuple[BarPath, float, float]:
    """A tie where its bars have made this share of their cranks, and how far it moves with them."""
    start, end = ([share * part for part in shifts.get(bar, (0.0, 0.0))] for bar in (tie.bars[0], tie.bars[-1]))
    if math.dist(start, end) < 1:
        return path, round(start[0], 2), round(start[1], 2)
    # Each hook goes with its own bar, and turns with the leg, which lies askew between them.
    plan, (first, last) = path.points[:, 0] + 1j * path.points[:, 1], (complex(*bar[:2]) for bar in tie.bars)
    turn = (last + complex(*end) - first - complex(*start)) / (last - first)
    ends = (bar + complex(*shift) + (plan - bar) * turn / abs(turn) for bar, shift in ((first, start), (last, end)))
    moved = np.where(abs(plan - first) < abs(plan - last), *ends)
    return BarPath(np.column_stack([moved.real, moved.imag, path.points[:, 2]]), path.diameter, path.arcs), 0.0, 0.0


def _in_joints(lift: Lift, design: ColumnDesign, first: float, last: float, next_first: float) -> Iterator[float]:
    """From the clear height's first and last layers to the next column's, or to the end of the concrete."""
    if not design.joint_hoops:
        return
    (size, pitch, _), levels, cover = design.joint_hoops, lift.flange_levels, design.cover
    if not design.is_free:
        margin = math.ceil(STEEL_CLEARANCE + size)
        blocked = [(low - margin, high + margin) for low, high in levels]
        layers = joint_layers(lift.clear - design.first_hoop, lift.joint_top + next_first, pitch, blocked)
        yield from (z for z in layers if not lift.is_top or z + size + cover <= lift.top)
        return
    blocked = [(low - 2 * size - 1, high + 2 * size + 1) for low, high in levels]
    free = [edge for stretch in blocked for edge in stretch if not is_blocked(edge, blocked)]
    if lift.top - lift.clear >= 1:
        end = lift.top - cover - size if lift.is_top else lift.top + next_first
        end = max(z for z in free if z < end) if lift.is_top and is_blocked(end, blocked) else end
        under = max(min(_under_ledge(design), pitch - next_first), 2 * size + 1) if lift.has_ledge else 2.0
        yield from stepped_layers((round(last, 2), end), (lift.clear + 2, lift.top - under), pitch, levels, size)
        if lift.is_top and end > max(last + 3 * size, lift.clear):
            yield end
    if lift.on_joint:
        start = lift.start + cover + size
        start = min(z for z in free if z > start) if is_blocked(start, blocked) else start
        yield start
        yield from stepped_layers((start, round(first, 2)), (start + 2, -2.0), pitch, levels, size)
