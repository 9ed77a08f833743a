"""The braces that hold a steel beam sideways, and the battens that tie a column's sections together."""

from __future__ import annotations

import math
from collections.abc import Sequence

import shapely
from shapely.affinity import rotate

from panelzone.codes.src_2011.splices import greatest_brace_spacing
from panelzone.codes.steel_2010.built_up import greatest_batten_spacing
from panelzone.geometry.section_properties import bending_properties, edges_of
from panelzone.model.members import Segment
from panelzone.model.parts.sections import FILLER_GAP
from panelzone.model.parts.stretches import Span
from panelzone.model.results import Finding, Mark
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
    name="Lateral bracing",
    title="Steel beam braced too far apart",
    group="materials",
    subject="segment",
    applies=lambda one: one.steelwork.braces is not None and one.kind == "steel" and one.resists_earthquake,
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
    aspects=("steel", "stiffening"),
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
    fix = sentences(finding.fix, text("Model the braces, or set `brace_spacing`.").asks("brace_spacing"))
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
    name="Battens",
    title="Separate steel sections not tied together",
    group="materials",
    subject="segment",
    applies=lambda segment: segment.steelwork.battens is not None,
    applies_to="encased columns whose steel is several separate sections",
    measures="The plates and lacing bars that touch two or more of the sections within the clear height.",
    clause="SRC 6.2(3)",
    limit="all the sections are tied together. It warns if one is over 3/4 as slender between battens as the whole "
    "(Steel 6.4)",
    covers=("6.2(3)",),
    needs=("the battens or lacing",),
    readings=(
        "The SRC code gives no size or spacing. The steel code's spacing is used, over the clear height and at most a "
        "third of it, with no credit for the concrete. The battens' size is not judged.",
    ),
    each_piece=False,
    rests_on=(),
    aspects=("steel",),
)
def steel_battens(segment: Segment, context: Context) -> Finding:
    battens, view = segment.steelwork.battens, views.segment_elevation(segment, 0.0, segment.clear)
    if not battens:
        x0, y0, x1, y1 = (segment.steel_section or segment.outer_section).bounds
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
    outlines = [one.steel_section.outline for one in segment.stretches or (segment.stretch,) if one.steel_section]
    outline = max(outlines, key=shapely.get_num_geometries)
    # Plates that stand a weld's gap apart are one section.
    parts = [outline.intersection(part) for part in shapely.get_parts(outline.buffer(FILLER_GAP / 2))]
    r, r_i = working.given("r", _least_radius(outline), "mm"), working.given("ri", min(map(_least_radius, parts)), "mm")
    limit = greatest_batten_spacing(length=working.given("hn", segment.clear, "mm"), r=r, r_i=r_i)
    working.step("s_max", "min(0.75 × hn × ri / r, hn / 3)", limit, "mm", text("Steel {clause}", clause="6.4"))
    message = text(
        "The sections are tied together, with at most {length} between battens.",
        length=amount(working.given("s", longest, "mm"), "mm"),
    )
    spacing = 10 * math.floor(limit / 10)
    fix = text("Leave at most {spacing} between battens.", spacing=amount(spacing, "mm"))
    shown = {"working": working, "view": view, "fix": fix, "fix_values": {"batten_spacing": spacing}}
    return at_most(longest, limit, "mm", message, otherwise="warn", **shown)


def _least_radius(outline: shapely.Geometry) -> float:
    """Of gyration. An angle's is about a slanting axis."""
    i_x, i_d, i_y = (bending_properties(edges_of(rotate(outline, turn)), 0)[0] for turn in (0, 45, 90))
    mean = (i_x + i_y) / 2
    return math.sqrt((mean - math.hypot(i_x - mean, i_d - mean)) / outline.area)
