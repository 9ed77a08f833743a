"""Remedies in a column's cage."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from panelzone.detailing.columns.places import face_counts
from panelzone.detailing.columns.steps import layer_ties, plan_column
from panelzone.detailing.designs import ColumnDesign
from panelzone.detailing.hosts import Lift
from panelzone.detailing.spacing import confined_length
from panelzone.fixing import stock
from panelzone.fixing.edits import LEAST_AUXILIARY, Edits
from panelzone.fixing.remedies.fault import (
    Fault,
    Remedies,
    closer_pitch,
    first_hoop,
    larger_hoops,
    least_cover,
    longer_laps,
    more_cover,
    of_columns,
    redrawn,
    rounded_up,
    setting,
    staggered,
)
from panelzone.model.parts.materials import bar_area

_MOST_BARS = 0.06  # of the gross area


@of_columns
def closer_hoops(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    """In the zone where the fault is."""
    ends, middle, z = design.end_hoops.pitch, design.middle_hoops.pitch, fault.place[2]
    if "first_hoop" in fault.hints:
        yield from first_hoop(fault)
        return
    if fault.result.rule == "hoop-pitch" and (fault.result.value or 0) < (fault.result.limit or 0):
        yield fault.change(least_pitch=stock.at_least(fault.stock.pitches, fault.hints.get("pitch", ends)))
        yield fault.redraw("ties")
        if z < design.first_hoop:  # it lies too near the last hoop of the joint below
            yield fault.change(least_first=50.0)
            for lower in (one for one in fault.site.cages.designs if isinstance(one, Lift) and one.above is lift):
                yield fault.on(fault.site.cages.segments[fault.site.cages.key_of(lower)]).redraw("joint")
        return
    code = confined_length(lift.size, lift.clear + sum(lift.beyond))
    from_end, zone = min(z + lift.beyond[0], lift.clear + lift.beyond[1] - z), design.end_zone or code
    if z > lift.clear and design.joint_hoops:
        yield from closer_pitch(fault, "joint_pitch", design.joint_hoops.pitch, "joint")
    elif zone < code and zone - ends < from_end < code + middle and ends < middle:
        yield fault.change(end_zone=rounded_up(code, 50))
    elif from_end <= zone and (ends > fault.hints.get("pitch", 0) or from_end < zone - ends or ends >= middle):
        yield from closer_pitch(fault, "end_pitch", ends)
    else:
        yield from closer_pitch(fault, "middle_pitch", middle)


@of_columns
def closer_throughout(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    yield from closer_pitch(fault, "middle_pitch", design.middle_hoops.pitch)


@of_columns
def thicker_hoops(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    yield fault.change(hoop=larger_hoops(fault, min(design.end_hoops.diameter, design.middle_hoops.diameter)))


def _ties_that_fit(lift: Lift, design: ColumnDesign) -> tuple[int, int]:
    plan = plan_column(lift, design)
    plan = plan._replace(design=replace(design, tying=design.tying._replace(crossties=(None, None))))
    return layer_ties(plan, design.hoop).through


def _with_ties(fault: Fault, design: ColumnDesign, counts: tuple[int, int]) -> Edits:
    more = zip("xy", counts, design.tying.crossties)
    return fault.change(**{f"crossties_{along}": n for along, n, has in more if has is not None and n > has})


@of_columns
def more_crossties(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    """As many as the ratio suggests, and then just one more each way."""
    most = _ties_that_fit(lift, design)
    has = [most[n] if count is None else count for n, count in enumerate(design.tying.crossties)]
    fewest = [n for n in (0, 1) if (has[n] + 1) / lift.size[1 - n] <= 1.01 * (has[1 - n] + 1) / lift.size[n]]
    x, y = (min(math.ceil((has[n] + 2) * fault.ratio - 2), most[n]) if n in fewest else has[n] for n in (0, 1))
    yield _with_ties(fault, design, (x, y))
    x, y = (min(has[n] + (n in fewest or has[1 - n] >= most[1 - n]), most[n]) for n in (0, 1))
    yield _with_ties(fault, design, (x, y))


@of_columns
def hold_bars(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    """Alternate bars; then one more on the face at fault; then all, with short ties where steel is in the way."""
    most, plan = _ties_that_fit(lift, design), plan_column(lift, design)
    has = [most[n] if count is None else count for n, count in enumerate(design.tying.crossties)]
    inner = [sum(bar[n] > plan.core.reach(n, bar.diameter) - 25 for bar in plan.bars) - 2 for n in (0, 1)]
    limits = most if lift.steel is None else inner
    yield _with_ties(fault, design, (min(inner[0] // 2, limits[0]), min(inner[1] // 2, limits[1])))
    if all(has[n] >= min(inner[n] // 2, limits[n]) for n in (0, 1)):
        face = int(abs(fault.place[1]) / lift.size[1] > abs(fault.place[0]) / lift.size[0])
        x, y = (min(has[n] + (n == face), limits[n]) for n in (0, 1))
        yield _with_ties(fault, design, (x, y))
        if (x, y) == tuple(has):
            yield _with_ties(fault, design, (limits[0], limits[1]))


def auxiliary_bars(fault: Fault) -> Iterator[Edits]:
    yield fault.change(
        auxiliary_bar=stock.at_least(fault.stock.bars, LEAST_AUXILIARY), auxiliary_spacing=fault.result.limit
    )


def corner_ties(fault: Fault) -> Iterator[Edits]:
    yield fault.change(corner_ties=fault.segment.options.crosstie_interval)


def spiral_turns(fault: Fault) -> Iterator[Edits]:
    yield fault.change(spiral_turns=fault.hints.get("turns"))


def _area(design: ColumnDesign) -> float:
    return sum(group.count * bar_area(group.diameter) for group in design.bars)


@of_columns
def more_bars(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    """The next few, so that each face stays the same as the one opposite."""
    total = sum(group.count for group in design.bars)
    more = max(round(fault.hints.get("bars_to_add", 1)), 1) if fault.result.rule in ("bar-ratio", "bar-count") else 1
    if _area(design) * (total + more) / total > _MOST_BARS * math.prod(lift.size):
        return
    if lift.is_round:
        yield fault.change(ring=total + more)
    elif faces := face_counts(total, design.faces, lift.size):
        # A bar in the middle of a face would meet a steel beam's flange.
        counts, step = list(faces), 1 if lift.flanges is None else 2
        while 2 * sum(counts) - 4 < total + more:
            counts[int(lift.size[1] / (counts[1] - 1) > lift.size[0] / (counts[0] - 1))] += step
        yield fault.change(faces=(counts[0], counts[1]))


@of_columns
def larger_bars(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    present, sizes = design.bars[-1].diameter, fault.stock.bars
    wanted = fault.hints.get("bar_diameter", fault.hints.get("diameter", 0.0) * (fault.result.rule == "bar-size"))
    if fault.result.rule == "bar-ratio":
        wanted = present * math.sqrt(fault.ratio)
    yield fault.change(bar=stock.at_least(sizes, wanted) if wanted > present + 0.5 else stock.above(sizes, present))


def stronger(fault: Fault) -> Iterator[Edits]:
    """Not where the rule has found that even the largest bars need other steel or concrete, and by a wide margin."""
    if ("bar_diameter" in fault.hints and len(fault.hints.keys() - {"column_moment", "rc_moment"}) == 1) or (
        fault.ratio < 1.35 and "steel_moment" not in fault.hints
    ):
        yield from larger_bars(fault)
        yield from more_bars(fault)


@of_columns
def bar_ratio(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    if "greatest_area" in fault.hints:
        most = design.bars[0].diameter / math.sqrt(fault.ratio)
        yield fault.change(smaller_bar=stock.at_most(fault.stock.bars, most))
    else:
        yield fault.change(carry_through=True)
        yield from more_bars(fault)
        yield from larger_bars(fault)


@of_columns
def further_apart(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    spacing = design.grouping.spacing + fault.hints.get("further_apart", 5.0)
    if math.isfinite(spacing):
        yield fault.change(corner_spacing=rounded_up(spacing + 2, 10))
    yield fault.change(place_bars=True)


@of_columns
def clear_of_steel(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    yield fault.change(place_bars=True)
    if lift.flanges is not None:
        yield fault.change(flange_clearance=25.0)
    yield fault.redraw("joint")


@of_columns
def three_in_a_corner(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    yield fault.change(corner_bars=3, faces=(4, 4))


def _if_hoops_serve(fault: Fault) -> Iterator[Edits]:
    """Shear: the rule says nothing of hoops where the steel's web or the concrete governs."""
    if fault.hints.keys() & {"pitch", "leg_spacing", "hoop_area"}:
        for remedy in (closer_hoops, more_crossties, thicker_hoops):
            yield from remedy(fault)


