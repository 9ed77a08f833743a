"""Pitches, zones and leg areas of hoop layers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np
import shapely

from panelzone.codes.rc_2023.detailing import GREATEST_HOOP_STRENGTH, pitch_in_diameters
from panelzone.codes.src_2011.detailing import end_zone
from panelzone.geometry.boxes import covered_length
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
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
from panelzone.rules.bars.scope import bar_sets, hoop_layers
from panelzone.rules.hoops.holding.perimeter import hoop_boxes, stepped_core
from panelzone.rules.verdicts import Candidate
from panelzone.rules.wording import along_beam

_PROBES = (-0.31, -0.13, 0.13, 0.31)  # shares of the core: off the middle, where webs interrupt the legs
_UNMODELLED_BEAM = 1000.0
_BEND = 3  # diameters from the end of a leg to the outside of its bend


class Gap(NamedTuple):
    """The stretch between two hoop layers, or from the last one to the end of what is judged."""

    bottom: float
    top: float
    layers: tuple[Layer, ...]  # those that bound it
    end: str = ""  # what it ends at, if not at a layer
    in_beam: bool = False
    lean: float = 0.0  # how much wider it is on one side, between hoops that are not parallel

    @property
    def pitch(self) -> float:
        return self.top - self.bottom + self.lean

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
        return (
            low < top
            and bottom < high
            and min(high, top) - max(low, bottom) > min(pitch, high - low) / 2 + LENGTH_TOLERANCE
        )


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


def gaps_between(layers: Sequence[Layer], in_beam: bool = False) -> list[Gap]:
    return [
        Gap(low.z, high.z, (low, high), "", in_beam, 0.0 if low.pattern is high.pattern else _lean(low, high))
        for low, high in zip(layers, layers[1:])
    ]


def _lean(low: Layer, high: Layer) -> float:
    (x0, y0), (x1, y1) = low.pattern.tilt, high.pattern.tilt
    return abs(x1 - x0) + abs(y1 - y0)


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
    if may_be_a_joint(gaps[-1]) and gaps[-1].pitch > pitch + LENGTH_TOLERANCE:
        raise CannotCheck(
            text(
                "The hoops stop {pitch} below the column's top, where the model shows no beam.",
                pitch=amount(gaps[-1].pitch, "mm", decimals=0),
            ),
            text("Add the beams, or model the hoops up to the top."),
        )


def end_zones(segment: Segment) -> tuple[float, list[tuple[float, float]]]:
    """lo, and the two zones in the segment's heights. Each runs on to lo past the edge of a wall that holds it."""
    bottom, top = -segment.beyond[0], segment.clear + segment.beyond[1]
    clear = max(segment.unbraced_along(n).clear for n in (0, 1))
    length = end_zone(depth=max(segment.outer_section.size), clear_height=clear)
    free = [one for one in segment.free_heights if one.is_sure]
    low, high = max([bottom, *(one.bottom for one in free)]), min([top, *(one.top for one in free)])
    return length, [(bottom, min(low + length, top)), (max(high - length, bottom), top)]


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
            if pitch > pitches.get(layer.pattern, -math.inf) + LENGTH_TOLERANCE:
                widest[layer.pattern], pitches[layer.pattern] = gap, pitch
    return widest


@dataclass(frozen=True)
class Confinement:
    """What one layer gives."""

    core: tuple[float, float]  # to the outside of the hoop; of an L or a T, across the arms that have least steel
    areas: tuple[float, float]  # of the legs along x and along y that cross the whole core
    ties: tuple[Tie, ...]  # those that count
    is_round: bool
    core_area: float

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
        return Confinement((diameter, diameter), (area, area), rings, True, math.pi / 4 * diameter**2)
    legs = [(leg, tie.diameter / 2) for tie in hoops for leg in tie.legs]
    low = [min(min(leg[n], leg[n + 2]) - radius for leg, radius in legs) for n in (0, 1)]
    high = [max(max(leg[n], leg[n + 2]) + radius for leg, radius in legs) for n in (0, 1)]
    core = (round(high[0] - low[0], 2), round(high[1] - low[1], 2))
    anchored = (tie for tie in pattern.of_role("crosstie", "other") if _is_anchored(tie, core))
    ties = (*hoops, *pattern.of_role("inner-hoop"), *anchored)
    if (stepped := stepped_core(pattern)) is not None:
        (along_x, width), (along_y, depth) = (_weakest_arm(pattern, ties, n) for n in (0, 1))
        return Confinement((depth, width), (along_x, along_y), ties, False, stepped.area)
    along_x, along_y = (_least_area(ties, n, low[n], high[n]) * _is_unbroken(pattern, n) for n in (0, 1))
    return Confinement(core, (along_x, along_y), ties, False, _area_within(hoops, core))


