"""Cross-sections, in their member's x and y. A beam's y points up."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import shapely

from panelzone.model.text import number
from panelzone.reuse import hashed_once

WELD_GAP = 3.0  # plates this far apart still make one section
FILLER_GAP = 12.0  # models leave up to this for a weld's root or a filler, between a member and what is fixed to it

Direction = Literal["x", "y"]
Shape = Literal["rectangle", "circle", "H", "cross-H", "T", "box", "tube", "other"]
DIRECTIONS: tuple[Direction, Direction] = ("x", "y")


def axis(direction: Direction) -> int:
    return 0 if direction == "x" else 1


def across(direction: Direction) -> Direction:
    return "y" if direction == "x" else "x"


@dataclass(frozen=True)
class Wall:
    """One flat plate of a steel section."""

    role: Literal["flange", "web", "wall"]  # "wall" is a side of a box
    along: Direction
    centre: tuple[float, float]
    length: float  # a flange's whole width; the clear length of a web or a box wall, fillets included
    thickness: float

    @cached_property
    def outline(self) -> Any:
        (x, y), (dx, dy) = self.centre, (self.length / 2, self.thickness / 2)[:: 1 if self.along == "x" else -1]
        return shapely.box(x - dx, y - dy, x + dx, y + dy)


@hashed_once
@dataclass(frozen=True)
class Section:
    """A concrete section is gross: no hole is left for the steel. A round tube has no walls, only a thickness.

    "T" is a plain tee, or an H with a tee on its web as edge columns have.
    """

    shape: Shape
    size: tuple[float, float]  # along x and y
    centre: tuple[float, float]  # of its bounding box
    area: float
    inertias: tuple[float, float]  # about the centroid, for bending that strains along x and along y
    plastic_moduli: tuple[float, float]  # likewise
    outline: Any = field(compare=False, repr=False)  # shapely geometry
    walls: tuple[Wall, ...] = ()
    thickness: float = 0.0  # of the thickest wall
    # The outline to a millimetre, since a section and its mirror image may agree in everything else.
    _corners: frozenset[tuple[float, ...]] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        points = [] if self.shape in ("circle", "tube") else shapely.get_coordinates(self.outline).round().tolist()
        object.__setattr__(self, "_corners", frozenset(map(tuple, points)))

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top."""
        return tuple(self.outline.bounds)

    def extent(self, direction: Direction) -> float:
        return self.size[axis(direction)]

    def inertia(self, direction: Direction) -> float:
        """For sway along `direction`."""
        return self.inertias[axis(direction)]

    def plastic_modulus(self, direction: Direction) -> float:
        """For sway along `direction`."""
        return self.plastic_moduli[axis(direction)]

    def walls_of(self, role: str, along: Direction | None = None) -> tuple[Wall, ...]:
        return tuple([wall for wall in self.walls if wall.role == role and along in (None, wall.along)])

    @property
    def is_hollow(self) -> bool:
        return self.shape in ("box", "tube")


def web_of(section: Section) -> tuple[float, float, float, float]:
    """Left, bottom, right and top of a concrete beam's web: its width at mid-depth, over its whole depth."""
    left, bottom, right, top = section.bounds
    if section.shape == "other":
        cut = section.outline.intersection(shapely.linestrings([(x, (bottom + top) / 2) for x in (left, right)]))
        left, _, right, _ = section.bounds if cut.is_empty else cut.bounds
    return left, bottom, right, top


def section_name(section: Section) -> str:
    """As "800×600" or "H 500×300×16×28": depth, width, web and flange."""
    sizes, webs = list(section.size), section.walls_of("web")
    if section.shape in ("circle", "tube"):
        sizes = sizes[:1]
    if webs:
        sizes = sizes if webs[0].along == "x" else sizes[::-1]
        sizes += [webs[0].thickness, section.walls_of("flange")[0].thickness]
    elif section.is_hollow:
        sizes.append(section.thickness)
    prefixes = {"rectangle": "", "circle": "Ø", "tube": "tube Ø", "other": "other shape "}
    return prefixes.get(section.shape, f"{section.shape} ") + "×".join(number(size) for size in sizes)
