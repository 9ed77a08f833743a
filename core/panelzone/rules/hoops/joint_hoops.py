"""The hoops inside a joint."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from panelzone.codes.rc_2023.detailing import ordinary_joint_pitch
from panelzone.codes.src_2011.detailing import greatest_hoop_pitch
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.joints import Jacket, Joint
from panelzone.model.parts.cage import LayerPattern
from panelzone.model.parts.sections import DIRECTIONS, Direction, across
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import confinement, hoop_geometry
from panelzone.rules.hoops.holding.perimeter import neighbours, support, widest_first
from panelzone.rules.hoops.holding.support import held_spacing
from panelzone.rules.hoops.hoop_geometry import Gap, PitchLimit, by_bar_grade
from panelzone.rules.hoops.pitch import ZONES, ordinary_limit, pitch_words, seismic_limit, tighter
from panelzone.rules.verdicts import Candidate, Measure, measure_at_most, worded, worst
from panelzone.rules.wording import bare_length

_CONFINING_WIDTH = 0.75

_Gaps = Sequence[tuple[Gap, tuple[Direction, ...]]]  # each with the directions in which beams confine it


@rule(
    "joint-hoops",
    name="Joint hoops",
    title="Too few hoops in the joint",
    group="hoops",
    subject="joint",
    applies=lambda joint: scope.is_caged(joint.below) and joint.place != "within",
    applies_to="joints of encased and RC columns",
    measures="The pitch and area of the hoops over the depth of the beams.",
    clause="SRC 8.5.2, 9.7.2; Draft 8.6(2); RC 18.5.3",
    limit="as the column's end zone, without the high-axial terms, and in RC joints with hx at most 350 mm. Encased, "
    "with SRC beams at least 3/4 as wide on all four sides: half the area, at up to 200 mm (150 mm for D10). RC, with "
    "a continuous beam at least 3/4 as wide: half the area of the legs along it, at up to 150 mm. Non-seismic: an "
    "encased column's ordinary pitch, or that of RC 15.3.1.3",
    covers=("8.5.2(1)", "9.7.2(3)", "RC 18.5.3.1", "RC 18.5.3.2", "RC 15.3.1"),
    needs=("the hoops in the joint", scope.NEEDS_BARS, "the grades of concrete, steel and bars"),
    readings=(
        ZONES,
        "Where only pinned beams meet a column between floors, its hoops are judged with the rest of the column's.",
        "The allowance for confining beams holds within the depth of the shallowest.",
        "hx is not judged in an RCS joint, where the beam's flanges keep bars from the middle of the faces.",
        "Steel band plates round an RCS joint turn a failure into a warning, as their design is not checked.",
        "A round steel jacket, as in figure 7.1 of the 2021 report, is shown and changes no verdict, since no clause "
        "sizes it. The thickness that equals the column's hoops is taken as Ash Fyh/(2 s Fyp).",
    ),
    rests_on=("joint-hoops", "zones", "ties", "cover", "positions", "hooks"),
    aspects=("hoops", "panel"),
)
def joint_hoops(joint: Joint, context: Context) -> Finding:
    scope.least_side(joint.below)
    gaps = _with_confinement(joint, _gaps(joint))
    findings: list[Candidate] = []
    try:
        findings.append(_pitch(joint, gaps))
        if joint.below.options.seismic:
            findings += _support(joint, gaps)
            findings += _areas(joint, gaps)
    except CannotCheck:
        if not any(finding.status == "fail" for finding in findings):
            raise
    # With no hoop at all, the gap says more than the area does.
    finding = worded(findings[0]) if findings[0].status == "fail" and len(gaps) == 1 else worst(*findings)
    if finding.status == "fail" and joint.band_plates and any(end.steel_section for _, end in joint.ends):
        note = text(
            "Steel band plates go round the column here and may stand in for the hoops; have them checked by hand."
        )
        return replace(finding, status="warn", message=sentences(finding.message, note))
    return _with_jacket(joint, joint.jacket, finding) if joint.jacket else finding


def _with_jacket(joint: Joint, jacket: Jacket, finding: Finding) -> Finding:
    working = Working(finding.working)
    working.given("tj", jacket.thickness, "mm")
    note: str = text(
        "A steel jacket, {diameter} across and {thickness} thick, goes round the joint. The 2021 report proposes one "
        "in place of ties, but no clause allows for it.",
        diameter=amount(jacket.diameter, "mm", decimals=0),
        thickness=amount(jacket.thickness, "mm"),
    )
    with suppress(CannotCheck, IndexError):
        layers = sorted(scope.hoop_layers(joint.below), key=lambda layer: abs(layer.z - joint.column_face))
        top, last = layers[0], layers[1]
        hoop, steel = top.pattern.of_role("hoop", "spiral")[0], known(jacket.steel)
        area = working.given("Ash_c", 2 * hoop.area, "mm²", text("the column's outer hoop"))
        pitch, f_yh = (
            working.given("s_c", abs(top.z - last.z), "mm"),
            working.given("Fyh_c", known(hoop.grade).fy, "MPa"),
        )
        f_yp = working.given("Fyp", steel.fy(jacket.thickness), "MPa", steel.source)
        equal = working.step("tj_eq", "Ash_c × Fyh_c / (2 × s_c × Fyp)", area * f_yh / (2 * pitch * f_yp), "mm")
        note = sentences(
            note, text("{thickness} would equal the column's hoops.", thickness=amount(equal, "mm", decimals=1))
        )
    half = jacket.diameter / 2
    marks = (*finding.marks, Mark("box", ((-half, -half, 0.0), (half, half, joint.depth)), text("steel jacket")))
    return replace(finding, message=sentences(finding.message, note), working=tuple(working.steps), marks=marks)


def _gaps(joint: Joint) -> list[Gap]:
    layers = known(joint.layers)
    if not any(0 <= layer.z <= joint.depth for layer in layers):
        layers = layers or scope.hoop_layers(joint.below)[-1:]
        return [Gap(0.0, joint.depth, (replace(layers[0], bars=()),), "joint")]
    gaps = hoop_geometry.gaps_between(layers)
    first, last = layers[0], layers[-1]
    gaps += [Gap(0.0, first.z, (first,), "joint")] if first.z > 0 else []
    gaps += [Gap(last.z, joint.depth, (last,), "joint")] if last.z < joint.depth else []
    return [gap for gap in gaps if gap.reaches_into(0.0, joint.depth, 100.0)]


def _with_confinement(joint: Joint, gaps: Sequence[Gap]) -> _Gaps:
    """A direction confines a gap if it has a wide enough beam on both faces, over all the gap's share of the joint."""
    kinds, section = ("rc", "src") if joint.below.kind == "rc" else ("src",), joint.below.outer_section
    wide = [
        (direction, end)
        for direction, end in joint.ends
        if end.beam.kind in kinds
        and not end.beam.options.pinned
        and end.width >= _CONFINING_WIDTH * section.extent(across(direction)) - LENGTH_TOLERANCE
    ]

    def confining(gap: Gap) -> tuple[Direction, ...]:
        bottom, top = max(gap.bottom, 0.0), min(gap.top, joint.depth)
        faces = {(direction, end.sense) for direction, end in wide if end.bottom - 50 <= bottom and top <= end.top + 50}
        found = tuple([direction for direction in DIRECTIONS if (direction, 1) in faces and (direction, -1) in faces])
        return found if joint.below.kind == "rc" or len(found) == 2 else ()

    return [(gap, confining(gap) if len(wide) > 1 else ()) for gap in gaps]


