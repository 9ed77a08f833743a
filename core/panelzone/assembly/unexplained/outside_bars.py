"""Bars that run along a member in the air beside it, and may be its own, misplaced."""

from __future__ import annotations

import numpy as np
import shapely

from panelzone.assembly.bars.nearby import Nearby
from panelzone.assembly.unexplained.stray_bars import LONG, Stray, StrayBars, box_of
from panelzone.assembly.unexplained.surroundings import Surroundings
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import STARTER_REACH, Cage
from panelzone.model.parts.doubt import Doubt
from panelzone.model.parts.sections import Section
from panelzone.model.text import text
from panelzone.reuse import reused

_REACH = 1000.0
_IN_LINE = 5.0
_CLOSEST_MAT = 75.0


def outside_bars(segment: Segment, around: Surroundings, strays: StrayBars) -> list[Doubt]:
    section, cage = segment.concrete_section, segment.cage
    if segment.kind not in CAGED or section is None or not (isinstance(cage, Cage) and cage.bar_sets):
        return []
    # A column's middle is clear of the floors' bars.
    span = (segment.middle,) * 2 if segment.role == "column" else (0.0, segment.clear)
    nearby = strays.long_round(segment, _REACH, span)
    if nearby is None or not len(nearby.indexes):
        return []
    found = _lone_bars(nearby, section, segment.clear)
    found = [one for one in found if not around.is_in_another(segment, tuple(np.mean(one.box, axis=0).tolist()))]
    if not found:
        return []
    reason = text(
        "Bars run along the member outside any concrete ({count} in all), and may be its own.", count=len(found)
    )
    remedy = text("Move them into the member, or model the wall or the slab that holds them.")
    ids = strays.ids(found, nearby.indexes)
    return [Doubt(reason, remedy, ("cover",), tuple(one.box for one in found), ids, failures_stand=True, in_span=True)]


@reused
def _lone_bars(nearby: Nearby, section: Section, length: float) -> list[Stray]:
    """Not those in a row of like bars that leads away from the member, as a slab's or a wall's does."""
    strays, rows, (left, bottom, right, top) = [], [], section.bounds
    for bar in nearby.placed():
        for run in bar.shape.runs:
            points = np.add(run.points, (bar.x, bar.y, bar.z))
            start, end = max(points[0, 2], 0.0), min(points[-1, 2], length)
            if end - start <= LONG:
                continue
            x, y = (float(np.interp((start + end) / 2, points[:, 2], points[:, n])) for n in (0, 1))
            away = max(left - x, x - right, bottom - y, y - top)
            if away <= _REACH and not shapely.contains_xy(section.outline, x, y):
                box = box_of(np.array([(x, y, start), (x, y, end)]), bar.diameter)
                strays.append(Stray(bar.position, bar.diameter, ("cover",), box))
                rows.append((x, y, bar.diameter, away))
    if not rows:
        return []
    table = np.array(rows)
    apart = abs(table[:, None] - table)
    is_alike = (apart[..., :2].min(axis=2) < _IN_LINE) & (apart[..., 2] == 0) & (apart[..., 3] >= _CLOSEST_MAT)
    in_mat = (is_alike & (np.maximum.outer(table[:, 3], table[:, 3]) > STARTER_REACH)).any(axis=1)
    return [stray for stray, is_in_mat in zip(strays, in_mat.tolist()) if not is_in_mat]
