"""A column's axial strength under the earthquake that the frame can really deliver (SRC 9.3)."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from panelzone.codes.src_2011 import amplification
from panelzone.codes.src_2011.axial import PHI_STEEL_TENSION
from panelzone.model.given.forces import Demands, Unfactored, forces_lack
from panelzone.model.members import COMPOSITE, Segment
from panelzone.model.results import Finding
from panelzone.model.text import number, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.columns.column_capacity import capacity_of
from panelzone.rules.strength.columns.column_section import column_sections
from panelzone.rules.strength.columns.effective_length import (
    effective_lengths,
    missing_factors,
    possible_axes,
    whole_height_mark,
)
from panelzone.rules.strength.wording import shown, times
from panelzone.rules.verdicts import at_most, exceeds, worst

_LIMIT = "1.2 PD + 0.5 PL + 1.4 Fu PE ≤ φcPn and 1.4 Fu PE − 0.9 PD ≤ φtPn, unless Pu/φPn ≤ 0.5; Ec = {} √fc"


class _Strength(NamedTuple):
    compression: float
    tension: float


@rule(
    "amplified-axial",
    name="Axial force under the amplified earthquake",
    title="Column overloaded by the amplified earthquake",
    group="strength",
    subject="segment",
    applies=lambda segment: segment.role == "column" and segment.kind in COMPOSITE and segment.options.seismic,
    applies_to="seismic composite columns",
    measures="the axial force with the earthquake at 1.4 Fu, without moments",
    clause="SRC 9.3",
    limit=lambda edition: _LIMIT.format(edition.stiffness.MODULUS_FACTOR),
    covers=("9.3",),
    needs=(
        "sections, grades and main bars, P, and the settings `k2` and `k3`",
        "above half of the axial strength: P by load case, and perhaps `force_reduction` and `heavy_live_load`",
    ),
    readings=(
        "A column is in a moment frame, and so is exempt up to Pu/φPn = 0.5, unless `braced` is set.",
        "Without `force_reduction`, a column passes at Fu = 2.5 and fails at 1. Without `heavy_live_load`, it passes "
        "with 1.0 PL and fails with 0.5 PL.",
        "The force need not be over 1.25 times what the members that meet the column can deliver. That is not worked "
        "out, so a failure may be waived on it.",
    ),
    restored=("SRC eq. 9.3-1, -2",),
    uses_forces=True,
    rests_on=("splices", "anchorage"),
    aspects=("concrete", "steel", "bars", "length"),
)
def amplified_axial(segment: Segment, context: Context) -> Finding:
    forces, options = known(context.loading.of(segment)), segment.options
    if not (len(forces.p) and np.isfinite(forces.p).all()):
        known(forces_lack("P"))
    for gap in missing_factors(segment):
        known(gap)
    strength = _strength(segment, context.without_forces)
    cases = forces.unfactored
    if not options.braced and (exempt := _exemption(forces, strength)):
        if options.braced is None and cases and "E" in cases.types:
            greatest = options.force_reduction or amplification.GREATEST_FORCE_REDUCTION
            if _judged(segment, cases, strength, greatest, options.heavy_live_load is not False).status == "fail":
                raise CannotCheck(
                    text("The column is exempt in a moment frame, and might fail beside braces or walls."),
                    text("Set `braced` to true or false.").asks("braced"),
                )
        return exempt
    if cases is None or "E" not in cases.types:
        raise CannotCheck(
            text("The column is not exempt, and the forces do not give its earthquake load by itself."),
            text("Give the column's forces by load case: dead, live and earthquake.").asks("forces"),
        )
    f_u, is_heavy = options.force_reduction, options.heavy_live_load
    most = _judged(segment, cases, strength, f_u or amplification.GREATEST_FORCE_REDUCTION, is_heavy is not False)
    if most.status == "pass":
        return most
    least = _judged(segment, cases, strength, f_u or 1.0, bool(is_heavy))
    if least.status == "fail":
        return least
    raise CannotCheck(
        sentences(text("The result depends on Fu and on the live load's factor. At their worst:"), most.message),
        text("Set `force_reduction` and `heavy_live_load` in the settings.").asks("force_reduction", "heavy_live_load"),
    )


@reused
def _strength(segment: Segment, context: Context) -> _Strength:
    """φcPn (SRC eq. 6.4-1) and φtPn (SRC 7.5) of the weakest section."""
    ways = [effective_lengths(segment, axis2) for axis2 in possible_axes(segment)]
    found = [capacity_of(section, lengths) for section in column_sections(segment, context) for lengths in ways]
    return _Strength(
        min(one.steel_strengths[0] + one.rc_cap for one in found),
        min(one.steel_strengths[1] + PHI_STEEL_TENSION * one.rc.bar_force for one in found),
    )


def _exemption(forces: Demands, strength: _Strength) -> Finding | None:
    ratios = np.maximum(forces.p / strength.compression, -forces.p / strength.tension)
    row = int(ratios.argmax())
    if exceeds(float(ratios[row]), amplification.LIGHT_AXIAL_RATIO):
        return None
    working, combination = Working(), forces.combinations[row]
    working.given("Pu", abs(forces.p[row]), "kN", combination)
    working.given("phi_Pn", strength[int(forces.p[row] < 0)], "kN", "SRC 6.4, 7.5")
    ratio = working.step("ratio", "Pu / phi_Pn", float(ratios[row]), "", "SRC 9.3")
    message = text(
        "The axial force is {ratio} the design strength at most. Up to 0.5, a moment frame's column is exempt.",
        ratio=times(ratio),
    )
    return at_most(ratio, amplification.LIGHT_AXIAL_RATIO, "", message, working=working, combination=combination)


def _judged(segment: Segment, cases: Unfactored, strength: _Strength, f_u: float, is_heavy: bool) -> Finding:
    types, middle, reach = np.array(cases.types), cases.middle[:, :, 0], cases.reach[:, :, 0]
    most, least, live = middle + reach, middle - reach, 1.0 if is_heavy else 0.5
    p_l, p_e = most[:, types == "L"].sum(axis=1), (abs(middle) + reach)[:, types == "E"].max(axis=1)
    p_d = [each[:, types == "D"].sum(axis=1) for each in (most, least)]
    demands = (
        amplification.amplified_compression(p_d=p_d[0], p_l=p_l, p_e=p_e, f_u=f_u, live_factor=live),
        amplification.amplified_tension(p_d=p_d[1], p_e=p_e, f_u=f_u),
    )
    formulas = (f"1.2 × PD + {live:.1f} × PL + 1.4 × Fu × PE", "1.4 × Fu × PE − 0.9 × PD")
    findings = []
    for sense, demand in enumerate(demands):
        row, working = int(demand.argmax()), Working()
        for symbol, values in (("PD", p_d[sense]), ("PL", p_l), ("PE", p_e)):
            working.given(symbol, values[row], "kN", text("the forces"))
        source = text("settings") if segment.options.force_reduction else text("a bound, since it is not set")
        working.given("Fu", min(f_u, amplification.GREATEST_FORCE_REDUCTION), "", source)
        equation = text("SRC eq. {equation}", equation=f"9.3-{sense + 1}")
        p_u = working.step("Pu", formulas[sense], float(demand[row]), "kN", equation)
        working.given("phi_Pn", strength[sense], "kN", "SRC 7.5" if sense else "SRC 6.4")
        figures = {"force": shown(p_u, "kN"), "strength": shown(strength[sense], "kN")}
        if sense:
            message = text("The amplified earthquake pulls with {force}, against a strength of {strength}.", **figures)
        else:
            message = text(
                "The amplified earthquake presses with {force}, against a strength of {strength}.", **figures
            )
        ratio = p_u / strength[sense]
        fix = text(
            "Make the column {factor} as strong, or show that the frame cannot deliver this force (SRC 9.3).",
            factor=times(ratio),
        )
        marks = (whole_height_mark(segment, text("{ratio} × strength", ratio=number(ratio))),) if ratio > 1 else ()
        details: dict[str, Any] = {
            "working": working,
            "fix": fix,
            "fix_values": {"strength_factor": ratio},
            "marks": marks,
        }
        findings.append(at_most(p_u, strength[sense], "kN", message, **details))
    return worst(*findings)
