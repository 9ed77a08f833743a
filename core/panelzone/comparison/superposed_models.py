"""The models that add a steel panel to the joint's concrete, whatever the column."""

from __future__ import annotations

import math
from typing import NamedTuple

from panelzone.codes.comparison import aci_318, aisc_341, chou_uang_2002
from panelzone.codes.comparison import aij_src_2014 as aij
from panelzone.codes.rc_2023.joint_shear import LIGHTWEIGHT
from panelzone.codes.src_2011.joint_shear import effective_width
from panelzone.comparison.inputs import Given
from panelzone.comparison.measured import joint_layers
from panelzone.comparison.rcs_models import narrowest_panel
from panelzone.comparison.results import Parts
from panelzone.model.joints import JointDirection
from panelzone.model.parts.sections import across
from panelzone.model.text import amount, number, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.rules.strength.joints.composite_panel import steel_panel
from panelzone.rules.strength.joints.demand import beam_moments
from panelzone.rules.strength.joints.judging import kilonewtons
from panelzone.rules.strength.joints.parts import (
    Block,
    block_of,
    confined_faces,
    cross_ends,
    is_lightweight,
    steel_beam,
)
from panelzone.rules.strength.joints.rc_panel import restraints


class _Steel(NamedTuple):
    fy: float
    area: float  # along the shear


def aci_2014(direction: JointDirection, given: Given) -> Parts:
    block = _block(direction)
    faces = confined_faces(direction.ends, block.b), confined_faces(cross_ends(direction), block.h)
    return _aci(direction, aci_318.factor_2014(along=faces[0], across=faces[1]))


def aci_2019(direction: JointDirection, given: Given) -> Parts:
    met = restraints(direction, _block(direction), if_unread=True)  # these models decide no status
    if direction.kind != "rc":
        met["beam_continuous"] = direction.interior  # the report counts a steel beam
    return _aci(direction, aci_318.factor_2019(**met))


def aij_long_term(direction: JointDirection, given: Given) -> Parts:
    note = text("The cracking limit under gravity loads, not to be set against the seismic Vu.")
    if not given.has("mcd"):
        return Parts({text("concrete"): None}, note)
    f_s = aij.allowable_shear_stress(f_c=_f_c(direction))
    c_a = _aij_column_width(direction) * given["mcd"]
    return Parts({text("concrete"): aij.long_term_shear(c_a=c_a, s_a=_aij_steel(direction).area, f_s=f_s)}, note)


def aij_short_term(direction: JointDirection, given: Given) -> Parts:
    steel, concrete = _aij_steel(direction), None
    if given.has("mcd", "ash", "s", "fyh"):
        f_s = aij.SHORT_TERM * aij.allowable_shear_stress(f_c=_f_c(direction))
        concrete = aij.short_term_concrete(f_s=f_s, w_ft=given["fyh"], **_aij_concrete(direction, given))
    web = aij.short_term_steel(s_a=steel.area, s_fs=steel.fy / math.sqrt(3))
    return Parts(
        {text("steel web"): web, text("concrete"): concrete},
        text("The allowable stresses are Fy/√3 and the hoops' Fyh."),
    )


def aij_ultimate(direction: JointDirection, given: Given) -> Parts:
    steel, concrete = _aij_steel(direction), None
    if given.has("mcd", "ash", "s", "fyh"):
        concrete = aij.ultimate_concrete(f_c=_f_c(direction), sigma_wy=given["fyh"], **_aij_concrete(direction, given))
    web = aij.ultimate_steel(s_a=steel.area, sigma_sy=steel.fy)
    return Parts({text("steel web"): web, text("concrete"): concrete}, _aij_remarks(direction))


def chou_uang(direction: JointDirection, given: Given) -> Parts:
    panel, block = steel_panel(direction), _block(direction)
    web, flange = panel.web, panel.section.walls_of("flange", across(direction.direction))[0]
    d_b = max(steel_beam(end).d for end in direction.moment_ends)
    shared = {"f_y": web.fy, "d_c": panel.dc, "t_cf": flange.thickness}
    terms: dict[str, float | None] = {
        text("steel web"): chou_uang_2002.column_web(t_w=web.own, b_cf=flange.length, d_b=d_b, **shared),
        text("doublers"): chou_uang_2002.doublers(t_d=(web.thickness - web.own) / 2, **shared),
        text("hoops"): None,
    }
    if given.has("chou_n", "fyh"):
        hoops = [tie.area for layer in joint_layers(direction) for tie in layer.pattern.of_role("hoop", "spiral")]
        if hoops or given.has("ash"):
            a_st = min(hoops) if hoops else given["ash"] / 2
            terms[text("hoops")] = chou_uang_2002.ties(a_st=a_st, f_yh=given["fyh"], n=given["chou_n"])
    note = text("With a beam on one side only, the authors count no concrete.")
    if direction.interior:
        note = text("The concrete term is uncertain: its formula is damaged in the report, which has no worked value.")
        terms[text("concrete")] = chou_uang_2002.concrete(
            f_c=_f_c(direction), b_cf=flange.length, b_t=block.b, d_t=block.h, a_s=panel.section.area
        )
    return Parts({name: None if force is None else chou_uang_2002.PHI * force for name, force in terms.items()}, note)


