"""What a member is made of along its length. Places are distances along its z."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import shapely

from panelzone.model.parts.materials import Concrete, Steel
from panelzone.model.parts.sections import Section, Wall
from panelzone.model.unknown import Unknown
from panelzone.reuse import plain

Span = tuple[float, float]
Taper = tuple[tuple[float, Section], ...]  # places and their sections, with straight faces between


class GradedPart(NamedTuple):
    """The share of a steel section that is of one grade."""

    section: Section
    steel: Steel
    thickness: float  # the one that sets its Fy

    @property
    def fy(self) -> float:
        return self.steel.fy(self.thickness)


@dataclass(frozen=True)
class Stretch:
    """A length over which a member does not change. A taper is two of them, each with the section at its far end."""

    start: float
    end: float
    kind: str
    concrete_section: Section | None  # gross; for a filled tube, the fill
    steel_section: Section | None
    concrete: Concrete | Unknown
    steel: Steel | Unknown  # the weakest, if its plates differ
    steel_parts: tuple[GradedPart, ...] = ()  # only if they do
    fill: Concrete | Unknown | None = None  # inside an encased tube, if it differs from the concrete outside


def grade_of(wall: Wall, steel: Steel, parts: Sequence[GradedPart]) -> Steel:
    """That of the part which the wall lies in, or `steel` if the section is all of one grade."""
    if not parts:
        return steel
    middle = shapely.points(wall.centre)
    return min(parts, key=lambda part: part.section.outline.distance(middle)).steel


def yield_force(section: Section, steel: Steel, parts: Sequence[GradedPart]) -> float:
    """As Fys."""
    return sum(part.section.area * part.fy for part in parts) or section.area * steel.fy(section.thickness)


# reinforcement: runs along the member and adds to its section. splice: joins two of its pieces.
# stiffener: stands across it. cleat: a short plate or angle on its web. other: none of these.
FittingRole = Literal["reinforcement", "splice", "stiffener", "cleat", "other"]


@plain
class Fitting(NamedTuple):
    """Steel that is fixed to a beam's. Studs, bolts and backing bars are left out."""

    role: FittingRole
    start: float
    end: float
    steel: Steel | Unknown
    thickness: float
    section: Section | None = None  # of reinforcement, half-way along it


class Opening(NamedTuple):
    """A hole in a web or a wall that is larger than a bolt's or a bar's."""

    start: float
    end: float
    low: float  # along the wall, in the section's coordinates
    high: float
    wall: Wall


class Hole(NamedTuple):
    """An opening through a beam, seen from its side."""

    start: float
    end: float
    low: float
    high: float


class OpenEnd(NamedTuple):
    """Where the concrete stops, past a beam's last support or at a cantilever's tip."""

    side: int  # 0 at the beam's start, 1 at its end
    z: float
    top: float  # above this height, a slab carries on
    walls: tuple[tuple[float, ...], ...] = ()  # that carry on too: least x and y, greatest x and y, and the far face

    def face_at(self, x: float, y: float) -> float:
        faces = [far for x0, y0, x1, y1, far in self.walls if x0 <= x <= x1 and y0 <= y <= y1]
        return (max if self.side else min)(faces, default=self.z)


@plain
class BeamConcrete(NamedTuple):
    """What a beam's section does not tell."""

    with_slab: Section | None = None  # at mid-length, where a slab adds to it or holds some of its bars
    holes: tuple[Hole, ...] = ()
    is_even: bool = True  # it has one depth between its supports
    ends: tuple[OpenEnd, ...] = ()  # read only where it has bars
    bars_outside: tuple[tuple[float, float, float, float], ...] = ()  # x, y, z and diameter of main bars in the air
    slab_sides: tuple[int, ...] | None = None  # -1 and +1 along x; read only where stirrups have caps, and slabs exist


# girder: a beam on two columns or more. bearing: what a beam only lies on or hangs from, with no joint.
# ground: a foundation that the model leaves out.
SupportKind = Literal["column", "girder", "beam", "wall", "footing", "bearing", "ground"]


class Support(NamedTuple):
    """What a member meets, in the member's coordinates."""

    kind: SupportKind
    start: float
    end: float
    across: Span = (0.0, 0.0)  # a column's sides
    steel: tuple[float, float, float, float] | None = None  # and its steel's, then where that starts and ends
    concrete: Concrete | Unknown | None = None  # None where it has none for bars to enter
    carries: bool = True  # an edge beam or a cross wall at a cantilever's tip does not


class FreeHeight(NamedTuple):
    """What walls that stand against a column leave of its clear height, under sway in their plane."""

    axis: int
    bottom: float
    top: float
    is_sure: bool  # the walls are known to be concrete


LONGEST_CANTILEVER = 3500.0  # a longer beam with a free end is one whose next column is not in the model


@plain
@plain
class Bay(NamedTuple):
    """A beam's clear span. It goes past the member's own ends where that is spliced to another."""

    start: float
    end: float
    supported: tuple[bool, bool]  # whether a column's face is at each end
    # frame: from a column to a column, a girder or a wall that carries it, and not pinned. cantilever: from a column
    # to nothing that carries it. secondary: any other.
    kind: Literal["frame", "cantilever", "secondary"] = "secondary"
    supports: tuple[Support | None, Support | None] = (None, None)
    hinges: tuple[bool, bool] = (False, False)  # the column ends of a seismic frame bay

    @property
    def root(self) -> int | None:
        """The end, as 0 or 1, that it hangs from if only one is carried: at a column, a girder or a wall."""
        carried = [side for side, support in enumerate(self.supports) if support and support.carries]
        return carried[0] if len(carried) == 1 else None

    @property
    def is_cut_off(self) -> bool:
        """Too long for a cantilever, so its next column may be missing from the model."""
        return self.kind == "cantilever" and self.end - self.start > LONGEST_CANTILEVER
