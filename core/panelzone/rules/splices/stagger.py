"""How many bars are spliced at one section, and how far apart their neighbours' splices are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from panelzone.codes.src_2011.splices import GREATEST_SPLICED_SHARE, STAGGER
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.cage import LongBar, Splice
from panelzone.model.parts.materials import bar_area
from panelzone.model.results import Finding
from panelzone.model.text import amount, number, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops.holding.perimeter import neighbours, round_perimeter
from panelzone.rules.splices import seen
from panelzone.rules.verdicts import Candidate, Measure, at_least, measure_at_most, worst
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
    findings: list[Candidate] = []
    if segment.role == "beam":
        splices = tuple(one for one in splices if not one.is_lap and any(seen.bay_of(segment, one).hinges))
    elif splices:
        findings.append(_share(segment, splices))
    if segment.resists_earthquake and not (findings and findings[0].status == "fail"):
        is_warned = bool(findings) and findings[0].status == "warn"
        findings += [one for one in _stagger(segment, splices) if not (is_warned and one.status == "warn")]
    finding = worst(*findings) if findings else None
    return None if finding and finding.status == "pass" and seen.seen(segment).gap else finding


def _share(segment: Segment, splices: Sequence[Splice]) -> Measure:
    middles, areas = [*map(seen.middle, splices)], [_area(segment, one) for one in splices]

    def greatest(groups: Iterable[list[int]]) -> tuple[float, list[Splice]]:
        """The greatest share of the main bars in any group."""
        found = []
        for numbers in filter(None, groups):
            total = sum([bar.area for bar in segment.main_bars_at(middles[numbers[0]])])
            found.append((min(sum([areas[n] for n in numbers]) / total, 1.0), [splices[n] for n in numbers]))
        return min(found, key=lambda pair: (-round(pair[0], 9), pair[1]), default=(0.0, []))

    by_middles = ([n for n, middle in enumerate(middles) if 0 <= middle - z < _ONE_SECTION] for z in {*middles})
    starts = {one.start for one in splices}
    by_lengths = ([n for n, one in enumerate(splices) if one.start <= z < one.end] for z in starts)
    (value, group), is_overlap = greatest(by_middles), False
    if value <= GREATEST_SPLICED_SHARE + 1e-6 and (longest := greatest(by_lengths))[0] > value + 1e-9:
        (value, group), is_overlap = longest, True

    def word(measure: Measure) -> Finding:
        working, z = Working(), max(one.start for one in group)
        working.given("n", len(group))
        working.given("As_ratio", value, "%")
        return measure.finding(
            text(
                "{share} % of the main bars are spliced at one section, {z} up the clear height, "
                "against a limit of 50 %.",
                share=number(100 * value),
                z=amount(z, "mm", decimals=0),
            ),
            working=working,
            clause="SRC 8.6.2(2)",
            fix=text("Stagger the laps by their whole length, or use couplers.") if is_overlap else _FIX,
            fix_values={"stagger": max(one.end - one.start for one in group) if is_overlap else STAGGER},
            bars=seen.bars_of(group),
            view=seen.elevation(segment, *(end for one in splices for end in (one.start, one.end))),
            marks=seen.splice_marks(group),
        )

    return measure_at_most(value, GREATEST_SPLICED_SHARE, "%", word, "warn" if is_overlap else "fail")


def _area(segment: Segment, splice: Splice) -> float:
    """That of the bar which the section counts, where the two differ."""
    bar = seen.bar_of(segment, splice)
    return bar.area / len(bar.sizes) if bar else bar_area(splice.diameter)


def _pairs(segment: Segment, bars: Sequence[LongBar]) -> Iterator[tuple[LongBar, LongBar]]:
    yield from ((bar, bar) for bar in bars if len(bar.sizes) > 1)
    if segment.role == "column":
        yield from ((one, other) for _, one, other in neighbours(round_perimeter(bars)))
        return
    for side in measures.FACES:
        rest = [bar for bar in measures.row(bars, side) if bar.row != "slab"]
        while layer := measures.outer_layer(rest, side):
            yield from zip(layer, layer[1:])
            rest = [bar for bar in rest if bar not in layer]


def _neighbouring(segment: Segment, splices: Sequence[Splice]) -> list[tuple[float, Splice, Splice]]:
    """The splices of neighbouring bars, with the distance between their middles."""
    on_bar = defaultdict(list)
    for n, splice in enumerate(splices):
        for bar in splice.bars:
            on_bar[bar].append(n)
    cage, middles = known(segment.cage), [*map(seen.middle, splices)]
    pairs: set[tuple[int, int]] = set()
    for found in filter(None, {*map(cage.set_at, {*middles})}):
        for one, other in _pairs(segment, found.main_bars):
            firsts = [n for bar in one.bars for n in on_bar[bar]]
            pairs.update(product(firsts, [n for bar in other.bars for n in on_bar[bar]]))
    return [(abs(middles[i] - middles[j]), splices[i], splices[j]) for i, j in pairs if i != j]


def _stagger(segment: Segment, splices: Sequence[Splice]) -> list[Candidate]:
    pairs = _neighbouring(segment, splices) if splices else []
    if not pairs:
        return []
    apart, first, second = min(pairs)
    at_fault = sorted({one for distance, *both in pairs if distance < STAGGER - LENGTH_TOLERANCE for one in both})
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
    close = sorted(gap for gap in gaps if gap[0] < STAGGER - LENGTH_TOLERANCE and (gap[1].is_lap or gap[2].is_lap))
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
