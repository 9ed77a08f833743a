"""`crack-control`: the spacing of an RC beam's bars along the faces that are in tension."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from panelzone.codes.rc_2023.serviceability import SKIN_DEPTH, crack_spacing
from panelzone.model.members import Segment
from panelzone.model.parts.cage import LongBar
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding, Mark, Status
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.beams.measures import Box
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import Measure, exceeds, measure_at_most, worst
from panelzone.rules.wording import bare_length

_INSIDE = 100.0  # from a support's face, clear of bars that stop there
_IN_LINE = 40.0  # bars this near the outermost lie along the same side
_UNLESS = text("A calculated service stress under 2 fy/3 may allow more.")


@rule(
    "crack-control",
    name="Crack control and skin bars",
    title="Beam bars too far apart to control cracks",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.role == "beam" and segment.kind == "rc" and bool(measures.bays_of(segment)),
    applies_to="RC beams",
    measures="The spacing of the bars nearest the tension face and, in a beam over 900 mm deep, of those up its sides "
    "to half its depth.",
    clause="RC 9.7.2.2, 9.7.2.3, 24.3",
    limit="min(380 (2800/fs) − 2.5 cc, 300 (2800/fs)) mm, with fs = 2 fy/3 in kgf/cm²",
    covers=("RC 9.7.2.2", "RC 9.7.2.3"),
    needs=(measures.NEEDS_BARS,),
    readings=(
        "Service loads put the bottom in tension at mid-span, and the top at a column or a wall and where the beam "
        "goes on over a support. A cantilever is judged at its root.",
        "A wider spacing only warns, since fs may be calculated. A side with no skin bar where one is needed fails.",
    ),
    rests_on=("positions", "cover", "cut-offs", "anchorage", "side-bars"),
    aspects=("bars", "cover", "size"),
)
def crack_control(segment: Segment, context: Context) -> Finding | None:
    scope.bar_sets(segment)
    box, cage, found = measures.web(segment), known(segment.cage), []
    places = {(cage.layout_at(z), side): z for bay in measures.bays_of(segment) for z, side in _tensions(segment, bay)}
    for (bars, side), z in places.items():
        # A face with no bars at all is for the rules on bending and on continuous bars.
        if layer := measures.outer_layer(bars, side):
            found.append(_along_face(segment, box, layer, side, z))
            if exceeds(box.depth, SKIN_DEPTH, "mm"):
                found += [_up_side(segment, box, bars, layer[end], side, z) for end in (0, -1)]
    return worst(*found) if found else None


def _tensions(segment: Segment, bay: Bay) -> Iterator[tuple[float, int]]:
    """Places in this piece, each with +1 where the top is in tension and -1 where the bottom is."""
    places = [] if bay.kind == "cantilever" and not bay.is_cut_off else [((bay.start + bay.end) / 2, -1)]
    ends = zip(bay.supports, (bay.start + _INSIDE, bay.end - _INSIDE), (segment.bays[0], segment.bays[-1]))
    for support, z, last in ends:
        is_fixed = support and (support.kind in ("column", "wall") or bay.kind == "cantilever")
        if bay is not last or (is_fixed and not segment.options.pinned):
            places.append((z, 1))
    return (place for place in places if segment.span[0] <= place[0] <= segment.span[1])


def _limit(bars: Sequence[LongBar], cover: float, working: Working) -> float:
    f_y = working.given("fy", max(known(bar.grade).fy for bar in bars), "MPa")
    return working.given("s_max", crack_spacing(f_y=f_y, c_c=working.given("cc", cover, "mm")), "mm", "RC 24.3.2")


def _along_face(segment: Segment, box: Box, layer: Sequence[LongBar], side: int, z: float) -> Measure:
    working, face = Working(), box.top if side > 0 else box.bottom
    most = _limit(layer, min(side * (face - bar.y) - bar.diameter / 2 for bar in layer), working)
    # A lone bar must serve the whole width (RC 24.3.3).
    xs = [bar.x for bar in layer] if len(layer) > 1 else [box.left, box.right]
    left, right = max(zip(xs, xs[1:]), key=lambda pair: pair[1] - pair[0])
    spacing = working.given("s", right - left, "mm")

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "The {face} bars are {spacing} apart where they are in tension, against a limit of {most}.",
                face=measures.FACES[side],
                spacing=amount(spacing, "mm"),
                most=amount(most, "mm"),
            ),
            working=working,
            clause="RC 9.7.2.2",
            fix=text(
                "Use more bars in that layer, at most {most} apart. {unless}",
                most=amount(most, "mm", decimals=0),
                unless=_UNLESS,
            ),
            fix_values={"spacing": most},
            view=views.segment_section(segment, z),
            marks=(Mark("dimension", tuple((x, layer[0].y, z) for x in (left, right)), bare_length(spacing)),),
        )

    return measure_at_most(spacing, most, "mm", word, "warn")


def _up_side(segment: Segment, box: Box, bars: Sequence[LongBar], corner: LongBar, side: int, z: float) -> Measure:
    middle, working = (box.top + box.bottom) / 2, Working()
    outwards, face = (1, box.right) if corner.x > (box.left + box.right) / 2 else (-1, box.left)
    own = [bar for bar in bars if bar.row != "slab" and outwards * (bar.x - corner.x) >= -_IN_LINE]
    skin = [bar for bar in own if bar.row == "side"]
    most = _limit(
        skin or [corner], min(outwards * (face - bar.x) - bar.diameter / 2 for bar in skin or [corner]), working
    )
    # Skin bars may stop at half the depth, so the gap that spans it counts only as far as that.
    ys = sorted({middle, *(bar.y for bar in own if side * (bar.y - middle) > 0)})
    low, high = max(zip(ys, ys[1:]), key=lambda pair: pair[1] - pair[0], default=(middle, corner.y))
    spacing = working.given("s", abs(high - low), "mm")
    otherwise: Status = "warn" if any(side * (bar.y - middle) > -_IN_LINE for bar in skin) else "fail"

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "The beam is over 900 mm deep, and {spacing} of its side has no skin bar, against a limit of {most}.",
                spacing=amount(spacing, "mm"),
                most=amount(most, "mm"),
            ),
            working=working,
            clause="RC 9.7.2.3",
            fix=text(
                "Put D10 to D16 bars along both sides, at most {most} apart.", most=amount(most, "mm", decimals=0)
            ),
            fix_values={"spacing": most},
            view=views.segment_section(segment, z),
            marks=(Mark("dimension", tuple((corner.x, y, z) for y in (low, high)), bare_length(spacing)),),
        )

    return measure_at_most(spacing, most, "mm", word, otherwise)
