"""The panel of a joint between an RC column and a steel beam (Draft 8.6)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from panelzone.codes.draft_2021 import rcs_joint as draft
from panelzone.codes.src_2011.joint_shear import PHI_STEEL, design_shear
from panelzone.model.joints import BeamEnd, JointDirection
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context
from panelzone.rules.strength.joints.composite_panel import joint_area, record_sum
from panelzone.rules.strength.joints.judging import Strength
from panelzone.rules.strength.joints.parts import BY_HAND, SteelBeam, block_of, concrete_strength, steel_beam
from panelzone.rules.strength.joints.web import STOCK_PLATES, Fix, Web, doubler_fix, thinnest_plate, together
from panelzone.rules.verdicts import exceeds

_FLUSH = 1.0  # a web that ends this near the far face runs the whole depth
_IN_LINE = 50.0  # opposite webs this far apart sideways still make one panel

PART_WAY = (
    "Where the beam's web stops short of the far face, h is the length that is embedded. Opposite beams that do not "
    "meet in line each have only their own length."
)


class RcsPanel(NamedTuple):
    """The joint as one of its beams sees it. Unequal beams give one each, and the worst is judged."""

    beam: SteelBeam
    web: Web
    h: float  # embedded
    depth: float  # the column's
    b: float
    offset: float
    f_c: float
    interior: bool

    @property
    def alpha_c(self) -> float:
        return draft.concrete_factor(interior=self.interior)

    @property
    def b_o(self) -> float:
        return draft.outer_panel_width(h=self.h, b=self.b, b_f=self.beam.bf, offset=self.offset)

    @property
    def v_icn(self) -> float:
        beam = self.beam
        return draft.inner_panel_shear(alpha_c=self.alpha_c, f_c=self.f_c, b_f=beam.bf, h=self.h, d_j=beam.dj)

    @property
    def v_on(self) -> float:
        return draft.outer_panel_shear(alpha_c=self.alpha_c, f_c=self.f_c, b_o=self.b_o, h=self.h)

    def least_flange(self, t_w: float, f_yf: float) -> float:
        beam = self.beam
        return draft.flange_thickness(b_f=beam.bf, t_w=t_w, d=beam.d, f_yw=self.web.fy, h=self.h, f_yf=f_yf)

    def stock_flange(self, t_w: float) -> float | None:
        return thinnest_plate(self.beam.steel, lambda f_yf: self.least_flange(t_w, f_yf))

    def has_flanges_for(self, t_w: float) -> bool:
        return not exceeds(self.least_flange(t_w, self.beam.steel.fy(self.beam.tf)), self.beam.tf, "mm")

    @property
    def remark(self) -> str:
        if not self.h < self.depth:
            return ""
        return text(
            "The beam's web is embedded for only {h} of the column's {depth}.",
            h=amount(self.h, "mm"),
            depth=amount(self.depth, "mm"),
        )

    def record_h(self, working: Working) -> None:
        working.given(
            "h", self.h, "mm", text("length of web embedded") if self.remark else text("column, along the beam")
        )

    def record(self, direction: JointDirection, working: Working) -> None:
        concrete_strength(direction, working)
        self.record_h(working)
        working.given("bf", self.beam.bf, "mm")
        working.given("dj", self.beam.dj, "mm", text("between the flanges' centres"))
        working.given("αc", self.alpha_c, "", text("interior joint") if self.interior else text("exterior joint"))

    def record_v_icn(self, working: Working) -> float:
        formula = "min(5.3 × αc × vc × bf × h, 0.5 × fc × bf × dj)"
        return working.step("Vicn", formula, self.v_icn, "kN", text("Draft eq. C8.6-5"))

    def record_v_on(self, working: Working, in_tension: bool) -> float:
        if in_tension:
            return working.given("Von", 0.0, "kN", text("ignored under column tension of 0.1 Ag fc or more"))
        working.step("bo", text("7 × h / 15 − bf, within the column"), self.b_o, "mm", text("Draft eq. C8.6-1"))
        return working.step("Von", "3.9 × αc × vc × bo × h", self.v_on, "kN", text("Draft eq. C8.6-10"))


class AxialRange(NamedTuple):
    """The column's axial forces either side of the joint, compression positive."""

    least: float
    greatest: float
    combination: str  # of the least
    complete: bool  # forces were given for the columns both below and above


@reused
def rcs_panel(direction: JointDirection, end: BeamEnd) -> RcsPanel:
    if any(other.beam.kind != "steel" for other in direction.moment_ends):
        raise CannotCheck(
            text("Draft 8.6 covers steel beams only, and a concrete beam frames in on this line."), BY_HAND
        )
    if direction.panel_web <= 0 or direction.embedment <= 0:
        raise CannotCheck(
            text("No web of the steel beam was found inside the column."),
            text("Model the beam through the column, uncut."),
        )
    beam, section = steel_beam(end, ("H",)), direction.joint.below.outer_section
    block = block_of(section, direction.direction)
    if abs(end.offset) + beam.bf / 2 > block.b / 2 + _FLUSH:
        raise CannotCheck(
            text("The beam's flange overhangs the side of the column, which Draft 8.6 leaves out."), BY_HAND
        )
    extent = section.extent(direction.direction)
    embedded = _embedded_length(direction, end, extent)
    h = block.h * (embedded / extent if embedded < extent - _FLUSH else 1)
    web = Web(
        known(direction.panel_steel or beam.web_steel), direction.panel_web, direction.panel_web, direction.doublers
    )
    f_c = concrete_strength(direction, Working())
    return RcsPanel(beam, web, h, block.h, block.b, end.offset, f_c, direction.interior)


