"""The hoop area that confines a column's core."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Callable, NamedTuple

import shapely

from panelzone.codes.rc_2023 import detailing as rc
from panelzone.codes.src_2011 import detailing as src
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, Layer, LayerPattern, LongBar
from panelzone.model.parts.materials import BAR_SIZES
from panelzone.model.parts.sections import DIRECTIONS, Direction, Section, across, axis
from panelzone.model.parts.stretches import yield_force
from panelzone.model.results import Finding, View
from panelzone.model.text import amount, in_unit, number, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Step, Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import high_axial, hoop_geometry
from panelzone.rules.hoops.holding import enclosure, relay_ties
from panelzone.rules.hoops.holding.perimeter import support_spacing
from panelzone.rules.hoops.holding.relay_ties import Relay
from panelzone.rules.hoops.hoop_geometry import Confinement, Gap
from panelzone.rules.hoops.pitch import ZONES
from panelzone.rules.strength.columns.axial_share import concrete_area, squash_load
from panelzone.rules.verdicts import Measure, exceeds, measure_at_least, worst

_GREATEST_DESIGN_LOAD = 0.75 * 0.85  # φ times the cap on Po, for spirals; tied columns carry less (RC 22.4.2)


class Case(NamedTuple):
    """One layer at one pitch, with the legs of one direction."""

    pattern: LayerPattern
    given: Confinement
    gap: Gap
    direction: Direction
    z: float  # where in the column its bars are taken from
    bars: tuple[LongBar, ...]  # at the layer's own place
    relay: Relay | None

    @property
    def layer(self) -> Layer:
        return next(layer for layer in self.gap.layers if layer.pattern is self.pattern)


def cases_of(segment: Segment, widest: dict[LayerPattern, Gap], z: float | None = None) -> list[Case]:
    """Layers that differ only in where their hooks are give one case, at the widest of their pitches."""
    cases: dict[Hashable, Case] = {}
    for pattern, gap in sorted(widest.items(), key=lambda item: -round(item[1].pitch, 1)):
        given = hoop_geometry.confinement_of(pattern)
        at = (gap.bottom + gap.top) / 2 if z is None else z
        bars = _bars_round(segment, gap, pattern, at)
        held = support_spacing(pattern, bars)[1] if segment.kind == "rc" and bars else None
        alike = (given.core, given.areas, given.is_round, given.core_area, given.grades, bars, held)
        for direction in DIRECTIONS[: 1 if given.is_round else 2]:
            relay = relay_ties.relay_of(segment, pattern, bars, direction)
            cases.setdefault((alike, direction, relay), Case(pattern, given, gap, direction, at, bars, relay))
    return list(cases.values())


def _bars_round(segment: Segment, gap: Gap, pattern: LayerPattern, z: float) -> tuple[LongBar, ...]:
    own = next(layer.around for layer in gap.layers if layer.pattern is pattern)
    return own or known(segment.cage).layout_at(z)


@rule(
    "hoop-confinement",
    name="Confinement in the end zone",
    title="Too little confinement in the end zone",
    group="hoops",
    subject="segment",
    applies=scope.is_seismic_caged,
    applies_to="seismic encased and RC columns",
    measures="Ash, the hoop legs and through crossties that cross the core, each way within the end zones; ρs for "
    "spirals and round hoops. `joint-hoops` judges the joint.",
    clause="SRC eqs. 9.6-6, 9.6-7; RC 18.4.5.4",
    limit="Ash ≥ k s bc (fc/Fyh) max(0.3 (Ag/Ach − 1), 0.09), with k = 1 − (As Fys + 0.2 fc Ahcc)/(Pn)u if encased and "
    "1 for RC; ρs ≥ (fc/Fyh) max(0.45 (Ag/Ach − 1), 0.12). RC under high axial load: also 0.2 kf kn Pu s bc/(Fyh Ach), "
    "or ρs ≥ 0.35 kf Pu/(Fyh Ach)",
    covers=("9.6.3(3)(1)", "9.6.3(3)(2)", "RC 18.4.5.4"),
    needs=(scope.NEEDS_HOOPS, scope.NEEDS_BARS, "the grades of concrete, steel and bars", "RC columns: Pu"),
    readings=(
        ZONES,
        scope.TAPER,
        enclosure.READING,
        relay_ties.READING,
        "nl counts the main bars in a hoop's corner or a hook of 135° or more. In an L or a T, Ach is the area within "
        "the overlapping hoops, and each arm is judged across its own width.",
        "Corner crossties, crossties that stop at the steel and those without hooks of 90° or more add nothing to Ash. "
        "Fyh is taken as at most 7000 kgf/cm² (RC table 20.2.2.4).",
        "Ahcc is the concrete between parallel flanges, or inside a filled tube. Round hoops get no "
        "reduction k, and ρs is 4 Asp/(Dc s).",
        "Without Pu, an RC column passes only if its hoops would serve at the greatest axial load that it could be "
        "designed for. Otherwise it is unchecked, with the Pu above which it fails.",
    ),
    uses_forces=True,
    rests_on=("cover", "zones", "ties", "positions", "hooks"),
    aspects=("concrete", "steel", "hoops", "length"),
)
def hoop_confinement(segment: Segment, context: Context) -> Finding | None:
    cases, ordinary = _at_ordinary_load(segment)
    if segment.kind != "rc" or ordinary is None:
        return ordinary
    return _at_high_load(segment, context, cases, ordinary)


@reused
def _at_ordinary_load(segment: Segment) -> tuple[list[Case], Finding | None]:
    short = scope.least_side(segment)
    lower, upper = hoop_geometry.end_zones(segment)[1]
    gaps = hoop_geometry.column_gaps(segment)
    allowed = min(short / 4, 100.0)
    confined = [
        gap
        for gap in gaps
        if (gap.reaches_into(*lower, allowed) or gap.reaches_into(*upper, allowed))
        and not hoop_geometry.may_be_a_joint(gap)
    ]
    alike = [[gap] for gap in confined] if segment.taper else [confined]
    cases = [case for some in alike for case in cases_of(segment, hoop_geometry.widest_by_pattern(some))]
    if not cases:
        return cases, None  # this piece of the column lies between the end zones
    finding = worst(*(judge_in_column(segment, case) for case in cases))
    if finding.status == "pass":
        hoop_geometry.require_hoops_to_the_top(gaps, 150.0)
    return cases, finding


def _at_high_load(segment: Segment, context: Context, cases: list[Case], ordinary: Finding) -> Finding:
    load = high_axial.axial_load(segment, context, with_earthquake=True)
    working = Working()
    threshold = 0.0 if high_axial.is_high_strength(segment) else high_axial.rc_threshold(segment, Working())
    if not isinstance(load, Unknown):
        is_high = load.pu > threshold * (1 + 1e-9)
        finding = worst(*(judge_in_column(segment, case, load.pu) for case in cases)) if is_high else ordinary
        return replace(finding, combination=load.combination)
    if ordinary.status == "fail":
        return ordinary
    served = min(_provided(case) / _high_axial_ratio(segment, case, 1.0) for case in cases)
    limit = working.step(
        "Pu_limit", "", max(threshold, served), "kN", text("the least Pu at which table 18.4.5.4 fails")
    )
    z = segment.clear / 2
    steel = sum(bar.area * known(bar.grade).fy for bar in segment.main_bars_at(z))
    if limit >= _GREATEST_DESIGN_LOAD * (0.85 * known(segment.concrete).fc * concrete_area(segment, z) + steel):
        return replace(
            ordinary,
            message=sentences(ordinary.message, text("That serves at any axial load that the column can carry.")),
        )
    open_ended = replace(ordinary, message=sentences(ordinary.message, text("A high axial load needs more.")))
    return high_axial.unknown_load(segment, context, open_ended, working, limit, load)


def judge_in_column(segment: Segment, case: Case, p_u: float | None = None) -> Measure:
    return judge(segment, case, partial(views.segment_section, segment), p_u=p_u)


def judge(
    segment: Segment,
    case: Case,
    view_at: Callable[[float], View],
    *,
    p_u: float | None = None,
    share: float = 1.0,
    clause: str = "",
) -> Measure:
    """The hoops against what this column needs. `share` is a joint's allowance for the beams that confine it."""
    given, working = case.given, Working()
    if segment.taper:
        segment = replace(segment, concrete_section=segment.outer_at(case.z), taper=())
    if given.is_round and segment.outer_section.shape != "circle" and _has_corner_rings(segment):
        raise CannotCheck(text("The column has a cage of several spirals."), text("Check its confinement by hand."))
    concrete = known(segment.concrete)
    pitch = max(case.gap.pitch, 1.0)
    f_c = working.given("fc", concrete.fc, "MPa", concrete.source)
    f_yh = working.given("Fyh", given.yield_strength, "MPa", known(given.ties[0].grade).source)
    a_g, a_ch = working.given("Ag", segment.outer_section.area, "mm²"), working.given("Ach", given.core_area, "mm²")
    formula = (
        "fc / Fyh × max(0.45 × (Ag / Ach − 1), 0.12)"
        if given.is_round
        else "fc / Fyh × max(0.3 × (Ag / Ach − 1), 0.09)"
    )
    ratio = rc.hoop_ratio(f_c=f_c, f_yh=f_yh, a_g=a_g, a_ch=a_ch, spiral=given.is_round)
    source = "RC 18.4.5.4" if segment.kind == "rc" or given.is_round else text("SRC eqs. 9.6-6, 9.6-7")
    if segment.kind != "rc" and not given.is_round:
        ratio, formula = ratio * _reduction(segment, case, working), f"k × {formula}"
    if p_u is not None:
        working.given("Pu", p_u, "kN", text("the forces given"))
        terms = "0.35 kf Pu/(Fyh Ach)" if given.is_round else "0.2 kf kn Pu/(Fyh Ach)"
        high = working.given("rho_high", _high_axial_ratio(segment, case, p_u), "%", terms)
        ratio, formula = max(ratio, high), f"max({formula}, rho_high)"
    ratio = working.step("rho_min", formula if share == 1 else f"0.5 × {formula}", ratio * share, "%", source)
    if given.is_round:
        working.given("Dc", given.core[0], "mm")
        working.given("Asp", given.areas[0] / 2, "mm²")
        value, least, unit = working.step("rho_s", "4 × Asp / (Dc × s)", _provided(case), "%"), ratio, "%"
    else:
        width = working.given("bc", given.core[axis(across(case.direction))], "mm")
        least, unit = working.step("Ash_min", "rho_min × s × bc", ratio * pitch * width, "mm²"), "mm²"
        value = given.area(case.direction)
    is_relayed = case.relay and not given.is_round and not exceeds(least, value + case.relay.counted, unit)
    word = partial(_finding, segment, case, working, clause or source, view_at)
    return measure_at_least(value, least, unit, word, "warn" if is_relayed else "fail")


