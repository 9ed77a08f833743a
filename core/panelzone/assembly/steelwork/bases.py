"""The plate, the bolts and the concrete at the foot of a column's steel."""

from __future__ import annotations

from typing import Any

import shapely
from shapely import affinity

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.solids.substances.items import Item
from panelzone.geometry.boxes import BoxIndex, world_bounds
from panelzone.grades import concrete_of
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Box
from panelzone.model.parts.steelwork import Base, Bearing
from panelzone.model.unknown import Unknown

_GAP = 15.0
_THICKEST_BASE_PLATE = 150.0
_GROUT = 110.0
_BOLT = (120.0, 150.0)  # its greatest width, with a nut, and its least length

_Placed = tuple[Item, Piece, Box]


class BaseReader:
    def __init__(self, context: AssemblyContext, solids: Sorted) -> None:
        self._context = context
        self._items = [item for item in solids.items if item.solid.meshes and not item.is_empty]
        self._in_beams = {piece for prism in solids.steel if prism.role == "beam" for piece in prism.pieces}
        self._index = BoxIndex([item.solid.bounds for item in self._items])

    def at(self, segment: Segment, z: float) -> Base | None:
        """None where the steel stands on a steel beam."""
        steel = next(piece.steel_section for piece in segment.pieces if piece.steel_section)
        near, footprint = self._near(segment, z), steel.outline.convex_hull
        under = [one for one in near if one[2][0][2] < z - 5 and one[2][1][2] >= z - _GAP]
        if any(piece in self._in_beams and abs(box[1][2] - z) <= _GAP for _, piece, box in under):
            return None
        plates = [
            (plan, box)
            for item, piece, box in near
            if item.substance == "steel" and abs(piece.form.axes[0] @ segment.frame.axes[2]) > 0.9
            if box[1][2] - box[0][2] <= _THICKEST_BASE_PLATE and box[0][2] - _GAP <= z <= box[1][2] + _GAP
            if (plan := self._plan(segment, piece)).intersection(footprint).area >= 0.7 * footprint.area
        ]
        if not plates:
            return Base(z)
        plan, (low, high) = max(plates, key=lambda plate: plate[0].area)
        bolts = {
            (round(start[0] + end[0], -2), round(start[1] + end[1], -2))
            for item, piece, (start, end) in near
            if item.substance != "concrete" and max(end[0] - start[0], end[1] - start[1]) <= _BOLT[0]
            if start[2] <= low[2] - _BOLT[1] and end[2] >= low[2] - _GAP
            if plan.intersects(shapely.box(*start[:2], *end[:2]))
        }
        bounds = low[0], low[1], high[0], high[1]
        return Base(z, bounds, round(high[2] - low[2], 1), len(bolts), self._bearing(segment, near, plan, low[2]))

    def _near(self, segment: Segment, z: float) -> list[_Placed]:
        x, y = (size / 2 + 100 for size in segment.outer_section.size)
        box = world_bounds(segment.frame, (-x, -y, z - _THICKEST_BASE_PLATE - _GROUT), (x, y, z + _GAP))
        items = (self._items[number] for number in self._index.touching(box).tolist())
        pieces = ((item, item.piece or self._context.geometry.piece(item.solid, item.solid.meshes)) for item in items)
        return [(item, piece, piece.box_in(segment.frame, 1)) for item, piece in pieces if piece]

    @staticmethod
    def _plan(segment: Segment, piece: Piece) -> Any:
        return shapely.multipoints(segment.frame.to_local(piece.vertices)[:, :2].round(1)).convex_hull

    def _bearing(self, segment: Segment, near: list[_Placed], plate: Any, underside: float) -> Bearing | None:
        z = underside - _GROUT
        cuts = [
            (item, self._context.geometry.outline([piece], segment.frame, z), low[2])
            for item, piece, (low, high) in near
            if item.substance == "concrete" and low[2] < z < high[2]
        ]
        support = shapely.union_all([outline for _, outline, _ in cuts]).buffer(0.5, join_style="mitre")
        under = [(item, bottom) for item, outline, bottom in cuts if outline.intersection(plate).area > 1]
        if not under:
            return None
        grades = [
            segment.at(z).concrete
            if item.element in segment.elements
            else concrete_of(item.element, self._context.settings)
            for item, _ in under
        ]
        grade = min(grades, key=lambda one: -1.0 if isinstance(one, Unknown) else one.fc)
        if not support.covers(plate):
            return Bearing(round(support.intersection(plate).area), 1.0, grade)
        # A2 is the foot of a frustum that spreads two across for one down (SRC figure C6.5.1).
        x0, y0, x1, y1 = plate.bounds
        depth = underside - min(bottom for _, bottom in under)
        least, most = 1.0, min(2.0, 1 + 4 * depth / max(x1 - x0, y1 - y0))
        trial = most
        while most - least > 1e-4:
            fits = support.covers(affinity.scale(plate, trial, trial, origin="centroid"))
            least, most = (trial, most) if fits else (least, trial)
            trial = (least + most) / 2
        return Bearing(round(plate.area), round(least, 3), grade)
