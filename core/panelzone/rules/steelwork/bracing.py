"""The braces that hold a steel beam sideways, and the battens that tie a column's sections together."""

from __future__ import annotations

import math
from collections.abc import Sequence

from panelzone.codes.src_2011.splices import greatest_brace_spacing
from panelzone.model.members import Segment
from panelzone.model.results import Finding, Mark
from panelzone.model.stretches import Span
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import FROM_MODEL, Working
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.splices.seen import dimension
from panelzone.rules.verdicts import at_most, exceeds
from panelzone.rules.wording import bare_length


@rule(
    "lateral-bracing",
    title="Steel beam braced too far apart",
    group="materials",
    subject="segment",
    applies=lambda segment: segment.steelwork.braces is not None and segment.kind == "steel",
    applies_to="seismic steel beams of the moment frame, on composite or RC columns",
    measures="The longest length between the columns, beams and knee braces that hold the beam sideways.",
    clause="SRC 9.5.3(4)",
    limit="170 ry/Fys, with Fys in tf/cm²",
    partly={"9.5.3(4)": "the strength of lateral braces, and bracing at a hinge moved off the column"},
    needs=("the secondary beams and knee braces, or `brace_spacing`", "the steel's grade"),
    readings=(
        "A member that frames in from the side holds both flanges if it reaches past mid-depth, or has a knee brace or "
        "a stiffener beside it. A slab holds only the top flange, and does not count.",
        "A beam with no brace in the model is left unchecked. `brace_spacing` stands for braces that are not modelled.",
        "The column is taken to brace the hinge at its face. A hinge that is moved away from it, and the strength of "
        "the braces, are not judged.",
    ),
    rests_on=(),
)
def lateral_bracing(segment: Segment, context: Context) -> Finding | None:
    braces, steel, stated = segment.steelwork.braces or (), segment.outer_section, segment.options.brace_spacing
    if not measures.frame_bays(segment):
        return None
    grade, working = known(segment.steel), Working()
    r_y = working.given("ry", math.sqrt(steel.inertia("x") / steel.area), "mm")
    f_ys = working.given("Fys", grade.fy(steel.thickness), "MPa", grade.source)
    limit = greatest_brace_spacing(r_y=r_y, f_ys=f_ys)
    working.step("Lb_max", "", limit, "mm", text("170 ry/Fys, with Fys in tf/cm²"))
    start, end = _longest(segment, [one.z for one in braces if one.both_flanges])
    is_stated = stated is not None and exceeds(end - start, limit, "mm") and stated < end - start
    length = stated if is_stated and stated else end - start
    working.given("Lb", length, "mm", text("the settings") if is_stated else FROM_MODEL)
    spacing = 10 * math.floor(limit / 10)
    finding = at_most(
        length,
        limit,
        "mm",
        sentences(
            text(
                "The beam is unbraced for {length}, against a limit of {most}.",
                length=amount(length, "mm", decimals=0),
                most=amount(limit, "mm", decimals=0),
            ),
            text("That is from the settings, and not from the model.") if is_stated else "",
        ),
        working=working,
        fix=text("Brace both flanges at {spacing} or less.", spacing=amount(spacing, "mm")),
        fix_values={"brace_spacing": spacing},
        view=views.beam_elevation(segment, start, end),
        marks=() if is_stated else (dimension(segment, start, end, bare_length(length)),),
    )
    if finding.status == "pass" or is_stated:
        return finding
    low, high = _longest(segment, [one.z for one in braces])
    if not any(bay.start < one.z < bay.end for bay in measures.frame_bays(segment) for one in braces):
        why = text("The model shows no brace on it.")
    elif not exceeds(high - low, limit, "mm"):
        why = text("Other members meet it, but the model does not show them holding both flanges.")
    else:
        return finding
    fix = sentences(finding.fix, text("Model the braces, or set `brace_spacing`."))
    return Finding("unchecked", sentences(finding.message, why), fix=fix, view=finding.view, marks=finding.marks)


def _longest(segment: Segment, braces: Sequence[float]) -> Span:
    """Of the unbraced lengths that this piece lies in."""
    lengths: list[Span] = []
    for bay in measures.frame_bays(segment):
        places = [bay.start, *sorted(z for z in braces if bay.start < z < bay.end), bay.end]
        lengths += [(a, b) for a, b in zip(places, places[1:]) if a < segment.span[1] and segment.span[0] < b]
    return max(lengths, key=lambda length: round(length[1] - length[0], 1))


@rule(
    "steel-battens",
    title="Separate steel sections not tied together",
    group="materials",
    subject="segment",
    applies=lambda segment: segment.steelwork.battens is not None,
    applies_to="encased columns whose steel is several separate sections",
    measures="The plates and lacing bars that touch two or more of the sections within the clear height.",
    clause="SRC 6.2(3)",
    limit="every section is tied to another",
    covers=("6.2(3)",),
    needs=("the battens or lacing",),
    readings=(
        "The code gives no size or spacing, so neither is judged. The longest length without a batten is shown.",
    ),
    each_piece=False,
    rests_on=(),
)
def steel_battens(segment: Segment, context: Context) -> Finding:
    battens, view = segment.steelwork.battens, views.segment_elevation(segment, 0.0, segment.clear)
    if not battens:
        x0, y0, x1, y1 = (segment.steel_section or segment.outer_section).outline.bounds
        return Finding(
            "fail",
            text("The column's steel is separate sections, and not all of them are tied together."),
            fix=text("Join the sections with battens or lacing, and model these."),
            view=views.segment_section(segment),
            marks=(Mark("box", ((x0, y0, 0.0), (x1, y1, segment.clear)), text("no battens")),),
        )
    working, reached, longest = Working(), 0.0, 0.0
    for start, end in (*battens, (segment.clear, segment.clear)):
        longest, reached = max(longest, start - reached), max(reached, end)
    message = text(
        "The sections are tied together, with at most {length} between battens.",
        length=amount(working.given("s", longest, "mm"), "mm"),
    )
    return Finding("pass", message, working=tuple(working.steps), view=view)
