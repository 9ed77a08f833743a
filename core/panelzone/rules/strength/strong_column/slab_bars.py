"""The slab that adds to a beam's moment at an RC column (RC 18.4.3.2, 6.3.2)."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.codes.rc_2023.slabs import LEAST_SLAB_RATIO, flange_overhang
from panelzone.model.joints import BeamEnd, JointDirection
from panelzone.model.parts.sections import across
from panelzone.model.text import text
from panelzone.model.unknown import Unknown, known

USUAL_THICKNESS = 150.0
_USUAL_RATIO = 126.7 / 200 / USUAL_THICKNESS  # in each of two layers: D13 at 200 mm
_TO_BARS = 30.0  # from a slab's face

READING = (
    "At an RC column, the slab within the flange width of RC 6.3.2 acts with a concrete beam. Its bars come from the "
    "model, at the beam's end that has most, or else from `slab_bars`, with the grade of the beam's. Without either, "
    "the joint passes only if it would with two layers of D13 at 200 mm in a 150 mm slab."
)
UNTOLD = Unknown(
    text("The joint holds against the beams alone, but may not with the slab's bars, which count too (RC 18.4.3.2)."),
    text("Model the slabs and their bars, or set `slab_bars`, with `slab_thickness` if the model has no slabs.").asks(
        "slab_bars", "slab_thickness"
    ),
)


class Slab(NamedTuple):
    width: float  # of its flanges together
    bars: tuple[tuple[float, float, float], ...]  # height above the beam's underside, area and fy


def slab_bounds(subject: JointDirection, end: BeamEnd) -> tuple[Slab | None, Slab | None]:
    """The least that surely acts with the beam, and the most that may. They are the same where the slab is known."""
    floor, options = end.beam.floor, end.beam.options
    if subject.joint.below.kind != "rc" or end.beam.kind == "steel" or (floor.is_modelled and not floor.overhangs):
        return None, None
    l_n = end.beam.clear if isinstance(end.clear_span, Unknown) else end.clear_span
    h = floor.thickness or options.slab_thickness or USUAL_THICKNESS
    top = floor.top or end.top - end.bottom

    def flanges(sides: int) -> list[float]:
        most = flange_overhang(h=h, l_n=l_n, both_sides=sides == 2)
        return [min(reach, most) for reach in floor.overhangs] or [most] * sides

    def with_layers(sides: int, layers: tuple[float, ...]) -> Slab:
        width, f_y = sum(flanges(sides)), max((known(bar.grade).fy for bar in known(end.bars)), default=0.0)
        heights = (top - _TO_BARS, top - h + _TO_BARS)
        return Slab(width, tuple((z, area * width, f_y) for z, area in zip(heights, layers) if area))

    sides = len(floor.overhangs) or 2
    widths = flanges(sides)
    modelled = [bar for bar in floor.bars if bar.beside <= max(widths)]
    # Fewer than the least that a slab may have are trimmers, and its mat was left out.
    if modelled and sum(bar.area for bar in modelled) >= LEAST_SLAB_RATIO * h * sum(widths):
        slab = Slab(sum(widths), tuple((bar.height, bar.area, known(bar.grade).fy) for bar in modelled))
        return slab, slab
    if options.slab_bars is None:
        return None, with_layers(sides, (_USUAL_RATIO * h,) * 2)
    most = with_layers(sides, options.slab_bars)
    if floor.overhangs:
        return most, most
    if not any(options.slab_bars):
        return None, None
    # With no slab in the model, there is surely some on each side from which a cross beam comes.
    sure = len({other.sense for other in subject.joint.ends_along(across(subject.direction))})
    return (with_layers(max(sure, 1), options.slab_bars) if options.slab_thickness else None), most
