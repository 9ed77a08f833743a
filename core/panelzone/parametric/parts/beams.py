"""The concrete and bars of beams, and where they end."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely

from panelzone.detailing.beam_ties import upright_ties
from panelzone.detailing.bending import long_bar, rectangular_hoop, seismic_tail
from panelzone.detailing.spacing import EndZone, between, row_places, zoned_layers
from panelzone.geometry.prisms import extrude, rectangle
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import UP, Bay, Crossing, Run
from panelzone.parametric.specs.beams import BeamCage
from panelzone.parametric.specs.columns import Column

_FIRST_STIRRUP = 50.0
_BARE_COVER = 50.0  # to a hook in a column that has no cage


def add_beams(parts: SceneParts, run: Run) -> None:
    spec = run.spec
    if spec.kind != "steel":
        for bay in run.bays:
            element = parts.element(bay.name, run.level, "beam", spec.concrete, "{:g}x{:g}".format(*spec.outer_size))
            prism = extrude(rectangle(*spec.outer_size), run.at(bay.start), run.axes, bay.end - bay.start)
            parts.add_solid(element, prism, run.along)
        if spec.cage:
            _add_cage(parts, run, spec.cage)


def steel_end(crossing: Crossing, sense: int) -> float:
    """Where the steel of the beam on this side stops."""
    spec = crossing.run.spec
    if spec.embedment is not None:
        return crossing.face(sense) - sense * spec.embedment
    if crossing.passes_through:
        return crossing.middle if crossing.is_opposed else crossing.face(-sense)
    assert spec.end_steel
    return _at_column_steel(crossing, sense, spec.end_steel.width)


def joined_bays(bays: list[Bay], joins: Callable[[Crossing], bool]) -> list[Bay]:
    pieces = bays[:1]
    for bay in bays[1:]:
        if bay.first and bay.first is pieces[-1].last and joins(bay.first):
            pieces[-1] = pieces[-1]._replace(end=bay.end, last=bay.last)
        else:
            pieces.append(bay)
    return pieces


def _at_column_steel(crossing: Crossing, sense: int, width: float) -> float:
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


def _add_cage(parts: SceneParts, run: Run, cage: BeamCage) -> None:
    stirrup = BAR_DIAMETERS[cage.stirrup]
    width, depth = (size - 2 * cage.cover for size in run.spec.outer_size)
    diameter = BAR_DIAMETERS[cage.bar]
    edge, up = (width - diameter) / 2 - stirrup, (depth - diameter) / 2 - stirrup
    spacing = cage.bar_spacing or (2.5 * diameter if run.spec.steel else None)
    paths = [("stirrups", rectangular_hoop(width, depth, stirrup, 135.0, seismic_tail(stirrup)))]
    if cage.crossties:
        top, bottom = (
            [(x, y, diameter) for x in row_places(count, edge, spacing)]
            for count, y in ((cage.top_bars, up), (cage.bottom_bars, -up))
        )
        paths += [("crossties", tie) for tie in upright_ties(top, bottom, 1, stirrup, 135.0, seismic_tail(stirrup))]
    for bay in run.bays:
        origins = run.at(0) + np.outer(_stirrup_places(bay, cage, run.spec.outer_size[1]), run.along)
        for name, path in paths if len(origins) else ():
            parts.add_bars(
                parts.element(f"{bay.name} {name}", run.level, "bar", cage.stirrup_grade), path, run.axes, origins
            )
    for piece in joined_bays(run.bays, lambda _: cage.anchorage == "through"):
        for row, side, count in (("top", 1, cage.top_bars), ("bottom", -1, cage.bottom_bars)):
            start, start_hook = _bar_end(piece.first, 1, cage) if piece.first else (piece.start + cage.cover, False)
            end, end_hook = _bar_end(piece.last, -1, cage) if piece.last else (piece.end - cage.cover, False)
            parts.add_bars(
                parts.element(f"{piece.name} {row} bars", run.level, "bar", cage.bar_grade),
                long_bar(round(end - start, 6), diameter, start_hook, end_hook),
                np.array([run.along, -side * UP, side * run.axes[0]]),
                run.at(start, 0, side * up) + np.outer(row_places(count, edge, spacing), run.axes[0]),
            )


def _stirrup_places(bay: Bay, cage: BeamCage, depth: float) -> list[float]:
    start, end = bay.start + _FIRST_STIRRUP, bay.end - _FIRST_STIRRUP
    if end <= start:
        return []
    if cage.end_pitch is None:
        return [start, *between(start, end, cage.pitch), end]
    first, last = (EndZone(2 * depth if at else 0.0, cage.end_pitch, _FIRST_STIRRUP) for at in (bay.first, bay.last))
    return [bay.start + z for zone in zoned_layers(bay.end - bay.start, first, cage.pitch, last) for z in zone]


def _bar_end(crossing: Crossing, sense: int, cage: BeamCage) -> tuple[float, bool]:
    """Where the bars of the beam on this side end, and whether they hook."""
    if cage.anchorage == "straight":
        return crossing.middle, False
    if cage.anchorage == "coupler":
        return _at_column_steel(crossing, sense, crossing.run.spec.outer_size[0]), False
    column = crossing.lift.spec.cage
    to_core = column.cover + BAR_DIAMETERS[column.hoop] if column else _BARE_COVER
    return crossing.face(-sense) + sense * (to_core + BAR_DIAMETERS[cage.bar] / 2), True
