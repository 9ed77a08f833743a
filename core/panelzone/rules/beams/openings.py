"""`beam-openings`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from panelzone.codes.src_2011 import beam_detailing as src
from panelzone.geometry.boxes import overlap
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import Hole
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import at_least, at_most, rounded_up, worst
from panelzone.rules.wording import along_beam, bare_length


@rule(
    "beam-openings",
    name="Beam openings",
    title="Beam openings too large or too close",
    group="bars",
    subject="segment",
    applies=lambda segment: measures.is_src(segment) and bool(_holes(segment)),
    applies_to="SRC beams with openings",
    measures="Each opening's size, its distance from the beam's top and bottom, and its distance from the next.",
    clause="SRC 4.2.4",
    limit="centres at least 3 mean diameters apart, and edges 180 mm from the concrete's top and bottom and 80 mm from "
    "the steel's. Warns above 0.4 of the beam's depth or 0.7 of the steel's",
    covers=("4.2.4",),
    needs=("the openings, cut in the beam's concrete or in its steel's web",),
    readings=(
        "An opening is what is cut from the concrete, the web or both. Its diameter is its longer side.",
        "The strength at an opening, and its reinforcement, are not checked.",
    ),
    rests_on=(),
    aspects=("size", "steel"),
)
def beam_openings(segment: Segment, context: Context) -> Finding:
    holes, own = _all_holes(segment), _holes(segment)
    findings = [finding for hole in own for finding in _alone(segment, hole)]
    return worst(*findings, *(_apart(segment, *pair) for pair in zip(holes, holes[1:]) if pair[0] in own))


def _holes(segment: Segment) -> list[Hole]:
    return [hole for hole in _all_holes(segment) if overlap(hole[:2], segment.span) > 0]


def _all_holes(segment: Segment) -> Sequence[Hole]:
    merged: list[Hole] = []
    for hole in sorted([*segment.steel_holes, *segment.beam_concrete.holes]):
        if merged and overlap(merged[-1][:2], hole[:2]) > 0 and overlap(merged[-1][2:], hole[2:]) > 0:
            last = merged.pop()
            hole = Hole(last.start, max(last.end, hole.end), min(last.low, hole.low), max(last.high, hole.high))
        merged.append(hole)
    return [hole for hole in merged if any(overlap(hole[:2], bay[:2]) > 0 for bay in segment.bays)]


def _diameter(hole: Hole) -> float:
    return max(hole.end - hole.start, hole.high - hole.low)


def _outline(hole: Hole, label: str = "") -> Mark:
    return Mark("box", ((0.0, hole.low, hole.start), (0.0, hole.high, hole.end)), label)


def _alone(segment: Segment, hole: Hole) -> Iterator[Finding]:
    assert segment.steel_section is not None
    box, (_, steel_bottom, _, steel_top) = measures.web(segment), segment.steel_section.bounds
    z, working = (hole.start + hole.end) / 2, Working()
    shared: dict[str, Any] = {"clause": "SRC 4.2.4(3)"}
    shared["view"] = views.beam_elevation(segment, hole.start, hole.end)
    size = working.given("D", _diameter(hole), "mm")
    h, d_s = working.given("h", box.depth, "mm"), working.given("d_s", steel_top - steel_bottom, "mm")
    most = working.step("D_max", "min(0.4 × h, 0.7 × d_s)", src.greatest_opening(h=h, d_s=d_s), "mm", "SRC 4.2.4(3)")
    place = amount(z, "mm", decimals=0)
    yield at_most(
        size,
        most,
        "mm",
        text(
            "The opening {place} along the beam is {size} across, against a limit of {most}.",
            place=place,
            size=amount(size, "mm"),
            most=amount(most, "mm"),
        ),
        working=working,
        fix=text("Make the opening no more than {most} across.", most=amount(math.floor(most), "mm")),
        fix_values={"diameter": math.floor(most)},
        marks=(_outline(hole, bare_length(size)),),
        otherwise="warn",  # the size is a "should", and the edges a "shall"
        **shared,
    )
    for what, bottom, top, least in (
        (text("the concrete's edge"), box.bottom, box.top, src.OPENING_TO_CONCRETE_EDGE),
        (text("the steel's edge"), steel_bottom, steel_top, src.OPENING_TO_STEEL_EDGE),
    ):
        ends, working = min((bottom, hole.low), (hole.high, top), key=lambda pair: pair[1] - pair[0]), Working()
        more = rounded_up(least - (ends[1] - ends[0]))
        yield at_least(
            working.given("edge", ends[1] - ends[0], "mm"),
            working.given("edge_min", least, "mm", "SRC 4.2.4(3)"),
            "mm",
            text(
                "The opening {place} along the beam is {edge} from {what}, against a minimum of {least}.",
                place=place,
                edge=amount(ends[1] - ends[0], "mm"),
                what=what,
                least=amount(least, "mm"),
            ),
            working=working,
            fix=text("Move it {more} towards mid-depth, or make it smaller.", more=amount(more, "mm")),
            fix_values={"further_in": more},
            marks=(
                _outline(hole),
                Mark("dimension", tuple((0.0, y, z) for y in ends), bare_length(ends[1] - ends[0])),
            ),
            **shared,
        )


def _apart(segment: Segment, one: Hole, other: Hole) -> Finding:
    centres = tuple((0.0, (hole.low + hole.high) / 2, (hole.start + hole.end) / 2) for hole in (one, other))
    working = Working()
    spacing = working.given("s", math.dist(*centres), "mm")
    mean = (working.given("D1", _diameter(one), "mm") + working.given("D2", _diameter(other), "mm")) / 2
    least = working.step("s_min", "3 × (D1 + D2) / 2", 3 * mean, "mm", "SRC 4.2.4(4)")
    return at_least(
        spacing,
        least,
        "mm",
        text(
            "Two openings, {where}, are {spacing} apart between centres, against a minimum of {least}.",
            where=along_beam(one.start, other.end),
            spacing=amount(spacing, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        clause="SRC 4.2.4(4)",
        fix=text("Space their centres at least {least} apart.", least=amount(rounded_up(least), "mm")),
        fix_values={"spacing": rounded_up(least)},
        view=views.beam_elevation(segment, one.start, other.end),
        marks=(_outline(one), _outline(other), Mark("dimension", centres, bare_length(spacing))),
    )
