"""How close together bars may be."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, compress, starmap
from typing import NamedTuple

from panelzone.codes.rc_2023 import beam_detailing as rc_beams
from panelzone.codes.rc_2023.beam_detailing import BETWEEN_LAYERS
from panelzone.codes.rc_2023.detailing import clear_spacing
from panelzone.codes.src_2011.detailing import clear_spacing_terms
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.joints import Point
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, LongBar
from panelzone.model.results import Finding, Mark, Status
from panelzone.model.text import amount, text
from panelzone.model.working import Working
from panelzone.reuse import hashed, reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.bars.spacing import POSITIONS, at_heights
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import (
    Measure,
    exceeds,
    measure_at_least,
    rounded_up,
    worst,
)
from panelzone.rules.wording import bare_length, position, unless_set

_Circle = tuple[float, float, float]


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
    covers=("4.3.1(3) columns", "4.3.1 beams", "RC 25.2.1", "RC 25.2.3"),
    needs=(scope.NEEDS_BARS, "the aggregate size (20 mm unless set)"),
    readings=(
        POSITIONS,
        "SRC 4.3.1 prints the least of its three distances. Panelzone fails below that or below 4.6.1's 1.25 × "
        "aggregate, and warns below the greatest.",
        "A bundle's db is its equivalent diameter. Both bars of a lap keep clear of their neighbours. A U-bar at "
        "a member's end laps the longer bar that is within a diameter of each leg.",
    ),
    rests_on=("positions", "cover", "splices", "anywhere"),
    aspects=("bars",),
)
def bar_spacing_clear(segment: Segment, context: Context) -> Finding:
    as_rc = context.edition.column_bars_spaced_as_rc or segment.kind == "rc"
    return _closest(segment, segment.role == "column" and as_rc)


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


def _without_end_laps(segment: Segment, found: BarSet) -> Sequence[LongBar]:
    """Each leg of a U-bar that closes a member's end is one position with the longer bar that it lies beside."""
    counts = Counter(position for bar in found.bars for position in set(bar.bars))
    if len(counts) == sum(counts.values()):
        return found.bars
    sets = scope.bar_sets(segment)
    reach = Counter(position for one in sets for position in {n for bar in one.bars for n in bar.bars})
    legs = [bar for bar in found.bars if all(counts[position] > 1 for position in bar.bars)]
    kept = [bar for bar in found.bars if bar not in legs]
    for leg in legs:
        longer = (bar for bar in kept if max(map(reach.__getitem__, bar.bars)) > reach[leg.bars[0]])
        lap = min((_gap(leg, bar) for bar in longer), key=lambda pair: pair.clear, default=None)
        if lap and lap.clear < lap.d_b:
            kept[kept.index(lap.second)] = replace(lap.second, circles=lap.second.circles + leg.circles)
        else:
            kept.append(leg)
    return hashed(tuple(kept)) if len(kept) > 1 else found.bars


def _clear_in(segment: Segment, found: BarSet, by_rc: bool) -> Measure:
    aggregate = segment.options.aggregate
    if segment.role == "beam" and segment.kind == "rc":
        return _clear_in_rc_beam(segment, found)
    pairs, hard = _close_gaps(_without_end_laps(segment, found)), 0.0 if by_rc else 1.25 * aggregate
    wanted = {
        d_b: clear_spacing(d_b=d_b, aggregate=aggregate)
        if by_rc
        else max(clear_spacing_terms(d_b=d_b, aggregate=aggregate))
        for d_b in {pair.d_b for pair in pairs}
    }
    pair = min(pairs, key=lambda p: (p.clear >= hard - LENGTH_TOLERANCE, round(p.clear / wanted[p.d_b], 4)))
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
    pair, limit = _closest_in_rc_beam(_without_end_laps(segment, found), segment.options.aggregate)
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
    z, shift = (found.bottom + found.top) / 2, rounded_up(wanted - clear)
    return gap.finding(
        at_heights(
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
