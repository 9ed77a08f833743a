"""What to say of hoops and ties that do not hold the bars at their place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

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


def where_none_holds(segment: Segment, spans: Sequence[tuple[float, float]]) -> Iterator[Finding]:
    """A failure for each span that has hoops, of which none goes round its bars."""
    for bottom, top in spans:
        idle = _idle_in(segment, bottom, top)
        if idle and not any(bottom <= layer.z <= top for layer in known(segment.cage).layers):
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