def _finding(
    segment: Segment, case: Case, found: Working, clause: str, view_at: Callable[[float], View], hoops: Measure
) -> Finding:
    value, least, unit, layer, where = hoops.value, hoops.limit, hoops.unit, case.layer, case.gap.where
    working = Working()
    pitch = working.given("s", max(case.gap.pitch, 1.0), "mm", text("model, {where}", where=where))
    working.steps += found.steps
    if case.given.is_round:
        stated = text(
            "The spiral or round hoops give ρs = {value} %, against a minimum of {least} %",
            value=number(100 * value),
            least=number(100 * least),
        )
    else:
        working.given("Ash", value, "mm²", text("model, legs along {direction}", direction=case.direction))
        stated = text(
            "The legs along {direction} give {value}, against a minimum of {least}",
            direction=case.direction,
            value=amount(value, "mm²", decimals=0),
            least=amount(least, "mm²", decimals=0),
        )
    fix, fix_values = _fix(segment, case, value / least)
    stated = text("{stated} at a pitch of {pitch}, {where}.", stated=stated, pitch=amount(pitch, "mm"), where=where)
    return hoops.finding(
        sentences(stated, _not_counted(case, hoops)) if hoops.status != "pass" else stated,
        working=working,
        clause=clause,
        fix=fix,
        fix_values=fix_values,
        bars=layer.bars,
        view=view_at(layer.z),
        marks=(hoop_geometry.tie_mark(case.given.ties[0], layer.z, amount(in_unit(value, unit), unit)),),
    )


