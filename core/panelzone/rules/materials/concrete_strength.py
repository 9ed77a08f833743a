"""`concrete-strength`."""

from __future__ import annotations

from functools import partial

from panelzone.codes.editions import Edition
from panelzone.codes.rc_2023 import materials as rc
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.members import COMPOSITE, Segment
from panelzone.model.parts.materials import KGF_PER_CM2, Concrete
from panelzone.model.results import Finding
from panelzone.model.text import text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import BEAMS_AS_COLUMNS, attempt, in_both_units, section_mark
from panelzone.rules.strength.joints.parts import LIGHTEST_NORMAL_CONCRETE
from panelzone.rules.verdicts import at_least, at_most, exceeds, worst


def _limit(edition: Edition) -> str:
    return (
        f"fc ≥ {edition.least_fc} kgf/cm²: shall in seismic members, else should. Seismic RC members: "
        f"fc ≥ {rc.LEAST_SEISMIC_FC} kgf/cm². Above {edition.greatest_encased_fc} kgf/cm² encased or "
        f"{edition.greatest_fill_fc} kgf/cm² filled, tests are required (warning)."
    )


def _applies(segment: Segment) -> bool:
    if segment.kind != "rc":
        return segment.kind in COMPOSITE
    is_weak = isinstance(segment.concrete, Concrete) and exceeds(rc.LEAST_FC * KGF_PER_CM2, segment.concrete.fc)
    return segment.resists_earthquake or is_weak


@rule(
    "concrete-strength",
    name="Concrete strength",
    title="Concrete strength out of range",
    group="materials",
    subject="segment",
    applies=_applies,
    applies_to="Composite columns and beams, and seismic RC columns and frame beams.",
    measures="The specified cylinder strength of the concrete.",
    clause={IN_FORCE: "SRC 6.3, 9.2; RC 19.2.1", DRAFT: "Draft 6.3, 9.2; RC 19.2.1"},
    limit=_limit,
    covers=("5.3(4)", "6.3(4)", "9.2", "RC 18.2.5"),
    needs=("the concrete's grade, in its material or in the settings",),
    readings=(
        "Strengths are compared exactly: 280 kgf/cm² is 27.46 MPa, so 4000 psi and 28 MPa meet it and 27 MPa does not.",
        "An encased filled tube takes the upper limit of encased members, but a fill of its own grade that of a fill.",
        "An RC member outside the moment frame has a result only if it is under the general 210 kgf/cm². Lightweight "
        "concrete in an RC frame warns above 350 kgf/cm². The limits for exposure (RC 19.3.2) are not checked.",
        BEAMS_AS_COLUMNS,
    ),
    rests_on=(),
    aspects=(),
)
def concrete_strength(segment: Segment, context: Context) -> Finding:
    return _weakest(segment.without_cage, context)


@reused
def _weakest(segment: Segment, context: Context) -> Finding:
    concretes = [(segment.concrete, segment.kind == "filled-tube"), *([(segment.fill, True)] if segment.fill else [])]
    return worst(*(attempt(partial(_judge, segment, context, *concrete)) for concrete in concretes))


def _judge(segment: Segment, context: Context, grade: Concrete | Unknown, is_fill: bool) -> Finding:
    concrete = known(grade)
    edition, is_rc = context.edition, segment.kind == "rc"
    clause = "RC 19.2.1" if is_rc else edition.article("9.2" if segment.is_seismic else "6.3")
    working = Working()
    fc = working.given("fc", concrete.fc, "MPa", concrete.source)
    marks = (section_mark(segment, segment.concrete_section or segment.outer_section, concrete.grade),)
    is_light = concrete.unit_weight is not None and concrete.unit_weight < LIGHTEST_NORMAL_CONCRETE
    composite = edition.greatest_fill_fc if is_fill else edition.greatest_encased_fc
    most = (rc.GREATEST_LIGHTWEIGHT_FC if is_rc else composite) * KGF_PER_CM2
    if (is_light or not is_rc) and exceeds(fc, most):
        return at_most(
            fc,
            working.given("fc_max", most, "MPa", clause),
            "MPa",
            text(
                "The concrete's strength is {fc}. Above {most} its reliability must be shown by tests.",
                fc=in_both_units(fc),
                most=in_both_units(most),
            ),
            otherwise="warn",
            fix=text("Supply the tests, or use concrete of at most {most}.", most=in_both_units(most)),
            fix_values={"fc": most},
            working=working,
            clause=clause,
            marks=marks,
        )
    by_rc = rc.LEAST_SEISMIC_FC if segment.resists_earthquake else rc.LEAST_FC
    least = working.given("fc_min", (by_rc if is_rc else edition.least_fc) * KGF_PER_CM2, "MPa", clause)
    return at_least(
        fc,
        least,
        "MPa",
        text(
            "The concrete's strength is {fc}; the least allowed is {least}.",
            fc=in_both_units(fc),
            least=in_both_units(least),
        ),
        otherwise="fail" if segment.is_seismic or is_rc else "warn",
        fix=text("Use concrete of at least {least}.", least=in_both_units(least)),
        fix_values={"fc": least},
        working=working,
        clause=clause,
        marks=marks,
    )
