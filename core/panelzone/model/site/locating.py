"""Finding each member's mark, its place on the grid and its storey. Nothing is worked out until it is asked for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from panelzone.model.joints import Joint
from panelzone.model.members import Member, Segment
from panelzone.model.scene import GridLine, Scene, Storey
from panelzone.model.site.grids import DERIVED, Grid
from panelzone.model.site.locations import Location, along
from panelzone.model.text import text

DERIVED_STOREYS = text(
    "The model has no usable storeys, so they were derived from its columns and beams. They may differ from the "
    "drawings', and settings do not use them."
)
_ONE_FLOOR = 300.0  # mm either way: heights that vote for the same floor
_LOWEST_STOREY = 2200.0
_NO_NAME = re.compile(r"(undefined|unknown|unnamed|default.*|none|storey|level \(.*\))?", re.I)
_REVIT_NAME = re.compile(r"[^:]+:(.+):\d+(?::\d+)?")  # family:type:element id
_LIKE_A_MARK = re.compile(r"\w{0,4}[A-Za-z][-/]?\d{1,4}[-\w']{0,4}")


class Locations:
    def __init__(self, scene: Scene, members: tuple[Member, ...]) -> None:
        self.scene, self.members = scene, members
        self._found: dict[Member | Segment | Joint, Location] = {}
        self._titles: dict[tuple[Member | Segment | Joint, str | None], str] = {}

    def of(self, subject: Member | Segment | Joint) -> Location:
        """A whole column is placed in the storey that it starts in."""
        if subject not in self._found:
            self._found[subject] = self._locate(subject)
        return self._found[subject]

    def title(self, subject: Member | Segment | Joint, direction: str | None = None) -> str:
        """As in "Joint on C1 at B/3, 2F, direction x"."""
        found = self._titles.get((subject, direction))
        if found is None:
            found = self._titles[subject, direction] = along(self.of(subject).title, direction)
        return found

    @property
    def storeys(self) -> tuple[Storey, ...]:
        """The model's, or derived ones, from the bottom up."""
        return self._derived or self.scene.storeys

    @property
    def grid_lines(self) -> tuple[GridLine, ...]:
        return self._grid.lines

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What was derived, which every output that names places must say."""
        return (DERIVED,) * bool(self._grid.derived and self._grid.lines) + (DERIVED_STOREYS,) * bool(self._derived)

    @cached_property
    def _grid(self) -> Grid:
        return Grid(self)

    @cached_property
    def _derived(self) -> tuple[Storey, ...]:
        """Tekla puts a whole building in one storey. One that has a name and holds a single storey is believed."""
        own = self.scene.storeys
        if len(own) > 1 or not self.members:
            return ()
        floors = _floors(self.members)
        return () if own and len(floors) <= 2 and not _NO_NAME.fullmatch(own[0].name) else _numbered(floors)

    def _locate(self, subject: Member | Segment | Joint) -> Location:
        if isinstance(subject, Joint):
            storey = self._floor_at(subject.frame.origin[2] + subject.depth) or subject.level
            return self.of(subject.below)._replace(role="joint", storey=storey)
        member = subject if isinstance(subject, Member) else subject.member
        storey = self._floor_at(_top(member)) if member.role == "beam" else self._standing_on(subject.frame.origin[2])
        return Location(member.role, mark_of(member), *self._grid.place(subject), storey or subject.level)

    def _floor_at(self, z: float) -> str:
        return min(self._derived, key=lambda floor: abs(floor.elevation - z)).name if self._derived else ""

    def _standing_on(self, foot: float) -> str:
        under = [floor for floor in self._derived if floor.elevation <= foot + _LOWEST_STOREY / 2] or self._derived[:1]
        return under[-1].name if under else ""


def mark_of(member: Member) -> str:
    """Its own mark comes before that of the steel in it, and so does a name that reads as a mark."""
    own, name = member.elements[0], member.name.strip()
    if own.category == "plate" and own.assembly_name:
        name = own.assembly_name.strip()
    if match := _REVIT_NAME.fullmatch(name):
        name = match[1]
    others = () if _LIKE_A_MARK.fullmatch(name) else (mark for element in member.elements for mark in element.marks)
    return next(filter(None, (*own.marks, *others, name, own.type_name)), member.id)


def _top(member: Member) -> float:
    if member.role == "column":
        return float(member.frame.origin[2] + member.length)
    return float(member.frame.origin[2] + member.frame.axes[2][2] * member.length / 2 + member.size[1] / 2)


def _floors(members: Sequence[Member]) -> list[float]:
    """The heights at which most beams lie and most columns end, at least a storey apart."""
    feet = [float(member.frame.origin[2]) for member in members if member.role == "column"]
    heights = np.sort([*feet, *map(_top, members)])
    votes = np.searchsorted(heights, heights + _ONE_FLOOR, "right") - np.searchsorted(heights, heights - _ONE_FLOOR)
    floors: list[float] = []
    for height in dict.fromkeys(heights[np.argsort(-votes, kind="stable")].round().tolist()):
        if all(abs(height - floor) >= _LOWEST_STOREY for floor in floors):
            floors.append(height)
    return sorted(floors)


def _numbered(floors: Sequence[float]) -> tuple[Storey, ...]:
    """1F is the floor near zero, or else the lowest. The highest is RF."""
    ground = min(range(len(floors)), key=lambda number: abs(floors[number]))
    if abs(floors[ground]) >= _LOWEST_STOREY:
        ground = 0
    names = [f"B{ground - n}F" if n < ground else f"{n - ground + 1}F" for n in range(len(floors))]
    if len(floors) > ground + 1:
        names[-1] = "RF"
    return tuple(map(Storey, names, floors))
