"""Bars that enter a girder, a wall or a footing: RC 9.7.3.8, 16.3.5, 25.4."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

from panelzone.codes.rc_2023 import anchorage as rc
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.materials import bar_area, bar_name
from panelzone.model.parts.steelwork import AT_FLOOR
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Bay
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.lengths import Bond, need
from panelzone.rules.development.shares import SHARE_READING, Development, developments
from panelzone.rules.splices import seen
from panelzone.rules.verdicts import Candidate, Measure, exceeds, measure_at_least, rounded_up, worded, worst
from panelzone.rules.wording import bare_length

_RUN_ON = text("They may be held by something that is not in the model.")
_NOT_KNOWN = text("It may be enough, since the grade of the concrete there or the hoops in it are not known.")


def _other_ends(beam: Segment) -> list[tuple[Bay, int]]:
    """Those that something carries with no moment joint."""
    return [
        (bay, side)
        for bay in measures.bays_of(beam)
        for side, support in enumerate(bay.supports)
        if support and support.carries and (support.kind != "column" or beam.options.pinned)
    ]


@rule(
    "beam-bar-embedment",
    name="Beam bars in girders and walls",
    title="Beam bars not anchored in their support",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.role == "beam" and segment.kind == "rc" and bool(_other_ends(segment)),
    applies_to="RC beams that a girder, a wall or a pinned joint carries",
    measures="How far the bars run in concrete past the support's face.",
    clause="RC 9.7.3.8.1, 9.7.3.8.2, 25.4",
    limit="a cantilever's top bars: ld, ldh or ldt. Other beams: 150 mm for a third of the bottom bars, or a quarter "
    "where the beam carries on. A frame beam develops that quarter in a wall",
    covers=("RC 9.7.3.8", "RC 25.4.4"),
    partly={"RC 25.4.2": "the further conditions of RC 25.4.2.2 on straight bars, outside laps"},
    needs=(measures.NEEDS_BARS, "the grades of concrete and bars"),
    readings=(SHARE_READING,),
    each_piece=False,
    rests_on=("anchorage", "cover", "cut-offs"),
    aspects=("bars", "length"),
)
def beam_bar_embedment(segment: Segment, context: Context) -> Finding | None:
    ends = _other_ends(segment) if seen.has_bars(segment) else ()
    findings = [found for bay, side in ends for found in _at_support(segment, bay, side)]
    return worst(*findings) if findings else None


def _at_support(beam: Segment, bay: Bay, side: int) -> Iterator[Candidate]:
    bars, support = developments(beam, bay), bay.supports[side]
    assert support
    face = (bay.start, bay.end)[side]
    is_own = support.start - support.end <= face <= beam.clear + support.end - support.start  # a bay may be shared
    if not (is_own and any(one.line.ends[side].concrete for one in bars)):
        return
    if bay.root == side and bay.end - bay.start <= LONGEST_CANTILEVER:
        top = [one for one in bars if one.line.row != "bottom"]
        yield from (_developed(beam, one, side, face, top) for one in top)
        return
    bottom = sorted((one for one in bars if one.line.row == "bottom"), key=lambda one: -one.anchors[side].embedded)
    sets = measures.sets_in(beam, bay[:2])
    most = max((sum(bar.area for bar in measures.row(found.bars, -1)) for found in sets), default=0.0)
    runs_on = any(one.anchors[side].embedded > support.end - support.start for one in bars)
    left = most / (4 if runs_on or any(bay.hinges) else 3)
    for one in bottom:
        left -= bar_area(one.line.diameter)
        if left <= 1:
            is_lateral = any(bay.hinges) and support.kind == "wall"
            yield _developed(beam, one, side, face, bottom) if is_lateral else _entered(beam, one, side, face, bottom)
            return


def _entered(beam: Segment, bar: Development, side: int, face: float, row: Sequence[Development]) -> Candidate:
    anchor, least = bar.anchors[side], rc.BOTTOM_BAR_EMBEDMENT
    short = [one for one in row if exceeds(least, one.anchors[side].embedded, "mm")]
    word = partial(_finding, beam, bar, side, face, short, "l_min", "RC 9.7.3.8")
    measure = measure_at_least(anchor.embedded, least, "mm", word)
    return _open(worded(measure), _RUN_ON) if measure.status == "fail" and anchor.is_open else measure


def _developed(segment: Segment, bar: Development, side: int, face: float, row: Sequence[Development]) -> Candidate:
    anchor = bar.anchors[side]
    short = [one for one in row if exceeds(one.anchors[side].need.most, one.anchors[side].embedded, "mm")]
    word = partial(_finding, segment, bar, side, face, short, anchor.need.symbol, anchor.need.clause)
    measure = measure_at_least(anchor.embedded, anchor.need.most, "mm", word)
    if measure.status == "pass":
        return measure
    if anchor.is_open:
        return _open(worded(measure), _RUN_ON)
    return measure if exceeds(anchor.need.least, anchor.embedded, "mm") else _open(worded(measure), _NOT_KNOWN)


def _open(finding: Finding, why: str) -> Finding:
    message, fix = sentences(finding.message, why), sentences(text("Confirm that by hand."), finding.fix)
    return Finding("unchecked", message, fix=fix, clause=finding.clause, view=finding.view, marks=finding.marks)


def _finding(
    segment: Segment,
    bar: Development,
    side: int,
    face: float,
    short: Sequence[Development],
    symbol: str,
    clause: str,
    measure: Measure,
) -> Finding:
    line, working, outwards = bar.line, Working(), 1 if side else -1
    end, given, least = line.ends[side], max(measure.value, 0.0), rounded_up(measure.limit, 10)
    working.given("db", line.diameter, "mm")
    working.given("l", measure.value, "mm", text("model, in concrete past the face"))
    working.given(symbol, measure.limit, "mm", clause)
    message = text(
        "{size} bars run {given} in the concrete that carries the member, against a minimum of {least}.",
        size=bar_name(line.diameter),
        given=amount(given, "mm", decimals=0),
        least=amount(measure.limit, "mm", decimals=0),
    )
    fix: str = text("Carry them {least} past the face, in concrete.", least=amount(least, "mm"))
    if symbol == "ld":
        fix = sentences(fix, text("With standard hooks they need less."))
    far = face + outwards * min(given, 2 * measure.limit)
    bottom, top = sorted((face - outwards * 300, face + outwards * measure.limit))
    return measure.finding(
        message,
        working=working,
        clause=clause,
        fix=fix,
        fix_values={"embedment": least},
        bars=tuple(one.line.bars[-side] for one in short) if measure.status != "pass" else (),
        view=views.segment_elevation(segment, bottom, top),
        marks=(Mark("dimension", ((end.x, end.y, face), (end.x, end.y, far)), bare_length(given)),),
    )


@rule(
    "starter-bars",
    name="Anchorage of column bars",
    title="Column bars not anchored",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.role == "column" and seen.is_caged(segment),
    applies_to="encased and RC columns whose bars start under their foot, or stop at a joint that others pass",
    measures="How far each main bar, or the starter that it is spliced to, runs in concrete past the column's end.",
    clause="SRC 8.6.1(4); RC 18.5.2.2, 18.10.2, 25.4",
    limit="ld, ldh or ldt. A column that is not seismic fails only under ldc",
    covers=("8.6.1(4)",),
    needs=("the column's main bars and starters, and what it stands on; or `starter_bars`",),
    readings=(
        SHARE_READING,
        "Where the model shows no footing, the result is unchecked unless `starter_bars` is set. Bars that stop on a "
        "modelled footing fail.",
        "Hooks that a seismic RC column needs in its footing warn if they turn outwards (RC 18.10.2.2).",
    ),
    each_piece=False,
    rests_on=("anchorage", "cover"),
    aspects=("bars", "length"),
)
def starter_bars(segment: Segment, context: Context) -> Finding | None:
    bars = developments(segment, None) if seen.has_bars(segment) else ()
    out = [one.line for one in bars if segment.head == "free" and one.line.ends[1].exposed > 1]
    if segment.foot not in ("base", "joint"):
        bars = ()
    elif segment.foot == "joint":
        # Bars that are drawn a storey at a time start in the joint, and `splice-place` speaks for those.
        bars = tuple(one for one in bars if not one.anchors[0].is_open)
    judged = [_at_foot(segment, one, bars) for one in bars if not one.anchors[0].is_cut_off]
    stopping = _stopping_at_the_head(segment) if seen.has_bars(segment) else []
    judged += [_developed(segment, one, 1, segment.clear, stopping) for one in stopping]
    judged += [_out_of_the_top(segment, out)] if out else []
    judged += _left_out(segment) if segment.kind == "rc" and seen.has_bars(segment) else ()
    return worst(*judged) if judged else None


def _stopping_at_the_head(column: Segment) -> list[Development]:
    """Where other bars go on up. If none does, the joint is a roof's, or the bars are drawn a storey at a time."""
    low, high = column.clear - AT_FLOOR, column.height + AT_FLOOR
    if column.head != "joint" or known(column.cage).is_laid_out:
        return []
    bars = developments(column, None)
    past = [one.line for one in bars if one.line.ends[1].tip > high]
    cuts = [[low <= one.end <= high for one in line.splices if not (one.is_lap or one.is_sleeved)] for line in past]
    if all(map(any, cuts)):
        return []
    ending = (one for one in bars if not (one.anchors[1].is_cut_off or one.anchors[1].is_open))
    return [one for one in ending if exceeds(one.anchors[1].need.most, one.anchors[1].embedded, "mm")]


