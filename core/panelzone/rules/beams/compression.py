"""The hoops of an RC beam that carries an axial load, or that relies on its compression bars."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from panelzone.codes.rc_2023 import beam_detailing as rc
from panelzone.codes.rc_2023.detailing import greatest_hoop_pitch
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, Layer
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules.beams import measures, stirrups
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import confinement, high_axial, hoop_geometry
from panelzone.rules.hoops.holding import support
from panelzone.rules.hoops.hoop_geometry import Gap, PitchLimit, by_bar_grade
from panelzone.rules.hoops.pitch import seismic_limit
from panelzone.rules.hoops.thick_cover import in_thick_cover
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import Candidate, badness, exceeds, worst

_AXIAL, _TIES = "RC 18.3.4.7", "RC 9.7.6.4"


@rule(
    "beam-axial-hoops",
    name="Hoops in a beam under axial load",
    title="Too few hoops for a beam's axial load",
    group="hoops",
    subject="segment",
    applies=lambda segment: segment.kind == "rc" and measures.is_in_frame(segment),
    applies_to="RC frame beams whose forces give Pu > Ag fc/10",
    measures="The pitch, area and cover of the hoops, and the bars that they hold.",
    clause=_AXIAL,
    limit="as a seismic column's: its end zones' in the hinge zones, and closed hoops at min(150 mm, n db) between",
    covers=(_AXIAL,),
    needs=(measures.NEEDS_STIRRUPS, measures.NEEDS_BARS, "the grades of concrete and bars", "the beam's axial force"),
    readings=("A beam whose forces give no axial load gets no result.",),
    uses_forces=True,
    rests_on=("cover", "zones", "ties", "positions", "hooks", "cut-offs"),
    aspects=("concrete", "bars", "hoops"),
)
def beam_axial_hoops(segment: Segment, context: Context) -> Finding | None:
    load = high_axial.axial_load(segment, context, with_earthquake=False)
    if isinstance(load, Unknown) or load.pu <= 0:
        return None
    limit = rc.AXIAL_SHARE * segment.outer_section.area * known(segment.concrete).fc
    if not exceeds(load.pu, limit):
        return None
    layers, zones = measures.own_stirrups(segment), measures.hinge_zones(segment, measures.web(segment).depth)
    gaps = [gap for gap in stirrups.all_gaps(segment) if not gap.end]
    hinged = [gap for gap in gaps if any(gap.reaches_into(*zone, 100.0) for zone in zones)]
    is_high = high_axial.is_high_strength(segment) or exceeds(load.pu, high_axial.rc_threshold(segment, Working()))
    findings: list[Candidate] = [*stirrups.open_ones(segment, layers, _AXIAL)]
    findings += [attempt(partial(by_bar_grade, segment, partial(_pitches, segment, gaps, hinged)))] if gaps else []
    for case in confinement.cases_of(segment, hoop_geometry.widest_by_pattern(hinged)):
        findings.append(attempt(partial(confinement.judge_in_column, segment, case, load.pu if is_high else None)))
    for layer in _distinct(segment, layers):
        findings += support.round_the_core(segment, layer, _AXIAL, is_high and measures.lies_in(layer.z, zones))
    findings += filter(None, [in_thick_cover(segment, layers, _AXIAL)])
    cause = text("Pu = {pu} is above {limit}.", pu=amount(load.pu / 1e3, "kN"), limit=amount(limit / 1e3, "kN"))
    return replace(_because(cause, findings, _AXIAL), combination=load.combination)


def _because(cause: str, findings: Sequence[Candidate], clause: str) -> Finding:
    finding = worst(*findings)
    return replace(finding, message=sentences(cause, finding.message), clause=clause)


def _distinct(segment: Segment, layers: Sequence[Layer]) -> list[Layer]:
    cage, zones = known(segment.cage), measures.hinge_zones(segment, measures.web(segment).depth)
    return [*{(one.pattern, cage.set_at(one.z), measures.lies_in(one.z, zones)): one for one in layers[::-1]}.values()]


def _pitches(segment: Segment, gaps: Sequence[Gap], hinged: Sequence[Gap], diameters: float) -> Candidate:
    widest = max(gaps, key=lambda gap: gap.pitch)
    found = [attempt(partial(stirrups.within, segment, widest, seismic_limit(segment, diameters, None)))]
    for pattern, gap in hoop_geometry.widest_by_pattern(hinged).items():
        found.append(
            attempt(partial(stirrups.within, segment, gap, seismic_limit(segment, diameters, pattern, gap.top)))
        )
    return max(found, key=badness)


@rule(
    "compression-ties",
    name="Ties round compression bars",
    title="Compression bars not tied",
    group="hoops",
    subject="segment",
    applies=lambda segment: segment.kind == "rc" and segment.role == "beam" and bool(segment.bays),
    applies_to="RC beams that need compression bars",
    measures="The stirrups over the length that needs compression bars, and which of those bars they hold.",
    clause=_TIES,
    limit="closed, at most the least of 16 db, 48 stirrup diameters and the beam's shorter side apart, and holding "
    "every corner bar and alternate bar, with no unheld bar more than 150 mm clear of a held one",
    covers=(_TIES,),
    needs=(measures.NEEDS_STIRRUPS, measures.NEEDS_BARS, "the grades of concrete and bars"),
    readings=(
        "Compression bars are needed where the web alone could not balance the bars of the other face and stay "
        "tension-controlled (RC 9.3.3.1). A slab on top balances any bottom bars.",
        "A beam with no bars, or without its grades, gets no result: `beam-bending` then says what it lacks.",
    ),
    rests_on=("zones", "ties", "positions", "cut-offs"),
    aspects=("concrete", "bars", "hoops"),
)
def compression_ties(segment: Segment, context: Context) -> Finding | None:
    cage = segment.cage
    if isinstance(cage, Unknown) or isinstance(segment.concrete, Unknown) or not segment.beam_concrete.is_even:
        return None
    needed = [(found, side) for found in cage.bar_sets for side in measures.FACES if _needs(segment, found, side)]
    findings = [one for found, side in needed for one in _tied(segment, found, side)]
    cause = text("The beam needs its compression bars.")
    return _because(cause, findings, _TIES) if findings else None


def _needs(segment: Segment, found: BarSet, side: int) -> bool:
    """Whether the bars of this face must help to balance those of the other."""
    tension = measures.row(found.bars, -side)
    if not measures.outer_layer(found.bars, side) or not tension or (side > 0 and segment.beam_concrete.with_slab):
        return False
    if any(isinstance(bar.grade, Unknown) for bar in tension):
        return False
    box, f_y = measures.web(segment), max(known(bar.grade).fy for bar in tension)
    d_t = max(box.top - bar.y if side > 0 else bar.y - box.bottom for bar in tension)
    most = rc.singly_reinforced_area(b=box.width, d_t=d_t, f_c=known(segment.concrete).fc, f_y=f_y)
    return sum(bar.area for bar in tension) > most


def _tied(segment: Segment, found: BarSet, side: int) -> Iterator[Candidate]:
    box, bars = measures.web(segment), measures.outer_layer(found.bars, side)
    gaps = [gap for gap in stirrups.all_gaps(segment) if gap.bottom < found.top and found.bottom < gap.top]
    for pattern, gap in hoop_geometry.widest_by_pattern(gaps).items():
        working = Working()
        most = greatest_hoop_pitch(
            d_b=working.given("db", min(size for bar in bars for size in bar.sizes), "mm"),
            d_hoop=working.given("d_hoop", pattern.hoop_diameter, "mm"),
            short_side=working.given("short", min(box.width, box.depth), "mm"),
        )
        working.step("s_max", "min(16 × db, 48 × d_hoop, short)", most, "mm", "RC 9.7.6.4.3")
        yield attempt(partial(stirrups.within, segment, gap, PitchLimit(most, working, _TIES)))
    layers = [layer for layer in measures.own_stirrups(segment) if found.bottom <= layer.z <= found.top]
    yield from stirrups.open_ones(segment, layers, _TIES)
    for layer in {layer.pattern: layer for layer in layers[::-1]}.values():
        yield support.along_a_face(segment, layer, found.bars, side, _TIES)
