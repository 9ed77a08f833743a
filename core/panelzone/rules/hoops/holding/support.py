"""How an RC column's hoops and crossties hold its bars."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from functools import partial

from panelzone.codes.rc_2023.beam_detailing import HELD_BAR_SPACING
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer, LayerPattern, LongBar
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.bars.amount import CORNERS
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import high_axial
from panelzone.rules.hoops.holding.perimeter import (
    at,
    distance,
    held_bars,
    neighbours,
    stepped_corners,
    support,
    widest_first,
)
from panelzone.rules.hoops.hoop_geometry import end_zones
from panelzone.rules.verdicts import Measure, badness, measure_at_most, measure_missing, worst
from panelzone.rules.wording import MOST_POSITIONS, bare_length, position

_UNHELD_CLEAR = 150.0
_SOME = text("a corner, alternate or distant bar")


@rule(
    "bar-support",
    name="Lateral support of bars",
    title="Bars not held by hoops or crossties",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.kind == "rc" and (segment.role == "column" or measures.is_in_frame(segment)),
    applies_to="RC columns with straight-sided hoops, and the hinge zones of RC frame beams",
    measures="hx, the widest spacing of bars that sit in a hoop's corner or a crosstie's hook; and the bars that "
    "do not.",
    clause="RC 18.3.4.2, 18.4.5.2, 25.7.2.3",
    limit="every corner bar and alternate bar held, and no unheld bar more than 150 mm clear of a held one. Seismic: "
    "hx at most 350 mm; 200 mm with every bar held where Pu > 0.3 Ag fc with E, or fc > 700 kgf/cm²",
    needs=(scope.NEEDS_BARS, scope.NEEDS_HOOPS, "if the tighter limit is not met: the concrete grade and Pu"),
    readings=(
        high_axial.READING,
        "hx is judged in the end zones, as RC 18.4.5.2 applies there; the rest is judged over the whole clear height.",
        "In a beam only the outer layers of top and bottom bars are judged, and hx is at most 350 mm along each.",
        "A bar is held if it lies inside a bend of 45° or more, within 15 mm of where it would rest. Held "
        "auxiliary bars count, as does a bar where two hoops cross at the inside corner of an L or a T.",
    ),
    uses_forces=True,
    rests_on=("ties", "hooks", "positions", "cover", "zones", "cut-offs"),
    aspects=("bars", "hoops"),
    covers=("RC 18.3.4.2", "RC 18.4.5.2(a)", "RC 18.4.5.2(e)", "RC 25.7.2"),
)
def bar_support(segment: Segment, context: Context) -> Finding | None:
    if segment.role == "beam":
        return _in_hinges(segment)
    loose, tight = _under_both_limits(segment)
    if loose is None or tight is None:
        return loose
    threshold = partial(high_axial.rc_threshold, segment)
    return high_axial.by_axial_load(
        segment, context, loose=loose, tight=tight, threshold=threshold, with_earthquake=True
    )


@reused
def _under_both_limits(segment: Segment) -> tuple[Finding | None, Finding | None]:
    scope.least_side(segment)
    scope.bar_sets(segment)
    layers = [layer for layer in scope.hoop_layers(segment) if not layer.pattern.is_round]
    if not layers:
        return None, None
    cage, zones = known(segment.cage), end_zones(segment)[1] if segment.options.seismic else []
    distinct: dict[Hashable, tuple[Layer, Sequence[LongBar], Sequence[LongBar], bool]] = {}
    first: dict[tuple[LayerPattern, Sequence[LongBar], bool], Layer] = {}
    for layer in layers:
        first.setdefault((layer.pattern, cage.bars_round(layer), measures.lies_in(layer.z, zones)), layer)
    for (pattern, bars, confined), layer in first.items():
        if len(bars) >= 3:
            ring, held = support(pattern, bars)
            distinct.setdefault((bars, held, confined), (layer, ring, held, confined))
    loose, tight = [], []
    for layer, ring, held, confined in distinct.values():
        needed = _need_holding(ring, held, [bar for bar, _ in stepped_corners(layer.pattern, ring)])
        always = _unheld(segment, layer, ring, needed, _SOME, "RC 25.7.2.3")
        loose.append(always)
        tight.append(always)
        if confined and len(held) > 1:
            loose.append(held_spacing(segment, layer, held, 350.0))
            others = _without(ring, held)
            tight += [
                held_spacing(segment, layer, held, 200.0),
                _unheld(segment, layer, ring, others, text("every bar"), "RC 18.4.5.2(f)"),
            ]
    if all(finding.status == "pass" for finding in loose):
        scope.require_bars_throughout(segment)
    return _telling(loose), _telling(tight) if segment.options.seismic else None


@reused
def _in_hinges(segment: Segment) -> Finding | None:
    scope.bar_sets(segment)
    cage, zones = known(segment.cage), measures.hinge_zones(segment, measures.web(segment).depth)
    layers = [layer for layer in measures.own_stirrups(segment) if measures.lies_in(layer.z, zones)]
    findings = []
    for (pattern, bars), layer in {(one.pattern, cage.bars_at(one.z)): one for one in reversed(layers)}.items():
        bottom, top = (measures.outer_layer(bars, side) for side in (-1, 1))
        ring = [*bottom, *reversed(top)]
        if not (bottom and top):
            continue
        held = held_bars(pattern, ring)
        needed = _need_holding(ring, held)
        findings.append(_unheld(segment, layer, ring, needed, _SOME, "RC 18.3.4.2"))
        for face in ([bar for bar in row if bar in held] for row in (bottom, top)):
            if len(face) > 1:
                widest = max(zip(face, face[1:]), key=lambda pair: round(distance(*pair), 1))
                findings.append(held_spacing(segment, layer, widest, HELD_BAR_SPACING, "RC 18.3.4.2"))
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
        measures.require_stirrups_throughout(segment)
    return _telling(findings) if findings else None


def round_the_core(segment: Segment, layer: Layer, clause: str, is_highly_loaded: bool) -> list[Measure]:
    """A beam's layer, judged as that of a seismic column."""
    ring, held = support(layer.pattern, known(segment.cage).bars_round(layer))
    if len(ring) < 3:
        return []
    needed, which = (
        (_without(ring, held), text("every bar")) if is_highly_loaded else (_need_holding(ring, held), _SOME)
    )
    spacing = [held_spacing(segment, layer, held, 200.0 if is_highly_loaded else 350.0, clause)] if held[1:] else []
    return [_unheld(segment, layer, ring, needed, which, clause), *spacing]


