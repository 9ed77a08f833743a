"""What to say of hoops and ties that do not hold the bars at their place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer
from panelzone.model.results import Finding, Mark
from panelzone.model.text import text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.hoops.holding.perimeter import at
from panelzone.rules.hoops.hoop_geometry import Gap, tie_mark
from panelzone.rules.verdicts import none_missing

READING = (
    "A hoop or stirrup counts only where it goes round the centres of all the main bars at its own place. A crosstie "
    "or inner hoop counts only where it has a bar within 40 mm of its bends at both ends."
)


def _idle_in(segment: Segment, bottom: float, top: float) -> list[Layer]:
    return [layer for layer in known(segment.cage).idle_hoops if bottom <= layer.z <= top and layer.missed[0].bars]


def left_out(segment: Segment, gap: Gap) -> str:
    """Why a gap that is drawn full of hoops is a gap."""
    idle = _idle_in(segment, gap.bottom, gap.top)
    return text("Hoops there that miss a main bar, and so do not count: {count}.", count=len(idle)) if idle else ""


def _left_open(column: Segment, bottom: float, top: float) -> Iterator[Finding]:
    """Pieces that follow two or three faces are the column's own, where crossties alone may be a model half drawn."""
    size = column.outer_section.size
    pieces = [
        (layer, tie)
        for layer in known(column.cage).loose_ties
        for tie in layer.pattern.ties
        if bottom <= layer.z <= top and len(tie.legs) > 1 and (2 * np.ptp(tie.plan, axis=0) > size).all()
    ]
    if pieces:
        layer, tie = pieces[len(pieces) // 2]
        yield Finding(
            "fail",
            text("The column's ties are open, and none closes round its bars."),
            clause="RC 25.7.2.1",
            fix=text("Use closed hoops, or close each open piece with a crosstie along the open face."),
            bars=layer.bars,
            view=views.segment_section(column, layer.z),
            marks=(tie_mark(tie, layer.z, ""),),
        )


def where_none_holds(segment: Segment, spans: Sequence[tuple[float, float]]) -> Iterator[Finding]:
    """A failure for each span that has hoops, of which none goes round its bars."""
    for bottom, top in spans:
        if any(bottom <= layer.z <= top for layer in known(segment.cage).layers):
            continue
        idle = _idle_in(segment, bottom, top)
        if not idle and segment.role == "column":
            yield from _left_open(segment, bottom, top)
        elif idle:
            layer, working = idle[len(idle) // 2], Working()
            working.given("hoops", len(idle))
            working.given("outside", len(layer.missed))
            yield none_missing(
                len(idle),
                len(idle),
                text(
                    "No hoop goes round all the main bars, {where}. Bars that lie outside: {count}.",
                    where=Gap(idle[0].z, idle[-1].z, (), "", segment.role == "beam").where,
                    count=len(layer.missed),
                ),
                working=working,
                clause="RC 25.7.1.1" if segment.role == "beam" else "RC 10.7.6.1.4",
                fix=text("Enlarge or move the hoops so that they go round every main bar."),
                bars=(*layer.bars, *(position for bar in layer.missed for position in bar.bars)),
                view=views.segment_section(segment, layer.z),
                marks=(
                    tie_mark(layer.pattern.hoops[0], layer.z, ""),
                    Mark("spot", tuple(at(bar, layer.z) for bar in layer.missed), text("outside the hoop")),
                ),
            )
