"""How main bars are cranked, hooked and bundled: RC 10.7.4, 10.7.6.4, 25.3.1, 25.6.1."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Any

from panelzone.codes.rc_2023 import anchorage as rc
from panelzone.codes.rc_2023 import laps
from panelzone.geometry.boxes import overlap
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine, LongBar
from panelzone.model.parts.development import BarEnd, Crank
from panelzone.model.parts.materials import bar_area, bar_name
from panelzone.model.parts.sections import DIRECTIONS
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, number, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.shares import AT_SUPPORT
from panelzone.rules.hoops.hoop_geometry import confinement_of
from panelzone.rules.materials.shared import attempt
from panelzone.rules.splices import seen
from panelzone.rules.strength.wording import shown
from panelzone.rules.verdicts import at_least, at_most, exceeds, worst

_AS_DRAWN = 0.03  # a slope or a radius that is read from facets may be this far out
_Cranked = tuple[BarLine, Crank]


@rule(
    "bar-cranks",
    name="Cranks in column bars",
    title="Column bars cranked too sharply",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.role == "column" and seen.is_caged(segment),
    applies_to="encased and RC columns with cranked main bars, and the joints on top of them",
    measures="The slope and the offset of each crank, and the ties at its bends.",
    clause="RC 10.7.4, 10.7.6.4",
    limit="1 in 6, and an offset under 75 mm. Ties within 150 mm of each bend hold 1.5 times the bars' sideways force",
    covers=("RC 10.7.4",),
    needs=("the column's main bars and hoops",),
    readings=(
        "The bar's offset along a side of the column stands for that of the column's face. A bar that follows a taper "
        "is judged only for its slope. The bars are taken at fy.",
    ),
    each_piece=False,
    rests_on=("splices", "positions", "zones", "ties", "joint-hoops"),
    aspects=("bars", "hoops"),
)
def bar_cranks(segment: Segment, context: Context) -> Finding | None:
    if not seen.has_bars(segment):
        return None
    low = -math.inf if segment.foot == "base" else -segment.slab
    high = max(segment.height - segment.slab, segment.clear) if segment.head == "joint" else segment.clear
    lines = known(segment.cage).lines
    cranks = [(line, one) for line in lines for one in line.cranks if low <= (one.start + one.end) / 2 < high]
    if not cranks:
        return None
    findings = [_slope(segment, cranks)]
    if not segment.taper:
        bends = {round(z): z for _, one in cranks for z in (one.start, one.end) if 0 <= z <= high - rc.CRANK_TIE_REACH}
        findings += [_offset(segment, cranks), *(attempt(partial(_ties, segment, cranks, z)) for z in bends.values())]
    return worst(*findings)


def _shown(segment: Segment, cranks: Sequence[Crank]) -> dict[str, Any]:
    first = cranks[0]
    ends = (first.x, first.y, first.start), (first.x + first.offset[0], first.y + first.offset[1], first.end)
    along = DIRECTIONS[abs(first.offset[1]) > abs(first.offset[0])]
    return {
        "bars": tuple(one.bar for one in cranks),
        "view": views.segment_elevation(segment, first.start, first.end, along),
        "marks": (Mark("spot", ends, text("crank")),),
    }


def _slope(segment: Segment, cranks: Sequence[_Cranked]) -> Finding:
    steepest = sorted((one for _, one in cranks), key=lambda one: -one.slope)
    steep = [one for one in steepest if one.slope > rc.STEEPEST_CRANK * (1 + _AS_DRAWN)]
    slope = steepest[0].slope if steep else min(steepest[0].slope, rc.STEEPEST_CRANK)
    length = math.ceil(math.hypot(*steepest[0].offset) / rc.STEEPEST_CRANK)
    return at_most(
        slope,
        rc.STEEPEST_CRANK,
        "",
        text("Bars are cranked at 1 in {run}, against a limit of 1 in 6.", run=number(round(1 / slope, 1))),
        clause="RC 10.7.4.1",
        fix=text("Spread each crank over at least {length}.", length=amount(length, "mm")),
        fix_values={"crank_length": length},
        **_shown(segment, steep or steepest[:1]),
    )


def _offset(segment: Segment, cranks: Sequence[_Cranked]) -> Finding:
    widest = max((one for _, one in cranks), key=lambda one: max(map(abs, one.offset)))
    offset = max(map(abs, widest.offset))
    return at_most(
        offset,
        rc.WIDEST_CRANK - 0.1,  # the limit itself is not allowed
        "mm",
        text("Bars are cranked by {offset}, and from 75 mm they may not be.", offset=amount(offset, "mm")),
        clause="RC 10.7.4.2",
        fix=text("Stop the bars in the joint, and lap the column above with dowels."),
        **_shown(segment, [widest]),
    )


def _ties(segment: Segment, cranks: Sequence[_Cranked], z: float) -> Finding:
    reach, working = rc.CRANK_TIE_REACH, Working()
    layers = (*scope.hoop_layers(segment), *known(segment.cage).joint_layers)
    held = [confinement_of(layer.pattern) for layer in layers if not exceeds(abs(layer.z - z), reach, "mm")]
    here = [(line, one) for line, one in cranks if min(abs(one.start - z), abs(one.end - z)) <= reach / 2]

    def push(axis: int, sense: int) -> float:
        slopes = (
            (line, one, sense * one.offset[axis] / math.hypot(*one.offset, one.end - one.start)) for line, one in here
        )
        return sum(bar_area(one.diameter) * known(line.grade).fy * max(sine, 0.0) for line, one, sine in slopes)

    ways = [
        (
            rc.CRANK_TIE_FACTOR * max(push(axis, 1), push(axis, -1)),
            sum(one.areas[axis] * one.yield_strength for one in held),
        )
        for axis in (0, 1)
    ]
    force, strength = max(ways, key=lambda way: way[0] / max(way[1], 1.0))
    working.given("H", force, "kN", "RC 10.7.6.4")
    working.given("T", strength, "kN")
    return at_most(
        force,
        strength,
        "kN",
        text(
            "The ties within 150 mm of a crank's bend must hold {force}, and hold {strength}.",
            force=shown(force, "kN"),
            strength=shown(strength, "kN"),
        ),
        working=working,
        clause="RC 10.7.6.4",
        fix=text("Add ties within 150 mm of each bend, or make the cranks flatter."),
        **_shown(segment, [one for _, one in here]),
    )


@rule(
    "hook-bends",
    name="Bends of main bars' hooks",
    title="Hook bent too tightly",
    group="bars",
    subject="segment",
    applies=seen.is_caged,
    applies_to="encased and RC columns and beams whose main bars' hooks are drawn with curves",
    measures="The diameter inside the bend of each hook.",
    clause="RC 25.3.1",
    limit="6 db up to D25, 8 db up to D36, and 10 db above. Less warns, since a model may keep its program's radius",
    covers=("RC 25.3.1",),
    needs=("the main bars, modelled to their ends",),
    each_piece=False,
    rests_on=(),
    aspects=("bars",),
)
def hook_bends(segment: Segment, context: Context) -> Finding | None:
    lines = [line for line in known(segment.cage).lines if line.row != "side"] if seen.has_bars(segment) else []
    reach = max(segment.height - segment.clear, 2 * max(segment.outer_section.size))
    hooks: list[tuple[float, float, BarEnd, int]] = [
        (end.bend, rc.bend_diameter(d_b=line.diameter), end, line.bars[-side])
        for line in lines
        for side, end in enumerate(line.ends)
        if end.bend is not None and -reach <= end.tip <= segment.clear + reach
    ]
    if not hooks:
        return None
    tight = [one for one in hooks if one[0] < one[1] * (1 - _AS_DRAWN)]
    bend, least, end, _ = min(hooks, key=lambda one: one[0] / one[1])
    stated = {"bend": amount(bend, "mm", decimals=0), "least": amount(least, "mm", decimals=0)}
    return at_least(
        bend if tight else max(bend, least),
        least,
        "mm",
        text("A hook is bent round {bend}, against a minimum of {least}.", **stated),
        otherwise="warn",
        fix=text("Bend the hooks round a pin of at least {least}.", least=stated["least"]),
        bars=tuple(one[3] for one in tight),
        view=views.segment_elevation(segment, end.tip, end.tip),
        marks=(Mark("spot", ((end.x, end.y, end.tip),)),) if tight else (),
    )


@rule(
    "bar-bundles",
    name="Bundled bars",
    title="Bars bundled wrongly",
    group="bars",
    subject="segment",
    applies=seen.is_caged,
    applies_to="encased and RC columns and beams with main bars that touch along their length",
    measures="The bars in each bundle, where they stop and where they are lapped.",
    clause="RC 25.6.1",
    limit="four bars, lapped one at a time. In a beam: none over D36, and ends in the span 40 db apart",
    covers=("RC 25.6.1",),
    needs=(seen.NEEDS_SPLICES,),
    each_piece=False,
    rests_on=("positions", "splices", "cut-offs"),
    aspects=("bars",),
)
def bar_bundles(segment: Segment, context: Context) -> Finding | None:
    sets = known(segment.cage).bar_sets if seen.has_bars(segment) else ()
    bundles = {bar: (one.bottom + one.top) / 2 for one in sets for bar in one.main_bars if len(bar.sizes) > 1}
    for bundle, z in bundles.items():
        for message, fix, clause in _bundle_faults(segment, bundle):
            marks, view = (Mark("spot", ((bundle.x, bundle.y, z),)),), views.segment_section(segment, z)
            return Finding("fail", message, fix=fix, clause=clause, bars=bundle.bars, view=view, marks=marks)
    return Finding("pass", text("The bundles keep to their limits.")) if bundles else None


def _bundle_faults(segment: Segment, bundle: LongBar) -> Iterator[tuple[str, str, str]]:
    apart, size = text("Space the bars apart."), max(bundle.sizes)
    if len(bundle.sizes) > laps.LARGEST_BUNDLE:
        yield text("A bundle has {count} bars, and may have four.", count=len(bundle.sizes)), apart, "RC 25.6.1.1"
    if segment.role == "beam" and size > laps.LARGEST_LAPPED:
        yield (
            text("{size} bars are bundled in a beam, and none over D36 may be.", size=bar_name(size)),
            apart,
            "RC 25.6.1.3",
        )
    lines = [line for line in known(segment.cage).lines if not set(line.bars).isdisjoint(bundle.bars)]
    own = [one for one in seen.modelled(segment) if one.is_lap]
    for first, second in combinations(lines, 2):
        for one, other in zip(first.ends, second.ends):
            in_span = any(bay.start + AT_SUPPORT < one.tip < bay.end - AT_SUPPORT for bay in segment.bays)
            if in_span and exceeds(least := laps.BUNDLE_STAGGER * size, abs(one.tip - other.tip), "mm"):
                fix = text("Stop them at least {least} apart.", least=amount(math.ceil(least), "mm"))
                yield text("Bars of one bundle stop within 40 diameters of each other."), fix, "RC 25.6.1.4"
        pairs = ((one, other) for one in first.splices for other in second.splices if one in own and other in own)
        if any(overlap((one.start, one.end), (other.start, other.end)) > 1 for one, other in pairs):
            yield text("Bars of one bundle are lapped at the same place."), text("Stagger the laps."), "RC 25.6.1.7"
