"""Cover to the ends of a beam's bars, for `bar-cover`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from statistics import mean

from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.stretches import OpenEnd
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.verdicts import at_least, exceeds
from panelzone.rules.wording import bare_length

READING = (
    "The ends of a beam's bars, hooks included, are judged where no beam, wall or slab carries on: at the far face of "
    "its last support, and at a cantilever's tip. A bar that stands over 150 mm out is taken as a starter."
)
_STARTER = 150.0


def thin_ends(segment: Segment) -> Iterator[Finding]:
    """Only the ends that fail, so that a pass goes on showing the cover of the section."""
    for end in segment.beam_concrete.ends:
        bay = segment.bays[-end.side]
        lines = [line for line in known(segment.cage).lines if line.y < end.top and line.row != "slab"]
        covers = {line: cover for line in lines if -_STARTER <= (cover := _cover(line, end)) <= _STARTER}
        if not covers:
            continue
        line = min(covers, key=covers.__getitem__)
        # A girder or a wall may be askew, and its face is known only on the beam's axis.
        is_askew = bay.supports[end.side] and not bay.supported[end.side]
        cover = mean(covers[one] for one in covers if one.row == line.row) if is_askew else covers[line]
        if exceeds(segment.options.cover, cover, "mm"):
            yield _finding(segment, line, end, cover)


def _cover(line: BarLine, end: OpenEnd) -> float:
    return end.z - line.tips[1] if end.side else line.tips[0] - end.z


def _finding(segment: Segment, line: BarLine, end: OpenEnd, cover: float) -> Finding:
    working, least = Working(), segment.options.cover
    working.given("cover", cover, "mm")
    working.given("cover_min", least, "mm", text("settings, {default} unless set", default=amount(40, "mm")))
    more, (start, stop) = math.ceil(least - cover - 0.05), sorted((line.tips[end.side], end.z))
    ends = tuple((line.end_xs[end.side], line.y, z) for z in (start, stop))
    return at_least(
        cover,
        least,
        "mm",
        text(
            "{what} has {cover} of cover, against a minimum of {least}.",
            what=text("The end of a bar"),
            cover=amount(cover, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        fix=text("Stop or bend the bars {more} sooner.", more=amount(more, "mm")),
        fix_values={"further_in": more},
        bars=(line.bars[-end.side],),
        view=views.beam_elevation(segment, start, stop),
        marks=(Mark("dimension", ends, text("{cover} cover", cover=bare_length(cover))),),
    )
