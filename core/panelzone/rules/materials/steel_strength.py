"""`steel-strength`."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from panelzone.codes.editions import Edition
from panelzone.grades.names import is_bare
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.members import COMPOSITE, ENCASED, Segment
from panelzone.model.parts.materials import KGF_PER_CM2, Rebar, Steel
from panelzone.model.parts.sections import Section
from panelzone.model.results import Finding, Mark, Status
from panelzone.model.text import sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import BEAMS_AS_COLUMNS, attempt, in_both_units, section_mark
from panelzone.rules.verdicts import at_most, worst

_SEISMIC_STEELS = re.compile(r"SM(400|490|520)|SMA\d|SN\d|STK\d")  # CNS 2947, 4269, 13812 and 4435
_UNGRADED_STEEL = text("Only the strength of the steel is known, and a seismic member must be of a listed grade.")
UNGRADED_BARS = text("Only the strength of the bars is known, and a seismic member must be of a listed grade.")


def _limit(edition: Edition) -> str:
    more = "".join(f"{grade}, " for grade in edition.more_seismic_steels)
    return (
        f"Should: Fys ≤ {edition.greatest_fys} and Fyr ≤ {edition.greatest_fyr} kgf/cm². In seismic members SS steels "
        f"fail, and steels other than SM400, SM490, SM520, {more}SMA, SN and STK tubes warn. Their bars shall be "
        "SD280W or SD420W; SD280 and SD420 warn."
    )


@rule(
    "steel-strength",
    name="Steel and bar grades",
    title="Steel or bar grade not allowed",
    group="materials",
    subject="segment",
    applies=lambda segment: segment.kind in COMPOSITE,
    applies_to="Composite columns and beams.",
    measures="The grade and the specified yield strength of the steel section and of every bar.",
    clause={IN_FORCE: "SRC 6.3, 9.2", DRAFT: "Draft 6.3; SRC 9.2"},
    limit=_limit,
    covers=("5.3(4)", "6.3(4)", "9.2"),
    needs=("the grades of the steel and of the bars, in their materials or in the settings",),
    readings=(
        "Hoops, crossties and auxiliary bars are held to the same grades as main bars.",
        "Every piece of the steel is judged, and so are a beam's side plates, cover plates and haunches. "
        "Splice plates, stiffeners and cleats are not.",
        BEAMS_AS_COLUMNS,
        "SRC 9.2 says that seismic members shall be of the listed steels. Others only warn, as they may be equivalent.",
        "The Draft adds SM570 to its tables but not to the list in 9.2; it is taken as allowed.",
        "A seismic member whose steel or bars are known only by their strength is unchecked, since 9.2 lists grades.",
    ),
    rests_on=(),
    aspects=("steel", "bars", "hoops"),
)
def steel_strength(segment: Segment, context: Context) -> Finding:
    parts = [*_each_steel(segment.without_cage, context)]
    if segment.kind in ENCASED:
        parts.append(attempt(partial(_all_bars, segment, context)))
    return _together(parts)


@reused
def _each_steel(segment: Segment, context: Context) -> list[Finding]:
    return [attempt(partial(_steel, segment, context, *steel)) for steel in _steels(segment)]


@reused
def _together(parts: list[Finding]) -> Finding:
    """The worst part's verdict, saying all that is wrong or unknown, so that one round of changes mends it."""
    first = worst(*parts)
    told = [first, *(part for part in parts if part is not first and (part.status != "pass" or first.status == "pass"))]
    steps = {step.symbol: step for part in reversed(told) for step in part.working}
    return replace(
        first,
        message=sentences(*dict.fromkeys(part.message for part in told)),
        fix=sentences(*dict.fromkeys(part.fix for part in told if part.fix)),
        fix_values={key: value for part in reversed(told) for key, value in part.fix_values.items()},
        working=tuple(steps.values()),
        bars=tuple(bar for part in told if part.status != "pass" for bar in part.bars),
    )


def _yield_limit(what: str, symbol: str, fy: float, source: str, most: float, context: Context) -> Finding:
    working, clause = Working(), context.edition.article("6.3")
    return at_most(
        working.given(symbol, fy, "MPa", source),
        working.given(f"{symbol}_max", most, "MPa", clause),
        "MPa",
        text(
            "The yield strength of the {what} is {fy}; it should be at most {most}.",
            what=what,
            fy=in_both_units(fy),
            most=in_both_units(most),
        ),
        otherwise="warn",
        fix=text("Use a grade with {symbol} of at most {most}.", symbol=symbol, most=in_both_units(most)),
        fix_values={symbol.lower(): most},
        working=working,
        clause=clause,
    )


def _against_the_list(strength: Finding, status: Status, message: str, fix: str) -> Finding:
    """A grade is allowed or it is not, so no value or ratio stands for that."""
    if strength.status != "pass":
        message = sentences(message, strength.message)
        if status == "warn":
            return replace(strength, message=message, fix=fix)
    return Finding(
        status, message, fix=fix, working=strength.working, clause="SRC 9.2", marks=strength.marks, view=strength.view
    )


