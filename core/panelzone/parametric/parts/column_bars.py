"""The cages of columns, from the base to the roof."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from panelzone.detailing.bending import long_bar, spiral
from panelzone.geometry.meshes import Floats
from panelzone.model.materials import BAR_DIAMETERS
from panelzone.model.scene import Element
from panelzone.parametric.parts.cage_plan import STEEL_CLEARANCE, CagePlan, plan_cage
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.parts.spacing import clear_height_layers, joint_layers
from panelzone.parametric.skeleton import UP, Lift, turned
from panelzone.parametric.specs.columns import ColumnCage, PlacedBar

_UPRIGHT = np.array([UP, [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])
_AUXILIARY_GAP = 20.0  # between an auxiliary bar's end and the joint
_HOOK_SPLAY = 4.0  # degrees, so that the tails of opposite roof hooks pass each other


def add_column_bars(parts: SceneParts, stack: list[Lift]) -> None:
    for bars, group in groupby(stack, _main_bars):
        lifts = list(group)
        cage = lifts[0].spec.cage
        if bars and cage:
            _add_main_bars(parts, lifts, cage, bars[0])
    for lift in stack:
        if lift.spec.encased and lift.spec.cage:
            plan = plan_cage(lift.spec, lift.spec.cage)
            _add_auxiliary_bars(parts, lift, lift.spec.cage, plan)
            _add_hoops(parts, lift, lift.spec.cage, plan)


def _main_bars(lift: Lift) -> tuple[tuple[PlacedBar, ...], str, bool, bytes] | None:
    """Equal for storeys whose main bars carry on from one to the next."""
    cage = lift.spec.cage
    if not lift.spec.encased or not cage:
        return None
    bars = tuple(bar for bar in plan_cage(lift.spec, cage).bars if bar.main)
    return bars, cage.bar_grade, cage.couplers, lift.axes.tobytes()


def _add_main_bars(parts: SceneParts, lifts: list[Lift], cage: ColumnCage, bars: Sequence[PlacedBar]) -> None:
    """Where the bars change, those from below and those from above both cross the whole joint."""
    first, last = lifts[0], lifts[-1]
    start = first.below.joint_bottom if first.below else first.bottom - first.spec.base_anchorage
    for lift in lifts if cage.couplers else ():
        splice = (lift.clear_bottom + lift.joint_bottom) / 2
        element = parts.element(f"{lift.name} main bars", lift.storey, "bar", cage.bar_grade)
        _add_straight(parts, element, lift, bars, start, splice)
        start = splice
    element = parts.element(f"{first.name} main bars", (last if cage.couplers else first).storey, "bar", cage.bar_grade)
    if last.above or not last.crossings:
        _add_straight(parts, element, last, bars, start, last.joint_top)
        return
    top = last.concrete_top - cage.cover
    hooked = [bar for bar in bars if top - 2 * BAR_DIAMETERS[bar.size] >= last.joint_top]
    _add_straight(parts, element, last, [bar for bar in bars if bar not in hooked], start, top)
    for bar in hooked:
        _add_roof_hook(parts, element, last, bar, start, top)


def _add_roof_hook(parts: SceneParts, element: Element, lift: Lift, bar: PlacedBar, start: float, top: float) -> None:
    """Hooks point away from their face, those along y under those along x. Corner bars take turns."""
    to_x, to_y = lift.spec.width / 2 - abs(bar.x), lift.spec.depth / 2 - abs(bar.y)
    along_x = bar.x * bar.y > 0 if abs(to_x - to_y) < 1 else to_x < to_y
    heading = (180 if bar.x > 0 else 0) if along_x else (270 if bar.y > 0 else 90)
    diameter = BAR_DIAMETERS[bar.size]
    path = long_bar(top - diameter * (0.5 if along_x else 1.5) - start, diameter, False, True)
    parts.add_bars(element, path, _UPRIGHT @ turned(heading + _HOOK_SPLAY) @ lift.axes, _feet(lift, [bar], start))


def _add_auxiliary_bars(parts: SceneParts, lift: Lift, cage: ColumnCage, plan: CagePlan) -> None:
    bars = [bar for bar in plan.bars if not bar.main]
    start, end = lift.clear_bottom + _AUXILIARY_GAP, lift.joint_bottom - _AUXILIARY_GAP
    if bars and end > start:
        element = parts.element(f"{lift.name} auxiliary bars", lift.storey, "bar", cage.bar_grade)
        _add_straight(parts, element, lift, bars, start, end)


def _add_straight(
    parts: SceneParts, element: Element, lift: Lift, bars: Sequence[PlacedBar], start: float, end: float
) -> None:
    for size in dict.fromkeys(bar.size for bar in bars):
        feet = _feet(lift, [bar for bar in bars if bar.size == size], start)
        parts.add_bars(element, long_bar(end - start, BAR_DIAMETERS[size]), _UPRIGHT, feet)


def _feet(lift: Lift, bars: Sequence[PlacedBar], z: float) -> Floats:
    return np.array([(bar.x, bar.y, z) for bar in bars]) @ lift.axes + lift.centre


def _add_hoops(parts: SceneParts, lift: Lift, cage: ColumnCage, plan: CagePlan) -> None:
    def element(what: str) -> Element:
        return parts.element(f"{lift.name} {what}", lift.storey, "bar", cage.hoop_grade)

    foot = lift.below.details if lift.below and lift.below.crossings else None
    clear = lift.joint_bottom - lift.clear_bottom
    heights = clear_height_layers(lift.spec, cage, clear, foot, lift.details if lift.crossings else None)
    in_clear = lift.at(lift.clear_bottom) + np.outer(heights, UP)
    in_joint = lift.centre + np.outer(_joint_heights(lift, cage), UP)
    everywhere = np.concatenate([in_clear, in_joint])
    if cage.spiral and len(heights) > 1:
        outside, height = lift.spec.width - 2 * cage.cover, heights[-1] - heights[0]
        path = spiral(outside, plan.hoop.diameter, height, cage.end_pitch, cage.spare_turns)
        parts.add_bars(element("spiral"), path, lift.axes, in_clear[:1])
        everywhere = in_joint
    parts.add_bars(element("hoops"), plan.hoop, lift.axes, everywhere)
    crossties, corner_ties = element("crossties"), element("corner crossties")
    for tie in plan.crossties:
        parts.add_bars(crossties, tie.path, lift.axes, everywhere if tie.on_main_bars else in_clear)
    for path in plan.corner_ties:
        parts.add_bars(corner_ties, path, lift.axes, in_clear[:: cage.corner_crosstie_interval])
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
