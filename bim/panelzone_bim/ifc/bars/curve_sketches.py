"""Telling that two composite curves differ only by a translation, without faceting either."""

from __future__ import annotations

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone_bim.ifc.step.records import UNSET, Records, members, split
from panelzone_bim.ifc.step.schemas import picker, position

_POINT = "IFCCARTESIANPOINT(("
_SEGMENTS = picker("IFCCOMPOSITECURVE", "Segments")
_SENSE_AND_CURVE = picker("IFCCOMPOSITECURVESEGMENT", "SameSense", "ParentCurve")
_BASIS = position("IFCTRIMMEDCURVE", "BasisCurve")
_LINE = picker("IFCLINE", "Pnt", "Dir")
_VECTOR = picker("IFCVECTOR", "Orientation", "Magnitude")
_CIRCLE = picker("IFCCIRCLE", "Position", "Radius")
_AXES = picker("IFCAXIS2PLACEMENT3D", "Location", "Axis", "RefDirection")


def sketch(records: Records, composite: str) -> tuple[Floats, str] | None:
    """The points that place the curve, and all else that shapes it. None unless it is of lines and circles in space.

    `composite` is the curve's record.
    """
    points: list[str] = []
    rest: list[str] = []
    for segment in members(_SEGMENTS(split(composite.partition("(")[2]))):
        kind, _, body = records[segment].partition("(")
        if kind != "IFCCOMPOSITECURVESEGMENT":
            return None
        sense, curve = _SENSE_AND_CURVE(body.split(","))
        kind, _, body = records[curve].partition("(")
        if kind == "IFCPOLYLINE":
            points += body[1:-1].split(",")
            rest += (sense, str(len(points)))
        elif kind == "IFCTRIMMEDCURVE":
            trimming = body.split(",", _BASIS + 1)
            placed = None if body.count("#") > 1 else _basis(records, trimming.pop(_BASIS))
            if placed is None:
                return None
            points.append(placed[0])
            rest += (sense, *trimming, *placed[1:])
        else:
            return None
    listed = "".join(map(records.__getitem__, points))
    if listed.count(_POINT) != len(points) or listed.count(",") != 2 * len(points):
        return None
    values = listed[len(_POINT) : -1].replace(")" + _POINT, ",").split(",")
    return np.array(values, dtype=float).reshape(-1, 3), ";".join(rest)


def _basis(records: Records, curve: str) -> tuple[str, ...] | None:
    """The point that places a circle or a line, then its size and directions."""
    kind, _, body = records[curve].partition("(")
    if kind == "IFCLINE":
        start, vector = _LINE(body.split(","))
        direction, magnitude = _VECTOR(records[vector].partition("(")[2].split(","))
        return start, kind, magnitude, records[direction]
    if kind == "IFCCIRCLE":
        place, radius = _CIRCLE(body.split(","))
        kind, _, body = records[place].partition("(")
        if kind == "IFCAXIS2PLACEMENT3D":
            centre, z, x = _AXES(body.split(","))
            return centre, kind, radius, z if z == UNSET else records[z], x if x == UNSET else records[x]
    return None