def aisc_filled_tube(direction: JointDirection, given: Given) -> Parts:
    steel, column = _steel(direction), direction.joint.below
    terms: dict[str, float | None] = {text("tube walls"): aisc_341.steel_shear(f_y=steel.fy, a_w=steel.area)}
    assert column.steel_section is not None
    depth, outer = column.steel_section.extent(direction.direction), column.outer_section.extent(direction.direction)
    through = [end for end in direction.moment_ends if end.steel_reach >= (outer + depth) / 2 - 1]
    if through:
        beam = min(map(steel_beam, through), key=lambda beam: beam.tw)
        terms[text("steel web")] = aisc_341.steel_shear(f_y=beam.steel.fy(beam.tw), a_w=beam.tw * depth)
    terms[text("concrete")] = given["aisc_vc"] * 1e3 if given.has("aisc_vc") else None
    return Parts(terms, text("The report does not give the concrete term's formula, so it is an input."))


def _block(direction: JointDirection) -> Block:
    return block_of(direction.joint.below.concrete_section, direction.direction)


def _f_c(direction: JointDirection) -> float:
    return known(direction.joint.below.concrete).fc


def _steel(direction: JointDirection) -> _Steel:
    if direction.kind == "rcs":
        rcs = narrowest_panel(direction)
        return _Steel(rcs.web.fy, rcs.web.thickness * rcs.h)
    panel = steel_panel(direction)
    return _Steel(panel.web.fy, panel.web.thickness * panel.dc)


def _aci(direction: JointDirection, factor: float) -> Parts:
    block, composite = _block(direction), direction.kind != "rc"
    h = narrowest_panel(direction).h if direction.kind == "rcs" else block.h
    a_j = h * min(
        effective_width(b=end.width, h=h, column_width=block.b, offset=end.offset, steel_beam=False)
        for end in direction.moment_ends
    )
    terms: dict[str, float | None] = {}
    if composite:
        steel = _steel(direction)
        terms[text("steel web")] = aisc_341.steel_shear(f_y=steel.fy, a_w=steel.area)
    terms[text("concrete")] = aci_318.concrete_shear(
        factor=factor,
        f_c=_f_c(direction),
        a_j=a_j,
        composite=composite,
        lightweight_factor=LIGHTWEIGHT if is_lightweight(direction) else 1.0,
    )
    note = (
        text(
            "The concrete is {factor:.1f} √fc Aj times 0.75, with the steel added as AISC 341-16 allows.", factor=factor
        )
        if composite
        else text("The concrete is {factor:.1f} √fc Aj.", factor=factor)
    )
    return Parts(terms, sentences(note, text("Aj is {a_j}.", a_j=amount(a_j, "mm²"))))


def _aij_steel(direction: JointDirection) -> _Steel:
    """sA: a web between its flanges' centres, or half of a tube."""
    if direction.kind == "rcs":
        return _steel(direction)
    panel = steel_panel(direction)
    ends = [wall.thickness for wall in panel.section.walls if wall.along != direction.direction and wall.role != "web"]
    depth = panel.dc if panel.what == "flanges" else panel.dc - sum(ends) / 2
    return _Steel(panel.web.fy, panel.web.thickness * depth)


def _aij_column_width(direction: JointDirection) -> float:
    column, b = direction.joint.below, _block(direction).b
    if column.kind == "src" and column.steel_section and column.steel_section.is_hollow:
        b -= column.steel_section.extent(across(direction.direction))
    if b <= 0:
        raise CannotCheck(text("The empty tube leaves no concrete beside it."), "")
    return b


def _aij_concrete(direction: JointDirection, given: Given) -> dict[str, float]:
    beam = min(0.0 if end.beam.kind == "steel" else end.width for end in direction.moment_ends)
    return {
        "ce_a": aij.effective_area(column_width=_aij_column_width(direction), beam_width=beam, mc_d=given["mcd"]),
        "delta": aij.shape_factor(
            column_continuous=direction.joint.above is not None, beam_continuous=direction.interior
        ),
        "p_w": given["ash"] / (_block(direction).b * given["s"]),
    }


def _aij_remarks(direction: JointDirection) -> str:
    joint, ends = direction.joint, direction.moment_ends
    try:
        moments = beam_moments(direction)
    except CannotCheck:
        return ""
    demand = aij.required_shear(
        moments=moments,
        d=min(end.top - end.bottom for end in ends),
        clear_height=joint.below.clear,
        height=joint.height_below,
    )
    own = text("Its own demand, Σ M/d × H′/H, is {demand}.", demand=kilonewtons(demand))
    if direction.kind == "rcs":
        return sentences(own, text("The beam's web is taken as the steel panel, as in the report's example."))
    if any(end.beam.kind != "steel" for end in ends):
        return own
    columns = sum(
        segment.steel_section.plastic_modulus(direction.direction)
        * known(segment.steel).fy(segment.steel_section.thickness)
        for segment in (joint.below, joint.above)
        if segment and segment.steel_section
    )
    low, high = aij.MOMENT_RATIOS
    ratio = columns / moments
    if low <= ratio <= high:
        return sentences(
            own,
            text(
                "The steel's plastic moments, columns over beams, are {ratio}, within {low} to {high}.",
                ratio=number(ratio),
                low=low,
                high=high,
            ),
        )
    return sentences(
        own,
        text(
            "The steel's plastic moments, columns over beams, are {ratio}, outside {low} to {high}.",
            ratio=number(ratio),
            low=low,
            high=high,
        ),
    )
