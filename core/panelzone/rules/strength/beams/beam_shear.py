"""Shear in a beam, from its hinges and from the analysis: SRC 5.5, 9.5.2; RC 9.5.3, 18.3.5, 22.5; Steel 7.3."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.codes.rc_2023.member_strength import dead_load_factor
from panelzone.codes.src_2011.member_shear import hinge_shear
from panelzone.geometry.meshes import Floats
from panelzone.model.framed import Framed
from panelzone.model.given.forces import Demands, Stations, forces_lack
from panelzone.model.members import Segment
from panelzone.model.results import Finding
from panelzone.model.text import sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.beams import beam_sections
from panelzone.rules.strength.beams.beam_limits import require_not_deep
from panelzone.rules.strength.beams.beam_webs import BayWebs, Hinges, bays_of
from panelzone.rules.strength.beams.diagrams import NO_STATIONS, Diagram, are_its_own, diagrams
from panelzone.rules.strength.beams.openings import AT_OPENING, require_small_openings
from panelzone.rules.strength.shear import readings
from panelzone.rules.strength.shear.shear_trials import Trial, governing, judged, kindest
from panelzone.rules.strength.shear.webs import BY_HAND, Web
from panelzone.rules.strength.wording import shown
from panelzone.rules.wording import along_beam

_GRAVITY = {"F": 1.2, "L": 1.0, "S": 0.2}  # as they act with earthquake, beside the dead load (SRC 2.5)
_GREATEST_KZ = 1.0  # that the settings take
_VERTICAL = Unknown(
    text("The result depends on the vertical earthquake, which adds 0.3 Kz of the dead load (RC 18.3.5.1)."),
    text("Set `kz` in the settings.").asks("kz"),
)
_NOT_APART = Unknown(
    text("The result depends on the gravity load, which factored combinations do not give by itself."),
    text("Give the beam's forces by load case, dead and live load among them.").asks("forces"),
)
_NEAR_SUPPORT = Unknown(
    text(
        "The beam holds its shear at d from its support, which serves only as RC 9.4.3.2 allows, but not at the face."
    ),
    BY_HAND,
)


class _Shears(NamedTuple):
    values: Floats
    stations: Stations | None
    is_exact: bool = True  # else it is only an upper bound


class _Hinged(NamedTuple):
    hinges: Hinges
    span: float
    gravity: float | None


class _Analysed(NamedTuple):
    diagram: Diagram | None


@rule(
    "beam-shear",
    name="Beam shear",
    title="Beam weak in shear",
    group="strength",
    subject="framed",
    applies=beam_sections.is_judged,
    applies_to=readings.BEAMS,
    measures="the shear of hinges at both ends with the gravity load, and that of the analysis, all along each span",
    clause="SRC 5.5, 9.5.2; RC 9.6.3, 18.3.5, 22.5",
    limit="φVn ≥ Vu; in an SRC beam, for the steel and the RC part each",
    covers=("4.2.4", "5.5", "9.5.2", "RC 18.3.5.1", "RC 18.3.5.2", "RC 9.5.3", "RC 9.6.3", "RC 9.7.6.2.2"),
    partly={
        "8.3": "welds, bolts and the strength of steel connections",
    },
    needs=("sections, grades, main bars and stirrups", "V2, best by load case and at stations along the beam"),
    readings=(
        "Hinges form at the columns' faces in seismic beams of the moment frame, bare steel ones too. A beam "
        "passes with its welded plates in Mpr, and fails without. Flange cuts are left out. A beam between two columns "
        "fails without forces if its hinges alone overload it. None passes without them. A ground beam, or one with a "
        "single column, never fails on its hinges.",
        "W/2 is the shear of 1.2 D + 1.0 L + 0.2 S at each place, less that of its end moments where M3 shows them. "
        "Factored combinations give only an upper bound for it. An RC beam takes 0.3 Kz D more for the vertical "
        "earthquake. Without `kz`, it must pass at every Kz up to 1, or fail at both 0 and 1.",
        "A hinge zone loses Vc at each place where the hinges bring half of the shear or more.",
        readings.DEEP,
        readings.STATIONS,
        "d is the lesser of the top and the bottom bars'. An opening's height comes off the steel's depth and off d. "
        "What reinforces it is not counted, so only a web with nothing fixed to it fails there. A beam is unchecked "
        "if an opening is higher or longer than 0.4 of its depth, or 0.7 of its steel's.",
        readings.HOOPS,
    ),
    restored=readings.RESTORED,
    uses_forces=True,
    aspects=("concrete", "steel", "bars", "hoops", "length"),
)
def beam_shear(subject: Framed, context: Context) -> Finding:
    beam, forces = subject.segment, context.loading.of(subject.segment)
    if isinstance(forces, Unknown) and not any(all(bay.hinges) for bay in beam.bays):
        known(forces)
    bays = bays_of(beam, subject.is_ground_beam)
    analysed, gravity, lightest, p = None, None, None, 0.0
    if isinstance(forces, Demands) and len(forces.v2):
        analysed, p = _Shears(np.nan_to_num(abs(forces.v2)), forces.stations), float(np.nan_to_num(forces.p).min())
        if np.isfinite(forces.v2).all():
            k_z = beam.options.kz if beam.kind == "rc" and any(bay.most for bay in bays) else 0.0
            lightest = gravity_shears(beam, forces, k_z or 0.0)
            gravity = gravity_shears(beam, forces, _GREATEST_KZ) if k_z is None else lightest
    most = None
    if analysed and gravity:
        most = governing(trial for bay in bays for trial in _at_most(beam, bay, analysed, gravity, p, lightest))
        if not most.fails:
            require_small_openings(beam)
            require_not_deep(beam)
            return _finding(beam, most, forces)
    exact = lightest if lightest and lightest.is_exact else None
    least = _at_least(beam, bays, analysed, exact, p)
    if least and least.fails and exact and exact is not gravity:
        # More gravity can be better, since it brings the concrete back.
        heavy = _at_least(beam, bays, analysed, gravity, p)
        if not (heavy and heavy.fails):
            return Finding("unchecked", _VERTICAL.reason, fix=_VERTICAL.remedy)
    if least and least.fails:
        return _finding(beam, least, forces)
    why = _undecided(bays, most, forces, gravity)
    if analysed and lightest and lightest is not gravity:
        without = governing(trial for bay in bays for trial in _at_most(beam, bay, analysed, lightest, p, lightest))
        why = _undecided(bays, without, forces, lightest) if without.fails else _VERTICAL
    return Finding("unchecked", why.reason, fix=why.remedy)


def gravity_shears(beam: Segment, forces: Demands, k_z: float) -> _Shears:
    cases, dead = forces.unfactored, dead_load_factor(k_z=k_z)
    if cases is not None:
        factors = np.array([dead if kind == "D" else _GRAVITY.get(kind, 0.0) for kind in cases.types])
        middle, reach = (np.nan_to_num(each[:, :, 1]) @ factors for each in (cases.middle, cases.reach))
        # Once both ends have hinged, gravity loads a simple span.
        for bay in (bay for bay in beam.bays if all(bay.hinges)):
            for way in diagrams(cases.stations, beam, bay)[:1]:
                if len(beam.bays) == 1 or len(way.rows) < len(middle):
                    middle[way.rows] -= way.end_moments_shear(middle, cases.middle[:, :, 4] @ factors)
        return _Shears(abs(middle) + reach, cases.stations)
    rows = np.flatnonzero(forces.seismic if forces.seismic.all() else ~forces.seismic)
    return _Shears(abs(forces.v2[rows]) * dead / 1.2, forces.stations and forces.stations.at(rows), False)


def _from_hinges(bay: BayWebs, hinges: Sequence[Hinges], gravity: Sequence[float | None], p: float) -> Iterator[Trial]:
    """`gravity` is for each web, and None where it could be anything."""
    span, middle = bay.bay.end - bay.bay.start, (bay.bay.start + bay.bay.end) / 2
    for sway in hinges:
        v_e = _hinge_shear(bay, sway)
        for web, weight in zip(bay.webs, gravity):
            # Gravity adds to the hinges' shear in the half towards the end that hogs.
            added = (weight or 0.0) if sway.hogs == (web.start + web.end > 2 * middle) else 0.0
            is_light = _is_light(web, p)
            source = _Hinged(sway, span, None if weight is None else added)
            trial = Trial(
                web, v_e + added, sway.m_rc, _counted(p, web.steel is None), is_light and v_e >= added, source
            )
            if weight is None and is_light and web.at_hinge and not web.steel:
                # A gravity shear above the hinges' would bring the concrete back in (RC 18.3.5.2).
                heavy = trial._replace(v_u=2 * v_e, without_concrete=False, source=source._replace(gravity=v_e))
                trial = kindest([trial, heavy])
            yield trial


def _from_analysis(
    bay: BayWebs, hinges: Sequence[Hinges], shears: Sequence[float], p: float, diagram: Diagram | None
) -> Iterator[Trial]:
    v_e = max((_hinge_shear(bay, sway) for sway in hinges), default=0.0)
    for web, moments, v_u in zip(bay.webs, bay.m_nrc, shears):
        without_concrete = _is_light(web, p) and 0 < v_u <= 2 * v_e
        for m_rc in moments:
            yield Trial(web, v_u, m_rc, _counted(p, web.steel is None), without_concrete, _Analysed(diagram))


def _hinge_shear(bay: BayWebs, sway: Hinges) -> float:
    return hinge_shear(m_1=sway.moments[0], m_2=sway.moments[1], length=bay.bay.end - bay.bay.start)


def _is_light(web: Web, p: float) -> bool:
    """RC 18.3.5.2(b)."""
    return web.rc is not None and p < web.rc.a_g * web.rc.concrete.fc / 20


def _counted(p: float, is_rc: bool) -> float:
    """An SRC beam's concrete takes all of a tension, and gains nothing from compression."""
    return p if is_rc else min(p, 0.0)


