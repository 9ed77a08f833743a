"""A column under axial force and biaxial bending: SRC chapters 6 and 7, RC 22.4."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import COMPOSITE, Segment
from panelzone.model.parts.sections import Direction
from panelzone.model.results import Finding
from panelzone.model.text import joined, number, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.model.working import Step
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength import readings
from panelzone.rules.strength.columns import upgrades
from panelzone.rules.strength.columns.column_capacity import Capacity, Outcome, capacity_of
from panelzone.rules.strength.columns.column_section import column_sections
from panelzone.rules.strength.columns.column_working import chart, note_forces, section_working
from panelzone.rules.strength.columns.effective_length import (
    effective_lengths,
    missing_factors,
    possible_axes,
    too_short,
    too_slender,
    unproven_factor,
    whole_height_mark,
)
from panelzone.rules.strength.columns.second_order import b1_factors, b2_factor, euler_loads, gradient_factors, needs_b1
from panelzone.rules.strength.wording import shown, times
from panelzone.rules.verdicts import at_most, worst

_LIMIT = "at most 1 for the steel and the RC part, after redistribution if one alone fails; Ec = {} √fc"


class _Case(NamedTuple):
    """One section, with the analysis axes laid on it one way."""

    axis2: Direction
    z: float
    capacity: Capacity
    forces: Floats
    b1: Floats | None = None  # which the moments have been raised by


@rule(
    "column-strength",
    name="Column strength",
    title="Column overloaded",
    group="strength",
    subject="segment",
    applies=lambda segment: segment.role == "column" and segment.kind in (*COMPOSITE, "rc"),
    applies_to="composite and RC columns",
    measures="axial force with biaxial bending, over the design strength, in every combination",
    clause="SRC 3.6 to 3.8, 6.4, 7.3 to 7.5; RC 22.4",
    limit=lambda edition: _LIMIT.format(edition.stiffness.MODULUS_FACTOR),
    covers=("3.6 columns", "3.8", "4.3.1(4)", "6.4", "7.3", "7.4", "7.5", "RC 10.5.2"),
    needs=(
        "sections, grades and main bars",
        "P, M2 and M3",
        "the setting `second_order`, and for a composite column `k2` and `k3`",
    ),
    readings=(
        "Analysis axis 2 lies along `axis2` if set, else along the web of an H. Otherwise both ways are judged, "
        "and the result is unchecked if they disagree.",
        "The weakest set of main bars meets every force, and each moment acts with either sign.",
        "L is taken in each direction, between the floors or beams that hold it.",
        "Every piece of the column meets every force, and buckles as if it ran the whole height. Steel whose plates "
        "differ in grade is taken as all of the weakest.",
        "Fys is that of the thickest plate, and the steel is taken as concentric.",
        "A composite column whose KL is over 30 times its least width fails, with or without forces (SRC 3.6). "
        "The value is then KL over that limit, unless the forces are further over theirs.",
        "K is 1 if it is not set and `braced` is. A K under 1 fails if `braced` is false, and is unchecked if that is "
        "not set (SRC 3.8).",
        "With `p_delta` and without `second_order`, a composite column's whole moment is raised by B1. Cm comes from "
        "the end moments of each combination, and is 1 with load between the ends. Where the forces do not show them, "
        "the column passes with Cm = 1 and fails with B1 = 1.",
        "With `stability_index` in place of `p_delta`, a column passes with B2 on its whole moment, and fails without.",
        "An RC column needs no K: its slenderness is in the moments, which must include second-order effects.",
        readings.NET_CONCRETE,
        readings.BAR_CAP,
        readings.HIGH_STRENGTH_MODULUS,
        "φ rises to 0.9 with the strain in the bars (RC 21.2.2), and stays 0.75 in a filled tube.",
        "A filled tube takes φe = 0.8, and an encased tube without fill α = 0.2.",
        "In tension the steel and the bars share the force by area.",
        "Redistribution loads the steel to 1.0, but never with more than the whole of a force.",
        "A passing value is the higher part's ratio, so it is 1.0 where redistribution fills the steel. "
        "A failing value is the factor by which the forces are too great.",
    ),
    restored=("SRC eq. 6.4-2 to -7", "SRC eq. 7.3-3 to -10"),
    uses_forces=True,
    rests_on=("cover", "positions", "splices", "anchorage"),
    aspects=("concrete", "steel", "bars", "length"),
)
def column_strength(segment: Segment, context: Context) -> Finding:
    slender = too_slender(segment) or too_short(segment)
    if slender is None:
        return _under_forces(segment, context)
    try:
        loaded = _under_forces(segment, context)
    except CannotCheck:
        return slender
    if loaded.status != "fail":
        return slender
    first = worst(loaded, slender)
    second = slender if first is loaded else loaded
    return replace(
        first,
        message=sentences(first.message, second.message),
        fix=sentences(first.fix, second.fix),
        fix_values={**second.fix_values, **first.fix_values},
        working=first.working + second.working,
    )


def _under_forces(segment: Segment, context: Context) -> Finding:
    demands = context.loading.of(segment)
    missing = _missing(segment, demands) + unproven_factor(segment)
    if isinstance(demands, Demands) and not _missing_settings(segment):
        forces = np.column_stack([demands.p, abs(demands.m2), abs(demands.m3)])
        whole = np.isfinite(forces).all(axis=1)
        names = [demands.combinations[row] for row in np.flatnonzero(whole).tolist()]
        if names:
            c_m = gradient_factors(segment, demands)[whole] if needs_b1(segment) else None
            finding = _amplified(segment, forces[whole], c_m, names, context)
            if not missing or finding.status == "fail":
                return finding
    warning = None if isinstance(demands, Demands) and np.isfinite(demands.p).any() else _by_estimate(segment, context)
    return warning or Finding(
        "unchecked", sentences(*(each.reason for each in missing)), fix=sentences(*(each.remedy for each in missing))
    )


def _amplified(segment: Segment, forces: Floats, c_m: Floats | None, names: list[str], context: Context) -> Finding:
    """`c_m` is None where the moments need no B1, and NaN in each row whose end moments are not known."""
    if c_m is None:
        return _judged(segment, forces, names, context)
    b2, has_ends = b2_factor(segment), np.isfinite(c_m).all()
    most = _judged(segment, forces * [1.0, b2, b2], names, context, np.nan_to_num(c_m, nan=1.0))
    if b2 > 1:
        step = Step("B2", b2, "", "", text("SRC eq. 7.4-6; the moments below include it"))
        most = replace(most, working=(step, *most.working))
    if most.status == "pass" or (has_ends and b2 == 1):
        return most
    least = _judged(segment, forces, names, context, np.nan_to_num(c_m, nan=0.0))
    if least.status == "fail":
        return least
    ends = text("Give the moments at both ends of the column, with their signs, and not as envelopes.")
    sway = text("Turn P-Δ on in the analysis, and set `p_delta = true`.").asks("p_delta")
    raise CannotCheck(
        sentences(text("The result depends on B1 or B2. With both at their greatest:"), most.message),
        sentences("" if has_ends else ends, sway if b2 > 1 else ""),
    )


def _missing(segment: Segment, demands: Demands | Unknown) -> list[Unknown]:
    if isinstance(demands, Unknown):
        return [demands, *_missing_settings(segment)]
    given = {"P": demands.p, "M2": demands.m2, "M3": demands.m3}
    absent = joined(
        " and ", (name for name, values in given.items() if not (len(values) and np.isfinite(values).all()))
    )
    gaps = [forces_lack(absent)] if absent else []
    return gaps + _missing_settings(segment)


def _missing_settings(segment: Segment) -> list[Unknown]:
    gaps = missing_factors(segment)
    if not (segment.options.second_order or needs_b1(segment)):
        reason = text("The moments are not known to include second-order effects.")
        remedy = text("Once the moments include second-order effects (SRC 7.4), set `second_order = true`.").asks(
            "second_order"
        )
        sway_only = text(
            "Or set `p_delta = true` if they lack only B1, or `stability_index` if they lack B2 too."
        ).asks("p_delta", "stability_index")
        gaps.append(Unknown(reason, sentences(remedy, "" if segment.kind == "rc" else sway_only)))
    return gaps


def _cases(segment: Segment, forces: Floats, context: Context, c_m: Floats | None = None) -> list[list[_Case]]:
    """For each way that the analysis axes may lie, a case for each section. `forces` are P, M2, M3."""
    sections = column_sections(segment, context)

    def along(axis2: Direction) -> list[_Case]:
        # Bending about axis 3 is sway along axis 2.
        lengths, own = effective_lengths(segment, axis2), forces[:, [0, 2, 1]] if axis2 == "x" else forces
        cases = [_Case(axis2, z, capacity_of(section, lengths), own) for section, z in sections.items()]
        if c_m is None:
            return cases
        raised = [
            b1_factors(segment, case.capacity, own[:, 0], c_m[:, ::-1] if axis2 == "x" else c_m) for case in cases
        ]
        return [
            case._replace(forces=np.column_stack([own[:, 0], own[:, 1:] * b1]), b1=b1)
            for case, b1 in zip(cases, raised)
        ]

    first, *others = (along(axis2) for axis2 in possible_axes(segment))
    is_held_alike = len(set(segment.unbraced)) < 2
    return [first] if is_held_alike and all(case.capacity.is_same_both_ways for case in first) else [first, *others]


def _judged(segment: Segment, forces: Floats, names: list[str], context: Context, c_m: Floats | None = None) -> Finding:
    ways = _cases(segment, forces, context, c_m)
    worst_each_way = [
        max(((case, case.capacity.judge(case.forces)) for case in cases), key=lambda pair: pair[1].ratio)
        for cases in ways
    ]
    case, outcome = max(worst_each_way, key=lambda pair: pair[1].ratio)
    if outcome.ratio > 1 and any(other.ratio <= 1 for _, other in worst_each_way):
        ratios = joined(
            " and ",
            (text("{ratio} along {axis2}", ratio=number(each.ratio), axis2=way.axis2) for way, each in worst_each_way),
        )
        raise CannotCheck(
            text(
                "The result depends on how the analysis model's axis 2 lies in the column: the ratio is {ratios}.",
                ratios=ratios,
            ),
            text('Set `axis2` to "x" or "y" for this column in the settings.').asks("axis2"),
        )
    finding = _finding(segment, case, outcome, names[outcome.row], context)
    if len(ways) > 1:
        note = text("Axis 2 was tried both ways; this is the worse, along {axis2}.", axis2=case.axis2)
        finding = replace(finding, message=sentences(finding.message, note))
    return finding if outcome.ratio <= 1 else _with_fix(finding, case, [each for way in ways for each in way])


def _finding(segment: Segment, case: _Case, outcome: Outcome, combination: str, context: Context) -> Finding:
    capacity, forces = case.capacity, case.forces[outcome.row]
    working = section_working(segment, case.z, capacity, context)
    if case.b1 is not None:
        for d, p_e1, b1 in zip("xy", euler_loads(segment, capacity), case.b1[outcome.row].tolist()):
            working.given(f"Pe1_{d}", p_e1, "kN", text("SRC eq. {equation}", equation="7.4-3"))
            working.given(f"B1_{d}", b1, "", text("SRC eq. 7.4-2; the moments below include it"))
    note_forces(capacity, forces, outcome, combination, working)
    m2, m3 = forces[:0:-1] if case.axis2 == "x" else forces[1:]
    message: str = text(
        "The forces are {ratio} the design strength in {combination} (P {p}, M2 {m2}, M3 {m3}); the limit is 1.",
        ratio=times(outcome.ratio),
        combination=combination,
        p=shown(forces[0], "kN"),
        m2=shown(m2),
        m3=shown(m3),
    )
    if outcome.redistributed:
        message = sentences(message, text("This is after redistribution between the steel and the RC part."))
    label = text("{ratio} × strength", ratio=number(outcome.ratio))
    return at_most(
        outcome.ratio,
        1.0,
        "",
        message,
        working=working,
        clause="RC 22.4" if segment.kind == "rc" else "SRC 7.5" if forces[0] < 0 else "SRC 7.3",
        combination=combination,
        view=views.segment_section(segment, case.z if capacity.rc.bars else None),
        marks=(whole_height_mark(segment, label),) if outcome.ratio > 1 else (),
        chart=chart(capacity, forces, outcome, combination),
    )


def _with_fix(finding: Finding, governing: _Case, cases: list[_Case]) -> Finding:
    def passes(change: upgrades.Change) -> bool:
        return all(
            capacity_of(change(case.capacity.section), case.capacity.lengths).holds(case.forces).all() for case in cases
        )

    upgrade = upgrades.smallest(upgrades.every_family(governing.capacity.section), passes)
    factor = float(finding.value or 1.0)
    change = upgrade.words if upgrade else text("a section {factor} as strong", factor=times(factor))
    return replace(
        finding,
        fix=text("Give the column {change}, then analyse again.", change=change),
        fix_values=upgrade.values if upgrade else {"strength_factor": factor},
    )


def _by_estimate(segment: Segment, context: Context) -> Finding | None:
    """Without moments, and without buckling unless K is set, so that only a certain excess is reported."""
    estimate = context.loading.estimate(segment)
    if estimate is None:
        return None
    forces = np.array([[estimate.pu, 0.0, 0.0]])
    if any(all(case.capacity.holds(forces).all() for case in way) for way in _cases(segment, forces, context)):
        return None
    finding = _judged(segment, forces, [text("{combination} (estimate)", combination=estimate.combination)], context)
    return replace(
        finding,
        status="warn",
        estimated=True,
        message=text(
            "The estimated gravity load alone, {pu} in {combination}, is {ratio} the design strength.",
            pu=shown(estimate.pu, "kN"),
            combination=estimate.combination,
            ratio=times(finding.value or 0.0),
        ),
        fix=sentences(
            text("Confirm it with forces from an analysis.").asks("forces"),
            finding.fix,
            text("Moments may call for more."),
        ),
    )
