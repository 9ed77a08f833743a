"""Beam-column joints. Coordinates are the joint's own: the column's axes, from its centre at the joint's underside."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.members import LEFT_OUT, Connection, Segment
from panelzone.model.parts.cage import Layer
from panelzone.model.parts.development import BarEnd
from panelzone.model.parts.doubt import Doubt
from panelzone.model.parts.materials import Rebar, Steel
from panelzone.model.parts.sections import Direction, Section, axis
from panelzone.model.parts.stretches import GradedPart, Stretch
from panelzone.model.scene import Element
from panelzone.model.unknown import Unknown
from panelzone.reuse import CacheKeyed, hashed_once, plain

Point = tuple[float, float, float]
# Where a joint is on its column: at its head; at its foot, with ground beams; or within it, with pinned beams.
Place = Literal["head", "foot", "within"]


@dataclass(frozen=True)
class BeamBar:
    """A beam's longitudinal bar where it crosses the column face."""

    offset: float  # across the beam, from the column's centre
    z: float
    diameter: float
    area: float
    grade: Rebar | Unknown
    # through: leaves by the far face. hooked: ends in a hook. at-steel: stops at the steel column, as in a coupler.
    ending: Literal["through", "hooked", "headed", "at-steel", "straight"]
    reach: float  # how far past the column face it runs
    bar: int  # position in the joint's `bars`
    short_hook: bool = False  # its tail is under 12 diameters, or 4 after a 180° bend
    butted: bool = False  # it passes through only if it is coupled to the bar that it meets end to end
    stub: Literal["", "straight", "hooked"] = ""  # how it ends, if it passes through and stops soon after
    end: BarEnd | None = (
        None  # that of its beam's bar, in the beam's coordinates, if it stops in the joint or soon after
    )
    is_side: bool = False  # a side bar of its beam


@plain
class Flange(NamedTuple):
    """A beam's flange where it meets the column, with the plates that lie on it or beside it."""

    z: float  # of its middle
    thickness: float


class FlangePlate(NamedTuple):
    """A side, cover, splice or haunch plate, as the plane through its middle."""

    plan: tuple[tuple[float, ...], ...]  # its convex outline
    normal: Point
    distance: float  # from the joint's origin, along the normal


@dataclass(frozen=True, eq=False)
class BeamEnd(CacheKeyed):
    """One beam at one column face. A through beam gives two."""

    beam: Segment  # its kind, options, materials and concrete section
    sense: int  # +1 on the face towards the positive direction, -1 on the other
    skew: float  # radians in plan off the face's normal
    offset: float  # of the beam's axis at the face, across the beam, from the column's centre
    width: float  # of its concrete, or of a steel beam's flange
    bottom: float
    top: float
    clear_span: float | Unknown  # to the next column's face, or to the beam's end where it meets none
    cantilever: bool  # it meets no other column
    # Its steel is taken at its root: the face of the column's steel, or of the concrete if the column has none.
    steel_section: Section | None = None  # its own, in its own axes
    steel: Steel | Unknown | None = None
    steel_bottom: float = 0.0
    steel_top: float = 0.0
    steel_root: float = 0.0  # from the column's centre
    # In level axes and with what is welded on. None where `steel_section` and `steel` say it all.
    steel_parts: tuple[GradedPart, ...] = ()
    flanges: tuple[Flange, ...] = ()  # from the bottom up; a haunch adds one
    flange_plates: tuple[FlangePlate, ...] = ()  # those that enter the joint
    slope: float = 0.0  # its steel's rise towards the positive direction
    roll: float = 0.0  # radians about its axis, raising the side towards the positive direction across
    steel_reach: float = 0.0  # how far past the column face its steel runs
    bars: tuple[BeamBar, ...] | Unknown = ()  # Unknown for a concrete beam whose bars are missing or unread
    connection: Connection | None = None  # at a bare steel column

    @property
    def is_pinned(self) -> bool:
        return self.beam.options.pinned or self.connection == "shear"


def at_one_height(ends: Sequence[BeamEnd]) -> list[tuple[BeamEnd, ...]]:
    """For each beam, those that a level cut just under its top passes through. Beams on stepped floors share none."""
    cuts = dict.fromkeys(end.top - 1.0 for end in ends)
    return [tuple(end for end in ends if end.bottom < z < end.top) for z in cuts]


@hashed_once
@dataclass(frozen=True)
class Plate:
    """A flat steel plate, as its box in joint coordinates."""

    low: Point
    high: Point
    thickness: float
    steel: Steel | Unknown
    plan: Any = field(default=None, repr=False)  # of a level plate: its shapely outline, with its holes


class Jacket(NamedTuple):
    """A round steel shell over a joint."""

    diameter: float
    thickness: float
    steel: Steel | Unknown


@dataclass(frozen=True)
class PlateSlot:
    """A place where an RCS joint needs a bearing plate: one side of the web at one column face."""

    sense: int  # which face
    side: int  # which side of the web
    entered: bool  # a beam enters by this face; else it is the far end of an exterior joint
    low: Point  # the area to be covered
    high: Point
    plate: Plate | None
    shortfall: str = ""  # why a plate nearby does not serve


