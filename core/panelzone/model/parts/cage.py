"""The reinforcement of a column between two heights, or of a beam, in the member's own coordinates.

Identical cages are one object. `bars` fields hold positions in the owner's `bars` array, not scene indexes.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from panelzone.geometry.meshes import Floats
from panelzone.model.parts.development import BarEnd, Crank
from panelzone.model.parts.materials import Rebar
from panelzone.model.unknown import Unknown
from panelzone.reuse import HashedTuple, hashed, plain

LEAST_GIRDER_BAR = 18.5  # D19. Outside a beam, thinner bars are taken as a slab's, a wall's or a stair's
STARTER_REACH = 150.0  # a bar that runs further than this out of a column belongs to something else
COUPLER_LENGTH = 7  # bar diameters that a coupler may take up between a bar and the steel
COUPLER_GAP = 4  # and between two bars that are taken as coupled though no coupler is drawn
IN_LINE = 0.6  # bar diameters between the centres of two such bars
_CLOSING = 8  # diameters that the hooks of a closed hoop may take up between its first and last legs

Row = Literal["top", "bottom", "side", "slab", "column"]  # "slab" is for top bars that are spread beside the beam


@dataclass(frozen=True)
class LongBar:
    """One position in a section: a bar, a lap or a bundle."""

    x: float
    y: float
    diameter: float  # a bundle's equivalent diameter
    area: float
    grade: Rebar | Unknown
    main: bool = True  # else auxiliary, which never counts for strength
    sizes: tuple[float, ...] = ()  # the diameter of each bar that counts; more than one is a bundle
    circles: tuple[tuple[float, float, float], ...] = ()  # x, y and diameter of every bar there, laps included
    bars: tuple[int, ...] = ()
    # The same, wherever its laps and cranks take it. Models do not redraw their hoops for a lap.
    places: tuple[tuple[float, float, float], ...] = ()
    of_wall: bool = False  # thin, and in line with a wall
    row: Row | None = None  # in a beam, whose side bars are never main bars

    def __hash__(self) -> int:
        return hash((self.x, self.y, self.circles, self.bars))  # as telling as every field, and far quicker


_STANDING = attrgetter(*(field.name for field in fields(LongBar) if field.name not in ("circles", "bars")))


@plain
class Splice(NamedTuple):
    is_lap: bool  # else the bars meet end to end, as in a coupler
    start: float
    end: float
    x: float
    y: float
    diameter: float  # of the larger bar
    bars: tuple[int, int]
    smaller: float
    grade: Rebar | Unknown  # the stronger
    apart: float = 0.0  # between the two bars' centres
    is_gap: bool = False  # a lap whose bars stop short of each other, from `start` to `end`
    is_sleeved: bool = False  # its coupler is in the model

    @property
    def length(self) -> float:
        return (self.end - self.start) * (-1 if self.is_gap else 1)


@plain
class BarLine(NamedTuple):
    """A bar, followed through its splices and as far past the member's ends as it goes."""

    row: Row
    x: float
    y: float
    diameter: float
    grade: Rebar | Unknown
    start: float  # a hooked bar ends where its bend begins
    end: float
    ends: tuple[BarEnd, BarEnd]
    splices: tuple[Splice, ...]
    bars: tuple[int, ...]
    cranks: tuple[Crank, ...] = ()


@dataclass(frozen=True, eq=False)
class BarSet:
    """The longitudinal bars over a stretch in which they do not change."""

    bottom: float
    top: float
    bars: tuple[LongBar, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "bars", hashed(self.bars))

    @cached_property
    def main_bars(self) -> tuple[LongBar, ...]:
        return HashedTuple([bar for bar in self.bars if bar.main])


@dataclass(frozen=True)
class Hook:
    angle: float  # degrees
    tail: float  # the straight length after the bend
    seat: tuple[float, float]  # the middle of the bend, on the centreline
    inward: tuple[float, float]  # unit vector from there towards whatever the hook holds
    radius: float  # of the centreline


@dataclass(frozen=True, eq=False)
class Tie:
    """One transverse bar, seen in plan."""

    role: Literal["hoop", "spiral", "crosstie", "corner-crosstie", "inner-hoop", "other"]
    plan: Floats  # (n, 2) centreline
    diameter: float
    area: float
    grade: Rebar | Unknown
    legs: tuple[tuple[float, float, float, float], ...]  # straight runs, without hook tails
    bends: tuple[Hook, ...]  # every bend, hooks included
    hooks: tuple[Hook | None, Hook | None]  # at its two ends
    turns: float  # the sum of its bends, in whole turns
    spare_turns: float = 0.0  # of a spiral: the flat turns at whichever end has fewer
    slope: tuple[float, float] = (0.0, 0.0)  # of its plane along x and y, as where stirrups fan out at a skewed end
    holds: tuple[bool, bool] = (True, True)  # its legs along x, and along y, are anchored round the bars at its place

    @cached_property
    def middle(self) -> tuple[float, float]:
        x, y = ((self.plan.min(axis=0) + self.plan.max(axis=0)) / 2).tolist()
        return x, y

    @cached_property
    def is_loop(self) -> bool:
        """Whether it closes by itself: its last leg comes back to its first."""
        if len(self.legs) < 3:
            return not self.legs and self.turns >= 0.8
        first, last = self.legs[0], self.legs[-1]
        laps = math.dist(first[:2], last[2:]) <= _CLOSING * self.diameter
        return laps or (len(self.legs) > 4 and self.turns >= 0.95)


