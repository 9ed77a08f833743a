"""Details of a steel beam at each column that it meets.

Distances along the beam start at the column's steel, or at the column's face where the beam does not stop at steel.
A plate without a `grade` takes that of the steel that it is welded to.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from panelzone.errors import InputError
from panelzone.parametric.specs import validation
from panelzone.parametric.specs.steel_shapes import HShape, as_shape
from panelzone.parametric.specs.validation import Spec


@dataclass(frozen=True)
class Bracket(Spec):
    """A stub that is welded to the column in the shop, and spliced to the beam on site. Fillers are not drawn."""

    length: float = 1200.0
    steel: HShape | str | None = None  # as deep as the beam; by default its section
    grade: str | None = None  # by default the beam's, which the splice plates always have
    gap: float = 10.0  # between the stub and the beam
    flange_splice: float = 16.0  # thickness of one plate outside each flange and two inside; 0 leaves them out
    flange_splice_length: float = 700.0
    web_splice: float = 9.0  # thickness of one plate each side
    web_splice_length: float = 350.0

    def __post_init__(self) -> None:
        validation.store(self, "steel", as_shape(self.steel))
        if self.steel is not None and not isinstance(self.steel, HShape):
            raise InputError(f"A bracket's steel must be an H, not {self.steel}.")
        validation.numbers(self, "length", least=100)
        validation.numbers(self, "gap", least=0, most=50)
        validation.numbers(self, "flange_splice", "web_splice", least=0, most=200)
        validation.numbers(self, "flange_splice_length", "web_splice_length", least=100)
        validation.texts(self, "grade", optional=True)
        if self.splice_reach > self.length + self.gap / 2:
            raise InputError(f"The splice plates of a bracket {self.length:g} mm long would run into the column.")

    @property
    def splice_reach(self) -> float:
        """From the middle of the gap to the ends of the longest plates."""
        plates = ((self.flange_splice, self.flange_splice_length), (self.web_splice, self.web_splice_length))
        return max((length for thickness, length in plates if thickness), default=self.gap) / 2


@dataclass(frozen=True)
class SidePlates(Spec):
    """Wing plates on both edges of both flanges, as thick as the flange."""

    width: float = 100.0  # of each
    length: float = 600.0
    taper: float = 0.0  # over this last part of its length it narrows to nothing
    grade: str | None = None

    def __post_init__(self) -> None:
        validation.numbers(self, "width", "length")
        validation.numbers(self, "taper", least=0, most=self.length)
        validation.texts(self, "grade", optional=True)


@dataclass(frozen=True)
class CoverPlates(Spec):
    """One on the outside of each flange."""

    thickness: float = 16.0
    length: float = 600.0
    width: float | None = None  # by default the flange's, less 20 each side for the welds
    grade: str | None = None

    def __post_init__(self) -> None:
        validation.numbers(self, "thickness", most=200)
        validation.numbers(self, "length")
        validation.numbers(self, "width", optional=True)
        validation.texts(self, "grade", optional=True)


@dataclass(frozen=True)
class FlangeCut(Spec):
    """A reduced beam section: a circular cut in both edges of both flanges."""

    start: float = 300.0
    length: float = 450.0
    depth: float = 40.0  # into each edge

    def __post_init__(self) -> None:
        validation.numbers(self, "start", "length")
        validation.numbers(self, "depth", most=self.length / 2)


@dataclass(frozen=True)
class Haunch(Spec):
    """A tapered tee under the beam, of the beam's own web and flange. Its flange gets a continuity plate."""

    depth: float = 250.0  # below the beam's steel, at the column's
    length: float = 750.0
    grade: str | None = None

    def __post_init__(self) -> None:
        validation.numbers(self, "length")
        validation.numbers(self, "depth", most=self.length)
        validation.texts(self, "grade", optional=True)

    def flange_height(self, thickness: float) -> float:
        """Of an upright cut through its sloping flange."""
        return thickness * math.hypot(self.length, self.depth) / self.length
