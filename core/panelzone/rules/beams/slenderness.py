"""`beam-slenderness`."""

from __future__ import annotations

from collections.abc import Iterator

from panelzone.codes.rc_2023 import serviceability as code
from panelzone.codes.rc_2023.section import GREATEST_BAR_STRESS
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Concrete
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import FROM_MODEL, Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import Measure, exceeds, measure_at_least, measure_at_most, rounded_up, worst
from panelzone.rules.wording import bare_length


def _spans(segment: Segment) -> list[Bay]:
    """The bays whose length is known."""
    bays = measures.bays_of(segment)
    return [
        bay
        for bay in bays
        if all(bay.supports) or (any(bay.supports) and bay.kind == "cantilever" and not bay.is_cut_off)
    ]


@rule(
    "beam-slenderness",
    name="Beam depth and lateral support",
    title="Beam too slender for its span",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.role == "beam" and segment.kind == "rc" and bool(_spans(segment)),
    applies_to="RC beams whose supports are in the model",
    measures="The beam's depth against its span, and its clear span against its width.",
    clause="RC 9.2.3.1, 9.3.1",
    limit="h at least l/16, or l/18.5 with one end continuous, l/21 with both and l/8 in a cantilever, times "
    "0.4 + fy/7000. With no slab, lateral supports at most 50 b apart",
    covers=("RC 9.2.3.1", "RC 9.3.1"),
    needs=("the beam's concrete and its supports", "near the limit: the grade of its bars"),
    readings=(
        "Both limits only warn, since a calculation of deflection may replace the first, and a cross beam the second. "
        "A beam that carries brittle partitions needs that calculation at any depth.",
        "l runs between the supports' centres, but no more than h past the clear span. An end is continuous at a "
        "column or a wall, or where the beam goes on, unless it is `pinned`.",
    ),
    rests_on=(),
    aspects=("size", "length"),
)
def beam_slenderness(segment: Segment, context: Context) -> Finding:
    return worst(*(one for bay in _spans(segment) for one in (_depth(segment, bay), *_width(segment, bay))))


def _depth(segment: Segment, bay: Bay) -> Measure:
    box, working, span = measures.web(segment), Working(), bay.end - bay.start
    floor = segment.floor
    depth = working.given("h", max(box.depth, floor.top), "mm")
    is_spanning = all(one and one.carries for one in bay.supports)
    if is_spanning:
        span += min(sum(one.end - one.start for one in bay.supports if one) / 2, depth)
    ratio = code.SPAN_OVER_DEPTH[_continuous_ends(segment, bay)] if is_spanning else code.CANTILEVER_OVER_DEPTH
    weight = segment.concrete.unit_weight if isinstance(segment.concrete, Concrete) else None
    source: str
    try:
        bars = [bar for found in scope.layouts(segment) for bar in found.main_bars]
        f_y, source = max(known(grade).fy for grade in {bar.grade for bar in bars}) if bars else 0.0, FROM_MODEL
    except CannotCheck:
        f_y, source = 0.0, ""
        greatest = code.least_depth(span=span, span_over_depth=ratio, f_y=GREATEST_BAR_STRESS, unit_weight=weight)
        if exceeds(greatest, depth, "mm"):
            raise
    if not f_y:
        f_y, source = GREATEST_BAR_STRESS, text("the greatest that the code allows")
    working.given("l", span, "mm")
    working.given("fy", f_y, "MPa", source)
    least = code.least_depth(span=span, span_over_depth=ratio, f_y=f_y, unit_weight=weight)
    working.given("h_min", least, "mm", text("RC table 9.3.1.1, from l/{ratio:g}", ratio=ratio))

    def word(measure: Measure) -> Finding:
        deeper, z = rounded_up(least, 10), (bay.start + bay.end) / 2
        return measure.finding(
            text(
                "The beam is {depth} deep. Under {least}, its deflection must be calculated.",
                depth=amount(depth, "mm"),
                least=amount(least, "mm"),
            ),
            working=working,
            clause="RC 9.3.1",
            fix=text("Make the beam at least {depth} deep, or calculate its deflection.", depth=amount(deeper, "mm")),
            fix_values={"depth": deeper},
            view=views.beam_elevation(segment, bay.start, bay.end),
            marks=(Mark("dimension", ((0.0, box.bottom, z), (0.0, box.top, z)), bare_length(box.depth)),),
        )

    return measure_at_least(depth, least, "mm", word, "warn")


def _continuous_ends(segment: Segment, bay: Bay) -> int:
    goes_on = (bay is not segment.bays[0], bay is not segment.bays[-1])
    is_fixed = (bool(support and support.kind in ("column", "wall")) for support in bay.supports)
    return 0 if segment.options.pinned else sum(fixed or on for fixed, on in zip(is_fixed, goes_on))


def _width(segment: Segment, bay: Bay) -> Iterator[Measure]:
    if segment.floor.overhangs or segment.options.slab_thickness:
        return
    box, working = measures.web(segment), Working()
    span = working.given("Lb", min(bay.end - bay.start, segment.options.brace_spacing or bay.end - bay.start), "mm")
    most = working.step("Lb_max", "50 × b", code.SUPPORT_WIDTHS * working.given("b", box.width, "mm"), "mm")

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "With no slab beside it, the beam is held sideways every {span}, against a limit of {most}.",
                span=amount(span, "mm"),
                most=amount(most, "mm"),
            ),
            working=working,
            clause="RC 9.2.3.1",
            fix=text("Widen the beam or hold it sideways. If a slab does, model it or set `slab_thickness`.").asks(
                "slab_thickness"
            ),
            view=views.beam_elevation(segment, bay.start, bay.end),
            marks=(Mark("dimension", ((0.0, box.top, bay.start), (0.0, box.top, bay.end)), bare_length(span)),),
        )

    yield measure_at_most(span, most, "mm", word, "warn")
