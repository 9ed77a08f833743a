"""The slabs beside RC beams and under RC columns, and the slabs' bars that run along the beams."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.sorting import Sorted
from panelzone.codes.rc_2023.slabs import OVERHANG_THICKNESSES
from panelzone.geometry.boxes import BoxIndex, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.grades import concrete_of
from panelzone.model.members import Segment
from panelzone.model.parts.floor import Floor, SlabBar
from panelzone.model.parts.materials import bar_area
from panelzone.model.parts.sections import web_of

_STEP = 25.0  # to which a flange's width is read
_REACH = 50.0  # a slab this near a member is cast with it
_PAST_FACE = 150.0  # a bar that stops sooner takes no force at the face
_PLAN = CoordinateSystem(np.zeros(3), np.eye(3))


class FloorReader:
    def __init__(self, context: AssemblyContext, solids: Sorted) -> None:
        self._context = context
        self._slabs = [slab for slab in solids.slabs if solids.substances.get(slab.solid) != "steel"]
        self._index = BoxIndex([slab.bounds for slab in self._slabs])
        self._levels = np.array([slab.bounds[:, 2] for slab in self._slabs])
        self._plans: dict[Piece, Any] = {}

    def floored(self, columns: Sequence[Segment], beams: Mapping[Prism, Segment]) -> dict[Segment, Segment]:
        """For each RC member, the same with its floor."""
        if not self._slabs:
            return {}
        floors = {one: self._under(one) for one in columns if one.kind == "rc"}
        webs = [prism for prism, beam in beams.items() if beam.concrete_section]
        index = BoxIndex([prism.bounds for prism in webs])
        for prism in webs:
            if (beam := beams[prism]) not in floors and beam.bays:
                floors[beam] = self._beside(beam, webs, index)
        return {one: replace(one, floor=floor) for one, floor in floors.items()}

    def _under(self, column: Segment) -> Floor:
        if column.foot not in ("joint", "slab"):
            return Floor(True)
        x, y = (extent / 2 + _REACH for extent in column.outer_section.size)
        box = world_bounds(column.frame, (-x, -y, -_REACH), (x, y, 0.0))
        round_it = shapely.box(*box[0, :2], *box[1, :2])
        slabs = [slab for slab in self._touching(box) if self._plan(slab).intersects(round_it)]
        return Floor(True, tuple(dict.fromkeys(concrete_of(slab.element, self._context.settings) for slab in slabs)))

    def _beside(self, beam: Segment, webs: Sequence[Prism], index: BoxIndex) -> Floor:
        left, bottom, right, top = web_of(beam.outer_section)
        frame, hinged = beam.frame, [bay for bay in beam.bays if any(bay.hinges)]
        box = world_bounds(frame, (left - _REACH, (bottom + top) / 2, 0.0), (right + _REACH, top + _REACH, beam.clear))
        slabs = self._touching(box)
        if not slabs:
            return Floor(bool(((self._levels[:, 0] <= box[1, 2]) & (box[0, 2] <= self._levels[:, 1])).any()))
        found = []
        for bay in hinged or beam.bays[:1]:
            z = min(max((bay.start + bay.end) / 2, 0.0), beam.clear)
            # A stair or a shaft may take the slab away at one end only.
            places = (bay.start + (z - bay.start) / 4, z, bay.end - (bay.end - z) / 4)
            for slab_sides in (self._sides(frame, left, right, top, place, slabs) for place in places):
                if slab_sides:
                    found.append((sum(width for _, width, _ in slab_sides), z, slab_sides))
        if not found:
            return Floor(True)
        _, z, sides = max(found, key=lambda one: one[0])
        thickest = max((slab for _, _, slab in sides), key=lambda slab: slab.form.size[0])
        thickness = round(float(thickest.form.size[0]), 1)
        level = min(thickest.bounds[1, 2] - frame.place((0.0, bottom, z))[2], top - bottom + thickness + _REACH)
        widths = {
            side: min(width, _half_way(frame, side, right if side > 0 else left, top, z, 2 * width, webs, index))
            for side, width, _ in sides
        }
        floor = Floor(True, (), thickness, round(float(level), 1), tuple(sorted(widths.values())))
        low = (left - widths.get(-1, 0.0), bottom + floor.top - thickness)
        high = (right + widths.get(1, 0.0), bottom + floor.top)
        faces = [((bay.start, bay.end)[side], 2 * side - 1) for bay in hinged for side in (0, 1) if bay.hinges[side]]
        crossing = [tuple(sorted(self._bars(beam, low, high, *face), key=lambda bar: bar[:3])) for face in faces]
        return floor._replace(bars=max(crossing, key=lambda bars: sum(bar.area for bar in bars), default=()))

    def _sides(
        self, frame: CoordinateSystem, left: float, right: float, top: float, z: float, slabs: Sequence[Piece]
    ) -> list[tuple[int, float, Piece]]:
        """Each side of the web that has slab, with how far that reaches and the slab."""
        sides = []
        for side, edge in ((-1, left), (1, right)):
            x, y, _ = frame.place((edge + side * _REACH, top, z))
            if slab := next((slab for slab in slabs if shapely.contains_xy(self._plan(slab), x, y)), None):
                steps = np.arange(_REACH - _STEP / 2, OVERHANG_THICKNESSES[1] * slab.form.size[0], _STEP)
                along_x, along_y, _ = frame.rows[1]
                away = side * (steps - _REACH)
                inside = shapely.contains_xy(self._plan(slab), x + along_x * away, y + along_y * away)
                sides.append((side, float(steps[inside].max(initial=0.0)) + _STEP / 2, slab))
        return sides

    def _bars(
        self, beam: Segment, low: tuple[float, float], high: tuple[float, float], face: float, inwards: int
    ) -> Iterator[SlabBar]:
        """Those in this part of the section that run on past a column's face, and are no member's own."""
        left, bottom, right, _ = web_of(beam.outer_section)
        nearby = self._context.finder.near(beam.frame, (*low, face), (*high, face))
        for bar in nearby.placed():
            if self._context.bar_hosts[nearby.indexes[bar.position]] >= 0 or not bar.shape.runs:
                continue
            points = bar.points
            steps = np.diff(points, axis=0)
            crosses = ((points[:-1, 2] < face) != (points[1:, 2] < face)) & (
                abs(steps[:, 2]) > np.hypot(steps[:, 0], steps[:, 1])
            )
            if (inwards * (points[:, 2] - face)).max() < _PAST_FACE:
                continue
            for start, step in zip(points[:-1][crosses], steps[crosses]):
                x, y, _ = (start + step * (face - start[2]) / step[2]).tolist()
                if low[0] <= x <= high[0] and low[1] <= y <= high[1]:
                    beside = round(max(left - x, x - right, 0.0))
                    yield SlabBar(beside, round(y - bottom), bar_area(bar.diameter), bar.grade)

    def _touching(self, box: Any) -> list[Piece]:
        return [self._slabs[number] for number in self._index.touching(box).tolist()]

    def _plan(self, slab: Piece) -> Any:
        if slab not in self._plans:
            low, high = slab.bounds[:, 2].tolist()
            is_level = high - low <= slab.form.size[0] + _REACH
            plan = (
                self._context.geometry.outline([slab], _PLAN, high - slab.form.size[0] / 4)
                if is_level
                else shapely.multipoints(slab.vertices[:, :2]).convex_hull
            )
            shapely.prepare(plan)
            self._plans[slab] = plan
        return self._plans[slab]


def _half_way(
    frame: CoordinateSystem,
    side: int,
    edge: float,
    top: float,
    z: float,
    reach: float,
    webs: Sequence[Prism],
    index: BoxIndex,
) -> float:
    """From the side of a web to the next beam that runs beside it within `reach`."""
    across = sorted((edge + side * _REACH, edge + side * reach))
    box = world_bounds(frame, (across[0], top - 2 * _REACH, z), (across[1], top, z))
    gaps = [reach]
    for other in (webs[number] for number in index.touching(box).tolist()):
        gap = side * (frame.locate(other.middle)[0] - edge) - other.section.size[0] / 2
        if gap > 0 and abs(frame.turn(other.frame.rows[3])[2]) > 0.99:
            gaps.append(gap)
    return round(min(gaps) / 2, 1)
