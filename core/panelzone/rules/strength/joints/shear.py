"""`joint-shear`: the beams' forces against the joint's shear strength."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from panelzone.codes.rc_2023.joint_shear import DEEPEST_BEAM
from panelzone.codes.src_2011.joint_shear import BAR_OVERSTRENGTH
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.joints import JointDirection
from panelzone.model.parts.materials import Concrete
from panelzone.model.parts.sections import axis
from panelzone.model.results import Finding
from panelzone.model.text import sentences, text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context, rule
from panelzone.rules.steel import connections
from panelzone.rules.strength.columns.column_section import sections_at_joint
from panelzone.rules.strength.joints import axial_load, demand
from panelzone.rules.strength.joints.composite_panel import ColumnBars, column_bars, composite_strength
from panelzone.rules.strength.joints.judging import judge, unchecked
from panelzone.rules.strength.joints.panel_zone import bare_strength
from panelzone.rules.strength.joints.parts import BY_HAND, block_of
from panelzone.rules.strength.joints.rc_panel import rc_strength
from panelzone.rules.strength.joints.rcs.rcs_panel import PART_WAY, rcs_strength
from panelzone.rules.strength.readings import BAR_CAP
from panelzone.rules.strength.strong_column.joint_moments import column_curves
from panelzone.rules.verdicts import exceeds

_LIMIT = (
    "Vu ≤ φVn. Composite column: φVn = 0.9 Vns + 0.75 Vnrc. Bare steel: 0.6 Fy dc tp. "
    "RC joint: φVn = 0.85 C λ √fc Aj, or if it is not seismic 0.75 of that Vn with the bars at fy. RCS joint: "
)


def _applies(direction: JointDirection) -> bool:
    # Draft 8.6 is outside the seismic chapters, so it holds for every RCS joint.
    is_covered = direction.kind in ("rc", "rcs") or direction.joint.below.options.seismic
    return is_covered and bool(direction.moment_ends)


@rule(
    "joint-shear",
    name="Joint shear",
    title="Joint too weak in shear",
    group="joints",
    subject="joint-direction",
    applies=_applies,
    applies_to="Joints with a moment-connected beam: those of seismic columns, and every RC and RCS joint",
    measures="The shear Vu that the beams' bars and flanges bring under the worse sway, less the column shear VT",
    clause={
        DRAFT: "SRC 9.7.1; Draft 8.6(4); RC 15.4, 18.5.4; Steel 13.6.2",
        IN_FORCE: "SRC 9.7.1; RC 15.4, 18.5.4; Steel 13.6.2",
    },
    limit={
        DRAFT: _LIMIT + "φVn = 0.9 × 0.6 Fyw tw h + 0.75 × 0.75 × 3.2 √fc Aj",
        IN_FORCE: _LIMIT + "no clause, so unchecked",
    },
    covers=("9.7.1", "RC 15.2.6", "RC 15.4", "RC 18.5.4"),
    partly={"RC 15.2.5": "the strut-and-tie design of joints with deep beams"},
    needs=(
        "the grades of the column, the beams and any doubler plates",
        "the top and bottom bars of concrete beams",
        "the column's main bars, where they would decide",
    ),
    readings=(
        *demand.READINGS,
        "φ = 0.9 for the steel panel. A cross-H counts the web along the shear only, an H about its weak axis its two "
        "flanges, and a round tube half its area.",
        "The steel panel is each piece of the column between the beams' flanges, with its own section and grade, and "
        "the weakest counts. Of a tapered piece that is its smaller end.",
        "Where the fill and the encasement of a tube differ, √fc is that of the weaker.",
        "A joint with concrete beams is poured with them, so unless `puddled` is set it must hold at their fc too.",
        "Each doubler counts at its own Fy. One of unknown grade is left out, and the joint is unchecked if it could "
        "decide.",
        "Of unequal beams, the one that gives the least Aj counts. A round column is the square of equal area.",
        "A filled tube's Aj is taken from its fill. Round an empty tube, Aj is no wider than the concrete beside it.",
        "Ac = Ag − As − Ar. Concrete is normal-weight unless its unit weight is set below 2160 kgf/m³.",
        BAR_CAP,
        "At a column's foot the column hinges and the ground beams do not. A joint that fails with the beams at yield "
        "is judged again, with their moments cut to 1.25 times the column's greatest at any axial load.",
        "In an RC joint a beam is continuous if the concrete beam opposite is moment-connected and has 3/4 of its "
        "width and depth, or if its top and bottom bars pass through into that beam. A pinned beam does not confine.",
        "A beam confines an RC joint only with two anchored bars of As,min at its top and bottom, and the least "
        "stirrups within one depth of its columns. A member with no bars in the model leaves open what it could add.",
        f"In an RCS joint tw is the web inside the column plus its doublers. {PART_WAY}",
        "Steel 13.6.2 calls 0.6 Fy dc tp the design strength, so a bare panel takes no φ. Above 0.4 Py it is "
        "multiplied by 1.4 − Pu/Py (Steel eq. 11.2-11), so without forces it passes only if 0.4 of it is enough.",
        axial_load.READING,
        *connections.READINGS,
    ),
    uses_forces=True,
    aspects=("panel", "plates", "beams", "length", "steel", "stiffening"),
    is_strength=True,
)
def joint_shear(direction: JointDirection, context: Context) -> Finding | None:
    if direction.kind == "rcs" and not context.edition.has_rcs_joints:
        raise CannotCheck(
            text("The SRC code in force has no clause for a joint between an RC column and a steel beam."),
            text("Check it against the draft, with --code {draft}.", draft=DRAFT),
        )
    return connections.if_moment_connected(direction, partial(_at_its_place, context=context))


def _at_its_place(direction: JointDirection, context: Context) -> Finding:
    judged = partial(_bare, context=context) if direction.kind == "steel" else _judged
    finding = judged(direction, math.inf)
    column_moment = math.inf
    if finding.status == "fail" and direction.joint.place == "foot":
        finding = judged(direction, column_moment := _hinging_moment(direction, context))
    if finding.status == "pass" and (as_poured := _of_floor_concrete(direction)):
        finding = _with_floor_concrete(finding, _judged(as_poured, column_moment), as_poured)
    if finding.status == "pass" and direction.kind not in ("steel", "rc", "rcs"):
        return axial_load.under_axial_load(finding, direction, context)
    return finding


def _puddled(direction: JointDirection) -> bool | None:
    return (direction.joint.above or direction.joint.below).options.puddled


def _of_floor_concrete(direction: JointDirection) -> JointDirection | None:
    """The joint as it is if poured with its beams, where those or their slab are weaker than the column."""
    joint = direction.joint
    own, grades = joint.below.concrete, [end.beam.concrete for _, end in joint.ends if end.beam.kind != "steel"]
    if not grades or not isinstance(own, Concrete) or _puddled(direction):
        return None
    grades += joint.above.floor.concretes if joint.above else ()
    floor = min((own, *(grade for grade in grades if isinstance(grade, Concrete))), key=lambda grade: grade.fc)
    if not exceeds(own.fc, floor.fc):
        return None
    return replace(direction, joint=replace(joint, below=joint.below.variant(concrete=floor)))


def _with_floor_concrete(as_drawn: Finding, as_poured: Finding, direction: JointDirection) -> Finding:
    if _puddled(direction) is False:
        return as_poured
    if as_poured.status == "pass":
        return as_drawn
    reason = text("If the joint is poured with the floor's weaker concrete:")
    remedy = text("Place the column's concrete through the floor and 600 mm round it, and set `puddled`.").asks(
        "puddled"
    )
    return unchecked(as_poured, sentences(reason, as_poured.message), remedy)


def _hinging_moment(direction: JointDirection, context: Context) -> float:
    sections = sections_at_joint(direction.joint.below, 0.0, context)
    curves = (curve for section in sections for curve in column_curves(section, axis(direction.direction)))
    return BAR_OVERSTRENGTH * max(curve.peak for curve in curves)


def _bare(direction: JointDirection, column_moment: float, context: Context) -> Finding:
    working = Working()
    v_u = demand.required_shear(direction, working, column_moment)
    strength, missing, assured = bare_strength(direction, working, context)
    finding = judge(direction, v_u, strength, working, clause=text("Steel {clause}", clause="13.6.2"))
    if finding.status == "pass" and missing and exceeds(v_u, assured):
        reason = text("That holds unless the column's axial load is above 0.4 Py.")
        return unchecked(finding, sentences(finding.message, reason, missing.reason), missing.remedy)
    return finding


@reused
def _judged(direction: JointDirection, column_moment: float) -> Finding:
    if direction.kind not in ("rc", "rcs"):
        return _composite(direction.without_cages, column_bars(direction.joint.below), column_moment)
    working = Working()
    v_u = demand.required_shear(direction, working, column_moment)
    if direction.kind == "rc":
        clause = "RC 15.4" if demand.is_ordinary(direction) else "RC 18.5.4"
        return _unless_deep(judge(direction, v_u, rc_strength(direction, working), working, clause=clause), direction)
    strength, remark = rcs_strength(direction, working)
    return judge(direction, v_u, strength, working, remark, clause=text("Draft 8.6(4)"))


def _unless_deep(finding: Finding, direction: JointDirection) -> Finding:
    deepest = max(end.top - end.bottom for end in direction.moment_ends)
    h = block_of(direction.joint.below.outer_section, direction.direction).h
    if finding.status != "pass" or not exceeds(deepest, DEEPEST_BEAM * h, "mm"):
        return finding
    reason = text("A beam is over twice as deep as the column, so the joint needs a strut-and-tie design (RC 15.2.5).")
    return unchecked(finding, sentences(finding.message, reason), BY_HAND)


@reused
def _composite(direction: JointDirection, bars: ColumnBars, column_moment: float) -> Finding:
    working = Working()
    v_u = demand.required_shear(direction, working, column_moment)
    return judge(direction, v_u, composite_strength(direction, bars, working), working, clause="SRC 9.7.1")
