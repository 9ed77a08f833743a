"""How many bars are spliced at one section, and how far apart their neighbours' splices are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from panelzone.codes.src_2011.splices import GREATEST_SPLICED_SHARE, STAGGER
from panelzone.model.members import Segment
from panelzone.model.parts.cage import LongBar, Splice
from panelzone.model.parts.materials import bar_area
from panelzone.model.results import Finding
from panelzone.model.text import amount, number, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules.beams import measures
from panelzone.rules.cage.perimeter import neighbours, round_perimeter
from panelzone.rules.declaration import Context, rule
from panelzone.rules.splices import seen
from panelzone.rules.verdicts import at_least, at_most, worst
from panelzone.rules.wording import bare_length

_ONE_SECTION = 150.0  # about a coupler's length
_FIX = text("Splice every other bar, and the rest at least {least} further on.", least=amount(STAGGER, "mm"))


@rule(
    "splice-stagger",
    name="Stagger of bar splices",
    title="Bar splices not staggered",
    group="bars",
    subject="segment",
    applies=lambda segment: seen.is_src(segment) and (segment.role == "column" or segment.resists_earthquake),
    applies_to="encased columns, and SRC beams of the moment frame",
    measures="The share of a column's main bars that is spliced at one section, and the distance between the splices "
    "of neighbouring bars.",
    clause="SRC 8.6.2(2), 9.5.3(2)(4), 9.6.3(2)(3)",
    limit="columns: at most 50 % at one section. Seismic columns, and couplers in frame beams: neighbouring bars "
    "spliced at least 600 mm apart",
    covers=("8.6.2(1)", "8.6.2(2)"),
    needs=(seen.NEEDS_SPLICES,),
    readings=(
        seen.WHAT_IS_A_SPLICE,
        "A splice is placed by its middle, and those within 150 mm are at one section. Staggered laps that still "
        "overlap for more than half the bars give a warning.",
        "The code does not say how the 600 mm is measured. Neighbouring laps fail if their middles are closer, and "
        "warn if their nearer ends are.",
        "`splice-place` reports the splices that are not modelled.",
    ),
    each_piece=False,
    rests_on=("splices",),
    aspects=("bars",),
)
def splice_stagger(segment: Segment, context: Context) -> Finding | None:
    splices = seen.modelled(segment)
    findings = []
    if segment.role == "beam":
        splices = tuple(one for one in splices if not one.is_lap and any(seen.bay_of(segment, one).hinges))
    elif splices:
        findings.append(_share(segment, splices))
    if segment.resists_earthquake and not (findings and findings[0].status == "fail"):
        is_warned = bool(findings) and findings[0].status == "warn"
        findings += [one for one in _stagger(segment, splices) if not (is_warned and one.status == "warn")]
    finding = worst(*findings) if findings else None
    return None if finding and finding.status == "pass" and seen.seen(segment).gap else finding


def _share(segment: Segment, splices: Sequence[Splice]) -> Finding:
    def share(group: Sequence[Splice]) -> float:
        total = sum(bar.area for bar in segment.main_bars_at(seen.middle(group[0])))
        return min(sum(_area(segment, one) for one in group) / total, 1.0)

    by_middles = [
        [one for one in splices if 0 <= seen.middle(one) - z < _ONE_SECTION] for z in {*map(seen.middle, splices)}
    ]
    by_lengths = [[one for one in splices if one.start <= z < one.end] for z in {one.start for one in splices}]
    group, is_overlap = max(sorted(by_middles), key=share), False
    if share(group) <= GREATEST_SPLICED_SHARE + 1e-6:
        longest = max(sorted(filter(None, by_lengths)), key=share, default=group)
        group, is_overlap = (longest, True) if share(longest) > share(group) else (group, False)
    working, z = Working(), max(one.start for one in group)
    working.given("n", len(group))
    value = working.given("As_ratio", share(group), "%")
    return at_most(
        value,
        GREATEST_SPLICED_SHARE,
        "%",
        text(
            "{share} % of the main bars are spliced at one section, {z} up the clear height, against a limit of 50 %.",
            share=number(100 * value),
            z=amount(z, "mm", decimals=0),
        ),
        working=working,
        otherwise="warn" if is_overlap else "fail",
        clause="SRC 8.6.2(2)",
        fix=text("Stagger the laps by their whole length, or use couplers.") if is_overlap else _FIX,
        fix_values={"stagger": max(one.end - one.start for one in group) if is_overlap else STAGGER},
        bars=seen.bars_of(group),
        view=seen.elevation(segment, *(end for one in splices for end in (one.start, one.end))),
        marks=seen.splice_marks(group),
    )


def _area(segment: Segment, splice: Splice) -> float:
    """That of the bar which the section counts, where the two differ."""
    bar = seen.bar_of(segment, splice)
    return bar.area / len(bar.sizes) if bar else bar_area(splice.diameter)


def _pairs(segment: Segment, z: float) -> Iterator[tuple[LongBar, LongBar]]:
    bars = [bar for bar in known(segment.cage).bars_at(z) if bar.main]
    yield from ((bar, bar) for bar in bars if len(bar.sizes) > 1)
    if segment.role == "column":
        yield from ((one, other) for _, one, other in neighbours(round_perimeter(bars)))
        return
    for side in measures.FACES:
        rest = [bar for bar in measures.row(bars, side) if bar.row != "slab"]
        while layer := measures.outer_layer(rest, side):
            yield from zip(layer, layer[1:])
            rest = [bar for bar in rest if bar not in layer]


def _stagger(segment: Segment, splices: Sequence[Splice]) -> list[Finding]:
    def on(bar: LongBar) -> list[Splice]:
        return [one for one in splices if not set(one.bars).isdisjoint(bar.bars)]

    pairs = {
        (abs(seen.middle(first) - seen.middle(second)), first, second)
        for z in {*map(seen.middle, splices)}
        for one, other in _pairs(segment, z)
        for first in on(one)
        for second in on(other)
        if first != second
    }
    if not pairs:
        return []
    apart, first, second = min(pairs)
    at_fault = sorted({one for distance, *both in pairs if distance < STAGGER - 0.05 for one in both})
    working, clause = Working(), "SRC 9.5.3(2)(4)" if segment.role == "beam" else "SRC 9.6.3(2)(3)"
    finding = at_least(
        working.given("x", apart, "mm"),
        working.given("x_min", STAGGER, "mm", clause),
        "mm",
        text(
            "Neighbouring bars are spliced {apart} apart, against a minimum of {least}.",
            apart=amount(apart, "mm"),
            least=amount(STAGGER, "mm"),
        ),
        working=working,
        clause=clause,
        fix=_FIX,
        fix_values={"stagger": STAGGER},
        bars=seen.bars_of(at_fault),
        view=seen.elevation(segment, first.start, first.end, second.start, second.end),
        marks=(
            seen.dimension(segment, seen.middle(first), seen.middle(second), bare_length(apart)),
            *seen.splice_marks(at_fault),
        ),
    )
    gaps = [(max(one.start, other.start) - min(one.end, other.end), one, other) for _, one, other in pairs]
    close = sorted(gap for gap in gaps if gap[0] < STAGGER - 0.05 and (gap[1].is_lap or gap[2].is_lap))
    if finding.status != "pass" or not close:
        return [finding]
    gap, laps = max(close[0][0], 0.0), sorted({one for _, *both in close for one in both})
    message = text(
        "The nearer ends of neighbouring laps are {apart} apart, though their middles are {least} or more.",
        apart=amount(gap, "mm"),
        least=amount(STAGGER, "mm"),
    )
    fix = text("Confirm that the stagger is measured between middles, or use couplers.")
    shown = {"bars": seen.bars_of(laps), "view": finding.view, "marks": seen.splice_marks(laps)}
    return [at_least(gap, STAGGER, "mm", message, otherwise="warn", clause=clause, fix=fix, **shown)]
