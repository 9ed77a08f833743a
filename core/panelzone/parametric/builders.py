"""Scenes from specs: one joint, a frame on drawn lines, or a frame on a grid."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from panelzone.errors import InputError
from panelzone.model.scene import Scene
from panelzone.parametric.layout import MemberKey, Specs, lay_out
from panelzone.parametric.parts.beam_steel import add_beam_steel
from panelzone.parametric.parts.beams import add_beams
from panelzone.parametric.parts.cages import add_cages
from panelzone.parametric.parts.column_solids import add_column_solids
from panelzone.parametric.parts.floors import add_footing, add_slabs
from panelzone.parametric.parts.joints import add_joint_parts
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.specs import validation
from panelzone.parametric.specs.beams import Beam
from panelzone.parametric.specs.columns import Column
from panelzone.parametric.specs.joints import FACES, JointDetails
from panelzone.parametric.specs.lines import BeamLine, ColumnLine

_COLUMN, _BEAM, _DETAILS = Column(), Beam(), JointDetails()


def build_joint(
    *,
    column: Column = _COLUMN,
    beam: Beam = _BEAM,
    faces: Sequence[str] | Mapping[str, Beam] = ("+x", "-x"),
    details: JointDetails = _DETAILS,
    above: bool | Column = True,
    storey_height: float = 4000.0,
    height_above: float | None = None,
    bay: float = 9000.0,
    spanning: bool = False,
) -> Scene:
    """Column C1 on the origin, with beams whose tops are at `storey_height`.

    `faces` lists the faces that take `beam`, or gives each face its own. Each beam ends where the next column's face
    would be, so its clear span is `bay` less the column's depth. `above` is False for a roof joint, or another column.
    """
    validation.instance(column, Column, "column")
    level = validation.number(storey_height, "storey_height", 100)
    bay = validation.number(bay, "bay", max(column.outer_size) + 100)
    columns = [ColumnLine((0, 0, 0), (0, 0, level), column, "C1")]
    if above:
        top = level + (level if height_above is None else validation.number(height_above, "height_above", 100))
        columns.append(ColumnLine((0, 0, level), (0, 0, top), column if isinstance(above, int) else above, "C1"))
    beams = faces if isinstance(faces, Mapping) else dict.fromkeys(validation.listed(faces, "faces"), beam)
    lines = [_face_line(face, spec, column, bay, level) for face, spec in beams.items()]
    return build_frame(columns, lines, details=details, spanning=spanning)


def _face_line(face: str, beam: Beam, column: Column, bay: float, level: float) -> BeamLine:
    if face not in FACES:
        raise InputError(f"A face must be one of {', '.join(FACES)}, not {face!r}.")
    validation.instance(beam, Beam, "beam")
    axis, sense = "xy".index(face[1]), 1 if face[0] == "+" else -1
    if abs(beam.offset) >= column.outer_size[1 - axis] / 2:
        raise InputError(f"An offset of {beam.offset:g} mm puts the axis of beam B{face} outside the column.")
    depth, skew = column.outer_size[axis], math.radians(beam.skew)
    reach = sense * (bay - depth + depth / 2 / (1 if column.is_round else math.cos(skew)))
    along, aside = reach * math.cos(skew), reach * math.sin(skew)
    start = (beam.offset, 0, level) if axis else (0, beam.offset, level)
    end = (beam.offset - aside, along, level) if axis else (along, beam.offset + aside, level)
    return BeamLine(start, end, replace(beam, offset=0, skew=0) if beam.offset or skew else beam, f"B{face}")


def build_frame(
    columns: Iterable[Any],
    beams: Iterable[Any] = (),
    *,
    column: Column = _COLUMN,
    beam: Beam = _BEAM,
    details: JointDetails = _DETAILS,
    overrides: Mapping[MemberKey, Column | Beam] | None = None,
    joint_overrides: Mapping[MemberKey, JointDetails] | None = None,
    slab: float = 0.0,
    footings: bool = False,
    spanning: bool = False,
    storey_names: Sequence[str] | None = None,
) -> Scene:
    """A frame on axis lines, each a `ColumnLine`, a `BeamLine` or a pair of points.

    An override's key is a name, or (name, storey): the storey that a column stands in, or the one whose floor a beam
    or a joint carries. `slab` is a thickness; steel beams then lie under it. With `spanning`, a column is one element
    for as many storeys as it does not change.
    """
    for value, kind, what in ((column, Column, "column"), (beam, Beam, "beam"), (details, JointDetails, "details")):
        validation.instance(value, kind, what)
    slab = validation.number(slab, "slab", 0, 2000)
    column_lines, beam_lines = _lines(columns, ColumnLine), _lines(beams, BeamLine)
    if not column_lines:
        raise InputError("A frame needs at least one column line.")
    specs = Specs((column, beam, details), overrides or {}, joint_overrides or {})
    skeleton = lay_out(column_lines, beam_lines, specs, storey_names, slab)
    parts = SceneParts()
    for stack in skeleton.stacks:
        on_footing = footings and stack[0].bottom == skeleton.storeys[0].elevation
        add_column_solids(parts, stack, spanning, on_footing)
        for lift in stack:
            add_joint_parts(parts, lift)
        if on_footing:
            add_footing(parts, stack[0])
    for run in skeleton.runs:
        add_beams(parts, run)
        add_beam_steel(parts, run)
    add_cages(parts, skeleton)
    if slab:
        add_slabs(parts, skeleton.stacks, slab, column.concrete)
    return parts.scene(skeleton.storeys)


def _lines(given: Iterable[Any], kind: type) -> list[Any]:
    lines = []
    for line in validation.listed(given, f"The {kind.__name__}s"):
        if isinstance(line, kind):
            lines.append(line)
        elif len(points := validation.listed(line, f"A {kind.__name__}")) == 2:
            lines.append(kind(*points))
        else:
            raise InputError(f"A line must be a {kind.__name__} or two points, not {line!r}.")
    return lines


def grid_lines(
    *, x_bays: Sequence[float], y_bays: Sequence[float] = (), storey_heights: Sequence[float]
) -> tuple[list[ColumnLine], list[BeamLine]]:
    """Grids are numbered along x and lettered along y. BX1-A runs along x from column C1-A, and BY1-A along y."""
    xs, ys, zs = (
        [0.0, *accumulate(validation.number(step, f"Each of {what}", 100) for step in validation.listed(steps, what))]
        for steps, what in ((x_bays, "x_bays"), (y_bays, "y_bays"), (storey_heights, "storey_heights"))
    )
    if len(zs) < 2:
        raise InputError("A grid needs at least one storey height.")
    columns, beams = [], []
    for j, y in enumerate(ys):
        for i, x in enumerate(xs):
            label = f"{i + 1}-{_letters(j)}"
            columns.append(ColumnLine((x, y, 0), (x, y, zs[-1]), name=f"C{label}"))
            ends = [(f"BX{label}", far, y) for far in xs[i + 1 : i + 2]]
            ends += [(f"BY{label}", x, far) for far in ys[j + 1 : j + 2]]
            beams += [BeamLine((x, y, z), (far_x, far_y, z), name=name) for name, far_x, far_y in ends for z in zs[1:]]
    return columns, beams


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def build_grid(
    *,
    x_bays: Sequence[float] = (9000.0, 9000.0),
    y_bays: Sequence[float] = (9000.0,),
    storey_heights: Sequence[float] = (4000.0, 4000.0),
    **options: Any,
) -> Scene:
    """`build_frame` on `grid_lines`, with the options of the first."""
    return build_frame(*grid_lines(x_bays=x_bays, y_bays=y_bays, storey_heights=storey_heights), **options)
