"""Telling that two composite curves differ only by a translation, without faceting either."""

from __future__ import annotations

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone_bim.ifc.step.records import UNSET, Records

_POINT = "IFCCARTESIANPOINT(("


def sketch(records: Records, composite: str) -> tuple[Floats, str] | None:
    """The points that place the curve, and all else that shapes it. None unless it is of lines and circles in space.

    `composite` is the curve's record.
    """
    points: list[str] = []
    rest: list[str] = []
    for segment in composite[composite.index("((") + 2 : composite.index(")")].split(","):
        flags, _, curve = records[segment].rpartition(",")
        if not flags.startswith("IFCCOMPOSITECURVESEGMENT("):
            return None
        kind, _, body = records[curve].partition("(")
        if kind == "IFCPOLYLINE":
            points += body[1:-1].split(",")
            rest += (flags, str(len(points)))
        elif kind == "IFCTRIMMEDCURVE":
            basis, _, trimming = body.partition(",")
            placed = None if "#" in trimming else _basis(records, basis)
            if placed is None:
                return None
            points.append(placed[0])
            rest += (flags, trimming, *placed[1:])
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
    place, _, size = body.partition(",")
    if kind == "IFCLINE":
        direction, _, magnitude = records[size].partition("(")[2].partition(",")
        return place, kind, magnitude, records[direction]
    if kind == "IFCCIRCLE" and (position := records[place]).startswith("IFCAXIS2PLACEMENT3D("):
        centre, z, x = position.partition("(")[2].split(",")
        return centre, kind, size, z if z == UNSET else records[z], x if x == UNSET else records[x]
    return None