def _left_out(column: Segment) -> Iterator[Finding]:
    """SRC has auxiliary bars on purpose. In an RC column, one as large as the main bars was meant to be one of them."""
    cage = known(column.cage)
    least = min(cage.main_sizes, default=math.inf)
    idle = [bar for bar in cage.bars_at(column.middle) if not (bar.main or bar.of_wall) and max(bar.sizes) >= least]
    if idle and not cage.is_laid_out:
        yield Finding(
            "warn",
            text("Full-size bars are not anchored at both ends, and add no strength: {count}.", count=len(idle)),
            fix=text("Carry them through the joints and into the footing, as the other bars are."),
            clause="RC 25.4.1.1",
            bars=tuple(position for bar in idle for position in bar.bars),
            view=views.segment_section(column, column.middle),
            marks=(Mark("spot", tuple((bar.x, bar.y, column.middle) for bar in idle)),),
        )


def _out_of_the_top(column: Segment, lines: Sequence[BarLine]) -> Finding:
    return Finding(
        "unchecked",
        text("Bars run on out of the top of the column ({count} in all), as starters would.", count=len(lines)),
        fix=text("Model the concrete that they run into, or stop them short of the face."),
        bars=tuple(line.bars[-1] for line in lines),
        view=views.segment_elevation(column, column.clear, max(line.ends[1].tip for line in lines)),
    )


