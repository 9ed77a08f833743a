"""Bars and ties in the air beside a member, which may be its own, misplaced."""

from __future__ import annotations

import numpy as np
import shapely

from panelzone.assembly.bars.nearby import Nearby
from panelzone.assembly.cages.bends import bent_form
from panelzone.assembly.unexplained.stray_bars import LONG, Stray, StrayBars, box_of, sampled
from panelzone.assembly.unexplained.surroundings import Surroundings
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import STARTER_REACH, Cage
from panelzone.model.parts.doubt import Doubt
from panelzone.model.parts.seating import SEISMIC_HOOK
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
    return [*_along(segment, section, around, strays), *_across(segment, section, around, strays)]


def _across(segment: Segment, section: Section, around: Surroundings, strays: StrayBars) -> list[Doubt]:
    nearby = strays.unclaimed_round(segment, 0.0, (0.0, segment.clear))
    found = _lone_ties(nearby, section, segment.clear, segment.role == "beam") if len(nearby.indexes) else []
    ties = [tie for tie, point in found if not around.is_in_another(segment, point)]
    if not ties:
        return []
    reason = text(
        "Ties reach out of the member into no concrete ({count} in all), and may be its own.", count=len(ties)
    )
    return [_doubt(reason, ties, strays.ids(ties, nearby.indexes))]


@reused
def _lone_ties(
    nearby: Nearby, section: Section, length: float, is_beam: bool
) -> list[tuple[Stray, tuple[float, float, float]]]:
    """Each that lies partly in the section, with the middle of what lies outside. Dowels have no seismic hook."""
    found = []
    for bar in nearby.placed():
        if bar.shape.plan is None or not 0 < bar.z < length:
            continue
        bent = bent_form(bar.shape.plan, bar.diameter)
        if not (all(bent.hooks) and any(hook and hook.angle >= SEISMIC_HOOK for hook in bent.hooks)):
            continue
        points = sampled(bar.points)
        is_inside = shapely.contains_xy(section.outline, points[:, 0], points[:, 1])
        # Over a beam it may lie in a slab that the model leaves out.
        outside = points[~is_inside & ~(is_beam & (points[:, 1] > section.bounds[3]))]
        if is_inside.any() and len(outside):
            x, y, z = outside[np.linalg.norm(outside - outside.mean(axis=0), axis=1).argmin()].tolist()
            found.append((Stray(bar.position, bar.diameter, ("cover",), box_of(points, bar.diameter)), (x, y, z)))
    return found


def _along(segment: Segment, section: Section, around: Surroundings, strays: StrayBars) -> list[Doubt]:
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
    return [_doubt(reason, found, strays.ids(found, nearby.indexes))]


def _doubt(reason: str, found: list[Stray], ids: tuple[str, ...]) -> Doubt:
    remedy = text("Move them into the member, or model the wall or the slab that holds them.")
    return Doubt(reason, remedy, ("cover",), tuple(one.box for one in found), ids, failures_stand=True, in_span=True)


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
