"""`joint-bearing`: the panels of an RCS joint, limited by the concrete that bears on the flanges."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelzone.codes.draft_2021 import rcs_joint as draft
from panelzone.codes.rc_2023.section import stress_block_factor
from panelzone.codes.src_2011.joint_shear import PHI_CONCRETE, PHI_STEEL
from panelzone.model.editions import DRAFT
from panelzone.model.joints import BeamEnd, JointDirection, VerticalBars
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.joints import demand
from panelzone.rules.strength.joints.judging import LIGHTER_BEAMS, Strength, judge, kilonewtons, point, unchecked
from panelzone.rules.strength.joints.parts import has_moment_beams_in_rcs, larger_sizes, steel_beam
from panelzone.rules.strength.joints.rcs.rcs_panel import (
    PART_WAY,
    AxialRange,
    RcsPanel,
    axial_range,
    beam_doubler_fix,
    is_pulled_open,
    rcs_panels,
    run_through,
)
from panelzone.rules.strength.joints.web import Fix, together
from panelzone.rules.verdicts import exceeds

_NO_BARS = VerticalBars(0.0, 0.0)


class BeamShear(NamedTuple):
    force: float
    source: str
    span: float = math.inf  # the clear span that it was worked out from
    analysed: bool = False


class Bearing(NamedTuple):
    """The terms of Draft eq. C8.6-2."""

    panel: RcsPanel
    v_b: float
    bars: VerticalBars
    in_tension: bool

    @property
    def beta_1(self) -> float:
        return stress_block_factor(f_c=self.panel.f_c)

    @property
    def alpha_sp(self) -> float:
        return draft.web_factor(interior=self.panel.interior)

    @property
    def c_cn(self) -> float:
        return draft.bearing_force(f_c=self.panel.f_c, b_f=self.panel.beam.bf, beta_1=self.beta_1, h=self.panel.h)

    @property
    def m_vb(self) -> float:
        force, lever = self.bars.force, min(self.bars.lever, self.panel.h)
        return draft.bearing_moment(c_cn=self.c_cn, h=self.panel.h, beta_1=self.beta_1, bar_force=force, h_vr=lever)

    @property
    def crushing(self) -> float:
        return draft.bearing_shear(m_vb=self.m_vb, v_b=self.v_b, h=self.panel.h, d_j=self.panel.beam.dj)

    @property
    def cap(self) -> float:
        return draft.PHI_BEARING * self.crushing

    @property
    def outer(self) -> float:
        return 0.0 if self.in_tension else PHI_CONCRETE * self.panel.v_on

    @property
    def design(self) -> float:
        return min(self.inner(self.panel.web.thickness), self.cap) + self.outer

    def v_spn(self, thickness: float) -> float:
        return draft.web_shear(f_yw=self.panel.web.fy, t_w=thickness, h=self.panel.h, alpha_sp=self.alpha_sp)

    def inner(self, thickness: float) -> float:
        return draft.panel_design_shear(v_spn=self.v_spn(thickness), v_icn=self.panel.v_icn)


def beam_shears(direction: JointDirection, context: Context) -> list[BeamShear]:
    return [_beam_shear(end, context) for end in direction.ends]


def weakest_bearing(direction: JointDirection, shears: list[BeamShear], in_tension: bool) -> Bearing:
    bars = direction.vertical_bars if isinstance(direction.vertical_bars, VerticalBars) else _NO_BARS
    v_b = sum(shear.force for shear in shears) / 2
    return min((Bearing(panel, v_b, bars, in_tension) for panel in rcs_panels(direction)), key=lambda b: b.design)


def lacks_bearing_plates(direction: JointDirection) -> bool:
    entered = [slot for slot in direction.bearing_slots if slot.entered]
    return not entered or any(slot.plate is None for slot in entered)


@rule(
    "joint-bearing",
    name="RCS joint bearing and panel shear",
    title="RCS joint too weak in bearing or panel shear",
    group="joints",
    subject="joint-direction",
    applies=has_moment_beams_in_rcs,
    applies_to="RCS joints with a moment-connected beam",
    measures="The joint shear Vu, as in joint-shear",
    clause={DRAFT: "Draft 8.6(4), eq. C8.6-1 to C8.6-10"},
    limit={DRAFT: "Vu ≤ min(0.9 Vspn + 0.75 Vicn, 0.65 (Mvb − Vb h)/dj) + 0.75 Von"},
    needs=("the grades of the column, the beams and any doubler plates or vertical joint bars", "the bearing plates"),
    readings=(
        "A beam's shear is its vb from the settings, else its greatest V2 from the forces, else 2 Mns/clear span. "
        "Forces with no earthquake case can only raise the last. A pinned beam's shear is zero unless vb is set.",
        "Vu is the shear with the beams at Mns, so a pass on V2 that would fail with 2 Mns/clear span is a warning.",
        "Without forces no net tension in the column is assumed, and the result says so.",
        "tw is the web inside the column plus its doublers. Of unequal beams, the one that gives the least counts.",
        "A joint with a beam on both faces is interior, even if one is pinned.",
        "Half of bo lies either side of the flange, so an eccentric beam loses what falls outside the column.",
        PART_WAY,
        "The strength needs the bearing plates: without them the joint fails or is unchecked, and never passes.",
        "Mvb is a couple on confined concrete both above and below the beam. With a column on one side only, as at a "
        "roof, the joint fails or is unchecked, and never passes.",
    ),
    restored=("Draft eq. C8.6-1 to C8.6-10",),
    uses_forces=True,
    aspects=("panel", "plates", "beams", "length", "connections"),
    is_strength=True,
)
def joint_bearing(direction: JointDirection, context: Context) -> Finding:
    working = Working()
    v_u = demand.required_shear(direction, working)
    axial, shears = axial_range(direction, context), beam_shears(direction, context)
    bearing = weakest_bearing(direction, shears, axial is not None and is_pulled_open(direction, axial.least))
    _record(direction, bearing, shears, axial, working)
    web, bars = bearing.panel.web, direction.vertical_bars
    best = bearing._replace(bars=VerticalBars(math.inf, math.inf)) if isinstance(bars, Unknown) else bearing
    strength = Strength(
        bearing.design,
        lambda force: _fix(direction, bearing, shears, force),
        web.unknown or (bars if isinstance(bars, Unknown) else None),
        min(best.inner(web.utmost), best.cap) + best.outer,
    )
    crushes = bearing.cap < bearing.inner(web.thickness)
    combination = axial.combination if axial and bearing.in_tension else ""
    finding = judge(direction, v_u, strength, working, _remarks(direction, bearing, axial, crushes))
    marks = (*finding.marks, *_crushed_zones(direction, bearing)) if crushes and finding.marks else finding.marks
    if finding.status == "pass" and lacks_bearing_plates(direction):
        return unchecked(
            finding,
            text(
                "The design strength of {design} would carry the joint shear of {demand}, but it rests on bearing "
                "plates that are missing.",
                design=kilonewtons(bearing.design),
                demand=kilonewtons(v_u),
            ),
            text(
                "Add the bearing plates between the flanges, on both sides of the web at each face that a beam enters."
            ),
        )
    if finding.status == "pass" and direction.joint.above is None:
        return unchecked(
            finding,
            text(
                "The design strength of {design} would carry the joint shear of {demand}, but it rests on concrete "
                "that bears on both flanges, and the column does not go on past this joint.",
                design=kilonewtons(bearing.design),
                demand=kilonewtons(v_u),
            ),
            text("Have the structural engineer show that the free flange is held, as by a cap plate or welded bars."),
        )
    finding = replace(finding, marks=marks, combination=combination)
    return _at_yield(finding, direction, shears, bearing.in_tension, v_u) if finding.status == "pass" else finding


def _at_yield(
    finding: Finding, direction: JointDirection, shears: list[BeamShear], in_tension: bool, v_u: float
) -> Finding:
    """A warning in place of a pass that rests on shears from an elastic analysis."""
    raised = [
        max(shear, _yield_shear(end)) if shear.analysed and not isinstance(end.clear_span, Unknown) else shear
        for end, shear in zip(direction.ends, shears)
    ]
    if raised == shears:
        return finding
    bearing = weakest_bearing(direction, raised, in_tension)
    if not exceeds(v_u, bearing.design):
        return finding
    reason = text(
        "The joint passes only on the beam shears from the analysis. With 2 Mns/clear span, as when the beams yield, "
        "Vb is {v_b} and the design strength falls to {design}.",
        v_b=kilonewtons(bearing.v_b),
        design=kilonewtons(bearing.design),
    )
    fix = _fix(direction, bearing, raised, v_u) or LIGHTER_BEAMS
    return replace(
        finding,
        status="warn",
        message=sentences(reason, finding.message),
        fix=fix.change,
        fix_values=fix.values,
        marks=_crushed_zones(direction, bearing),
    )


def _beam_shear(end: BeamEnd, context: Context) -> BeamShear:
    if end.beam.options.vb is not None:
        return BeamShear(abs(end.beam.options.vb), text("supplied"))
    if end.beam.options.pinned:
        return BeamShear(0.0, text("a pinned beam"))
    forces, analysed = context.loading.of(end.beam), BeamShear(0.0, "")
    if not isinstance(forces, Unknown) and np.isfinite(forces.v2).any():
        row = int(np.nanargmax(np.abs(forces.v2)))
        analysed = BeamShear(
            abs(float(forces.v2[row])), text("V2 under {combination}", combination=forces.combinations[row])
        )
        if forces.seismic.any() and np.isfinite(forces.v2).all():
            return analysed._replace(analysed=True)
    return max(analysed, _yield_shear(end))


def _yield_shear(end: BeamEnd) -> BeamShear:
    span = max(known(end.clear_span), 1.0)
    return BeamShear(
        2 * steel_beam(end).mns / span, text("2 Mns / clear span of {span}", span=amount(span, "mm")), span
    )


def _record(
    direction: JointDirection, bearing: Bearing, shears: list[BeamShear], axial: AxialRange | None, working: Working
) -> None:
    panel, thickness = bearing.panel, bearing.panel.web.thickness
    panel.record(direction, working)
    panel.web.record("tw", "Fyw", text("web"), working)
    working.given("αsp", bearing.alpha_sp, "", text("interior joint") if panel.interior else text("exterior joint"))
    working.step("Vspn", "0.6 × αsp × Fyw × tw × h", bearing.v_spn(thickness), "kN", text("Draft eq. C8.6-4"))
    panel.record_v_icn(working)
    if axial:
        working.given(
            "Pu", axial.least, "kN", text("least in the column, under {combination}", combination=axial.combination)
        )
    panel.record_v_on(working, bearing.in_tension)
    for n, shear in enumerate(shears, 1):
        working.given(f"Vb{n}", shear.force, "kN", shear.source)
    total = " + ".join(f"Vb{n + 1}" for n in range(len(shears)))
    working.step("Vb", f"({total}) / 2", bearing.v_b, "kN", text("Draft eq. C8.6-6"))
    working.given("β1", bearing.beta_1, "", text("from fc"))
    working.step("Ccn", "2 × fc × bf × β1 × h / 2", bearing.c_cn, "kN", text("Draft eq. C8.6-9"))
    moment = "Ccn × h × (1 − β1 / 2)"
    if bearing.bars.force:
        working.given("Fvr", bearing.bars.force, "kN", text("Cvrn + Tvrn of the vertical joint bars"))
        working.given("hvr", min(bearing.bars.lever, panel.h), "mm")
        moment += " + hvr × min(Fvr, Ccn / 2)"
    working.step("Mvb", moment, bearing.m_vb, "kN·m", text("Draft eq. C8.6-7"))
    working.step("φVspn", "0.9 × Vspn", PHI_STEEL * bearing.v_spn(thickness), "kN")
    working.step("φVicn", "0.75 × Vicn", PHI_CONCRETE * panel.v_icn, "kN")
    inner = working.step("φVpanel", "φVspn + φVicn", bearing.inner(thickness), "kN")
    working.step("φVbearing", "0.65 × (Mvb − Vb × h) / dj", bearing.cap, "kN")
    working.step("φVin", "min(φVpanel, φVbearing)", min(inner, bearing.cap), "kN", text("Draft eq. C8.6-3"))
    working.step("φVon", "0.75 × Von", bearing.outer, "kN")
    working.step("φVn", "φVin + φVon", bearing.design, "kN", text("Draft eq. C8.6-2"))


def _remarks(direction: JointDirection, bearing: Bearing, axial: AxialRange | None, crushes: bool) -> str:
    remarks: list[str] = [
        text("Bearing on the flanges governs.") if crushes else text("Panel shear governs."),
        bearing.panel.remark,
    ]
    if axial and bearing.in_tension:
        remarks.append(
            text("The outer panel is ignored under a column tension of {tension}.", tension=kilonewtons(-axial.least))
        )
    elif not (axial and axial.complete):
        remarks.append(text("No net tension is assumed where the column's forces were not given."))
    if lacks_bearing_plates(direction):
        remarks.append(text("Even this strength needs the bearing plates, which are missing."))
    if direction.joint.above is None:
        remarks.append(text("With no column above, the top flange must be held down for this strength to be reached."))
    return sentences(*remarks)


def _crushed_zones(direction: JointDirection, bearing: Bearing) -> tuple[Mark, ...]:
    """Under the bottom flange, inside each face that a beam enters."""
    face = direction.joint.below.outer_section.extent(direction.direction) / 2
    length = bearing.beta_1 * bearing.panel.h / 2
    return tuple(
        Mark(
            "box",
            (
                point(direction, end.sense * face, end.offset - end.width / 2, end.bottom - length / 3),
                point(direction, end.sense * (face - length), end.offset + end.width / 2, end.bottom),
            ),
            text("Concrete crushes"),
        )
        for end in direction.moment_ends
    )


def _fix(direction: JointDirection, bearing: Bearing, shears: list[BeamShear], v_u: float) -> Fix | None:
    """A doubler where that is enough. No doubler helps bearing, which needs the beam held over a greater length."""
    section, panels = direction.joint.below.outer_section, rcs_panels(direction)
    present, is_round = section.extent(direction.direction), section.shape == "circle"
    sizes = [present] * any(panel.remark for panel in panels) + [*larger_sizes(present)]
    trials = [(present, False), *((size, True) for size in sizes)]
    for size, through in trials:
        h = bearing.panel.depth * size / present
        growth = size - present
        # A deeper column shortens the clear span.
        v_b = sum(shear.force / max(1 - growth / shear.span, 0.01) for shear in shears) / 2
        grown = [panel._replace(h=h, b=h if is_round else panel.b) if through else panel for panel in panels]
        options = [bearing._replace(panel=panel, v_b=v_b) for panel in grown]
        if any(option.cap + option.outer < v_u for option in options):
            continue
        fixes = [run_through(direction) if size == present else _enlargement(present, size, is_round)] * through
        wanting, web = max(((_web_wanting(option, v_u), option.panel.web) for option in options), key=lambda w: w[0])
        if fix := together([*fixes, beam_doubler_fix(grown, web, wanting)] if wanting > 0 else fixes):
            return fix
    return None


def _web_wanting(bearing: Bearing, v_u: float) -> float:
    return (v_u - bearing.outer - bearing.inner(bearing.panel.web.thickness)) / (PHI_STEEL * bearing.v_spn(1.0))


def _enlargement(present: float, size: float, is_round: bool) -> Fix:
    old, new = amount(present, "mm", bare=True), amount(size, "mm")
    change = (
        text("Enlarge the column's diameter from {old} to {new}, with the beam right through.", old=old, new=new)
        if is_round
        else text(
            "Enlarge the column's depth along the beam from {old} to {new}, with the beam right through.",
            old=old,
            new=new,
        )
    )
    return Fix(change, {"column_depth": size})
