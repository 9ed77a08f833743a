"""The share of its yield strength that a bar can take at each place along its member.

It rises in a straight line from each end over the length that the end needs, and dips at a lap that is too short.
Every answer is a pair: what it surely takes, and what it may take if all that is not known is at its best.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from panelzone.codes.rc_2023 import anchorage as rc
from panelzone.codes.rc_2023 import laps
from panelzone.geometry.boxes import overlap
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.cage import COUPLER_LENGTH, STARTER_REACH, BarLine, LongBar
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Bay, Support
from panelzone.model.unknown import known
from panelzone.reuse import reused
from panelzone.rules.development.lengths import Bond, Need, need
from panelzone.rules.hoops.hoop_geometry import confinement_of
from panelzone.rules.splices.laps import lap_shares

AT_SUPPORT = 150.0  # a bar that stops this near the end of its bay runs to that end
SHARE_READING = (
    "A bar's strength rises in a straight line from its end, over ld, ldh or ldt, counting only its length in "
    "concrete. A lap that is too short carries its share. A bar that is cut off in the span does not count for d or 12 "
    "diameters from its end (RC 9.7.3.3). Hoops and grades that are not known are tried at their best and their worst."
)
_IN_STEEL = 60.0  # a bar that is welded to a coupler may be drawn this far into the steel


class Ramp(NamedTuple):
    """A share that rises away from one place."""

    origin: float
    sense: int  # the way that it rises; 0 for both ways, from a length of `flat` each side
    length: float  # over which it would rise from nothing to all
    floor: float = 0.0  # what it has at least
    idle: float = -math.inf  # this near the origin, the bar does not count at all (RC 9.7.3.3)
    flat: float = 0.0

    def at(self, z: float) -> float:
        if not self.sense:
            return min(self.floor + max(abs(z - self.origin) - self.flat, 0.0) / self.length, 1.0)
        run = self.sense * (z - self.origin)
        return 0.0 if run < self.idle else min(max((run + LENGTH_TOLERANCE) / self.length, self.floor), 1.0)

    def corners(self) -> list[float]:
        if not self.sense:
            runs = self.flat, self.flat + (1 - self.floor) * self.length
            return [self.origin + sense * run for run in runs for sense in (-1, 1)]
        runs = max(self.idle, self.floor * self.length), max(self.idle, self.length)
        return [self.origin + self.sense * run for run in runs]


class Anchor(NamedTuple):
    """One end of a bar, seen from the face at that end of its clear span."""

    need: Need
    embedded: float  # in concrete, past the face; negative if it stops short
    is_open: bool  # it may be held by something that the model leaves out
    is_cut_off: bool  # it stops within the span
    ramps: tuple[Ramp | None, Ramp | None]  # sure, and at best; None where it is held in full


class Development(NamedTuple):
    line: BarLine
    anchors: tuple[Anchor, Anchor]
    ramps: tuple[tuple[Ramp, ...], tuple[Ramp, ...]]

    def share(self, z: float, *, sure: bool) -> float:
        return min([ramp.at(z) for ramp in self.ramps[not sure]], default=1.0)

    def corners(self) -> set[float]:
        """The places between which its shares are straight lines."""
        return {z for ramps in self.ramps for ramp in ramps for z in ramp.corners()}


@reused
def developments(segment: Segment, bay: Bay | None) -> tuple[Development, ...]:
    """Of the main bars in one bay of a beam, or in a column."""
    span = (bay.start, bay.end) if bay else (0.0, segment.clear)
    lines = [line for line in known(segment.cage).lines if line.row != "side"]
    return tuple(_development(segment, bay, line) for line in lines if overlap((line.start, line.end), span) > 0)


def _development(segment: Segment, bay: Bay | None, line: BarLine) -> Development:
    first, second = (_anchor(segment, bay, line, side) for side in (0, 1))
    sure, best = ([ramp for ramp in pair if ramp] for pair in zip(first.ramps, second.ramps))
    for lap, shares, length in lap_shares(segment, line):
        for ramps, share in zip((sure, best), shares):
            if share < 1:
                ramps.append(Ramp((lap.start + lap.end) / 2, 0, length, share, flat=(lap.end - lap.start) / 2))
    return Development(line, (first, second), (tuple(sure), tuple(best)))


def _anchor(segment: Segment, bay: Bay | None, line: BarLine, side: int) -> Anchor:
    end, outwards = line.ends[side], 1 if side else -1
    face = (bay.start, bay.end)[side] if bay else side * segment.clear
    support, past = bay.supports[side] if bay else None, outwards * (end.tip - face)
    wanted = need(end, _bond(segment, bay, line, side, past), is_column_bar=bay is None)
    origin, is_cut_off = end.tip - outwards * end.exposed, past < -AT_SUPPORT
    sure = Ramp(origin, -outwards, wanted.most)
    is_open = end.goes_on or _sticks_out(line, side, face, support)
    if bay is None:
        # Bars that are drawn a storey at a time start at its floor.
        is_drawn_so = not side and segment.foot != "base" and end.form == "straight"
        is_drawn_so = is_drawn_so and end.tip >= known(segment.cage).lowest
        # A schedule has no starters, so laid-out bars stop at the footing whatever the drawings show.
        is_on_footing = not side and segment.foot == "base" and not known(segment.cage).is_laid_out
        is_open |= not is_cut_off and (end.concrete is None or (past < 1 and not is_on_footing) or is_drawn_so)
        # Rules of their own judge the bars that end at the head, so its strength may count them whole.
        if side and not is_cut_off:
            return Anchor(wanted, past - end.exposed, is_open, False, (sure, None))
    elif _is_tip(bay, side) and past > -_depth(segment, line):
        # Load near a free end reaches the bars by a strut, and needs them only a depth back.
        sure, is_cut_off = sure._replace(floor=min(_depth(segment, line) / wanted.most, 1.0)), False
    elif is_cut_off:
        sure = sure._replace(idle=laps.cut_off_extension(d=_depth(segment, line), d_b=line.diameter))
    elif support is None or (end.concrete is None and support.kind != "column"):
        is_open = True
        sure = sure._replace(floor=rc.BOTTOM_BAR_EMBEDMENT / wanted.most * (line.row == "bottom"))
    elif _meets_steel(line, side, support, past):
        return Anchor(wanted, past, False, False, (None, None))
    elif segment.kind != "rc" and support.kind == "column" and 0 < past - end.exposed < wanted.least - 1:
        # An SRC beam's bar that is not anchored in the column is auxiliary there (SRC 5.4).
        sure = sure._replace(idle=past + laps.cut_off_extension(d=_depth(segment, line), d_b=line.diameter))
    best = None if is_open and not is_cut_off else sure._replace(length=wanted.least)
    return Anchor(wanted, past - end.exposed, is_open, is_cut_off, (sure, best))


def _is_tip(bay: Bay, side: int) -> bool:
    return bay.root == 1 - side and bay.end - bay.start <= LONGEST_CANTILEVER


def _sticks_out(line: BarLine, side: int, face: float, support: Support | None) -> bool:
    """Whether it runs on out of the far side of what it enters, as a starter for something else would."""
    end, far = line.ends[side], (support.start, support.end)[side] if support else face
    return min(end.exposed, (end.tip - far) * (1 if side else -1)) > STARTER_REACH


def _meets_steel(line: BarLine, side: int, column: Support, past: float) -> bool:
    """As in a coupler that is welded to the column's steel."""
    end = line.ends[side]
    if column.steel is None or past <= 0 or end.form == "hook":
        return False
    left, right, near, far = column.steel
    gap = near - end.tip if side else end.tip - far
    return left <= end.x <= right and -_IN_STEEL <= gap <= COUPLER_LENGTH * line.diameter


