"""The size of hoops and stirrups, and their least ratio."""

from __future__ import annotations

from panelzone.codes.src_2011.beam_detailing import LEAST_STIRRUP_RATIO
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.materials import BAR_DIAMETERS, bar_name
from panelzone.model.parts.sections import DIRECTIONS, Direction, across
from panelzone.model.results import Finding
from panelzone.model.text import amount, number, text
from panelzone.model.unknown import known
from panelzone.model.working import FROM_MODEL, Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures, stirrups, surround
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.hoops.hoop_geometry import Confinement, Gap
from panelzone.rules.hoops.pitch import LAYERS
from panelzone.rules.verdicts import Measure, at_least, measure_at_least, worst
from panelzone.rules.wording import bare_length


@rule(
    "hoop-size",
    name="Hoop size",
    title="Hoops too thin",
    group="hoops",
    subject="segment",
    applies=scope.is_caged_member,
    applies_to=scope.CAGED_MEMBERS,
    measures="The diameter of the thinnest hoop, stirrup or through crosstie. A column's takes in the joint above it.",
    clause="SRC 4.3.4(1), 4.3.5(1); RC 9.7.6.4.2, 25.7.2.2",
    limit="at least D10 (9.53 mm); in RC members, D13 round bundles or bars larger than D32",
    covers=("4.3.4", "4.3.5(1)", "RC 25.7.2", "RC 9.7.6.4"),
    needs=(scope.NEEDS_HOOPS, "RC members: the longitudinal bars"),
    readings=("An RC beam outside the moment frame only warns, since its limit holds only round compression bars.",),
    rests_on=(),
    aspects=("hoops",),
)
def hoop_size(segment: Segment, context: Context) -> Finding:
    layers = {
        layer.pattern: layer for layer in reversed((*scope.hoop_layers(segment), *known(segment.cage).joint_layers))
    }
    ties = [
        (tie, bar, layer)
        for layer in layers.values()
        for tie, bar in zip(layer.pattern.ties, layer.bars)
        if tie.role in ("hoop", "spiral", "inner-hoop", "crosstie")
        if segment.role == "column" or surround.is_own(tie)
    ]
    tie, bar, layer = min(ties, key=lambda found: (found[0].diameter, found[2].z))
    size = "D10"
    if segment.kind == "rc" and tie.diameter > BAR_DIAMETERS["D10"] - LENGTH_TOLERANCE:
        has_bars = tie.diameter < BAR_DIAMETERS["D13"] - LENGTH_TOLERANCE or known(segment.cage).bar_sets
        upright = [bar for found in (scope.bar_sets(segment) if has_bars else ()) for bar in found.bars]
        if any(len(bar.sizes) > 1 or bar.diameter > BAR_DIAMETERS["D32"] + LENGTH_TOLERANCE for bar in upright):
            size = "D13"
    clauses = ("RC 25.7.2.2", "RC 9.7.6.4.2") if segment.kind == "rc" else ("SRC 4.3.5(1)", "SRC 4.3.4(1)")
    clause = clauses[segment.role == "beam"]
    is_optional = segment.role == "beam" and segment.kind == "rc" and not measures.frame_bays(segment)
    working = Working()
    return at_least(
        working.given("d_hoop", tie.diameter, "mm"),
        working.given("d_min", BAR_DIAMETERS[size], "mm", clause),
        "mm",
        text("The thinnest hoop or crosstie is {found}, against a minimum of D10.", found=bar_name(tie.diameter))
        if size == "D10"
        else text(
            "The thinnest hoop or crosstie is {found}, against a minimum of D13 round bundles or bars larger than D32.",
            found=bar_name(tie.diameter),
        ),
        working=working,
        otherwise="warn" if is_optional else "fail",
        clause=clause,
        fix=text("Make the hoops and crossties {size}.", size=size),
        fix_values={"diameter": BAR_DIAMETERS[size]},
        bars=(bar,),
        view=views.segment_section(segment, layer.z),
        marks=(hoop_geometry.tie_mark(tie, layer.z, bar_name(tie.diameter)),),
    )


@rule(
    "hoop-ratio",
    name="Hoop ratio",
    title="Too little hoop steel",
    group="hoops",
    subject="segment",
    applies=scope.is_encased_member,
    applies_to=scope.ENCASED_MEMBERS,
    measures="Av/(b s): each way in a column, and of the upright legs in a beam. Round a tube,"
    " b is the column's width less the tube's.",
    clause="SRC 4.3.4(4), 4.3.5(4), (5)",
    limit="at least 0.1 %; 0.2 % round a tube",
    covers=("4.3.4", "4.3.5(4)"),
    needs=(scope.NEEDS_HOOPS,),
    readings=(LAYERS, "Av is the hoop legs and through crossties that cross the whole core."),
    rests_on=("ties", "positions", "cover", "zones"),
    aspects=("hoops",),
)
def hoop_ratio(segment: Segment, context: Context) -> Finding:
    if segment.role == "beam":
        gaps = [gap for gap in stirrups.all_gaps(segment) if not stirrups.is_excused(segment, gap)]
    else:
        scope.regular_section(segment)
        gaps = [gap for gap in hoop_geometry.column_gaps(segment) if not hoop_geometry.may_be_a_joint(gap)]
    finding = worst(
        *(
            _ratio(segment, gap, hoop_geometry.confinement_of(pattern), direction)
            for pattern, gap in hoop_geometry.widest_by_pattern(gaps).items()
            for direction in DIRECTIONS[gap.in_beam :]
        )
    )
    if finding.status == "pass" and segment.role == "beam":
        measures.require_stirrups_throughout(segment)
    return finding


def _ratio(segment: Segment, gap: Gap, given: Confinement, direction: Direction) -> Measure:
    assert segment.steel_section is not None
    is_tube = segment.steel_section.is_hollow and not gap.in_beam
    width = segment.outer_section.extent(across(direction)) - is_tube * segment.steel_section.extent(across(direction))
    least, clause = (0.002, "SRC 4.3.5(5)") if is_tube else (0.001, "SRC 4.3.5(4)")
    if gap.in_beam:
        width, least, clause = measures.web(segment).width, LEAST_STIRRUP_RATIO, "SRC 4.3.4(4)"
    area, width, pitch = given.area(direction), max(width, 1.0), max(gap.pitch, 1.0)
    ratio = area / (width * pitch)

    def word(measure: Measure) -> Finding:
        working, where = Working(), gap.where
        working.given("Av", area, "mm²", text("model, legs along {direction}", direction=direction))
        working.given("b", width, "mm", text("model, less the tube") if is_tube else FROM_MODEL)
        working.given("s", pitch, "mm", text("model, {where}", where=where))
        working.step("rho_w", "Av / (b × s)", ratio, "%", clause)
        closer = hoop_geometry.practical_pitch(area / (width * least))
        return measure.finding(
            text(
                "The hoop ratio is {ratio} % along {direction}, {where}, against a minimum of {least:g} %.",
                ratio=number(100 * ratio),
                direction=direction,
                where=where,
                least=100 * least,
            ),
            working=working,
            clause=clause,
            fix=text(
                "Space the hoops at {closer} or less, or use larger ones.", closer=amount(closer, "mm", decimals=0)
            ),
            fix_values={"pitch": closer},
            bars=gap.bars,
            view=views.segment_elevation(segment, gap.bottom, gap.top),
            marks=(
                hoop_geometry.pitch_mark(
                    gap, segment.outer_section.size[gap.in_beam], text("s {pitch}", pitch=bare_length(pitch))
                ),
            ),
        )

    return measure_at_least(ratio, least, "%", word)