def along_a_face(segment: Segment, layer: Layer, bars: Sequence[LongBar], side: int, clause: str) -> Measure:
    """Of a beam's top bars for +1, or its bottom bars for -1."""
    face = measures.outer_layer(bars, side)
    ring = [*measures.outer_layer(bars, -1), *reversed(measures.outer_layer(bars, 1))]
    needed = [bar for bar in _need_holding(ring, held_bars(layer.pattern, ring)) if bar in face]
    return _unheld(segment, layer, face, needed, _SOME, clause)


def _telling(measured: Sequence[Measure]) -> Finding:
    """Of the worst status, one that gives hx if there is one."""
    status = max(measured, key=badness).status
    alike = [one for one in measured if one.status == status]
    return worst(*([one for one in alike if one.unit] or alike))


def _without(bars: Sequence[LongBar], others: Sequence[LongBar]) -> list[LongBar]:
    left_out = set(others)
    return [bar for bar in bars if bar not in left_out]


def _need_holding(ring: Sequence[LongBar], held: Sequence[LongBar], also: Sequence[LongBar] = ()) -> list[LongBar]:
    """The fewest further bars that must be held. `also` are corner bars, where there are more than four."""
    count, places = len(ring), {(bar.x, bar.y) for bar in held}
    reaches = ([x * bar.x + y * bar.y for bar in ring] for x, y in CORNERS)
    corners = {reach.index(max(reach)) for reach in reaches} | {ring.index(bar) for bar in also}
    is_held = [(bar.x, bar.y) in places or n in corners for n, bar in enumerate(ring)]
    needed = [ring[n] for n in sorted(corners) if (ring[n].x, ring[n].y) not in places]
    for n in range(min(corners) + 1 - count, min(corners)):
        if not is_held[n]:
            bar, sides = ring[n], (ring[(n - 1) % count], ring[(n + 1) % count])
            clear = max(distance(bar, other) - (bar.diameter + other.diameter) / 2 for other in sides)
            if clear > _UNHELD_CLEAR + LENGTH_TOLERANCE or not is_held[(n - 1) % count]:
                is_held[n] = True
                needed.append(bar)
    return needed