def _at_foot(column: Segment, bar: Development, bars: Sequence[Development]) -> Candidate:
    anchor, line = bar.anchors[0], bar.line
    if anchor.is_open and exceeds(anchor.need.most, anchor.embedded, "mm"):
        view = views.segment_elevation(column, min(line.ends[0].tip, 0.0), 300.0)
        if column.options.starter_bars:
            return Finding("pass", text("The settings say that the column's bars go on into the footing."), view=view)
        return Finding(
            "unchecked",
            text("The model does not show the column's bars anchored in what it stands on."),
            fix=text(
                "Model the footing and the starter bars, or set `starter_bars = true` if the drawings show them."
            ).asks("starter_bars"),
            view=view,
        )
    found = _developed(column, bar, 0, 0.0, bars)
    if found.status == "fail" and not column.options.seismic:
        l_dc = rc.compression_length(
            f_y=known(line.grade).fy, f_c=rc.CONCRETE_STRENGTHS[1], d_b=line.diameter, confined=True
        )
        if not exceeds(l_dc, anchor.embedded, "mm"):
            return _open(worded(found), text("It may serve if the bars are never in tension (RC 25.4.9)."))
    if found.status == "pass" and column.foot == "base" and line.ends[0].exposed > 1:
        return Finding(
            "unchecked",
            text(
                "The bars pass through {length} of no concrete under the column.",
                length=amount(line.ends[0].exposed, "mm", decimals=0),
            ),
            fix=text("Stand the column on its footing, and keep the bars within it."),
            view=views.segment_elevation(column, line.ends[0].tip, 300.0),
        )
    if found.status == "pass" and _needs_its_outward_hook(column, bar):
        return Finding(
            "warn",
            text("The bars' hooks turn outwards, and so do not fix the column to its footing."),
            fix=text("Turn the hooks towards the column's centre, or carry the bars ld into the footing."),
            clause="RC 18.10.2.2",
            bars=tuple(one.line.bars[0] for one in bars if _needs_its_outward_hook(column, one)),
            view=views.segment_elevation(column, line.ends[0].tip, 300.0),
        )
    return found


def _needs_its_outward_hook(column: Segment, bar: Development) -> bool:
    end, anchor = bar.line.ends[0], bar.anchors[0]
    if not (column.kind == "rc" and column.options.seismic and column.foot == "base" and end.tail):
        return False
    is_outward = (end.tail[0] - end.x) * end.x + (end.tail[1] - end.y) * end.y > 0
    if not is_outward or known(column.cage).is_laid_out:
        return False
    bond = Bond(bar.line.diameter, bar.line.grade, end.concrete or column.concrete)
    return exceeds(need(end._replace(form="straight", tail=None), bond).least, anchor.embedded, "mm")
