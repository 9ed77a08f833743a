"""Hoops where gravity moves a frame beam's sagging hinge from the column's face into its span."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from panelzone.codes.rc_2023.beam_detailing import span_hinge
from panelzone.codes.src_2011.beam_detailing import HINGE_DEPTHS
from panelzone.model.framed import Framed
from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import known
from panelzone.rules.beams import measures, stirrups
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops.hoop_geometry import by_bar_grade
from panelzone.rules.materials.shared import attempt
from panelzone.rules.strength.beams.beam_shear import gravity_shears
from panelzone.rules.strength.beams.beam_webs import BayWebs, bays_of
from panelzone.rules.verdicts import worst


def _is_judged(subject: Framed) -> bool:
    beam = subject.segment
    is_caged = isinstance(beam.cage, Cage) and bool(beam.cage.layers and beam.cage.bar_sets)
    return beam.role == "beam" and beam.kind == "rc" and is_caged and any(all(bay.hinges) for bay in beam.bays)


@rule(
    "span-hinge-hoops",
    name="Hoops at a hinge within the span",
    title="Hoops too far apart or open where the span may yield",
    group="hoops",
    subject="framed",
    applies=_is_judged,
    applies_to="RC frame beams whose gravity load moves a hinge into the span",
    measures="The hoops within twice the beam's depth of that hinge.",
    clause="RC 18.3.4.1(b)",
    limit="as in the hinge zones at the columns",
    covers=("RC 18.3.4.1",),
    needs=(measures.NEEDS_STIRRUPS, measures.NEEDS_BARS, "the beam's V2 by load case"),
    readings=(
        "With hinges at both ends, the moment peaks within the span if the shear of gravity exceeds theirs. A hinge "
        "is taken there if that is over one depth from the column and the bottom bars cannot hold the peak.",
        "The load is taken as even along the span, so the rule only warns. A beam without load cases gets no result.",
    ),
    uses_forces=True,
    rests_on=("zones", "cover", "cut-offs"),
    aspects=("concrete", "bars", "hoops", "length"),
)
def span_hinge_hoops(subject: Framed, context: Context) -> Finding | None:
    beam, forces = subject.segment, context.loading.of(subject.segment)
    if not isinstance(forces, Demands) or forces.unfactored is None or subject.is_ground_beam:
        return None
    bays = attempt(partial(bays_of, beam, subject.is_ground_beam))
    if isinstance(bays, Finding):
        return None  # `beam-shear` says what is lacking
    v_g = float(gravity_shears(beam, forces, beam.options.kz or 0.0).values.max(initial=0.0))
    findings = [finding for bay in bays if all(bay.bay.hinges) for finding in _in_span(beam, bay, v_g)]
    return worst(*findings) if findings else None


def _in_span(beam: Segment, webs: BayWebs, v_g: float) -> Iterator[Finding]:
    bay, depth = webs.bay, measures.web(beam).depth
    for sway in webs.most:
        sagging, hogging = sway.moments[1 - sway.hogs], sway.moments[sway.hogs]
        distance, peak = span_hinge(m_sagging=sagging, m_hogging=hogging, v_g=v_g, length=bay.end - bay.start)
        face, z = (bay.start, bay.start + distance) if sway.hogs else (bay.end, bay.end - distance)
        if distance > depth and peak * _bottom_bars(beam, face) > sagging * _bottom_bars(beam, z):
            zone = max(z - HINGE_DEPTHS * depth, bay.start), min(z + HINGE_DEPTHS * depth, bay.end)
            finding = worst(by_bar_grade(beam, partial(stirrups.at_hinge, beam, bay, zone)))
            cause = text("Gravity may move a hinge to {z} along the beam.", z=amount(z, "mm", decimals=0))
            yield replace(
                finding,
                status="warn" if finding.status == "fail" else finding.status,
                message=sentences(cause, finding.message),
                fix=finding.fix and text("Carry the hinge zones' hoops twice the beam's depth past that place."),
                clause="RC 18.3.4.1(b)",
            )


def _bottom_bars(beam: Segment, z: float) -> float:
    return sum(bar.area for bar in measures.row(known(beam.cage).bars_at(z), -1))
