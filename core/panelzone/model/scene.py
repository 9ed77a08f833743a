"""Placed solids and bar centrelines: where an IFC model and a parametric one meet.

Coordinates are float64 millimetres in one world frame, Z up. Nothing here says what a solid or a bar is for.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from panelzone.geometry.boxes import BoxIndex, bounds_of
from panelzone.geometry.meshes import Floats, Ints, Mesh
from panelzone.serialisation import Serialisable

FLOOR_ZONE = 700.0  # beams lie up to this far from the storey whose floor they carry


class MaterialData(NamedTuple):
    """What the model says of an element's material. Strengths are in MPa and come from material properties."""

    names: tuple[str, ...] = ()  # every material name and grade text found on the element or its type
    category: str = ""
    fc: float | None = None
    fy: float | None = None
    fu: float | None = None


class Element(NamedTuple):
    """The identity of one thing in the model."""

    id: str  # GlobalId; real files repeat some
    name: str = ""
    # The exporter's class, a hint only: column, beam, member, plate, slab, wall, footing, accessory, duct, proxy, bar.
    category: str = "proxy"
    material: MaterialData = MaterialData()
    type_name: str = ""
    storey: str = ""
    assembly: str = ""  # GlobalId of the assembly or element that it is a part of
    source: int = 0  # index into Scene.sources
    number: int = 0  # its entity number in that source
    tag: str = ""
    marks: tuple[str, ...] = ()  # from its properties, its assembly and its type
    unsized: bool = False  # its bars state no size, and may be drawn over their ribs
    assembly_name: str = ""


@dataclass(frozen=True, eq=False)
class Solid:
    element: Element
    meshes: tuple[Mesh, ...]  # one per item of the body
    x_axis: tuple[float, float, float] = (1.0, 0.0, 0.0)  # of its placement; it only names a column's directions
    materials: tuple[MaterialData | None, ...] = ()  # of each mesh, where the model ties one to it

    @cached_property
    def vertices(self) -> Floats:
        return self.meshes[0].vertices if len(self.meshes) == 1 else np.vstack([m.vertices for m in self.meshes])

    @cached_property
    def bounds(self) -> Floats:
        """(2, 3): the low and high corners."""
        return bounds_of(self.vertices)


@dataclass(frozen=True, eq=False)
class Bars:
    """Every physical bar, as arrays. Bar i is the polyline `shapes[shape[i]] + origin[i]`.

    Bars that differ only by a translation share a shape, so work on a shape is done once. A shape starts at
    (0, 0, 0) and is in world orientation. Arcs are faceted in steps of at most 15°, with vertices on the curve.
    """

    shapes: Sequence[Floats] = ()
    shape: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    origin: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    diameter: Floats = field(default_factory=lambda: np.zeros(0))  # nominal, but see `Element.unsized`
    element: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.intp))  # index into `elements`
    elements: Sequence[Element] = ()

    def __len__(self) -> int:
        return len(self.shape)

    def centreline(self, bar: int) -> Floats:
        return self.shapes[self.shape[bar]] + self.origin[bar]

    def element_of(self, bar: int) -> Element:
        return self.elements[self.element[bar]]

    @cached_property
    def bounds(self) -> Floats:
        """(n, 2, 3): the low and high corners of each centreline."""
        if not len(self):
            return np.zeros((0, 2, 3))
        points = np.concatenate(list(self.shapes))
        starts = np.cumsum([0] + [len(shape) for shape in self.shapes])[:-1]
        boxes = np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], axis=1)
        return boxes[self.shape] + self.origin[:, None, :]

    @cached_property
    def index(self) -> BoxIndex:
        return BoxIndex(self.bounds)

    @cached_property
    def descriptions(self) -> tuple[list[Element], Ints]:
        """One element for each distinct material, type, name and tag, and which of them each bar has."""
        firsts: dict[object, int] = {}
        keys = map(attrgetter("material", "type_name", "name", "tag"), self.elements)
        numbers = np.fromiter(map(firsts.setdefault, keys, count()), np.intp, len(self.elements))
        distinct = list(firsts.values())
        return [self.elements[number] for number in distinct], np.searchsorted(distinct, numbers)[self.element]

    @cached_property
    def tags(self) -> set[str]:
        return set(map(attrgetter("tag"), self.elements))

    @cached_property
    def unsized(self) -> Ints:
        """Whether each states no size, and may be drawn over its ribs."""
        return np.array([element.unsized for element in self.elements], dtype=bool)[self.element]


@dataclass(frozen=True)
class Storey:
    name: str
    elevation: float  # world Z


@dataclass(frozen=True)
class GridLine:
    name: str
    points: tuple[tuple[float, ...], ...]  # world x and y along it


@dataclass(frozen=True)
class Notice(Serialisable):
    """Something the user should know that is not a rule's result."""

    message: str
    elements: tuple[str, ...] = ()

    _package = "panelzone"


class Mention(NamedTuple):
    """Words in the model that say that there is steel in the concrete."""

    words: str
    about: str = ""  # the GlobalId of what they describe


@dataclass(frozen=True, eq=False)
class Unread:
    """An element whose geometry could not be read, wholly or in part. Rules that could depend on it are unchecked."""

    element: Element
    reason: str
    bounds: Floats | None = None  # (2, 3), a box that it is known to touch; None if it could be anywhere


@dataclass(frozen=True, eq=False)
class Source:
    """Where a part of the scene came from. The core only carries this for the writers."""

    name: str
    path: str = ""
    schema: str = ""
    project_id: str = ""
    timestamp: str = ""
    to_map: Floats | None = None  # (4, 4) from scene millimetres to map millimetres
    buildings: tuple[str, ...] = ()  # their names


@dataclass(frozen=True, eq=False)
class Scene:
    solids: tuple[Solid, ...] = ()
    bars: Bars = field(default_factory=Bars)
    storeys: tuple[Storey, ...] = ()  # from the bottom up
    unread: tuple[Unread, ...] = ()
    notices: tuple[Notice, ...] = ()
    sources: tuple[Source, ...] = ()
    mentions: tuple[Mention, ...] = ()
    grid: tuple[GridLine, ...] = ()
