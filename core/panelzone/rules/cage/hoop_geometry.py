"""Pitches, zones and leg areas of hoop layers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np

from panelzone.codes.rc_2023.detailing import GREATEST_HOOP_STRENGTH, pitch_in_diameters
from panelzone.codes.src_2011.detailing import end_zone
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer, LayerPattern, Tie
from panelzone.model.parts.materials import Rebar
from panelzone.model.parts.seating import LEAST_HOOK
from panelzone.model.parts.sections import Direction, axis
from panelzone.model.results import Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.cage.scope import bar_sets, hoop_layers
from panelzone.rules.verdicts import Candidate
from panelzone.rules.wording import along_beam

_PROBES = (-0.31, -0.13, 0.13, 0.31)  # shares of the core: off the middle, where webs interrupt the legs
_UNMODELLED_BEAM = 1000.0


class Gap(NamedTuple):
    """The stretch between two hoop layers, or from the last one to the end of what is judged."""

    bottom: float
    top: float
    layers: tuple[Layer, ...]  # those that bound it
    end: str = ""  # what it ends at, if not at a layer
    in_beam: bool = False

    @property
    def pitch(self) -> float:
        return self.top - self.bottom

    @property
    def where(self) -> str:
        if self.in_beam:
            return along_beam(self.bottom, self.top)
        return text(
            "from {bottom} to {top} up",
            bottom=amount(self.bottom, "mm", bare=True, decimals=0),
            top=amount(self.top, "mm", decimals=0),
        )

    @property
    def bars(self) -> tuple[int, ...]:
        return tuple([bar for layer in self.layers for bar in layer.bars])

    def reaches_into(self, bottom: float, top: float, pitch: float) -> bool:
        """A hoop serves half a pitch either side, so a gap counts in a zone that it enters by more than that."""
        low, high = self.bottom, self.top
        return low < top and bottom < high and min(high, top) - max(low, bottom) > min(pitch, high - low) / 2 + 0.05


class PitchLimit(NamedTuple):
    pitch: float
    working: Working
    clause: str
    zone: str = ""  # "end" in an end zone, "first" for the hoop next to a joint


def by_bar_grade(segment: Segment, within: Callable[[float], Candidate]) -> Candidate:
    """Judge with the number of bar diameters that the grade allows, doing without the grade where it cannot matter."""
    if segment.kind != "rc":
        return within(6.0)
    grades = [bar.grade for found in bar_sets(segment) for bar in found.main_bars]
    if any(isinstance(grade, Unknown) for grade in grades):
        lenient = within(6.0)
        if lenient.status == "fail":
            return lenient
        strict = within(5.0)
        if strict.status == "pass":
            return strict
    return within(pitch_in_diameters(f_y=max((known(grade).fy for grade in grades), default=0.0)))


def gaps_between(layers: Sequence[Layer]) -> list[Gap]:
    return [Gap(low.z, high.z, (low, high)) for low, high in zip(layers, layers[1:])]


@reused
def column_gaps(segment: Segment) -> list[Gap]:
    """Every gap of the clear height, its two ends included."""
    layers = hoop_layers(segment)
    below, above = known(segment.cage).next_layers
    first, last = layers[0], layers[-1]
    runs_on = ("splice", "floor")
    carried_on = below is not None and (segment.foot in runs_on or below >= -segment.slab)
    foot = Gap(below, first.z, (first,)) if carried_on and below is not None else None
    head = Gap(last.z, above, (last,)) if segment.head in runs_on and above is not None else None
    return [
        foot or Gap(0.0, first.z, (first,), segment.foot),
        *gaps_between(layers),
        head or Gap(last.z, segment.clear, (last,), segment.head),
    ]


def may_be_a_joint(gap: Gap) -> bool:
    """Hoops that stop short of a top that meets nothing may be stopping under a beam that was not modelled."""
    return gap.end == "free" and gap.pitch <= _UNMODELLED_BEAM


def require_hoops_to_the_top(gaps: Sequence[Gap], pitch: float) -> None:
    if may_be_a_joint(gaps[-1]) and gaps[-1].pitch > pitch + 0.05:
        raise CannotCheck(
            text(
                "The hoops stop {pitch} below the column's top, where the model shows no beam.",
                pitch=amount(gaps[-1].pitch, "mm", decimals=0),
            ),
            text("Add the beams, or model the hoops up to the top."),
        )


def end_zones(segment: Segment) -> tuple[float, list[tuple[float, float]]]:
    """lo, and the two zones in the segment's heights."""
    bottom, top = -segment.beyond[0], segment.clear + segment.beyond[1]
    clear = max(segment.unbraced_along(n).clear for n in (0, 1))
    length = end_zone(depth=max(segment.outer_section.size), clear_height=clear)
    return length, [(bottom, bottom + length), (top - length, top)]