@dataclass(frozen=True, eq=False)
class LayerPattern:
    """The pieces of one hoop layer. Layers that look alike share one."""

    ties: tuple[Tie, ...]
    is_closed: bool = True  # False for a beam's U-shaped stirrup with no cap

    def of_role(self, *roles: str) -> tuple[Tie, ...]:
        return tuple([tie for tie in self.ties if tie.role in roles])

    @cached_property
    def hoops(self) -> tuple[Tie, ...]:
        """Those that go round the perimeter."""
        return self.of_role("hoop", "spiral")

    @cached_property
    def rings(self) -> tuple[Tie, ...]:
        """Round hoops and turns of spirals, of any size."""
        return tuple([tie for tie in self.ties if not tie.legs and tie.is_loop])

    @cached_property
    def tilt(self) -> tuple[float, float]:
        """How far its hoop's sides at +x and at +y lie ahead of its middle."""
        hoop = self.hoops[0]
        x, y = ((hoop.plan.max(axis=0) - hoop.plan.min(axis=0)) / 2 * hoop.slope).tolist()
        return x, y

    @cached_property
    def hoop_diameter(self) -> float:
        return min(tie.diameter for tie in self.hoops)

    @cached_property
    def is_round(self) -> bool:
        return not any(tie.legs for tie in self.hoops)


@dataclass(frozen=True, eq=False)
class Layer:
    z: float
    pattern: LayerPattern
    bars: tuple[int, ...]  # one per tie of the pattern
    spread: tuple[float, float] = (0.0, 0.0)  # to its first and last hoop, where several lie against each other
    around: tuple[LongBar, ...] = ()  # the bars at its own height, where no set has them: at a crank or in a joint
    missed: tuple[LongBar, ...] = ()  # the main bars outside its hoops, which then count for nothing


@dataclass(frozen=True, eq=False)
class Cage:
    bar_sets: tuple[BarSet, ...]  # from the bottom up, over the clear height or a beam's bays
    layers: tuple[Layer, ...]  # those with a hoop round the main bars, from the bottom up
    loose_ties: tuple[Layer, ...] = ()  # crossties that lie at no hoop's height, and hoops that miss a main bar
    joint_layers: tuple[Layer, ...] = ()  # those in the joint on top
    next_layers: tuple[float | None, float | None] = (None, None)  # the heights of the nearest ones beyond each end
    lines: tuple[BarLine, ...] = ()  # a beam's bars, or a column's main bars
    splices: tuple[Splice, ...] = ()  # of a column's main bars, from the joint under it up
    lowest: float = 0.0  # the height from which a splice is this column's
    starting: int = 0  # a column's main bars that start at its foot, spliced to nothing
    longest_bar: float = 0.0  # of the main bars
    is_laid_out: bool = False  # from a schedule, so it has just the splices that its details state
    hooked: tuple[tuple[int, float, Floats], ...] = ()  # position, diameter and centreline of bars that hook within it

    @cached_property
    def main_sizes(self) -> frozenset[float]:
        return frozenset([size for found in self.bar_sets for bar in found.main_bars for size in bar.sizes])

    @cached_property
    def idle_hoops(self) -> tuple[Layer, ...]:
        """Those that miss a main bar."""
        return tuple(layer for layer in self.loose_ties if layer.missed)

    @cached_property
    def layouts(self) -> dict[BarSet, BarSet]:
        """For each set, the first whose bars stand alike. Most sets differ only in their splices."""
        first: dict[tuple[Any, ...], BarSet] = {}
        return {found: first.setdefault(tuple(map(_STANDING, found.bars)), found) for found in self.bar_sets}

    def layout_at(self, z: float) -> tuple[LongBar, ...]:
        """As `bars_at`, for what does not look at the bars' `circles` and `bars`."""
        found = self.set_at(z)
        return self.layouts[found].bars if found else ()

    def set_at(self, z: float) -> BarSet | None:
        """The bars at this height, or at the nearest height that is judged."""
        for found in self.bar_sets:
            if found.bottom <= z <= found.top:
                return found
        return min(self.bar_sets, key=lambda one: max(one.bottom - z, z - one.top), default=None)

    def bars_at(self, z: float) -> tuple[LongBar, ...]:
        found = self.bar_sets[0] if len(self.bar_sets) == 1 else self.set_at(z)
        return found.bars if found else ()

    def bars_round(self, layer: Layer) -> tuple[LongBar, ...]:
        return layer.around or self.bars_at(layer.z)

    def main_bars_at(self, z: float) -> tuple[LongBar, ...]:
        found = self.set_at(z)
        return found.main_bars if found else ()

    def between(self, bottom: float, top: float) -> Cage:
        """The part between two heights. Where that holds no bars or no hoops, the nearest stand for them."""
        sets = [one for one in self.bar_sets if one.bottom < top and bottom < one.top]
        sets = sets or sorted(self.bar_sets, key=lambda one: max(one.bottom - top, bottom - one.top))[:1]
        layers = [layer for layer in self.layers if bottom <= layer.z < top]
        layers = layers or sorted(self.layers, key=lambda layer: max(layer.z - top, bottom - layer.z))[:1]
        below = max((layer.z for layer in self.layers if layer.z < layers[0].z), default=self.next_layers[0])
        above = min((layer.z for layer in self.layers if layer.z > layers[-1].z), default=self.next_layers[1])
        loose = tuple(layer for layer in self.loose_ties if bottom <= layer.z < top)
        return replace(self, bar_sets=tuple(sets), layers=tuple(layers), loose_ties=loose, next_layers=(below, above))
