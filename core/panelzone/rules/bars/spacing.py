"""How far apart bars may be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from panelzone.codes.rc_2023.detailing import HIGH_AXIAL_SHARE
from panelzone.codes.src_2011.detailing import GREATEST_BAR_SPACING
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.editions import DRAFT
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, LongBar
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.parts.sections import Section
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import high_axial
from panelzone.rules.hoops.holding.perimeter import Neighbours, at, neighbours, round_perimeter, widest_first
from panelzone.rules.strength.columns.axial_share import concrete_area, rc_axial_share
from panelzone.rules.verdicts import (
    Measure,
    exceeds,
    measure_at_most,
    worst,
)
from panelzone.rules.wording import MOST_POSITIONS, along_beam, bare_length, position

_HIGH_AXIAL_SPACING = 200.0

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
    scope.least_side(segment)
    findings = [_spacing_in(segment, found, limit, source) for found in scope.layouts(segment) if len(found.bars) >= 3]
    if all(finding.status == "pass" for finding in findings):
        scope.require_bars_throughout(segment)
    return worst(*findings)


def _counted(bars: Sequence[LongBar]) -> list[LongBar]:
    return [bar for bar in bars if bar.main or max(bar.sizes) >= BAR_DIAMETERS["D13"] - LENGTH_TOLERANCE]


@reused
def _neighbours(bars: Sequence[LongBar], section: Section) -> tuple[list[Neighbours], float]:
    """And the widest distance."""
    counted, outline = _counted(bars), section.outline if section.shape == "other" else None
    pairs = neighbours(round_perimeter(counted if len(counted) > 1 else bars, outline))
    return pairs, widest_first(pairs)[0][0]


def _spacing_in(segment: Segment, found: BarSet, limit: float, source: str) -> Measure:
    return measure_at_most(
        _neighbours(found.bars, segment.outer_section)[1], limit, "mm", partial(_too_wide, segment, found, source)
    )


def _too_wide(segment: Segment, found: BarSet, source: str, spacing: Measure) -> Finding:
    limit, z = spacing.limit, (found.bottom + found.top) / 2
    pairs = widest_first(_neighbours(found.bars, segment.outer_section)[0], limit + LENGTH_TOLERANCE)
    widest, first, second = pairs[0]
    too_wide = [pair for pair in pairs if exceeds(pair[0], limit, "mm")]
    added = [_places_between(a, b, math.ceil((gap - LENGTH_TOLERANCE) / limit) - 1) for gap, a, b in too_wide]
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
        sentences(at_heights(stated, segment, found), ignored),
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


def at_heights(statement: str, segment: Segment, found: BarSet) -> str:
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
