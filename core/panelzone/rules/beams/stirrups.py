"""How far apart a beam's stirrups may be, and where they must be closed hoops."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Callable

from panelzone.codes.rc_2023 import beam_detailing as rc
from panelzone.codes.src_2011 import beam_detailing as src
from panelzone.geometry.boxes import overlap
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Cage, Layer, LayerPattern
from panelzone.model.parts.stretches import Bay, Span
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures, surround
from panelzone.rules.beams.measures import Box
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.hoops.holding import enclosure
from panelzone.rules.hoops.hoop_geometry import Gap, PitchLimit, by_bar_grade
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import Candidate, Measure, badness, exceeds, measure_at_most, none_missing, worded
from panelzone.rules.wording import along_beam, bare_length

_SHALLOW = 250.0  # RC table 9.6.3.1: no deeper than this, a beam may need no stirrups


def all_gaps(segment: Segment) -> list[Gap]:
    measures.own_stirrups(segment)
    return [gap for bay in measures.bays_of(segment) for gap in measures.gaps_in(segment, bay)]


def pitch(segment: Segment) -> Candidate:
    """The beams' part of `hoop-pitch`, but for the least pitch."""
    gaps, box = all_gaps(segment), measures.web(segment)
    if segment.kind != "rc":
        findings = list(_pitches(segment, gaps, _stirrup_size, partial(_by_depth, box)))
    else:
        findings = [*_pitches(segment, gaps, partial(_depth_at, segment), _by_effective_depth)]
        patterns = {layer.pattern: layer for layer in reversed(measures.own_stirrups(segment))}
        across = (_leg_spacing(segment, box, layer) for layer in patterns.values())
        findings += [finding for finding in across if finding.status != "pass"]
    return _governing(segment, findings)


def _governing(segment: Segment, findings: Sequence[Candidate]) -> Candidate:
    return max([*findings, *_lacking(segment)], key=badness)


def _lacking(segment: Segment) -> Iterator[Finding]:
    try:
        measures.require_stirrups_throughout(segment)
    except CannotCheck as missing:
        yield Finding("unchecked", missing.reason, fix=missing.remedy)


def _stirrup_size(gap: Gap) -> float:
    return min(gap.layers[0].pattern.hoop_diameter, gap.layers[-1].pattern.hoop_diameter)


def _depth_at(segment: Segment, gap: Gap) -> float:
    return measures.least_depth(segment, known(segment.cage).set_at((gap.bottom + gap.top) / 2))


def _by_depth(box: Box, d_hoop: float) -> PitchLimit:
    working = Working()
    h, d_hoop = working.given("h", box.depth, "mm"), working.given("d_hoop", d_hoop, "mm")
    most = amount(src.greatest_stirrup_pitch(h=1e4, d_hoop=d_hoop), "mm")
    limit = src.greatest_stirrup_pitch(h=h, d_hoop=d_hoop)
    working.step("s_max", text("min(h / 2, {most})", most=most), limit, "mm", "SRC 4.3.4(3)")
    return PitchLimit(limit, working, "SRC 4.3.4(3)")


def _by_effective_depth(depth: float) -> PitchLimit:
    working = Working()
    limit = rc.greatest_stirrup_pitch(d=working.given("d", depth, "mm"))
    working.step("s_max", text("min(d / 2, {most})", most=amount(600, "mm")), limit, "mm", "RC 9.7.6.2.2")
    return PitchLimit(limit, working, "RC 9.7.6.2.2")


def _pitches(
    segment: Segment, gaps: Sequence[Gap], measure: Callable[[Gap], float], limit: Callable[[float], PitchLimit]
) -> Iterator[Candidate]:
    """The widest gap for each value of the measure that sets the limit."""
    widest: dict[tuple[float, bool, bool], Gap] = {}
    for gap in gaps:
        key = measure(gap), bool(gap.end), is_excused(segment, gap)
        if key not in widest or gap.pitch > widest[key].pitch + LENGTH_TOLERANCE:
            widest[key] = gap
    return (attempt(partial(within, segment, gap, limit(value))) for (value, *_), gap in widest.items())


def is_excused(segment: Segment, gap: Gap) -> bool:
    """Whether it lies at an opening, or at an end that may be in a support that the model lacks."""
    for hole in segment.openings + segment.beam_concrete.holes:
        if overlap((hole.start, hole.end), (gap.bottom, gap.top)) > 0 and gap.pitch <= hole.end - hole.start + 300:
            return True
    return hoop_geometry.may_be_a_joint(gap)


