"""A file's grid lines in the world."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from panelzone.model.scene import GridLine
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.step.records import UNSET, members


def read_grid(geometry: Geometry, board: NoticeBoard) -> tuple[GridLine, ...]:
    step, lines = geometry.step, []
    for reference in step.of_kind("IFCGRID"):
        try:
            grid = step.entity(reference)
            place = geometry.placements.world(grid.ObjectPlacement)
            axes = [axis for each in (grid.UAxes, grid.VAxes, grid.WAxes) if each != UNSET for axis in members(each)]
            lines += [_line(geometry, axis, place) for axis in axes]
        except FAULTS:
            board.add(text("a grid could not be read and was left out"))
    return distinct_lines(line for line in lines if line.name)


def distinct_lines(lines: Iterable[GridLine]) -> tuple[GridLine, ...]:
    """Exporters repeat the grid in every storey and in every file."""
    return tuple({(line.name, *np.round(line.points, -1).ravel().tolist()): line for line in lines}.values())


def _line(geometry: Geometry, reference: str, place: affine.Affine) -> GridLine:
    step = geometry.step
    axis = step.entity(reference, "IFCGRIDAXIS")
    if step.kind(axis.AxisCurve) == "IFCLINE":
        start, direction = geometry.placements.grid_line(reference, 0.0)
        points = [start, affine.along(start, direction, 1000 / geometry.units.length)]
    else:
        points = geometry.bar_curves.points(axis.AxisCurve)
    plan = affine.apply_to_all(place, np.array(points))[:, :2]
    if len(plan) < 2 or not np.abs(plan).max() < limits.COORDINATE:
        raise ValueError("not a line in plan")
    return GridLine(step.text(axis.AxisTag).strip(), tuple(map(tuple, plan.tolist())))