def _is_unbroken(pattern: LayerPattern, along: int) -> bool:
    """Closed hoops that lie end to end must overlap, or a crack passes between them. A web may part them."""
    if len(pattern.hoops) < 2 or not all(tie.is_loop for tie in pattern.hoops):
        return True
    spans = sorted((box[along], box[along + 2]) for box in hoop_boxes(pattern))
    whole = spans[0][0], max(end for _, end in spans)
    return covered_length(spans, whole) >= whole[1] - whole[0] - _BEND * pattern.hoop_diameter


def _area_within(hoops: Sequence[Tie], core: tuple[float, float]) -> float:
    """That of the rectangle round them, unless they are turned in it or cut its corners."""
    if all(min(abs(x1 - x0), abs(y1 - y0)) < tie.diameter for tie in hoops for x0, y0, x1, y1 in tie.legs):
        return core[0] * core[1]
    hull = shapely.convex_hull(shapely.linestrings(np.concatenate([tie.plan for tie in hoops])))
    return min(core[0] * core[1], float(hull.buffer(hoops[0].diameter / 2, join_style="mitre").area))


def _weakest_arm(pattern: LayerPattern, ties: Sequence[Tie], along: int) -> tuple[float, float]:
    """The area of the legs, and the width of the core that they cross, where it has least for its width."""
    boxes, cuts = hoop_boxes(pattern), []
    edges = sorted(box[side] for box in boxes for side in (along, along + 2))
    for low, high in zip(edges, edges[1:]):
        if high - low > 2 * _BEND * pattern.hoop_diameter:
            crossed = [
                (box[1 - along], box[3 - along]) for box in boxes if box[along] < (low + high) / 2 < box[along + 2]
            ]
            cuts.append((_least_area(ties, along, low, high), covered_length(crossed, (-math.inf, math.inf))))
    return min(cuts, key=lambda cut: cut[0] / cut[1], default=(0.0, 1.0))


def _is_anchored(tie: Tie, core: tuple[float, float]) -> bool:
    """Hooked at both ends, or one of a lapped pair, or a U that goes round a bar."""
    length = sum(math.dist(leg[:2], leg[2:]) for leg in tie.legs)
    hooked = [hook is not None and hook.angle >= LEAST_HOOK for hook in tie.hooks]
    return all(hooked) or len(tie.legs) > 1 or (any(hooked) and length < 0.8 * min(core))


def _least_area(ties: Sequence[Tie], along: int, low: float, high: float) -> float:
    """Of the legs that a line across the core cuts, wherever between two places that is least."""
    stations = [(low + high) / 2 + share * (high - low) for share in _PROBES]
    areas = [0.0] * len(stations)
    for tie in (tie for tie in ties if tie.holds[along]):
        cuts: list[list[float]] = [[] for _ in stations]
        for leg in tie.legs:
            start, run, drift = leg[along], leg[along + 2] - leg[along], leg[3 - along] - leg[1 - along]
            if abs(run) < 1:
                continue
            cosine = abs(run) / math.hypot(run, drift, run * tie.slope[along] + drift * tie.slope[1 - along])
            # In a small hoop, the stations reach the bends.
            bend = _BEND * tie.diameter / abs(run) if tie.role == "hoop" and cosine > 0.995 else 0.0
            for number, at in enumerate(stations):
                if -bend <= (share := (at - start) / run) <= 1 + bend:
                    across, before = leg[1 - along] + drift * share, cuts[number]
                    # Where a bar laps itself it is still one leg.
                    if not before or min([abs(across - other) for other in before]) > 2.5 * tie.diameter:
                        before.append(across)
                        areas[number] += tie.area * (1.0 if cosine > 0.995 else cosine)
    return min(areas)


def practical_pitch(greatest: float) -> float:
    """Rounded down to 5 mm."""
    return max(5 * math.floor((greatest + LENGTH_TOLERANCE) / 5), 5.0)
