"""What bounds the ordinary formulas for a beam: its ductility, and its depth against its span."""

from __future__ import annotations

from panelzone.codes.rc_2023.deep_beams import DEEP_SPAN
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import Span
from panelzone.model.results import Finding
from panelzone.model.text import number, sentences, text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.strength.beams.beam_sections import RcMoment, length_mark, own_bays
from panelzone.rules.strength.shear.webs import BY_HAND
from panelzone.rules.verdicts import at_least
from panelzone.rules.wording import along_beam


def require_not_deep(beam: Segment) -> None:
    """Call last, once nothing has failed."""
    spans = [bay.end - bay.start for bay in own_bays(beam) if all(bay.supports) and bay.kind != "cantilever"]
    if beam.kind == "rc" and spans and min(spans) <= DEEP_SPAN * measures.web(beam).depth:
        raise CannotCheck(
            text("The clear span is at most 4 times the depth, and such a deep beam has rules of its own (RC 9.9)."),
            BY_HAND,
        )


def over_reinforced(beam: Segment, part: RcMoment, sense: int, length: Span) -> Finding:
    """For a section that is not tension-controlled (RC 9.3.3.1). A slab would help it in sagging."""
    working = Working()
    working.given("Ar", part.a_s, "mm²", text("the tension bars that count"))
    strain = working.given("eps_t", part.strain, "%", "RC 22.2")
    least = working.given("eps_t_min", part.least_strain, "%", "RC 21.2.2")
    message = text(
        "The tension bars reach a strain of only {strain} % {where}, against a minimum of {least} %.",
        strain=number(100 * strain),
        least=number(100 * least),
        where=along_beam(*length),
    )
    if not sense:
        slab = text("That is in sagging and without the slab, which may make up for it (RC 9.3.3.1).")
        return Finding("unchecked", sentences(message, slab), fix=BY_HAND)
    return at_least(
        strain,
        least,
        "%",
        message,
        working=working,
        fix=text("Use fewer top bars there or more bottom bars, or enlarge the beam."),
        clause="RC 9.3.3.1",
        view=views.beam_elevation(beam, 0.0, beam.clear),
        marks=(length_mark(beam, length, f"εt = {number(100 * strain)} %"),),
    )
