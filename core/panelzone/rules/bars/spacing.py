"""How far apart, and how close together, bars may be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from itertools import combinations, compress, starmap
from typing import NamedTuple

from panelzone.codes.rc_2023 import beam_detailing as rc_beams
from panelzone.codes.rc_2023.beam_detailing import BETWEEN_LAYERS
from panelzone.codes.rc_2023.detailing import HIGH_AXIAL_SHARE, clear_spacing
from panelzone.codes.src_2011.detailing import GREATEST_BAR_SPACING, clear_spacing_terms
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.joints import Point
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, LongBar
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.results import Finding, Mark, Status
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.cage import high_axial, scope
from panelzone.rules.cage.perimeter import Neighbours, at, neighbours, round_perimeter, widest_first
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.axial_share import concrete_area, rc_axial_share
from panelzone.rules.verdicts import (
    LENGTH_TOLERANCE,
    Measure,
    exceeds,
    measure_at_least,
    measure_at_most,
    worst,
)
from panelzone.rules.wording import MOST_POSITIONS, along_beam, bare_length, position, unless_set

_HIGH_AXIAL_SPACING = 200.0

_Circle = tuple[float, float, float]

POSITIONS = (
    "Bars are judged at every height of the clear height where the set changes, except for the last 150 mm at each "
    "end. A bar drawn twice counts once, a lap is one position, and bars that touch are one bundle."
)
AUXILIARY = (
    "A bar that is neither continuous through the joints nor anchored is auxiliary. Where a column has no joint, or "
    "no bar is modelled through one, its bars are main bars, except those under D16 beside larger ones."
)


@rule(
    "bar-spacing-max",
    name="Largest bar spacing",
    title="Bars too far apart",
    group="bars",
    subject="segment",
    applies=scope.is_encased,
    applies_to=scope.ENCASED_COLUMNS,
    measures="The widest distance, centre to centre, between neighbouring bars round the perimeter.",
    clause="SRC 4.3.3(2)",
    limit="at most 300 mm; auxiliary bars count if D13 or larger",
    covers=("4.3.3(2)",),
    needs=(scope.NEEDS_BARS,),
    readings=(POSITIONS, AUXILIARY, "A bar more than 50 mm inside the outer ones is not on the perimeter."),
    rests_on=("positions", "cover", "splices"),
    aspects=("bars",),
)
def bar_spacing_max(segment: Segment, context: Context) -> Finding:
    return _widest_spacing(segment, GREATEST_BAR_SPACING, "SRC 4.3.3(2)")


@rule(
    "bar-spacing-high-axial",
    name="Bar spacing under a high axial load",
    title="Bars too far apart for a high axial load",
    group="bars",
    subject="segment",
    applies=scope.is_encased,
    applies_to=scope.ENCASED_COLUMNS,
    measures="The same spacing as `bar-spacing-max`.",
    clause={DRAFT: "Draft 4.3.3(3)"},
    limit={DRAFT: "at most 200 mm where Purc > 0.3 Ac fc or fc > 700 kgf/cm², else 300 mm"},
    needs=(scope.NEEDS_BARS, "above 200 mm: the concrete grade and Pu"),
    readings=(
        high_axial.READING,
        "Ac is Ag − As − Ar.",
        "Auxiliary bars of D13 or larger count, held by a tie or not, as the Draft's commentary meets the "
        "limit with them.",
    ),
    uses_forces=True,
    rests_on=("positions", "cover", "splices"),
    aspects=("concrete", "bars"),
)
def bar_spacing_high_axial(segment: Segment, context: Context) -> Finding:
    def threshold(working: Working) -> float:
        share = rc_axial_share(segment, segment.clear / 2, context, working)
        f_c = min(known(concrete).fc for concrete in (segment.concrete, segment.fill) if concrete)
        load = HIGH_AXIAL_SHARE * concrete_area(segment, segment.clear / 2) * f_c / share
        return working.step("Pu_limit", "0.3 × Ac × fc / rc_share", load, "kN", text("Draft 4.3.3(3)"))

    loose = bar_spacing_max.check(segment, context)
    tight = _widest_spacing(segment, _HIGH_AXIAL_SPACING, text("Draft 4.3.3(3)"))
    assert loose is not None
    return high_axial.by_axial_load(
        segment, context, loose=loose, tight=tight, threshold=threshold, with_earthquake=False
    )


@reused
def _widest_spacing(segment: Segment, limit: float, source: str) -> Finding:
    scope.regular_section(segment)
    findings = [_spacing_in(segment, found, limit, source) for found in scope.layouts(segment) if len(found.bars) >= 3]
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
    return worst(*findings)


def _counted(bars: Sequence[LongBar]) -> list[LongBar]:
    return [bar for bar in bars if bar.main or max(bar.sizes) >= BAR_DIAMETERS["D13"] - 0.05]


@reused
def _neighbours(bars: Sequence[LongBar]) -> tuple[list[Neighbours], float]:
    """And the widest distance."""
    counted = _counted(bars)
    pairs = neighbours(round_perimeter(counted if len(counted) > 1 else bars))
    return pairs, widest_first(pairs)[0][0]


def _spacing_in(segment: Segment, found: BarSet, limit: float, source: str) -> Measure:
    return measure_at_most(_neighbours(found.bars)[1], limit, "mm", partial(_too_wide, segment, found, source))


def _too_wide(segment: Segment, found: BarSet, source: str, spacing: Measure) -> Finding:
    limit, z = spacing.limit, (found.bottom + found.top) / 2
    pairs = widest_first(_neighbours(found.bars)[0], limit + LENGTH_TOLERANCE)
    widest, first, second = pairs[0]
    too_wide = [pair for pair in pairs if exceeds(pair[0], limit, "mm")]
    added = [_places_between(a, b, math.ceil((gap - 0.05) / limit) - 1) for gap, a, b in too_wide]
    places = [place for gap in added for place in gap]
    working = Working()
    working.given(
        "s",
        widest,
        "mm",
        text(
            "model, bars at {first} and {second}", first=position(first.x, first.y), second=position(second.x, second.y)
        ),
    )
    working.given("s_max", limit, "mm", source)
    stated = text(
        "Neighbouring bars are up to {widest} apart, against a limit of {limit}",
        widest=amount(widest, "mm"),
        limit=amount(limit, "mm"),
    )
    where = joined(", ", (position(x, y) for x, y in places[:MOST_POSITIONS]))
    ignored = text("Auxiliary bars under D13 do not count.") if len(_counted(found.bars)) < len(found.bars) else ""
    return spacing.finding(
        sentences(_at_heights(stated, segment, found), ignored),
        working=working,
        fix=text("Add 1 auxiliary bar of D13 or larger, at {where} from the column's centre.", where=where)
        if len(places) == 1
        else text(
            "Add {count} auxiliary bars of D13 or larger, at {where} from the column's centre.",
            count=len(places),
            where=where,
        )
        if len(places) <= MOST_POSITIONS
        else text(
            "Add {count} auxiliary bars of D13 or larger, evenly spaced in the wide gaps, as ringed on the drawing.",
            count=len(places),
        ),
        fix_values={"bars_to_add": len(places)},
        bars=tuple(bar for _, a, b in too_wide for bar in (*a.bars, *b.bars)),
        view=views.segment_section(segment, z),
        marks=(
            *(Mark("dimension", (at(a, z), at(b, z)), _label(gap, limit)) for gap, a, b in pairs),
            *([Mark("spot", tuple((x, y, z) for x, y in places), text("add a bar"))] if places else []),
        ),
    )


def _places_between(one: LongBar, other: LongBar, count: int) -> list[tuple[float, float]]:
    shares = ((n + 1) / (count + 1) for n in range(count))
    return [(one.x + s * (other.x - one.x) + 0.0, one.y + s * (other.y - one.y) + 0.0) for s in shares]


def _label(spacing: float, limit: float) -> str:
    return joined(" > ", map(bare_length, (spacing, limit) if exceeds(spacing, limit, "mm") else (spacing,)))


def _at_heights(statement: str, segment: Segment, found: BarSet) -> str:
    """Ends the statement, saying where it holds if the bars change up the column."""
    if len(known(segment.cage).bar_sets) == 1:
        return text("{statement}.", statement=statement)
    if segment.role == "beam":
        return text("{statement}, {where}.", statement=statement, where=along_beam(found.bottom, found.top))
    return text(
        "{statement}, from {bottom} to {top} up the clear height.",
        statement=statement,
        bottom=amount(found.bottom, "mm", bare=True, decimals=0),
        top=amount(found.top, "mm", decimals=0),
    )


@rule(
    "bar-spacing-clear",
    name="Clear spacing of bars",
    title="Bars too close together",
    group="bars",
    subject="segment",
    applies=scope.is_caged_member,
    applies_to=scope.CAGED_MEMBERS,
    measures="The least clear distance between longitudinal bars that are neither lapped nor bundled.",
    clause={DRAFT: "Draft 4.3.3(2); SRC 4.3.1(3), 4.6.1; RC 25.2", IN_FORCE: "SRC 4.3.1(3), 4.6.1; RC 25.2"},
    limit={
        DRAFT: "columns: at least the greatest of 40 mm, 1.5 db and 4/3 of the aggregate. SRC beams: at least 1.25 × "
        "the aggregate; warns below the greatest of that, 25 mm and 1.5 db. RC beams: at least the greatest of 25 mm, "
        "db and 4/3 of the aggregate, and 25 mm between layers",
        IN_FORCE: "RC members: as under the Draft. Encased columns and SRC beams: at least 1.25 × the aggregate; warns "
        "below the greatest of that, 25 mm and 1.5 db",
    },
    covers=("4.3.1(3) columns", "4.3.1 beams"),
    needs=(scope.NEEDS_BARS, "the aggregate size (20 mm unless set)"),
    readings=(
        POSITIONS,
        "SRC 4.3.1 prints the least of its three distances. Panelzone fails below that or below 4.6.1's 1.25 × "
        "aggregate, and warns below the greatest.",
        "A bundle's db is its equivalent diameter. Both bars of a lap keep clear of their neighbours.",
    ),
    rests_on=("positions", "cover", "splices"),
    aspects=("bars",),
)
def bar_spacing_clear(segment: Segment, context: Context) -> Finding:
    return _closest(segment, segment.role == "column" and (context.draft or segment.kind == "rc"))


@reused
def _closest(segment: Segment, by_rc: bool) -> Finding:
    findings = [_clear_in(segment, found, by_rc) for found in scope.bar_sets(segment) if len(found.bars) > 1]
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
    return worst(*findings)


_IN_RC_COLUMN: str = text("max({least}, 1.5 × db, 4/3 × aggregate)", least=amount(40, "mm"))
_IN_RC_LAYER = text("max({least}, db, 4/3 × aggregate)", least=amount(25, "mm"))
_IN_SRC = text("max({least}, 1.5 × db, 1.25 × aggregate)", least=amount(25, "mm"))


class _Pair(NamedTuple):
    clear: float
    circles: tuple[_Circle, _Circle]  # the two bars that are that far apart
    d_b: float  # the larger
    first: LongBar
    second: LongBar

    @property
    def is_in_one_layer(self) -> bool:
        return abs(self.first.y - self.second.y) < max(abs(self.first.x - self.second.x), self.d_b)


def _gap(one: LongBar, other: LongBar) -> _Pair:
    clear, a, b = min(
        [(math.hypot(a[0] - b[0], a[1] - b[1]) - (a[2] + b[2]) / 2, a, b) for a in one.circles for b in other.circles]
    )
    return _Pair(clear, (a, b), max(one.diameter, other.diameter), one, other)


@reused
def _close_gaps(bars: Sequence[LongBar]) -> list[_Pair]:
    """Those that could be the closest for their size."""
    apart = list(starmap(math.dist, combinations([(bar.x, bar.y) for bar in bars], 2)))
    # A larger bar's limit is at most this much wider, and a lap brings a bar at most this much nearer.
    largest = max([bar.diameter for bar in bars])
    spread = max([math.hypot(bar.x - x, bar.y - y) for bar in bars for x, y, _ in bar.circles])
    reach = max(1.5 * largest / 25, 1.0) * min(apart) + largest + 2 * spread
    return list(starmap(_gap, compress(combinations(bars, 2), [one <= reach for one in apart])))


def _clear_in(segment: Segment, found: BarSet, by_rc: bool) -> Measure:
    aggregate = segment.options.aggregate
    if segment.role == "beam" and segment.kind == "rc":
        return _clear_in_rc_beam(segment, found)
    pairs, hard = _close_gaps(found.bars), 0.0 if by_rc else 1.25 * aggregate
    wanted = {
        d_b: clear_spacing(d_b=d_b, aggregate=aggregate)
        if by_rc
        else max(clear_spacing_terms(d_b=d_b, aggregate=aggregate))
        for d_b in {pair.d_b for pair in pairs}
    }
    pair = min(pairs, key=lambda p: (p.clear >= hard - 0.05, round(p.clear / wanted[p.d_b], 4)))
    limit = wanted[pair.d_b]
    status: Status = "fail"
    if by_rc:
        clause, formula = "RC 25.2.3" if segment.kind == "rc" else text("Draft 4.3.3(2)"), _IN_RC_COLUMN
    elif exceeds(hard, pair.clear, "mm"):
        clause, formula, limit = "SRC 4.3.1(3), 4.6.1", "1.25 × aggregate", hard
    else:
        clause, formula, status = "SRC 4.3.1(3)", _IN_SRC, "warn"
    word = partial(_too_close, segment, found, pair, wanted[pair.d_b], formula, clause)
    return measure_at_least(pair.clear, limit, "mm", word, status)


def _clear_in_rc_beam(segment: Segment, found: BarSet) -> Measure:
    pair, limit = _closest_in_rc_beam(found.bars, segment.options.aggregate)
    clause, formula = ("RC 25.2.1", _IN_RC_LAYER) if pair.is_in_one_layer else ("RC 25.2.2", "")
    return measure_at_least(pair.clear, limit, "mm", partial(_too_close, segment, found, pair, limit, formula, clause))


@reused
def _closest_in_rc_beam(bars: Sequence[LongBar], aggregate: float) -> tuple[_Pair, float]:
    """For its limit, which is given with it."""
    limited = [
        (pair, rc_beams.clear_spacing(d_b=pair.d_b, aggregate=aggregate) if pair.is_in_one_layer else BETWEEN_LAYERS)
        for pair in starmap(_gap, combinations(bars, 2))
    ]
    return min(limited, key=lambda one: round(one[0].clear / one[1], 4))


def _too_close(
    segment: Segment, found: BarSet, pair: _Pair, wanted: float, formula: str, clause: str, gap: Measure
) -> Finding:
    (clear, _, d_b, first, second), working = pair, Working()
    working.given("clear", clear, "mm")
    if formula:
        working.given("db", d_b, "mm")
        working.given("aggregate", segment.options.aggregate, "mm", unless_set(20))
    limit = working.step("clear_min", formula, gap.limit, "mm", clause)
    z, shift = (found.bottom + found.top) / 2, math.ceil(wanted - clear - 0.05)
    return gap.finding(
        _at_heights(
            text(
                "The closest bars are {clear} clear of each other, against a minimum of {limit}",
                clear=amount(clear, "mm"),
                limit=amount(limit, "mm"),
            ),
            segment,
            found,
        ),
        fix=text(
            "Move the bars at {first} and {second}, and any like them, {shift} further apart, or bundle them.",
            first=position(first.x, first.y),
            second=position(second.x, second.y),
            shift=amount(shift, "mm"),
        ),
        fix_values={"further_apart": shift},
        bars=(*first.bars, *second.bars),
        view=views.segment_section(segment, z),
        marks=(Mark("dimension", _between_surfaces(pair, z), text("{clear} clear", clear=bare_length(clear))),),
        working=working,
        clause=clause,
    )


def _between_surfaces(pair: _Pair, z: float) -> tuple[Point, Point]:
    (x0, y0, d0), (x1, y1, d1) = pair.circles
    centres = max(pair.clear + (d0 + d1) / 2, 1e-6)
    ux, uy = (x1 - x0) / centres / 2, (y1 - y0) / centres / 2
    return (x0 + ux * d0, y0 + uy * d0, z), (x1 - ux * d1, y1 - uy * d1, z)