def _pitch(joint: Joint, gaps: _Gaps) -> Candidate:
    segment = joint.below
    patterns = {layer.pattern for gap, _ in gaps for layer in gap.layers}

    def limit(diameters: float, pattern: LayerPattern) -> PitchLimit:
        if segment.options.seismic:
            return seismic_limit(segment, diameters, pattern, joint.column_face)
        if segment.kind != "rc":
            return ordinary_limit(segment, pattern.hoop_diameter)
        working = Working()
        d_b = working.given("db", scope.smallest_main_bar(segment), "mm")
        pitch = ordinary_joint_pitch(d_b=d_b, diameters=diameters, short_side=scope.least_side(segment))
        return PitchLimit(working.given("s_max", pitch, "mm", "RC 15.3.1.3"), working, "")

    return by_bar_grade(segment, lambda diameters: _widest(joint, gaps, {p: limit(diameters, p) for p in patterns}))


def _support(joint: Joint, gaps: _Gaps) -> Iterator[Finding]:
    """hx in an RC joint, where it fails. RC 18.5.3.1 carries 18.4.5.2 into the joint."""
    segment = joint.below
    if segment.kind != "rc" or any(end.steel_section for _, end in joint.ends):
        return
    layers = (layer for gap, _ in gaps for layer in gap.layers if 0 <= layer.z <= joint.depth)
    for (pattern, bars), layer in {(layer.pattern, layer.around): layer for layer in layers}.items():
        held = support(pattern, bars)[1] if len(bars) > 2 else ()
        if len(held) > 1 and widest_first(neighbours(held))[0][0] > 350.05 and not pattern.is_round:
            finding = worded(held_spacing(segment, layer, held, 350.0))
            yield replace(finding, bars=layer.bars, clause="RC 18.5.3.1", view=views.joint_section(joint, layer.z))


