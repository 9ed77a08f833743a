"""Where a composite member's steel is spliced."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from panelzone.codes.src_2011.splices import COUPLER_FROM_PLATES, STEEL_SPLICE_FROM_BEAMS
from panelzone.model.members import COMPOSITE, Segment
from panelzone.model.parts.cage import Splice
from panelzone.model.parts.steelwork import SteelSplice
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import FROM_MODEL, Working
from panelzone.rules.declaration import Context, rule
from panelzone.rules.splices import seen
from panelzone.rules.verdicts import at_least, exceeds, worst
from panelzone.rules.wording import bare_length

_SAY_WHERE = text("Model the splices where they will be, or set `steel_splice` to their height above the floor.").asks(
    "steel_splice"
)


@rule(
    "steel-splice",
    name="Place of steel splices",
    title="Steel spliced too near a joint or the bars' splices",
    group="materials",
    subject="segment",
    applies=lambda segment: any(piece.kind in COMPOSITE for piece in segment.stretches or (segment,)),
    applies_to="composite columns and SRC beams",
    measures="The distance from each splice in a column's steel to the beams, and from any splice in the steel, with "
    "its plates, to the laps and couplers.",
    clause="SRC 8.6.1(2), (3), 8.6.2(3)",
    limit="1000 mm from the beams. Couplers 250 mm from the splice and its plates, and no lap across it",
    covers=("8.6.1(2)", "8.6.1(3)", "8.6.2(3)"),
    needs=("the steel, cut where it is spliced, or `steel_splice`",),
    readings=(
        "Column steel that is only cut in the joint or at the floor, or is over 18 m long, is taken as drawn without "
        "its splices. It is left unchecked unless `steel_splice` gives their height.",
        "A piece that reaches less than 1000 mm past a joint is a panel piece. Its shop welds are not judged.",
        "Couplers within 250 mm of a welded splice are at the same section. Welds and bolts are not judged.",
    ),
    each_piece=False,
    rests_on=("splices", "anywhere"),
    aspects=("steel", "bars"),
)
def steel_splice(segment: Segment, context: Context) -> Finding | None:
    work, source = segment.steelwork, FROM_MODEL
    splices = list(_in_beam(segment)) if segment.role == "beam" else [one for one in work.splices if not one.at_floor]
    is_cut = any(one.at_floor for one in work.splices)
    is_open = (is_cut or work.is_overlong) and not splices
    if is_open and segment.options.steel_splice is not None:
        splices, source = [SteelSplice(work.floor + segment.options.steel_splice)], text("the settings")
    elif is_open:
        reason = (
            text(
                "The steel is cut at the floor or in the joint, as authoring tools draw it. A splice there would fail."
            )
            if is_cut
            else text("The steel is drawn over 18 m long in one piece, so its splices are not modelled.")
        )
        raise CannotCheck(reason, _SAY_WHERE)
    findings = [
        one for splice in splices for one in (*_from_beams(segment, splice, source), *_from_bars(segment, splice))
    ]
    if not findings:
        return None
    finding = worst(*findings)
    others = [one for one in findings if one.status == "fail" and one.clause != finding.clause][:1]
    message, fix = (
        sentences(*(one.message for one in (finding, *others))),
        sentences(*(one.fix for one in (finding, *others))),
    )
    return replace(finding, message=message, fix=fix) if others else finding


def _in_beam(segment: Segment) -> Iterator[SteelSplice]:
    plates = [one for one in segment.fittings if one.role == "splice"]
    for z in segment.splices:
        own = [one for one in plates if one.start <= z <= one.end]
        yield SteelSplice(z, (min(one.start for one in own), max(one.end for one in own)) if own else None)


def _mark(segment: Segment, splice: SteelSplice) -> Mark:
    steel = segment.at(splice.z).steel_section or segment.outer_section
    (x0, y0, x1, y1), (start, end) = steel.bounds, splice.plates or (splice.z - 5, splice.z + 5)
    return Mark("box", ((x0, y0, start), (x1, y1, end)), text("steel splice"))


def _from_beams(segment: Segment, splice: SteelSplice, source: str) -> Iterator[Finding]:
    if segment.role == "beam":
        return
    bottom, top = -segment.beyond[0] - segment.slab, segment.clear + segment.beyond[1]
    faces = [(bottom, splice.z - bottom)] if segment.foot != "base" or segment.steelwork.on_beams else []
    faces += [(top, top - splice.z)] if segment.head != "free" else []
    for face, distance in faces:
        working, distance = Working(), max(distance, 0.0)
        least = amount(STEEL_SPLICE_FROM_BEAMS, "mm")
        yield at_least(
            working.given("x", distance, "mm", source),
            working.given("x_min", STEEL_SPLICE_FROM_BEAMS, "mm", "SRC 8.6.1(3)"),
            "mm",
            sentences(
                text(
                    "The steel is spliced {distance} from the beams, against a minimum of {least}.",
                    distance=amount(distance, "mm"),
                    least=least,
                ),
                "" if source is FROM_MODEL else text("That is from the settings, and not from the model."),
            ),
            working=working,
            clause="SRC 8.6.1(3)",
            fix=text("Move the steel's splice to at least {least} from the beams.", least=least),
            fix_values={"distance": STEEL_SPLICE_FROM_BEAMS},
            view=seen.elevation(segment, face, splice.z),
            marks=(seen.dimension(segment, face, splice.z, bare_length(distance)), _mark(segment, splice)),
        )


def _from_bars(segment: Segment, splice: SteelSplice) -> Iterator[Finding]:
    start, end = splice.plates or (splice.z, splice.z)

    def gap(one: Splice) -> float:
        return max(one.start - end, start - one.end, 0.0)

    bars = seen.modelled(segment)
    if across := [one for one in bars if one.is_lap and one.start < splice.z < one.end]:
        yield Finding(
            "fail",
            text("Bars are lapped across the steel's splice: {count}.", count=len(across)),
            fix=text("Move the laps or the steel's splice, so that they are at different sections."),
            clause="SRC 8.6.1(2)",
            bars=seen.bars_of(across),
            view=seen.elevation(segment, across[0].start, across[0].end),
            marks=(_mark(segment, splice), *seen.splice_marks(across)),
        )
    if couplers := [one for one in bars if not one.is_lap]:
        nearest, working = min(couplers, key=gap), Working()
        at_fault = [one for one in couplers if exceeds(COUPLER_FROM_PLATES, gap(one), "mm")]
        clause, least = "SRC 8.6.2(3)" if splice.plates else "SRC 8.6.1(2)", amount(COUPLER_FROM_PLATES, "mm")
        yield at_least(
            working.given("x", gap(nearest), "mm"),
            working.given("x_min", COUPLER_FROM_PLATES, "mm", "SRC 8.6.2(3)"),
            "mm",
            text(
                "A coupler is {distance} from the steel's splice, against a minimum of {least}.",
                distance=amount(gap(nearest), "mm"),
                least=least,
            ),
            working=working,
            clause=clause,
            fix=text("Keep the couplers {least} from the steel's splice and its plates.", least=least),
            fix_values={"coupler_distance": COUPLER_FROM_PLATES},
            bars=seen.bars_of(at_fault),
            view=seen.elevation(segment, start, end, nearest.start),
            marks=(_mark(segment, splice), *seen.splice_marks(at_fault)),
        )
