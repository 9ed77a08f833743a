"""The frame of an analysis model, in mm and MPa and in its own coordinates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from panelzone.model.given.schedule import Grades
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import Direction, Shape
from panelzone.model.scene import Notice, Storey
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

    def __str__(self) -> str:
        return f"{self.storey}/{self.label}"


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