def _require_no_excuse(segment: Segment, gap: Gap) -> None:
    """For a gap that is too wide."""
    if hoop_geometry.may_be_a_joint(gap):
        raise CannotCheck(
            text(
                "The stirrups stop {pitch} short of the beam's end, where the model shows no support.",
                pitch=amount(gap.pitch, "mm", decimals=0),
            ),
            text("Add what the beam rests on, or model the stirrups up to its end."),
        )
    if is_excused(segment, gap):
        raise CannotCheck(
            text("The stirrups part for an opening, {where}.", where=gap.where),
            text("Have the reinforcement round the opening checked by hand."),
        )


def within(segment: Segment, gap: Gap, limit: PitchLimit) -> Measure:
    if exceeds(gap.pitch, limit.pitch, "mm"):
        _require_no_excuse(segment, gap)
    is_optional = segment.kind == "rc" and not measures.frame_bays(segment) and measures.web(segment).depth <= _SHALLOW
    word = partial(_too_wide, segment, gap, limit)
    return measure_at_most(gap.pitch, limit.pitch, "mm", word, "warn" if is_optional else "fail")


def _too_wide(segment: Segment, gap: Gap, limit: PitchLimit, measure: Measure) -> Finding:
    working, closer, where = Working(), hoop_geometry.practical_pitch(limit.pitch), gap.where
    working.given("s", gap.pitch, "mm", text("model, {where}", where=where))
    working.steps += limit.working.steps
    said = {"pitch": amount(gap.pitch, "mm"), "where": where, "limit": amount(limit.pitch, "mm")}
    spaced = amount(closer, "mm", decimals=0)
    if limit.zone == "first":
        message = text("The first hoop is {pitch} from the column, {where}, against a limit of {limit}.", **said)
        fix = text("Put the first hoop within {pitch} of the joint.", pitch=spaced)
    elif limit.zone:
        message = text("Hoops are {pitch} apart in the hinge zone, {where}, against a limit of {limit}.", **said)
        fix = text("Space the hoops at {pitch} or less, for twice the beam's depth from the column.", pitch=spaced)
    else:
        fix = text("Space the stirrups at {pitch} or less.", pitch=spaced)
        if gap.end:
            message = text("There is no stirrup for {pitch}, {where}, against a limit of {limit}.", **said)
        else:
            message = text("Stirrups are {pitch} apart, {where}, against a limit of {limit}.", **said)
    return measure.finding(
        sentences(message, enclosure.left_out(segment, gap)),
        working=working,
        clause=limit.clause,
        fix=fix,
        fix_values={"first_hoop" if limit.zone == "first" else "pitch": closer},
        bars=gap.bars,
        view=views.segment_elevation(segment, gap.bottom, gap.top),
        marks=(hoop_geometry.pitch_mark(gap, segment.outer_section.size[1], bare_length(gap.pitch)),),
    )


@reused
def farthest_legs(pattern: LayerPattern, depth: float) -> Span:
    """The neighbouring upright legs that are farthest apart across the beam."""
    legs = (leg for tie in pattern.ties if surround.is_own(tie) and tie.holds[1] for leg in tie.legs)
    places = sorted((x0 + x1) / 2 for x0, y0, x1, y1 in legs if abs(y1 - y0) >= 0.3 * depth)
    return max(zip(places, places[1:]), key=lambda pair: pair[1] - pair[0], default=(0.0, 0.0))


def _leg_spacing(segment: Segment, box: Box, layer: Layer) -> Measure:
    left, right = farthest_legs(layer.pattern, box.depth)
    working = Working()
    spacing = working.given("s_w", right - left, "mm")
    depth = working.given("d", _depth_at(segment, Gap(layer.z, layer.z, ())), "mm")
    formula = text("min(d, {most})", most=amount(600, "mm"))
    most = working.step("s_w_max", formula, rc.greatest_leg_spacing(d=depth), "mm", "RC 9.7.6.2.2")

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "The stirrups' legs are {spacing} apart across the beam, against a limit of {most}.",
                spacing=amount(spacing, "mm"),
                most=amount(most, "mm"),
            ),
            working=working,
            clause="RC 9.7.6.2.2",
            fix=text(
                "Add crossties or inner stirrups, so that no legs are more than {most} apart.", most=amount(most, "mm")
            ),
            fix_values={"leg_spacing": most},
            bars=layer.bars,
            view=views.segment_section(segment, layer.z),
            marks=(Mark("dimension", ((left, 0.0, layer.z), (right, 0.0, layer.z)), bare_length(spacing)),),
        )

    return measure_at_most(spacing, most, "mm", word, "warn" if box.depth <= _SHALLOW else "fail")


