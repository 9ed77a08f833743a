"""`joint-depth`: the column's depth against the beam bars that pass through it."""

from __future__ import annotations

import math
from functools import partial

from panelzone.codes.rc_2023.anchorage import through_bar_diameters
from panelzone.codes.src_2011.joint_details import THROUGH_BAR_DIAMETERS
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.joints import BeamEnd, JointDirection
from panelzone.model.parts.materials import BAR_SIZES, bar_name
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.lengths import lightweight_factor
from panelzone.rules.joint_details.bar_paths import main_bars
from panelzone.rules.joint_details.connection import point
from panelzone.rules.materials.shared import attempt
from panelzone.rules.strength.joints.parts import block_of
from panelzone.rules.verdicts import at_least, exceeds, rounded_up, worst
from panelzone.rules.wording import bare_length


def _ends(along: JointDirection) -> list[BeamEnd]:
    is_covered = along.kind != "steel" and along.joint.below.options.seismic
    return [end for end in along.moment_ends if is_covered and end.beam.kind != "steel" and end.beam.options.seismic]


@rule(
    "joint-depth",
    name="Joint depth",
    title="Column too shallow for the beam bars",
    group="joints",
    subject="joint-direction",
    applies=lambda along: bool(_ends(along)),
    applies_to="seismic joints that the bars of a concrete beam pass through",
    measures="The column's depth along the beam.",
    clause="SRC 9.5.3(1)(2); RC 18.5.2.3",
    limit="at least 20 db of the largest bar. RC columns: 23 db for SD490, 26 db for SD550, 20 db/0.75 in lightweight "
    "concrete, and half the beam's depth",
    covers=("9.5.3(1)(2)", "RC 18.5.2.3"),
    needs=("the beams' main bars, modelled into the joint",),
    readings=(
        "A round column is the square of equal area.",
        "The depth of a ground beam is not held against the column that stands on it.",
    ),
    rests_on=("anchorage",),
    aspects=("beams", "size"),
)
def joint_depth(along: JointDirection, context: Context) -> Finding | None:
    ends = [end for end in _ends(along) if isinstance(end.bars, Unknown) or _has_through_bars(end)]
    return worst(*(attempt(partial(_judge, along, end)) for end in ends)) if ends else None


def _has_through_bars(end: BeamEnd) -> bool:
    return any(bar.ending == "through" for bar in main_bars(end))


def _judge(along: JointDirection, end: BeamEnd) -> Finding:
    known(end.bars)
    joint, working = along.joint, Working()
    h = working.given("h", block_of(joint.below.outer_section, along.direction).h, "mm")
    bars = [bar for bar in main_bars(end) if bar.ending == "through"]

    grades = [bar.grade.fy for bar in bars if not isinstance(bar.grade, Unknown)]
    if along.kind != "src" and lightweight_factor(joint.below.concrete) < 1 and max(grades, default=0.0) > 420.5:
        message = text("Bars above SD420 pass through a joint of lightweight concrete.")
        fix = text("Use normal-weight concrete in the joint, or SD420 bars.")
        return Finding("fail", message, fix=fix, clause="RC 18.5.2.3.1", bars=tuple(bar.bar for bar in bars))

    def diameters(number: int) -> float:
        if along.kind == "src":
            return THROUGH_BAR_DIAMETERS
        grade, d_b = bars[number].grade, bars[number].diameter
        least, most = (
            through_bar_diameters(f_y=f_y, lam=lightweight_factor(joint.below.concrete)) for f_y in (0.0, math.inf)
        )
        if isinstance(grade, Unknown) and not least * d_b - LENGTH_TOLERANCE <= h < most * d_b:
            return least if h < least * d_b else max(least, most)  # no grade could change the verdict
        return max(least, through_bar_diameters(f_y=known(grade).fy))

    factor, bar = max(((diameters(n), bar) for n, bar in enumerate(bars)), key=lambda pair: pair[0] * pair[1].diameter)
    clause = "SRC 9.5.3(1)(2)" if along.kind == "src" else "RC 18.5.2.3"
    working.given("db", bar.diameter, "mm", text("model, the largest main bar"))
    formula, least = f"{factor:.3g} × db", factor * bar.diameter
    smaller = [name for name, size, _ in BAR_SIZES[2:] if not exceeds(factor * size, h, "mm")]
    why = text("{size} bars that pass through it", size=bar_name(bar.diameter))
    if along.kind != "src" and joint.place != "foot":
        half = working.given("hb", end.top - end.bottom, "mm") / 2
        formula = f"max({formula}, hb / 2)"
        smaller = [] if exceeds(half, h, "mm") else smaller
        least, why = (half, text("the beam's depth")) if half > least else (least, why)
    working.step("h_min", formula, least, "mm", clause)
    half = joint.below.outer_section.extent(along.direction) / 2
    depth = float(rounded_up(least * 2 * half / h, 10))
    return at_least(
        h,
        least,
        "mm",
        text(
            "The column is {h} deep, against a minimum of {least} for {why}.",
            h=amount(h, "mm"),
            least=amount(least, "mm"),
            why=why,
        ),
        working=working,
        clause=clause,
        fix=sentences(
            text("Make the column {depth} deep.", depth=amount(depth, "mm")),
            text("Beam bars of {size} or less would also do.", size=smaller[-1]) if smaller else "",
        ),
        fix_values={"column_depth": depth},
        bars=tuple(one.bar for one in bars if exceeds(factor * one.diameter, h, "mm")),
        marks=(Mark("dimension", tuple(point(along, t, 0.0, joint.depth / 2) for t in (-half, half)), bare_length(h)),),
    )