def pitch_mark(gap: Gap, width: float, label: str) -> Mark:
    """`width` is a column's along x, or a beam's depth."""
    if gap.in_beam:
        return Mark("dimension", ((0.0, width / 2, gap.bottom), (0.0, width / 2, gap.top)), label)
    return Mark("dimension", ((width / 2, 0.0, gap.bottom), (width / 2, 0.0, gap.top)), label)


def tie_mark(tie: Tie, z: float, label: str) -> Mark:
    return Mark("line", tuple([(x, y, z) for x, y in tie.plan.tolist()]), label)


def widest_by_pattern(gaps: Iterable[Gap]) -> dict[LayerPattern, Gap]:
    """For each arrangement of ties, the widest gap that a layer of it must serve."""
    widest: dict[LayerPattern, Gap] = {}
    pitches: dict[LayerPattern, float] = {}
    for gap in gaps:
        pitch = gap.pitch
        for layer in gap.layers:
            if pitch > pitches.get(layer.pattern, -math.inf) + 0.05:
                widest[layer.pattern], pitches[layer.pattern] = gap, pitch
    return widest


@dataclass(frozen=True)
class Confinement:
    """What one layer gives."""

    core: tuple[float, float]  # to the outside of the hoop
    areas: tuple[float, float]  # of the legs along x and along y that cross the whole core
    ties: tuple[Tie, ...]  # those that count
    is_round: bool

    @property
    def core_area(self) -> float:
        return self.core[0] * self.core[1] * (math.pi / 4 if self.is_round else 1.0)

    def area(self, direction: Direction) -> float:
        return self.areas[axis(direction)]

    @cached_property
    def grades(self) -> frozenset[Rebar | Unknown]:
        return frozenset(tie.grade for tie in self.ties)

    @cached_property
    def yield_strength(self) -> float:
        return min(GREATEST_HOOP_STRENGTH, *(known(tie.grade).fy for tie in self.ties))


@reused
def confinement_of(pattern: LayerPattern) -> Confinement:
    hoops = pattern.hoops
    rings = tuple(tie for tie in hoops if not tie.legs)
    if len(rings) == len(hoops):
        centre = (rings[0].plan.min(axis=0) + rings[0].plan.max(axis=0)) / 2
        diameter = 2 * float(np.median(np.hypot(*(rings[0].plan - centre).T))) + rings[0].diameter
        area = 2 * sum(tie.area for tie in rings)
        return Confinement((diameter, diameter), (area, area), rings, True)
    legs = [(leg, tie.diameter / 2) for tie in hoops for leg in tie.legs]
    low = [min(min(leg[n], leg[n + 2]) - radius for leg, radius in legs) for n in (0, 1)]
    high = [max(max(leg[n], leg[n + 2]) + radius for leg, radius in legs) for n in (0, 1)]
    core = (round(high[0] - low[0], 2), round(high[1] - low[1], 2))
    anchored = (tie for tie in pattern.of_role("crosstie", "other") if _is_anchored(tie, core))
    ties = (*hoops, *pattern.of_role("inner-hoop"), *anchored)
    along_x, along_y = (
        _least_area(ties, n, [(low[n] + high[n]) / 2 + share * core[n] for share in _PROBES]) for n in (0, 1)
    )
    return Confinement(core, (along_x, along_y), ties, False)


def _is_anchored(tie: Tie, core: tuple[float, float]) -> bool:
    """Hooked at both ends, or one of a lapped pair, or a U that goes round a bar."""
    length = sum(math.dist(leg[:2], leg[2:]) for leg in tie.legs)
    hooked = [hook is not None and hook.angle >= LEAST_HOOK for hook in tie.hooks]
    return all(hooked) or len(tie.legs) > 1 or (any(hooked) and length < 0.8 * min(core))


def _least_area(ties: Sequence[Tie], along: int, stations: Sequence[float]) -> float:
    """Of the legs that a line across the core cuts, at whichever station that is least."""
    areas = [0.0] * len(stations)
    for tie in (tie for tie in ties if tie.holds[along]):
        cuts: list[list[float]] = [[] for _ in stations]
        for leg in tie.legs:
            start, run, drift = leg[along], leg[along + 2] - leg[along], leg[3 - along] - leg[1 - along]
            if abs(run) < 1:
                continue
            cosine = abs(run) / math.hypot(run, drift)
            for number, at in enumerate(stations):
                if 0 <= (share := (at - start) / run) <= 1:
                    across, before = leg[1 - along] + drift * share, cuts[number]
                    # Where a bar laps itself it is still one leg.
                    if not before or min([abs(across - other) for other in before]) > 2.5 * tie.diameter:
                        before.append(across)
                        areas[number] += tie.area * (1.0 if cosine > 0.995 else cosine)
    return min(areas)


def practical_pitch(greatest: float) -> float:
    """Rounded down to 5 mm."""
    return max(5 * math.floor((greatest + 0.05) / 5), 5.0)