def _not_counted(case: Case, hoops: Measure) -> str:
    if case.relay and not case.given.is_round:
        return case.relay.note(hoops.value, hoops.limit)
    idle = sum(not any(tie.holds) for tie in case.given.ties)
    return text("Ties that hold no bar at one end, and so do not count: {count}.", count=idle) if idle else ""


def _has_corner_rings(segment: Segment) -> bool:
    """The small spirals of SRC figure C4.3.8, whose core is the envelope of them all."""
    cage = known(segment.cage)
    layers = (*cage.layers[:2], *cage.loose_ties[:8])
    return any(not tie.legs for layer in layers for tie in layer.pattern.of_role("corner-crosstie"))


def _provided(case: Case) -> float:
    """Ash/(s bc), or ρs."""
    width = case.given.core[axis(across(case.direction))]
    return case.given.area(case.direction) * (2 if case.given.is_round else 1) / (width * max(case.gap.pitch, 1.0))


def _high_axial_ratio(segment: Segment, case: Case, p_u: float) -> float:
    held = None
    if not case.given.is_round:
        held = max(support_spacing(case.pattern, case.bars)[1], 3)
    f_c, f_yh = known(segment.concrete).fc, case.given.yield_strength
    return rc.high_axial_hoop_ratio(p_u=p_u, f_c=f_c, f_yh=f_yh, a_ch=case.given.core_area, held_bars=held)


