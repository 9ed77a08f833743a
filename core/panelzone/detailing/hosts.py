"""What a cage is laid out in: a column's storey with its joints, and a beam's span with its supports."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple, Union

from panelzone.detailing.fitting import Stretch
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.reuse import CacheKeyed

Point = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Lift(CacheKeyed):
    """One storey of a column. Its frame starts at the centre of its section, where the clear height starts."""

    PLACE = ("frame", "above")

    frame: CoordinateSystem
    size: tuple[float, float]
    is_round: bool
    clear: float
    start: float  # of bars that begin here: the underside of the joint below, or the column's foot
    joint_top: float
    top: float  # where the clear height above starts, or else the top of the concrete
    is_top: bool  # nothing covers it
    above: Lift | None = None
    has_ledge: bool = False  # the column above leaves part of its top bare
    on_joint: bool = False  # it starts in a joint with ground beams
    beyond: tuple[float, float] = (0.0, 0.0)  # clear height that goes on in other lifts, below and above
    steel: Any = None  # its own, in plan, with any bore filled
    steel_flanges: Any = None  # all of that but the webs, if those may be drilled
    flanges: Any = None  # of the beams at both its ends, in plan
    flange_levels: tuple[Stretch, ...] = ()  # of those in its own joints
    aggregate: float = 20.0


class Footprint(NamedTuple):
    """A column in plan, as a beam sees it. Places are across the beam and along it."""

    size: tuple[float, float]
    is_round: bool
    centre: Point
    axes: tuple[Point, Point]  # the column's x and y
    steel: Any = None  # in the column's own coordinates
    steel_flanges: Any = None

    def across(self, x: Any, y: Any) -> Any:
        """Where a point of the column lies across the beam."""
        return self.centre[0] + x * self.axes[0][0] + y * self.axes[1][0]

    def within(self, across: float, along: float) -> Point:
        """The reverse: a place, in the column's coordinates."""
        x, y = ((across - self.centre[0]) * a + (along - self.centre[1]) * b for a, b in self.axes)
        return x, y

    def sides(self, inset: float) -> Stretch:
        """Across the beam, of what lies this far inside the faces."""
        x, y = (side / 2 - inset for side in self.size)
        half = x if self.is_round else x * abs(self.axes[0][0]) + y * abs(self.axes[1][0])
        return self.centre[0] - half, self.centre[0] + half

    def crossed(self, across: float, inset: float) -> Stretch | None:
        """Where a line along the beam enters and leaves the same."""
        if self.is_round:
            square = (self.size[0] / 2 - inset) ** 2 - (across - self.centre[0]) ** 2
            return (self.centre[1] - math.sqrt(square), self.centre[1] + math.sqrt(square)) if square > 0 else None
        enters, leaves = -math.inf, math.inf
        for at, (_, step), side in zip(self.within(across, 0.0), self.axes, self.size):
            if abs(step) > 1e-6:
                near, far = sorted((sense * (side / 2 - inset) - at) / step for sense in (-1, 1))
                enters, leaves = max(enters, near), min(leaves, far)
        return (enters, leaves) if leaves > enters else None


class Support(NamedTuple):
    """What a beam runs into, by distance along the beam."""

    enters: float
    leaves: float
    footprint: Footprint | None = None  # of a column that the bars must be fitted into
    column: Lift | None = None  # the lift whose cage is there
    to_core: float | None = None  # from its faces, if it has no cage; by default as in the beam
    stirrups_enter: float = 0.0  # how far, if it only crosses the beam
    coupled_at: float | None = None  # where couplers are; by default each bar's is where it meets the column's steel

    @property
    def middle(self) -> float:
        return (self.enters + self.leaves) / 2


@dataclass(frozen=True, eq=False)
class Span:
    """A beam between two supports or free ends. Its frame's y is up, and its z runs along the beam."""

    frame: CoordinateSystem
    start: float
    end: float
    supports: tuple[Support | None, Support | None]
    box: tuple[float, float, float, float]  # of its concrete: left, bottom, right, top
    steel: Any = None  # its own, in section
    aggregate: float = 20.0
    line: Hashable = None  # bars carry on only into a span with the same


Host = Union[Lift, Span]