@dataclass(frozen=True)
class VerticalBars:
    """Bars welded upright to the beam's flanges, for bearing."""

    force: float  # N: Cvrn + Tvrn, from the weaker of the groups above and below the beam
    lever: float  # hvr


@dataclass(frozen=True, eq=False)
class Joint(CacheKeyed):
    PLACE = ("level", "frame", "bars", "elements")

    below: Segment  # its member is the joint's subject. At a column's foot, it is the column that stands there
    above: Segment | None
    level: str  # the storey whose floor the beams carry
    frame: CoordinateSystem
    depth: float  # from the lowest beam's underside to the highest beam's top
    height_below: float  # to the next beams or floor; see `heights`
    height_above: float | None
    column_steel: Section | None  # half-way up the joint
    ends: tuple[tuple[Direction, BeamEnd], ...]
    layers: tuple[Layer, ...] | Unknown  # hoop layers within the depth and for a beam's depth either side
    plates: tuple[Plate, ...]
    bars: Ints  # scene indexes of the bars that its layers and beam ends refer to
    elements: tuple[Element, ...]  # column, beams and plates
    # For each of its directions, the cosines to the x and y of the column above.
    above_axes: tuple[tuple[float, ...], ...] = ((1.0, 0.0), (0.0, 1.0))
    place: Place = "head"
    panel: tuple[Stretch, ...] = ()  # the column within the joint, from the bottom up; none if it has no steel there
    passing: tuple[tuple[Direction, BeamEnd], ...] = ()  # beams that lap the column and frame into a girder
    model_has_plates: bool = True
    band_plates: bool = False  # steel bands go round the concrete, just below and above the beams or over the joint
    jacket: Jacket | None = None
    centrelines: tuple[tuple[int, float, Floats], ...] = ()  # position in `bars`, diameter, points of each long bar
    doubt: Unknown | None = None  # something that may belong to it could not be read: every rule is unchecked
    doubts: tuple[Doubt, ...] = ()  # each leaves unchecked only the rules that it could change

    def ends_along(self, direction: Direction) -> tuple[BeamEnd, ...]:
        return tuple(end for along, end in self.ends if along == direction)

    def heights(self, direction: Direction) -> tuple[float, float | None]:
        """The storey heights below and above, each to what holds the column in this direction."""
        below = self.below.unbraced_along(axis(direction)).height
        if self.above is None or self.height_above is None:
            return below, None
        x, y = self.above_axes[axis(direction)]
        above = self.above.unbraced_along(int(abs(y) > abs(x))).height
        # A column that is drawn cut short would raise VT, and is taken to be as tall as the one below.
        return below, below if self.above.head == "free" and above < 0.6 * below else above

    @property
    def column_face(self) -> float:
        """The height in `below` at which that meets the joint."""
        return 0.0 if self.place == "foot" else self.below.clear

    @cached_property
    def all_doubts(self) -> tuple[Doubt, ...]:
        """Its own, and those of its columns and beams, whose boxes are in other frames."""
        of_columns = (doubt for column in (self.below, self.above) if column for doubt in column.doubts)
        of_beams = (doubt for _, end in self.ends for doubt in end.beam.doubts if not doubt.in_span)
        return (
            *self.doubts,
            *(replace(doubt, boxes=()) for doubt in of_columns),
            *(replace(doubt, aspects=("beams",), boxes=()) for doubt in of_beams),
        )

    @cached_property
    def without_cages(self) -> Joint:
        """Without the columns' bars and hoops: see `Segment.without_cage`. The beams keep theirs."""
        below, above = self.below.without_cage, self.above and self.above.without_cage
        return replace(self, below=below, above=above, layers=LEFT_OUT, centrelines=())


@dataclass(frozen=True, eq=False)
class JointDirection(CacheKeyed):
    """A joint under sway along one of its column's axes."""

    joint: Joint
    direction: Direction
    kind: str  # src, rcs, rc or steel
    ends: tuple[BeamEnd, ...]  # pinned ones included
    doublers: tuple[Plate, ...] = ()  # against the column's web, or in an RCS joint the beam's, covering the panel
    panel: tuple[Stretch, ...] = ()  # those of the joint's that lie between these beams' flanges
    panel_web: float = 0.0  # RCS: the beam's web thickness inside the joint, without doublers
    panel_steel: Steel | Unknown | None = None  # RCS: that web's grade
    embedment: float = 0.0  # RCS: the length of that web inside the column
    bearing_slots: tuple[PlateSlot, ...] = ()  # RCS
    vertical_bars: VerticalBars | Unknown | None = None  # RCS

    @property
    def band_plates(self) -> bool:
        return self.kind == "rcs" and self.joint.band_plates

    @cached_property
    def without_cages(self) -> JointDirection:
        return replace(self, joint=self.joint.without_cages)

    @property
    def interior(self) -> bool:
        return any(len({end.sense for end in level}) == 2 for level in at_one_height(self.ends))

    @cached_property
    def moment_ends(self) -> tuple[BeamEnd, ...]:
        return tuple(end for end in self.ends if not end.is_pinned)
