"""Point lists, and the segments that an indexed curve makes of them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.text import text
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.shapes.affine import Vector
from panelzone_bim.ifc.step.records import UNSET, StepFile

_SEGMENT = re.compile(r"IFC(LINE|ARC)INDEX\(\(([\d,]+)\)\)", re.IGNORECASE)
_number = lru_cache(maxsize=256)(float)  # seventeen figures are slow to read, and a bar repeats most of the last one's


def point_list(step: StepFile, reference: str) -> Floats:
    """An IfcCartesianPointList as (n, 3)."""
    body = step.body(reference, "IFCCARTESIANPOINTLIST")
    rows = body[2 : body.index("))")]
    points = np.fromiter(map(_number, rows.replace("),(", ",").split(",")), float).reshape(rows.count("(") + 1, -1)
    if points.shape[1] not in (2, 3):
        raise Unreadable(text("a point has neither two nor three coordinates"))
    return points if points.shape[1] == 3 else np.column_stack([points, np.zeros(len(points))])


def segments_of(points: Sequence[Vector], segments: str) -> Iterator[tuple[bool, list[Vector]]]:
    """Whether each segment of an indexed curve is an arc, and its points."""
    if segments in (UNSET, "()"):
        yield False, list(points)
        return
    found = _SEGMENT.findall(segments)
    if 2 * len(found) + 1 != segments.count("("):
        raise Unreadable(text("a segment of its curve is neither a line nor an arc"))
    for kind, listed in found:
        indexes = [int(index) - 1 for index in listed.split(",")]
        if min(indexes) < 0:
            raise Unreadable(text("its curve refers to a point that is not in its list"))
        yield kind.upper() == "ARC", [points[index] for index in indexes]