def _reduction(segment: Segment, case: Case, working: Working) -> float:
    steel = segment.steel_section
    assert steel is not None
    if steel.shape == "other":
        raise CannotCheck(
            text("The column's steel is not a shape that Panelzone knows."), text("Check its confinement by hand.")
        )
    p_nu, steps = _squash_load(segment, known(segment.cage).set_at(case.z))
    working.steps += [step for step in steps if step.symbol != "fc"]
    enclosed = min(_enclosed_concrete(steel, segment.kind, case.direction), src.GREATEST_ENCLOSED_AREA)
    working.given("Ahcc", enclosed, "mm²", text("model, at most 2500 cm²"))
    f_ys = yield_force(steel, known(segment.steel), segment.steel_parts) / steel.area
    f_c = known(segment.fill or segment.concrete).fc
    factor = src.confinement_reduction(a_s=steel.area, f_ys=f_ys, f_c=f_c, a_hcc=enclosed, p_nu=p_nu)
    return working.step("k", "1 − (As × Fys + 0.2 × fc × Ahcc) / Pn_u", factor, "", text("SRC eq. 9.6-6"))


@reused
def _squash_load(segment: Segment, bars: BarSet | None) -> tuple[float, list[Step]]:
    working = Working()
    return squash_load(segment, (bars.bottom + bars.top) / 2 if bars else segment.middle, working), working.steps


@reused
def _enclosed_concrete(steel: Section, kind: str, direction: Direction) -> float:
    if steel.is_hollow:
        return sum(shapely.polygons(ring).area for ring in steel.outline.interiors) * (kind == "encased-filled-tube")
    between = {}
    for sway in DIRECTIONS:
        flanges = steel.walls_of("flange", across(sway))
        if len(flanges) == 2:
            n, half = axis(sway), min(flange.length for flange in flanges) / 2
            ends = [(f.centre[n], f.centre[1 - n] + side * half)[:: 1 - 2 * n] for f, side in zip(flanges, (-1, 1))]
            between[sway] = shapely.box(*ends[0], *ends[1])
    return shapely.union_all(list(between.values())).difference(steel.outline).area if direction in between else 0.0


def _fix(segment: Segment, case: Case, share: float) -> tuple[str, dict[str, float]]:
    """`share` is what is given over what is needed."""
    pitch = hoop_geometry.practical_pitch(case.gap.pitch * share)
    if pitch >= (50.0 if segment.kind == "rc" else src.LEAST_HOOP_PITCH):
        return text(
            "Space the hoops there at {pitch} or less, or add crossties.", pitch=amount(pitch, "mm", decimals=0)
        ), {"pitch": pitch}
    area = min(tie.area for tie in case.given.ties)
    pitch = min(hoop_geometry.practical_pitch(case.gap.pitch), 100.0)
    needed = area / max(share, 1e-6) * pitch / max(case.gap.pitch, 1.0)
    for name, diameter, size in BAR_SIZES[:4]:
        if size >= max(needed, area):
            fix = text(
                "Use {size} hoops and crossties at {pitch}, or add crossties.",
                size=name,
                pitch=amount(pitch, "mm", decimals=0),
            )
            return fix, {"pitch": pitch, "diameter": diameter}
    legs = case.given.area(case.direction) * needed / area
    fix = text(
        "Add crossties until the legs along {direction} give {legs} every {pitch}.",
        direction=case.direction,
        legs=amount(legs, "mm²", decimals=0),
        pitch=amount(pitch, "mm", decimals=0),
    )
    return fix, {"pitch": pitch, "area": legs}
