"""Whether the members round an RC joint carry it on and confine it (RC 15.2.6 to 15.2.8)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Callable

from panelzone.codes.rc_2023.beam_detailing import greatest_stirrup_pitch
from panelzone.codes.rc_2023.member_strength import least_hoop_force, least_tension_bars
from panelzone.model.joints import BeamEnd, JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import reused
from panelzone.rules.strength.joints.parts import Block, confined_faces, cross_ends
from panelzone.rules.verdicts import exceeds

UNREAD = Unknown(
    text("A member restrains the joint only if it is reinforced, and the bars of one of them are not known."),
    text("Model the bars and hoops of the column above and of every beam at the joint, with their grades."),
)
_COMPARABLE = 0.75  # of a beam's width and depth
_LEAST_STIRRUP = 9.5  # D10


def restraints(direction: JointDirection, block: Block, *, if_unread: bool) -> dict[str, bool]:
    """The three conditions of RC table 18.5.4.3. `if_unread` is the answer for a member whose bars are not known."""

    def holds(test: Callable[..., bool], *subject: object) -> bool:
        try:
            return test(*subject)
        except CannotCheck:
            return if_unread

    above = direction.joint.above
    along = [end for end in _long_enough(direction.ends) if holds(_is_reinforced, end)]
    across = (end for end in _long_enough(cross_ends(direction)) if not end.beam.options.pinned)
    return {
        "column_continuous": above is not None and holds(_carries_column_on, above, block.h),
        "beam_continuous": len({end.sense for end in along}) == 2
        and all(any(_continues(end, far) for far in along) for end in direction.moment_ends),
        "confined": confined_faces(tuple(end for end in across if holds(_can_confine, end)), block.h) == 2,
    }


def _carries_column_on(above: Segment, depth: float) -> bool:
    if above.kind == "steel" or exceeds(depth, above.clear, "mm"):
        return False
    if above.kind != "rc":
        return True
    cage = known(above.cage)
    if not cage.bar_sets or not cage.layers:
        known(UNREAD)
    return all(cage.main_bars_at(z) for z in (0.0, depth - 1)) and cage.layers[0].z < depth


def _long_enough(ends: Iterable[BeamEnd]) -> list[BeamEnd]:
    """Concrete beams that run on for at least their own depth."""
    return [
        end
        for end in ends
        if end.beam.kind != "steel"
        and not exceeds(
            end.top - end.bottom, end.beam.clear if isinstance(end.clear_span, Unknown) else end.clear_span, "mm"
        )
    ]


def _is_reinforced(end: BeamEnd) -> bool:
    return end.beam.kind != "rc" or bool(known(end.bars))


def _continues(end: BeamEnd, far: BeamEnd) -> bool:
    """Whether `far` carries this beam on past the joint."""
    if far.sense == end.sense or far.bottom >= end.top or end.bottom >= far.top:
        return False
    depth, middle = end.top - end.bottom, (end.top + end.bottom) / 2
    sizes = ((end.width, far.width), (depth, far.top - far.bottom))
    if not far.beam.options.pinned and not any(exceeds(_COMPARABLE * own, other, "mm") for own, other in sizes):
        return True
    bars = [] if isinstance(end.bars, Unknown) else [bar for bar in end.bars if abs(bar.z - middle) > depth / 4]
    return bool(bars) and all(
        bar.ending == "through" and far.bottom < bar.z < far.top and abs(bar.offset - far.offset) < far.width / 2
        for bar in bars
    )


def _can_confine(end: BeamEnd) -> bool:
    """Two anchored bars of As,min at the top and at the bottom, and the least stirrups. Steel serves for both."""
    if end.beam.kind != "rc":
        return True
    depth, middle, f_c = end.top - end.bottom, (end.top + end.bottom) / 2, known(end.beam.concrete).fc
    depths = []
    for side in (-1, 1):
        bars = [bar for bar in known(end.bars) if side * (bar.z - middle) > depth / 4 and bar.ending != "straight"]
        if len(bars) < 2:
            return False
        area, f_y = sum(bar.area for bar in bars), min(known(bar.grade).fy for bar in bars)
        depths.append(depth / 2 + sum(bar.area * side * (bar.z - middle) for bar in bars) / area)
        if exceeds(least_tension_bars(f_c=f_c, f_y=f_y, b=end.width, d=depths[-1]), area):
            return False
    least, greatest = least_hoop_force(f_c=f_c, b=end.width), greatest_stirrup_pitch(d=min(depths))
    return all(
        layer.pattern.hoop_diameter >= _LEAST_STIRRUP
        and not exceeds(pitch, greatest, "mm")
        and not exceeds(least * pitch, _leg_force(layer.pattern))
        for layer, pitch in _by_columns(end.beam, depth)
    )


def _by_columns(beam: Segment, depth: float) -> Iterable[tuple[Layer, float]]:
    """The stirrups that serve within one depth of a column's face, each with the gap from the one before."""
    layers = known(beam.cage).layers
    if not layers:
        known(UNREAD)
    for bay in beam.bays:
        for face, inwards, is_column in zip((bay.start, bay.end), (1, -1), bay.supported):
            reached = 0.0
            for layer in layers[::inwards] if is_column and -depth < face < beam.clear + depth else ():
                if reached < depth and (at := inwards * (layer.z - face)) > 0:
                    yield layer, at - reached
                    reached = at


@reused
def _leg_force(pattern: LayerPattern) -> float:
    legs = ((tie, leg) for tie in pattern.ties for leg in tie.legs)
    return sum(tie.area * known(tie.grade).fy for tie, (x0, y0, x1, y1) in legs if abs(y1 - y0) > abs(x1 - x0))
