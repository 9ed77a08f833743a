"""How much steel a frame beam has at its top and its bottom."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from panelzone.codes.rc_2023 import beam_detailing as rc
from panelzone.codes.rc_2023.section import Bar, Outline, RcSection
from panelzone.codes.src_2011.beam_detailing import GREATEST_BAR_RATIO
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, LongBar
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, in_unit, number, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.beams.measures import FACES, Box
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.shares import held_at_face
from panelzone.rules.hoops.holding.perimeter import at
from panelzone.rules.materials.shared import attempt
from panelzone.rules.strength.strong_column.joint_moments import rc_moments
from panelzone.rules.verdicts import Candidate, Measure, at_least, measure_at_least, measure_at_most, worst
from panelzone.rules.wording import along_beam


def _shown(segment: Segment, found: BarSet, bars: Sequence[LongBar], label: str, z: float | None = None) -> Any:
    z = (found.bottom + found.top) / 2 if z is None else z
    return {
        "bars": tuple(position for bar in bars for position in bar.bars),
        "view": views.segment_section(segment, z),
        "marks": (Mark("spot", tuple(at(bar, z) for bar in bars), label),) if bars else (),
    }


def _area(bars: Sequence[LongBar]) -> float:
    return sum(bar.area for bar in bars)


@rule(
    "beam-bar-ratio",
    name="Beam's bar ratio",
    title="Beam's bar ratio out of range",
    group="bars",
    subject="segment",
    applies=measures.is_in_frame,
    applies_to=measures.FRAME_BEAMS,
    measures="As/(b d) of the top bars and of the bottom bars, wherever they change. A lap counts once.",
    clause="SRC 9.5.3(2); RC 18.3.3.1, 9.6.1.2",
    limit="at most 2.5 %. RC: also at most (fc + 100)/(4 fy), and at least max(0.8 √fc, 14)/fy, in kgf/cm²",
    covers=("9.5.3(2)(1)", "RC 18.3.3.1 ratio"),
    needs=(measures.NEEDS_BARS, "RC beams: the grades of the concrete and the bars"),
    readings=(
        measures.FRAME_READING,
        measures.DEPTH_READING,
        "Side bars do not count. Heavy bars that are spread into the slab are top bars.",
    ),
    rests_on=("cut-offs", "cover"),
    aspects=("concrete", "bars"),
)
def beam_bar_ratio(segment: Segment, context: Context) -> Finding:
    sets = [found for bay in measures.frame_bays(segment) for found in measures.sets_in(segment, bay[:2])]
    box = measures.web(segment)
    findings = [
        finding for found in sets if found.bars for side in FACES for finding in _ratio(segment, box, found, side)
    ]
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
    return worst(*findings)


def _ratio(segment: Segment, box: Box, found: BarSet, side: int) -> Iterator[Candidate]:
    bars, is_rc = measures.row(found.bars, side), segment.kind == "rc"
    depth = measures.effective_depth(box, bars, side) or box.depth

    def judge(is_least: bool, by_grade: bool) -> Measure:
        working, clause = Working(), "RC 18.3.3.1" if is_rc else "SRC 9.5.3(2)"
        area = working.given("As", _area(bars), "mm²")
        gross = working.given("b", box.width, "mm") * working.given("d", depth, "mm")
        ratio = working.step("rho", "As / (b × d)", area / gross, "%")
        if by_grade:
            concrete, grades = known(segment.concrete), [known(bar.grade) for bar in bars or found.bars]
            grade = (min if is_least else max)(grades, key=lambda one: one.fy)
            f_c = working.given("fc", concrete.fc, "MPa", concrete.source)
            f_y = working.given("fy", grade.fy, "MPa", grade.source)
            limit = (rc.least_bar_ratio if is_least else rc.greatest_bar_ratio)(f_c=f_c, f_y=f_y)
        else:
            limit = GREATEST_BAR_RATIO
        working.given("rho_min" if is_least else "rho_max", limit, "%", "RC 9.6.1.2" if is_least else clause)
        word = partial(_out_of_range, segment, found, side, gross, is_least, working, clause)
        return (measure_at_least if is_least else measure_at_most)(ratio, limit, "%", word)

    yield judge(False, False)
    if is_rc:
        yield from (attempt(partial(judge, is_least, True)) for is_least in (False, True))


def _out_of_range(
    segment: Segment,
    found: BarSet,
    side: int,
    gross: float,
    is_least: bool,
    working: Working,
    clause: str,
    measure: Measure,
) -> Finding:
    ratio, limit, bars = measure.value, measure.limit, measures.row(found.bars, side)
    stated = {"face": FACES[side], "ratio": number(100 * ratio), "limit": number(100 * limit)}
    stated["where"] = along_beam(found.bottom, found.top)
    details = {"working": working, "clause": clause, **_shown(segment, found, bars, amount(100 * ratio, "%"))}
    if is_least:
        least = math.ceil(limit * gross)
        message = (
            text(
                "The {face} bars are {ratio} % of the effective section {where}, against a minimum of {limit} %.",
                **stated,
            )
            if ratio
            else text(
                "No {face} bars can be counted {where}. The minimum is {limit} % of the effective section.", **stated
            )
        )
        fix = text("Bring the {face} bars there up to {area}.", face=FACES[side], area=amount(least, "mm²"))
        return measure.finding(message, fix=fix, fix_values={"least_area": least}, **details)
    most = math.floor(limit * gross)
    message = text(
        "The {face} bars are {ratio} % of the effective section {where}, against a limit of {limit} %.", **stated
    )
    fix = text(
        "Bring the {face} bars there down to {area}, or enlarge the beam.",
        face=FACES[side],
        area=amount(most, "mm²"),
    )
    return measure.finding(message, fix=fix, fix_values={"greatest_area": most}, **details)


@rule(
    "beam-bar-balance",
    name="Top against bottom bars",
    title="Too few bars for reversed bending",
    group="bars",
    subject="segment",
    applies=measures.is_in_frame,
    applies_to=measures.FRAME_BEAMS,
    measures="The top bars against the bottom bars at each column's face, and in RC beams along the span.",
    clause="SRC 9.5.3(2); RC 18.3.3.2",
    limit="SRC: each face has at least half the other's area. RC: the sagging Mn is at least half the hogging Mn, and "
    "every section has, both ways, at least a quarter of the greatest Mn at a column",
    covers=("9.5.3(2)(1)", "RC 18.3.3.2"),
    needs=(measures.NEEDS_BARS, "RC beams: the grades of the concrete and the bars"),
    readings=(
        measures.FRAME_READING,
        "A hinge bends both ways, so in an SRC beam either face may be the one in compression.",
        "At a column, only the bars that are developed at its face, or coupled to its steel, count.",
    ),
    rests_on=("anchorage", "cut-offs", "cover"),
    aspects=("concrete", "bars"),
)
def beam_bar_balance(segment: Segment, context: Context) -> Finding | None:
    findings = [finding for bay in measures.frame_bays(segment) for finding in _balance(segment, bay)]
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
    return worst(*findings) if findings else None


def _balance(segment: Segment, bay: Bay) -> Iterator[Candidate]:
    greatest = 0.0
    for end, found in measures.hinge_faces(segment, bay):
        held = {position for one in held_at_face(segment, bay, end) for position in one.line.bars}
        bars, z = [bar for bar in found.main_bars if held.issuperset(bar.bars)], (found.bottom, found.top)[end]
        if not bars:
            yield attempt(partial(_none_anchored, segment))
        elif segment.kind != "rc":
            yield _areas(segment, found, bars, z)
        else:
            sagging, hogging = _moments(segment, bars)
            greatest = max(greatest, sagging, hogging)
            yield _share(segment, found, -1, sagging, hogging, 0.5, z)
    for found in measures.sets_in(segment, bay[:2]) if greatest else ():
        if found.main_bars:
            for side, moment in zip((-1, 1), _moments(segment, found.main_bars)):
                yield _share(segment, found, side, moment, greatest, 0.25)


def _none_anchored(segment: Segment) -> Finding:
    scope.require_bars_throughout(segment)
    raise CannotCheck(
        text("None of the beam's bars is anchored in the column at one of its ends."),
        text("Run the bars through the column, or hook them at the far side of its core."),
    )


def _areas(segment: Segment, found: BarSet, bars: Sequence[LongBar], z: float) -> Finding:
    side, working = min(FACES, key=lambda side: _area(measures.row(bars, side))), Working()
    area = working.given("As_less", _area(measures.row(bars, side)), "mm²")
    other = working.given("As_more", _area(measures.row(bars, -side)), "mm²")
    least = working.step("As_min", "0.5 × As_more", other / 2, "mm²", "SRC 9.5.3(2)")
    return at_least(
        area,
        least,
        "mm²",
        text(
            "At the column's face the anchored {face} bars are {area}, against a minimum of {least}.",
            face=FACES[side],
            area=amount(area, "mm²"),
            least=amount(least, "mm²"),
        ),
        working=working,
        clause="SRC 9.5.3(2)",
        fix=text(
            "Anchor at least {area} of {face} bars in the column.",
            face=FACES[side],
            area=amount(math.ceil(least), "mm²"),
        ),
        fix_values={"least_area": math.ceil(least)},
        **_shown(segment, found, measures.row(found.bars, side), amount(area, "mm²"), z),
    )


def _moments(segment: Segment, bars: Sequence[LongBar]) -> tuple[float, float]:
    """Sagging and hogging."""
    box = measures.web(segment)
    middle = (box.bottom + box.top) / 2
    placed = sorted(Bar(0.0, round(bar.y - middle, 1), bar.area, known(bar.grade).fy) for bar in bars)
    outline = Outline(False, (round(box.width, 1), round(box.depth, 1)))
    return rc_moments(RcSection(outline, known(segment.concrete).fc, tuple(placed)), 1)


def _share(
    segment: Segment, found: BarSet, side: int, moment: float, whole: float, share: float, z: float | None = None
) -> Measure:
    least = share * whole

    def word(measure: Measure) -> Finding:
        working, bars = Working(), measures.row(found.bars, side)
        working.given("Mn", moment, "kN·m", text("with the {face} bars in tension", face=FACES[side]))
        working.given("Mn_face", whole, "kN·m", text("at the column's face"))
        working.step("Mn_min", f"{share} × Mn_face", least, "kN·m", "RC 18.3.3.2")
        where = along_beam(found.bottom, found.top) if z is None else text("at the column's face")
        box, said = measures.web(segment), amount(in_unit(moment, "kN·m"), "kN·m")
        # A lever arm of 0.8 d errs towards more steel.
        lever = 0.8 * (measures.effective_depth(box, bars, side) or 0.8 * box.depth)
        more = math.ceil((least - moment) / (lever * min(known(bar.grade).fy for bar in found.main_bars)))
        return measure.finding(
            text(
                "With the {face} bars in tension, Mn is {moment} {where}, against a minimum of {least}.",
                face=FACES[side],
                moment=said,
                where=where,
                least=amount(in_unit(least, "kN·m"), "kN·m"),
            ),
            working=working,
            clause="RC 18.3.3.2",
            fix=text(
                "Add {area} of {face} bars there, anchored at both ends.", area=amount(more, "mm²"), face=FACES[side]
            ),
            fix_values={"area_to_add": more},
            **_shown(segment, found, bars, said, z),
        )

    return measure_at_least(moment, least, "kN·m", word)
