"""SRC 8.4.2: the steel and the RC part of the columns must each be able to take the beams' like part."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from panelzone.codes.src_2011.bending import SHARE_AFTER_ANALYSIS, SHARE_WITH_SRC_BEAMS, SHARE_WITH_STEEL_BEAMS
from panelzone.model.joints import JointDirection
from panelzone.model.results import Finding
from panelzone.model.text import amount, in_unit, sentences, text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import attempt
from panelzone.rules.strength import readings
from panelzone.rules.strength.columns import upgrades
from panelzone.rules.strength.columns.column_section import (
    ColumnSection,
    bare_section,
    pieces_at_joint,
    sections_at_joint,
)
from panelzone.rules.strength.strong_column.joint_moments import (
    SWAYS,
    UNANCHORED,
    Beam,
    Column,
    beam_rc_moment,
    beam_steel,
    beam_steel_moment,
    beams_at,
    columns_at,
    face_marks,
    rc_moments,
)
from panelzone.rules.strength.wording import shown, times
from panelzone.rules.verdicts import at_least, exceeds, worst


@rule(
    "moment-share",
    name="Steel and RC shares of the moment",
    title="Column's steel or RC part too weak for the beams'",
    group="joints",
    subject="joint-direction",
    applies=lambda subject: (
        subject.kind == "src"
        and subject.joint.place != "foot"
        and any(end.beam.kind != "rc" for end in subject.moment_ends)
    ),
    applies_to="joints of a composite column with moment-connected steel or SRC beams, at the roof but not at its foot",
    measures="the columns' nominal moments over the beams', for the steel parts and for the RC parts",
    clause="SRC 8.4.2",
    limit="SRC beams: at least 0.6 for each part. Steel beams: at least 1.0 for the steel, and a warning from 0.7",
    covers=("8.4.2",),
    needs=("steel sections and grades", "with SRC beams, the main bars and concrete of beams and columns"),
    readings=(
        "Moments are taken at zero axial load, with each column's weakest set of main bars.",
        "Where a steel beam and an SRC beam meet in one direction, the steel parts take the steel beam's limit.",
        readings.NET_CONCRETE,
        readings.BAR_CAP,
        readings.SM570_DEMAND,
        readings.BEAM_AT_COLUMN,
        readings.COLUMN_AT_JOINT,
        "A skewed beam counts in each direction by its component.",
        "Beam bars that end straight in the joint are counted both ways; if that decides the result it is unchecked.",
    ),
    rests_on=("cover", "positions", "cut-offs", "anchorage", "splices"),
    aspects=("concrete", "steel", "bars", "beams", "plates"),
)
def moment_share(subject: JointDirection, context: Context) -> Finding:
    columns, beams = columns_at(subject), beams_at(subject)
    findings = [attempt(partial(_steel_part, subject.without_cages))]
    if any(end.beam.kind != "steel" for end in subject.moment_ends):
        findings.append(attempt(partial(_rc_part, subject, columns, beams, context)))
    faulty = [finding for finding in findings if finding.status in ("fail", "warn")]
    finding = replace(worst(*findings), working=tuple(step for each in findings for step in each.working))
    if len(faulty) < 2:
        return finding
    return replace(
        finding,
        message=sentences(*(each.message for each in faulty)),
        fix=sentences(*(each.fix for each in faulty)),
        fix_values={**faulty[0].fix_values, **faulty[1].fix_values},
    )


def _weakest_steel(column: Column) -> ColumnSection:
    sections = map(bare_section, pieces_at_joint(column.segment, column.face))
    return min(sections, key=lambda section: section.steel.moment(column.axis) if section.steel else 0.0)


@reused
def _steel_part(subject: JointDirection) -> Finding:
    columns, beams = columns_at(subject), beams_at(subject)
    sections, working = [_weakest_steel(column) for column in columns], Working()

    def moments(change: upgrades.Change) -> list[float]:
        steels = (change(section).steel for section in sections)
        return [steel.moment(column.axis) if steel else 0.0 for steel, column in zip(steels, columns)]

    provided = moments(lambda section: section)
    for column, section, moment in zip(columns, sections, provided):
        if section.steel:
            working.given(f"Z_{column.name}", section.steel.section.plastic_moduli[column.axis], "mm³")
            working.given(f"Fys_{column.name}", section.steel.f_y, "MPa", section.steel.grade.source)
        working.step(f"Mns_{column.name}", f"Z_{column.name} × Fys_{column.name}" * bool(moment), moment, "kN·m")
    for index, beam in enumerate(beams, 1):
        steel = beam_steel(beam)
        source = (
            text("Z × Fys, {grade} at {f_y}", grade=steel.grade.grade, f_y=amount(steel.f_y, "MPa"))
            if steel
            else text("no steel")
        )
        working.given(f"Mns_beam{index}", beam_steel_moment(beam), "kN·m", source)
    bare = any(end.beam.kind == "steel" for end in subject.moment_ends)
    limit, equation = (SHARE_WITH_STEEL_BEAMS, "8.4-3") if bare else (SHARE_WITH_SRC_BEAMS, "8.4-1")
    demands = [beam_steel_moment(beam) for beam in beams]
    finding = _compare(subject, "steel", "Mns", provided, demands, limit, equation, working)
    if finding.status == "pass":
        return finding

    needed = limit * sum(demands)
    upgrade = upgrades.smallest([upgrades.thicker_steel(sections[0])], lambda change: sum(moments(change)) >= needed)
    finding = _with_fix(finding, upgrade, "steel", needed, len(columns))
    if bare and not exceeds(SHARE_AFTER_ANALYSIS * sum(demands), sum(provided)):
        allowance = text("From 0.7 the code allows it if an analysis shows that the beams' stresses pass smoothly.")
        return replace(finding, status="warn", message=sentences(finding.message, allowance))
    return finding


def _rc_part(subject: JointDirection, columns: list[Column], beams: list[Beam], context: Context) -> Finding:
    sections = [sections_at_joint(column.segment, column.face, context) for column in columns]

    def moments(sway: int, change: upgrades.Change = lambda section: section) -> list[float]:
        def moment(column: Column, rc: Any) -> float:
            return rc_moments(rc, column.axis)[column.side(sway)] if rc else 0.0

        return [min(moment(column, change(each).rc) for each in own) for column, own in zip(columns, sections)]

    def judged(anchored_only: bool) -> Finding:
        working = Working()
        provided, demands = max(
            (
                (moments(sway), [beam_rc_moment(beam, sway, anchored_only=anchored_only) for beam in beams])
                for sway in SWAYS
            ),
            key=lambda pair: round(sum(pair[1]) / max(sum(pair[0]), 1.0), 9),
        )
        names = [*(column.name for column in columns), *(f"beam{index + 1}" for index in range(len(beams)))]
        for name, moment in zip(names, provided + demands):
            working.given(f"Mnrc_{name}", moment, "kN·m", text("strain compatibility, RC 22.2"))
        return _compare(subject, "RC", "Mnrc", provided, demands, SHARE_WITH_SRC_BEAMS, "8.4-2", working)

    finding = judged(anchored_only=False)
    if finding.status == "pass":
        return finding
    finding = judged(anchored_only=True)
    if finding.status == "pass":
        raise CannotCheck(UNANCHORED.reason, UNANCHORED.remedy)
    needed = {sway: SHARE_WITH_SRC_BEAMS * sum(beam_rc_moment(beam, sway) for beam in beams) for sway in SWAYS}
    below = sections[0][0]
    upgrade = upgrades.smallest(
        [upgrades.larger_bars(below), *upgrades.larger_concrete(below)],
        lambda change: all(sum(moments(sway, change)) >= needed[sway] for sway in SWAYS),
    )
    return _with_fix(finding, upgrade, "RC", max(needed.values()), len(columns))


def _compare(
    subject: JointDirection,
    part: str,
    symbol: str,
    columns: list[float],
    beams: list[float],
    limit: float,
    equation: str,
    working: Working,
) -> Finding:
    own = " + ".join(f"{symbol}_{name}" for name in ("below", "above")[: len(columns)])
    provided = working.step(f"{symbol}_C", own, sum(columns), "kN·m")
    theirs = " + ".join(f"{symbol}_beam{index + 1}" for index in range(len(beams)))
    demand = working.step(f"{symbol}_B", theirs, sum(beams), "kN·m")
    ratio = min(provided / demand, 999.0) if demand else 999.0
    working.step(
        f"{symbol}_ratio", f"{symbol}_C / {symbol}_B", ratio, "", text("SRC eq. {equation}", equation=equation)
    )
    stated = (
        text("The steel moments of the columns are {ratio} those of the beams", ratio=times(ratio))
        if part == "steel"
        else text("The RC moments of the columns are {ratio} those of the beams", ratio=times(ratio))
    )
    message = text(
        "{stated} ({provided} against {demand}); at least {limit:.1f} is required.",
        stated=stated,
        provided=shown(provided),
        demand=shown(demand),
        limit=limit,
    )
    marks = face_marks(subject, [text("{symbol} {moment}", symbol=symbol, moment=shown(moment)) for moment in columns])
    view = views.joint_elevation(subject.joint, subject.direction)
    return at_least(
        ratio,
        limit,
        "",
        message,
        working=working,
        clause=text("SRC eq. {equation}", equation=equation),
        view=view,
        marks=marks,
    )


def _with_fix(finding: Finding, upgrade: upgrades.Upgrade | None, part: str, needed: float, columns: int) -> Finding:
    values = {f"{part.lower()}_moment": in_unit(needed, "kN·m"), **(upgrade.values if upgrade else {})}
    in_all = (
        text("steel moments of at least {needed} in all", needed=shown(needed))
        if part == "steel"
        else text("RC moments of at least {needed} in all", needed=shown(needed))
    )
    return replace(finding, fix=upgrades.at_joint(upgrade.words if upgrade else in_all, columns), fix_values=values)
