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
from panelzone.rules.clearance.clear_distances import cover_finding, cover_label, shortfall
from panelzone.rules.verdicts import Candidate, Measure, exceeds, measure_at_least

READING = (
    "The ends of a beam's bars, hooks included, are judged where no beam or slab carries on: at the far face of its "
    "last support or of a concrete wall there, and at a cantilever's tip. A bar that stands over 150 mm out may be a "
    "starter, and is unchecked."
)
_STARTER = 150.0


def thin_ends(segment: Segment) -> Iterator[Candidate]:
    """Only the ends that do not pass, so that a pass goes on showing the cover of the section."""
    for end in segment.beam_concrete.ends:
        bay = segment.bays[-end.side]
        lines = [line for line in known(segment.cage).lines if line.y < end.top and line.row != "slab"]
        covers = [(cover, line) for line in lines if (cover := _cover(line, end)) <= _STARTER]
        if out := [line for cover, line in covers if cover < -_STARTER]:
            yield _starters(segment, out, end)
        covers = [(cover, line) for cover, line in covers if cover >= -_STARTER]
        if not covers:
            continue
        cover, line = min(covers, key=lambda pair: pair[0])
        # A girder or a wall may be askew, and its face is known only on the beam's axis.
        if bay.supports[end.side] and not bay.supported[end.side]:
            cover = fmean(own for own, one in covers if one.row == line.row)
        if exceeds(segment.options.cover, cover, "mm"):
            yield measure_at_least(cover, segment.options.cover, "mm", partial(_finding, segment, line, end))


def _cover(line: BarLine, end: OpenEnd) -> float:
    return _face(line, end) - line.ends[1].tip if end.side else line.ends[0].tip - _face(line, end)


def _face(line: BarLine, end: OpenEnd) -> float:
    return end.face_at(line.ends[end.side].x, line.y) if end.walls else end.z


def _starters(segment: Segment, lines: list[BarLine], end: OpenEnd) -> Finding:
    return Finding(
        "unchecked",
        text(
            "Bars run on out of the concrete at the beam's end ({count} in all), as starters would.", count=len(lines)
        ),
        fix=text("Model the concrete that they run into, or stop them short of the face."),
        bars=tuple(line.bars[-end.side] for line in lines),
        view=views.beam_elevation(segment, *sorted((lines[0].ends[end.side].tip, end.z))),
    )


def _finding(segment: Segment, line: BarLine, end: OpenEnd, cover: Measure) -> Finding:
    start, stop = sorted((line.ends[end.side].tip, _face(line, end)))
    ends = tuple((line.ends[end.side].x, line.y, z) for z in (start, stop))
    return cover_finding(
        cover,
        text("The end of a bar"),
        fix=text("Stop or bend the bars {more} sooner.", more=amount(shortfall(cover), "mm")),
        bars=(line.bars[-end.side],),
        view=views.beam_elevation(segment, start, stop),
        marks=(Mark("dimension", ends, cover_label(cover.value)),),
    )
