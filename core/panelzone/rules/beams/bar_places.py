"""Where a beam's bars must be: in its corners, right through its span, and held in its hinges."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine, BarSet
from panelzone.model.parts.stretches import Bay, Support
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.beams.measures import FACES, Box
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.shares import held_at_face
from panelzone.rules.verdicts import Measure, measure_at_least, none_missing, worst
from panelzone.rules.wording import along_beam

_SHORT_OF_FACE = 100.0  # some models stop a beam's bars at its own cover
_WIDEST_LAP = 150.0  # RC 25.5.1.3
_PAST_COLUMN = 300.0
_TO_CORE = 50.0
_NEAR_FACE = 150.0


def corner_bars(segment: Segment) -> Finding:
    """The beams' part of `corner-bars`."""
    box, layers = measures.web(segment), known(segment.cage).layers or known(segment.cage).idle_hoops
    inset = segment.options.cover + 15
    legs = Box(box.left + inset, -math.inf, box.right - inset, math.inf)
    if layers:
        plan = np.concatenate([tie.plan for tie in layers[len(layers) // 2].pattern.hoops])
        legs = Box(*plan.min(axis=0).tolist(), *plan.max(axis=0).tolist())
    findings = [_corners(segment, box, legs, found) for found in scope.bar_sets(segment) if found.bars]
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
    return worst(*findings)


def _corners(segment: Segment, box: Box, legs: Box, found: BarSet) -> Measure:
    z, counts = (found.bottom + found.top) / 2, {}
    for side in FACES:
        layer = measures.outer_layer(found.bars, side)
        y = layer[0].y if layer else box.top - 70 if side > 0 else box.bottom + 70
        layer = [bar for bar in layer if legs.bottom <= bar.y <= legs.top]
        for sense, leg in ((-1, legs.left), (1, legs.right)):
            counts[leg - sense * 20, y, z] = sum(sense * (leg - bar.x) <= bar.diameter + 40 for bar in layer)
    empty, working = tuple(place for place, count in counts.items() if not count), Working()

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "There is no main bar in {count} of the beam's corners, {where}.",
                count=len(empty),
                where=along_beam(found.bottom, found.top),
            )
            if empty
            else text("Every corner of the beam has a main bar."),
            working=working,
            clause="SRC 4.3.1(1)",
            fix=text("Run a main bar along each corner, for the whole span."),
            fix_values={"bars_per_corner": 1},
            view=views.segment_section(segment, z),
            marks=(Mark("spot", empty, text("add a bar")),) if empty else (),
        )

    return measure_at_least(
        working.given("n", min(counts.values()), "", text("model, the corner with fewest")),
        working.given("n_min", 1, "", "SRC 4.3.1(1)"),
        "",
        word,
    )


@rule(
    "beam-through-bars",
    name="Bars that run the whole span",
    title="Too few bars run the whole span",
    group="bars",
    subject="segment",
    applies=measures.is_in_frame,
    applies_to=measures.FRAME_BEAMS,
    measures="The number of top bars, and of bottom bars, that run from one support's face to the other's.",
    clause="SRC 9.5.3(2); RC 18.3.3.1",
    limit="at least two of each",
    covers=("9.5.3(2)(1)", "RC 18.3.3.1 bars"),
    needs=(measures.NEEDS_BARS,),
    readings=(
        measures.FRAME_READING,
        "Bars are followed through their laps and couplers. Their anchorage in the columns is judged with the joints.",
    ),
    rests_on=("cut-offs",),
    aspects=("bars",),
)
def beam_through_bars(segment: Segment, context: Context) -> Finding:
    scope.bar_sets(segment)
    lines = known(segment.cage).lines
    bays = [bay for bay in measures.frame_bays(segment) if any(one.bars for one in measures.sets_in(segment, bay[:2]))]
    findings = [_through(segment, bay, side, lines) for bay in bays for side in FACES]
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
    return worst(*findings)


def _through(segment: Segment, bay: Bay, side: int, lines: Sequence[BarLine]) -> Measure:
    own = [line for line in lines if line.row == ("top" if side > 0 else "bottom")]
    own = [line for line in own if line.start < bay.end and bay.start < line.end]
    count, stops = _running_through(own, bay.start + _SHORT_OF_FACE, bay.end - _SHORT_OF_FACE)

    def word(measure: Measure) -> Finding:
        clause, working = "RC 18.3.3.1" if segment.kind == "rc" else "SRC 9.5.3(2)", Working()
        working.given("n", count)
        working.given("n_min", 2, "", clause)
        _, bottom, _, top = segment.outer_section.bounds
        y = own[0].y if own else top - 70 if side > 0 else bottom + 70
        missing = Mark("line", ((0.0, y, bay.start), (0.0, y, bay.end)), text("{count} of 2", count=count))
        return measure.finding(
            text(
                "The {face} bars that run the whole span, {where}, number {count}, against a minimum of 2.",
                face=FACES[side],
                where=along_beam(bay.start, bay.end),
                count=count,
            ),
            working=working,
            clause=clause,
            fix=text("Run two {face} bars from support to support, spliced if need be.", face=FACES[side]),
            fix_values={"bars_to_add": 2 - count},
            bars=tuple(bar for line in stops for bar in line.bars),
            view=views.beam_elevation(segment, bay.start, bay.end),
            marks=(missing,),
        )

    return measure_at_least(count, 2, "", word)


def _running_through(lines: Sequence[BarLine], start: float, end: float) -> tuple[int, list[BarLine]]:
    """How many do, by laps that do not touch if need be, and those that stop short."""
    count, stops, later = 0, [], [line for line in lines if line.start > start]
    for line in sorted((line for line in lines if line.start <= start), key=lambda line: -line.end):
        while line.end < end and (laps := [other for other in later if _lap(line, other)]):
            line = max(laps, key=lambda other: other.end)
            later.remove(line)
        count += line.end >= end
        stops += [line] * (line.end < end)
    return count, stops + later


def _lap(line: BarLine, other: BarLine) -> bool:
    is_near = math.dist((line.x, line.y), (other.x, other.y)) <= _WIDEST_LAP
    return is_near and other.end > line.end and line.end - other.start >= max(300.0, 20 * line.diameter)


@rule(
    "beam-slab-bars",
    name="Beam bars in the slab",
    title="Beam bars in the slab not anchored in the column",
    group="bars",
    subject="segment",
    applies=lambda segment: measures.is_src(segment) and any(any(bay.supported) for bay in measures.bays_of(segment)),
    applies_to="SRC beams that have main bars in the slab beside them",
    measures="The number of those bars that end at a column, and not in its core.",
    clause="SRC 4.3.2(2)",
    limit="none",
    covers=("4.3.2(2)",),
    needs=(measures.NEEDS_BARS,),
    readings=(
        "A bar within 900 mm of the beam's side is the beam's if it is D19 or nearly as large as the beam's own, and "
        "is not one of a mat that goes on across the slab.",
        "A bar that carries on past the column has no end there. The core is taken 50 mm inside the column's faces.",
    ),
    rests_on=(),
    aspects=("bars",),
)
def beam_slab_bars(segment: Segment, context: Context) -> Finding | None:
    cage = segment.cage
    lines = [] if isinstance(cage, Unknown) else [line for line in cage.lines if line.row == "slab"]
    ends = [end for bay in measures.bays_of(segment) for end in _ends_at_columns(segment, lines, bay)]
    if not ends:
        return None
    loose = [(line, z) for line, z, is_held in ends if not is_held]
    z, working = (loose or ends)[0][1], Working()
    working.given("bars", len(ends), "", text("model, in the slab at a column"))
    working.given("unanchored", len(loose))
    return none_missing(
        len(loose),
        len(ends),
        text("Ends of main bars in the slab that are not anchored in a column's core: {count}.", count=len(loose)),
        working=working,
        fix=text(
            "Bring these bars within the column, {inset} inside its faces, and hook them at the far side of its core.",
            inset=amount(_TO_CORE, "mm"),
        ),
        fix_values={"bars_to_anchor": len(loose)},
        bars=tuple(bar for line, _ in loose for bar in line.bars),
        view=views.segment_section(segment, z, beside=max(abs(line.x) for line in lines)),
        marks=(Mark("spot", tuple((line.x, line.y, z) for line, _ in loose), text("not anchored")),) if loose else (),
    )


def _ends_at_columns(beam: Segment, lines: Sequence[BarLine], bay: Bay) -> Iterator[tuple[BarLine, float, bool]]:
    """Each bar that comes up to a column, a place just short of that, and whether it is anchored or carries on."""
    for side, column in enumerate(bay.supports):
        z = bay.end - _NEAR_FACE if side else bay.start + _NEAR_FACE
        if column and column.kind == "column":
            held = [one.line for one in held_at_face(beam, bay, side)]
            for line in (line for line in lines if line.start <= z <= line.end):
                yield line, z, _is_held(line, side, column, line in held)


def _is_held(line: BarLine, side: int, column: Support, is_developed: bool) -> bool:
    if (line.end - column.end if side else column.start - line.start) >= _PAST_COLUMN:
        return True
    x = line.ends[side].x
    return column.across[0] + _TO_CORE <= x <= column.across[1] - _TO_CORE and is_developed
