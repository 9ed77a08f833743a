"""Bars in line that stop short of each other, by too much for a butt or too little for two cut-offs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product

from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.materials import bar_name
from panelzone.model.parts.stretches import Bay, Span
from panelzone.model.results import Finding, Status
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.rules.splices import seen
from panelzone.rules.verdicts import exceeds
from panelzone.rules.wording import bare_length

_LEAST_SAVING = 0.2  # of the span. Bars that are cut off from both ends leave more than this between them
_IN_LINE = 3  # diameters


def unjoined(segment: Segment) -> Iterator[Finding]:
    if not seen.has_bars(segment) or known(segment.cage).is_laid_out:
        return
    for bay in segment.bays:
        yield from _in_span(segment, bay, [line for line in known(segment.cage).lines if line.row != "side"])
    for splice in seen.modelled(segment) if segment.options.coupler_type is None else ():
        if not (splice.is_lap or splice.is_sleeved) and exceeds(splice.length, splice.diameter, "mm"):
            message = text(
                "{size} bars stop {length} short of each other, and no coupler is modelled.",
                size=bar_name(splice.diameter),
                length=amount(splice.length, "mm", decimals=0),
            )
            fix = text("Model the couplers, or set `coupler_type` if the drawings show them.").asks("coupler_type")
            yield _gap(segment, "unchecked", message, fix, (splice.start, splice.end), splice.bars)


def _in_span(beam: Segment, bay: Bay, lines: Sequence[BarLine]) -> Iterator[Finding]:
    stopping, starting = ([line for line in lines if bay.start < line.ends[side].tip < bay.end] for side in (1, 0))
    for one, other in product(stopping, starting):
        first, second = one.ends[1], other.ends[0]
        gap, middle = second.tip - first.tip, (first.tip + second.tip) / 2
        if gap <= 0 or math.hypot(first.x - second.x, first.y - second.y) > _IN_LINE * one.diameter:
            continue
        stated = {"size": bar_name(one.diameter), "length": amount(gap, "mm", decimals=0)}
        where = (first.tip, second.tip), (one.bars[-1], other.bars[0])
        is_crossed = any(line.row == one.row and line.start <= middle <= line.end for line in lines)
        if beam.kind == "rc" and one.row == "bottom" and bay.root is None and not is_crossed:
            message = text(
                "{size} bars stop {length} short of each other, which leaves the span with no bottom bars.", **stated
            )
            yield _gap(beam, "fail", message, text("Carry the bottom bars right across the span."), *where)
        elif gap < _LEAST_SAVING * (bay.end - bay.start):
            message = text(
                "{size} bars stop {length} short of each other, so only the others carry the moment there.", **stated
            )
            yield _gap(
                beam, "warn", message, text("Lap or couple them, unless each is meant to be cut off there."), *where
            )


def _gap(segment: Segment, status: Status, message: str, fix: str, span: Span, bars: tuple[int, ...]) -> Finding:
    view, marks = seen.elevation(segment, *span), (seen.dimension(segment, *span, bare_length(span[1] - span[0])),)
    return Finding(status, message, fix=fix, clause="RC 25.5", bars=bars, view=view, marks=marks)
