"""How far apart hoops may be."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from panelzone.codes.rc_2023 import detailing as rc
from panelzone.codes.src_2011 import detailing as src
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures, stirrups
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import hoop_geometry, spirals
from panelzone.rules.hoops.holding import enclosure
from panelzone.rules.hoops.holding.perimeter import support_spacing
from panelzone.rules.hoops.hoop_geometry import Gap, PitchLimit, by_bar_grade
from panelzone.rules.verdicts import (
    Candidate,
    Measure,
    badness,
    measure_at_least,
    measure_at_most,
    worded,
    worst,
)
from panelzone.rules.wording import bare_length

LAYERS = (
    "Pieces and crossties within three diameters of each other are one layer. Pitch is centre to centre between "
    "layers, and the stretch from the last layer to the end of the clear height is judged as a pitch too."
)
ZONES = "A gap belongs to a zone if it reaches into it by more than half the pitch allowed there."
_END_ZONE = text("max(depth, clear height/6, {least})", least=amount(450, "mm"))


@rule(
    "hoop-pitch",
    name="Hoop pitch",
    title="Hoop pitch out of range",
    group="hoops",
    subject="segment",
    applies=scope.is_caged_member,
    applies_to=scope.CAGED_MEMBERS,
    measures="The distance between neighbouring hoop layers or stirrups.",
    clause="SRC 4.3.4, 4.3.5; RC 9.7.6.2.2, 10.7.6, 25.7",
    limit="encased columns: at least 75 mm, and at most 150 mm for D10 or 200 mm for larger hoops. RC columns: at most "
    "the least of 16 db, 48 hoop diameters and the shorter side, with the first hoop within half that of a floor. "
    "SRC beams: at least 75 mm, and at most h/2, and "
    "250 mm for D10 or 450 mm for larger stirrups. RC beams: at most d/2 and 600 mm, with legs at most d and "
    "600 mm apart",
    covers=("4.3.4", "4.3.5(2)", "RC 9.7.6.2.2", "RC 25.7.2", "RC 10.7.6.2", "RC 10.7.6.3", "RC 25.7.1"),
    partly={"RC 25.7.3": "cages of several spirals"},
    needs=(scope.NEEDS_HOOPS, "RC members: the main bars"),
    readings=(
        LAYERS,
        enclosure.READING,
        spirals.READING,
        "db is the smallest main bar. The shorter side of an L or a T is its thinnest arm.",
        "A beam is judged between the faces of its supports. A gap at an opening is left for a check by hand.",
        "An RC beam outside the moment frame that is no more than 250 mm deep only warns, as it may need no stirrups.",
    ),
    rests_on=("zones", "joint-hoops", "cover", "ties"),
    aspects=("hoops",),
)
def hoop_pitch(segment: Segment, context: Context) -> Finding:
    spans = [bay[:2] for bay in measures.bays_of(segment)] if segment.role == "beam" else [segment.span]
    for none_holds in enclosure.where_none_holds(segment, spans):
        return none_holds
    if segment.role == "beam":
        gaps, finding = stirrups.all_gaps(segment), stirrups.pitch(segment)
    else:
        gaps = hoop_geometry.column_gaps(segment)
        limits = {one: ordinary_limit(segment, one.hoop_diameter) for one in _first_of_each(segment)}
        finding = _widest(segment, gaps, [_at_floor(segment, gap, limits[_thinner(gap)]) for gap in gaps])
        faults: list[Candidate] = [one for one in spirals.spiral_findings(segment) if one.status != "pass"]
        finding = max([finding, *faults], key=badness)
    between = [gap for gap in gaps if not gap.end]
    if between and between[-1].layers[0].pattern.of_role("spiral"):
        between.remove(min(between, key=lambda gap: gap.pitch))  # a spiral's last turn is a part of one
    if segment.kind == "rc" or not between:
        return worded(finding)
    too_close = _too_close(segment, min(between, key=lambda gap: round(gap.pitch, 1)))
    return worded(finding) if too_close.status == "pass" else worst(finding, too_close)


def _at_floor(segment: Segment, gap: Gap, limit: PitchLimit) -> PitchLimit:
    """Hoops that go on through a joint have no first or last one, and `joint-hoops` judges those under beams."""
    below = known(segment.cage).next_layers[0]
    if gap.bottom <= 0 and below is not None and gap.top - below <= limit.pitch:
        return limit
    is_at_floor = gap.end in ("base", "floor") or (gap.end == "joint" and gap.bottom <= 0)
    return _first_hoop(limit)._replace(clause="RC 10.7.6.2") if is_at_floor and segment.kind == "rc" else limit


def _first_of_each(segment: Segment) -> dict[LayerPattern, Layer]:
    return {layer.pattern: layer for layer in reversed(scope.hoop_layers(segment))}


def _thinner(gap: Gap) -> LayerPattern:
    one, other = gap.layers[0].pattern, gap.layers[-1].pattern
    return one if one.hoop_diameter <= other.hoop_diameter else other


def tighter(gap: Gap, limits: Mapping[LayerPattern, PitchLimit]) -> PitchLimit:
    """Of the limits for the layers that bound the gap."""
    one, other = limits[gap.layers[0].pattern], limits[gap.layers[-1].pattern]
    return one if one.pitch <= other.pitch else other


def _too_close(segment: Segment, closest: Gap) -> Measure:
    working, clause = Working(), "SRC 4.3.4(2)" if closest.in_beam else "SRC 4.3.5(2)"

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "Hoops are only {pitch} apart {where}, against a minimum of {least}.",
                pitch=amount(closest.pitch, "mm"),
                where=closest.where,
                least=amount(src.LEAST_HOOP_PITCH, "mm"),
            ),
            working=working,
            clause=clause,
            fix=text(
                "Open the pitch to {pitch}, with larger hoops if confinement needs them.",
                pitch=amount(src.LEAST_HOOP_PITCH, "mm"),
            ),
            fix_values={"pitch": src.LEAST_HOOP_PITCH},
            bars=closest.bars,
            view=views.segment_elevation(segment, closest.bottom, closest.top),
            marks=(
                hoop_geometry.pitch_mark(
                    closest, segment.outer_section.size[closest.in_beam], bare_length(closest.pitch)
                ),
            ),
        )

    return measure_at_least(
        working.given("s", closest.pitch, "mm"), working.given("s_min", src.LEAST_HOOP_PITCH, "mm", clause), "mm", word
    )


@reused
def ordinary_limit(segment: Segment, d_hoop: float) -> PitchLimit:
    working = Working()
    working.given("d_hoop", d_hoop, "mm")
    if segment.kind != "rc":
        pitch = working.given("s_max", src.greatest_hoop_pitch(d_hoop=d_hoop), "mm", "SRC 4.3.5(3)")
        return PitchLimit(pitch, working, "SRC 4.3.5(3)")
    d_b = working.given("db", scope.smallest_main_bar(segment), "mm")
    short = working.given("short", scope.least_side(segment), "mm")
    pitch = rc.greatest_hoop_pitch(d_b=d_b, d_hoop=d_hoop, short_side=short)
    working.step("s_max", "min(16 × db, 48 × d_hoop, short)", pitch, "mm", "RC 25.7.2.1")
    return PitchLimit(pitch, working, "RC 25.7.2.1")


@rule(
    "hoop-pitch-seismic",
    name="Hoop pitch in a seismic column",
    title="Hoops too far apart for a seismic column",
    group="hoops",
    subject="segment",
    applies=scope.is_seismic_caged,
    applies_to="seismic encased and RC columns",
    measures="The pitch in the end zones lo = max(depth, clear height/6, 450 mm) and between them, and the first "
    "hoop's distance from a joint.",
    clause="SRC 9.6.3(3); RC 18.4.5",
    limit="encased: min(short side/4, 150 mm, 6 db) in lo and min(150 mm, 6 db) elsewhere, the first hoop within half "
    "that of the joint. RC: min(short side/4, n db, so) in lo and min(150 mm, n db) elsewhere, with n = 6, 5.5 or 5 "
    "for SD420, SD490 or stronger",
    covers=("9.6.3(3)(2)", "9.6.3(3)(3)", "RC 18.4.5.1", "RC 18.4.5.3", "RC 18.4.5.5"),
    needs=(scope.NEEDS_HOOPS, scope.NEEDS_BARS, "RC columns, between 5 db and 6 db: the bar grade"),
    readings=(LAYERS, ZONES, "The depth in lo is the longer side. With round hoops so is 150 mm."),
    rests_on=("zones", "ties", "positions", "cover", "joint-hoops"),
    aspects=("hoops", "length"),
)
def hoop_pitch_seismic(segment: Segment, context: Context) -> Finding:
    return worded(by_bar_grade(segment, partial(_seismic, segment, hoop_geometry.column_gaps(segment))))


def _seismic(segment: Segment, gaps: Sequence[Gap], diameters: float) -> Candidate:
    length, (lower, upper) = hoop_geometry.end_zones(segment)
    middle = seismic_limit(segment, diameters, None)
    confined = {
        pattern: _over(seismic_limit(segment, diameters, pattern, layer.z), length)
        for pattern, layer in _first_of_each(segment).items()
    }

    def limit_of(gap: Gap) -> PitchLimit:
        tight = tighter(gap, confined)
        if gap.end == "joint" and segment.kind != "rc":
            return _first_hoop(tight)
        return tight if gap.reaches_into(*lower, tight.pitch) or gap.reaches_into(*upper, tight.pitch) else middle

    return _widest(segment, gaps, [limit_of(gap) for gap in gaps])


def _over(limit: PitchLimit, length: float) -> PitchLimit:
    working = Working(limit.working.steps)
    working.given("lo", length, "mm", _END_ZONE)
    return PitchLimit(limit.pitch, working, limit.clause, limit.zone)


def seismic_limit(segment: Segment, diameters: float, pattern: LayerPattern | None, z: float = 0.0) -> PitchLimit:
    """The limit in an end zone with hoops of this pattern, or without one the limit between the zones."""
    d_b, short, h_x = scope.smallest_main_bar(segment), scope.least_side(segment), None
    if segment.kind == "rc" and pattern and not pattern.is_round:
        bars = known(segment.cage).layout_at(z)
        h_x = min(support_spacing(pattern, bars)[0], max(segment.outer_section.size)) if bars else 350.0
    return _seismic_limit(segment.kind, d_b, diameters, short, h_x, "end" if pattern else "")


@reused
def _seismic_limit(kind: str, d_b: float, diameters: float, short: float, h_x: float | None, zone: str) -> PitchLimit:
    working = Working()
    working.given("db", d_b, "mm", text("model, the smallest main bar"))
    if zone:
        working.given("short", short, "mm")
    if kind != "rc":
        pitch = src.seismic_hoop_pitch(short_side=short, d_b=d_b, in_end_zone=bool(zone))
        formula = (
            text("min(short / 4, {most}, 6 × db)", most=amount(150, "mm"))
            if zone
            else text("min({most}, 6 × db)", most=amount(150, "mm"))
        )
        return PitchLimit(working.step("s_max", formula, pitch, "mm"), working, "SRC 9.6.3(3)", zone)
    working.given("n", diameters, "", text("by the main bars' grade"))
    if not zone:
        pitch = working.step(
            "s_max", text("min({most}, n × db)", most=amount(150, "mm")), min(150.0, diameters * d_b), "mm"
        )
        return PitchLimit(pitch, working, "RC 18.4.5.5")
    if h_x is None:
        s_o = working.given("so", 150.0, "mm", text("round hoops hold every bar"))
    else:
        s_o = rc.pitch_by_support(h_x=working.given("hx", h_x, "mm"))
        working.step(
            "so",
            text(
                "{least} + ({widest} − hx) / 3, within {least} and {most}",
                least=amount(100, "mm"),
                widest=amount(350, "mm"),
                most=amount(150, "mm"),
            ),
            s_o,
            "mm",
        )
    pitch = working.step("s_max", "min(short / 4, n × db, so)", min(short / 4, diameters * d_b, s_o), "mm")
    return PitchLimit(pitch, working, "RC 18.4.5.3", zone)


def _first_hoop(limit: PitchLimit) -> PitchLimit:
    working = Working(limit.working.steps)
    return PitchLimit(working.step("first_max", "s_max / 2", limit.pitch / 2, "mm"), working, limit.clause, "first")


def _gap_words(gap: Gap, *, in_end_zone: bool) -> str:
    if in_end_zone:
        return text("{stated} in the end zone, {where}", stated=pitch_words(gap), where=gap.where)
    return text("{stated}, {where}", stated=pitch_words(gap), where=gap.where)


def pitch_words(gap: Gap) -> str:
    return (
        text("There is no hoop for {pitch}", pitch=amount(gap.pitch, "mm"))
        if gap.end
        else text("Hoops are {pitch} apart", pitch=amount(gap.pitch, "mm"))
    )


def _widest(segment: Segment, gaps: Sequence[Gap], limits: Sequence[PitchLimit]) -> Measure:
    # A real pitch tells more than an end distance that is only as bad.
    ranks = {
        n: (not gap.end or gap.pitch > limit.pitch + LENGTH_TOLERANCE, round(1e4 * gap.pitch / limit.pitch))
        for n, (gap, limit) in enumerate(zip(gaps, limits))
        if not (gap.end and hoop_geometry.may_be_a_joint(gap))
    }
    n = max(ranks, key=ranks.__getitem__)
    measure = measure_at_most(gaps[n].pitch, limits[n].pitch, "mm", partial(_too_wide, segment, gaps[n], limits[n]))
    if measure.status == "pass":
        hoop_geometry.require_hoops_to_the_top(gaps, limits[-1].pitch)
    return measure


def _too_wide(segment: Segment, gap: Gap, limit: PitchLimit, measure: Measure) -> Finding:
    working = Working()
    working.given("s", gap.pitch, "mm", text("model, {where} the clear height", where=gap.where))
    working.steps += limit.working.steps
    pitch = hoop_geometry.practical_pitch(limit.pitch)
    stated: str
    if limit.zone == "first" and gap.end != "joint":
        stated, values = (
            text("The nearest hoop is {pitch} from the floor", pitch=amount(gap.pitch, "mm")),
            {"first_hoop": pitch},
        )
        fix = text("Put a hoop within {pitch} of the footing or slab.", pitch=amount(pitch, "mm", decimals=0))
    elif limit.zone == "first":
        stated = text("The first hoop is {pitch} from the joint", pitch=amount(gap.pitch, "mm"))
        fix, values = (
            text("Put the first hoop within {pitch} of the joint.", pitch=amount(pitch, "mm", decimals=0)),
            {"first_hoop": pitch},
        )
    else:
        stated, values = _gap_words(gap, in_end_zone=bool(limit.zone)), {"pitch": pitch}
        fix = (
            text("Space the hoops in the end zone at {pitch} or less.", pitch=amount(pitch, "mm", decimals=0))
            if limit.zone
            else text("Space the hoops at {pitch} or less.", pitch=amount(pitch, "mm", decimals=0))
        )
    return measure.finding(
        sentences(
            text("{stated}, against a limit of {pitch}.", stated=stated, pitch=amount(limit.pitch, "mm")),
            enclosure.left_out(segment, gap),
        ),
        working=working,
        clause=limit.clause,
        fix=fix,
        fix_values=values,
        bars=gap.bars,
        view=views.segment_elevation(segment, gap.bottom, gap.top),
        marks=(hoop_geometry.pitch_mark(gap, segment.outer_section.size[0], bare_length(gap.pitch)),),
    )