def _at_most(
    beam: Segment, bay: BayWebs, analysed: _Shears, gravity: _Shears, p: float, lightest: _Shears | None
) -> Iterator[Trial]:
    """`gravity` may be anything from `lightest` up."""
    bay = bay._replace(webs=bay.net)

    def spread(shears: _Shears) -> list[tuple[list[float], Diagram | None]]:
        ways = diagrams(shears.stations, beam, bay.bay)
        everywhere = [([float(shears.values.max())] * len(bay.webs), None)]
        return [(way.over(shears.values, bay.lengths)[1].tolist(), way) for way in ways] or everywhere  # type: ignore[return-value]

    for shears, way in spread(analysed):
        yield from _from_analysis(bay, bay.most, shears, p, way)
    heaviest = spread(gravity) if bay.most else []
    lightests = spread(lightest) if bay.most and lightest and lightest is not gravity else heaviest
    for (shears, way), (least, _) in zip(heaviest, lightests):
        yield from _from_hinges(bay, bay.most, shears, p)
        if gravity.is_exact and way and least is shears:
            continue
        # Less gravity can be worse, since it takes the concrete away: worst where it equals the hinges' shear.
        for sway in bay.most:
            v_e, lows = _hinge_shear(bay, sway), least if gravity.is_exact and way else [0.0] * len(shears)
            yield from _from_hinges(
                bay, [sway], [v_e if low <= v_e < high else low for low, high in zip(lows, shears)], p
            )


