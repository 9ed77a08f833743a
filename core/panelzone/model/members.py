"""Columns and beams, as understood from the placed solids and bars."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Ints
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.cage import Cage, LongBar
from panelzone.model.parts.doubt import Doubt
from panelzone.model.parts.floor import Floor
from panelzone.model.parts.materials import Concrete, Steel
from panelzone.model.parts.sections import Section
from panelzone.model.parts.steelwork import Steelwork
from panelzone.model.parts.stretches import (
    Bay,
    BeamConcrete,
    Fitting,
    FreeHeight,
    GradedPart,
    Hole,
    Opening,
    Span,
    Stretch,
    Support,
    Taper,
)
from panelzone.model.scene import Element
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import CacheKeyed, plain

ENCASED = ("src", "encased-filled-tube")
COMPOSITE = (*ENCASED, "filled-tube")
CAGED = (*ENCASED, "rc")
# How a steel beam meets a bare steel column. Unstated: neither the model nor the settings say.
Connection = Literal["moment", "shear", "unstated"]
LEFT_OUT = Unknown(text("The reinforcement was not read."), text("Check it by hand."))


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


@plain
class Unbraced(NamedTuple):
    """A column between the two floors or beams that hold it in one direction."""

    height: float  # floor to floor
    clear: float


@dataclass(frozen=True, eq=False)
class Segment(CacheKeyed):
    """What a member rule judges: a whole beam, or one storey of a column.

    The frame's origin is the centre of the section where the clear length starts, so that runs from 0 to `clear`.
    Its own kind, sections and grades are those of its longest stretch, and serve to name it. A rule is given each of
    its `pieces` in turn, or asks for the one `at` the place where its clause looks.
    """

    PLACE = ("member", "level", "storey", "frame", "bars", "elements", "whole")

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
    base: Support | None = None  # what a column stands on at its base, if anything does carry it
    free_heights: tuple[FreeHeight, ...] = ()  # of a column that walls shorten
    wall_above: float = 0.0  # the thickness of a concrete wall that stops above this column, which carries it
    loose_ends: tuple[Doubt, ...] = ()  # where no support was found for it
    beyond: tuple[float, float] = (0.0, 0.0)  # clear height that goes on past a splice, below and above
    unbraced: tuple[Unbraced, ...] = ()  # of a column, along its x and y
    storey: str = ""  # of a column that starts on beams between floors: the storey that it is part of
    slab: float = 0.0  # from the top of the beams below, up through their slab, to where the clear height starts
    steel_parts: tuple[GradedPart, ...] = ()  # as in a stretch
    fill: Concrete | Unknown | None = None
    stretches: tuple[Stretch, ...] = ()  # from end to end; none if it is the same all along
    taper: Taper = ()  # of a column's concrete, up through its joint; `concrete_section` is then the least
    openings: tuple[Opening, ...] = ()  # in its steel's webs
    splices: tuple[float, ...] = ()  # where two pieces of its steel meet, even if they are alike
    fittings: tuple[Fitting, ...] = ()  # of a beam
    bays: tuple[Bay, ...] = ()  # of a beam
    beam_concrete: BeamConcrete = BeamConcrete()  # noqa: RUF009
    connection: Connection | None = None  # of a member at a bare steel joint: the stiffest of those that it has
    steelwork: Steelwork = Steelwork()  # noqa: RUF009
    floor: Floor = Floor()  # noqa: RUF009
    extent: Span | None = None  # of a piece
    whole: Segment | None = None  # the segment that this is a piece of

    @property
    def span(self) -> Span:
        """The length that has its sections."""
        return self.extent or (0.0, self.clear)

    @property
    def middle(self) -> float:
        return sum(self.span) / 2

    @cached_property
    def pieces(self) -> tuple[Segment, ...]:
        """A segment for each stretch, with the bars and hoops that lie in it."""
        return tuple(self._piece(stretch) for stretch in self.stretches) or (self,)

    def within(self, start: float, end: float) -> list[Segment]:
        """The pieces that lie between two places, or else the nearest one."""
        return [piece for piece in self.pieces if piece.span[0] < end and start < piece.span[1]] or [self.at(start)]

    def at(self, z: float) -> Segment:
        """The piece at this place, or the nearest one."""
        return next((piece for piece in self.pieces if z < piece.span[1]), self.pieces[-1]) if self.stretches else self

    @cached_property
    def without_cage(self) -> Segment:
        """For work that does not look at the bars, which members that differ only in those can then share."""
        return self.variant(cage=LEFT_OUT)

    def variant(self, **changes: Any) -> Segment:
        """With some fields changed, and still the forces of the segment that it came from."""
        return replace(self, **changes, whole=self.whole or self)

    def made_of(self, stretch: Stretch) -> Segment:
        """The same segment with this stretch's sections and grades, and its whole cage."""
        own = {name: value for name, value in vars(stretch).items() if name not in ("start", "end")}
        return self.variant(**own, stretches=())

    @property
    def stretch(self) -> Stretch:
        sections = self.concrete_section, self.steel_section
        return Stretch(*self.span, self.kind, *sections, self.concrete, self.steel, self.steel_parts, self.fill)

    def _piece(self, stretch: Stretch) -> Segment:
        piece, cage = replace(self.made_of(stretch), extent=(stretch.start, stretch.end)), self.cage
        if isinstance(cage, Unknown):
            return piece
        start = stretch.start if stretch is not self.stretches[0] else -math.inf
        cut = cage.between(start, stretch.end if stretch is not self.stretches[-1] else math.inf)
        # Hoops run on past a piece's ends, as they do past a splice in the concrete.
        foot, head = (
            own if before == after else "splice"
            for own, before, after in zip((self.foot, self.head), cage.next_layers, cut.next_layers)
        )
        return replace(piece, cage=cut, foot=foot, head=head)

    @property
    def outer_section(self) -> Section:
        section = self.steel_section if self.kind in ("filled-tube", "steel") else self.concrete_section
        assert section is not None
        return section

    def outer_at(self, z: float) -> Section:
        """The outer section at this place. In a taper, only its size, centre and area are that place's own."""
        if not self.taper or self.kind not in CAGED:
            return self.outer_section
        lengths = list(zip(self.taper, self.taper[1:]))
        (low, foot), (high, head) = next((length for length in lengths if z <= length[1][0]), lengths[-1])
        share = min(max((z - low) / max(high - low, 1e-6), 0.0), 1.0)
        width, depth, x, y = (
            start + share * (end - start) for start, end in zip(foot.size + foot.centre, head.size + head.centre)
        )
        area = foot.area * width * depth / (foot.size[0] * foot.size[1])
        return replace(foot, size=(width, depth), centre=(x, y), area=area)

    def unbraced_along(self, axis: int) -> Unbraced:
        return self.unbraced[axis] if self.unbraced else Unbraced(self.height, self.clear + sum(self.beyond))

    @property
    def steel_holes(self) -> list[Hole]:
        """The openings from side to side in a beam's steel."""
        return [Hole(*one[:4]) for one in self.openings if one.wall.along == "y"]

    @property
    def resists_earthquake(self) -> bool:
        """A seismic column, or a beam with a hinge at a column."""
        return self.options.seismic if self.role == "column" else any(any(bay.hinges) for bay in self.bays)

    @property
    def is_seismic(self) -> bool:
        """As the settings say, but for a secondary beam that is seen to be one: pinned, or carried at its ends."""
        is_secondary = [bay.kind == "secondary" and (self.options.pinned or any(bay.supports)) for bay in self.bays]
        return self.options.seismic and not (is_secondary and all(is_secondary))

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
        bars = known(self.cage).main_bars_at(z)
        if not bars:
            raise CannotCheck(self.no_main_bars, text("Model its main bars through the joints."))
        return bars