def _may_be_in_frame(segment: Segment) -> bool:
    """Without stirrups, the other rules say enough."""
    has_stirrups = isinstance(segment.cage, Cage) and bool(segment.cage.layers)
    if segment.options.seismic and not segment.options.pinned and any(bay.is_cut_off for bay in segment.bays):
        return has_stirrups
    return has_stirrups and segment.is_seismic and any(bay.supports == (None, None) for bay in segment.bays)


@rule(
    "beam-hinge-hoops",
    name="Hoops in a beam's hinge zones",
    title="Hoops too far apart or open in a beam's hinge zone",
    group="hoops",
    subject="segment",
    applies=lambda segment: measures.is_in_frame(segment) or (measures.is_caged(segment) and _may_be_in_frame(segment)),
    applies_to=measures.FRAME_BEAMS,
    measures="The hoops within twice the beam's depth of a column's face, and the stirrups' pitch between those zones.",
    clause="SRC 9.5.3(3); RC 18.3.4",
    limit="closed hoops, the first within 50 mm of the face. SRC: at most min(d/4, 8 db, 24 hoop diameters, 300 mm) "
    "apart. RC: min(d/4, 150 mm, n db), with n = 6, 5.5 or 5 for SD420, SD490 or stronger. Elsewhere d/2",
    covers=("9.5.3(3)", "RC 18.3.4.1", "RC 18.3.4.4", "RC 18.3.4.6"),
    needs=(measures.NEEDS_STIRRUPS, measures.NEEDS_BARS, "RC beams, between 5 db and 6 db: the bar grade"),
    readings=(
        measures.FRAME_READING,
        measures.DEPTH_READING,
        "d is the lesser of the two, and db is the smallest top or bottom bar in the zone.",
        "A gap belongs to a zone if it reaches into it by more than half the pitch allowed there.",
        "A U with a cap across its top is a closed hoop. Its hooks are judged by `hoop-hooks`.",
        "A beam that rests on nothing in the model is unchecked, as it may be a frame beam whose columns are missing.",
        "So is one that runs over 3.5 m from its only column, which is long for a cantilever.",
    ),
    rests_on=("zones", "cover", "cut-offs"),
    aspects=("bars", "hoops"),
)
def beam_hinge_hoops(segment: Segment, context: Context) -> Finding:
    if not measures.frame_bays(segment):
        raise CannotCheck(
            text("The beam is long for a cantilever, and may be a frame beam whose next column is not in the model.")
            if any(bay.is_cut_off for bay in segment.bays)
            else text("The beam rests on nothing in the model, so it is not known whether it is in the moment frame."),
            text("Add the columns or girders that carry it, or set `seismic = false` for it."),
        )
    measures.own_stirrups(segment)
    return worded(by_bar_grade(segment, partial(_in_frame, segment, measures.web(segment))))


def _in_frame(segment: Segment, box: Box, diameters: float) -> Candidate:
    findings = [one for bay in measures.frame_bays(segment) for one in _in_bay(segment, box, bay, diameters)]
    return _governing(segment, findings)


def _in_bay(segment: Segment, box: Box, bay: Bay, diameters: float) -> Iterator[Candidate]:
    gaps, clause = measures.gaps_in(segment, bay), _clause(segment)
    between = [gap for gap in gaps if gap.end != "joint"]
    for zone in (measures.hinge_zone(bay, side, box.depth) for side in (0, 1) if bay.hinges[side]):
        yield from _in_zone(segment, box, bay, zone, diameters)
    for gap in gaps:
        if gap.end == "joint":
            working = Working()
            first = working.given("first_max", src.FIRST_HOOP, "mm", clause)
            finding = attempt(partial(within, segment, gap, PitchLimit(first, working, clause, "first")))
            # A first hoop drawn at its limit, as most are, should not hide the pitch.
            yield from [finding] * (finding.status != "pass" or not between)
    yield from _between_hinges(segment, bay, clause)


