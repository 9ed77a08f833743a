"""Every solid of the scene, found by its place."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import shapely

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.solids.substances.items import Item
from panelzone.geometry.boxes import BoxIndex, rounded, world_bounds
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Box

_CLEAR = 5.0  # what reaches no further than this into a column only stands against it


class Surroundings:
    def __init__(self, geometry: Geometry, solids: Sorted) -> None:
        self.geometry = geometry
        self.items = [item for item in solids.items if item.solid.meshes and not item.is_empty]
        self.has_slabs = any(item.element.category == "slab" and item.substance == "concrete" for item in self.items)
        self._index = BoxIndex([item.solid.bounds for item in self.items])

    def items_in(self, segment: Segment, bottom: float, top: float) -> list[Item]:
        """Those whose boxes reach into the column between two heights in its frame."""
        (x, y), (width, depth) = segment.outer_section.centre, segment.outer_section.size
        dx, dy = width / 2 - _CLEAR, depth / 2 - _CLEAR
        box = world_bounds(segment.frame, (x - dx, y - dy, bottom), (x + dx, y + dy, top))
        return [self.items[number] for number in self._index.touching(box).tolist()]

    def piece(self, item: Item) -> Piece | None:
        return item.piece or self.geometry.piece(item.solid, item.solid.meshes)

    def structure_at(self, segment: Segment, z: float) -> Iterator[Any]:
        """Where concrete and steel lie at one height. A wall that names no material is taken to be cast with it."""
        for item in self.items_in(segment, z, z):
            is_wall = item.element.category in ("wall", "footing") and not item.note
            if (item.substance != "other" or is_wall) and (piece := self.piece(item)):
                yield self.geometry.outline([piece], segment.frame, z)

    def is_in_another(self, segment: Segment, point: tuple[float, float, float]) -> bool:
        """Whether a point outside the segment lies in other concrete, or in a wall or a floor of any material."""
        for number in self._index.touching(world_bounds(segment.frame, point, point)).tolist():
            item = self.items[number]
            is_cast = item.substance == "concrete" or item.element.category in ("wall", "slab", "footing")
            if is_cast and (piece := self.piece(item)):
                cut = self.geometry.outline([piece], segment.frame, point[2])
                if cut.intersects(shapely.Point(point[:2])):
                    return True
        return False


def box_round(area: Any, bottom: float, top: float) -> Box:
    x0, y0, x1, y1, z0, z1 = rounded([*area.bounds, bottom, top], 1).tolist()
    return (x0, y0, z0), (x1, y1, z1)
