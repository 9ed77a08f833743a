"""What carries and holds each storey of a stack of columns, in that storey's own heights."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from panelzone.assembly.members.stacks import Stack
from panelzone.assembly.members.storeys import ClearHeight
from panelzone.assembly.solids.pieces import Geometry
from panelzone.assembly.supports.load_path import LoadPath
from panelzone.assembly.supports.loose_ends import LooseEnds
from panelzone.assembly.supports.walls import Walled, read_walls
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.parts.doubt import Doubt
from panelzone.model.parts.stretches import FreeHeight, Support
from panelzone.reuse import like_length


class Held(NamedTuple):
    """The fields of a segment that say so."""

    base: Support | None
    free_heights: tuple[FreeHeight, ...]
    wall_above: float
    loose_ends: tuple[Doubt, ...]


class ColumnSupports:
    def __init__(
        self, geometry: Geometry, path: LoadPath, loose: LooseEnds, stack: Stack, storeys: Sequence[ClearHeight]
    ) -> None:
        self._stack, self._loose = stack, loose
        self._base = path.feet.supports.get(stack)
        self._walls = read_walls(geometry, path.masses, storeys)

    def of(self, storey: ClearHeight, frame: CoordinateSystem) -> Held:
        def local(z: float) -> float:
            return like_length((z - frame.rows[0][2]) / frame.rows[3][2])

        base, walled = None, self._walls.get(storey, Walled())
        loose = self._loose.of_column(self._stack, frame, (local(storey.bottom), local(storey.head.top)))
        if storey.foot.kind == "base":
            base = self._base and self._base._replace(start=local(self._base.start), end=local(self._base.end))
            loose += self._loose.at_base(self._stack)
        free = tuple(one._replace(bottom=local(one.bottom), top=local(one.top)) for one in walled.free_heights)
        return Held(base, free, walled.wall_above, loose)
