"""Walls that stand against a column and shorten it, or that stop above it and load it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.assembly.members.storeys import ClearHeight
from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.supports.masses import THICKEST_WALL, Mass, Masses
from panelzone.assembly.supports.meetings import GAP, SHORTEST
from panelzone.geometry.boxes import overlap, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.parts.stretches import FreeHeight, Span
from panelzone.reuse import like_length

_SLIT = 0.01  # of a wall's height. The column closes a narrower gap as it sways
_JAMB = 300.0  # a strip of wall this narrow, between a column and a window, holds nothing
_OMITTED_SLAB = 300.0  # a gap this low between a wall and a floor is a slab that the model leaves out
_STOREY_WALL = 2000.0  # anything lower on a roof is a parapet
_MASONRY = re.compile(r"brick|masonry|block|cmu|mauerwerk|ziegel|[磚砖]|砌|組積|煉瓦|ブロック", re.I)


class Walled(NamedTuple):
    """Heights are world Z."""

    free_heights: tuple[FreeHeight, ...] = ()
    wall_above: float = 0.0


class _Against(NamedTuple):
    """A height over which a wall meets one face."""

    face: tuple[int, int]  # its axis and its sense
    heights: Span
    is_sure: bool
    thickness: float
    length: float


def read_walls(geometry: Geometry, masses: Masses, storeys: Sequence[ClearHeight]) -> dict[ClearHeight, Walled]:
    """For each clear height of a stack that walls bear on."""
    if not masses.has_walls or not storeys:
        return {}
    against = [list(_against(geometry, masses, storey)) for storey in storeys]
    found, above = {}, _on_top(geometry, masses, storeys[-1])
    for number in reversed(range(len(storeys))):
        storey, walls = storeys[number], against[number]
        if number + 1 < len(storeys) and storey.head.kind != "splice":
            faces = {_in_world(storey, wall.face) for wall in walls}
            upper = storeys[number + 1]
            stopping = (one for one in against[number + 1] if _in_world(upper, one.face) not in faces)
            above = max([above, *(one.thickness for one in stopping if _fills(one, upper))])
        found[storey] = Walled(tuple(one for axis in (0, 1) for one in _free(storey, walls, axis)), above)
    return found


def _in_world(storey: ClearHeight, face: tuple[int, int]) -> tuple[int, ...]:
    return tuple(round(face[1] * part) for part in storey.column.prism.frame.rows[1 + face[0]][:2])


def _fills(wall: _Against, storey: ClearHeight) -> bool:
    clear = storey.whole[1] - storey.whole[0]
    return wall.is_sure and wall.length >= clear / 2 and overlap(wall.heights, storey.whole) >= 0.75 * clear


def _free(storey: ClearHeight, walls: Sequence[_Against], axis: int) -> Iterator[FreeHeight]:
    """With the walls that are sure to hold it, then with all. A wall of the full height makes no short column."""
    last = storey.whole
    for is_sure in (True, False):
        held = sorted(wall.heights for wall in walls if wall.face[0] == axis and (wall.is_sure or not is_sure))
        gaps, reached = [], storey.whole[0]
        for bottom, top in (*held, (storey.whole[1],) * 2):
            gaps.append((reached, max(bottom, reached)))
            reached = max(reached, top)
        free = max(gaps, key=lambda gap: round(gap[1] - gap[0]))
        is_at_floor = free[0] == storey.whole[0] or (free[1] == storey.whole[1] and storey.head.kind != "joint")
        if (_OMITTED_SLAB if is_at_floor else GAP) < free[1] - free[0] < last[1] - last[0] - GAP:
            yield FreeHeight(axis, *free, is_sure)
            last = free


def _is_stiff(masses: Masses, mass: Mass) -> bool:
    """Concrete, masonry or of no stated material; and a wall by its class, or by being thin and upright."""
    item = mass.item
    if mass.kind == "other":
        return item.piece is not None and abs(item.piece.form.axes[0, 2]) < 0.1
    names = " ".join(item.element.material.names or (item.element.name,))
    return mass.kind == "wall" and (masses.concrete(mass) is not None or bool(_MASONRY.search(names)))


def _is_concrete_wall(mass: Mass) -> bool:
    return mass.kind == "wall" and mass.item.substance == "concrete"


def _against(geometry: Geometry, masses: Masses, storey: ClearHeight) -> Iterator[_Against]:
    column, (bottom, top) = storey.column, storey.whole
    frame, size = column.prism.frame, column.outer_size
    frame = frame.raised((bottom - frame.rows[0][2]) / frame.rows[3][2])
    x, y = (extent / 2 + _SLIT * (top - bottom) for extent in size)
    for mass in masses.touching(world_bounds(frame, (-x, -y, 1.0), (x, y, top - bottom - 1.0))):
        if _is_stiff(masses, mass) and (piece := masses.piece(mass)):
            low, high = piece.box_in(frame)
            slit = _SLIT * overlap((low[2], high[2]), (0.0, top - bottom))
            for axis, sense in ((0, -1), (0, 1), (1, -1), (1, 1)):
                half, length = size[axis] / 2, max(sense * low[axis], sense * high[axis]) - size[axis] / 2
                if length <= THICKEST_WALL:
                    continue
                stations = half + slit, half + _JAMB
                if min(sense * low[axis], sense * high[axis]) > stations[0]:
                    continue
                for left, start, right, end in _cuts(geometry, piece, frame, axis, sense, stations):
                    shared = overlap((left, right), (-size[1 - axis] / 2, size[1 - axis] / 2))
                    heights = bottom + max(start, 0.0), min(bottom + end, top)
                    if shared >= -1 and right - left <= THICKEST_WALL and heights[1] > heights[0]:
                        is_sure = _is_concrete_wall(mass) and shared > 1
                        yield _Against((axis, sense), heights, is_sure, like_length(right - left), length)


def _cuts(
    geometry: Geometry, wall: Piece, column: CoordinateSystem, axis: int, sense: int, stations: Span
) -> Iterator[tuple[float, ...]]:
    """Across the column and up it: the boxes round the parts of the wall that are there at both stations."""
    outwards, up = sense * column.axes[axis], column.axes[2]
    frame = CoordinateSystem(column.origin, np.array([np.cross(up, outwards), up, outwards]))
    near, far = (geometry.outline([wall], frame, station) for station in stations)
    far_heights = [part.bounds[1::2] for part in shapely.get_parts(far) if part.area]
    for left, bottom, right, top in (part.bounds for part in shapely.get_parts(near) if part.area):
        yield from ((left, max(bottom, low), right, min(top, high)) for low, high in far_heights)


def _on_top(geometry: Geometry, masses: Masses, storey: ClearHeight) -> float:
    """The thickness of a concrete wall that stands on the head of the stack."""
    prism, z = storey.column.prism, storey.head.top + _STOREY_WALL
    x, y, _ = prism.ends[1]
    for mass in masses.touching(np.array([[x, y, z], [x, y, z]]), min(prism.section.size) / 2):
        starts_there = abs(mass.bounds[0, 2] - storey.head.top) <= 4 * SHORTEST
        if starts_there and _is_concrete_wall(mass) and mass.bounds[1, 2] >= z and (piece := masses.piece(mass)):
            cut = geometry.outline([piece], prism.frame, prism.frame.locate((x, y, z - 1))[2])
            if cut.intersection(prism.section.outline).area > 1:
                return like_length(piece.form.size[0])
    return 0.0
