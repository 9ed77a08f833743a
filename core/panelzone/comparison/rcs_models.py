"""The models for an RC column with a steel beam."""

from __future__ import annotations

from panelzone.codes.comparison import asce_1994, kathuria_2015, nishimura_2018, parra_2001
from panelzone.comparison.inputs import Given
from panelzone.comparison.results import Parts
from panelzone.model.editions import DRAFT
from panelzone.model.joints import JointDirection
from panelzone.model.text import amount, in_unit, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.rules.declaration import Context
from panelzone.rules.strength.joints.rcs.bearing import beam_shears, lacks_bearing_plates, weakest_bearing
from panelzone.rules.strength.joints.rcs.rcs_panel import RcsPanel, rcs_panels

_EXTENDED = 50.0  # a bearing plate that passes the flange by this much is a shear key


def narrowest_panel(direction: JointDirection) -> RcsPanel:
    return min(rcs_panels(direction), key=lambda panel: (panel.beam.bf, panel.web.fy, panel.beam.d))


def asce(direction: JointDirection, given: Given) -> Parts:
    panel = narrowest_panel(direction)
    web, f_c, h = panel.web, panel.f_c, panel.h
    steel = asce_1994.steel_panel(f_y=web.fy, t_w=web.thickness, jh=given["asce_jh"]) if given.has("asce_jh") else None
    strut = asce_1994.concrete_strut(f_c=f_c, b_p=panel.beam.bf, h=h, d_w=panel.beam.dw)
    field = None
    if given.has("asce_bo", "ash", "fyh", "s"):
        field = asce_1994.compression_field(
            f_c=f_c, b_o=given["asce_bo"], h=h, a_sh=given["ash"], f_yh=given["fyh"], s=given["s"]
        )
    return Parts(
        {text("steel web"): steel, text("inner concrete"): strut, text("outer concrete"): field},
        _plates_note(direction),
    )


def parra(direction: JointDirection, given: Given) -> Parts:
    panel = narrowest_panel(direction)
    k_w, web = parra_2001.web_factor(interior=panel.interior), panel.web
    inner = outer = None
    if given.has("parra_k1", "parra_k2"):
        f = parra_2001.base_stress(f_c=panel.f_c, k_1=given["parra_k1"], k_2=given["parra_k2"])
        inner = parra_2001.inner_strut(f=f, h=panel.h, b_f=panel.beam.bf, t_w=web.thickness)
    if given.has("parra_k1", "parra_k2", "parra_k3", "parra_bo"):
        outer = parra_2001.outer_strut(f=f, k_3=given["parra_k3"], h=panel.h, b_o=given["parra_bo"])
    steel = parra_2001.steel_web(k_w=k_w, f_y=web.fy, t_w=web.thickness, h=panel.h)
    return Parts(
        {text("steel web"): steel, text("inner concrete"): inner, text("outer concrete"): outer},
        _plates_note(direction),
    )


def kathuria(direction: JointDirection, given: Given) -> Parts:
    bearing = weakest_bearing(direction, beam_shears(direction, Context(DRAFT)), in_tension=False)
    panel, phi = bearing.panel, kathuria_2015.PHI_SHEAR
    b_o, key = _outer_width(direction, panel)
    if "kathuria_bo" in given.values:
        b_o, key = given["kathuria_bo"], text("as given")
    shared = {"alpha_c": panel.alpha_c, "f_c": panel.f_c, "h": panel.h}
    v_spn = bearing.v_spn(panel.web.thickness)
    v_icn = kathuria_2015.inner_concrete(b_i=panel.beam.bf, b_f=panel.beam.bf, d_j=panel.beam.dj, **shared)
    inner = kathuria_2015.inner_design_shear(v_spn=v_spn, v_icn=v_icn, bearing=bearing.crushing)
    terms: dict[str, float | None] = {text("steel web"): phi * v_spn, text("inner concrete"): phi * v_icn}
    if inner < phi * (v_spn + v_icn):
        terms = {text("bearing limit"): inner}
    terms[text("outer concrete")] = phi * kathuria_2015.outer_concrete(b_o=b_o, **shared)
    return Parts(
        terms,
        sentences(
            text("bo is {b_o}, {how}. No column tension is assumed.", b_o=amount(b_o, "mm"), how=key),
            _plates_note(direction),
        ),
    )


def nishimura(direction: JointDirection, given: Given) -> Parts:
    panel = narrowest_panel(direction)
    moment = nishimura_2018.inner_bearing_moment(d=panel.h, b=panel.beam.bf, f_c=panel.f_c)
    note = text(
        "Partial: the report gives only the inner bearing moment legibly. iMB = {moment}, or {shear} over dj, is a "
        "lower bound on the bearing strength. The outer concrete and the panel's shear are left out, so there is no "
        "total.",
        moment=amount(in_unit(moment, "kN·m"), "kN·m"),
        shear=amount(in_unit(moment / panel.beam.dj, "kN"), "kN"),
    )
    return Parts({text("bearing limit"): moment / panel.beam.dj, text("outer concrete"): None}, note)


def _outer_width(direction: JointDirection, panel: RcsPanel) -> tuple[float, str]:
    joint, h, b_f = direction.joint, panel.h, panel.beam.bf
    plates = [slot.plate for slot in direction.bearing_slots if slot.plate]
    x, y, alpha_x, key = 0.7 * h, 0.0, 1.0, text("with no shear key")
    if direction.band_plates:
        layers = () if isinstance(joint.layers, Unknown) else joint.layers
        has_hoops = any(not 0 <= layer.z <= joint.depth for layer in layers)
        x, y, alpha_x, key = h, b_f, 1.0 if has_hoops else 0.5, text("with band plates")
    elif plates and all(plate.low[2] < -_EXTENDED and plate.high[2] > joint.depth + _EXTENDED for plate in plates):
        x, key = h, text("with extended bearing plates")
    elif joint.below.steel_section:
        x, key = (h + joint.below.steel_section.extent(direction.direction)) / 2, text("with an erection column")
    return kathuria_2015.outer_width(x=x, y=y, alpha_x=alpha_x, b=panel.b, b_f=b_f), key


def _plates_note(direction: JointDirection) -> str:
    return (
        text("The inner concrete needs the bearing plates, which are missing.")
        if lacks_bearing_plates(direction)
        else ""
    )
