"""Concrete that is missing from a column: notches, recesses, chases and ducts, however they were modelled."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.unexplained.surroundings import Surroundings, box_round
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Box
from panelzone.reuse import reused

SMALLEST_VOID = 700.0  # mm², a hole of 30 mm as a tie rod leaves
_SLIVER = 2.0  # half the width of the gap that tolerances and facets leave
_LARGEST_CHAMFER = 60.0
_THINNEST_SLICE = 4.0
_MOST_SLICES = 120
_END_CUT = 30.0  # an end may be cut askew or chamfered
_SLAB = 300.0
_SLABS_SHARE = 0.2  # a slab that cuts a column takes a quarter of it even at a corner


class Voids(NamedTuple):
    boxes: list[Box]
    narrows: bool  # one takes a whole side off the section


def missing_concrete(
    around: Surroundings, column: Body, segment: Segment, bottom: float, top: float, in_joint: bool
) -> Voids:
    """Between two heights, in the segment's frame. What steel or other concrete fills is not missing."""
    gross = segment.concrete_section
    if gross is None or not column.has_concrete:
        return Voids([], False)
    prisms = [column.prism, *column.cores]
    pieces = [piece for prism in prisms for piece in prism.pieces]
    heights = sorted({z for piece in pieces for z in piece.heights_in(segment.frame, 0)})
    boxes: list[Box] = []
    narrows = False

    def cut(z: float) -> Any:
        return around.geometry.outline(pieces, segment.frame, z)

    slices = list(_slices(heights, bottom, top))
    for number, (low, high) in enumerate(slices):
        z = (low + high) / 2
        outline = cut(z)
        # Columns are often drawn to stop under a beam or a slab, whether or not the slab is in the file.
        if in_joint and outline.is_empty:
            continue
        if high - low < _END_CUT and (low <= heights[0] + 1 or high >= heights[-1] - 1):
            continue
        missing = _lacking(gross.outline, gross.shape == "other", outline)
        if missing.is_empty:
            continue
        if not _is_prismatic(outline, cut((3 * low + high) / 4)):
            # Under a taper, only what is dented in or lies between fuller sections.
            below, above = (
                [cut(sum(each) / 2) for each in side] for side in (slices[:number][-8:], slices[number + 1 :][:8])
            )
            between = shapely.union_all(below).intersection(shapely.union_all(above)) if below and above else outline
            missing = _solid(missing.intersection(outline.convex_hull.union(between)))
        if not missing.is_empty:
            missing = _solid(missing.difference(_filled(around, segment.at(z), z)))
        at_slab = in_joint and high >= heights[-1] - 1 and low >= heights[-1] - _SLAB
        if at_slab and not around.has_slabs and missing.area >= _SLABS_SHARE * gross.area:
            continue
        if not missing.is_empty:
            _add(boxes, box_round(missing, low, high))
            narrows |= high - low >= _END_CUT and not shapely.envelope(outline).buffer(_SLIVER).covers(missing)
    return Voids(boxes, narrows)


def _slices(heights: list[float], bottom: float, top: float) -> Iterator[tuple[float, float]]:
    """Within each, the concrete has no corner."""
    bottom, top = max(bottom, heights[0]), min(top, heights[-1])
    inner = [z for z in heights if bottom < z < top]
    stations = [bottom, *inner[:: 1 + len(inner) // _MOST_SLICES], top]
    start = bottom
    for station in stations[1:]:
        if station - start >= _THINNEST_SLICE:
            yield start, station
            start = station


def _is_prismatic(one: Any, other: Any) -> bool:
    return bool(np.allclose(one.bounds, other.bounds, atol=LENGTH_TOLERANCE, equal_nan=True))


@reused
def _lacking(gross: Any, is_irregular: bool, outline: Any) -> Any:
    whole = gross if is_irregular else gross.convex_hull
    missing = _solid(whole.difference(outline))
    if missing.is_empty:
        return missing
    corners = shapely.points(shapely.get_coordinates(shapely.envelope(whole))[:4])
    chamfers = shapely.union_all(shapely.buffer(corners, _LARGEST_CHAMFER, quad_segs=1))
    return shapely.union_all([part for part in shapely.get_parts(missing) if not chamfers.covers(part)])


def _solid(area: Any) -> Any:
    """Without slivers and pinholes."""
    if area.area < SMALLEST_VOID:
        return shapely.Polygon()
    opened = area.buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre")
    return shapely.union_all([part for part in shapely.get_parts(opened) if part.area >= SMALLEST_VOID])


def _filled(around: Surroundings, segment: Segment, z: float) -> Any:
    areas = list(around.structure_at(segment, z))
    steel = segment.steel_section
    has_own_fill = segment.kind in ("filled-tube", "encased-filled-tube") and not segment.options.filled
    if steel and steel.is_hollow and not has_own_fill:
        areas.append(steel.outline.convex_hull)  # whether it is filled is in the column's kind
    return shapely.union_all(areas)


def _add(boxes: list[Box], box: Box) -> None:
    """One box for a void that runs through several slices."""
    if boxes and boxes[-1][1][2] >= box[0][2] - 1:
        last = boxes.pop()
        (x0, y0, z0), (x1, y1, z1) = map(min, last[0], box[0]), map(max, last[1], box[1])
        box = (x0, y0, z0), (x1, y1, z1)
    boxes.append(box)
