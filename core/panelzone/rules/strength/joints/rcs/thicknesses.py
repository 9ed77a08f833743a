"""`bearing-plate-thickness` and `rcs-flange-thickness`: the plates that hold an RCS joint's inner strut."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from panelzone.codes.draft_2021 import rcs_joint as draft
from panelzone.model.editions import DRAFT
from panelzone.model.joints import BeamEnd, JointDirection, Plate, PlateSlot
from panelzone.model.parts.materials import Steel
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.model.working import Working
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.joints.judging import point, unchecked
from panelzone.rules.strength.joints.parts import BY_HAND, has_moment_beams_in_rcs
from panelzone.rules.strength.joints.rcs.rcs_panel import PART_WAY, RcsPanel, rcs_panel
from panelzone.rules.strength.joints.web import STOCK_PLATES, thinnest_plate
from panelzone.rules.verdicts import at_least, exceeds, worst
from panelzone.rules.views import joint_elevation
from panelzone.rules.wording import bare_length

_APPLIES_TO = "RCS joints with a moment-connected beam"


@rule(
    "bearing-plate-thickness",
    name="Bearing plate thickness",
    title="Bearing plate too thin",
    group="joints",
    subject="joint-direction",
    applies=has_moment_beams_in_rcs,
    applies_to=_APPLIES_TO,
    measures="The thickness of each bearing plate",
    clause={DRAFT: "Draft 8.6, eq. C8.6-13"},
    limit={DRAFT: "tp ≥ max(√3 Vicn/(2 bf Fup), 0.2 √(Vicn bf/(Fyp dw)), bf/22)"},
    needs=("the bearing plates and their grade, with Fu", "the grades of the column and the beams"),
    readings=(
        "The commentary words this as a requirement, so a thin plate fails.",
        "Only the plates that are there are judged; bearing-plate reports the missing ones.",
        PART_WAY,
    ),
    restored=("Draft eq. C8.6-13",),
    rests_on=(),
    aspects=("plates", "beams", "connections"),
)
def bearing_plate_thickness(direction: JointDirection, context: Context) -> Finding:
    panels = [(end.sense, rcs_panel(direction, end)) for end in direction.moment_ends]
    # Plates that are alike are judged once and marked together.
    alike: dict[tuple[RcsPanel, float, Steel | Unknown], list[Plate]] = {}
    for slot in direction.bearing_slots:
        for panel in _panels_at(slot, panels):
            if slot.plate:
                alike.setdefault((panel, slot.plate.thickness, slot.plate.steel), []).append(slot.plate)
    if not alike:
        raise CannotCheck(
            text("The joint has no bearing plates to measure."),
            text("Model them between the flanges at the column faces."),
        )
    return worst(*(_judge_plates(direction, panel, plates) for (panel, _, _), plates in alike.items()))


@rule(
    "rcs-flange-thickness",
    name="Beam flange thickness in the joint",
    title="Beam flange too thin in the joint",
    group="joints",
    subject="joint-direction",
    applies=has_moment_beams_in_rcs,
    applies_to=_APPLIES_TO,
    measures="The thickness of the steel beam's flanges",
    clause={DRAFT: "Draft 8.6, eq. C8.6-12"},
    limit={DRAFT: "tf ≥ 0.3 √(bf tw d Fyw/(h Fyf))"},
    needs=("the grades of the column and the beams",),
    readings=(
        "The commentary words this as a requirement, so a thin flange fails.",
        "The limit takes tw as the beam's own web inside the column. Flanges that would be too thin with the "
        "doublers in tw give a warning, since the shear formulas count them.",
        PART_WAY,
    ),
    restored=("Draft eq. C8.6-12",),
    rests_on=(),
    aspects=("beams", "plates", "stiffening"),
)
def rcs_flange_thickness(direction: JointDirection, context: Context) -> Finding:
    ends = {rcs_panel(direction, end): end for end in direction.moment_ends}
    return worst(*(_judge_flange(direction, panel, end) for panel, end in ends.items()))


def _panels_at(slot: PlateSlot, panels: list[tuple[int, RcsPanel]]) -> list[RcsPanel]:
    """A face with no moment beam of its own holds the strut of the beam opposite."""
    return [panel for sense, panel in panels if sense == slot.sense] or [panel for _, panel in panels]


def _judge_plates(direction: JointDirection, panel: RcsPanel, plates: list[Plate]) -> Finding:
    thickness, steel, beam = plates[0].thickness, plates[0].steel, panel.beam
    working = Working()
    panel.record(direction, working)
    v_icn = panel.record_v_icn(working)
    working.given("dw", beam.dw, "mm", text("clear between the flanges"))
    missing = _missing_strength(steel)
    if isinstance(steel, Unknown) or steel.fu is None:
        least = working.step(
            "tp", "bf / 22", draft.stocky_plate_thickness(b_f=beam.bf), "mm", text("whatever its grade")
        )
        better: float | None = next((t for t in STOCK_PLATES if t >= least), None)
    else:
        f_u = steel.fu

        def required(f_y: float) -> float:
            return draft.face_bearing_plate_thickness(v_icn=v_icn, b_f=beam.bf, d_w=beam.dw, f_y=f_y, f_u=f_u)

        f_y = working.given("Fyp", steel.fy(thickness), "MPa", steel.source)
        working.given("Fup", f_u, "MPa", steel.source)
        formula = "max(√3 × Vicn / (2 × bf × Fup), 0.2 × √(Vicn × bf / (Fyp × dw)), bf / 22)"
        least = working.step("tp", formula, required(f_y), "mm", text("Draft eq. C8.6-13"))
        better = thinnest_plate(steel, required)
    label = _too_thin(thickness, least)
    finding = at_least(
        thickness,
        least,
        "mm",
        text(
            "The bearing plates are {thickness} thick, and at least {least} is needed.",
            thickness=amount(thickness, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        view=joint_elevation(direction.joint, direction.direction, panel.offset + beam.bf / 4),
        marks=tuple(Mark("box", (p.low, p.high), label) for p in plates) if exceeds(least, thickness, "mm") else (),
        **_plate_fix(better, is_graded=not missing),
    )
    return unchecked(finding, missing.reason, missing.remedy) if missing and finding.status == "pass" else finding


def _missing_strength(steel: Steel | Unknown) -> Unknown | None:
    if isinstance(steel, Unknown):
        return steel
    if steel.fu is None:
        return Unknown(
            text("No tensile strength is known for the bearing plates' {grade}.", grade=steel.grade),
            text("Give fu for this material under [materials] in the settings."),
        )
    return None


def _judge_flange(direction: JointDirection, panel: RcsPanel, end: BeamEnd) -> Finding:
    beam, web, working = panel.beam, panel.web, Working()
    panel.record_h(working)
    for symbol, length in (("bf", beam.bf), ("tw", web.own), ("d", beam.d)):
        working.given(symbol, length, "mm")
    working.given("Fyw", web.fy, "MPa", beam.steel.source)
    f_yf = working.given("Fyf", beam.steel.fy(beam.tf), "MPa", beam.steel.source)
    least = working.step(
        "tf",
        "0.3 × √(bf × tw × d × Fyw / (h × Fyf))",
        panel.least_flange(web.own, f_yf),
        "mm",
        text("Draft eq. C8.6-12"),
    )
    is_thin, is_doubtful = exceeds(least, beam.tf, "mm"), not panel.has_flanges_for(web.utmost)
    half = direction.joint.below.outer_section.extent(direction.direction) / 2
    marks = tuple(
        Mark(
            "box",
            (
                point(direction, -half, end.offset - beam.bf / 2, z),
                point(direction, half, end.offset + beam.bf / 2, z + beam.tf),
            ),
            _too_thin(beam.tf, least) if is_thin else "",
        )
        for z in (end.bottom, end.top - beam.tf)
        if is_thin or is_doubtful
    )
    message = text(
        "The beam's flanges are {tf} thick, and at least {least} is needed.",
        tf=amount(beam.tf, "mm"),
        least=amount(least, "mm"),
    )
    finding = at_least(
        beam.tf,
        least,
        "mm",
        sentences(message, panel.remark),
        working=working,
        view=joint_elevation(direction.joint, direction.direction, end.offset),
        marks=marks,
        **_flange_fix(panel.stock_flange(web.thickness), is_short=bool(panel.remark)),
    )
    return _with_doublers(finding, panel) if is_doubtful and not is_thin else finding


def _with_doublers(finding: Finding, panel: RcsPanel) -> Finding:
    """The warning for flanges that are enough for the beam's own web only."""
    web, working = panel.web, Working()
    is_certain = not panel.has_flanges_for(web.thickness)
    working.steps += finding.working
    source = text("web and doublers") if is_certain else text("if the doublers are of the strongest steel")
    t_w = working.given("tw_all", web.thickness if is_certain else web.utmost, "mm", source)
    least = panel.least_flange(t_w, panel.beam.steel.fy(panel.beam.tf))
    working.step("tf_all", "0.3 × √(bf × tw_all × d × Fyw / (h × Fyf))", least, "mm", text("Draft eq. C8.6-12"))
    needed = amount(least, "mm")
    reason = (
        text("With the doublers counted in tw, the flanges need {least}.", least=needed)
        if is_certain
        else text("With the doublers counted in tw, the flanges may need up to {least}.", least=needed)
    )
    own = text("They are {tf} thick, which is enough for the beam's own web only.", tf=amount(panel.beam.tf, "mm"))
    fix = _flange_fix(panel.stock_flange(t_w), is_short=bool(panel.remark))
    if web.unknown and not is_certain:
        fix = {"fix": web.unknown.remedy}
    message = sentences(reason, own, panel.remark)
    return replace(finding, status="warn", message=message, working=tuple(working.steps), **fix)


def _too_thin(thickness: float, least: float) -> str:
    return joined(" < ", (bare_length(thickness), amount(least, "mm")))


def _plate_fix(thickness: float | None, *, is_graded: bool) -> dict[str, Any]:
    if thickness is None:
        return {"fix": BY_HAND}
    fix = (
        text("Use bearing plates {thickness} thick.", thickness=amount(thickness, "mm"))
        if is_graded
        else text(
            "Use bearing plates {thickness} thick, or more if their grade needs it.", thickness=amount(thickness, "mm")
        )
    )
    return {"fix": fix, "fix_values": {"plate_thickness": thickness}}


def _flange_fix(thickness: float | None, *, is_short: bool) -> dict[str, Any]:
    if thickness is None:
        return {"fix": BY_HAND}
    fix = (
        text(
            "Use flanges {thickness} thick through the joint, or embed the beam further.",
            thickness=amount(thickness, "mm"),
        )
        if is_short
        else text("Use flanges {thickness} thick through the joint.", thickness=amount(thickness, "mm"))
    )
    return {"fix": fix, "fix_values": {"flange_thickness": thickness}}
