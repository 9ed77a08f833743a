"""Cover to the ends of a beam's bars, for `bar-cover`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from statistics import fmean

from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.stretches import OpenEnd
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.rules import views
from panelzone.rules.bars.clear_distances import cover_finding, cover_label, shortfall
from panelzone.rules.verdicts import Measure, exceeds, measure_at_least

READING = (
    "The ends of a beam's bars, hooks included, are judged where no beam, wall or slab carries on: at the far face of "
    "its last support, and at a cantilever's tip. A bar that stands over 150 mm out is taken as a starter."
)
_STARTER = 150.0


def thin_ends(segment: Segment) -> Iterator[Measure]:
    """Only the ends that fail, so that a pass goes on showing the cover of the section."""
    for end in segment.beam_concrete.ends:
        bay = segment.bays[-end.side]
        lines = [line for line in known(segment.cage).lines if line.y < end.top and line.row != "slab"]
        covers = [(cover, line) for line in lines if -_STARTER <= (cover := _cover(line, end)) <= _STARTER]
        if not covers:
            continue
        cover, line = min(covers, key=lambda pair: pair[0])
        # A girder or a wall may be askew, and its face is known only on the beam's axis.
        if bay.supports[end.side] and not bay.supported[end.side]:
            cover = fmean(own for own, one in covers if one.row == line.row)
        if exceeds(segment.options.cover, cover, "mm"):
            yield measure_at_least(cover, segment.options.cover, "mm", partial(_finding, segment, line, end))


def _cover(line: BarLine, end: OpenEnd) -> float:
    return end.z - line.tips[1] if end.side else line.tips[0] - end.z


def _finding(segment: Segment, line: BarLine, end: OpenEnd, cover: Measure) -> Finding:
    start, stop = sorted((line.tips[end.side], end.z))
    ends = tuple((line.end_xs[end.side], line.y, z) for z in (start, stop))
    return cover_finding(
        cover,
        text("The end of a bar"),
        fix=text("Stop or bend the bars {more} sooner.", more=amount(shortfall(cover), "mm")),
        bars=(line.bars[-end.side],),
        view=views.beam_elevation(segment, start, stop),
        marks=(Mark("dimension", ends, cover_label(cover.value)),),
    )
