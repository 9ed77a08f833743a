"""How far a bar splice is from the places where the member yields."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from panelzone.codes.src_2011 import splices as src
from panelzone.codes.src_2011.beam_detailing import HINGE_DEPTHS
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Splice
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.splices import seen
from panelzone.rules.verdicts import Candidate, Measure, exceeds, measure_at_least, rounded_up, worded, worst
from panelzone.rules.wording import bare_length


class _Limit(NamedTuple):
    face: float
    sense: int  # from the face into the member
    least: float
    formula: str
    clause: str
    what: str  # names the face
    unless_type_3: bool = False

    def distance(self, splice: Splice) -> float:
        return max(splice.start - self.face if self.sense > 0 else self.face - splice.end, 0.0)


@rule(
    "splice-place",
    name="Place of bar splices",
    title="Bars spliced too near a joint",
    group="bars",
    subject="segment",
    applies=seen.has_place_limits,
    applies_to="encased columns, SRC beams on columns, and seismic RC columns and frame beams",
    measures="The distance from the nearer end of each lap or coupler to the face of the joint or the base.",
    clause="SRC 8.6.2, 9.5.3(2), 9.6.3(2); RC 18.2.7.2, 18.3.3.3, 18.4.4.3",
    limit="encased columns: 500 mm from beams, and at a base the steel's width too. SRC beams: 1.5 h from columns. "
    "Seismic members: laps only in a column's middle half, or 2 h from a beam's hinges. Seismic RC members: couplers "
    "below type 3 are kept 2 h from the faces, or in a column's middle half",
    covers=("8.6.2(1)", "8.6.2(2)", "RC 18.2.7", "RC 18.3.3.3 place", "RC 18.4.4.3"),
    partly={"RC 18.2.8": "welds, which are taken for couplers"},
    needs=(seen.NEEDS_SPLICES, "RC members with couplers near a joint: `coupler_type`"),
    readings=(
        seen.WHAT_IS_A_SPLICE,
        seen.NOT_MODELLED,
        "The middle half is that of the clear height.",
        "Bars that meet end to end are taken as coupled. A weld must stay 2 h from the faces, even in a middle half.",
    ),
    each_piece=False,
    rests_on=("splices", "anywhere"),
    aspects=("bars", "length"),
)
def splice_place(segment: Segment, context: Context) -> Finding | None:
    by_limit: dict[_Limit, list[Splice]] = {}
    for splice in seen.seen(segment).splices:
        bay = segment.bays.index(seen.bay_of(segment, splice)) if segment.role == "beam" else None
        for limit in _limits(segment, bay, splice.is_lap):
            by_limit.setdefault(limit, []).append(splice)
    findings = [_judged(segment, limit, splices) for limit, splices in by_limit.items()]
    finding = worst(*findings) if findings else None
    if finding is None or finding.status == "pass":
        seen.require_all_modelled(segment)
    return finding


@reused
def _limits(segment: Segment, bay: int | None, is_lap: bool) -> list[_Limit]:
    return list(_in_column(segment, is_lap) if bay is None else _in_beam(segment, segment.bays[bay], is_lap))


def _in_column(segment: Segment, is_lap: bool) -> Iterator[_Limit]:
    bottom, top = -segment.beyond[0], segment.clear + segment.beyond[1]
    foot = text("the base") if segment.foot == "base" else text("the floor")
    faces = ((bottom, 1, foot, segment.foot), (top, -1, text("the top of the clear height"), segment.head))
    quarter, is_src = (top - bottom) / 4, seen.is_src(segment)
    for face, sense, what, kind in faces:
        if is_src and kind == "base":
            steel = segment.at(0.0).steel_section
            least = max(src.BAR_SPLICE_FROM_BEAMS, *(steel.size if steel else (0.0,)))
            formula = text("max(steel's width, {least})", least=amount(src.BAR_SPLICE_FROM_BEAMS, "mm"))
            yield _Limit(face, sense, least, formula, "SRC 8.6.2(4)", what)
        elif is_src and kind != "free":
            yield _Limit(face, sense, src.BAR_SPLICE_FROM_BEAMS, "", "SRC 8.6.2(2)", what)
        if not segment.options.seismic:
            continue
        if is_lap:
            yield _Limit(face, sense, quarter, "hn / 4", "SRC 9.6.3(2)(2)" if is_src else "RC 18.4.4.3", what)
        elif not is_src:
            least = min(quarter, HINGE_DEPTHS * max(segment.outer_section.size))
            yield _Limit(face, sense, least, "min(hn / 4, 2 × h)", "RC 18.2.7.2", what, True)


def _in_beam(segment: Segment, bay: Bay, is_lap: bool) -> Iterator[_Limit]:
    what = text("the column's face")
    for side, (face, sense) in enumerate(((bay.start, 1), (bay.end, -1))):
        piece = segment.at(face + sense)
        depth, is_src = _depth(piece), piece.kind == "src"
        if bay.hinges[side] and is_lap:
            yield _Limit(
                face, sense, HINGE_DEPTHS * depth, "2 × h", "SRC 9.5.3(2)(3)" if is_src else "RC 18.3.3.3", what
            )
        elif bay.supported[side] and is_src:
            yield _Limit(face, sense, src.BEAM_SPLICE_DEPTHS * depth, "1.5 × h", "SRC 8.6.2(1)", what)
        elif bay.hinges[side]:
            yield _Limit(face, sense, HINGE_DEPTHS * depth, "2 × h", "RC 18.2.7.2", what, True)


def _depth(segment: Segment) -> float:
    return measures.web(segment).depth if segment.role == "beam" else max(segment.outer_section.size)


def _judged(segment: Segment, limit: _Limit, splices: Sequence[Splice]) -> Candidate:
    nearest, depth = min(splices, key=limit.distance), _depth(segment.at(limit.face + limit.sense))
    word = partial(_too_near, segment, limit, splices, nearest, depth)
    measure = measure_at_least(limit.distance(nearest), limit.least, "mm", word)
    return _by_coupler_type(segment, worded(measure)) if limit.unless_type_3 and measure.status != "pass" else measure


def _too_near(
    segment: Segment, limit: _Limit, splices: Sequence[Splice], nearest: Splice, depth: float, measure: Measure
) -> Finding:
    at_fault = [one for one in splices if exceeds(limit.least, limit.distance(one), "mm")]
    working = Working()
    working.given("h", depth, "mm")
    if segment.role == "column":
        working.given("hn", segment.clear + sum(segment.beyond), "mm")
    distance = working.given("x", measure.value, "mm")
    working.step("x_min", limit.formula, limit.least, "mm", limit.clause)
    least = rounded_up(limit.least)
    return measure.finding(
        sentences(
            text(
                "There is {splice} {distance} from {face}, against a minimum of {least}.",
                splice=seen.kind_of(nearest),
                distance=amount(distance, "mm"),
                face=limit.what,
                least=amount(limit.least, "mm"),
            ),
            text("Splices that are too near: {count}.", count=len(at_fault)) if at_fault else "",
        ),
        working=working,
        clause=limit.clause,
        fix=text("Move the splices to at least {least} from {face}.", least=amount(least, "mm"), face=limit.what),
        fix_values={"distance": least},
        bars=seen.bars_of(at_fault),
        view=seen.elevation(segment, limit.face, limit.face + limit.sense * limit.least, nearest.start, nearest.end),
        marks=(
            seen.dimension(segment, limit.face, limit.face + limit.sense * distance, bare_length(distance)),
            *seen.splice_marks(at_fault),
        ),
    )


def _by_coupler_type(segment: Segment, finding: Finding) -> Finding:
    kind = segment.options.coupler_type
    if kind == 3:
        allowed = text("The couplers are set as type 3, which may be used anywhere.")
        return Finding("pass", allowed, clause=finding.clause, view=finding.view)
    message = sentences(finding.message, text("Only type 3 couplers may be used there."))
    if kind:
        return replace(finding, message=message)
    fix = sentences(
        text("Set `coupler_type = 3` if they are of that type (class SA).").asks("coupler_type"), finding.fix
    )
    return Finding("unchecked", message, fix=fix, clause=finding.clause, view=finding.view, marks=finding.marks)
