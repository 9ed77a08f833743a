"""The moments at a column's two ends once the frame has hinged (SRC 9.6.2, RC 18.4.6.1)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelzone.codes.rc_2023.interaction import Curve
from panelzone.model.framed import ColumnEnd
from panelzone.model.joints import JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.cage import LongBar
from panelzone.model.parts.materials import STEEL_MODULUS
from panelzone.model.parts.sections import Direction, axis
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context
from panelzone.rules.strength.columns.axial_share import mean_modulus
from panelzone.rules.strength.columns.column_section import (
    ColumnSection,
    sections_without_modulus,
    with_modulus,
)
from panelzone.rules.strength.shear.webs import BY_HAND
from panelzone.rules.strength.strong_column import joint_moments

_NOT_FRAMED = Unknown(text("No moment beam meets one of the column's ends, so its moment there is not known."), BY_HAND)
_OPEN = Unknown(
    text("The share of the beams' moments that the column takes is not certain, as beside a cantilever or a stub."),
    BY_HAND,
)


class EndMoment(NamedTuple):
    """What the beams can bring, under sway each way. It is infinite where only the column's own strength limits it."""

    own: Curve  # the column's Mpr
    least: tuple[float, float] = (0.0, 0.0)
    most: tuple[float, float] = (math.inf, math.inf)
    has_beams: bool = False
    why: Unknown | None = _NOT_FRAMED  # least and most differ


def greatest_between(curve: Curve, low: float, high: float) -> float:
    if (low, high) == (-math.inf, math.inf):
        return max(curve.peak, 0.0)
    first, last = curve.p.searchsorted((low, high)).tolist()
    within = float(curve.m[first:last].max()) if first < last else 0.0
    return max(within, *curve.moment_at((low, high)).tolist())


def section_at(column: Segment, z: float) -> ColumnSection:
    """Without its modulus."""
    piece = column.at(z)
    return _section_with(piece, piece.main_bars_at(z))


@reused
def _section_with(piece: Segment, bars: Sequence[LongBar]) -> ColumnSection:
    area, sections = sum([bar.area for bar in bars]), sections_without_modulus(piece)
    return min(sections, key=lambda one: abs((one.rc.bar_area if one.rc else 0.0) - area))


@reused
def section_in(column: Segment, z: float, context: Context) -> ColumnSection:
    """With the modulus of that edition."""
    return with_modulus(section_at(column, z), column.at(z), context)


def end_moment(column: Segment, side: int, end: ColumnEnd, along: Direction, context: Context) -> EndMoment:
    own = _probable_curve(section_in(column, side * column.clear, context), axis(along))
    if end.meets == "base" and not end.directions:
        return EndMoment(own, (math.inf, math.inf), why=None)
    joint = next((one for one in end.directions if _own_axis(one, end) == axis(along) and one.moment_ends), None)
    if joint is None:
        return EndMoment(own)
    return _from_beams(own, joint.without_cages, end.is_below, along, context)


@reused
def _from_beams(own: Curve, joint: JointDirection, is_below: bool, along: Direction, context: Context) -> EndMoment:
    try:
        (few, all_beams), (least, most) = _beam_moments(joint), _shares(joint, is_below, context)
    except CannotCheck as missing:
        return EndMoment(own, has_beams=True, why=Unknown(missing.reason, missing.remedy))
    if not is_below and joint.joint.above_axes[axis(joint.direction)][axis(along)] < 0:
        few, all_beams = few[::-1], all_beams[::-1]
    is_loose = any(bar.ending == "straight" for one in joint.moment_ends for bar in one.bars)  # type: ignore[union-attr]
    why = None if (few, least) == (all_beams, most) else joint_moments.UNANCHORED if is_loose else _OPEN
    return EndMoment(own, (least * few[0], least * few[1]), (most * all_beams[0], most * all_beams[1]), True, why)


def _own_axis(joint: JointDirection, end: ColumnEnd) -> int:
    x, y = joint.joint.above_axes[axis(joint.direction)]
    return axis(joint.direction) if end.is_below else int(abs(y) > abs(x))


@reused
def _probable_curve(section: ColumnSection, along: int) -> Curve:
    """In the stronger sense."""
    stronger = section._replace(rc=joint_moments.probable(section.rc)) if section.rc else section
    first, second = joint_moments.column_curves(stronger, along)
    return Curve(first.p, np.maximum(first.m, second.moment_at(first.p)))


@reused
def _beam_moments(joint: JointDirection) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """ΣMpr for each sway: of what is sure to hinge, and of all that might."""
    beams = joint_moments.beams_at(joint)
    for doubt in (*joint.joint.doubts, *(doubt for beam in beams for doubt in beam.end.beam.doubts)):
        if not doubt.aspects or not {"beams", "steel", "bars", "concrete"}.isdisjoint(doubt.aspects):
            raise CannotCheck(doubt.reason, doubt.remedy)
    if joint.joint.doubt:
        raise CannotCheck(joint.joint.doubt.reason, joint.joint.doubt.remedy)
    # Where no beam reaches another column, the model is of one joint and its beams are cut short.
    spanning = [beam for beam in beams if not beam.end.cantilever] or beams

    def total(some: list[joint_moments.Beam], anchored_only: bool) -> tuple[float, ...]:
        steel = sum(map(joint_moments.beam_steel_moment, some))
        return tuple(
            steel + sum(joint_moments.beam_rc_moment(b, sway, anchored_only=anchored_only, hinged=True) for b in some)
            for sway in joint_moments.SWAYS
        )

    return total(spanning, True), total(beams, False)


@reused
def _shares(joint: JointDirection, is_below: bool, context: Context) -> tuple[float, float]:
    """The least and the most of the beams' moments that the column takes."""
    columns, (low, high) = joint_moments.columns_at(joint), joint.joint.heights(joint.direction)
    if len(columns) == 1 or high is None:
        return 1.0, 1.0
    below, above = (
        _stiffness(one.segment.at(one.face), one.axis, context) / height for one, height in zip(columns, (low, high))
    )
    share = round((below if is_below else above) / (below + above), 4)
    is_stub = columns[1].segment.head == "free" and (joint.joint.height_above or 0.0) < 0.6 * low
    return share, 1.0 if is_stub and is_below else share


@reused
def _stiffness(piece: Segment, along: int, context: Context) -> float:
    """Es Is + 0.35 Ec Ig, as in SRC eq. 7.3-4."""
    steel = STEEL_MODULUS * piece.steel_section.inertias[along] if piece.steel_section and piece.steel_area else 0.0
    if piece.kind == "steel" or piece.concrete_section is None:
        return steel
    return steel + 0.35 * mean_modulus(piece, context, Working()) * piece.concrete_section.inertias[along]
