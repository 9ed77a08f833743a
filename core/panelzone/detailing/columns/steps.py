"""Each column's plan, and how its bars pass the joint to the column above.

Like bars carry on, straight or cranked along the hoop. The others cross the whole joint and hook there.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from panelzone.codes.rc_2023.beam_detailing import HELD_BAR_SPACING
from panelzone.detailing.columns.places import place_bars
from panelzone.detailing.columns.ties import Core, TiePlan, plan_ties
from panelzone.detailing.designs import ColumnDesign, PlanBar
from panelzone.detailing.fitting import Stretch
from panelzone.detailing.hosts import Lift, Point
from panelzone.reuse import hashed, reused

CRANK_RUN = 6.5  # along the bar for each mm aside; RC 10.7.4.1 asks for 6
_WIDEST_CRANK = 74.0  # RC 10.7.4.2
_CRANK_MARGINS = (50.0, 150.0)  # to the joint's underside, and to its top, where the beams' bars cross
_OFF_HOOP = 10.0  # a cranked bar may leave the hoop by this much


class Onward(NamedTuple):
    lower: int  # its number among each column's bars
    upper: int
    shift: Point


class Step(NamedTuple):
    onward: tuple[Onward, ...] = ()
    crank: Stretch = (0.0, 0.0)  # the heights between which bars shift
    upper: tuple[PlanBar, ...] = ()  # the bars of the column above, in this one's coordinates


class ColumnPlan(NamedTuple):
    design: ColumnDesign
    core: Core
    bars: tuple[PlanBar, ...]
    step: Step = Step()


def plan_columns(columns: Mapping[Lift, ColumnDesign]) -> dict[Lift, ColumnPlan]:
    plans = {lift: plan_column(lift, design) for lift, design in columns.items()}
    for lift, plan in plans.items():
        upper = plans.get(lift.above) if lift.above else None
        if lift.above and upper and upper.bars and lift.frame.axes[2] @ lift.above.frame.axes[2] > 1 - 1e-9:
            (x, y, _), (cos, sin, _) = (
                lift.frame.locate(lift.above.frame.rows[0]),
                lift.frame.turn(lift.above.frame.rows[1]),
            )
            bars = _seen_from_below(upper.bars, round(x, 3), round(y, 3), round(cos, 9), round(sin, 9))
            is_alike = plan.design.bar_grade == upper.design.bar_grade
            plans[lift] = plan._replace(step=_step(lift, plan, bars, is_alike))
    return plans


@reused
def plan_column(lift: Lift, design: ColumnDesign) -> ColumnPlan:
    core = Core(lift.size, lift.is_round, design.cover, design.hoop, lift.steel, lift.steel_flanges)
    bars = design.positions
    if bars is None:
        bars = place_bars(core, design.bars, design.faces, design.grouping, lift.flanges, lift.aggregate)
    return ColumnPlan(design, core, hashed(bars))


def layer_ties(plan: ColumnPlan, diameter: float) -> TiePlan:
    """The pieces of a layer whose hoop has this diameter."""
    design, core = plan.design, plan.core
    core = core._replace(hoop=diameter, cover=core.cover + core.hoop - diameter)
    return plan_ties(core, plan.bars, design.hooks, design.tying, design.is_free)


@reused
def _seen_from_below(bars: Sequence[PlanBar], x: float, y: float, cos: float, sin: float) -> tuple[PlanBar, ...]:
    return hashed(tuple([PlanBar(x + u * cos - v * sin, y + u * sin + v * cos, d, m) for u, v, d, m in bars]))


@reused
def _step(lift: Lift, plan: ColumnPlan, upper: tuple[PlanBar, ...], is_alike: bool) -> Step:
    core, bars = plan.core, plan.bars
    top = lift.top - _CRANK_MARGINS[1]
    widest = max(min((top - lift.clear - _CRANK_MARGINS[0]) / CRANK_RUN, _WIDEST_CRANK), 0.05)
    pairs = [
        (round(apart, 1), (bar.x + bar.y, other.x + other.y), low, high)
        for low, bar in enumerate(bars if is_alike else ())
        for high, other in enumerate(upper)
        if abs(bar.x - other.x) <= widest and bar.main and other.main and bar.diameter == other.diameter
        if (apart := math.dist(bar[:2], other[:2])) <= widest and _keeps_to_hoop(core, bar, other)
    ]
    onward: list[Onward] = []
    for apart, _, low, high in sorted(pairs):
        if not any(low == one.lower or high == one.upper for one in onward):
            x, y = (round(upper[high][n] - bars[low][n], 3) if apart else 0.0 for n in (0, 1))
            onward.append(Onward(low, high, (x, y)))
    while spreading := _spreading(plan, onward):
        onward = [one for one in onward if one not in spreading]
    run = CRANK_RUN * max((math.hypot(*one.shift) for one in onward), default=0.0)
    return Step(hashed(tuple(onward)), (round(top - run, 1), top) if run else (0.0, 0.0), upper)


def _spreading(plan: ColumnPlan, onward: Sequence[Onward]) -> list[Onward]:
    """The cranks that would take tied bars too far apart, with their ties (RC 18.4.5.2)."""
    cranks, found = {plan.bars[one.lower]: one for one in onward if any(one.shift)}, []
    ties = layer_ties(plan, plan.core.hoop).crossties if cranks else ()
    for normal, sense in product((0, 1), (1, -1)) if ties else ():
        along, edge = 1 - normal, plan.core.reach(normal, 0.0)
        face = [bar for bar in plan.bars if sense * bar[normal] > edge - bar.diameter - _OFF_HOOP]
        face.sort(key=lambda bar: bar[along])
        held = [*face[:1], *(bar for bar in face[1:-1] if any(bar in tie.bars for tie in ties)), *face[-1:]]
        for pair in zip(held, held[1:]):
            before, after = (bar[along] + (cranks[bar].shift[along] if bar in cranks else 0.0) for bar in pair)
            if after - before > max(HELD_BAR_SPACING, pair[1][along] - pair[0][along]) + 1e-6:
                found += [cranks[bar] for bar in pair if bar in cranks]
    return found


def _keeps_to_hoop(core: Core, bar: PlanBar, other: PlanBar) -> bool:
    """The joint's hoops keep their size, so a bar that left them would no longer be held."""
    if core.is_round:
        return abs(math.hypot(*bar[:2]) - math.hypot(*other[:2])) <= _OFF_HOOP
    on_hoop = (n for n in (0, 1) if max(abs(bar[n]), abs(other[n])) > core.reach(n, bar.diameter) - _OFF_HOOP)
    return all(abs(bar[n] - other[n]) <= _OFF_HOOP for n in on_hoop)