def _depth(beam: Segment, line: BarLine) -> float:
    _, bottom, _, top = beam.outer_section.bounds
    return max(line.y - bottom, top - line.y)


def _bond(segment: Segment, bay: Bay | None, line: BarLine, side: int, past: float) -> Bond:
    end, support = line.ends[side], bay.supports[side] if bay else None
    inner = end.tip - (1 if side else -1) * max(past + AT_SUPPORT, line.diameter)
    own = segment.at(inner).concrete
    is_top = bay is not None and line.y - line.diameter / 2 - segment.outer_section.bounds[1] > laps.TOP_BAR
    bar = bar_of(segment, line, inner)
    bond = Bond(line.diameter, line.grade, own, is_top, bundled=len(bar.sizes) if bar else 1)
    if past <= 0:
        return bond._replace(k_tr=_transverse_index(segment, line, side))
    bond = bond._replace(concrete=(support and support.concrete) or end.concrete or own)
    if bay is None and side and segment.head == "joint" and segment.kind == "rc" and segment.options.seismic:
        return bond._replace(joint="seismic")
    if not (bay and support and support.kind == "column" and support.across[0] < end.x < support.across[1]):
        return bond
    depth = support.end - support.start
    if support.steel and end.holds and end.form == "hook":
        return bond._replace(joint="encased")
    return bond._replace(joint="seismic" if bay.hinges[side] else "ordinary", core=depth)


def bar_of(segment: Segment, line: BarLine, z: float) -> LongBar | None:
    """The position in the section that this bar has, alone or in a bundle."""
    return next((bar for bar in known(segment.cage).bars_at(z) if not set(bar.bars).isdisjoint(line.bars)), None)


def _transverse_index(segment: Segment, line: BarLine, side: int) -> float | None:
    """Ktr of a beam's own stirrups, over the 50 diameters from a bar's end."""
    cage, tip, reach = known(segment.cage), line.ends[side].tip, 50 * line.diameter
    start, stop = (tip - reach, tip) if side else (tip, tip + reach)
    layers = [layer for layer in cage.layers if start <= layer.z <= stop]
    if segment.role != "beam" or not cage.layers:
        return None
    if len(layers) < 2:
        return 0.0
    alongside = sum(
        abs(other.y - line.y) <= 1.5 * line.diameter and abs(other.ends[side].tip - tip) < reach for other in cage.lines
    )
    area = min(confinement_of(pattern).area("y") for pattern in {layer.pattern for layer in layers})
    pitch = max(high.z - low.z for low, high in zip(layers, layers[1:]))
    return laps.transverse_index(a_tr=area, s=pitch, n=alongside)


def held_at_face(beam: Segment, bay: Bay, side: int) -> Iterator[Development]:
    """The bars that may be developed in full at this end of the bay."""
    z = (bay.start, bay.end)[side]
    return (one for one in developments(beam, bay) if one.share(z, sure=False) >= 1)
