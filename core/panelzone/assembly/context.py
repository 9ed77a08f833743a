"""What the steps of one assembly share."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from panelzone.assembly.bars.nearby import BarFinder, Nearby
from panelzone.assembly.bars.sizes import with_stated_sizes
from panelzone.assembly.cages.reader import CageReading
from panelzone.assembly.cages.wall_bars import Walls
from panelzone.assembly.levels import Levels
from panelzone.assembly.solids.doubts import Doubts
from panelzone.assembly.solids.pieces import Geometry
from panelzone.model.given.settings import Settings
from panelzone.model.members import Member
from panelzone.model.scene import Bars, Notice, Scene, Unread
from panelzone.model.text import text


class AssemblyContext:
    def __init__(
        self, scene: Scene, settings: Settings, geometry: Geometry, finder: BarFinder, unread: Sequence[Unread]
    ) -> None:
        self.scene = scene
        self.settings = settings
        self.geometry = geometry
        self.levels = Levels(scene.storeys)
        self.walls = Walls(scene.solids)
        self.finder = finder
        self.doubts = Doubts(unread, settings)
        self.members: list[Member] = []
        self.bar_hosts = np.full(len(scene.bars), -1, dtype=np.intp)
        self._occurrences: dict[str, int] = defaultdict(int)
        self._notes: dict[str, dict[str, None]] = defaultdict(dict)

    def with_bars(self, bars: Bars | None) -> AssemblyContext:
        """A copy in which to read these bars, or the scene's own. It leaves this one with no members."""
        other = copy.copy(self)
        if bars is not None:
            other.scene = with_stated_sizes(replace(self.scene, bars=bars), self.settings)
            other.finder = BarFinder(other.scene.bars, self.settings)
        other.members, other._occurrences, other._notes = [], defaultdict(int), copy.copy(self._notes)
        other._notes.update({heading: dict(ids) for heading, ids in self._notes.items()})
        other.bar_hosts = np.full(len(other.scene.bars), -1, dtype=np.intp)
        return other

    def occurrence(self, member_id: str) -> int:
        self._occurrences[member_id] += 1
        return self._occurrences[member_id] - 1

    def add_member(self, member: Member, cages: Iterable[tuple[CageReading, Nearby]]) -> None:
        for reading, nearby in cages:
            hosted = nearby.indexes[reading.hosted]
            self.bar_hosts[hosted[self.bar_hosts[hosted] < 0]] = len(self.members)
            if len(reading.repeats):
                self.note(
                    text("Members with bars drawn twice in the same place (duplicates), each counted once"), member.id
                )
            if reading.assumed_main:
                self.note(
                    text(
                        "Columns with no bar modelled through a joint, whose bars were taken as main bars all the same"
                    ),
                    member.id,
                )
        self.members.append(member)

    def note(self, heading: str, *element_ids: str) -> None:
        """Add elements to the notice with this heading."""
        self._notes[heading].update(dict.fromkeys(element_ids))

    def notices(self) -> list[Notice]:
        return [
            Notice(text("{heading}: {count}.", heading=heading, count=len(ids)), tuple(ids))
            for heading, ids in self._notes.items()
            if ids
        ]
