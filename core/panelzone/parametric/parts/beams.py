"""The concrete of beams, and where their steel ends."""

from __future__ import annotations

from collections.abc import Callable

import shapely

from panelzone.geometry.prisms import extrude, rectangle
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import Bay, Crossing, Run
from panelzone.parametric.specs.columns import Column


def add_beams(parts: SceneParts, run: Run) -> None:
    spec = run.spec
    if spec.kind != "steel":
        for bay in run.bays:
            element = parts.element(bay.name, run.level, "beam", spec.concrete, "{:g}x{:g}".format(*spec.outer_size))
            prism = extrude(rectangle(*spec.outer_size), run.at(bay.start), run.axes, bay.end - bay.start)
            parts.add_solid(element, prism, run.along)


def steel_end(crossing: Crossing, sense: int) -> float:
    """Where the steel of the beam on this side stops."""
    spec = crossing.run.spec
    if spec.embedment is not None:
        return crossing.face(sense) - sense * spec.embedment
    if crossing.passes_through:
        return crossing.middle if crossing.is_opposed else crossing.face(-sense)
    assert spec.end_steel
    return at_column_steel(crossing, sense, spec.end_steel.width)


def joined_bays(bays: list[Bay], joins: Callable[[Crossing], bool]) -> list[Bay]:
    pieces = bays[:1]
    for bay in bays[1:]:
        if bay.first and bay.first is pieces[-1].last and joins(bay.first):
            pieces[-1] = pieces[-1]._replace(end=bay.end, last=bay.last)
        else:
            pieces.append(bay)
    return pieces


def at_column_steel(crossing: Crossing, sense: int, width: float) -> float:
    """Where something this wide, coming along the run, first meets the column's steel; else the column's middle."""
    run, lift = crossing.run, crossing.lift
    x, y, _ = (lift.axes @ (run.origin + crossing.middle * run.along - lift.centre)).round(6).tolist()
    cos, sin, _ = (lift.axes @ (sense * run.along)).tolist()
    return crossing.middle + sense * _steel_extent(lift.spec, x, y, cos, sin, width)


def _steel_extent(column: Column, x: float, y: float, cos: float, sin: float, width: float) -> float:
    if column.steel is None:
        return 0.0
    outline, half = shapely.get_coordinates(column.steel_outline) - (x, y), width / 2 - 0.01
    corners = (outline @ [[cos, -sin], [sin, cos]]).tolist()
    met = [along for along, aside in corners if abs(aside) <= half]
    for (x0, y0), (x1, y1) in zip(corners, corners[1:]):
        for edge in (-half, half):
            if (y0 < edge) != (y1 < edge):
                met.append(x0 + (x1 - x0) * (edge - y0) / (y1 - y0))
    return max(met, default=0.0)
