"""`beam-size`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from panelzone.codes.rc_2023.beam_detailing import greatest_overhang
from panelzone.codes.src_2011.beam_detailing import least_width
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import Bay, Support
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import FROM_MODEL, Working
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.beams.measures import Box
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import Measure, exceeds, measure_at_least, measure_at_most, rounded_up, worst
from panelzone.rules.wording import bare_length


@rule(
    "beam-size",
    name="Beam proportions",
    title="Beam too narrow or too short",
    group="bars",
    subject="segment",
    applies=measures.is_in_frame,
    applies_to=measures.FRAME_BEAMS,
    measures="The beam's width, and its clear span against its effective depth.",
    clause="SRC 9.5.3(1); RC 18.3.2.1",
    limit="Ln at least 4 d; width at least 250 mm and 0.3 of the depth. SRC: depth at least 0.3 of the width. RC: no "
    "further past either side of a column than its width or 0.75 of its depth",
    covers=("9.5.3(1)(1)", "RC 18.3.2.1(a)", "RC 18.3.2.1(b)", "RC 18.3.2.1(c)"),
    needs=("the beam's concrete and its columns", "where Ln is under 4 h: the beam's bars"),
    readings=(
        measures.FRAME_READING,
        measures.DEPTH_READING,
        "SRC 9.5.3(1) prints depth over width, where its source has width over depth. Both are held to 0.3.",
    ),
    rests_on=("cover",),
    aspects=("size",),
)
def beam_size(segment: Segment, context: Context) -> Finding:
    box, clause = measures.web(segment), "RC 18.3.2.1" if segment.kind == "rc" else "SRC 9.5.3(1)"
    bays = measures.frame_bays(segment)
    findings = [_width(segment, box, clause), *(attempt(partial(_span, segment, box, bay, clause)) for bay in bays)]
    if segment.kind == "rc":
        return worst(*findings, *(finding for bay in bays for finding in _overhangs(segment, box, bay)))
    return worst(*findings, _depth(segment, box))


def _width(segment: Segment, box: Box, clause: str) -> Measure:
    working, z = Working(), segment.middle
    width, depth = working.given("b", box.width, "mm"), working.given("h", box.depth, "mm")
    formula = text("max({least}, 0.3 × h)", least=amount(250, "mm"))
    least = working.step("b_min", formula, least_width(h=depth), "mm", clause)

    def word(measure: Measure) -> Finding:
        wider = rounded_up(least, 10)
        return measure.finding(
            text(
                "The beam is {width} wide, against a minimum of {least}.",
                width=amount(width, "mm"),
                least=amount(least, "mm"),
            ),
            working=working,
            clause=clause,
            fix=text("Make the beam at least {width} wide.", width=amount(wider, "mm")),
            fix_values={"width": wider},
            marks=(Mark("dimension", ((box.left, box.top, z), (box.right, box.top, z)), bare_length(width)),),
        )

    return measure_at_least(width, least, "mm", word)


def _depth(segment: Segment, box: Box) -> Measure:
    working, z = Working(), segment.middle
    depth = working.given("h", box.depth, "mm")
    least = working.step("h_min", "0.3 × b", 0.3 * working.given("b", box.width, "mm"), "mm", "SRC 9.5.3(1)")

    def word(measure: Measure) -> Finding:
        deeper = rounded_up(least, 10)
        return measure.finding(
            text(
                "The beam is {depth} deep, against a minimum of {least}.",
                depth=amount(depth, "mm"),
                least=amount(least, "mm"),
            ),
            working=working,
            clause="SRC 9.5.3(1)",
            fix=text("Make the beam at least {depth} deep.", depth=amount(deeper, "mm")),
            fix_values={"depth": deeper},
            marks=(Mark("dimension", ((box.right, box.bottom, z), (box.right, box.top, z)), bare_length(depth)),),
        )

    return measure_at_least(depth, least, "mm", word)


def _span(segment: Segment, box: Box, bay: Bay, clause: str) -> Measure:
    working = Working()
    span, source = working.given("Ln", bay.end - bay.start, "mm"), FROM_MODEL
    try:
        bars = [found.bars for found in measures.sets_in(segment, (bay.start, bay.end))]
        depth = max(max(measures.effective_depths(box, one)) for one in bars or [()])
    except CannotCheck:
        if exceeds(4 * box.depth, span, "mm"):
            raise
        depth, source = box.depth, text("the whole depth, for want of bars")
    least = working.step("Ln_min", "4 × d", 4 * working.given("d", depth, "mm", source), "mm", clause)

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "The clear span is {span}, against a minimum of {least}.",
                span=amount(span, "mm"),
                least=amount(least, "mm"),
            ),
            working=working,
            clause=clause,
            fix=text(
                "Bring the effective depth down to {depth}, or design the beam as a coupling beam.",
                depth=amount(math.floor(span / 4), "mm"),
            ),
            fix_values={"effective_depth": math.floor(span / 4)},
            view=views.beam_elevation(segment, bay.start, bay.end),
            marks=(Mark("dimension", ((0.0, box.top, bay.start), (0.0, box.top, bay.end)), bare_length(span)),),
        )

    return measure_at_least(span, least, "mm", word)


def _overhangs(segment: Segment, box: Box, bay: Bay) -> Iterator[Measure]:
    for column, hinge, z in zip(bay.supports, bay.hinges, (bay.start + 1, bay.end - 1)):
        if column and hinge:
            yield _overhang(segment, box, column, z)


def _overhang(segment: Segment, box: Box, column: Support, z: float) -> Measure:
    (left, right), working = column.across, Working()
    edges = max((box.left, left), (right, box.right), key=lambda pair: pair[1] - pair[0])
    overhang = working.given("x", max(edges[1] - edges[0], 0.0), "mm")
    c_1, c_2 = working.given("c1", column.end - column.start, "mm"), working.given("c2", right - left, "mm")
    most = working.step("x_max", "min(c2, 0.75 × c1)", greatest_overhang(c_1=c_1, c_2=c_2), "mm", "RC 18.3.2.1")

    def word(measure: Measure) -> Finding:
        less = rounded_up(overhang - most)
        return measure.finding(
            text(
                "The beam stands {overhang} past the side of its column, against a limit of {most}.",
                overhang=amount(overhang, "mm"),
                most=amount(most, "mm"),
            ),
            working=working,
            clause="RC 18.3.2.1",
            fix=text("Bring that side of the beam in by {less}, or enlarge the column.", less=amount(less, "mm")),
            fix_values={"narrower_by": less},
            view=views.segment_section(segment, z),
            marks=(Mark("dimension", tuple((x, box.top, z) for x in edges), bare_length(overhang)),),
        )

    return measure_at_most(overhang, most, "mm", word)