def _unheld(
    segment: Segment, layer: Layer, ring: Sequence[LongBar], bars: Sequence[LongBar], which: str, clause: str
) -> Measure:

    def word(measure: Measure) -> Finding:
        places = joined(", ", (position(bar.x, bar.y) for bar in bars[:MOST_POSITIONS]))
        said = {"count": len(bars), "z": amount(layer.z, "mm", decimals=0), "which": which}
        if segment.role == "beam":
            message = text("{count} of the bars are not held at {z} along the beam, where {which} must be.", **said)
            fix = text("Add crossties that hook the bars at {places} from the beam's centre.", places=places)
        else:
            message = text("{count} of the bars are not held at {z} up, where {which} must be.", **said)
            fix = text("Add crossties that hook the bars at {places} from the column's centre.", places=places)
        if len(bars) > MOST_POSITIONS:
            fix = text("Add crossties that hook the {count} bars ringed on the drawing.", count=len(bars))
        working = Working()
        working.given("bars", len(ring), "", text("model, round the perimeter"))
        working.given("unheld", len(bars), "", text("model, where {which} must be held", which=which))
        return measure.finding(
            message if bars else text("Every bar that must be held sits in a hoop's corner or a crosstie's hook."),
            working=working,
            clause=clause,
            among=(len(ring), text("bars")),
            fix=fix,
            fix_values={"bars_to_hold": len(bars)},
            bars=tuple(position for bar in bars for position in bar.bars),
            view=views.segment_section(segment, layer.z),
            marks=(Mark("spot", tuple(at(bar, layer.z) for bar in bars), text("not held")),) if bars else (),
        )

    return measure_missing(len(bars), len(ring), word)


def held_spacing(
    segment: Segment, layer: Layer, held: Sequence[LongBar], limit: float, clause: str = "RC 18.4.5.2"
) -> Measure:
    spacing, first, second = widest_first(neighbours(held))[0]
    return measure_at_most(spacing, limit, "mm", partial(_far_apart, segment, layer, first, second, clause))


def _far_apart(segment: Segment, layer: Layer, first: LongBar, second: LongBar, clause: str, hx: Measure) -> Finding:
    spacing, limit = hx.value, hx.limit
    working = Working()
    working.given("hx", spacing, "mm")
    working.given("hx_max", limit, "mm", clause)
    count = math.ceil((spacing - LENGTH_TOLERANCE) / limit) - 1
    one, other = position(first.x, first.y), position(second.x, second.y)
    return hx.finding(
        text(
            "Held bars are up to {spacing} apart, against a limit of {limit}.",
            spacing=amount(spacing, "mm"),
            limit=amount(limit, "mm", decimals=0),
        ),
        working=working,
        fix=text(
            "Hold 1 more bar between {one} and {other} with crossties, and likewise in each gap over {limit}.",
            one=one,
            other=other,
            limit=amount(limit, "mm", decimals=0),
        )
        if count == 1
        else text(
            "Hold {count} more bars between {one} and {other} with crossties, and likewise in each gap over {limit}.",
            count=count,
            one=one,
            other=other,
            limit=amount(limit, "mm", decimals=0),
        ),
        clause=clause,
        fix_values={"crossties_to_add": count},
        bars=(*first.bars, *second.bars),
        view=views.segment_section(segment, layer.z),
        marks=(
            Mark(
                "dimension",
                (at(first, layer.z), at(second, layer.z)),
                text("hx {spacing}", spacing=bare_length(spacing)),
            ),
        ),
    )
