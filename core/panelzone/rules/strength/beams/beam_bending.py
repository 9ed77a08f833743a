"""Bending in a beam under the analysis's moments: SRC 5.4, 9.5.1; RC 9.5.2, 9.6.1, 22.3; Steel 7.2."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from panelzone.codes.src_2011.axial import GREATEST_STRUT_LENGTH_OVER_WIDTH
from panelzone.geometry.meshes import Floats
from panelzone.model.framed import Framed
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Bay, Fitting, Span
from panelzone.model.results import Chart, Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.shares import SHARE_READING, developments
from panelzone.rules.strength.beams import beam_sections as sections
from panelzone.rules.strength.beams import buckling
from panelzone.rules.strength.beams.beam_limits import over_reinforced, require_not_deep
from panelzone.rules.strength.beams.beam_sections import Flexure
from panelzone.rules.strength.beams.diagrams import NO_STATIONS, Diagram, are_its_own, diagrams
from panelzone.rules.strength.beams.moment_chart import moment_chart
from panelzone.rules.strength.beams.openings import lost_modulus, require_small_openings
from panelzone.rules.strength.shear import readings
from panelzone.rules.strength.shear.webs import BY_HAND
from panelzone.rules.strength.wording import shown, times
from panelzone.rules.verdicts import RATIO_CAP, at_most, exceeds
from panelzone.rules.wording import along_beam

_STEP = 50.0  # along a length in which bars gain strength
_CUT_OFF = Unknown(
    text("The beam holds these moments only if its bars and plates are held better than the model shows."),
    text("Model what the bars run into, with its grade, or carry the bars and plates further."),
)
_FLANGE = Unknown(
    text("If a slab is in tension with the cantilever, it has under As,min and too little to spare (RC 9.6.1.2)."),
    BY_HAND,
)
_FEW_STATIONS = Unknown(
    text("The forces are given at too few stations to follow the moment along the beam."),
    text("Give the forces at more stations, mid-span among them.").asks("forces"),
)
_AXIAL = Unknown(text("The beam's axial force may take too much of its strength in bending."), BY_HAND)
_SIGNS = Unknown(
    text("The result depends on which moments sag, and their signs do not show it."),
    text("Give M3 at stations along the beam, positive where it sags."),
)


class _Strengths(NamedTuple):
    """Of one bay, length by length."""

    bay: Bay
    lengths: Floats  # start and end
    weak: tuple[tuple[Flexure, ...], ...]  # with only what surely counts; sagging and hogging
    strong: tuple[tuple[Flexure, ...], ...]  # with all that might
    least: Floats  # their design strengths
    most: Floats


class _Trial(NamedTuple):
    ratio: float
    m_u: float
    section: Flexure
    sense: int
    length: Span
    diagram: Diagram | None = None
    values: Floats | None = None  # of each row


@rule(
    "beam-bending",
    name="Beam bending",
    title="Beam overloaded in bending",
    group="strength",
    subject="framed",
    applies=sections.is_judged,
    applies_to=readings.BEAMS,
    measures="the moment of every combination, all along each clear span",
    clause="SRC 3.6, 5.4, 9.5.1; RC 9.3.3, 9.5.2, 9.6.1, 22.3",
    limit="Mu ≤ 0.9 (Z Fys + Mnrc); in an RC beam, Mu ≤ φMn",
    covers=("4.2.4", "4.3.1(4)", "5.4", "RC 9.3.3.1", "RC 9.5.2", "RC 9.6.1", "RC 9.7.3.3"),
    partly={
        "3.6 struts": "the effective length of braces",
    },
    needs=("sections, grades and main bars", "M3, best at stations along the beam"),
    readings=(
        readings.STATIONS,
        "Positive M3 sags, provided that the mean diagram bows that way. Otherwise a moment may act in either sense.",
        "The concrete is the web's rectangle, and a slab adds nothing. With less than As,min, an RC beam has three "
        "quarters of its strength (RC 9.6.1.3).",
        SHARE_READING,
        "A cantilever passes only with the doubled As,min of a slab in tension. An RC beam fails if it is not "
        "tension-controlled in hogging (RC 9.3.3.1), and is unchecked if it is not in sagging.",
        readings.DEEP,
        buckling.READING,
        "Plates that are welded on count over the half of their length that is nearer the column.",
        "Tension, or compression over 0.1 of the section's strength, must leave the beam passing with P h/2 added to "
        "its moment. An SRC beam under such compression fails if its span is over 50 times its width (SRC 3.6).",
    ),
    uses_forces=True,
    rests_on=("cover", "anchorage", "cut-offs", "splices"),
    aspects=("concrete", "steel", "bars"),
)
def beam_bending(subject: Framed, context: Context) -> Finding:
    beam = subject.segment
    forces = known(context.loading.of(beam))
    is_whole = bool(len(forces.m3) and np.isfinite(forces.m3).all())
    bays, moments, p = _strengths(beam), np.nan_to_num(forces.m3), np.nan_to_num(forces.p)
    strut = p > _notable_compression(beam)
    if strut.any() and (slender := _slender_strut(beam)):
        return slender
    added = np.where(strut | (p < 0), abs(p), 0.0) * beam.outer_section.size[1] / 2
    laid = [diagrams(forces.stations, beam, one.bay) for one in bays]
    bays = tuple(_with_gradient(one, ways, abs(moments)) for one, ways in zip(bays, laid))
    most = max((trial for one, ways in zip(bays, laid) for trial in _at_most(one, ways, moments, added)), key=_ratio)
    if exceeds(most.ratio, 1.0):
        least = _at_least(beam, bays, laid, moments)
        if least and exceeds(least.ratio, 1.0):
            return _finding(beam, least, forces, _chart(bays, laid, moments, least, is_sure=True))
    if not (len(strut) and strut.all()) and (brittle := _brittle(beam)):
        return brittle
    if not is_whole:
        known(forces_lack("M3"))
    if exceeds(most.ratio, 1.0):
        known(_undecided(bays, laid, moments, most))
    if any(
        not way.reaches_middle(one.bay) and one.bay.kind != "cantilever"
        for one, ways in zip(bays, laid)
        for way in ways
    ):
        known(_FEW_STATIONS)
    # A beam that is slender enough to buckle in bending is as much weaker as a strut.
    shares = [pair[0].buckling.share for one in _strengths(beam) for pair in one.weak if pair[0].buckling]
    if shares and p.max() > min(shares) * _notable_compression(beam):
        known(_AXIAL)
    buckling.require_compact(beam)
    require_small_openings(beam)
    require_not_deep(beam)
    return _finding(beam, most, forces, _chart(bays, laid, moments, most, is_sure=False))


@reused
def _brittle(beam: Segment) -> Finding | None:
    found = [
        (one.rc, sense, (start, end))
        for bay in _strengths(beam)
        for (start, end), pair in zip(bay.lengths.tolist(), bay.strong)
        for sense, one in enumerate(pair)
        if one.rc and one.rc.a_s and exceeds(one.rc.least_strain, one.rc.strain)
    ]
    return over_reinforced(beam, *max(found, key=lambda one: (one[1], -one[0].strain))) if found else None


def _ratio(trial: _Trial) -> float:
    return trial.ratio


@reused
def _strengths(beam: Segment) -> tuple[_Strengths, ...]:
    return tuple(_of_bay(beam, bay) for bay in sections.own_bays(beam))


def _of_bay(beam: Segment, bay: Bay) -> _Strengths:
    (start, end), has_bars = sections.own_span(beam, bay), bool(sections.main_lines(beam, bay))
    plates = [one for one in beam.fittings if one.role == "reinforcement"]
    welded = {True: [_nearer_half(one, bay) for one in plates], False: [(one.start, one.end) for one in plates]}
    spans = [
        *(piece.span for piece in beam.pieces),
        *(one[:2] for one in beam.openings),
        *((one.z, one.z) for one in beam.steelwork.braces or ()),
        *(span for each in welded.values() for span in each),
        *(one.corners() for one in (developments(beam, bay) if has_bars else ())),
    ]
    places = [start, *sorted({round(z) for span in spans for z in span if start + 2 < z < end - 2}), end]

    def at(z: float, bars: Sequence[tuple[BarLine, float]], sure: bool) -> tuple[Flexure, ...]:
        both = sections.flexure(beam.at(z), bars, [one for one, (a, b) in zip(plates, welded[sure]) if a < z < b])
        if sure and bay.kind == "cantilever" and (top := both[1].rc):
            both = both[0], both[1]._replace(rc=top._replace(a_min=2 * top.a_min))
        if lost := lost_modulus(beam, z) if both[0].z else 0.0:
            both = tuple(one._replace(z=one.z - lost, m_ns=one.m_ns * (1 - lost / one.z)) for one in both)
        if unbraced := buckling.buckling_at(beam, bay, z, sure=sure):
            # A slab may hold the top flange.
            return both[0]._replace(buckling=unbraced if sure else None), both[1]._replace(buckling=unbraced)
        return both

    def at_ends(low: float, high: float, sure: bool) -> list[tuple[Flexure, ...]]:
        first, last = (sections.counted(beam, bay, z, sure=sure) for z in (low + 0.6, high - 0.6))
        return [at((low + high) / 2, bars, sure) for bars in ((first,) if first == last else (first, last))]

    lengths: list[list[float]] = []
    weak: list[tuple[Flexure, ...]] = []
    strong: list[tuple[Flexure, ...]] = []
    for low, high in zip(places, places[1:]):
        sure, best = at_ends(low, high, True), at_ends(low, high, False)
        steps = math.ceil((high - low) / _STEP) if len(sure) + len(best) > 2 else 1
        for shares in ((step / steps, (step + 1) / steps) for step in range(steps)):
            lengths.append([low + share * (high - low) for share in shares])
            for found, ends, pick in ((weak, sure, min), (strong, best, max)):
                senses = ([sections.between(*pair, share) for share in shares] for pair in zip(ends[0], ends[-1]))
                found.append(tuple(pick(both, key=attrgetter("design")) for both in senses))
    least, most = (np.array([[one.design for one in pair] for pair in each]) for each in (weak, strong))
    return _Strengths(bay, np.array(lengths, dtype=float), tuple(weak), tuple(strong), least, np.maximum(least, most))


def _with_gradient(bay: _Strengths, ways: Sequence[Diagram], sizes: Floats) -> _Strengths:
    """With what it gains against buckling from moments that fall away from its braces."""
    lost = {number: pair[0].buckling for number, pair in enumerate(bay.weak) if pair[0].buckling}
    if not (lost and ways) or bay.bay.kind == "cantilever":
        return bay
    weak = list(bay.weak)
    for span in {one.span for one in lost.values() if one.span}:
        within = [number for number, one in lost.items() if one.span == span]
        own = bay.lengths[within[0], 0], bay.lengths[within[-1], 1]
        c_b = min(buckling.gradient_factor(way, sizes, span, own) for way in ways)
        # Plates near its ends add nothing to the moment at which it buckles.
        m_n = c_b * min(lost[number].share * weak[number][0].m_ns for number in within)
        for number in (number for number in within if m_n > lost[number].share * weak[number][0].m_ns):
            raised = lost[number]._replace(c_b=c_b, share=min(m_n / weak[number][0].m_ns, 1.0))
            weak[number] = tuple(one._replace(buckling=raised) for one in weak[number])
    least = np.array([[one.design for one in pair] for pair in weak])
    return bay._replace(weak=tuple(weak), least=least, most=np.maximum(least, bay.most))


def _nearer_half(plate: Fitting, bay: Bay) -> Span:
    middle = (plate.start + plate.end) / 2
    return (plate.start, middle) if middle < (bay.start + bay.end) / 2 else (middle, plate.end)


def _worst(bay: _Strengths, demands: Floats, *, is_sure: bool) -> _Trial:
    """`demands` has a row for each length and a column for each sense."""
    ratios = demands / np.maximum(bay.most if is_sure else bay.least, 1.0)
    number, sense = divmod(int(ratios.argmax()), 2)
    section, (start, end) = (bay.strong if is_sure else bay.weak)[number][sense], bay.lengths[number].tolist()
    return _Trial(min(float(ratios.max()), RATIO_CAP), float(demands[number, sense]), section, sense, (start, end))


def _at_most(bay: _Strengths, ways: Sequence[Diagram], moments: Floats, added: Floats) -> Iterator[_Trial]:
    either = abs(moments) + added
    if not ways:
        demands, (start, end), root = np.full(bay.least.shape, either.max(initial=0.0)), bay.bay[:2], bay.bay.root
        if root is not None and not added.any() and end - start <= LONGEST_CANTILEVER:
            # A cantilever's moment falls to its tip at least as fast as a straight line does.
            demands *= (abs(bay.lengths - (end, start)[root]).max(axis=1) / (end - start))[:, None]
        yield _worst(bay, demands, is_sure=False)._replace(values=either)
    for way in ways:
        values = (moments + added, added - moments) if way.sags_positive(moments) else (either, either)
        trial = _worst(bay, np.column_stack([way.over(each, bay.lengths)[1] for each in values]), is_sure=False)
        yield trial._replace(diagram=way, values=values[trial.sense])


def _at_least(
    beam: Segment, bays: Sequence[_Strengths], laid: Sequence[list[Diagram]], moments: Floats
) -> _Trial | None:
    either = abs(moments)
    if not all(laid):
        if not are_its_own(beam, [one.bay for one in bays]):
            return None
        strongest = max(bays, key=lambda one: float(one.most.max()))
        demands = np.where(strongest.most == strongest.most.max(), either.max(), 0.0)
        return _worst(strongest, demands, is_sure=True)._replace(values=either)

    def surely(bay: _Strengths, way: Diagram) -> _Trial:
        values = (moments, -moments) if way.sags_positive(moments) else (either, either)
        demands = np.column_stack([way.over(each, bay.lengths)[0] for each in values])
        if values[0] is either:
            demands = np.where(bay.most == bay.most.max(axis=1, keepdims=True), demands, 0.0)
        trial = _worst(bay, demands, is_sure=True)
        return trial._replace(diagram=way, values=values[trial.sense])

    return min((max(map(surely, bays, ways), key=_ratio) for ways in zip(*laid)), key=_ratio)


def _undecided(bays: Sequence[_Strengths], laid: Sequence[list[Diagram]], moments: Floats, most: _Trial) -> Unknown:
    def holds(some: Sequence[_Strengths], chosen: Sequence[list[Diagram]]) -> bool:
        trials = (one for bay, ways in zip(some, chosen) for one in _at_most(bay, ways, moments, 0 * moments))
        return not any(exceeds(trial.ratio, 1.0) for trial in trials)

    if holds(bays, laid):
        return _AXIAL
    lost = most.section.buckling
    if lost and not exceeds(most.m_u, most.section._replace(buckling=None).design):
        return buckling.undecided(lost)
    if holds([bay._replace(least=bay.most) for bay in bays], laid):
        top = most.section.rc if most.sense and any(bay.bay.kind == "cantilever" for bay in bays) else None
        return _FLANGE if top and top.a_min / 2 <= top.a_s < top.a_min else _CUT_OFF
    if most.diagram is None:
        return NO_STATIONS
    if not most.diagram.sags_positive(moments):
        return _SIGNS
    either_way = len(laid[0]) > 1 and any(holds(bays, [ways[n : n + 1] for ways in laid]) for n in (0, 1))
    return NO_STATIONS if either_way else _FEW_STATIONS


@reused
def _notable_compression(beam: Segment) -> float:
    """0.1 fc Ag (RC 9.5.2.2), or of a steel beam 0.1 As Fy."""
    section = beam.outer_section
    stress = known(beam.steel).fy(section.thickness) if beam.kind == "steel" else known(beam.concrete).fc
    return 0.1 * stress * section.area


def _slender_strut(beam: Segment) -> Finding | None:
    bay, width = max(beam.bays, key=lambda one: one.end - one.start), min(beam.outer_section.size)
    length, limit = bay.end - bay.start, GREATEST_STRUT_LENGTH_OVER_WIDTH * width
    if beam.kind != "src" or not exceeds(length, limit, "mm"):
        return None
    working = Working()
    working.given("KL", length, "mm")
    working.given("b", width, "mm")
    message = text(
        "The beam is in compression, and its span of {length} is over 50 times its least width of {width}.",
        length=amount(length, "mm"),
        width=amount(width, "mm"),
    )
    needed = length / GREATEST_STRUT_LENGTH_OVER_WIDTH
    return at_most(
        length,
        limit,
        "mm",
        message,
        fix=text("Make the beam at least {width} wide, or brace it.", width=amount(needed, "mm")),
        fix_values={"least_width": needed},
        working=working,
        clause="SRC 3.6",
        view=views.beam_elevation(beam, bay.start, bay.end),
    )


def _chart(
    bays: Sequence[_Strengths], laid: Sequence[list[Diagram]], moments: Floats, trial: _Trial, *, is_sure: bool
) -> Chart | None:
    if trial.diagram is None:
        return None
    way = next(n for ways in laid for n, one in enumerate(ways) if one is trial.diagram)
    strengths = [(one.lengths, one.most if is_sure else one.least) for one in bays]
    return moment_chart(strengths, [ways[way] for ways in laid if ways], moments)


def _finding(beam: Segment, trial: _Trial, forces: Demands, chart: Chart | None) -> Finding:
    assert trial.values is not None
    row = trial.diagram.row_at(trial.values, trial.length) if trial.diagram else int(trial.values.argmax())
    section, combination, working = trial.section, forces.combinations[row], Working()
    working.given("Mu", trial.m_u, "kN·m", combination)
    sections.note_strength(section, working)
    figures = {"moment": shown(trial.m_u), "combination": combination, "strength": shown(section.design)}
    message = text("The moment is {moment} in {combination}, against a design strength of {strength}.", **figures)
    if not trial.diagram:
        place = text("The forces have no stations, so they are taken to be the beam's greatest.")
    elif trial.sense:
        place = text("That is in hogging, {where}.", where=along_beam(*trial.length))
    else:
        place = text("That is in sagging, {where}.", where=along_beam(*trial.length))
    factor = times(trial.ratio)
    if section.buckling and not exceeds(trial.m_u, section._replace(buckling=None).design):
        fix = text("Brace both flanges more closely, or use a section with wider flanges.")
    elif section.rc is None:
        fix = text("Use a steel section with {factor} the plastic modulus, then analyse again.", factor=factor)
    else:
        fix = text(
            "Make the beam {factor} as strong there, with more bars or more depth, then analyse again.", factor=factor
        )
    label = text("Mu = {moment}", moment=shown(trial.m_u))
    return at_most(
        trial.m_u,
        section.design,
        "kN·m",
        sentences(message, place),
        working=working,
        fix=fix,
        fix_values={"strength_factor": trial.ratio},
        clause="SRC 5.4" if section.m_ns and section.rc else "RC 9.5.2" if section.rc else "SRC 5.1; Steel 7.2",
        combination=combination,
        chart=chart,
        view=views.beam_elevation(beam, 0.0, beam.clear),
        marks=(sections.length_mark(beam, trial.length, label),) if trial.ratio > 1 else (),
    )
