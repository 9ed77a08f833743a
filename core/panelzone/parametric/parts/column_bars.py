"""The cages of columns, from the base to the roof."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np

from panelzone.detailing.bending import cranked, long_bar
from panelzone.detailing.cage_plan import STEEL_CLEARANCE, CagePlan, PlanBar
from panelzone.detailing.column_bars import AUXILIARY_GAP, add_hoops, add_straight, hooked_axes, roof_hook
from panelzone.detailing.placing import UP
from panelzone.detailing.spacing import EndZone, confined_length, joint_layers, zoned_layers
from panelzone.errors import InputError
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.scene import Element
from panelzone.parametric.parts.column_plan import plan_column
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import Lift
from panelzone.parametric.specs.columns import ColumnCage


def add_column_bars(parts: SceneParts, stack: list[Lift]) -> None:
    for bars, group in groupby(stack, _main_bars):
        lifts = list(group)
        cage = lifts[0].spec.cage
        if bars and cage:
            _add_main_bars(parts, lifts, cage, bars[0])
    for lift in stack:
        if lift.spec.encased and lift.spec.cage:
            plan = plan_column(lift.spec, lift.spec.cage)
            _add_auxiliary_bars(parts, lift, lift.spec.cage, plan)
            _add_hoops(parts, lift, lift.spec.cage, plan)


def _main_bars(lift: Lift) -> tuple[tuple[PlanBar, ...], str, bytes] | None:
    """Equal for storeys whose main bars carry on from one to the next."""
    cage = lift.spec.cage
    if not lift.spec.encased or not cage:
        return None
    bars = tuple(bar for bar in plan_column(lift.spec, cage).bars if bar.main)
    return bars, cage.bar_grade, lift.axes.tobytes()


def _add_main_bars(parts: SceneParts, lifts: list[Lift], cage: ColumnCage, bars: Sequence[PlanBar]) -> None:
    """Where the bars change, those from below and those from above both cross the whole joint."""
    first, last = lifts[0], lifts[-1]
    foot = first.below.joint_bottom if first.below else first.bottom - first.spec.base_anchorage
    spliced = [(lift, own) for lift in lifts if (own := lift.spec.cage) and (own.couplers or own.lap)]
    starts = dict.fromkeys(bars, (foot, 0.0))  # with the lap over which each is cranked inwards

    def add(element: Element, ends: Mapping[PlanBar, tuple[float, float | None]]) -> None:
        """Each bar up to a height, with the heading of its hook if it has one."""
        for bar, (end, hook) in ends.items():
            start, lap = starts[bar]
            path = long_bar(end - start, bar.diameter, False, hook is not None)
            if lap:
                turn = math.atan2(-bar.y, -bar.x) - math.radians(hook or 0.0)
                path = cranked(path, lap, round(math.cos(turn), 6), round(math.sin(turn), 6))
            feet = last.frame.to_world([(bar.x, bar.y, start)])
            parts.add_bars(element, path, hooked_axes(last.frame, hook or 0.0), feet)

    for lift, own in spliced:
        lap, lowest = own.lap or 0.0, _lowest_splice(lift, own)
        ring = sorted(bars, key=lambda bar: math.atan2(bar.y, bar.x))
        heights = {bar: lowest + own.splice_stagger * (number % 2) for number, bar in enumerate(ring)}
        element = parts.element(f"{lift.name} main bars", lift.storey, "bar", cage.bar_grade)
        add(element, {bar: (z + lap, None) for bar, z in heights.items()})
        starts = {bar: (z, lap) for bar, z in heights.items()}
    element = parts.element(f"{first.name} main bars", (last if spliced else first).storey, "bar", cage.bar_grade)
    is_roof = bool(last.crossings) and not last.above
    top = last.concrete_top - cage.cover if is_roof else last.joint_top
    hooked = [bar for bar in bars if is_roof and top - 2 * bar.diameter >= last.joint_top]
    straight = [bar for bar in bars if bar not in hooked]
    if spliced:
        add(element, dict.fromkeys(straight, (top, None)))
    else:
        add_straight(parts, element, last.frame, straight, foot, top)
    hooks = {bar: roof_hook((last.spec.width, last.spec.depth), bar) for bar in hooked}
    add(element, {bar: (top - under, heading) for bar, (heading, under) in hooks.items()})


def _lowest_splice(lift: Lift, cage: ColumnCage) -> float:
    room = lift.joint_bottom - lift.clear_bottom - (cage.lap or 0.0) - cage.splice_stagger
    height = room / 2 if cage.splice_height is None else cage.splice_height
    if not 0 <= height <= room:
        raise InputError(f"The bar splices of column {lift.name} do not fit in its clear height at {lift.storey}.")
    return lift.clear_bottom + height


def _add_auxiliary_bars(parts: SceneParts, lift: Lift, cage: ColumnCage, plan: CagePlan) -> None:
    bars = [bar for bar in plan.bars if not bar.main]
    start, end = lift.clear_bottom + AUXILIARY_GAP, lift.joint_bottom - AUXILIARY_GAP
    if bars and end > start:
        element = parts.element(f"{lift.name} auxiliary bars", lift.storey, "bar", cage.bar_grade)
        add_straight(parts, element, lift.frame, bars, start, end)


def _add_hoops(parts: SceneParts, lift: Lift, cage: ColumnCage, plan: CagePlan) -> None:
    def element(what: str) -> Element:
        return parts.element(f"{lift.name} {what}", lift.storey, "bar", cage.hoop_grade)

    def zone(joint: Lift | None) -> EndZone:
        closer = (joint.details.end_hoops, joint.details.end_hoop_pitch) if joint and joint.crossings else (0, 0.0)
        length = cage.end_zone or confined_length((lift.spec.width, lift.spec.depth), clear)
        return EndZone(length, cage.end_pitch, cage.first_hoop, closer)

    clear = lift.joint_bottom - lift.clear_bottom
    heights = [z for zs in zoned_layers(clear, zone(lift.below), cage.middle_pitch, zone(lift)) for z in zs]
    winding = (lift.spec.width - 2 * cage.cover, heights[-1] - heights[0], cage.end_pitch, cage.spare_turns)
    add_hoops(
        parts,
        element,
        lift.axes,
        plan,
        lift.at(lift.clear_bottom) + np.outer(heights, UP),
        lift.centre + np.outer(_joint_heights(lift, cage), UP),
        corner_interval=cage.corner_crosstie_interval,
        winding=winding if cage.spiral and len(heights) > 1 else None,
        alternate=cage.alternate_crossties,
    )
    if plan.untied_corners:
        parts.notice(
            f"Column {lift.name} was built without corner crossties at {', '.join(plan.untied_corners)}: "
            "there are no bars to hook, or the steel is in the way."
        )


def _joint_heights(lift: Lift, cage: ColumnCage) -> list[float]:
    if not lift.crossings or not lift.details.hoops:
        return []
    diameter = BAR_DIAMETERS[cage.hoop]
    margin = math.ceil(STEEL_CLEARANCE + diameter)
    blocked = {(low - margin, high + margin) for crossing in lift.crossings for low, high in crossing.run.flanges}
    upper = lift.above.spec.cage if lift.above else None
    start, end = lift.joint_bottom - cage.first_hoop, lift.joint_top + (upper or cage).first_hoop
    layers = joint_layers(start, end, cage.joint_pitch, blocked)
    return [z for z in layers if lift.above or z + diameter + cage.cover <= lift.concrete_top]
