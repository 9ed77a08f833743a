"""Members as the axis lines that a designer draws."""

from __future__ import annotations

from dataclasses import dataclass

from panelzone.errors import InputError
from panelzone.parametric.specs import validation
from panelzone.parametric.specs.beams import Beam
from panelzone.parametric.specs.columns import Column
from panelzone.parametric.specs.joints import JointDetails
from panelzone.parametric.specs.validation import Spec

Point = tuple[float, float, float]
SNAP = 5.0  # mm: drawn points this close are the same point
_FARTHEST = 1e11


@dataclass(frozen=True)
class ColumnLine(Spec):
    """An upright line through the column's centre, over one storey or many."""

    start: Point
    end: Point
    spec: Column | None = None  # by default the frame's
    name: str = ""
    rotation: float = 0.0  # degrees anticlockwise, of the column's x from the world's
    details: JointDetails | None = None  # of the joints along it and on top of it

    def __post_init__(self) -> None:
        _check_line(self, Column)
        validation.numbers(self, "rotation", least=-360, most=360)
        if self.details is not None:
            validation.instance(self.details, JointDetails, "ColumnLine.details")
        if max(abs(self.start[0] - self.end[0]), abs(self.start[1] - self.end[1])) > SNAP:
            raise InputError(f"The column line from {self.start} to {self.end} is not upright.")


@dataclass(frozen=True)
class BeamLine(Spec):
    """A level line along the top of the beam, over one bay or many. It joins every column that it touches."""

    start: Point
    end: Point
    spec: Beam | None = None
    name: str = ""

    def __post_init__(self) -> None:
        _check_line(self, Beam)
        if abs(self.start[2] - self.end[2]) > SNAP:
            raise InputError(f"The beam line from {self.start} to {self.end} is not level.")


def _check_line(line: ColumnLine | BeamLine, kind: type) -> None:
    for field in ("start", "end"):
        what = f"{type(line).__name__}.{field}"
        point = validation.listed(getattr(line, field), what)
        if len(point) != 3:
            validation.refuse(line, field, "a point (x, y, z)")
        validation.store(line, field, tuple(validation.number(value, what, -_FARTHEST, _FARTHEST) for value in point))
    validation.texts(line, "name")
    if line.spec is not None:
        validation.instance(line.spec, kind, f"{type(line).__name__}.spec")
    if not SNAP < max(abs(a - b) for a, b in zip(line.start, line.end)) <= validation.LONGEST:
        raise InputError(f"The line from {line.start} to {line.end} is not between {SNAP:g} mm and 1 km long.")