def _embedded_length(direction: JointDirection, end: BeamEnd, extent: float) -> float:
    if not direction.interior:
        return direction.embedment
    at_centre = [other.offset - other.sense * extent / 2 * math.tan(other.skew) for other in direction.ends]
    if direction.embedment >= extent - _FLUSH and max(at_centre) - min(at_centre) <= _IN_LINE:
        return direction.embedment
    if end.steel_reach <= 0:
        raise CannotCheck(
            text("A steel beam stops at the column's face."), text("Model it through the column, or set it as pinned.")
        )
    return min(direction.embedment, end.steel_reach)


def rcs_panels(direction: JointDirection) -> list[RcsPanel]:
    ends = direction.moment_ends or tuple(end for end in direction.ends if end.beam.kind == "steel")
    return list(dict.fromkeys(rcs_panel(direction, end) for end in ends))


def axial_range(direction: JointDirection, context: Context) -> AxialRange | None:
    segments = [segment for segment in (direction.joint.below, direction.joint.above) if segment is not None]
    given = [
        forces for forces in map(context.loading.of, segments) if not isinstance(forces, Unknown) and len(forces.p)
    ]
    if not given:
        return None
    worst = min(given, key=lambda forces: forces.p.min())
    row = int(worst.p.argmin())
    greatest = max(float(forces.p.max()) for forces in given)
    return AxialRange(float(worst.p[row]), greatest, worst.combinations[row], len(given) == len(segments))


def is_pulled_open(direction: JointDirection, p: float) -> bool:
    """Whether this axial force is a tension under which the outer panel is ignored (Draft eq. C8.6-10)."""
    column = direction.joint.below
    return not -p < draft.TENSION_SHARE * column.outer_section.area * known(column.concrete).fc


def outer_panel_shear(direction: JointDirection, context: Context, working: Working) -> float:
    """The greatest Von that the joint may have to develop, which its end hoops must hold. Records Von and dj.

    Tension in some combinations does not lower it, since the outer panel still works in the others.
    """
    panel = max(rcs_panels(direction), key=lambda panel: panel.v_on)
    panel.record(direction, working)
    axial = axial_range(direction, context)
    return panel.record_v_on(
        working, axial is not None and axial.complete and is_pulled_open(direction, axial.greatest)
    )


def run_through(direction: JointDirection) -> Fix:
    depth = direction.joint.below.outer_section.extent(direction.direction)
    return Fix(text("Run the beam right through to the column's far face."), {"embedment": depth})


def beam_doubler_fix(panels: Sequence[RcsPanel], web: Web, wanting: float) -> Fix | None:
    """Doublers on the beam's web, with the flanges that the thicker panel then calls for (Draft eq. C8.6-12)."""
    fix = doubler_fix(web, wanting, text("the beam's web"))
    if fix is None:
        return None
    plate = fix.values["doubler_thickness"]
    added = fix.values["doubler_count"] * plate * web.steel.fy(plate)
    webs = [(panel, panel.web.thickness + added / panel.web.fy) for panel in panels]
    flanges = [panel.stock_flange(t_w) or STOCK_PLATES[-1] for panel, t_w in webs if not panel.has_flanges_for(t_w)]
    if not flanges:
        return fix
    note = text(
        "The flanges should then be {thickness} thick through the joint (Draft eq. C8.6-12).",
        thickness=amount(max(flanges), "mm"),
    )
    return fix._replace(change=sentences(fix.change, note))


def rcs_strength(direction: JointDirection, working: Working) -> tuple[Strength, str]:
    """By Draft eq. 8.6-1, with a remark where the beam is embedded part way."""
    panels = rcs_panels(direction)
    weakest = min((panel.web for panel in panels), key=lambda web: web.fy * web.thickness)
    panel = min(panels, key=lambda panel: panel.h)._replace(web=weakest)
    web = panel.web
    per_mm = draft.web_shear(f_yw=web.fy, t_w=1.0, h=panel.h)
    panel.record_h(working)
    web.record("tw", "Fyw", text("web"), working)
    v_ns = working.step("Vns", "0.6 × Fyw × tw × h", per_mm * web.thickness, "kN", text("Draft eq. 8.6-2"))
    f_c = concrete_strength(direction, working)
    v_nrc = draft.concrete_shear(f_c=f_c, a_j=joint_area(direction, panel.h, panel.b, working))
    working.step("Vnrc", "0.75 × 3.2 × vc × Aj", v_nrc, "kN", text("Draft eq. 8.6-3"))
    design = record_sum(v_ns, v_nrc, text("Draft eq. 8.6-1"), working)

    def fix(v_u: float) -> Fix | None:
        # Both terms grow at least in step with the embedded length.
        growth = panel.depth / panel.h
        wanting = (v_u - design * growth) / (PHI_STEEL * per_mm * growth)
        fixes = [run_through(direction)] if panel.remark else []
        through = [each._replace(h=each.depth) for each in panels]
        return together([*fixes, beam_doubler_fix(through, web, wanting)] if wanting > 0 else fixes)

    return Strength(design, fix, web.unknown, design_shear(v_ns=per_mm * web.utmost, v_nrc=v_nrc)), panel.remark
