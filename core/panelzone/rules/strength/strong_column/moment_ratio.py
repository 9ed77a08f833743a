"""Strong column, weak beam: SRC 9.6.1 and RC 18.4.3.2."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from panelzone.codes.comparison import aisc_341_strong_column as aisc
from panelzone.codes.rc_2023.interaction import Curve
from panelzone.codes.src_2011.bending import STRONG_COLUMN_RATIO
from panelzone.geometry.meshes import Floats
from panelzone.model.joints import JointDirection
from panelzone.model.results import Finding
from panelzone.model.text import in_unit, joined, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.steel.connections import if_moment_connected
from panelzone.rules.strength import readings
from panelzone.rules.strength.columns import upgrades
from panelzone.rules.strength.columns.column_section import ColumnSection, sections_at_joint
from panelzone.rules.strength.strong_column import slab_bars
from panelzone.rules.strength.strong_column.bare_steel import steel_strong_column
from panelzone.rules.strength.strong_column.joint_moments import (
    SWAYS,
    UNANCHORED,
    Beam,
    Column,
    beam_moments,
    beam_steel,
    beam_steel_moment,
    beams_at,
    column_curves,
    columns_at,
    face_marks,
)
from panelzone.rules.strength.wording import shown, times
from panelzone.rules.verdicts import at_most, exceeds

_LIMIT = (
    "Σ Mc ≥ 1.2 Σ Mb, with Ec = {} √fc sharing the axial load. RC columns are exempt up to Pu = Ag fc/10. "
    "Bare steel: Σ Zc (Fyc − Puc/Ag) ≥ 1.25 Σ Zb Fyb, and a top column is exempt under Pu = 0.3 Fyc Ag"
)
_NO_LOADS = np.empty(0)


class _Loaded(NamedTuple):
    """A column with those of its axial loads that are known."""

    column: Column
    sections: Sequence[ColumnSection]
    p: Floats
    combinations: Sequence[str]
    seismic_p: Floats
    missing: Unknown | None  # why there may be more


class _Least(NamedTuple):
    moment: float
    row: int | None  # None where no load is known: the moment is then the greatest that any load allows


class _Sway(NamedTuple):
    sway: int
    columns: list[_Least]
    beams: list[float]

    @property
    def demand(self) -> float:
        return STRONG_COLUMN_RATIO * sum(self.beams)

    @property
    def strength(self) -> float:
        return sum(least.moment for least in self.columns)

    @property
    def fails(self) -> bool:
        return exceeds(self.demand, self.strength)


def _applies(subject: JointDirection) -> bool:
    is_seismic = subject.joint.below.options.seismic
    return is_seismic and bool(subject.moment_ends) and subject.joint.place != "foot"


@rule(
    "strong-column",
    name="Strong column, weak beam",
    title="Columns weaker than the beams require",
    group="strength",
    subject="joint-direction",
    applies=_applies,
    applies_to="joints of seismic columns with moment-connected beams",
    measures="1.2 times the beams' nominal moments, against the columns' at their worst axial loads, for each sway",
    clause="SRC 9.6.1; RC 18.4.3.2; Steel 13.6.5",
    limit=lambda edition: _LIMIT.format(edition.stiffness.MODULUS_FACTOR),
    covers=("9.6.1(2)", "RC 18.4.3.2"),
    needs=("sections, grades and main bars", "P of the columns below and above, earthquake included"),
    readings=(
        "A composite column's Mc is the sum of its parts', each at its share of the axial load (SRC eq. 7.3-3); "
        "the steel's follows eq. 7.3-7 and -8 with φ = 1 and Pns = As Fys.",
        "Each column takes its own worst combination, gravity ones included, and its weakest set of main bars.",
        "SRC exempts no roof joint. RC's exemption needs every column at the joint to be lightly loaded, "
        "and is applied at any level, as the clause is worded, though its commentary speaks of roofs.",
        "The Draft is silent on this rule for RCS joints, so RC 18.4.3.2 and its exemption are applied to them.",
        "A column is meant to hinge at its foot, so joints with ground beams are not judged.",
        "The exemptions of Steel 13.6.5 that go by storey shear are not applied. Waive the joints that they cover.",
        slab_bars.READING,
        readings.NET_CONCRETE,
        readings.BAR_CAP,
        readings.HIGH_STRENGTH_MODULUS,
        readings.SM570_DEMAND,
        readings.BEAM_AT_COLUMN,
        readings.COLUMN_AT_JOINT,
        "Without forces a composite joint fails only if no axial load could save it. It never passes.",
        "Beam bars that end straight in the joint are counted both ways; if that decides the result it is unchecked.",
        "The AISC 341-16 ratio decides nothing. It puts each hinge at the column's face, leaves out gravity shear "
        "unless `vb` is set, and is shown where each beam's Ry and clear span are known.",
    ),
    restored=("AISC 341-16: Σ Mpcc/Σ (1.1 Ry Mp + Muv) > 1 (report eq. 4-8)",),
    uses_forces=True,
    rests_on=("cover", "positions", "cut-offs", "anchorage", "splices"),
    aspects=("concrete", "steel", "bars", "beams", "plates", "length"),
)
def strong_column(subject: JointDirection, context: Context) -> Finding | None:
    if subject.kind == "steel":
        return if_moment_connected(subject, partial(steel_strong_column, context=context))
    beams, columns = beams_at(subject), [_loaded(column, context) for column in columns_at(subject)]
    slabs = [slab_bars.slab_bounds(subject, beam.end) for beam in beams]
    least, most = ([beam._replace(slab=bounds[n]) for beam, bounds in zip(beams, slabs)] for n in (0, 1))
    finding = _judged(subject, columns, least, context)
    is_exempt = _may_be_exempt(columns) and not any(column.missing for column in columns)
    if finding.status != "pass" or is_exempt or all(low == high for low, high in slabs):
        return finding
    if any(exceeds(sway.demand, _assured(columns, sway)) for sway in _sways(columns, most)):
        reason = sentences(slab_bars.UNTOLD.reason, finding.message)
        return Finding("unchecked", reason, fix=slab_bars.UNTOLD.remedy, working=finding.working, clause=finding.clause)
    return finding


def _judged(subject: JointDirection, columns: list[_Loaded], beams: list[Beam], context: Context) -> Finding:
    sways = _sways(columns, beams)
    if not any(exceeds(sway.demand, _assured(columns, sway)) for sway in sways):
        return _finding(subject, columns, beams, sways)
    gap = next((column for column in columns if column.missing), None)
    if _may_be_exempt(columns):
        if not gap:
            return _exempt(subject, columns, beams, sways)
    elif any(sway.fails for sway in sways):
        anchored = _sways(columns, beams, anchored_only=True)
        if any(sway.fails for sway in anchored):
            return _failure(subject, columns, beams, anchored)
    if not gap:
        raise CannotCheck(UNANCHORED.reason, UNANCHORED.remedy)
    assert gap.missing
    return _by_estimate(subject, columns, beams, context) or Finding(
        "unchecked",
        sentences(
            text("The result depends on the axial load in the {column}.", column=gap.column.title), gap.missing.reason
        ),
        fix=gap.missing.remedy,
    )


def _loaded(column: Column, context: Context) -> _Loaded:
    sections, demands = sections_at_joint(column.segment, column.face, context), context.loading.of(column.segment)
    if isinstance(demands, Unknown):
        return _Loaded(column, sections, _NO_LOADS, (), _NO_LOADS, demands)
    p, names, seismic, missing = demands.p, demands.combinations, demands.seismic, None
    given = np.isfinite(p)
    if not given.all():
        missing = Unknown(
            text("P is missing in {combination}.", combination=names[given.argmin()]),
            text("Give P in every load case."),
        )
        p, names, seismic = p[given], tuple(name for name, keep in zip(names, given) if keep), seismic[given]
    elif not seismic.any():
        missing = Unknown(
            text("None of its combinations holds earthquake load."),
            text("Add the earthquake cases to the forces.").asks("forces"),
        )
    return _Loaded(column, sections, p, names, p[seismic], missing)


def _sways(columns: Sequence[_Loaded], beams: Sequence[Beam], *, anchored_only: bool = False) -> list[_Sway]:
    curves = [[column_curves(section, each.column.axis) for section in each.sections] for each in columns]
    return [
        _Sway(sway, [_least(column, sway, own) for column, own in zip(columns, curves)], moments)
        for sway, moments in zip(SWAYS, beam_moments(beams, anchored_only))
    ]


def _least(loaded: _Loaded, sway: int, curves: Sequence[tuple[Curve, Curve]]) -> _Least:
    found = []
    for pair in curves:
        curve = pair[loaded.column.side(sway)]
        if len(loaded.p):
            moments = curve.moment_at(loaded.p)
            row = int(moments.argmin())
            found.append(_Least(float(moments[row]), row))
        else:
            found.append(_Least(curve.peak, None))
    return min(found)


def _assured(columns: Sequence[_Loaded], sway: _Sway) -> float:
    """A column whose loads are not all known may have no moment left."""
    return sum(least.moment for column, least in zip(columns, sway.columns) if not column.missing)


def _exempt_load(loaded: _Loaded) -> float:
    segment = loaded.column.segment
    return segment.outer_section.area * known(segment.concrete).fc / 10


def _may_be_exempt(columns: Sequence[_Loaded]) -> bool:
    return all(loaded.column.segment.kind == "rc" for loaded in columns) and not any(
        exceeds(loaded.seismic_p.max(), _exempt_load(loaded)) for loaded in columns if len(loaded.seismic_p)
    )


def _exempt(subject: JointDirection, columns: list[_Loaded], beams: list[Beam], sways: list[_Sway]) -> Finding:
    finding = _finding(subject, columns, beams, sways)
    loaded = max(columns, key=lambda loaded: loaded.seismic_p.max() / _exempt_load(loaded))
    working = Working()
    working.steps += finding.working
    combination = loaded.combinations[int((loaded.p == loaded.seismic_p.max()).argmax())]
    load = working.given("Pu", loaded.seismic_p.max(), "kN", joined(", ", (loaded.column.title, combination)))
    limit = working.given("Pu_limit", _exempt_load(loaded), "kN", "Ag fc/10, RC 18.4.3.2")
    message = sentences(
        text(
            "The joint is exempt: Pu is {load}, within Ag fc/10 = {limit}. Under more load it would fail.",
            load=shown(load, "kN"),
            limit=shown(limit, "kN"),
        ),
        finding.message,
    )
    return at_most(load, limit, "kN", message, working=working, clause=finding.clause, combination=combination)


def _by_estimate(
    subject: JointDirection, columns: list[_Loaded], beams: list[Beam], context: Context
) -> Finding | None:
    estimated = []
    for loaded in columns:
        estimate = context.loading.estimate(loaded.column.segment)
        if estimate and not len(loaded.p):
            p = np.array([estimate.pu])
            loaded = loaded._replace(
                p=p, seismic_p=p, combinations=(text("{combination} (estimate)", combination=estimate.combination),)
            )
        estimated.append(loaded)
    if all(new is old for new, old in zip(estimated, columns)) or _may_be_exempt(estimated):
        return None
    sways = _sways(estimated, beams, anchored_only=True)
    if not any(sway.fails for sway in sways):
        return None
    finding = _failure(subject, estimated, beams, sways)
    return replace(
        finding,
        status="warn",
        estimated=True,
        message=sentences(finding.message, text("This rests on an estimate of the gravity load.")),
        fix=sentences(text("Confirm it with forces from an analysis.").asks("forces"), finding.fix),
    )


def _failure(subject: JointDirection, columns: list[_Loaded], beams: list[Beam], sways: list[_Sway]) -> Finding:
    def passes(change: upgrades.Change) -> bool:
        changed = [loaded._replace(sections=[change(section) for section in loaded.sections]) for loaded in columns]
        return all(sway.strength >= sway.demand for sway in _sways(changed, beams))

    finding, needed = _finding(subject, columns, beams, sways), max(sway.demand for sway in sways)
    upgrade = upgrades.smallest(upgrades.every_family(columns[0].sections[0]), passes)
    change = upgrade.words if upgrade else text("nominal moments of at least {needed} in all", needed=shown(needed))
    fix = upgrades.at_joint(change, len(columns))
    if any(loaded.missing for loaded in columns):
        fix = sentences(fix, text("The full axial loads may call for more."))
    values = {"column_moment": in_unit(needed, "kN·m"), **(upgrade.values if upgrade else {})}
    return replace(finding, fix=fix, fix_values=values)


def _finding(subject: JointDirection, columns: list[_Loaded], beams: list[Beam], sways: list[_Sway]) -> Finding:
    sway = max(sways, key=lambda sway: round(sway.demand / max(sway.strength, 1.0), 9))
    working, is_rc = Working(), subject.joint.below.kind == "rc"
    clause = "RC 18.4.3.2" if is_rc else text("SRC eq. 9.6-1")
    combinations = [_note_column(loaded, least, working) for loaded, least in zip(columns, sway.columns)]
    for index, (beam, moment) in enumerate(zip(beams, sway.beams), 1):
        parts = {"steel": "Z Fys", "rc": text("strain compatibility")}.get(
            beam.end.beam.kind, "Z Fys + Mnrc, SRC 5.4.1"
        )
        if beam.slab:
            working.given(f"As_slab_{index}", sum(area for _, area, _ in beam.slab.bars), "mm²", "RC 6.3.2")
        working.given(f"Mb_{index}", moment, "kN·m", parts)
    working.step("Mc", " + ".join(f"Mc_{loaded.column.name}" for loaded in columns), sway.strength, "kN·m")
    total = working.step("Mb", " + ".join(f"Mb_{index + 1}" for index in range(len(beams))), sum(sway.beams), "kN·m")
    ratio = working.step("Mc_over_Mb", "Mc / Mb", sway.strength / max(total, 1.0), "", clause)
    _note_aisc(subject, beams, sway, working)
    is_bound = any(loaded.missing for loaded in columns)
    if is_bound and not sway.fails:
        # It passes on the column whose loads are known.
        is_bound, sway = False, sway._replace(columns=[_Least(_assured(columns, sway), None)])
        ratio = working.step(
            "assured_ratio", "", sway.strength / max(total, 1.0), "", text("columns of known load only")
        )
    message = _stated(ratio, sway.strength, total, is_bound=is_bound, at_any_load=not any(combinations))
    if not (subject.joint.above or is_rc) and sway.fails:
        message = sentences(message, text("There is no column above, and SRC exempts no roof joint."))
    return at_most(
        sway.demand,
        sway.strength,
        "kN·m",
        message,
        working=working,
        clause=clause,
        combination=next(filter(None, combinations), ""),
        view=views.joint_elevation(subject.joint, subject.direction),
        marks=face_marks(subject, [text("Mc {moment}", moment=shown(least.moment)) for least in sway.columns])
        if sway.fails
        else (),
    )


def _stated(ratio: float, columns: float, beams: float, *, is_bound: bool, at_any_load: bool) -> str:
    stated = (
        text(
            "The columns' moments are at most {ratio} the beams' ({columns} against {beams})",
            ratio=times(ratio),
            columns=shown(columns),
            beams=shown(beams),
        )
        if is_bound
        else text(
            "The columns' moments are {ratio} the beams' ({columns} against {beams})",
            ratio=times(ratio),
            columns=shown(columns),
            beams=shown(beams),
        )
    )
    if at_any_load:
        return text("{stated}, whatever the axial load; at least 1.2 is required.", stated=stated)
    return text("{stated}; at least 1.2 is required.", stated=stated)


def _note_column(loaded: _Loaded, least: _Least, working: Working) -> str:
    """Returns the column's governing combination."""
    name = loaded.column.name
    if least.row is None:
        working.given(f"Mc_{name}", least.moment, "kN·m", text("the greatest at any axial load"))
        return ""
    load = working.given(f"Pu_{name}", loaded.p[least.row], "kN", loaded.combinations[least.row])
    if loaded.sections[0].steel:
        share = loaded.sections[0].steel_share(tension=load < 0)
        working.given(f"steel_share_{name}", share, "", "SRC 7.5" if load < 0 else text("SRC eq. 7.3-3"))
    working.given(f"Mc_{name}", least.moment, "kN·m", text("nominal interaction at Pu_{name}", name=name))
    return loaded.combinations[least.row]


def _note_aisc(subject: JointDirection, beams: list[Beam], sway: _Sway, working: Working) -> None:
    depth = subject.joint.below.outer_section.extent(subject.direction)
    expected = from_shear = 0.0
    for beam, moment in zip(beams, sway.beams):
        steel, segment, m_p = beam_steel(beam), beam.end.clear_span, beam_steel_moment(beam)
        if not (steel and steel.grade.ry) or isinstance(segment, Unknown) or segment <= 0:
            return
        hinge = aisc.expected_beam_moment(r_y=steel.grade.ry, m_p=m_p, m_rc=moment - m_p)
        shear = beam.end.beam.options.vb
        expected += hinge
        from_shear += aisc.moment_from_shear(v_b=2 * hinge / segment if shear is None else abs(shear), h=depth)
    working.given("Mp_exp", expected, "kN·m", "Σ 1.1 Ry Mp, AISC 341-16")
    working.given("Muv", from_shear, "kN·m", "Σ Vb h/2, AISC 341-16")
    ratio = aisc.moment_ratio(m_pcc=sway.strength, m_expected=expected, m_uv=from_shear)
    working.step("AISC_ratio", "Mc / (Mp_exp + Muv)", ratio, "", text("AISC 341-16 wants above 1; for comparison only"))
