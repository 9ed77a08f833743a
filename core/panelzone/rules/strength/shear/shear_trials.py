"""One shear on one length of a member: its ratio, and the finding that shows it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, Callable, NamedTuple

from panelzone.codes.rc_2023.member_strength import close_leg_spacing
from panelzone.codes.src_2011.joint_shear import root_fc
from panelzone.codes.src_2011.member_shear import PHI_RC_SHEAR, PHI_STEEL_SHEAR, steel_share
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.working import Working
from panelzone.rules.strength.joints.web import STOCK_PLATES
from panelzone.rules.strength.shear.hoop_runs import Hoops
from panelzone.rules.strength.shear.webs import Web, rc_shear
from panelzone.rules.strength.wording import shown
from panelzone.rules.verdicts import RATIO_CAP, at_most, exceeds

_CLOSEST_PITCH = 75


class Trial(NamedTuple):
    web: Web
    v_u: float
    m_rc: float  # Mnrc or Mprc, by which the RC part shares the shear
    p: float  # minus infinity where it may be any tension
    without_concrete: bool
    source: Any  # whatever the rule needs to show where Vu came from

    @property
    def share(self) -> float:
        return steel_share(m_ns=self.web.m_ns, m_rc=self.m_rc) if self.web.rc else 1.0

    @property
    def steel_ratio(self) -> float:
        return self.v_u * self.share / (PHI_STEEL_SHEAR * self.web.steel.shear) if self.web.steel else 0.0

    @property
    def rc_strength(self) -> float:
        return PHI_RC_SHEAR * rc_shear(self.web, self.p, self.without_concrete).total

    @property
    def rc_ratio(self) -> float:
        demand = self.v_u * (1 - self.share)
        if not demand:
            return 0.0
        strength = self.rc_strength
        return demand / strength if strength else RATIO_CAP

    @property
    def ratio(self) -> float:
        return max(self.steel_ratio, self.rc_ratio)

    @property
    def fails(self) -> bool:
        return exceeds(self.ratio, 1.0)


def governing(trials: Iterable[Trial]) -> Trial:
    """Of those that differ only in the last figures, the first."""
    return max(trials, key=lambda trial: round(trial.ratio, 9))


def kindest(trials: Iterable[Trial]) -> Trial:
    return min(trials, key=lambda trial: round(trial.ratio, 9))


def judged(trial: Trial, working: Working, say: Callable[[str], str], **fields: Any) -> Finding:
    """`working` ends with Vu. `say` makes the message from the sentence that compares the shear with the strength."""
    web, is_steel = trial.web, trial.web.rc is None or trial.steel_ratio > trial.rc_ratio
    steel = _note_steel(trial, working) if web.steel else (0.0, 0.0)
    rc = _note_rc(trial, working) if web.rc else (0.0, 0.0)
    demand, strength = steel if is_steel else rc
    figures = {"demand": shown(demand, "kN"), "strength": shown(strength, "kN")}
    if not (web.steel and web.rc):
        compared = text("The shear is {demand}, against a design strength of {strength}.", **figures)
    elif is_steel:
        compared = text("The steel's share of the shear is {demand}, against its strength of {strength}.", **figures)
    else:
        compared = text("The RC part's share of the shear is {demand}, against its strength of {strength}.", **figures)
    if exceeds(demand, strength):
        fields["fix"], fields["fix_values"] = _thicker_web(trial) if is_steel else _more_hoops(trial)
    return at_most(demand, strength, "kN", say(compared), working=working, **fields)


def _note_steel(trial: Trial, working: Working) -> tuple[float, float]:
    web, demand = trial.web.steel, trial.v_u
    assert web
    if trial.web.rc:
        working.given("Mns", trial.web.m_ns, "kN·m", "SRC 5.4.1")
        working.given("Mrc", trial.m_rc, "kN·m", text("the RC part's moment; at 1.25 Fyr where hinges form"))
        demand = working.step("Vus", "Vu × Mns / (Mns + Mrc)", trial.v_u * trial.share, "kN", "SRC 5.5")
    working.given("Fyw", web.f_y, "MPa", web.source)
    working.given("tw", sum(web.plates), "mm")
    working.given("ds", web.depth, "mm")
    formula = "0.6 × Fyw × tw × ds"
    if web.buckling < 1:
        working.given("Cv", web.buckling, "", text("Steel eq. {equation}", equation="7.3-2, 7.3-3"))
        formula += " × Cv"
    working.step("Vns", formula, web.shear, "kN", text("SRC eq. {equation}", equation="5.5-3"))
    return demand, working.step("phi_Vns", "0.9 × Vns", PHI_STEEL_SHEAR * web.shear, "kN")


def _note_rc(trial: Trial, working: Working) -> tuple[float, float]:
    web, part, demand = trial.web, trial.web.rc, trial.v_u * (1 - trial.share)
    assert part
    terms = rc_shear(web, trial.p, trial.without_concrete)
    working.given("fc", part.concrete.fc, "MPa", part.concrete.source)
    working.given("vc", root_fc(f_c=part.concrete.fc), "MPa", text("the root is taken in kgf/cm²"))
    for symbol, value, unit in (("b", part.b, "mm"), ("d", part.d, "mm"), ("Av", part.hoops.a_v, "mm²")):
        working.given(symbol, value, unit)
    working.given("s", part.hoops.s, "mm", text("the mean pitch across a crack"))
    working.given("Fyh", terms.f_yh, "MPa")
    if trial.p and math.isfinite(trial.p):
        working.given("Purc", trial.p * web.rc_axial_share, "kN", text("the RC part's axial force"))
    hoops = "min(Av × Fyh × d / s, 2.12 × vc × b × d)"
    if web.steel:
        working.step("Vurc", "Vu − Vus", demand, "kN")
        working.step("Vnr", hoops, terms.hoops, "kN", text("SRC eq. {equation}", equation="5.5-5"))
        working.given("Vnc", terms.concrete, "kN", text("SRC eq. {equation}", equation="5.5-7, 5.5-8, 5.5-9"))
        working.given("Vnf", terms.cap or 0.0, "kN", text("shear friction, SRC eq. 5.5-10"))
        working.step("Vnrc", "min(Vnr + Vnc, Vnf)", terms.total, "kN", "SRC 5.5.2")
        return demand, working.step("phi_Vnrc", "0.75 × Vnrc", trial.rc_strength, "kN")
    if terms.hoops < min(part.hoops.a_v * terms.f_yh / part.hoops.s, 2.12 * root_fc(f_c=part.concrete.fc) * part.b) * (
        part.d * (1 - 1e-9)
    ):
        table = "9.7.6.2.2" if web.role == "beam" else "10.7.6.5.2"
        working.given("Vs", terms.hoops, "kN", text("the most at this spacing, RC {table}", table=table))
    else:
        working.step("Vs", hoops, terms.hoops, "kN", "RC 22.5.8.5.3, 22.5.1.2")
    is_dropped = trial.without_concrete and web.at_hinge
    working.given("Vc", terms.concrete, "kN", "RC 18.3.5.2, 18.4.6.2" if is_dropped else "RC 22.5.5.1")
    if terms.cap is not None:
        working.given("Vmax", terms.cap, "kN", text("the most without the least hoops, RC 9.6.3"))
    formula = "0.75 × (Vs + Vc)" if terms.cap is None else "0.75 × min(Vs + Vc, Vmax)"
    return demand, working.step("phi_Vn", formula, trial.rc_strength, "kN", "RC 21.2.1")


def _thicker_web(trial: Trial) -> tuple[str, dict[str, float]]:
    web = trial.web.steel
    assert web
    # A thicker web has a lower Fy and draws a little more shear.
    needed = 1.1 * max(web.plates) * trial.steel_ratio
    plate = next((float(size) for size in STOCK_PLATES if size >= needed), float(math.ceil(needed)))
    words = text("Make the steel's plates along the shear {thickness} thick.", thickness=amount(plate, "mm"))
    return words, {"web_thickness": plate}


def _more_hoops(trial: Trial) -> tuple[str, dict[str, float]]:
    part = trial.web.rc
    assert part

    def holds(hoops: Hoops) -> bool:
        return not exceeds(trial._replace(web=trial.web._replace(rc=part._replace(hoops=hoops))).rc_ratio, 1.0)

    widest = 5 * math.floor(min(part.hoops.s, part.d / 2) / 5)
    if pitch := next((s for s in range(widest, _CLOSEST_PITCH - 1, -5) if holds(part.hoops._replace(s=s))), None):
        return text("Close the hoops there to a pitch of {pitch}.", pitch=amount(pitch, "mm")), {"pitch": pitch}
    if exceeds(part.across, most := close_leg_spacing(d=part.d), "mm"):
        legs = text(
            "Add crossties or inner stirrups, so that no legs are more than {most} apart.", most=amount(most, "mm")
        )
        tied = trial._replace(web=trial.web._replace(rc=part._replace(across=most)))
        rest, values = _more_hoops(tied) if exceeds(tied.rc_ratio, 1.0) else ("", {})
        return sentences(legs, rest), {"leg_spacing": most, **values}
    areas = range(50 * math.ceil(part.hoops.a_v / 50), 5000, 50)
    if area := next((a_v for a_v in areas if holds(Hoops(a_v, part.hoops.f_y, 100.0))), None):
        words = text(
            "Use larger hoops or more legs there: {area} along the shear, at a pitch of {pitch}.",
            area=amount(area, "mm²"),
            pitch=amount(100, "mm"),
        )
        return words, {"hoop_area": area, "pitch": 100}
    return text("No hoops would be enough. Enlarge the section, or lessen the shear."), {}