_AMOUNT = (closer_hoops, more_crossties, thicker_hoops)
_HOOKS = (setting(hooks=True), spiral_turns, setting(far_hooks=True), redrawn("ties"))
REMEDIES: Remedies = {
    "bar-spacing-max": (auxiliary_bars, more_bars),
    "bar-spacing-high-axial": (auxiliary_bars, hold_bars, more_bars),
    "corner-crossties": (corner_ties, redrawn("ties"), three_in_a_corner),
    "bar-support": (hold_bars, redrawn("ties"), more_bars),
    "hoop-hooks": _HOOKS,
    "crosstie-hooks": (setting(alternate=True), redrawn("ties"), setting(far_hooks=True)),
    "hoop-size": (thicker_hoops,),
    "hoop-pitch": (closer_hoops,),
    "hoop-pitch-seismic": (closer_hoops, hold_bars),
    "hoop-confinement": _AMOUNT,
    "hoop-ratio": _AMOUNT,
    "whole-height-hoops": _AMOUNT,
    "hoops-under-wall": _AMOUNT,
    "drift-detailing": (*_AMOUNT, hold_bars),
    "lap-hoops": (closer_hoops, closer_throughout),
    "cover-ties": (least_cover,),
    "column-shear": (_if_hoops_serve,),
    "bar-cover": (more_cover,),
    "bar-cranks": (redrawn("bars"),),
    "bar-bundles": (setting(place_bars=True),),
    "hook-bends": (redrawn("bars"),),
    "lap-length": (longer_laps, redrawn("bars")),
    "splice-place": (setting(splice_at=0.5), redrawn("bars")),
    "splice-stagger": (staggered, redrawn("bars")),
    "steel-splice": (
        lambda fault: [fault.change(splice_at=at) for at in (0.5, 0.65, 0.35) if "coupler_distance" in fault.hints],
    ),
    "bar-spacing-clear": (further_apart,),
    "bar-steel-clearance": (least_cover, clear_of_steel),
    "bar-flange-clash": (clear_of_steel,),
    "corner-bars": (three_in_a_corner,),
    "bar-size": (larger_bars,),
    "bar-count": (setting(carry_through=True), more_bars),
    "bar-ratio": (bar_ratio,),
    "column-strength": (stronger,),
    "amplified-axial": (stronger,),
    "steel-transition": (stronger,),
}
