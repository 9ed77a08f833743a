"""How a longitudinal bar ends and where it is cranked, in its member's coordinates."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from panelzone.model.parts.materials import Concrete
from panelzone.model.unknown import Unknown

AMPLE_COVER = 6  # bar diameters; no clause gains from more cover or more space
STANDARD_TAIL = 12  # bar diameters after a 90° bend (RC table 25.3.1)


def standard_tail(diameter: float, *, returns: bool) -> float:
    """RC table 25.3.1. A tail that `returns` follows a 180° bend."""
    return max(4 * diameter, 65.0) if returns else STANDARD_TAIL * diameter


class BarEnd(NamedTuple):
    """One end of a bar, and what lies round it."""

    form: Literal["straight", "hook", "head"]
    x: float
    y: float
    tip: float  # the outside of a hook, the bearing face of a head, or else where the bar stops
    tail: tuple[float, float, float] | None = None  # where a standard hook's tail may stop; None if it is shorter
    bend: float | None = None  # a hook's inside diameter, unless it is drawn with sharp corners
    head_area: float = 0.0  # gross
    exposed: float = 0.0  # how much of its length past its member's face lies in no concrete
    is_buried: bool = True  # its tip, and any tail, lie in concrete
    covers: tuple[float, float] = (0.0, 0.0)  # clear, along x and y: the lesser of the two sides
    behind: float = 0.0  # the concrete beyond its tip
    spacing: float = math.inf  # to the centre of the nearest bar that ends beside it
    concrete: Concrete | Unknown | None = None  # what it enters past its member's face; None if nothing
    goes_on: bool = False  # it meets another member's bar end to end, or ends in a coupler

    @property
    def holds(self) -> bool:
        """Whether it has a standard hook or a head, in concrete."""
        return self.is_buried and (self.form == "head" or self.tail is not None)


class Crank(NamedTuple):
    """A length over which a bar leans."""

    start: float
    end: float
    x: float  # at its start
    y: float
    offset: tuple[float, float]  # from its start to its end
    slope: float  # of its steepest part
    diameter: float
    bar: int
