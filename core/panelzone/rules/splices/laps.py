"""How long a lap is, and the hoops round it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import shapely

from panelzone.codes.rc_2023 import laps as rc
from panelzone.codes.rc_2023.anchorage import compression_length
from panelzone.geometry.boxes import overlap
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine, Splice
from panelzone.model.parts.materials import bar_name
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.lengths import lightweight_factor
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.hoops.hoop_geometry import Gap
from panelzone.rules.hoops.pitch import seismic_limit
from panelzone.rules.splices import seen
from panelzone.rules.splices.gaps import unjoined
from panelzone.rules.verdicts import at_least, at_most, exceeds, worded, worst
from panelzone.rules.wording import bare_length


@rule(
    "lap-length",
    name="Length of laps",
    title="Lap too short",
    group="bars",
    subject="segment",
    applies=seen.is_caged,
    applies_to="encased and RC columns and beams",
    measures="The length over which two lapped main bars run side by side.",
    clause="SRC 8.6.1(4); RC 25.4.2, 25.5",
    limit="1.3 ψg ld and 300 mm (class B), with ld = fy ψt ψs db/(3.5 λ √fc (cb + Ktr)/db) in kgf/cm². No bar over "
    "D36 is lapped",
    covers=("RC 25.5.1", "RC 25.5.2", "RC 25.5.5", "RC 10.7.5"),
    needs=(seen.NEEDS_SPLICES, "the grades of concrete and bars"),
    readings=(
        seen.WHAT_IS_A_SPLICE,
        "Bars in line warn if they stop further apart, up to a fifth of the span. A gap of over one diameter with no "
        "coupler is unchecked unless `coupler_type` is set.",
        "A gap that leaves an RC span with no bottom bars fails.",
        "cb and Ktr are measured at the lap, with n the bars lapped along one face. Table 25.4.2.3 is used where it "
        "applies and asks for less. Bars are taken as uncoated, and concrete as normal unless its unit weight is set.",
        "A lap that would serve only as class A, or in a non-seismic column only in compression, is left unchecked, "
        "since that depends on the bar's stress.",
        "A beam's lapped bars lie within a fifth of the length needed (RC 25.5.1.3). Bars of SD550 or above that are "
        "under 150 mm apart need Ktr ≥ 0.5 db (RC 25.5.1.5).",
    ),
    each_piece=False,
    rests_on=("splices", "cover", "positions", "ties", "zones"),
    aspects=("cover", "bars", "hoops"),
)
def lap_length(segment: Segment, context: Context) -> Finding | None:
    laps = [one for one in seen.modelled(segment) if one.is_lap]
    findings = {lap: _judged(segment, lap) for lap in laps}
    finding = worst(*findings.values()) if laps else None
    gaps = [*unjoined(segment)]
    if finding and finding.status != "pass" and worst(finding, *gaps) is finding:
        at_fault = [lap for lap, found in findings.items() if found.status == finding.status]
        return replace(finding, bars=seen.bars_of(at_fault), marks=(*finding.marks, *seen.splice_marks(at_fault)))
    if gaps:
        return worst(*gaps)
    if not seen.has_place_limits(segment) and seen.has_bars(segment):
        seen.require_all_modelled(segment)
    return finding


def lap_shares(segment: Segment, line: BarLine) -> Iterator[tuple[Splice, tuple[float, float], float]]:
    """Each lap in a bar, the share of its strength that it surely carries and that it may, and the length needed."""
    for lap in (one for one in line.splices if one.is_lap and one in seen.modelled(segment)):
        try:
            found = _judged(segment, lap)
        except CannotCheck:
            yield lap, (0.0, 1.0), lap.end - lap.start + rc.SHORTEST_LAP
            continue
        assert found.value is not None and found.limit is not None
        share = max(min(found.value, found.limit), 0.0) / max(found.value, found.limit)
        shares = 1.0 if found.status == "pass" else share, share if found.status == "fail" else 1.0
        yield lap, shares, max(found.limit, lap.length, rc.SHORTEST_LAP)


@reused
def _judged(segment: Segment, lap: Splice) -> Finding:
    return _length(segment, lap, [one for one in seen.modelled(segment) if one.is_lap])


def _length(segment: Segment, lap: Splice, laps: Sequence[Splice]) -> Finding:
    working, piece, view = Working(), segment.at(seen.middle(lap)), seen.elevation(segment, lap.start, lap.end)
    length = working.given("lap", lap.length, "mm")
    marks = (seen.dimension(segment, lap.start, lap.end, bare_length(abs(length))),)
    may_be_pressed = segment.role == "column" and not segment.options.seismic
    if lap.diameter > rc.LARGEST_LAPPED and (lap.smaller > rc.LARGEST_LAPPED or not may_be_pressed):
        message = text("{size} bars are lapped, and no bar over D36 may be.", size=bar_name(lap.diameter))
        fix = text("Splice them with couplers.")
        return at_most(lap.diameter, 35.8, "mm", message, clause="RC 25.5.1.1", fix=fix, view=view, marks=marks)
    concrete, grade, bar = known(piece.concrete), known(lap.grade), seen.bar_of(segment, lap)
    d_b = working.given("db", lap.diameter, "mm")
    f_y, f_c = (
        working.given("fy", grade.fy, "MPa", grade.source),
        working.given("fc", concrete.fc, "MPa", concrete.source),
    )
    is_top = segment.role == "beam" and lap.y - measures.web(piece).bottom - d_b / 2 > rc.TOP_BAR
    factor = working.given("ψt", rc.TOP_BAR_FACTOR if is_top else 1.0, "", "RC 25.4.2.5")
    factor /= working.given("λ", lightweight_factor(concrete), "", "RC 25.4.2.5")
    factor *= rc.bundle_factor(bars=len(bar.sizes) if bar else 1)
    beside = [one for one in laps if one == lap or overlap((one.start, one.end), (lap.start, lap.end)) > 0]
    confinement, k_tr = _confinement(piece, lap, beside, gaps := _gaps_at(segment, lap), working)
    psi_g = working.given("ψg", rc.grade_factor(f_y=f_y), "", "RC 25.5.2.1")

    def needed(times: float, term: float = confinement) -> float:
        large, small = (
            rc.development_length(f_y=f_y, f_c=f_c, d_b=size, confinement=term * d_b / size, factor=factor)
            for size in (d_b, lap.smaller)
        )
        return max(large, times * psi_g * small, rc.SHORTEST_LAP)

    l_d = rc.development_length(f_y=f_y, f_c=f_c, d_b=d_b, confinement=confinement, factor=factor)
    working.step("ld", "", l_d, "mm", "RC 25.4.2.4")
    is_one_size = lap.smaller == d_b
    formula = text("max(1.3 × ψg × ld, {least})", least=amount(rc.SHORTEST_LAP, "mm")) if is_one_size else ""
    least = working.step("lst", formula, needed(rc.CLASS_B), "mm", "RC 25.5.2.1" if is_one_size else "RC 25.5.2.2")
    rounded = 10 * math.ceil(least / 10)
    stated = {"size": bar_name(d_b), "length": amount(abs(length), "mm"), "least": amount(least, "mm", decimals=0)}
    finding = at_least(
        length,
        least,
        "mm",
        text("{size} bars stop {length} short of each other, and need a lap of {least}.", **stated)
        if lap.is_gap
        else text("{size} bars are lapped by {length}, against a minimum of {least}.", **stated),
        working=working,
        clause="RC 25.5.2",
        fix=text("Lengthen the laps to {least}, or use couplers.", least=amount(rounded, "mm")),
        fix_values={"lap": rounded},
        view=view,
        marks=marks,
    )
    if segment.role == "beam" and exceeds(lap.apart, widest := rc.WIDEST_LAP * least, "mm"):
        message = text(
            "The lapped bars are {apart} apart, against a limit of {most}.",
            apart=amount(lap.apart, "mm"),
            most=amount(widest, "mm", decimals=0),
        )
        shown: dict[str, Any] = {"fix": text("Lay the lapped bars against each other."), "view": view, "marks": marks}
        return at_most(lap.apart, widest, "mm", message, working=working, clause="RC 25.5.1.3", **shown)
    if finding.status == "pass" and d_b > rc.LARGEST_LAPPED:
        return _open(finding, text("It may serve if the bars are never in tension (RC 25.5.5)."))
    if finding.status == "pass":
        return _high_grade(piece, lap, k_tr, bool(gaps), finding) if f_y >= rc.HIGH_GRADE else finding
    if not gaps and not exceeds(needed(rc.CLASS_B, rc.GREATEST_CONFINEMENT), length, "mm"):
        return _open(finding, text("Hoops round it could make it enough, but the model shows none."))
    if _is_half_at_most(segment, lap, beside) and not exceeds(needed(1.0), length, "mm"):
        return _open(
            finding, text("It serves as a class A lap only if the bars are stressed to half their strength or less.")
        )
    if may_be_pressed and not exceeds(_in_compression(piece, lap, gaps, f_y, f_c), length, "mm"):
        return _open(finding, text("It may serve if the bars are never in tension (RC 25.5.5)."))
    return finding


def _in_compression(column: Segment, lap: Splice, gaps: Sequence[Gap], f_y: float, f_c: float) -> float:
    """The lap that a bar needs if it is never in tension (RC 25.5.5, 10.7.5.2.1). Hoops not modelled may be close."""
    if f_y > rc.HIGH_GRADE + 1:
        return math.inf
    patterns, (b, h) = {layer.pattern for gap in gaps for layer in gap.layers}, column.outer_section.size
    legs = (min(one.area("x") / h, one.area("y") / b) for one in map(hoop_geometry.confinement_of, patterns))
    factor = rc.compression_lap_factor(
        is_spiral=all(pattern.of_role("spiral") for pattern in patterns),
        tie_ratio=min(legs, default=0.0) / max((gap.pitch for gap in gaps), default=1.0),
    )
    larger = compression_length(f_y=f_y, f_c=f_c, d_b=lap.diameter, confined=True) * (lap.smaller < lap.diameter)
    return max(factor * rc.compression_lap(f_y=f_y, f_c=f_c, d_b=lap.smaller), larger, rc.SHORTEST_LAP)


def _high_grade(segment: Segment, lap: Splice, k_tr: float, has_hoops: bool, long_enough: Finding) -> Finding:
    own, least = seen.bar_of(segment, lap), 0.5 * lap.diameter
    others = (bar for bar in known(segment.cage).bars_at(seen.middle(lap)) if bar.main and bar != own)
    if k_tr >= least or all(
        math.dist((bar.x, bar.y), (lap.x, lap.y)) >= rc.CLOSE_BARS - LENGTH_TOLERANCE for bar in others
    ):
        return long_enough
    message = text(
        "Close bars of SD550 or above need Ktr of {least} round a lap, and the model's hoops give {given}.",
        least=amount(least, "mm"),
        given=amount(k_tr, "mm"),
    )
    fix = text("Add hoops or crossties over the lap, or use couplers.")
    finding = at_least(k_tr, least, "mm", message, clause="RC 25.5.1.5", fix=fix, view=long_enough.view)
    finding = replace(finding, working=long_enough.working, marks=long_enough.marks)
    return finding if has_hoops else replace(finding, status="unchecked", ratio=None)


def _open(finding: Finding, why: str) -> Finding:
    fix = sentences(text("Confirm that by hand."), finding.fix)
    return replace(finding, status="unchecked", message=sentences(finding.message, why), fix=fix, ratio=None)


def _is_half_at_most(segment: Segment, lap: Splice, beside: Sequence[Splice]) -> bool:
    bars = [bar for bar in known(segment.cage).bars_at(seen.middle(lap)) if bar.main]
    if segment.role == "beam":
        bars, beside = [bar for bar in bars if bar.y * lap.y > 0], [one for one in beside if one.y * lap.y > 0]
    return 2 * len(beside) <= sum(len(bar.sizes) for bar in bars)


def _confinement(
    segment: Segment, lap: Splice, beside: Sequence[Splice], gaps: Sequence[Gap], working: Working
) -> tuple[float, float]:
    """(cb + Ktr)/db, and Ktr."""

    def places(splice: Splice) -> list[tuple[float, float]]:
        bar = seen.bar_of(segment, splice)
        return [circle[:2] for circle in bar.circles] if bar else [(splice.x, splice.y)]

    own, d_b = places(lap), lap.diameter
    bundle = seen.bar_of(segment, lap)
    d_e = max(d_b, bundle.diameter if bundle else 0.0)  # RC 25.6.1.6
    outline = shapely.box(*measures.web(segment)) if segment.role == "beam" else segment.outer_section.outline
    edge = float(shapely.distance(shapely.points(own), outline.boundary).min())
    others = [place for one in beside if (found := places(one)) != own for place in found]
    apart = min((math.dist(one, other) for one in own for other in others), default=math.inf)
    c_b, k_tr = working.given("cb", min(edge, apart / 2), "mm"), 0.0
    if gaps:
        layers = {hoop_geometry.confinement_of(layer.pattern) for gap in gaps for layer in gap.layers}
        # Splitting along a face is crossed by the legs that run away from that face.
        along_x = sum(abs(one.y - lap.y) <= 1.5 * d_b for one in beside), min(one.area("y") for one in layers)
        along_y = sum(abs(one.x - lap.x) <= 1.5 * d_b for one in beside), min(one.area("x") for one in layers)
        count, area = along_x if segment.role == "beam" else min(along_x, along_y, key=lambda way: way[1] / way[0])
        if any(one.is_round for one in layers):
            count, area = 1, area / 2
        pitch = working.given("s", max(gap.pitch for gap in gaps), "mm")
        k_tr = rc.transverse_index(a_tr=working.given("Atr", area, "mm²"), s=pitch, n=count)
        working.given("n", count)
        working.step("Ktr", "40 × Atr / (s × n)", k_tr, "mm", "RC 25.4.2.4")
    term = rc.confinement(d_b=d_e, edge=edge, spacing=apart, k_tr=k_tr)
    if term > (c_b + k_tr) / d_e:
        return working.given("c", rc.USUAL_CONFINEMENT, "", "RC 25.4.2.3"), k_tr
    formula = "" if d_e > d_b else "min((cb + Ktr) / db, 2.5)" if gaps else "min(cb / db, 2.5)"
    return working.step("c", formula, max(term, 0.5), ""), k_tr


def _gaps_at(segment: Segment, lap: Splice) -> list[Gap]:
    if not known(segment.cage).layers:
        return []
    is_beam = segment.role == "beam"
    gaps = measures.gaps_in(segment, seen.bay_of(segment, lap)) if is_beam else hoop_geometry.column_gaps(segment)
    return [gap for gap in gaps if gap.reaches_into(lap.start, lap.end, rc.LAP_HOOP_PITCH)]


@rule(
    "lap-hoops",
    name="Hoops round laps",
    title="Too few hoops round a lap",
    group="hoops",
    subject="segment",
    applies=lambda segment: seen.is_caged(segment) and segment.resists_earthquake,
    applies_to="seismic encased and RC columns, and beams of the moment frame",
    measures="The pitch of the hoops over each lap of the main bars.",
    clause="SRC 9.5.3(2)(3), 9.6.3(2)(2); RC 18.3.3.3, 18.4.4.3",
    limit="columns: the pitch of the end zones. Beams: closed hoops at 100 mm at most, and h/4 in SRC or d/4 in RC",
    covers=("8.6.2(1)", "8.6.2(2)", "RC 18.3.3.3 hoops", "RC 18.4.4.3"),
    needs=(seen.NEEDS_SPLICES, "the hoops"),
    readings=(
        seen.WHAT_IS_A_SPLICE,
        "The confining hoops that SRC asks for round a column's lap are those of its ends.",
    ),
    each_piece=False,
    rests_on=("splices", "zones", "ties"),
    aspects=("bars", "hoops"),
)
def lap_hoops(segment: Segment, context: Context) -> Finding | None:
    laps = {(one.start, one.end): one for one in seen.modelled(segment) if one.is_lap and not one.is_gap}
    findings = []
    for lap in laps.values():
        if segment.role == "column" or any(seen.bay_of(segment, lap).hinges):
            scope.hoop_layers(segment)
            piece, gaps = segment.at(seen.middle(lap)), _gaps_at(segment, lap)
            if gaps and segment.role == "beam":
                findings.append(_in_beam(piece, lap, gaps))
            elif gaps:
                findings.append(worded(hoop_geometry.by_bar_grade(piece, partial(_in_column, piece, lap, gaps))))
    return worst(*findings) if findings else None


def _in_column(segment: Segment, lap: Splice, gaps: Sequence[Gap], diameters: float) -> Finding:
    patterns = {layer.pattern for gap in gaps for layer in gap.layers}
    limits = (seismic_limit(segment, diameters, pattern, seen.middle(lap)) for pattern in patterns)
    limit = min(limits, key=lambda one: one.pitch)
    return _pitch(
        segment, lap, gaps, limit.pitch, limit.working, "RC 18.4.4.3" if segment.kind == "rc" else "SRC 9.6.3(2)(2)"
    )


def _in_beam(segment: Segment, lap: Splice, gaps: Sequence[Gap]) -> Finding:
    working, box, is_rc = Working(), measures.web(segment), segment.kind == "rc"
    clause, most = "RC 18.3.3.3" if is_rc else "SRC 9.5.3(2)(3)", amount(rc.LAP_HOOP_PITCH, "mm")
    if is_rc:
        depth = min(measures.effective_depths(box, known(segment.cage).bars_at(seen.middle(lap))))
        depth, formula = working.given("d", depth, "mm"), text("min(d / 4, {most})", most=most)
    else:
        depth, formula = working.given("h", box.depth, "mm"), text("min(h / 4, {most})", most=most)
    limit = working.step("s_max", formula, min(depth / 4, rc.LAP_HOOP_PITCH), "mm", clause)
    finding = _pitch(segment, lap, gaps, limit, working, clause)
    if finding.status == "fail" or all(layer.pattern.is_closed for gap in gaps for layer in gap.layers):
        return finding
    message, fix = text("The stirrups round a lap are not closed."), text("Close them with a cap tie over the lap.")
    return Finding("fail", message, fix=fix, clause=clause, view=finding.view, marks=seen.splice_marks([lap]))


def _pitch(segment: Segment, lap: Splice, gaps: Sequence[Gap], limit: float, working: Working, clause: str) -> Finding:
    gap, pitch = max(gaps, key=lambda gap: round(gap.pitch, 1)), hoop_geometry.practical_pitch(limit)
    return at_most(
        working.given("s", gap.pitch, "mm"),
        limit,
        "mm",
        text(
            "Hoops are {pitch} apart round a lap, against a limit of {most}.",
            pitch=amount(gap.pitch, "mm"),
            most=amount(limit, "mm"),
        ),
        working=working,
        clause=clause,
        fix=text("Space the hoops at {pitch} or less over the whole lap.", pitch=amount(pitch, "mm")),
        fix_values={"pitch": pitch},
        bars=gap.bars,
        view=seen.elevation(segment, lap.start, lap.end),
        marks=(seen.dimension(segment, gap.bottom, gap.top, bare_length(gap.pitch)), *seen.splice_marks([lap])),
    )
