"""`bar-grade`."""

from __future__ import annotations

from panelzone.codes.rc_2023.detailing import GREATEST_HOOP_STRENGTH
from panelzone.codes.rc_2023.section import GREATEST_BAR_STRESS
from panelzone.grades.names import is_bare
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Rebar
from panelzone.model.results import Finding, Mark, Status
from panelzone.model.text import text
from panelzone.model.unknown import Unknown, known
from panelzone.reuse import reused
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import in_both_units
from panelzone.rules.materials.steel_strength import UNGRADED_BARS, no_grade
from panelzone.rules.verdicts import exceeds, worst

_ALLOWED = ("SD280W", "SD420W", "SD490W", "SD550W")
_WITH_TESTS = ("SD280", "SD420")
_BARRED = ("SD490", "SD550", "SD690", "SR")  # the rest of CNS 560
_ROUNDING = 1.005  # 550 and 690 MPa are the code's own figures for 5600 and 7000 kgf/cm²


@rule(
    "bar-grade",
    name="Bar grades in RC frames",
    title="Bar grade not allowed in a seismic RC frame",
    group="materials",
    subject="segment",
    applies=lambda segment: segment.kind == "rc" and segment.resists_earthquake,
    applies_to="seismic RC columns and frame beams",
    measures="The grade of the main bars, and the yield strength of the hoops.",
    clause="RC 18.2.6, 20.2.2",
    limit="main bars of SD280W, SD420W, SD490W or SD550W; SD280 and SD420 warn. Hoops of at most 7000 kgf/cm²",
    covers=("RC 18.2.6",),
    needs=("the grades of the bars, in their materials or in the settings",),
    readings=("A foreign grade of up to 5600 kgf/cm² only warns, as it may be equivalent.",),
    rests_on=(),
    aspects=("bars",),
)
def bar_grade(segment: Segment, context: Context) -> Finding:
    scope.smallest_main_bar(segment)
    cage = known(segment.cage)
    mains = dict.fromkeys(bar.grade for found in scope.layouts(segment) for bar in found.main_bars)
    patterns = dict.fromkeys(layer.pattern for layer in cage.layers)
    ties = dict.fromkeys(tie.grade for pattern in patterns for tie in pattern.ties)
    strong = [
        grade for grade in ties if isinstance(grade, Rebar) and exceeds(grade.fy, _ROUNDING * GREATEST_HOOP_STRENGTH)
    ]
    return worst(*(_of_main_bars(segment, grade) for grade in mains), *map(_of_hoops, strong))


def _of_main_bars(segment: Segment, grade: Rebar | Unknown) -> Finding:
    status, message, fix = _verdict(grade)
    if status in ("pass", "unchecked"):
        return Finding(status, message, fix=fix)
    cage, z = known(segment.cage), segment.middle
    bars = {at for found in cage.bar_sets for bar in found.main_bars if bar.grade == grade for at in bar.bars}
    spots = tuple((bar.x, bar.y, z) for bar in cage.main_bars_at(z) if bar.grade == grade)
    marks = (Mark("spot", spots, known(grade).grade),) if spots else ()
    return Finding(status, message, fix=fix, bars=tuple(sorted(bars)), marks=marks)


@reused
def _verdict(bar: Rebar | Unknown) -> tuple[Status, str, str]:
    if isinstance(bar, Unknown):
        return "unchecked", bar.reason, bar.remedy
    if bar.grade in _ALLOWED:
        return "pass", text("The main bars are {grade}, which a seismic RC frame may have.", grade=bar.grade), ""
    if bar.grade in _WITH_TESTS:
        message = text(
            "{grade} bars need mill tests of their actual yield and tensile strengths in a seismic member.",
            grade=bar.grade,
        )
        return "warn", message, text("Use {grade}W, or supply the tests.", grade=bar.grade)
    is_barred = bar.grade.startswith(_BARRED) or exceeds(bar.fy, _ROUNDING * GREATEST_BAR_STRESS)
    if is_bare(bar) and not is_barred:
        missing = no_grade(UNGRADED_BARS, "rebar")
        return "unchecked", missing.reason, missing.remedy
    message = text(
        "The main bars are {grade}; in a seismic RC frame they must be SD280W, SD420W, SD490W or SD550W.",
        grade=bar.grade,
    )
    return (
        "fail" if is_barred else "warn",
        message,
        text("Use one of those, and check the bars' number for its strength."),
    )


def _of_hoops(grade: Rebar) -> Finding:
    most = in_both_units(GREATEST_HOOP_STRENGTH)
    message = text(
        "The hoops are {grade}, and no more than {most} of their strength counts.", grade=grade.grade, most=most
    )
    return Finding("warn", message, fix=text("Use hoops of a CNS 560 grade."))
