"""What `read_structure` gives. Geometry is in the scene's coordinates, in millimetres with z up."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, Callable

from panelzone.errors import InputError
from panelzone.serialisation import Serialisable

if TYPE_CHECKING:
    from compas.datastructures import Mesh
    from compas.geometry import Frame, Line, Polyline


class _Later(partial):
    pass


def later(work: Callable[..., Any], *arguments: Any) -> Any:
    """Stands for a field's value, which is worked out when it is first read."""
    return _Later(work, *arguments)


class _Object(Serialisable):
    _package = "panelzone.reader"

    def __getattribute__(self, name: str) -> Any:
        value = object.__getattribute__(self, name)
        if type(value) is _Later:
            value = vars(self)[name] = value()
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(super().__data__.values())

    def ToString(self) -> str:
        """What a Grasshopper panel shows."""
        return repr(self)


@dataclass(frozen=True, eq=False)
class Bar(_Object):
    id: str  # of its element, which a set of bars shares
    role: str  # main, auxiliary, hoop, stirrup, spiral, inner-hoop, crosstie, corner-crosstie or other
    diameter: float  # nominal
    grade: str | None
    centreline: Polyline = field(repr=False)


@dataclass(frozen=True, eq=False)
class Section(_Object):
    """One material over one stretch of a member, measured at the middle of that stretch. Concrete is gross."""

    material: str  # concrete or steel
    grade: str | None
    start: float  # along the member's axis
    end: float
    name: str  # as "H 700×300×13×24"
    shape: str = field(repr=False)  # rectangle, circle, H, cross-H, T, box, tube or other
    size: tuple[float, float] = field(repr=False)  # along the member's x and y
    area: float = field(repr=False)
    varies: bool = field(repr=False)  # within the stretch, as in a taper or at holes
    outlines: tuple[Polyline, ...] = field(repr=False)  # closed: the outside, then any bore


@dataclass(frozen=True, eq=False)
class Member(_Object):
    id: str
    name: str
    role: str  # column or beam
    kind: str  # src, encased-filled-tube, filled-tube, rc or steel
    level: str
    sections: tuple[Section, ...] = field(repr=False)
    grades: Mapping[str, tuple[str | None, ...]] = field(repr=False)  # of its concrete, steel and bars
    frame: Frame = field(repr=False)  # at the start of its axis, with z along it
    axis: Line = field(repr=False)
    meshes: tuple[Mesh, ...] = field(repr=False)  # each is named for its material
    bars: tuple[Bar, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Plate(_Object):
    id: str  # of its element, which may be a member's
    name: str
    thickness: float
    grade: str | None
    mesh: Mesh = field(repr=False)


@dataclass(frozen=True, eq=False)
class Joint(_Object):
    id: str  # of the column below
    name: str
    level: str
    frame: Frame = field(repr=False)  # the column's axes, at the joint's underside
    members: tuple[Member, ...] = field(repr=False)  # the column below, any above, and then the beams
    plates: tuple[Plate, ...] = field(repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Structure(_Object):
    columns: tuple[Member, ...]
    beams: tuple[Member, ...]
    joints: tuple[Joint, ...]
    notices: tuple[str, ...]  # what could not be read, or was set aside

    def __repr__(self) -> str:
        return f"Structure({len(self.columns)} columns, {len(self.beams)} beams, {len(self.joints)} joints)"

    @property
    def __data__(self) -> dict[str, Any]:
        """A joint's members are stored once, and the joint has their places among the columns and beams."""
        places = {member: place for place, member in enumerate((*self.columns, *self.beams))}
        joints = [{**joint.__data__, "members": [places[each] for each in joint.members]} for joint in self.joints]
        return {**super().__data__, "joints": joints}

    @classmethod
    def __from_data__(cls, data: Mapping[str, Any]) -> Structure:
        try:
            members = (*data["columns"], *data["beams"])
            joints = [{**joint, "members": [members[place] for place in joint["members"]]} for joint in data["joints"]]
        except (LookupError, TypeError) as error:
            raise InputError(f"The JSON of a Structure is incomplete or damaged: {error}.") from None
        return super().__from_data__({**data, "joints": [Joint.__from_data__(joint) for joint in joints]})
