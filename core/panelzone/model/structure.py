"""Everything that was understood of a scene."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from panelzone.geometry.meshes import Ints
from panelzone.model.joints import Joint, JointDirection
from panelzone.model.members import Member, Segment
from panelzone.model.scene import Notice, Scene, Solid
from panelzone.model.site.locating import Locations

Substance = Literal["concrete", "steel", "other"]


@dataclass(frozen=True, eq=False)
class Part:
    """A solid, and what it was taken to be."""

    solid: Solid
    substance: Substance
    role: Literal["column", "beam", "plate", "slab", "other"]
    note: str = ""  # why it is not a member, where its class says that it is one
    is_guess: bool = False  # its substance rests on its shape alone


@dataclass(frozen=True, eq=False)
class AssembledStructure:
    scene: Scene
    parts: tuple[Part, ...]
    members: tuple[Member, ...]
    segments: tuple[Segment, ...]
    joints: tuple[Joint, ...]
    joint_directions: tuple[JointDirection, ...]
    bar_hosts: Ints  # for each bar, an index into `members`, or -1
    notices: tuple[Notice, ...]

    def __repr__(self) -> str:
        return f"<Structure of {len(self.members)} members and {len(self.joints)} joints>"

    @cached_property
    def brackets(self) -> frozenset[Member]:
        """Pieces of bare steel that only carry the end of a beam. Each is judged as a member of its own."""
        beams = (one for one in self.segments if one.kind == "steel" and one.bays)
        return frozenset(
            one.member for one in beams if not any(-1 < (bay.start + bay.end) / 2 < one.clear + 1 for bay in one.bays)
        )

    @cached_property
    def locations(self) -> Locations:
        return Locations(self.scene, self.members)
