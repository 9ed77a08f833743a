"""`flange-share`."""

from __future__ import annotations

import math

from panelzone.codes.steel_2010.moment_frames import FLANGE_SHARE
from panelzone.model.framed import Framed
from panelzone.model.members import Segment
from panelzone.model.results import Finding
from panelzone.model.text import number, text
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import section_mark
from panelzone.rules.steel.connections import unless_pinned
from panelzone.rules.steel.plates import is_in_moment_frame
from panelzone.rules.verdicts import at_least, worst

_HINGE_DEPTHS = 2  # from the column's face


def _applies(subject: Framed) -> bool:
    beam = subject.segment
    return beam.role == "beam" and beam.kind == "steel" and not subject.meets_concrete and is_in_moment_frame(beam)


@rule(
    "flange-share",
    name="Flanges' share of a steel beam",
    title="Steel beam's flanges too light",
    group="materials",
    subject="framed",
    applies=_applies,
    applies_to="steel H and box beams of a seismic moment frame with bare steel columns",
    measures="The flanges' plastic modulus over the whole section's, within two depths of a column.",
    clause="Steel 13.6.3",
    limit="at least 70 %",
    needs=("the steel section as a solid",),
    readings=("Welded plates, flange cuts and root fillets are left out.",),
    rests_on=(),
    aspects=("steel",),
)
def flange_share(subject: Framed, context: Context) -> Finding | None:
    beam, reach = subject.segment, _HINGE_DEPTHS * subject.segment.outer_section.size[1]
    faces = [
        ((bay.start, bay.end)[side], side)
        for bay in beam.bays
        for side in (0, 1)
        if bay.hinges[side] or bay.supported[side]
    ]
    zones = [(z - reach, z) if side else (z, z + reach) for z, side in faces]
    pieces = dict.fromkeys(
        piece for zone in zones if zone[0] < beam.clear and zone[1] > 0 for piece in beam.within(*zone)
    )
    findings = [finding for piece in pieces if (finding := _share(piece))]
    if not findings:
        return None
    finding = worst(*findings)
    return unless_pinned(finding) if beam.connection == "unstated" and finding.status != "pass" else finding


def _share(piece: Segment) -> Finding | None:
    section, working = piece.outer_section, Working()
    flanges = [wall for wall in section.walls if wall.along == "x" and wall.role != "web"]
    webs = [wall for wall in section.walls if wall.along == "y" and wall.role != "flange"]
    if section.shape not in ("H", "box") or len(flanges) != 2 or not webs:
        return None
    lever = abs(flanges[0].centre[1] - flanges[1].centre[1])
    areas = [wall.thickness * (section.size[0] if section.shape == "box" else wall.length) for wall in flanges]
    z_f = working.given("Zf", sum(areas) * lever / 2, "mm³")
    z_w = working.given("Zw", sum(wall.thickness * wall.length**2 / 4 for wall in webs), "mm³")
    share = working.step("share", "Zf / (Zf + Zw)", z_f / (z_f + z_w), "%")
    more = FLANGE_SHARE / (1 - FLANGE_SHARE) * z_w / z_f
    return at_least(
        share,
        FLANGE_SHARE,
        "%",
        text(
            "The flanges give {share} % of the plastic modulus, against a minimum of 70 %.", share=number(100 * share)
        ),
        working=working,
        fix=text("Give the flanges {more} % more area, or use a thinner web.", more=math.ceil(100 * (more - 1))),
        view=views.segment_section(piece),
        marks=(section_mark(piece, section, f"Zf/Z = {number(100 * share)} %"),),
    )