def _at_least(
    beam: Segment, bays: Sequence[BayWebs], analysed: _Shears | None, gravity: _Shears | None, p: float
) -> Trial | None:
    """The worst trial, with whatever is not known at its kindest."""
    certain = [trial for bay in bays for trial in _from_hinges(bay, bay.least, [None] * len(bay.webs), p)]
    for shears in filter(None, (analysed, gravity)):
        ways = []
        for placed in _placings(beam, bays, shears, shears is analysed):
            trials: list[Trial] = []
            for bay, values, diagram in placed:
                if shears is analysed:
                    trials += _from_analysis(bay, bay.least, values, p, diagram)
                else:
                    trials += _from_hinges(bay, bay.least, [value or None for value in values], p)
            ways.append(trials)
        if ways and all(ways):
            certain.append(kindest(map(governing, ways)))
    return governing(certain) if certain else None


def _placings(
    beam: Segment, bays: Sequence[BayWebs], shears: _Shears, from_d: bool
) -> Iterator[list[tuple[BayWebs, list[float], Diagram | None]]]:
    """Each way that the shears may lie, with what surely acts on each web."""
    laid = [diagrams(shears.stations, beam, bay.bay) for bay in bays]
    if all(laid):
        for ways in zip(*laid):
            yield [
                (bay, way.over(shears.values, bay.beyond_d if from_d else bay.lengths)[0].tolist(), way)
                for bay, way in zip(bays, ways)
            ]
    elif are_its_own(beam, [bay.bay for bay in bays]):
        # The greatest shear is at one of the supports.
        for bay in bays:
            for end in {0, len(bay.webs) - 1}:
                yield [(bay, [float(shears.values.max()) * (n == end) for n in range(len(bay.webs))], None)]


