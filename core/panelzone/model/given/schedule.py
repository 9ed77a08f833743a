"""Reinforcement schedules, in mm. None always means that the sheet does not say."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal, NamedTuple, TypeVar, Union

from panelzone.model.members import Segment
from panelzone.model.parts.materials import Concrete, Rebar
from panelzone.model.parts.sections import Shape
from panelzone.model.scene import Notice
from panelzone.model.unknown import Unknown

T = TypeVar("T")


class BarGroup(NamedTuple):
    """Longitudinal bars of one size, as in 18-#8."""

    count: int  # type: ignore[assignment]
    diameter: float


class Hoops(NamedTuple):
    """As in #4@10. `sets` is 2 for a double stirrup, 2#4@12."""

    diameter: float
    pitch: float
    sets: int = 1


class SteelShape(NamedTuple):
    """The steel of a column, or of a beam, whose y is its depth."""

    shape: Shape
    size: tuple[float, float]  # along x and y; for a cross-H, the depth of each H
    web: float | None = None  # or the wall of a box or a tube
    flange: float | None = None
    web_along: Literal["x", "y"] | None = None  # of an H; if None, `size` is its width and depth, either way round


class Grades(NamedTuple):
    concrete: Concrete | None = None
    rebar: Rebar | None = None
    hoops: Rebar | None = None

    def agree(self, other: Grades) -> bool:
        """Whether they are the same, wherever each was read."""
        return all((a and replace(a, source="")) == (b and replace(b, source="")) for a, b in zip(self, other))


@dataclass(frozen=True)
class Address:
    """Which members a row is for, as the sheet writes it, and where the row is."""

    where: str  # file, sheet and row, for messages
    mark: str = ""
    storey: str = ""  # a storey, a range or a list; empty for every storey
    grid: str = ""
    id: str = ""  # a GlobalId
    sheet: str = ""  # rows of one sheet share their conventions
    stated: bool = False  # the layout itself fixes a column's storey, its X, and a beam's left end
    file: str = ""


@dataclass(frozen=True)
class ColumnRow:
    """Pairs are (x, y). Rows that differ only in their address are equal."""

    role: ClassVar[str] = "column"

    address: Address = field(compare=False)
    size: tuple[float, float] | None = None
    round: bool = False
    steel: SteelShape | None = None
    bars: tuple[BarGroup, ...] = ()  # all the main bars, largest first; empty if not given
    # Bars on one face that runs along x, and along y, corners included. With `corner_group` 5, each face counts 3 of
    # each corner's bars; with 3, it counts 2. So the total should always be 2(x + y) - 4.
    faces: tuple[int, int] | None = None
    even: bool = False  # the bars are evenly spaced along each face
    corner_group: int | None = None  # bars at each corner of an SRC column
    end_hoops: Hoops | None = None  # in the confined zones
    middle_hoops: Hoops | None = None
    joint_hoops: Hoops | None = None  # in the joint on top
    spiral: bool = False
    crossties: tuple[int, int] | None = None  # that run right across, along x and along y, without the hoop's legs
    short_ties: tuple[int, int] | None = None  # that stop at the steel, on each face that runs along x, and along y
    cover: float | None = None  # to the hoop
    confined_length: float | None = None
    grades: Grades = Grades()

    @property
    def total(self) -> int:
        return sum(group.count for group in self.bars)

    @property
    def counts_agree(self) -> bool:
        """False where the total is not what the faces hold, so that the sheet does not place every bar."""
        return not self.bars or self.faces is None or self.total == 2 * sum(self.faces) - 4

    def turned(self) -> ColumnRow:
        """With x and y exchanged."""
        steel = self.steel
        if steel:
            along: Literal["x", "y"] | None = steel.web_along and ("y" if steel.web_along == "x" else "x")
            steel = steel._replace(size=steel.size[::-1], web_along=along)
        return replace(
            self,
            size=_swapped(self.size),
            steel=steel,
            faces=_swapped(self.faces),
            crossties=_swapped(self.crossties),
            short_ties=_swapped(self.short_ties),
        )


class BeamZone(NamedTuple):
    """A beam's end or middle. Layers run from the face inwards, and each is its groups of bars. () is no bars."""

    top: tuple[tuple[BarGroup, ...], ...] | None = None
    bottom: tuple[tuple[BarGroup, ...], ...] | None = None
    stirrups: Hoops | None = None


@dataclass(frozen=True)
class BeamRow:
    role: ClassVar[str] = "beam"

    address: Address = field(compare=False)
    size: tuple[float, float] | None = None  # width and depth
    steel: SteelShape | None = None
    zones: tuple[BeamZone, BeamZone, BeamZone] = (BeamZone(), BeamZone(), BeamZone())  # left, middle, right
    # Set by matching, which puts the zone at the member's z = 0 first. If False, the ends differ and may be either way.
    ends_known: bool = True
    side_bars: BarGroup | None = None  # on each face
    cover: float | None = None
    grades: Grades = Grades()

    def turned(self) -> BeamRow:
        """End for end."""
        return replace(self, zones=self.zones[::-1])


@dataclass(frozen=True)
class BadRow:
    """A row that could not be read. Its members are unchecked, and take no other row in its place."""

    address: Address
    role: str
    problem: str


@dataclass(frozen=True)
class StoreyGrades:
    address: Address
    columns: Grades
    beams: Grades


Row = Union[ColumnRow, BeamRow]


@dataclass(frozen=True, eq=False)
class Schedule:
    """What `read_schedule` gives."""

    rows: tuple[Row, ...] = ()
    bad_rows: tuple[BadRow, ...] = ()
    grades: tuple[StoreyGrades, ...] = ()
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True, eq=False)
class ScheduleMatch:
    """A schedule, put on a structure's segments."""

    # Each row is in its segment's own axes. Unknown where a row is bad or ambiguous; absent where there is none.
    rows: Mapping[Segment, Row | Unknown] = field(default_factory=dict)
    grades: Mapping[Segment, Grades] = field(default_factory=dict)  # the row's own, else its storey's
    notices: tuple[Notice, ...] = ()  # the schedule's own, what was decided, and what was left unmatched


def _swapped(pair: tuple[T, T] | None) -> tuple[T, T] | None:
    return None if pair is None else (pair[1], pair[0])
