"""The size, number and ratio of a column's main bars, and the size of the column."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, LongBar
from panelzone.model.parts.materials import BAR_DIAMETERS, bar_area, bar_name
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, number, text
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.bars.spacing import AUXILIARY
from panelzone.rules.beams import bar_places
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops.holding.perimeter import at
from panelzone.rules.verdicts import Measure, at_least, measure_at_least, measure_at_most, rounded_up, worst
from panelzone.rules.wording import bare_length

CORNERS = {(1, 1): "+x +y", (-1, 1): "-x +y", (-1, -1): "-x -y", (1, -1): "+x -y"}


@rule(
    "bar-size",
    name="Main bar size",
    title="Main bars too small",
    group="bars",
    subject="segment",
    applies=scope.is_encased_member,
    applies_to=scope.ENCASED_MEMBERS,
    measures="The diameter of the smallest main bar.",
    clause="SRC 4.3.1(2)",
    limit="at least D16 (15.9 mm)",
    covers=("4.3.1(2) columns", "4.3.1 beams"),
    needs=(scope.NEEDS_BARS,),
    readings=(AUXILIARY, "A beam's side bars are auxiliary."),
    rests_on=(),
    aspects=("bars",),
)
def bar_size(segment: Segment, context: Context) -> Finding:
    smallest, least = scope.smallest_main_bar(segment), BAR_DIAMETERS["D16"]
    found = next(s for s in scope.bar_sets(segment) if any(smallest in bar.sizes for bar in s.main_bars))
    small = [bar for bar in found.main_bars if smallest in bar.sizes]
    z = (found.bottom + found.top) / 2
    working = Working()
    return at_least(
        working.given("db", smallest, "mm"),
        working.given("db_min", least, "mm", "SRC 4.3.1(2)"),
        "mm",
        text("The smallest main bar is {smallest}, against a minimum of D16.", smallest=bar_name(smallest)),
        working=working,
        fix=text("Make the {count} {smallest} main bars D16.", count=len(small), smallest=bar_name(smallest)),
        fix_values={"diameter": least},
        bars=tuple(position for bar in small for position in bar.bars),
        view=views.segment_section(segment, z),
        marks=(Mark("spot", tuple(at(bar, z) for bar in small), bar_name(smallest)),),
    )


@rule(
    "corner-bars",
    name="Corner bars",
    title="Too few main bars in a corner",
    group="bars",
    subject="segment",
    applies=lambda segment: scope.is_encased_member(segment) and segment.outer_section.shape != "circle",
    applies_to="encased columns that are not round, and SRC beams",
    measures="The main bars in the corner that has fewest.",
    clause="SRC 4.3.1(1), 4.3.3(1)",
    limit="at least one in each corner; in a column, warns below three",
    covers=("4.3.1(1) columns", "4.3.1 beams"),
    needs=(scope.NEEDS_BARS,),
    readings=(
        "A corner bar lies within a diameter and 10 mm of the outermost bars of both faces. Its two companions may be "
        "anywhere in that quarter of the section.",
        "In a beam it is in the outer layer, within a diameter and 40 mm of the stirrups' leg.",
    ),
    rests_on=("positions", "cover", "anchorage", "cut-offs"),
    aspects=("bars",),
)
def corner_bars(segment: Segment, context: Context) -> Finding:
    if segment.role == "beam":
        return bar_places.corner_bars(segment)
    scope.regular_section(segment)
    return worst(*(_corners_in(segment, found) for found in scope.layouts(segment)))


def _corners_in(segment: Segment, found: BarSet) -> Measure:
    size, z = segment.outer_section.size, (found.bottom + found.top) / 2
    # Faces are measured from the concrete, so that a face with no bars cannot redraw the corner.
    furthest = [
        max([abs(bar.x) for bar in found.bars], default=0.0),
        max([abs(bar.y) for bar in found.bars], default=0.0),
    ]
    inset = min(size[0] / 2 - furthest[0], size[1] / 2 - furthest[1]) if found.bars else 0.0
    outer = [max(size[n] / 2 - inset - 40, furthest[n]) for n in (0, 1)]
    counts = {corner: _bars_in_corner(found.main_bars, corner, outer) for corner in CORNERS}
    fewest = min(counts.values())
    needed = 3 if fewest else 1

    def word(measure: Measure) -> Finding:
        short = [corner for corner, count in counts.items() if count < needed]
        names = joined(", ", (CORNERS[corner] for corner in short))
        working = Working()
        working.given("n", fewest, "", text("model, the corner with fewest"))
        working.given("n_min", needed, "", "SRC 4.3.3(1)")
        if not short:
            message = text("Every corner has at least {fewest} main bars.", fewest=fewest)
        elif fewest:
            message = text(
                "Three main bars in each corner is the norm, and there are as few as {fewest} (corners {names}).",
                fewest=fewest,
                names=names,
            )
        else:
            message = text(
                "There is no main bar in the corner at {names}, from {bottom} to {top} up.",
                names=names,
                bottom=amount(found.bottom, "mm", bare=True, decimals=0),
                top=amount(found.top, "mm", decimals=0),
            )
        return measure.finding(
            message,
            working=working,
            clause="SRC 4.3.3(1)",
            fix=text("Give the corners at {names} three main bars each, continuous through the joints.", names=names),
            fix_values={"bars_per_corner": 3},
            view=views.segment_section(segment, z),
            marks=(
                Mark(
                    "spot",
                    tuple((x * outer[0], y * outer[1], z) for x, y in short),
                    text("{fewest} of 3", fewest=fewest),
                ),
            )
            if short
            else (),
        )

    return measure_at_least(fewest, needed, "", word, "warn" if fewest else "fail")


def _bars_in_corner(bars: Sequence[LongBar], corner: tuple[int, int], outer: Sequence[float]) -> int:
    quarter = [bar for bar in bars if corner[0] * bar.x > bar.diameter and corner[1] * bar.y > bar.diameter]
    has_corner_bar = any(max(outer[0] - abs(bar.x), outer[1] - abs(bar.y)) <= bar.diameter + 10 for bar in quarter)
    return sum([len(bar.sizes) for bar in quarter]) if has_corner_bar else 0


@rule(
    "bar-ratio",
    name="Main bar ratio",
    title="Main bar ratio out of range",
    group="bars",
    subject="segment",
    applies=lambda segment: scope.is_seismic_caged(segment) or (scope.is_caged(segment) and segment.kind == "rc"),
    applies_to="seismic encased columns, and RC columns",
    measures="The area of the main bars over the gross area. A lap counts once.",
    clause="SRC 9.6.3(2); RC 10.6.1, 18.4.4.1",
    limit="at most 3 % in encased columns; 1 to 6 % in RC columns, or to 8 % with laps if they are not seismic",
    covers=("9.6.3(2)(1)", "RC 10.6.1", "RC 18.4.4.1"),
    needs=(scope.NEEDS_BARS,),
    readings=(
        AUXILIARY,
        "In a building with no earthquake design, 0.5 to 1 % only warns: the column may be oversized (RC 10.3.1.2).",
    ),
    rests_on=(),
    aspects=("concrete", "bars"),
)
def bar_ratio(segment: Segment, context: Context) -> Finding:
    smallest = scope.smallest_main_bar(segment)
    sets = scope.bar_sets(segment) if segment.taper or not segment.options.seismic else scope.layouts(segment)
    places = [(found, (found.bottom + found.top) / 2) for found in sets]
    places += [(found, z) for found in sets if segment.taper for z in (found.bottom, found.top)]
    finding = worst(*(one for found, z in places for one in _ratio_in(segment, found, z, smallest)))
    if finding.status == "pass":
        scope.require_bars_throughout(segment)
    return finding


def _ratio_in(segment: Segment, found: BarSet, z: float, d_b: float) -> Iterator[Measure]:
    area, gross = sum([bar.area for bar in found.main_bars]), segment.outer_at(z).area
    ratio = area / gross
    most, clause = (0.06, "RC 18.4.4.1") if segment.kind == "rc" else (0.03, "SRC 9.6.3(2)")
    most, clause = (most, clause) if segment.options.seismic else (0.08, "RC 10.6.1")
    # Only the 8 % takes in the lapped bars (commentary to RC 10.6.1.1).
    lapped = sum([bar_area(size) for bar in found.main_bars for _, _, size in bar.circles]) / gross
    greatest_ratio = ratio if segment.options.seismic else max(ratio, lapped)
    may_be_oversized = not segment.options.seismic and segment.options.drift in ("none", "perhaps") and ratio >= 0.005

    def shown() -> dict[str, Any]:
        working = Working()
        working.given("Ar", area, "mm²")
        working.given("Ag", gross, "mm²")
        working.step("rho", "Ar / Ag", ratio, "%")
        marks = (Mark("spot", tuple([at(bar, z) for bar in found.main_bars]), amount(100 * ratio, "%")),)
        return {"working": working, "clause": clause, "view": views.segment_section(segment, z), "marks": marks}

    def too_many(measure: Measure) -> Finding:
        greatest = math.floor(most * gross)
        return measure.finding(
            text(
                "The main bars are {ratio} % of the section, against a limit of {most:.0f} %.",
                ratio=number(100 * greatest_ratio),
                most=100 * most,
            ),
            fix=text("Bring the main bars down to {most}, or enlarge the column.", most=amount(greatest, "mm²")),
            fix_values={"greatest_area": greatest},
            **shown(),
        )

    def too_few(measure: Measure) -> Finding:
        added = math.ceil((0.01 * gross - area) / bar_area(d_b) - 1e-9)
        return measure.finding(
            text("The main bars are {ratio} % of the section, against a minimum of 1 %.", ratio=number(100 * ratio)),
            fix=text("Add 1 more {size} main bar.", size=bar_name(d_b))
            if added == 1
            else text("Add {added} more {size} main bars.", added=added, size=bar_name(d_b)),
            fix_values={"bars_to_add": added},
            **shown(),
        )

    yield measure_at_most(greatest_ratio, most, "%", too_many)
    if segment.kind == "rc":
        yield measure_at_least(ratio, 0.01, "%", too_few, "warn" if may_be_oversized else "fail")


@rule(
    "column-size",
    name="Column size",
    title="Column too small",
    group="bars",
    subject="segment",
    applies=scope.is_seismic_caged,
    applies_to="seismic encased and RC columns",
    measures="The column's shorter side, or its diameter.",
    clause="SRC 9.6.3(1); RC 18.4.2",
    limit="at least 300 mm, and at least 0.4 of the longer side",
    covers=("9.6.3(1)", "RC 18.4.2.1"),
    needs=("the column's concrete",),
    rests_on=(),
    aspects=("size",),
)
def column_size(segment: Segment, context: Context) -> Finding:
    size = scope.regular_section(segment).size
    clause = "RC 18.4.2" if segment.kind == "rc" else "SRC 9.6.3(1)"
    working = Working()
    short, long = working.given("short", min(size), "mm"), working.given("long", max(size), "mm")
    least = working.step(
        "short_min", text("max({least}, 0.4 × long)", least=amount(300, "mm")), max(300.0, 0.4 * long), "mm", clause
    )
    side = rounded_up(least, 10)
    x, y, z = size[0] / 2, size[1] / 2, segment.clear / 2
    return at_least(
        short,
        least,
        "mm",
        text(
            "The column's shorter side is {short}, against a minimum of {least}.",
            short=amount(short, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        clause=clause,
        fix=text(
            "Make the column at least {side} × {long}.",
            side=amount(side, "mm", bare=True),
            long=amount(max(side, long), "mm", decimals=0),
        ),
        fix_values={"short_side": side},
        marks=(Mark("dimension", ((-x, y, z), (x, y, z)) if x <= y else ((x, -y, z), (x, y, z)), bare_length(short)),),
    )
