"""`drift-detailing`: RC members that resist no earthquake, but must sway with the frame that does (RC 18.11.3)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from panelzone.codes.rc_2023 import detailing as rc
from panelzone.model.framed import Framed
from panelzone.model.given.forces import forces_lack
from panelzone.model.joints import JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.sections import DIRECTIONS, across, axis
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import known
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.book import all_rules
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import at_most, exceeds, worst

# The seismic requirements that hold, by how their keys start: if the member stays within its strength, and if not.
_ELASTIC = {
    "column": ("RC 18.4.4.1", "RC 18.4.5.2", "RC 18.4.6"),
    "beam": ("RC 18.3.3.1", "RC 18.3.4.7"),
    "joint": (),
}
_YIELDING = {
    "column": ("RC 18.2.", "RC 18.4.4", "RC 18.4.5", "RC 18.4.6"),
    "beam": ("RC 18.2.", "RC 18.3.3.1", "RC 18.3.4.7", "RC 18.3.5"),
    "joint": ("RC 18.5.2.2",),
}


def _is_outside(segment: Segment) -> bool:
    is_in_frame = segment.role == "column" or any(bay.kind == "frame" for bay in segment.bays)
    return segment.kind == "rc" and not segment.options.seismic and segment.options.drift != "none" and is_in_frame


def _applies(subject: Framed | JointDirection) -> bool:
    if isinstance(subject, Framed):
        return _is_outside(subject.segment)
    return subject.kind == "rc" and bool(subject.moment_ends) and _is_outside(subject.joint.below)


@rule(
    "drift-detailing",
    name="Members outside the seismic system",
    title="Gravity member not detailed for earthquake drift",
    group="hoops",
    subject=("framed", "joint-direction"),
    applies=_applies,
    applies_to="RC columns, their beams and their joints that are set as not seismic in a building that is",
    measures="The worst result of the seismic rules that RC 18.11.3 calls up.",
    clause="RC 18.11.3",
    limit="Within their strength under the design drift: the seismic bar ratios, and in columns the seismic shear and "
    "hoops at 6 db and 150 mm, with half the confinement above 0.35 Po. Otherwise also the seismic materials, splices, "
    "column hoops, beam shear and anchorage",
    covers=("RC 18.11",),
    needs=("what those rules need", "`drift`, for a member that meets only the lighter set"),
    readings=(
        "Each rule is applied whole, which may ask a little more than the clause does.",
        "Secondary beams and cantilevers take no moment from drift, and are not judged. Where `seismic = false` "
        "is the default, a fault is unchecked until `drift` is set.",
    ),
    uses_forces=True,
)
def drift_detailing(subject: Framed | JointDirection, context: Context) -> Finding | None:
    drift = (subject.segment if isinstance(subject, Framed) else subject.joint.below).options.drift
    if drift == "elastic":
        return _elastic(subject, context)
    yielding = _worst_of([*_by_rules(subject, _YIELDING, context)], "RC 18.11.3.3")
    if drift == "yields" or yielding is None or yielding.status == "pass":
        return yielding
    if drift == "perhaps":
        reason = text("If the building resists earthquake by walls or other frames, RC 18.11 applies:")
        remedy = text(
            'Set `drift` to "none" if it resists no earthquake, and otherwise to "elastic" or "yields".'
        ).asks("drift")
        return Finding("unchecked", sentences(reason, yielding.message), fix=remedy, view=yielding.view)
    elastic = _elastic(subject, context)
    if elastic and elastic.status != "pass":
        return elastic
    if yielding.status == "unchecked":
        return yielding
    reason = text("If the member yields under earthquake drift, or was not analysed for it, this is not met:")
    remedy = text(
        'Set `drift` to "elastic" if the analysis shows that it does not yield, and otherwise to "yields".'
    ).asks("drift")
    return Finding("unchecked", sentences(reason, yielding.message), fix=remedy, view=yielding.view)


def _elastic(subject: Framed | JointDirection, context: Context) -> Finding | None:
    findings = [*_by_rules(subject, _ELASTIC, context)]
    if isinstance(subject, Framed) and subject.segment.role == "column":
        for piece in subject.segment.pieces:
            findings.append(attempt(partial(_pitch, piece)))
            findings.append(attempt(partial(_half_confinement, piece, subject, context)))
    return _worst_of(findings, "RC 18.11.3.2")


def _worst_of(findings: list[Finding], clause: str) -> Finding | None:
    return replace(worst(*findings), clause=clause) if findings else None


def _by_rules(
    subject: Framed | JointDirection, keys: dict[str, tuple[str, ...]], context: Context
) -> Iterator[Finding]:
    seismic: dict[str, Any]
    if isinstance(subject, Framed):
        member = _seismic(subject.segment)
        role, seismic = member.role, {"segment": member, "framed": replace(subject, segment=member)}
    else:
        ends = {end: replace(end, beam=_seismic(end.beam)) for _, end in subject.joint.ends}
        all_ends = tuple((direction, ends[end]) for direction, end in subject.joint.ends)
        joint = replace(subject.joint, below=_seismic(subject.joint.below), ends=all_ends)
        along = replace(subject, joint=joint, ends=joint.ends_along(subject.direction))
        role, seismic = "joint", {"joint": joint, "joint-direction": along}  # type: ignore[assignment]
    for other in all_rules():
        if any(key.startswith(keys[role]) for key in (*other.covers, *other.partly)):
            for kind in seismic.keys() & other.subjects:
                each = seismic[kind].pieces if kind == "segment" and other.each_piece else (seismic[kind],)
                given = context if other.uses_forces else context.without_forces
                found = (attempt(partial(other.check, one, given)) for one in each if other.applies(one))
                yield from filter(None, found)


def _seismic(segment: Segment) -> Segment:
    bays = tuple(bay._replace(hinges=bay.supported) if bay.kind == "frame" else bay for bay in segment.bays)
    return segment.variant(options=replace(segment.options, seismic=True), bays=bays)


def _gaps(column: Segment) -> list[hoop_geometry.Gap]:
    return [gap for gap in hoop_geometry.column_gaps(column) if not hoop_geometry.may_be_a_joint(gap)]


def _pitch(column: Segment) -> Finding:
    most = rc.gravity_column_pitch(d_b=scope.smallest_main_bar(column))
    gap = max(_gaps(column), key=lambda gap: gap.pitch)
    return at_most(
        gap.pitch,
        most,
        "mm",
        text(
            "The hoops are {pitch} apart, and a column outside the seismic system may have {most}.",
            pitch=amount(gap.pitch, "mm"),
            most=amount(most, "mm"),
        ),
        fix=text(
            "Close the hoops there to a pitch of {pitch}.", pitch=amount(hoop_geometry.practical_pitch(most), "mm")
        ),
        bars=gap.bars,
        view=views.segment_elevation(column, gap.bottom, gap.top),
        marks=(hoop_geometry.pitch_mark(gap, column.outer_section.size[0], amount(gap.pitch, "mm", bare=True)),),
    )


def _half_confinement(column: Segment, subject: Framed, context: Context) -> Finding:
    """RC 18.11.3.2(c), which holds above a gravity load of 0.35 Po."""
    f_c, a_g, found = known(column.concrete).fc, column.outer_section.area, []
    for pattern, gap in hoop_geometry.widest_by_pattern(_gaps(column)).items():
        held = hoop_geometry.confinement_of(pattern)
        a_ch, is_round = held.core_area, pattern.is_round
        ratio = rc.hoop_ratio(f_c=f_c, f_yh=held.yield_strength, a_g=a_g, a_ch=a_ch, spiral=is_round) / 2
        # A round hoop's ρs is 4 Asp/(Dc s), and its two sides cross the section.
        per_pitch = min(held.area(along) / held.core[axis(across(along))] for along in DIRECTIONS) * (1 + is_round)
        most = per_pitch / ratio
        message = text(
            "Above 0.35 Po, these hoops give half the seismic confinement up to a pitch of {most}; they are {pitch} "
            "apart.",
            most=amount(most, "mm"),
            pitch=amount(gap.pitch, "mm"),
        )
        fix = text("Add crossties, or use larger or closer hoops.")
        view = views.segment_elevation(column, gap.bottom, gap.top)
        found.append(at_most(gap.pitch, most, "mm", message, fix=fix, bars=gap.bars, view=view))
    finding = worst(*found, *_by_rules(subject, {"column": ("RC 18.4.5.7",)}, context))
    if finding.status == "pass":
        return finding
    forces = known(context.loading.of(column))
    if not len(forces.p) or np.isnan(forces.p).any():
        known(forces_lack("P"))
    bars = column.main_bars_at(column.middle)
    p_o = 0.85 * f_c * a_g + sum(bar.area * (known(bar.grade).fy - 0.85 * f_c) for bar in bars)
    p_u = float((forces.p if forces.seismic.all() else forces.p[~forces.seismic]).max())
    if exceeds(p_u, rc.HEAVY_GRAVITY_SHARE * p_o):
        return finding
    return Finding("pass", text("The gravity load is within 0.35 Po, so the column needs no more confinement."))
