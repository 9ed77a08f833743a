"""Columns and beams, as understood from the placed solids and bars."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Ints
from panelzone.model.cage import Cage, LongBar
from panelzone.model.doubt import Doubt
from panelzone.model.materials import Concrete, Steel
from panelzone.model.scene import Element
from panelzone.model.sections import Section
from panelzone.model.settings import MemberOptions
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import Signed

ENCASED = ("src", "encased-filled-tube")
COMPOSITE = (*ENCASED, "filled-tube")
CAGED = (*ENCASED, "rc")


@dataclass(frozen=True, eq=False)
class Member:
    """One column or beam of the model. Its frame's z runs along it from 0 to `length`."""

    id: str  # a composite member takes its concrete element's GlobalId
    name: str
    role: Literal["column", "beam"]
    kind: str  # columns: src, encased-filled-tube, filled-tube, rc, steel; beams: src, rc, steel
    elements: tuple[Element, ...]  # the one that gives the id comes first
    frame: CoordinateSystem
    size: tuple[float, float]  # along its x and y
    length: float
    level: str  # the storey that a column starts in, or that a beam carries
    main_bars: int = 0  # at mid-length
    hoops: int = 0  # layers
    occurrence: int = 0  # tells apart members whose GlobalIds repeat


class Unbraced(NamedTuple):
    """A column between the two floors or beams that hold it in one direction."""

    height: float  # floor to floor
    clear: float


@dataclass(frozen=True, eq=False)
class Segment(Signed):
    """What a member rule judges: a whole beam, or one storey of a column.

    The frame's origin is the centre of the section where the clear length starts, so that runs from 0 to `clear`.
    """

    PLACE = ("member", "level", "storey", "frame", "bars", "elements")

    member: Member
    level: str
    role: Literal["column", "beam"]
    kind: str
    frame: CoordinateSystem
    clear: float  # between the joints' faces
    height: float  # floor to floor; a beam's length
    options: MemberOptions
    concrete_section: Section | None  # gross; for a filled tube, the fill
    steel_section: Section | None  # kept even where it is too small to make the member composite
    concrete: Concrete | Unknown
    steel: Steel | Unknown
    cage: Cage | Unknown  # an empty cage for kinds that have none
    bars: Ints  # scene indexes of the bars that the cage refers to
    elements: tuple[Element, ...]  # the solids that make it up
    doubt: Unknown | None = None  # set where even its kind is uncertain: every rule is then unchecked
    doubts: tuple[Doubt, ...] = ()  # each leaves unchecked only the rules that it could change
    # What a column's clear height ends at: a joint, its base, a slab, a splice to the next element, or nothing (free).
    foot: str = "base"
    head: str = "free"
    beyond: tuple[float, float] = (0.0, 0.0)  # clear height that goes on past a splice, below and above
    unbraced: tuple[Unbraced, ...] = ()  # of a column, along its x and y
    storey: str = ""  # of a column that starts on beams between floors: the storey that it is part of
    slab: float = 0.0  # from the top of the beams below, up through their slab, to where the clear height starts
    # Where the steel is spliced within the storey, `steel_section` is the lightest, and these are the rest.
    spliced: tuple[tuple[Section, Steel | Unknown], ...] = ()

    @property
    def outer_section(self) -> Section:
        section = self.steel_section if self.kind in ("filled-tube", "steel") else self.concrete_section
        assert section is not None
        return section

    def unbraced_along(self, axis: int) -> Unbraced:
        return self.unbraced[axis] if self.unbraced else Unbraced(self.height, self.clear + sum(self.beyond))

    @property
    def steel_area(self) -> float:
        """As. Zero where the member is designed as RC."""
        return self.steel_section.area if self.steel_section and self.kind != "rc" else 0.0

    @property
    def no_main_bars(self) -> str:
        """The reason to give where it should have main bars and none was read."""
        if self.role == "column":
            return text("The column has no main bars in the model.")
        return text("The beam has no main bars in the model.")

    def main_bars_at(self, z: float) -> tuple[LongBar, ...]:
        """The bars that count for strength. Raises `CannotCheck` if there should be a cage and none was read."""
        if self.kind not in CAGED:
            return ()
        bars = tuple(bar for bar in known(self.cage).bars_at(z) if bar.main)
        if not bars:
            raise CannotCheck(self.no_main_bars, text("Model its main bars through the joints."))
        return bars