def _clause(segment: Segment) -> str:
    return "RC 18.3.4" if segment.kind == "rc" else "SRC 9.5.3(3)"


def at_hinge(segment: Segment, bay: Bay, zone: Span, diameters: float) -> Candidate:
    """The worst of the hoops in a zone that may yield."""
    found = list(_in_zone(segment, measures.web(segment), bay, zone, diameters))
    if not found:
        raise CannotCheck(
            text("The beam has no stirrups in the model {where}.", where=along_beam(*zone)),
            text("Model the beam's stirrups, or add the file that holds them.").asks("rebar"),
        )
    return max(found, key=badness)


def _in_zone(segment: Segment, box: Box, bay: Bay, zone: Span, diameters: float) -> Iterator[Candidate]:
    gaps = [gap for gap in measures.gaps_in(segment, bay) if gap.end != "joint"]
    near = [gap for gap in gaps if gap.bottom < zone[1] and zone[0] < gap.top and gap.pitch > 0]
    if near:
        limit = partial(_in_hinge, segment, box, zone, diameters)
        greatest = limit(min(map(_stirrup_size, near))).pitch
        yield from _pitches(segment, [gap for gap in near if gap.reaches_into(*zone, greatest)], _stirrup_size, limit)
    layers = [layer for layer in measures.stirrups_in(segment, bay) if zone[0] <= layer.z <= zone[1]]
    yield from open_ones(segment, layers, _clause(segment), in_hinge=True)


@reused
def _in_hinge(segment: Segment, box: Box, zone: Span, diameters: float, d_hoop: float) -> PitchLimit:
    sets = [found.main_bars for found in measures.sets_in(segment, zone) or scope.bar_sets(segment)[:1]]
    working = Working()
    d = working.given("d", min(min(measures.effective_depths(box, bars)) for bars in sets), "mm")
    smallest = min(size for bars in sets for bar in bars if bar.row != "slab" for size in bar.sizes)
    d_b = working.given("db", smallest, "mm", text("model, the smallest main bar"))
    if segment.kind == "rc":
        working.given("n", diameters, "", text("by the main bars' grade"))
        limit, clause = rc.hinge_hoop_pitch(d=d, d_b=d_b, diameters=diameters), "RC 18.3.4.4"
        formula = text("min(d / 4, {most}, n × db)", most=amount(150, "mm"))
    else:
        limit, clause = src.hinge_hoop_pitch(d=d, d_b=d_b, d_hoop=working.given("d_hoop", d_hoop, "mm")), "SRC 9.5.3(3)"
        formula = text("min(d / 4, 8 × db, 24 × d_hoop, {most})", most=amount(300, "mm"))
    return PitchLimit(working.step("s_max", formula, limit, "mm", clause), working, clause, "end")


@reused
def _between_hinges(segment: Segment, bay: Bay, clause: str) -> list[Candidate]:
    """The bars' grade plays no part in this."""

    def limit(depth: float) -> PitchLimit:
        working = Working()
        most = working.step("s_max", "d / 2", working.given("d", depth, "mm") / 2, "mm", clause)
        return PitchLimit(most, working, clause)

    between = [gap for gap in measures.gaps_in(segment, bay) if gap.end != "joint"]
    return list(_pitches(segment, between, partial(_depth_at, segment), limit))


def open_ones(segment: Segment, layers: Sequence[Layer], clause: str, *, in_hinge: bool = False) -> Iterator[Finding]:
    """A failure if any of these stirrups, which must be closed, is not."""
    found, working = [layer for layer in layers if not layer.pattern.is_closed], Working()
    if not found:
        return
    working.given("hoops", len(layers))
    working.given("open", len(found))
    first, where = found[0], along_beam(found[0].z, found[-1].z)
    yield none_missing(
        len(found),
        len(layers),
        text("Stirrups that are open in the hinge zone, {where}: {count}.", where=where, count=len(found))
        if in_hinge
        else text("Stirrups that are open, {where}: {count}.", where=where, count=len(found)),
        working=working,
        clause=clause,
        fix=text("Close each with a cap that has a 135° and a 90° hook, or use closed hoops."),
        fix_values={"hoops_to_close": len(found)},
        bars=tuple(bar for layer in found for bar in layer.bars),
        view=views.segment_section(segment, first.z),
        marks=(hoop_geometry.tie_mark(first.pattern.hoops[0], first.z, text("open")),),
    )
