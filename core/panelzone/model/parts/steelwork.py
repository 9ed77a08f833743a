"""Where a member's steel is spliced, ends, and is tied or braced. Places are in the segment's frame."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.model.parts.materials import Concrete
from panelzone.model.parts.stretches import Span
from panelzone.model.unknown import Unknown
from panelzone.reuse import plain

LONGEST_PIECE = 18_000.0  # no bar or column is delivered longer, so a longer one has splices that are not modelled
AT_FLOOR = 60.0  # a cut this near a floor or a joint's face is where authoring tools end their elements


class SteelSplice(NamedTuple):
    z: float
    plates: Span | None = None
    at_floor: bool = False  # a bare cut in the joint or at the floor, which may be only how the column was drawn


class Bearing(NamedTuple):
    """The concrete under a base plate."""

    area: float  # A1, the plate's
    spread: float  # √(A2/A1), at most 2
    concrete: Concrete | Unknown


class Base(NamedTuple):
    """The foot of a column's steel."""

    z: float
    plate: tuple[float, float, float, float] | None = None  # its least x and y, then its greatest
    thickness: float = 0.0
    bolts: int = 0
    bearing: Bearing | None = None
    is_detailed: bool = False  # the model shows a plate at some column's base


class Brace(NamedTuple):
    z: float
    both_flanges: bool


@plain
class Steelwork(NamedTuple):
    floor: float = 0.0  # the level of the storey that a column stands in
    on_beams: bool = False  # a column stands on a joint or on ground beams
    splices: tuple[SteelSplice, ...] = ()  # of a column, from the joint under it up
    is_overlong: bool = False  # its steel is one piece of over LONGEST_PIECE
    base: Base | None = None
    transitions: tuple[tuple[float, float], ...] = ()  # where encased meets RC, and a place in the RC part
    studs: int = 0  # beside those
    battens: tuple[Span, ...] | None = None  # None unless the steel is separate sections
    braces: tuple[Brace, ...] | None = None  # None unless it is a steel beam in a composite frame
