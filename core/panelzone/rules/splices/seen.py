"""The bar splices that a model shows, apart from the cuts that only end its elements."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from panelzone.geometry.boxes import overlap
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import LongBar, Splice
from panelzone.model.parts.steelwork import AT_FLOOR, LONGEST_PIECE
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Mark, View
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope

NEEDS_SPLICES = "the main bars, cut where they are spliced"
WHAT_IS_A_SPLICE = (
    "Main bars are coupled where a sleeve is modelled on them, and taken as coupled or welded where they meet end to "
    "end within 4 diameters. Those that overlap are lapped, however little: like bars with straight ends up to 150 mm "
    "apart, and others within 3 diameters. Like bars that stop short of each other are a lap that fails: anywhere in "
    "a column's clear height, and within 12 diameters in a beam's span."
)
NOT_MODELLED = (
    "Column bars that all end in the joint or at the floor, beam bars that meet end to end in a support, and bars over "
    "18 m long are taken as drawn without their splices, and left unchecked. A shorter bar that runs through has no "
    "splice, and gets no result."
)
_MODEL_THEM = text("Model the laps or couplers where they will be, or check their places on the drawings.")


class Seen(NamedTuple):
    splices: tuple[Splice, ...]
    gap: Unknown | None  # why the member must have others


def is_caged(segment: Segment) -> bool:
    return any(piece.kind in CAGED for piece in segment.stretches or (segment,))


def is_src(segment: Segment) -> bool:
    """A member with an encased piece follows the SRC code."""
    return any(piece.kind in CAGED and piece.kind != "rc" for piece in segment.stretches or (segment,))


def has_place_limits(segment: Segment) -> bool:
    meets_column = segment.role == "column" or any(any(bay.supported) for bay in segment.bays)
    return is_caged(segment) and (segment.resists_earthquake or (is_src(segment) and meets_column))


def has_bars(segment: Segment) -> bool:
    return not isinstance(segment.cage, Unknown) and any(found.bars for found in segment.cage.bar_sets)


def modelled(segment: Segment) -> tuple[Splice, ...]:
    """For the rules that leave it to another to say that bars or splices are missing."""
    return seen(segment).splices if has_bars(segment) else ()


@reused
def seen(segment: Segment) -> Seen:
    scope.bar_sets(segment)
    splices, cut = _in_beam(segment) if segment.role == "beam" else _in_column(segment)
    longest = known(segment.cage).longest_bar
    if known(segment.cage).is_laid_out:
        return Seen(splices, None)
    if cut:
        reason = (
            text("Main bars are cut at the supports, as authoring tools draw them: {count}.", count=cut)
            if segment.role == "beam"
            else text(
                "Main bars are cut at the floor or in the joint, as authoring tools draw them: {count}.", count=cut
            )
        )
        return Seen(splices, Unknown(reason, _MODEL_THEM))
    if longest > LONGEST_PIECE:
        reason = text(
            "A main bar is drawn {length} long in one piece, so its splices are not modelled.",
            length=amount(longest, "mm", decimals=0),
        )
        return Seen(splices, Unknown(reason, _MODEL_THEM))
    return Seen(splices, None)


def require_all_modelled(segment: Segment) -> None:
    """Call last, once nothing has failed."""
    if gap := seen(segment).gap:
        raise CannotCheck(gap.reason, gap.remedy)


def _in_column(segment: Segment) -> tuple[tuple[Splice, ...], int]:
    cage = known(segment.cage)
    low = AT_FLOOR if segment.foot != "splice" else 0.0
    own = [one for one in cage.splices if one.start < segment.clear - (AT_FLOOR if segment.head != "splice" else 0.0)]
    cuts = [one for one in own if one.end <= low or (not one.is_lap and abs(one.end - segment.steelwork.floor) <= low)]
    cuts = [one for one in cuts if not (one.is_sleeved or (cage.is_laid_out and one.start >= 0))]
    real = [one for one in own if one not in cuts] if cuts else own
    if len(real) >= sum(len(bar.sizes) for bar in cage.bars_at(segment.middle) if bar.main):
        return tuple(real), 0
    if real and cuts:  # whoever staggered the others meant these too
        return tuple(own), cage.starting
    return tuple(real), len(cuts) + cage.starting


def _in_beam(segment: Segment) -> tuple[tuple[Splice, ...], int]:
    """Those in its bays and their supports, as far as the member itself goes."""
    supports = [(one.start, one.end) for bay in segment.bays for one in bay.supports if one]
    own = [(0.0, segment.clear), *(one for one in supports if overlap(one, (0.0, segment.clear)) >= -AT_FLOOR)]
    splices, cut = [], 0
    for line in known(segment.cage).lines:
        for one in line.splices if line.row != "side" else ():
            in_bay = any(bay.start - 1 <= middle(one) <= bay.end + 1 for bay in segment.bays)
            is_drawn = one.is_lap or one.is_sleeved or (in_bay and known(segment.cage).is_laid_out)
            if not is_drawn and any(start - AT_FLOOR <= middle(one) <= end + AT_FLOOR for start, end in supports):
                cut += any(start - AT_FLOOR <= middle(one) <= end + AT_FLOOR for start, end in own)
            elif any(start <= one.end and one.start <= end for start, end in own):
                splices.append(one)
    return tuple(splices), cut


def middle(splice: Splice) -> float:
    return (splice.start + splice.end) / 2


def bay_of(segment: Segment, splice: Splice) -> Bay:
    return min(segment.bays, key=lambda bay: max(bay.start - middle(splice), middle(splice) - bay.end))


def bar_of(segment: Segment, splice: Splice) -> LongBar | None:
    bars = known(segment.cage).bars_at(middle(splice))
    one, other = splice.bars
    return next((bar for bar in bars if one in bar.bars or other in bar.bars), None)


def bars_of(splices: Sequence[Splice]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(bar for splice in splices for bar in splice.bars))


def kind_of(splice: Splice) -> str:
    return text("a lap") if splice.is_lap else text("a coupler")


def elevation(segment: Segment, *places: float) -> View:
    return views.segment_elevation(segment, min(places), max(places))


def dimension(segment: Segment, start: float, end: float, label: str) -> Mark:
    """Beside a column, or over a beam."""
    x, y = (extent / 2 for extent in segment.outer_section.size)
    x, y = (0.0, y) if segment.role == "beam" else (x, 0.0)
    return Mark("dimension", ((x, y, start), (x, y, end)), label)


def splice_marks(splices: Sequence[Splice]) -> tuple[Mark, ...]:
    couplers = tuple((one.x, one.y, middle(one)) for one in splices if not one.is_lap)
    laps = (Mark("line", ((one.x, one.y, one.start), (one.x, one.y, one.end))) for one in splices if one.is_lap)
    return (*laps, *([Mark("spot", couplers)] if couplers else []))