def _undecided(
    bays: Sequence[BayWebs], most: Trial | None, forces: Demands | Unknown, gravity: _Shears | None
) -> Unknown:
    if isinstance(forces, Unknown):
        reason = text("The hinges alone do not overload the beam, but its gravity load is not known.")
        return Unknown(sentences(reason, forces.reason), forces.remedy)
    if most is None or gravity is None:
        return forces_lack("V2")
    bay = next(bay for bay in bays if most.web in bay.net)
    if most.web not in bay.webs:
        return AT_OPENING
    if isinstance(most.source, _Hinged):
        return bay.why or (NO_STATIONS if gravity.is_exact else _NOT_APART)
    is_near = most.source.diagram and (bay.beyond_d != bay.lengths)[bay.webs.index(most.web)].any()
    return _NEAR_SUPPORT if is_near else NO_STATIONS


def _finding(beam: Segment, trial: Trial, forces: Demands | Unknown) -> Finding:
    source, web, working, combination = trial.source, trial.web, Working(), ""
    figures = {"shear": shown(trial.v_u, "kN"), "where": along_beam(web.start, web.end)}
    clause = "SRC 5.5" if web.steel and web.rc else "RC 22.5" if web.rc else "SRC 5.1; Steel 7.3"
    if isinstance(source, _Hinged):
        clause = "SRC 9.5.2" if web.steel else "RC 18.3.5"
        for symbol, moment in zip(("Mpr1", "Mpr2"), source.hinges.moments):
            working.given(symbol, moment, "kN·m", text("Z Fys, and the bars at 1.25 Fyr"))
        working.given("Ln", source.span, "mm")
        if source.gravity is None:
            working.step("Vu", "(Mpr1 + Mpr2) / Ln", trial.v_u, "kN", clause)
            cause = text("Even without gravity, hinges at its ends load the beam with {shear} {where}.", **figures)
        else:
            working.given("Vg", source.gravity, "kN", text("the factored gravity load's shear"))
            working.step("Vu", "(Mpr1 + Mpr2) / Ln + Vg", trial.v_u, "kN", clause)
            cause = text("Hinges at its ends and gravity load the beam with {shear} {where}.", **figures)
    else:
        values = np.nan_to_num(abs(known(forces).v2))
        row = source.diagram.row_at(values, (web.start, web.end)) if source.diagram else int(values.argmax())
        combination = known(forces).combinations[row]
        working.given("Vu", trial.v_u, "kN", combination)
        cause = text("{combination} loads the beam with {shear} {where}.", combination=combination, **figures)
    is_untwisted = beam.kind == "rc" and isinstance(forces, Demands) and forces.t is None and not trial.fails
    left = text("Torsion is not checked, as the forces give no T.") if is_untwisted else ""
    label = text("Vu = {shear}", shear=shown(trial.v_u, "kN"))
    return judged(
        trial,
        working,
        lambda compared: sentences(cause, compared, left),
        clause=clause,
        combination=combination,
        view=views.beam_elevation(beam, 0.0, beam.clear),
        marks=(beam_sections.length_mark(beam, (web.start, web.end), label),) if trial.fails else (),
    )
