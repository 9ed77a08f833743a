"""The bars that hold a beam up if a support is lost: RC 9.7.7."""

from __future__ import annotations

from panelzone.model.members import Segment
from panelzone.model.parts.materials import bar_area
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding
from panelzone.model.text import text
from panelzone.model.unknown import known
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.shares import SHARE_READING, developments
from panelzone.rules.splices import seen
from panelzone.rules.verdicts import worst

_SHARES = {"bottom": 1 / 4, "top": 1 / 6}
_FIX = text("Run a quarter of the bottom bars, and at least two, through the supports or anchor them there.")


def _bays(beam: Segment) -> list[Bay]:
    """Those of the moment frame have stricter rules of their own."""
    return [
        bay
        for bay in measures.bays_of(beam)
        if not any(bay.hinges) and all(one and one.carries for one in bay.supports)
    ]


@rule(
    "integrity-bars",
    name="Integrity bars",
    title="Too few continuous bars",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.role == "beam" and segment.kind == "rc" and bool(_bays(segment)),
    applies_to="RC beams outside the moment frame that are carried at both ends",
    measures="The bars that run the whole span and are developed at both faces, and whether the stirrups are closed.",
    clause="RC 9.7.7",
    limit="a quarter of the bottom bars and at least two, or closed stirrups. On the perimeter: those bottom bars, and "
    "a sixth of the top bars and at least two",
    partly={
        "RC 9.7.7": "which beams are on the perimeter, their closed stirrups, and where integrity bars are spliced"
    },
    needs=(measures.NEEDS_BARS, measures.NEEDS_STIRRUPS),
    readings=(
        SHARE_READING,
        "A beam between two columns may be on the perimeter, and is unchecked if it serves only as an inner one.",
    ),
    each_piece=False,
    rests_on=("anchorage", "cut-offs", "splices", "ties"),
    aspects=("bars", "hoops"),
)
def integrity_bars(segment: Segment, context: Context) -> Finding | None:
    return worst(*(_in_bay(segment, bay) for bay in _bays(segment))) if seen.has_bars(segment) else None


def _in_bay(beam: Segment, bay: Bay) -> Finding:
    view, layers = views.beam_elevation(beam, bay.start, bay.end), known(beam.cage).layers
    own = [layer for layer in layers if bay.start <= layer.z <= bay.end]
    is_closed, has_bottom = all(layer.pattern.is_closed for layer in own), _has(beam, bay, "bottom", True)
    if not has_bottom and not (own and is_closed):
        message = text("Too few bottom bars are continuous or developed, and no closed stirrups make up for them.")
        is_sure = not is_closed and not _has(beam, bay, "bottom", False)
        return Finding("fail" if is_sure else "unchecked", message, fix=_FIX, view=view)
    if all(bay.supported) and not (has_bottom and _has(beam, bay, "top", True)):
        message = text("Too few bars are continuous or developed for a beam on the perimeter (RC 9.7.7).")
        fix = text("If it is on the perimeter, develop a quarter of its bottom bars and a sixth of its top bars.")
        return Finding("unchecked", message, fix=fix, view=view)
    return Finding("pass", text("The beam has the continuous bars or the closed stirrups that it needs."), view=view)


def _has(beam: Segment, bay: Bay, row: str, sure: bool) -> bool:
    bars = [one for one in developments(beam, bay) if one.line.row == row]
    held = [one for one in bars if all(one.share(z, sure=sure) >= 1 for z in (bay.start, bay.end))]
    sets = measures.sets_in(beam, bay[:2])
    most = max((sum(bar.area for bar in found.bars if bar.row == row) for found in sets), default=0.0)
    return len(held) >= 2 and sum(bar_area(one.line.diameter) for one in held) >= _SHARES[row] * most - 1
