"""The frame of an analysis model, in mm and MPa and in its own coordinates."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.given.schedule import Grades
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Concrete, Steel
from panelzone.model.parts.sections import Direction, Shape
from panelzone.model.scene import GridLine, Notice, Storey
from panelzone.model.unknown import Unknown

Point = tuple[float, float, float]


class Outline(NamedTuple):
    """The concrete or the steel of a section. A thickness is zero where there is none."""

    shape: Shape
    depth: float  # along axis 2
    width: float
    flange: float = 0.0
    web: float = 0.0


class FrameSection(NamedTuple):
    """What the file does not say, or says in a way that is not read, is None."""

    name: str
    concrete_outline: Outline | None = None
    steel_outline: Outline | None = None
    grades: Grades = Grades()
    steel: Steel | None = None
    is_filled: bool = False  # its tube holds concrete
    is_partial: bool = False  # it is composite, and the dimensions of its steel are not given
    is_from_schedule: bool = False  # in part


class Line(NamedTuple):
    """One column or beam in one storey. Stations run from its start."""

    label: str
    storey: str  # at its top
    role: str
    start: Point
    end: Point
    section: FrameSection
    angle: float = 0.0  # degrees by which its axes 2 and 3 are turned
    released: tuple[bool, bool] = (False, False)  # of M3, at its start and its end
    insertion: int = 10  # the point of its section on the line: 1 to 9 in rows from the bottom left, else the centre
    offsets: tuple[Point, Point] = ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0))  # of that point from its start and its end

    def __str__(self) -> str:
        return f"{self.storey}/{self.label}"

    @property
    def axes(self) -> Floats:
        """Its axes 1, 2 and 3. Before its angle, axis 2 is X in an upright line, and points upwards in any other."""
        along = np.subtract(self.end, self.start) / math.dist(self.start, self.end)
        second = np.array([1.0, 0.0, 0.0]) if math.hypot(*along[:2]) < 1e-3 else np.array([0.0, 0.0, 1.0])
        second -= along * (second @ along)
        second /= np.linalg.norm(second)
        third, cos, sin = (
            np.cross(along, second),
            math.cos(math.radians(self.angle)),
            math.sin(math.radians(self.angle)),
        )
        return np.array([along, second * cos + third * sin, third * cos - second * sin])


class Area(NamedTuple):
    """A slab, a wall, or an opening in one."""

    label: str
    storey: str  # at its top
    points: tuple[Point, ...]
    section: str = ""
    thickness: float = 0.0
    concrete: Concrete | None = None
    is_opening: bool = False


class LoadCase(NamedTuple):
    """A case or a combination, as the model defines it."""

    name: str
    type: str  # as under [forces.cases]; empty for a combination, and where the model's type is none of ours
    loads: frozenset[str]  # the folded names of the load patterns and spectra that it designs for
    expected: bool = False  # a table of forces is incomplete without it


@dataclass(frozen=True, eq=False)
class AnalysisModel:
    """What `read_analysis` gives."""

    name: str
    units: str  # of its file, as in "tf, m"
    storeys: tuple[Storey, ...]  # from the bottom up
    lines: tuple[Line, ...]
    # By folded name: each combination, and whether it holds earthquake with dead load. None where that is not known.
    combinations: Mapping[str, bool | None] = field(default_factory=dict)
    spectra: frozenset[str] = frozenset()  # the folded names of its response spectrum cases
    notices: tuple[Notice, ...] = ()
    cases: Mapping[str, LoadCase] = field(default_factory=dict)  # by folded name
    areas: tuple[Area, ...] = ()
    grid: tuple[GridLine, ...] = ()
    left_out: tuple[str, ...] = ()  # the names of its braces, and of the areas that could not be read


class Along(NamedTuple):
    """How a line lies along a segment."""

    line: Line
    start: float  # the segment's z at station 0
    end: float


@dataclass(frozen=True, eq=False)
class Placement:
    """An analysis model, laid over a structure."""

    model: AnalysisModel
    lines: Mapping[Segment, Sequence[Along]]  # in order along each segment that is in both models
    axes: Mapping[Segment, Direction]  # the segment's own axis along which axis 2 lies
    unusable: Mapping[Segment, Unknown]  # why the forces of its lines cannot stand for a segment's
