"""What `fix` gives. Every part of it is a proposal for the engineer of record."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from panelzone.model.given.schedule import Row, Schedule
from panelzone.model.members import Segment
from panelzone.model.results import Report, Result
from panelzone.model.scene import Notice, Scene, Solid
from panelzone.model.text import text

PROPOSAL = text("These are proposals for the engineer of record, who must review them before anything is built.")

# In the order that they are tried. A cage is "redrawn" when it only shares bars with one that changes.
Kind = Literal["ties", "plates", "main-bars", "redrawn"]


class Item(NamedTuple):
    """One thing that changes, in words: "End hoops", "D13@150", "D13@100"."""

    what: str
    before: str
    after: str


@dataclass(frozen=True, eq=False)
class Change:
    """One change to the members of one mark and storey, and to the joints on them."""

    mark: str
    level: str
    kind: Kind
    segments: tuple[Segment, ...]  # in the report before
    fixed: tuple[Segment, ...]  # the same, in the report after
    items: tuple[Item, ...]
    cleared: tuple[Result, ...]  # the failures, as they were
    kilograms: float  # of steel added, in all of its members
    warnings: tuple[Result, ...] = ()  # that it brings, in the report after
    unverified: tuple[Result, ...] = ()  # of `cleared`, those that now wait for forces or a grade; in the report after
    values: Mapping[str, Any] = field(default_factory=dict)  # the same change as numbers, as in {"end_pitch": 100}

    def __repr__(self) -> str:
        return f"<Change to {self.mark}, {self.level}: {', '.join(item.what for item in self.items)}>"


class Left(NamedTuple):
    """A failure that is left for the engineer."""

    result: Result  # in the report after
    blocker: str  # why no bar or plate serves
    proposal: str = ""  # another grade or size, which changes the analysis and so is not applied


class Revised(NamedTuple):
    """A member's schedule row, with the conventions of Panelzone's own layout."""

    before: Row
    after: Row
    segment: Segment  # in the report after


@dataclass(frozen=True, eq=False)
class Fixes:
    before: Report
    after: Report  # of `scene` and `schedule`, with the same settings, forces and rules
    # The solids and bars that are kept, in their order, and then those that are added. It holds a schedule's cages.
    scene: Scene
    changes: tuple[Change, ...]
    left: tuple[Left, ...]
    rows: tuple[Revised, ...]  # one for each member in each storey, from the bottom up
    schedule: Schedule | None  # the revised one, if one was given
    removed_bars: tuple[int, ...]  # indexes into the given scene's bars; an element may lose only some of its own
    added_bars: range  # indexes into `scene.bars`. Their elements are all new
    removed_solids: tuple[Solid, ...]  # plates
    added_solids: tuple[Solid, ...]  # plates, each one `Prism`
    notices: tuple[Notice, ...] = ()  # `PROPOSAL` comes first

    def __repr__(self) -> str:
        return f"<Fixes: {len(self.changes)} changes, {len(self.left)} failures left>"

    @property
    def kilograms(self) -> float:
        return sum(change.kilograms for change in self.changes)