def _widest(joint: Joint, gaps: _Gaps, limits: dict[LayerPattern, PitchLimit]) -> Measure:
    segment = joint.below

    def limit_of(gap: Gap, confined: tuple[Direction, ...]) -> PitchLimit:
        if segment.options.seismic and confined:
            working = Working()
            thinnest = min(layer.pattern.hoop_diameter for layer in gap.layers)
            pitch = 150.0 if segment.kind == "rc" else greatest_hoop_pitch(d_hoop=thinnest)
            return PitchLimit(working.given("s_max", pitch, "mm", text("wide beams confine the joint")), working, "")
        return tighter(gap, limits)

    limited = [(gap, limit_of(gap, confined)) for gap, confined in gaps]
    gap, limit = max(limited, key=lambda pair: round(pair[0].pitch / pair[1].pitch, 4))

    def word(measure: Measure) -> Finding:
        working, where = Working(), gap.where
        working.given("s", gap.pitch, "mm", text("model, {where} the joint", where=where))
        working.steps += limit.working.steps
        pitch = hoop_geometry.practical_pitch(limit.pitch)
        direction = joint.ends[0][0]
        half = segment.outer_section.extent(direction) / 4
        x, y = (half, 0.0) if direction == "x" else (0.0, half)
        return measure.finding(
            text(
                "{stated}, {where} the joint, against a limit of {pitch}.",
                stated=pitch_words(gap),
                where=where,
                pitch=amount(limit.pitch, "mm"),
            ),
            working=working,
            clause=_clause(joint),
            fix=text("Carry the hoops through the joint at {pitch} or less.", pitch=amount(pitch, "mm", decimals=0)),
            fix_values={"pitch": pitch},
            bars=gap.bars,
            view=views.joint_elevation(joint, direction),
            marks=(Mark("dimension", ((x, y, gap.bottom), (x, y, gap.top)), bare_length(gap.pitch)),),
        )

    return measure_at_most(gap.pitch, limit.pitch, "mm", word)


def _areas(joint: Joint, gaps: _Gaps) -> Iterator[Measure]:
    segment, view_at = joint.below, partial(views.joint_section, joint, stub=150.0)
    by_allowance: dict[tuple[Direction, ...], list[Gap]] = {}
    for gap, confined in gaps:
        # A layer beyond the joint may be that of a narrower column.
        own = tuple(layer for layer in gap.layers if 0 <= layer.z <= joint.depth)
        by_allowance.setdefault(confined, []).append(gap._replace(layers=own or gap.layers))
    for halved, alike in by_allowance.items():
        for case in confinement.cases_of(segment, hoop_geometry.widest_by_pattern(alike), joint.column_face):
            is_halved = len(halved) == 2 or (case.direction in halved and not case.given.is_round)
            yield confinement.judge(segment, case, view_at, share=0.5 if is_halved else 1.0, clause=_clause(joint))


def _clause(joint: Joint) -> str:
    if joint.below.kind != "rc":
        return "SRC 8.5.2, 9.7.2" if joint.below.options.seismic else "SRC 8.5.2, 4.3.5"
    return "RC 18.5.3" if joint.below.options.seismic else "RC 15.3.1"