def no_grade(reason: str, key: str) -> CannotCheck:
    return CannotCheck(
        reason,
        text(
            "In the settings, give `grade` for this material under [materials], or `{key}` under [[members]].", key=key
        ),
    )


def _steels(segment: Segment) -> list[tuple[Section, Steel | Unknown, float, float]]:
    """Each grade in the piece or welded along it: its section, its thinnest plate, and a place where it is."""
    section, z, (start, end) = segment.steel_section, segment.middle, segment.span
    assert section is not None
    thinnest = min((wall.thickness for wall in section.walls), default=section.thickness)
    own: list[tuple[Section, Steel | Unknown, float, float]] = [
        (part.section, part.steel, part.thickness, z) for part in segment.steel_parts
    ]
    welded = {
        one.steel: (one.section, one.steel, one.thickness, (one.start + one.end) / 2)
        for one in segment.fittings
        if one.section and one.start < end and start < one.end
    }
    return [*(own or [(section, segment.steel, thinnest, z)]), *welded.values()]


def _steel(
    segment: Segment, context: Context, section: Section, grade: Steel | Unknown, thickness: float, z: float
) -> Finding:
    steel = known(grade)
    fy = steel.fy(thickness)
    most = context.edition.greatest_fys * KGF_PER_CM2
    strength = _yield_limit(text("{grade} steel", grade=steel.grade), "Fys", fy, steel.source, most, context)
    view = None if z == segment.middle else views.segment_section(segment, z)
    strength = replace(strength, view=view, marks=(section_mark(segment, section, steel.grade, z),))
    listed = _SEISMIC_STEELS.match(steel.grade) or steel.grade.startswith(context.edition.more_seismic_steels)
    if listed or not segment.is_seismic or (is_bare(steel) and strength.status != "pass"):
        return strength
    if is_bare(steel):
        raise no_grade(_UNGRADED_STEEL, "steel")
    instead = "SN400B" if fy < 250 else "SN490B"
    if re.match(r"SS\d", steel.grade):
        message = text(
            "{grade} steel is barred from seismic members, since its weldability is not specified.", grade=steel.grade
        )
        return _against_the_list(strength, "fail", message, text("Use {grade}.", grade=instead))
    message = text("{grade} is not among the steels listed for seismic members.", grade=steel.grade)
    return _against_the_list(
        strength, "warn", message, text("Use {grade}, or show that this steel is its equal.", grade=instead)
    )


@reused
def _bar_grades(segment: Segment) -> list[Rebar | Unknown]:
    cage = known(segment.cage)
    patterns = dict.fromkeys(layer.pattern for layer in (*cage.layers, *cage.loose_ties))
    grades = dict.fromkeys(bar.grade for bar_set in cage.bar_sets for bar in bar_set.bars)
    grades.update(dict.fromkeys(tie.grade for pattern in patterns for tie in pattern.ties))
    if not cage.bar_sets:
        grades[Unknown(segment.no_main_bars, text("Add the file that holds its bars.").asks("rebar"))] = None
    return list(grades)


def _all_bars(segment: Segment, context: Context) -> Finding:
    parts = []
    for grade in _bar_grades(segment):
        part = attempt(partial(_bars, grade, segment.is_seismic, context))
        parts.append(part if part.status in ("pass", "unchecked") else _located(part, known(grade), segment))
    return _together(sorted(parts, key=lambda part: part.message))


def _located(part: Finding, grade: Rebar, segment: Segment) -> Finding:
    """With the bars of this grade named and marked."""
    cage, z = known(segment.cage), segment.middle
    bars = [index for each in cage.bar_sets for bar in each.bars if bar.grade == grade for index in bar.bars]
    for layer in (*cage.layers, *cage.loose_ties):
        bars += [index for tie, index in zip(layer.pattern.ties, layer.bars) if tie.grade == grade]
    spots = tuple((bar.x, bar.y, z) for bar in cage.bars_at(z) if bar.grade == grade)
    return replace(part, bars=tuple(dict.fromkeys(bars)), marks=(Mark("spot", spots, grade.grade),) if spots else ())


@reused
def _bars(grade: Rebar | Unknown, seismic: bool, context: Context) -> Finding:
    bar = known(grade)
    strength = _yield_limit(
        text("{grade} bars", grade=bar.grade),
        "Fyr",
        bar.fy,
        bar.source,
        context.edition.greatest_fyr * KGF_PER_CM2,
        context,
    )
    if not seismic or bar.grade in ("SD280W", "SD420W"):
        return strength
    if bar.grade in ("SD280", "SD420"):
        message = text(
            "{grade} bars need mill tests of their actual yield and tensile strengths in a seismic member.",
            grade=bar.grade,
        )
        return _against_the_list(strength, "warn", message, text("Use {grade}W, or supply the tests.", grade=bar.grade))
    if is_bare(bar) and bar.fy <= 420:
        raise no_grade(UNGRADED_BARS, "rebar")
    message = text("The bars are {grade}; in a seismic member they must be SD280W or SD420W.", grade=bar.grade)
    return _against_the_list(
        strength, "fail", message, text("Use SD420W bars, and check their number for that strength.")
    )
